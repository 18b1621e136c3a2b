"""The part of the flow analysis that decides which numbers Python holds as `int`s.

Every Noa number is a double. An `int` can stand for a whole one, as long as each sum and product is rounded
as a double would be: the translation does that where it may be `LARGE`. Past 1e308 it becomes `math.inf`, so
the infinities, and the NaN that they can make, count as whole. The negative zero does not.

There are two rounds. The first finds where a `FLOAT` can get. The second sends `INT` after the whole numbers,
but stops it where one is stored among floats: `let mut x = 0; x += 0.5;` starts with `x = 0.0`. That is only
for speed. A cell may hold both, and an operator that may get two ints for a float result converts one.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable
from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING

from aurorapy.emit.cycles import components
from aurorapy.emit.flow import Cell, Solver
from aurorapy.noa import syntax as s
from aurorapy.noa.analysis.kinds import NUMBERS, SIGNS, Kind, ListSite, Value
from aurorapy.tuning.intervals import MAX_STEP

if TYPE_CHECKING:
    Values = Cell[Value]
else:
    Values = Cell  # Calling the alias would take ten times as long.
Kinds = frozenset[Kind]

MAX_LENGTH = 2**40  # of a list that fits in memory
MAX_SMALL = 2**46  # From here, steps of `MAX_STEP` would take months to reach 2**53.

_POSITIVE, _ZERO, _NEGATIVE = Kind.POSITIVE, Kind.ZERO, Kind.NEGATIVE
_LARGE, _NAN, _FLOAT, _INT = Kind.LARGE, Kind.NAN, Kind.FLOAT, Kind.INT


class Passage:
    """The way on for an expression's value, where that is stored, passed or returned."""

    def __init__(self, solver: Solver[Value]) -> None:
        self.solver, self.cell = solver, Values()
        self.converts = False

    def __call__(self, value: Value) -> None:
        if not (self.converts and value is _INT):
            self.solver.send(value, self.cell)


@dataclass(eq=False)
class _Operation:
    """One operator of the source. Its operands have a cell for each time that it is followed."""

    operator: str
    is_step: bool  # It adds or takes away a small literal.
    is_square: bool
    result: Values = field(default_factory=Values)
    lefts: list[Values] = field(default_factory=list)
    rights: list[Values] = field(default_factory=list)
    # Where the sign of a product's zero may make no difference: what it is added to, or what it is less.
    partners: list[tuple[Values, bool]] = field(default_factory=list)


class Numbers:
    def __init__(self, solver: Solver[Value]) -> None:
        self.solver = solver
        self.passages: dict[s.Expression, list[Passage]] = defaultdict(list)
        self.counts: list[Values] = []  # the lengths and indices that built-ins give
        self.greatest = 1.0  # of the ints that no operator makes
        self._literals: dict[tuple[Kind, ...], Values] = {}  # the whole ones
        self._operations: dict[s.Expression, _Operation] = {}
        self._stale: dict[_Operation, None] = {}

    # ---- The rules ----

    def literal(self, number: float) -> Values:
        kinds = [_POSITIVE if number > 0 else _NEGATIVE if number else _ZERO]
        kinds += [_LARGE] * (abs(number) > MAX_SMALL)
        if not (math.isinf(number) or (number.is_integer() and abs(number) <= 2**53)):
            return Values(*kinds, _FLOAT)
        self.greatest = max(self.greatest, abs(number))
        return self._literals.setdefault(tuple(kinds), Values(*kinds))

    def count(self) -> Values:
        self.greatest = max(self.greatest, MAX_LENGTH)
        self.counts.append(cell := Values(_POSITIVE, _ZERO))
        return cell

    def passed(self, node: s.Expression, cell: Values) -> Values:
        self.passages[node].append(passage := Passage(self.solver))
        self.solver.flow(cell, passage)
        return passage.cell

    def arithmetic(self, node: s.Binary | s.Unary, left: Values, right: Values) -> Values:
        if not (operation := self._operations.get(node)):
            operands = s.operands(node)
            literals = [number for each in operands if (number := s.literal_number(each)) is not None]
            is_step = len(operands) == 1 or any(abs(each) <= MAX_STEP for each in literals)
            names = [each.name for each in operands if isinstance(each, s.Name)]
            is_square = len(names) == 2 and names[0] == names[1]
            operation = self._operations[node] = _Operation(node.operator, is_step, is_square)
        operation.lefts.append(left)
        operation.rights.append(right)
        self._watch(operation, left, right)
        # `c + a * b` is `c` whichever zero the product is, unless `c` is the negative zero too.
        if isinstance(node, s.Binary) and node.operator in "+-":
            is_on_right = isinstance(node.right, s.Binary) and node.right.operator == "*"
            product, partner = (node.right, left) if is_on_right else (node.left, right)
            self.ignore_sign_of_zero(product, partner, is_taken_away=not is_on_right and node.operator == "-")
        return operation.result

    def ignore_sign_of_zero(self, node: s.Expression, partner: Values, is_taken_away: bool = False) -> None:
        if isinstance(node, s.Binary) and node.operator == "*":
            self._operations[node].partners.append((partner, is_taken_away))
            self._watch(self._operations[node], partner)

    def use_as_index(self, node: s.Expression, cell: Values) -> None:
        self.ignore_sign_of_zero(node, Values())
        self.solver.flow(cell, lambda _: None)  # With this way on, not all of the cell's lead to floats.

    def _watch(self, operation: _Operation, *cells: Values) -> None:
        for cell in cells:
            self.solver.flow(cell, lambda _: self._stale.setdefault(operation))

    # ---- The two rounds ----

    def solve(self, has_callers: bool) -> None:
        """Go on until each operator's result fits its operands."""
        self.solver.solve()
        if has_callers:
            self._stale = dict.fromkeys(self._operations.values())
        while stale := self._stale:
            self._stale = {}
            for operation in stale:
                for kind in _result(operation, has_callers):
                    if kind not in operation.result.values:
                        self.solver.send(kind, operation.result)
            self.solver.solve()

    def choose_ints(self, has_callers: bool) -> None:
        has_floats = any(_FLOAT in each.cell.values for some in self.passages.values() for each in some)
        converted = [
            passage
            for passages in self.passages.values()
            if has_floats and all(_wants_float(each.cell, needs_all=False) for each in passages)
            for passage in passages
        ]
        for passage in converted:
            passage.converts = True
            self.solver.send(_FLOAT, passage.cell)
        self.solve(has_callers)
        results = (each.result for each in self._operations.values())
        for cell in (*self._literals.values(), *self.counts, *results):
            if cell.values and _FLOAT not in cell.values:
                self.solver.send(_INT, cell)
        self.solver.solve()

    def keys(self, readers: Iterable[Values]) -> dict[Values, Hashable]:
        """A key for each cell on the way of an int to one of some cells. Cells that are joined share one.

        So a list's elements, a read of one, and a callback's parameter for it have the key of each `push`.
        """
        starts = [*self.counts, *(each.cell for passages in self.passages.values() for each in passages)]
        cells = [cell for cell in starts if _INT in cell.values]
        sources: dict[Values, list[Values]] = {cell: [] for cell in cells}
        for cell in cells:
            for outlet in cell.outlets:
                if isinstance(outlet, Cell):
                    cells += [] if outlet in sources else [outlet]
                    sources.setdefault(outlet, []).append(cell)
        cells = [*{cell: None for cell in readers if cell in sources}]
        neighbours: dict[Values, list[Values]] = {cell: [] for cell in cells}
        for cell in cells:
            for source in sources[cell]:
                cells += [] if source in neighbours else [source]
                neighbours.setdefault(source, []).append(cell)
                neighbours[cell].append(source)
        groups = components(cells, neighbours.__getitem__)
        return {cell: key for key, (group, _) in enumerate(groups) for cell in group}


def _wants_float(cell: Values, needs_all: bool, depth: int = 6) -> bool:
    """Whether a cell holds only numbers, and some or all of its ways on end among floats."""
    if not (depth and cell.values and NUMBERS.issuperset(cell.values) and len(cell.outlets) <= 8):
        return False
    onward = [each.cell if isinstance(each, Passage) else each for each in cell.outlets]
    wishes = [
        isinstance(each, Cell) and (_FLOAT in each.values or _wants_float(each, True, depth - 1))
        for each in onward
    ]
    return any(wishes) and (all(wishes) or not needs_all)


def python_refuses_alike(operator: str, left: Collection[Value], right: Collection[Value]) -> bool:
    """Whether Python's operator fails just when Noa's does. It would join two strings, or repeat one."""
    if any(each is Kind.UNKNOWN or isinstance(each, ListSite) for each in (*left, *right)):
        return False
    return (Kind.STRING in left) + (Kind.STRING in right) < (1 if operator == "*" else 2)


def _result(operation: _Operation, has_callers: bool) -> Kinds:
    left, right = (_joined(cells) for cells in (operation.lefts, operation.rights))
    is_plain = NUMBERS.issuperset(left) and NUMBERS.issuperset(right)
    if not is_plain:
        is_plain = not has_callers and python_refuses_alike(operation.operator, left, right)
        left, right = _as_numbers(left), _as_numbers(right)
    ignores_sign = operation.is_square or (
        bool(operation.partners) and all(_hides_sign(*each) for each in operation.partners)
    )
    found = _combined(operation.operator, left, right, operation.is_step, ignores_sign)
    if operation.is_square and operation.operator == "*":
        found -= {_NEGATIVE} if _NAN in left else {_NEGATIVE, _NAN}
    return found if is_plain or not found else found | {_FLOAT}  # A helper always gives a float.


def _joined(cells: list[Values]) -> frozenset[Value]:
    return frozenset(cells[0].values if len(cells) == 1 else (each for c in cells for each in c.values))


def _as_numbers(values: frozenset[Value]) -> frozenset[Value]:
    if Kind.UNKNOWN in values:
        return NUMBERS
    return values & NUMBERS | ({_POSITIVE, _ZERO, _FLOAT} if Kind.BOOLEAN in values else set())


def _hides_sign(partner: Values, is_taken_away: bool) -> bool:
    kinds = _as_numbers(frozenset(partner.values))
    return _ZERO not in kinds or not (is_taken_away or _FLOAT in kinds)


@cache
def _combined(operator: str, a: Kinds, b: Kinds, is_step: bool, ignores_sign: bool) -> Kinds:
    """The kinds of `a + b` or the like, by the rule of signs."""
    flip = -1 if operator == "-" else 1
    pairs = [(SIGNS[x], SIGNS[y] * flip) for x in a & SIGNS.keys() for y in b & SIGNS.keys()]
    if not pairs:
        return frozenset()
    marks = set((a | b) & {_NAN, _FLOAT})
    both_large, both_zero = _LARGE in a & b, _ZERO in a & b
    if operator in "+-":
        cancels = any(x * y < 0 for x, y in pairs)
        signs = {-1, 0, 1} if cancels else {x or y for x, y in pairs}
        is_large, is_nan = _LARGE in a | b or not is_step, both_large and cancels
    elif operator == "*":
        if not ignores_sign and ((0, -1) in pairs or (-1, 0) in pairs):
            marks.add(_FLOAT)  # `0 * -1` is the negative zero.
        signs = {x * y for x, y in pairs} | ({0} if _FLOAT in marks else set())
        is_large, is_nan = True, (_LARGE in a and _ZERO in b) or (_ZERO in a and _LARGE in b)
    else:
        signs = {-1, 0, 1} if _ZERO in b else {x * y for x, y in pairs}
        signs |= {0} if _FLOAT in a or _LARGE in b else set()
        is_large, is_nan = _LARGE in a or _ZERO in b or _FLOAT in b, both_large or both_zero
        marks.add(_FLOAT)
    marks |= {kind for kind, holds in ((_LARGE, is_large), (_NAN, is_nan)) if holds}
    return frozenset({kind for kind, sign in SIGNS.items() if sign in signs} | marks)
