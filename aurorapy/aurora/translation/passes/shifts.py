"""Turns a tape operation into shifts, where the ranges tell its count or the width of its second operand.

Each form is the body of the helper with what is known filled in, so it is safe for the same values.
"""

import ast
from collections.abc import Callable
from functools import reduce

from aurorapy.aurora.translation.passes.operators import TAPE_OPERATIONS, WRAP
from aurorapy.emit import py
from aurorapy.tuning.intervals import Interval, combined
from aurorapy.tuning.rules import in_place_of, range_of, ranged
from aurorapy.tuning.scopes import Program, Scope, Variable


def results(tape_size: int) -> dict[str, Callable[..., Interval]]:
    """The ranges of the tape operations, by those of their operands."""
    whole = Interval(0, 256**tape_size - 1)

    def pull(target: Interval, value: Interval) -> Interval:
        target, value = target.met(whole), value.met(whole)
        if min(target.high, value.high) < 0:
            return whole
        return Interval(0, min((int(target.high) + 1 << _bits(value.high)) - 1, whole.high))

    def head(target: Interval, count: Interval) -> Interval:
        return Interval(0, 256 ** (count.constant % tape_size) - 1) if count.constant is not None else whole

    return {
        "pull": pull,
        "head": head,
        "tail": lambda target, _: Interval(0, max(target.met(whole).high, 0)),
        "tape": lambda *items: reduce(pull, items, Interval(0, 0)),
    }


def write_shifts(tape_size: int, modulus: ast.expr, program: Program) -> None:
    for scope in program.scopes:
        if scope.loops or scope in program.busy or scope.mentions((*TAPE_OPERATIONS, "pow_")):
            scope.rewrite(_Shifts(8 * tape_size, modulus, scope).rule)
            scope.variables.setdefault(WRAP, Variable(WRAP, None))


class _Shifts:
    """Each method gives None where the helper has to stay."""

    def __init__(self, bits: int, modulus: ast.expr, scope: Scope) -> None:
        self.bits, self.modulus, self.scope = bits, modulus, scope
        self.whole = Interval(0, 2**bits - 1)

    def rule(self, node: ast.expr) -> ast.expr:
        match node:
            case ast.BinOp(a, ast.FloorDiv() | ast.Mod(), ast.Constant() | ast.Name() as b):
                if (by := range_of(b).constant or 0) >= 2**20 and by.bit_count() == 1:  # Division is slow.
                    if type(node.op) is ast.Mod:
                        return in_place_of(node, _binary(a, ast.BitAnd, _number(by - 1, f"0x{by - 1:_X}")))
                    return in_place_of(node, _binary(a, ast.RShift, by.bit_length() - 1))
            case ast.Call(ast.Name("pow_"), [a, b]):
                is_a_bit = type(a) is ast.Constant and a.value == 2 and 0 <= range_of(b).high < self.bits
                return in_place_of(
                    node,
                    _binary(_number(1), ast.LShift, b) if is_a_bit else py.call("pow", a, b, self.modulus),
                )
            case ast.Call(ast.Name(helper), operands) if helper in TAPE_OPERATIONS:
                # An operand can also be a whole record, or stand in code that never runs.
                if all(
                    0 <= range_of(each).low <= range_of(each).high <= self.whole.high for each in operands
                ):
                    return in_place_of(node, getattr(self, helper)(*operands) or node)
        return node

    def pull(self, target: ast.expr, value: ast.expr) -> ast.expr | None:
        least, most = _bits(range_of(value).low), _bits(range_of(value).high)
        shift: ast.expr = _number(most)
        if least != most:
            first, value = self.twice(value)
            shift = ranged(ast.BoolOp(ast.Or(), [_whole_bytes(first), py.constant(8)]), Interval(least, most))
        return ranged(
            py.call(WRAP, _binary(_binary(target, ast.LShift, shift), ast.BitOr, value)), self.whole
        )

    def push(self, target: ast.expr, value: ast.expr) -> ast.expr | None:
        bits = _bits(range_of(value).high)
        if bits != _bits(range_of(value).low):
            return None
        top = _binary(value, ast.LShift, self.bits - bits)
        if type(value) is ast.Constant and isinstance(value.value, int):
            top = _number(number := value.value << (self.bits - bits), f"0x{number:_X}")
        return _binary(_binary(target, ast.RShift, bits), ast.BitOr, top)

    def head(self, target: ast.expr, count: ast.expr) -> ast.expr | None:
        if not (kept := self.kept_bits(count)):
            return None
        first, again = self.twice(target)
        return ast.BinOp(first, ast.RShift(), _whole_bytes(_binary(again, ast.RShift, kept)))

    def tail(self, target: ast.expr, count: ast.expr) -> ast.expr | None:
        if not (kept := self.kept_bits(count)):
            return None
        first, again = self.twice(target)
        above = ast.BinOp(py.constant(1), ast.LShift(), _whole_bytes(_binary(again, ast.RShift, kept)))
        return ast.BinOp(first, ast.BitAnd(), ast.BinOp(above, ast.Sub(), py.constant(1)))

    def tape(self, *items: ast.expr) -> ast.expr | None:
        """Items of one byte each cannot overflow. (One alone might be a reel, which must lose its text.)"""
        if not 2 <= len(items) <= 8 or any(range_of(each).high > 255 for each in items):
            return None
        return reduce(lambda left, item: self.pull(left, item) or left, items)

    def kept_bits(self, count: ast.expr) -> int:
        is_plain = type(count) in (ast.Constant, ast.Name)
        return 8 * (range_of(count).constant or 0) % self.bits if is_plain else 0

    def twice(self, value: ast.expr) -> tuple[ast.expr, ast.expr]:
        first, again = self.scope.twice(value, "operand") or (value, value)  # Aurora writes no comprehension.
        return ranged(first, range_of(value)), ranged(again, range_of(value))


def _bits(value: float) -> int:
    """How many bits its significant bytes have."""
    return (int(value).bit_length() + 7) & -8 or 8


def _whole_bytes(value: ast.expr) -> ast.expr:
    """`value.bit_length() + 7 & -8`: its bits, rounded up to whole bytes."""
    return _binary(_binary(py.call(py.attribute(value, "bit_length")), ast.Add, 7), ast.BitAnd, -8)


def _number(value: int, spelling: str | None = None) -> ast.expr:
    return ranged(py.constant(value, spelling), Interval(value, value))


def _binary(left: ast.expr, operator: type[ast.operator], right: ast.expr | int) -> ast.expr:
    right = _number(right) if isinstance(right, int) else right
    return ranged(ast.BinOp(left, operator(), right), combined(operator, range_of(left), range_of(right)))
