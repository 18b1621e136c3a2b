"""A function's definition."""

import ast

from aurorapy.amu import checked
from aurorapy.amu.checked import Function
from aurorapy.amu.translation import layout, variables
from aurorapy.amu.translation.context import Context
from aurorapy.amu.translation.unit import Unit
from aurorapy.amu.types import VOID
from aurorapy.emit import packing, py
from aurorapy.emit.lowering import DROPPED, RETURNED
from aurorapy.tuning import tidying


def define(function: Function, context: Context) -> ast.FunctionDef:
    unit, nodes = context.unit, context.unit.facts.code[function]
    signature = py.parameters([unit.variables[each] for each in function.parameters])
    context.step(function.label)
    for parameter, argument in zip(function.parameters, signature.args, strict=True):
        argument.annotation = layout.annotation(parameter.type, unit.aliases.of(parameter), unit)
        variables.noted(argument, parameter)
        variables.receive(parameter, False, context)
    context.deliver(nodes[0], DROPPED if function.result is VOID else RETURNED)
    body = tidying.function_body(context.statements)

    used = dict.fromkeys(checked.variables_in(nodes))
    names = [unit.variables[each] for each in used if each.is_global and each in unit.variables]
    stored = py.stored_in(*body) if names else set()
    body[:0] = declared_global([name for name in names if name in stored])
    definition = py.function(unit.functions[function], signature, body, function.label.text)
    definition.returns = layout.annotation(function.result, unit.aliases.of(function), unit)
    return py.at(definition, function.label.to(nodes[0].span))


def declared_global(names: list[str]) -> list[ast.stmt]:
    return [ast.Global(names)] if names else []


def pack_wide_calls(body: list[ast.stmt], unit: Unit) -> None:
    """Only a call in a function can be part of a deep recursion."""
    if not any(packing.is_wide(0, len(each.arguments)) for each in unit.facts.nodes.of(checked.Call)):
        return
    definitions = {each.name: each for each in body if isinstance(each, ast.FunctionDef)}
    for call in py.walk(*definitions.values()):
        if isinstance(call, ast.Call) and packing.is_wide(len(call.args), len(call.keywords)):
            unit.packed |= {py.called(call) or ""} & definitions.keys()
    for parameter in (parameter for name in unit.packed for parameter in definitions[name].args.args):
        parameter.annotation = None  # They go to a lambda.
    calls = [each for each in py.walk(body) if isinstance(each, ast.Call) and py.called(each) in unit.packed]
    packing.pack([definitions[name] for name in unit.packed], calls)
