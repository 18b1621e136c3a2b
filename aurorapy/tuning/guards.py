"""Makes the checks that are left cheap: an operator, or a test that calls the helper only when it must."""

from __future__ import annotations

import ast

from aurorapy.emit import py
from aurorapy.tuning.checks import size_of
from aurorapy.tuning.comparisons import negation
from aurorapy.tuning.intervals import Interval
from aurorapy.tuning.rules import Check, in_place_of, operand_of, range_of
from aurorapy.tuning.scopes import Program, Scope

SMALL = 2**30 - 1  # CPython keeps a number up to here in one digit, and compares two such in a moment.
_LARGE = 2**20  # Arithmetic with a constant from here on, as in a hash, is likely to overflow.
_BY_ORDER: dict[type, ast.boolop] = {
    ast.Gt: ast.And(),
    ast.GtE: ast.And(),
    ast.Lt: ast.Or(),
    ast.LtE: ast.Or(),
}


def guard_checks(program: Program) -> None:
    for scope in program.scopes:
        if scope.mentions(program.rules.checks):
            _Guards(program, scope).run()


class _Guards:
    def __init__(self, program: Program, scope: Scope) -> None:
        self.program, self.scope, self.check_of = program, scope, program.rules.check_of
        self.is_busy = scope in program.busy
        self.in_loops = {call for call, in_loop in scope.calls if in_loop}
        self.large: set[str] = set()  # only a guess, which picks the quicker way to wrap

    def run(self) -> None:
        if self.is_busy or self.scope.loops:
            assignments = [each for each in self.scope.statements() if type(each) is ast.Assign]
            for target, value in [pair for each in assignments for pair in py.assigned(each)] * 2:
                if type(target) is ast.Name and range_of(value).high > SMALL and self.is_large(value):
                    self.large.add(target.id)
            for block in [*self.scope.all_blocks()]:
                block[:] = [each for statement in block for each in self.statement(statement)]
        self.scope.rewrite(self.expression)

    def repeats(self, call: ast.expr) -> bool:
        return (self.is_busy or call in self.in_loops) and not vars(call).keys() & {"is_a_total", "is_rare"}

    def is_large(self, node: ast.expr) -> bool:
        match node:
            case ast.Constant() | ast.Name() if (number := range_of(node).constant) is not None:
                return number >= _LARGE
            case ast.BinOp(_, ast.Mod() | ast.FloorDiv() | ast.RShift()):
                return False
            case ast.BinOp(left, operator, right):
                return type(operator) is ast.LShift or self.is_large(left) or self.is_large(right)
            case ast.Call() if self.check_of(node):
                return self.is_large(operand_of(node))
        return isinstance(node, ast.Name) and node.id in self.large

    def is_mostly_small(self, node: ast.expr) -> bool:
        """Whether to test that an unsigned number is small, before going to the trouble of wrapping it."""
        check = self.check_of(node)
        if not check or not _is_unsigned(check) or node not in self.in_loops or check.bounds.high <= SMALL:
            return False
        is_narrow = check.bounds.high < 2**64
        return is_narrow and range_of(operand_of(node)).low >= 0 and not self.is_large(operand_of(node))

    def can_test(self, node: ast.expr, check: Check) -> bool:
        """Whether a comparison can tell that a check's helper is not needed."""
        is_comparable = check.wraps or check.bounds.mixed or not range_of(operand_of(node)).mixed
        return is_comparable and not _is_unsigned(check) and self.repeats(node)

    def statement(self, statement: ast.stmt) -> list[ast.stmt]:
        """`x = s64(x + y)` as `x = x + y`, and a test."""
        match statement:
            case ast.Assign([ast.Name(name)], ast.Call(_, [value]) as call) if check := self.check_of(call):
                cure: ast.stmt
                if self.is_mostly_small(call):
                    test: ast.expr = py.compare(py.name(name), ast.Gt(), py.constant(SMALL, f"0x{SMALL:_X}"))
                    cure = ast.AugAssign(py.target(name), ast.BitAnd(), _mask(check))
                elif self.can_test(call, check) and not self.is_large(value):
                    test = negation(
                        py.noted(_inside(py.name(name), range_of(value), check.bounds), ordered=True)
                    )
                    cure = py.assign(name, py.noted(call, args=[py.name(name)], is_rare=True))
                else:
                    return [statement]
                statement.value = value
                return [statement, py.placed(ast.If(test, [cure], []), statement)]
        return [statement]

    def expression(self, node: ast.expr) -> ast.expr:
        if type(node) is ast.Compare:
            return self.comparison(node)
        if not (check := self.check_of(node)):
            return node
        value = operand_of(node)
        if _is_unsigned(check):
            wrapped = in_place_of(node, self.unsigned(node, check))
            return py.noted(wrapped, is_mostly_small=self.is_mostly_small(node))
        if self.can_test(node, check) and (pair := self.scope.twice(value)):
            first, again = pair
            py.noted(node, args=[py.copy(again)])
            return in_place_of(node, ast.IfExp(_inside(first, range_of(value), check.bounds), again, node))
        return node

    def unsigned(self, call: ast.expr, check: Check) -> ast.expr:
        """`%` is the quicker for a number that already fits, and `&` for one that does not."""
        value = operand_of(call)
        match value:
            case ast.BinOp(ast.Name() as n, ast.Sub(), ast.Constant(1)) if self.repeats(call):
                if range_of(n).within(check.bounds):
                    return ast.IfExp(py.copy(n), value, _mask(check))  # A test is quicker than either.
        if self.is_large(value) or check.bounds.high <= 2**32:
            wrapped = ast.BinOp(value, ast.BitAnd(), _mask(check))
        else:
            size = py.name(check.constants[0]) if check.constants else bound(size_of(check))
            wrapped = ast.BinOp(value, ast.Mod(), size)
        if "is_a_total" in vars(call) and check.keeps_subclasses:  # Perhaps no round has added to it.
            fits = ast.Compare(py.constant(0), [ast.LtE(), ast.LtE()], [py.copy(value), _mask(check)])
            return ast.IfExp(fits, py.copy(value), wrapped)
        return wrapped

    def comparison(self, node: ast.Compare) -> ast.expr:
        """Wrapping only lowers `d * d`. So while that is below `n` unwrapped, it needs no wrap."""
        if not vars(node.left).get("is_mostly_small") or self.program.effect_of_all(self.scope, node):
            return node
        match node.left, node.ops, node.comparators:
            case ast.BinOp(value), [order], [ast.Name() | ast.Constant() as n] if type(order) in _BY_ORDER:
                if len(py.walk(value)) <= 7:
                    quick = py.compare(py.copy(value), order, py.copy(n))
                    return in_place_of(node, ast.BoolOp(_BY_ORDER[type(order)], [quick, node]))
        return node


def _is_unsigned(check: Check) -> bool:
    return check.wraps and check.bounds.low == 0


def _mask(check: Check) -> ast.expr:
    mask = int(check.bounds.high)
    return py.name(check.constants[1]) if check.constants else py.constant(mask, f"0x{mask:_X}")


def bound(number: float) -> ast.expr:
    """A constant, written as a power of two where it is a big one."""
    size = abs(int(number))
    is_a_power = size.bit_count() == 1 and size > 2**10
    return py.constant(int(number), f"{'-' * (number < 0)}2**{size.bit_length() - 1}" if is_a_power else None)


def _inside(value: ast.expr, known: Interval, bounds: Interval) -> ast.expr:
    """The test that a value lies within bounds, on those sides where it might not."""
    if known.high <= bounds.high:
        return py.compare(value, ast.GtE(), bound(bounds.low))
    is_open = (int(bounds.high) + 1).bit_count() == 1  # `< 2**63` reads better than `<= 2**63 - 1`.
    below, end = ast.Lt() if is_open else ast.LtE(), bound(bounds.high + is_open)
    if known.low >= bounds.low:
        return py.compare(value, below, end)
    return ast.Compare(bound(bounds.low), [ast.LtE(), below], [value, end])
