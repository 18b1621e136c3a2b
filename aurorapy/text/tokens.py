"""Tokens, and the cursor with which every parser walks over them.

A parser is strict when it compiles: it reports a broken statement and drops it. An editor needs a tree of
broken text too, so it parses again with a `Lenient` report. The cursor then makes up each token that is
missing, with no text, and `{ print(p.` is read as `{ print(p.NAME) }`.
"""

import re
from collections.abc import Callable
from typing import TypeVar

from aurorapy.text.diagnostics import CompileError, Edit, Report, cure, error, unfinished
from aurorapy.text.source import Source, Span

T = TypeVar("T")

END = "<end>"  # the kind of the token that closes every list of tokens
MAX_NESTING = 80  # Python takes 99 indents, and a translation needs a few of its own.

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_DIVISOR = r"[ \t]*//=?[ \t]*([\w.]+|\([^()\n]*\))(?= ?[-+*/=<>!,;)\]{]).*[;{][ \t]*(?:\n|\Z)"


class Token(Span):
    """A span with a kind. A keyword or a sign is its own kind; the others are named in angle brackets."""

    __slots__ = ("kind",)

    def __init__(self, kind: str, source: Source, start: int, end: int) -> None:
        self.kind = kind
        self.source = source
        self.start = start
        self.end = end
        self.inlined_at = None

    def describe(self) -> str:
        """How a message refers to this token."""
        if self.kind == END:
            return "the end of the text"
        text = self.text
        return f"`{text}`" if len(text) <= 30 and "\n" not in text else f"`{text.split()[0][:27]}...`"


class Lenient(Report):
    """A report that drops every error and stops nothing, for a second reading of text that has mistakes."""

    def add(self, failure: CompileError) -> None:
        """The strict reading has reported it."""


class Cursor:
    """The base of a recursive-descent parser: `token` is the next one, and it never moves past `END`."""

    how_to_divide = "to divide and round down"

    def __init__(self, tokens: list[Token], report: Report) -> None:
        self.tokens = tokens
        self.report = report
        self.index = 0
        self.token = tokens[0]
        self.open: list[Token] = []  # the brackets and prefixes that we are inside
        self.is_lenient = isinstance(report, Lenient)
        self._gap_end = 0  # where the last made-up token's gap in the text ends

    @property
    def previous(self) -> Token:
        return self.tokens[max(self.index - 1, 0)]

    def peek(self, ahead: int = 1) -> Token:
        return self.tokens[min(self.index + ahead, len(self.tokens) - 1)]

    def advance(self) -> Token:
        token = self.token
        if token.kind != END:
            self.index += 1
            self.token = self.tokens[self.index]
        return token

    def accept(self, kind: str) -> Token | None:
        return self.advance() if self.token.kind == kind else None

    def expect(self, kind: str, wanted: str | None = None, hint: str | None = None) -> Token:
        """Take a token of this kind. If it is not there, a lenient parser gets one with no text."""
        if self.token.kind == kind:
            return self.advance()
        if not self.is_lenient:
            raise self.unexpected(wanted or f"`{kind}`", hint)
        source, at, self._gap_end = self.token.source, self.previous.end, self.token.start
        if kind in _CLOSERS:  # A made-up bracket is closed at once, or it would take another's closer.
            self.index, self.token = self.index - 1, Token(_CLOSERS[kind], source, at, at)
        return Token(kind, source, at, at)

    def since(self, first: Span) -> Span:
        """From `first` to the last token taken."""
        end = self.tokens[self.index - 1].end
        return Span(first.source, first.start, end if end > self._gap_end else self._gap_end)

    def unexpected(self, wanted: str, hint: str | None = None) -> CompileError:
        """The error for a token that does not fit. A parser overrides this to add its language's hints."""
        if failure := self.commented_division(wanted):
            return failure
        if self.token.kind != END:
            return error(self.token, f"expected {wanted}, but found {self.token.describe()}", hint)
        for opener in reversed(self.open):
            if closer := _CLOSERS.get(opener.kind):
                return unfinished(
                    opener, f"this `{opener.kind}` is never closed", f"close it with `{closer}`"
                )
        if wanted == "`;`" and not hint:
            return self.missing_semicolon()
        # After `1 +` the next line may bring the operand, so the REPL asks for it.
        make = unfinished if wanted == "an expression" and not hint else error
        return make(self.previous, f"expected {wanted} after {self.previous.describe()}", hint)

    def missing_semicolon(self, hint: str = "end the statement with `;`") -> CompileError:
        """The error, with its cure, for a statement that ends with its line but has no `;`."""
        last = self.previous
        fix = cure(hint, Edit(last.end, last.end, ";"))
        return self.commented_division("`;`") or error(last, f"expected `;` after {last.describe()}", fix)

    def commented_division(self, wanted: str) -> CompileError | None:
        """The error for Python's `print(7 // 2);`, where a comment has taken the rest of the statement."""
        last, text = self.previous, self.previous.source.text
        if not (divisor := re.compile(_DIVISOR).match(text, last.end)):
            return None
        dividend = re.search(r"[\w.]*(\([^()]*\)|\[[^][]*\])*$", text[max(last.end - 80, 0) : last.end])
        if not dividend or not dividend[0]:
            return None
        hint = f"`//` starts a comment; {self.how_to_divide}, write `{dividend[0]} / {divisor[1]}`"
        return error(last, f"expected {wanted} after {last.describe()}", hint)

    def enter(self, opener: Token) -> None:
        """Go one level deeper, into a bracket or a prefix. `leave` or `close` comes back out."""
        if len(self.open) >= MAX_NESTING:
            message = f"this is nested more than {MAX_NESTING} levels deep"
            raise error(opener, message, "give some of the inner parts a name of their own")
        self.open.append(opener)

    def leave(self) -> None:
        self.open.pop()

    def close(self, kind: str, wanted: str | None = None) -> Token:
        if self.is_lenient and kind == "}" != self.token.kind:
            self._skip_to_brace()
        closer = self.expect(kind, wanted)
        self.open.pop()
        # A made-up closer stands as late as it can, so that what is typed next is inside.
        return closer if closer.end > closer.start else Token(kind, closer.source, *[self._gap_end] * 2)

    def listed(self, opener: str, item: Callable[[], T], closer: str) -> list[T]:
        """opener [ item { "," item } [ "," ] ] closer"""
        self.enter(self.expect(opener))
        items = []
        while self.token.kind != closer:
            start = self.index
            items.append(item())
            if not self.accept(",") and not (self.is_lenient and self._goes_on(start)):
                break
        self.close(closer, f"`,` or `{closer}`")
        return items

    def recovering(self, statement: Callable[[], T]) -> T | None:
        """Parse a statement. If it has a mistake, report that and go on after its `;`."""
        start, depth = self.index, len(self.open)
        try:
            parsed = statement()
            if self.index == start:  # Only made-up tokens were taken: the real one fits nowhere.
                self.advance()
                return None
            return parsed
        except CompileError as failure:
            self.report.add(failure)
        del self.open[depth:]
        self._skip_statement(start)
        if self.token.kind == END:
            self.report.stop_if_failed()  # What is still open now is no independent mistake.
        return None

    def _goes_on(self, start: int) -> bool:
        """Whether a list seems to lack only a comma after the item that began at `start`."""
        return self.index > start and self.token.kind not in (";", ")", "]", "}", "{", END)

    def _skip_to_brace(self) -> None:
        """Pass over the rest of `{ a: 1 ) }`, whose `}` would else close the block around it."""
        index = self.index
        while self.tokens[index].kind not in ("{", "}", ";", END):
            index += 1
        if self.tokens[index].kind == "}":
            self.index, self.token = index, self.tokens[index]

    def _skip_statement(self, start: int) -> None:
        first, braces = self.tokens[start], 0
        in_head = first.text == "for" and self.tokens[start + 1].kind != "("  # Go's `for a; b; c {`
        for index in range(start, len(self.tokens)):
            kind = self.tokens[index].kind
            in_head = in_head and kind != "{" and self.tokens[index].line == first.line
            braces += (kind == "{") - (kind == "}")
            if kind == END or (braces < 0 and self.open):
                break
            may_end = kind == ";" and braces <= 0 and index >= self.index
            if may_end and not in_head and not self._is_in_brackets(index):
                index += 1
                break
        self.index, self.token = index, self.tokens[index]

    def _is_in_brackets(self, index: int) -> bool:
        """Whether a bracket closes soon after a `;`, on its line, as in `for (a; b; c)` or `[0; 9]`."""
        depth, line = 0, self.tokens[index].line
        for token in self.tokens[index : index + 40]:
            depth += (token.kind in ("(", "[")) - (token.kind in (")", "]"))
            if depth < 0 or token.line > line or token.kind in ("{", "}"):
                return depth < 0 and token.line == line
        return False
