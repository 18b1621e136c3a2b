"""Which Python names stand for the source's variables, and where in the source each is in scope.

Nothing is resolved here. A Python name carries a span, and `pipeline.analyse` says what is declared or
used at that span.
"""

import ast
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from aurorapy.emit import py
from aurorapy.text.findings import Declaration, Findings, Use
from aurorapy.text.source import Span

Role = Literal["parameter", "local", "captured", "dynamic", "compile-time"]


class Variable(NamedTuple):
    name: str  # as the source spells it
    python: str
    node: ast.AST  # one of its Python names, whose notes `Views` may read
    role: Role
    declaration: Declaration | None = None
    use: Use | None = None  # of a dynamic one

    @property
    def order(self) -> tuple[str, int]:
        """A frame lists its parameters, and then the others as they stand in the source."""
        return _start(self.declaration.span) if self.declaration and self.role != "parameter" else ("", 0)


@dataclass(eq=False)
class Function:
    """A function of the source, or with no span its top level."""

    title: str
    span: Span | None = None
    parameters: dict[str, Variable | None] = field(default_factory=dict)  # None: the source has no name
    variables: dict[str, dict[Declaration, Variable]] = field(default_factory=dict)  # by their Python names
    supplies: list[Declaration] = field(default_factory=list)  # those of its own that a callee may read
    constants: list[Variable] = field(default_factory=list)  # its own, for which no Python name stands


class Index:
    """The findings, by where they stand."""

    def __init__(self) -> None:
        self._declarations: dict[tuple[str, int], Declaration] = {}
        self._uses: dict[tuple[str, int], Use] = {}  # by their ends
        self._modules: dict[Declaration, Declaration] = {}  # for what is written inside one

    def learn(self, findings: Findings) -> None:
        self._declarations |= {_start(each.whole): each for each in findings.declarations}
        self._declarations |= {_start(each.span): each for each in findings.declarations}
        self._uses |= {(each.span.source.name, each.span.end): each for each in findings.uses}
        for module in (each for each in findings.declarations if each.kind == "module"):
            self._modules |= {each: module for each in module.members if contains(module.whole, each.span)}

    def use(self, node: ast.AST) -> Use | None:
        """One Python name stands for all of `m.n`, where `m` is a module."""
        span = py.span_of(node)
        if not (span and (use := self._uses.get((span.source.name, span.end)))):
            return None
        is_qualified = isinstance(node, ast.Name) and any(each in self._modules for each in use.meanings)
        return use if use.span.start == span.start or is_qualified else None

    def declaration(self, node: ast.AST) -> Declaration | None:
        """What a name declares or means, where that is one thing."""
        if use := self.use(node):
            return use.meanings[0] if use.meanings and not use.is_dynamic else None
        span = py.span_of(node)
        is_read = isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load)
        return self._declarations.get(_start(span)) if span and not is_read else None

    def note(self, node: ast.AST, python: str, function: Function) -> None:
        """Enter a Python name among the variables of the function in which it stands."""
        span, use, declaration = py.span_of(node), self.use(node), self.declaration(node)
        is_own = declaration and (not function.span or contains(function.span, declaration.span))
        is_the_parameter = declaration is getattr(function.parameters.get(python), "declaration", None)
        if span and function.parameters.get(python, True) is None and (is_own or not declaration):
            # One that the source never declares goes by what reads it: `arguments(0)`, or a caller's name.
            role: Role = "dynamic" if use and use.is_dynamic else "parameter"
            name = declaration.name if declaration else span.text
            function.parameters[python] = Variable(name, python, node, role, declaration, use)
        elif declaration and declaration.kind not in ("function", "type", "module") and not is_the_parameter:
            variable = self._variable(declaration, python, node, "local" if is_own else "captured")
            function.variables.setdefault(python, {}).setdefault(declaration, variable)

    def _variable(self, declaration: Declaration, python: str, node: ast.AST, role: Role) -> Variable:
        """The `n` inside a module `m` goes by `m.n`."""
        name, outer = declaration.name, declaration
        while outer in self._modules:
            outer = self._modules[outer]
            name = f"{outer.name}.{name}"
        return Variable(name, python, node, role, declaration)

    def is_in_scope(self, declaration: Declaration, position: Span | None) -> bool:
        """Once a file's top level is done, as it is in another file or at no position, its end counts."""
        scope = declaration.visible
        if scope is None or declaration in self._modules:
            return True
        if position is None or position.source.name != scope.source.name:
            return not scope.source.text[scope.end : scope.end + 200].strip()
        return scope.start < position.end <= scope.end  # The end counts: `f(ident a = 1)` has bound `a`.

    def share_out(self, functions: list[Function], with_constants: bool) -> None:
        """Fill in `supplies` and `constants`."""
        dynamic = {each for use in self._uses.values() if use.is_dynamic for each in use.meanings}
        for function, own in _owners(functions, dynamic):
            function.supplies = own
        known = {each for each in self._declarations.values() if each.value and with_constants}
        for function, own in _owners(functions, known):
            function.constants = [self._variable(each, "", ast.AST(), "compile-time") for each in own]


def _owners(
    functions: list[Function], declarations: Iterable[Declaration]
) -> Iterator[tuple[Function, list[Declaration]]]:
    """Each function, with those that stand in it and in no inner one. Generic instances share a span."""
    ordered = sorted(declarations, key=lambda each: _start(each.span))
    starts = [_start(each.span) for each in ordered]
    homes: dict[Declaration, tuple[str, int] | None] = dict.fromkeys(ordered)
    spans = [each.span for each in functions if each.span]
    for span in sorted(spans, key=lambda span: span.start - span.end):  # the widest first
        first, end = (bisect_left(starts, (span.source.name, at)) for at in (span.start, span.end))
        # A function's own name is not one of them.
        homes |= {each: _start(span) for each in ordered[first:end] if each.whole.start > span.start}
    owned = defaultdict(list)
    for declaration, home in homes.items():
        owned[home].append(declaration)
    return ((each, owned[_start(each.span) if each.span else None]) for each in functions)


def contains(outer: Span, inner: Span) -> bool:
    return outer.source.name == inner.source.name and outer.start <= inner.start and inner.end <= outer.end


def _start(span: Span) -> tuple[str, int]:
    return span.source.name, span.start
