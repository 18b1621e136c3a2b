"""A loop's running total is wrapped once, when the loop returns it, and not in every round.

It is safe because adding and wrapping commute, and the loop does nothing with the total but add to
it. Each round adds less than one tape's worth, so the total grows by a few bytes at most, ever.
"""

import ast

from aurorapy.emit import py


def wrap_accumulators_once(function: ast.FunctionDef) -> None:
    match function.body:
        case [ast.While() as loop]:
            for parameter in (*function.args.args, *function.args.kwonlyargs):
                _try(parameter.arg, loop)


def _try(total: str, loop: ast.While) -> None:
    steps, returns, uses = [], [], 0
    for node in py.walk(loop):
        uses += isinstance(node, ast.Name) and node.id == total
        if isinstance(node, ast.Return):
            returns.append(node)
        elif isinstance(node, ast.Assign):
            pairs = [(node.targets[0], node.value)]
            match pairs[0]:
                case ast.Tuple(places), ast.Tuple(values):
                    pairs = [*zip(places, values, strict=False)]
            steps += [_additions(total, v) for p, v in pairs if isinstance(p, ast.Name) and p.id == total]
    at_the_end = sum(isinstance(node, ast.Name) and node.id == total for node in py.walk(*returns))
    if not steps or not all(steps) or uses != 2 * len(steps) + at_the_end:
        return
    for addition in (each for step in steps for each in step):
        addition.func = py.name("accumulate")
    for ending in returns:
        py.rewrite(
            ending, lambda node: py.call("total_of", node) if getattr(node, "id", "") == total else node
        )


def _additions(total: str, value: ast.expr) -> list[ast.Call]:
    """The calls of `add` that lead down from a value to `total`; none, if it is not such a sum."""
    if isinstance(value, ast.Call) and py.called(value) == "add":
        for operand in value.args:
            if isinstance(operand, ast.Name) and operand.id == total:
                return [value]
            if inner := _additions(total, operand):
                return [value, *inner]
    return []
