"""Aurora's `and` and `or` evaluate both sides, and give a boolean. Python's do neither.

Skipping the right side is safe where that can neither print nor fail. Elsewhere `&` and `|` join two
booleans. A test does not care which true value it gets, so there the sides stay as they are.
"""

import ast

from aurorapy.aurora.tuning.ranges import Number
from aurorapy.emit import py


def connective(helper: str, left: Number, right: Number, may_skip: bool, is_test: bool) -> ast.expr:
    sides = [each.code if is_test and may_skip else truth(each) for each in (left, right)]
    if not may_skip:
        return ast.BinOp(sides[0], ast.BitAnd() if helper == "and_" else ast.BitOr(), sides[1])
    operator = ast.And if helper == "and_" else ast.Or
    parts = [
        part
        for side in sides
        for part in (side.values if isinstance(side, ast.BoolOp) and type(side.op) is operator else [side])
    ]
    return ast.BoolOp(operator(), parts)


def truth(number: Number) -> ast.expr:
    return number.code if number.is_boolean else py.compare(number.code, ast.NotEq(), py.constant(0))


def against_a_boolean(helper: str, left: Number, right: Number) -> ast.expr | None:
    """`b equals true` is `b`, and `b equals false` is `not b`, where `b` is a boolean itself."""
    is_constant = type(right.code) is ast.Constant and right.low <= 1
    if helper in ("equals", "different") and left.is_boolean and is_constant:
        return left.code if right.low == (helper == "equals") else ast.UnaryOp(ast.Not(), left.code)
    return None
