"""Finds the numbers that Python can keep as ints, which index a list and print without a helper.

Every Noa number is a double, and an int acts like one as long as it stays within 2**53: sums, comparisons
and quotients are the same, and a sum of ints is never the negative zero. A *counter* is a variable whose
every value is a small whole literal, a length, or a counter plus or minus at most 16. The largest counter
thus grows by at most 16 with each operation, and it would take years of running to bring a sum of four
of them near 2**53.

An int has to be converted wherever a float is wanted. So variables that feed or are compared with each
other decide together, by a vote of their uses, in which a use inside a loop counts for more.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from aurorapy.noa import syntax as s
from aurorapy.noa.facts import Facts
from aurorapy.noa.scopes import Resolution, Variable

MAX_LITERAL = 2**32
MAX_STEP = 16
MAX_TERMS = 4

# What a use gains from an int.
INDEX, LENGTH, TEXT, MIXED, CONVERTED = 4, 2, 1, -1, -2
LOOP_WEIGHT = 8


class _Sum(NamedTuple):
    """A whole number, provided that its variables are counters."""

    terms: int  # It is no larger than so many counters together.
    variables: tuple[Variable, ...] = ()
    subtracts: bool = False


class Counters:
    def __init__(self, resolution: Resolution, facts: Facts) -> None:
        self._resolution, self._facts = resolution, facts
        self._sums: dict[s.Expression, _Sum | None] = {}
        self._sources = self._find_sources()
        self._terms: dict[Variable, int] = {}
        for variable in self._sources:  # A `let` comes after the variables of its initialiser.
            first = self._sum(variable.initial) if variable.initial and not variable.changes else None
            self._terms[variable] = max(first.terms, 1) if first else 1

        self._fed: dict[Variable, list[Variable]] = defaultdict(list)
        too_large, falling = [], []
        for variable, sources in self._sources.items():
            for total in map(self._sum, sources):
                too_large += [variable] if not total or total.terms > self._terms[variable] else []
                falling += [variable] if not total or total.subtracts else []
                for feeder in total.variables if total else ():
                    self._fed[feeder].append(variable)
        self._may_be_negative = _reached(falling, self._fed)
        self.variables = self._sources.keys() - _reached(too_large, self._fed)

        self._votes: Counter[Variable] = Counter()
        self._allies: dict[Variable, list[Variable]] = defaultdict(list)
        self._poll(resolution.program, CONVERTED, 1)
        self.variables -= self._outvoted()

    def is_whole(self, node: s.Expression) -> bool:
        """Whether Python can work this out in ints."""
        return self._whole(node) is not None

    def is_natural(self, node: s.Expression) -> bool:
        """Whether it is whole and never negative."""
        total = self._whole(node)
        return bool(total and not total.subtracts and self._may_be_negative.isdisjoint(total.variables))

    def parameters(self, call: s.Call) -> Sequence[Variable]:
        """What a call passes its arguments to, if it always calls the same function."""
        callee = self._facts.sole_callee(call)
        return [self._resolution.variables[each] for each in callee.parameters] if callee else ()

    # ---- Which variables can be counters ----

    def _find_sources(self) -> dict[Variable, list[s.Expression]]:
        """All that each variable is ever given, for those of which we see it all."""
        arguments: dict[Variable, list[s.Expression]] = {}
        for function, site in self._facts.functions.items():
            if not site.is_called_unseen and all(map(self._facts.sole_callee, site.calls)):
                for position, parameter in enumerate(
                    function.parameters[: min(site.argument_counts, default=0)]
                ):
                    arguments[self._resolution.variables[parameter]] = [
                        c.arguments[position] for c in site.calls
                    ]
        return {
            variable: [*([variable.initial] if variable.initial else arguments[variable]), *variable.assigned]
            for variable in self._resolution.variables.values()
            if (variable.initial and not variable.exposed) or variable in arguments
        }

    def _whole(self, node: s.Expression) -> _Sum | None:
        total = self._sum(node)
        return total if total and self.variables.issuperset(total.variables) else None

    def _sum(self, node: s.Expression) -> _Sum | None:
        if node not in self._sums:
            total = self._binary_sum(node) if isinstance(node, s.Binary) else self._term(node)
            self._sums[node] = total if total and total.terms <= MAX_TERMS else None
        return self._sums[node]

    def _term(self, node: s.Expression) -> _Sum | None:
        if variable := self._resolution.variable(node):
            return _Sum(self._terms[variable], (variable,)) if variable in self._terms else None
        if (number := s.literal_number(node)) is not None:
            is_whole = abs(number) <= MAX_LITERAL and number.is_integer()
            return _Sum(int(abs(number) > MAX_STEP), (), number < 0) if is_whole else None
        is_length = isinstance(node, s.Call) and self._resolution.builtin_called(node) == "length"
        return _Sum(1) if is_length and len(s.children(node)) == 2 else None

    def _binary_sum(self, node: s.Binary) -> _Sum | None:
        left, right = self._sum(node.left), self._sum(node.right)
        if not (left and right):
            return None
        if node.operator in ("+", "-"):
            subtracts = left.subtracts or right.subtracts or node.operator == "-"
            return _Sum(left.terms + right.terms, left.variables + right.variables, subtracts)
        for factor, other in (node.left, right), (node.right, left):
            if node.operator == "*" and (times := s.literal_number(factor) or 0) > 0:
                return other._replace(terms=max(other.terms, 1) * int(times))
        return None

    # ---- Which of them gain by it ----

    def _poll(self, node: s.Statement, gain: int, weight: int) -> None:
        """Count the votes under a node. Its parent gains `gain` if it is an int."""
        if isinstance(node, s.Expression) and (total := self._whole(node)):
            for variable in total.variables:
                self._votes[variable] += gain * weight
                self._ally(variable, total.variables[0])
            gain = 0
        elif isinstance(node, s.Loop):
            weight *= LOOP_WEIGHT
        for child in s.children(node):
            is_operand = gain == 0 and isinstance(node, s.Binary) and self.is_whole(node)
            self._poll(child, 0 if is_operand else self._gain(node, child, weight), weight)

    def _gain(self, parent: s.Statement, child: s.Statement, weight: int) -> int:
        match parent:
            case s.Index():
                return INDEX
            case s.String() | s.Access():
                return TEXT
            case s.Binary(operator, left, right):
                both = self._whole(left), self._whole(right)
                if operator in s.ARITHMETIC or not (both[0] and both[1]):
                    return MIXED
                return self._meet([*both[0].variables, *both[1].variables], left if child is right else right)
            case s.Let():
                return self._store(self._resolution.variables[parent], parent.value, weight)
            case s.Assign(place=place, value=value) if variable := self._resolution.variable(place):
                if child is value and parent.operator and variable not in self.variables:
                    return MIXED
                return 0 if child is place else self._store(variable, value, weight)
            case s.Call() if name := self._resolution.builtin_called(parent):
                return {"slice": INDEX, "print": TEXT, "toString": TEXT}.get(name, CONVERTED)
            case s.Call() if child is not parent.callee:
                for parameter, argument in zip(self.parameters(parent), parent.arguments, strict=False):
                    if argument is child:
                        return self._store(parameter, argument, weight)
        return CONVERTED

    def _meet(self, variables: list[Variable], other: s.Expression) -> int:
        for variable in variables:
            self._ally(variable, variables[0])
        return LENGTH if self._holds_length(other) else 0

    def _store(self, variable: Variable, value: s.Expression, weight: int) -> int:
        if variable not in self.variables:
            return CONVERTED
        self._votes[variable] += LENGTH * weight * self._holds_length(value)
        return 0

    def _holds_length(self, node: s.Expression) -> bool:
        total = self._sum(node)
        return bool(total and total.terms and not total.variables and s.literal_number(node) is None)

    def _ally(self, first: Variable, second: Variable) -> None:
        self._allies[first].append(second)
        self._allies[second].append(first)

    def _outvoted(self) -> set[Variable]:
        for feeder in self.variables:
            for variable in self.variables.intersection(self._fed[feeder]):
                self._ally(feeder, variable)
        counted: set[Variable] = set()
        outvoted: set[Variable] = set()
        for variable in self.variables:
            if variable not in counted:
                counted |= (group := _reached([variable], self._allies))
                outvoted |= group if sum(self._votes[each] for each in group) < 0 else set()
        return outvoted


def _reached(starts: Iterable[Variable], links: Mapping[Variable, list[Variable]]) -> set[Variable]:
    reached, pending = set(), [*starts]
    while pending:
        if (variable := pending.pop()) not in reached:
            reached.add(variable)
            pending += links.get(variable, ())
    return reached
