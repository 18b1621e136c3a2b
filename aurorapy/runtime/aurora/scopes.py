"""What is left of Aurora's scopes at run time, where the analysis could not decide everything."""

from collections.abc import Callable
from typing import Any

from aurorapy.runtime.aurora.tapes import MASK
from aurorapy.runtime.program import Fault

HAS_RECORDS = True  # Some record is read as bytes, and not only through its fields.
HAS_NUMBERED_SCOPES = True  # Some deferred scope is.

UNBOUND = object()


def if_bound(value: Any, name: str) -> Any:
    """A name's value, where the name may not have been bound yet."""
    if value is UNBOUND:
        hint = "a deferred scope sees what its callers have bound so far, not the names around its text"
        raise Fault(f"`{name}` is not bound when it is read here", hint)
    return value


def numbered(number: int) -> Callable[[Any], Any]:
    """Give a deferred scope its value as a tape: 0 for the first of its block, and so on."""

    def note(scope: Any) -> Any:
        scope.number = number & MASK
        return scope

    return note


def last_tape(value: Any) -> Any:
    """A value as one tape: the last of a record, or the number of a deferred scope."""
    if HAS_RECORDS and isinstance(value, tuple):
        return value[-1]
    return getattr(value, "number", value) if HAS_NUMBERED_SCOPES else value


def scope_for(value: Any, name: str, scopes: list[Any]) -> Any:
    """What calling a value means: a number stands for that deferred scope of its block."""
    if callable(value):
        return value
    number = int(value[-1] if isinstance(value, tuple) else value)
    if number >= len(scopes):
        message = f"`{name}` cannot be called: it holds {number}, and no deferred scope has that number"
        raise Fault(message, f"to make something that can be called, write `ident {name} = defer {{ ... }};`")
    return scopes[number]
