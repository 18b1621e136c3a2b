"""Chooses the variables that Python keeps as ints, which index a list and print without a helper.

Every Noa number is a double. Where `ranges` shows that one is always whole and within 2**53, an int acts
just like it, but has to be converted wherever a float is wanted. So the variables that meet in a sum, a
comparison or an assignment decide together, by a vote of their uses, in which a loop counts for more.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from aurorapy.noa import syntax as s
from aurorapy.noa.analysis.facts import Facts
from aurorapy.noa.analysis.ranges import Ranges
from aurorapy.noa.scopes import Resolution, Variable

# What a use gains from an int.
INDEX, BESIDE_LENGTH, TEXT, BESIDE_FLOAT, CONVERTED = 4, 2, 1, -1, -2
LOOP_WEIGHT = 4

Use = tuple[s.Statement, int | Variable]  # a node with its gain, or with the variable that it is stored in


class Counters:
    def __init__(self, resolution: Resolution, facts: Facts) -> None:
        self._resolution, self._facts = resolution, facts
        self._ranges = Ranges(resolution, facts)
        self._votes: Counter[Variable] = Counter()
        self._allies: dict[Variable, list[Variable]] = defaultdict(list)
        self._poll(resolution.program, CONVERTED, 1)
        self.variables = self._elected()
        self._are_ints: dict[s.Expression, bool] = {}

    def is_whole(self, node: s.Expression) -> bool:
        return self._ranges.of(node) is not None

    def is_at_least(self, node: s.Expression, low: int) -> bool:
        """Whether it is whole, and never below a number."""
        found = self._ranges.of(node)
        return found is not None and found.low >= low

    def is_position(self, node: s.Expression) -> bool:
        """Whether it is finite and not negative, as Python wants an index to be."""
        return self.is_at_least(node, 0) or self._ranges.is_fenced(node)

    def is_int(self, node: s.Expression) -> bool:
        """Whether Python can work it out in ints."""
        if node not in self._are_ints:
            found = self.is_whole(node)
            if found and isinstance(node, s.Binary):
                found = self.is_int(node.left) and self.is_int(node.right)
            elif found and isinstance(node, s.Name):
                found = self._resolution.variable(node) in self.variables
            self._are_ints[node] = found
        return self._are_ints[node]

    def parameters(self, call: s.Call) -> Sequence[Variable]:
        """What a call passes its arguments to, if it always calls the same function."""
        callee = self._facts.sole_callee(call)
        given = callee.parameters[: len(call.arguments)] if callee else ()
        return [self._resolution.variables[each] for each in given]

    # ---- The vote ----

    def _poll(self, node: s.Statement, use: int | Variable, weight: int) -> None:
        if isinstance(node, s.Expression) and self.is_whole(node):
            if isinstance(use, Variable) and self._ranges.of(use):
                self._meet([node], 0, weight, [use])
            else:
                self._meet([node], use if isinstance(use, int) else CONVERTED, weight, [])
        elif isinstance(node, s.Binary) and self.is_whole(node.left) and self.is_whole(node.right):
            self._meet(
                [node.left, node.right], BESIDE_FLOAT if node.operator in s.ARITHMETIC else 0, weight, []
            )
        else:
            weight *= LOOP_WEIGHT if isinstance(node, s.Loop) else 1
            for child, its_use in self._uses(node):
                self._poll(child, its_use, weight)

    def _uses(self, node: s.Statement) -> Iterator[Use]:
        gain = CONVERTED
        match node:
            case s.Let():
                yield node.value, self._resolution.variables[node]
                return
            case s.Assign() if variable := self._resolution.variable(node.target):
                yield self._resolution.stored[node], variable
                return
            case s.Call() if parameters := self.parameters(node):
                yield from zip(node.arguments, parameters, strict=False)
                yield from ((each, gain) for each in (node.callee, *node.arguments[len(parameters) :]))
                return
            case s.Call():
                gains = {"slice": INDEX, "print": TEXT, "toString": TEXT}
                gain = gains.get(self._resolution.builtin_called(node) or "", CONVERTED)
            case s.Index():
                gain = INDEX
            case s.String() | s.Access():
                gain = TEXT
            case s.Binary() | s.Assign(operator=str()):
                gain = BESIDE_FLOAT
        yield from ((child, gain) for child in s.children(node))

    def _meet(self, nodes: list[s.Expression], gain: int, weight: int, variables: list[Variable]) -> None:
        """Whole expressions meet: their variables become allies, and vote."""
        while nodes:
            node = nodes.pop()
            if isinstance(node, s.Binary):
                nodes += node.left, node.right
            elif isinstance(node, s.Call):
                gain += BESIDE_LENGTH
                self._poll(node.arguments[0], CONVERTED, weight)
            elif variable := self._resolution.variable(node):
                variables.append(variable)
        for variable in variables[1:]:
            self._allies[variable].append(variables[0])
            self._allies[variables[0]].append(variable)
        if variables:
            self._votes[variables[0]] += gain * weight

    def _elected(self) -> set[Variable]:
        counted: set[Variable] = set()
        elected: set[Variable] = set()
        for variable in filter(self._ranges.of, self._ranges.sources):
            group, pending = [], [variable]
            while pending:
                if (ally := pending.pop()) not in counted:
                    counted.add(ally)
                    group.append(ally)
                    pending += self._allies[ally]
            if sum(self._votes[each] for each in group) >= 0:
                elected.update(group)
        return elected
