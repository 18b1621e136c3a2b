"""The range analysis: notes on each expression the interval of its values, for `rules.range_of`.

It follows each scope's code as Python would run it, with intervals in place of values, and learns from
tests: after `if n < 2: return n`, `n - 1` is at least 1. A loop is followed again until what is known at
its start no longer grows. What travels between scopes goes through `Summaries`.
This file follows statements, and `expressions` the rest.

Each scope and each loop is followed a limited number of times, so the time is linear. At the limit it
assumes that what it would have looked up may be anything.
"""

from __future__ import annotations

import ast
from collections import Counter as Tally

from aurorapy.emit import py
from aurorapy.tuning.counters import Step, counter_of, step_of
from aurorapy.tuning.intervals import MAX_STEP, NO_INT, Interval, combined, widened
from aurorapy.tuning.ranges.expressions import binary, checked, children, choose, follow, function, items
from aurorapy.tuning.ranges.knowledge import MAX_CARRIED, Knowledge
from aurorapy.tuning.ranges.summaries import Changes, Summaries
from aurorapy.tuning.rules import range_of
from aurorapy.tuning.scopes import Program, Scope

MAX_ROUNDS = 20  # of one nest of loops, in one visit
MAX_REPEATS = 12  # of one assignment
MAX_WAITING = 8  # scopes whose visit waits for that of a function which they call


def find_ranges(program: Program) -> None:
    summaries = Summaries(program.rules, program.scopes)
    loops: dict[ast.stmt, _Loop] = {}
    while summaries.stale:
        for scope in [*summaries.stale]:
            if scope in summaries.stale:
                _Visit(program, scope, summaries, loops, ()).run()


class _Loop:
    def __init__(self, node: ast.stmt, scope: Scope, program: Program) -> None:
        self.counter = counter_of(node, scope, program) if type(node) is ast.While else None
        nodes = py.walk(node)
        self.assigned = sorted({*py.bound_by(nodes)})
        mentions = Tally([each.id for each in nodes if type(each) is ast.Name])
        self.totals = {  # the variables that it mentions only to add to them, in one place
            step.name: step
            for each in nodes
            if type(each) in (ast.Assign, ast.AugAssign) and (step := step_of(each, program))
            if mentions[step.name] == (2 if type(each) is ast.Assign else 1)
        }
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
        self.program, self.scope, self.summaries = program, scope, summaries
        self.loops, self.waiting = loops, (*waiting, scope)
        self.known = Knowledge(program, scope, summaries, self.visit_first)
        self.path = self.known.path
        self.nest: list[_Loop] = []  # the loops that we are in
        self.has_grown = False
        self.rounds = 0

    def run(self) -> None:
        scope, node = self.scope, self.scope.node
        del self.summaries.stale[scope]
        self.summaries.visits[scope] += 1
        if scope.outer and type(node) is not ast.ClassDef:
            for each in py.all_parameters(node.args):
                given = self.known.summary(each)
                if "reads" in vars(each) or scope.has_unseen_callers:
                    given = given.joined(self.known.unknown(each))
                self.known.assign(each.arg, self.known.noted(each, given))
        for block in scope.blocks:
            self.block(block)
        if self.path.is_reachable:
            self.summaries.add(scope, NO_INT if scope.blocks else follow(self.known, node.body))

    def visit_first(self, callee: Scope) -> None:
        """Follow a function before we use its result: that spares this scope another visit."""
        if callee in self.summaries.stale and callee not in self.waiting and len(self.waiting) < MAX_WAITING:
            _Visit(self.program, callee, self.summaries, self.loops, self.waiting).run()

    def store(self, target: ast.expr, value: Interval | None) -> None:
        """With no `value`, the target gets one that we cannot follow."""
        value = self.known.noted(target, value or self.known.unknown(target))
        if type(target) is ast.Name:
            self.known.assign(target.id, value)
        elif type(target) in (ast.Tuple, ast.List, ast.Starred):
            for each in py.operands(target):
                self.store(each, None)
        else:
            children(self.known, target)

    # ---- Statements

    def block(self, statements: list[ast.stmt]) -> None:
        for node in statements:
            match node:
                case ast.Assign() | ast.AugAssign() | ast.AnnAssign():
                    self.assignment(node)
                case ast.If():
                    choose(self.known, node.test, self.block, node.body, node.orelse)
                case ast.Return():
                    self.summaries.add(self.scope, follow(self.known, node.value) if node.value else NO_INT)
                case ast.Expr():
                    follow(self.known, node.value)
                case ast.While() | ast.For():
                    self.loop(node)
                case ast.Continue():
                    self.next_round()
                case ast.Break():
                    self.leave_loop()
                case ast.Match():
                    self.match(node)
                case ast.FunctionDef() | ast.ClassDef():
                    function(self.known, node)
                    self.known.assign(node.name, NO_INT)
                case ast.Try() | ast.With():
                    raise NotImplementedError("the range analysis does not follow exceptions")
                case _:
                    children(self.known, node)
            if type(node) in py.JUMPS:
                self.path.is_reachable = False

    def assignment(self, node: ast.Assign | ast.AugAssign | ast.AnnAssign, repeats: int = 0) -> None:
        """`o.count += 1` makes a summary grow that it has read. To repeat it at once spares whole visits."""
        fork, surprises = self.path.fork(), self.summaries.surprises
        if isinstance(node, ast.AugAssign):
            self.store(node.target, binary(self.known, ast.BinOp(node.target, node.op, node.value)))
        elif isinstance(node, ast.Assign) and len(node.targets) == 1:
            for target, value in [(target, follow(self.known, each)) for target, each in py.assigned(node)]:
                self.store(target, value)
        elif node.value:
            value = follow(self.known, node.value)
            for target in node.targets if isinstance(node, ast.Assign) else [node.target]:
                self.store(target, value)
        if self.summaries.surprises > surprises and repeats < MAX_REPEATS:
            self.path.back_to(fork)
            self.assignment(node, repeats + 1)

    def match(self, node: ast.Match) -> None:
        follow(self.known, node.subject)
        branches: list[Changes | None] = [{}] if self.path.is_reachable and not py.is_complete(node) else []
        for case in node.cases:
            fork = self.path.fork()
            self.block(case.body)
            branches.append(self.path.back_to(fork))
        self.path.merge(*branches)

    # ---- Loops

    def loop(self, node: ast.While | ast.For) -> None:
        if node not in self.loops:
            self.loops[node] = _Loop(node, self.scope, self.program)
        values = items(self.known, node.iter) if isinstance(node, ast.For) else None
        if self.nest:
            self.round(node, values)
            return
        for self.rounds in range(MAX_ROUNDS + 1):  # noqa: B020
            fork, self.has_grown = self.path.fork(), False
            self.round(node, values)
            if not self.has_grown:
                return
            self.path.back_to(fork)

    def round(self, node: ast.While | ast.For, values: Interval | None) -> None:
        """Follow one round that stands for them all, and go on from the loop's exits."""
        loop, path = self.loops[node], self.path
        test = self.loop_test(node) if isinstance(node, ast.While) else None
        self.known.forget_volatile()
        loop.carried, loop.exits = {}, []
        for name in loop.assigned:
            self.known.renew(name)
            if first := path.known.get(name):
                if len(loop.carried) < MAX_CARRIED and self.rounds < MAX_ROUNDS:
                    loop.carried[name] = first.joined(loop.at_start.get(name, first))
                path.learn(name, loop.carried.get(name))
        self.nest.append(loop)
        start = path.fork()
        if isinstance(node, ast.For):
            self.leave_loop()
            self.store(node.target, values)
        elif test and not (type(test) is ast.Constant and test.value):
            follow(self.known, node.test)
            fork = path.fork()
            self.known.assume(node.test, False)
            self.leave_loop()
            path.back_to(fork)
            self.known.assume(test, True)
        self.block(node.body)
        self.next_round()
        self.nest.pop()
        path.back_to(start)
        path.merge(*loop.exits)

    def loop_test(self, node: ast.While) -> ast.expr:
        """`while i != n` means `while i < n`, if `i` starts below `n` and cannot step or wrap over it."""
        if counter := self.loops[
            node
        ].counter:  # `range` will take its step and all its bounds here, ahead of any test.
            py.noted(node, step=follow(self.known, counter.step))
            for each in counter.bounds[1:]:
                follow(self.known, each)
        if not counter or counter.relation is not ast.NotEq:
            return node.test
        (bound,), rises = counter.bounds, counter.direction > 0
        if type(counter.step) is not ast.Constant or counter.step.value != 1:
            return node.test
        start, end = self.known.load(counter.variable), follow(self.known, bound)
        wraps = [each.check for each in counter.steps.values() if each.check and each.check.wraps]
        stops = start.high <= end.low if rises else start.low >= end.high
        stops = stops and not (start.mixed or end.mixed) and all(start.within(each.bounds) for each in wraps)
        py.noted(node, stops_at_its_bound=stops)
        return py.compare(counter.variable, ast.Lt() if rises else ast.Gt(), bound) if stops else node.test

    def leave_loop(self) -> None:
        if self.path.is_reachable:
            self.nest[-1].exits.append({name: self.path.known.get(name) for name in self.nest[-1].carried})

    def next_round(self) -> None:
        loop = self.nest[-1]
        for name, old in loop.carried.items() if self.path.is_reachable else ():
            old = old.joined(loop.at_start.get(name, old))
            new = old.joined(self.path.known.get(name) or self.known.summary(self.scope.variables[name]))
            if new != old:
                loop.growths[name] = loop.growths.get(name, 0) + 1
                is_a_step = max(old.low - new.low, new.high - old.high) <= MAX_STEP
                if is_a_step or loop.growths[name] > 1:
                    new = widened(old, new, self.summaries.limits)
                if name in loop.totals:
                    new = self.in_the_end(new, loop.totals[name])
                loop.at_start[name], self.has_grown = new, True

    def in_the_end(self, total: Interval, step: Step) -> Interval:
        """Nothing else in its loop depends on a total, so the sum alone is repeated while it grows."""
        while True:
            after = combined(ast.Add if step.direction > 0 else ast.Sub, total, range_of(step.size))
            after = total.joined(checked(after, step.check) if step.check else after)
            if after == total:
                return total
            total = widened(total, after, self.summaries.limits)
