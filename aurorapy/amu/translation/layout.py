"""How each type looks in Python: its class and its annotation.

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

from aurorapy.amu import types
from aurorapy.amu.translation.naming import slug
from aurorapy.amu.translation.unit import Unit
from aurorapy.amu.types import (
    U8,
    Array,
    Dynamic,
    Float,
    Integer,
    Pointer,
    Record,
    Type,
    Variant,
    View,
)
from aurorapy.emit import py

MAX_INLINE_DEPTH = 3  # of a zero value or an annotation that is spelled out where it is used
MAX_INLINE_MEMBERS = 8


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


def variant_name(variant: Variant, unit: Unit) -> str:
    """A variant needs no class, but annotations read better with its name."""

    def alias(name: str) -> ast.stmt:
        return py.at(py.assign(name, py.name("str" if is_plain_tag(variant) else "tuple")), variant.label)

    return unit.define(variant, variant.name, alias)


def bytes_class(unit: Unit) -> str:
    return "bytes" if unit.storage.is_immutable(types.array_of(U8, 1)) else "bytearray"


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
        if depth >= MAX_INLINE_DEPTH or not 0 < len(parts) <= MAX_INLINE_MEMBERS:
            return py.name(name)
        inner = [annotation(part, unit, in_class, depth + 1) for part in parts]
        return py.item(py.name(name), inner[0] if len(inner) == 1 else ast.Tuple(inner, py.LOAD))

    match type_:
        case Integer() | Float():
            return py.name("int" if isinstance(type_, Integer) else "float")
        case View() if type_.element in unit.storage.sliced:
            return of("Sequence", type_.element)
        case Array() | View():
            return py.name(bytes_class(unit)) if type_.element is U8 else of("list", type_.element)
        case Dynamic():
            return py.name("DynamicArray") if is_object(type_, unit) else of("list", type_.element)
        case Variant():
            return py.name(variant_name(type_, unit))
        case types.Tuple() | types.Struct() if has_class(type_):
            return py.name(class_name(type_, unit))
        case types.Tuple():
            return (
                of("tuple", *types.contents(type_)) if unit.storage.is_immutable(type_) else py.name("list")
            )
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
