"""Turns a tape operation into shifts, where its count is known or its second operand fits a tape.

Each form is the body of the helper with what is known filled in, so it is safe for the same values.
Where an operand is needed twice, it is a variable, or becomes one where it is first evaluated.
"""

import ast
from collections.abc import Callable
from functools import reduce

from aurorapy.aurora.tuning.ranges import Number
from aurorapy.aurora.tuning.wrapping import Wrapping
from aurorapy.emit import py


class Shifts:
    """Each method gives None where the helper has to stay."""

    def __init__(self, wrapping: Wrapping, fresh: Callable[[str], str]) -> None:
        self._wrapping = wrapping
        self._fresh = fresh

    def pull(self, target: Number, value: Number) -> Number | None:
        """The result is left unwrapped, and `target` may be so too."""
        least, most = _bits(value.low), _bits(value.high)
        if least == most:
            code = _binary(_binary(target.code, ast.LShift, most), ast.BitOr, value.code)
        else:
            first, again = self._twice(value.code)
            shift = ast.BoolOp(ast.Or(), [_whole_bytes(first), py.constant(8)])
            code = _binary(_binary(target.code, ast.LShift, shift), ast.BitOr, again)
        low = min(target.low << least, target.low << most)
        return Number(code, low, max(target.high << least, target.high << most) + value.high, False, True)

    def push(self, target: Number, value: Number) -> Number | None:
        bits = _bits(value.high)
        if bits != _bits(value.low):
            return None
        rest = self._wrapping.bits - bits
        top = _binary(value.code, ast.LShift, rest)
        if type(value.code) is ast.Constant:
            top = py.constant(value.low << rest, f"0x{value.low << rest:_X}")
        code = _binary(_binary(target.code, ast.RShift, bits), ast.BitOr, top)
        return Number(code, value.low << rest, value.high << rest | target.high >> bits, False, True)

    def head(self, target: Number, count: Number) -> Number | None:
        if not (kept := self._kept_bits(count)):
            return None
        first, again = self._twice(target.code)
        code = _binary(first, ast.RShift, _whole_bytes(_binary(again, ast.RShift, kept)))
        return Number(code, 0, min(target.high, (1 << kept) - 1))

    def tail(self, target: Number, count: Number) -> Number | None:
        if not (kept := self._kept_bits(count)):
            return None
        first, again = self._twice(target.code)
        above = _binary(py.constant(1), ast.LShift, _whole_bytes(_binary(again, ast.RShift, kept)))
        code = _binary(first, ast.BitAnd, _binary(above, ast.Sub, 1))
        return Number(code, 0, (1 << max(_bits(target.high) - kept, 0)) - 1, False, target.is_wide)

    def tape(self, *items: Number) -> Number | None:
        """Items of one byte each cannot overflow. (One alone might be a reel, which must lose its text.)"""
        if not 2 <= len(items) <= 8 or any(each.high > 255 for each in items):
            return None
        joined = reduce(lambda left, item: self.pull(left, item) or left, items)
        return joined._replace(is_wide=False)

    def _kept_bits(self, count: Number) -> int:
        is_known = count.low == count.high and type(count.code) in (ast.Constant, ast.Name)
        return 8 * count.low % self._wrapping.bits if is_known else 0

    def _twice(self, code: ast.expr) -> tuple[ast.expr, ast.expr]:
        if type(code) in (ast.Name, ast.Constant):
            return code, py.copy(code)
        name = self._fresh("operand")
        return ast.NamedExpr(py.target(name), code), py.name(name)


def quotient(a: Number, b: Number) -> ast.expr:
    """Long division is slow, so dividing by a big power of two is a shift."""
    if type(b.code) is ast.Constant and b.low.bit_count() == 1 and (a.is_wide or b.is_wide):
        return _binary(a.code, ast.RShift, b.low.bit_length() - 1)
    return _binary(a.code, ast.FloorDiv, b.code)


def _bits(value: int) -> int:
    """How many bits its significant bytes have."""
    return (value.bit_length() + 7) & -8 or 8


def _whole_bytes(code: ast.expr) -> ast.expr:
    """`code.bit_length() + 7 & -8`: its bits, rounded up to whole bytes."""
    return _binary(_binary(py.call(py.attribute(code, "bit_length")), ast.Add, 7), ast.BitAnd, -8)


def _binary(left: ast.expr, operator: type[ast.operator], right: ast.expr | int) -> ast.expr:
    return ast.BinOp(left, operator(), py.constant(right) if isinstance(right, int) else right)
