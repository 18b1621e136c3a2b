"""How each type looks in Python: its class and its annotation.

integer, float     int, float
T[n]               list; for u8, bytes or bytearray; memoryview if `analysis.buffers` packs it
tuple              tuple; list if it is ever changed; a class if its elements have names
struct             a class; in the tuned style a tuple, if `analysis.tuples` says so
variant            a class for each tag; if no tag has a payload, the tag as a str
T[..]              list if `analysis.lists` allows it, else DynamicArray
T[], T*            see `runtime.amu.memory`
"""

import ast
from collections.abc import Sequence
from functools import reduce
from typing import Any

from aurorapy.amu import types
from aurorapy.amu.analysis.aliases import Group, Trait
from aurorapy.amu.translation.naming import slug
from aurorapy.amu.translation.unit import Style, Unit
from aurorapy.amu.types import U8, Array, Dynamic, Float, Integer, Pointer, Record, Type, Variant, View
from aurorapy.emit import py

MAX_INLINE_DEPTH = 3  # of a zero value or an annotation that is spelled out where it is used
MAX_INLINE_MEMBERS = 8


def has_class(type_: Type, unit: Unit) -> bool:
    is_a_tuple = unit.style is Style.TUNED and unit.storage.family(type_) in unit.facts.tuples.families
    return isinstance(type_, Record) and types.is_named(type_) and not is_a_tuple


def is_plain_tag(variant: Variant) -> bool:
    return not any(payload.fields for payload in variant.tags.values())


def is_object(type_: Type, unit: Unit) -> bool:
    """Whether its members are attributes."""
    return has_class(type_, unit) or (isinstance(type_, Dynamic) and type_ not in unit.facts.lists)


def member(owner: ast.expr, type_: Record | Dynamic, position: int, unit: Unit) -> ast.expr:
    if is_object(type_, unit):
        return py.attribute(owner, unit.members(type_)[position])
    return py.call("len", owner) if isinstance(type_, Dynamic) else py.item(owner, py.constant(position))


def bytes_class(unit: Unit) -> str:
    return "bytes" if unit.storage.is_immutable(types.array_of(U8, 1)) else "bytearray"


# ---- Classes ----


def class_name(record: Record, unit: Unit) -> str:
    """Of a class; or, for annotations, of the tuple that stands for one."""

    def make(name: str) -> ast.stmt:
        groups = [unit.aliases.member(record, position) for position in range(len(record.fields))]
        label = record.label if isinstance(record, types.Struct) else None
        if has_class(record, unit):
            return py.at(
                py.class_(name, [], _class_body(unit.members(record), record.fields, groups, unit)), label
            )
        parts = [
            annotation(each.type, group, unit) for each, group in zip(record.fields, groups, strict=True)
        ]
        return py.at(py.assign(name, py.item(py.name("tuple"), ast.Tuple(parts, py.LOAD))), label)

    if isinstance(record, types.Struct):
        wish = record.name + "".join(slug(each).title().replace("_", "") for each in record.arguments[:3])
    else:
        wish = "".join((field.name or "").title() for field in record.fields[:3]) + "Tuple"
    return unit.define(record, wish, make)


def variant_name(variant: Variant, unit: Unit) -> str:
    """The class that its tags' classes extend; or, for annotations, another name for `str`."""

    def make(name: str) -> ast.stmt:
        base = py.class_(name, [], _class_body([], [], [], unit))
        return py.at(py.assign(name, py.name("str")) if is_plain_tag(variant) else base, variant.label)

    return unit.define(variant, variant.name, make)


def tag_class(variant: Variant, tag: str, unit: Unit) -> str:
    def make(name: str) -> ast.stmt:
        fields = variant.tags[tag].fields
        groups = [unit.aliases.member(variant, position, tag) for position in range(len(fields))]
        body = _class_body(unit.payload(variant, tag), fields, groups, unit)
        body.insert(1, py.assign("tag", py.constant(tag)))
        return py.at(py.class_(name, [py.name(variant_name(variant, unit))], body), variant.tag_labels[tag])

    return unit.define((variant, tag), tag, make)


def taken_apart(value: Any, variant: Variant, unit: Unit) -> tuple[str, list[Any]]:
    """The tag and the payload of a variant that a running program has made."""
    tag = value if isinstance(value, str) else value.tag
    return tag, [getattr(value, each) for each in unit.payload(variant, tag)]


def members_of(value: Any, type_: Record | Dynamic, unit: Unit) -> Any:
    """The same for a struct, a tuple or a `DynamicArray`."""
    return [getattr(value, each) for each in unit.members(type_)] if is_object(type_, unit) else value


def has_tag(value: ast.expr, variant: Variant, tag: str, unit: Unit) -> ast.expr:
    if is_plain_tag(variant):
        return py.compare(value, ast.Eq(), py.constant(tag))
    return py.compare(py.call("type", value), ast.Is(), py.name(tag_class(variant, tag, unit)))


def _class_body(
    attributes: list[str], fields: Sequence[types.Field], groups: list[Group], unit: Unit
) -> list[ast.stmt]:
    slots = py.assign("__slots__", ast.Tuple([*map(py.constant, attributes)], py.LOAD))
    signature = py.parameters(["self", *attributes])
    stores: list[ast.stmt] = []
    for parameter, field, group in zip(signature.args[1:], fields, groups, strict=True):
        parameter.annotation = whole = annotation(field.type, group, unit)
        own = py.names_in(whole) & unit.defined_names
        if own and _can_lead_back(field.type):
            parameter.annotation = py.constant(ast.unparse(whole))
            py.noted(parameter, quoted=[*map(py.name, sorted(py.names_in(whole) - own))])  # to be bundled
        place = ast.Attribute(py.name("self"), parameter.arg, py.STORE)
        stores.append(py.at(py.assign(place, py.name(parameter.arg)), field.span))
    initializer = py.function("__init__", signature, stores)
    initializer.returns = py.constant(None)
    return [slots, initializer] if stores else [slots]


def _can_lead_back(type_: Type) -> bool:
    """Whether a member's annotation may name the class that holds it, and so has to be quoted."""
    if isinstance(type_, Array) or (isinstance(type_, types.Tuple) and not types.is_named(type_)):
        return any(map(_can_lead_back, {*types.contents(type_)}))
    return isinstance(type_, Pointer | View | Dynamic)


# ---- Annotations ----


def annotation(type_: Type, group: Group, unit: Unit, depth: int = 0) -> ast.expr:
    """All the classes that the values of one of `analysis.aliases`' groups can have."""

    def of(name: str, *parts: tuple[Type, Group]) -> ast.expr:
        if depth >= MAX_INLINE_DEPTH or not 0 < len(parts) <= MAX_INLINE_MEMBERS:
            return py.name(name)
        inner = [annotation(*part, unit, depth + 1) for part in parts]
        return py.item(py.name(name), inner[0] if len(inner) == 1 else ast.Tuple(inner, py.LOAD))

    match type_:
        case Integer() | Float():
            return py.name("int" if isinstance(type_, Integer) else "float")
        case Dynamic() if is_object(type_, unit):
            return py.name("DynamicArray")
        case Array(element=element) if element is U8:
            return py.name(bytes_class(unit))
        case Array() if type_ in unit.facts.buffers.packed:
            return py.name("memoryview")
        case Array() | Dynamic():
            return of("list", (type_.element, group.inner))
        case View():
            buffers, kinds = unit.facts.buffers, group.inner.traits
            is_sliced, is_bytes = group.inner in buffers.sliced, type_.element is U8 and Trait.STATIC in kinds
            is_packed = not buffers.packed.isdisjoint(buffers.shown[group.inner])
            is_static = is_bytes or (is_sliced and is_packed)
            is_list = not is_static or Trait.NULL in group.traits or Trait.DYNAMIC in kinds
            return _either(
                *[py.name(bytes_class(unit))] * is_bytes,
                *[of("list", (type_.element, group.inner))] * is_list,
                *[py.name("memoryview")] * (is_packed or (is_sliced and Trait.SLICE in group.traits)),
                *[py.name("View")] * unit.facts.may_be_a_part(type_, group),
            )
        case Variant():
            return py.name(variant_name(type_, unit))
        case types.Tuple() | types.Struct() if types.is_named(type_):
            return _either(*(py.name(class_name(each, unit)) for each in unit.storage.twins(type_)))
        case types.Tuple() if unit.storage.is_immutable(type_):
            return of(
                "tuple",
                *((each.type, unit.aliases.member(type_, at)) for at, each in enumerate(type_.fields)),
            )
        case types.Tuple():
            return py.name("list")
        case Pointer():
            forms = _pointer_forms(type_.element, group.inner, unit, depth)
            return _either(*forms, *[py.name("Null")] * (Trait.NULL in group.traits))
    return py.constant(None)


def _pointer_forms(pointee: Type, group: Group, unit: Unit, depth: int) -> list[ast.expr]:
    storage = unit.storage
    if storage.is_direct(pointee):
        return [annotation(pointee, group, unit, depth)]
    if storage.is_indexed(pointee):
        return [py.name("Pointer")]
    if storage.is_paired(pointee):
        return [py.item(py.name("tuple"), ast.Tuple([py.name("object"), py.name("str")], py.LOAD))]
    return [py.name("Box"), *[py.name("Pointer")] * bool(storage.holders[storage.family(pointee)])]


def _either(*forms: ast.expr) -> ast.expr:
    return reduce(lambda a, b: ast.BinOp(a, ast.BitOr(), b), forms)
