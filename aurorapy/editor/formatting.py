"""The formatter. It changes only the white space between tokens, and never adds or joins a line.

So no comment can move, and no meaning can change. The language's `Style` says which tokens have no
space between them; the indentation follows from the brackets and from where statements start.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from aurorapy import pipeline
from aurorapy.emit.execution import run_stage
from aurorapy.options import Options
from aurorapy.text.diagnostics import CompileError, Diagnostic, Edit
from aurorapy.text.source import Source
from aurorapy.text.style import Spacing, Style

MAX_BLANK_LINES = 1

# Whatever stands between two tokens and is not white space is a comment.
_COMMENT = re.compile(r"/\*(?s:.*?)\*/|\S(?:.*\S)?")


def formatted(source: Source, language: str, options: Options) -> str:
    """The text in its language's one style. Raises `CompileError` if it does not parse."""
    return edited(source.text, format_edits(source, language, options))


def format_edits(source: Source, language: str, options: Options) -> list[Edit]:
    """The same as edits, in order, so that an editor can keep its cursor and its marks in place."""
    return run_stage(source.name, lambda: _checked_edits(source, pipeline.style(language), options))


def edited(text: str, edits: Iterable[Edit]) -> str:
    """`text` after edits that do not overlap."""
    parts, done = [], 0
    for edit in sorted(edits):
        parts += [text[done : edit.start], edit.text]
        done = edit.end
    return "".join([*parts, text[done:]])


def _checked_edits(source: Source, style: Style, options: Options) -> list[Edit]:
    before = style.spacing(source, options)
    edits = [edit for edit in _gaps(before, style) if source.text[edit.start : edit.end] != edit.text]
    if edits and not _reads_alike(before, edited(source.text, edits), style, options):
        message = "formatting would change how this file is read, so it is left as it is"
        raise CompileError([Diagnostic("error", message, source.name)])
    return edits


def _reads_alike(before: Spacing, text: str, style: Style, options: Options) -> bool:
    """The same tokens, in the same roles: `joined` tells the call `t(x)` from the two operands `t (x)`."""
    old = before.tokens[0].source
    try:
        after = style.spacing(Source(text, old.name, old.path), options)
    except CompileError:
        return False
    words = [[(token.kind, token.text) for token in each.tokens] for each in (before, after)]
    return words[0] == words[1] and before.joined == after.joined


def _gaps(spacing: Spacing, style: Style) -> Iterator[Edit]:
    """The white space that belongs before each token and each comment."""
    text = spacing.tokens[0].source.text
    indenter = _Indenter(spacing, style.heads)
    done = 0

    def gap(end: int, level: int, on_one_line: str) -> Edit:
        breaks = min(text.count("\n", done, end), MAX_BLANK_LINES + 1)
        wanted = "\n" * breaks + " " * (level * style.indent) if breaks else on_one_line
        return Edit(done, end, wanted if done else "")

    for index, token in enumerate(spacing.tokens):
        level = indenter.take(index, starts_line=text.find("\n", done, token.start) >= 0)
        space = "" if index in spacing.joined else " "
        for comment in _COMMENT.finditer(text, done, token.start):
            # It goes with the code below it, but stays inside a bracket that closes there.
            yield gap(comment.start(), level + (index in spacing.opener_of), " ")
            done, space = comment.end(), "" if token.kind in (",", ";", ")", "]") else " "
        if token is spacing.tokens[-1]:
            yield Edit(done, len(text), "\n" if done else "")
        else:
            yield gap(token.start, level, space)
            done = token.end


class _Head(NamedTuple):
    """A keyword such as `if`, whose body has not ended."""

    kind: str
    level: int  # of its line
    leads: bool  # It is the first word there, or follows an `else`.


@dataclass
class _Bracket:
    """An open bracket, or the whole file."""

    level: int  # of the line that it belongs to
    statement: int = 0  # the level of the line on which the present statement in it began
    heads: list[_Head] = field(default_factory=list)  # in that statement


class _Indenter:
    """Walks over the tokens, and gives the level of each line.

    A statement is one level deeper than the line that opened the bracket around it, however many
    brackets opened there. A line that continues a statement is one level deeper than that.
    """

    def __init__(self, spacing: Spacing, heads: frozenset[str]) -> None:
        self.spacing = spacing
        self.heads = heads
        self.closer_of = {opener: closer for closer, opener in spacing.opener_of.items()}
        self.brackets = [_Bracket(-1)]
        self.level = 0

    def take(self, index: int, starts_line: bool) -> int:
        tokens, bracket = self.spacing.tokens, self.brackets[-1]
        kind, before = tokens[index].kind, tokens[index - 1].kind
        if index in self.spacing.opener_of:
            self.level = self.brackets.pop().level
        elif index in self.spacing.starts or index in (0, len(tokens) - 1):
            self.level = bracket.level + 1 if starts_line else self.level
            bracket.statement, bracket.heads = self.level, []
        elif kind == "else":
            while (head := bracket.heads.pop() if bracket.heads else None) and head.kind != "if":
                pass
            if starts_line and head:
                self.level = head.level + (not head.leads and before != "}")
            bracket.heads.append(_Head(kind, self.level, starts_line))
        elif (before, kind) == ("else", "if") and not bracket.heads[-1].leads:
            pass  # The line before ends in `else`: this is the next link of one chain.
        elif starts_line:
            outer = bracket.heads[-1].level if bracket.heads else bracket.statement
            is_body = kind == "{" and tokens[self.closer_of[index]].line > tokens[index].line
            self.level = outer if is_body else outer + 1

        line = self.level
        if kind in self.heads:
            bracket.heads.append(_Head(kind, line, starts_line or index == 0 or before == "else"))
        elif index in self.closer_of:
            # After a test of several lines, the body belongs to the line of its `if`.
            head = bracket.heads[-1] if bracket.heads and kind == "{" and not starts_line else None
            self.brackets.append(_Bracket(head.level if head and head.kind == "if" else line))
        return line
