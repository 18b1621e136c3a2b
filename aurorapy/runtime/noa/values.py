"""Noa's values and operators.

A number is a `float`, or an `int` that a double can hold exactly. Nil is `None`, and booleans, strings, lists
and functions are Python's own. An object is a `dict`; a subclass of it says which writes are allowed.
A list may also be a tuple, and an object an instance of a class, if no helper has to look inside it.
"""

import math
from collections.abc import Callable
from math import trunc
from typing import Any, NoReturn

from aurorapy.runtime.noa.text import number_text
from aurorapy.runtime.program import Fault

HAS_ODD_INDICES = True  # An index may be something other than a small int.
HAS_ODD_DIVISIONS = True  # `divide` may get something other than a number.


def type_name(value: Any) -> str:
    """What a message calls the type of a value."""
    if value is None or type(value) is bool:
        return "nil `()`" if value is None else "a boolean"
    if isinstance(value, (int, float, str)):
        return "a string" if type(value) is str else "a number"
    if isinstance(value, (list, tuple)):
        return "a list"
    return "a function" if callable(value) else "an object"


def wrong_type(user: str, wanted: str, value: Any) -> Fault:
    """The fault for an operation that cannot use a value."""
    message = f"{user} needs {wanted}, but got {type_name(value)}"
    if user == "`+`" and type(value) is str:
        return Fault(message, 'to join strings, use interpolation: `"\\{a}\\{b}"`')
    if value is None and wanted == "a number":
        return Fault(message, "an argument that was left out is nil, and so is a block with no value")
    return Fault(message)


def as_double(n: Any) -> Any:
    """A whole number as a double holds it: exactly up to 2**53, then rounded, and at last infinite."""
    try:
        return int(float(n)) if abs(n) > 2**53 else n
    except OverflowError:
        return math.inf if n > 0 else -math.inf


def as_number(value: Any, user: str) -> float:
    """A number as it is, `true` as 1 and `false` as 0."""
    if isinstance(value, (float, int)):
        return float(value)
    raise wrong_type(user, "a number", value)


def as_function(value: Any) -> Any:
    """The function to call. Anything else fails only once the arguments have been evaluated."""
    return value if callable(value) else refusing(value)


def refusing(value: Any) -> Callable[..., NoReturn]:
    """What stands in for a value that cannot be called."""

    def refuse(*_: Any) -> NoReturn:
        raise wrong_type("a call", "a function", value)

    return refuse


def is_true(value: Any) -> bool:
    """Only `false` and nil are false: 0 is true, and so is an empty string or list."""
    return value is not False and value is not None


def no_numbers(user: str, a: Any, b: Any) -> Fault:
    """The fault for an operator that did not get two numbers."""
    return wrong_type(user, "a number", b if isinstance(a, (int, float)) else a)


def plus(a: Any, b: Any) -> Any:
    """`a + b`, for numbers only."""
    try:
        return 1.0 * a + b
    except TypeError:
        raise no_numbers("`+`", a, b) from None


def minus(a: Any, b: Any) -> Any:
    """`a - b`, for numbers only."""
    try:
        return 1.0 * a - b
    except TypeError:
        raise no_numbers("`-`", a, b) from None


def multiply(a: Any, b: Any) -> Any:
    """`a * b`, for numbers only."""
    try:
        return 1.0 * a * b
    except TypeError:
        raise no_numbers("`*`", a, b) from None


def divide(a: Any, b: Any) -> Any:
    """`a / b`, where dividing by zero gives an infinity or NaN."""
    if HAS_ODD_DIVISIONS and not (isinstance(a, (int, float)) and isinstance(b, (int, float))):
        raise no_numbers("`/`", a, b)
    return a / b if b else a * math.copysign(math.inf, b)


def is_less(a: Any, b: Any) -> Any:
    """`a < b`, for numbers only. `a >= b` is its negation, even for NaN."""
    try:
        return 1.0 * a < b
    except TypeError:
        raise no_numbers("a comparison", a, b) from None


def is_greater(a: Any, b: Any) -> Any:
    """`a > b`, for numbers only. `a <= b` is its negation, even for NaN."""
    try:
        return 1.0 * a > b
    except TypeError:
        raise no_numbers("a comparison", a, b) from None


def are_equal(a: Any, b: Any) -> bool:
    """`a == b`, which never converts: `true != 1`, at any depth."""
    if type(a) in (int, float, str):
        return a == b and type(b) is not bool
    pending, seen = [(a, b)], set()
    while pending:
        a, b = pending.pop()
        if type(a) is list and type(b) is list and len(a) == len(b):
            pairs: Any = zip(a, b, strict=True)
        elif isinstance(a, dict) and isinstance(b, dict) and a.keys() == b.keys():
            pairs = zip(a.values(), map(b.get, a), strict=True)
        elif isinstance(a, (list, dict)) or (type(a) is bool) != (type(b) is bool):
            return False
        elif getattr(a, "_origin", a) == getattr(b, "_origin", b):
            continue
        else:
            return False
        if (id(a), id(b)) not in seen:
            seen.add((id(a), id(b)))
            pending += pairs
    return True


def named(title: str, origin: str | None = None) -> Callable[[Any], Any]:
    """Give a function the text that it prints as. Functions of one `origin` are equal."""

    def mark(function: Any) -> Any:
        function.title = title
        if origin:
            function._origin = (origin,)  # No value that Noa compares is a tuple.
        return function

    return mark


class Box:
    """A variable that lambdas share, and that each round of a loop makes anew."""

    def __init__(self, value: Any) -> None:
        self.value = value


def as_index(index: Any) -> Any:
    """An index as Python needs it: rounded towards zero, and never counted from the end."""
    if HAS_ODD_INDICES and type(index) is not int:
        index = as_number(index, "an index")
    if index <= -1:
        raise outside_list(index, None)
    return (trunc(index) if index < 2**63 else 2**63) if HAS_ODD_INDICES else index


def index_in(xs: Any, index: Any) -> Any:
    """The same, for a list that has to have it."""
    if type(xs) not in (list, tuple):
        raise wrong_type("indexing", "a list", xs)
    position = as_index(index)
    if position < len(xs):
        return position
    raise outside_list(index, xs)


def outside_list(index: float, xs: list[Any] | None) -> Fault:
    """The fault for an index that a list does not have."""
    message = f"index {number_text(index) if HAS_ODD_INDICES else index} is outside the bounds of the list"
    if index <= -1 and xs != []:
        return Fault(message, "the last element is at `length(xs) - 1`")
    if xs == [] or index < 1:
        return Fault(message, "the list is empty")
    return Fault(message, f"its indices go from 0 to {len(xs) - 1}") if xs else Fault(message)


def get_item(xs: Any, index: Any) -> Any:
    """`xs[index]`"""
    is_plain = type(xs) is list and type(index) is int and 0 <= index < len(xs)
    position = index if is_plain else index_in(xs, index)
    return xs[position]


def set_item(xs: Any, index: Any, value: Any) -> None:
    """`xs[index] = value`"""
    xs[index_in(xs, index)] = value


class DynObject(dict):  # type: ignore[type-arg]
    """An object whose fields can all be written, and which takes new ones."""


class MutObject(dict):  # type: ignore[type-arg]
    """An object with some `mut` fields. A plain `dict` has none."""

    def __init__(self, fields: dict[str, Any], *mut: str) -> None:
        super().__init__(fields)
        self.mut = set(mut)


def object_of(*fields: tuple[str, Any, bool]) -> MutObject:
    """An object from a key, a value and `mut` for each field. Of two with one key, the last counts."""
    mutable = {key: mut for key, _, mut in fields}
    return MutObject({key: value for key, value, _ in fields}, *(key for key in mutable if mutable[key]))


def as_object(owner: Any, key: str) -> dict[str, Any]:
    """The object whose field `key` is about to be used."""
    if isinstance(owner, dict):
        return owner
    raise wrong_type(f'using the field "{key}"', "an object", owner)


def missing_field(key: str, *hint: str) -> Fault:
    """The fault for a field that an object does not have."""
    return Fault(f'field "{key}" does not exist', *hint)


def get_field(owner: Any, key: str) -> Any:
    """`owner.key`"""
    if isinstance(owner, dict) and key in owner:
        return owner[key]
    as_object(owner, key)
    raise missing_field(key)


def set_field(owner: Any, key: str, value: Any) -> None:
    """`owner.key = value`, if the field is `mut` or the object is `dyn`."""
    if type(owner) is DynObject or key in getattr(owner, "mut", ()):
        owner[key] = value
    elif key in as_object(owner, key):
        raise Fault(f'cannot write to immutable field "{key}"', "declare the field with `mut`")
    else:
        raise missing_field(key, "only a `dyn` object takes new fields")


def exit_status(value: Any) -> int:
    """A number modulo 256; 1 for `false`, NaN and the infinities; else 0."""
    if type(value) in (int, float):
        return int(value) % 256 if math.isfinite(value) else 1
    return 1 if value is False else 0
