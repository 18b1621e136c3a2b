"""Runs the stages, and shapes the top level for the use that the Python is put to."""

import ast
from functools import cache
from typing import Any

from aurorapy.emit import py
from aurorapy.emit.bundle import Runtime
from aurorapy.emit.lowering import DROPPED, RETURNED, Destination, Stored
from aurorapy.emit.names import Names
from aurorapy.emit.translation import Namespace, Section, Translation
from aurorapy.noa import parser, tidying
from aurorapy.noa import syntax as s
from aurorapy.noa.builtins import BUILTINS, Builtin
from aurorapy.noa.counters import Counters
from aurorapy.noa.facts import Facts
from aurorapy.noa.kinds import NUMBERS, Kind
from aurorapy.noa.naming import Naming
from aurorapy.noa.operators import Program
from aurorapy.noa.scopes import Resolution, resolve
from aurorapy.noa.translator import Translator
from aurorapy.options import Options, Purpose
from aurorapy.text.source import Source

MAIN, LAST_VALUE = "_main", "last_value"


@cache
def runtime() -> Runtime:
    return Runtime("noa_text", "noa_values", "noa_builtins")


def new_naming() -> Naming:
    return Naming(Names([*runtime().names, MAIN, LAST_VALUE]))


def translate(source: Source, options: Options) -> Translation:
    resolution = resolve(parser.parse(source), {} if options.purpose is Purpose.LIBRARY else None)
    return translate_resolved(resolution, options, new_naming())


def translate_resolved(
    resolution: Resolution, options: Options, naming: Naming, origin_prefix: str = ""
) -> Translation:
    facts = Facts(resolution, gives_value=options.purpose is Purpose.VALUE)
    program = Program(resolution, facts, Counters(resolution, facts), naming)
    translator = Translator(program, naming.name_all(resolution), options.optimize, origin_prefix)
    statements = _top_level(translator, options)

    used = py.names_in(*statements)
    calls_back = any(each.helper in used for each in BUILTINS.values() if each.calls_back)
    # An entry cannot tell what the functions of earlier entries do.
    takes_two_frames = calls_back or resolution.is_open or (options.optimize and _has_callback(resolution))
    exported = {name: naming.of[m] for name, m in resolution.top_names.items() if not isinstance(m, Builtin)}
    return Translation(
        [Section(resolution.program.span.source, statements)],
        runtime(),
        comment_marks=("//",),
        can_fail=bool(resolution.frames) or "Fault" in runtime().needed(used),
        frames_per_call=2 if takes_two_frames else 1,
        show=show,
        result=lambda namespace: _plain(namespace.get(LAST_VALUE), namespace),
        exports=lambda namespace: {
            name: _plain(namespace[held], namespace) for name, held in exported.items() if held in namespace
        },
    )


def _has_callback(resolution: Resolution) -> bool:
    return any(frame.is_callback for frame in resolution.frames.values())


def _top_level(translator: Translator, options: Options) -> list[ast.stmt]:
    """The program's statements, which stand in a function if they have to return or if that is faster.

    Python's locals are faster than its globals, so `-O` moves a top level that loops into a function.
    That changes nothing else as long as no other code looks for its variables.
    """
    resolution = translator.resolution
    program, top = resolution.program, resolution.top
    translator.exits = options.purpose is Purpose.PROGRAM
    gains = options.optimize and top.has_loop and not resolution.is_open
    is_enclosed = gains or (top.returns and not translator.exits)
    translator.top_is_local = is_enclosed and not resolution.is_open

    to: Destination = DROPPED
    if options.purpose is Purpose.VALUE:
        to = RETURNED if is_enclosed else Stored(LAST_VALUE)
    elif translator.exits and translator.facts.may_be(program, Kind.BOOLEAN, *NUMBERS):
        to = RETURNED
    with translator.within(program):
        translator.lower(program, to)
    if not is_enclosed:
        return tidying.reachable(translator.statements)

    # A `func` uses no variable, so it can stay outside.
    funcs = {translator.naming.of[each] for each in program.statements if isinstance(each, s.Func)}
    outside: list[ast.stmt] = []
    inside: list[ast.stmt] = []
    for statement in translator.statements:
        (outside if isinstance(statement, ast.FunctionDef) and statement.name in funcs else inside).append(
            statement
        )
    shared = sorted({translator.naming.of[each] for each in top.declared} - funcs)
    inside[:0] = [ast.Global(shared)] if shared and resolution.is_open else []
    main = py.function(MAIN, py.parameters([]), tidying.function_body(inside))
    start = py.call(MAIN)
    return [
        *outside,
        main,
        py.assign(LAST_VALUE, start) if options.purpose is Purpose.VALUE else ast.Expr(start),
    ]


def show(value: Any) -> str:
    """A value as it looks inside a list, where a string has its quotes."""
    from aurorapy.runtime.noa_text import nested_text

    return nested_text([value])[1:-1]


def _plain(value: Any, namespace: Namespace) -> Any:
    from aurorapy.noa.boundary import Boundary

    runtime().load(["DynObject"], namespace)
    return Boundary(namespace["DynObject"]).outwards(value)
