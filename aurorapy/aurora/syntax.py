"""Aurora's syntax tree. Brackets, `as` and `returns` leave no node: they only guide the parser."""

from __future__ import annotations

from aurorapy.text.nodes import node
from aurorapy.text.source import Span


@node
class Number:
    """`1_000`, `0xFF`"""

    value: int
    span: Span


@node
class Boolean:
    """`true`, `false`"""

    value: bool
    span: Span


@node
class Nothing:
    """`nothing`"""

    span: Span


@node
class Text:
    """A string."""

    text: str
    span: Span


@node
class Tape:
    """`[a, b]`"""

    items: list[Expression]
    span: Span


@node
class Name:
    """`total`; or `p.total`, where `module` is the path for which the alias stands."""

    name: str
    module: str | None
    span: Span


@node
class Argument:
    """`arguments(0)`, `feed(0)`"""

    position: int
    span: Span


@node
class Operation:
    """`a + b`, `-a`, `pull a b`: everything that makes one tape out of its operands."""

    operator: str
    operands: tuple[Expression, ...]
    span: Span


@node
class Call:
    """`f(a, b)`"""

    callee: Name
    arguments: list[Expression]
    span: Span


@node
class Bind:
    """`ident name = value`"""

    name: str
    value: Expression
    name_span: Span
    span: Span


@node
class Block:
    """`{ a; b; }`"""

    body: list[Expression]
    span: Span


@node
class Defer:
    """`defer { a; b; }`"""

    body: list[Expression]
    span: Span


@node
class Choice:
    """`if` and `branch`: the first arm whose test holds, or else `otherwise`."""

    arms: list[tuple[Expression, Block]]
    otherwise: Block
    span: Span


@node
class Print:
    """`print a`, and its kin."""

    word: str
    operand: Expression
    span: Span


@node
class Assert:
    """`assert(test, message)`. A message that is one string literal stays a `str`, of any length."""

    test: Expression
    message: Expression | str
    span: Span


@node
class Shape:
    """`shape Size { w, h }`"""

    name: str
    fields: tuple[str, ...]
    name_span: Span
    field_spans: tuple[Span, ...]
    span: Span


@node
class Build:
    """`Size{3, 4}`"""

    shape: Shape
    values: list[Expression]
    span: Span


@node
class Field:
    """`size.w`"""

    owner: Expression
    shape: Shape
    index: int
    span: Span


@node
class Use:
    """`use text/pad as p`"""

    module: str
    alias: str
    name_span: Span
    span: Span


@node
class Storage:
    """`sload key`, `sstore key value`, `callvalue`: the operations on state outside the program's names."""

    word: str
    operands: list[Expression]
    span: Span


@node
class Broken:
    """The finished parts of an operand that has a mistake. Only `salvage` makes these."""

    parts: list[Expression]
    span: Span


@node
class File:
    """One source file. `module` is the path by which it was imported, and empty for the entry."""

    module: str
    body: list[Expression]
    span: Span


Expression = (Number | Boolean | Nothing | Text | Tape | Name | Argument | Operation | Call | Bind) | (
    Block | Defer | Choice | Print | Assert | Shape | Build | Field | Use | Storage | Broken
)
