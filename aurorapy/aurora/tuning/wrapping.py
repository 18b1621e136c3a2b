"""Wraps a number as late, as seldom and as cheaply as its range allows.

It is safe to wrap a whole sum of products once, because `+`, `-` and `*` give the same low bytes
whether or not their operands were wrapped. Everything else gets its operands from `exact`.
"""

import ast

from aurorapy.aurora.tuning.ranges import Number
from aurorapy.emit import py

RING = ("add", "sub", "mul", "neg")
SMALL = 2**30 - 1  # CPython keeps a number up to here in one digit, and compares two such in a moment.


class Wrapping:
    def __init__(self, tape_size: int) -> None:
        self.bits = 8 * tape_size
        self.largest = (1 << self.bits) - 1
        self._far = 1 << 3 * self.bits

    def modulus(self) -> ast.expr:
        return py.constant(self.largest + 1, f"2**{self.bits}")

    def mask(self) -> ast.expr:
        return py.constant(
            self.largest, f"0x{self.largest:_X}" if self.bits <= 64 else f"(2**{self.bits} - 1)"
        )

    def fits(self, number: Number) -> bool:
        return number.low >= 0 and number.high <= self.largest

    def exact(self, number: Number) -> Number:
        """`%` is the quicker for a number that already fits, and `&` for one that does not."""
        if number.low >= 0 and number.high <= self.largest:
            return number
        if number.is_wide:
            code = ast.BinOp(number.code, ast.BitAnd(), self.mask())
        else:
            code = ast.BinOp(number.code, ast.Mod(), self.modulus())
        return Number(py.at(code, py.span_of(number.code)), 0, self.largest, False, number.is_wide)

    def near(self, number: Number) -> Number:
        """An operand that need not be exact, but that a chain of products must not blow up."""
        return number if number.low > -self._far and number.high < self._far else self.exact(number)

    def stepped_down(self, number: Number, minuend: Number, step: Number) -> Number:
        """For `n - 1` in hot code, a test of `n` is quicker than any wrap."""
        if type(minuend.code) is ast.Name and self.fits(minuend) and step.low == step.high == 1:
            code = ast.IfExp(py.name(minuend.code.id), number.code, self.mask())
            return Number(py.at(code, py.span_of(number.code)), 0, self.largest)
        return self.exact(number)

    def is_mostly_small(self, number: Number) -> bool:
        """Whether to test that a number is small before going to the trouble of wrapping it."""
        return number.low >= 0 and number.high > self.largest > SMALL and not number.is_wide

    def unless_small(self, variable: str) -> ast.stmt:
        is_big = py.compare(py.name(variable), ast.Gt(), py.constant(SMALL, f"0x{SMALL:_X}"))
        return ast.If(is_big, [ast.AugAssign(py.target(variable), ast.BitAnd(), self.mask())], [])

    def compared(self, big: Number, other: Number, holds_if_bigger: bool) -> ast.expr | None:
        """Wrapping only lowers `d * d`. So while it is below `n` unwrapped, it need not be wrapped at all."""
        is_short = len([*py.walk(big.code)]) <= 7 and not any(type(n) is ast.Call for n in py.walk(big.code))
        if not (self.is_mostly_small(big) and is_short and type(other.code) in (ast.Name, ast.Constant)):
            return None
        operator = ast.Gt() if holds_if_bigger else ast.Lt()
        quick = py.compare(py.copy(big.code), operator, py.copy(other.code))
        sure = py.compare(self.exact(big).code, operator, other.code)
        return ast.BoolOp(ast.And() if holds_if_bigger else ast.Or(), [quick, sure])


def never_needed_exact(function: ast.FunctionDef) -> set[str]:
    """The variables that can stay unwrapped: each is assigned once, and only added or multiplied."""
    others = dict.fromkeys(py.parameter_names(function.args), 2)
    stored = []
    for node in py.walk(*function.body):
        if type(node) is ast.Name:
            others[node.id] = others.get(node.id, 0) + 1
            if node.ctx is py.STORE:
                stored.append(node.id)
        elif type(node) is ast.Call and py.called(node) in RING:
            for operand in node.args:
                if type(operand) is ast.Name:
                    others[operand.id] = others.get(operand.id, 0) - 1
    return {name for name in stored if others[name] == 1}
