"""Runs amu's stages."""

import ast
import sys

from aurorapy.amu import checked, parser
from aurorapy.amu.analysis.facts import Facts
from aurorapy.amu.boundary import AmuBoundary
from aurorapy.amu.checker import expressions
from aurorapy.amu.checker.program import check
from aurorapy.amu.checker.scopes import Compilation
from aurorapy.amu.evaluation import Evaluator, translation_of
from aurorapy.amu.translation import program as translator
from aurorapy.amu.translation.unit import Style, Unit
from aurorapy.amu.types import NEVER, VOID, Type
from aurorapy.emit import py
from aurorapy.emit.translation import Translation
from aurorapy.options import Options, Purpose
from aurorapy.text.source import Source


def translate(source: Source, options: Options) -> Translation:
    """A stage that runs out of stack is tried again, so only its last try writes what it printed."""
    evaluator = Evaluator()
    try:
        compilation = Compilation(expressions.meaning, evaluator.evaluate)
        program = check(parser.parse(source), compilation)
        translation = _translation(program, evaluator.with_storage, source, options)
        return translation._replace(warnings=compilation.report.warnings)
    except RecursionError:
        evaluator.printed.clear()
        raise
    finally:
        for line in evaluator.printed:
            print(line, end="", file=sys.stderr)


def _translation(
    program: checked.Program, with_storage: set[Type], source: Source, options: Options
) -> Translation:
    is_library = options.purpose is Purpose.LIBRARY
    result = None
    if options.purpose is Purpose.VALUE:
        program, result = _keeping_its_value(program)

    facts = Facts(program, with_storage, is_library, options.stepwise)
    unit = Unit(program, facts, Style.TUNED if options.optimize else Style.PLAIN)
    boundary = AmuBoundary(program, result, unit)
    if is_library:
        boundary.define_classes()
    start = [_run_main(program.main, result, unit)] if program.main and not is_library else []
    start = [py.noted(each, heading="Start") for each in start]
    statements = translator.statements(program, unit, options, [result] if result else [], start)
    boundary.statements = statements
    return translation_of(statements, unit, source, options)._replace(boundary=boundary)


def _keeping_its_value(program: checked.Program) -> tuple[checked.Program, checked.Variable | None]:
    """The last value of a program is the result of `main`, or else that of its last statement."""
    statements, span = [*program.body.statements], program.body.span
    if program.main:
        statements.append(checked.Zero(program.main.result, span))  # until `main` has run
    if not statements or (last := statements[-1]).type in (VOID, NEVER):
        return program, None
    result = checked.Variable("last_value", last.type, last.span, is_global=True)
    statements[-1] = checked.Declare(VOID, last.span, result, last)
    return program._replace(body=checked.Block(VOID, span, statements, None)), result


def _run_main(main: checked.Function, result: checked.Variable | None, unit: Unit) -> ast.stmt:
    call = py.call(unit.functions[main])
    if main.result is VOID:
        return ast.Expr(call)
    if result:
        return py.assign(unit.variables[result], call)
    return ast.Raise(py.call("SystemExit", ast.BinOp(call, ast.Mod(), py.constant(256))), None)
