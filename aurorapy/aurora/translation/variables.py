"""`ident`, names and arguments."""

import ast
from functools import partial

from aurorapy.aurora import syntax
from aurorapy.aurora.analysis.calls import Key
from aurorapy.aurora.analysis.signatures import supplier
from aurorapy.aurora.scopes import Binding
from aurorapy.aurora.translation import functions
from aurorapy.aurora.translation.context import Context
from aurorapy.emit import py
from aurorapy.emit.lowering import Stored


def bind(node: syntax.Bind, context: Context) -> None:
    naming, binding = context.plan.naming, context.plan.found.bindings[node]
    stored = partial(Stored, span=node.name_span)
    if type(node.value) is syntax.Defer:
        function = functions.deferred(node.value, context, node.span)
        if not binding.is_global:
            context.variables[binding] = function.id
        elif function.id != naming.of[binding]:
            context.give(function, stored(naming.of[binding]), node.span)
    elif binding.is_global:
        context.deliver(node.value, stored(naming.of[binding]))
    elif binding not in context.variables:  # If it is, it names a parameter.
        name = context.variables[binding] = naming.local(node.name, context.names, context.target)
        context.block_names.append(name)
        context.deliver(node.value, stored(name))


def variable(binding: Binding, context: Context) -> ast.Name:
    return py.name(context.plan.naming.of[binding] if binding.is_global else context.variables[binding])


def name(node: syntax.Name, context: Context) -> ast.expr:
    if binding := context.plan.found.meanings.get(node):
        return py.at(variable(binding, context), node.span)
    key = Key(context.routine.unit, node.name)
    value = py.at(free(key, context), node.span)
    if not context.plan.calls.may_be_unbound(context.target, key):
        return value
    context.plan.can_fail = True
    return py.at(py.call("if_bound", value, py.constant(node.name)), node.span)


def free(key: Key, context: Context) -> ast.expr:
    """A free name as this function has it: a global, a function or a parameter. It may be `UNBOUND`."""
    source = supplier(context.target, key)
    if isinstance(source, Binding) and context.plan.calls.may_be_unbound(context.target, key):
        context.plan.read_early[source] = None
    return py.name(context.plan.naming.of[source or key])


def argument(node: syntax.Argument, context: Context) -> ast.expr:
    if node in context.plan.found.blank:
        return context.nothing()
    if not context.routine.defer:
        command_line = py.name(context.plan.naming.command_line)
        return py.at(py.item(command_line, py.constant(node.position)), node.span)
    if node.position >= len(context.parameters):
        return context.nothing()
    return py.at(py.name(context.parameters[node.position]), node.span)
