"""Which Python names stand for the source's variables, and where in the source each is in scope.

Nothing is resolved here. A Python name carries a span, and `pipeline.analyse` says what is declared or
used at that span.
"""

import ast
from bisect import bisect_left
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from aurorapy.emit import py
from aurorapy.text.findings import Declaration, Findings, Use
from aurorapy.text.source import Span

Role = Literal["parameter", "local", "captured", "dynamic"]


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


class Index:
    """The findings, by where they stand."""

    def __init__(self) -> None:
        self._declarations: dict[tuple[str, int], Declaration] = {}
        self._uses: dict[tuple[str, int], Use] = {}

    def learn(self, findings: Findings) -> None:
        self._declarations |= {_start(each.whole): each for each in findings.declarations}
        self._declarations |= {_start(each.span): each for each in findings.declarations}
        self._uses |= {_start(each.span): each for each in findings.uses}

    def use(self, node: ast.AST) -> Use | None:
        span = py.span_of(node)
        use = self._uses.get(_start(span)) if span else None
        return use if span and use and use.span.end == span.end else None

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
        if span and python in function.parameters and (is_own or not declaration):
            # One that the source never declares goes by what reads it: `arguments(0)`, or a caller's name.
            is_dynamic = use is not None and use.is_dynamic
            name = declaration.name if declaration else span.text
            variable = Variable(
                name, python, node, "dynamic" if is_dynamic else "parameter", declaration, use
            )
            function.parameters[python] = function.parameters[python] or variable
        elif declaration and declaration.kind not in ("function", "type", "module"):
            variable = Variable(
                declaration.name, python, node, "local" if is_own else "captured", declaration
            )
            function.variables.setdefault(python, {}).setdefault(declaration, variable)

    def share_out_dynamic_names(self, functions: list[Function]) -> None:
        """Fill in `supplies`. The first function is the top level."""
        meant = {each for use in self._uses.values() if use.is_dynamic for each in use.meanings}
        declarations = sorted(meant, key=lambda each: _start(each.span))
        starts = [_start(each.span) for each in declarations]
        owners = [functions[0]] * len(declarations)
        spanned = [(each.span, each) for each in functions if each.span]
        spanned.sort(key=lambda pair: pair[0].start - pair[0].end)  # the widest first
        for span, function in spanned:
            first, end = (bisect_left(starts, (span.source.name, at)) for at in (span.start, span.end))
            for index in range(first, end):
                if declarations[index].whole.start > span.start:  # Its own name is not one of them.
                    owners[index] = function
        for declaration, owner in zip(declarations, owners, strict=True):
            owner.supplies.append(declaration)


def contains(outer: Span, inner: Span) -> bool:
    return outer.source.name == inner.source.name and outer.start <= inner.start and inner.end <= outer.end


def is_in_scope(declaration: Declaration, position: Span | None) -> bool:
    """Once a file's top level is done, as it is in another file or at no position, its end counts."""
    scope = declaration.visible
    if scope is None:
        return True
    if position is None or position.source.name != scope.source.name:
        return not scope.source.text[scope.end : scope.end + 200].strip()
    return scope.start < position.end <= scope.end  # The end counts: `f(ident a = 1)` has bound `a`.


def is_still_to_come(declaration: Declaration, position: Span | None) -> bool:
    """In `ident a = f();`, `f` runs before there is an `a`."""
    return position is not None and contains(declaration.whole, position)


def _start(span: Span) -> tuple[str, int]:
    return span.source.name, span.start
