"""Works out dynamic scope while compiling: which functions each call can reach, and who supplies each name.

    ident show = defer { print x; };
    ident apply = defer { ident f = arguments(0); ident x = 1; f(); };
    apply(show);

To see that `apply` supplies the `x` of `show`, one has to know that `f` is `show`; and a callee may
itself be a name that a caller supplies. So the two questions are solved together, as constraints on
what each name, argument and result may hold. The method is known as control-flow analysis, or 0-CFA.
Its values are coarse: some tape, a record of some shape, or one function.
"""

from __future__ import annotations

from enum import Enum
from functools import partial
from typing import NamedTuple

from aurorapy.aurora import syntax
from aurorapy.aurora.scopes import Binding, Resolution, Routine, Scope, Site, Unit
from aurorapy.emit.cycles import callees_first
from aurorapy.emit.flow import Cell, Solver


class Mark(Enum):
    TAPE = "a number, a boolean or a reel"
    RECORD = "a record of any shape"
    # These two say where a free name's value can come from.
    INNER = "a caller's own `ident`"
    UNBOUND = "nowhere"


class Key(NamedTuple):
    """A free name. With `scopes`: the deferred scopes of the block that bound it, in case it is a number."""

    unit: Unit
    name: str
    scopes: bool = False


class Target:
    """A node of the call graph: a routine, or a *hub* that stands for many and passes calls on to them.

    With a hub, 100 calls that can each reach 100 functions take 200 edges and not 10,000.
    """

    __slots__ = ("callers", "inputs", "links", "result", "routine")

    def __init__(self, routine: Routine | None) -> None:
        self.routine = routine
        self.inputs: dict[int | Key, Input] = {}
        self.result: Cell[Value] = Cell()
        self.callers: list[Link] = []
        self.links: list[Link] = [] if routine else [Link(self, None, self.result)]


class Input:
    """What a target takes from its callers: an argument, or a free name."""

    __slots__ = ("origins", "values")

    def __init__(self) -> None:
        self.values: Cell[Value] = Cell()
        self.origins: Cell[Value] = Cell()


class Link:
    """The edges of the call graph from one call to all that it can reach. A hub's link has no site."""

    __slots__ = ("by_number", "hubs", "owner", "result", "site", "targets")

    def __init__(self, owner: Target, site: Site | None, result: Cell[Value]) -> None:
        self.owner = owner
        self.site = site
        self.result = result
        self.targets: dict[Target, None] = {}
        self.hubs: tuple[Target, ...] = ()  # among the targets
        self.by_number = False  # whether the callee may be a number

    @property
    def only_target(self) -> Target | None:
        """The routine that this calls, if that is certain."""
        if len(self.targets) != 1 or self.by_number or self.site is None:
            return None
        (target,) = self.targets
        return target if target.routine else None

    def may_reach(self, target: Target) -> bool:
        return target in self.targets or any(hub.links[0].may_reach(target) for hub in self.hubs)


Value = Mark | syntax.Shape | Target


class Calls:
    """The solved analysis. With `is_library`, Python may call the entry's scopes later, with anything."""

    def __init__(self, found: Resolution, is_library: bool = False) -> None:
        self.found = found
        self._solver: Solver[Value] = Solver(self._widen)
        self._tape: Cell[Value] = Cell(Mark.TAPE)
        self._cells: dict[Binding, Cell[Value]] = {each: Cell() for each in found.bindings.values()}
        self.tables: dict[Scope, Target] = {}  # a hub for each block whose scopes may be called by number
        self.any_scope = Target(None)  # the hub that takes over when one cell holds too many functions
        tops = [unit.top.routine for unit in found.units.values()]
        self.targets = {routine: Target(routine) for routine in (*tops, *found.routines.values())}
        self.links: dict[syntax.Call, Link] = {}
        self.outside = self._open_to_python() if is_library else None

        for routine, target in self.targets.items():
            for site in routine.sites:
                assert site.call
                link = self.links[site.call] = Link(target, site, Cell())
                target.links.append(link)
        for routine, target in self.targets.items():
            self._constrain(routine, target)
        for bind, binding in found.bindings.items():
            self._flow(bind.value, binding.scope.routine, self._cells[binding])
        self._solver.solve()

        self.recurses = callees_first(self.targets.values(), callees)
        self._first_call = self._first_calls([self.targets[top] for top in tops])

    @property
    def calls_by_number(self) -> bool:
        return any(link.by_number for link in self.links.values())

    def values(self, node: syntax.Expression, routine: Routine) -> list[Value]:
        """What an expression in `routine` may give."""
        cells = self._sources(node, routine)
        return [*cells[0].values] if len(cells) == 1 else [*{v: None for cell in cells for v in cell.values}]

    def may_be_unbound(self, target: Target, key: Key) -> bool:
        if key in target.inputs:
            return Mark.UNBOUND in target.inputs[key].origins.values
        return target in self._first_call and self._first_call[target] < key.unit.top.bindings[key.name].time

    def _constrain(self, routine: Routine, target: Target) -> None:
        if routine.defer:
            for position in routine.arguments:
                self._input(target, position)
            for name in routine.free:
                self._free(routine, name)
            self._flow(syntax.Block(routine.defer.body, routine.defer.span), routine, target.result)
        for link in target.links:
            assert link.site and link.site.call
            self._flow(link.site.call.callee, routine, partial(self._called, link))

    def _flow(self, node: syntax.Expression, routine: Routine, outlet: Cell[Value] | partial[None]) -> None:
        for cell in self._sources(node, routine):
            if cell is self._tape:
                self._solver.send(Mark.TAPE, outlet)
            else:
                self._solver.flow(cell, outlet)

    def _sources(self, node: syntax.Expression, routine: Routine) -> list[Cell[Value]]:
        """The cells from which an expression can take its value."""
        found = self.found
        if type(node) is syntax.Name:
            binding = found.meanings.get(node)
            return [self._cells[binding] if binding else self._free(routine, node.name)]
        if type(node) is syntax.Call:
            return [self.links[node].result]
        if type(node) is syntax.Argument and routine.defer and node not in found.blank:
            return [self._input(self.targets[routine], node.position).values]
        if type(node) is syntax.Defer:
            return [Cell(self.targets[found.routines[node]])]
        if type(node) is syntax.Block and node.body:
            return self._sources(node.body[-1], routine)
        if type(node) is syntax.Choice:
            blocks = [*(arm for _, arm in node.arms), node.otherwise]
            return [cell for block in blocks for cell in self._sources(block, routine)]
        if type(node) is syntax.Build:
            return [Cell(node.shape)]
        if type(node) is syntax.Print and found.dialect.prints_give_operand:
            return self._sources(node.operand, routine)
        return [self._tape]

    def _free(self, routine: Routine, name: str) -> Cell[Value]:
        bindings = routine.unit.bindings.get(name, ())
        if len(bindings) == 1 and bindings[0].is_global:  # No caller can have another, so ask none.
            return self._cells[bindings[0]]
        return self._input(self.targets[routine], Key(routine.unit, name)).values

    def _input(self, target: Target, key: int | Key) -> Input:
        wanted = target.inputs.get(key)
        if wanted is None:
            wanted = target.inputs[key] = Input()
            for link in target.callers:
                self._supply(link, key, wanted)
        return wanted

    def _called(self, link: Link, callee: Value) -> None:
        if isinstance(callee, Target):
            self._connect(link, callee)
        elif not link.by_number:
            link.by_number = True
            assert link.site and link.site.call
            name = link.site.call.callee
            if binding := self.found.meanings.get(name):
                self._connect(link, self._table(binding.scope))
            else:
                tables = self._input(link.owner, Key(link.site.scope.routine.unit, name.name, scopes=True))
                self._solver.flow(tables.values, partial(self._called, link))

    def _connect(self, link: Link, target: Value) -> None:
        if isinstance(target, Target) and target not in link.targets:
            link.targets[target] = None
            link.hubs += () if target.routine else (target,)
            wanted = [*target.inputs.items()]
            target.callers.append(link)
            self._solver.flow(target.result, link.result)
            for key, each in wanted:
                self._supply(link, key, each)

    def _supply(self, link: Link, key: int | Key, wanted: Input) -> None:
        """What one call contributes to an input of its target."""
        solver, site = self._solver, link.site
        if site and isinstance(key, int):
            if site.call is None:
                for value in Mark.TAPE, Mark.RECORD, self.any_scope:
                    solver.send(value, wanted.values)
            elif key < len(site.call.arguments):
                self._flow(site.call.arguments[key], site.scope.routine, wanted.values)
            else:
                solver.send(Mark.TAPE, wanted.values)
        elif site and isinstance(key, Key) and (binding := site.visible(key.unit, key.name)):
            solver.flow(
                Cell(self._table(binding.scope)) if key.scopes else self._cells[binding], wanted.values
            )
            if not binding.is_global:
                solver.send(Mark.INNER, wanted.origins)
        elif site and not site.scope.routine.defer:
            solver.send(Mark.UNBOUND, wanted.origins)
        else:
            further = self._input(link.owner, key)
            solver.flow(further.values, wanted.values)
            solver.flow(further.origins, wanted.origins)

    def _table(self, scope: Scope) -> Target:
        """The hub for all the deferred scopes of a block."""
        if scope not in self.tables:
            hub = self.tables[scope] = Target(None)
            for routine in scope.defers:
                self._solver.send(self.targets[routine], partial(self._connect, hub.links[0]))
        return self.tables[scope]

    def _widen(self, value: Value) -> Value:
        if not isinstance(value, Target):
            return Mark.RECORD if isinstance(value, syntax.Shape) else value
        if value is not self.any_scope:
            self._solver.send(value, partial(self._connect, self.any_scope.links[0]))
        return self.any_scope

    def _open_to_python(self) -> Link:
        top = self.found.units[""].top
        outside = Link(self.targets[top.routine], Site(None, top, self.found.clock), Cell())

        def escape(value: Value) -> None:
            self._widen(value)

        for cell in outside.result, *(self._cells[each] for each in top.bindings.values()):
            self._solver.flow(cell, escape)
        self._connect(outside, self.any_scope)
        return outside

    def _first_calls(self, tops: list[Target]) -> dict[Target, int]:
        """The earliest time on the top level's clock at which each target can be running."""
        first: dict[Target, int] = {}
        starts = [(link.site.time, link) for top in tops for link in top.links if link.site]
        for time, link in sorted(starts, key=lambda start: start[0]):
            pending = [*link.targets]
            while pending:
                if (target := pending.pop()) not in first:
                    first[target] = time
                    pending += callees(target)
        return first


def callees(target: Target) -> list[Target]:
    return [callee for link in target.links for callee in link.targets]


def routines_behind(target: Target) -> list[Routine]:
    """The routine that a target is, or all those for which it stands."""
    if target.routine:
        return [target.routine]
    return [routine for each in target.links[0].targets for routine in routines_behind(each)]
