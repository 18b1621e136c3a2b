"""Gives Python names to all that lives at the top of the module, and pools for each function's locals.

A local keeps the author's spelling, unless its function also needs the global of that name.
"""

import keyword
from collections.abc import Collection, Iterable
from functools import cache

from aurorapy.aurora import syntax
from aurorapy.aurora.analysis.calls import Calls, Key, Target
from aurorapy.aurora.analysis.signatures import Signatures, supplier
from aurorapy.aurora.scopes import Binding, Routine, Scope, Unit
from aurorapy.emit.bundle import Runtime
from aurorapy.emit.names import Names, identifier

# The tuning passes know these helpers by name, so they are taken in the other dialect too.
_OF_ONE_DIALECT = ("Reel", "text_tape", "all_bytes", "tape_at", "sload", "sstore")


class Naming:
    def __init__(self, calls: Calls, signatures: Signatures, runtime: Runtime) -> None:
        found = calls.found
        self.pool = pool = Names([*runtime.names, *_OF_ONE_DIALECT])
        self._signatures = signatures
        self._argument_word = found.dialect.argument_word
        self._recurses = calls.recurses
        self._needs = cache(self._find_needs)
        self.of: dict[Binding | Routine | Scope | syntax.Shape | Key, str] = {}

        for unit in sorted(found.units.values(), key=lambda unit: unit.module):  # The entry chooses first.
            for binding in unit.top.bindings.values():
                self.of[binding] = pool.fresh(_prefixed(unit, binding.name))
        roles = self._roles(calls)
        for defer, routine in found.routines.items():
            own = routine.binding
            if own and own.is_global and _is_all_that_binds(routine, own):
                self.of[routine] = self.of[own]
            else:
                self.of[routine] = pool.fresh(roles.get(defer, "deferred"))
        self._may_be_hidden = set(self.of.values())
        for shape in found.shapes:
            self.of[shape] = pool.fresh(shape.name)
        for scope in calls.tables:
            self.of[scope] = pool.fresh("scopes")
        self.command_line = pool.fresh(found.dialect.argument_word)
        self._name_keywords()

    def _roles(self, calls: Calls) -> dict[syntax.Defer, str]:
        """A name for each `defer` from where its value goes: an `ident`, an argument or a result."""
        roles: dict[syntax.Defer, str] = {}
        for call, link in calls.links.items():
            callee = link.only_target and link.only_target.routine
            for position, argument in enumerate(call.arguments):
                for defer in _scopes_given_by(argument):
                    parameter = callee.arguments.get(position) if callee else None
                    roles[defer] = f"{call.callee.name}_{parameter.name if parameter else 'argument'}"
        for bind in calls.found.bindings:
            roles |= dict.fromkeys(_scopes_given_by(bind.value), bind.name)
            if type(bind.value) is syntax.Defer and bind.value.body:
                roles |= dict.fromkeys(_scopes_given_by(bind.value.body[-1]), f"{bind.name}_result")
        return roles

    def _name_keywords(self) -> None:
        """One call may reach several functions, so a free name has the same keyword in all."""
        takers: dict[Key, list[Target]] = {}
        for target, signature in self._signatures.of.items():
            for key in signature.keys:
                takers.setdefault(key, []).append(target)
        keywords = set()
        for key, targets in takers.items():
            name = identifier(f"{key.name}_scopes" if key.scopes else key.name)
            is_usable = self.pool.is_free(name) or name in self._may_be_hidden
            if not is_usable or name in keywords or any(name in self._needs(each) for each in targets):
                while (name := self.pool.fresh(name)) in keywords:
                    pass
            keywords.add(name)
            self.of[key] = name

    def _find_needs(self, target: Target) -> set[str]:
        """The globals that a function may mention, apart from those that no local can hide."""
        routine = target.routine
        assert routine
        keys = [*(Key(routine.unit, name) for name in routine.free), *target.inputs]
        needed = [supplier(target, key) for key in keys if isinstance(key, Key)]
        needed += routine.inner
        needed += [link.only_target.routine for link in target.links if link.only_target]
        needed += [routine] if self._recurses[target] else []
        needed += routine.members
        return {self.of[each] for each in needed if each}

    def parameter(self, routine: Routine, position: int) -> str:
        """What the source calls an argument: `n` after `ident n = feed(0)`, and otherwise `feed_0`."""
        binding = routine.arguments.get(position)
        return binding.name if binding else f"{self._argument_word.rstrip('s')}_{position}"

    def local(self, wish: str, pool: Names, target: Target) -> str:
        """A name for a variable of `target`."""
        name = identifier(wish)
        may_hide = name in self._may_be_hidden and target.routine and target.routine.defer
        return name if may_hide and name not in self._needs(target) and pool.claim(name) else pool.fresh(name)


def distinct(wishes: Iterable[str], reserved: Collection[str] = ()) -> list[str]:
    """Python names for attributes or keywords, which only need to differ from each other."""
    names: dict[str, None] = {}
    for name in map(identifier, wishes):
        while name in names or keyword.iskeyword(name) or name in reserved:
            name += "_"
        names[name] = None
    return [*names]


def _scopes_given_by(node: syntax.Expression) -> list[syntax.Defer]:
    if type(node) is syntax.Choice:
        blocks = [*(arm for _, arm in node.arms), node.otherwise]
        return [defer for block in blocks for defer in _scopes_given_by(block)]
    if type(node) is syntax.Block and node.body:
        return _scopes_given_by(node.body[-1])
    return [node] if type(node) is syntax.Defer else []


def _prefixed(unit: Unit, name: str) -> str:
    return f"{unit.module.rpartition('/')[2]}_{name}" if unit.module else name


def _is_all_that_binds(routine: Routine, binding: Binding) -> bool:
    """A `def` runs ahead of the top-level expression that it is in, so it must be that expression."""
    return len(binding.binds) == 1 and binding.binds[0] in routine.unit.statements
