"""The part of the flow analysis that knows no syntax: what happens to lists, objects and functions.

A value that goes where we cannot follow it *escapes*: we then assume that anything at all is done to it.
A cell that is full lets further sites escape, so the work stays in step with the program.
"""

from collections.abc import Callable, Iterable

from aurorapy.emit.flow import Solver
from aurorapy.noa import syntax as s
from aurorapy.noa.analysis.kinds import FunctionSite, Kind, ListSite, ObjectSite, Usage, Value
from aurorapy.noa.analysis.numbers import Numbers, Values


class Heap(Solver[Value]):
    """The rules for lists, objects and functions, which hold wherever they are used."""

    def __init__(self) -> None:
        super().__init__(self.widen)
        self.nil, self.boolean, self.string = Values(Kind.NIL), Values(Kind.BOOLEAN), Values(Kind.STRING)
        self.foreign = Values(Kind.FOREIGN)
        self.numbers = Numbers(self)
        self.top = self.running = Usage()  # the innermost function or loop whose rules are being added
        self._marked: set[tuple[Value, Callable[[Value], None]]] = set()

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
        if isinstance(value, Kind) or (value, action) in self._marked:
            return False
        self._marked.add((value, action))
        if not isinstance(value, FunctionSite):
            self.flow(value.elements if isinstance(value, ListSite) else value.any_field, action)
        return True

    # ---- Cells that follow from others ----

    def union(self, cells: Iterable[Values]) -> Values:
        result = Values()
        for cell in cells:
            self.flow(cell, result)
        return result

    def filtered(self, cell: Values, keeps: Callable[[Value], bool]) -> Values:
        result = Values()
        self.flow(cell, lambda value: self.send(value, result) if keeps(value) else None)
        return result

    def narrowed(self, cell: Values, ruled_out: list[Kind]) -> Values:
        """A sign that is ruled out turns positive, because every number needs one: a NaN passes `x >= 0`."""
        result = Values()

        def pass_on(value: Value) -> None:
            if value is not Kind.NIL or value not in ruled_out:
                self.send(Kind.POSITIVE if value in ruled_out else value, result)

        self.flow(cell, pass_on)
        return result

    # ---- Lists ----

    def list_site(self) -> ListSite:
        site = ListSite(Values(), Values())
        self.flow(site.added, site.elements)
        return site

    def new_list(self, elements: Iterable[Values]) -> Values:
        site = self.list_site()
        for each in elements:
            self.flow(each, site.added)
        return Values(site)

    def elements(self, lists: Values, position: int | None = None) -> Values:
        result = Values()

        def read(value: Value) -> None:
            if isinstance(value, ListSite):
                sources = (
                    [value.elements] if position is None else [value.added, *value.positions[position:][:1]]
                )
                for source in sources:
                    self.flow(source, result)
            elif value is Kind.UNKNOWN:
                self.send(value, result)

        self.flow(lists, read)
        return result

    def store_element(self, lists: Values, stored: Values) -> None:
        def write(value: Value) -> None:
            if isinstance(value, ListSite) or value is Kind.UNKNOWN:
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
        result = Values()

        def read(value: Value) -> None:
            if isinstance(value, ObjectSite):
                self.flow(value.any_field if key is None else self.slot(value, key), result)
            elif value is Kind.UNKNOWN:
                self.send(value, result)

        self.flow(owners, read)
        return result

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
                caller.callees[callee.usage] = None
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
