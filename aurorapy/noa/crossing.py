"""Values on their way between a Noa program and its caller in Python.

Lists and objects are copied each way, so that neither side can break the rules of the other.
"""

import inspect
import keyword
import threading
from collections.abc import Callable, Mapping
from typing import Any

from aurorapy.emit.translation import Namespace
from aurorapy.noa.translation.program import UNPACKED
from aurorapy.runtime.noa.text import to_text

Convert = Callable[[Any], Any]

MAX_CROSSINGS = 2000  # Each takes some of the C stack, which Python 3.11 does not guard under a raised limit.


class _Thread(threading.local):
    crossings = 0  # how many calls from Noa to Python are under way


_THREAD = _Thread()


class Crossing:
    def __init__(self, namespace: Namespace, signatures: Mapping[tuple[str, ...], list[str]]) -> None:
        """Each program has its own copy of the runtime's classes, in its namespace."""
        self._dyn_object, self._fault = namespace["DynObject"], namespace["Fault"]
        self._signatures = signatures

    def outwards(self, value: Any) -> Any:
        """Floats, booleans, strings, `None`, lists, dicts, and functions that take and give those."""
        return _copy(value, dict, self._leaf_outwards)

    def inwards(self, value: Any) -> Any:
        """The reverse. An int becomes a float, a tuple a list, and a mapping a `dyn` object."""
        return _copy(value, self._dyn_object, self._leaf_inwards)

    def _leaf_outwards(self, value: Any) -> Any:
        return self._for_python(value) if callable(value) else float(value) if type(value) is int else value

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
        """As in Noa, an argument that is left out is nil, and one too many is dropped."""
        signature = self._signature(function)

        def call(*arguments: Any, **named: Any) -> Any:
            if named:
                bound = signature.bind(*arguments, **named)
                bound.apply_defaults()
                arguments = bound.args
            given = self.inwards(arguments)
            more: list[Any] = [(given[UNPACKED:], {})] if len(given) > UNPACKED else []
            return self.outwards(function(*given[:UNPACKED], *more))

        call.__name__ = call.__qualname__ = to_text(function)
        call.__dict__.update(noa_function=(self._dyn_object, function), __signature__=signature)
        return call

    def _signature(self, function: Callable[..., Any]) -> inspect.Signature:
        """The source's names for the parameters, as far as Python can spell them."""
        code = function.__code__
        names = self._signatures.get(code.co_varnames[: min(code.co_argcount, UNPACKED)])
        if names is None:  # a built-in
            return inspect.Signature([inspect.Parameter("arguments", inspect.Parameter.VAR_POSITIONAL)])
        spelled: list[str] = []
        for name in names:
            spelling = name if name.isidentifier() else "argument"
            while (
                keyword.iskeyword(spelling) or spelling in spelled or (spelling != name and spelling in names)
            ):
                spelling += "_"
            spelled.append(spelling)
        kind = inspect.Parameter.POSITIONAL_OR_KEYWORD
        return inspect.Signature([inspect.Parameter(each, kind, default=None) for each in spelled])

    def _for_noa(self, function: Callable[..., Any]) -> Callable[..., Any]:
        """Noa may pass surplus arguments, such as the index in `map`, which Python would refuse."""
        try:
            wanted = None if hasattr(function, "noa_function") else _positional_parameters(function)
            takes_index = True
        except ValueError:  # Some of Python's own, such as `str` and `max`, do not say what they take.
            wanted, takes_index = 1 if isinstance(function, type) else None, False

        def call(first: Any = _ABSENT, second: Any = _ABSENT, *rest: Any) -> Any:
            arguments = [each for each in (first, second, *rest) if each is not _ABSENT]
            if len(arguments) > UNPACKED:
                arguments += arguments.pop()[0]
            outer = _THREAD.crossings
            if outer == MAX_CROSSINGS:
                raise self._too_deep(outer)
            try:
                _THREAD.crossings = outer + 1
                return self.inwards(function(*self.outwards(arguments[:wanted])))
            except RecursionError:
                if outer < 100:  # So few cannot have reached the limit that Python 3.12 has for C.
                    raise
                raise self._too_deep(outer) from None
            finally:
                _THREAD.crossings = outer

        # A built-in of Noa's passes an index only to a function with a second parameter.
        result: Callable[..., Any] = call if takes_index else lambda *arguments: call(*arguments)
        result.__name__ = getattr(function, "__name__", "<lambda>")
        return result

    def _too_deep(self, crossings: int) -> Any:
        message = f"recursion went to and fro between Noa and Python more than {crossings:,} times"
        return self._fault(message, "each turn takes some of the C stack: keep a deep recursion on one side")


_ABSENT = object()


def _positional_parameters(function: Callable[..., Any]) -> int | None:
    """How many arguments to pass on at most: those that have no default, or all if there is no limit."""
    parameters = inspect.signature(function).parameters.values()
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
