"""The questions that a translation asks of the flow analysis.

An expression that can be nothing at all is never evaluated, so every "is it surely ..." holds of it.
"""

from collections.abc import Collection

from aurorapy.emit.cycles import callees_first
from aurorapy.noa import syntax as s
from aurorapy.noa.analysis.conditions import examine
from aurorapy.noa.analysis.flow import Earlier, Flow
from aurorapy.noa.analysis.heap import Values
from aurorapy.noa.analysis.kinds import NUMBERS, FunctionSite, Kind, ListSite, ObjectSite, Value
from aurorapy.noa.scopes import Declared, Resolution

_COMPOUND: list[tuple[Kind | type, ...]] = [(ListSite,), (ObjectSite,), (FunctionSite, Kind.FOREIGN)]


class Facts:
    def __init__(
        self, resolution: Resolution, gives_value: bool = False, earlier: Earlier | None = None
    ) -> None:
        """This adds to `earlier` what the next entry should know."""
        self.resolution, earlier = resolution, {} if earlier is None else earlier
        self.conditions = examine(resolution)
        flow = Flow(resolution, self.conditions, gives_value, earlier)
        self._values = {each: _merged(cells) for each, cells in (flow.cells | flow.holders).items()}
        self.expressions = flow.cells.keys()
        self.functions = flow.functions
        # Whether other code may call the program's functions, and so see any error that they raise.
        may_give_function = gives_value and any(each.has_escaped for each in flow.functions.values())
        self.has_callers = resolution.is_open or may_give_function
        for place in flow.writes:
            if not self.may_write(place):
                for site in self.objects(place.owner):
                    site.is_checked = True

        for variable in resolution.variables.values():
            if variable.exposed:
                earlier[variable] = [*map(_plain_kind, flow.declared[variable].values)]

    def of(self, node: s.Expression | Declared) -> Collection[Value]:
        return self._values[node]

    def is_only(self, node: s.Expression, *kinds: Kind | type) -> bool:
        """Whether the value is surely of one of some plain kinds or classes of site."""
        return all(value in kinds or type(value) in kinds for value in self.of(node))

    def may_be(self, node: s.Expression, *kinds: Kind | type) -> bool:
        return any(value in kinds or type(value) in kinds or value is Kind.UNKNOWN for value in self.of(node))

    # ---- Plain values ----

    def is_number(self, node: s.Expression) -> bool:
        return NUMBERS.issuperset(self.of(node))

    def is_number_or_nil(self, node: s.Expression) -> bool:
        return self.is_only(node, Kind.NIL, *NUMBERS)

    def has_python_truth(self, node: s.Expression) -> bool:
        """Whether Python finds it true just when Noa does: it cannot be 0, `""`, `[]` or `{}`."""
        return all(
            value in (Kind.BOOLEAN, Kind.NIL, Kind.FOREIGN)
            or isinstance(value, FunctionSite)
            or (isinstance(value, ObjectSite) and value.keys)
            for value in self.of(node)
        )

    def have_python_equality(self, a: s.Expression, b: s.Expression) -> bool:
        """Whether Python's `==` gives Noa's answer. It does not for `true == 1`, at any depth."""
        if any(self.may_be(a, *alike) and self.may_be(b, *alike) for alike in _COMPOUND):
            return False
        return not any(self.may_be(x, Kind.BOOLEAN) and self.may_be(y, *NUMBERS) for x, y in ((a, b), (b, a)))

    # ---- Lists ----

    def is_list(self, node: s.Expression) -> bool:
        return self.is_only(node, ListSite)

    # ---- Objects ----

    def objects(self, node: s.Expression) -> list[ObjectSite]:
        return [value for value in self.of(node) if isinstance(value, ObjectSite)]

    def is_object(self, node: s.Expression) -> bool:
        return self.is_only(node, ObjectSite)

    def has_field(self, node: s.Access) -> bool:
        """Whether the field is surely there, if the owner is an object at all."""
        key, sites = s.fixed_key(node.key), self.objects(node.owner)
        return Kind.UNKNOWN not in self.of(node.owner) and all(key in site.keys for site in sites)

    def may_write(self, node: s.Access) -> bool:
        """Whether the write is surely allowed, if the owner is an object at all."""
        key, sites = s.fixed_key(node.key), self.objects(node.owner)
        if key is None and not self.is_object(node.owner):
            return False
        return Kind.UNKNOWN not in self.of(node.owner) and all(site.allows_writing(key) for site in sites)

    # ---- Functions ----

    def is_function(self, node: s.Expression) -> bool:
        return self.is_only(node, FunctionSite, Kind.FOREIGN)

    def gives_only_nil(self, function: s.Function) -> bool:
        return [*_merged(self.functions[function].results)] == [Kind.NIL]

    def sole_callee(self, call: s.Call) -> s.Function | None:
        match [*self.of(call.callee)]:
            case [FunctionSite(node=function)]:
                return function
        return None

    def may_recurse_unseen(self) -> bool:
        """Whether a recursion can pass through a built-in, or through code that we do not follow."""
        recurses = callees_first(self.functions.values(), lambda usage: usage.callees)
        return any(each.has_escaped or (each.is_called_unseen and recurses[each]) for each in recurses)


def _merged(cells: list[Values]) -> Collection[Value]:
    return cells[0].values if len(cells) == 1 else {value: None for cell in cells for value in cell.values}


def _plain_kind(value: Value) -> Kind:
    if isinstance(value, Kind):
        return value
    return Kind.FOREIGN if isinstance(value, FunctionSite) else Kind.UNKNOWN
