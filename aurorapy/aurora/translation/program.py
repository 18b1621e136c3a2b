"""Translates the top level of each file, and puts the files together."""

import ast
from collections import Counter
from collections.abc import Sequence

from aurorapy.aurora import boundary, syntax
from aurorapy.aurora.analysis.calls import Target
from aurorapy.aurora.lexer import COMMENT_MARKS
from aurorapy.aurora.translation.plan import Plan
from aurorapy.aurora.translation.translator import Translator
from aurorapy.emit import py
from aurorapy.emit.bundle import Runtime
from aurorapy.emit.cycles import callees_first
from aurorapy.emit.lowering import DROPPED, Destination, Stored
from aurorapy.emit.names import PYTHONS_OWN
from aurorapy.emit.packing import pack
from aurorapy.emit.translation import Section, Translation
from aurorapy.options import Purpose
from aurorapy.text.diagnostics import Diagnostic

SHALLOW = 100  # So many nested calls are safe under Python's own limit.
ANY_VALUE = "<value>"  # in the graph of calls: whatever a variable may hold


class Program:
    """Collects the sections of one translation."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.sections: list[Section] = []
        self.result = plan.naming.pool.fresh("last_value")
        self._last: syntax.Expression | None = None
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
        self._last = file.body[-1] if file.body else None
        self.sections.append(Section(file.span.source, statements))

    def finish(self, warnings: Sequence[Diagnostic] = ()) -> Translation:
        plan = self.plan
        for routine in plan.numbered():
            plan.functions[routine].decorator_list.append(py.call("numbered", py.constant(routine.number)))
        is_open = plan.options.purpose is Purpose.LIBRARY or self.sections[0].hidden
        can_repeat = is_open or any(plan.calls.targets[each].links for each in plan.functions)
        if can_repeat or not plan.options.only_runs:
            self._tune(is_open)
        # Only now, so that `f = UNBOUND` does not hide from the passes that `f` is one function.
        self.sections[0].statements[:0] = self._beginning()
        statements = [each for section in self.sections for each in section.statements]
        if plan.packs_calls:
            # A merged tail cycle is never wide, so it and its calls stay as they are.
            merged = {vars(each)["name"] for each in statements if "is_merged" in vars(each)}
            calls = [n for n in py.walk(statements) if type(n) is ast.Call and "of_a_scope" in vars(n)]
            pack(plan.functions.values(), [each for each in calls if py.called(each) not in merged])
        used = py.names_in(*statements)
        can_recurse = can_repeat and _can_call_deeply(statements, plan, is_open)
        can_fill_memory = not used.isdisjoint({"sstore", "STORAGE"})
        return Translation(
            self.sections,
            self._runtime(used),
            COMMENT_MARKS,
            warnings,
            can_fail=plan.can_fail or can_recurse or can_fill_memory,
            can_recurse=can_recurse,
            boundary=boundary.AuroraBoundary(plan, self._last, self.result),
        )

    def _tune(self, is_open: bool) -> None:
        from aurorapy.aurora.translation.rules import rules
        from aurorapy.tuning import tune
        from aurorapy.tuning.rules import Every

        plan = self.plan
        exposed = Every() if is_open else {self.result}
        tune([section.statements for section in self.sections], rules(plan, exposed), plan.options)

    def _runtime(self, used: set[str]) -> Runtime:
        """The helpers, without their cases for values that never reach them."""
        plan = self.plan
        runtime = plan.runtime.given(
            HAS_RECORDS=any(not isinstance(each, Target) for each in plan.read_as_bytes),
            HAS_NUMBERED_SCOPES=any(isinstance(each, Target) for each in plan.read_as_bytes),
        )
        if not plan.dialect.has_reels:
            return runtime
        has_reels = plan.options.purpose is Purpose.LIBRARY or not used.isdisjoint({"Reel", "command_line"})
        return runtime.given(HAS_REELS=has_reels, HAS_COMPUTED_TEXT=plan.echoes_values)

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


def _can_call_deeply(statements: list[ast.stmt], plan: Plan, is_open: bool) -> bool:
    """Whether calls can nest more than `SHALLOW` deep. It asks the finished Python, where loops are loops.

    A call of a variable may reach any function that is used as a value, here or, if `is_open`, outside.
    """
    functions = {each.name: each for each in statements if type(each) is ast.FunctionDef}
    helpers = {*PYTHONS_OWN, *plan.runtime.names, *(plan.naming.of[each] for each in plan.classes)}
    nodes = py.walk(*statements)
    uses = Counter(each.id for each in nodes if type(each) is ast.Name)
    uses.subtract(name for each in nodes if (name := py.called(each)))
    callees = {ANY_VALUE: {name for name in functions if is_open or uses[name]}}
    frames = {ANY_VALUE: 0}  # first its own and those of its blocks, and then with its callees'
    for name, function in functions.items():
        nodes, own = py.walk(*function.body), py.locals_of(function)
        blocks = {each.name for each in nodes if type(each) is ast.FunctionDef}
        calls = (each for each in nodes if type(each) is ast.Call and type(each.func) is not ast.Attribute)
        called = {py.called(each) or ANY_VALUE for each in calls} - helpers - blocks
        callees[name] = {each if each in functions and each not in own else ANY_VALUE for each in called}
        frames[name] = 1 + len(blocks)
    for name, recurses in callees_first(callees, callees.__getitem__).items():
        frames[name] += max((frames[each] for each in callees[name]), default=0)
        if recurses or frames[name] > SHALLOW:
            return True
    return False
