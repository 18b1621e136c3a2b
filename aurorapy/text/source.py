"""A program's text, and places in it."""

from __future__ import annotations

import re
from bisect import bisect_right
from functools import cached_property


class Source:
    """The text of one file, with every line end turned into LF.

    `name` is what messages call it. `path` is set only if it really is a file on disk.
    """

    def __init__(self, text: str, name: str, path: str | None = None) -> None:
        self.text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
        self.name = name
        self.path = path

    @cached_property
    def lines(self) -> list[str]:
        """Only LF ends a line: `str.splitlines` would also split at a form feed or U+2028."""
        return self.text.split("\n")

    @cached_property
    def line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    def locate(self, offset: int) -> tuple[int, int]:
        """The line and column of an offset, both counting characters from 1."""
        line = bisect_right(self.line_starts, offset)
        return line, offset - self.line_starts[line - 1] + 1


class Span:
    """The characters from `start` up to `end`. A copy of inlined code also knows the call it replaced."""

    __slots__ = ("end", "inlined_at", "source", "start")

    def __init__(self, source: Source, start: int, end: int, inlined_at: Span | None = None) -> None:
        self.source = source
        self.start = start
        self.end = end
        self.inlined_at = inlined_at

    def to(self, last: Span) -> Span:
        """From the start of this span to the end of `last`."""
        return Span(self.source, self.start, last.end)

    def inlined(self, call: Span) -> Span:
        """This span as seen in a copy that stands in for `call`."""
        outer = self.inlined_at.inlined(call) if self.inlined_at else call
        return Span(self.source, self.start, self.end, outer)

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def line(self) -> int:
        return bisect_right(self.source.line_starts, self.start)

    def __repr__(self) -> str:
        line, column = self.source.locate(self.start)
        return f"{self.source.name}:{line}:{column}"
