"""A loop's running total is wrapped once, when the loop returns it, and not in every round.

It is safe because adding and wrapping commute, and the loop does nothing with the total but add to
it. Each round adds less than one tape's worth, so the total grows by a few bytes at most, ever.
"""

import ast
from collections import Counter

from aurorapy.emit import py


def wrap_accumulators_once(function: ast.FunctionDef) -> None:
    if not isinstance(loop := function.body[-1], ast.While):
        return
    uses: Counter[str] = Counter()  # those that are neither in a `return` nor part of a step
    steps: dict[str, list[ast.Call]] = {}
    returns = []
    for node in py.walk(loop):
        if type(node) is ast.Name:
            uses[node.id] += 1
        elif type(node) is ast.Return:
            returns.append(node)
            uses.subtract(each.id for each in py.walk(node) if type(each) is ast.Name)
        elif type(node) is ast.Assign:
            for place, value in py.assigned(node):
                if type(place) is ast.Name and (
                    reads := _sums(place.id, value, steps.setdefault(place.id, []))
                ):
                    uses[place.id] -= 1 + reads

    totals = {name for name, additions in steps.items() if additions and not uses[name]}
    for addition in (each for name in totals for each in steps[name]):
        addition.func = py.name("_accumulate")

    def wrapped(node: ast.expr) -> ast.expr:
        return py.call("_total_of", node) if type(node) is ast.Name and node.id in totals else node

    py.rewrite(returns if totals else [], wrapped)


def _sums(total: str, value: ast.expr, additions: list[ast.Call]) -> int:
    """For a value that is always `total` plus something: collect its `add`s, and count its reads."""
    if isinstance(value, ast.IfExp):
        reads = [_sums(total, each, additions) for each in (value.body, value.orelse)]
        return sum(reads) if all(reads) else 0
    if isinstance(value, ast.Call) and py.called(value) == "add":
        for operand in value.args:
            if found := _sums(total, operand, additions):
                additions.append(value)
                return found
    return int(isinstance(value, ast.Name) and value.id == total)
