"""Compile-time evaluation, by running our own translation of the expression.

There is no second interpreter, so the rules cannot differ from those at run time. Nor can the code reach
anything outside itself: the translator gives every name of the program a Python name of its own, and the
language has no way to name any other.
"""

import ast
from functools import partial
from typing import Any

from aurorapy.amu import checked, types
from aurorapy.amu.analysis.effects import holds_reference
from aurorapy.amu.analysis.facts import Facts
from aurorapy.amu.checked import Data, Node, Variable
from aurorapy.amu.translation import layout, program
from aurorapy.amu.translation.unit import Style, Unit, runtime
from aurorapy.amu.types import NEVER, VOID, Type
from aurorapy.emit import py
from aurorapy.emit.cycles import callees_first
from aurorapy.emit.execution import execute, subscripts_at
from aurorapy.emit.recursion import with_frames
from aurorapy.emit.translation import MAX_CALL_DEPTH, Boundary, Namespace, Section, Translation
from aurorapy.options import Options
from aurorapy.runtime.amu.faults import index_fault
from aurorapy.runtime.amu.memory import nothing_to_pop
from aurorapy.runtime.lookups import innermost
from aurorapy.text.diagnostics import CompileError, CompileErrors, RunError, error
from aurorapy.text.source import Source, Span
from aurorapy.tuning.intervals import Interval
from aurorapy.tuning.rules import range_of

_MAKE_VIEWS = "view_of", "view_from", "DynamicArray"
_MAX_SHALLOW = 60  # nested calls that need no higher recursion limit, with the helpers between them
_MAX_TEXT = 10_000_000  # in one value; each of its views gets a copy of the text that it shows


class Faults(Boundary):
    def __init__(self, statements: list[ast.stmt]) -> None:
        self.statements = statements

    def fault(self, error: Exception) -> Exception:
        if not isinstance(error, IndexError):
            raise error
        entry = innermost(error.__traceback__)
        explain = partial(index_fault, entry, subscripts_at(self.statements, entry))
        fault = nothing_to_pop() if str(error).startswith("pop") else with_frames(2 * MAX_CALL_DEPTH, explain)
        return fault.with_traceback(error.__traceback__)


def translation_of(statements: list[ast.stmt], unit: Unit, source: Source, options: Options) -> Translation:
    """A file that is written gets only the code for the faults that its program can have."""
    whole = Translation([Section(source, statements)], runtime(), ("//",), boundary=Faults(statements))
    whole = whole._replace(can_recurse=_can_go_deep(statements))
    if options.only_runs:
        return whole
    nodes = py.walk(statements)
    names = {each.id for each in nodes if type(each) is ast.Name}
    pops, has_bad_indices = any("pops" in vars(each) for each in nodes), any(map(_may_be_outside, nodes))
    helpers = runtime().given(
        HAS_POPS=pops,
        HAS_BAD_INDICES=has_bad_indices,
        HAS_UNWRAPPED_INDICES=any(vars(each).get("is_unwrapped") for each in nodes),
        HAS_VIEWS=not names.isdisjoint(_MAKE_VIEWS),
    )
    has_faults = pops or has_bad_indices or any(map(_may_fail, nodes)) or "Fault" in helpers.needed(names)
    return whole._replace(
        runtime=helpers,
        can_fail=has_faults or whole.can_recurse or _is_large(unit.facts.nodes),
        reporter="report_amu_fault" if pops or has_bad_indices else "report_fault",
    )


def _may_be_outside(node: ast.AST) -> bool:
    """Whether this is a subscript whose index is left for a Python list to refuse."""
    count = vars(node).get("count") if isinstance(node, ast.Subscript) else None
    return count is not None and not range_of(vars(node)["slice"]).within(Interval(-count, count - 1))


def _may_fail(node: ast.AST) -> bool:
    match node:
        case (
            ast.BinOp(_, ast.FloorDiv() | ast.Mod(), divisor)
            | ast.AugAssign(_, ast.FloorDiv() | ast.Mod(), divisor)
            | ast.Call(ast.Name("int_divide" | "int_remainder"), [_, divisor])
        ):
            return not (isinstance(divisor, ast.Constant) and divisor.value)
    return False


def _is_large(nodes: checked.Index) -> bool:
    """Whether the program may run out of memory."""
    sizes = [types.size(each.type) for each in nodes.of(checked.Zero)]
    return bool(nodes.of(checked.Push)) or max(sizes, default=0) > 1000


def _can_go_deep(statements: list[ast.stmt]) -> bool:
    """The functions that print, compare and copy count too: they follow a type, which may hold itself."""
    functions = {each.name: each for each in statements if isinstance(each, ast.FunctionDef)}
    calls = {name: py.names_in(*each.body) & functions.keys() for name, each in functions.items()}
    depths: dict[str, int] = {}
    for name, recurses in callees_first(calls, calls.__getitem__).items():
        if recurses:
            return True
        depths[name] = 1 + max([depths[each] for each in calls[name]], default=0)
    return max(depths.values(), default=0) > _MAX_SHALLOW


class Evaluator:
    """Evaluates the compile-time expressions of one program. They share its limits."""

    def __init__(self) -> None:
        self.printed: list[str] = []  # the lines that compile-time `print` has made, for the caller to write
        self.with_storage: set[Type] = set()  # see `Facts`
        self._namespace: Namespace = {"print": self._print}

    def _print(self, *values: object) -> None:
        self.printed.append(" ".join(map(str, values)) + "\n")

    def evaluate(self, code: Node, constants: dict[Variable, Data]) -> Data:
        """The value of `code`. It may change `constants`, which holds those that it names."""
        span = code.span
        body: list[Node] = [
            checked.Declare(VOID, span, each, checked.Constant(each.type, span, value))
            for each, value in constants.items()
        ]
        result = Variable("result", code.type, span, is_global=True)
        has_value = code.type not in (VOID, NEVER)
        body.append(checked.Declare(VOID, span, result, code) if has_value else code)
        whole = checked.Program(checked.Block(VOID, span, body, None), [])
        facts = Facts(whole, self.with_storage, is_open=False, is_stepwise=False)
        if any(holds_reference(each.type) for each in (result, *constants)):
            facts.lists.clear()  # A list would not tell whether it has storage.
        unit = Unit(whole, facts, Style.COMPILE_TIME)
        kept = [result, *constants] if has_value else [*constants]
        options = Options(stepwise=True)  # for the fewest passes
        statements = program.statements(whole, unit, options, kept, [])
        try:
            execute(translation_of(statements, unit, span.source, options), self._namespace)
        except RunError as failure:
            is_spent = self._namespace.get("steps_left", 0) < 0 or self._namespace.get("numbers_left", 0) < 0
            hint = "this happened at compile time"
            diagnostics = [each._replace(hint=each.hint or hint) for each in failure.diagnostics]
            raise (CompileErrors if is_spent else CompileError)(diagnostics) from None
        reader = _Reader(unit, self._namespace, self.with_storage, span)
        changed = unit.storage.modified | unit.storage.reassigned
        for each, before in constants.items():
            if each in changed:
                constants[each] = reader.variable(each)
            elif holds_reference(each.type) and (after := reader.variable(each)) != before:
                constants[each] = after  # Its text was written through the view.
        return reader.variable(result) if has_value else None


class _Reader:
    """Turns a run's values back into what the checked tree holds."""

    def __init__(self, unit: Unit, namespace: Namespace, with_storage: set[Type], span: Span) -> None:
        self._unit = unit
        self._namespace = namespace
        self._with_storage = with_storage
        self._span = span
        self._text_left = _MAX_TEXT

    def variable(self, variable: Variable) -> Data:
        self._text_left = _MAX_TEXT
        value = self._namespace[self._unit.variables[variable]]
        return self._read(value.value if variable in self._unit.storage.boxed else value, variable.type)

    def _read(self, value: Any, type_: Type) -> Data:
        match type_:
            case types.Integer() | types.Float():
                return value
            case types.Array() | types.View() if types.is_text(type_):
                return None if value is self._namespace.get("NULL_VIEW") else self._text(value)
            case types.Array():
                return tuple([self._read(each, type_.element) for each in value])
            case types.View():
                return self._refuse("a view", type_) if len(value) else None
            case types.Variant():
                tag, payload = layout.taken_apart(value, type_, self._unit)
                return tag, *self._members(payload, type_.tags[tag])
            case types.Tuple() | types.Struct() | types.Dynamic():
                members = self._members(layout.members_of(value, type_, self._unit), type_)
                if isinstance(type_, types.Dynamic) and any(members):
                    self._with_storage.add(type_)
                return members
        return None if value is self._namespace.get("NULL") else self._refuse("a pointer", type_)

    def _text(self, value: Any) -> bytes:
        self._text_left -= len(value)
        if self._text_left < 0:
            raise error(self._span, f"the text of this value is over the limit of {_MAX_TEXT:,} bytes")
        return bytes(value)

    def _members(self, values: Any, type_: types.Record | types.Dynamic) -> Data:
        return tuple([self._read(each, field.type) for each, field in zip(values, type_.fields, strict=True)])

    def _refuse(self, what: str, type_: Type) -> Data:
        hint = "what it points at ends with the compilation; a static array is a value, and can be kept"
        raise error(
            self._span, f"a compile-time value cannot hold {what}, but this one has a `{type_}`", hint
        )
