"""Reading and assigning variables, members, elements, and what pointers point at.

amu finds a place once, and before whatever comes after it: the value that is assigned, or a later index.
Python evaluates the value first, and we may write a place twice, as in `a[i] = u8(a[i] + 1)`. So a place is
translated to a *path* with no side effects, which leads to the same place even after those `later`
effects. Any pointer or index in it that might not is saved in a temporary first.
"""

from __future__ import annotations

import ast
from typing import TYPE_CHECKING

from aurorapy.amu import checked
from aurorapy.amu.analysis.effects import NOTHING, EffectSet, Mark
from aurorapy.amu.analysis.intervals import Interval
from aurorapy.amu.checked import Node, Use
from aurorapy.amu.translation import budget, data, derived
from aurorapy.amu.types import Array, Dynamic, Record, Type, size
from aurorapy.emit import py

if TYPE_CHECKING:
    from aurorapy.amu.translation.code import Code

ONLY_CALLS: EffectSet = frozenset([Mark.CALLS])
NOTICED = frozenset([Mark.PRINTS, Mark.JUMPS])  # These must not happen if the place does not exist.


def path(node: Node, code: Code, later: EffectSet | None = None, is_repeated: bool = False) -> ast.expr:
    """Without `later`, nothing comes between finding the place and reading it."""
    found: ast.expr
    match node:
        case Use():
            return code.variable(node.variable)
        case checked.Dereference():
            pointer = _fixed(node.pointer, "pointer", code, later, is_repeated)
            found = _behind(pointer, node.type, code)
        case checked.Member(owner=Node(type_)):
            assert isinstance(type_, Record | Dynamic)
            found = data.member(inside(node.owner, code, later, is_repeated), type_, node.position, code.unit)
        case checked.Element(owner=Use(variable=variable)) if variable in code.windows:
            index = _fixed(node.index, "index", code, later or NOTHING, is_repeated)
            found = _in_window(node, code.windows[variable], index, code)
        case checked.Element():
            owner = _array(node.owner, code, code.effects.of(node.index) | (later or NOTHING), is_repeated)
            index = _fixed(node.index, "index", code, later or NOTHING, is_repeated)
            code.unit.has_index_errors |= not _is_in_bounds(node, code)
            found = py.item(owner, index)
        case _:
            return _fixed(node, "whole", code, later, is_repeated)
    return py.at(found, node.span)


def _behind(pointer: ast.expr, pointee: Type, code: Code) -> ast.expr:
    if code.storage.is_direct(pointee):
        return _non_null(pointer, code)
    if code.storage.is_paired(pointee):
        return py.call("getattr", ast.Starred(pointer, py.LOAD))
    return py.attribute(pointer, "value")


def _non_null(pointer: ast.expr, code: Code) -> ast.expr:
    call = py.call("non_null", pointer)
    if code.is_tuned and isinstance(pointer, ast.Name):
        return ast.IfExp(py.compare(py.copy(pointer), ast.IsNot(), py.name("NULL")), py.copy(pointer), call)
    return call


def _fixed(node: Node, wish: str, code: Code, later: EffectSet | None, is_repeated: bool) -> ast.expr:
    """A pointer, a view or an index within a path."""
    (value,) = code.operands(node)
    if later is None:
        return value
    own = code.effects.of(node)
    must_be_first = not NOTICED.isdisjoint(later) and not isinstance(node, Use | checked.Constant)
    if own - ONLY_CALLS or (own and is_repeated) or must_be_first or code.effects.can_change(later, node):
        return code.saved(value, wish)
    return value


def inside(owner: Node, code: Code, later: EffectSet | None, is_repeated: bool = False) -> ast.expr:
    """The path to a value whose parts are wanted. A null pointer refuses those by itself."""
    if isinstance(owner, checked.Dereference) and code.storage.is_direct(owner.type):
        return _fixed(owner.pointer, "pointer", code, later, is_repeated)
    return code.in_order([owner], lambda each: path(each, code, later, is_repeated))[0]


def _array(owner: Node, code: Code, later: EffectSet, is_repeated: bool = False) -> ast.expr:
    """What is indexed. A static array is a place itself; anything else is a value that shares elements."""
    if not isinstance(owner.type, Array | Dynamic):
        return _fixed(owner, "items", code, later, is_repeated)
    found = inside(owner, code, later, is_repeated)
    require_first(found, owner, later, code)
    if isinstance(owner.type, Dynamic) and (NOTICED & later or code.effects.can_change(later, owner)):
        return code.saved(derived.viewed(found, owner.type, code.unit), "items")
    return found


def _in_window(node: checked.Element, window: list[str], index: ast.expr, code: Code) -> ast.expr:
    """An element of a view that `analysis.windows` has let a loop open."""
    items, start, count = window
    first, name = code.twice(index)
    is_inside = py.compare(first, ast.Lt(), py.name(count))
    if code.ranges.exact[node.index].low < 0:
        is_inside = ast.Compare(py.constant(0), [ast.LtE(), ast.Lt()], [first, py.name(count)])
    position = ast.IfExp(is_inside, py.name(name), py.call("position_of", py.name(name), py.name(count)))
    return py.item(py.name(items), ast.BinOp(py.name(start), ast.Add(), position))


def _is_in_bounds(node: checked.Element, code: Code) -> bool:
    array = node.owner.type
    return isinstance(array, Array) and code.ranges.exact[node.index].within(
        Interval(-array.count, array.count - 1)
    )


def require_first(found: ast.expr, place: Node, later: EffectSet, code: Code) -> None:
    """In `a[9] = say(1)`, the fault comes before the output."""
    if NOTICED.isdisjoint(later):
        return
    is_pointer = isinstance(place, checked.Dereference) and code.storage.is_direct(place.type)
    while isinstance(place, checked.Member) or (
        isinstance(place, checked.Element) and _is_in_bounds(place, code)
    ):
        place = place.owner
    if isinstance(place, checked.Element | checked.Dereference):
        code.add(ast.Expr(py.call("non_null" if is_pointer else "must_exist", py.copy(found))), place.span)


def assign(node: checked.Assign, code: Code) -> None:
    target, value = node.target, node.value
    is_overwritten = code.storage.is_overwritten(target)
    if (
        isinstance(target, Use)
        and not is_overwritten
        and isinstance(name := code.variable(target.variable), ast.Name)
    ):
        code.store(value, name.id, node.span)
        return
    later = code.effects.of(value)
    is_repeated = _reads_the_target(value) or not NOTICED.isdisjoint(later)
    place = path(target, code, later, is_repeated)
    if not _reads_the_target(value):
        require_first(place, target, later, code)
    outer, code.current = code.current, place
    (new,) = code.operands(value)
    code.current = outer
    if not is_overwritten and isinstance(place, ast.Call):
        code.add(ast.Expr(py.at(py.call("setattr", *place.args, new), target.span)), node.span)
        return
    if not is_overwritten:
        can_be_held = not later - ONLY_CALLS  # `a.b.c += f()` holds on to `a.b` while `f` runs.
        code.add(assignment(derived.stored(place), new, can_be_held), node.span)
        return
    if later - ONLY_CALLS:  # The path is read first here, and the value may replace an object on it.
        new = code.saved(new)
    code.charge(budget.READING, size(target.type), node.span)
    code.add(derived.overwrite(place, new, target.type, code.unit), node.span)


def _reads_the_target(value: Node) -> bool:
    while isinstance(value, checked.Cast | checked.Binary):
        value = value.operand if isinstance(value, checked.Cast) else value.left
    return isinstance(value, checked.Current)


def assignment(target: ast.expr, value: ast.expr, can_be_held: bool = True) -> ast.stmt:
    """`a = b`, or `a += b` where that says the same."""
    if isinstance(value, ast.BinOp) and can_be_held:
        left = value.left
        is_same_name = isinstance(left, ast.Name) and isinstance(target, ast.Name) and left.id == target.id
        if is_same_name or left.__dict__.get("is_current"):
            assert isinstance(target, ast.Name | ast.Attribute | ast.Subscript)
            return ast.AugAssign(target, value.op, value.right)
    return py.assign(target, value)
