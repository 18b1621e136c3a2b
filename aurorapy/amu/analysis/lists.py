"""Which dynamic arrays can be plain Python lists, with `append` for `push`.

A `T[..]` differs from a list only where a program sees its `ptr` or its `space`, or where something else
shares its storage while it is *resized*: pushed to, popped from, or assigned in place.

    d.push(1); view: s64[] = d; d.push(2); print(view);     // `[1]`, where a list would give `[1, 2]`

So a copy, a view or a pointer does no harm if the array is never resized after that was made. Nor does a view
or a pointer that lives only in local variables, if the array is not resized while those are in use.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from aurorapy.amu import checked, types
from aurorapy.amu.analysis.aliases import Group, Trait
from aurorapy.amu.analysis.copies import Copies
from aurorapy.amu.analysis.effects import Effects, EffectSet, Resizing, spread
from aurorapy.amu.analysis.swaps import Code, Swap, targets
from aurorapy.amu.checked import Function, Node, Variable
from aurorapy.amu.types import Dynamic, Pointer, Type, View

_FRESH = checked.Zero | checked.Call | checked.Record


def plain_lists(
    code: Code, nodes: checked.Index, effects: Effects, copies: Copies, entry_points: list[Function]
) -> set[Type]:
    storage, aliases = effects.storage, effects.aliases
    known = [node.type for node in nodes.all] + [one.type for each in entry_points for one in each.parameters]
    arrays = {each for each in types.reachable(known) if isinstance(each, Dynamic)}
    if not arrays:
        return set()
    shared = _Sharing(code, effects, copies, entry_points).seen_resized()
    excluded = {*storage.exposed}
    for node in nodes.all:
        if isinstance(node.type, Dynamic) and Trait.INDEXED in aliases.of(node).inner.traits:
            excluded.add(node.type)  # `p[i]` may reach its spare storage.
        for place in [node.owner] if isinstance(node, checked.Push | checked.Pop) else targets(node):
            parts = aliases.parts(aliases.of(place), place.type)
            excluded |= {
                type_ for group, type_ in parts if isinstance(type_, Dynamic) and group.inner in shared
            }
        is_in_place = isinstance(node, checked.Assign) and storage.is_overwritten(node.target)
        if is_in_place and not isinstance(value := node.children[1], _FRESH):
            excluded |= storage.parts(value.type)  # `place[:] = value` would not share the storage.
        if isinstance(node, Swap) and any(map(storage.is_overwritten, targets(node))):
            # It needs a copy that shares nothing, and must not refill a list that holds one of its places.
            indexed = {each.owner.type for each in checked.walk(node) if isinstance(each, checked.Element)}
            excluded |= storage.parts(node.first.type) - ({node.first.type} - indexed)
    # Growing copies the elements, and the arrays in those.
    inside: dict[Type, Iterable[Type]] = {each: storage.parts(each.element) for each in arrays}
    return inside.keys() - types.closure(excluded, lambda each: inside.get(each, ()))


def _resized(effects: EffectSet) -> frozenset[Group]:
    return frozenset([each.storage for each in effects if type(each) is Resizing])


class _Sharing:
    """The storage of a dynamic array is known here by the group of its elements."""

    def __init__(self, code: Code, effects: Effects, copies: Copies, entry_points: list[Function]) -> None:
        self._code, self._effects, self._copies, self._aliases = code, effects, copies, effects.aliases
        self._reaches: dict[object, set[Group]] = defaultdict(set)  # for each group of views or pointers
        self._made_from: dict[object, list[object]] = defaultdict(list)
        self._after_calls: dict[object, set[Group]] = defaultdict(set)  # what is resized after each function
        self._callees: dict[object, list[object]] = defaultdict(list)
        # Each has a function, a storage, whether that function resizes it later, and whether it is a copy.
        self._sharings: list[tuple[Function | None, Group, bool, bool]] = []
        for function, nodes in code.items():
            self._visit(nodes[0], function, frozenset())
        for function in entry_points:
            self._after_calls[function].update(*map(_resized, effects.of_functions.values()))
        for function in filter(None, code):
            if function.is_main or function in entry_points:  # These run after the top level.
                self._after_calls[None] |= _resized(effects.of_functions[function])
        spread(self._reaches, self._made_from)
        spread(self._after_calls, self._callees)

    def seen_resized(self) -> set[Group]:
        """The storage that may be resized while something else shares it."""
        in_use = {*self._resized_while_in_use()}
        return {
            storage
            for function, storage, is_resized, is_copy in self._sharings
            if (is_resized or storage in self._after_calls[function]) and (is_copy or storage in in_use)
        }

    def _visit(self, node: Node, function: Function | None, later: frozenset[Group]) -> None:
        """Go backwards through the code, with what the function may resize after each node."""
        aliases, is_loop = self._aliases, isinstance(node, checked.Loop | checked.While)
        if isinstance(node, checked.Call):
            self._after_calls[node.function] |= later
            self._callees[function].append(node.function)
        if isinstance(node, checked.Address | checked.Share):
            for owner in _owners(node):
                self._made_from[aliases.of(owner)].append(aliases.of(node))
            self._reaches[aliases.of(node)].update(self._own_storage(node))
        if self._own_storage(node):
            resized = later if isinstance(node, checked.Address | checked.Share) else frozenset()
            resized |= _resized(self._effects.of(node))
            self._sharings += [(function, each, each in resized, False) for each in self._own_storage(node)]
        later |= _resized(self._effects.of(node) if is_loop else self._effects.own(node))
        if node in self._copies.copied:
            value = node.variable if isinstance(node, checked.Loop) else node
            storages = aliases.storages(aliases.of(value), value.type)
            self._sharings += [(function, each, each in later, True) for each in storages]
        for child in reversed(node.children):
            self._visit(child, function, later)
            later |= _resized(self._effects.of(child))

    def _own_storage(self, node: Node) -> list[Group]:
        """Nothing can resize an array that is no place, such as the result of a call."""
        arrays = [each for each in _owners(node) if isinstance(each.type, Dynamic) and checked.is_place(each)]
        return [self._aliases.of(each).inner for each in arrays]

    def _reached(self, values: Iterable[Node | Variable]) -> set[Group]:
        references = [each for each in values if isinstance(each.type, Pointer | View)]
        return set().union(*[self._reaches.get(self._aliases.of(each), ()) for each in references])

    def _resized_while_in_use(self) -> Iterator[Group]:
        for group, storages in self._reaches.items():
            if isinstance(group, Group) and Trait.STORED in group.traits:
                yield from storages
        for function, nodes in self._code.items():
            for node in nodes:
                if isinstance(node, checked.Block):
                    parameters = function.parameters if function and node is nodes[0] else []
                    yield from self._in_variables(node, parameters)
                elif not isinstance(node, checked.If | checked.While):
                    yield from self._in_operands(node)

    def _in_operands(self, node: Node) -> Iterator[Group]:
        """An operand waits while those to its right are evaluated."""
        operands = node.children
        for operand, later in zip(operands, self._effects.after_each(operands), strict=True):
            if resized := _resized(later):
                yield from resized & self._reached([operand])
                if operand is operands[0]:
                    yield from resized & {*self._own_storage(node), *self._reached(_owners(node))}

    def _in_variables(self, block: checked.Block, parameters: list[Variable]) -> Iterator[Group]:
        """A variable is in use from its declaration to the last statement that names it."""
        statements = block.children
        starts = dict.fromkeys(parameters, 0)
        starts |= {
            each.variable: at + 1 for at, each in enumerate(statements) if type(each) is checked.Declare
        }
        starts = {variable: at for variable, at in starts.items() if self._reached([variable])}
        last_resizing: dict[Group, int] = {}
        for at, statement in enumerate(statements if starts else ()):
            last_resizing |= dict.fromkeys(_resized(self._effects.of(statement)), at)
            for use in checked.walk(statement):
                if type(use) is checked.Use and use.variable in starts:
                    start = starts[use.variable]
                    yield from (each for each in self._reached([use]) if last_resizing.get(each, -1) >= start)


def _owners(node: Node) -> list[Node]:
    """The arrays, views and pointers whose storage a node holds on to, while it runs or afterwards."""
    match node:
        case checked.Share(owner=place) | checked.Loop(sources=[place]) | checked.Element(owner=place):
            owners = [place]
        case checked.Address(place=place) | checked.Assign(target=place) | checked.Push(owner=place):
            owners = []
        case _:
            return []
    if isinstance(whole := checked.root(place), checked.Element | checked.Dereference):
        owners.append(whole.children[0])
    return owners
