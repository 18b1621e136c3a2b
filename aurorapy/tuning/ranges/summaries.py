"""The two memories of the range analysis: what is known on one path, and what is known everywhere."""

from __future__ import annotations

from collections.abc import Hashable
from math import inf

from aurorapy.tuning.intervals import MAX_STEP, NEVER, Far, Interval, widened
from aurorapy.tuning.rules import Rules
from aurorapy.tuning.scopes import Scope

EXACT_GROWTHS = 3  # After so many, a summary that still grows is widened.
MAX_EXPECTED = 4  # limits that are taken from the program. Each can cost the analysis another round.

Changes = dict[Hashable, Interval | None]  # None: nothing is known any more


class Summaries:
    """All that a variable, a parameter, a result or a front end's key ever holds.

    A summary starts empty and only grows. A scope that read it before it grew is `stale`: it has to be
    analysed again. When none is, every summary is true.
    """

    def __init__(self, rules: Rules, scopes: list[Scope]) -> None:
        self.stale = dict.fromkeys(scopes)
        self._values: dict[Hashable, Interval] = {**rules.contents}
        self._readers: dict[Hashable, dict[Scope, int]] = {}
        self._growths: dict[Hashable, int] = {}
        self.visits = dict.fromkeys(scopes, 0)
        ends = {end for each in rules.checks.values() for end in (-each.bounds.low, each.bounds.high)}
        self.limits = tuple(sorted({-1, 0, 1, 2**20, Far(rules.horizon), *ends, inf}))
        self._expected = 0
        self.surprises = 0  # how often a summary has grown after it was read

    def expect(self, limit: int) -> None:
        """`if x >= 1000: x -= 1000` suggests that something stays at 1000 or below: let widening try that."""
        if limit > MAX_STEP and self._expected < MAX_EXPECTED and limit not in self.limits:
            self._expected += 1
            self.limits = tuple(sorted({*self.limits, limit}))

    def read(self, key: Hashable, reader: Scope) -> Interval:
        self._readers.setdefault(key, {})[reader] = self.visits[reader]
        return self._values.get(key, NEVER)

    def add(self, key: Hashable, value: Interval) -> None:
        old = self._values.get(key, NEVER)
        if (new := old.joined(value)) == old:
            return
        if readers := self._readers.pop(key, None):
            self.surprises += 1
            self._growths[key] = self._growths.get(key, 0) + 1
            if old.low <= old.high and self._growths[key] > EXACT_GROWTHS:
                new = widened(old, new, self.limits)
            self.stale.update(
                (scope, None) for scope, visit in readers.items() if visit == self.visits[scope]
            )
        self._values[key] = new


class Path:
    """What is known at one point of a scope. To leave a branch it undoes its changes, and copies nothing."""

    def __init__(self) -> None:
        self.known: Changes = {}
        self.is_reachable = True
        self._trail: list[tuple[Hashable, Interval | None]] = []

    def learn(self, key: Hashable, value: Interval | None) -> None:
        self._trail.append((key, self.known.get(key)))
        self.known[key] = value

    def fork(self) -> tuple[int, bool]:
        return len(self._trail), self.is_reachable

    def back_to(self, fork: tuple[int, bool]) -> Changes | None:
        """Undo all since a fork. Gives what had changed, or None if the branch does not reach its end."""
        start, known = fork[0], self.known
        undone = self._trail[start:]
        changes = {key: known[key] for key, _ in undone} if self.is_reachable else None
        known.update(reversed(undone))
        del self._trail[start:]
        self.is_reachable = fork[1]
        return changes

    def perhaps(self, fork: tuple[int, bool]) -> None:
        """Go on as if all since a fork may have been skipped."""
        self.merge(self.back_to(fork), {} if fork[1] else None)

    def merge(self, *branches: Changes | None) -> None:
        """Go on from any of some branches."""
        reaching = [each for each in branches if each is not None]
        self.is_reachable = bool(reaching)
        merged: Changes = {}
        counts: dict[Hashable, int] = {}
        for changes in reaching:
            for key, value in changes.items():
                other = merged.get(key, value)
                merged[key], counts[key] = value and other and value.joined(other), counts.get(key, 0) + 1
        for key, value in merged.items():
            unchanged = self.known.get(key) if counts[key] < len(reaching) else value
            self.learn(key, value and unchanged and value.joined(unchanged))
