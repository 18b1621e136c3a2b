"""Code and positions in it, as plain data for the web views.

A *region* is `[line, column, end line, end column]`, counting characters from 1, with the end just past
the last character. A region of source has the index of its file in front.
"""

import ast
import json
from collections.abc import Iterable, Sequence
from typing import Any

from aurorapy.emit import py
from aurorapy.emit.execution import run_stage
from aurorapy.emit.page import Page
from aurorapy.emit.translation import Translation
from aurorapy.teach.colouring import pieces_by_line
from aurorapy.text.source import Source, Span

Json = dict[str, Any]
Region = list[int]

LONGEST_LINE = 500
LISTING_BYTES = 1_000_000  # for all the source, and as many for the Python


def in_order(sources: Sequence[Source]) -> list[Source]:
    """As regions number them: the entry file, which must come first here too, and then the rest by name."""
    return [sources[0], *sorted(sources[1:], key=lambda each: each.name)]


def region(span: Span, sources: Sequence[Source]) -> Region | None:
    for index, source in enumerate(sources):
        if source.name == span.source.name:
            return [index, *span.source.locate(span.start), *span.source.locate(span.end)]
    return None


def listing(
    name: str, text: str, language: str, needed: Iterable[int] = (), room: int = LISTING_BYTES
) -> Json:
    """A file's lines with their colours. If they outgrow `room`: those `needed`, and their neighbours."""
    lines = pieces_by_line(text.removesuffix("\n"), language)
    needed = [*dict.fromkeys(needed)]
    nearby = (number + offset for offset in (0, -1, 1, -2, 2) for number in needed)
    kept: dict[int, Json] = {}
    for number in (*nearby, *range(1, len(lines) + 1)):
        if room > 0 and number not in kept and 0 < number <= len(lines):
            shown, colours = "", []
            for role, piece in lines[number - 1]:
                start, shown = len(shown), (shown + piece[:LONGEST_LINE])[:LONGEST_LINE]
                if role not in ("plain", "name") and len(shown) > start:
                    colours.append([start + 1, len(shown) + 1, role])
            shown += "..." * (len(shown) == LONGEST_LINE)
            kept[number] = {"number": number, "text": shown, "colours": colours}
            room -= len(as_json(kept[number]))
    return {"name": name, "lines": [kept[number] for number in sorted(kept)]}


def as_json(data: object) -> str:
    """Compact JSON in ASCII. It has no `<` and no `&`, so it can stand in a page as it is."""
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c").replace("&", "\\u0026")


def written_python(translation: Translation) -> str:
    """The program's Python without comments. Each node learns its region in that text, for `written_at`."""

    def write() -> str:
        page = Page(True)
        page.statements(translation.statements)
        text = page.text.replace("\n\n\n", "\n\n")  # A pane has few lines to spare.
        _pair(translation.statements, ast.parse(text).body, text.split("\n"), None)
        return text

    return run_stage(translation.source.name, write)


def written_at(node: ast.AST) -> Region | None:
    return vars(node).get("written")


def _pair(ours: object, parsed: object, lines: list[str], outer: Region | None) -> None:
    """Walk our tree beside the one parsed from its text. Where they differ, a node takes its parent's."""
    if isinstance(ours, list):
        twins = parsed if isinstance(parsed, list) and len(parsed) == len(ours) else [None] * len(ours)
        for one, twin in zip(ours, twins, strict=True):
            _pair(one, twin, lines, outer)
    elif isinstance(ours, ast.AST) and (ours._fields or ours._attributes):
        own = _region_of(parsed, lines) or outer
        py.noted(ours, written=own and tuple(own))
        for field in ours._fields:
            twin = getattr(parsed, field, None) if type(parsed) is type(ours) else None
            _pair(getattr(ours, field, None), twin, lines, own)


def _region_of(node: Any, lines: list[str]) -> Region | None:
    """Of a compound statement, only its first line. Python counts columns in bytes of UTF-8, from 0."""
    if not hasattr(node, "lineno"):
        return None

    def column(line: int, offset: int) -> int:
        text = lines[line - 1]
        return 1 + (offset if text.isascii() else len(text.encode()[:offset].decode(errors="ignore")))

    start = [node.lineno, column(node.lineno, node.col_offset)]
    if isinstance(node, ast.stmt) and (hasattr(node, "body") or hasattr(node, "cases")):
        return [*start, node.lineno, len(lines[node.lineno - 1]) + 1]
    return [*start, node.end_lineno, column(node.end_lineno, node.end_col_offset)]
