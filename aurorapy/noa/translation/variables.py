"""Reading, declaring and assigning variables."""

import ast

from aurorapy.emit import py
from aurorapy.emit.lowering import Stored
from aurorapy.noa import syntax as s
from aurorapy.noa.builtins import Builtin
from aurorapy.noa.scopes import Variable
from aurorapy.noa.translation import functions, operators
from aurorapy.noa.translation.context import Context
from aurorapy.text.source import Span


def name(node: s.Name, context: Context) -> ast.expr:
    meaning = context.resolution.meanings[node]
    if isinstance(meaning, Builtin):
        # Used as a value, it may get any arguments. A plain call of it does not come through here.
        context.cases.add("HAS_BAD_CALLS")
        return py.name(meaning.helper)
    read = py.at(py.name(context.naming.of[meaning]), node.span)
    if not (isinstance(meaning, Variable) and meaning.changes):
        return read
    context.changing[read] = meaning, node.span.start
    return py.attribute(read, "value") if meaning.boxed else read


def let(node: s.Let, context: Context) -> None:
    variable, value = context.resolution.variables[node], node.value
    target = py.at(py.target(context.naming.of[variable]), node.name_span)
    if variable.boxed:
        context.add(py.assign(target, py.call("Box", context.value(value))), node.span)
    elif isinstance(value, s.Lambda) and not variable.assigned_at:  # A linter objects to rebinding a `def`.
        context.add(functions.definition(value, target.id, context), node.span)
    elif isinstance(value, s.Logical) and not (variable.exposed or context.facts.is_converted(value)):
        # Not for one that is exposed: a `return` in the chain must leave that unbound.
        chain = operators.logical(value, context, into=target.id)
        context.add(py.assign(target, py.at(chain, value.span)), node.span)
    else:
        _bind(target, value, node.span, context)
        if variable.volatile and not context.facts.of(value):  # `nonlocal` needs a binding, reached or not.
            context.add(py.assign(target.id, py.constant(None)), node.span)


def assign(node: s.Assign, context: Context) -> None:
    variable = context.resolution.variable(node.target)
    assert variable
    held = py.at(py.name(context.naming.of[variable]), node.target.span)
    target = py.attribute(held, "value") if variable.boxed else held
    target.ctx = py.STORE
    _bind(py.at(target, node.target.span), context.resolution.stored[node], node.span, context)


def _bind(target: ast.Name | ast.Attribute, node: s.Expression, span: Span, context: Context) -> None:
    if isinstance(node, s.Block | s.If | s.Loop | s.Jump) and isinstance(target, ast.Name):
        context.deliver(node, Stored(target.id, py.span_of(target)))
    else:
        context.add(py.assign(target, context.value(node)), span)
