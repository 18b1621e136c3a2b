"""Recognises a counted loop: one that steps a variable, once a round, towards a bound that stays put."""

from __future__ import annotations

import ast
from typing import NamedTuple

from aurorapy.emit import py
from aurorapy.tuning.rules import Effect
from aurorapy.tuning.scopes import Program, Scope

_Relations = dict[type[ast.cmpop], type[ast.cmpop]]
OPPOSITE: _Relations = {ast.Lt: ast.GtE, ast.LtE: ast.Gt, ast.Eq: ast.NotEq}
OPPOSITE |= {other: one for one, other in OPPOSITE.items()}
MIRRORED: _Relations = {ast.Lt: ast.Gt, ast.LtE: ast.GtE, ast.Eq: ast.Eq, ast.NotEq: ast.NotEq}
MIRRORED |= {other: one for one, other in MIRRORED.items()}


class Counter(NamedTuple):
    """`while i < a and i < b: ...; i = i + 2`"""

    variable: ast.Name  # `i`, in the test
    relation: type[ast.cmpop]
    bounds: list[ast.expr]
    step: ast.expr
    direction: int  # 1 if the step is added, and -1 if it is subtracted
    statement: ast.stmt  # that takes the step
    is_checked: bool  # whether the sum still goes through a check


def counter_of(loop: ast.While, scope: Scope, program: Program) -> Counter | None:
    """The answer is kept on the loop. Drop the note `counter` to have it worked out again."""
    if "counter" not in loop.__dict__:
        candidates = (_counter(loop, each, scope, program) for each in reversed(loop.body[-8:]))
        py.noted(loop, counter=next(filter(None, candidates), None))
    return loop.__dict__["counter"]  # type: ignore[no-any-return]


def _counter(loop: ast.While, statement: ast.stmt, scope: Scope, program: Program) -> Counter | None:
    is_checked = False
    match statement:
        case ast.AugAssign(ast.Name(name), ast.Add() | ast.Sub() as sign, step):
            pass
        case ast.Assign([ast.Name(name)], value):
            if isinstance(value, ast.Call) and py.called(value) in program.rules.checks:
                value, is_checked = value.args[-1], True
            match value:
                case ast.BinOp(ast.Name(old), ast.Add() | ast.Sub() as sign, step) if old == name:
                    pass
                case _:
                    return None
        case _:
            return None

    tests = _comparisons(loop.test, True, name)
    if not tests or len({relation for _, relation, _ in tests}) > 1 or scope.is_volatile(name):
        return None
    assigned, after = py.bound_in(loop), loop.body[loop.body.index(statement) + 1 :]
    if assigned.count(name) > 1 or name in py.names_in(*after) or py.jumps(loop.body, ast.Continue):
        return None
    bounds = [bound for _, _, bound in tests]
    if len(tests) > 1 and (tests[0][1] is ast.NotEq or program.effect_of_all(scope, *bounds[1:])):
        return None
    if program.effect_of_all(scope, step) or not all(
        _is_invariant(each, loop, {*assigned}, scope, program) for each in (*bounds, step)
    ):
        return None
    return Counter(*tests[0][:2], bounds, step, 1 if type(sign) is ast.Add else -1, statement, is_checked)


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
