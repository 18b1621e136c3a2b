"""Declaring, reading and assigning variables."""

import ast

from aurorapy.amu import checked
from aurorapy.amu.analysis.aliases import Group, bounds_of
from aurorapy.amu.checked import Node, Variable
from aurorapy.amu.translation import derived
from aurorapy.amu.translation.context import Context
from aurorapy.amu.translation.passes import MAX_COUNT
from aurorapy.amu.translation.unit import Style
from aurorapy.amu.types import Integer, Type
from aurorapy.emit import py
from aurorapy.emit.py import N
from aurorapy.text.source import Span
from aurorapy.tuning.intervals import Interval
from aurorapy.tuning.rules import Effect, bounded, with_effect, writes


def box(variable: Variable, context: Context) -> ast.expr:
    if variable not in context.unit.variables:
        return py.call("reach_global", py.constant(variable.name))
    return py.noted(py.name(context.unit.variables[variable]), variable=variable)


def read(variable: Variable, context: Context) -> ast.expr:
    if variable in context.links:
        return ast.Tuple([*map(py.name, context.links[variable][:2])], py.LOAD)
    held = box(variable, context)
    if not isinstance(held, ast.Name):
        return py.attribute(held, "value")
    if variable in context.storage.boxed:
        return with_effect(py.attribute(held, "value"), Effect.READS)
    if variable in context.storage.reassigned:
        context.changing.add(held.id)
    return held


def new_name(variable: Variable, context: Context) -> str:
    if not variable.is_global:
        context.unit.variables[variable] = "_" if variable.name == "_" else context.names.fresh(variable.name)
        context.declared += [] if variable.name == "_" else [variable]
    return context.unit.variables[variable]


def noted(binding: N, variable: Variable) -> N:
    """A parameter or a loop's target, with what the stepper and the optimiser need."""
    py.noted(binding, variable=variable, type=variable.type, span=variable.span)
    return bounded(binding, bounds_of(variable.type)) if isinstance(variable.type, Integer) else binding


def receive(variable: Variable, must_copy: bool, context: Context) -> None:
    """Prepare a variable that Python has just bound, as one of those."""
    name = context.unit.variables[variable]
    value: ast.expr = py.name(name)
    if must_copy and variable.name != "_":
        context.allocate(variable.type, variable.span)
        value = derived.copy(value, variable.type, context.unit)
    if variable in context.storage.boxed:
        value = new_box(value, variable.type, context.aliases.of(variable), context)
    if not isinstance(value, ast.Name):
        context.add(py.assign(name, value), variable.span)
    _open(variable, context)


def store(value: Node, variable: Variable, name_span: Span, span: Span, context: Context) -> None:
    """`variable = value`, for a variable that has no box."""
    to = context.stored_in(variable, name_span)
    if isinstance(value, checked.Block) or (isinstance(value, checked.If) and not _is_simple(value)):
        context.deliver(value, to)
    else:
        context.give(context.value(value), to, span)
    _open(variable, context)


def _is_simple(node: checked.If) -> bool:
    """Whether `a if test else b` reads well."""
    bodies = [*(arm.body for arm in node.arms), node.otherwise]
    is_a_chain = any(isinstance(each, checked.If | None) for each in bodies)
    return len(bodies) == 2 and not is_a_chain and not isinstance(node.arms[0].test, checked.HasTag)


def _open(variable: Variable, context: Context) -> None:
    """Take a view of a part of an array apart, so that a loop need not call a method for each element."""
    if context.unit.style is Style.TUNED and variable in context.unit.facts.views_to_open:
        if variable not in context.opened:
            wishes = [f"{variable.name}_{each}" for each in ("items", "start", "count")]
            context.opened[variable] = [*map(context.names.fresh, wishes)]
        context.changing.update(context.opened[variable])
        items, *numbers = map(py.target, context.opened[variable])
        targets = ast.Tuple([items, *(bounded(each, Interval(0, MAX_COUNT)) for each in numbers)], py.STORE)
        context.add(py.assign(targets, py.call("open_view", read(variable, context))), variable.span)


def new_box(value: ast.expr, type_: Type, group: Group, context: Context) -> ast.expr:
    """A new place that holds a value."""
    if isinstance(type_, Integer):
        writes(value, group)
    if context.storage.is_indexed(type_):
        return py.call("Pointer", ast.List([value], py.LOAD))
    return py.call("Box", value)


def declare(node: checked.Declare, context: Context) -> None:
    variable = node.variable
    new_name(variable, context)
    if variable in context.storage.boxed:
        value = new_box(context.value(node.value), variable.type, context.aliases.of(variable), context)
        context.give(value, context.stored_in(variable, variable.span), node.span)
    else:
        store(node.value, variable, variable.span, node.span, context)
