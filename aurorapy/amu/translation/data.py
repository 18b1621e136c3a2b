"""How each type looks in Python: its class, its literals, its zero value and its annotation.

integer, float     int, float
T[n]               list; for u8, bytes or bytearray
tuple              tuple; list if it is ever changed; a class if its elements have names
struct             a class
variant            the tag as a str; ("Tag", payload...) if any tag has a payload
T[..]              list if `analysis.lists` allows it, else DynamicArray
T[], T*            see `runtime.amu.memory`
"""

from __future__ import annotations

import ast
from collections.abc import Sequence

from aurorapy.amu import checked, types
from aurorapy.amu.translation import budget
from aurorapy.amu.translation.unit import Style, Unit, slug
from aurorapy.amu.types import U8, Array, Dynamic, Float, Integer, Pointer, Record, Type, Variant, View
from aurorapy.emit import py

_MAX_INLINE_DEPTH = 3  # of a zero value or an annotation that is spelled out where it is used
_MAX_INLINE_MEMBERS = 8


def has_class(type_: Type) -> bool:
    return isinstance(type_, Record) and types.is_named(type_)


def is_plain_tag(variant: Variant) -> bool:
    return not any(payload.fields for payload in variant.tags.values())


def is_object(type_: Type, unit: Unit) -> bool:
    """Whether its members are attributes."""
    return has_class(type_) or (isinstance(type_, Dynamic) and type_ not in unit.facts.lists)


def member(owner: ast.expr, type_: Record | Dynamic, position: int, unit: Unit) -> ast.expr:
    if is_object(type_, unit):
        return py.attribute(owner, unit.members(type_)[position])
    return py.call("len", owner) if isinstance(type_, Dynamic) else py.item(owner, py.constant(position))


def class_name(record: Record, unit: Unit) -> str:
    if isinstance(record, types.Struct):
        wish = record.name + "".join(slug(each).title().replace("_", "") for each in record.arguments[:3])
    else:
        wish = "".join((field.name or "").title() for field in record.fields[:3]) + "Tuple"
    return unit.define(record, wish, lambda name: _class(name, record, unit))


def _class(name: str, record: Record, unit: Unit) -> ast.stmt:
    attributes = unit.members(record)
    signature = py.parameters(["self", *attributes])
    stores: list[ast.stmt] = []
    for parameter, field in zip(signature.args[1:], record.fields, strict=True):
        parameter.annotation = annotation(field.type, unit, in_class=True)
        place = ast.Attribute(py.name("self"), parameter.arg, py.STORE)
        stores.append(py.assign(place, py.name(parameter.arg)))
    body: list[ast.stmt] = [py.assign("__slots__", ast.Tuple([*map(py.constant, attributes)], py.LOAD))]
    if stores:
        body.append(initializer := py.function("__init__", signature, stores))
        initializer.returns = py.constant(None)
    for store, field in zip(stores, record.fields, strict=True):
        py.at(store, field.span)
    return py.at(py.class_(name, [], body), record.label if isinstance(record, types.Struct) else None)


def record(type_: Record | Dynamic, members: Sequence[ast.expr], unit: Unit) -> ast.expr:
    if isinstance(type_, Dynamic):
        return py.call("DynamicArray", *members) if is_object(type_, unit) else ast.List([], py.LOAD)
    if has_class(type_):
        return py.call(class_name(type_, unit), *members)
    return (ast.Tuple if unit.storage.is_frozen(type_) else ast.List)([*members], py.LOAD)


def variant_name(variant: Variant, unit: Unit) -> str:
    """A variant needs no class, but annotations read better with its name."""

    def alias(name: str) -> ast.stmt:
        return py.at(py.assign(name, py.name("str" if is_plain_tag(variant) else "tuple")), variant.label)

    return unit.define(variant, variant.name, alias)


def tagged(variant: Variant, tag: str, payload: Sequence[ast.expr]) -> ast.expr:
    return py.constant(tag) if is_plain_tag(variant) else ast.Tuple([py.constant(tag), *payload], py.LOAD)


def array(type_: Array, elements: Sequence[ast.expr], unit: Unit) -> ast.expr:
    listed = ast.List([*elements], py.LOAD)
    return py.call(_bytes_class(unit), listed) if type_.element is U8 else listed


def _bytes_class(unit: Unit) -> str:
    return "bytes" if unit.storage.is_frozen(types.array_of(U8, 1)) else "bytearray"


def has_own_text(type_: Type, unit: Unit) -> bool:
    """Whether each literal of this type needs text of its own. A copy would share what a view shows."""
    can_text_change = not unit.storage.is_frozen(types.array_of(U8, 1))
    return can_text_change and types.view_of(U8) in types.held_in(type_)


def _can_repeat(type_: Type, unit: Unit) -> bool:
    """Whether one object can stand for many literals, as in `[x] * n`."""
    return unit.storage.is_frozen(type_) and not has_own_text(type_, unit)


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
            return py.call("list", ast.Constant(data))  # One node: each evaluation builds its tables anew.
        case Array():
            if len(data) > 8 and _can_repeat(type_.element, unit) and all(each is data[0] for each in data):
                return ast.BinOp(
                    array(type_, [literal(data[0], type_.element, unit)], unit),
                    ast.Mult(),
                    _number(len(data)),
                )
            return array(type_, [literal(each, type_.element, unit) for each in data], unit)
        case Variant():
            tag, *payload = data
            return tagged(type_, tag, _literals(payload, type_.tags[tag], unit))
        case types.Tuple() | types.Struct() | Dynamic():
            return record(type_, _literals(data, type_, unit), unit)
    return _number(data) if isinstance(data, int) else py.constant(data)


def _literals(data: Sequence[checked.Data], type_: Record | Dynamic, unit: Unit) -> list[ast.expr]:
    return [literal(each, field.type, unit) for each, field in zip(data, type_.fields, strict=True)]


def _text(data: bytes, unit: Unit) -> ast.expr:
    if len(data) > 8 and not any(data):
        return py.call(_bytes_class(unit), _number(len(data)))
    value: ast.expr = py.constant(data)
    if not data.isascii() and (text := data.decode(errors="replace")).encode() == data:
        value = py.call(py.attribute(py.constant(text), "encode"))
    return value if _bytes_class(unit) == "bytes" else py.call("bytearray", value)


def zero(type_: Type, unit: Unit, depth: int = 0) -> ast.expr:
    """An expression that makes a fresh zero value. A large one gets a function."""
    is_wide = isinstance(type_, Record) and len(type_.fields) > _MAX_INLINE_MEMBERS
    if types.contents(type_) and (depth >= _MAX_INLINE_DEPTH or is_wide):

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
                return py.call(_bytes_class(unit), _number(count))
            each = zero(element, unit, depth + 1)
            if _can_repeat(element, unit) and count:
                return ast.BinOp(ast.List([each], py.LOAD), ast.Mult(), _number(count))
            return ast.ListComp(
                each, [ast.comprehension(py.target("_"), py.call("range", _number(count)), [], 0)]
            )
        case Dynamic():
            return record(type_, [], unit)
        case Variant():
            tag, payload = next(iter(type_.tags.items()))
            return tagged(type_, tag, [zero(field.type, unit, depth + 1) for field in payload.fields])
        case types.Tuple() | types.Struct():
            members = [
                literal(each.default.get(), each.type, unit)
                if each.default
                else zero(each.type, unit, depth + 1)
                for each in type_.fields
            ]
            return record(type_, members, unit)
    return literal(None, type_, unit)


def annotation(type_: Type, unit: Unit, in_class: bool = False, depth: int = 0) -> ast.expr:
    """In a class, what lies behind a pointer or a view is quoted: it may be the class itself."""
    if in_class and isinstance(type_, Pointer | View | Dynamic):
        whole = annotation(type_, unit, False, depth)
        is_builtin = py.names_in(whole) <= {
            "bytes",
            "bytearray",
            "list",
            "tuple",
            "int",
            "float",
            "str",
            "object",
        }
        return whole if is_builtin else py.constant(ast.unparse(whole))

    def of(name: str, *parts: Type) -> ast.expr:
        if depth >= _MAX_INLINE_DEPTH or not 0 < len(parts) <= _MAX_INLINE_MEMBERS:
            return py.name(name)
        inner = [annotation(part, unit, in_class, depth + 1) for part in parts]
        return py.item(py.name(name), inner[0] if len(inner) == 1 else ast.Tuple(inner, py.LOAD))

    match type_:
        case Integer() | Float():
            return py.name("int" if isinstance(type_, Integer) else "float")
        case View() if type_.element in unit.storage.sliced:
            return of("Sequence", type_.element)
        case Array() | View():
            return py.name(_bytes_class(unit)) if type_.element is U8 else of("list", type_.element)
        case Dynamic():
            return py.name("DynamicArray") if is_object(type_, unit) else of("list", type_.element)
        case Variant():
            return py.name(variant_name(type_, unit))
        case types.Tuple() | types.Struct() if has_class(type_):
            return py.name(class_name(type_, unit))
        case types.Tuple():
            return of("tuple", *types.contents(type_)) if unit.storage.is_frozen(type_) else py.name("list")
        case Pointer():
            return _pointer_annotation(type_.element, unit, depth)
    return py.constant(None)


def _pointer_annotation(pointee: Type, unit: Unit, depth: int) -> ast.expr:
    storage = unit.storage
    if storage.is_direct(pointee):
        return annotation(pointee, unit, depth=depth)
    if storage.is_indexed(pointee):
        return py.name("Pointer")
    if storage.is_paired(pointee):
        return py.item(py.name("tuple"), ast.Tuple([py.name("object"), py.name("str")], py.LOAD))
    reaches_elements = bool(storage.holders[storage.family(pointee)])
    return ast.BinOp(py.name("Box"), ast.BitOr(), py.name("Pointer")) if reaches_elements else py.name("Box")
