"""What an expression means: a value, a type, or something else that a label can name."""

from __future__ import annotations

from aurorapy.amu import checked, numbers, syntax, types
from aurorapy.amu.checked import Node
from aurorapy.amu.checker import (
    access,
    calls,
    compile_time,
    control,
    conversions,
    declarations,
    drafts,
    operators,
    written_types,
)
from aurorapy.amu.checker.drafts import Draft, Value
from aurorapy.amu.checker.scopes import Constant, Entity, Meaning, Module, Scope, Template, Trait
from aurorapy.amu.types import META, NEVER, NULL, U8, VOID, Type
from aurorapy.text.diagnostics import CompileError, error
from aurorapy.text.source import Span


def meaning(node: syntax.Expr, scope: Scope) -> Meaning:
    match node:
        case syntax.Name("void"):
            return VOID
        case syntax.Name(name) if name in types.NATIVE:
            return types.NATIVE[name]
        case syntax.Name():
            return named(scope.look_up(node.span), node.span, scope)
        case syntax.Literal():
            return _literal(node)
        case syntax.Binary():
            return operators.binary(
                node.operator, value(node.left, scope), value(node.right, scope), scope, node.span
            )
        case syntax.Call():
            return calls.call(node, scope)
        case syntax.Member():
            return access.member(meaning(node.owner, scope), node, scope)
        case syntax.Index():
            return access.index(node, scope)
        case syntax.Assign():
            return operators.assign(node, scope)
        case syntax.Unary():
            return operators.unary(node, scope)
        case syntax.Block():
            return declarations.block(node, scope)
        case syntax.If():
            return control.if_(node, scope)
        case syntax.Switch():
            return control.switch(node, scope)
        case syntax.Loop() | syntax.For():
            return control.loop(node, scope)
        case syntax.Jump():
            return control.jump(node, scope)
        case syntax.Group():
            inner = meaning(node.inner, scope)
            return (
                drafts.Group(inner, node.span)
                if isinstance(inner, Value) and not drafts.leaves(inner)
                else inner
            )
        case syntax.Tuple():
            return _tuple(node, scope)
        case syntax.Array():
            return drafts.Array([value(each, scope) for each in node.elements], node.span)
        case syntax.Suffix(suffix="$.type"):
            return _type_of(node.owner, scope)
        case syntax.Suffix():
            return written_types.suffixed(written_types.type_(node.owner, scope), node.suffix, node.span)
        case syntax.TypeParameter():
            name_only = Span(node.span.source, node.span.end - len(node.name), node.span.end)
            return named(scope.look_up(name_only), node.span, scope)
        case syntax.CompileTime():
            return compile_time.meaning(node.inner, scope)


def value(node: syntax.Expr, scope: Scope) -> Value:
    return as_value(meaning(node, scope), node)


def settled(node: syntax.Expr, scope: Scope) -> Node:
    """A value of which no type is expected."""
    return conversions.settle(value(node, scope), scope)


def as_value(found: Meaning, node: syntax.Expr) -> Value:
    if not isinstance(found, Node | Draft):
        raise misused(found, node, "a value")
    return found


def items(written: list[syntax.Item], scope: Scope) -> list[drafts.Item]:
    return [drafts.Item(item.name, value(item.value, scope)) for item in written]


def misused(found: Meaning, node: syntax.Expr, wanted: str) -> CompileError:
    """The error for one kind of thing that stands where another is wanted."""
    if isinstance(found, Template):
        missing = found.syntax.parameters[0].text
        return error(node.span, f"must provide argument '{missing}' of structure '{found.label.text}'")
    kinds = {Node: "a value", Draft: "a value", Type: "a type", Module: "a module", Trait: "a trait"}
    kind = next((kind for class_, kind in kinds.items() if isinstance(found, class_)), "a function")
    text = node.span.text
    subject = f"`{text}`" if len(text) <= 40 and "\n" not in text else "this"
    hint = f"to call it, write `{text}(...)`" if (kind, wanted) == ("a function", "a value") else None
    return error(node.span, f"{subject} is {kind}, but {wanted} is needed here", hint)


def named(found: Entity | Constant | checked.Variable, span: Span, scope: Scope) -> Meaning:
    """What a use of a name stands for."""
    if isinstance(found, checked.Variable):
        return checked.Use(found.type, span, found)
    if not isinstance(found, Constant):
        return found
    now = found.value
    if scope.frame.constants_vary:
        return checked.Use(now.type, span, found.variable)
    return checked.Constant(now.type, span, now.data, now.is_literal, found.variable)


def _literal(node: syntax.Literal) -> Node:
    if node.value is None:
        return checked.Constant(NULL, node.span, None)
    if isinstance(node.value, bytes):
        return checked.Constant(types.array_of(U8, len(node.value)), node.span, node.value)
    return checked.Constant(numbers.type_of_token(node.value), node.span, node.value, is_literal=True)


def _tuple(node: syntax.Tuple, scope: Scope) -> Meaning:
    found = [(item, meaning(item.value, scope)) for item in node.items]
    typed = [(item.name, each, item.span) for item, each in found if isinstance(each, Type)]
    if typed and len(typed) == len(found):
        return written_types.tuple_(typed, node.span, "tuple type")
    values = [as_value(each, item.value) for item, each in found if not isinstance(each, Type)]
    if typed:
        raise error(typed[0][2], f"a tuple cannot mix values with types, such as `{typed[0][1]}`")
    return drafts.Tuple(
        [drafts.Item(item.name, each) for item, each in zip(node.items, values, strict=True)], node.span
    )


def _type_of(node: syntax.Expr, outer: Scope) -> Type:
    scope = outer.inner()
    scope.is_evaluated = False
    found = meaning(node, scope)
    if isinstance(found, Type):
        return META
    own = conversions.settle(as_value(found, node), scope).type
    if own is NULL:
        raise error(node.span, "`null` alone has no type")
    return VOID if own is NEVER else own
