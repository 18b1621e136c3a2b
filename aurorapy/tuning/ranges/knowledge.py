"""What the range analysis knows at one point of a scope, and how assignments and tests add to that."""

from __future__ import annotations

import ast
from collections.abc import Callable, Hashable
from functools import reduce

from aurorapy.emit import py
from aurorapy.tuning.comparisons import Fact, facts
from aurorapy.tuning.intervals import ANY, NEVER, NO_INT, ZERO, Interval, narrowed
from aurorapy.tuning.ranges.summaries import Path, Summaries
from aurorapy.tuning.rules import Effect, operand_of, range_of
from aurorapy.tuning.scopes import Program, Scope

MAX_VISITS = 28  # of one scope
MAX_CARRIED = 48  # variables that are followed from one round of a loop into the next, or across a call


class Knowledge:
    """It lasts for one visit of one scope. `visit` follows a function that this scope calls."""

    def __init__(
        self, program: Program, scope: Scope, summaries: Summaries, visit: Callable[[Scope], None]
    ) -> None:
        self.program, self.rules, self.scope = program, program.rules, scope
        self.summaries, self.visit = summaries, visit
        self.path = Path()
        self.changeable = {name for name, each in scope.variables.items() if each.is_volatile}
        self.versions: dict[str, int] = {}  # how often each variable has been assigned
        self.volatile: set[str] = set()  # those of the `changeable` of which a call makes us forget something
        self.shadowed: dict[str, Interval] = {}  # the variables of the comprehensions that we are in
        self.tested: set[type] = set()  # the operators of which a test has told us something

    def summary(self, key: Hashable) -> Interval:
        if self.summaries.visits[self.scope] >= MAX_VISITS:
            return self.rules.anything
        return self.summaries.read(key, self.scope)

    def unknown(self, node: ast.AST) -> Interval:
        """A value that we cannot follow, unless the front end has said where it was written."""
        if "reads" not in node.__dict__:
            return self.rules.anything
        return reduce(Interval.joined, map(self.summary, node.__dict__["reads"]), NEVER)

    def noted(self, node: ast.AST, value: Interval) -> Interval:
        notes = node.__dict__
        if "bounds" in notes:
            value = value.met(notes["bounds"])
        for key in notes.get("writes", ()):
            self.summaries.add(key, value)
        return value

    # ---- Variables

    def load(self, node: ast.Name) -> Interval:
        if known := self.shadowed.get(node.id) or self.path.known.get(node.id):
            return known
        variable = self.scope.variables[node.id]
        if not variable.scope or (not variable.scope.outer and node.id in self.rules.rebound):
            return self.unknown(node)
        return NO_INT if variable.function else self.summary(variable)

    def learn(self, name: str, value: Interval) -> None:
        if name in self.changeable and name not in self.volatile:
            if len(self.volatile) >= MAX_CARRIED:
                return
            self.volatile.add(name)
        self.path.learn(name, value)

    def assign(self, name: str, value: Interval) -> None:
        self.learn(name, value)
        self.renew(name)
        self.summaries.add(self.scope.variables[name], value)

    def renew(self, name: str) -> None:
        """What tests have shown about sums and differences with this variable no longer holds."""
        self.versions[name] = self.versions.get(name, 0) + 1

    def forget_volatile(self) -> None:
        for name in self.volatile:
            if self.path.known.get(name):
                self.path.learn(name, None)

    # ---- Tests

    def assume(self, test: ast.expr, holds: bool) -> None:
        """Learn from the outcome of a test that has just been followed."""
        if "lessons" not in test.__dict__:
            outcomes = ([*filter(None, facts(test, outcome))] for outcome in (False, True))
            both_ways = [[side for each in some for side in (each, each.mirrored())] for some in outcomes]
            py.noted(test, lessons=(*both_ways, self.changed_by(test)))
        if_false, if_true, changed = test.__dict__["lessons"]
        for each in if_true if holds else if_false:
            self.narrow(each, changed)

    def changed_by(self, test: ast.expr) -> frozenset[str]:
        """The variables whose value may not be the one that the test saw."""
        nodes = py.walk(test)
        names = {each.target.id for each in nodes if type(each) is ast.NamedExpr}
        calls = (each for each in nodes if type(each) is ast.Call)
        if self.changeable and any(self.program.effect(each, self.scope) is Effect.WRITES for each in calls):
            names |= self.changeable & py.names_in(test)
        return frozenset(names)

    def narrow(self, fact: Fact, changed: frozenset[str]) -> None:
        """Learn about the left side of a fact."""
        node, relation, other = fact
        if type(node) is ast.Name and node.id not in changed and node.id not in self.shadowed:
            own = self.load(node)
            own = own.met(node.__dict__["bounds"]) if "bounds" in node.__dict__ else own
            self.learn(node.id, narrowed(own, relation, range_of(other)))
            if type(other) is ast.Name and not changed:  # After `a >= b`, `a - b` is not negative.
                self.learn_of(ast.Sub, node, other, narrowed(ANY, relation, ZERO))
        elif type(node) is ast.BinOp and not changed:
            shown = narrowed(range_of(node), relation, range_of(other))
            self.learn_of(type(node.op), node.left, node.right, shown)
        elif type(node) is ast.Call and not changed and (check := self.rules.check_of(node)):
            operand = operand_of(node)
            if range_of(operand).within(check.bounds):  # So the check changed nothing.
                self.narrow(Fact(operand, relation, other), changed)

    def learn_of(self, operator: type, left: ast.expr, right: ast.expr, value: Interval) -> None:
        if key := self.key_of(operator, left, right):
            self.tested.add(operator)
            self.path.learn(key, value.met(self.path.known.get(key) or value))

    def key_of(self, operator: type, left: ast.expr, right: ast.expr) -> Hashable | None:
        """Two operations on variables and numbers, such as `a + 1`, have one value if they have one key."""
        operands: list[Hashable] = []
        for each in left, right:
            if type(each) is ast.Constant and type(each.value) is int:
                operands.append(each.value)
            elif type(each) is ast.Name and not (self.shadowed or each.id in self.changeable):
                operands.append((each.id, self.versions.get(each.id)))
            else:
                return None
        return operator, *operands
