"""Noa's syntax tree. Parentheses leave no node, and a program is a `Block`."""

from __future__ import annotations

import math
from collections.abc import Sequence

from aurorapy.text.nodes import node
from aurorapy.text.source import Span

ARITHMETIC = frozenset({"+", "-", "*", "/"})


@node
class Number:
    value: float
    span: Span


@node
class Boolean:
    value: bool
    span: Span


@node
class Nil:
    span: Span


@node
class String:
    parts: list[str | Expression]  # characters and interpolations; no `str` is empty
    span: Span


@node
class Name:
    name: str
    span: Span


@node
class ListLiteral:
    elements: list[Expression]
    span: Span


@node
class Field:
    key: Key
    value: Expression
    mutable: bool
    key_span: Span | None  # None in `{ :x }`
    span: Span


@node
class ObjectLiteral:
    fields: list[Field]
    dynamic: bool
    span: Span


@node
class Unary:
    operator: str  # `+`, `-` or `not`
    operand: Expression
    span: Span


@node
class Binary:
    operator: str
    left: Expression
    right: Expression
    span: Span


@node
class Logical:
    operator: str  # `and` or `or`, for a whole chain of one of them
    operands: list[Expression]
    span: Span


@node
class Call:
    callee: Expression
    arguments: list[Expression]
    span: Span


@node
class Index:
    owner: Expression
    index: Expression
    span: Span


@node
class Access:
    owner: Expression
    key: Key
    key_span: Span
    span: Span


@node
class Block:
    statements: list[Statement]
    result: Expression | None
    span: Span


@node
class Branch:
    test: Expression
    body: Block
    span: Span


@node
class If:
    branches: list[Branch]  # the `if` and each `else if`
    otherwise: Block | None
    span: Span


@node
class Loop:
    body: Block
    span: Span


@node
class Jump:
    keyword: str  # `return`, `break` or `continue`
    value: Expression | None
    span: Span


@node
class Parameter:
    name: str
    mutable: bool
    span: Span


@node
class Lambda:
    parameters: list[Parameter]
    body: Expression
    span: Span


@node
class Func:
    name: str
    parameters: list[Parameter]
    body: Expression
    name_span: Span
    span: Span


@node
class Let:
    name: str
    mutable: bool
    value: Expression
    name_span: Span
    span: Span


@node
class Assign:
    target: Name | Index | Access
    operator: str | None  # the `+` of `+=`
    value: Expression
    span: Span


Literal = Number | Boolean | Nil | String | ListLiteral | ObjectLiteral | Lambda
Expression = Literal | Name | Unary | Binary | Logical | Call | Index | Access | Block | If | Loop | Jump
Statement = Let | Func | Assign | Expression
Function = Func | Lambda
Key = str | Expression  # A `str` was written as a bare name.


def fixed_key(key: Key) -> str | None:
    """The text of a key, unless that takes running the program."""
    match key:
        case str(text) | String(parts=[str(text)]):
            return text
        case String(parts=[]):
            return ""
    return None


def key_giver(value: Key | None) -> Name | Access | None:
    """The part of a value that names the field `:value`."""
    match value:
        case Name() | Access(key=str()):
            return value
        case Access(key=inner) | Block(result=inner):
            return key_giver(inner)
    return None


def children(parent: Statement) -> Sequence[Statement]:
    """The nodes right under one, in the order of evaluation."""
    parts: Sequence[Statement | str | None]
    match parent:
        case Name() | Number() | Boolean() | Nil():
            return ()
        case Binary():
            return parent.left, parent.right
        case Call():
            return parent.callee, *parent.arguments
        case String(parts) | ListLiteral(parts) | Logical(_, parts):
            pass
        case Let(value=only) | Jump(value=only):
            parts = [only]
        case Unary(operand=inner) | Loop(body=inner) | Lambda(body=inner) | Func(body=inner):
            parts = [inner]
        case Index():
            parts = [parent.owner, parent.index]
        case Access():
            parts = [parent.owner, parent.key]
        case Assign():
            parts = [parent.target, parent.value]
        case Block():
            parts = [*parent.statements, parent.result]
        case If():
            parts = [*(part for each in parent.branches for part in (each.test, each.body)), parent.otherwise]
        case ObjectLiteral():
            parts = [part for field in parent.fields for part in (field.key, field.value)]
    return [part for part in parts if part is not None and not isinstance(part, str)]


def operands(operation: Binary | Unary) -> list[Expression]:
    return [operation.left, operation.right] if isinstance(operation, Binary) else [operation.operand]


def literal_number(expression: Expression) -> float | None:
    """The value of `2` or `-2`; or of `1 / 0` or `-1 / 0`, which is how Noa spells the infinities."""
    match expression:
        case Number(value):
            return value
        case Unary("-", Number(value)):
            return 0.0 - value
        case Binary("/", Number(1), Number(0)):
            return math.inf
        case Binary("/", Unary("-", Number(1)), Number(0)):
            return -math.inf
    return None


def is_constant(expression: Expression) -> bool:
    """Whether this is a number, a boolean, nil or a string, written out in full."""
    if isinstance(expression, String):
        return fixed_key(expression) is not None
    return isinstance(expression, Boolean | Nil) or literal_number(expression) is not None


def arms(choice: If) -> list[Block]:
    return [each.body for each in choice.branches] + ([choice.otherwise] if choice.otherwise else [])
