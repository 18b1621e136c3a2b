"""Errors and warnings as data, and the exceptions that carry them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal, NamedTuple

from aurorapy.text.display import QUOTE_WIDTH, clip, quote, visible
from aurorapy.text.source import Span

MAX_DIAGNOSTICS = 20  # of each severity, in one compilation
MAX_CALLERS = 10
MESSAGE_WIDTH = 400

Severity = Literal["error", "warning"]

_COLOURS = {"error": "1;31", "warning": "1;33", "hint": "1;36", "place": "1", "margin": "2"}


class Edit(NamedTuple):
    """Put `text` in place of a source's characters from `start` up to `end`."""

    start: int
    end: int
    text: str


class Cure(str):
    """A hint that is certain enough for an editor to carry out. It goes wherever a hint does."""

    edits: tuple[Edit, ...] = ()


def cure(hint: str, *edits: Edit) -> Cure:
    """The edits are to the file that the diagnostic is about."""
    made = Cure(hint)
    made.edits = edits
    return made


class Caller(NamedTuple):
    """A call that was under way when a program failed, and how many times it was nested."""

    file: str
    line: int
    source_line: str
    times: int

    def __str__(self) -> str:
        times = f" ({self.times:,} times)" if self.times > 1 else ""
        text = visible(clip(self.source_line.strip(), QUOTE_WIDTH))
        return f"called from {visible(self.file)}:{self.line}{times}: {text}"


class Diagnostic(NamedTuple):
    """One message about one place. Lines and columns count characters from 1."""

    severity: Severity
    message: str
    file: str
    line: int | None = None
    column: int | None = None
    length: int = 0
    source_line: str | None = None
    hint: str | None = None
    callers: tuple[Caller, ...] = ()

    @staticmethod
    def at(span: Span, message: str, hint: str | None = None, severity: Severity = "error") -> Diagnostic:
        """A diagnostic about `span`, or about its first line if it has several."""
        line, column = span.source.locate(span.start)
        text = span.source.lines[line - 1]
        length = min(span.end - span.start, len(text) - column + 1)
        return Diagnostic(severity, message, span.source.name, line, column, length, text, hint)

    @property
    def fix(self) -> tuple[Edit, ...]:
        """The edits that carry out the hint, where it is certain."""
        return self.hint.edits if isinstance(self.hint, Cure) else ()

    def render(self, colour: bool = False) -> str:
        """The one form of every message: a first line that stands alone, the quote, the calls, the hint."""

        def paint(role: str, text: str) -> str:
            return f"\x1b[{_COLOURS[role]}m{text}\x1b[0m" if colour else text

        place = ":".join(str(part) for part in (visible(self.file), self.line, self.column) if part)
        message = visible(clip(self.message, MESSAGE_WIDTH))
        lines = [f"{paint('place', place)}: {paint(self.severity, self.severity)}: {message}"]
        if self.source_line is not None:
            quoted, carets = quote(self.source_line, self.column or 1, self.length)
            number = f"  {self.line}"
            lines.append(f"{paint('margin', number + ' |')} {quoted}".rstrip())
            if self.column:
                lines.append(f"{paint('margin', ' ' * len(number) + ' |')} {paint(self.severity, carets)}")
        lines += [f"  {caller}" for caller in self.callers[:MAX_CALLERS]]
        if len(self.callers) > MAX_CALLERS:
            lines.append(f"  and from {len(self.callers) - MAX_CALLERS:,} more places")
        if self.hint:
            lines.append(f"{paint('hint', 'hint')}: {visible(clip(self.hint, MESSAGE_WIDTH))}")
        return "\n".join(lines)

    def __str__(self) -> str:
        return self.render()


class AurorapyError(Exception):
    """Something is wrong with a program. `diagnostics` says what and where."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = tuple(diagnostics)
        super().__init__(self.diagnostics)

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class CompileError(AurorapyError):
    """The program was refused, and none of it has run."""


class UnfinishedInput(CompileError):
    """The text ended inside a bracket or a string, so more text could mend it. This drives the REPL."""


class RunError(AurorapyError):
    """The program failed while it ran."""


def error(span: Span, message: str, hint: str | None = None) -> CompileError:
    """A compile error to raise."""
    return CompileError([Diagnostic.at(span, message, hint)])


def unfinished(span: Span, message: str, hint: str | None = None) -> UnfinishedInput:
    """The error for something that opens at `span` and is still open at the end of the text."""
    return UnfinishedInput([Diagnostic.at(span, message, hint)])


class CompileErrors(CompileError):
    """All that a `Report` found. It ends the compilation: no parser recovers from it."""


class Report:
    """Collects what one compilation finds, so that a single run shows the independent mistakes."""

    def __init__(self) -> None:
        self.errors: list[Diagnostic] = []
        self.warnings: list[Diagnostic] = []

    def error(self, span: Span, message: str, hint: str | None = None) -> None:
        self.add(error(span, message, hint))

    def warn(self, span: Span, message: str, hint: str | None = None) -> None:
        if len(self.warnings) < MAX_DIAGNOSTICS:
            self.warnings.append(Diagnostic.at(span, message, hint, "warning"))

    def add(self, failure: CompileError) -> None:
        """Note a caught error so that the work can go on, unless there is no point in going on."""
        if isinstance(failure, CompileErrors) or (isinstance(failure, UnfinishedInput) and not self.errors):
            raise failure
        self.errors += [each for each in failure.diagnostics if each not in self.errors]
        if len(self.errors) > MAX_DIAGNOSTICS:
            message = f"too many errors: only the first {MAX_DIAGNOSTICS} are shown"
            last = Diagnostic("error", message, self.errors[-1].file)
            raise CompileErrors([*self.errors[:MAX_DIAGNOSTICS], last])

    def stop_if_failed(self) -> None:
        """Call between stages: a later one would only trip over the same mistakes."""
        if self.errors:
            raise CompileErrors(self.errors)
