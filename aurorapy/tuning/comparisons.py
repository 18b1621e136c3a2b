"""Turning a comparison round: `a < b` fails where `a >= b` holds, and is `b > a`."""

import ast

from aurorapy.emit import py
from aurorapy.tuning.rules import range_of

_Relations = dict[type[ast.cmpop], type[ast.cmpop]]
OPPOSITE: _Relations = {ast.Lt: ast.GtE, ast.LtE: ast.Gt, ast.Eq: ast.NotEq}
OPPOSITE |= {other: one for one, other in OPPOSITE.items()}
MIRRORED: _Relations = {ast.Lt: ast.Gt, ast.LtE: ast.GtE, ast.Eq: ast.Eq, ast.NotEq: ast.NotEq}
MIRRORED |= {other: one for one, other in MIRRORED.items()}


def negation(test: ast.expr) -> ast.expr:
    """`not test`, as a test. `not a < b` is `a >= b` only where neither side can be NaN."""
    negated: ast.expr = ast.UnaryOp(ast.Not(), test)
    match test:
        case ast.UnaryOp(ast.Not(), operand):
            return operand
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
    return py.at(negated, py.span_of(test))
