"""What the range analysis knows at one point of a scope, and how assignments and tests add to that."""

from __future__ import annotations

import ast
from collections.abc import Callable, Hashable
from functools import reduce

from aurorapy.emit import py
from aurorapy.tuning.comparisons import MIRRORED, OPPOSITE
from aurorapy.tuning.intervals import ANY_INT, NEVER, NO_INT, ZERO, Interval, narrowed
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
        self.versions: dict[str, int] = {}  # how often each variable has been assigned
        self.volatile: set[str] = set()  # the variables of which a call makes us forget what we know
        self.shadowed: dict[str, Interval] = {}  # the variables of the comprehensions that we are in
        self.tested: set[type[ast.operator]] = set()  # the operators of which a test has told us something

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
        if self.scope.is_volatile(name) and name not in self.volatile:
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
            if name in self.path.known:
                self.path.learn(name, None)

    # ---- Tests

    def assume(self, test: ast.expr, holds: bool) -> None:
        """Learn from the outcome of a test that has just been followed."""
        if "changes" not in test.__dict__:
            py.noted(test, changes=self.changed_by(test))
        self.narrow_by(test, holds, test.__dict__["changes"])

    def changed_by(self, test: ast.expr) -> frozenset[str]:
        """The variables whose value may not be the one that the test saw."""
        nodes = [*py.walk(test)]
        names = {each.target.id for each in nodes if type(each) is ast.NamedExpr}
        if any(
            type(each) is ast.Call and self.program.effect(each, self.scope) is Effect.WRITES
            for each in nodes
        ):
            names.update(filter(self.scope.is_volatile, py.names_in(test)))
        return frozenset(names)

    def narrow_by(self, test: ast.expr, holds: bool, changed: frozenset[str]) -> None:
        match test:
            case ast.Compare(left, operators, others) if holds or len(others) == 1:
                for operator, right in zip(operators, others, strict=True):
                    if type(operator) in OPPOSITE:
                        relation = type(operator) if holds else OPPOSITE[type(operator)]
                        self.narrow(left, relation, right, changed)
                        self.narrow(right, MIRRORED[relation], left, changed)
                    left = right
            case ast.Name():
                self.narrow(
                    test, ast.NotEq if holds else ast.Eq, py.noted(py.constant(0), range=ZERO), changed
                )
            case ast.UnaryOp(ast.Not(), operand):
                self.narrow_by(operand, not holds, changed)
            case ast.BoolOp(connective, parts) if holds == isinstance(connective, ast.And):
                for part in parts:
                    self.narrow_by(part, holds, changed)

    def narrow(
        self, node: ast.expr, relation: type[ast.cmpop], other: ast.expr, changed: frozenset[str]
    ) -> None:
        if type(node) is ast.Name and node.id not in changed and node.id not in self.shadowed:
            own = self.load(node)
            self.learn(node.id, narrowed(own.met(vars(node).get("bounds", own)), relation, range_of(other)))
            if type(other) is ast.Name and not changed:  # After `a >= b`, `a - b` is not negative.
                gap = narrowed(ANY_INT, relation, ZERO)._replace(mixed=True)
                self.learn_of(ast.BinOp(node, ast.Sub(), other), gap)
        elif type(node) is ast.BinOp and not changed:
            self.learn_of(node, narrowed(range_of(node), relation, range_of(other)))
        elif (check := self.rules.checks.get(py.called(node) or "")) and not changed:
            operand = operand_of(node)
            if range_of(operand).within(check.bounds):  # So the check changed nothing.
                self.narrow(operand, relation, other, changed)

    def learn_of(self, node: ast.BinOp, value: Interval) -> None:
        if key := self.key_of(node):
            self.tested.add(type(node.op))
            self.path.learn(key, value.met(self.path.known.get(key, value)))

    def key_of(self, node: ast.BinOp) -> Hashable | None:
        """Two operations on variables and numbers, such as `a + 1`, have one value if they have one key."""
        operands: list[Hashable] = []
        for each in node.left, node.right:
            if type(each) is ast.Constant and type(each.value) is int:
                operands.append(each.value)
            elif type(each) is ast.Name and not (self.shadowed or self.scope.is_volatile(each.id)):
                operands.append((each.id, self.versions.get(each.id)))
            else:
                return None
        return type(node.op), *operands
