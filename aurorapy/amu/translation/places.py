"""Reading and assigning variables, members, elements, and what pointers point at.

amu finds a place once, and before whatever comes after it: the value that is assigned, or a later index.
Python evaluates the value first, and we may write a place twice, as in `a[i] = u8(a[i] + 1)`. So a place is
translated to a *path* with no side effects, which leads to the same place even after those `later`
effects. Any pointer or index in it that might not is saved in a temporary first.
"""

from __future__ import annotations

import ast

from aurorapy.amu import checked
from aurorapy.amu.analysis.aliases import bounds_of
from aurorapy.amu.analysis.effects import NOTHING, EffectSet, Mark
from aurorapy.amu.analysis.swaps import Swap
from aurorapy.amu.checked import Node, Use
from aurorapy.amu.translation import budget, data, derived, layout, variables
from aurorapy.amu.translation.context import Context, assignment
from aurorapy.amu.types import Array, Dynamic, Integer, Record, View, size
from aurorapy.emit import py
from aurorapy.text.source import Span
from aurorapy.tuning.rules import Effect, bounded, with_effect, writes

ONLY_CALLS: EffectSet = frozenset([Mark.CALLS])
NOTICED = frozenset([Mark.PRINTS, Mark.JUMPS])  # These must not happen if the place does not exist.


def path(node: Node, context: Context, later: EffectSet | None = None, is_repeated: bool = False) -> ast.expr:
    """Without `later`, nothing comes between finding the place and reading it."""
    found: ast.expr
    match node:
        case Use() if node.variable in context.unbound:
            return py.at(context.value(context.unbound[node.variable]), node.span)
        case Use():
            found = variables.read(node.variable, context)
            if isinstance(found, ast.Name):
                return bounded(found, bounds_of(node.type)) if isinstance(node.type, Integer) else found
        case checked.Dereference():
            found = _behind(_fixed(node.pointer, "pointer", context, later, is_repeated), node, context)
        case checked.Member(owner=Use(variable=variable)) if variable in context.opened:
            found = py.name(context.opened[variable][node.position])
            return bounded(found, bounds_of(node.type)) if isinstance(node.type, Integer) else found
        case checked.Member(owner=Node(type_) as owner):
            assert isinstance(type_, Record | Dynamic)
            whole = inside(owner, context, later, is_repeated)
            found = layout.member(whole, type_, node.position, context.unit)
            if isinstance(found, ast.Call):  # the length of a list
                return py.at(found, node.span)
            if not (isinstance(owner, checked.Dereference) and context.may_be_null(owner.pointer)):
                with_effect(found, Effect.PURE if context.storage.is_immutable(type_) else Effect.READS)
        case checked.Element():
            found = _element(node, context, later or NOTHING, is_repeated)
        case _:
            return _fixed(node, "whole", context, later, is_repeated)
    py.noted(found, span=node.span, type=node.type)
    return context.note_contents(found, node.type, context.aliases.of(node))


def _behind(pointer: ast.expr, place: checked.Dereference, context: Context) -> ast.expr:
    if context.storage.is_paired(place.type) and not context.storage.is_direct(place.type):
        pair = pointer.elts if isinstance(pointer, ast.Tuple) else [ast.Starred(pointer, py.LOAD)]
        return py.call("getattr", *pair)
    if not context.storage.is_direct(place.type):
        return py.attribute(pointer, "value")
    return py.call("non_null", pointer) if context.may_be_null(place.pointer) else pointer


def _element(node: checked.Element, context: Context, later: EffectSet, is_repeated: bool) -> ast.expr:
    """Where the subscript is that of a Python list, Python checks the index: see `runtime.amu.faults`."""
    owner, after_owner = node.owner, context.effects.of(node.index) | later
    if isinstance(owner, Use) and owner.variable in context.opened and owner.variable not in after_owner:
        items, start, count = map(py.name, context.opened[owner.variable])
        position = py.call("position_of", _fixed(node.index, "index", context, later, is_repeated), count)
        at = py.at(ast.BinOp(start, ast.Add(), py.at(position, node.span)), node.span)
        return py.item(items, context.saved(at, "at") if is_repeated else at)
    is_literal = isinstance(owner, checked.Constant)
    array = (is_literal and data.text_to_read(owner)) or _array(owner, context, after_owner, is_repeated)
    found = py.item(array, _fixed(node.index, "index", context, later, is_repeated))
    type_ = owner.type
    if isinstance(type_, Array | View) or type_ in context.unit.facts.lists:
        is_list = not context.unit.facts.may_be_a_part(type_, context.aliases.of(owner))
        py.noted(found, is_list=is_list, count=type_.count if isinstance(type_, Array) else 0)
    return found


def _fixed(node: Node, wish: str, context: Context, later: EffectSet | None, is_repeated: bool) -> ast.expr:
    """A pointer, a view or an index within a path."""
    (value,) = context.operands(node)
    if later is None:
        return value
    own = context.effects.of(node)
    must_be_first = not NOTICED.isdisjoint(later) and not isinstance(node, Use | checked.Constant)
    if own - ONLY_CALLS or (own and is_repeated) or must_be_first or context.effects.can_change(later, node):
        return context.saved(value, wish)
    return value


def inside(owner: Node, context: Context, later: EffectSet | None, is_repeated: bool = False) -> ast.expr:
    """The path to a value whose parts are wanted. A null pointer refuses those by itself."""
    if isinstance(owner, checked.Dereference) and context.storage.is_direct(owner.type):
        return _fixed(owner.pointer, "pointer", context, later, is_repeated)
    return context.in_order([owner], lambda each: path(each, context, later, is_repeated))[0]


def _array(owner: Node, context: Context, later: EffectSet, is_repeated: bool = False) -> ast.expr:
    """What is indexed. A static array is a place itself; anything else is a value that shares elements."""
    if not isinstance(owner.type, Array | Dynamic):
        return _fixed(owner, "items", context, later, is_repeated)
    found = inside(owner, context, later, is_repeated)
    require_first(found, owner, later, context)
    if isinstance(owner.type, Dynamic) and (NOTICED & later or context.effects.can_change(later, owner)):
        return context.saved(derived.viewed(found, owner.type, context.unit), "items")
    return found


def require_first(found: ast.expr, place: Node, later: EffectSet, context: Context) -> None:
    """In `a[9] = say(1)`, the fault comes before the output."""
    if NOTICED.isdisjoint(later):
        return
    is_pointer = isinstance(place, checked.Dereference) and context.storage.is_direct(place.type)
    while isinstance(place, checked.Member):
        place = place.owner
    if isinstance(place, checked.Element | checked.Dereference):
        context.add(ast.Expr(py.call("non_null" if is_pointer else "must_exist", py.copy(found))), place.span)


def assign(node: checked.Assign, context: Context) -> None:
    target, value = node.target, node.value
    is_overwritten = context.storage.is_overwritten(target)
    is_a_name = isinstance(target, Use) and isinstance(variables.read(target.variable, context), ast.Name)
    if isinstance(target, Use) and is_a_name and not is_overwritten:
        variables.store(value, target.variable, target.span, node.span, context)
        return
    later = context.effects.of(value)
    is_repeated = _reads_the_target(value) or not NOTICED.isdisjoint(later)
    place = path(target, context, later, is_repeated)
    if not _reads_the_target(value):
        require_first(place, target, later, context)
    outer, context.current = context.current, place
    (new,) = context.operands(value)
    context.current = outer
    has_effects = bool(later - ONLY_CALLS)
    if is_overwritten and has_effects:
        new = context.saved(new)  # The path is read first then, and the value may replace an object on it.
    if is_overwritten or isinstance(place, ast.Call):
        _write(place, new, target, is_overwritten, node.span, context)
    else:  # `a.b.c += f()` holds on to `a.b` while `f` runs.
        context.add(assignment(derived.stored(place), new, not has_effects), node.span)


def _write(
    place: ast.expr, new: ast.expr, target: Node, in_place: bool, span: Span, context: Context
) -> None:
    if in_place:
        context.charge(budget.READING, size(target.type), span)
        context.add(derived.overwrite(place, new, target.type, context.unit), span)
    elif isinstance(place, ast.Call):
        context.add(ast.Expr(py.at(py.call("setattr", *place.args, new), target.span)), span)
    else:
        context.add(py.assign(derived.stored(place), new), span)


def swap(node: Swap, context: Context) -> None:
    """`b, a = a, b`; or three steps, where a place needs `setattr` or must keep its object."""
    sides, type_ = [node.first, node.second], node.first.type
    a, b = (path(each, context, context.effects.of(node), True) for each in sides)
    old_a, old_b = py.copy(a), py.copy(b)
    if isinstance(type_, Integer):
        writes(old_a, context.aliases.of(node.second))
        writes(old_b, context.aliases.of(node.first))
    in_place = any(map(context.storage.is_overwritten, sides))
    if in_place or isinstance(a, ast.Call) or isinstance(b, ast.Call):
        held = context.names.fresh("held")
        context.allocate(type_, node.span)
        if in_place:
            is_list = type_ in context.unit.facts.lists
            old_a = py.call("list", old_a) if is_list else derived.copy(old_a, type_, context.unit)
        context.add(py.assign(held, old_a), node.span)
        _write(a, old_b, node.first, in_place, node.span, context)
        _write(b, py.name(held), node.second, in_place, node.span, context)
    else:
        targets = ast.Tuple([derived.stored(b), derived.stored(a)], py.STORE)
        context.add(py.assign(targets, ast.Tuple([old_a, old_b], py.LOAD)), node.span)


def _reads_the_target(value: Node) -> bool:
    while isinstance(value, checked.Cast | checked.Binary):
        value = value.operand if isinstance(value, checked.Cast) else value.left
    return isinstance(value, checked.Current)
