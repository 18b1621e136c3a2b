"""How values are kept: which change in place, which need a box, and what a pointer is.

In amu a struct is a value and a place never moves. In Python a struct is an object, and the cheap way to
assign one is to rebind a reference. The two agree unless the program can tell the difference, which
takes a write to a part, or a pointer or view. This analysis looks for those, type by type:

- An *immutable* type has no part that is ever written or pointed at. Its values are shared like numbers.
- A *pinned* type has pointers or views into its values, so assigning one must overwrite the old object:
  after `p := &a; a = b;` the pointer has to see what `b` held.

A pointer has the cheapest of these forms that serves for all the pointers of its type:

    direct    &point       point                 a struct or an array; or a variant that never changes there
    boxed     &count       Box(0)                the variable itself holds that box
    paired    &node.left   (node, "left")        if the address of such a member is ever taken
    indexed   &a[1]        Pointer(a, 1)         it knows the array around it, which `p[i]` needs
"""

from collections import defaultdict

from aurorapy.amu import checked, types
from aurorapy.amu.analysis.swaps import Swap, targets
from aurorapy.amu.checked import Index, Node, Use, Variable, root_variable
from aurorapy.amu.types import Array, Dynamic, Pointer, Record, Type

Aggregate = Record | Array | Dynamic  # A variant is none: its payload is no place, so it never changes.


def _element(value: Node) -> Type:
    assert isinstance(value.type, Pointer | types.AnyArray)
    return value.type.element


class Storage:
    def __init__(self, nodes: Index, with_storage: set[Type]) -> None:
        assigned = [place for change in nodes.of(checked.Assign, Swap) for place in targets(change)]
        self.boxed: set[Variable] = set()
        self.escaped: set[Variable] = set()  # Pointers or views reach these, or parts of them.
        self.modified: set[Variable] = set()  # These have parts that are written, or have escaped.
        self.reassigned = {*checked.variables_in(assigned)}
        self._indexed: set[Type] = set()  # families whose pointers know the array around them
        self.holders: dict[Type, set[Type]] = defaultdict(set)  # of the places that pointers reach
        self.exposed = {*with_storage}  # dynamic arrays whose members the program handles itself
        self._needs_a_box: set[Type] = set()  # variants that a pointer cannot simply stand for
        self._written: set[Type] = set()
        self._pinned: set[Type] = set()
        self._parts: dict[Type, frozenset[Type]] = {}
        self._families: dict[Type, Type] = {}
        self._cast_from: dict[Type, dict[Record, None]] = defaultdict(dict)  # by what the new pointer reaches

        for cast in nodes.of(checked.Cast):
            if isinstance(cast.type, Pointer) and isinstance(old := _element(cast.operand), Record):
                self._cast_from[cast.type.element][old] = None
        self._note_indexing(nodes)
        self._note_variants(nodes, assigned)
        self._note_sharing(nodes)
        self._note_loops(nodes, assigned)
        self._note_writing(nodes, assigned)
        self.modified |= self.escaped

    def family(self, type_: Type) -> Type:
        """One type for all whose values can be seen through the same pointer or view."""
        if isinstance(type_, types.Struct):
            if type_ not in self._families:
                self._families[type_] = types.tuple_of(type_.fields)
            return self._families[type_]
        return types.view_of(type_.element) if isinstance(type_, Array) else type_

    def twins(self, record: Record) -> list[Record]:
        """A struct or named tuple, and those of its family that converted pointers show as one."""
        return types.closure([record], lambda each: self._cast_from.get(each, ()))

    def parts(self, type_: Type) -> frozenset[Type]:
        """The families of all the objects that one value is made of."""
        if type_ not in self._parts:
            found = set()
            if isinstance(type_, Aggregate):
                found = {self.family(type_)}.union(*[self.parts(each) for each in types.contents(type_)])
            self._parts[type_] = frozenset(found)
        return self._parts[type_]

    def is_immutable(self, type_: Type) -> bool:
        return self._written.isdisjoint(self.parts(type_))

    def is_pinned(self, type_: Type) -> bool:
        return not self._pinned.isdisjoint(self.parts(type_))

    def is_direct(self, pointee: Type) -> bool:
        is_an_object = isinstance(pointee, Aggregate | types.Variant)
        return is_an_object and pointee not in self._needs_a_box and not self.is_indexed(pointee)

    def is_indexed(self, pointee: Type) -> bool:
        return self.family(pointee) in self._indexed

    def is_paired(self, pointee: Type) -> bool:
        holders = self.holders[self.family(pointee)]
        has_attributes = any(isinstance(each, Dynamic | Record) and types.is_named(each) for each in holders)
        return has_attributes and not self.is_indexed(pointee)

    def is_overwritten(self, target: Node) -> bool:
        """Whether an assignment must keep the object that is there."""
        variable = root_variable(target)
        return self.is_pinned(target.type) and (variable is None or variable in self.escaped)

    def changed_by(self, target: Node) -> set[Type]:
        """The families of the objects that an assignment changes."""
        if self.is_overwritten(target):
            return {*self.parts(target.type)}
        if holder := checked.holder(target):
            return {self.family(holder.type)}
        if isinstance(target, Use):
            return set()
        arrays = {types.view_of(target.type)} if isinstance(target, checked.Element) else set()
        return {*arrays, *self.holders[self.family(target.type)]}

    def _note_indexing(self, nodes: Index) -> None:
        shares: list[Node] = [each for share in nodes.of(checked.Share) for each in (share, share.owner)]
        members = [each for each in nodes.of(checked.Member) if isinstance(each.owner.type, Dynamic)]
        made = [each for each in nodes.of(checked.Record) if isinstance(each.type, Dynamic)]
        self.exposed |= {each.type for each in made} | {
            each.owner.type for each in members if each.position != 1
        }
        pointers = [*shares, *members, *(each.owner for each in nodes.of(checked.Element))]
        pointers = [each for each in pointers if isinstance(each.type, Pointer)]
        self._indexed = {self.family(_element(each)) for each in (*pointers, *made)}

    def _note_variants(self, nodes: Index, assigned: list[Node]) -> None:
        """A variant can stand for a pointer to it, unless its place is assigned or pointers are compared."""
        self._needs_a_box |= {each.type for each in assigned if isinstance(each, checked.Dereference)}
        for place in [each.place for each in nodes.of(checked.Address)]:
            if place.variable in self.reassigned if isinstance(place, Use) else checked.is_place(place):
                self._needs_a_box.add(place.type)
        compared = types.reachable(
            test.left.type
            for test in nodes.of(checked.Test)
            if test.operator in ("==", "!=")
            if not any(isinstance(each, checked.Constant) and each.data is None for each in test.children)
        )
        self._needs_a_box |= {each.element for each in compared if isinstance(each, Pointer)}
        self._needs_a_box = {each for each in self._needs_a_box if isinstance(each, types.Variant)}

    def _note_sharing(self, nodes: Index) -> None:
        for address in nodes.of(checked.Address):
            self._note_address(address.place)
        for place in nodes.of(checked.Dereference):
            if self.is_direct(place.type):
                self._keep_apart(self.family(place.type))  # The pointer may be null, or come from Python.
        for share in nodes.of(checked.Share):
            elements = types.view_of(_element(share))
            if isinstance(share.owner.type, Array) and checked.is_place(share.owner):
                self._pinned.add(elements)
                self._escape(share.owner)
            if isinstance(share.type, Pointer):
                self._hold(elements, elements.element)

    def _note_address(self, place: Node) -> None:
        self._escape(place)
        self._note_exposed(place)
        if self.is_direct(place.type):
            self._keep_apart(self.family(place.type))
        elif isinstance(place, Use):
            self.boxed.add(place.variable)
        elif isinstance(place, checked.Member) and checked.is_place(place):
            self._hold(self.family(place.owner.type), place.type)
        elif isinstance(place, checked.Element) and checked.is_place(place):
            self._hold(types.view_of(place.type), place.type)

    def _hold(self, holder: Type, pointee: Type) -> None:
        self.holders[self.family(pointee)].add(holder)
        self._keep_apart(holder)

    def _keep_apart(self, family: Type) -> None:
        """Pointers compare by place, so each place needs an object of its own, even if nothing writes it."""
        self._pinned.add(family)
        self._written.add(family)

    def _escape(self, place: Node) -> None:
        if variable := root_variable(place):
            self.escaped.add(variable)

    def _note_loops(self, nodes: Index, assigned: list[Node]) -> None:
        """A `for` takes a view too, which shows only if the array can be assigned as a whole."""
        replaced: dict[Variable | None, set[Type]] = defaultdict(set)
        for target in assigned:
            replaced[root_variable(target)] |= self.parts(target.type)
        for array in [loop.sources[0] for loop in nodes.of(checked.Loop)]:
            if isinstance(array.type, Array) and checked.is_place(array):
                variable, elements = root_variable(array), self.family(array.type)
                if variable is None or variable in self.escaped or elements in replaced[variable]:
                    self._pinned.add(elements)
                    self._escape(array)

    def _note_writing(self, nodes: Index, assigned: list[Node]) -> None:
        for target in assigned:
            self._written |= self.changed_by(target)
            self._note_exposed(target)
        resized = [each.children[0] for each in nodes.of(checked.Push, checked.Pop)]
        for array in resized:
            self._written.add(array.type)
            if self.is_pinned(_element(array)):  # A pointer may still reach what a `pop` gave up.
                self._written |= self.parts(_element(array))
        given_away = [place for swap in nodes.of(Swap) for place in swap.children]
        for place in *resized, *given_away, *(each for each in assigned if not isinstance(each, Use)):
            if variable := root_variable(place):
                self.modified.add(variable)

    def _note_exposed(self, place: Node) -> None:
        if isinstance(place, checked.Member) and isinstance(place.owner.type, Dynamic):
            self.exposed.add(place.owner.type)
