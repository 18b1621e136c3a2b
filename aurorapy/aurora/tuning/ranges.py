"""The range of each number, carried through assignments and tests.

After `n smaller 2` has failed, `n - 1` cannot wrap. The ranges are safe because each only ever holds
more values than can occur: where paths meet they are joined, and a loop forgets what it assigns.
"""

from __future__ import annotations

import ast
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple


class Number(NamedTuple):
    """Tuned code, and the range of its value as a number.

    A range that goes beyond a tape marks a value that is still to be wrapped: see `wrapping`.
    """

    code: ast.expr
    low: int
    high: int
    is_boolean: bool = False
    is_wide: bool = False  # only a guess, which picks the quicker way to wrap

    def joined(self, other: Number) -> Number:
        low, high = min(self.low, other.low), max(self.high, other.high)
        return Number(
            self.code, low, high, self.is_boolean and other.is_boolean, self.is_wide or other.is_wide
        )


# A variable at one of its assignments. What is known about the order of two lapses with either.
_Version = tuple[str, int]
_OPPOSITE = {ast.Lt: ast.GtE, ast.Gt: ast.LtE, ast.Eq: ast.NotEq, ast.NotEq: ast.Eq}


class Facts:
    """What is known on one path. It holds only what has changed since the fork from `outer`."""

    def __init__(self, largest: int, known: Mapping[str, Number], outer: Facts | None = None) -> None:
        self._largest = largest
        self._globals = known
        self._outer = outer
        self._own: dict[str, Number] = {}
        self._gaps: dict[tuple[_Version, _Version], int] = {}  # the least by which the first is the bigger
        self._versions: Counter[str] = outer._versions if outer else Counter()

    def of(self, code: ast.expr) -> Number:
        if type(code) is ast.Constant and isinstance(code.value, int):
            return Number(code, code.value, code.value, type(code.value) is bool, code.value >= 2**20)
        if type(code) is ast.Name:
            facts: Facts | None = self
            while facts and code.id not in facts._own:
                facts = facts._outer
            if known := facts._own[code.id] if facts else self._globals.get(code.id):
                return Number(code, known.low, known.high, known.is_boolean, known.is_wide)
        return Number(code, 0, self._largest)

    def assign(self, name: str, value: Number) -> None:
        self._own[name] = value
        self._versions[name] += 1

    def forget(self, names: Iterable[str]) -> None:
        for name in names:
            self.assign(name, Number(ast.Name(name), 0, self._largest))

    def least_gap(self, bigger: ast.expr, smaller: ast.expr) -> int | None:
        """A lower bound for `bigger - smaller`, if a test has compared these two variables."""
        pair = self._pair(bigger, smaller)
        facts: Facts | None = self
        while pair and facts:
            if pair in facts._gaps:
                return facts._gaps[pair]
            facts = facts._outer
        return None

    def fork(self, test: ast.expr, holds: bool) -> Facts:
        """The facts where a tuned test has turned out one way."""
        facts = Facts(self._largest, self._globals, self)
        facts._assume(test, holds)
        return facts

    def join(self, *forks: Facts) -> None:
        """Go on from the forks that reach their end."""
        if len(forks) == 1:
            self._own |= forks[0]._own
            self._gaps |= forks[0]._gaps
        elif forks:
            one, other = forks
            for name, known in (one._own | other._own).items():
                self._own[name] = known.joined(one.of(ast.Name(name))).joined(other.of(ast.Name(name)))

    def _assume(self, test: ast.expr, holds: bool) -> None:
        match test:
            case ast.Name():
                self._differ(test, 0) if holds else self._narrow(test, 0, 0)
            case ast.UnaryOp(ast.Not(), operand):
                self._assume(operand, not holds)
            case ast.BoolOp(operator, parts) if holds == isinstance(operator, ast.And):
                for part in parts:
                    self._assume(part, holds)
            case ast.Compare(left, [operator], [right]) if type(operator) in _OPPOSITE:
                self._compared(left, type(operator) if holds else _OPPOSITE[type(operator)], right)

    def _compared(self, left: ast.expr, operator: type, right: ast.expr) -> None:
        if operator is ast.NotEq:
            for one, other in (left, self.of(right)), (right, self.of(left)):
                if other.low == other.high:
                    self._differ(one, other.low)
        if operator in (ast.Gt, ast.GtE, ast.Eq):
            self._order(left, right, int(operator is ast.Gt))
        if operator in (ast.Lt, ast.LtE, ast.Eq):
            self._order(right, left, int(operator is ast.Lt))

    def _order(self, bigger: ast.expr, smaller: ast.expr, gap: int) -> None:
        self._narrow(bigger, self.of(smaller).low + gap, self._largest)
        self._narrow(smaller, 0, self.of(bigger).high - gap)
        if pair := self._pair(bigger, smaller):
            self._gaps[pair] = gap

    def _differ(self, variable: ast.expr, value: int) -> None:
        known = self.of(variable)
        self._narrow(variable, known.low + (known.low == value), known.high - (known.high == value))

    def _narrow(self, variable: ast.expr, low: int, high: int) -> None:
        known = self.of(variable)
        low, high = max(low, known.low), min(high, known.high)
        if type(variable) is ast.Name and low <= high:  # If not, this path is never taken.
            self._own[variable.id] = known._replace(low=low, high=high)

    def _pair(self, one: ast.expr, other: ast.expr) -> tuple[_Version, _Version] | None:
        if type(one) is ast.Name and type(other) is ast.Name:
            return (one.id, self._versions[one.id]), (other.id, self._versions[other.id])
        return None
