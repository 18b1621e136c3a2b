"""The syntax tree. Types are written as expressions, so only the checker can tell the two apart."""

from __future__ import annotations

from typing import Any

from aurorapy.text.nodes import node
from aurorapy.text.source import Span
from aurorapy.text.tokens import Token


@node
class Literal:
    """A number, the bytes of a string, or None for `null`."""

    value: int | float | bytes | None
    span: Span


@node
class Name:
    """A name, a keyword that names a type, or the `_` of a pattern."""

    name: str
    span: Span


@node
class TypeParameter:
    """`?T`"""

    name: Token
    span: Span


@node
class Item:
    """An element of a tuple, or an argument."""

    name: Token | None
    value: Expr
    span: Span


@node
class Tuple:
    items: list[Item]
    span: Span


@node
class Group:
    inner: Expr
    span: Span


@node
class Array:
    elements: list[Expr]
    span: Span


@node
class Block:
    """`is_open` says that no `;` follows the last statement."""

    statements: list[Statement]
    is_open: bool
    span: Span


@node
class CompileTime:
    """`: inner`"""

    inner: Expr
    span: Span


@node
class Arm:
    """A condition of an `if` or a pattern of a `switch`, which is None for `_`, and what it guards.

    `is_void` says that a `;` follows the body, and drops its value.
    """

    test: Expr | None
    body: Expr
    is_void: bool
    span: Span


@node
class If:
    """A whole chain of `else if`s. The arm of the last `else` has no test."""

    arms: list[Arm]
    span: Span


@node
class Switch:
    subject: Expr
    arms: list[Arm]
    span: Span


@node
class Loop:
    body: Expr
    span: Span


@node
class For:
    """Over `source..end`, or without an `end` over the array `source`."""

    name: Token
    source: Expr
    end: Expr | None
    body: Expr
    span: Span


@node
class While:
    """With a `step`, or without a `test`, it was a three-part `for`, whose first part is in a `Block`."""

    test: Expr | None
    step: Expr | None
    body: Expr
    span: Span


@node
class Jump:
    """`break`, `continue` or `return`"""

    keyword: str
    value: Expr | None
    span: Span


@node
class Unary:
    """A prefix. The operator of a cast is the name of its type."""

    operator: str
    operand: Expr
    span: Span


@node
class Binary:
    left: Expr
    operator: Token
    right: Expr
    span: Span


@node
class Assign:
    target: Expr
    operator: Token
    value: Expr
    span: Span


@node
class Call:
    callee: Expr
    items: list[Item]
    span: Span


@node
class Member:
    owner: Expr
    name: Token
    span: Span


@node
class Index:
    """`owner[index]`, or with an `end` `owner[index..end]`"""

    owner: Expr
    index: Expr
    end: Expr | None
    span: Span


@node
class Suffix:
    """One of `*`, `[]`, `[..]` and `$.type`."""

    owner: Expr
    suffix: str
    span: Span


@node
class Variable:
    """A run-time variable, or a member of a struct."""

    name: Token
    type: Expr | None
    value: Expr | None
    span: Span


@node
class Label:
    """`name :: value`"""

    name: Token
    type: Expr | None
    value: Entity
    span: Span


@node
class Parameter:
    """`binds` holds the name of each `?T` in the type, and `bounds` the trait after each `but`."""

    name: Token
    type: Expr
    binds: list[Token]
    bounds: list[Expr]


@node
class Function:
    parameters: list[Parameter]
    result: Expr
    body: Block


@node
class Struct:
    parameters: list[Token]
    members: list[Variable]


@node
class Signature:
    """A tag of a variant, or with a `result` a function of a trait."""

    name: Token
    items: list[Item]
    result: Expr | None
    span: Span


@node
class Variant:
    tags: list[Signature]


@node
class Trait:
    parameters: list[Token]
    functions: list[Signature]


@node
class Module:
    body: Block


@node
class Impls:
    type: Expr
    trait: Expr
    span: Span


@node
class Import:
    name: Token
    span: Span


Expr = (
    Literal
    | Name
    | TypeParameter
    | Tuple
    | Group
    | Array
    | Block
    | CompileTime
    | If
    | Switch
    | Loop
    | For
    | While
    | Jump
    | Unary
    | Binary
    | Assign
    | Call
    | Member
    | Index
    | Suffix
)
Entity = Expr | Function | Struct | Variant | Trait | Module  # what can follow `::`
Statement = Expr | Variable | Label | Impls | Import


def children(parent: Any) -> list[Any]:
    """The nodes directly inside one, in the order of the source."""
    values = [getattr(parent, field) for field in parent.__match_args__]
    parts = [each for value in values for each in (value if type(value) is list else [value])]
    return [each for each in parts if hasattr(each, "__dataclass_fields__")]
