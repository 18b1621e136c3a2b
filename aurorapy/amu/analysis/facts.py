"""All that the analyses know about one program."""

from aurorapy.amu import checked, types
from aurorapy.amu.analysis.aliases import Aliases, Group, Trait
from aurorapy.amu.analysis.buffers import Buffers
from aurorapy.amu.analysis.copies import Copies
from aurorapy.amu.analysis.effects import Effects
from aurorapy.amu.analysis.lists import plain_lists
from aurorapy.amu.analysis.storage import Storage
from aurorapy.amu.analysis.swaps import Code, indexed, with_swaps
from aurorapy.amu.checked import Function, Variable


class Facts:
    """`is_open` says that Python code may call the functions, with any arguments.

    `with_storage` has the types of the dynamic arrays in which compile-time code has left a count or a space.
    """

    def __init__(
        self,
        program: checked.Program,
        with_storage: set[types.Type],
        is_open: bool = False,
        is_stepwise: bool = False,
    ) -> None:
        self.is_stepwise = is_stepwise
        top = checked.walk(program.body)
        nodes = [*top, *(node for each in program.functions for node in each.nodes)]
        self.code: Code = {None: top} | {
            each: each.nodes for each in [*program.functions, *checked.called(nodes)]
        }
        reached = {program.main, *checked.called(top + (program.main.nodes if program.main else []))}
        # Nothing is known of the arguments of these: Python may call them, or nothing does.
        entry_points = [each for each in program.functions if is_open or each not in reached]
        self.code = self.code if is_stepwise else with_swaps(self.code, entry_points)
        self.functions = [each for each in self.code if each]
        self.nodes = indexed(self.code)

        self.storage = Storage(self.nodes, with_storage)
        self.aliases = Aliases(self.code, self.storage, entry_points)
        self.effects = Effects(self.code, self.storage, self.aliases)
        self.copies = Copies(self.code, self.storage, self.effects, moves=not is_stepwise)
        self.lists = plain_lists(self.code, self.nodes, self.effects, self.copies, entry_points)
        # Python passes lists, and the stepper draws an arrow from a view to the array around it.
        self.buffers = Buffers(checked.Index([]) if is_open or is_stepwise else self.nodes, self.aliases)

    def may_be_a_part(self, view: types.View, group: Group) -> bool:
        """Whether a view in this group may be a `View`. One of a whole list is that list."""
        is_of_storage = (
            Trait.DYNAMIC in group.inner.traits and types.dynamic_of(view.element) not in self.lists
        )
        return is_of_storage or (Trait.SLICE in group.traits and group.inner not in self.buffers.sliced)

    def views_to_open(self, function: Function | None) -> set[Variable]:
        """The local variables that may hold a `View` which a loop indexes, and that no pointer reaches."""
        loops = [each for each in self.code[function] if type(each) in (checked.Loop, checked.While)]
        arrays = [each.owner for each in checked.walk(*loops) if type(each) is checked.Element]
        return {
            each.variable
            for each in arrays
            if type(each) is checked.Use and isinstance(each.type, types.View)
            if self.may_be_a_part(each.type, self.aliases.of(each))
            if not (each.variable.is_global or each.variable in self.storage.modified)
        }
