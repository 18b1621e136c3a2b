"""The part of the pass `lists` for the loops with which a program walks a list or adds it up."""

import ast

from aurorapy.emit import py
from aurorapy.noa.analysis.facts import singular
from aurorapy.noa.analysis.numbers import MAX_LENGTH
from aurorapy.noa.translation.passes import EXACT
from aurorapy.tuning.intervals import Interval
from aurorapy.tuning.rules import in_place_of, range_of
from aurorapy.tuning.scopes import Scope


def by_element(loop: ast.For, scope: Scope) -> None:
    """`for x in xs:`, or with `enumerate`, for `for i in range(len(xs)):` and `xs[i]`."""
    match loop:
        case ast.For(ast.Name(counter), ast.Call(ast.Name("range"), [end]), [first, *rest]):
            nodes = [*py.walk(loop.body)]
        case _:
            return
    reads = [each for each in nodes if _is_element(each, counter, end, scope)]
    reads = [each for each in reads if py.same(vars(each)["value"], vars(reads[0])["value"])]
    if not reads or any(type(each) in (ast.Lambda, ast.FunctionDef) for each in nodes):
        return
    xs = vars(reads[0])["value"]
    if not {counter, *py.names_in(xs)}.isdisjoint(py.bound_in(loop.body)):
        return
    uses = sum(type(each) is ast.Name and each.id == counter for each in nodes)
    if type(first) is ast.Assign and type(first.targets[0]) is ast.Name and first.value in reads:
        element, loop.body, uses = py.at(first.targets[0], py.span_of(first)), rest or [ast.Pass()], uses - 1
    elif len(reads) == uses and (type(end) is ast.Constant or vars(end).get("unchanged")):
        title = getattr(xs, "id", None) or getattr(xs, "attr", "")
        wish = singular(title) or "item"  # In a function it may hide a global that is not used there.
        name = wish if scope.outer and scope.names.claim(wish) else scope.names.fresh(wish)
        element, uses = py.target(name), 0
        py.rewrite(loop, lambda each: in_place_of(each, py.name(name)) if each in reads else each)
    else:
        return
    loop.target = ast.Tuple([loop.target, element], py.STORE) if uses else element
    loop.iter = py.at(py.call("enumerate", xs) if uses else xs, py.span_of(loop.iter))


def _is_element(node: ast.AST, counter: str, end: ast.expr, scope: Scope) -> bool:
    """Whether it reads `xs[i]` of a list whose length is `end` throughout the loop."""
    match node, end:
        case ast.Subscript(xs, ast.Name(index), ast.Load()), ast.Call(ast.Name("len"), [measured]):
            return index == counter and "fixed" in vars(end) and py.same(xs, measured)
        case ast.Subscript(ast.Name(name), ast.Name(index), ast.Load()), ast.Constant(length) if length:
            return index == counter and vars(node).get("length") == length and not scope.is_volatile(name)
    return False


def add_exactly(loop: ast.For, before: list[ast.stmt], scope: Scope) -> None:
    """Drop `as_double` from a total that has too few rounds, and too small terms, to need it."""
    bounds = loop.iter.args if isinstance(loop.iter, ast.Call) and py.called(loop.iter) == "range" else None
    rounds = sum(map(_magnitude, bounds[:2])) if bounds else MAX_LENGTH
    statements = [*loop.body]
    for statement in statements:
        statements += [*statement.body, *statement.orelse] if type(statement) is ast.If else []
        match statement:
            case ast.Assign(
                [ast.Name(total)],
                ast.Call(
                    ast.Name("as_double"), [ast.BinOp(ast.Name(old), ast.Add() | ast.Sub(), term) as exact]
                ),
            ) if old == total and scope.owns(total) and py.bound_in(loop).count(total) == 1:
                start, step = _last_assigned(total, before), range_of(term)
                if start and start.magnitude + rounds * step.magnitude <= EXACT.high:
                    statement.value = in_place_of(statement.value, exact)


def _magnitude(bound: ast.expr) -> float:
    """The end of a `range` may have been made after the ranges were found."""
    match bound:
        case ast.Constant(int(number)):
            return abs(number)
        case ast.BinOp(left, ast.Add() | ast.Sub(), ast.Constant(1)):
            return _magnitude(left) + 1
    return range_of(bound).magnitude


def _last_assigned(name: str, statements: list[ast.stmt]) -> Interval | None:
    for statement in reversed(statements):
        if name in py.bound_in(statement):
            is_plain = type(statement) is ast.Assign and getattr(statement.targets[0], "id", None) == name
            return range_of(vars(statement)["value"]) if is_plain else None
    return None
