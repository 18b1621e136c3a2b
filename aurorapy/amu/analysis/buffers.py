"""Which ranges of arrays can be Python's own `memoryview`, which shares elements and checks its indices.

Text is a buffer already. Other numbers have to be kept in one, so the arrays that such a range can show are
*packed*. A `memoryview` cannot reach back to the array around it, so no pointer may reach these elements.
Nor may they be those of a dynamic array, which is a list.
"""

from collections import Counter, defaultdict

from aurorapy.amu import checked
from aurorapy.amu.analysis.aliases import Aliases, Group
from aurorapy.amu.checked import Node
from aurorapy.amu.types import U8, Array, Dynamic, Number, Pointer, Type, View, held_in

_MIN_COUNT = 16  # A list is much quicker to make and to copy, which is most of what a short one costs.


class Buffers:
    def __init__(
        self, nodes: checked.Index, aliases: Aliases, in_loops: list[Node], made: list[Node], once: set[Node]
    ) -> None:
        """Loops index the arrays `in_loops`, and make or copy the values `made`. Some nodes run `once`."""
        self.sliced: set[Group] = set()  # the elements whose ranges are `memoryview`s
        self.packed: set[Type] = set()
        self.shown: dict[Group, set[Array]] = defaultdict(set)  # the static arrays that views can show
        excluded = {aliases.of(each).inner for each in nodes.of(checked.Address)}
        for share in nodes.of(checked.Share):
            if isinstance(share.type, Pointer) or isinstance(share.owner.type, Pointer | Dynamic):
                excluded.add(aliases.of(share).inner)
            elif isinstance(share.owner.type, Array):
                self.shown[aliases.of(share).inner].add(share.owner.type)

        # A buffer is quicker than a `View`, but slower than a list to make and to index directly.
        ranges = [each for each in nodes.of(checked.Share) if each.bounds]
        used = [each.children[0] for each in nodes.of(checked.Element, checked.Loop)]
        gains = Counter(aliases.of(each).inner for each in (*ranges, *used) if isinstance(each.type, View))
        losses = Counter(each.type for each in in_loops)
        remade = {part for each in {each.type for each in made} for part in held_in(each)}
        repeated = {aliases.of(each).inner for each in ranges if each not in once}
        for group, view in {aliases.of(each).inner: each.type for each in ranges}.items():
            if group in excluded or not (isinstance(view, View) and isinstance(view.element, Number)):
                continue
            arrays = self.shown[group]
            gain = gains[group] if group in repeated else 1
            is_fit = any(each.count >= _MIN_COUNT for each in arrays) and remade.isdisjoint(arrays)
            if view.element is U8 or (is_fit and sum(losses[each] for each in arrays) < gain):
                self.sliced.add(group)
                self.packed.update(() if view.element is U8 else arrays)
