"""Python names for functions, members, and what is derived from a type."""

from __future__ import annotations

import keyword
import re
from collections import Counter

from aurorapy.amu import types
from aurorapy.amu.checked import Function
from aurorapy.amu.types import (
    Type,
)
from aurorapy.emit.names import PYTHONS_OWN, Names


def function_names(functions: list[Function], names: Names) -> dict[Function, str]:
    """Overloads and instances are told apart by their types: `show_f64`, `swap_point`."""
    stems = {each: "_".join((*each.path, each.label.text)) for each in functions}
    counts = Counter(stems.values())
    named = {}
    for function, stem in stems.items():
        telling = [*function.bindings.values()] or [each.type for each in function.parameters[:2]]
        named[function] = names.fresh("_".join([stem, *map(slug, telling)]) if counts[stem] > 1 else stem)
    return named


def attribute(wish: str, names: Names) -> str:
    """`id` and `next` are good attributes, though a function would do well not to hide them."""
    is_builtin = wish in PYTHONS_OWN and not keyword.iskeyword(wish)
    return wish if is_builtin else names.fresh(wish)


def slug(type_: Type, depth: int = 3) -> str:
    """A type as part of a Python name."""
    parts: list[Type] = []
    suffix = ""
    match type_:
        case types.Pointer():
            parts, suffix = [type_.element], "pointer"
        case types.AnyArray():
            parts, suffix = (
                [type_.element],
                {types.View: "view", types.Dynamic: "list"}.get(type(type_), "array"),
            )
        case types.Tuple():
            parts, suffix = (
                [] if types.is_named(type_) else [field.type for field in type_.fields[:2]],
                "tuple",
            )
        case _:
            suffix = re.sub("(?<=[a-z])(?=[A-Z])", "_", type_.name).lower()
            parts = [*type_.arguments[:2]] if isinstance(type_, types.Struct) else []
    return "_".join([*(slug(part, depth - 1) for part in parts if depth), suffix])
