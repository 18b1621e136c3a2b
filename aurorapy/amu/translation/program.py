"""The module: its definitions and its statements, in an order that Python can run."""

from __future__ import annotations

import ast
from collections.abc import Iterable, Sequence

from aurorapy.amu import checked
from aurorapy.amu.translation import functions, layout
from aurorapy.amu.translation.rules import rules
from aurorapy.amu.translation.translator import Translator
from aurorapy.amu.translation.unit import Unit
from aurorapy.amu.types import closure
from aurorapy.emit import py
from aurorapy.emit.lowering import DROPPED
from aurorapy.emit.names import MAIN
from aurorapy.options import Options, Purpose
from aurorapy.tuning import tidying, tune


def statements(
    program: checked.Program,
    unit: Unit,
    options: Options,
    kept: Sequence[checked.Variable],
    start: list[ast.stmt],
) -> list[ast.stmt]:
    """The whole program, with `start` at its end. The `kept` globals can be read after it has run."""
    exposed = {*unit.definitions, *(unit.variables[each] for each in kept)}
    if options.purpose is Purpose.LIBRARY:
        exposed.update(unit.functions.values())
    for struct in program.structs:
        layout.class_name(struct, unit)
    for function in unit.facts.functions:
        unit.definitions[unit.functions[function]] = functions.define(function, Translator(unit, function))
    context, nodes = Translator(unit, None), unit.facts.code[None]
    context.deliver(nodes[0], DROPPED)
    body = tidying.reachable(context.statements)
    if context.is_tuned and any(isinstance(each, checked.Loop | checked.While) for each in nodes):
        body = _in_a_function(body, unit, kept)
    names = {each: _mentioned(each) for each in (*body, *unit.definitions.values())}
    body = [*_in_order(body, unit.definitions, names), *start]
    tune([body], rules(set().union(*names.values()), unit, exposed), options)
    functions.pack_wide_calls(body, unit)
    return body


def _in_a_function(body: list[ast.stmt], unit: Unit, kept: Iterable[checked.Variable]) -> list[ast.stmt]:
    """Python's locals are faster than its globals, so top-level code with a loop is tuned into a function."""
    in_functions = [node for function in unit.facts.functions for node in unit.facts.code[function]]
    shared = {*kept, *checked.variables_in(in_functions)}
    names = [name for name, variable in unit.globals_by_name.items() if variable in shared]

    definition = py.function(MAIN, py.parameters([]), [*functions.declared_global(names), *body])
    return [definition, ast.Expr(py.call(MAIN))]


def _mentioned(definition: ast.stmt) -> set[str]:
    """A class needs only its annotations: its members' names are its own, whatever else has them."""
    if isinstance(definition, ast.ClassDef):
        return py.names_in(
            *definition.bases, *(each.args for each in definition.body if isinstance(each, ast.FunctionDef))
        )
    return py.names_in(definition)


def _in_order(
    body: list[ast.stmt], definitions: dict[str, ast.stmt], names: dict[ast.stmt, set[str]]
) -> list[ast.stmt]:
    """The order of the source, but for a definition that something above it needs.

    The functions that the translation made up come first, so that no fault is blamed on a line above them.
    """

    def start(statement: ast.stmt) -> int:
        return span.start if (span := py.span_of(statement)) else -1

    needs = {each: {name for name in used if name in definitions} for each, used in names.items()}
    ordered: dict[ast.stmt, None] = {}
    complete: set[str] = set()  # the definitions that are in place with all that they can reach

    def in_source_order(names: Iterable[str]) -> list[str]:
        return sorted(names, key=lambda name: (start(definitions[name]), name))

    def place(name: str) -> None:
        definition = definitions[name]
        if definition not in ordered:
            first = needs[definition]
            if isinstance(definition, ast.FunctionDef):  # Its body is not run yet, but its annotations are.
                first = first & py.names_in(definition.args, *filter(None, [definition.returns]))
            for each in in_source_order(first - {name}):
                place(each)
            ordered[definition] = None

    waiting = in_source_order(definitions)[::-1]
    for statement in body:
        while waiting and (start(definitions[waiting[-1]]) < start(statement) or start(statement) < 0):
            place(waiting.pop())
        reached = closure(needs[statement] - complete, lambda name: needs[definitions[name]] - complete)
        complete.update(reached)
        for name in in_source_order(reached):
            place(name)
        ordered[statement] = None
    for name in reversed(waiting):
        place(name)
    return [*ordered]
