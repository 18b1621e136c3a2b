"""Which ranges of arrays can be Python's own `memoryview`, which shares elements and checks its indices.

Text is a buffer already. Other numbers have to be kept in one, so the arrays that such a range can show are
*packed*. A `memoryview` cannot reach back to the array around it, so no pointer may reach these elements.
Nor may they be those of a dynamic array, which is a list.
"""

from collections import Counter, defaultdict

from aurorapy.amu import checked
from aurorapy.amu.analysis.aliases import Aliases, Group
from aurorapy.amu.checked import Node
from aurorapy.amu.types import U8, Array, Number, Type, View

_MIN_COUNT = 16  # A list is much quicker to make and to copy, which is most of what a short one costs.


class Buffers:
    def __init__(self, nodes: list[Node], aliases: Aliases) -> None:
        self.sliced: set[Group] = set()  # the elements whose ranges are `memoryview`s
        self.packed: set[Type] = set()
        self.shown: dict[Group, set[Array]] = defaultdict(set)  # the static arrays that views can show
        elements: dict[Group, Type] = {}
        excluded: set[Group] = set()
        for node in (each for each in nodes if isinstance(each, checked.Share | checked.Address)):
            group = aliases.of(node).inner
            match node:
                case checked.Share(View(element=element), owner=Node(Array() | View() as array)):
                    if isinstance(array, Array):
                        self.shown[group].add(array)
                    if node.bounds:
                        elements[group] = element
                case _:
                    excluded.add(group)
        uses = _uses(nodes, aliases) if elements else Counter()
        for group in elements.keys() - excluded:
            arrays = self.shown[group]
            is_long = isinstance(elements[group], Number) and any(each.count >= _MIN_COUNT for each in arrays)
            if elements[group] is U8:
                self.sliced.add(group)
            elif is_long and sum(uses[each] for each in arrays) < uses[group]:
                self.sliced.add(group)
                self.packed |= arrays


def _uses(nodes: list[Node], aliases: Aliases) -> Counter[Group | Type]:
    """How many places gain, for each group; and how many in loops would miss their list, for each type."""
    in_loops = {*checked.walk(*(each for each in nodes if isinstance(each, checked.Loop | checked.While)))}
    found: Counter[Group | Type] = Counter()
    for node in nodes:
        match node:
            case (
                checked.Element(owner=Node(View()) as array)
                | checked.Loop(sources=[Node(View()) as array])
                | checked.Share(owner=array, bounds=[_, _])
            ):
                found[aliases.of(array).inner] += 1
            case checked.Element() if node in in_loops:
                found[node.owner.type] += 1
    return found
