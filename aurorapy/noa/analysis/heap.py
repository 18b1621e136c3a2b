"""The part of the flow analysis that knows no syntax: what happens to lists, objects and functions.

A value that goes where we cannot follow it *escapes*: we then assume that anything at all is done to it.
A cell that is full lets further sites escape, so the work stays in step with the program.
"""

from collections.abc import Callable, Iterable
from math import inf
from typing import TypeVar

from aurorapy.emit.flow import Solver
from aurorapy.noa import syntax as s
from aurorapy.noa.analysis.kinds import FunctionSite, Kind, ListSite, ObjectSite, Usage, Value
from aurorapy.noa.analysis.numbers import Numbers, Values

Site = TypeVar("Site", ListSite, ObjectSite)


class Heap(Solver[Value]):
    """The rules for lists, objects and functions, which hold wherever they are used."""

    def __init__(self) -> None:
        super().__init__(self.widen)
        self.nil, self.boolean, self.string = Values(Kind.NIL), Values(Kind.BOOLEAN), Values(Kind.STRING)
        self.foreign = Values(Kind.FOREIGN)
        self.numbers = Numbers(self)
        self.top = self.running = Usage()  # the innermost function or loop whose rules are being added
        self.lists: list[ListSite] = []
        self.objects: list[ObjectSite] = []
        self.marked: set[tuple[Value, Callable[[Value], None]]] = set()

    def widen(self, value: Value) -> Value:
        if isinstance(value, Kind):
            return value
        self.send(value, self.escape)
        return Kind.UNKNOWN

    # ---- Three things that may be done to a value, and to everything inside it ----

    def show(self, value: Value) -> None:
        if self.spread(value, self.show) and isinstance(value, FunctionSite):
            value.usage.is_shown = True

    def compare(self, value: Value) -> None:
        if self.spread(value, self.compare) and isinstance(value, FunctionSite):
            value.usage.is_compared = True

    def escape(self, value: Value) -> None:
        if not self.spread(value, self.escape):
            return
        if isinstance(value, ListSite):
            value.is_changed = True
            self.send(Kind.UNKNOWN, value.added)
        elif isinstance(value, ObjectSite):
            value.is_checked = True
            self.send(Kind.UNKNOWN, value.computed)
        elif isinstance(value, FunctionSite):
            usage = value.usage
            usage.has_escaped = usage.is_called_unseen = usage.is_shown = usage.is_compared = True
            usage.argument_counts |= {0, len(value.parameters) + 1}
            for parameter in value.parameters:
                self.send(Kind.UNKNOWN, parameter)
            self.flow(value.result, self.escape)

    def spread(self, value: Value, action: Callable[[Value], None]) -> bool:
        """Pass an action on to what a site holds. True only the first time."""
        if isinstance(value, Kind) or (value, action) in self.marked:
            return False
        self.marked.add((value, action))
        if not isinstance(value, FunctionSite):
            self.flow(value.elements if isinstance(value, ListSite) else value.any_field, action)
        return True

    # ---- Cells that follow from others ----

    def union(self, cells: Iterable[Values]) -> Values:
        result = Values()
        for cell in cells:
            self.flow(cell, result)
        return result

    def mapped(self, cell: Values, change: Callable[[Value], Value | None]) -> Values:
        """What each value turns into. With None it is left out."""
        result = Values()
        self.flow(cell, lambda old: self.send(new, result) if (new := change(old)) else None)
        return result

    def read(self, owners: Values, kind: type[Site], sources: Callable[[Site], list[Values]]) -> Values:
        """Some of what is inside the lists or the objects of a cell."""
        result = Values()

        def look_into(owner: Value) -> None:
            if isinstance(owner, kind):
                for source in sources(owner):
                    self.flow(source, result)
            elif owner is Kind.UNKNOWN:
                self.send(owner, result)

        self.flow(owners, look_into)
        return result

    # ---- Lists ----

    def list_site(self) -> ListSite:
        site = ListSite(Values(), Values())
        self.flow(site.added, site.elements)
        self.lists.append(site)
        return site

    def new_list(self, elements: Iterable[Values]) -> Values:
        site = self.list_site()
        for each in elements:
            self.flow(each, site.added)
        return Values(site)

    def elements(self, lists: Values, position: int | None = None) -> Values:
        def sources(site: ListSite) -> list[Values]:
            site.is_walked |= position is None
            return [site.elements] if position is None else [site.added, *site.positions[position:][:1]]

        return self.read(lists, ListSite, sources)

    def change(self, lists: Values, log: set[Value], stored: Values) -> None:
        """Put a value in a list, or take one out. `log` is the `resized` or the `written` of a `Usage`."""

        def write(value: Value) -> None:
            if isinstance(value, ListSite):
                value.is_changed = True
            if isinstance(value, ListSite) or value is Kind.UNKNOWN:
                log.add(value)
                self.flow(stored, value.added if isinstance(value, ListSite) else self.escape)

        self.flow(lists, write)

    # ---- Objects ----

    def slot(self, site: ObjectSite, key: str | None) -> Values:
        """Where a write under a key goes."""
        if key is None:
            return site.computed
        if key not in site.fields:
            site.fields[key] = Values()
            self.flow(site.fields[key], site.any_field)
            if site.allows_writing(key) or key not in site.keys or site.has_computed_keys:
                self.flow(site.computed, site.fields[key])
        return site.fields[key]

    def field(self, owners: Values, key: str | None) -> Values:
        return self.read(owners, ObjectSite, lambda o: [o.any_field if key is None else self.slot(o, key)])

    def store_field(self, owners: Values, key: str | None, stored: Values) -> None:
        def write(value: Value) -> None:
            if isinstance(value, ObjectSite) or value is Kind.UNKNOWN:
                self.flow(stored, self.slot(value, key) if isinstance(value, ObjectSite) else self.escape)

        self.flow(owners, write)

    # ---- Functions ----

    def apply(
        self, callees: Values, arguments: list[Values], call: s.Call | None, indexed: bool = False
    ) -> Values:
        """A call in the program, or else by a built-in, which may add an index if that is wanted."""
        result, caller = Values(), self.running

        def enter(callee: Value) -> None:
            if isinstance(callee, FunctionSite):
                given = (
                    [*arguments, self.numbers.count()]
                    if indexed and len(callee.parameters) > 1
                    else arguments
                )
                callee.usage.argument_counts.add(len(given))
                if call:
                    callee.usage.calls[call] = None
                else:
                    callee.usage.is_called_unseen = True
                caller.callees[callee.usage] = caller.callees.get(callee.usage, 0) + (1 if call else inf)
                for position, parameter in enumerate(callee.parameters):
                    self.flow(given[position] if position < len(given) else self.nil, parameter)
                self.flow(callee.result, result)
            elif callee in (Kind.FOREIGN, Kind.UNKNOWN):
                caller.calls_unseen = True
                for argument in arguments:
                    self.flow(argument, self.escape)
                self.send(Kind.UNKNOWN, result)

        self.flow(callees, enter)
        return result
