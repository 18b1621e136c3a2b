"""Python names for functions, members, and what is derived from a type."""

from __future__ import annotations

import keyword
import re
from collections import Counter
from collections.abc import Sequence

from aurorapy.amu import types
from aurorapy.amu.checked import Function
from aurorapy.amu.types import Type
from aurorapy.emit.names import PYTHONS_OWN, Names

_SUFFIXES = {types.Pointer: "pointer", types.Array: "array", types.View: "view", types.Dynamic: "list"}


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
    parts: Sequence[Type]
    if isinstance(type_, types.Pointer | types.AnyArray):
        parts, suffix = [type_.element], _SUFFIXES[type(type_)]
    elif isinstance(type_, types.Tuple):
        parts, suffix = [] if types.is_named(type_) else types.contents(type_), "tuple"
    else:
        parts = type_.arguments if isinstance(type_, types.Struct) else []
        suffix = re.sub("(?<=[a-z])(?=[A-Z])", "_", type_.name).lower()
    return "_".join([*(slug(part, depth - 1) for part in parts[:2] if depth), suffix])
