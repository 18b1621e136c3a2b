"""The questions that a translation asks of the flow analysis."""

import re
from collections.abc import Collection, Hashable, Iterable
from functools import cache, cached_property
from math import inf, log2

from aurorapy.emit.cycles import callees_first
from aurorapy.noa import syntax as s
from aurorapy.noa.analysis.conditions import examine
from aurorapy.noa.analysis.flow import Earlier, Flow
from aurorapy.noa.analysis.kinds import NUMBERS, FunctionSite, Kind, ListSite, ObjectSite, Usage, Value
from aurorapy.noa.analysis.numbers import Values, python_refuses_alike
from aurorapy.noa.scopes import Declared, Resolution, Variable

MAX_SHALLOW_CHAIN = 45  # of calls, each of which may take two of Python's frames
MAX_SEARCHED = 40  # functions and loops, for one that changes a list

_UNKNOWN, _NOT_WHOLE = Kind.UNKNOWN, (Kind.FLOAT, Kind.BOOLEAN, Kind.UNKNOWN)
_COMPOUND: list[tuple[Kind | type, ...]] = [(ListSite,), (ObjectSite,), (FunctionSite, Kind.FOREIGN)]

Subject = s.Expression | Declared


class Facts:
    def __init__(
        self, resolution: Resolution, gives_value: bool = False, earlier: Earlier | None = None
    ) -> None:
        """This adds to `earlier` what the next entry of a session should know."""
        self.resolution, earlier = resolution, {} if earlier is None else earlier
        self.conditions = examine(resolution)
        self._flow = flow = Flow(resolution, self.conditions, gives_value, earlier)
        self._values = {each: _merged(cells) for each, cells in flow.cells.items()}
        classes = cache(_classes)  # Few cells differ.
        self._kinds = {each: classes(tuple(values)) for each, values in self._values.items()}
        self.expressions = [each for each in flow.cells if not isinstance(each, Variable | s.Func)]
        self.lists = flow.lists
        self.taken_whole = {value for value, _ in flow.marked}  # shown, compared, or out of our sight
        self.functions, self.loops, self.has_callers = flow.functions, flow.loops, flow.has_callers
        for target in flow.writes:
            if not self.may_write(target):
                for site in self.objects(target.owner):
                    site.is_checked = True

        for variable in resolution.variables.values():
            if variable.exposed:
                earlier[variable] = [*map(_plain_kind, self.of(variable))]

    def of(self, node: Subject) -> Collection[Value]:
        return self._values[node]

    def is_only(self, node: Subject, *kinds: Kind | type) -> bool:
        """Whether the value is surely of one of some plain kinds or classes of site."""
        return self._kinds[node].issubset(kinds)

    def may_be(self, node: Subject, *kinds: Kind | type) -> bool:
        return not self._kinds[node].isdisjoint((_UNKNOWN, *kinds))

    @cached_property
    def titles(self) -> dict[Value, str]:
        """What the source calls a value: by what holds it or, better, by the `func` that makes it."""
        variables = reversed(self.resolution.variables.values())
        held: list[tuple[str, Iterable[Value]]] = [(each.name, self.of(each)) for each in variables]
        lists = [(singular(name), site) for name, values in held for site in values]
        held += [(name, site.elements.values) for name, site in lists if name and isinstance(site, ListSite)]
        fields = [field for site in self._flow.objects for field in site.fields.items()]
        held += [(key, [each]) for key, cell in fields for each in cell.values if type(each) is FunctionSite]
        for func in self.functions:
            made = getattr(func.body, "result", func.body)
            if isinstance(func, s.Func) and isinstance(made, s.ObjectLiteral):
                held.append((re.sub("^(make|new|create)_?", "", func.name), self.of(made)))
        held.sort(key=lambda pair: min(len(pair[0]), 3))  # The last counts, and `x` says little.
        return {value: name for name, values in held for value in values if name}

    # ---- Numbers ----

    def is_number(self, node: Subject) -> bool:
        return self._kinds[node] <= NUMBERS

    def is_whole(self, node: Subject) -> bool:
        """Whether it is never a boolean, and no float but an infinity or NaN. It need not be a number."""
        return self._kinds[node].isdisjoint(_NOT_WHOLE)

    def may_be_int(self, node: s.Expression) -> bool:
        return self.may_be(node, Kind.INT, Kind.BOOLEAN)

    def is_converted(self, node: s.Expression) -> bool:
        """Whether it has to become a float on its way to where it is stored."""
        passages = self._flow.numbers.passages.get(node)
        return bool(passages and passages[0].converts and self.may_be_int(node))

    def python_can_take(self, operator: str, *operands: s.Expression) -> bool:
        """Whether Python's operator gives Noa's result, and fails when Noa's does."""
        if all(map(self.is_number, operands)):
            return True
        left, right = [(), *map(self.of, operands)][-2:]
        return not self.has_callers and python_refuses_alike(operator, left, right)

    # ---- Keys, by which the range analysis follows ints through lists, objects and callbacks ----

    @cached_property
    def _keys(self) -> dict[Values, Hashable]:
        read = (s.Index, s.Access, s.Call)
        cells = self._flow.cells
        readers = [
            each for each in cells if isinstance(each, read) or (type(each) is Variable and not each.initial)
        ]
        return self._flow.numbers.keys(cell for each in readers for cell in cells[each])

    def keys_read(self, node: Subject) -> list[Hashable]:
        """For an element, a field, a call or a parameter. None, if it can be what we have not followed."""
        is_followed = Kind.INT in self.of(node) and Kind.UNKNOWN not in self.of(node)
        return self._keys_of(self._flow.cells[node]) if is_followed else []

    def keys_written(self, node: s.Expression) -> list[Hashable]:
        return self._keys_of(each.cell for each in self._flow.numbers.passages.get(node, ()))

    def keys_of_counts(self) -> list[Hashable]:
        """Where built-ins put lengths and indices."""
        return self._keys_of(self._flow.numbers.counts)

    def _keys_of(self, cells: Iterable[Values]) -> list[Hashable]:
        return [*{self._keys[cell]: None for cell in cells if cell in self._keys}]

    # ---- Truth and equality ----

    def has_python_truth(self, node: s.Expression) -> bool:
        """Whether Python finds it true just when Noa does: it cannot be 0, `""`, `[]` or `{}`."""
        return all(map(_has_python_truth, self.of(node)))

    def gives_python_truth(self, function: s.Function) -> bool:
        return all(map(_has_python_truth, _merged(self.functions[function].results)))

    def have_python_equality(self, a: s.Expression, b: s.Expression) -> bool:
        """Whether Python's `==` gives Noa's answer. It does not for `true == 1`, at any depth."""
        if any(self.may_be(a, *alike) and self.may_be(b, *alike) for alike in _COMPOUND):
            return False
        return not any(self.may_be(x, Kind.BOOLEAN) and self.may_be(y, *NUMBERS) for x, y in ((a, b), (b, a)))

    # ---- Lists and objects ----

    def is_list(self, node: s.Expression) -> bool:
        return self.is_only(node, ListSite)

    def fixed_length(self, node: Subject) -> int:
        """The length of a list that a literal makes and nothing changes; or 0, if it need not be one."""
        lengths: set[int] = set()
        for site in self.of(node):
            lengths |= (isinstance(site, ListSite) and not site.is_changed and site.lengths) or {0}
        return lengths.pop() if len(lengths) == 1 else 0

    def stays(self, node: s.Expression, loop: s.Loop) -> bool:
        """Whether it is the same in each round. The passes see for themselves which names a loop binds."""
        match node:
            case s.Index(xs, index):
                is_same_place = self.stays(xs, loop) and self.stays(index, loop)
                return is_same_place and not self.may_change(self.loops[loop], xs)
            case s.Access(owner, str(key)) if self.is_object(owner):
                is_mutable = any(o.has_computed_keys or o.allows_writing(key) for o in self.objects(owner))
                return not is_mutable and self.stays(owner, loop)
        variable = self.resolution.variable(node)
        return not (variable.volatile or variable.boxed) if variable else isinstance(node, s.Number)

    def may_change(self, code: Usage, xs: s.Expression, only_length: bool = False) -> bool:
        """Whether a function or a loop, or anything that it calls, can change a list."""
        reached = [code]
        for each in reached:
            changed = each.resized if only_length else each.resized | each.written
            is_unsure = each.calls_unseen or len(reached) > MAX_SEARCHED or Kind.UNKNOWN in changed
            if is_unsure or not changed.isdisjoint(self.of(xs)) or (changed and Kind.UNKNOWN in self.of(xs)):
                return True
            reached += [callee for callee in each.callees if callee not in reached[:MAX_SEARCHED]]
        return False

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

    @cached_property
    def _recurses(self) -> dict[Usage, bool]:
        return callees_first([self._flow.top, *self.functions.values()], lambda usage: usage.callees)

    @cached_property
    def _depths(self) -> dict[Usage, float]:
        """How deeply calls can nest in each: without end in a recursion, or in code that we do not follow."""
        depths: dict[Usage, float] = {}
        for usage, recurses in self._recurses.items():
            is_endless = recurses or usage.calls_unseen
            depths[usage] = inf if is_endless else 1 + max(map(depths.__getitem__, usage.callees), default=0)
        return depths

    def is_shallow(self, usage: Usage) -> bool:
        return self._depths[usage] <= MAX_SHALLOW_CHAIN

    @cached_property
    def is_always_exact(self) -> bool:
        """Whether so few sums ever run that no int gets past 2**53. Each at most doubles the greatest."""
        sums: dict[Usage, float] = {}
        for usage in self._recurses:
            called = [(times, sums.get(callee, inf)) for callee, times in usage.callees.items()]
            sums[usage] = usage.sums + sum(times * count for times, count in called if count)
        is_followed = not (self.has_callers or any(each.has_escaped for each in sums))
        return is_followed and log2(self._flow.numbers.greatest) + sums[self._flow.top] < 53

    def can_recurse(self) -> bool:
        is_followed = not (self.resolution.is_open or any(each.has_escaped for each in self._depths))
        return not (is_followed and all(map(self.is_shallow, self._depths)))

    def may_recurse_unseen(self) -> bool:
        """Whether a recursion can pass through a built-in, or through code that we do not follow."""
        recurses = self._recurses
        return any(each.has_escaped or (each.is_called_unseen and recurses[each]) for each in recurses)


def singular(name: str) -> str | None:
    """`entry` for `entries`, and None for `heap`."""
    match = re.fullmatch("(.{2,})ies|(.+(?:ss|ch|sh|x))es|(.*[^siu_])s", name)
    return match and (f"{match[1]}y" if match[1] else match[2] or match[3])


def _merged(cells: list[Values]) -> Collection[Value]:
    return cells[0].values if len(cells) == 1 else {value: None for cell in cells for value in cell.values}


def _classes(values: tuple[Value, ...]) -> frozenset[Kind | type]:
    return frozenset(each if isinstance(each, Kind) else type(each) for each in values)


def _has_python_truth(value: Value) -> bool:
    is_never_empty = isinstance(value, FunctionSite) or (isinstance(value, ObjectSite) and bool(value.keys))
    return is_never_empty or value in (Kind.BOOLEAN, Kind.NIL, Kind.FOREIGN)


def _plain_kind(value: Value) -> Kind:
    if isinstance(value, Kind):
        return value
    return Kind.FOREIGN if isinstance(value, FunctionSite) else Kind.UNKNOWN
