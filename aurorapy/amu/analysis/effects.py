"""What running a piece of code can change, with all that it calls."""

from __future__ import annotations

from collections import OrderedDict, defaultdict
from collections.abc import Iterable, Mapping
from enum import Enum, auto
from typing import NamedTuple, TypeVar

from aurorapy.amu import checked, types
from aurorapy.amu.analysis.aliases import Aliases, Group
from aurorapy.amu.analysis.storage import Storage
from aurorapy.amu.analysis.swaps import Code, Swap, targets
from aurorapy.amu.checked import Function, Node, Variable, root_variable
from aurorapy.amu.types import Type, made_of
from aurorapy.emit.cycles import callees_first

K = TypeVar("K")
V = TypeVar("V")

_ACTIVE = {checked.Assign, Swap, checked.Push, checked.Pop, checked.Call, checked.Print, checked.Jump}


class Mark(Enum):
    CALLS = auto()
    PRINTS = auto()
    JUMPS = auto()
    WRITES = auto()  # to anything
    WRITES_SHARED = auto()  # to a place that a pointer or a view can reach


class Mutation(NamedTuple):
    """An object of this family changes in place: in a variable that nothing else reaches, or anywhere."""

    family: Type
    variable: Variable | None


class Resizing(NamedTuple):
    """A dynamic array whose elements are in this group changes its count or its storage."""

    storage: Group


# A variable: it is assigned, or a part of it. A type: a value of it is written where pointers can reach.
Effect = Mark | Mutation | Resizing | Variable | Type
EffectSet = frozenset[Effect]

NOTHING: EffectSet = frozenset()


def holds_reference(type_: Type) -> bool:
    """Whether a value has a pointer, a view or a dynamic array in it."""
    return any(isinstance(each, types.Pointer | types.View | types.Dynamic) for each in types.held_in(type_))


class Effects:
    def __init__(self, code: Code, storage: Storage, aliases: Aliases) -> None:
        self.storage, self.aliases = storage, aliases
        self._known: dict[Node, EffectSet] = {}
        self.of_functions = self._summaries(code)

    def of(self, node: Node) -> EffectSet:
        if not node.children and type(node) not in _ACTIVE:
            return NOTHING
        found = self._known.get(node)
        if found is None:
            own = self.own(node)
            parts = [part for child in node.children if (part := self.of(child))]
            found = parts[0] if len(parts) == 1 and own <= parts[0] else NOTHING.union(own, *parts) or NOTHING
            self._known[node] = found
        return found

    def own(self, node: Node) -> EffectSet:
        """Those of a node and of the function that it calls, without those of its operands."""
        if type(node) not in _ACTIVE:
            return NOTHING
        in_callee = self.of_functions[node.function] if type(node) is checked.Call else NOTHING
        return in_callee | self._own(node)

    def after_each(self, nodes: list[Node]) -> list[EffectSet]:
        """For each of some operands, the effects of those to its right."""
        found, later = [], NOTHING
        for node in reversed(nodes):
            found.append(later)
            later = later if self.of(node) <= later else later | self.of(node)
        return found[::-1]

    def can_change(self, effects: EffectSet, node: Node) -> bool:
        """Whether an expression might give another value, if it were evaluated after these effects."""
        if Mark.WRITES not in effects:
            return False
        holders: set[Node | None] = set()  # Only a part of these is read.
        for each in checked.walk(node):
            if isinstance(each, checked.Call) or (isinstance(each, checked.Use) and each.variable in effects):
                return True
            looks_through = isinstance(each, checked.Test) and holds_reference(each.left.type)
            if looks_through and Mark.WRITES_SHARED in effects:
                return True
            is_shared = each not in holders and checked.is_place(each) and not self.owner(each)
            if is_shared and not effects.isdisjoint(made_of(each.type)):
                return True
            holders.add(checked.holder(each))
        return False

    def owner(self, place: Node) -> Variable | None:
        """The variable through which alone a place can be reached, if there is one."""
        variable = root_variable(place)
        return None if variable in self.storage.escaped else variable

    def _own(self, node: Node) -> set[Effect]:
        """Those of an active node without its children, and without the function that it calls."""
        storage = self.storage
        match node:
            case checked.Assign() | Swap():
                found: set[Effect] = set()
                in_place = any(map(storage.is_overwritten, targets(node)))
                for place in targets(node):
                    # What a swap takes from a place gets a new owner, who may change it.
                    given_away = storage.parts(place.type) if isinstance(node, Swap) else ()
                    found |= self._write(place, {*storage.changed_by(place), *given_away})
                    if in_place:
                        found.update(map(Resizing, self.aliases.storages(self.aliases.of(place), place.type)))
                return found
            case checked.Push(owner=array) | checked.Pop(owner=array):
                assert isinstance(array.type, types.Dynamic)
                found = self._write(array, {array.type})
                element = array.type.element
                # `pop` may give the very object that was in the array, and its new owner may change it.
                is_exposed = isinstance(node, checked.Pop) or storage.is_pinned(element)
                in_storage = {
                    *(storage.parts(element) if is_exposed else ()),
                    *storage.holders[storage.family(element)],
                }
                return {
                    *found,
                    Resizing(self.aliases.of(array).inner),
                    *made_of(element),
                    Mark.WRITES_SHARED,
                    *(Mutation(each, None) for each in in_storage),
                }
            case checked.Call():
                return {Mark.CALLS}
            case checked.Print():
                return {Mark.PRINTS}
        return {Mark.JUMPS}

    def _write(self, place: Node, changed: set[Type]) -> set[Effect]:
        variable, owner = root_variable(place), self.owner(place)
        found: set[Effect] = {Mark.WRITES, *(Mutation(each, owner) for each in changed)}
        if variable:
            found.add(variable)
        if not owner:
            found |= {Mark.WRITES_SHARED, *made_of(place.type)}
        return found

    def _summaries(self, code: Code) -> dict[Function, EffectSet]:
        """What a caller can notice of each function: nothing about its locals, and no jump."""
        found: dict[Function, set[Effect]] = {}
        callers: dict[Function, set[Function]] = defaultdict(set)
        for function in filter(None, code):
            nodes = [each for each in code[function] if type(each) in _ACTIVE]
            own = found[function] = {*filter(_outlives_a_call, NOTHING.union(*map(self._own, nodes)))}
            if any(each is Mark.WRITES_SHARED or isinstance(each, Variable) for each in own):
                own.add(Mark.WRITES)
            for node in nodes:
                if type(node) is checked.Call:
                    callers[node.function].add(function)
        spread(found, callers)
        return {function: frozenset(effects) for function, effects in found.items()}


def spread(found: dict[K, set[V]], edges: Mapping[K, Iterable[K]]) -> None:
    """Add what is found for each key to all the keys that its edges lead to."""
    # In this order it gets everywhere in one pass, unless there is a cycle.
    order = reversed(callees_first([*found], lambda key: edges.get(key, ())))
    news = OrderedDict((key, {*found[key]}) for key in order)
    while news:
        source, values = news.popitem(last=False)
        for target in edges.get(source, ()):
            if unknown := values - found[target]:
                found[target] |= unknown
                news.setdefault(target, set()).update(unknown)


def _outlives_a_call(effect: Effect) -> bool:
    variable = effect.variable if isinstance(effect, Mutation) else effect
    if isinstance(variable, Variable):
        return variable.is_global
    return effect not in (Mark.JUMPS, Mark.WRITES)
