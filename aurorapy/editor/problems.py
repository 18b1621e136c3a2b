"""A program's errors and warnings, each at a span of its own file."""

import os
from typing import NamedTuple

from aurorapy.editor.analysis import Analysis
from aurorapy.text.diagnostics import CompileError, Diagnostic
from aurorapy.text.source import Source, Span


class Problem(NamedTuple):
    diagnostic: Diagnostic
    span: Span
    origin: Span | None  # where it really is, if that is in a module or the manifest


def problems(analysis: Analysis) -> list[Problem]:
    """An error in a module is shown at the line that imports it. A module's warnings are left to it."""
    found = []
    for each in analysis.findings.diagnostics:
        source = _source_of(each, analysis)
        if source is analysis.source:
            found.append(Problem(each, _span_in(source, each), None))
        elif each.severity == "error" or source not in analysis.findings.sources:
            found.append(Problem(each, _import_of(source, analysis), _span_in(source, each)))
    return found


def line_of(file: str, line: int | None) -> str:
    """How a message in an editor names a line, which may be in another file."""
    return os.path.basename(file) + (f":{line}" if line else "")


def _source_of(diagnostic: Diagnostic, analysis: Analysis) -> Source:
    for source in analysis.source, *analysis.findings.sources:
        if source.name == diagnostic.file:
            return source
    try:
        return analysis.options.read(diagnostic.file)
    except (OSError, CompileError):
        return Source("", diagnostic.file, os.path.abspath(diagnostic.file))


def _span_in(source: Source, diagnostic: Diagnostic) -> Span:
    """With no column it is the whole line, and with no line the first."""
    line = min(diagnostic.line or 1, len(source.lines)) - 1
    start = source.line_starts[line] + (diagnostic.column or 1) - 1
    length = diagnostic.length if diagnostic.column else len(source.lines[line])
    return Span(source, min(start, len(source.text)), min(start + length, len(source.text)))


def _import_of(source: Source, analysis: Analysis) -> Span:
    modules = [each for each in analysis.declarations.values() if each.kind == "module"]
    for module in modules:
        if any(member.span.source is source for member in module.members):
            return module.whole
    is_module = modules and source in analysis.findings.sources
    return modules[0].whole if is_module else Span(analysis.source, 0, len(analysis.source.lines[0]))
