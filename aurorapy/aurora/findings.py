"""What the parser, `scopes` and `analysis` have found out, as the data that tools read."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from aurorapy.aurora import boundary, compiler, syntax
from aurorapy.aurora.analysis.calls import Calls, Key, Target
from aurorapy.aurora.dialects import Dialect
from aurorapy.aurora.lexer import COMMON_KEYWORDS
from aurorapy.aurora.modules import Reader
from aurorapy.aurora.salvage import salvage
from aurorapy.aurora.scopes import Binding, Resolution, Routine
from aurorapy.aurora.shapes import Shapes
from aurorapy.aurora.translation.operators import helper_for
from aurorapy.aurora.translation.plan import runtime_for
from aurorapy.emit.flow import Cell, Solver
from aurorapy.options import Options
from aurorapy.text.diagnostics import CompileError, Report
from aurorapy.text.findings import Declaration, Findings, Kind, Typed, Use
from aurorapy.text.source import Source, Span

Supply = tuple[Binding, Span]  # an `ident`, and a call that hands it on

MOST_PARAMETERS = 32  # that a signature lists

_KEYWORDS = {
    "ident": "`ident x = 1` gives a value a name, from there to the end of its block.",
    "if": "`if test { ... } else { ... }` gives the first block's value when the test is not 0.",
    "else": "The block after `else` runs when the test of its `if` is 0.",
    "branch": "`branch { a: 1, b: 2, 3; }` gives the value after the first test that holds, or the last.",
    "defer": "`defer { ... }` makes a function: a block that runs when called, and sees its caller's names.",
    "assert": "`assert(test, message)` is a check that `aurorapy test` reports, in a `.test.ar` file.",
    "true": "The boolean whose number is 1.",
    "false": "The boolean whose number is 0.",
    "equals": "`a equals b` is true when both are the same number.",
    "different": "`a different b` is true when they are not the same number.",
    "bigger": "`a bigger b` is true when `a` is the greater number.",
    "smaller": "`a smaller b` is true when `a` is the lesser number.",
    "and": "`a and b` is true when neither is 0; both sides are always evaluated.",
    "or": "`a or b` is true when either is not 0; both sides are always evaluated.",
    "pull": "`pull t v` shifts the tape `t` left and lets the bytes of `v` in on the right.",
    "push": "`push t v` shifts the tape `t` right and lets the bytes of `v` in on the left.",
    "head": "`head t n` is the first `n` bytes of `t`, not counting the zeros in front.",
    "tail": "`tail t n` is what follows the first `n` bytes of `t`, not counting the zeros in front.",
    "print": "`print v` writes the bytes of a value, as in `[0 0 0 0 0 0 0 7]`.",
    "echo": "`echo v` writes a value as text.",
    "arguments": "`arguments(0)` is the first argument of this call or, at the top level, of the program.",
    "nothing": "A tape of zeros: the value of whatever has no other.",
    "printb": "`printb v` writes the bytes of a value, and gives the value back.",
    "printc": "`printc v` writes a value as text, and gives the value back.",
    "printd": "`printd v` writes a value as a decimal number, and gives the value back.",
    "feed": "`feed(0)` is the first argument of this call or, at the top level, of the program.",
    "shape": "`shape Size { w, h }` declares a record with one tape for each field; `Size{3, 4}` builds one.",
    "struct": "An earlier word for `shape`: `struct Size { w, h }` declares a record.",
    "as": "`v as Size` lets the fields of `Size` be read from `v`; after `use` it names the module.",
    "returns": "`{ ... } returns Size` has the compiler check that the block's value is a `Size`.",
    "use": "`use text/pad as p;` loads the module `text/pad.ar`, whose names are then `p.name`.",
    "sload": "`sload key` gives what `sstore` has kept under the key, or zeros.",
    "sstore": "`sstore key value` keeps a value until the program ends, and gives it back.",
    "callvalue": "The amount sent with a blockchain transaction, which here is always 0.",
}


def analyse(source: Source, options: Options) -> Findings:
    report = Report()
    try:
        reader, found = compiler.resolve(source, options, report)
        diagnostics = report.warnings
    except CompileError as refusal:
        reader, found = salvage(source, options)
        diagnostics = [*refusal.diagnostics]
    findings = _Collector(reader, found).findings
    findings.diagnostics = diagnostics
    return findings


class _Collector:
    def __init__(self, reader: Reader, found: Resolution) -> None:
        self.found = found
        self.constants = _Constants(found)
        self.declared: dict[Span, Declaration] = {}  # by the span of the name
        self.shapes = {file.module: shapes for file, shapes in zip(reader.files, reader.shapes, strict=True)}
        for shapes in reader.shapes:
            self.declare_shapes(shapes)
        for bind, binding in found.bindings.items():
            self.bind(bind, binding)
        for file in reader.files:
            self.aliases(file)
        words = COMMON_KEYWORDS | found.dialect.keywords
        sources = [file.span.source for file in reader.files]
        self.findings = Findings(
            [sources[-1], *sources[:-1]],
            [*self.declared.values()],
            [*self.uses()],
            [*self.types()],
            keywords={word: sentence for word, sentence in _KEYWORDS.items() if word in words},
        )
        self.findings.sort()

    def declare(self, kind: Kind, span: Span, whole: Span, visible: Span | None) -> Declaration:
        declaration = self.declared[span] = Declaration(span.text, kind, span, whole, visible)
        return declaration

    def declare_shapes(self, shapes: Shapes) -> None:
        for shape in shapes.known.shapes.values():
            made = self.declare("type", shape.name_span, shape.span, _from(shape.span.end, shape.span.source))
            made.parameters = [*shape.fields]
            made.members = [self.declare("field", span, span, None) for span in shape.field_spans]

    def aliases(self, file: syntax.File) -> None:
        for use in file.body:
            if isinstance(use, syntax.Use):
                home, top = self.shapes[use.module].known, self.found.unit(use.module).top
                names = [
                    each.binds[0].name_span for each in top.bindings.values() if each.name in home.members
                ]
                names += [each.name_span for each in home.offered_shapes.values()]
                alias = self.declare("module", use.name_span, use.span, _from(use.span.end, use.span.source))
                alias.value, alias.members = use.module, [self.declared[each] for each in names]

    def bind(self, bind: syntax.Bind, binding: Binding) -> None:
        scope, value, source = binding.scope, bind.value, bind.span.source
        shapes, is_function = self.shapes[scope.routine.unit.module], isinstance(value, syntax.Defer)
        # A function's body can name the function, and any body can name a global that is bound later.
        start = bind.name_span.end if is_function else bind.span.end
        visible = Span(source, start, scope.span.end) if scope.span else _from(0, source)
        whole = bind.span.to(value.span) if is_function else bind.span
        declaration = self.declare("variable", bind.name_span, whole, visible)
        if isinstance(value, syntax.Defer):
            declaration.kind = "function"
            declaration.parameters = _parameters(self.found.routines[value], self.found.dialect)
            if shape := shapes.returned_by(value):
                declaration.type = f"returns {shape.name}"
            return
        if isinstance(value, syntax.Argument) and scope.routine.defer and value not in self.found.blank:
            declaration.kind = "parameter"
        elif (constant := self.constants.bind(bind, binding)) is not None:
            declaration.kind, declaration.value = "constant", constant
        if shape := shapes.of.get(value):
            declaration.type, declaration.members = shape.name, self.declared[shape.name_span].members

    def uses(self) -> Iterator[Use]:
        def meanings(*bindings: Binding) -> list[Declaration]:
            return [self.declared[bind.name_span] for binding in bindings for bind in binding.binds]

        for shapes in self.shapes.values():
            for span, home in shapes.mentions.items():
                yield Use(span, [self.declared[home]] if home in self.declared else [])
        for name, binding in self.found.meanings.items():
            unqualified = Span(name.span.source, name.span.end - len(name.name), name.span.end)
            yield Use(unqualified, meanings(binding))
        calls = Calls(self.found)
        supplies = _supplies(calls)
        for name, routine in self.found.free:
            supplied = supplies[calls.targets[routine], Key(routine.unit, name.name)].values
            bindings = sorted({binding for binding, _ in supplied}, key=lambda each: each.time)
            if not all(each.is_global for each in bindings):
                suppliers = sorted({call for _, call in supplied}, key=lambda call: call.start)
                yield Use(name.span, meanings(*bindings), True, suppliers)
            else:  # also in a function that nothing calls yet
                top = routine.unit.top.bindings.get(name.name)
                yield Use(name.span, meanings(top) if top and routine.defer else [])

    def types(self) -> Iterator[Typed]:
        for shapes in self.shapes.values():
            for node, shape in shapes.of.items():
                # With its brackets and its `as`, an operand may have more text than its node.
                whole = shapes.suffixed.get(node) or node.span
                for span in {(each.start, each.end): each for each in (node.span, whole)}.values():
                    yield Typed(span, shape.name, self.declared[shape.name_span].members)


def _supplies(calls: Calls) -> dict[tuple[Target, Key], Cell[Supply]]:
    """For each free name of each function, the `ident`s that its callers have in sight."""
    solver: Solver[Supply] = Solver()
    cells: dict[tuple[Target, Key], Cell[Supply]] = defaultdict(Cell)
    for target in (*calls.targets.values(), *calls.tables.values(), calls.any_scope):
        for key in target.inputs:
            if isinstance(key, Key) and not key.scopes:
                for link in target.callers:
                    if link.site and link.site.call and (binding := link.site.visible(key.unit, key.name)):
                        solver.send((binding, link.site.call.span), cells[target, key])
                    else:
                        solver.flow(cells[link.owner, key], cells[target, key])
    solver.solve()
    return cells


def _parameters(routine: Routine, dialect: Dialect) -> list[str]:
    count = min(max(routine.arguments, default=-1) + 1, MOST_PARAMETERS)
    bindings = map(routine.arguments.get, range(count))
    return [each.name if each else f"{dialect.argument_word}({at})" for at, each in enumerate(bindings)]


def _from(start: int, source: Source) -> Span:
    return Span(source, start, len(source.text))


class _Constants:
    """Works out the values that need no call, with the very helpers that the program would use."""

    def __init__(self, found: Resolution) -> None:
        self.found = found
        self.runtime = runtime_for(found.dialect)
        self.helpers: dict[str, Any] = {}
        self.runtime.load(["Fault"], self.helpers)
        self.values: dict[Binding | None, int] = {}

    def bind(self, bind: syntax.Bind, binding: Binding) -> str | None:
        """An `ident`'s value and its bytes, if they are known. Call it in the order of evaluation."""
        dialect = self.found.dialect
        try:
            if isinstance(bind.value, syntax.Build):
                fields = tuple(int(self.value(each)) for each in bind.value.values)
                return bind.value.shape.name + boundary.with_bytes(dialect, fields)
            value = self.values[binding] = self.value(bind.value)
        except (LookupError, ZeroDivisionError, self.helpers["Fault"]):
            return None
        return boundary.with_bytes(dialect, value)

    def value(self, node: syntax.Expression) -> int:
        """Raises `LookupError` if it is not known."""
        match node:
            case syntax.Number(value) | syntax.Boolean(value):
                return value
            case syntax.Nothing():
                return 0
            case syntax.Name():
                return self.values[self.found.meanings.get(node)]
            case syntax.Text(text):
                return self.call("Reel" if self.found.dialect.has_reels else "text_tape", [text])
            case syntax.Tape(items):
                return self.call("tape", [self.value(each) for each in items])
            case syntax.Operation(_, operands):
                return self.call(helper_for(node), [self.value(each) for each in operands])
        raise LookupError

    def call(self, helper: str, operands: list[Any]) -> int:
        if helper not in self.helpers:
            self.runtime.load([helper], self.helpers)
        result: int = self.helpers[helper](*operands)
        return result
