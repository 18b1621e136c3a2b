"""Reading and assigning variables, members, elements, and what pointers point at.

amu finds a place once, and before whatever comes after it: the value that is assigned, or a later index.
Python evaluates the value first, and we may write a place twice, as in `a[i] = u8(a[i] + 1)`. So a place is
translated to a *path* with no side effects, which leads to the same place even after those `later`
effects. Any pointer or index in it that might not is saved in a temporary first.
"""

from __future__ import annotations

import ast

from aurorapy.amu import checked
from aurorapy.amu.analysis.effects import NOTHING, EffectSet, Mark
from aurorapy.amu.analysis.intervals import Interval
from aurorapy.amu.checked import Node, Use
from aurorapy.amu.translation import budget, derived, layout, variables
from aurorapy.amu.translation.context import Context, assignment
from aurorapy.amu.types import Array, Dynamic, Record, Type, size
from aurorapy.emit import py

ONLY_CALLS: EffectSet = frozenset([Mark.CALLS])
NOTICED = frozenset([Mark.PRINTS, Mark.JUMPS])  # These must not happen if the place does not exist.


def path(node: Node, context: Context, later: EffectSet | None = None, is_repeated: bool = False) -> ast.expr:
    """Without `later`, nothing comes between finding the place and reading it."""
    found: ast.expr
    match node:
        case Use():
            return variables.read(node.variable, context)
        case checked.Dereference():
            pointer = _fixed(node.pointer, "pointer", context, later, is_repeated)
            found = _behind(pointer, node.type, context)
        case checked.Member(owner=Node(type_)):
            assert isinstance(type_, Record | Dynamic)
            found = layout.member(
                inside(node.owner, context, later, is_repeated), type_, node.position, context.unit
            )
        case checked.Element(owner=Use(variable=variable)) if variable in context.windows:
            index = _fixed(node.index, "index", context, later or NOTHING, is_repeated)
            found = _in_window(node, context.windows[variable], index, context)
        case checked.Element():
            owner = _array(
                node.owner, context, context.effects.of(node.index) | (later or NOTHING), is_repeated
            )
            index = _fixed(node.index, "index", context, later or NOTHING, is_repeated)
            context.unit.has_index_errors |= not _is_in_bounds(node, context)
            found = py.item(owner, index)
        case _:
            return _fixed(node, "whole", context, later, is_repeated)
    return py.at(found, node.span)


def _behind(pointer: ast.expr, pointee: Type, context: Context) -> ast.expr:
    if context.storage.is_direct(pointee):
        return _non_null(pointer, context)
    if context.storage.is_paired(pointee):
        return py.call("getattr", ast.Starred(pointer, py.LOAD))
    return py.attribute(pointer, "value")


def _non_null(pointer: ast.expr, context: Context) -> ast.expr:
    call = py.call("non_null", pointer)
    if context.is_tuned and isinstance(pointer, ast.Name):
        return ast.IfExp(py.compare(py.copy(pointer), ast.IsNot(), py.name("NULL")), py.copy(pointer), call)
    return call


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


def _in_window(node: checked.Element, window: list[str], index: ast.expr, context: Context) -> ast.expr:
    """An element of a view that `analysis.windows` has let a loop open."""
    items, start, count = window
    first, name = context.twice(index)
    is_inside = py.compare(first, ast.Lt(), py.name(count))
    if context.ranges.exact[node.index].low < 0:
        is_inside = ast.Compare(py.constant(0), [ast.LtE(), ast.Lt()], [first, py.name(count)])
    position = ast.IfExp(is_inside, py.name(name), py.call("position_of", py.name(name), py.name(count)))
    return py.item(py.name(items), ast.BinOp(py.name(start), ast.Add(), position))


def _is_in_bounds(node: checked.Element, context: Context) -> bool:
    array = node.owner.type
    return isinstance(array, Array) and context.ranges.exact[node.index].within(
        Interval(-array.count, array.count - 1)
    )


def require_first(found: ast.expr, place: Node, later: EffectSet, context: Context) -> None:
    """In `a[9] = say(1)`, the fault comes before the output."""
    if NOTICED.isdisjoint(later):
        return
    is_pointer = isinstance(place, checked.Dereference) and context.storage.is_direct(place.type)
    while isinstance(place, checked.Member) or (
        isinstance(place, checked.Element) and _is_in_bounds(place, context)
    ):
        place = place.owner
    if isinstance(place, checked.Element | checked.Dereference):
        context.add(ast.Expr(py.call("non_null" if is_pointer else "must_exist", py.copy(found))), place.span)


def assign(node: checked.Assign, context: Context) -> None:
    target, value = node.target, node.value
    is_overwritten = context.storage.is_overwritten(target)
    if (
        isinstance(target, Use)
        and not is_overwritten
        and isinstance(name := variables.read(target.variable, context), ast.Name)
    ):
        variables.store(value, name.id, node.span, context)
        return
    later = context.effects.of(value)
    is_repeated = _reads_the_target(value) or not NOTICED.isdisjoint(later)
    place = path(target, context, later, is_repeated)
    if not _reads_the_target(value):
        require_first(place, target, later, context)
    outer, context.current = context.current, place
    (new,) = context.operands(value)
    context.current = outer
    if not is_overwritten and isinstance(place, ast.Call):
        context.add(ast.Expr(py.at(py.call("setattr", *place.args, new), target.span)), node.span)
        return
    if not is_overwritten:
        can_be_held = not later - ONLY_CALLS  # `a.b.c += f()` holds on to `a.b` while `f` runs.
        context.add(assignment(derived.stored(place), new, can_be_held), node.span)
        return
    if later - ONLY_CALLS:  # The path is read first here, and the value may replace an object on it.
        new = context.saved(new)
    context.charge(budget.READING, size(target.type), node.span)
    context.add(derived.overwrite(place, new, target.type, context.unit), node.span)


def _reads_the_target(value: Node) -> bool:
    while isinstance(value, checked.Cast | checked.Binary):
        value = value.operand if isinstance(value, checked.Cast) else value.left
    return isinstance(value, checked.Current)
