"""Making pointers and views, and the members and calls of arrays."""

from __future__ import annotations

import ast
from typing import TYPE_CHECKING

from aurorapy.amu import checked
from aurorapy.amu.analysis.effects import NOTHING
from aurorapy.amu.checked import Node, Use
from aurorapy.amu.translation import budget, data, derived, places
from aurorapy.amu.translation.places import NOTICED, ONLY_CALLS
from aurorapy.amu.types import Array, Dynamic, Pointer, Record, Type
from aurorapy.emit import py
from aurorapy.emit.lowering import DROPPED

if TYPE_CHECKING:
    from aurorapy.amu.translation.code import Code


def box(value: ast.expr, type_: Type, code: Code) -> ast.expr:
    """A new place that holds a value."""
    return (
        py.call("Pointer", ast.List([value], py.LOAD))
        if code.storage.is_indexed(type_)
        else py.call("Box", value)
    )


def address(place: Node, code: Code) -> ast.expr:
    if code.storage.is_direct(place.type):
        return code.operands(place)[0]
    cell: ast.expr  # It has the place as its `value`.
    match place:
        case _ if not checked.is_place(place):
            cell = box(code.operands(place)[0], place.type, code)
        case Use():
            cell = code.box(place.variable)
        case checked.Dereference():
            return py.call("non_null", *code.operands(place.pointer))
        case checked.Member():
            return _member_address(place, code)
        case checked.Element():
            helper = "pointer_plus" if isinstance(place.owner.type, Pointer) else "pointer_to"
            cell = py.call(helper, _shared(place.owner, [place.index], code), *code.operands(place.index))
    return _pair(cell, "value") if code.storage.is_paired(place.type) else cell


def _member_address(place: checked.Member, code: Code) -> ast.expr:
    type_, (owner,), name = place.owner.type, code.operands(place.owner), "value"
    assert isinstance(type_, Record | Dynamic)
    if data.is_object(type_, code.unit):
        name = code.unit.members(type_)[place.position]
    else:
        owner = py.call("Pointer", owner, py.constant(place.position))
    if code.storage.is_indexed(place.type):
        return py.call("Pointer", py.call("Member", owner, py.constant(name)))
    return _pair(owner, name) if code.storage.is_paired(place.type) else owner


def _pair(owner: ast.expr, name: str) -> ast.expr:
    return ast.Tuple([owner, py.constant(name)], py.LOAD)


def share(node: checked.Share, code: Code) -> ast.expr:
    array = _shared(node.owner, node.bounds, code)
    if node.bounds:
        return py.call(
            "view_from" if isinstance(node.owner.type, Pointer) else "view_of",
            array,
            *code.in_order(node.bounds, code.value),
        )
    return py.call("pointer_to", array) if isinstance(node.type, Pointer) else array


def _shared(owner: Node, indices: list[Node], code: Code) -> ast.expr:
    """An array or a pointer, as it is before some indices are evaluated."""
    later = NOTHING.union(*map(code.effects.of, indices))
    array = derived.viewed(code.operands(owner)[0], owner.type, code.unit)
    is_racing = indices and (later - ONLY_CALLS or code.effects.of(owner) - ONLY_CALLS)
    return code.saved(array, "items") if is_racing else array


def count(node: checked.Count, code: Code) -> ast.expr:
    type_ = node.owner.type
    if isinstance(type_, Record):
        code.deliver(node.owner, DROPPED)
        return py.constant(len(type_.fields))
    is_at_hand = isinstance(node.owner, Use) and node.owner.variable in code.unit.variables
    if isinstance(type_, Array) and is_at_hand and code.is_tuned:
        return py.constant(type_.count)
    return py.call("len", places.inside(node.owner, code, None))


def push(node: checked.Push, code: Code) -> ast.expr:
    type_, unit, later = node.owner.type, code.unit, code.effects.of(node.value)
    assert isinstance(type_, Dynamic)
    array = places.inside(node.owner, code, later, not NOTICED.isdisjoint(later))
    places.require_first(array, node.owner, later, code)
    (value,) = code.operands(node.value)
    if not code.is_settled(array) and code.effects.can_change(later, node.owner):
        value = code.saved(value)  # It may replace an object on the path, which Python would read first.
    if not data.is_object(type_, unit):
        return py.call(py.attribute(array, "append"), value)
    call = py.call("push_onto", array, value, ast.Lambda(py.parameters([]), data.zero(type_.element, unit)))
    if not code.storage.is_frozen(type_.element):
        call.args.append(derived.copier(type_.element, unit))
        call.args += (
            [derived.overwriter(type_.element, unit)] if code.storage.is_pinned(type_.element) else []
        )
    return budget.metered_push(call, type_, unit)


def pop(node: checked.Pop, code: Code) -> ast.expr:
    array = places.inside(node.owner, code, None)
    if data.is_object(node.owner.type, code.unit):  # The storage keeps the element, and others may see it.
        return derived.copy(py.call("pop_from", array), node.type, code.unit)
    code.unit.has_index_errors = True
    return py.call(py.attribute(array, "pop"))
