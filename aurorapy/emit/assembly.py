"""Puts a translation together with its helpers and its start, as one Python module that stands alone."""

import ast
import os
from collections.abc import Callable, Iterable
from typing import Any

from aurorapy.emit import py
from aurorapy.emit.translation import Translation
from aurorapy.text.source import Span

# The kinds of node that have a position, or that hold nodes which have one.
_PLACED = {
    kind
    for kind in vars(ast).values()
    if isinstance(kind, type) and issubclass(kind, ast.AST) and (kind._attributes or kind._fields)
}


def preamble(translation: Translation) -> list[ast.stmt]:
    """All that comes before the program: a docstring, imports, helpers and the call that starts it."""
    start = _start(translation)
    runtime = translation.runtime
    used = runtime.needed(py.names_in(start, *translation.statements))
    helpers = [py.copy(runtime.definition(name)) for name in used]
    imports = [each for each in helpers if isinstance(each, ast.Import | ast.ImportFrom)]
    imports.sort(key=lambda each: (isinstance(each, ast.ImportFrom), ast.unparse(each)))
    docstring = f"Translated from {os.path.basename(translation.source.name)} by aurorapy."
    definitions = [each for each in helpers if each not in imports]
    return [ast.Expr(py.constant(docstring)), *imports, *definitions, start]


def helpers_used(translation: Translation) -> dict[str, str]:
    """The docstring of each helper that the program itself names."""
    named, runtime = py.names_in(*translation.statements), translation.runtime
    return {name: text for name in runtime.needed(named) if name in named and (text := runtime.summary(name))}


def module(translation: Translation) -> ast.Module:
    """The whole tree, with the source's own lines and columns on its nodes."""
    body = [*preamble(translation), *translation.statements]
    stamp(body, _position, whole_line(1))
    return ast.Module(body, [])


def stamp(
    nodes: Iterable[Any], position: Callable[[Span], dict[str, int]], inherited: dict[str, int]
) -> None:
    """Give every node the position of its span, or else that of its parent."""
    for node in nodes:
        kind = type(node)
        if kind is list:
            stamp(node, position, inherited)
        elif kind in _PLACED:
            fields = node.__dict__
            own = position(fields["span"]) if "span" in fields else inherited
            if kind is not ast.Name and kind is not ast.Constant:
                stamp(fields.values(), position, own)
            fields |= own


def whole_line(line: int) -> dict[str, int]:
    return {"lineno": line, "col_offset": 0, "end_lineno": line, "end_col_offset": 0}


def _position(span: Span) -> dict[str, int]:
    """Python counts columns in bytes of UTF-8, from 0."""
    source = span.source

    def locate(offset: int) -> tuple[int, int]:
        line, column = source.locate(offset)
        text = source.lines[line - 1]
        return line, column - 1 if text.isascii() else len(text[: column - 1].encode())

    (line, column), (end_line, end_column) = locate(span.start), locate(span.end)
    return {"lineno": line, "col_offset": column, "end_lineno": end_line, "end_col_offset": end_column}


def _start(translation: Translation) -> ast.stmt:
    name = translation.source.name
    if os.path.isabs(name):  # The file is to be the same on every machine.
        name = os.path.basename(name)
    call = py.call("start_program", py.constant(name))
    if translation.can_fail:
        frames = translation.max_frames
        call.args.append(py.name(translation.reporter))
        call.keywords.append(ast.keyword("max_frames", py.constant(frames, f"{frames:_}")))
    return ast.If(py.compare(py.name("__name__"), ast.Eq(), py.constant("__main__")), [ast.Expr(call)], [])
