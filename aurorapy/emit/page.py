"""Puts statements and their comments one under another, with blank lines where black would."""

import ast
from collections.abc import Iterable, Sequence

from aurorapy.emit.breaking import broken
from aurorapy.emit.generator import INDENT, lines_of
from aurorapy.emit.quoting import Quoter

_DEFINITIONS, _IMPORTS = ("def ", "class ", "@"), ("import ", "from ")


class Page:
    """The text of a Python file, from the top down. Unless `formatted`, long lines are left whole."""

    def __init__(self, formatted: bool) -> None:
        self._formatted = formatted
        self._lines: list[str] = []
        self._last = ""  # the statement just above, unless a comment has come since
        self._depth = 0  # of that statement
        self._blanks = 0  # wanted before the next line
        self._definitions: list[int] = []  # the depth of each that we are in

    @property
    def text(self) -> str:
        text = "\n".join([*self._lines, ""])
        compile(
            text, "<written>", "exec", dont_inherit=True
        )  # Text has limits on nesting that a tree has not.
        return text

    def heading(self, comment: str) -> None:
        self.comments(0, ["", comment, ""])

    def statements(self, statements: Iterable[ast.stmt], quoter: Quoter | None = None) -> None:
        for line in lines_of(statements):
            self.add(line.depth, *(quoter.annotated(line) if quoter else ([], line.text)))
        self.comments(0, quoter.rest() if quoter else [])

    def add(self, depth: int, comments: Sequence[str], statement: str) -> None:
        """An empty comment stands for a blank line."""
        if statement.startswith(_DEFINITIONS):
            # The blank lines go above the comments that touch the definition.
            touching = max((index + 1 for index, each in enumerate(comments) if not each), default=0)
            self.comments(depth, comments[:touching])
            comments = comments[touching:]
            is_first = self._last.endswith(":") and (comments or self._last.startswith(_DEFINITIONS))
            if not is_first and not self._last.startswith("@"):
                self._blanks = 1 if depth else 2
        self.comments(depth, comments)
        if statement:
            self._start_line(depth, statement)
            self._lines += broken(statement, depth, self._formatted)
            if statement.startswith(("def ", "class ")):
                self._definitions.append(depth)
            elif statement.startswith('"""') and (not depth or self._last.startswith("class ")):
                self._blanks = 1
            self._last, self._depth = statement, depth

    def comments(self, depth: int, comments: Sequence[str]) -> None:
        for comment in comments:
            if comment:
                self._start_line(depth, comment)
                self._lines.append(INDENT * depth + comment)
                self._last = ""
            elif not self._last.endswith(":"):
                self._blanks = self._blanks or 1

    def _start_line(self, depth: int, text: str) -> None:
        if self._last.startswith(_IMPORTS) and not text.startswith(_IMPORTS) and self._depth == depth:
            self._blanks = self._blanks or 1
        ended = None
        while self._definitions and self._definitions[-1] >= depth:
            ended = self._definitions.pop()
        if ended is not None:
            self._blanks = (
                1 if depth or (ended and text.startswith(("else", "elif", "except", "finally"))) else 2
            )
        if self._lines:
            self._lines += [""] * self._blanks
        self._blanks = 0
