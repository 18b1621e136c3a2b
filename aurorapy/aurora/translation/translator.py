"""Translates one routine: its names, blocks, choices, deferred scopes and calls."""

from __future__ import annotations

import ast
from bisect import bisect_right
from collections.abc import Callable
from functools import partial
from typing import Any

from aurorapy.aurora import syntax
from aurorapy.aurora.analysis.calls import Key, Link
from aurorapy.aurora.analysis.signatures import supplier
from aurorapy.aurora.scopes import Binding, Routine, Scope, Site
from aurorapy.aurora.syntax import Expression
from aurorapy.aurora.translation.expressions import Expressions
from aurorapy.aurora.translation.plan import Plan
from aurorapy.emit import py
from aurorapy.emit.lowering import DROPPED, RETURNED, Arm, Destination, Stored
from aurorapy.emit.names import Names
from aurorapy.emit.packing import is_wide
from aurorapy.text.source import Span


class Translator(Expressions):
    def __init__(self, plan: Plan, routine: Routine, names: Names) -> None:
        super().__init__(plan, routine, names)
        self.target = plan.calls.targets[routine]
        self.variables: dict[Binding, str] = {}
        self.parameters: list[str] = []
        self.block_names: list[str] = []  # the variables of the innermost block
        top = () if routine.defer else routine.unit.top.bindings.values()
        self.rebound = {plan.naming.of[each] for each in top if len(each.binds) > 1}

    def is_settled(self, value: ast.expr) -> bool:
        return type(value) is ast.Constant or (type(value) is ast.Name and value.id not in self.rebound)

    def value(self, node: Expression) -> ast.expr:
        return _RULES[type(node)](self, node)

    def deliver(self, node: Expression, to: Destination) -> None:
        """Lower a node whose value has a known destination, which spares most temporaries."""
        if type(node) is syntax.Choice:
            self.choose(self.arms(node), partial(self.block, node.otherwise), to)
        elif type(node) is syntax.Block and not (isinstance(to, Stored) and self.suits_a_function(node)):
            self.block(node, to)
        elif type(node) is syntax.Call and to is RETURNED:
            self.give(self.call(node, is_last=True), to, node.span)
        else:
            self.give(self.value(node), to, node.span)

    def sequence(self, body: list[Expression], to: Destination, span: Span) -> None:
        for node in body[:-1]:
            self.deliver(node, DROPPED)
        if body:
            self.deliver(body[-1], to)
        else:
            self.give(self.nothing(), to, span)

    # ---- Blocks and choices

    def block(self, node: syntax.Block, to: Destination) -> None:
        outer, self.block_names = self.block_names, []
        self.sequence(node.body, to, node.span)
        if not self.plan.is_tuned:  # Tuning relies on each variable having one meaning.
            for name in reversed(self.block_names):
                self.names.release(name)
        self.block_names = outer

    def block_value(self, node: syntax.Block) -> ast.expr:
        if self.suits_a_function(node):
            name = self.names.fresh("_block")
            with self.nested() as body:
                self.block(node, RETURNED)
            self.add(py.function(name, py.parameters([]), body), node.span)
            return py.at(py.call(name), node.span)
        for each in node.body[:-1]:
            self.deliver(each, DROPPED)
        return self.operands(node.body[-1])[0] if node.body else self.nothing()

    def suits_a_function(self, node: syntax.Block) -> bool:
        """In a recursive scope, the frames of such functions would pile up, and hide tail calls."""
        plan = self.plan
        return bool(plan.found.blocks[node].bindings) and not (
            plan.is_tuned or plan.calls.recurses[self.target]
        )

    def arms(self, node: syntax.Choice) -> list[Arm]:
        return [Arm(partial(self.test, test), partial(self.block, arm), test.span) for test, arm in node.arms]

    def choice(self, node: syntax.Choice) -> ast.expr:
        return self.chosen(self.arms(node), partial(self.block, node.otherwise))

    # ---- Names

    def bind(self, node: syntax.Bind) -> ast.expr:
        naming, binding = self.plan.naming, self.plan.found.bindings[node]
        if binding.is_global:
            if type(node.value) is not syntax.Defer:
                self.deliver(node.value, Stored(naming.of[binding]))
            elif (function := self.deferred(node.value, node.span)).id != naming.of[binding]:
                self.give(function, Stored(naming.of[binding]), node.span)
        elif type(node.value) is syntax.Defer:
            self.variables[binding] = self.deferred(node.value, node.span).id
        elif binding not in self.variables:  # If it is, it names a parameter.
            name = self.variables[binding] = naming.local(node.name, self.names, self.target)
            self.block_names.append(name)
            self.deliver(node.value, Stored(name))
        return self.nothing()

    def variable(self, binding: Binding) -> ast.expr:
        return py.name(self.plan.naming.of[binding] if binding.is_global else self.variables[binding])

    def name(self, node: syntax.Name) -> ast.expr:
        if binding := self.plan.found.meanings.get(node):
            return py.at(self.variable(binding), node.span)
        key = Key(self.routine.unit, node.name)
        value = self.free(key)
        if self.plan.calls.may_be_unbound(self.target, key):
            self.plan.can_fail = True
            value = py.call("if_bound", value, py.constant(node.name))
        return py.at(value, node.span)

    def free(self, key: Key) -> ast.expr:
        """A free name as this routine has it, which may be `UNBOUND`."""
        source = supplier(self.target, key)
        if isinstance(source, Binding) and self.plan.calls.may_be_unbound(self.target, key):
            self.plan.read_early[source] = None
        return py.name(self.plan.naming.of[source or key])

    def supplied(self, key: Key, site: Site) -> ast.expr:
        """What a call passes for a free name."""
        if binding := site.visible(key.unit, key.name):
            return self.scopes(binding.scope, site) if key.scopes else self.variable(binding)
        return self.free(key) if self.routine.defer else py.name("UNBOUND")

    def scopes(self, scope: Scope, site: Site) -> ast.expr:
        """The deferred scopes of a block that have been evaluated by the time of a call."""
        count = bisect_right(scope.defers, site.time, key=lambda each: each.time)
        if not count:
            return ast.List([], py.LOAD)
        return py.item(py.name(self.plan.naming.of[scope]), ast.Slice(None, py.constant(count)))

    def argument(self, node: syntax.Argument) -> ast.expr:
        if node in self.plan.found.blank:
            return self.nothing()
        if not self.routine.defer:
            return py.at(
                py.item(py.name(self.plan.naming.command_line), py.constant(node.position)), node.span
            )
        if node.position >= len(self.parameters):
            return self.nothing()
        return py.at(py.name(self.parameters[node.position]), node.span)

    # ---- Deferred scopes and calls

    def deferred(self, node: syntax.Defer, span: Span | None = None) -> ast.Name:
        plan = self.plan
        routine = plan.found.routines[node]
        if routine not in plan.functions:
            function = Translator(plan, routine, plan.naming.pool.inner()).function(node)
            plan.functions[routine] = function
            plan.definitions.append(py.at(function, span or node.span))
            if scope := plan.listed_in.get(routine):
                table = plan.naming.of[scope]
                if routine is scope.defers[0]:
                    plan.definitions.append(py.assign(table, ast.List([], py.LOAD)))
                append = py.attribute(py.name(table), "append")
                plan.definitions.append(ast.Expr(py.call(append, py.name(function.name))))
        return py.name(plan.naming.of[routine])

    def function(self, node: syntax.Defer) -> ast.FunctionDef:
        signature = self.signature()
        self.sequence(node.body, RETURNED, node.span)
        title = self.routine.binding.name if self.routine.binding else "defer"
        return py.function(self.plan.naming.of[self.routine], signature, self.statements, title)

    def signature(self) -> ast.arguments:
        naming, wanted = self.plan.naming, self.plan.signatures.of[self.target]
        offer = wanted.offer
        for key in offer.keys or wanted.keys:
            self.names.claim(naming.of[key])
        signature = py.parameters([])
        for position in range(wanted.positions):
            binding = self.routine.arguments.get(position)
            wish = binding.name if binding else f"{self.plan.dialect.argument_word.rstrip('s')}_{position}"
            self.parameters.append(name := naming.local(wish, self.names, self.target))
            signature.args.append(ast.arg(name))
            if binding:
                self.variables[binding] = name
                if binding.scope.outer is None:
                    py.at(signature.args[-1], binding.binds[0].span)
        keywords = [ast.arg(naming.of[key]) for key in wanted.keys]
        if wanted.is_positional:
            signature.args += keywords
            return signature
        signature.defaults = [self.nothing() for _ in range(offer.fewest, wanted.positions)]
        signature.kwonlyargs, signature.kw_defaults = keywords, [None] * len(keywords)
        if offer.most > wanted.positions:
            signature.vararg = ast.arg("_")
        if len(offer.keys) > len(keywords):
            signature.kwarg = ast.arg("_names")
        return signature

    def call(self, node: syntax.Call, is_last: bool = False) -> ast.expr:
        link = self.plan.calls.links[node]
        assert link.site
        arguments = self.in_order(node.arguments, self.value)
        callee = self.callee(node.callee, link, link.site)
        if type(callee) is not ast.Name:  # Python would evaluate it, and let it fail, before the arguments.
            arguments = [self.saved(each, "argument") for each in arguments]
        naming, signatures, only = self.plan.naming, self.plan.signatures, link.only_target
        passed = {naming.of[key]: self.supplied(key, link.site) for key in signatures.passed(link)}
        call = py.noted(py.call(callee, *arguments), span=node.span, of_a_scope=True)
        if only and signatures.of[only].is_positional:
            call.args += [self.nothing() for _ in range(len(arguments), signatures.of[only].positions)]
            call.args += passed.values()
        else:
            call.keywords = [ast.keyword(name, value) for name, value in passed.items()]
        if is_wide(len(call.args), len(call.keywords)) and self.plan.calls.recurses[self.target]:
            self.plan.packs_calls = True

        if is_last and link.may_reach(self.target):
            return self.call_of_itself(call, is_certain=bool(only))
        if only and only.routine and self.plan.is_tuned and type(callee) is ast.Name:
            callee.id = naming.of[only.routine]
        return call

    def callee(self, name: syntax.Name, link: Link, site: Site) -> ast.expr:
        value = self.name(name)
        if not link.by_place:
            return value
        self.plan.can_fail = True
        if binding := self.plan.found.meanings.get(name):
            scopes = self.scopes(binding.scope, site)
        else:
            scopes = self.free(Key(self.routine.unit, name.name, scopes=True))
        return py.at(py.call("scope_for", value, py.constant(name.name), scopes), name.span)

    def call_of_itself(self, call: ast.Call, is_certain: bool) -> ast.expr:
        """A tail call that may reach this routine names it outright where it does, and so becomes a loop."""
        own, span = self.plan.naming.of[self.routine], py.span_of(call)
        if is_certain:
            self.give(call.func, DROPPED, span)
            call.func = py.name(own)
            return call
        call.args = [self.saved(each, "argument") for each in call.args]
        call.func = self.saved(call.func, "callee")
        again = py.copy(call)
        again.func = py.name(own)
        is_itself = py.compare(py.copy(call.func), ast.Is(), py.name(own))
        self.add(ast.If(is_itself, [py.at(ast.Return(again), span)], []), span)
        return call


_RULES: dict[type, Callable[[Translator, Any], ast.expr]] = {
    syntax.Number: Translator.literal,
    syntax.Boolean: Translator.boolean,
    syntax.Nothing: Translator.nothing,
    syntax.Text: Translator.text,
    syntax.Tape: Translator.tape,
    syntax.Name: Translator.name,
    syntax.Argument: Translator.argument,
    syntax.Operation: Translator.operation,
    syntax.Call: Translator.call,
    syntax.Bind: Translator.bind,
    syntax.Block: Translator.block_value,
    syntax.Defer: Translator.deferred,
    syntax.Choice: Translator.choice,
    syntax.Print: Translator.printing,
    syntax.Assert: Translator.assertion,
    syntax.Shape: Translator.declaration,
    syntax.Build: Translator.build,
    syntax.Field: Translator.field,
    syntax.Storage: Translator.storage,
    syntax.Use: Translator.nothing,
}
