"""All that the analyses know about one program."""

from aurorapy.amu import checked, types
from aurorapy.amu.analysis.aliases import Aliases, Group, Trait
from aurorapy.amu.analysis.buffers import Buffers
from aurorapy.amu.analysis.copies import Copies
from aurorapy.amu.analysis.effects import Effects
from aurorapy.amu.analysis.lists import plain_lists
from aurorapy.amu.analysis.storage import Storage
from aurorapy.amu.analysis.swaps import Code, indexed, with_swaps
from aurorapy.amu.analysis.tuples import Tuples

_MAKERS = checked.Record | checked.Array | checked.Zero


class Facts:
    """`is_open` says that Python code may call the functions, with any arguments.

    `with_storage` has the types of the dynamic arrays in which compile-time code has left a count or a space.
    """

    def __init__(
        self, program: checked.Program, with_storage: set[types.Type], is_open: bool, is_stepwise: bool
    ) -> None:
        self.is_stepwise = is_stepwise
        top = checked.walk(program.body)
        called = checked.called([*top, *(node for each in program.functions for node in each.nodes)])
        self.code: Code = {None: top} | {each: each.nodes for each in (*program.functions, *called)}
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
        in_loops = {*checked.walk(*self.nodes.of(checked.Loop, checked.While))}
        indexed_often = [each.owner for each in self.nodes.of(checked.Element) if each in in_loops]
        often = [*in_loops, *(node for each in checked.called(in_loops) for node in self.code.get(each, ()))]
        made_often = [each for each in often if isinstance(each, _MAKERS) or each in self.copies.copied]
        once = {*self.code[None], *self.code.get(program.main, ())} - in_loops
        # Python passes lists, and the stepper draws an arrow from a view to the array around it.
        sliced = checked.Index([]) if is_open or is_stepwise else self.nodes
        self.buffers = Buffers(sliced, self.aliases, indexed_often, made_often, once)
        self.tuples = Tuples(self.nodes, self.storage, made_often)
        arrays = checked.variables_in(indexed_often)
        views = [each for each in arrays if self.may_be_a_part(each.type, self.aliases.of(each))]
        # The tuned style takes these apart: its tuples, and the `View`s that a loop indexes.
        self.to_open = {each for each in (*views, *self.tuples.unpacked) if not each.is_global}
        self.to_open -= self.storage.modified

    def may_be_a_part(self, view: types.Type, group: Group) -> bool:
        """Whether a view in this group may be a `View`. One of a whole list is that list."""
        if not isinstance(view, types.View):
            return False
        if Trait.DYNAMIC in group.inner.traits and types.dynamic_of(view.element) not in self.lists:
            return True
        return Trait.SLICE in group.traits and group.inner not in self.buffers.sliced
