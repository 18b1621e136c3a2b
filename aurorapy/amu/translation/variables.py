"""Declaring, reading and assigning variables."""

from __future__ import annotations

import ast

from aurorapy.amu import checked
from aurorapy.amu.checked import Node, Variable
from aurorapy.amu.translation import (
    conditions,
    derived,
    operators,
)
from aurorapy.amu.translation.context import Context
from aurorapy.amu.types import (
    Integer,
    Type,
)
from aurorapy.emit import py
from aurorapy.emit.lowering import Stored
from aurorapy.text.source import Span


def box(variable: Variable, context: Context) -> ast.expr:
    if variable not in context.unit.variables:
        return py.call("reach_global", py.constant(variable.name))
    return py.name(context.unit.variables[variable])


def read(variable: Variable, context: Context) -> ast.expr:
    held = box(variable, context)
    if variable in context.storage.boxed or not isinstance(held, ast.Name):
        return py.attribute(held, "value")
    if variable in context.storage.reassigned:
        context.changing.add(held.id)
    return held


def new_name(variable: Variable, context: Context) -> str:
    if not variable.is_global:
        context.unit.variables[variable] = "_" if variable.name == "_" else context.names.fresh(variable.name)
        context.declared += [] if variable.name == "_" else [variable]
    return context.unit.variables[variable]


def receive(variable: Variable, must_copy: bool, context: Context) -> None:
    """Prepare a parameter or a loop's variable, which Python has just bound."""
    name = context.unit.variables[variable]
    value: ast.expr = py.name(name)
    if must_copy and variable.name != "_":
        context.allocate(variable.type, variable.span)
        value = derived.copy(value, variable.type, context.unit)
    if variable in context.storage.boxed:
        value = new_box(value, variable.type, context)
    if not isinstance(value, ast.Name):
        context.add(py.assign(name, value), variable.span)


def store(value: Node, name: str, span: Span, context: Context) -> None:
    """`name = value`"""
    is_signed = isinstance(value.type, Integer) and value.type.signed
    if isinstance(value, checked.Block) or (isinstance(value, checked.If) and not _is_simple(value)):
        context.deliver(value, Stored(name))
    elif (
        context.is_tuned
        and is_signed
        and isinstance(value, operators.Operation)
        and operators.can_overflow(value, context)
    ):
        context.give(py.at(operators.unwrapped(value, context), value.span), Stored(name), span)
        overflows = conditions.negated(operators.fits(py.name(name), value, context))
        context.add(ast.If(overflows, [py.assign(name, py.call(value.type.name, py.name(name)))], []), span)
    else:
        context.give(context.value(value), Stored(name), span)


def _is_simple(node: checked.If) -> bool:
    """Whether `a if test else b` reads well."""
    bodies = [*(arm.body for arm in node.arms), node.otherwise]
    return len(bodies) == 2 and not any(isinstance(each, checked.If | None) for each in bodies)


def new_box(value: ast.expr, type_: Type, context: Context) -> ast.expr:
    """A new place that holds a value."""
    return (
        py.call("Pointer", ast.List([value], py.LOAD))
        if context.storage.is_indexed(type_)
        else py.call("Box", value)
    )


def declare(node: checked.Declare, context: Context) -> None:
    variable, name = node.variable, new_name(node.variable, context)
    if variable in context.storage.boxed:
        context.add(py.assign(name, new_box(context.value(node.value), variable.type, context)), node.span)
    else:
        store(node.value, name, node.span, context)
