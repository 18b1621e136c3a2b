"""Shapes the top level for the use that the Python is put to, and has the whole tuned.

Python cannot `return` from a module, so a top level that has to do that stands in a function. Under `-O` one
that loops does too, since locals are faster than globals. That changes nothing else: a lambda reaches the
variables with `nonlocal` in place of `global`, and those that other code can use stay global.
"""

import ast

from aurorapy import tuning
from aurorapy.emit import packing, py
from aurorapy.emit.lowering import DROPPED, RETURNED, Destination, Stored
from aurorapy.emit.names import MAIN
from aurorapy.noa import syntax as s
from aurorapy.noa.analysis.kinds import NUMBERS, Kind
from aurorapy.noa.translation import control
from aurorapy.noa.translation.context import Context
from aurorapy.noa.translation.naming import LAST_VALUE
from aurorapy.noa.translation.rules import rules
from aurorapy.options import Purpose

UNPACKED = packing.MAX_ITEMS - 1  # Any call may reach any function, so all pack what comes after these.


def program(context: Context) -> list[ast.stmt]:
    statements = _top_level(context)
    tuning.tune([statements], rules(context), context.options)
    if context.is_wide:
        nodes = py.walk(statements)
        functions = [each for each in nodes if isinstance(each, ast.FunctionDef)]
        calls = [each for each in nodes if isinstance(each, ast.Call) and "is_call" in each.__dict__]
        pins = [(each.args.kwonlyargs, each.args.kw_defaults) for each in functions]
        for function in functions:
            function.args.kwonlyargs, function.args.kw_defaults = [], []
        packing.pack(functions, calls, kept=UNPACKED)
        for function, pinned in zip(functions, pins, strict=True):
            function.args.kwonlyargs, function.args.kw_defaults = pinned
    return [*context.records.definitions(), *statements]


def _top_level(context: Context) -> list[ast.stmt]:
    resolution, facts, purpose = context.resolution, context.facts, context.options.purpose
    block, top = resolution.program, resolution.top
    context.exits = purpose is Purpose.PROGRAM
    gains = context.options.optimize and top.deepest_loops > 0 and not resolution.is_open
    is_enclosed = gains or (top.returns and not context.exits)
    context.top_is_local = is_enclosed and not resolution.is_open

    to: Destination = DROPPED
    if purpose is Purpose.VALUE and not facts.is_only(block, Kind.NIL):
        to = RETURNED if is_enclosed else Stored(LAST_VALUE)
    elif context.exits and facts.may_be(block, Kind.BOOLEAN, *NUMBERS):
        to = RETURNED
    control.within(block, to, context)
    if not is_enclosed:
        return context.statements
    call = py.call(MAIN)
    return [*_enclosed(context), py.assign(LAST_VALUE, call) if purpose is Purpose.VALUE else ast.Expr(call)]


def _enclosed(context: Context) -> list[ast.stmt]:
    """The `func`s, which use no variable and can stay outside, and then a function that holds the rest."""
    resolution, names = context.resolution, context.naming.of
    funcs = {names[each] for each in resolution.program.statements if isinstance(each, s.Func)}
    # Among these are the variables of earlier entries.
    assigned = filter(None, (resolution.variable(each.target) for each in resolution.stored))
    exposed = {names[each] for each in assigned if each.exposed}
    shared = sorted({names[each] for each in resolution.top.declared} - funcs | exposed)
    outside: list[ast.stmt] = []
    inside: list[ast.stmt] = [ast.Global(shared)] if shared and resolution.is_open else []
    for statement in context.statements:
        is_func = isinstance(statement, ast.FunctionDef) and statement.name in funcs
        (outside if is_func else inside).append(statement)
    return [*outside, py.function(MAIN, py.parameters([]), inside)]
