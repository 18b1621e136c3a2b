"""Giving a value a type: the one expected of it, its own, or the one in which it meets others."""

from __future__ import annotations

import re
from collections.abc import Sequence

from aurorapy.amu import checked, numbers, types
from aurorapy.amu.checked import Argument, Node
from aurorapy.amu.checker import drafts, validity
from aurorapy.amu.checker.drafts import Draft, Item, Mismatch, Value, mismatch
from aurorapy.amu.checker.scopes import Scope, Trait
from aurorapy.amu.types import (
    NEVER,
    NULL,
    VOID,
    AnyArray,
    Dynamic,
    Float,
    Integer,
    Number,
    Pointer,
    Record,
    Type,
    View,
)
from aurorapy.text.diagnostics import CompileError, Diagnostic, error
from aurorapy.text.source import Span
from aurorapy.text.suggest import did_you_mean

_EMPTY_HINT = "state one, as in `a: s64[] = [];`; an array that can grow is declared `a: s64[..];`"


def infer(value: Value, scope: Scope) -> Node:
    """A value with its own type."""
    return value if isinstance(value, Node) else _finished(value, None, scope)


def convert(value: Value, wanted: Type, scope: Scope) -> Node:
    """A value with the type that is expected of it."""
    if isinstance(value, Draft):
        return _finished(value, wanted, scope)
    return value if value.type is wanted else _convert_node(value, wanted, scope)


def attempt(value: Value, wanted: Type | None, scope: Scope) -> Node | None:
    try:
        return convert(value, wanted, scope) if wanted else infer(value, scope)
    except Mismatch:
        return None


def _finished(draft: Draft, wanted: Type | None, scope: Scope) -> Node:
    if wanted not in draft.outcomes:
        try:
            draft.outcomes[wanted] = _convert_draft(draft, wanted, scope) if wanted else _own(draft, scope)
        except CompileError as failure:
            draft.outcomes[wanted] = failure
    outcome = draft.outcomes[wanted]
    if isinstance(outcome, CompileError):
        raise outcome
    return outcome


# ---- Where nothing is expected ----


def _own(draft: Draft, scope: Scope) -> Node:
    match draft:
        case drafts.Group():
            return infer(draft.inner, scope)
        case drafts.Block():
            result = infer(draft.result, scope)
            return checked.Block(result.type, draft.span, draft.statements, result)
        case drafts.Choice():
            type_, bodies = meet([branch.body for branch in draft.branches], draft.title, draft.span, scope)
            return _if(draft, VOID if type_ is NEVER and draft.unmatched else type_, bodies)
    try:
        return convert(draft, _type_of_literal(draft, scope), scope)
    except CompileError as failure:  # `(1, null)` has no type of its own, but can still be given one.
        raise Mismatch(failure.diagnostics) from None


def _type_of_literal(draft: Draft, scope: Scope) -> Type:
    if isinstance(draft, drafts.Tuple):
        items = [(name, infer(value, scope).type, value.span) for name, value in draft.items]
        return validity.tuple_(items, draft.span, "valued tuple")
    assert isinstance(draft, drafts.Array)
    if not draft.elements:
        raise mismatch(draft.span, "an empty array has no type of its own", _EMPTY_HINT)
    first = draft.elements[0]
    element = validity.require_has_values(infer(first, scope).type, first.span, "an element")
    return validity.within_limits(types.array_of(element, len(draft.elements)), draft.span)


def meet(values: Sequence[Value], title: str, span: Span, scope: Scope) -> tuple[Type, list[Node]]:
    """Convert branches, or the sides of `==`, to one type."""
    staying = [value for value in values if not drafts.leaves(value)]
    own = [node for value in staying if (node := attempt(value, None, scope))]
    distinct = [*dict.fromkeys(node.type for node in own)]
    if len(own) == len(staying):
        if own and all(isinstance(each, Number) for each in distinct):
            sides = _outermost_sides(values, scope) if title == drafts.IF_ELSE else own
            common = numbers.common_type([_last_value(node) for node in sides])
            return common, [adapt(infer(value, scope), common) for value in values]
        if len(distinct) <= 1:
            return (distinct or [NEVER])[0], [infer(value, scope) for value in values]
    elements = {each.element if isinstance(each, AnyArray) else None for each in distinct}
    candidates = sorted(distinct, key=lambda each: not isinstance(each, types.Struct))
    if len(elements) == 1 and (element := elements.pop()) and len(distinct) > 1:
        candidates = [types.view_of(element)]
    for candidate in candidates:
        converted = [node for value in values if (node := attempt(value, candidate, scope))]
        if len(converted) == len(values):
            return candidate, converted
    for value in values:
        infer(value, scope)  # One without a type of its own has the better message.
    hint = "a branch that ends in `;` is `void`" if VOID in distinct else None
    raise mismatch(span, f"mismatched {title}: {' and '.join(f'`{each}`' for each in distinct)}", hint)


def _outermost_sides(branches: Sequence[Value], scope: Scope) -> list[Node]:
    """The numbers that meet in the first `if` of a chain. Its `else` is an `if`, and so no literal."""
    rest = infer(branches[-1], scope)
    sides: list[Node] = []
    for branch in reversed(branches[:-1]):
        sides = [_last_value(each) for each in (infer(branch, scope), rest) if each.type is not NEVER]
        rest = checked.Zero(numbers.common_type(sides), rest.span) if sides else rest
    return sides


def _last_value(node: Node) -> Node:
    """Braces around a branch do not stop a literal from adapting."""
    while isinstance(node, checked.Block) and node.result:
        node = node.result
    return node


def _if(choice: drafts.Choice, type_: Type, bodies: list[Node]) -> Node:
    arms: list[checked.Arm] = []
    for (test, _, span), body in zip(choice.branches, bodies, strict=True):
        if not test:
            return checked.If(type_, choice.span, arms, body)
        arms.append(checked.Arm(test, body, span))
    return checked.If(type_, choice.span, arms, None if type_ is VOID else choice.unmatched)


# ---- Where a type is expected ----


def _convert_draft(draft: Draft, wanted: Type, scope: Scope) -> Node:
    match draft, wanted:
        case drafts.Block(), _:
            return checked.Block(wanted, draft.span, draft.statements, convert(draft.result, wanted, scope))
        case drafts.Choice(branches=[_, *_]), _:
            return _if(draft, wanted, [convert(branch.body, wanted, scope) for branch in draft.branches])
        case drafts.Group(), types.Tuple() | types.Struct() | Dynamic():
            alone = [Item(None, draft.inner)]
            return attempt(draft.inner, wanted, scope) or initialize(alone, wanted, draft.span, scope)
        case drafts.Group(), _:
            return convert(draft.inner, wanted, scope)
        case drafts.Tuple(), types.Tuple() | types.Struct() | Dynamic():
            return initialize(draft.items, wanted, draft.span, scope)
        case drafts.Array(), types.Array() | View() | Pointer():
            count = len(draft.elements)
            if isinstance(wanted, types.Array) and wanted.count != count:
                message = f"cannot convert from an array of {count} to {wanted}"
                raise mismatch(draft.span, message, f"it takes a count of exactly {wanted.count}")
            elements = [convert(each, wanted.element, scope) for each in draft.elements]
            return convert(
                checked.Array(types.array_of(wanted.element, count), draft.span, elements), wanted, scope
            )
    return convert(infer(draft, scope), wanted, scope)


def _convert_node(value: Node, wanted: Type, scope: Scope) -> Node:
    own, span = value.type, value.span
    if own is NEVER:
        return checked.Block(wanted, span, [value], None)
    if isinstance(own, Number) and isinstance(wanted, Float):
        return adapt(value, wanted)
    if isinstance(own, Integer) and isinstance(wanted, Integer):
        if (literal := numbers.literal_value(value)) is not None and not wanted.holds(literal):
            hint = f"`{wanted}` goes from {wanted.low} to {wanted.high}; the cast `({wanted})` wraps"
            raise mismatch(span, f"cannot convert from {own} to {wanted}: {literal} does not fit", hint)
        return adapt(value, wanted)
    if isinstance(own, AnyArray) and isinstance(wanted, View | Pointer) and own.element is wanted.element:
        return checked.Share(wanted, span, value, [])
    if own is NULL and isinstance(wanted, Pointer):
        null = checked.Constant(wanted, span, None)
        return null if isinstance(value, checked.Constant) else after([value], null)
    if isinstance(own, Pointer) and isinstance(wanted, Pointer) and _are_twins(own.element, wanted.element):
        return checked.Cast(wanted, span, value)
    if (
        isinstance(own, Record)
        and isinstance(wanted, Record | Dynamic)
        and (isinstance(own, types.Tuple) or _are_twins(own, wanted))
    ):
        return _rebuilt(value, own, wanted, scope)
    if function := converter(own, wanted, scope):
        return checked.Call(wanted, span, function, [Argument(0, address(value, span))])
    raise mismatch(
        span, f"cannot convert from {own} to {wanted}", _conversion_hint(own, wanted, as_operand(span))
    )


def converter(own: Type, wanted: Type, scope: Scope) -> checked.Function | None:
    """The `convert` of an `ImplicitConversion`."""
    *_, prelude = scope.outwards()
    trait = prelude.labels["ImplicitConversion"]
    assert isinstance(trait, Trait)
    found = scope.compilation.functions_for(own, trait._replace(arguments=(wanted,)))
    return found[0] if found else None


def as_operand(span: Span) -> str:
    """An expression as a hint can show it after a prefix."""
    text = span.text if len(span.text) <= 40 and "\n" not in span.text else "..."
    return text if re.fullmatch(r'[\w.\[\]]*\w\]?|"[^"]*"', text) else f"({text})"


def _conversion_hint(own: Type, wanted: Type, text: str) -> str | None:
    if wanted is VOID:
        return f"to give a value, a function states its type: `-> {own}`"
    if isinstance(own, Float) and isinstance(wanted, Integer):
        return f"a float becomes an integer only by a cast: `({wanted}){text}`"
    if isinstance(wanted, Pointer) and wanted.element is own:
        return f"`&{text}` gives a pointer to it"
    if isinstance(own, Pointer) and own.element is wanted:
        return f"`*{text}` gives what it points at"
    if isinstance(own, Pointer) and isinstance(own.element, AnyArray) and isinstance(wanted, View | Pointer):
        return "an array converts by itself, with no `&`"
    if types.is_text(own) and isinstance(wanted, Integer):
        return f"its first byte is `{text}[0]`"
    if isinstance(own, AnyArray) and isinstance(wanted, types.Array) and own.element is wanted.element:
        return f"only a view, `{own.element}[]`, takes arrays of any count"
    if isinstance(own, AnyArray) and isinstance(wanted, Dynamic):
        return "a dynamic array starts empty: declare it with no value, and `push` each element"
    return None


def _are_twins(a: Type, b: Type) -> bool:
    """Whether one is a struct, and the other the named tuple with the same members."""
    struct, other = (a, b) if isinstance(a, types.Struct) else (b, a)
    return isinstance(struct, types.Struct) and types.tuple_of(struct.fields) is other


def _rebuilt(value: Node, own: Record, wanted: Record | Dynamic, scope: Scope) -> Node:
    """A tuple that is no literal is an initializer too."""
    setup, parts = taken_apart(value, own)
    items = [(field.name, value.span, part) for field, part in zip(own.fields, parts, strict=True)]
    return after(setup, _record(items, wanted, str(wanted), value.span, scope))


def initialize(
    items: list[Item], wanted: Record | Dynamic, span: Span, scope: Scope, title: str = ""
) -> checked.Record:
    given = [(name.text if name else None, name or value.span, value) for name, value in items]
    return _record(given, wanted, title or str(wanted), span, scope)


def _record(
    items: Sequence[tuple[str | None, Span, Value]],
    wanted: Record | Dynamic,
    title: str,
    span: Span,
    scope: Scope,
) -> checked.Record:
    fields = wanted.fields
    positions = {field.name: position for position, field in enumerate(fields) if field.name}
    validity.require_storable(wanted, span, "a value")
    given: dict[int, Argument] = {}
    faults: list[Diagnostic] = []
    after_a_name = False
    for index, (name, at, value) in enumerate(items):
        position = positions.get(name, -1) if name else index
        if after_a_name and not name:
            faults.append(Diagnostic.at(at, "positional elements may not come after named elements"))
            break
        if position >= len(fields):
            faults.append(Diagnostic.at(at, f"too many elements in valued tuple initializer of {title}"))
            break
        after_a_name = name is not None
        try:
            if name and position < 0:
                hint = did_you_mean(name, positions, at if at.text == name else None)
                raise mismatch(at, f"`{title}` has no member `{name}`", hint)
            if position in given:
                raise mismatch(at, f"the member `{name}` of `{title}` is given twice")
            given[position] = Argument(position, convert(value, fields[position].type, scope), after_a_name)
        except Mismatch as failure:
            faults += failure.diagnostics
    if faults:
        raise Mismatch(faults)
    for position, (_, type_, default, _) in enumerate(fields):
        if position not in given:
            filler = checked.Constant(type_, span, default.get()) if default else checked.Zero(type_, span)
            given[position] = Argument(position, filler, after_a_name)
    return checked.Record(wanted, span, [*given.values()])


# ---- Pieces of the checked tree ----


def cast(value: Node, wanted: Number, span: Span) -> Node:
    """A number as one of another type, or of the same. Either way it is no longer a literal."""
    if isinstance(value, checked.Constant) and (number := numbers.represent(value.data, wanted)) is not None:
        return checked.Constant(
            wanted, value.span, number, False, value.label if span is value.span else None
        )
    return checked.Cast(wanted, span, value)


def adapt(value: Node, wanted: Number) -> Node:
    if value.type is wanted:
        return value
    if value.type is NEVER:
        return checked.Block(wanted, value.span, [value], None)
    if isinstance(value, checked.Block) and value.result:
        return checked.Block(wanted, value.span, value.statements, adapt(value.result, wanted))
    return cast(value, wanted, value.span)


def held(value: Node, wish: str) -> tuple[list[Node], checked.Variable]:
    """A variable that holds a value, and its declaration unless the value is that variable."""
    if isinstance(value, checked.Use):
        return [], value.variable
    variable = checked.Variable(wish, value.type, value.span)
    return [checked.Declare(VOID, value.span, variable, value)], variable


def taken_apart(value: Node, type_: Record) -> tuple[list[Node], list[Node]]:
    """What evaluates a struct or tuple once, and a node for each of its members."""
    setup, whole = held(value, "whole")
    parts: list[Node] = [
        checked.Member(field.type, value.span, checked.Use(type_, value.span, whole), position)
        for position, field in enumerate(type_.fields)
    ]
    return setup, parts


def after(setup: list[Node], result: Node) -> Node:
    return checked.Block(result.type, result.span, setup, result) if setup else result


def dereference(pointer: Node, span: Span) -> Node:
    if not isinstance(pointer.type, Pointer):
        raise error(span, f"`*` needs a pointer, not `{pointer.type}`")
    validity.require_storable(pointer.type.element, span, "a value")
    return checked.Dereference(pointer.type.element, span, pointer)


def address(place: Node, span: Span) -> Node:
    return checked.Address(validity.suffixed(place.type, "*", span), span, place)
