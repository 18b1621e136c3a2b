"""Runs the stages, and tells the pipeline what it needs to know of the result."""

from collections.abc import Collection
from functools import cache

from aurorapy.emit import py
from aurorapy.emit.bundle import Runtime
from aurorapy.emit.cycles import callees_first
from aurorapy.emit.names import Names
from aurorapy.emit.translation import Section, Translation
from aurorapy.noa import parser
from aurorapy.noa.analysis.facts import Facts
from aurorapy.noa.analysis.flow import Earlier
from aurorapy.noa.analysis.kinds import FunctionSite, Kind, ListSite, ObjectSite, Value
from aurorapy.noa.analysis.warnings import warnings
from aurorapy.noa.boundary import NoaBoundary
from aurorapy.noa.builtins import BUILTINS
from aurorapy.noa.scopes import Resolution, resolve
from aurorapy.noa.translation.context import Context
from aurorapy.noa.translation.naming import LAST_VALUE, Naming
from aurorapy.noa.translation.program import program
from aurorapy.noa.translation.translator import Translator
from aurorapy.options import Options, Purpose
from aurorapy.text.source import Source

_LEFT_TO_PYTHON = [
    "HAS_INDEX_CHECKS",
    "HAS_FIELD_CHECKS",
    "HAS_NUMBER_CHECKS",
    "HAS_NIL_OWNERS",
    "HAS_NIL_RECORDS",
]
_ODDITIES = ["HAS_ODD_INDICES", "HAS_ODD_DIVISIONS", "HAS_BAD_CALLS"]
_MAX_SHALLOW_SITES = 20


@cache
def runtime() -> Runtime:
    return Runtime("noa/text", "noa/values", "noa/builtins", "lookups", "noa/faults")


def translate(source: Source, options: Options) -> Translation:
    earlier = {} if options.purpose is Purpose.LIBRARY else None  # type: ignore[var-annotated]
    return Compiler(options).translate(resolve(parser.parse(source), earlier, stepwise=options.stepwise))


class Compiler:
    """Translates a program, or each entry of a session in turn."""

    def __init__(self, options: Options) -> None:
        self.options = options
        self.naming = Naming(Names([*runtime().names, LAST_VALUE]))
        self._earlier: Earlier = {}

    def translate(self, resolution: Resolution) -> Translation:
        facts = Facts(resolution, self.options.purpose is Purpose.VALUE, self._earlier)
        context = Translator(facts, self.naming, self.options)
        statements = program(context)

        used, leaves_checks = py.names_in(*statements), not context.cases.isdisjoint(_LEFT_TO_PYTHON)
        helpers = runtime() if resolution.is_open else runtime().given(**_cases(context, used))
        # A built-in that calls back has a frame of its own. What other code may do, we cannot tell.
        calls_back = any(each.helper in used for each in BUILTINS.values() if each.calls_back)
        takes_two_frames = resolution.is_open or (calls_back and facts.may_recurse_unseen())
        exported = {name: self.naming.of[each] for name, each in resolution.top_names.items()}
        can_recurse = facts.can_recurse()
        return Translation(
            [Section(resolution.program.span.source, statements)],
            helpers,
            comment_marks=("//",),
            warnings=warnings(facts),
            can_fail=can_recurse or leaves_checks or "Fault" in helpers.needed(used),
            reporter="report_noa_fault" if leaves_checks else "report_fault",
            frames_per_call=2 if takes_two_frames else 1,
            boundary=NoaBoundary(
                helpers, statements if leaves_checks else None, exported, context.signatures
            ),
            can_recurse=can_recurse,
        )


def _cases(context: Context, used: set[str]) -> dict[str, bool]:
    """Which cases of the helpers the program can reach."""
    shown = [*context.shown]
    for value in shown:
        shown += [each for each in _inside(value) if each not in context.shown]
        context.shown.update(_inside(value))
    shows_all = Kind.UNKNOWN in shown or not used.isdisjoint(["print_", "toString", "readFile", "writeFile"])
    kinds = {each if isinstance(each, Kind) else type(each) for each in shown}
    if not used.isdisjoint(["get_item", "set_item", "index_in"]):
        context.cases.add("HAS_ODD_INDICES")
    return {
        **{case: case in context.cases for case in (*_LEFT_TO_PYTHON, *_ODDITIES)},
        "HAS_FLOAT_TEXT": shows_all or not kinds.isdisjoint([Kind.FLOAT, Kind.LARGE]),
        "HAS_LIST_TEXT": shows_all or ListSite in kinds,
        "HAS_OBJECT_TEXT": shows_all or ObjectSite in kinds,
        "HAS_DEEP_TEXT": shows_all or _may_nest_deeply(shown),
        "HAS_FUNCTION_TEXT": shows_all or not kinds.isdisjoint([FunctionSite, Kind.FOREIGN]),
    }


def _inside(value: Value) -> Collection[Value]:
    if isinstance(value, ListSite | ObjectSite):
        return (value.elements if isinstance(value, ListSite) else value.any_field).values
    return ()


def _may_nest_deeply(values: list[Value]) -> bool:
    """Unless a site's values can hold each other, each level of nesting needs a site of its own."""
    sites = [each for each in values if isinstance(each, ListSite | ObjectSite)]
    return len(sites) > _MAX_SHALLOW_SITES or any(callees_first(values, _inside).values())
