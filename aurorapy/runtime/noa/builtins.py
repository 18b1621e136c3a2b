"""Noa's built-in functions, under the names that they print as.

Each is a value that any call may reach, so it takes any number of arguments. One that calls back does
so from a plain `for` loop: a generator or `map` would put a C frame into every level of a recursion.
"""

import math
import random
import sys
from collections.abc import Callable
from typing import Any

from aurorapy.runtime.noa.text import number_text, to_text
from aurorapy.runtime.noa.values import as_number, is_true, named, wrong_type
from aurorapy.runtime.program import Fault

HAS_BAD_CALLS = True  # A built-in may not get the list or the function that it needs.

LEFT_OUT: Any = object()


def require_arguments(name: str, last: Any) -> None:
    """Check that a built-in got the last argument that it cannot do without."""
    if last is LEFT_OUT:
        raise Fault(f"too few arguments for `{name}`")


def as_list(name: str, xs: Any, last: Any = None) -> list[Any]:
    """The list that a built-in was given, if it was given all its arguments."""
    if type(xs) in (list, tuple) and last is not LEFT_OUT:
        return xs  # type: ignore[no-any-return]
    require_arguments(name, xs)
    require_arguments(name, last)
    raise wrong_type(f"`{name}`", "a list", xs)


def list_to_walk(name: str, xs: Any, f: Any) -> list[Any]:
    """A copy of the list that a built-in is to call `f` for."""
    copy = as_list(name, xs, f).copy()
    if not callable(f):
        raise wrong_type(f"`{name}`", "a function", f)
    return copy


def wants_index(f: Any) -> bool:
    """Whether a callback has a parameter for the index, after the one for the element."""
    return bool(f.__code__.co_argcount > 1)


def print_(value: Any = "", newline: Any = True, *_: Any) -> None:
    """Write the text of a value, and a line end unless `newline` is false."""
    print(to_text(value), end="\n" if is_true(newline) else "")


def toString(value: Any = "", *_: Any) -> str:
    """The text of a value."""
    return to_text(value)


def getInput(*_: Any) -> str:
    """A line of input without its line end, or an empty string at the end of the input."""
    print(end="", flush=True)
    try:
        if getattr(input, "__module__", None) != "builtins":  # A notebook has a way of its own to ask.
            return input()
        line = getattr(sys.stdin, "buffer", sys.stdin).readline() if sys.stdin else ""
        text = line if isinstance(line, str) else line.decode()
    except EOFError:
        return ""
    except UnicodeDecodeError:
        raise Fault("`getInput` read a line that is not UTF-8") from None
    except (OSError, ValueError, NotImplementedError) as error:
        reason = getattr(error, "strerror", None) or error
        raise Fault(f"`getInput` cannot read the input: {reason}") from None
    return text[:-2] if text.endswith("\r\n") else text.removesuffix("\n")


def readFile(path: Any = LEFT_OUT, *_: Any) -> str | None:
    """The text of a file, or nil if it cannot be read as UTF-8."""
    require_arguments("readFile", path)
    try:
        with open(to_text(path).encode(), "rb") as file:
            return file.read().decode()
    except (OSError, ValueError):
        return None


def writeFile(path: Any = LEFT_OUT, value: Any = LEFT_OUT, *_: Any) -> bool:
    """Replace a file with the text of a value, and tell whether that worked."""
    require_arguments("writeFile", value)
    try:
        with open(to_text(path).encode(), "wb") as file:
            file.write(to_text(value).encode())
    except (OSError, ValueError):
        return False
    return True


def length(xs: Any = LEFT_OUT, *_: Any) -> int:
    """The number of elements of a list."""
    return len(as_list("length", xs))


def push(xs: Any = LEFT_OUT, value: Any = LEFT_OUT, *_: Any) -> None:
    """Add a value at the end of a list."""
    as_list("push", xs, value).append(value)


def pop(xs: Any = LEFT_OUT, *_: Any) -> Any:
    """Remove and give the last element, or nil if there is none."""
    return xs.pop() if (as_list("pop", xs) if HAS_BAD_CALLS else xs) else None


def append(xs: Any = LEFT_OUT, value: Any = LEFT_OUT, *_: Any) -> list[Any]:
    """A new list: the elements, then the value."""
    return [*as_list("append", xs, value), value]


def concat(xs: Any = LEFT_OUT, ys: Any = LEFT_OUT, *_: Any) -> list[Any]:
    """A new list: the elements of both."""
    return as_list("concat", xs, ys) + as_list("concat", ys)


def reverse(xs: Any = LEFT_OUT, *_: Any) -> list[Any]:
    """A new list: the elements, last first."""
    return as_list("reverse", xs)[::-1]


def slice_(xs: Any = LEFT_OUT, start: Any = LEFT_OUT, stop: Any = LEFT_OUT, *_: Any) -> list[Any]:
    """A new list: the elements from `start` up to `stop`, where a negative bound is 0."""
    return as_list("slice", xs, stop)[slice_bound(start) : slice_bound(stop)]


def slice_bound(value: Any) -> int:
    """A bound of `slice`, rounded towards zero."""
    bound = value if type(value) in (int, float) else as_number(value, "`slice`")
    if -math.inf < bound <= 2.0**64:
        return int(bound) if bound > 0 else 0
    raise Fault(f"`slice` cannot use {number_text(bound)} as a bound")


def map_(xs: Any = LEFT_OUT, f: Any = LEFT_OUT, *_: Any) -> list[Any]:
    """The results of `f(element, index)`."""
    elements = list_to_walk("map", xs, f) if HAS_BAD_CALLS else xs.copy()
    results, indexed = [], wants_index(f)
    for index, x in enumerate(elements):
        results.append(f(x, index) if indexed else f(x))
    return results


def flatMap(xs: Any = LEFT_OUT, f: Any = LEFT_OUT, *_: Any) -> list[Any]:
    """The lists that `f(element, index)` gives, joined."""
    elements = list_to_walk("flatMap", xs, f) if HAS_BAD_CALLS else xs.copy()
    results, indexed = [], wants_index(f)
    for index, x in enumerate(elements):
        part = f(x, index) if indexed else f(x)
        if type(part) is not list:
            raise wrong_type("`flatMap`", "a list from its function", part)
        results += part
    return results


def filter_(xs: Any = LEFT_OUT, f: Any = LEFT_OUT, *_: Any) -> list[Any]:
    """The elements for which `f(element, index)` is true."""
    elements = list_to_walk("filter", xs, f) if HAS_BAD_CALLS else xs.copy()
    kept, indexed = [], wants_index(f)
    for index, x in enumerate(elements):
        if is_true(f(x, index) if indexed else f(x)):
            kept.append(x)
    return kept


def reduce(xs: Any = LEFT_OUT, seed: Any = LEFT_OUT, f: Any = LEFT_OUT, *_: Any) -> Any:
    """Fold from the left with `f(total, element)`. Without a seed, the first element is the seed."""
    if f is LEFT_OUT:
        seed, f = LEFT_OUT, seed
    rest = list_to_walk("reduce", xs, f) if HAS_BAD_CALLS else xs.copy()
    total, rest = (seed_of(rest), rest[1:]) if seed is LEFT_OUT else (seed, rest)
    for x in rest:
        total = f(total, x)
    return total


def seed_of(xs: list[Any]) -> Any:
    """The first element, for a `reduce` without a seed."""
    if xs:
        return xs[0]
    raise Fault("`reduce` of an empty list needs a seed", "write `reduce(xs, seed, f)`")


def any_(xs: Any = LEFT_OUT, f: Any = LEFT_OUT, *_: Any) -> bool | None:
    """Whether `f` is true of some element; nil for an empty list."""
    elements = list_to_walk("any", xs, f) if HAS_BAD_CALLS else xs.copy()
    for x in elements:
        if is_true(f(x)):
            return True
    return False if elements else None


def all_(xs: Any = LEFT_OUT, f: Any = LEFT_OUT, *_: Any) -> bool | None:
    """Whether `f` is true of every element; nil for an empty list."""
    elements = list_to_walk("all", xs, f) if HAS_BAD_CALLS else xs.copy()
    for x in elements:
        if not is_true(f(x)):
            return False
    return True if elements else None


def find(xs: Any = LEFT_OUT, f: Any = LEFT_OUT, from_end: Any = False, *_: Any) -> Any:
    """The first element, or the last, of which `f` is true; else nil."""
    elements = list_to_walk("find", xs, f) if HAS_BAD_CALLS else xs.copy()
    for x in reversed(elements) if is_true(from_end) else elements:
        if is_true(f(x)):
            return x
    return None


def discard(value: Any = LEFT_OUT, *_: Any) -> Callable[..., Any]:
    """A new function that ignores its arguments and gives the value."""
    require_arguments("discard", value)
    constant: Callable[..., Any] = named("discard -> <lambda>")(lambda *_: value)
    return constant


def random_(low: Any = LEFT_OUT, high: Any = LEFT_OUT, *_: Any) -> float:
    """A uniformly random number from `low` up to but not including `high`."""
    require_arguments("random", high)
    start, stop, share = as_number(low, "`random`"), as_number(high, "`random`"), random.random()
    drawn = start * (1 - share) + stop * share
    return drawn if min(start, stop) < drawn < max(start, stop) else start
