"""What the parser knows about a file's shapes, and which expression has which.

Shapes exist only while parsing. They go by the order of the text and ignore scopes, as upstream's do.
"""

from __future__ import annotations

from aurorapy.aurora.syntax import Bind, Block, Build, Call, Choice, Defer, Expression, Field, Name, Shape
from aurorapy.text.diagnostics import error
from aurorapy.text.source import Span
from aurorapy.text.suggest import did_you_mean
from aurorapy.text.tokens import Token


class Known:
    """What the text of one file has declared so far. At its end, this is what importers see."""

    def __init__(self, module: str) -> None:
        self.module = module
        self.aliases: dict[str, Known] = {}
        self.shapes: dict[str, Shape] = {}
        self.name_shapes: dict[str, Shape] = {}
        self.call_shapes: dict[str, Shape] = {}
        self.members: set[str] = set()  # the `ident`s that are top-level expressions
        self.offered_shapes: dict[str, Shape] = {}  # likewise

    def copy(self) -> Known:
        twin = Known(self.module)
        vars(twin).update({field: held.copy() for field, held in vars(self).items() if field != "module"})
        return twin


class Shapes:
    """The parser shows this each node that can have a shape, as soon as it has made it."""

    def __init__(self, known: Known) -> None:
        self.known = known
        self.of: dict[Expression, Shape] = {}
        # For `findings`: the names that the parser itself resolves, and the text before each `.` and `as`.
        self.mentions: dict[Span, Span] = {}  # a shape, field or alias, and where it is declared
        self.suffixed: dict[Expression, Span] = {}

    def declare(self, name: Token, fields: list[Token], span: Span) -> Shape:
        text = name.text
        if not text[0].isupper():
            hint = f"write `{text[0].upper()}{text[1:]}`"
            raise error(name, f"the name of the shape `{text}` must start with a capital", hint)
        earlier = self.known.shapes.get(text)
        if earlier and earlier.span.source is span.source:  # A later entry of a session may declare it anew.
            raise error(name, f"the shape `{text}` is already declared, on line {earlier.span.line}")
        if not fields:
            raise error(name, f"the shape `{text}` has no field")
        seen = set()
        for field in fields:
            if field.text in seen:
                raise error(field, f"the shape `{text}` names the field `{field.text}` twice")
            seen.add(field.text)
        shape = Shape(text, tuple(field.text for field in fields), name, tuple(fields), span)
        self.known.shapes[text] = shape
        return shape

    def build(self, shape: Shape, values: list[Expression], span: Span) -> Build:
        wanted = len(shape.fields)
        if len(values) != wanted:
            message = f"`{shape.name}` takes {wanted} value{'s' * (wanted != 1)}, not {len(values)}"
            raise error(span, message, _fields_of(shape))
        build = Build(shape, values, span)
        self.note(build, shape)
        return build

    def field(self, owner: Expression, field: Token, span: Span) -> Field:
        shape = self.of.get(owner)
        if shape is None:
            hint = "say which shape it has, as in `(value as Shape).field`"
            if isinstance(owner, Call):
                hint = (
                    "a call has a shape if its scope, further up, ends in one; or write `as Shape` after it"
                )
            raise error(field, f"cannot read the field `{field.text}` of a value without a shape", hint)
        if field.text not in shape.fields:
            hint = did_you_mean(field.text, shape.fields, field) or _fields_of(shape)
            raise error(field, f"the shape `{shape.name}` has no field `{field.text}`", hint)
        index = shape.fields.index(field.text)
        self.mentions[field] = shape.field_spans[index]
        return Field(owner, shape, index, span)

    def note(self, node: Expression, shape: Shape | None) -> None:
        if shape:
            self.of[node] = shape

    def named(self, node: Name) -> None:
        self.note(node, self.known.name_shapes.get(node.name))

    def called(self, node: Call, home: Known) -> None:
        self.note(node, home.call_shapes.get(node.callee.name))

    def bound(self, node: Bind) -> None:
        if shape := self.of.get(node.value):
            self.known.name_shapes[node.name] = shape
        if isinstance(node.value, Defer) and (shape := self.returned_by(node.value)):
            self.known.call_shapes[node.name] = shape

    def returned_by(self, node: Block | Defer) -> Shape | None:
        return self.of.get(node.body[-1]) if node.body else None

    def ended(self, node: Block) -> None:
        self.note(node, self.returned_by(node))

    def chosen(self, node: Choice) -> None:
        shape = self.of.get(node.otherwise)
        if shape and all(self.of.get(arm) is shape for _, arm in node.arms):
            self.note(node, shape)

    def returns(self, node: Block | Defer, shape: Shape, written: Span) -> None:
        """`{ ... } returns Shape` is a promise that is checked."""
        own = self.returned_by(node)
        if own is not shape:
            has = f"the shape `{own.name}`" if own else "no shape"
            has += " of another file" if own and own.name == shape.name else ""
            hint = f"end it, in every arm, with `{written.text}{{...}}` or with a value `as {written.text}`"
            raise error(written, f"this block does not return `{written.text}`: its value has {has}", hint)


def _fields_of(shape: Shape) -> str:
    return f"its fields are {', '.join(f'`{field}`' for field in shape.fields)}"
