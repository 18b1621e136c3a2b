"""Calls. Besides its arguments, a call passes the names that its callee reads by dynamic scope."""

import ast
from bisect import bisect_right

from aurorapy.aurora import syntax
from aurorapy.aurora.analysis.calls import Key
from aurorapy.aurora.scopes import Scope, Site
from aurorapy.aurora.translation import variables
from aurorapy.aurora.translation.context import Context
from aurorapy.emit import py
from aurorapy.emit.lowering import DROPPED
from aurorapy.emit.packing import is_wide


def call(node: syntax.Call, context: Context, is_tail_call: bool = False) -> ast.expr:
    plan = context.plan
    naming, signatures, link = plan.naming, plan.signatures, plan.calls.links[node]
    assert link.site
    arguments = context.in_order(node.arguments, context.value)
    callee = variables.name(node.callee, context)
    if link.by_number:
        callee = _by_number(node.callee, callee, link.site, context)
    if type(callee) is not ast.Name:  # Python would evaluate it, and let it fail, before the arguments.
        arguments = [context.saved(each, "argument") for each in arguments]
    passed = {naming.of[key]: _supplied(key, link.site, context) for key in signatures.keys_for(link)}
    made, only = py.noted(py.call(callee, *arguments), span=node.span, of_a_scope=True), link.only_target
    if only and signatures.of[only].is_positional:
        made.args += [context.nothing() for _ in range(len(arguments), signatures.of[only].positions)]
        made.args += passed.values()
    else:
        made.keywords = [ast.keyword(name, value) for name, value in passed.items()]
    if is_wide(len(made.args), len(made.keywords)) and plan.calls.recurses[context.target]:
        plan.packs_calls = True

    if is_tail_call and link.may_reach(context.target):
        _name_itself(made, context, is_certain=bool(only))
    elif only and only.routine and plan.is_tuned and type(callee) is ast.Name:
        callee.id = naming.of[only.routine]
    return made


def _supplied(key: Key, site: Site, context: Context) -> ast.expr:
    """What a call passes for a free name."""
    if binding := site.visible(key.unit, key.name):
        return _scopes(binding.scope, site, context) if key.scopes else variables.variable(binding, context)
    return variables.free(key, context) if context.routine.defer else py.name("UNBOUND")


def _by_number(name: syntax.Name, value: ast.expr, site: Site, context: Context) -> ast.expr:
    """A callee that may be a number: in `defer { 7; }; ident n = 0; n();` it stands for the first scope."""
    context.plan.can_fail = True
    if binding := context.plan.found.meanings.get(name):
        scopes = _scopes(binding.scope, site, context)
    else:
        scopes = variables.free(Key(context.routine.unit, name.name, scopes=True), context)
    return py.at(py.call("scope_for", value, py.constant(name.name), scopes), name.span)


def _scopes(scope: Scope, site: Site, context: Context) -> ast.expr:
    """The deferred scopes of a block that have been evaluated by the time of a call."""
    count = bisect_right(scope.defers, site.time, key=lambda each: each.time)
    if not count:
        return ast.List([], py.LOAD)
    return py.item(py.name(context.plan.naming.of[scope]), ast.Slice(None, py.constant(count)))


def _name_itself(made: ast.Call, context: Context, is_certain: bool) -> None:
    """Where a tail call reaches this very function, call it by its own name: only that becomes a loop."""
    own, span = context.plan.naming.of[context.routine], py.span_of(made)
    if is_certain:
        context.give(made.func, DROPPED, span)
        made.func = py.name(own)
        return
    made.args = [context.saved(each, "argument") for each in made.args]
    made.func = context.saved(made.func, "callee")
    again = py.copy(made)
    again.func = py.name(own)
    is_itself = py.compare(py.copy(made.func), ast.Is(), py.name(own))
    context.add(ast.If(is_itself, [py.at(ast.Return(again), span)], []), span)
