"""Runs the stages, and tells the pipeline what it needs to know of the result."""

import ast
from functools import cache, partial
from typing import Any, cast

from aurorapy.emit import py
from aurorapy.emit.bundle import Runtime
from aurorapy.emit.execution import subscripts_at
from aurorapy.emit.names import Names
from aurorapy.emit.translation import Boundary, Namespace, Section, Translation
from aurorapy.noa import parser
from aurorapy.noa.analysis.counters import Counters
from aurorapy.noa.analysis.facts import Facts
from aurorapy.noa.analysis.flow import Earlier
from aurorapy.noa.analysis.warnings import warnings
from aurorapy.noa.builtins import BUILTINS
from aurorapy.noa.scopes import Resolution, resolve
from aurorapy.noa.translation.naming import Naming
from aurorapy.noa.translation.operators import Program
from aurorapy.noa.translation.top_level import LAST_VALUE, MAIN, top_level
from aurorapy.noa.translation.translator import Translator
from aurorapy.options import Options, Purpose
from aurorapy.text.source import Source


@cache
def runtime() -> Runtime:
    return Runtime("noa/text", "noa/values", "noa/builtins", "lookups", "noa/faults")


class Compiler:
    """Translates a program, or each entry of a session in turn."""

    def __init__(self, options: Options) -> None:
        self.options = options
        self.naming = Naming(Names([*runtime().names, MAIN, LAST_VALUE]))
        self._earlier: Earlier = {}
        self._entries = 0

    def translate(self, resolution: Resolution) -> Translation:
        options, naming = self.options, self.naming
        facts = Facts(resolution, options.purpose is Purpose.VALUE, self._earlier)
        program = Program(resolution, facts, Counters(resolution, facts), naming)
        self._entries += 1
        origin_prefix = f"{self._entries}:" if resolution.is_open else ""
        translator = Translator(program, naming.name_all(resolution), options.optimize, origin_prefix)
        statements = top_level(translator, options)

        used, leaves_checks = py.names_in(*statements), translator.checked_by_python
        # A built-in that calls back has a frame of its own. What other code may do, we cannot tell.
        calls_back = any(each.helper in used for each in BUILTINS.values() if each.calls_back)
        takes_two_frames = resolution.is_open or (calls_back and facts.may_recurse_unseen())
        exported = {name: naming.of[each] for name, each in resolution.top_names.items()}
        return Translation(
            [Section(resolution.program.span.source, statements)],
            runtime(),
            comment_marks=("//",),
            warnings=warnings(facts),
            can_fail=bool(resolution.frames) or leaves_checks or "Fault" in runtime().needed(used),
            reporter="report_noa_fault" if leaves_checks else "report_fault",
            frames_per_call=2 if takes_two_frames else 1,
            boundary=NoaBoundary(statements if leaves_checks else None, exported),
        )


def translate(source: Source, options: Options) -> Translation:
    resolution = resolve(parser.parse(source), {} if options.purpose is Purpose.LIBRARY else None)
    return Compiler(options).translate(resolution)


class NoaBoundary(Boundary):
    def __init__(self, statements: list[ast.stmt] | None, exported: dict[str, str]) -> None:
        self._statements = statements
        self._exported = exported

    def show(self, value: Any) -> str:
        return show(value)

    def result(self, namespace: Namespace) -> object:
        return _plain(namespace.get(LAST_VALUE), namespace)

    def exports(self, namespace: Namespace) -> Namespace:
        return _exports(self._exported, namespace)

    def fault(self, error: Exception) -> Exception:
        if self._statements is None:
            raise error
        return _python_fault(self._statements, error)


def _python_fault(statements: list[ast.stmt], error: Exception) -> Exception:
    """What `report_noa_fault` works out in a written file, for a program that runs in this process."""
    from aurorapy.runtime.noa.faults import python_fault

    fault: Exception = python_fault(error, partial(subscripts_at, statements))
    if fault is error:
        raise error
    return fault.with_traceback(error.__traceback__)


def show(value: Any) -> str:
    """A value as it looks inside a list, where a string has its quotes."""
    from aurorapy.runtime.noa.text import nested_text

    return nested_text([value])[1:-1]


def _exports(names: dict[str, str], namespace: Namespace) -> Namespace:
    """A `return` may have skipped the `let` of a name."""
    bound = {name: namespace[held] for name, held in names.items() if held in namespace}
    return cast(Namespace, _plain(bound, namespace))


def _plain(value: Any, namespace: Namespace) -> Any:
    from aurorapy.noa.boundary import Boundary

    runtime().load(["DynObject"], namespace)
    return Boundary(namespace["DynObject"]).outwards(value)
