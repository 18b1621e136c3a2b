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
from collections.abc import Iterable, Iterator

from aurorapy.amu import checked, types
from aurorapy.amu.analysis.swaps import Swap, targets
from aurorapy.amu.checked import Node, Use, Variable
from aurorapy.amu.types import Array, Dynamic, Pointer, Record, Type

Aggregate = Record | Array | Dynamic  # A variant is none: its payload is no place, so it never changes.


def root_variable(place: Node) -> Variable | None:
    whole = checked.root(place)
    return whole.variable if isinstance(whole, Use) else None


def known_values(nodes: list[Node]) -> Iterator[tuple[checked.Data, Type]]:
    """Each struct, tuple or dynamic array that the compiler made, in a constant or a member's default."""
    pending = [(node.data, node.type) for node in nodes if isinstance(node, checked.Constant)]
    for type_ in reachable_types(node.type for node in nodes):
        if isinstance(type_, types.Struct):
            pending += [(each.default.get(), each.type) for each in type_.fields if each.default]
    seen = set()
    while pending:
        data, type_ = pending.pop()
        if not isinstance(data, tuple) or (id(data), type_) in seen:
            continue
        seen.add((id(data), type_))
        if isinstance(type_, Array):
            pending += [(each, type_.element) for each in data if isinstance(each, tuple)]
            continue
        if isinstance(type_, types.Variant):
            data, type_ = data[1:], type_.tags[data[0]]
        assert isinstance(type_, Record | Dynamic)
        yield data, type_
        pending += zip(data, [field.type for field in type_.fields], strict=True)


def reachable_types(roots: Iterable[Type]) -> list[Type]:
    """Some types, and all that their values hold or point at."""
    found = [*dict.fromkeys(roots)]
    seen = {*found}
    for type_ in found:
        for part in [type_.element] if isinstance(type_, Pointer | types.AnyArray) else types.contents(type_):
            if part not in seen:
                seen.add(part)
                found.append(part)
    return found


class Storage:
    def __init__(self, nodes: list[Node]) -> None:
        self.boxed: set[Variable] = set()
        self.escaped: set[Variable] = set()  # Pointers or views reach these, or parts of them.
        self.modified: set[Variable] = set()  # These have parts that are written, or have escaped.
        self.reassigned: set[Variable] = set()
        self._indexed: set[Type] = set()  # families whose pointers know the array around them
        self.holders: dict[Type, set[Type]] = defaultdict(set)  # of the places that pointers reach
        self.exposed: set[Type] = set()  # dynamic arrays whose members the program handles itself
        self._needs_a_box: set[Type] = set()  # variants that a pointer cannot simply stand for
        self._written: set[Type] = set()
        self._pinned: set[Type] = set()
        self._parts: dict[Type, frozenset[Type]] = {}
        self._families: dict[Type, Type] = {}
        self._cast_from: dict[Type, dict[Record, None]] = defaultdict(dict)  # by what the new pointer reaches

        for node in nodes:
            self._note_indexing(node)
            match node:
                case checked.Cast(Pointer(element=new), operand=Node(Pointer(element=old))):
                    assert isinstance(old, Record)
                    self._cast_from[new][old] = None
        for data, type_ in known_values(nodes):
            if isinstance(type_, Dynamic) and any(data):  # Compile-time code has left a count or a space.
                self.exposed.add(type_)
        self._note_variants(nodes)
        for node in nodes:
            self._note_sharing(node)
        self._note_loops(nodes)
        for node in nodes:
            self._note_writing(node)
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
        found = [record]
        for each in found:
            found += [old for old in self._cast_from.get(each, ()) if old not in found]
        return found

    def parts(self, type_: Type) -> frozenset[Type]:
        """The families of all the objects that one value is made of."""
        if type_ not in self._parts:
            found = set()
            if isinstance(type_, Aggregate):
                found.add(self.family(type_))
                for part in types.contents(type_):
                    found |= self.parts(part)
            self._parts[type_] = frozenset(found)
        return self._parts[type_]

    def is_immutable(self, type_: Type) -> bool:
        return self._written.isdisjoint(self.parts(type_))

    def is_pinned(self, type_: Type) -> bool:
        return not self._pinned.isdisjoint(self.parts(type_))

    def is_direct(self, pointee: Type) -> bool:
        return (
            isinstance(pointee, Aggregate | types.Variant)
            and pointee not in self._needs_a_box
            and not self.is_indexed(pointee)
        )

    def is_indexed(self, pointee: Type) -> bool:
        return self.family(pointee) in self._indexed

    def is_paired(self, pointee: Type) -> bool:
        holders = self.holders[self.family(pointee)]
        has_attributes = any(
            isinstance(each, Dynamic) or (isinstance(each, Record) and types.is_named(each))
            for each in holders
        )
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

    def _note_indexing(self, node: Node) -> None:
        match node:
            case checked.Element(owner=Node(Pointer(element=element))):
                self._indexed.add(self.family(element))
            case checked.Share(type=Pointer(element=element)):
                self._indexed.add(self.family(element))
            case checked.Share(owner=Node(Pointer(element=element))):
                self._indexed.add(self.family(element))
            case checked.Record(Dynamic() as array):
                self.exposed.add(array)
                self._indexed.add(self.family(array.element))
            case checked.Member(owner=Node(Dynamic() as array), position=position) if position != 1:
                self.exposed.add(array)
                if position == 0:
                    self._indexed.add(self.family(array.element))

    def _note_variants(self, nodes: list[Node]) -> None:
        """A variant can stand for a pointer to it, unless its place is assigned or pointers are compared."""
        assigned = [place for node in nodes for place in targets(node)]
        variables = {place.variable for place in assigned if isinstance(place, Use)}
        self._needs_a_box |= {place.type for place in assigned if isinstance(place, checked.Dereference)}
        compared = []
        for node in nodes:
            match node:
                case checked.Address(place=Use(variable=variable)) if variable not in variables:
                    pass
                case checked.Address(place=place) if checked.is_place(place):
                    self._needs_a_box.add(place.type)
                case checked.Test(operator="==" | "!=", left=left, right=right):
                    if not any(
                        isinstance(each, checked.Constant) and each.data is None for each in (left, right)
                    ):
                        compared.append(left.type)
        self._needs_a_box |= {each.element for each in reachable_types(compared) if isinstance(each, Pointer)}
        self._needs_a_box = {each for each in self._needs_a_box if isinstance(each, types.Variant)}

    def _note_sharing(self, node: Node) -> None:
        if isinstance(node, checked.Address):
            self._note_address(node.place)
        elif isinstance(node, checked.Dereference) and self.is_direct(node.type):
            self._keep_apart(self.family(node.type))  # The pointer may be null, or come from Python.
        elif isinstance(node, checked.Share):
            assert isinstance(node.type, types.View | Pointer)
            element, owner = node.type.element, node.owner
            if isinstance(owner.type, Array) and checked.is_place(owner):
                self._pinned.add(types.view_of(element))
                self._escape(owner)
            if isinstance(node.type, Pointer):
                self._hold(types.view_of(element), element)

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

    def _note_loops(self, nodes: list[Node]) -> None:
        """A `for` takes a view too, which shows only if the array can be assigned as a whole."""
        looped = [node.sources[0] for node in nodes if isinstance(node, checked.Loop) and node.sources]
        replaced: dict[Variable | None, set[Type]] = defaultdict(set)
        for target in (each for node in nodes for each in targets(node)):
            replaced[root_variable(target)] |= self.parts(target.type)
        for array in looped:
            if isinstance(array.type, Array) and checked.is_place(array):
                variable, elements = root_variable(array), self.family(array.type)
                if variable is None or variable in self.escaped or elements in replaced[variable]:
                    self._pinned.add(elements)
                    self._escape(array)

    def _note_writing(self, node: Node) -> None:
        for target in targets(node):
            self._written |= self.changed_by(target)
            self._note_exposed(target)
            if variable := root_variable(target):
                if isinstance(target, Use):
                    self.reassigned.add(variable)
                if not isinstance(target, Use) or isinstance(node, Swap):  # A swap gives its value away.
                    self.modified.add(variable)
        if isinstance(node, checked.Push | checked.Pop):
            assert isinstance(node.owner.type, Dynamic)
            self._written.add(node.owner.type)
            if self.is_pinned(node.owner.type.element):  # A pointer may still reach what a `pop` gave up.
                self._written |= self.parts(node.owner.type.element)
            if variable := root_variable(node.owner):
                self.modified.add(variable)

    def _note_exposed(self, place: Node) -> None:
        if isinstance(place, checked.Member) and isinstance(place.owner.type, Dynamic):
            self.exposed.add(place.owner.type)
