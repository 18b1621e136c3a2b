"""Which arrays, views and pointers may reach the same elements: Steensgaard's alias analysis.

Each variable, member and expression has a *group*, and the group of an array, a view or a pointer has an
*inner* group for what it reaches. Where such a value flows into a place, the two groups become one:

    a := [1, 2]; b := [3, 4]; c := [5, 6];
    sum(a); sum(b);        // The elements of `a` and `b` now have one group; those of `c` have another.

A member has one group for all the values of its struct. So two places with different groups are never the
same place, and what is known of a group holds for each place in it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable
from enum import Enum, auto

from aurorapy.amu import checked
from aurorapy.amu.analysis.storage import Storage
from aurorapy.amu.analysis.swaps import Code, Swap
from aurorapy.amu.checked import Function, Node
from aurorapy.amu.types import (
    AnyArray,
    Array,
    Dynamic,
    Integer,
    Pointer,
    Record,
    Type,
    Variant,
    View,
    closure,
)
from aurorapy.tuning.intervals import NEVER, Interval

_ZERO, _ANY = object(), object()  # in place of a constant's data: the zero value, and any value at all
_WITHOUT_FLOWS = {checked.Use, checked.Binary, checked.Unary, checked.Test}


class Trait(Enum):
    """What may be true of something in a group."""

    NULL = auto()  # It is a null pointer or view.
    SLICE = auto()  # It is a view of only a part of an array.
    STATIC = auto()  # It is an element of a static array.
    DYNAMIC = auto()  # It is an element of a dynamic array.
    INDEXED = auto()  # A pointer to it is used to reach its neighbours, as in `p[1]`.
    STORED = auto()  # It lives in a member, an element or a global, and so can outlast any function.


class Group:
    def __init__(self) -> None:
        self.merged_into: Group | None = None
        self._inner: Group | None = None
        self.traits: set[Trait] = set()
        self.given = NEVER  # the integers that get there by no assignment: zeros, constants, Python's

    @property
    def root(self) -> Group:
        group = self
        while group.merged_into:
            group.merged_into = group.merged_into.merged_into or group.merged_into
            group = group.merged_into
        return group

    @property
    def inner(self) -> Group:
        root = self.root
        if not root._inner:
            root._inner = Group()
            root._inner.traits.add(Trait.STORED)
        return root._inner.root

    def merge(self, other: Group) -> None:
        a, b = self.root, other.root
        if a is not b:
            b.merged_into = a
            a.traits |= b.traits
            a.given = a.given.joined(b.given)
            if a._inner and b._inner:
                a._inner.merge(b._inner)
            a._inner = a._inner or b._inner


def bounds_of(type_: Integer) -> Interval:
    return Interval(type_.low, type_.high)


class Aliases:
    def __init__(self, code: Code, storage: Storage, entry_points: list[Function]) -> None:
        self.storage = storage
        self._groups: dict[Hashable, Group] = defaultdict(Group)
        self.written: dict[Node, list[Group]] = {}  # the integers that go into members, elements and boxes
        self._filled: set[Hashable] = set()
        for function, nodes in code.items():
            if function:
                self._flow(nodes[0], self.of(function))
            for node in nodes:
                if type(node) not in _WITHOUT_FLOWS:
                    self._note(node, function)
        for parameter in (each for function in entry_points for each in function.parameters):
            self._fill(self.of(parameter), parameter.type, _ANY)

    def of(self, thing: Node | checked.Variable | Function) -> Group:
        """The group of an expression, of a variable, or of a function's result."""
        match thing:
            case checked.Use():
                return self.of(thing.variable)
            case checked.Member(owner=Node(Dynamic()), position=0):
                return self.of(thing.owner)  # An array and its `ptr` reach the same elements.
            case checked.Member():
                return self.member(thing.owner.type, thing.position)
            case checked.Payload():
                return self.member(thing.subject.type, thing.position, thing.tag)
            case checked.Element() | checked.Dereference() | checked.Pop():
                return self.of(thing.children[0]).inner
            case checked.Call():
                return self.of(thing.function)
            case checked.Variable(is_global=True):
                self._groups[thing].root.traits.add(Trait.STORED)
        return self._groups[thing].root

    def member(self, owner: Type, position: int, tag: str | None = None) -> Group:
        group = self._groups[self.storage.family(owner), position, tag].root
        group.traits.add(Trait.STORED)
        return group

    def members(self, owner: Record | Variant, tag: str | None = None) -> list[tuple[Group, Type]]:
        fields = owner.tags[tag or ""].fields if isinstance(owner, Variant) else owner.fields
        return [(self.member(owner, at, tag), field.type) for at, field in enumerate(fields)]

    def parts(self, group: Group, type_: Type) -> list[tuple[Group, Type]]:
        """A place, and its members and static elements at every depth."""

        def inside(place: tuple[Group, Type]) -> list[tuple[Group, Type]]:
            if isinstance(whole := place[1], Array):
                return [(place[0].inner, whole.element)]
            return self.members(whole) if isinstance(whole, Record) else []

        return closure([(group, type_)], inside)

    def storages(self, group: Group, type_: Type) -> list[Group]:
        """The elements of the dynamic arrays in a place."""
        return [part.inner for part, kind in self.parts(group, type_) if isinstance(kind, Dynamic)]

    def given(self) -> dict[Hashable, Interval]:
        roots = [each.root for each in self._groups.values()]
        return {each: each.given for each in closure(roots, lambda each: [each.inner] if each._inner else [])}

    def _flow(self, value: Node | None, into: Group) -> None:
        if value and isinstance(value.type, Pointer | AnyArray):
            into.merge(self.of(value))

    def _store(self, value: Node, into: Group) -> None:
        self._flow(value, into)
        if isinstance(value.type, Integer):
            self.written.setdefault(value, []).append(into)

    def _note(self, node: Node, function: Function | None) -> None:
        match node:
            case checked.Constant(data=int() | float()):
                pass
            case checked.Constant():
                self._fill(self.of(node), node.type, node.data)
            case checked.Zero():
                self._fill(self.of(node), node.type, _ZERO)
            case checked.Declare():
                self._flow(node.value, self.of(node.variable))
            case Swap():
                self._flow(node.second, self.of(node.first))
            case checked.Assign(target=checked.Use(variable=variable)) if variable not in self.storage.boxed:
                self._flow(node.value, self.of(variable))
            case checked.Assign():
                self._store(node.value, self.of(node.target))
            case checked.Call():
                for position, value, _ in node.arguments:
                    self._flow(value, self.of(node.function.parameters[position]))
            case checked.Record(Dynamic()):
                self._fill(self.of(node), node.type, _ZERO)
                for value in node.children:
                    self._flow(value, self.of(node))
            case checked.Record():
                for position, value, _ in node.arguments:
                    self._store(value, self.member(node.type, position, node.tag))
            case checked.Array():
                self.of(node).inner.traits.add(Trait.STATIC)
                for value in node.elements:
                    self._store(value, self.of(node).inner)
            case checked.Push(owner=Node(Dynamic(element=element)) as array):
                self._store(node.value, self.of(array).inner)
                if array.type in self.storage.exposed or self.storage.is_indexed(element):
                    self._fill(self.of(array).inner, element, _ZERO)  # Its spare storage may be read.
            case checked.Member(owner=Node(Dynamic())):
                self._fill(self.of(node), node.type, _ANY)
            case checked.Element(owner=Node(Pointer())):
                self.of(node).traits.add(Trait.INDEXED)
            case checked.Address():
                self.of(node).inner.merge(self.of(node.place))
            case checked.Share():
                self.of(node).inner.merge(self.of(node.owner).inner)
                if isinstance(node.type, Pointer) or isinstance(node.owner.type, Pointer):
                    self.of(node).inner.traits.add(Trait.INDEXED)
                    if not isinstance(node.owner.type, Array):
                        self.of(node).traits.add(Trait.NULL)
                if node.bounds:
                    self.of(node).traits.add(Trait.SLICE)
            case checked.Loop(variable=each, sources=[array]) if isinstance(each.type, Pointer | AnyArray):
                self.of(each).merge(self.of(array).inner)
            case checked.Jump() if function:
                self._flow(node.value, self.of(function))
            case checked.Block(Pointer() | AnyArray()):
                self._flow(node.result, self.of(node))
            case checked.Cast(Pointer()):
                self._flow(node.operand, self.of(node))
            case checked.If(Pointer() | AnyArray()):
                for value_of_arm in [*(arm.body for arm in node.arms), node.otherwise]:
                    self._flow(value_of_arm, self.of(node))

    def _fill(self, group: Group, type_: Type, data: checked.Data) -> None:
        """Note what a place holds that no expression of the program has put there."""
        group, is_known = group.root, data is not _ZERO and data is not _ANY
        if isinstance(type_, Integer):
            number = data if is_known else 0
            group.given = group.given.joined(bounds_of(type_) if data is _ANY else Interval(number, number))
        elif isinstance(type_, Pointer | AnyArray):
            self._fill_reference(group, type_, data, is_known)
        elif isinstance(type_, Record | Variant) and (type_, id(data)) not in self._filled:
            self._filled.add((type_, id(data)))
            records = [*type_.tags.items()] if isinstance(type_, Variant) else [(None, type_)]
            if is_known and isinstance(type_, Variant):
                records, data = [(data[0], type_.tags[data[0]])], data[1:]
            for tag, record in records[:1] if data is _ZERO else records:
                for at, field in enumerate(record.fields):
                    default = field.default.get() if field.default and data is _ZERO else data
                    self._fill(self.member(type_, at, tag), field.type, data[at] if is_known else default)

    def _fill_reference(
        self, group: Group, type_: Pointer | AnyArray, data: checked.Data, is_known: bool
    ) -> None:
        is_empty = data is None or (data is _ZERO and not isinstance(type_, Array))
        if isinstance(type_, Pointer | Dynamic) or is_empty:
            group.traits.add(Trait.NULL)
        if isinstance(type_, Dynamic):
            group.inner.traits.add(Trait.DYNAMIC)
        elif isinstance(type_, Array | View) and not is_empty:
            group.inner.traits.add(Trait.STATIC)
        if isinstance(data, bytes):
            self._fill(group.inner, type_.element, _ANY)
        elif not is_known and not is_empty:
            self._fill(group.inner, type_.element, data)
        elif isinstance(type_, Array):  # A table is gone through once, however many uses it has.
            is_new = (key := (type_, id(data))) not in self._groups
            for each in data if is_new else ():
                self._fill(self._groups[key], type_.element, each)
            group.inner.merge(self._groups[key])
