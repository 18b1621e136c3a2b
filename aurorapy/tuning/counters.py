"""Recognises a counted loop: one that steps a variable, once a round, towards a bound that stays put."""

from __future__ import annotations

import ast
from typing import NamedTuple

from aurorapy.emit import py
from aurorapy.tuning.comparisons import facts
from aurorapy.tuning.rules import Check, Effect, operand_of
from aurorapy.tuning.scopes import DIVISIONS, Program, Scope

_DIRECTIONS: dict[type, int] = {ast.Add: 1, ast.Sub: -1}


class Step(NamedTuple):
    """`i = i + 2`, `i -= 2` or `i = s64(i + 2)`"""

    name: str
    direction: int  # 1 if the size is added, and -1 if it is subtracted
    size: ast.expr
    check: Check | None


class Counter(NamedTuple):
    """`while i < a and i < b: ...; i = i + 2`"""

    variable: ast.Name  # `i`, in the test
    relation: type[ast.cmpop]
    bounds: list[ast.expr]
    step: ast.expr
    direction: int
    steps: dict[ast.stmt, Step]  # one on each way into the next round


def counter_of(loop: ast.While, scope: Scope, program: Program) -> Counter | None:
    tests = facts(loop.test, True)
    known = [*filter(None, tests)]
    for variable in (known[0].left, known[0].right) if known == tests else ():
        turned = [each if py.same(each.left, variable) else each.mirrored() for each in known]
        is_alike = all(
            py.same(each.left, variable) and each.relation is turned[0].relation for each in turned
        )
        if is_alike and type(variable) is ast.Name and not scope.is_volatile(variable.id):
            steps: dict[ast.stmt, Step] = {}
            if _walk(loop.body, variable.id, steps, program) <= {"stepped"} and steps:
                (_, direction, size, _), bounds = next(iter(steps.values())), [each.right for each in turned]
                counter = Counter(variable, turned[0].relation, bounds, size, direction, steps)
                return counter if _is_regular(counter, loop, scope, program) else None
    return None


def _is_regular(counter: Counter, loop: ast.While, scope: Scope, program: Program) -> bool:
    """Whether the steps are all alike, and step and bounds can be worked out once, ahead of the loop."""
    variable, relation, bounds, step, direction, steps = counter
    assigned = py.bound_in(loop)
    return (
        assigned.count(variable.id) == len(steps)
        and all(each.direction == direction and py.same(each.size, step) for each in steps.values())
        and (len(bounds) == 1 or relation is not ast.NotEq)
        and not program.effect_of_all(scope, step, *bounds[1:])
        and not any(map(_may_rest_on_a_test, py.walk(step)))
        and all(_is_invariant(each, loop, {*assigned}, scope, program) for each in (*bounds, step))
    )


def _may_rest_on_a_test(node: ast.AST) -> bool:
    """`range` works a step out ahead of the loop's tests, and one of those may be why it cannot fail.

    Take `if k == 0: break` before `i += 4 // k`. If plain arithmetic gives an int, then its operands are
    ints. A comparison, a choice or a field can give one whatever they are.
    """
    if type(node) is ast.BinOp:
        return type(node.op) in DIVISIONS and type(node.right) is not ast.Constant
    return type(node) in (ast.Attribute, ast.Compare, ast.IfExp)


def step_of(statement: ast.AST, program: Program) -> Step | None:
    if type(statement) is ast.AugAssign:
        target: ast.expr = statement.target
        value: ast.expr = ast.BinOp(target, statement.op, statement.value)
        check = None
    elif type(statement) is ast.Assign and len(statement.targets) == 1:
        target, check = statement.targets[0], program.rules.check_of(statement.value)
        value = operand_of(statement.value) if check else statement.value
    else:
        return None
    if type(target) is ast.Name and type(value) is ast.BinOp and type(value.op) in _DIRECTIONS:
        is_own = type(value.left) is ast.Name and value.left.id == target.id
        return Step(target.id, _DIRECTIONS[type(value.op)], value.right, check) if is_own else None
    return None


def _walk(block: list[ast.stmt], name: str, steps: dict[ast.stmt, Step], program: Program) -> set[str]:
    """Collect the steps in a block. Gives how it can end: "stepped", "unstepped", or else "irregular".

    That is if a `continue` comes before the step, or if the counter is used after it in the same round.
    """
    for index, statement in enumerate(block):
        ends = {"irregular" if type(statement) is ast.Continue else "unstepped"}
        if (step := step_of(statement, program)) and step.name == name:
            steps[statement], ends = step, {"stepped"}
        elif type(statement) in (ast.Return, ast.Break, ast.Raise):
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


def _is_invariant(
    node: ast.expr, loop: ast.While, assigned: set[str], scope: Scope, program: Program
) -> bool:
    """A front end that knows a list to keep its length notes `fixed=True` on the call of `len`."""
    if type(node) is ast.BinOp and not program.effect(node, scope):
        return all(_is_invariant(each, loop, assigned, scope, program) for each in (node.left, node.right))
    if not assigned.isdisjoint(py.names_in(node)):
        return False
    if vars(node).get("fixed") or not program.effect_of_all(scope, node):
        return True
    may_print = any(type(each) is ast.Call and py.called(each) != "len" for each in py.walk(node))
    return not may_print and program.effect_of_all(scope, loop) < Effect.WRITES
