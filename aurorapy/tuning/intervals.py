"""Intervals: all that the range analysis knows about a value, and arithmetic on them.

One rule rests on time rather than on logic. A number that starts small and only ever moves by small steps,
as in `count += 1`, cannot get far while anybody waits for the program. `Far` is the bound of such a number.
"""

from __future__ import annotations

import ast
from collections.abc import Callable
from functools import lru_cache
from math import inf
from typing import NamedTuple, TypeVar, cast

MAX_STEP = 16
_HUGE = 2**500  # A bound past this counts as none, so that bounds stay cheap to multiply.

F = TypeVar("F", bound=Callable[..., object])


def _remembered(function: F) -> F:
    """Each round of the analysis asks mostly what the round before it asked."""
    return cast(F, lru_cache(4096)(function))


class Far(int):
    """The bound "a 32nd of this number, plus `MAX_STEP` for each operation that has run so far".

    So adding a step leaves it as it is. At a hundred million operations a second, `Far(2**60)` holds for
    twenty years. Any other arithmetic gives a plain `int`, which is an ordinary bound and equals no `Far`.
    """

    __hash__, __ne__ = int.__hash__, object.__ne__

    def __eq__(self, other: object) -> bool:
        return type(other) is Far and int(self) == int(other)

    def __neg__(self) -> Far:
        return Far(-int(self))


class Interval(NamedTuple):
    """If the value is an `int`, it lies from `low` to `high`. Only if `mixed` can it be anything else."""

    low: float
    high: float
    mixed: bool = False

    @property
    def magnitude(self) -> float:
        return _higher(-self.low, self.high)

    @property
    def constant(self) -> int | None:
        """Its value, if it has just one."""
        return int(self.low) if self.low == self.high and not self.mixed else None

    def within(self, other: Interval) -> bool:
        return other.low <= self.low and self.high <= other.high and (other.mixed or not self.mixed)

    @_remembered
    def joined(self, other: Interval) -> Interval:
        """What is in either."""
        low, high = -_higher(-self.low, -other.low), _higher(self.high, other.high)
        return Interval(low, high, self.mixed or other.mixed)

    @_remembered
    def met(self, other: Interval) -> Interval:
        """What is in both."""
        return between(max(self.low, other.low), min(self.high, other.high), self.mixed and other.mixed)


NEVER = Interval(inf, -inf)  # of code that does not run, or does not end
NO_INT = Interval(inf, -inf, True)  # a float, a list, ...
ZERO = Interval(0, 0)
ANY_INT = Interval(-inf, inf)
ANY = Interval(-inf, inf, True)


def between(low: float, high: float, mixed: bool = False) -> Interval:
    """An interval from bounds that may have crossed, or grown huge."""
    if low > high:
        return NO_INT if mixed else NEVER
    if high > _HUGE:
        low, high = min(low, _HUGE), inf
    if low < -_HUGE:
        low, high = -inf, max(high, -_HUGE)
    return Interval(low, high, mixed)


@_remembered
def combined(operator: type[ast.operator], a: Interval, b: Interval) -> Interval:
    """All that one of Python's operators can give, where it does not fail."""
    if a.low > a.high or b.low > b.high:
        return NEVER if NEVER in (a, b) else NO_INT
    if operator is ast.Div:
        return NO_INT
    low, high = _OPERATORS[operator](a, b)
    return between(low, high, a.mixed or b.mixed or (operator is ast.Pow and b.low < 0))


def negated(a: Interval) -> Interval:
    return Interval(-a.high, -a.low, a.mixed)


@_remembered
def narrowed(a: Interval, relation: type[ast.cmpop], b: Interval) -> Interval:
    """What is left of `a`, given that `a < b` or the like holds."""
    if b.mixed or b.low > b.high:
        return a if b.mixed else NEVER
    low, high, mixed = a
    if relation in (ast.Lt, ast.LtE, ast.Eq):
        high = min(high, _plus(b.high, -(relation is ast.Lt)))
    if relation in (ast.Gt, ast.GtE, ast.Eq):
        low = max(low, -_plus(-b.low, -(relation is ast.Gt)))
    if relation is ast.NotEq and b.low == b.high:
        low = low + 1 if low == b.low else low
        high = high - 1 if high == b.low else high
    return between(low, high, mixed)


@_remembered
def widened(old: Interval, new: Interval, limits: tuple[float, ...]) -> Interval:
    """Round each bound that has grown out to the next of a few limits, so that it cannot grow for ever."""

    def rounded(before: float, bound: float) -> float:
        if bound == before:
            return bound
        return next(each for each in limits if _higher(each, bound) == each)

    return Interval(-rounded(-old.low, -new.low), rounded(old.high, new.high), new.mixed)


# ---- Bounds. A rule for upper bounds serves for lower ones when they are negated.

_Bounds = tuple[float, float]


def _higher(a: float, b: float) -> float:
    if a < b or (a <= b and type(b) is Far):
        a, b = b, a
    return a + 1 if type(a) is Far and type(b) is not Far and b > a >> 5 else a


def _plus(a: float, b: float) -> float:
    if type(a) is Far and b <= MAX_STEP:
        return a
    return b if type(b) is Far and a <= MAX_STEP else a + b


def _sum(a: Interval, b: Interval) -> _Bounds:
    return -_plus(-a.low, -b.low), _plus(a.high, b.high)


def _product(a: Interval, b: Interval) -> _Bounds:
    corners = [x * y if x and y else 0 for x in a[:2] for y in b[:2]]
    return min(corners), max(corners)


def _quotient(a: Interval, b: Interval) -> _Bounds:
    if b.low < 0:
        return -a.magnitude, a.magnitude

    def divided(bound: float, divisor: float) -> float:
        if type(bound) is Far or abs(bound) == inf:
            return bound
        return -(bound < 0) if divisor == inf else bound // max(divisor, 1)

    return min(divided(a.low, y) for y in b[:2]), max(divided(a.high, y) for y in b[:2])


def _remainder(a: Interval, b: Interval) -> _Bounds:
    high = max(_plus(b.high, -1), 0)
    is_soon_reached = b.low == b.high <= 2**32  # Saying so at once spares the analysis some rounds.
    if min(a.low, b.low) >= 0 and not is_soon_reached:
        high = min(high, a.high)
    return min(b.low + 1, 0), high


def _power(a: Interval, b: Interval) -> _Bounds:
    high = max(a.magnitude, 1) ** max(b.high, 0) if max(a.magnitude, b.high) < inf and b.high <= 8 else inf
    return 0 if a.low >= 0 else -high, high


def _two_to_the(count: Interval) -> Interval:
    low, high = (min(max(each, 0), 499) for each in count[:2])
    return Interval(2**low, 2**high if high < 499 else inf)


def _bitwise(a: Interval, b: Interval) -> _Bounds:
    most = max(a.high, b.high, -a.low - 1, -b.low - 1)
    end = 1 << int(most).bit_length() if most < inf else inf
    return 0 if min(a.low, b.low) >= 0 else -end, end - 1


def _masked(a: Interval, b: Interval) -> _Bounds:
    masks = [each.high for each in (a, b) if each.low >= 0]
    return (0, min(masks)) if masks else _bitwise(a, b)


_OPERATORS: dict[type[ast.operator], Callable[[Interval, Interval], _Bounds]] = {
    ast.Add: _sum,
    ast.Sub: lambda a, b: _sum(a, negated(b)),
    ast.Mult: _product,
    ast.FloorDiv: _quotient,
    ast.Mod: _remainder,
    ast.Pow: _power,
    ast.LShift: lambda a, b: _product(a, _two_to_the(b)),
    ast.RShift: lambda a, b: _quotient(a, _two_to_the(b)),
    ast.BitAnd: _masked,
    ast.BitOr: _bitwise,
    ast.BitXor: _bitwise,
}
