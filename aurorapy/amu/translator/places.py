"""Variables, members, elements and pointers: reading them, assigning them and taking their addresses.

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
from aurorapy.amu.translator import data, derived
from aurorapy.amu.types import Array, Dynamic, Pointer, Record, Type
from aurorapy.emit import py
from aurorapy.emit.lowering import DROPPED

if TYPE_CHECKING:
    from aurorapy.amu.translator.code import Code

_ONLY_CALLS: EffectSet = frozenset([Mark.CALLS])
_NOTICED = frozenset([Mark.PRINTS, Mark.JUMPS])  # These must not happen if the place does not exist.


def path(node: Node, code: Code, later: EffectSet | None = None, is_repeated: bool = False) -> ast.expr:
    """Without `later`, nothing comes between finding the place and reading it."""
    found: ast.expr
    match node:
        case Use():
            return code.variable(node.variable)
        case checked.Dereference():
            pointer = _fixed(node.pointer, "pointer", code, later, is_repeated)
            found = (
                py.call("non_null", pointer)
                if code.storage.is_direct(node.type)
                else py.attribute(pointer, "value")
            )
        case checked.Member(owner=Node(type_)):
            assert isinstance(type_, Record | Dynamic)
            found = data.member(
                _inside(node.owner, code, later, is_repeated), type_, node.position, code.unit
            )
        case checked.Element():
            owner = _array(node.owner, code, code.effects.of(node.index) | (later or NOTHING), is_repeated)
            index = _fixed(node.index, "index", code, later or NOTHING, is_repeated)
            code.unit.has_subscripts |= not _is_in_bounds(node, code)
            found = py.item(owner, index)
        case _:
            return _fixed(node, "whole", code, later, is_repeated)
    return py.at(found, node.span)


def _fixed(node: Node, wish: str, code: Code, later: EffectSet | None, is_repeated: bool) -> ast.expr:
    """A pointer, a view or an index within a path."""
    (value,) = code.operands(node)
    if later is None:
        return value
    own = code.effects.of(node)
    must_be_first = not _NOTICED.isdisjoint(later) and not isinstance(node, Use | checked.Constant)
    if own - _ONLY_CALLS or (own and is_repeated) or must_be_first or code.effects.can_change(later, node):
        return code.saved(value, wish)
    return value


def _inside(owner: Node, code: Code, later: EffectSet | None, is_repeated: bool = False) -> ast.expr:
    """The path to a value whose parts are wanted. A null pointer refuses those by itself."""
    if isinstance(owner, checked.Dereference) and code.storage.is_direct(owner.type):
        return _fixed(owner.pointer, "pointer", code, later, is_repeated)
    return code.in_order([owner], lambda each: path(each, code, later, is_repeated))[0]


def _array(owner: Node, code: Code, later: EffectSet, is_repeated: bool = False) -> ast.expr:
    """What is indexed. A static array is a place itself; anything else is a value that shares elements."""
    if isinstance(owner.type, Array):
        _require_first(found := _inside(owner, code, later, is_repeated), owner, later, code)
        return found
    if not isinstance(owner.type, Dynamic):
        return _fixed(owner, "items", code, later, is_repeated)
    found = _inside(owner, code, later, is_repeated)
    if not _NOTICED.isdisjoint(later) or code.effects.can_change(later, owner):
        return code.saved(derived.viewed(found, owner.type, code.unit), "items")
    return found


def _is_in_bounds(node: checked.Element, code: Code) -> bool:
    array = node.owner.type
    return isinstance(array, Array) and code.ranges.exact[node.index].within(
        Interval(-array.count, array.count - 1)
    )


def _require_first(found: ast.expr, place: Node, later: EffectSet, code: Code) -> None:
    """In `a[9] = say(1)`, the fault comes before the output."""
    if _NOTICED.isdisjoint(later):
        return
    while isinstance(place, checked.Member) or (
        isinstance(place, checked.Element) and _is_in_bounds(place, code)
    ):
        place = place.owner
    if isinstance(place, checked.Element | checked.Dereference):
        is_pointer = isinstance(place, checked.Dereference) and code.storage.is_direct(place.type)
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
    is_repeated = _reads_the_target(value) or not _NOTICED.isdisjoint(later)
    place = path(target, code, later, is_repeated)
    if not _reads_the_target(value):
        _require_first(place, target, later, code)
    outer, code.current = code.current, place
    (new,) = code.operands(value)
    code.current = outer
    if not is_overwritten:
        can_be_held = not later - _ONLY_CALLS  # `a.b.c += f()` holds on to `a.b` while `f` runs.
        code.add(assignment(derived.stored(place), new, can_be_held), node.span)
        return
    if later - _ONLY_CALLS:  # The path is read first here, and the value may replace an object on it.
        new = code.saved(new)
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


def boxed(value: ast.expr, type_: Type, code: Code) -> ast.expr:
    """A pointer to a new place that holds a value."""
    if code.storage.family(type_) in code.storage.indexed:
        return py.call("Pointer", ast.List([value], py.LOAD))
    return py.call("Box", value)


def address(place: Node, code: Code) -> ast.expr:
    if code.storage.is_direct(place.type):
        return code.operands(place)[0]
    if not checked.is_place(place):
        return boxed(code.operands(place)[0], place.type, code)
    match place:
        case Use():
            return code.box(place.variable)
        case checked.Dereference():
            return py.call("non_null", *code.operands(place.pointer))
        case checked.Member(owner=Node(type_)):
            assert isinstance(type_, Record | Dynamic)
            key = (
                code.unit.members(type_)[place.position]
                if data.is_object(type_, code.unit)
                else place.position
            )
            member = py.call("Member", *code.operands(place.owner), py.constant(key))
            return (
                py.call("Pointer", member)
                if code.storage.family(place.type) in code.storage.indexed
                else member
            )
    assert isinstance(place, checked.Element)
    helper = "moved" if isinstance(place.owner.type, Pointer) else "pointer_to"
    return py.call(helper, _shared(place.owner, [place.index], code), *code.operands(place.index))


def share(node: checked.Share, code: Code) -> ast.expr:
    array = _shared(node.owner, node.bounds, code)
    if node.bounds:
        return py.call(
            "view_from" if isinstance(node.owner.type, Pointer) else "view",
            array,
            *code.operands(*node.bounds),
        )
    return py.call("pointer_to", array) if isinstance(node.type, Pointer) else array


def _shared(owner: Node, indices: list[Node], code: Code) -> ast.expr:
    """An array or a pointer, as it is before some indices are evaluated."""
    later = NOTHING.union(*map(code.effects.of, indices))
    array = derived.viewed(code.operands(owner)[0], owner.type, code.unit)
    is_racing = indices and (later - _ONLY_CALLS or code.effects.of(owner) - _ONLY_CALLS)
    return code.saved(array, "items") if is_racing else array


def count(node: checked.Count, code: Code) -> ast.expr:
    type_ = node.owner.type
    if isinstance(type_, Record):
        code.deliver(node.owner, DROPPED)
        return py.constant(len(type_.fields))
    if isinstance(type_, Array) and isinstance(node.owner, Use) and code.is_tuned:
        return py.constant(type_.count)
    return py.call("len", _inside(node.owner, code, None))


def push(node: checked.Push, code: Code) -> ast.expr:
    type_, unit, later = node.owner.type, code.unit, code.effects.of(node.value)
    assert isinstance(type_, Dynamic)
    array = _inside(node.owner, code, later, not _NOTICED.isdisjoint(later))
    _require_first(array, node.owner, later, code)
    (value,) = code.operands(node.value)
    if later - _ONLY_CALLS and (code.effects.can_change(later, node.owner) or Mark.WRITES_SHARED in later):
        value = code.saved(value)  # It may replace an object on the path, which Python would read first.
    if not data.is_object(type_, unit):
        return py.call(py.attribute(array, "append"), value)
    call = py.call("push", array, value, data.zero(type_.element, unit))
    if not code.storage.is_frozen(type_.element):
        call.args.append(derived.copier(type_.element, unit))
        call.args += (
            [derived.overwriter(type_.element, unit)] if code.storage.is_pinned(type_.element) else []
        )
    return call


def pop(node: checked.Pop, code: Code) -> ast.expr:
    last = py.call("pop", *code.operands(node.owner))
    return derived.copy(last, node.type, code.unit) if data.is_object(node.owner.type, code.unit) else last
