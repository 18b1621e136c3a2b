"""A running program's values as the world outside sees them: as plain Python data, or as text."""

from __future__ import annotations

from collections.abc import Callable
from keyword import iskeyword
from typing import TYPE_CHECKING, Any

from aurorapy.aurora.analysis.calls import Key
from aurorapy.aurora.dialects import Dialect
from aurorapy.aurora.translation.plan import Plan
from aurorapy.emit.names import identifier
from aurorapy.emit.translation import Boundary, Namespace

if TYPE_CHECKING:
    from aurorapy.emit.views import Views


def plain(dialect: Dialect, value: Any) -> int | str | tuple[int, ...]:
    """A tape is an `int`, a 0.1 boolean a `bool`, a reel a `str`, a record a tuple, a scope its number."""
    if isinstance(value, tuple):
        return tuple(map(int, value))
    if callable(value):
        return int(value.number)
    if dialect.has_reels and isinstance(value, bool):
        return value
    return getattr(value, "text", int(value))


def bytes_text(dialect: Dialect, value: Any) -> str:
    """A value as `print` or `printb` writes it."""
    data = plain(dialect, value)
    size = 1 if isinstance(data, bool) else dialect.tape_size
    tapes = (
        [*map(ord, data or "\0")] if isinstance(data, str) else data if isinstance(data, tuple) else [data]
    )
    return f"[{' '.join(str(byte) for tape in tapes for byte in tape.to_bytes(size))}]"


def source_text(dialect: Dialect, value: Any) -> str:
    """A value as the source would spell it."""
    data = plain(dialect, value)
    if isinstance(data, tuple):
        shape = type(value).__name__ if hasattr(value, "_fields") else ""
        return f"{shape}{{{', '.join(map(str, data))}}}"
    return f'"{data}"' if isinstance(data, str) else str(data).lower()


def with_bytes(dialect: Dialect, value: Any) -> str:
    """A value as the source would spell it, and then its bytes, unless it is a long string."""
    text = source_text(dialect, value)
    return text if len(getattr(value, "text", "")) > 4 else f"{text} {bytes_text(dialect, value)}"


def show(dialect: Dialect, value: Any) -> str:
    """Any operand of a helper, for a trace. Only a lone tape is short enough to have its bytes beside it."""
    if callable(value):
        return f"<defer {value.__name__}>"
    if isinstance(value, str):
        return f'"{value}"'
    if not isinstance(value, int | tuple):
        return "<deferred scopes>" if isinstance(value, list) else "<unbound>"
    text = source_text(dialect, value)
    is_tape = text.isdigit() and isinstance(value, int) and value <= dialect.largest
    return f"{text} {bytes_text(dialect, value)}" if is_tape else text


def exports(plan: Plan, namespace: Namespace) -> Namespace:
    """The entry file's top-level names, for Python code that imports it."""
    door = _Door(plan, namespace)
    found: Namespace = {}
    for binding in plan.found.units[""].top.bindings.values():
        name = identifier(binding.name)
        while iskeyword(name) or name in found:
            name += "_"
        found[name] = door.outwards(namespace[plan.naming.of[binding]], name)
    return found


class AuroraBoundary(Boundary):
    def __init__(self, plan: Plan, last_value: str) -> None:
        self._plan = plan
        self._last_value = last_value

    def show(self, value: Any) -> str:
        return show(self._plan.dialect, value)

    def views(self) -> Views:
        from aurorapy.aurora.views import AuroraViews

        return AuroraViews(self._plan.dialect)

    def result(self, namespace: Namespace) -> object:
        return plain(self._plan.dialect, namespace[self._last_value])

    def exports(self, namespace: Namespace) -> Namespace:
        return exports(self._plan, namespace)


class _Door:
    """Converts what goes between Python code and a program that has run."""

    def __init__(self, plan: Plan, namespace: Namespace) -> None:
        self._dialect = plan.dialect
        self._packs_calls = plan.packs_calls
        self._namespace = namespace
        self._scopes: dict[Callable[..., object], object] = {}  # the program's own, by our wrapper
        self._wrappers: dict[object, Callable[..., object]] = {}
        plan.runtime.load(["Reel", "text_tape", "UNBOUND"], namespace)
        names = plan.naming.of

        def at_the_end(key: Key) -> object:
            binding = key.unit.top.bindings.get(key.name)
            if key.scopes:
                return [namespace[names[each]] for each in key.unit.top.defers]
            return namespace[names[binding] if binding else "UNBOUND"]

        passed = plan.signatures.keys_for(plan.calls.outside) if plan.calls.outside else ()
        self._keywords = {names[key]: at_the_end(key) for key in passed}

    def outwards(self, value: Any, name: str | None = None) -> object:
        if not callable(value):
            return plain(self._dialect, value)
        if value not in self._wrappers:

            def scope(*arguments: object) -> object:
                given = [*map(self.inwards, arguments)]
                if self._packs_calls:
                    return self.outwards(value((given, self._keywords)))
                return self.outwards(value(*given, **self._keywords))

            scope.__name__ = scope.__qualname__ = name or value.__name__
            self._wrappers[value], self._scopes[scope] = scope, value
        return self._wrappers[value]

    def inwards(self, value: object) -> object:
        dialect = self._dialect
        if isinstance(value, str) and dialect.has_reels:
            return self._namespace["Reel"](value)
        if isinstance(value, str):
            if len(value.encode()) > dialect.tape_size:
                raise ValueError(f"{value!r} does not fit a tape of {dialect.tape_size} bytes")
            return self._namespace["text_tape"](value)
        if isinstance(value, int):
            if not 0 <= value <= dialect.largest:
                raise ValueError(
                    f"a tape holds a number from 0 to {dialect.largest}, and this one is outside"
                )
            return value if isinstance(value, bool) else int(value)
        is_run = isinstance(value, tuple) and value and all(isinstance(each, int | str) for each in value)
        if isinstance(value, tuple) and is_run and not dialect.has_reels:
            return tuple(map(self.inwards, value))
        if callable(value) and value in self._scopes:
            return self._scopes[value]
        takes = "int, bool, str" + ("" if dialect.has_reels else ", a tuple of those")
        raise TypeError(f"Aurora takes {takes} or a scope of the same module, not {type(value).__name__}")
