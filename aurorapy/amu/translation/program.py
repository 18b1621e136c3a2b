"""The module: its definitions and its statements, in an order that Python can run."""

from __future__ import annotations

import ast
from collections.abc import Iterable

from aurorapy.amu import checked
from aurorapy.amu.checked import Function
from aurorapy.amu.translation import data
from aurorapy.amu.translation.code import Code
from aurorapy.amu.translation.unit import Unit
from aurorapy.amu.types import VOID
from aurorapy.emit import packing, py
from aurorapy.emit.lowering import DROPPED, RETURNED
from aurorapy.tuning import tidying
from aurorapy.tuning.tail_loops import loop_tail_calls


def statements(program: checked.Program, unit: Unit, kept: Iterable[checked.Variable] = ()) -> list[ast.stmt]:
    """The whole program. The `kept` globals can be read from its namespace after it has run."""
    for struct in program.structs:
        data.class_name(struct, unit)
    for function in unit.facts.functions:
        unit.definitions[unit.functions[function]] = _function(function, unit)
    code = Code(unit, None)
    code.deliver(program.body, DROPPED)
    body = tidying.reachable(code.statements)
    _pack_wide_calls(body, unit)
    if code.is_tuned and any(isinstance(each, checked.Loop) for each in unit.facts.nodes[None]):
        body = _in_a_function(body, unit, kept)
    return _in_order(body, unit.definitions)


def _function(function: Function, unit: Unit) -> ast.FunctionDef:
    name, code = unit.functions[function], Code(unit, function)
    signature = py.parameters([unit.variables[each] for each in function.parameters])
    code.step(function.label)
    for parameter, argument in zip(function.parameters, signature.args, strict=True):
        argument.annotation = data.annotation(parameter.type, unit)
        code.receive(parameter)
    code.deliver(function.body.get(), DROPPED if function.result is VOID else RETURNED)
    body = tidying.function_body(code.statements)
    definition = py.function(
        name, signature, [*_globals_assigned(function, body, unit), *body], function.label.text
    )
    definition.returns = data.annotation(function.result, unit)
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
    return _global([name for name in names if name in stored])


def _global(names: list[str]) -> list[ast.stmt]:
    return [ast.Global(names)] if names else []


def _return_last_calls(body: list[ast.stmt], name: str) -> None:
    """A `void` function's call of itself is in tail position too, if it is the last statement."""
    match body[-1:]:
        case [ast.If() as choice]:
            _return_last_calls(choice.body, name)
            _return_last_calls(choice.orelse, name)
        case [ast.Expr(value) as last] if py.called(value) == name:
            body[-1] = py.at(ast.Return(value), py.span_of(last))


def _pack_wide_calls(body: list[ast.stmt], unit: Unit) -> None:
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


def _in_a_function(body: list[ast.stmt], unit: Unit, kept: Iterable[checked.Variable]) -> list[ast.stmt]:
    """Python's locals are faster than its globals, so top-level code with a loop is tuned into a function."""
    in_functions = [node for function in unit.facts.functions for node in unit.facts.nodes[function]]
    shared = {*kept, *(node.variable for node in in_functions if isinstance(node, checked.Use))}
    names = [name for name, variable in unit.globals_by_name.items() if variable in shared]

    def make(name: str) -> ast.stmt:
        return py.function(name, py.parameters([]), [*_global(names), *body])

    # A function whose name starts so is left out of the chain of calls that a fault shows.
    name = unit.define("top level", "_block_top_level", make)
    return [unit.definitions.pop(name), ast.Expr(py.call(name))]


def _mentioned(definition: ast.stmt) -> set[str]:
    """A class needs only its annotations: its members' names are its own, whatever else has them."""
    if isinstance(definition, ast.ClassDef):
        return py.names_in(*(each.args for each in definition.body if isinstance(each, ast.FunctionDef)))
    return py.names_in(definition)


def _in_order(body: list[ast.stmt], definitions: dict[str, ast.stmt]) -> list[ast.stmt]:
    """The order of the source, but for a definition that something above it needs.

    The functions that the translation made up come first, so that no fault is blamed on a line above them.
    """

    def start(statement: ast.stmt) -> int:
        return span.start if (span := py.span_of(statement)) else -1

    needs = {
        name: {one for one in _mentioned(each) if one in definitions} for name, each in definitions.items()
    }
    ordered: dict[ast.stmt, None] = {}
    complete: set[str] = set()  # the definitions that are in place with all that they can reach

    def in_source_order(names: Iterable[str]) -> list[str]:
        return sorted(names, key=lambda name: (start(definitions[name]), name))

    def place(name: str) -> None:
        definition = definitions[name]
        if definition not in ordered:
            first = needs[name]
            if isinstance(definition, ast.FunctionDef):  # Its body is not run yet, but its annotations are.
                first = first & py.names_in(definition.args, *filter(None, [definition.returns]))
            for each in in_source_order(first - {name}):
                place(each)
            ordered[definition] = None

    waiting = in_source_order(definitions)[::-1]
    for statement in body:
        while waiting and (start(definitions[waiting[-1]]) < start(statement) or start(statement) < 0):
            place(waiting.pop())
        reached = [each for each in py.names_in(statement) if each in definitions and each not in complete]
        complete.update(reached)
        for name in reached:
            reached += needs[name] - complete
            complete |= needs[name]
        for name in in_source_order(reached):
            place(name)
        ordered[statement] = None
    for name in reversed(waiting):
        place(name)
    return [*ordered]
