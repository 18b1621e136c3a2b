"""How Noa's values look. A list or an object is held by reference, so two names can share one."""

import ast
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from aurorapy.emit.views import Look, Views, clipped
from aurorapy.runtime.noa.text import to_text


class NoaViews(Views):
    stores = "set_item", "set_field"

    def value(self, value: Any, node: ast.AST) -> Look:
        return _look(value)


def _look(value: Any) -> Look:
    if type(value) is int:
        return _whole_number(value)
    if isinstance(value, list):
        items = Look("list", parts=lambda: enumerate(map(_look, value)), size=len(value), storage=value)
        return Look("", target=lambda: items)
    if isinstance(value, dict):
        fields = Look("object", (), lambda: _fields(value), len(value), ("{ ", " }"), value)
        return Look("", target=lambda: fields)
    if isinstance(value, str):
        return Look(f'"{clipped(value)}"')
    if type(value).__name__ == "Box":  # Each program has its own copy of the runtime's classes.
        return _look(value.value)
    if callable(value):
        return Look("<function>")
    return Look(clipped(to_text(value)))


@lru_cache(4096)  # A record looks at the same few hundred again at every step.
def _whole_number(value: int) -> Look:
    return Look(to_text(float(value)))


def _fields(owner: dict[str, Any]) -> Iterator[tuple[str, Look]]:
    return ((clipped(key, 40), _look(value)) for key, value in owner.items())
