"""Literals, zero values and constants.

A number keeps its constant's name in the default style, and stands as itself in the tuned one. An array
or struct is built once, under its constant's name; `analysis.copies` copies it for whoever would change it.
"""

from __future__ import annotations

import ast
import re
from collections.abc import Sequence

from aurorapy.amu import checked, lexer, types
from aurorapy.amu.translation import budget, layout
from aurorapy.amu.translation.naming import slug
from aurorapy.amu.translation.unit import Style, Unit
from aurorapy.amu.types import U8, U64, Array, Dynamic, Float, Integer, Number, Record, Type, Variant, View
from aurorapy.emit import py

_PYTHON_READS = re.compile(r"0x(?:_?[0-9a-fA-F])+|[1-9](?:_?[0-9])*(?:\.[0-9](?:_?[0-9])*)?")


def record(type_: Record | Dynamic, members: Sequence[ast.expr], unit: Unit) -> ast.expr:
    if isinstance(type_, Dynamic):
        return py.call("DynamicArray", *members) if layout.is_object(type_, unit) else ast.List([], py.LOAD)
    if layout.has_class(type_, unit):
        return py.call(layout.class_name(type_, unit), *members)
    return (ast.Tuple if unit.storage.is_immutable(type_) else ast.List)([*members], py.LOAD)


def tagged(variant: Variant, tag: str, payload: Sequence[ast.expr], unit: Unit) -> ast.expr:
    if layout.is_plain_tag(variant):
        return py.constant(tag)
    return py.call(layout.tag_class(variant, tag, unit), *payload)


def array(type_: Array, elements: Sequence[ast.expr], unit: Unit) -> ast.expr:
    listed = ast.List([*elements], py.LOAD)
    return py.call(layout.bytes_class(unit), listed) if type_.element is U8 else _packed(listed, type_, unit)


def _packed(numbers: ast.expr, type_: Array, unit: Unit) -> ast.expr:
    """A list as the buffer that `analysis.buffers` has chosen for its type, if any."""
    return _buffer(type_, numbers) if type_ in unit.facts.buffers.packed else numbers


def _buffer(type_: Array, *numbers: ast.expr) -> ast.expr:
    code = "d" if isinstance(type_.element, Float) else "Q" if type_.element is U64 else "q"
    return py.call("buffer_of", py.constant(code), _number(type_.count), *numbers)


def _repeated(each: ast.expr, count: int) -> ast.expr:
    return ast.BinOp(ast.List([each], py.LOAD), ast.Mult(), _number(count))


def has_own_text(type_: Type, unit: Unit) -> bool:
    """Whether each literal of this type needs text of its own. A copy would share what a view shows."""
    can_text_change = not unit.storage.is_immutable(types.array_of(U8, 1))
    return can_text_change and types.view_of(U8) in types.held_in(type_)


def _can_repeat(type_: Type, unit: Unit) -> bool:
    """Whether one object can stand for many literals, as in `[x] * n`."""
    return unit.storage.is_immutable(type_) and not has_own_text(type_, unit)


def _number(number: int) -> ast.expr:
    return py.constant(number, f"{number:_}" if abs(number) >= 10_000 else None)


def literal(data: checked.Data, type_: Type, unit: Unit) -> ast.expr:
    """An expression that makes a fresh value."""
    if data is None:
        return py.name("NULL_VIEW" if isinstance(type_, View) else "NULL")
    match type_:
        case Array() | View() if isinstance(data, bytes):
            return budget.metered(budget.MAKING, _text(data, unit), type_, unit)
        case Array(element=Integer() | Float()) if unit.style is Style.COMPILE_TIME:
            table = ast.Constant(data)  # One node: each evaluation builds its tables anew.
            return _packed(py.call("list", table), type_, unit)
        case Array():
            if len(data) > 8 and _can_repeat(type_.element, unit) and all(each is data[0] for each in data):
                return _packed(_repeated(literal(data[0], type_.element, unit), len(data)), type_, unit)
            return array(type_, [literal(each, type_.element, unit) for each in data], unit)
        case Variant():
            tag, *payload = data
            return tagged(type_, tag, _literals(payload, type_.tags[tag], unit), unit)
        case types.Tuple() | types.Struct() | Dynamic():
            return record(type_, _literals(data, type_, unit), unit)
    return _number(data) if isinstance(data, int) else py.constant(data)


def _literals(data: Sequence[checked.Data], type_: Record | Dynamic, unit: Unit) -> list[ast.expr]:
    return [literal(each, field.type, unit) for each, field in zip(data, type_.fields, strict=True)]


def _text(data: bytes, unit: Unit) -> ast.expr:
    if len(data) > 8 and not any(data):
        return py.call(layout.bytes_class(unit), _number(len(data)))
    value: ast.expr = py.constant(data)
    if not data.isascii() and (text := data.decode(errors="replace")).encode() == data:
        value = py.call(py.attribute(py.constant(text), "encode"))
    return value if layout.bytes_class(unit) == "bytes" else py.call("bytearray", value)


def zero(type_: Type, unit: Unit, depth: int = 0) -> ast.expr:
    """An expression that makes a fresh zero value. A large one gets a function."""
    is_wide = isinstance(type_, Record) and len(type_.fields) > layout.MAX_INLINE_MEMBERS
    if types.contents(type_) and (depth >= layout.MAX_INLINE_DEPTH or is_wide):

        def make(name: str) -> ast.stmt:
            return py.function(name, py.parameters([]), [ast.Return(_zero(type_, unit, 0))])

        return py.call(unit.define(("zero", type_), f"zero_{slug(type_)}", make))
    return _zero(type_, unit, depth)


def _zero(type_: Type, unit: Unit, depth: int) -> ast.expr:
    match type_:
        case Integer() | Float():
            return py.constant(0 if isinstance(type_, Integer) else 0.0)
        case Array(element=element, count=count):
            if element is U8:
                return py.call(layout.bytes_class(unit), _number(count))
            if type_ in unit.facts.buffers.packed:
                return _buffer(type_)
            each = zero(element, unit, depth + 1)
            if isinstance(element, Number) or (_can_repeat(element, unit) and count):
                return _repeated(each, count)
            turns = ast.comprehension(py.target("_"), py.call("range", _number(count)), [], 0)
            return ast.ListComp(each, [turns])
        case Dynamic():
            return record(type_, [], unit)
        case Variant():
            tag, payload = next(iter(type_.tags.items()))
            return tagged(type_, tag, [zero(field.type, unit, depth + 1) for field in payload.fields], unit)
        case types.Tuple() | types.Struct():
            members = [
                literal(each.default.get(), each.type, unit)
                if each.default
                else zero(each.type, unit, depth + 1)
                for each in type_.fields
            ]
            return record(type_, members, unit)
    return literal(None, type_, unit)


def constant(node: checked.Constant, unit: Unit) -> ast.expr:
    label = node.label
    if label is None:
        return _spelled(node, unit)
    first = unit.constants.get(label)
    written = first if first and first.data is node.data else node
    if not _keeps_its_name(node, first, unit):
        return _spelled(written, unit)
    version = repr(node.data) if isinstance(node.type, Number) else id(node.data)

    def make(name: str) -> ast.stmt:
        return py.at(py.assign(name, _spelled(written, unit)), label.span)

    return py.name(unit.define((label, version), label.name, make))


def is_shared(node: checked.Constant, unit: Unit) -> bool:
    """Whether a use names a value that is built once."""
    return node.label is not None and _keeps_its_name(node, unit.constants.get(node.label), unit)


def _keeps_its_name(node: checked.Constant, first: checked.Constant | None, unit: Unit) -> bool:
    if isinstance(node.type, Number):
        return unit.style is Style.PLAIN and first is not None and repr(first.data) == repr(node.data)
    return node.data is not None and not has_own_text(node.type, unit)


def _spelled(node: checked.Constant, unit: Unit) -> ast.expr:
    """A number keeps the author's spelling, such as `0xFF` or `1_000`."""
    is_token = (
        isinstance(node.type, Number)
        and node.span.end - node.span.start < 40
        and _PYTHON_READS.fullmatch(node.span.text)
    )
    if is_token and repr(lexer.number_value(node.span.text)) == repr(node.data):
        return py.constant(node.data, node.span.text)
    return literal(node.data, node.type, unit)


def text_to_read(node: checked.Node) -> ast.expr | None:
    """A string literal that is only indexed or compared needs no `bytearray` of its own."""
    match node:
        case checked.Share(View(), owner=inner, bounds=[]):
            return text_to_read(inner)
        case checked.Constant(Array(), data=bytes(text), label=None) if text.isascii():
            return py.noted(py.constant(text), span=node.span, type=node.type)
    return None
