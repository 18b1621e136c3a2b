"""Calls: choosing among overloads, the method form, and all else that is written with arguments."""

from __future__ import annotations

from typing import NamedTuple

from aurorapy.amu import checked, hints, syntax, types
from aurorapy.amu.checked import Argument, Node
from aurorapy.amu.checker import access, conversions, functions, generics, validity
from aurorapy.amu.checker.drafts import Item, Mismatch, Value, mismatch
from aurorapy.amu.checker.scopes import (
    Meaning,
    Overload,
    Overloads,
    Print,
    Scope,
    Template,
    Trait,
    as_value,
    misused,
)
from aurorapy.amu.types import NEVER, VOID, AnyArray, Dynamic, Float, Integer, Pointer, Type, Variant
from aurorapy.text.diagnostics import CompileError, Edit, cure, error
from aurorapy.text.source import Span

_FEW_OVERLOADS = 8  # Trying each of more, at every call, would take quadratic time.


class _Fit(NamedTuple):
    cost: tuple[int, bool]  # At equal cost, a plain function beats a generic one.
    overload: Overload
    function: checked.Function
    arguments: list[Argument]


def call(node: syntax.Call, scope: Scope) -> Meaning:
    callee = node.callee
    if not isinstance(callee, syntax.Member):
        found = scope.meaning(callee)
    elif isinstance(owner := scope.meaning(callee.owner), Value):
        return _method(owner, callee.name, node, scope)
    elif isinstance(owner, Variant):
        return _tagged(owner, callee.name, node, scope)
    elif isinstance(owner, Dynamic) and callee.name.text == "create":
        if not scope.compilation.has_array_library:
            raise _not_imported(callee.name)
        if node.items:
            raise error(node.items[0].span, "`create` takes no arguments")
        return checked.Zero(owner, node.span)
    else:
        found = access.member(owner, callee, scope)
    match found:
        case Overloads():
            return _called(_cheapest(found, _items(node.items, scope), node.span, scope), node.span)
        case Print():
            return _print([], node, scope)
        case Template():
            return generics.struct(found, node, scope)
        case Trait(arguments=()):
            arguments = generics.type_arguments(found.label, found.syntax.parameters, node, scope)
            return found._replace(arguments=arguments)
        case types.Struct():
            raise error(node.span, f"the struct `{found}` takes no arguments", hints.for_misuse(node.span))
        case Integer() | Float():
            operand = conversions.as_operand(node.items[0].span) if node.items else "value"
            raise error(node.span, f"the type `{found}` cannot be called", f"write `({found}){operand}`")
    raise misused(found, callee, "a function")


def _items(written: list[syntax.Item], scope: Scope) -> list[Item]:
    return [Item(item.name, scope.value(item.value)) for item in written]


def _tagged(variant: Variant, tag: Span, node: syntax.Call, scope: Scope) -> Node:
    validity.require_storable(variant, node.span, "a value")
    items = _items(node.items, scope)
    payload = conversions.initialize(
        items, access.payload(variant, tag), node.span, scope, f"{variant}.{tag.text}"
    )
    return checked.Record(variant, node.span, payload.arguments, tag.text)


def _print(first: list[Node], node: syntax.Call, scope: Scope) -> Node:
    values = [*first]
    for item in node.items:
        if item.name:
            raise error(item.name, f"`print` has no parameter `{item.name.text}`")
        found = scope.meaning(item.value)
        if isinstance(found, Type):
            text = str(found).encode()
            values.append(checked.Constant(types.array_of(types.U8, len(text)), item.span, text))
        else:
            values.append(conversions.infer(as_value(found, item.value), scope))
    for value in values:
        if value.type is VOID:
            raise error(value.span, "cannot print a value of type 'void'")
    return checked.Print(VOID, node.span, values)


# ---- The method form ----


def _method(receiver: Value, name: Span, node: syntax.Call, scope: Scope) -> Node:
    """`x.f(a)` is the library's, or else `f(x, a)`, or else `f(&x, a)`."""
    own = conversions.attempt(receiver, None, scope)
    array = _dynamic_array(own) if own and name.text in ("push", "pop") else None
    from_library = array if scope.compilation.has_array_library else None
    if name.text == "print" and isinstance(scope.find(name), Print):
        return _print([conversions.infer(receiver, scope)], node, scope)
    items = _items(node.items, scope)
    if from_library:
        try:
            return _library(from_library, name.text, items, node.span, scope)
        except Mismatch:
            if not isinstance(scope.find(name), Overloads):
                raise
    if not isinstance(overloads := scope.find(name), Overloads):
        raise (
            _no_method(own, name, scope)
            if overloads is None
            else error(name, f"`{name.text}` is not a function")
        )
    try:
        return _called(_cheapest(overloads, [Item(None, receiver), *items], node.span, scope), node.span)
    except Mismatch as by_value:
        if not own or own.type in (VOID, NEVER, types.NULL):
            raise
        try:
            by_address = [Item(None, conversions.address(own, own.span)), *items]
            return _called(_cheapest(overloads, by_address, node.span, scope), node.span)
        except Mismatch as second:
            first = next(iter(overloads.members.values())).syntax.parameters[:1]
            wants_address = any(each.type.span.text.endswith("*") for each in first)
            raise (second if wants_address and not isinstance(own.type, Pointer) else by_value) from None


def _no_method(receiver: Node | None, name: Span, scope: Scope) -> CompileError:
    if receiver and name.text in ("push", "pop"):
        if _dynamic_array(receiver):
            return _not_imported(name)
        if isinstance(type_ := receiver.type, AnyArray):
            hint = f"only a dynamic array can change it: declare `{receiver.span.text}: {type_.element}[..];`"
            return error(name, f"`{type_}` has no `{name.text}`, since its count is fixed", hint)
    first = f"self: {receiver.type}" if receiver else "..."
    return scope.unknown(name, f"a method is a function that you declare: `{name.text} :: ({first}) -> ...`")


def _not_imported(name: Span) -> CompileError:
    hint = "it comes from the library: write `#import array;` at the top of the file"
    return error(name, f"unknown identifier '{name.text}'", cure(hint, Edit(0, 0, "#import array;\n")))


def _dynamic_array(receiver: Node) -> Node | None:
    if isinstance(receiver.type, Pointer) and isinstance(receiver.type.element, Dynamic):
        return conversions.dereference(receiver, receiver.span)
    return receiver if isinstance(receiver.type, Dynamic) else None


def _library(array: Node, name: str, items: list[Item], span: Span, scope: Scope) -> Node:
    assert isinstance(array.type, Dynamic)
    element = validity.require_storable(array.type.element, span, "an element")
    if len(items) != (name == "push") or any(item.name for item in items):
        takes = "one argument, by position" if name == "push" else "no arguments"
        raise mismatch(span, f"`{name}` takes {takes}")
    setup: list[Node] = []
    if not checked.is_place(array):
        setup, copy = conversions.held(array, "array")
        array = checked.Use(array.type, array.span, copy)
    if name == "pop":
        return conversions.after(setup, checked.Pop(element, span, array))
    return conversions.after(
        setup, checked.Push(VOID, span, array, conversions.convert(items[0].value, element, scope))
    )


# ---- Overloads ----


def _cheapest(overloads: Overloads, items: list[Item], span: Span, scope: Scope) -> _Fit:
    if len(overloads.members) > _FEW_OVERLOADS and (exact := _exact_fit(overloads, items, span, scope)):
        return exact
    fits, failures = [], []
    for overload in overloads.members.values():
        try:
            fits.append(_fit(overload, items, span, scope))
        except Mismatch as failure:
            failures.append((len(overload.syntax.parameters) == len(items), failure))
    name = overload.label.text
    if not fits:
        closest = [failure for has_as_many, failure in failures if has_as_many or len(failures) == 1]
        if len(closest) == 1:
            raise closest[0]
        own = [conversions.attempt(item.value, None, scope) for item in items]
        given = ", ".join(str(each.type) if each else "?" for each in own)
        reasons = "; ".join(
            failure.diagnostics[0].message for failure in closest or [each for _, each in failures]
        )
        raise mismatch(span, f"no overload of `{name}` takes `({given})`", reasons)
    fits.sort(key=lambda fit: fit.cost)
    if len(fits) > 1 and fits[0].cost == fits[1].cost:
        hint = " and ".join(f"`{functions.signature(fit.function)}`" for fit in fits[:2])
        raise error(span, f"this call of `{name}` is ambiguous", f"{hint} fit equally well")
    return fits[0]


def _exact_fit(overloads: Overloads, items: list[Item], span: Span, scope: Scope) -> _Fit | None:
    """Nothing beats the one plain function that takes the arguments' own types, so no other need be tried."""
    if overloads.by_parameters is None:
        index: dict[tuple[Type, ...], list[Overload]] = {}
        for overload in overloads.members.values():
            if not overload.binds:
                parameters = functions.instance(overload).parameters
                index.setdefault(tuple([each.type for each in parameters]), []).append(overload)
        overloads.by_parameters = index
    own = [
        node.type for name, value in items if not name and (node := conversions.attempt(value, None, scope))
    ]
    found = overloads.by_parameters.get(tuple(own), []) if len(own) == len(items) else []
    try:
        return _fit(found[0], items, span, scope) if len(found) == 1 else None
    except Mismatch:
        return None


def _fit(overload: Overload, items: list[Item], span: Span, scope: Scope) -> _Fit:
    parameters = [each.name for each in overload.syntax.parameters]
    positions = generics.match_up(
        [(name, value.span) for name, value in items], parameters, overload.label, "function", span
    )
    values = {position: item.value for position, item in zip(positions, items, strict=True)}
    function = functions.instance(overload, generics.bind(overload, values, scope) if overload.binds else ())
    arguments, cost = [], 0
    for position, (name, value) in zip(positions, items, strict=True):
        wanted = function.parameters[position].type
        arguments.append(Argument(position, conversions.convert(value, wanted, scope), name is not None))
        cost += _cost(conversions.attempt(value, None, scope), wanted, scope)
    return _Fit((cost, bool(overload.binds)), overload, function, arguments)


def _cost(own: Node | None, wanted: Type, scope: Scope) -> int:
    if not own:
        return 1
    if own.type is wanted:
        return 0
    if isinstance(own.type, Integer) and isinstance(wanted, Integer | Float):
        return 1 + isinstance(wanted, Float)
    return 2 if conversions.converter(own.type, wanted, scope) else 1


def _called(fit: _Fit, span: Span) -> Node:
    if fit.overload.binds:
        generics.note_call(fit.overload, fit.function, span)
    return checked.Call(fit.function.result, span, fit.function, fit.arguments)
