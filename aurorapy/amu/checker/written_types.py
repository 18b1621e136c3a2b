"""The types that have expressions inside them: static arrays, structs and variants."""

from __future__ import annotations

from functools import partial

from aurorapy.amu import checked, syntax, types
from aurorapy.amu.checker import compile_time, validity
from aurorapy.amu.checker.scopes import Scope
from aurorapy.amu.types import Field, Lazy, Type
from aurorapy.text.diagnostics import error
from aurorapy.text.source import Span


def array(element: Type, count: syntax.Expr, span: Span, scope: Scope) -> Type:
    number = compile_time.integer(count, scope, "the size of an array")
    if number < 0:
        raise error(count.span, f"the size of an array cannot be negative, but is {number}")
    return validity.within_limits(
        types.array_of(validity.require_has_values(element, span, "an element"), number), span
    )


def struct(made: types.Struct, node: syntax.Struct, scope: Scope) -> types.Struct:
    def default(value: syntax.Expr, wanted: Type) -> checked.Data:
        return compile_time.value(value, scope, wanted).data

    def member(each: syntax.Variable) -> Field:
        assert each.type
        wanted = validity.require_has_values(scope.type(each.type), each.span, "a member")
        value = Lazy(partial(default, each.value, wanted), each.name) if each.value else None
        return Field(each.name.text, wanted, value, each.span)

    def members() -> list[Field]:
        validity.require_distinct(each.name for each in node.members)
        return [member(each) for each in node.members]

    made.members = Lazy(members, made.label)
    return made


def variant(label: Span, node: syntax.Variant, scope: Scope) -> types.Variant:
    def payload(tag: syntax.Signature) -> types.Tuple:
        items = [(item.name, scope.type(item.value), item.span) for item in tag.items]
        return validity.tuple_(items, tag.name, "tuple type")

    def payloads() -> dict[str, types.Tuple]:
        if not node.tags:
            raise error(label, f"the variant `{label.text}` needs at least one tag")
        validity.require_distinct(tag.name for tag in node.tags)
        return {tag.name.text: payload(tag) for tag in node.tags}

    made = types.Variant(label, {tag.name.text: tag.name for tag in node.tags})
    made.payloads = Lazy(payloads, label)
    return made
