"""Errors and warnings as data, and the exceptions that carry them. `render` turns them into text."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal, NamedTuple

from aurorapy.text.source import Span

MAX_DIAGNOSTICS = 20  # of each severity, in one compilation

Severity = Literal["error", "warning"]


class Caller(NamedTuple):
    """A call that was under way when a program failed, and how many times it was nested."""

    file: str
    line: int
    source_line: str
    times: int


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

    def __str__(self) -> str:
        from aurorapy.text.render import render

        return render(self)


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
