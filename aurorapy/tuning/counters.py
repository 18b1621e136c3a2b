"""Recognises a counted loop: one that steps a variable, once a round, towards a bound that stays put."""

from __future__ import annotations

import ast
from typing import NamedTuple

from aurorapy.emit import py
from aurorapy.tuning.comparisons import MIRRORED, OPPOSITE
from aurorapy.tuning.rules import Effect, operand_of
from aurorapy.tuning.scopes import Program, Scope


class Counter(NamedTuple):
    """`while i < a and i < b: ...; i = i + 2`"""

    variable: ast.Name  # `i`, in the test
    relation: type[ast.cmpop]
    bounds: list[ast.expr]
    step: ast.expr
    direction: int  # 1 if the step is added, and -1 if it is subtracted
    statements: list[ast.stmt]  # that take the step: one on each way into the next round
    is_checked: bool  # whether a sum still goes through a check


def counter_of(loop: ast.While, scope: Scope, program: Program) -> Counter | None:
    """The answer is kept on the loop. Drop the note `counter` to have it worked out again."""
    if "counter" not in loop.__dict__:
        candidates = (_counter(loop, name, scope, program) for name in sorted(py.names_in(loop.test)))
        py.noted(loop, counter=next(filter(None, candidates), None))
    return loop.__dict__["counter"]  # type: ignore[no-any-return]


def _counter(loop: ast.While, name: str, scope: Scope, program: Program) -> Counter | None:
    tests = _comparisons(loop.test, True, name)
    if not tests or len({relation for _, relation, _ in tests}) > 1 or scope.is_volatile(name):
        return None
    steps: dict[ast.stmt, _Step] = {}
    if _walk(loop.body, name, steps, program) - {"stepped"} or not steps:
        return None
    (direction, step, _), assigned = next(iter(steps.values())), py.bound_in(loop)
    if assigned.count(name) > len(steps):
        return None
    if any(each.direction != direction or not py.same(each.size, step) for each in steps.values()):
        return None
    bounds = [bound for _, _, bound in tests]
    if len(tests) > 1 and (tests[0][1] is ast.NotEq or program.effect_of_all(scope, *bounds[1:])):
        return None
    if any(type(each) is ast.Attribute for each in py.walk(step)):
        return None  # It may exist only behind a test in the loop, and `range` would read it ahead of that.
    if program.effect_of_all(scope, step) or not all(
        _is_invariant(each, loop, {*assigned}, scope, program) for each in (*bounds, step)
    ):
        return None
    is_checked = any(each.is_checked for each in steps.values())
    return Counter(*tests[0][:2], bounds, step, direction, [*steps], is_checked)


class _Step(NamedTuple):
    direction: int
    size: ast.expr
    is_checked: bool


def _step(statement: ast.stmt, name: str, program: Program) -> _Step | None:
    match statement:
        case ast.AugAssign(ast.Name(assigned), ast.Add() | ast.Sub() as sign, size) if assigned == name:
            return _Step(1 if type(sign) is ast.Add else -1, size, False)
        case ast.Assign([ast.Name(assigned)], value) if assigned == name:
            is_checked = py.called(value) in program.rules.checks
            match operand_of(value) if is_checked else value:
                case ast.BinOp(ast.Name(old), ast.Add() | ast.Sub() as sign, size) if old == name:
                    return _Step(1 if type(sign) is ast.Add else -1, size, is_checked)
    return None


def _walk(block: list[ast.stmt], name: str, steps: dict[ast.stmt, _Step], program: Program) -> set[str]:
    """Collect the steps in a block. Gives how it can end: "stepped", "unstepped", or else "irregular".

    That is if a `continue` comes before the step, or if the counter is used after it in the same round.
    """
    for index, statement in enumerate(block):
        ends = {"irregular" if type(statement) is ast.Continue else "unstepped"}
        if step := _step(statement, name, program):
            steps[statement], ends = step, {"stepped"}
        elif isinstance(statement, ast.Return | ast.Break | ast.Raise):
            return set()
        elif type(statement) is ast.If or type(statement) is ast.Match:
            ends = set() if py.branches_of(statement) else ends
            ends = ends.union(*(_walk(each, name, steps, program) for each in py.blocks_in(statement)))
        if ends == {"stepped"}:
            rest = block[index + 1 :]
            return {"irregular"} if name in py.names_in(*rest) else set() if py.leaves(rest) else ends
        if ends != {"unstepped"}:
            return {"irregular"} if ends else ends
    return {"unstepped"}


def _comparisons(test: ast.expr, holds: bool, name: str) -> list[tuple[ast.Name, type[ast.cmpop], ast.expr]]:
    """A test as comparisons of a variable that must all hold; or none, if it is no such thing."""
    match test:
        case ast.UnaryOp(ast.Not(), operand):
            return _comparisons(operand, not holds, name)
        case ast.BoolOp(connective, parts) if holds == isinstance(connective, ast.And):
            found = [_comparisons(each, holds, name) for each in parts]
            return [each for some in found for each in some] if all(found) else []
        case ast.Compare(left, [operator], [right]) if type(operator) in OPPOSITE:
            relation = type(operator) if holds else OPPOSITE[type(operator)]
            if isinstance(left, ast.Name) and left.id == name:
                return [(left, relation, right)]
            if isinstance(right, ast.Name) and right.id == name:
                return [(right, MIRRORED[relation], left)]
    return []


def _is_invariant(
    node: ast.expr, loop: ast.While, assigned: set[str], scope: Scope, program: Program
) -> bool:
    """A front end that knows a list to keep its length notes `fixed=True` on the call of `len`."""
    if type(node) is ast.BinOp and not program.effect(node, scope):
        return all(_is_invariant(each, loop, assigned, scope, program) for each in (node.left, node.right))
    nodes = [*py.walk(node)]
    if any(type(each) is ast.Name and each.id in assigned for each in nodes):
        return False
    if vars(node).get("fixed") or not program.effect_of_all(scope, node):
        return True
    may_print = any(type(each) is ast.Call and py.called(each) != "len" for each in nodes)
    return not may_print and program.effect_of_all(scope, loop) < Effect.WRITES
