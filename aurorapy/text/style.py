"""How a language tells the formatter and the editor what they need to know of it.

Each language has a `style.py` with one `Style`. Most spacing follows from the tokens alone. The
rest needs the syntax tree: only the parser knows that in `a - -b` the second sign is a prefix.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import fields, is_dataclass
from typing import Any, Literal, NamedTuple

from aurorapy.text.source import Source, Span
from aurorapy.text.tokens import Token

Options = Any  # The editor hands them on to the language. Nothing in `text/` looks inside them.


class Style(NamedTuple):
    indent: int  # the spaces for one level
    spacing: Callable[[Source, Options], Spacing]  # It raises `CompileError` for text that does not parse.
    heads: frozenset[str]  # the keywords that a body follows, as in `if test body`
    manifest: str | None = None  # the file that marks a project's folder, where there are modules
    entry_point: str | None = None  # the function that runs because of its name
    has_computed_fields: bool = False  # A running program can make a field's name from text.
    outer_variables: Literal["none", "around", "callers"] = "around"  # which ones a function can use
    literal_value: Callable[[Span, Options], str | None] | None = None  # where its text does not show that


class Spacing:
    """The tokens of a file, and where no space stands between them. A token is known by its index."""

    def __init__(
        self, tokens: list[Token], openers: tuple[str, ...] = (), closers: tuple[str, ...] = ()
    ) -> None:
        """`openers` and `closers` are the kinds of the language's own brackets."""
        self.tokens = tokens
        self.joined: set[int] = set()  # No space stands before these.
        self.starts: set[int] = set()  # These begin a statement, an item of a list, or an arm.
        self.opener_of: dict[int, int] = {}  # for each closing bracket
        self._starting_at = {token.start: index for index, token in enumerate(tokens)}
        self._ending_at = {token.end: index for index, token in enumerate(tokens[:-1])}
        unclosed: list[int] = []
        for index, token in enumerate(tokens):
            if token.kind in (")", "]", "}", *closers):
                self.opener_of[index] = unclosed.pop()
            if token.kind in ("(", "[", "{", *openers):
                unclosed.append(index)
                self.starts.add(index + 1)
            if token.kind in (",", ";") and tokens[index + 1].kind != "else":
                self.starts.add(index + 1)
            if token.kind in (")", "]", ",", ";", ".", *closers):
                self.joined.add(index)
            if token.kind in ("(", "[", ".", *openers):
                self.joined.add(index + 1)

    def first(self, span: Span) -> int:
        return self._starting_at[span.start]

    def last(self, span: Span) -> int:
        return self._ending_at[span.end]

    def pairs(self) -> Iterator[tuple[int, str, str]]:
        """The index of each token but the first, with the kind before it and its own."""
        for index in range(1, len(self.tokens)):
            yield index, self.tokens[index - 1].kind, self.tokens[index].kind

    def prefix(self, span: Span) -> None:
        """No space follows the first token of `span`, as in `-x`. But `- -x` never becomes `--x`."""
        index = self.first(span)
        sign, after = self.tokens[index : index + 2]
        if after.kind != sign.kind or after.start == sign.end or sign.kind not in "+-&":
            self.joined.add(index + 1)

    def suffix(self, span: Span) -> None:
        """No space stands before the brackets that end `span`, as in `f(x)`."""
        self.joined.add(self.opener_of[self.last(span)])

    def statement(self, span: Span) -> None:
        """What follows `span` is a new statement, even with no `;` between them."""
        self.starts.add(self.last(span) + 1)


def nodes(tree: object) -> Iterator[object]:
    """Every node of a syntax tree, in no particular order."""
    waiting = [tree]
    while waiting:
        each = waiting.pop()
        if isinstance(each, list | tuple):
            waiting += each
        elif is_dataclass(each):
            yield each
            waiting += [getattr(each, field.name) for field in fields(each)]
