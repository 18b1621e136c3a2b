"""Expressions that have been checked, but whose type depends on what is expected of them.

`(1, null)` can be a struct, and `[1, 2]` a `u8[]`. The checker learns which only later, and for the
argument of an overloaded function it has to try several. So it checks the parts once, and keeps them in
a draft. `conversions` makes a node of a draft, as often as it is asked to.
"""

from __future__ import annotations

from typing import NamedTuple

from aurorapy.amu.checked import Node
from aurorapy.amu.types import NEVER, Type
from aurorapy.text.diagnostics import CompileError, Diagnostic
from aurorapy.text.nodes import node
from aurorapy.text.source import Span

IF_ELSE = "if/else returns"  # the title of a `Choice` that is an `if`


class Mismatch(CompileError):
    """A value does not fit. That is no error yet, if there is another type or overload to try."""


def mismatch(span: Span, message: str, hint: str | None = None) -> Mismatch:
    return Mismatch([Diagnostic.at(span, message, hint)])


class _Remembering:
    def __post_init__(self) -> None:
        # By the expected type, or None for none. Without this, nested drafts would take exponential time.
        self.outcomes: dict[Type | None, Node | CompileError] = {}


@node
class Draft(_Remembering):
    span: Span


Value = Node | Draft


class Item(NamedTuple):
    """An element of a tuple, or an argument."""

    name: Span | None
    value: Value


@node
class Tuple(Draft):
    items: list[Item]


@node
class Array(Draft):
    elements: list[Value]


@node
class Group(Draft):
    """`(e)`, which can also be an initializer with one element."""

    inner: Value


@node
class Block(Draft):
    statements: list[Node]
    result: Value


class Branch(NamedTuple):
    """Only the last can be without a test."""

    test: Node | None
    body: Value
    span: Span


@node
class Choice(Draft):
    """An `if` with an `else`, or a `switch`. `unmatched` is the fault of a switch that is not complete."""

    title: str
    branches: list[Branch]
    unmatched: Node | None


def leaves(value: Value) -> bool:
    """Whether it never ends in a value, as `return`, `{ f(); break; }` and a `loop` with no `break` do."""
    return isinstance(value, Node) and value.type is NEVER
