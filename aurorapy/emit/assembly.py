"""Puts a translation together with its helpers and its start, as one Python module that stands alone."""

import ast
import os
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from aurorapy.emit import py
from aurorapy.emit.names import BLOCK, MAIN
from aurorapy.emit.translation import Translation
from aurorapy.text.display import visible
from aurorapy.text.source import Span

# The kinds of node that have a position, or that hold nodes which have one.
_PLACED = {
    kind
    for kind in vars(ast).values()
    if isinstance(kind, type) and issubclass(kind, ast.AST) and (kind._attributes or kind._fields)
}


class Preamble(NamedTuple):
    """All that comes before the program, in this order."""

    docstring: ast.stmt
    imports: list[ast.stmt]
    helpers: dict[str, ast.stmt]
    start: ast.stmt


def preamble(translation: Translation, has_carets: bool = False, is_beside: bool = False) -> Preamble:
    """`has_carets` is about the program's comments. With `is_beside`, the helpers get their own file."""
    start = _start(translation)
    nodes = py.walk(start, *translation.statements)
    named = {node.id for node in nodes if type(node) is ast.Name}
    runtime = translation.runtime
    own = runtime.needed(named - {translation.reporter, "start_program"})
    nodes += py.walk(*map(runtime.definition, own))
    runtime = runtime.given(
        HAS_FAULTS=translation.can_fail,
        HAS_RAISES="Fault" in runtime.needed(named),
        HAS_RECURSION=translation.can_fail and translation.can_recurse,
        HAS_DIVISION=any(map(_may_divide_by_zero, nodes)),
        HAS_OPEN_LINES=any(type(node) is ast.keyword and node.arg == "end" for node in nodes),
        HAS_BLOCK_FUNCTIONS=any(name.startswith((BLOCK, MAIN)) for name in named),
        HAS_HEADINGS=len(translation.sections) > 1
        or any("heading" in vars(each) for each in translation.statements),
        HAS_CARETS=has_carets,
        HAS_HELPERS_BESIDE=is_beside,
    )
    used = {name: py.copy(runtime.definition(name)) for name in runtime.needed(named)}
    imported = {name for name, each in used.items() if isinstance(each, ast.Import | ast.ImportFrom)}
    imports = [used.pop(name) for name in sorted(imported)]
    for definition in used.values():
        _drop_imports(definition, imported)
    docstring = f"Translated from {visible(os.path.basename(translation.source.name))} by aurorapy."
    return Preamble(ast.Expr(py.constant(docstring)), imports, used, start)


def _may_divide_by_zero(node: ast.AST) -> bool:
    match node:
        case ast.BinOp(_, operator, divisor) | ast.AugAssign(_, operator, divisor):
            is_safe = isinstance(divisor, ast.Constant) and divisor.value
            return isinstance(operator, ast.Div | ast.FloorDiv | ast.Mod) and not is_safe
    return py.called(node) == "divmod"


def _drop_imports(definition: ast.stmt, imported: set[str]) -> None:
    """A helper imports for itself what only a fault needs, unless the top of the file has it already."""
    if isinstance(definition, ast.FunctionDef):
        wanted = py.names_in(definition) - imported
        for statement in definition.body:
            if isinstance(statement, ast.Import):
                statement.names = [each for each in statement.names if each.name in wanted]
        definition.body = [each for each in definition.body if not isinstance(each, ast.Import) or each.names]


def helpers_used(translation: Translation) -> dict[str, str]:
    """The docstring of each helper that the program itself names."""
    named, runtime = py.names_in(*translation.statements), translation.runtime
    return {name: text for name in runtime.needed(named) if name in named and (text := runtime.summary(name))}


def module(translation: Translation) -> ast.Module:
    """The whole tree, with the source's own lines and columns on its nodes."""
    docstring, imports, helpers, start = preamble(translation)
    body = [docstring, *imports, *helpers.values(), start, *translation.statements]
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
    call = py.call("start_program", py.name("__name__"), py.constant(visible(name)))
    if translation.can_fail:
        frames = translation.max_frames
        call.args.append(py.name(translation.reporter))
        call.args += [py.constant(frames, f"{frames:_}")] if translation.can_recurse else []
    return ast.Expr(call)
