"""Translates the top level of each file, and puts the files together."""

import ast
from collections.abc import Sequence

from aurorapy.aurora import boundary, syntax
from aurorapy.aurora.lexer import COMMENT_MARKS
from aurorapy.aurora.translation.plan import Plan
from aurorapy.aurora.translation.translator import Translator
from aurorapy.aurora.tuning import tune
from aurorapy.emit import py
from aurorapy.emit.lowering import DROPPED, Destination, Stored
from aurorapy.emit.packing import pack
from aurorapy.emit.translation import Section, Translation
from aurorapy.text.diagnostics import Diagnostic
from aurorapy.tuning.tail_loops import loop_calls_by_name

FEW_FUNCTIONS = 200  # So few cannot reach Python's own limit on nested calls unless they recurse.


class Program:
    """Collects the sections of one translation."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.sections: list[Section] = []
        self.result = plan.naming.pool.fresh("last_value")
        self._names = plan.naming.pool.inner()  # for the variables of blocks at the top level

    def add(self, file: syntax.File, keeps_value: bool = False) -> None:
        """Translate a file's top level. With `keeps_value`, its last value is left under `result`."""
        plan = self.plan
        top = Translator(plan, plan.found.units[file.module].top.routine, self._names)
        body = file.body or ([syntax.Nothing(file.span)] if keeps_value else [])
        statements: list[ast.stmt] = []
        for node in body:
            to: Destination = Stored(self.result) if keeps_value and node is body[-1] else DROPPED
            top.deliver(node, to)
            if to is not DROPPED:
                top.needs_conversion(node)
            statements += [*plan.definitions, *top.statements]
            plan.definitions, top.statements = [], []
        self.sections.append(Section(file.span.source, statements))

    def finish(self, warnings: Sequence[Diagnostic] = ()) -> Translation:
        plan = self.plan
        self.sections[0].statements[:0] = self._beginning()
        for routine in plan.numbered():
            plan.functions[routine].decorator_list.append(py.call("numbered", py.constant(routine.number)))
        recursive = [each for each in plan.functions if plan.calls.recurses[plan.calls.targets[each]]]
        if plan.is_tuned:
            tune(plan, [section.statements for section in self.sections])
        else:
            for routine in recursive:
                loop_calls_by_name(plan.functions[routine])
        if plan.packs_calls:
            nodes = py.walk(*(each for section in self.sections for each in section.statements))
            pack(
                plan.functions.values(), [n for n in nodes if type(n) is ast.Call and "of_a_scope" in vars(n)]
            )
        return Translation(
            self.sections,
            plan.runtime,
            COMMENT_MARKS,
            warnings,
            can_fail=plan.can_fail or bool(recursive) or len(plan.functions) > FEW_FUNCTIONS,
            boundary=boundary.AuroraBoundary(plan, self.result),
        )

    def _beginning(self) -> list[ast.stmt]:
        """What has to be defined before any file runs."""
        plan, naming = self.plan, self.plan.naming
        statements: list[ast.stmt] = [
            py.assign(naming.of[each], py.name("UNBOUND")) for each in plan.read_early
        ]
        if plan.found.units[""].top.routine.arguments:
            plan.can_fail = True
            statements.append(py.assign(naming.command_line, py.call("command_line")))
        return statements
