"""The range analysis: notes on each expression the interval of its values, for `rules.range_of`.

It follows each scope's code as Python would run it, with intervals in place of values, and learns from
tests: after `if n < 2: return n`, `n - 1` is at least 1. A loop is followed again until what is known at
its start no longer grows. What travels between scopes goes through `Summaries`.

Each scope and each loop is followed a limited number of times, so the time is linear. At the limit it
assumes that what it would have looked up may be anything.
"""

from __future__ import annotations

import ast
from collections.abc import Callable, Hashable
from functools import reduce
from typing import Any

from aurorapy.emit import py
from aurorapy.tuning.counters import MIRRORED, OPPOSITE, counter_of
from aurorapy.tuning.intervals import (
    ANY_INT,
    MAX_STEP,
    NEVER,
    NO_INT,
    Interval,
    between,
    combined,
    narrowed,
    negated,
    widened,
)
from aurorapy.tuning.rules import Check, Effect, range_of
from aurorapy.tuning.scopes import COMPREHENSIONS, Program, Scope
from aurorapy.tuning.summaries import EXACT_GROWTHS, Changes, Path, Summaries

MAX_VISITS = 24  # of one scope
MAX_ROUNDS = 16  # of one nest of loops, in one visit
MAX_CARRIED = 48  # variables that are followed from one round of a loop into the next
MAX_WAITING = 8  # scopes whose visit waits for that of a function which they call
_ZERO = Interval(0, 0)


def find_ranges(program: Program) -> None:
    summaries = Summaries(program.rules, program.scopes)
    loops: dict[ast.stmt, _Loop] = {}
    while summaries.stale:
        for scope in [*summaries.stale]:
            if scope in summaries.stale:
                _Visit(program, scope, summaries, loops, ()).run()


class _Loop:
    def __init__(self, node: ast.stmt) -> None:
        self.assigned = sorted({*py.bound_in(node)})
        self.at_start: dict[str, Interval] = {}  # what later rounds start with
        self.growths: dict[str, int] = {}
        self.carried: dict[str, Interval] = {}  # what the present round started with
        self.exits: list[Changes | None] = []


class _Visit:
    """One walk through one scope."""

    def __init__(
        self,
        program: Program,
        scope: Scope,
        summaries: Summaries,
        loops: dict[ast.stmt, _Loop],
        waiting: tuple[Scope, ...],
    ) -> None:
        self.program, self.rules, self.scope = program, program.rules, scope
        self.summaries, self.loops, self.waiting = summaries, loops, (*waiting, scope)
        self.path = Path()
        self.versions: dict[str, int] = {}  # how often each variable has been assigned
        self.volatile: set[str] = set()  # the variables of which a call makes us forget what we know
        self.shadowed: dict[str, Interval] = {}  # the variables of the comprehensions that we are in
        self.nest: list[_Loop] = []
        self.has_grown = False
        self.rounds = 0

    def run(self) -> None:
        scope, node = self.scope, self.scope.node
        del self.summaries.stale[scope]
        self.summaries.visits[scope] += 1
        if scope.outer and type(node) is not ast.ClassDef:
            for each in py.all_parameters(node.args):
                given = self.summary(each)
                if (
                    "reads" in vars(each)
                    or scope.has_unseen_callers
                    or each in (node.args.vararg, node.args.kwarg)
                ):
                    given = given.joined(self.unknown(each))
                self.assign(each.arg, self.noted(each, given))
        for block in scope.blocks:
            self.block(block)
        if self.path.is_reachable:
            self.summaries.add(scope, NO_INT if scope.blocks else self.value(node.body))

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
        self.versions[name] = self.versions.get(name, 0) + 1
        self.summaries.add(self.scope.variables[name], value)

    def forget_volatile(self) -> None:
        for name in self.volatile:
            if name in self.path.known:
                self.path.learn(name, None)

    def store(self, target: ast.expr, value: Interval | None) -> None:
        """With no `value`, the target gets one that we cannot follow."""
        value = self.noted(target, value or self.unknown(target))
        if type(target) is ast.Name:
            self.assign(target.id, value)
        elif type(target) is ast.Tuple or type(target) is ast.List:
            for each in target.elts:
                self.store(each, None)
        elif type(target) is ast.Starred:
            self.store(target.value, NO_INT)
        else:
            self.children(target)

    def difference(self, left: ast.expr, right: ast.expr) -> Hashable | None:
        """The key for what a test has shown about `left - right`. It lapses when either is assigned."""
        if type(left) is not ast.Name or type(right) is not ast.Name or self.shadowed:
            return None
        if self.scope.is_volatile(left.id) or self.scope.is_volatile(right.id):
            return None
        return left.id, self.versions.get(left.id), right.id, self.versions.get(right.id)

    # ---- Statements

    def block(self, statements: list[ast.stmt]) -> None:
        path = self.path
        for node in statements:
            match node:
                case ast.Assign([_]):
                    for target, value in [(target, self.value(each)) for target, each in py.assigned(node)]:
                        self.store(target, value)
                case ast.If():
                    self.choose(node.test, self.block, node.body, node.orelse)
                case ast.Return():
                    self.summaries.add(self.scope, self.value(node.value) if node.value else NO_INT)
                case ast.Expr():
                    self.value(node.value)
                case ast.AugAssign():
                    old = self.value(node.target, is_target=True)
                    self.store(node.target, combined(type(node.op), old, self.value(node.value)))
                case ast.Assign() | ast.AnnAssign() if node.value:
                    value = self.value(node.value)
                    for target in node.targets if isinstance(node, ast.Assign) else [node.target]:
                        self.store(target, value)
                case ast.While() | ast.For():
                    self.loop(node)
                case ast.Continue():
                    self.next_round()
                case ast.Break():
                    self.leave_loop()
                case ast.Match():
                    self.match(node)
                case ast.FunctionDef() | ast.ClassDef():
                    self.function(node)
                    self.assign(node.name, NO_INT)
                case ast.Try() | ast.With():
                    raise NotImplementedError("the range analysis does not follow exceptions")
                case _:
                    self.children(node)
            if type(node) in (ast.Return, ast.Raise, ast.Break, ast.Continue):
                path.is_reachable = False

    def choose(self, test: ast.expr, follow: Callable[[Any], Any], *arms: object) -> list[Any]:
        self.value(test)
        results, branches = [], []
        for holds, arm in zip((True, False), arms, strict=True):
            fork = self.path.fork()
            self.assume(test, holds)
            results.append(follow(arm))
            branches.append(self.path.back_to(fork))
        self.path.merge(*branches)
        return results

    def match(self, node: ast.Match) -> None:
        self.value(node.subject)
        branches: list[Changes | None] = [{} if self.path.is_reachable else None]
        for case in node.cases:
            fork = self.path.fork()
            for each in py.walk(case.pattern):
                if isinstance(each, ast.MatchAs | ast.MatchStar) and each.name:
                    self.assign(each.name, self.noted(each, self.unknown(each)))
            if case.guard:
                self.value(case.guard)
                self.path.merge(self.path.back_to(fork), branches[0])  # If it fails, its names stay bound.
                fork = self.path.fork()
            self.block(case.body)
            branches.append(self.path.back_to(fork))
        self.path.merge(*branches)

    # ---- Loops

    def loop(self, node: ast.While | ast.For) -> None:
        if node not in self.loops:
            self.loops[node] = _Loop(node)
        items = self.items(node.iter) if isinstance(node, ast.For) else None
        if self.nest:
            self.round(node, items)
            return
        for self.rounds in range(MAX_ROUNDS + 1):  # noqa: B020
            fork, self.has_grown = self.path.fork(), False
            self.round(node, items)
            if not self.has_grown:
                return
            self.path.back_to(fork)

    def round(self, node: ast.While | ast.For, items: Interval | None) -> None:
        """Follow one round that stands for them all, and go on from the loop's exits."""
        loop, path = self.loops[node], self.path
        test = self.loop_test(node) if isinstance(node, ast.While) else None
        self.forget_volatile()
        loop.carried, loop.exits = {}, []
        for name in loop.assigned:
            self.versions[name] = self.versions.get(name, 0) + 1
            if first := path.known.get(name):
                if len(loop.carried) < MAX_CARRIED and self.rounds < MAX_ROUNDS:
                    loop.carried[name] = first.joined(loop.at_start.get(name, first))
                path.learn(name, loop.carried.get(name))
        self.nest.append(loop)
        start = path.fork()
        if isinstance(node, ast.For):
            self.leave_loop()
            self.store(node.target, items)
        elif test and not (type(test) is ast.Constant and test.value):
            self.value(node.test)
            fork = path.fork()
            self.assume(node.test, False)
            self.leave_loop()
            path.back_to(fork)
            self.assume(test, True)
        self.block(node.body)
        self.next_round()
        self.nest.pop()
        path.back_to(start)
        path.merge(*loop.exits)

    def loop_test(self, node: ast.While) -> ast.expr:
        """`while i != n` means `while i < n`, if `i` starts below `n` and cannot step over it."""
        counter = counter_of(node, self.scope, self.program)
        if not counter or counter.relation is not ast.NotEq:
            return node.test
        (bound,), step = counter.bounds, counter.direction
        if type(counter.step) is not ast.Constant or counter.step.value != 1:
            return node.test
        start, end = self.load(counter.variable), self.value(bound)
        stops = not (start.mixed or end.mixed) and (
            start.high <= end.low if step > 0 else start.low >= end.high
        )
        py.noted(node, stops_at_its_bound=stops)
        return py.compare(counter.variable, ast.Lt() if step > 0 else ast.Gt(), bound) if stops else node.test

    def leave_loop(self) -> None:
        if self.path.is_reachable:
            self.nest[-1].exits.append({name: self.path.known.get(name) for name in self.nest[-1].carried})

    def next_round(self) -> None:
        loop = self.nest[-1]
        for name, old in loop.carried.items() if self.path.is_reachable else ():
            old = old.joined(loop.at_start.get(name, old))
            new = old.joined(self.path.known.get(name) or self.summary(self.scope.variables[name]))
            if new != old:
                loop.growths[name] = loop.growths.get(name, 0) + 1
                is_a_step = max(old.low - new.low, new.high - old.high) <= MAX_STEP
                if is_a_step or loop.growths[name] >= EXACT_GROWTHS:
                    new = widened(old, new, self.summaries.limits)
                loop.at_start[name], self.has_grown = new, True

    def items(self, node: ast.expr) -> Interval | None:
        self.value(node)
        if not isinstance(node, ast.Call) or py.called(node) != "range":
            return None
        given = [range_of(each).met(ANY_INT) for each in node.args]
        start, end, step = (_ZERO, *given, _ZERO)[:3] if len(given) == 1 else (*given, _ZERO)[:3]
        rising = narrowed(between(start.low, ANY_INT.high), ast.Lt, end) if step.high >= 0 else NEVER
        falling = narrowed(between(ANY_INT.low, start.high), ast.Gt, end) if step.low < 0 else NEVER
        return rising.joined(falling)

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
                    test, ast.NotEq if holds else ast.Eq, py.noted(py.constant(0), range=_ZERO), changed
                )
            case ast.UnaryOp(ast.Not(), operand):
                self.narrow_by(operand, not holds, changed)
            case ast.BoolOp(connective, parts) if holds == isinstance(connective, ast.And):
                for part in parts:
                    self.narrow_by(part, holds, changed)

    def narrow(
        self, node: ast.expr, relation: type[ast.cmpop], other: ast.expr, changed: frozenset[str]
    ) -> None:
        if type(node) is not ast.Name or node.id in changed or node.id in self.shadowed:
            return
        own, bound = self.load(node), range_of(other)
        own = own.met(node.__dict__.get("bounds", own))
        self.learn(node.id, narrowed(own, relation, bound))
        if (key := self.difference(node, other)) and getattr(other, "id", None) not in changed:
            self.path.learn(key, narrowed(ANY_INT, relation, _ZERO)._replace(mixed=True))

    # ---- Expressions

    def value(self, node: ast.expr, is_target: bool = False) -> Interval:
        value = _RULES.get(type(node), _Visit.other)(self, node)
        notes = node.__dict__
        if "bounds" in notes:
            value = value.met(notes["bounds"])
        if "writes" in notes and not is_target:
            self.noted(node, value)
        # One name can stand in two places, so its note has to hold for both.
        before = notes.get("range")
        notes["range"] = value if before is None or before == value else value.joined(before)
        return value

    def children(self, node: ast.AST) -> None:
        if type(node) is ast.Dict:  # Its keys and values take turns.
            for each in (each for pair in zip(node.keys, node.values, strict=True) for each in pair if each):
                self.value(each)
            return
        for child in ast.iter_child_nodes(node):
            if isinstance(child, ast.expr):
                self.value(child)

    def other(self, node: ast.expr) -> Interval:
        self.children(node)
        return self.unknown(node) if isinstance(node, ast.Subscript | ast.Attribute) else NO_INT

    def constant(self, node: ast.Constant) -> Interval:
        value = node.value
        if type(value) is bool:
            return self.rules.booleans
        return between(value, value) if isinstance(value, int) else NO_INT

    def binary(self, node: ast.BinOp) -> Interval:
        value = combined(type(node.op), self.value(node.left), self.value(node.right))
        if type(node.op) is ast.Sub and (gap := self.path.known.get(self.difference(node.left, node.right))):
            return value.met(gap)
        return value

    def unary(self, node: ast.UnaryOp) -> Interval:
        operand = self.value(node.operand)
        if type(node.op) is ast.Invert:
            return combined(ast.Sub, Interval(-1, -1), operand)
        if type(node.op) is ast.Not:
            return self.rules.booleans
        return negated(operand) if type(node.op) is ast.USub else operand

    def comparison(self, node: ast.Compare) -> Interval:
        self.value(node.left)
        self.value(node.comparators[0])
        for each in node.comparators[1:]:
            fork = self.path.fork()
            self.value(each)
            self.path.merge(self.path.back_to(fork), {} if fork[1] else None)
        return self.rules.booleans

    def connective(self, node: ast.BoolOp) -> Interval:
        value = self.value(node.values[0])
        forks = []
        for before, part in zip(node.values, node.values[1:], strict=False):
            forks.append(self.path.fork())
            self.assume(before, type(node.op) is ast.And)
            value = value.joined(self.value(part))
        for fork in reversed(forks):
            self.path.merge(self.path.back_to(fork), {} if fork[1] else None)
        return value

    def conditional(self, node: ast.IfExp) -> Interval:
        body, orelse = self.choose(node.test, self.value, node.body, node.orelse)
        return Interval.joined(body, orelse)

    def walrus(self, node: ast.NamedExpr) -> Interval:
        self.assign(node.target.id, value := self.value(node.value))
        return value

    def function(self, node: ast.FunctionDef | ast.ClassDef | ast.Lambda) -> Interval:
        signature = getattr(node, "args", None)
        for each in [*signature.defaults, *signature.kw_defaults] if signature else ():
            if each:
                self.value(each)
        return NO_INT

    def comprehension(self, node: Any) -> Interval:
        """It is a loop, so what it assigns with `:=` is looked up in the summaries, in it and after it."""
        outer, self.shadowed = self.shadowed, {**self.shadowed}
        for name in (each.target.id for each in py.walk(node) if type(each) is ast.NamedExpr):
            self.path.learn(name, None)
            self.versions[name] = self.versions.get(name, 0) + 1
        self.forget_volatile()
        fork = self.path.fork()
        for each in node.generators:
            items = self.items(each.iter)
            for target in py.walk(each.target):
                if type(target) is ast.Name:
                    self.shadowed[target.id] = self.noted(target, items or self.unknown(target))
                    # To a lambda in here, it looks like any variable of that name.
                    self.summaries.add(self.scope.variables[target.id], self.shadowed[target.id])
            for test in each.ifs:
                self.value(test)
        self.children(node)
        self.path.back_to(fork)
        self.shadowed = outer
        return NO_INT

    def call(self, node: ast.Call) -> Interval:
        name = node.func.id if type(node.func) is ast.Name else ""
        if not name:
            self.value(node.func)
        given = [self.value(each) for each in node.args]
        named = {each.arg: self.value(each.value) for each in node.keywords}
        if check := self.rules.checks.get(name):
            return _checked(given[-1], check)
        if self.volatile and self.program.effect(node, self.scope) is Effect.WRITES:
            self.forget_volatile()
        if callee := self.scope.callee(node):
            self.pass_arguments(node, callee, given, named)
            if (
                callee in self.summaries.stale
                and len(self.waiting) < MAX_WAITING
                and callee not in self.waiting
            ):
                _Visit(self.program, callee, self.summaries, self.loops, self.waiting).run()
            return self.summary(callee)
        result = self.rules.results.get(name)
        if result is None or "reads" in node.__dict__:
            return self.unknown(node)
        if isinstance(result, Interval):
            return result
        return NEVER if NEVER in given else result(*given)

    def pass_arguments(
        self, node: ast.Call, callee: Scope, given: list[Interval], named: dict[str | None, Interval]
    ) -> None:
        signature = callee.node.args
        is_plain = None not in named and not any(type(each) is ast.Starred for each in node.args)
        defaults = (
            {} if len(given) >= len(signature.args) and not signature.kwonlyargs else py.defaults(signature)
        )
        for position, each in enumerate([*signature.args, *signature.kwonlyargs]):
            value = (
                given[position] if position < min(len(given), len(signature.args)) else named.get(each.arg)
            )
            if value is None and type(default := defaults.get(each.arg)) is ast.Constant:
                value = self.constant(default)
            self.summaries.add(each, value if value and is_plain else self.rules.anything)


def _checked(value: Interval, check: Check) -> Interval:
    if check.wraps:
        value = value.met(ANY_INT)
    if value.within(check.bounds):
        return value
    if check.wraps or not check.otherwise:
        return check.bounds
    if callable(check.otherwise):
        return value.met(check.bounds).joined(check.otherwise(value))
    return value.met(check.bounds).joined(check.otherwise)


_RULES: dict[type, Callable[[_Visit, Any], Interval]] = {
    ast.Name: _Visit.load,
    ast.Constant: _Visit.constant,
    ast.BinOp: _Visit.binary,
    ast.UnaryOp: _Visit.unary,
    ast.Compare: _Visit.comparison,
    ast.BoolOp: _Visit.connective,
    ast.IfExp: _Visit.conditional,
    ast.NamedExpr: _Visit.walrus,
    ast.Lambda: _Visit.function,
    ast.Call: _Visit.call,
    **dict.fromkeys(COMPREHENSIONS, _Visit.comprehension),
}
