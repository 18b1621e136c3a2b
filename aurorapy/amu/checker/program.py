"""Checking a whole file: the scope around it, its statements, `main`, and last the generic bodies."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from aurorapy.amu import checked, parser, syntax
from aurorapy.amu.checked import Node
from aurorapy.amu.checker import declarations, functions
from aurorapy.amu.checker.scopes import Compilation, Print, Scope
from aurorapy.amu.types import VOID
from aurorapy.text.diagnostics import CompileError
from aurorapy.text.source import Source

T = TypeVar("T")

_PRELUDE = "ImplicitConversion :: trait(?To) { convert :: (Self*) -> To; }"


def check(file: syntax.Block, compilation: Compilation) -> checked.Program:
    """Check a whole program. Raises `CompileError`, with one diagnostic for each independent mistake."""
    around = Scope(compilation)
    around.labels["print"] = Print()
    declarations.announce(parser.parse(Source(_PRELUDE, "<prelude>")), around)
    scope = around.inner(file)
    scope.is_global = True
    declarations.announce(file, scope)

    report = compilation.report
    statements = _reporting(lambda: declarations.sequence(file.statements, scope), scope)
    main = _reporting(lambda: functions.main(scope), scope)
    for postponed in compilation.last:  # It grows as one instance calls the next.
        _reporting(postponed, scope)
    report.stop_if_failed()
    assert statements is not None
    return checked.Program(
        checked.Block(VOID, file.span, _with_early_globals(statements), None),
        compilation.functions,
        main,
        tuple(compilation.structs),
        tuple((variable, constant.first) for variable, constant in compilation.constants.items()),
    )


def _with_early_globals(statements: list[Node]) -> list[Node]:
    """A global that code can reach before its declaration has run starts with its zero value."""
    zeros: list[Node] = []
    rest: list[Node] = []
    reached: set[checked.Variable] = set()
    known: set[checked.Function] = set()
    for statement in statements:
        nodes = checked.walk(statement)
        known.update(called := checked.called(nodes, known))
        reached.update(*map(checked.variables_in, [nodes, *(each.nodes for each in called)]))
        if isinstance(statement, checked.Declare) and (early := statement.variable) in reached:
            span = statement.span
            zeros.append(checked.Declare(VOID, span, early, checked.Zero(early.type, span)))
            statement = checked.Assign(VOID, span, checked.Use(early.type, span, early), statement.value)
        rest.append(statement)
    return zeros + rest


def _reporting(work: Callable[[], T], scope: Scope) -> T | None:
    try:
        return work()
    except CompileError as failure:
        scope.compilation.report.add(failure)
        return None
