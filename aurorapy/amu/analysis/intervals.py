"""Arithmetic on intervals of integers, by amu's rules but without wrapping."""

from typing import NamedTuple

from aurorapy.amu.types import Integer
from aurorapy.runtime.amu.numbers import int_divide


class Interval(NamedTuple):
    """Both bounds belong to it."""

    low: int
    high: int

    @property
    def magnitude(self) -> int:
        return max(-self.low, self.high)

    def within(self, other: "Interval | Integer") -> bool:
        return other.low <= self.low and self.high <= other.high

    def wrapped(self, type_: Integer) -> "Interval":
        return self if self.within(type_) else whole(type_)

    def joined(self, other: "Interval") -> "Interval":
        return Interval(min(self.low, other.low), max(self.high, other.high))


def whole(type_: Integer) -> Interval:
    return Interval(type_.low, type_.high)


def _around(*numbers: int) -> Interval:
    return Interval(min(numbers), max(numbers))


def combine(sign: str, a: Interval, b: Interval) -> Interval:
    """All that `a sign b` can give, where it does not fail."""
    if sign == "+":
        return Interval(a.low + b.low, a.high + b.high)
    if sign == "-":
        return Interval(a.low - b.high, a.high - b.low)
    if sign == "*":
        return _around(*[x * y for x in a for y in b])
    if sign == "/":
        divisors = [y for y in (*b, -1, 1) if y and b.low <= y <= b.high] or [1]
        return _around(*[int_divide(x, y) for x in a for y in divisors])
    if sign == "%":
        largest = max(b.magnitude - 1, 0)
        return Interval(max(min(a.low, 0), -largest), min(max(a.high, 0), largest))
    if sign in ("<<", ">>"):
        counts = [min(max(count, 0), 64) for count in b]
        return _around(*[x << count if sign == "<<" else x >> count for x in a for count in counts])
    if sign == "&" and max(a.low, b.low) >= 0:
        return Interval(0, min(each.high for each in (a, b) if each.low >= 0))
    bits = max((~bound if bound < 0 else bound).bit_length() for bound in (*a, *b))
    return Interval(0 if min(a.low, b.low) >= 0 else -(1 << bits), (1 << bits) - 1)


def narrowed(a: Interval, sign: str, b: Interval) -> Interval:
    """What is left of `a`, given that `a sign b` holds. If nothing is, the code is dead, and `a` will do."""
    low, high = a
    if sign in ("<", "<=", "=="):
        high = min(high, b.high - (sign == "<"))
    if sign in (">", ">=", "=="):
        low = max(low, b.low + (sign == ">"))
    if sign == "!=" and b.low == b.high:
        low, high = low + (low == b.low), high - (high == b.low)
    return Interval(low, high) if low <= high else a
