"""Aurora an entry at a time, for the REPL and notebooks.

Dynamic scope is worked out while compiling, and a new entry can change what an old deferred scope needs.
So no Python outlives its step. The session keeps each name's value as syntax (a literal, or the
`defer` that it came from), and translates a step together with hidden `ident`s for the names that
it can reach. Those have no effect, so nothing ever runs twice.
"""

import os
from collections.abc import Iterable, Iterator
from functools import cache, partial
from typing import Any, NamedTuple, TypeGuard

from aurorapy.aurora import dialects, lexer, manifest, modules, syntax
from aurorapy.aurora.analysis.calls import Calls
from aurorapy.aurora.modules import Reader
from aurorapy.aurora.scopes import Resolution, Resolver
from aurorapy.aurora.shapes import Known
from aurorapy.aurora.syntax import Expression
from aurorapy.aurora.translation.plan import Plan
from aurorapy.aurora.translation.program import Program
from aurorapy.emit.execution import run_stage
from aurorapy.emit.translation import Namespace, Step
from aurorapy.options import Options
from aurorapy.text.diagnostics import Report, error
from aurorapy.text.source import Source, Span
from aurorapy.text.tokens import END, Token

Mention = tuple[str, str]  # a module, and a name in it

ENOUGH_TO_SHOW = 20  # earlier names, for a step whose Python is only shown and never called
_NOWHERE = Span(Source("", "<earlier entries>"), 0, 0)


class Kept(NamedTuple):
    """What is left of one file's top level."""

    names: dict[str, Expression]
    defers: list[syntax.Defer]


class AuroraSession:
    def __init__(self, options: Options) -> None:
        self._options = options
        project = manifest.governing(os.curdir, options.read)
        self._project = project and project._replace(tape_size=None)  # Only `--tape-size` sets a session's.
        self._dialect = modules.dialect_of([], self._project, options, "aurorapy")
        self._has_begun = False  # Until then, an entry's words may still choose the dialect.
        self._storage: dict[int, int] = {}
        self._bound: set[str] = set()  # by an `ident` anywhere, which keeps a word such as `sload` a name
        self._known = Known("")
        self._loaded: dict[str, Known] = {}
        self._kept: dict[str, Kept] = {"": Kept({}, [])}
        self._homes: dict[syntax.Defer, tuple[str, int]] = {}  # the module and the number of each
        self._mentions = cache(_names_in)

    def names(self) -> Iterable[str]:
        known = self._known
        members = [f"{alias}.{name}" for alias, home in known.aliases.items() for name in home.members]
        return [
            *self._kept[""].names,
            *known.shapes,
            *members,
            *lexer.COMMON_KEYWORDS,
            *self._dialect.keywords,
        ]

    def enter(self, source: Source) -> Iterator[Step]:
        tokens = run_stage(source.name, lambda: self._checked(source))
        bound_here: set[str] = set()
        for piece, lines in _expressions(tokens):
            reader, known = run_stage(source.name, partial(self._read, piece))
            for file in reader.files:
                step = partial(self._step, file, reader.loaded.get(file.module, known), bound_here, lines)
                yield run_stage(source.name, step)

    def _checked(self, source: Source) -> list[Token]:
        """An entry's tokens. A mistake in its form refuses the whole entry."""
        tokens = lexer.tokenize(source)
        if not self._has_begun:
            self._dialect = modules.dialect_of(tokens, self._project, self._options, source.name)
        is_telling = not self._has_begun and not self._options.dialect and dialects.used_by(tokens)
        self._read(dialects.reserve_keywords(tokens, self._dialect, self._bound | self._known.aliases.keys()))
        self._has_begun |= bool(is_telling)
        self._bound |= lexer.bound_names(tokens)
        return tokens

    def _read(self, tokens: list[Token]) -> tuple[Reader, Known]:
        reader, known = Reader(self._dialect, self._project, self._options, Report()), self._known.copy()
        reader.loaded |= self._loaded
        reader.read(tokens, known)
        return reader, known

    def _step(self, file: syntax.File, known: Known, bound_here: set[str], lines: range) -> Step:
        runs_nothing = not file.module and _binds_a_scope(file.body[0])
        calls, earlier, report = self._analyse(file, self._reachable(file, runs_nothing))
        binds = [] if file.module else _own_binds(calls.found, "")
        for bind in binds:
            if bind.name in bound_here:
                hint = "only a later entry can bind it again"
                raise error(bind.name_span, f"`{bind.name}` is already bound in this entry", hint)
        if calls.calls_by_number and not runs_nothing:  # A number can stand for a scope that nothing names.
            calls, earlier, report = self._analyse(file, None)
        program = Program(Plan(calls, self._options))
        for each in earlier:
            program.add(each)
        hidden = [section._replace(hidden=True) for section in program.sections]
        program.add(file, keeps_value=not file.module and not _is_worth_nothing(file.body[0]))
        program.sections = [*hidden, program.sections[-1]._replace(lines=None if file.module else lines)]
        translation = program.finish(report.warnings)
        namespace: Namespace = {"STORAGE": self._storage}

        def finish() -> str | None:
            self._keep(file, program.plan, namespace)
            self._has_begun = True
            bound_here.update(bind.name for bind in binds)
            if file.module:
                self._loaded[file.module] = known
                return None
            self._known = known
            return translation.boundary.answer(namespace)

        return Step(translation, namespace, finish)

    def _reachable(self, file: syntax.File, runs_nothing: bool) -> set[Mention]:
        """The names that a step, or a scope that it can get at, mentions."""
        found: set[Mention] = set()
        # Evaluating a `defer` runs nothing, so the old value of its name cannot be seen.
        replaced = [(file.module, each.name) for each in file.body if _binds_a_scope(each)]
        pending = [(module or file.module, name) for module, name in _names_in(file)]
        while pending and not (runs_nothing and len(found) >= ENOUGH_TO_SHOW):
            module, name = mention = pending.pop()
            value = self._kept[module].names.get(name) if module in self._kept else None
            if value and mention not in found and mention not in replaced:
                found.add(mention)
                if isinstance(value, syntax.Defer):
                    pending += [
                        (other or self._homes[value][0], each) for other, each in self._mentions(value)
                    ]
        return found

    def _analyse(
        self, file: syntax.File, wanted: set[Mention] | None
    ) -> tuple[Calls, list[syntax.File], Report]:
        """Resolve a step after the `ident`s that restore the wanted names; or all that is kept, for None."""
        order = sorted(self._kept, key=lambda module: not module)
        is_whole = wanted is None
        if wanted is None:
            wanted = {(module, name) for module in order for name in self._kept[module].names}
        held = {mention: self._kept[mention[0]].names[mention[1]] for mention in sorted(wanted)}
        # The outer ones come first, and bring those inside them.
        defers = sorted((v for v in held.values() if isinstance(v, syntax.Defer)), key=lambda v: v.span.start)

        found, earlier = Resolution(self._dialect), []
        for module in order:
            resolver = Resolver(found, module, Report())  # Earlier entries have had their warnings.
            table = self._kept[module].defers
            own = [*(table if is_whole else ()), *(each for each in defers if self._homes[each][0] == module)]
            for defer in own:
                if defer not in found.routines:
                    resolver.routine(defer, self._homes[defer][1])
            binds = [
                syntax.Bind(name, v, _NOWHERE, v.span) for (home, name), v in held.items() if home == module
            ]
            earlier.append(syntax.File(module, [*own, *binds], _NOWHERE))
            resolver.file(earlier[-1].body, later=())
            if is_whole:
                resolver.unit.top.defers += [found.routines[each] for each in table]
            else:
                resolver.unit.top.numbers_before = len(table)

        report = Report()
        resolver = Resolver(found, file.module, report)
        resolver.may_rebind = {name for module, name in wanted if module == file.module}
        resolver.file(file.body, later=None if file.module else self._kept[""].names)
        report.stop_if_failed()
        return Calls(found), earlier, report

    def _keep(self, file: syntax.File, plan: Plan, namespace: Namespace) -> None:
        found, names = plan.found, plan.naming.of
        kept = self._kept.setdefault(file.module, Kept({}, []))
        top = found.units[file.module].top
        kept.defers.extend(each.defer for each in top.defers if each.defer and each.defer not in self._homes)
        self._homes |= {defer: (each.unit.module, each.number) for defer, each in found.routines.items()}
        declared: dict[str, Expression] = {names[shape]: shape for shape in found.shapes}
        declared |= {names[routine]: defer for defer, routine in found.routines.items()}
        for bind in _own_binds(found, file.module):
            kept.names[bind.name] = _as_syntax(namespace[names[found.bindings[bind]]], declared, bind.span)


def _is_worth_nothing(node: Expression) -> bool:
    is_old_print = isinstance(node, syntax.Print) and node.word in lexer.KEYWORDS_0_1
    return is_old_print or isinstance(node, syntax.Bind | syntax.Shape | syntax.Use)


def _binds_a_scope(node: Expression) -> TypeGuard[syntax.Bind]:
    return isinstance(node, syntax.Bind) and isinstance(node.value, syntax.Defer)


def _own_binds(found: Resolution, module: str) -> list[syntax.Bind]:
    """The top-level `ident`s of the step itself, without the hidden ones."""
    binds = (binding.binds[-1] for binding in found.units[module].top.bindings.values())
    return [bind for bind in binds if bind.name_span is not _NOWHERE]


def _expressions(tokens: list[Token]) -> Iterator[tuple[list[Token], range]]:
    """The tokens of each top-level expression, and its lines with the comments above them."""
    start = depth = shown = 0
    for index, token in enumerate(tokens):
        depth += (token.kind == "{") - (token.kind == "}")
        if token.kind in (";", END) and not depth and index > start:
            first, last = min(shown + 1, tokens[start].line), tokens[index - 1].line
            yield [*tokens[start:index], tokens[-1]], range(first, last + 1)
            start, shown = index + 1, last


def _names_in(root: object) -> set[Mention]:
    found, pending = set(), [root]
    while pending:
        node = pending.pop()
        if isinstance(node, syntax.Name):
            found.add((node.module or "", node.name))
        elif isinstance(node, list | tuple):
            pending += node
        else:
            pending += map(partial(getattr, node), getattr(node, "__dataclass_fields__", ()))
    return found


def _as_syntax(value: Any, declared: dict[str, Expression], span: Span) -> Expression:
    """An expression that gives a value again. `declared` has the scopes and shapes by their Python names."""
    if callable(value):
        return declared[value.__name__]
    if isinstance(value, tuple):
        shape = declared.get(type(value).__name__)
        if not isinstance(shape, syntax.Shape):
            shape = syntax.Shape(
                "Record", tuple(f"tape{index}" for index in range(len(value))), span, (), span
            )
        return syntax.Build(shape, [syntax.Number(int(each), _NOWHERE) for each in value], span)
    if isinstance(value, bool):
        return syntax.Boolean(value, span)
    return syntax.Text(value.text, span) if hasattr(value, "text") else syntax.Number(value, _NOWHERE)
