"""The state of one function's translation, or of the top level's."""

from __future__ import annotations

import ast
from abc import abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager

from aurorapy.amu import types
from aurorapy.amu.checked import Function, Node, Variable
from aurorapy.amu.translation import (
    budget,
)
from aurorapy.amu.translation.unit import Style, Unit
from aurorapy.amu.types import (
    Type,
)
from aurorapy.emit import py
from aurorapy.emit.lowering import RETURNED, Destination, Lowering, Stored
from aurorapy.text.source import Span


class Context(Lowering[Node]):
    def __init__(self, unit: Unit, function: Function | None) -> None:
        super().__init__(unit.locals[function])
        self.unit = unit
        self.storage, self.effects, self.ranges = unit.storage, unit.facts.effects, unit.facts.ranges
        self.is_tuned = unit.style is not Style.PLAIN
        self.current: ast.expr | None = None  # the target of the nearest assignment
        self.windows: dict[Variable, list[str]] = {}  # the views that the loops around have opened
        self.declared: list[Variable] = []  # whose names are still in use
        self.changing: set[str] = set()  # the names of variables that are assigned again
        self._scratch: str | None = None

    @abstractmethod
    def deliver(self, node: Node, to: Destination) -> None:
        """Lower a node to statements, and send its value on."""

    def is_settled(self, value: ast.expr) -> bool:
        return type(value) is ast.Constant or (type(value) is ast.Name and value.id not in self.changing)

    def twice(self, value: ast.expr) -> tuple[ast.expr, str]:
        """A value for a test, and a name for it in the branch that follows at once."""
        if isinstance(value, ast.Name):
            return value, value.id
        self._scratch = self._scratch or self.names.fresh("it")
        return ast.NamedExpr(py.target(self._scratch), value), self._scratch

    def step(self, span: Span) -> None:
        if self.unit.style is Style.COMPILE_TIME:
            self.add(ast.Expr(py.call("take_step")), span)

    def charge(self, work: budget.Work, numbers: int, span: Span) -> None:
        if call := budget.charge(work, numbers, self.unit):
            self.add(ast.Expr(call), span)

    def allocate(self, type_: Type, span: Span) -> None:
        self.charge(budget.MAKING, types.size(type_), span)

    @contextmanager
    def scope(self) -> Iterator[None]:
        """The names declared in here are free again afterwards."""
        outer = len(self.declared)
        yield
        for variable in self.declared[outer:]:
            self.names.release(self.unit.variables[variable])
            self.changing.discard(self.unit.variables[variable])
        del self.declared[outer:]

    def give(self, value: ast.expr, to: Destination, span: Span | None) -> None:
        if isinstance(to, Stored):
            self.add(assignment(py.target(to.name), value), span)
        elif to is RETURNED or not isinstance(value, ast.Name):
            super().give(value, to, span)


def assignment(target: ast.expr, value: ast.expr, can_be_held: bool = True) -> ast.stmt:
    """`a = b`, or `a += b` where that says the same."""
    if isinstance(value, ast.BinOp) and can_be_held:
        left = value.left
        is_same_name = isinstance(left, ast.Name) and isinstance(target, ast.Name) and left.id == target.id
        if is_same_name or left.__dict__.get("is_current"):
            assert isinstance(target, ast.Name | ast.Attribute | ast.Subscript)
            return ast.AugAssign(target, value.op, value.right)
    return py.assign(target, value)
