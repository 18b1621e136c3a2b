"""What all the parts of one translation share: the facts, the names, and the definitions made on demand."""

from __future__ import annotations

import ast
import keyword
import re
from collections import Counter
from collections.abc import Callable, Hashable
from enum import Enum, auto
from functools import cache

from aurorapy.amu import checked, types
from aurorapy.amu.analysis.facts import Facts
from aurorapy.amu.checked import Function, Variable
from aurorapy.amu.types import Type
from aurorapy.emit.bundle import Runtime
from aurorapy.emit.names import PYTHONS_OWN, Names, identifier


class Style(Enum):
    PLAIN = auto()
    TUNED = auto()
    COMPILE_TIME = auto()  # tuned, and counting its steps


@cache
def runtime() -> Runtime:
    return Runtime("amu/numbers", "amu/memory", "lookups", "amu/faults", "amu/compile_time")


class Locals(Names):
    """The names of one function. They may hide the global variables that it does not use."""

    def __init__(self, unit: Unit, used: set[Variable]) -> None:
        super().__init__(outer=unit.names)
        self._unit = unit
        self._used = used

    def fresh(self, wish: str) -> str:
        hidden = self._unit.globals_by_name.get(wish)
        name = wish if hidden and hidden not in self._used and self.claim(wish) else super().fresh(wish)
        self._unit.local_names.add(name)
        return name


class Unit:
    def __init__(self, program: checked.Program, facts: Facts, style: Style) -> None:
        self.facts = facts
        self.storage = facts.storage
        self.style = style
        self.constants = dict(program.constants)
        self.names = Names([*runtime().names, "_", "_given"])
        self.local_names = {"value", "each"}  # The functions of `derived` have these, and name classes.
        self.definitions: dict[str, ast.stmt] = {}
        self.has_index_errors = False  # whether it leaves any check to Python's lists
        self.packed: set[Function] = set()  # those that take their arguments as one
        self._defined: dict[Hashable, str] = {}
        self._members: dict[Type, list[str]] = {}

        self._classes = {struct: self._fresh(struct.name) for struct in program.structs}
        self.functions = self._name_functions(facts.functions)
        declared = [each.variable for each in program.body.statements if isinstance(each, checked.Declare)]
        self.variables = {each: self.names.fresh(each.name) for each in declared if each.is_global}
        self.globals_by_name = {name: variable for variable, name in self.variables.items()}
        self.locals: dict[Function | None, Names] = {}
        for function, nodes in facts.nodes.items():
            used = {node.variable for node in nodes if isinstance(node, checked.Use | checked.Declare)}
            self.locals[function] = names = Locals(self, used)
            self.variables |= {
                each: names.fresh(each.name) for each in (function.parameters if function else ())
            }

    def _name_functions(self, functions: list[Function]) -> dict[Function, str]:
        """Overloads and instances are told apart by their types: `show_f64`, `swap_point`."""
        stems = {each: "_".join((*each.path, each.label.text)) for each in functions}
        counts = Counter(stems.values())
        named = {}
        for function, stem in stems.items():
            telling = [*function.bindings.values()] or [each.type for each in function.parameters[:2]]
            wish = identifier("_".join([stem, *map(slug, telling)]) if counts[stem] > 1 else stem)
            # A fault's chain of calls would leave out a function whose name starts so.
            named[function] = self.names.fresh(wish[1:] if wish.startswith(("_block", "_main")) else wish)
        return named

    def _fresh(self, wish: str) -> str:
        """A top-level name that no local hides."""
        while (name := self.names.fresh(wish)) in self.local_names:
            pass
        return name

    def define(self, key: Hashable, wish: str, make: Callable[[str], ast.stmt]) -> str:
        """The name of a top-level definition, which `make` gives the first time that it is needed."""
        if key not in self._defined:
            reserved = self._classes.get(key) if isinstance(key, types.Struct) else None
            name = self._defined[key] = reserved or self._fresh(wish)
            self.definitions[name] = make(name)
        return self._defined[key]

    def members(self, record: types.Record | types.Dynamic) -> list[str]:
        """The attributes of a class. They follow from the members' names, so twin types agree on them."""
        if record not in self._members:
            names = Names(["self"])
            self._members[record] = [_attribute(field.name or "", names) for field in record.fields]
        return self._members[record]


def _attribute(wish: str, names: Names) -> str:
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
