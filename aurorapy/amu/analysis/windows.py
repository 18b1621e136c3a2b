"""Which views a loop can open once, so that the tuned style need not call a method for each element.

A view of part of an array is an object that holds the array, a start and a count. If a loop indexes such a
variable and never assigns it, those three are the same at every turn: they can be put in locals before
the loop. A variable that only ever holds whole arrays is left alone, since it is indexed faster as it is.
"""

from collections import defaultdict

from aurorapy.amu import checked, types
from aurorapy.amu.analysis.effects import Effects
from aurorapy.amu.analysis.storage import Storage
from aurorapy.amu.checked import Node, Use, Variable


class Windows:
    def __init__(self, nodes: list[Node], storage: Storage, effects: Effects) -> None:
        self._effects = effects
        self._partial = _partial_views(nodes) - storage.escaped if storage.sliced else set()

    def to_open(self, loop: checked.Loop) -> list[Variable]:
        if not self._partial:
            return []
        inside = [*checked.walk(loop.body)]
        owners = [each.owner for each in inside if isinstance(each, checked.Element)]
        declared = {
            loop.variable,
            *(each.variable for each in inside if isinstance(each, checked.Declare | checked.Loop)),
        }
        indexed = dict.fromkeys(each.variable for each in owners if isinstance(each, Use))
        changed = self._effects.of(loop.body)
        return [
            each for each in indexed if each in self._partial and each not in declared and each not in changed
        ]


def _partial_views(nodes: list[Node]) -> set[Variable]:
    """The variables that are given a range of an array, directly or by way of other variables."""
    found: list[Variable] = []
    receivers: dict[Variable, list[Variable]] = defaultdict(list)
    for node in nodes:
        match node:
            case checked.Declare(variable=variable) | checked.Assign(target=Use(variable=variable)):
                flows = [(variable, node.value)]
            case checked.Call():
                flows = [(node.function.parameters[position], value) for position, value, _ in node.arguments]
            case _:
                continue
        for variable, value in flows:
            if isinstance(value, checked.Share) and value.bounds:
                found.append(variable)
            elif isinstance(value, Use) and isinstance(value.type, types.View):
                receivers[value.variable].append(variable)
    for variable in found:
        found += receivers.pop(variable, [])
    return {*found}
