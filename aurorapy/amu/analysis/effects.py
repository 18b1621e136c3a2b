"""What running a piece of code can change, with all that it calls."""

from __future__ import annotations

from collections import OrderedDict, defaultdict
from enum import Enum, auto
from typing import NamedTuple

from aurorapy.amu import checked, types
from aurorapy.amu.analysis.storage import Storage, root_variable
from aurorapy.amu.checked import Function, Node, Variable
from aurorapy.amu.types import Type
from aurorapy.emit.cycles import callees_first


class Mark(Enum):
    CALLS = auto()
    PRINTS = auto()
    JUMPS = auto()
    WRITES = auto()  # to anything
    WRITES_SHARED = auto()  # to a place that a pointer or a view can reach
    KEEPS_REFERENCE = auto()  # It stores a pointer or a view where that can outlive the function.


class Mutation(NamedTuple):
    """An object of this family changes in place: in a variable that nothing else reaches, or anywhere."""

    family: Type
    variable: Variable | None


class Resizing(NamedTuple):
    """Some dynamic array of this type changes its count or its storage."""

    array: Type


Effect = Mark | Mutation | Resizing | Variable  # A variable is assigned, or a part of it.
EffectSet = frozenset[Effect]

NOTHING: EffectSet = frozenset()


def holds_reference(type_: Type) -> bool:
    """Whether a value has a pointer, a view or a dynamic array in it."""
    return any(isinstance(each, types.Pointer | types.View | types.Dynamic) for each in types.held_in(type_))


class Effects:
    def __init__(self, nodes: dict[Function | None, list[Node]], storage: Storage) -> None:
        self._storage = storage
        self._known: dict[Node, EffectSet] = {}
        self.of_functions = self._summaries(nodes)

    def of(self, node: Node) -> EffectSet:
        if type(node) is checked.Use or type(node) is checked.Constant:
            return NOTHING
        found = self._known.get(node)
        if found is None:
            own = self._own(node)
            if isinstance(node, checked.Call):
                own |= self.of_functions[node.function]
            parts = [part for child in checked.children(node) if (part := self.of(child))]
            found = parts[0] if len(parts) == 1 and own <= parts[0] else NOTHING.union(own, *parts) or NOTHING
            self._known[node] = found
        return found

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
        for each in checked.walk(node):
            if isinstance(each, checked.Use):
                if each.variable in effects:
                    return True
                is_shared = each.variable in self._storage.escaped
            elif isinstance(each, checked.Call):
                return True
            else:
                is_shared = isinstance(each, checked.Dereference | checked.Element | checked.Test)
            if is_shared and Mark.WRITES_SHARED in effects:
                return True
        return False

    def owner(self, place: Node) -> Variable | None:
        """The variable through which alone a place can be reached, if there is one."""
        variable = root_variable(place)
        return None if variable in self._storage.escaped else variable

    def _own(self, node: Node) -> set[Effect]:
        """Those of a node without its children, and without the function that it calls."""
        storage = self._storage
        match node:
            case checked.Assign(target=target):
                found = self._write(target, storage.changed_by(target), target.type)
                return found | {
                    Resizing(each) for each in storage.parts(target.type) if isinstance(each, types.Dynamic)
                }
            case checked.Push(owner=array) | checked.Pop(owner=array):
                assert isinstance(array.type, types.Dynamic)
                found = self._write(array, {array.type}, array.type.element)
                element = array.type.element
                # `pop` may give the very object that was in the array, and its new owner may change it.
                is_exposed = isinstance(node, checked.Pop) or storage.is_pinned(element)
                in_storage = {
                    *(storage.parts(element) if is_exposed else ()),
                    *storage.holders[storage.family(element)],
                }
                return {
                    *found,
                    Resizing(array.type),
                    Mark.WRITES_SHARED,
                    *(Mutation(each, None) for each in in_storage),
                }
            case checked.Call():
                return {Mark.CALLS}
            case checked.Print():
                return {Mark.PRINTS}
            case checked.Jump():
                return {Mark.JUMPS}
        return set()

    def _write(self, place: Node, changed: set[Type], stored: Type) -> set[Effect]:
        variable, owner = root_variable(place), self.owner(place)
        found: set[Effect] = {Mark.WRITES, *(Mutation(each, owner) for each in changed)}
        if variable:
            found.add(variable)
        if not owner:
            found.add(Mark.WRITES_SHARED)
        if (not owner or owner.is_global) and holds_reference(stored):
            found.add(Mark.KEEPS_REFERENCE)
        return found

    def _summaries(self, nodes: dict[Function | None, list[Node]]) -> dict[Function, EffectSet]:
        """What a caller can notice of each function: nothing about its locals, and no jump."""
        found: dict[Function, set[Effect]] = {}
        callers: dict[Function, set[Function]] = defaultdict(set)
        for function, body in nodes.items():
            if function:
                found[function] = {
                    each for node in body for each in self._own(node) if _outlives_a_call(each)
                }
                if any(each is Mark.WRITES_SHARED or isinstance(each, Variable) for each in found[function]):
                    found[function].add(Mark.WRITES)
                for node in body:
                    if type(node) is checked.Call:
                        callers[node.function].add(function)
        # With callees first, effects reach every caller in one pass, unless there is recursion.
        order = reversed(callees_first(found, lambda function: callers[function]))
        news = OrderedDict((function, {*found[function]}) for function in order)
        while news:
            callee, effects = news.popitem(last=False)
            for caller in callers[callee]:
                if unknown := effects - found[caller]:
                    found[caller] |= unknown
                    news.setdefault(caller, set()).update(unknown)
        return {function: frozenset(effects) for function, effects in found.items()}


def _outlives_a_call(effect: Effect) -> bool:
    variable = effect.variable if isinstance(effect, Mutation) else effect
    if isinstance(variable, Variable):
        return variable.is_global
    return effect not in (Mark.JUMPS, Mark.WRITES)
