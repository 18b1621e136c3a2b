"""Which structs the tuned style keeps as tuples, which Python makes several times as fast as objects.

Such a struct has a few numbers, and a loop makes it. It never changes and nothing points at it, so nothing
can tell. A local variable is unpacked where it gets its value, and so the members keep their names:

    cell_x, cell_y = queue.pop()
"""

from collections import Counter

from aurorapy.amu import checked, types
from aurorapy.amu.analysis.storage import Storage


class Tuples:
    def __init__(self, nodes: checked.Index, storage: Storage, made_often: list[checked.Node]) -> None:
        made = {storage.family(each.type) for each in made_often if type(each) is checked.Record}
        self.families = {each for each in made if _is_small(each) and storage.is_immutable(each)}
        owners = [
            each.owner
            for each in nodes.of(checked.Member)
            if storage.family(each.owner.type) in self.families
        ]
        self.unpacked = Counter(checked.variables_in(owners))  # how often a member of each is read
        self.used_whole = Counter(checked.variables_in(nodes.of(checked.Use))) - self.unpacked


def _is_small(type_: types.Type) -> bool:
    fields = type_.fields if isinstance(type_, types.Tuple) else ()
    return 2 <= len(fields) <= 4 and all(each.name and isinstance(each.type, types.Number) for each in fields)
