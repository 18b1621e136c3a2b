"""Declaring, reading and assigning variables."""

import ast

from aurorapy.amu import checked
from aurorapy.amu.analysis.aliases import Group, bounds_of
from aurorapy.amu.checked import Node, Variable
from aurorapy.amu.translation import derived
from aurorapy.amu.translation.context import Context
from aurorapy.amu.translation.passes import MAX_COUNT
from aurorapy.amu.translation.unit import Style
from aurorapy.amu.types import Integer, Record, Type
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
    elif targets := only_parts(variable, context):
        context.add(py.assign(targets, context.value(value)), span)
        return
    else:
        context.give(context.value(value), to, span)
    _open(variable, context)


def _is_simple(node: checked.If) -> bool:
    """Whether `a if test else b` reads well."""
    bodies = [*(arm.body for arm in node.arms), node.otherwise]
    is_a_chain = any(isinstance(each, checked.If | None) for each in bodies)
    return len(bodies) == 2 and not is_a_chain and not isinstance(node.arms[0].test, checked.HasTag)


def opened(variable: Variable, context: Context) -> ast.Tuple | None:
    """The names for the parts of a variable that is taken apart, as the target of an assignment."""
    type_, unit = variable.type, context.unit
    if unit.style is not Style.TUNED or variable not in unit.facts.to_open:
        return None
    if variable not in context.opened:
        parts = unit.members(type_) if isinstance(type_, Record) else ["items", "start", "count"]
        context.opened[variable] = [context.names.fresh(f"{variable.name}_{each}") for each in parts]
    context.changing.update(context.opened[variable])
    targets = [*map(py.target, context.opened[variable])]
    if isinstance(type_, Record):
        for target, (group, member) in zip(targets, context.aliases.members(type_), strict=True):
            context.note_contents(target, member, group)
    else:
        targets[1:] = [bounded(each, Interval(0, MAX_COUNT)) for each in targets[1:]]
    return ast.Tuple([*targets], py.STORE)


def only_parts(variable: Variable, context: Context) -> ast.Tuple | None:
    """The same, for a tuple that needs no name as a whole."""
    is_needed = not isinstance(variable.type, Record) or variable in context.unit.facts.tuples.used_whole
    return None if is_needed else opened(variable, context)


def _open(variable: Variable, context: Context) -> None:
    """With a view's parts, a loop need not call a method for each element."""
    if targets := opened(variable, context):
        whole = read(variable, context)
        value = whole if isinstance(variable.type, Record) else py.call("open_view", whole)
        context.add(py.assign(targets, value), variable.span)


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
