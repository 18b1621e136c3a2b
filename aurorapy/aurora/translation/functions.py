"""Deferred scopes. One captures nothing, so its `def` stands at the top of the module."""

import ast

from aurorapy.aurora import syntax
from aurorapy.aurora.translation import control
from aurorapy.aurora.translation.context import Context
from aurorapy.emit import py
from aurorapy.emit.lowering import RETURNED
from aurorapy.text.source import Span


def deferred(node: syntax.Defer, context: Context, span: Span) -> ast.Name:
    """Define the function, and give its name. `span` is that of its `ident`, if it has one."""
    plan = context.plan
    routine = plan.found.routines[node]
    name = plan.naming.of[routine]
    if routine not in plan.functions:
        inner = type(context)(plan, routine, plan.naming.pool.inner())
        signature = _signature(inner)
        control.sequence(node, inner, RETURNED)
        title = routine.binding.name if routine.binding else "defer"
        plan.functions[routine] = py.function(name, signature, inner.statements, title)
        plan.definitions.append(py.at(plan.functions[routine], span))
        if scope := plan.listed_in.get(routine):
            table = plan.naming.of[scope]
            if routine is scope.defers[0]:
                plan.definitions.append(py.assign(table, ast.List([], py.LOAD)))
            plan.definitions.append(ast.Expr(py.call(py.attribute(py.name(table), "append"), py.name(name))))
    return py.name(name)


def _signature(context: Context) -> ast.arguments:
    """A parameter for each argument that the body reads, and for each name that its callers supply."""
    plan = context.plan
    naming, wanted = plan.naming, plan.signatures.of[context.target]
    passed = wanted.passed
    for key in passed.keys or wanted.keys:
        context.names.claim(naming.of[key])
    signature = py.parameters([])
    for position in range(wanted.positions):
        name = naming.local(naming.parameter(context.routine, position), context.names, context.target)
        context.parameters.append(name)
        signature.args.append(ast.arg(name))
        if binding := context.routine.arguments.get(position):
            context.variables[binding] = name
            if binding.scope.outer is None:
                py.at(signature.args[-1], binding.binds[0].name_span)
    keywords = [ast.arg(naming.of[key]) for key in wanted.keys]
    if wanted.is_positional:
        signature.args += keywords
        return signature
    signature.defaults = [context.nothing() for _ in range(passed.fewest, wanted.positions)]
    signature.kwonlyargs, signature.kw_defaults = keywords, [None] * len(keywords)
    if passed.most > wanted.positions:
        signature.vararg = ast.arg("_")
    if len(passed.keys) > len(keywords):
        signature.kwarg = ast.arg("_names")
    return signature
