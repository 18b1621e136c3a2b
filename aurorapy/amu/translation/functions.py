"""A function's definition."""

from __future__ import annotations

import ast

from aurorapy.amu import checked
from aurorapy.amu.checked import Function
from aurorapy.amu.translation import (
    layout,
    variables,
)
from aurorapy.amu.translation.context import Context
from aurorapy.amu.translation.unit import Unit
from aurorapy.amu.types import (
    VOID,
)
from aurorapy.emit import packing, py
from aurorapy.emit.lowering import DROPPED, RETURNED
from aurorapy.tuning import tidying
from aurorapy.tuning.tail_loops import loop_tail_calls


def define(function: Function, context: Context) -> ast.FunctionDef:
    unit = context.unit
    name = unit.functions[function]
    signature = py.parameters([unit.variables[each] for each in function.parameters])
    context.step(function.label)
    for parameter, argument in zip(function.parameters, signature.args, strict=True):
        argument.annotation = layout.annotation(parameter.type, unit)
        variables.receive(parameter, False, context)
    context.deliver(function.body.get(), DROPPED if function.result is VOID else RETURNED)
    body = tidying.function_body(context.statements)
    definition = py.function(
        name, signature, [*_globals_assigned(function, body, unit), *body], function.label.text
    )
    definition.returns = layout.annotation(function.result, unit)
    if function.result is VOID:
        _return_last_calls(definition.body, name)
    loop_tail_calls(definition, lambda call: py.called(call) == name)
    return py.at(definition, function.label)


def _globals_assigned(function: Function, body: list[ast.stmt], unit: Unit) -> list[ast.stmt]:
    used = dict.fromkeys(
        node.variable for node in unit.facts.nodes[function] if isinstance(node, checked.Use)
    )
    names = [unit.variables[each] for each in used if each.is_global and each in unit.variables]
    stored = py.stored_in(*body) if names else set()
    return declared_global([name for name in names if name in stored])


def declared_global(names: list[str]) -> list[ast.stmt]:
    return [ast.Global(names)] if names else []


def _return_last_calls(body: list[ast.stmt], name: str) -> None:
    """A `void` function's call of itself is in tail position too, if it is the last statement."""
    match body[-1:]:
        case [ast.If() as choice]:
            _return_last_calls(choice.body, name)
            _return_last_calls(choice.orelse, name)
        case [ast.Expr(value) as last] if py.called(value) == name:
            body[-1] = py.at(ast.Return(value), py.span_of(last))


def pack_wide_calls(body: list[ast.stmt], unit: Unit) -> None:
    """Only a call in a function can be part of a deep recursion."""
    for node in (node for function in unit.facts.functions for node in unit.facts.nodes[function]):
        if isinstance(node, checked.Call):
            named = sum(each.is_named for each in node.arguments)
            if packing.is_wide(len(node.arguments) - named, named):
                unit.packed.add(node.function)
    if names := {unit.functions[each] for each in unit.packed}:
        nodes = [*py.walk(*body, *unit.definitions.values())]
        functions = [each for each in nodes if isinstance(each, ast.FunctionDef) and each.name in names]
        for parameter in (parameter for each in functions for parameter in each.args.args):
            parameter.annotation = None  # They go to a lambda.
        packing.pack(
            functions, [each for each in nodes if isinstance(each, ast.Call) and py.called(each) in names]
        )
