"""What is left of Aurora's scopes at run time, where the analysis could not settle everything."""

from collections.abc import Callable
from typing import Any

from aurorapy.runtime.aurora.tapes import MASK
from aurorapy.runtime.program import Fault

UNBOUND = object()


def if_bound(value: Any, name: str) -> Any:
    """A name's value, where the name may not have been bound yet."""
    if value is UNBOUND:
        hint = "a deferred scope sees what its callers have bound so far, not the names around its text"
        raise Fault(f"`{name}` is not bound when it is read here", hint)
    return value


def at_place(place: int) -> Callable[[Any], Any]:
    """Note a deferred scope's place in its block, which is its value as a number."""

    def note(scope: Any) -> Any:
        scope.place = place & MASK
        return scope

    return note


def last_tape(value: Any) -> Any:
    """A value as a number: the last tape of a run, or the place of a deferred scope."""
    return value[-1] if isinstance(value, tuple) else getattr(value, "place", value)


def scope_for(value: Any, name: str, scopes: list[Any]) -> Any:
    """What calling a value means: a number stands for the scope at that place in its block."""
    if callable(value):
        return value
    place = int(last_tape(value))
    if place >= len(scopes):
        message = f"`{name}` cannot be called: it holds {place}, and no deferred scope is at that place"
        raise Fault(message, f"to make something that can be called, write `ident {name} = defer {{ ... }};`")
    return scopes[place]
