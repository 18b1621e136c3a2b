"""What a type must be like for a value to have it, and the making of types that are so."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TypeVar

from aurorapy.amu import types
from aurorapy.amu.types import META, NEVER, NULL, VOID, Field, Type
from aurorapy.text.diagnostics import error
from aurorapy.text.source import Span

T = TypeVar("T", bound=Type)

MAX_NUMBERS = 100_000_000  # in one variable
MAX_DEPTH = 250  # of a type; more than the instances of a generic, whose limit has the better message
MAX_LENGTH = 100_000  # `(T, T)` doubles a type, so a few lines could make one too long to print


def suffixed(element: Type, suffix: str, span: Span) -> Type:
    """`T*`, `T[]` or `T[..]`"""
    make = {"*": types.pointer_to, "[]": types.view_of, "[..]": types.dynamic_of}[suffix]
    return within_limits(make(require_has_values(element, span, "an element")), span)


def tuple_(items: Sequence[tuple[Span | None, Type, Span]], span: Span, title: str) -> types.Tuple:
    """The type of a tuple, from the name, the type and the span of each element."""
    names = [name for name, _, _ in items if name]
    for position, (name, element, at) in enumerate(items, 1):
        if names and not name:
            hint = "either all elements have names, or none"
            raise error(at, f"element {position} of {title} must be named", hint)
        require_has_values(element, at, "an element")
    require_distinct(names)
    fields = [Field(name.text if name else None, element) for name, element, _ in items]
    return within_limits(types.tuple_of(fields), span)


def complete(whole: Type, around: dict[Type, None] | None = None) -> None:
    """Compile all that a value of this type needs: its members at every depth, and their defaults."""
    if whole.is_complete:
        return
    around = around or {}
    if whole in around:
        cycle = [*around][[*around].index(whole) :]
        named = [each for each in cycle if isinstance(each, types.Struct | types.Variant)]
        culprit = min(named, key=lambda each: each.label.start)
        hint = f"it can hold a pointer to its own type: `{culprit}*`"
        raise error(culprit.label, f"`{culprit}` contains itself", hint)
    around[whole] = None
    for part in types.contents(whole):
        complete(part, around)
    del around[whole]
    whole.is_complete = True
    for field in whole.fields if isinstance(whole, types.Struct) else ():
        if field.default and not field.default.is_under_way:
            field.default.get()


def require_distinct(names: Iterable[Span]) -> None:
    seen = set()
    for name in names:
        if name.text in seen:
            raise error(name, f"`{name.text}` is declared twice")
        seen.add(name.text)


def require_has_values(wanted: Type, span: Span, role: str) -> Type:
    """Refuse `void` and its like. `role` says in the message what was to have the type."""
    if wanted is NULL:
        raise error(span, f"`null` alone gives {role} no type", "state the type, as in `p: u8* = null;`")
    if wanted in (VOID, NEVER, META):
        hint = "a block gives its last expression only if no `;` follows it" if span.text[-1] == "}" else None
        raise error(span, f"cannot create {role} of type '{wanted}'", hint)
    return wanted


def require_storable(wanted: Type, span: Span, role: str) -> Type:
    """Also refuse a type that contains itself, or whose values are too large."""
    complete(require_has_values(wanted, span, role))
    if types.size(wanted) > MAX_NUMBERS:
        raise error(span, f"{role} of type `{wanted}` is too large: the limit is {MAX_NUMBERS:,} numbers")
    return wanted


def within_limits(made: T, span: Span) -> T:
    if made.depth > MAX_DEPTH:
        raise error(span, f"this type is nested more than {MAX_DEPTH} levels deep")
    if made.length > MAX_LENGTH:
        raise error(span, f"this type is made of more than {MAX_LENGTH:,} types")
    return made
