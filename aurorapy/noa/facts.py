"""The questions that a translation asks of the flow analysis.

An expression that can be nothing at all is never evaluated, so every "is it surely ..." holds of it.
"""

from collections.abc import Collection

from aurorapy.noa import syntax as s
from aurorapy.noa.conditions import examine
from aurorapy.noa.flow import Flow
from aurorapy.noa.kinds import NUMBERS, FunctionSite, Kind, ListSite, ObjectSite, Value
from aurorapy.noa.scopes import Resolution


class Facts:
    def __init__(self, resolution: Resolution, gives_value: bool) -> None:
        self._conditions = examine(resolution)
        flow = Flow(resolution, self._conditions, gives_value)
        self._cells = flow.cells
        self.functions = flow.functions
        for place in flow.writes:
            if not self.may_write(place):
                for site in self.objects(place.owner):
                    site.is_checked = True

    def of(self, node: s.Expression) -> Collection[Value]:
        return self._cells[node].values

    def is_only(self, node: s.Expression, *kinds: Kind | type) -> bool:
        """Whether the value is surely of one of some plain kinds or classes of site."""
        return all(value in kinds or type(value) in kinds for value in self.of(node))

    def may_be(self, node: s.Expression, *kinds: Kind | type) -> bool:
        return any(value in kinds or type(value) in kinds or value is Kind.UNKNOWN for value in self.of(node))

    # ---- Plain values ----

    def is_number(self, node: s.Expression) -> bool:
        return NUMBERS.issuperset(self.of(node))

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
        if any(
            self.may_be(a, site) and self.may_be(b, site) for site in (ListSite, ObjectSite, FunctionSite)
        ):
            return False
        return not any(self.may_be(x, Kind.BOOLEAN) and self.may_be(y, *NUMBERS) for x, y in ((a, b), (b, a)))

    # ---- Lists ----

    def is_list(self, node: s.Expression) -> bool:
        return self.is_only(node, ListSite)

    def never_shrinks(self, node: s.Expression) -> bool:
        return all(isinstance(value, ListSite) and not value.shrinks for value in self.of(node))

    def is_below_length(self, node: s.Index) -> bool:
        """Whether the owner is surely a list that is longer than the index, if that is a whole number."""
        if not self.never_shrinks(node.owner):
            return False
        if (number := s.literal_number(node.index)) is None:
            return node in self._conditions.below_length
        return all(isinstance(each, ListSite) and number < each.starts_with for each in self.of(node.owner))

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

    def sole_callee(self, call: s.Call) -> s.Function | None:
        match [*self.of(call.callee)]:
            case [FunctionSite(node=function)]:
                return function
        return None
