"""The part of the pass `lists` for the loops with which a program walks a list or adds it up."""

import ast

from aurorapy.emit import py
from aurorapy.noa.analysis.facts import singular
from aurorapy.noa.analysis.numbers import MAX_LENGTH
from aurorapy.noa.translation.passes import EXACT
from aurorapy.tuning.intervals import ANY, Interval
from aurorapy.tuning.rules import in_place_of, range_of
from aurorapy.tuning.scopes import Scope


def by_element(loop: ast.For, scope: Scope) -> None:
    """`for x in xs:`, or with `enumerate`, for `for i in range(len(xs)):` and `xs[i]`."""
    match loop:
        case ast.For(ast.Name(counter), ast.Call(ast.Name("range"), [end]), [first, *rest]):
            nodes = py.walk(loop.body)
        case _:
            return
    indexed = [
        each for each in nodes if type(each) is ast.Subscript and getattr(each.slice, "id", "") == counter
    ]
    if not (xs := _walked(loop, end, indexed)) or any(
        type(n) in (ast.Lambda, ast.FunctionDef) for n in nodes
    ):
        return
    if not {counter, *py.names_in(xs)}.isdisjoint(py.bound_in(loop.body)):
        return
    reads = [each for each in indexed if type(each.ctx) is ast.Load and py.same(each.value, xs)]
    uses = sum(type(each) is ast.Name and each.id == counter for each in nodes)
    if type(first) is ast.Assign and type(first.targets[0]) is ast.Name and first.value in reads:
        element, loop.body, uses = py.at(first.targets[0], py.span_of(first)), rest or [ast.Pass()], uses - 1
    elif len(reads) == uses and vars(end).get("unchanged", True):
        title = getattr(xs, "id", None) or getattr(xs, "attr", "")
        wish = singular(title) or "item"  # In a function it may hide a global that is not used there.
        name = wish if scope.outer and scope.names.claim(wish) else scope.names.fresh(wish)
        element, uses = py.target(name), 0
        py.rewrite(loop, lambda each: in_place_of(each, py.name(name)) if each in reads else each)
    else:
        return
    target = ast.Tuple([loop.target, element], py.STORE) if uses else element
    loop.target, loop.iter = py.at(target, py.span_of(loop.target)), py.call("enumerate", xs) if uses else xs


def _walked(loop: ast.For, end: ast.expr, indexed: list[ast.Subscript]) -> ast.expr | None:
    """A list whose length is `end` throughout the loop. For a literal `end`, it is one that never changes."""
    match end:
        case ast.Call(ast.Name("len"), [xs]) if indexed and "fixed" in vars(end):
            return xs
        case ast.Constant(length) if length:
            lists = (each.value for each in indexed if vars(each).get("sized") == (length, py.span_of(loop)))
            return next((py.at(py.copy(each), py.span_of(end)) for each in lists), None)
    return None


def add_exactly(loop: ast.For, before: list[ast.stmt], scope: Scope) -> None:
    """Drop `as_double` from a total that has too few rounds, and too small terms, to need it."""
    bounds = loop.iter.args if isinstance(loop.iter, ast.Call) and py.called(loop.iter) == "range" else None
    rounds = sum(map(_magnitude, bounds[:2])) if bounds else MAX_LENGTH
    statements = [*loop.body]
    for statement in statements:
        statements += [*statement.body, *statement.orelse] if type(statement) is ast.If else []
        match statement:
            case ast.Assign([ast.Name(total)], ast.Call(ast.Name("as_double"), [ast.BinOp() as exact])):
                is_sum = type(exact.op) is not ast.Mult and getattr(exact.left, "id", None) == total
                most = _last_assigned(total, before).magnitude + rounds * range_of(exact.right).magnitude
                if (
                    is_sum
                    and most <= EXACT.high
                    and scope.owns(total)
                    and py.bound_in(loop).count(total) == 1
                ):
                    statement.value = in_place_of(statement.value, exact)


def _magnitude(bound: ast.expr) -> float:
    """The end of a `range` may have been made after the ranges were found."""
    match bound:
        case ast.Constant(int(number)):
            return abs(number)
        case ast.BinOp(left, ast.Add() | ast.Sub(), ast.Constant(1)):
            return _magnitude(left) + 1
    return range_of(bound).magnitude


def _last_assigned(name: str, statements: list[ast.stmt]) -> Interval:
    for statement in reversed(statements):
        if name in py.bound_in(statement):
            is_plain = type(statement) is ast.Assign and getattr(statement.targets[0], "id", None) == name
            return range_of(vars(statement)["value"]) if is_plain else ANY
    return ANY
