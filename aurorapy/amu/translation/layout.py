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
from collections.abc import Iterator, Sequence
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
        label, members = (
            record.label if isinstance(record, types.Struct) else None,
            unit.aliases.members(record),
        )
        if not has_class(record, unit):
            return py.at(py.assign(name, _generic("tuple", members, unit, 0)), label)
        body = _class_body(unit.members(record), record.fields, members, unit)
        return py.at(py.class_(name, [], body), label)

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
        members = unit.aliases.members(variant, tag)
        body = _class_body(unit.payload(variant, tag), variant.tags[tag].fields, members, unit)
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
    attributes: list[str], fields: Sequence[types.Field], members: list[tuple[Group, Type]], unit: Unit
) -> list[ast.stmt]:
    slots = py.assign("__slots__", ast.Tuple([*map(py.constant, attributes)], py.LOAD))
    signature = py.parameters(["self", *attributes])
    stores: list[ast.stmt] = []
    for parameter, field, (group, _) in zip(signature.args[1:], fields, members, strict=True):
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
            return _generic("list", [(group.inner, type_.element)], unit, depth)
        case View():
            return _either(*_view_forms(type_, group, unit, depth))
        case Variant():
            return py.name(variant_name(type_, unit))
        case types.Tuple() | types.Struct() if types.is_named(type_):
            return _either(*(py.name(class_name(each, unit)) for each in unit.storage.twins(type_)))
        case types.Tuple() if unit.storage.is_immutable(type_):
            return _generic("tuple", unit.aliases.members(type_), unit, depth)
        case types.Tuple():
            return py.name("list")
        case Pointer():
            forms = _pointer_forms(type_.element, group.inner, unit, depth)
            return _either(*forms, *[py.name("Null")] * (Trait.NULL in group.traits))
    return py.constant(None)


def _generic(name: str, parts: list[tuple[Group, Type]], unit: Unit, depth: int) -> ast.expr:
    if depth >= MAX_INLINE_DEPTH or not 0 < len(parts) <= MAX_INLINE_MEMBERS:
        return py.name(name)
    inner = [annotation(type_, group, unit, depth + 1) for group, type_ in parts]
    return py.item(py.name(name), inner[0] if len(inner) == 1 else ast.Tuple(inner, py.LOAD))


def _view_forms(view: View, group: Group, unit: Unit, depth: int) -> Iterator[ast.expr]:
    buffers, elements = unit.facts.buffers, group.inner
    is_sliced, is_packed = elements in buffers.sliced, bool(buffers.packed & buffers.shown[elements])
    if is_bytes := view.element is U8 and Trait.STATIC in elements.traits:
        yield py.name(bytes_class(unit))
    is_static = is_bytes or (is_sliced and is_packed)
    if not is_static or Trait.NULL in group.traits or Trait.DYNAMIC in elements.traits:
        yield _generic("list", [(elements, view.element)], unit, depth)
    if is_packed or (is_sliced and Trait.SLICE in group.traits):
        yield py.name("memoryview")
    if unit.facts.may_be_a_part(view, group):
        yield py.name("View")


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
