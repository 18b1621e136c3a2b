"""What a test says. `a < b` fails where `a >= b` holds, and is `b > a`."""

import ast
from typing import NamedTuple

from aurorapy.emit import py
from aurorapy.tuning.intervals import ZERO
from aurorapy.tuning.rules import range_of, ranged

_Relations = dict[type[ast.cmpop], type[ast.cmpop]]
OPPOSITE: _Relations = {ast.Lt: ast.GtE, ast.LtE: ast.Gt, ast.Eq: ast.NotEq}
OPPOSITE |= {other: one for one, other in OPPOSITE.items()}
MIRRORED: _Relations = {ast.Lt: ast.Gt, ast.LtE: ast.GtE, ast.Eq: ast.Eq, ast.NotEq: ast.NotEq}
MIRRORED |= {other: one for one, other in MIRRORED.items()}


class Fact(NamedTuple):
    """`left < right` or the like. It need only hold if both sides are ints."""

    left: ast.expr
    relation: type[ast.cmpop]
    right: ast.expr

    def mirrored(self) -> "Fact":
        return Fact(self.right, MIRRORED[self.relation], self.left)


def facts(test: ast.expr, holds: bool) -> list[Fact | None]:
    """All that is true if a test holds, or if it fails. None stands for a part that is no such fact."""
    if type(test) is ast.Compare and (holds or len(test.ops) == 1):
        sides = zip([test.left, *test.comparators], map(type, test.ops), test.comparators, strict=False)
        return [
            Fact(a, sign if holds else OPPOSITE[sign], b) if sign in OPPOSITE else None
            for a, sign, b in sides
        ]
    if type(test) is ast.UnaryOp and type(test.op) is ast.Not:
        return facts(test.operand, not holds)
    if type(test) is ast.BoolOp and holds == (type(test.op) is ast.And):
        return [each for part in test.values for each in facts(part, holds)]
    if type(test) is ast.Name:
        return [Fact(test, ast.NotEq if holds else ast.Eq, ranged(py.constant(0), ZERO))]
    return [None]


def negation(test: ast.expr) -> ast.expr:
    """`not test`, as a test. `not a < b` is `a >= b` only where neither side can be NaN."""
    negated: ast.expr = ast.UnaryOp(ast.Not(), test)
    match test:
        case ast.UnaryOp(ast.Not(), operand):
            return py.placed(operand, operand, test)
        case ast.Compare(left, [ast.Is() | ast.IsNot() as operator], [right]):
            negated = py.compare(left, ast.IsNot() if type(operator) is ast.Is else ast.Is(), right)
        case ast.Compare(left, [operator], [right]) if type(operator) in OPPOSITE:
            is_ordered = vars(test).get("ordered") or not (range_of(left).mixed or range_of(right).mixed)
            if is_ordered or type(operator) in (ast.Eq, ast.NotEq):
                negated = py.compare(left, OPPOSITE[type(operator)](), right)
        case ast.BoolOp(connective, parts):
            opposites = [*map(negation, parts)]
            if sum(type(each) is ast.UnaryOp for each in opposites) <= 1:  # It takes no more `not`s.
                negated = ast.BoolOp(ast.And() if type(connective) is ast.Or else ast.Or(), opposites)
    return py.placed(negated, test)
