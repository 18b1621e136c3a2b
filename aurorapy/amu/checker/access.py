"""Reaching into things: members, elements, ranges and pointers."""

from __future__ import annotations

from aurorapy.amu import checked, hints, syntax, types
from aurorapy.amu.checked import Argument, Node
from aurorapy.amu.checker import compile_time, conversions, operators, validity, written_types
from aurorapy.amu.checker.scopes import Meaning, Module, Scope, as_value
from aurorapy.amu.types import U64, AnyArray, Dynamic, Pointer, Record, Type, Variant
from aurorapy.text.diagnostics import error
from aurorapy.text.source import Span
from aurorapy.text.suggest import did_you_mean


def member(found: Meaning, node: syntax.Member, scope: Scope) -> Meaning:
    if isinstance(found, Module):
        return scope.use(scope.look_into(found.scope, node.name), node.span)
    if isinstance(found, Variant):
        if payload(found, node.name).fields:
            message = f"the tag `{node.name.text}` needs its payload"
            raise error(node.span, message, f"write `{node.span.text}(...)`")
        validity.require_storable(found, node.span, "a value")
        return checked.Record(found, node.span, [], node.name.text)
    given = conversions.infer(as_value(found, node.owner), scope)
    owner = conversions.dereference(given, given.span) if isinstance(given.type, Pointer) else given
    type_, name = owner.type, node.name.text
    fields = type_.fields if isinstance(type_, Record | Dynamic) else []
    for position, field in enumerate(fields):
        if field.name == name:
            return checked.Member(field.type, node.span, owner, position)
    if name == "count" and isinstance(type_, Record | AnyArray):
        return checked.Count(U64, node.span, owner)
    if name == "ptr" and isinstance(type_, AnyArray):
        return checked.Share(types.pointer_to(type_.element), node.span, owner, [])
    hint = did_you_mean(name, [field.name for field in fields if field.name], node.name)
    if isinstance(type_, AnyArray):
        hint = hints.for_name(node.name) or hint or "an array has a `count` and a `ptr`"
    elif isinstance(type_, Variant):
        hint = "a payload is read by a pattern of a `switch`"
    raise error(node.name, f"`{given.type}` has no member `{name}`", hint)


def payload(variant: Variant, tag: Span) -> types.Tuple:
    if tag.text not in variant.tags:
        raise error(tag, f"`{variant}` has no tag `{tag.text}`", did_you_mean(tag.text, variant.tags, tag))
    return variant.tags[tag.text]


def index(node: syntax.Index, scope: Scope) -> Meaning:
    found = scope.meaning(node.owner)
    if isinstance(found, Type) and not node.end:
        return written_types.array(found, node.index, node.span, scope)
    owner = conversions.infer(as_value(found, node.owner), scope)
    if isinstance(owner.type, Record):
        return _part_of_record(owner, owner.type, node, scope)
    if not isinstance(owner.type, AnyArray | Pointer):
        raise error(node.span, f"`{owner.type}` cannot be indexed")
    element = validity.require_storable(owner.type.element, node.span, "an element")
    first = operators.integer(node.index, scope, "an index")
    if not node.end:
        return checked.Element(element, node.span, owner, first)
    bounds = [first, operators.integer(node.end, scope, "an index")]
    return checked.Share(types.view_of(element), node.span, owner, bounds)


def _part_of_record(owner: Node, type_: Record, node: syntax.Index, scope: Scope) -> Node:
    count = len(type_.fields)
    written = [compile_time.integer(each, scope, "an index") for each in (node.index, node.end) if each]
    start, *rest = [each + count if each < 0 else each for each in written]
    if not rest:
        if not 0 <= start < count:
            raise error(node.span, f"index {written[0]} is outside `{type_}`, whose count is {count}")
        return checked.Member(type_.fields[start].type, node.span, owner, start)
    if not 0 <= start <= rest[0] <= count:
        message = f"the range {written[0]}..{written[1]} is outside `{type_}`, whose count is {count}"
        raise error(node.span, message)
    setup, parts = conversions.taken_apart(owner, type_)
    arguments = [Argument(position, part) for position, part in enumerate(parts[start : rest[0]])]
    made = checked.Record(types.tuple_of(type_.fields[start : rest[0]]), node.span, arguments)
    return conversions.after(setup, made)
