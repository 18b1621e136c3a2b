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
    validity,
)
from aurorapy.amu.checker.drafts import Value
from aurorapy.amu.checker.scopes import Meaning, Scope, as_value
from aurorapy.amu.types import META, NEVER, NULL, U8, VOID, Type
from aurorapy.text.diagnostics import error


def meaning(node: syntax.Expr, scope: Scope) -> Meaning:
    match node:
        case syntax.Name("void"):
            return VOID
        case syntax.Name(name) if name in types.NATIVE:
            return types.NATIVE[name]
        case syntax.Name():
            return scope.use(scope.look_up(node.span), node.span)
        case syntax.Literal():
            return _literal(node)
        case syntax.Binary():
            left, right = scope.value(node.left), scope.value(node.right)
            return operators.binary(node.operator, left, right, scope, node.span)
        case syntax.Call():
            return calls.call(node, scope)
        case syntax.Member():
            return access.member(scope.meaning(node.owner), node, scope)
        case syntax.Index():
            return access.index(node, scope)
        case syntax.Assign():
            return operators.assign(node, scope)
        case syntax.Unary():
            return operators.unary(node, scope)
        case syntax.Block():
            return declarations.block(node, scope)
        case syntax.If():
            return control.if_(node.arms, node.span, scope)
        case syntax.Switch():
            return control.switch(node, scope)
        case syntax.Loop() | syntax.While() | syntax.For():
            return control.loop(node, scope)
        case syntax.Jump():
            return control.jump(node, scope)
        case syntax.Group():
            inner = scope.meaning(node.inner)
            if isinstance(inner, Value) and not drafts.leaves(inner):
                return drafts.Group(node.span, inner)
            return inner
        case syntax.Tuple():
            return _tuple(node, scope)
        case syntax.Array():
            return drafts.Array(node.span, [scope.value(each) for each in node.elements])
        case syntax.Suffix(suffix="$.type"):
            return _type_of(node.owner, scope)
        case syntax.Suffix():
            return validity.suffixed(scope.type(node.owner), node.suffix, node.span)
        case syntax.TypeParameter():
            return scope.use(scope.look_up(node.name), node.span)
        case syntax.CompileTime():
            compile_time.warn_if_mistaken(node, scope)
            return compile_time.meaning(node.inner, scope)


def _literal(node: syntax.Literal) -> Node:
    if node.value is None:
        return checked.Constant(NULL, node.span, None)
    if isinstance(node.value, bytes):
        return checked.Constant(types.array_of(U8, len(node.value)), node.span, node.value)
    return checked.Constant(numbers.type_of_token(node.value), node.span, node.value, is_literal=True)


def _tuple(node: syntax.Tuple, scope: Scope) -> Meaning:
    found = [(item, scope.meaning(item.value)) for item in node.items]
    typed = [(item.name, each, item.span) for item, each in found if isinstance(each, Type)]
    if typed and len(typed) == len(found):
        return validity.tuple_(typed, node.span, "tuple type")
    items = [
        drafts.Item(item.name, as_value(each, item.value))
        for item, each in found
        if not isinstance(each, Type)
    ]
    if typed:
        raise error(typed[0][2], f"a tuple cannot mix values with types, such as `{typed[0][1]}`")
    return drafts.Tuple(node.span, items)


def _type_of(node: syntax.Expr, outer: Scope) -> Type:
    scope = outer.inner()
    scope.is_evaluated = False
    found = scope.meaning(node)
    if isinstance(found, Type):
        return META
    own = conversions.infer(as_value(found, node), scope).type
    if own is NULL:
        raise error(node.span, "`null` alone has no type")
    return VOID if own is NEVER else own
