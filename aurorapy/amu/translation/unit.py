"""What all the parts of one translation share: the facts, the names, and the definitions made on demand."""

from __future__ import annotations

import ast
from collections.abc import Callable, Hashable
from enum import Enum, auto
from functools import cache, cached_property

from aurorapy.amu import checked, types
from aurorapy.amu.analysis.facts import Facts
from aurorapy.amu.checked import Function, Variable
from aurorapy.amu.translation import naming
from aurorapy.emit.bundle import Runtime
from aurorapy.emit.names import Names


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
        self.storage, self.aliases = facts.storage, facts.aliases
        self.style = style
        self.constants = dict(program.constants)
        self.names = Names([*runtime().names, "_", "_given"])
        # The functions of `derived` and the classes of tags have these, and name classes.
        self.local_names = {"value", "each", "a", "b", "tag"}
        self.definitions: dict[str, ast.stmt] = {}
        self.defined_names: set[str] = set()  # It has those whose definition is still being made, too.
        self.packed: set[str] = set()  # the functions that take their arguments as one
        self.nests_freely: dict[types.Type, bool] = {}  # what `printing` has found out
        self._defined: dict[Hashable, str] = {}
        self._members: dict[Hashable, list[str]] = {}

        self._classes = {struct: self._fresh(struct.name) for struct in program.structs}
        self.functions = naming.function_names(facts.functions, self.names)
        declared = [each.variable for each in facts.code[None] if isinstance(each, checked.Declare)]
        self.variables = {each: self.names.fresh(each.name) for each in declared if each.is_global}
        self.globals_by_name = {name: variable for variable, name in self.variables.items()}
        self.locals: dict[Function | None, Names] = {}
        for function, nodes in facts.code.items():
            used = {node.variable for node in nodes if isinstance(node, (checked.Use, checked.Declare))}
            self.locals[function] = names = Locals(self, used)
            self.variables |= {
                each: names.fresh(each.name) for each in (function.parameters if function else ())
            }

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
            self.defined_names.add(name)
            self.definitions[name] = make(name)
        return self._defined[key]

    def members(self, record: types.Record | types.Dynamic) -> list[str]:
        """The attributes of a class. They follow from the members' names, so twin types agree on them."""
        if record not in self._members:
            names = Names(["self"])
            self._members[record] = [naming.attribute(field.name or "", names) for field in record.fields]
        return self._members[record]

    def payload(self, variant: types.Variant, tag: str) -> list[str]:
        """The attributes of a tag's class. An element with no name takes one from a pattern."""
        if (variant, tag) not in self._members:
            names, fields = Names(["self", "tag"]), variant.tags[tag].fields
            usual = ["value"] if len(fields) == 1 else [f"item_{at}" for at in range(len(fields))]
            self._members[variant, tag] = [
                naming.attribute(field.name, names)
                if field.name
                else names.fresh(self._bound.get((variant, tag, at), usual[at]))
                for at, field in enumerate(fields)
            ]
        return self._members[variant, tag]

    @cached_property
    def _bound(self) -> dict[Hashable, str]:
        return {
            (payload.subject.type, payload.tag, payload.position): node.variable.name
            for node in reversed(self.facts.nodes.of(checked.Declare))
            if type(payload := node.value) is checked.Payload
        }
