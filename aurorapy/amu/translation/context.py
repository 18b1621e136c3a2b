"""The state of one function's translation, or of the top level's."""

from __future__ import annotations

import ast
from abc import abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from aurorapy.amu import types
from aurorapy.amu.analysis.aliases import Group, Trait, bounds_of
from aurorapy.amu.analysis.effects import EffectSet
from aurorapy.amu.checked import Function, Node, Variable
from aurorapy.amu.translation import budget
from aurorapy.amu.translation.unit import Style, Unit
from aurorapy.amu.types import Integer, Type
from aurorapy.emit import py
from aurorapy.emit.lowering import RETURNED, Destination, Lowering, Stored
from aurorapy.emit.py import N
from aurorapy.text.source import Span
from aurorapy.tuning.rules import bounded, reads


class Round(NamedTuple):
    """What each round of a loop can change, and the step that a `continue` has to take first."""

    effects: EffectSet
    step: Node | None


class Context(Lowering[Node]):
    def __init__(self, unit: Unit, function: Function | None) -> None:
        super().__init__(unit.locals[function])
        self.unit = unit
        self.storage, self.aliases, self.effects = unit.storage, unit.aliases, unit.facts.effects
        self.is_tuned = unit.style is not Style.PLAIN
        self.current: ast.expr | None = None  # the target of the nearest assignment
        self.round: Round | None = None  # of the nearest loop
        self.opened: dict[Variable, list[str]] = {}  # the names of each one's parts: see `Facts.to_open`
        self.links: dict[Variable, list[str]] = {}  # the names that stand for each: see `links`
        self.unbound: dict[Variable, Node] = {}  # names in patterns, whose one use reads the payload itself
        self.declared: list[Variable] = []  # whose names are still in use
        self.changing: set[str] = set()  # the names of variables that are assigned again
        self._stored: dict[Stored, Variable] = {}

    @property
    def indent(self) -> int:
        return self._indent

    @abstractmethod
    def deliver(self, node: Node, to: Destination) -> None:
        """Lower a node to statements, and send its value on."""

    def can_wait(self, value: ast.expr) -> bool:
        return type(value) is ast.Constant or (type(value) is ast.Name and value.id not in self.changing)

    def note_contents(self, node: N, type_: Type, group: Group) -> N:
        """Tell the optimiser that an integer is one of those that were stored in a group's places."""
        return reads(bounded(node, bounds_of(type_)), group) if isinstance(type_, Integer) else node

    def may_be_null(self, pointer: Node | Variable) -> bool:
        return Trait.NULL in self.aliases.of(pointer).traits

    def is_constant(self, variable: Variable) -> bool:
        """Whether a variable keeps the value with which it was declared."""
        return variable not in self.storage.reassigned and variable not in self.storage.modified

    def stored_in(self, variable: Variable, span: Span) -> Stored:
        self._stored[to := Stored(self.unit.variables[variable], span)] = variable
        return to

    def step(self, span: Span) -> None:
        if self.unit.style is Style.COMPILE_TIME:
            self.add(ast.Expr(py.call("take_step")), span)

    def charge(self, work: budget.Work, numbers: int, span: Span) -> None:
        if self.unit.style is Style.COMPILE_TIME and numbers > budget.SMALL:
            self.add(ast.Expr(py.call(work, py.constant(numbers))), span)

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
            target = py.at(py.target(to.name), to.span)
            if variable := self._stored.get(to):
                py.noted(target, variable=variable, type=variable.type)
            self.add(assignment(target, value), span)
        elif to is RETURNED:
            self.add(py.noted(ast.Return(value), type=vars(value).get("type")), span)
        elif not isinstance(value, ast.Name):
            super().give(value, to, span)


def assignment(target: ast.expr, value: ast.expr, can_be_held: bool = True) -> ast.stmt:
    """`a = b`, or `a += b` where that says the same."""
    if isinstance(value, ast.BinOp) and can_be_held:
        left = value.left
        is_same_name = isinstance(left, ast.Name) and isinstance(target, ast.Name) and left.id == target.id
        if is_same_name or left.__dict__.get("is_current"):
            assert isinstance(target, ast.Name | ast.Attribute | ast.Subscript)
            notes = {note: each for note, each in vars(left).items() if note in ("bounds", "reads", "span")}
            py.noted(target, **notes, writes=vars(value).get("writes", ()))
            return ast.AugAssign(target, value.op, value.right)
    return py.assign(target, value)
