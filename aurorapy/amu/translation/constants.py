"""Values that the compiler already knows.

A number keeps its constant's name in the default style, and stands as itself in the tuned one. An array
or struct is built once, under its constant's name; `analysis.copies` copies it for whoever would change it.
"""

from __future__ import annotations

import ast
import re

from aurorapy.amu import checked, lexer, types
from aurorapy.amu.translation import data
from aurorapy.amu.translation.unit import Style, Unit
from aurorapy.amu.types import Number
from aurorapy.emit import py

_PYTHON_READS = re.compile(r"0x(?:_?[0-9a-fA-F])+|[1-9](?:_?[0-9])*(?:\.[0-9](?:_?[0-9])*)?")


def constant(node: checked.Constant, unit: Unit) -> ast.expr:
    label = node.label
    if label is None:
        return _spelled(node, unit)
    first = unit.constants.get(label)
    written = first if first and first.data is node.data else node
    if not _keeps_its_name(node, first, unit):
        return _spelled(written, unit)
    version = repr(node.data) if isinstance(node.type, Number) else id(node.data)
    return py.name(
        unit.define(
            (label, version),
            label.name,
            lambda name: py.at(py.assign(name, _spelled(written, unit)), label.span),
        )
    )


def is_shared(node: checked.Constant, unit: Unit) -> bool:
    """Whether a use names a value that is built once."""
    return node.label is not None and _keeps_its_name(node, unit.constants.get(node.label), unit)


def _keeps_its_name(node: checked.Constant, first: checked.Constant | None, unit: Unit) -> bool:
    if isinstance(node.type, Number):
        return unit.style is Style.PLAIN and first is not None and repr(first.data) == repr(node.data)
    return node.data is not None and not data.has_own_text(node.type, unit)


def _spelled(node: checked.Constant, unit: Unit) -> ast.expr:
    """A number keeps the author's spelling, such as `0xFF` or `1_000`."""
    is_token = (
        isinstance(node.type, Number)
        and node.span.end - node.span.start < 40
        and _PYTHON_READS.fullmatch(node.span.text)
    )
    if is_token and repr(lexer.number_value(node.span.text)) == repr(node.data):
        return py.constant(node.data, node.span.text)
    return data.literal(node.data, node.type, unit)


def is_text(node: checked.Node, may_choose: bool = True) -> bool:
    """Whether this is a string literal, or one `if` with a literal on each side."""
    match node:
        case (
            checked.Share(types.View(), owner=inner, bounds=[])
            | checked.Block(statements=[], result=checked.Node() as inner)
        ):
            return is_text(inner, may_choose)
        case checked.If(arms=[arm], otherwise=checked.Node() as otherwise) if may_choose:
            return is_text(arm.body, False) and is_text(otherwise, False)
    return isinstance(node, checked.Constant) and isinstance(node.data, bytes) and not node.label
