"""Finds out which `ident` each name means, as far as the function that it stands in can tell.

    ident scale = defer { ident n = feed(0); n * factor; };

Within a function the order of evaluation is fixed, so `n` is known to mean the `ident` before it.
`factor` is *free*: Aurora's scope is dynamic, so a caller supplies it, and `analysis.calls` finds out which.
To tell what has been evaluated by a given point, a clock ticks at each `ident` and `defer`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from aurorapy.aurora import hints, syntax
from aurorapy.aurora.dialects import Dialect
from aurorapy.aurora.syntax import Expression
from aurorapy.text.diagnostics import Report
from aurorapy.text.source import Span

COMPARISONS = ("equals", "different", "bigger", "smaller")
LAST_CHARACTER = "in Aurora 0.1 every operator reads a string as its last tape"


class Unit:
    """The names of one file."""

    def __init__(self, module: str) -> None:
        self.module = module
        self.top = Scope(Routine(self, None, 0, 0), None, None)
        self.bindings: dict[str, list[Binding]] = {}  # wherever in the file they are
        self.statements: set[Expression] = set()  # its top-level expressions


class Routine:
    """A function, which Aurora writes `defer { ... }`; or else the top level of a file."""

    def __init__(self, unit: Unit, defer: syntax.Defer | None, number: int, time: int) -> None:
        self.unit = unit
        self.defer = defer
        self.number = number  # 0 for the first `defer` of its block, and so on: its value as a tape
        self.time = time
        self.binding: Binding | None = None  # its `f`, if it stands as `ident f = defer { ... }`
        self.free: dict[str, None] = {}
        self.arguments: dict[int, Binding | None] = {}  # the positions it reads, and the `ident` for each
        self.sites: list[Site] = []
        self.inner: list[Routine] = []
        self.members: list[Binding] = []  # what it names in modules


class Scope:
    """One block: its names, and its deferred scopes in order."""

    __slots__ = ("bindings", "defers", "outer", "numbers_before", "routine", "span")

    def __init__(self, routine: Routine, outer: Scope | None, span: Span | None) -> None:
        self.span = span  # None for a whole file
        self.routine = routine
        self.outer = outer
        self.bindings: dict[str, Binding] = {}
        self.defers: list[Routine] = []
        self.numbers_before = 0  # in a session: taken by earlier scopes that this step leaves out

    def visible(self, name: str, time: int) -> Binding | None:
        scope: Scope | None = self
        while scope:
            if (binding := scope.bindings.get(name)) and binding.time <= time:
                return binding
            scope = scope.outer
        return None


class Binding:
    """A name in a block. Only a session can give it a second `ident`."""

    __slots__ = ("binds", "is_global", "name", "scope", "time")

    def __init__(self, bind: syntax.Bind, scope: Scope, time: int) -> None:
        self.name = bind.name
        self.binds = [bind]
        self.scope = scope
        self.time = time
        self.is_global = scope is scope.routine.unit.top


class Site:
    """A call site: where and when a call is made."""

    __slots__ = ("call", "scope", "time")

    def __init__(self, call: syntax.Call | None, scope: Scope, time: int) -> None:
        self.call = call
        self.scope = scope
        self.time = time

    def visible(self, unit: Unit, name: str) -> Binding | None:
        """What the code around this point supplies for a name of `unit`."""
        routine = self.scope.routine
        if routine.unit is unit:
            return self.scope.visible(name, self.time)
        return None if routine.defer else unit.top.visible(name, self.time)


class Resolution:
    """What name analysis has found, for all the files of a program."""

    def __init__(self, dialect: Dialect) -> None:
        self.dialect = dialect
        self.units: dict[str, Unit] = {}
        self.routines: dict[syntax.Defer, Routine] = {}
        self.bindings: dict[syntax.Bind, Binding] = {}
        self.meanings: dict[syntax.Name, Binding] = {}  # for all but the free names
        self.free: list[tuple[syntax.Name, Routine]] = []
        self.blocks: dict[syntax.Block, Scope] = {}
        self.blank: set[syntax.Argument] = set()  # always 0: in a bare block, or at the top of a module
        self.shapes: dict[syntax.Shape, None] = {}
        self.clock = 0

    def unit(self, module: str) -> Unit:
        if module not in self.units:
            self.units[module] = Unit(module)
        return self.units[module]


class Resolver:
    """Walks one file in the order of evaluation."""

    def __init__(self, found: Resolution, module: str, report: Report, is_tested: bool = False) -> None:
        self.found = found
        self.report = report
        self.is_tested = is_tested
        self.unit = found.unit(module)
        self.scope = self.unit.top
        self.has_arguments = True
        self.may_rebind: set[str] = set()
        self.calls: list[syntax.Call] = []
        self.elsewhere: Callable[[Span], str | None] = lambda _: None  # a hint at a name of another file

    def file(self, body: list[Expression], later: Iterable[str] | None = None) -> None:
        """In a session, `later` holds the other names that it has, and deferred bodies may use any name."""
        self.unit.statements.update(body)
        start = len(self.found.free)
        self.sequence(body)
        for name, routine in self.found.free[start:]:
            is_unknown = name.name not in self.unit.bindings
            if not routine.defer or (later is None and is_unknown):
                self.not_bound(name, routine, later or ())
            elif is_unknown and (hint := hints.of_the_other_dialect(name.span, self.found.dialect)):
                self.report.warn(name.span, f"`{name.name}` is not bound yet", hint)
        if self.found.dialect.warns_of_calls and not self.is_tested:
            for call in self.calls:
                self.count_arguments(call)

    def visit(self, node: Expression) -> None:
        if rule := _RULES.get(type(node)):
            rule(self, node)

    def sequence(self, nodes: Iterable[Expression]) -> None:
        for node in nodes:
            if rule := _RULES.get(type(node)):
                rule(self, node)

    def name(self, node: syntax.Name) -> None:
        scope = self.scope if node.module is None else self.found.unit(node.module).top
        if binding := scope.visible(node.name, self.found.clock):
            self.found.meanings[node] = binding
            if node.module is not None:
                self.scope.routine.members.append(binding)
        else:
            scope.routine.free[node.name] = None
            self.found.free.append((node, scope.routine))

    def argument(self, node: syntax.Argument) -> None:
        routine = self.scope.routine
        if not (self.has_arguments or self.is_tested):
            hint = "read it before the block, into a name; or, for a function, write `defer { ... }`"
            self.report.warn(node.span, f"a bare block has no arguments, so `{node.span.text}` is 0", hint)
        if self.has_arguments and (routine.defer or not self.unit.module):
            routine.arguments.setdefault(node.position)
        else:
            self.found.blank.add(node)

    def operation(self, node: syntax.Operation) -> None:
        self.sequence(node.operands)
        if node.operator in COMPARISONS and self.found.dialect.has_reels:
            for operand in node.operands:
                if type(operand) is syntax.Text and len(operand.text) > 1:
                    message = f"`{node.operator}` reads only the last character of a string"
                    self.report.warn(operand.span, message, LAST_CHARACTER)
                    break

    def call(self, node: syntax.Call) -> None:
        self.sequence(node.arguments)
        self.name(node.callee)
        self.scope.routine.sites.append(Site(node, self.scope, self.found.clock))
        self.calls.append(node)

    def bind(self, node: syntax.Bind) -> None:
        self.visit(node.value)
        found, scope = self.found, self.scope
        found.clock += 1
        if binding := scope.bindings.get(node.name):
            binding.binds.append(node)
            if node.name not in self.may_rebind or not binding.is_global:
                message = (
                    f"`{node.name}` is already bound in this block, on line {binding.binds[0].span.line}"
                )
                self.report.error(node.name_span, message, "a name cannot be assigned again: choose another")
            self.may_rebind.discard(node.name)
        else:
            binding = scope.bindings[node.name] = Binding(node, scope, found.clock)
            self.unit.bindings.setdefault(node.name, []).append(binding)
        found.bindings[node] = binding
        value = node.value
        if type(value) is syntax.Defer:
            found.routines[value].binding = found.routines[value].binding or binding
        elif type(value) is syntax.Argument and value not in found.blank:
            scope.routine.arguments[value.position] = scope.routine.arguments[value.position] or binding

    def arm(self, node: syntax.Block) -> None:
        outer = self.scope
        self.scope = self.found.blocks[node] = Scope(outer.routine, outer, node.span)
        self.sequence(node.body)
        self.scope = outer

    def bare_block(self, node: syntax.Block) -> None:
        outer, self.has_arguments = self.has_arguments, False
        self.arm(node)
        self.has_arguments = outer

    def choice(self, node: syntax.Choice) -> None:
        outer = self.scope
        for test, arm in node.arms:
            self.visit(test)
            self.arm(arm)
            # A later test may never be evaluated, so what it binds is kept in, as an `else` would keep it.
            if self.scope is outer or self.scope.bindings or self.scope.defers:
                self.scope = Scope(outer.routine, self.scope, node.span)
        self.arm(node.otherwise)
        self.scope = outer

    def deferred(self, node: syntax.Defer) -> None:
        if node not in self.found.routines:  # A session has seen to those of its earlier entries.
            self.found.clock += 1
            scope = self.scope
            scope.defers.append(self.routine(node, scope.numbers_before + len(scope.defers)))
        self.scope.routine.inner.append(self.found.routines[node])

    def routine(self, node: syntax.Defer, number: int) -> Routine:
        routine = self.found.routines[node] = Routine(self.unit, node, number, self.found.clock)
        outer = self.scope, self.has_arguments
        self.scope, self.has_arguments = Scope(routine, None, node.span), True
        self.sequence(node.body)
        self.scope, self.has_arguments = outer
        return routine

    def assertion(self, node: syntax.Assert) -> None:
        self.sequence([node.test] if isinstance(node.message, str) else [node.test, node.message])
        if self.found.dialect.warns_of_calls and not self.is_tested:
            self.report.warn(node.span, "this `assert` is not checked here", "`aurorapy test` checks it")

    def shaped(self, shape: syntax.Shape, operands: Iterable[Expression] = ()) -> None:
        self.found.shapes[shape] = None
        self.sequence(operands)

    def not_bound(self, node: syntax.Name, routine: Routine, others: Iterable[str]) -> None:
        name, dialect = node.name, self.found.dialect
        is_called = any(call.callee is node for call in self.calls)
        if bindings := self.unit.bindings.get(name):
            reason = hints.out_of_sight(node.span, bindings[0].binds[0], bindings[0].is_global, is_called)
            self.report.error(node.span, f"`{name}` is not bound at this point", reason)
            return
        hint = self.elsewhere(node.span) or hints.for_name(node.span, {*self.unit.bindings, *others}, dialect)
        if not (hint or is_called or routine.arguments) and routine.defer:
            hint = f"if it is a parameter, bind it first: `ident {name} = {dialect.argument_word}(0);`"
        where = "this module" if self.unit.module else "this program"
        self.report.error(node.span, f"`{name}` is not bound anywhere in {where}", hint)

    def count_arguments(self, call: syntax.Call) -> None:
        name = call.callee
        bindings = self.unit.bindings.get(name.name, ())
        if name.module is None and len(bindings) == 1:
            value = bindings[0].binds[-1].value
            reads = (
                max(self.found.routines[value].arguments, default=-1) + 1
                if type(value) is syntax.Defer
                else 0
            )
            if len(call.arguments) < reads:
                message = (
                    f"`{name.name}` reads {reads} value{'s' * (reads != 1)}, but gets {len(call.arguments)}"
                )
                self.report.warn(call.span, message, "those that are missing read as zeros")


_RULES: dict[type, Callable[[Resolver, Any], None]] = {
    syntax.Name: Resolver.name,
    syntax.Argument: Resolver.argument,
    syntax.Operation: Resolver.operation,
    syntax.Call: Resolver.call,
    syntax.Bind: Resolver.bind,
    syntax.Block: Resolver.bare_block,
    syntax.Choice: Resolver.choice,
    syntax.Defer: Resolver.deferred,
    syntax.Assert: Resolver.assertion,
    syntax.Shape: Resolver.shaped,
    syntax.Tape: lambda self, node: self.sequence(node.items),
    syntax.Storage: lambda self, node: self.sequence(node.operands),
    syntax.Broken: lambda self, node: self.sequence(node.parts),
    syntax.Print: lambda self, node: self.visit(node.operand),
    syntax.Build: lambda self, node: self.shaped(node.shape, node.values),
    syntax.Field: lambda self, node: self.shaped(node.shape, [node.owner]),
}
