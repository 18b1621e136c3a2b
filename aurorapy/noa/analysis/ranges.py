"""Finds the expressions that are always whole numbers, and bounds for each (this is interval analysis).

Up to 2**53 a double holds every whole number, so within that limit `+`, `-` and `*` are exact. A variable's
range covers all that it is ever given, and at each use the `conditions` on the way may narrow it. Ranges
grow until they are stable. One that keeps growing jumps to the next of a few round bounds.

A plain counter has no bound but time. `FAR` stands for "at most `NEAR`, plus `MAX_STEP` for each operation
so far": adding a step leaves it as it is, and it would take weeks of running to make it untrue.
"""

from __future__ import annotations

from collections import Counter, defaultdict, deque
from typing import NamedTuple

from aurorapy.noa import syntax as s
from aurorapy.noa.analysis.conditions import Claim
from aurorapy.noa.analysis.facts import Facts
from aurorapy.noa.scopes import Resolution, Variable

MAX_STEP, MAX_LENGTH, NEAR, FAR, LIMIT = 16, 2**40, 2**46, 2**51, 2**53
_ROUND_BOUNDS = -1, 0, 1, 2**16, 2**26, NEAR, FAR, LIMIT
_PATIENCE = {True: 3, False: 12}  # how often a variable, or an expression, may grow before it jumps


class Range(NamedTuple):
    low: int
    high: int

    @property
    def is_empty(self) -> bool:
        return self.low > self.high


EMPTY = Range(LIMIT, -LIMIT)  # of an expression that is never evaluated
Place = Variable | s.Expression


class Ranges:
    def __init__(self, resolution: Resolution, facts: Facts) -> None:
        self._resolution, self._claims = resolution, facts.conditions.claims
        self.sources = _sources(resolution, facts)
        self._known: dict[Place, Range | None] = dict.fromkeys(self.sources, EMPTY)
        self._readers: dict[Place, list[Place]] = defaultdict(list)
        self._stoppers = {variable: self._stopping_claims(variable) for variable in self.sources}
        for node in facts.expressions:
            self._known[node] = EMPTY if self._may_be_whole(node) else None
        for variable, sources in self.sources.items():
            for source in sources:
                self._readers[source].append(variable)
        self._solve()

    def of(self, place: Place) -> Range | None:
        """None, unless it is always a whole number, and never the negative zero."""
        return self._known.get(place)

    def is_fenced(self, node: s.Expression) -> bool:
        """Whether tests on the way show that a number, whole or not, is finite and not negative."""
        claims = self._claims.get(node, ()) if isinstance(node, s.Name) else ()
        bounds = [(each.relation, found) for each in claims if each.other and (found := self.of(each.other))]
        is_finite = any(relation == "<" for relation, _ in bounds)  # NaN would pass a `<=`.
        return is_finite and any(relation in (">", ">=") and found.low >= 0 for relation, found in bounds)

    def _may_be_whole(self, node: s.Expression) -> bool:
        """If so, note what its range depends on."""
        inputs: list[Place]
        if isinstance(node, s.Binary) and node.operator in ("+", "-", "*"):
            inputs = [node.left, node.right]
        elif (variable := self._resolution.variable(node)) in self.sources and isinstance(node, s.Name):
            inputs = [variable, *(claim.other for claim in self._claims.get(node, ()) if claim.other)]
        else:
            return self._constant(node) is not None
        for each in inputs:
            self._readers[each].append(node)
        return True

    def _solve(self) -> None:
        growths: Counter[Place] = Counter()
        pending: deque[tuple[Place, Place]] = deque(
            (place, place) for place in self._known if not isinstance(place, Variable)
        )
        while pending:
            place, cause = pending.popleft()
            if (old := self._known[place]) is None:
                new = None
            else:
                new = _join(old, self.of(cause) if isinstance(place, Variable) else self._evaluate(place))
            if new != old:
                growths[place] += 1
                is_restless = growths[place] > _PATIENCE[isinstance(place, Variable)]
                self._known[place] = _widened(old, new) if old and new and is_restless else new
            if new != old or (new is None and cause is place):
                pending += ((reader, place) for reader in self._readers.get(place, ()))

    def _evaluate(self, node: s.Expression) -> Range | None:
        if isinstance(node, s.Binary):
            left, right = self.of(node.left), self.of(node.right)
            return left and right and _combined(node.operator, left, right)
        if not isinstance(node, s.Name):
            return self._constant(node)
        variable = self._resolution.variable(node)
        found = self.of(variable) if variable else None
        for claim in self._claims.get(node, ()):
            if found and claim.other and (other := self.of(claim.other)):
                found = _narrowed(found, "<" if self._stops_in_time(claim, other) else claim.relation, other)
        return found

    def _constant(self, node: s.Expression) -> Range | None:
        if (number := s.literal_number(node)) is not None:
            return _between(int(number), int(number)) if number.is_integer() else None
        is_length = isinstance(node, s.Call) and self._resolution.builtin_called(node) == "length"
        return Range(0, MAX_LENGTH) if is_length and len(s.children(node)) == 2 else None

    # ---- `if i == n { break; }` bounds a counter that cannot step over `n` ----

    def _stopping_claims(self, variable: Variable) -> set[Claim]:
        """The `!=` claims that hold at each of its assignments, if all of those add 1."""
        held: list[set[Claim]] = []
        for value in variable.assigned:
            match value:
                case s.Binary("+", s.Name() as old, s.Number(1)) if (
                    self._resolution.variable(old) is variable
                ):
                    held.append({claim for claim in self._claims.get(old, ()) if claim.relation == "!="})
                case _:
                    return set()
        return set.intersection(*held) if held else set()

    def _stops_in_time(self, claim: Claim, other: Range) -> bool:
        counter = claim.subject
        if claim not in self._stoppers[counter] or not (counter.initial and claim.other):
            return False
        start, end = s.literal_number(counter.initial), self._resolution.variable(claim.other)
        is_fixed = s.is_constant(claim.other) or (
            end and not end.changes and end.live_from < counter.live_from
        )
        return bool(is_fixed and start is not None and start <= other.low)


def _sources(resolution: Resolution, facts: Facts) -> dict[Variable, list[s.Expression]]:
    """All that each variable is ever given, for those of which we see it all."""
    firsts = {
        each: [each.initial] for each in resolution.variables.values() if each.initial and not each.exposed
    }
    for function, usage in facts.functions.items():
        if not usage.is_called_unseen and all(map(facts.sole_callee, usage.calls)):
            for position, parameter in enumerate(
                function.parameters[: min(usage.argument_counts, default=0)]
            ):
                firsts[resolution.variables[parameter]] = [call.arguments[position] for call in usage.calls]
    return {variable: [*values, *variable.assigned] for variable, values in firsts.items()}


# ---- Arithmetic on ranges. A rule for upper bounds serves for lower ones when they are negated. ----


def _between(low: int, high: int) -> Range | None:
    return Range(-_bound(-low), _bound(high)) if max(-low, high) <= LIMIT else None


def _bound(high: int) -> int:
    """A bound that arithmetic has reached must not pass for `FAR`."""
    return FAR + 1 if NEAR < high <= FAR else high


def _sum(a: int, b: int) -> int:
    is_step = min(a, b) <= MAX_STEP and (max(a, b) == FAR or max(a, b) <= NEAR < a + b)
    return FAR if is_step else _bound(a + b)


def _combined(operator: str, a: Range, b: Range) -> Range | None:
    if a.is_empty or b.is_empty:
        return EMPTY
    if operator == "*":
        if min(a.low, b.low) < 0 and max(a.low, b.low) < 1:
            return None  # `0 * -1` is the negative zero.
        products = [x * y for x in a for y in b]
        return _between(min(products), max(products))
    b = b if operator == "+" else Range(-b.high, -b.low)
    low, high = -_sum(-a.low, -b.low), _sum(a.high, b.high)
    return Range(low, high) if max(-low, high) <= LIMIT else None


def _narrowed(a: Range, relation: str, b: Range) -> Range:
    """The part of `a` that can stand in a relation to some number of `b`."""
    low, high = a
    if b.is_empty:
        return EMPTY
    if relation in ("<", "<=", "==") or (relation == "!=" and b.low == b.high == high):
        high = min(high, b.high if relation in ("<=", "==") else _sum(b.high, -1))
    if relation in (">", ">=", "==") or (relation == "!=" and b.low == b.high == low):
        low = max(low, b.low if relation in (">=", "==") else -_sum(-b.low, -1))
    return Range(low, high) if low <= high else EMPTY


def _join(a: Range, b: Range | None) -> Range | None:
    return b and Range(min(a.low, b.low), max(a.high, b.high))


def _widened(old: Range, new: Range) -> Range:
    def rounded(before: int, high: int) -> int:
        return high if high == before else next(bound for bound in _ROUND_BOUNDS if bound >= high)

    return Range(-rounded(-old.low, -new.low), rounded(old.high, new.high))
