"""Decides which comments stand above a piece of Python: source lines with their numbers, and the author's.

The numbered comments are also the written file's only map back to its source: a line of Python
belongs to the nearest one above it. `runtime.program.quoted_places` and `source_lines` read them so.
"""

import ast
import re

from aurorapy.emit import py
from aurorapy.emit.translation import Section
from aurorapy.text.display import visible
from aurorapy.text.source import Source

PROGRAM_HEADING = "# ---- Program ----"
REPEATED_WIDTH = 100

_ONLY_PUNCTUATION = re.compile(r"(?:[\s{}()\[\];,]|else\b)*")
# As a bare comment these would speak to a tool, or pass for one of our own.
_NOT_PLAIN = re.compile(r"\d+:|---- |.*\b(?:fmt|yapf|type|coding)\s*[:=]")


def module_heading(source: Source) -> str:
    return f"# ---- Module {visible(source.name)} ----"


def source_lines(python: str) -> list[tuple[str | None, int] | None]:
    """For each line of written Python, the module (None for the entry file) and the line it came from."""
    places: list[tuple[str | None, int] | None] = []
    module, place = None, None
    for line in python.split("\n"):
        if heading := re.match(r"# ---- (?:Module (.*)|\w+) ----$", line):
            module, place = heading[1], None
        elif comment := re.match(r" *# (\d+): ", line):
            place = module, int(comment[1])
        places.append(place)
    return places


class Quoter:
    """The comments of one section. Each method gives lines to write; an empty one is a blank line."""

    def __init__(self, section: Section, comment_marks: tuple[str, ...]) -> None:
        self._source = section.source
        self._lines = section.lines or range(1, len(section.source.lines) + 1)
        self._marks = comment_marks
        self._current: int | None = None
        self._shown: set[int] = set()
        # A line that became nothing of its own is shown with the next one that did.
        self._claimed = {line for node in py.walk(*section.statements) if (line := self.line_of(node))}

    def line_of(self, node: ast.AST) -> int | None:
        """The source line that a node stands under. Inlined code stands under its call."""
        span = py.span_of(node)
        while span and span.inlined_at:
            span = span.inlined_at
        return span.line if span and span.source is self._source else None

    def moves(self, node: ast.AST) -> bool:
        return self.line_of(node) not in (None, self._current)

    def above(self, node: ast.AST) -> list[str]:
        if heading := node.__dict__.get("heading"):  # What follows belongs to no line of the source.
            return [*self.rest(), f"# ---- {heading} ----"]
        line = self.line_of(node)
        if line is None or line == self._current:
            return []
        self._current = line
        if line in self._shown:
            return [self._numbered(line)[:REPEATED_WIDTH]]
        self._shown.add(line)
        return [*self._unclaimed_before(line), self._numbered(line)]

    def at_the_end_of(self, definition: ast.AST) -> list[str]:
        """The comments after the last line of a definition that became something."""
        span = py.span_of(definition)
        last = span.source.locate(span.end)[0] if span and span.source is self._source else 0
        if not last or last in self._claimed:
            return []
        lines = [line for line in self._unclaimed_before(last + 1) if line]
        self._claimed.add(last)
        self._current = None if lines else self._current
        return lines

    def rest(self) -> list[str]:
        """What follows the last line that became something."""
        lines = self._unclaimed_before(self._lines.stop)
        self._claimed.add(self._lines.stop - 1)
        return lines

    def _unclaimed_before(self, line: int) -> list[str]:
        first = line
        while first > self._lines.start and first - 1 not in self._claimed:
            first -= 1
        comments = (self._unclaimed(number) for number in range(first, line))
        return [comment for comment in comments if comment is not None]

    def _unclaimed(self, line: int) -> str | None:
        text = self._source.lines[line - 1].strip()
        if _ONLY_PUNCTUATION.fullmatch(text) or (line == 1 and text.startswith("#!")):
            return None if text else ""
        if text[0] == "}" and not any(mark in text for mark in self._marks):
            return None  # It only finishes what is quoted above.
        for mark in self._marks:
            if text.startswith(mark) and not _NOT_PLAIN.match(remark := visible(text[len(mark) :]).strip()):
                return f"# {remark}".rstrip()
        return self._numbered(line)

    def _numbered(self, line: int) -> str:
        return f"# {line}: {visible(self._source.lines[line - 1].strip())}"
