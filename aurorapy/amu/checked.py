"""The tree that the checker gives: what a program does, with nothing left implicit.

It differs from the syntax tree because one generic body means something else for each instance, and
because much of what runs is never written: conversions, zero values, the addresses that methods take.
Names are resolved, compile-time values are in place, and a `switch` has become an `If`.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterable
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from aurorapy.amu import types
from aurorapy.amu.types import Lazy, Type
from aurorapy.text.nodes import node
from aurorapy.text.source import Span

# A value that the compiler knows: a number; bytes for text; a tuple for any other array and for a
# struct or tuple; a tag and the elements of its payload; or None for a pointer or view that is null.
Data = Any
N = TypeVar("N", bound="Node")


@node
class Variable:
    """One declaration's variable. Inside a compile-time expression, a constant is a global one."""

    name: str
    type: Type
    span: Span
    is_global: bool = False


class Function:
    """A plain function, or one instance of a generic one. `path` has the modules around it."""

    body: Lazy[Node]

    def __init__(self, label: Span, path: tuple[str, ...], bindings: dict[str, Type]) -> None:
        self.label = label
        self.path = path
        self.bindings = bindings
        self.parameters: list[Variable] = []
        self.result = types.VOID
        self.is_global = False

    @property
    def is_main(self) -> bool:
        return self.is_global and not self.path and self.label.text == "main"

    @cached_property
    def nodes(self) -> list[Node]:
        """The body, and all that is in it."""
        return walk(self.body.get())


class _Parent:
    __slots__ = ("children",)

    def __post_init__(self: Any) -> None:
        self.children: list[Node] = []  # the nodes directly inside, in the order of the source
        for field in self.__match_args__[2:]:
            if isinstance(value := getattr(self, field), Node):
                self.children.append(value)
            elif type(value) is list:
                for each in value:
                    parts = [each] if isinstance(each, Node) else each  # an arm or an argument
                    self.children += [part for part in parts if isinstance(part, Node)]


@node
class Node(_Parent):
    type: Type
    span: Span


class Argument(NamedTuple):
    """A value for the member or parameter at `position`. A list of them is in the order of evaluation."""

    position: int
    value: Node
    is_named: bool = False


# ---- Values ----


@node
class Constant(Node):
    """Only a literal adapts its type. `label` is the constant that the source names here, if any."""

    data: Data
    is_literal: bool = False
    label: Variable | None = None


@node
class Zero(Node):
    """The zero value of its type."""


@node
class Array(Node):
    elements: list[Node]


@node
class Record(Node):
    """A struct, a tuple or a dynamic array, or with a `tag` a variant."""

    arguments: list[Argument]
    tag: str | None = None


@node
class Call(Node):
    function: Function
    arguments: list[Argument]


@node
class Print(Node):
    values: list[Node]


# ---- Operators ----


@node
class Unary(Node):
    """`-`, `~` or `!`"""

    operator: str
    operand: Node


@node
class Binary(Node):
    """Arithmetic, in which both sides have the node's type but for the count of a shift."""

    operator: str
    left: Node
    right: Node


@node
class Test(Node):
    """A comparison, `&&` or `||`: it gives 1 or 0."""

    operator: str
    left: Node
    right: Node


@node
class Cast(Node):
    """From one number type to another, or between pointers to a struct and to its named tuple."""

    operand: Node


# ---- Places (what C calls lvalues: `x`, `*p`, `a[i].x`), and what points at them ----


@node
class Use(Node):
    variable: Variable


@node
class Dereference(Node):
    pointer: Node


@node
class Member(Node):
    """Of a struct, a tuple or a dynamic array."""

    owner: Node
    position: int


@node
class Element(Node):
    """Of an array of any kind, or counted from a pointer."""

    owner: Node
    index: Node


@node
class Address(Node):
    """If `place` is only a value, it is given a place of its own."""

    place: Node


@node
class Share(Node):
    """A view of an array's elements, or a pointer to its first. `bounds` is empty, or a range."""

    owner: Node
    bounds: list[Node]


@node
class Count(Node):
    """Of a static array or a view."""

    owner: Node


@node
class HasTag(Node):
    subject: Node
    tag: str


@node
class Payload(Node):
    subject: Node
    tag: str
    position: int


# ---- Changes ----


@node
class Declare(Node):
    variable: Variable
    value: Node


@node
class Assign(Node):
    target: Node
    value: Node


@node
class Current(Node):
    """What the target of the nearest `Assign` holds: `a += b` is `a = Current + b`."""


@node
class Push(Node):
    owner: Node
    value: Node


@node
class Pop(Node):
    owner: Node


# ---- Control ----


@node
class Block(Node):
    statements: list[Node]
    result: Node | None


class Arm(NamedTuple):
    test: Node
    body: Node
    span: Span


@node
class If(Node):
    arms: list[Arm]
    otherwise: Node | None


@node
class Unmatched(Node):
    """The fault of a `switch` that must give a value, and has no arm for its subject."""

    subject: Node


@node
class Loop(Node):
    """A `for` over the array, or between the two bounds, in `sources`."""

    variable: Variable
    sources: list[Node]
    body: Node


@node
class While(Node):
    """`while`, `loop`, or a three-part `for` without its first part. With no `test` it goes on for ever.

    `continue` goes on to the `step`. Neither `test` nor `step` has a `break` or `continue` of this
    loop or of one around it.
    """

    test: Node | None
    body: Node
    step: Node | None


@node
class Jump(Node):
    """`break`, `continue` or `return`"""

    keyword: str
    value: Node | None


class Program(NamedTuple):
    """`constants` has the value with which each was declared."""

    body: Block
    functions: list[Function]
    main: Function | None = None
    structs: tuple[types.Struct, ...] = ()
    constants: tuple[tuple[Variable, Constant], ...] = ()


def walk(*roots: Node) -> list[Node]:
    """Some nodes and all that is in them, in the order of the source."""
    found, pending = [], [*reversed(roots)]
    while pending:
        found.append(current := pending.pop())
        pending += current.children[::-1]
    return found


class Index:
    """Some nodes, by their kinds."""

    def __init__(self, nodes: Iterable[Node]) -> None:
        self.all = [*nodes]
        self._kinds: dict[type, list[Any]] = defaultdict(list)
        for each in self.all:
            self._kinds[type(each)].append(each)

    def of(self, *kinds: type[N]) -> list[N]:
        return [each for kind in kinds for each in self._kinds[kind]]


def variables_in(nodes: Iterable[Node]) -> list[Variable]:
    """The variable of each use among some nodes."""
    return [each.variable for each in nodes if type(each) is Use]


def holder(part: Node) -> Node | None:
    """The value that holds a member or an element inside itself, and not through a pointer."""
    if isinstance(part, Member) or (isinstance(part, Element) and isinstance(part.owner.type, types.Array)):
        return part.owner
    return None


def root(part: Node) -> Node:
    """The outermost value that holds this one."""
    while whole := holder(part):
        part = whole
    return part


def root_variable(place: Node) -> Variable | None:
    whole = root(place)
    return whole.variable if isinstance(whole, Use) else None


def is_place(value: Node) -> bool:
    """Whether it can be assigned, and pointed at."""
    return isinstance(root(value), Use | Dereference | Element)


def called(nodes: Iterable[Node], known: Container[Function] = ()) -> list[Function]:
    """Every function that some nodes can reach, but for those `known`. It checks their bodies."""

    def callees(nodes: Iterable[Node]) -> list[Function]:
        return [each.function for each in nodes if type(each) is Call and each.function not in known]

    return types.closure(callees(nodes), lambda function: callees(function.nodes))
