"""Which Python came from which source line, as plain data for `explain` and the playground to draw."""

import ast
import re
from typing import NamedTuple

from aurorapy import pipeline
from aurorapy.emit import py
from aurorapy.emit.assembly import helpers_used
from aurorapy.emit.quoting import PROGRAM_HEADING, module_heading, source_lines
from aurorapy.emit.translation import Section, Translation
from aurorapy.text.display import visible
from aurorapy.text.source import Source

_QUOTE = re.compile(r" *# [ ^]*([0-9]+): ")
_DEFINITION = re.compile(r" *def (\w+)\(")


class Part(NamedTuple):
    """`lines[start:end]` is the Python of one source file, and `lines[start]` is its heading."""

    source: Source
    start: int
    end: int


class Alignment(NamedTuple):
    """A written file, with the source line that each of its lines came from."""

    python: str
    numbers: list[
        int | None
    ]  # counting from 1 in its part's file; None for helpers, headings and blank lines
    parts: list[Part]  # in the order they run, the entry file's last
    helpers: dict[str, str]  # the docstring of each helper that the program names

    @property
    def lines(self) -> list[str]:
        return self.python.split("\n")[:-1]

    @property
    def helpers_end(self) -> int:
        """`lines[:helpers_end]` is all that comes before the program."""
        return self.parts[0].start


def align(translation: Translation, formatted: bool = True) -> Alignment:
    """Write a translation, and find the origin of each line. Unless `formatted`, black is not needed."""
    python = pipeline.write(translation, formatted)
    lines = python.split("\n")[:-1]
    numbers = [
        int(quote[1]) if (quote := _QUOTE.match(line)) else origin and origin[1]
        for line, origin in zip(lines, source_lines(python), strict=False)
    ]
    parts = _parts(translation, lines)
    numbers[: parts[0].start] = [None] * parts[0].start
    for (source, start, end), section in zip(parts, translation.sections, strict=True):
        own = numbers[start:end]  # So far, each line belongs to the numbered comment above it.
        _number_definitions(lines[start:end], own, section)
        _number_comments(lines[start:end], own, _remarks(source, translation.comment_marks))
        numbers[start:end] = own
    return Alignment(python, numbers, parts, helpers_used(translation))


def is_quote(line: str) -> bool:
    """Whether a line of written Python is a numbered comment that repeats the source."""
    return bool(_QUOTE.match(line))


def _parts(translation: Translation, lines: list[str]) -> list[Part]:
    sources = [section.source for section in translation.sections]
    starts: list[int] = []
    for heading in [*map(module_heading, sources[:-1]), PROGRAM_HEADING]:
        starts.append(lines.index(heading, starts[-1] + 1 if starts else 0))
    return [*map(Part, sources, starts, [*starts[1:], len(lines)])]


def _number_definitions(lines: list[str], numbers: list[int | None], section: Section) -> None:
    """A `def` belongs to its own line, though those of its parameters are quoted after that one."""
    origins: dict[str, set[int]] = {}
    for node in py.walk(*section.statements):
        if isinstance(node, ast.FunctionDef) and (span := py.span_of(node)):
            origins.setdefault(node.name, set()).add(span.line)
    for index, line in enumerate(lines):
        if definition := _DEFINITION.match(line):
            first, last = index, index + 1
            while lines[first - 1].lstrip().startswith("@"):
                first -= 1
            while last < len(lines) and not is_quote(lines[last]) and not _DEFINITION.match(lines[last]):
                last += 1
            above = first - 1
            while above and is_quote(lines[above]) and numbers[above] not in origins.get(definition[1], ()):
                above -= 1
            if is_quote(lines[above]):
                numbers[first:last] = [numbers[above]] * (last - first)
            elif line.startswith("def") and definition[1] not in origins:  # It is the translation's own.
                numbers[index] = None


def _number_comments(lines: list[str], numbers: list[int | None], remarks: dict[int, str]) -> None:
    """A comment of the author's belongs to the line that holds it, and a blank line to none."""
    below = max(remarks, default=0) + 1  # A comment comes from just above the next line that is quoted.
    for index in reversed(range(1, len(lines))):
        text = lines[index].strip()
        if is_quote(text):
            below = numbers[index] or below
        elif not text:
            numbers[index] = None
        elif text.startswith("#"):
            remark = text[1:].strip()
            found = next((line for line in range(below - 1, 0, -1) if remarks.get(line) == remark), None)
            numbers[index], below = found, found or below


def _remarks(source: Source, marks: tuple[str, ...]) -> dict[int, str]:
    """What each line that is only a comment says."""
    return {
        number: visible(text[len(mark) :]).strip()
        for number, text in enumerate(map(str.strip, source.lines), 1)
        for mark in marks
        if text.startswith(mark)
    }
