"""Shapes the top level for the use that the Python is put to.

Python cannot `return` from a module, so a top level that has to do that stands in a function. Under `-O` one
that loops does too, since locals are faster than globals. That changes nothing else: a lambda reaches the
variables with `nonlocal` in place of `global`, and those that other code can use stay global.
"""

import ast

from aurorapy.emit import py
from aurorapy.emit.lowering import DROPPED, RETURNED, Destination, Stored
from aurorapy.noa import syntax as s
from aurorapy.noa.analysis.kinds import NUMBERS, Kind
from aurorapy.noa.translation.translator import Translator
from aurorapy.options import Options, Purpose
from aurorapy.tuning import tidying

MAIN, LAST_VALUE = "_main", "last_value"


def top_level(translator: Translator, options: Options) -> list[ast.stmt]:
    resolution, facts = translator.resolution, translator.facts
    program, top = resolution.program, resolution.top
    translator.exits = options.purpose is Purpose.PROGRAM
    gains = options.optimize and top.has_loop and not resolution.is_open
    is_enclosed = gains or (top.returns and not translator.exits)
    translator.top_is_local = is_enclosed and not resolution.is_open

    to: Destination = DROPPED
    if options.purpose is Purpose.VALUE and not facts.is_only(program, Kind.NIL):
        to = RETURNED if is_enclosed else Stored(LAST_VALUE)
    elif translator.exits and facts.may_be(program, Kind.BOOLEAN, *NUMBERS):
        to = RETURNED
    with translator.within(program):
        translator.lower(program, to)
    if not is_enclosed:
        return tidying.reachable(translator.statements)
    call = py.call(MAIN)
    start = py.assign(LAST_VALUE, call) if options.purpose is Purpose.VALUE else ast.Expr(call)
    return [*_enclosed(translator), start]


def _enclosed(translator: Translator) -> list[ast.stmt]:
    """The `func`s, which use no variable and can stay outside, and then a function that holds the rest."""
    resolution, names = translator.resolution, translator.naming.of
    funcs = {names[each] for each in resolution.program.statements if isinstance(each, s.Func)}
    # Among these are the variables of earlier entries.
    assigned = filter(None, (resolution.variable(each.target) for each in resolution.stored))
    exposed = {names[each] for each in assigned if each.exposed}
    shared = sorted({names[each] for each in resolution.top.declared} - funcs | exposed)
    outside: list[ast.stmt] = []
    inside: list[ast.stmt] = [ast.Global(shared)] if shared and resolution.is_open else []
    for statement in translator.statements:
        is_func = isinstance(statement, ast.FunctionDef) and statement.name in funcs
        (outside if is_func else inside).append(statement)
    return [*outside, py.function(MAIN, py.parameters([]), tidying.function_body(inside))]
