"""Tokens, and the cursor with which every parser walks over them."""

from collections.abc import Callable
from typing import TypeVar

from aurorapy.text.diagnostics import CompileError, Report, error, unfinished
from aurorapy.text.source import Source, Span

T = TypeVar("T")

END = "<end>"  # the kind of the token that closes every list of tokens
MAX_NESTING = 80  # Python takes 99 indents, and a translation needs a few of its own.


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


class Cursor:
    """The base of a recursive-descent parser: `token` is the next one, and it never moves past `END`."""

    def __init__(self, tokens: list[Token], report: Report) -> None:
        self.tokens = tokens
        self.report = report
        self.index = 0
        self.token = tokens[0]
        self.open: list[Token] = []  # the brackets and prefixes that we are inside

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
        if self.token.kind != kind:
            raise self.unexpected(wanted or f"`{kind}`", hint)
        return self.advance()

    def since(self, first: Span) -> Span:
        """From `first` to the last token taken."""
        return Span(first.source, first.start, self.tokens[self.index - 1].end)

    def unexpected(self, wanted: str, hint: str | None = None) -> CompileError:
        """The error for a token that does not fit. A parser overrides this to add its language's hints."""
        if self.token.kind != END:
            return error(self.token, f"expected {wanted}, but found {self.token.describe()}", hint)
        for opener in reversed(self.open):
            if closer := {"(": ")", "[": "]", "{": "}"}.get(opener.kind):
                return unfinished(
                    opener, f"this `{opener.kind}` is never closed", f"close it with `{closer}`"
                )
        return error(self.previous, f"expected {wanted} after {self.previous.describe()}", hint)

    def enter(self, opener: Token) -> None:
        """Go one level deeper, into a bracket or a prefix. `leave` or `close` comes back out."""
        if len(self.open) >= MAX_NESTING:
            message = f"this is nested more than {MAX_NESTING} levels deep"
            raise error(opener, message, "give some of the inner parts a name of their own")
        self.open.append(opener)

    def leave(self) -> None:
        self.open.pop()

    def close(self, kind: str, wanted: str | None = None) -> Token:
        closer = self.expect(kind, wanted)
        self.open.pop()
        return closer

    def listed(self, opener: str, item: Callable[[], T], closer: str) -> list[T]:
        """opener [ item { "," item } [ "," ] ] closer"""
        self.enter(self.expect(opener))
        items = []
        while self.token.kind != closer:
            items.append(item())
            if not self.accept(","):
                break
        self.close(closer, f"`,` or `{closer}`")
        return items

    def recovering(self, statement: Callable[[], T]) -> T | None:
        """Parse a statement. If it has a mistake, report that and go on after its `;`."""
        start, depth = self.index, len(self.open)
        try:
            return statement()
        except CompileError as failure:
            self.report.add(failure)
        del self.open[depth:]
        self._skip_statement(start)
        if self.token.kind == END:
            self.report.stop_if_failed()  # What is still open now is no independent mistake.
        return None

    def _skip_statement(self, start: int) -> None:
        braces = 0
        for index in range(start, len(self.tokens)):
            kind = self.tokens[index].kind
            braces += (kind == "{") - (kind == "}")
            if kind == END or (braces < 0 and self.open):
                break
            if kind == ";" and braces <= 0 and index >= self.index:
                index += 1
                break
        self.index, self.token = index, self.tokens[index]
