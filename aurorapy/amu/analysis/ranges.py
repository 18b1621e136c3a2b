"""The values that each integer expression can have.

With these, `n - 1` under `if (n > 0)` needs no wrapping, and `i / 2` for a loop's `i` is Python's `//`.

Inside a function the analysis follows the code, and learns from conditions. What travels further has a
*summary*: a parameter, a result, a global, and a value assigned in a loop, which the next turn can read.
Summaries start as 0 and grow, and the code that read one is looked at again, until nothing changes.

One rule rests on time rather than on logic. A variable that a loop changes only by small constant steps
cannot drift by 2**56 of them: at a hundred million a second, that would take over twenty years.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager

from aurorapy.amu import checked, types
from aurorapy.amu.analysis.effects import Effects
from aurorapy.amu.analysis.intervals import Interval, combine, narrowed, whole
from aurorapy.amu.analysis.storage import Storage
from aurorapy.amu.checked import Function, Node, Use, Variable
from aurorapy.amu.types import Integer

MAX_COUNT = 2**31  # of any array: a static one has a lower limit, and `push` stops here
_OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}

_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!="}
_MAX_STEP, _MAX_TURNS = 16, 2**56
_MAX_UNWRAPPED = 2**136  # Larger numbers would cost more than wrapping them does.
_EXACT_ROUNDS, _ALL_ROUNDS = 3, 9  # Then a growing summary jumps to its limit; then all of them do.
_MAX_TESTS = 32  # that are learnt from in one condition or chain, so that a long one takes linear time
_ZERO, _TRUTH = Interval(0, 0), Interval(0, 1)

_Key = Variable | Function | checked.Assign
_Known = dict[Variable, Interval]


class Ranges:
    def __init__(
        self, body: Node, functions: list[Function], storage: Storage, effects: Effects, open_: list[Function]
    ) -> None:
        self.exact: dict[Node, Interval] = {}
        self.unwrapped: dict[Node, Interval] = {}  # of an operator or a cast, before its result is wrapped
        self._storage = storage
        self._effects = effects
        self._volatile = storage.escaped.union(*effects.of_functions.values())
        anything = [each for function in open_ for each in function.parameters]  # Their callers are unknown.
        self._summaries: dict[_Key, Interval] = {
            each: whole(each.type) for each in anything if isinstance(each.type, Integer)
        }
        self._readers: dict[_Key, dict[Function | None, None]] = defaultdict(dict)
        self._assignments: dict[Node, list[checked.Assign]] = {}  # in each loop
        self._stale: dict[Function | None, None] = dict.fromkeys([None, *functions[::-1]])
        self._round = 0
        while self._stale:
            self._round += 1
            for function in [None, *functions] if self._round == _ALL_ROUNDS else [*self._stale]:
                self._stale.pop(function, None)
                self._analyse(function, function.body.get() if function else body)

    def takes_unwrapped(self, node: Node, operand: Node) -> bool:
        """The low bits of a sum, a product and the like depend only on the low bits of the operands."""
        if operand not in self.unwrapped or self.unwrapped[operand].magnitude >= _MAX_UNWRAPPED:
            return False
        if isinstance(node, checked.Binary):
            return node.operator not in ("/", "%", ">>") and (node.operator != "<<" or operand is node.left)
        assert isinstance(operand.type, Integer)
        return isinstance(node.type, Integer) and node.type.bits <= operand.type.bits

    # ---- Summaries ----

    def _read(self, key: _Key, type_: Integer) -> Interval:
        if self._round >= _ALL_ROUNDS:
            return whole(type_)
        self._readers[key][self._function] = None
        return self._summaries.get(key, _ZERO)

    def _contribute(self, key: _Key, value: Node) -> None:
        if not isinstance(value.type, Integer) or self._round >= _ALL_ROUNDS:
            return
        old = self._summaries.get(key, _ZERO)
        new = old.joined(self.exact[value])
        if new != old:
            if self._round > _EXACT_ROUNDS:
                low = new.low if new.low == old.low else value.type.low
                new = Interval(low, new.high if new.high == old.high else value.type.high)
            self._summaries[key] = new
            self._stale |= self._readers[key]

    # ---- What is known at one point ----

    def _analyse(self, function: Function | None, body: Node) -> None:
        self._function = function
        self._known: _Known = {}
        self._undo: dict[Variable, Interval | None] = {}
        self._is_reachable = True
        for parameter in function.parameters if function else ():
            if isinstance(parameter.type, Integer):
                self._learn(parameter, self._read(parameter, parameter.type))
        self._visit(body)
        if function:
            self._contribute(function, body)

    def _learn(self, variable: Variable, interval: Interval) -> None:
        if variable not in self._volatile:
            self._undo.setdefault(variable, self._known.get(variable))
            self._known[variable] = interval

    def _current(self, variable: Variable) -> Interval:
        assert isinstance(variable.type, Integer)
        if variable in self._known:
            return self._known[variable]
        if variable.is_global and variable not in self._storage.escaped:
            return self._read(variable, variable.type)
        return whole(variable.type)

    @contextmanager
    def _branch(self) -> Iterator[None]:
        """Forget afterwards what was learnt in here."""
        outer, self._undo, was_reachable = self._undo, {}, self._is_reachable
        yield
        for variable, before in self._undo.items():
            if before is None:
                del self._known[variable]
            else:
                self._known[variable] = before
        self._undo, self._is_reachable = outer, was_reachable

    def _assume(self, test: Node, holds: bool, budget: int = _MAX_TESTS) -> None:
        match test:
            case checked.Unary(operator="!", operand=operand):
                self._assume(operand, not holds, budget)
            case checked.Test(operator="&&" | "||"):
                if holds == (test.operator == "&&") and budget > 1:
                    self._assume(test.right, holds, budget // 2)
                    self._assume(test.left, holds, budget - 1)
            case checked.Test(left=Node(Integer()) as left, right=right):
                sign = test.operator if holds else _OPPOSITE[test.operator]
                self._narrow(left, sign, self.exact[right])
                self._narrow(right, _MIRRORED[sign], self.exact[left])
            case Use(Integer()):
                self._narrow(test, "!=" if holds else "==", _ZERO)

    def _narrow(self, node: Node, sign: str, other: Interval) -> None:
        if isinstance(node, Use) and node.variable not in self._assigned_in_test:
            self._learn(node.variable, narrowed(self._current(node.variable), sign, other))

    def _suppose(self, test: Node, holds: bool) -> None:
        self._assigned_in_test = self._effects.of(test)
        self._assume(test, holds)

    # ---- Following the code ----

    def _visit(self, node: Node) -> None:
        found: Interval | None = None
        match node:
            case Use(Integer()):
                found = self._current(node.variable)
            case checked.Constant(Integer()):
                found = Interval(node.data, node.data)
            case checked.If():
                found = self._if(node)
            case checked.Loop():
                self._loop(node)
            case checked.Test(operator="&&" | "||"):
                self._visit(node.left)
                self._choose([(node.left, node.operator == "&&", node.right)], None, is_visited=True)
                found = _TRUTH
            case _:
                for child in checked.children(node):
                    self._visit(child)
                found = self._after_children(node)
        if isinstance(node.type, Integer):
            self.exact[node] = (found or whole(node.type)).wrapped(node.type)

    def _after_children(self, node: Node) -> Interval | None:
        match node:
            case (
                checked.Binary(Integer())
                | checked.Unary(Integer(), operator="-" | "~")
                | checked.Cast(Integer())
            ):
                self.unwrapped[node] = self._operate(node)
                return self.unwrapped[node]
            case (
                checked.Declare(variable=variable, value=value)
                | checked.Assign(target=Use(variable=variable), value=value)
            ):
                if isinstance(variable.type, Integer):
                    self._learn(variable, self.exact[value])
                    if variable.is_global:
                        self._contribute(variable, value)
                    if isinstance(node, checked.Assign) and _step(node) is None:
                        self._contribute(node, value)
            case checked.Call():
                for position, value, _ in node.arguments:
                    self._contribute(node.function.parameters[position], value)
                return self._read(node.function, node.type) if isinstance(node.type, Integer) else None
            case checked.Jump() | checked.Unmatched():
                if isinstance(node, checked.Jump) and node.value and self._function:
                    self._contribute(self._function, node.value)
                self._is_reachable = False
            case checked.Block(Integer()):
                return self.exact.get(node.result, _ZERO) if node.result else _ZERO
            case checked.Test() | checked.Unary() | checked.HasTag():
                return _TRUTH
            case checked.Zero():
                return _ZERO
            case checked.Count(owner=Node(types.Array(count=count))):
                return Interval(count, count)
            case checked.Count():
                return Interval(0, MAX_COUNT)
            case checked.Member(owner=Node(types.Dynamic() as array)) if array not in self._storage.exposed:
                return Interval(0, MAX_COUNT)
        return None

    def _operate(self, node: checked.Binary | checked.Unary | checked.Cast) -> Interval:
        if isinstance(node, checked.Binary):
            left, right = [self._operand(node, each) for each in (node.left, node.right)]
            return combine(node.operator, left, right)
        if not isinstance(node.operand.type, Integer):
            return Interval(-(2**1024), 2**1024)
        operand = self._operand(node, node.operand)
        if isinstance(node, checked.Cast):
            return operand
        return combine("-", _ZERO if node.operator == "-" else Interval(-1, -1), operand)

    def _operand(self, node: Node, operand: Node) -> Interval:
        return self.unwrapped[operand] if self.takes_unwrapped(node, operand) else self.exact[operand]

    def _if(self, node: checked.If) -> Interval | None:
        self._choose([(arm.test, True, arm.body) for arm in node.arms], node.otherwise)
        bodies = [*(arm.body for arm in node.arms), node.otherwise]
        given = [self.exact[body] for body in bodies if body and isinstance(body.type, Integer)]
        return Interval(min(each.low for each in given), max(each.high for each in given)) if given else None

    def _choose(
        self, arms: list[tuple[Node, bool, Node]], otherwise: Node | None, is_visited: bool = False
    ) -> None:
        """Each arm is a test, the outcome of it that leads to the body, and that body."""
        outcomes: list[_Known] = []

        def finish(body: Node | None, changed_by_tests: dict[Variable, Interval | None]) -> None:
            if body:
                self._visit(body)
            if self._is_reachable:
                outcomes.append({each: self._known[each] for each in (*changed_by_tests, *self._undo)})

        with self._branch():
            changed_by_tests = self._undo
            for index, (test, holds, body) in enumerate(arms):
                if not is_visited:
                    self._visit(test)
                with self._branch():
                    self._suppose(test, holds)
                    finish(body, changed_by_tests)
                if index < _MAX_TESTS:
                    self._suppose(test, not holds)
            finish(otherwise, changed_by_tests)
        self._merge(outcomes)

    def _merge(self, outcomes: list[_Known]) -> None:
        self._is_reachable = bool(outcomes)
        found: dict[Variable, list[Interval]] = defaultdict(list)
        for outcome in outcomes:
            for variable, interval in outcome.items():
                found[variable].append(interval)
        for variable, intervals in found.items():
            if len(intervals) < len(outcomes):
                intervals.append(self._current(variable))
            self._learn(
                variable, Interval(min(each.low for each in intervals), max(each.high for each in intervals))
            )

    def _loop(self, loop: checked.Loop) -> None:
        for source in loop.sources:
            self._visit(source)
        self._allow_for_any_turn(loop)
        with self._branch():
            if loop.variable and isinstance(loop.variable.type, Integer):
                values = whole(loop.variable.type)
                if len(loop.sources) == 2:
                    start, end = [self.exact[each] for each in loop.sources]
                    values = Interval(start.low, max(start.low, end.high - 1))
                self._learn(loop.variable, values)
            self._visit(loop.body)

    def _allow_for_any_turn(self, loop: checked.Loop) -> None:
        """Widen what is known until it holds at every point of the loop, and so after it too."""
        if loop not in self._assignments:
            self._assignments[loop] = [
                each for each in checked.walk(loop.body) if isinstance(each, checked.Assign)
            ]
        steps: dict[Variable, Interval] = {}
        for assignment in self._assignments[loop]:
            if isinstance(target := assignment.target, Use) and isinstance(target.type, Integer):
                if (step := _step(assignment)) is not None:
                    steps[target.variable] = steps.get(target.variable, _ZERO).joined(Interval(step, step))
                else:
                    self._learn(
                        target.variable,
                        self._current(target.variable).joined(self._read(assignment, target.type)),
                    )
        for variable, (down, up) in steps.items():
            assert isinstance(variable.type, Integer)
            drift = Interval(down * _MAX_TURNS, up * _MAX_TURNS)
            self._learn(variable, combine("+", self._current(variable), drift).wrapped(variable.type))


def _step(assignment: checked.Assign) -> int | None:
    """The small constant by which `v = v + c` or `v = v - c` changes its variable."""
    match assignment.target, assignment.value:
        case Use(variable=variable), checked.Binary(
            operator="+" | "-" as sign, left=Use() as left, right=checked.Constant(data=step)
        ):
            if left.variable is variable and abs(step) <= _MAX_STEP:
                return int(step if sign == "+" else -step)
    return None
