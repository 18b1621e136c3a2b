"""A running program's values as the world outside sees them: as plain Python data, or as text."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from aurorapy.aurora import syntax
from aurorapy.aurora.analysis.calls import Key
from aurorapy.aurora.dialects import Dialect
from aurorapy.aurora.translation.naming import distinct
from aurorapy.aurora.translation.plan import Plan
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


def answer(dialect: Dialect, last: syntax.Expression, value: Any) -> str | None:
    """What the REPL writes for an expression that has given a value."""
    if not dialect.has_reels:
        return bytes_text(dialect, value)
    return None if isinstance(last, syntax.Bind | syntax.Print) else source_text(dialect, value)


class AuroraBoundary(Boundary):
    """`last` is the entry file's last expression, whose value the program leaves under `last_value`."""

    def __init__(self, plan: Plan, last: syntax.Expression | None, last_value: str) -> None:
        self.plan = plan
        self._last = last
        self._last_value = last_value

    def views(self) -> Views:
        from aurorapy.aurora.views import AuroraViews

        return AuroraViews(self.plan.dialect)

    def result(self, namespace: Namespace) -> object:
        return plain(self.plan.dialect, namespace[self._last_value])

    def answer(self, namespace: Namespace) -> str | None:
        return (
            answer(self.plan.dialect, self._last, namespace.get(self._last_value, 0)) if self._last else None
        )

    def exports(self, namespace: Namespace) -> Namespace:
        converter = _Converter(self.plan, namespace)
        bindings = self.plan.found.units[""].top.bindings.values()
        return {
            name: converter.outwards(namespace[self.plan.naming.of[binding]], name)
            for name, binding in zip(distinct(each.name for each in bindings), bindings, strict=True)
        }


class _Converter:
    """Converts what goes between Python code and a program that has run."""

    def __init__(self, plan: Plan, namespace: Namespace) -> None:
        self._plan = plan
        self._namespace = namespace
        self._scopes: dict[Callable[..., object], object] = {}  # the program's own, by our wrapper
        self._wrappers: dict[object, Callable[..., object]] = {}
        plan.runtime.load(["Reel", "text_tape", "UNBOUND"], namespace)
        names = plan.naming.of
        self._routines = {names[each]: each for each in plan.functions}

        def at_the_end(key: Key) -> object:
            binding = key.unit.top.bindings.get(key.name)
            if key.scopes:
                return [namespace[names[each]] for each in key.unit.top.defers]
            return namespace[names[binding] if binding else "UNBOUND"]

        # Python calls as if from the end of the file, so that is what supplies the free names.
        passed = plan.signatures.keys_for(plan.calls.outside) if plan.calls.outside else ()
        self._free_names = {names[key]: at_the_end(key) for key in passed}

    def outwards(self, value: Any, name: str | None = None) -> object:
        if not callable(value):
            return plain(self._plan.dialect, value)
        if value not in self._wrappers:
            wrapper = self._wrappers[value] = self._wrapped(value, name or value.__name__)
            self._scopes[wrapper] = value
        return self._wrappers[value]

    def _wrapped(self, scope: Any, name: str) -> Callable[..., object]:
        """As in Aurora, an argument that is left out is 0, and one too many is ignored."""
        from inspect import Parameter, Signature

        plan, routine = self._plan, self._routines[scope.__name__]
        positions = range(plan.signatures.of[plan.calls.targets[routine]].positions)
        names = distinct(plan.naming.parameter(routine, each) for each in positions)
        signature = Signature([Parameter(each, Parameter.POSITIONAL_OR_KEYWORD, default=0) for each in names])

        def call(*arguments: object, **named: object) -> object:
            if named:
                try:
                    signature.bind(*arguments, **named)
                except TypeError as misfit:
                    raise TypeError(f"{name}() {misfit}") from None
                arguments += tuple(named.get(each, 0) for each in names[len(arguments) :])
            given = [*map(self.inwards, arguments)]
            if plan.packs_calls:
                return self.outwards(scope((given, self._free_names)))
            return self.outwards(scope(*given, **self._free_names))

        call.__name__ = call.__qualname__ = name
        vars(call)["__signature__"] = signature
        return call

    def inwards(self, value: object) -> object:
        dialect = self._plan.dialect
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
        is_record = isinstance(value, tuple) and value and all(isinstance(each, int | str) for each in value)
        if isinstance(value, tuple) and is_record and not dialect.has_reels:
            return tuple(map(self.inwards, value))
        if callable(value) and value in self._scopes:
            return self._scopes[value]
        takes = "int, bool, str" + ("" if dialect.has_reels else ", a tuple of those")
        raise TypeError(f"Aurora takes {takes} or a scope of the same module, not {type(value).__name__}")
