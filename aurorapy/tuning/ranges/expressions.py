"""The range of each kind of expression."""

import ast
from collections.abc import Callable
from functools import partial
from typing import Any

from aurorapy.emit import py
from aurorapy.tuning.intervals import ANY_INT, NEVER, NO_INT, ZERO, Interval, between, combined, narrowed
from aurorapy.tuning.ranges.knowledge import Knowledge
from aurorapy.tuning.rules import Check, Effect, range_of
from aurorapy.tuning.scopes import COMPREHENSIONS, Scope


def follow(known: Knowledge, node: ast.expr) -> Interval:
    """The range of an expression, which is also noted on it."""
    notes = node.__dict__
    before: Interval | None = notes.get("range")
    if before and type(node) is ast.Constant and "writes" not in notes:
        return before
    value = _RULES.get(type(node), _other)(known, node)
    if "bounds" in notes or "writes" in notes:
        value = known.noted(node, value)
    if value is not before:  # One name can stand in two places, so its note has to hold for both.
        notes["range"] = value.joined(before) if before else value
    return value


def choose(known: Knowledge, test: ast.expr, follow_arm: Callable[[Any], Any], *arms: object) -> list[Any]:
    follow(known, test)
    results, branches = [], []
    for holds, arm in zip((True, False), arms, strict=True):
        fork = known.path.fork()
        known.assume(test, holds)
        results.append(follow_arm(arm))
        branches.append(known.path.back_to(fork))
    known.path.merge(*branches)
    return results


def items(known: Knowledge, node: ast.expr) -> Interval | None:
    follow(known, node)
    if not isinstance(node, ast.Call) or py.called(node) != "range":
        return None
    given = [range_of(each).met(ANY_INT) for each in node.args]
    start, end, step = (ZERO, *given, ZERO)[:3] if len(given) == 1 else (*given, ZERO)[:3]
    rising = narrowed(between(start.low, ANY_INT.high), ast.Lt, end) if step.high >= 0 else NEVER
    falling = narrowed(between(ANY_INT.low, start.high), ast.Gt, end) if step.low < 0 else NEVER
    return rising.joined(falling)


def children(known: Knowledge, node: ast.AST) -> None:
    for child in py.operands(node):
        follow(known, child)


def _other(known: Knowledge, node: ast.expr) -> Interval:
    children(known, node)
    return known.unknown(node) if type(node) is ast.Subscript or type(node) is ast.Attribute else NO_INT


def _constant(known: Knowledge, node: ast.Constant) -> Interval:
    value = node.value
    if type(value) is bool:
        return known.rules.booleans
    return between(value, value) if isinstance(value, int) else NO_INT


def binary(known: Knowledge, node: ast.BinOp) -> Interval:
    left, right = follow(known, node.left), follow(known, node.right)
    operator = type(node.op)
    if operator is ast.Sub and left.low >= right.high:  # Perhaps it is cut back whenever it gets that far.
        is_hidden = right == NEVER and type(node.right) is ast.Name  # No round has reached this branch yet.
        limit = known.summary(known.scope.variables[vars(node.right)["id"]]) if is_hidden else right
        known.summaries.expect(limit.constant or 0)
    value = combined(operator, left, right)
    if operator in known.tested and (
        shown := known.path.known.get(known.key_of(operator, node.left, node.right))
    ):
        return value.met(shown)
    return value


def _unary(known: Knowledge, node: ast.UnaryOp) -> Interval:
    operand = follow(known, node.operand)
    if type(node.op) is ast.Invert:
        return combined(ast.Sub, Interval(-1, -1), operand)
    if type(node.op) is ast.Not:
        return known.rules.booleans
    return combined(ast.Sub, ZERO, operand) if type(node.op) is ast.USub else operand


def _comparison(known: Knowledge, node: ast.Compare) -> Interval:
    follow(known, node.left)
    follow(known, node.comparators[0])
    for each in node.comparators[1:]:
        fork = known.path.fork()
        follow(known, each)
        known.path.perhaps(fork)
    return known.rules.booleans


def _connective(known: Knowledge, node: ast.BoolOp) -> Interval:
    value = follow(known, node.values[0])
    forks = []
    for before, part in zip(node.values, node.values[1:], strict=False):
        forks.append(known.path.fork())
        known.assume(before, type(node.op) is ast.And)
        value = value.joined(follow(known, part))
    for fork in reversed(forks):
        known.path.perhaps(fork)
    return value


def _conditional(known: Knowledge, node: ast.IfExp) -> Interval:
    body, orelse = choose(known, node.test, partial(follow, known), node.body, node.orelse)
    return Interval.joined(body, orelse)


def _walrus(known: Knowledge, node: ast.NamedExpr) -> Interval:
    known.assign(node.target.id, value := follow(known, node.value))
    return value


def function(known: Knowledge, node: ast.FunctionDef | ast.ClassDef | ast.Lambda) -> Interval:
    for each in py.defaults(node.args).values() if not isinstance(node, ast.ClassDef) else ():
        follow(known, each)
    return NO_INT


def _comprehension(known: Knowledge, node: Any) -> Interval:
    """It is a loop, so what it assigns with `:=` is looked up in the summaries, in it and after it."""
    outer, known.shadowed = known.shadowed, {**known.shadowed}
    for name in (each.target.id for each in py.walk(node) if type(each) is ast.NamedExpr):
        known.path.learn(name, None)
        known.renew(name)
    known.forget_volatile()
    fork = known.path.fork()
    for each in node.generators:
        values = items(known, each.iter)
        for target in py.walk(each.target):
            if type(target) is ast.Name:
                known.shadowed[target.id] = known.noted(target, values or known.unknown(target))
                # To a lambda in here, it looks like any variable of that name.
                known.summaries.add(known.scope.variables[target.id], known.shadowed[target.id])
        for test in each.ifs:
            follow(known, test)
    children(known, node)
    known.path.back_to(fork)
    known.shadowed = outer
    return NO_INT


def _call(known: Knowledge, node: ast.Call) -> Interval:
    name = node.func.id if type(node.func) is ast.Name else ""
    if not name:
        follow(known, node.func)
    given = [follow(known, each) for each in node.args]
    if check := known.rules.checks.get(name):
        return checked(given[0], check)
    for each in node.keywords:
        follow(known, each.value)
    if known.volatile and known.program.effect(node, known.scope) is Effect.WRITES:
        known.forget_volatile()
    if callee := known.scope.callee(node):
        _pass_arguments(known, node, callee)
        known.visit(callee)
        return known.summary(callee)
    result = known.rules.results.get(name)
    if result is None or "reads" in node.__dict__:
        return known.unknown(node)
    if isinstance(result, Interval):
        return result
    return NEVER if NEVER in given else result(*given)


def _pass_arguments(known: Knowledge, node: ast.Call, callee: Scope) -> None:
    given = dict(callee.arguments(node) or ())
    for each in py.all_parameters(callee.node.args):
        value = given.get(each.arg)
        noted = vars(value).get("range") if value else None  # A default has no note.
        known.summaries.add(
            each, _constant(known, value) if type(value) is ast.Constant else noted or known.rules.anything
        )


def checked(value: Interval, check: Check) -> Interval:
    if check.wraps:
        value = value.met(ANY_INT)
    if value.within(check.bounds):
        return value
    if check.wraps or not check.otherwise:
        return check.bounds
    return value.met(check.bounds).joined(check.otherwise(value))


_RULES: dict[type, Callable[[Knowledge, Any], Interval]] = {
    ast.Name: Knowledge.load,
    ast.Constant: _constant,
    ast.BinOp: binary,
    ast.UnaryOp: _unary,
    ast.Compare: _comparison,
    ast.BoolOp: _connective,
    ast.IfExp: _conditional,
    ast.NamedExpr: _walrus,
    ast.Lambda: function,
    ast.Call: _call,
    **dict.fromkeys(COMPREHENSIONS, _comprehension),
}
