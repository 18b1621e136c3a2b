"""Making pointers and views, and the members and calls of arrays."""

from __future__ import annotations

import ast

from aurorapy.amu import checked
from aurorapy.amu.analysis.effects import NOTHING
from aurorapy.amu.checked import Node, Use
from aurorapy.amu.translation import budget, data, derived, layout, places, variables
from aurorapy.amu.translation.context import Context
from aurorapy.amu.translation.places import NOTICED, ONLY_CALLS
from aurorapy.amu.types import Array, Dynamic, Pointer, Record
from aurorapy.emit import py
from aurorapy.emit.lowering import DROPPED
from aurorapy.tuning.intervals import Interval
from aurorapy.tuning.rules import bounded


def address(place: Node, context: Context) -> ast.expr:
    if context.storage.is_direct(place.type):
        return context.operands(place)[0]
    cell: ast.expr  # It has the place as its `value`.
    match place:
        case _ if not checked.is_place(place):
            (value,) = context.operands(place)
            cell = variables.new_box(value, place.type, context.aliases.of(place), context)
        case Use():
            cell = variables.box(place.variable, context)
        case checked.Dereference():
            return py.call("non_null", *context.operands(place.pointer))
        case checked.Member():
            return _member_address(place, context)
        case checked.Element():
            helper = "pointer_plus" if isinstance(place.owner.type, Pointer) else "pointer_to"
            array = _shared(place.owner, [place.index], context)
            cell = py.call(helper, array, *context.operands(place.index))
    return _pair(cell, "value") if context.storage.is_paired(place.type) else cell


def _member_address(place: checked.Member, context: Context) -> ast.expr:
    type_, (owner,), name = place.owner.type, context.operands(place.owner), "value"
    assert isinstance(type_, Record | Dynamic)
    if layout.is_object(type_, context.unit):
        name = context.unit.members(type_)[place.position]
    else:
        owner = py.call("Pointer", owner, py.constant(place.position))
    if context.storage.is_indexed(place.type):
        return py.call("Pointer", py.call("Member", owner, py.constant(name)))
    return _pair(owner, name) if context.storage.is_paired(place.type) else owner


def _pair(owner: ast.expr, name: str) -> ast.expr:
    return ast.Tuple([owner, py.constant(name)], py.LOAD)


def share(node: checked.Share, context: Context) -> ast.expr:
    array = _shared(node.owner, node.bounds, context)
    if node.bounds:
        is_buffer = context.aliases.of(node).inner in context.unit.facts.buffers.sliced
        helper = "slice_of" if is_buffer else "view_of"
        helper = "view_from" if isinstance(node.owner.type, Pointer) else helper
        return py.call(helper, array, *context.in_order(node.bounds, context.value))
    return py.call("pointer_to", array) if isinstance(node.type, Pointer) else array


def _shared(owner: Node, indices: list[Node], context: Context) -> ast.expr:
    """An array or a pointer, as it is before some indices are evaluated."""
    later = NOTHING.union(*map(context.effects.of, indices))
    array = derived.viewed(context.operands(owner)[0], owner.type, context.unit)
    is_racing = indices and (later - ONLY_CALLS or context.effects.of(owner) - ONLY_CALLS)
    return context.saved(array, "items") if is_racing else array


def count(node: checked.Count, context: Context) -> ast.expr:
    type_ = node.owner.type
    if isinstance(type_, Record):
        context.deliver(node.owner, DROPPED)
        return py.constant(len(type_.fields))
    is_at_hand = isinstance(node.owner, Use) and node.owner.variable in context.unit.variables
    if isinstance(type_, Array) and is_at_hand and context.is_tuned:
        return py.constant(type_.count)
    if isinstance(node.owner, Use) and node.owner.variable in context.opened:
        return py.name(context.opened[node.owner.variable][2])
    length = py.call("len", places.inside(node.owner, context, None))
    return bounded(length, Interval(type_.count, type_.count)) if isinstance(type_, Array) else length


def push(node: checked.Push, context: Context) -> ast.expr:
    type_, unit, later = node.owner.type, context.unit, context.effects.of(node.value)
    assert isinstance(type_, Dynamic)
    array = places.inside(node.owner, context, later, not NOTICED.isdisjoint(later))
    places.require_first(array, node.owner, later, context)
    (value,) = context.operands(node.value)
    if not context.can_wait(array) and context.effects.can_change(later, node.owner):
        value = context.saved(value)  # It may replace an object on the path, which Python would read first.
    if not layout.is_object(type_, unit):
        return py.call(py.attribute(array, "append"), value)
    call = py.call("push_onto", array, value, ast.Lambda(py.parameters([]), data.zero(type_.element, unit)))
    if not context.storage.is_immutable(type_.element):
        call.args.append(derived.copier(type_.element, unit))
        if context.storage.is_pinned(type_.element):
            call.args.append(derived.overwriter(type_.element, unit))
    return budget.metered_push(call, type_, unit)


def pop(node: checked.Pop, context: Context) -> ast.expr:
    array = places.inside(node.owner, context, None)
    if layout.is_object(node.owner.type, context.unit):  # Its storage keeps the element, for others to see.
        return derived.copy(py.call("pop_from", array), node.type, context.unit)
    return py.noted(py.call(py.attribute(array, "pop")), pops=True)
