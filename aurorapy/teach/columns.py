"""`explain` for a terminal or a pipe: two columns, and then a line on each helper."""

import io
from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from rich.console import Console
from rich.text import Text

from aurorapy.teach.alignment import Alignment
from aurorapy.teach.colouring import TERMINAL_COLOURS, Piece, coloured_lines
from aurorapy.teach.rows import Line, Row, rows
from aurorapy.text.display import visible

PIPED_SOURCE_WIDTH = 72  # With no terminal to fit, only a source line longer than this is folded.
NARROWEST = 12

_STYLES = TERMINAL_COLOURS | {"comment": "dim italic"}
_WRAPPER = Console(file=io.StringIO())  # rich needs a console to fold text, though it writes nothing there


class _Band(NamedTuple):
    """A source line and all the Python beside it. The two fold separately, so neither leaves gaps."""

    number: int | None
    source: Text
    origin: int | None  # the source line of Python that was moved here
    python: list[Text]


def side_by_side(alignment: Alignment, language: str, width: int | None, colour: bool) -> str:
    """Lines of at most `width` cells. Without a width, the Python is never folded."""
    lines: list[Text] = []
    for part in alignment.parts:
        lines += [*_table(part.source.name, rows(alignment, part, language), width), Text()]
    lines += _helpers(alignment.helpers, width)
    return _rendered(lines, colour).rstrip("\n") + "\n"


def highlighted(code: str, language: str) -> str:
    """Code in a terminal's colours."""
    return _rendered([*map(_text, coloured_lines(code, language))], colour=True).removesuffix("\n")


def _table(name: str, table: list[Row], width: int | None) -> Iterator[Text]:
    bands = [_Band(None, Text(visible(name), "bold"), None, [Text("Python", "bold")]), *_bands(table)]
    digits = len(str(max(band.number or 0 for band in bands)))
    right_digits = digits if any(band.origin for band in bands) else 0
    left_margin, right_margin = len(_margin(None, digits)), len(_margin(None, right_digits))
    left, right = _widths(
        max(band.source.cell_len for band in bands),
        max(line.cell_len for band in bands for line in band.python),
        width and width - left_margin - len(" │ ") - right_margin,
    )
    for index, (number, source, origin, python) in enumerate(bands):
        folded = [part for line in python for part in _folded(line, right)]
        for one, other in zip_longest(_folded(source, left), folded, fillvalue=Text()):
            gap = " " * (left - one.cell_len)
            bar = " │ " + _margin(origin, right_digits)
            yield Text.assemble((_margin(number, digits), "dim"), one, gap, (bar, "dim"), other)
            number = origin = None
        if index == 0:
            rule = "─" * (left_margin + left + 1) + "┼" + "─" * (1 + right_margin + right)
            yield Text(rule[: width or 2 * PIPED_SOURCE_WIDTH], "dim")


def _bands(table: list[Row]) -> list[_Band]:
    bands: list[_Band] = []
    for source, python, moved in table:
        if source or moved:
            origin = python.number if python and moved else None
            bands.append(_Band(source and source.number, _cell(source), origin, []))
        bands[-1].python.append(_cell(python))
    return bands


def _margin(number: int | None, digits: int) -> str:
    return f"{number or '':>{digits}}  " if digits else ""


def _widths(left: int, right: int, room: int | None) -> tuple[int, int]:
    """A side that needs less than half the room leaves the rest to the other."""
    if room is None:
        return min(left, PIPED_SOURCE_WIDTH), right
    room = max(room, 2 * NARROWEST)
    left = min(left, max(room // 2, room - right))
    return left, min(right, room - left)


def _folded(text: Text, width: int) -> list[Text]:
    """A long line goes on under its own start, a little further in."""
    if text.cell_len <= width:
        return [text]
    code = text[len(text) - len(text.plain.lstrip()) :]
    indent = min(len(text) - len(code), width // 3)
    parts = code.wrap(_WRAPPER, width - indent - 2, overflow="fold")
    for part in parts:
        part.rstrip()
    return [Text.assemble(" " * (indent + 2 * bool(index)), part) for index, part in enumerate(parts)]


def _helpers(helpers: dict[str, str], width: int | None) -> Iterator[Text]:
    if helpers:
        yield Text("Helpers", "bold")
    longest = max(map(len, helpers), default=0)
    for name, docstring in helpers.items():
        summary = Text(docstring.partition("\n")[0])
        for line in summary.wrap(_WRAPPER, max(width - longest - 4, NARROWEST)) if width else [summary]:
            yield Text.assemble("  ", (name.ljust(longest), _STYLES["helper"]), "  ", line)
            name = ""


def _cell(line: Line | None) -> Text:
    return _text(line.pieces if line else [])


def _text(pieces: list[Piece]) -> Text:
    text = Text.assemble(*((text, _STYLES.get(role, "")) for role, text in pieces))
    text.rstrip()
    return text


def _rendered(lines: list[Text], colour: bool) -> str:
    for line in lines:
        line.rstrip()
    if not colour:
        return "".join(line.plain + "\n" for line in lines)
    output = io.StringIO()
    console = Console(file=output, force_terminal=True, force_jupyter=False, color_system="standard")
    for line in lines:
        console.print(line, soft_wrap=True)
    return output.getvalue()
