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
    def __init__(self, nodes: checked.Index, aliases: Aliases) -> None:
        self.sliced: set[Group] = set()  # the elements whose ranges are `memoryview`s
        self.packed: set[Type] = set()
        self.shown: dict[Group, set[Array]] = defaultdict(set)  # the static arrays that views can show
        elements: dict[Group, Type] = {}
        excluded = {aliases.of(each).inner for each in nodes.of(checked.Address)}
        for node in nodes.of(checked.Share):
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


def _uses(nodes: checked.Index, aliases: Aliases) -> Counter[Group | Type]:
    """How many places gain, for each group; and how many in loops would miss their list, for each type."""
    in_loops = checked.Index(checked.walk(*nodes.of(checked.Loop), *nodes.of(checked.While)))
    used = [each.owner for each in nodes.of(checked.Element)] + [
        each.sources[0] for each in nodes.of(checked.Loop)
    ]
    views = [each for each in used if isinstance(each.type, View)]
    views += [each for each in nodes.of(checked.Share) if each.bounds]
    direct = [each.owner.type for each in {*in_loops.of(checked.Element)}]
    return Counter([*(aliases.of(each).inner for each in views), *direct])
