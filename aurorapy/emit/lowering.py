"""From expressions that may hold anything to Python, where statements cannot stand inside expressions.

A translation subclasses `Lowering`. Lowering a node appends the statements that it needs to
`statements` and gives the expression for its value. This module guards the order of evaluation while
statements move out of their expressions, and keeps the result within the nesting that CPython takes.
"""

import ast
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from enum import Enum
from typing import Generic, NamedTuple, TypeVar

from aurorapy.emit import py
from aurorapy.emit.names import Names
from aurorapy.text.source import Span

Node = TypeVar("Node")
T = TypeVar("T")

MAX_HEIGHT = 24  # A taller expression continues from a temporary.
MAX_ELIFS = 30  # To CPython each `elif` is one more level of nesting.


class Exit(Enum):
    RETURNED = "returned"
    DROPPED = "dropped"


class Stored(NamedTuple):
    name: str
    span: Span | None = None  # of the source variable that it stands for


# Where a value goes. An `if` that knows this lets each arm return or assign by itself.
Destination = Exit | Stored
RETURNED, DROPPED = Exit.RETURNED, Exit.DROPPED


class Arm(NamedTuple):
    """One test of a conditional and what it guards, both still to be lowered."""

    test: Callable[[], ast.expr]
    body: Callable[[Destination], None]
    span: Span


class _Lowered(NamedTuple):
    setup: list[ast.stmt]
    choice: ast.If


class Lowering(ABC, Generic[Node]):
    """The state of a translation inside one list of Python statements."""

    def __init__(self, names: Names) -> None:
        self.names = names
        self.statements: list[ast.stmt] = []
        self._height = 0  # of the tallest expression lowered since this was last reset
        self._indent = 0

    @abstractmethod
    def value(self, node: Node) -> ast.expr:
        """Lower a node to an expression. Reach its operands through `operands`, not through this."""

    def can_wait(self, value: ast.expr) -> bool:
        """Whether evaluating this later, or never, changes nothing. Override it if variables can change."""
        return type(value) is ast.Constant or type(value) is ast.Name

    def add(self, statement: ast.stmt, span: Span | None) -> None:
        self.statements.append(py.at(statement, span))

    def give(self, value: ast.expr, to: Destination, span: Span | None) -> None:
        """Send a value to its destination."""
        if isinstance(to, Stored):
            self.add(py.assign(py.at(py.target(to.name), to.span), value), span)
        elif to is RETURNED:
            self.add(ast.Return(value), span)
        elif not self.can_wait(value):
            self.add(ast.Expr(value), span)

    def saved(self, value: ast.expr, wish: str = "value") -> ast.expr:
        """Evaluate a value now, and give an expression that can stand for it any number of times."""
        if self.can_wait(value):
            return value
        name = self.names.unused(wish)
        self.add(py.assign(name, value), py.span_of(value))
        return py.name(name)

    def operands(self, *nodes: Node) -> list[ast.expr]:
        """Lower nodes that are evaluated left to right.

        For a list use `in_order`: a call with `*` goes through C, whose stack a long chain overflows.
        """
        return self.in_order(nodes, self.value)

    def in_order(self, items: Iterable[T], lower: Callable[[T], ast.expr]) -> list[ast.expr]:
        """`operands`, for any items and any way to lower each."""
        values: list[ast.expr] = []
        statements, around, tallest, waiting = self.statements, self._height, 0, 0
        for item in items:
            start, self._height = len(statements), 0
            value = lower(item)
            if self._height >= MAX_HEIGHT:
                value, self._height = self.saved(value, "partial"), 0
            # By index: a slice would copy all the statements of a long chain at each of its links.
            added = range(start, len(statements))
            if added and any(type(statements[index]) is not ast.FunctionDef for index in added):
                # In `f() + { echo "b"; 2; }` the block's statements would run ahead of `f()`.
                with self.nested() as saves:
                    values[waiting:] = [self.saved(earlier, "left") for earlier in values[waiting:]]
                statements[start:start] = saves
                waiting = len(values)
            values.append(value)
            if self._height > tallest:
                tallest = self._height
        self._height = max(around, tallest + 1)
        return values

    @contextmanager
    def nested(self, names: Names | None = None) -> Iterator[list[ast.stmt]]:
        """Collect the statements of an inner block; those of a function, if it has its own `names`."""
        outer = self.statements, self.names
        self.statements, self.names = [], names or self.names
        self._indent += 1
        try:
            yield self.statements
        finally:
            self.statements, self.names = outer
            self._indent -= 1

    def choose(self, arms: Sequence[Arm], otherwise: Callable[[Destination], None], to: Destination) -> None:
        """Lower `if` / `else if` / `else`, with any number of arms, as statements."""
        self._chain(*self._lower_arms(arms, otherwise, to))

    def chosen(self, arms: Sequence[Arm], otherwise: Callable[[Destination], None]) -> ast.expr:
        """The same as a value: `a if test else b` where that can say it, and a temporary elsewhere."""
        result = self.names.fresh("result")
        lowered, last = self._lower_arms(arms, otherwise, Stored(result))
        values = [_only_value(body, result) for body in (*(arm.choice.body for arm in lowered), last)]
        simple = [value for value in values if value is not None]
        if len(simple) < len(values) or len(arms) > 2 or any(arm.setup for arm in lowered):
            self._chain(lowered, last)
            return py.name(result)
        self.names.release(result)
        self._height += len(arms)
        value = simple.pop()
        for arm in reversed(lowered):
            value = py.at(ast.IfExp(arm.choice.test, simple.pop(), value), py.span_of(arm.choice))
        return value

    def _lower_arms(
        self, arms: Sequence[Arm], otherwise: Callable[[Destination], None], to: Destination
    ) -> tuple[list[_Lowered], list[ast.stmt]]:
        lowered: list[_Lowered] = []
        for arm in arms:
            if lowered:
                with self.nested() as setup:
                    test = arm.test()
            else:
                setup, test = [], arm.test()
            with self.nested() as body:
                arm.body(to)
            lowered.append(_Lowered(setup, py.at(ast.If(test, body or [ast.Pass()], []), arm.span)))
        with self.nested() as last:
            otherwise(to)
        return lowered, last

    def _chain(self, arms: list[_Lowered], last: list[ast.stmt]) -> None:
        """Join lowered arms in the flattest way that is right."""
        leaving = next((i for i, arm in enumerate(arms) if not py.leaves(arm.choice.body)), len(arms))
        for arm in arms[:leaving]:  # These need no `else`.
            self.statements += [*arm.setup, arm.choice]
        arms = arms[leaving:]
        near_the_margin = self._indent < 4
        extra_indents = sum(bool(arm.setup) for arm in arms[1:])
        if len(arms) > (MAX_ELIFS if self._indent < 12 else 4) or extra_indents > (
            2 if near_the_margin else 0
        ):
            self._chain_by_flag(arms, last)
            return
        for arm in reversed(arms):
            arm.choice.orelse = last
            last = [*arm.setup, arm.choice]
        self.statements += last

    def _chain_by_flag(self, arms: list[_Lowered], last: list[ast.stmt]) -> None:
        pending = self.names.unused("undecided")
        self.add(py.assign(pending, py.constant(True)), py.span_of(arms[0].choice))
        for setup, choice in arms:
            if setup:
                self.add(ast.If(py.name(pending), setup, []), py.span_of(choice))
            choice.test = ast.BoolOp(ast.And(), [py.name(pending), choice.test])
            choice.body.insert(0, py.assign(pending, py.constant(False)))
            self.statements.append(choice)
        if last:
            self.add(ast.If(py.name(pending), last, []), py.span_of(last[0]))


def _only_value(body: list[ast.stmt], name: str) -> ast.expr | None:
    """The value, if all that `body` does is to store one under `name`."""
    match body:
        case [ast.Assign(targets=[ast.Name(id=stored)], value=value) as statement] if stored == name:
            return py.at(value, py.span_of(value) or py.span_of(statement))
    return None
