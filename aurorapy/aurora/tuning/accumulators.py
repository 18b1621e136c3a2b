"""A loop's running total is wrapped once, when the loop returns it, and not in every round.

It is safe because adding and wrapping commute, and the loop does nothing with the total but add to
it. Each round adds less than one tape's worth, so the total grows by a few bytes at most, ever.
"""

import ast
from collections import Counter

from aurorapy.emit import py


def wrap_accumulators_once(function: ast.FunctionDef) -> None:
    if len(function.body) != 1 or not isinstance(loop := function.body[0], ast.While):
        return
    uses: Counter[str] = Counter()  # outside the `return`s
    steps: dict[str, list[list[ast.Call]]] = {}
    returns = []
    for node in py.walk(loop):
        if type(node) is ast.Name:
            uses[node.id] += 1
        elif type(node) is ast.Return:
            returns.append(node)
            uses.subtract(each.id for each in py.walk(node) if type(each) is ast.Name)
        elif type(node) is ast.Assign:
            for name, value in _assigned(node):
                steps.setdefault(name, []).append(_additions(name, value))

    parameters = [each.arg for each in (*function.args.args, *function.args.kwonlyargs)]
    totals = {
        name
        for name in parameters
        if name in steps and all(steps[name]) and uses[name] == 2 * len(steps[name])
    }
    for addition in (each for name in totals for step in steps[name] for each in step):
        addition.func = py.name("accumulate")

    def wrapped(node: ast.expr) -> ast.expr:
        return py.call("total_of", node) if type(node) is ast.Name and node.id in totals else node

    py.rewrite(returns if totals else [], wrapped)


def _assigned(assignment: ast.Assign) -> list[tuple[str, ast.expr]]:
    pairs = [(assignment.targets[0], assignment.value)]
    match pairs[0]:
        case ast.Tuple(places), ast.Tuple(values):
            pairs = [*zip(places, values, strict=False)]
    return [(place.id, value) for place, value in pairs if isinstance(place, ast.Name)]


def _additions(total: str, value: ast.expr) -> list[ast.Call]:
    """The calls of `add` that lead down from a value to `total`; none, if it is not such a sum."""
    if isinstance(value, ast.Call) and py.called(value) == "add":
        for operand in value.args:
            if isinstance(operand, ast.Name) and operand.id == total:
                return [value]
            if inner := _additions(total, operand):
                return [value, *inner]
    return []
