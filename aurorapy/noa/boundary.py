"""Values on their way between a Noa program and its caller in Python.

Lists and objects are copied each way, so that neither side can break the rules of the other.
"""

import inspect
from collections.abc import Callable, Mapping
from typing import Any

from aurorapy.noa.translation.wide_calls import UNPACKED
from aurorapy.runtime.noa.text import to_text

Convert = Callable[[Any], Any]


class Boundary:
    def __init__(self, dyn_object: Callable[[], dict[str, Any]]) -> None:
        """`dyn_object` is the program's own copy of the runtime's class."""
        self._dyn_object = dyn_object

    def outwards(self, value: Any) -> Any:
        """Floats, booleans, strings, `None`, lists, dicts, and functions that take and give those."""
        return _copy(value, dict, lambda leaf: self._for_python(leaf) if callable(leaf) else leaf)

    def inwards(self, value: Any) -> Any:
        """The reverse. An int becomes a float, a tuple a list, and a mapping a `dyn` object."""
        return _copy(value, self._dyn_object, self._leaf_inwards)

    def _leaf_inwards(self, value: Any) -> Any:
        if value is None or isinstance(value, bool):
            return value
        if isinstance(value, int | float | str):
            return str(value) if isinstance(value, str) else float(value)
        if callable(value):
            # Another program has its own classes and faults, so its functions are called like Python's.
            owner, function = getattr(value, "noa_function", (None, None))
            return function if owner is self._dyn_object else self._for_noa(value)
        raise TypeError(f"Noa has no value like this {type(value).__name__}")

    def _for_python(self, function: Callable[..., Any]) -> Callable[..., Any]:
        def call(*arguments: Any) -> Any:
            given = self.inwards(arguments)
            more = [given[UNPACKED:]] if len(given) > UNPACKED else []
            return self.outwards(function(*given[:UNPACKED], *more))

        call.__name__ = call.__qualname__ = to_text(function)
        call.__dict__["noa_function"] = self._dyn_object, function
        return call

    def _for_noa(self, function: Callable[..., Any]) -> Callable[..., Any]:
        """Noa may pass surplus arguments, such as the index in `map`, which Python would refuse."""
        wanted = _positional_parameters(function)

        def call(first: Any = _ABSENT, second: Any = _ABSENT, *rest: Any) -> Any:
            arguments = [each for each in (first, second, *rest) if each is not _ABSENT]
            if len(arguments) > UNPACKED:
                arguments += arguments.pop()
            return self.inwards(function(*self.outwards(arguments[:wanted])))

        call.__name__ = getattr(function, "__name__", "<lambda>")
        return call


_ABSENT = object()


def _positional_parameters(function: Callable[..., Any]) -> int | None:
    """How many arguments to pass on at most: those that have no default, or all if there is no limit."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:  # Some of Python's own functions, such as `str` and `max`, do not say.
        return 1
    if any(each.kind is each.VAR_POSITIONAL for each in parameters):
        return None
    return sum(each.kind <= each.POSITIONAL_OR_KEYWORD and each.default is each.empty for each in parameters)


def _copy(outermost: Any, new_object: Callable[[], dict[str, Any]], convert_leaf: Convert) -> Any:
    """Copy a value of any depth. What is shared or cyclic in it is so in the copy.

    But each tuple becomes a list of its own: Python shares equal ones unasked, as it does every `()`.
    """
    copies: dict[int, Any] = {}
    unfilled: list[tuple[Any, Any]] = []

    def visit(value: Any) -> Any:
        if not isinstance(value, list | tuple | Mapping):
            return convert_leaf(value)
        if id(value) not in copies or isinstance(value, tuple):
            copies[id(value)] = new_object() if isinstance(value, Mapping) else []
            unfilled.append((value, copies[id(value)]))
        return copies[id(value)]

    result = visit(outermost)
    for original, copy in unfilled:
        if isinstance(original, Mapping):
            copy.update((to_text(convert_leaf(key)), visit(each)) for key, each in original.items())
        else:
            copy.extend(map(visit, original))
    return result
