"""Lays a source and its Python side by side, as rows that the terminal and the web page both draw.

Each side reads whole and in its own order. The orders differ where a translation moves code, as when a
block becomes a function above its use. Then as many lines as possible stand beside their source, as
in a diff, and the others only carry its number.
"""

from bisect import bisect_left
from collections.abc import Collection, Iterator
from itertools import groupby, zip_longest
from operator import attrgetter
from typing import NamedTuple

from aurorapy.teach.alignment import Alignment, Part, is_quote
from aurorapy.teach.colouring import Piece, coloured_lines


class Line(NamedTuple):
    """A line of either side. `number` is that of the source line which it is, or came from."""

    number: int | None
    pieces: list[Piece]
    others: tuple[int, ...] = ()  # more source lines that are in it, such as those of a `def`'s parameters


class Row(NamedTuple):
    source: Line | None
    python: Line | None
    moved: bool = False  # The Python is not under its own source line.


def rows(alignment: Alignment, part: Part, language: str) -> list[Row]:
    """The rows of one source file."""
    source = coloured_lines(part.source.text.removesuffix("\n"), language)
    python = [*_python_lines(alignment, part)]
    anchors = _anchors([line.number for line in python])
    left = [Line(number, pieces) for number, pieces in enumerate(source, 1)]

    found = [Row(line, None) for line in left[: anchors[0][0] - 1 if anchors else None]]
    found += [Row(None, line, True) for line in python[: anchors[0][1] if anchors else None]]
    for (number, index), (next_number, next_index) in zip_longest(
        anchors, anchors[1:], fillvalue=(len(left) + 1, len(python))
    ):
        own, *barren = left[number - 1 : next_number - 1]
        became = [*next(groupby(python[index:next_index], attrgetter("number")))[1]]
        rest = python[index + len(became) : next_index]
        found += [Row(one, other) for one, other in zip_longest([own], became)]
        # What is left on the left became nothing here; what is left on the right came from elsewhere.
        found += [Row(one, other, other is not None) for one, other in zip_longest(barren, rest)]
    return found


def _python_lines(alignment: Alignment, part: Part) -> Iterator[Line]:
    """All but blank lines and the comments that quote the source, which now stands beside them."""
    lines = alignment.lines[part.start : part.end]
    numbers = alignment.numbers[part.start : part.end]
    coloured = coloured_lines("\n".join(lines), "python")
    quoted: list[int] = []  # since the last line of code
    for text, number, pieces in [*zip(lines, numbers, coloured, strict=True)][1:]:
        if number and is_quote(text):
            quoted.append(number)
        elif text.strip():
            after_its_own = quoted[quoted.index(number) + 1 :] if number and number in quoted else []
            yield Line(number, _with_helpers(pieces, alignment.helpers), tuple(after_its_own))
            quoted = quoted if text.startswith("@") else []


def _with_helpers(pieces: list[Piece], helpers: Collection[str]) -> list[Piece]:
    """Tell the helpers, and the program's own functions, from the other names."""
    marked = []
    for index, (role, text) in enumerate(pieces):
        if role == "name" and text in helpers and not (index and pieces[index - 1].text == "."):
            role = "helper"
        elif role == "name" and pieces[index + 1 : index + 2] == [Piece("plain", "(")]:
            role = "function"
        marked.append(Piece(role, text))
    return marked


def _anchors(numbers: list[int | None]) -> list[tuple[int, int]]:
    """A longest increasing subsequence, as (number, index), by patience sorting."""
    tops: list[int] = []  # `tops[n]` is the least number that ends one of length n + 1,
    ends: list[int] = []  # and `ends[n]` is its index.
    before: dict[int, int | None] = {}
    for index, number in enumerate(numbers):
        if number is None:
            continue
        length = bisect_left(tops, number)
        if tops[length : length + 1] != [number]:
            tops[length : length + 1], ends[length : length + 1] = [number], [index]
            before[index] = ends[length - 1] if length else None
    chain = []
    last = ends[-1] if ends else None
    while last is not None:
        chain.append((numbers[last] or 0, last))
        last = before[last]
    return chain[::-1]
