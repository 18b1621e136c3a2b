"""The first layer of the translation: names, numbers, truth and text.

Python's own operator is written wherever the `facts` show that it does what Noa's does, and a helper
elsewhere.
"""

import ast
import math
from abc import abstractmethod
from collections.abc import Callable, Iterable
from typing import NamedTuple

from aurorapy.emit import py
from aurorapy.emit.lowering import Lowering
from aurorapy.emit.names import Names
from aurorapy.noa import syntax as s
from aurorapy.noa.analysis.counters import Counters
from aurorapy.noa.analysis.facts import Facts
from aurorapy.noa.analysis.kinds import Kind
from aurorapy.noa.builtins import Builtin
from aurorapy.noa.scopes import Frame, Resolution, Variable
from aurorapy.noa.translation.fast_paths import FastPaths
from aurorapy.noa.translation.guards import guarded
from aurorapy.noa.translation.naming import Naming
from aurorapy.text.source import Span

MAX_GUARD_INDENT = 12  # Further in, `and` and `or` indent nothing.

_ARITHMETIC = {
    "+": (ast.Add, "plus"),
    "-": (ast.Sub, "minus"),
    "*": (ast.Mult, "multiply"),
    "/": (ast.Div, "divide"),
}
# `a <= b` is `not a > b`. Python's `<=` says the same, except of NaN.
_ORDER = {
    "<": (ast.Lt, ast.Lt, "is_less"),
    ">": (ast.Gt, ast.Gt, "is_greater"),
    "<=": (ast.LtE, ast.Gt, "is_greater"),
    ">=": (ast.GtE, ast.Lt, "is_less"),
}
_OPPOSITES: dict[type, type[ast.cmpop]] = {
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
    ast.Is: ast.IsNot,
    ast.IsNot: ast.Is,
}

Step = Callable[[], ast.expr]  # lowers one operand


class Program(NamedTuple):
    """All that the analyses have found."""

    resolution: Resolution
    facts: Facts
    counters: Counters
    naming: Naming


class Operators(Lowering[s.Expression]):
    def __init__(self, program: Program, names: Names, optimize: bool) -> None:
        super().__init__(names)
        self.resolution, self.facts, self.counters, self.naming = program
        self.fast = FastPaths(self.naming.unused(), self.is_steady) if optimize else None
        self.frame = self.resolution.top
        self.checked_by_python = False  # Some check is left to Python, whose error then needs our words.
        self.comprehension_bodies: set[Frame] = set()  # the lambdas that may become one
        self.statement_end = 0  # the offset at which the innermost Noa statement ends
        self._reads: dict[ast.expr, tuple[Variable, int]] = {}

    @abstractmethod
    def length(self, node: s.Call) -> ast.expr:
        """Lower a call of `length` to an int."""

    def each(self, steps: Iterable[Step]) -> list[ast.expr]:
        """`operands`, where each is lowered in a way of its own."""
        return self.in_order(steps, lambda step: step())

    # ---- Variables ----

    def name(self, node: s.Name) -> ast.expr:
        meaning = self.resolution.meanings[node]
        if isinstance(meaning, Builtin):
            return py.name(meaning.helper)
        name = py.name(self.naming.of[meaning])
        if isinstance(meaning, Variable) and meaning.changes:
            self._reads[name] = meaning, node.span.start
        return py.attribute(name, "value") if isinstance(meaning, Variable) and meaning.boxed else name

    def is_settled(self, value: ast.expr) -> bool:
        """In `x + { x = 5; 1 }` the first `x` is not: the rest of the statement changes it."""
        if read := self._reads.get(value):
            return not read[0].may_change(read[1], self.statement_end)
        return super().is_settled(value)

    def is_steady(self, value: ast.expr) -> bool:
        """Whether this is a constant, or a variable that only a statement can change."""
        read = self._reads.get(value)
        return not read[0].volatile if read else isinstance(value, ast.Name | ast.Constant)

    def is_inert(self, node: s.Expression | None, value: ast.expr, depth: int = 3) -> bool:
        """Whether a lowered node is a little arithmetic that may be evaluated early, late or twice."""
        if isinstance(node, s.Binary) and isinstance(value, ast.BinOp) and depth and self.are_numbers(node):
            operands = (node.left, value.left), (node.right, value.right)
            return all(self.is_inert(operand, lowered, depth - 1) for operand, lowered in operands)
        match value:
            case ast.Call(ast.Name("float"), [whole]):
                return self.is_inert(node, whole, depth)
        return self.is_steady(value)

    # ---- Numbers ----

    def literal(self, node: s.Expression, as_int: bool) -> ast.expr | None:
        if (number := s.literal_number(node)) is None:
            return None
        if as_int:
            return py.constant(int(number))
        whole, point, fraction = node.span.text.partition(".")
        is_spelled = isinstance(node, s.Number) and point and math.isfinite(number)
        return py.constant(number, f"{whole.lstrip('0') or 0}.{fraction}" if is_spelled else None)

    def loose(self, node: s.Expression) -> ast.expr:
        """Lower a node for a place that takes a number as an int too. It is one just if it `is_int`."""
        if not self.counters.is_int(node):
            return self.value(node)
        match node:
            case s.Name():
                whole = self.name(node)
            case s.Call():
                whole = self.length(node)
            case s.Binary():
                left, right = self.in_order((node.left, node.right), self.loose)
                whole = ast.BinOp(left, _ARITHMETIC[node.operator][0](), right)
            case _:
                whole = self.literal(node, as_int=True) or self.value(node)
        return py.at(whole, node.span)

    def pair(self, node: s.Binary) -> list[Step]:
        """How to lower the operands of an operator: Python takes an int beside a float, if more slowly."""
        ints = [self.counters.is_int(node.left), self.counters.is_int(node.right)]
        as_float = [
            bool(self.fast) and not all(ints) and s.is_constant(each) for each in (node.left, node.right)
        ]
        if all(ints) and node.operator in ("+", "-", "*") and not self.counters.is_int(node):
            as_float[s.is_constant(node.right)] = True  # The result may be too large for an int to stand for.
        left, right = (self.value if each else self.loose for each in as_float)
        return [lambda: left(node.left), lambda: right(node.right)]

    def binary(self, node: s.Binary) -> ast.expr:
        left, right = self.each(self.pair(node))
        if node.operator in _ARITHMETIC:
            return self.arithmetic(node, left, right)
        if node.operator in _ORDER:
            return self.ordering(node, left, right)
        equal = self.equality(node, left, right)
        return equal if node.operator == "==" else negation(equal)

    def are_numbers(self, node: s.Binary) -> bool:
        return self.facts.is_number(node.left) and self.facts.is_number(node.right)

    def python_can_take(self, *operands: s.Expression) -> bool:
        """Whether they are numbers; or else nil, which Python refuses just when Noa does."""
        if all(map(self.facts.is_number, operands)):
            return True
        if self.facts.has_callers or not all(map(self.facts.is_number_or_nil, operands)):
            return False
        self.checked_by_python = True
        return True

    def arithmetic(self, node: s.Binary, left: ast.expr, right: ast.expr) -> ast.expr:
        operator, helper = _ARITHMETIC[node.operator]
        if node.operator == "/" and self.may_be_zero(node.right):
            if self.fast and self.are_numbers(node) and self.is_inert(node.left, left):
                return self.fast.quotient(left, right)
        elif self.python_can_take(node.left, node.right):
            return ast.BinOp(left, operator(), right)
        return py.call(helper, left, right)

    def ordering(self, node: s.Binary, left: ast.expr, right: ast.expr) -> ast.expr:
        operator, strict, helper = _ORDER[node.operator]
        if not self.python_can_take(node.left, node.right):
            test: ast.expr = py.call(helper, left, right)
        elif any(self.may_be_nan(each) for each in (node.left, node.right)):
            test = py.compare(left, strict(), right)
        else:
            return py.compare(left, operator(), right)
        return test if operator is strict else negation(test)

    def may_be_zero(self, node: s.Expression) -> bool:
        return self.facts.may_be(node, Kind.ZERO) and not self.counters.is_at_least(node, 1)

    def may_be_nan(self, node: s.Expression) -> bool:
        return self.facts.may_be(node, Kind.NAN) and not self.counters.is_whole(node)

    def equality(self, node: s.Binary, left: ast.expr, right: ast.expr) -> ast.expr:
        if isinstance(node.right, s.Nil | s.Boolean) and may_be_singleton(left):
            return py.compare(left, ast.Is(), right)
        if self.facts.have_python_equality(node.left, node.right):
            return py.compare(left, ast.Eq(), right)
        return py.call("are_equal", left, right)

    def unary(self, node: s.Unary) -> ast.expr:
        if node.operator == "not":
            return negation(self.in_order([node.operand], self.test)[0])
        [operand] = self.operands(node.operand)
        if node.operator == "+":
            return operand
        zero = py.constant(0.0 if self.fast else 0)  # Python's `-x` would turn 0 into the negative zero.
        if self.python_can_take(node.operand):
            return ast.BinOp(zero, ast.Sub(), operand)
        return py.call("minus", zero, operand)

    # ---- Truth ----

    def test(self, node: s.Expression) -> ast.expr:
        """Lower a node of which only the truth counts."""
        if isinstance(node, s.Logical):
            return py.at(self.logical(node, truth_only=True), node.span)
        return self.truth(node, self.value(node))

    def truth(self, node: s.Expression, value: ast.expr) -> ast.expr:
        """What is true to Python just when `value`, which `node` was lowered to, is true to Noa."""
        if self.facts.has_python_truth(node):
            return value
        if not self.facts.may_be(node, Kind.BOOLEAN) and may_be_singleton(value):
            return py.compare(value, ast.IsNot(), py.constant(None))
        return self.fast.truth(value) if self.fast else py.call("is_true", value)

    def logical(self, node: s.Logical, truth_only: bool = False, into: str | None = None) -> ast.expr:
        """`and` and `or`. `into` is a new variable that may hold the result on the way, if one is needed."""
        lower = self.test if truth_only else self.value
        lowered: list[tuple[list[ast.stmt], ast.expr]] = []
        for operand in node.operands:
            with self.nested() as setup:
                lowered.append((setup, self.in_order([operand], lower)[0]))
        (setup, first), *rest = lowered
        self.statements += setup
        is_and = node.operator == "and"
        if not any(setup for setup, _ in rest):
            if truth_only or all(map(self.facts.has_python_truth, node.operands[:-1])):
                return ast.BoolOp(ast.And() if is_and else ast.Or(), [value for _, value in lowered])
            if len(rest) == 1 and isinstance(first, ast.Name):
                test, second = self.truth(node.operands[0], py.copy(first)), rest[0][1]
                return ast.IfExp(test, second, first) if is_and else ast.IfExp(test, first, second)

        later = [part for setup, value in rest for part in (*setup, value)]
        result = into if into and into not in py.names_in(*later) else self.names.fresh("result")
        self.add(py.assign(result, first), node.operands[0].span)
        test = py.name(result) if truth_only else self.truth(node.operands[0], py.name(result))
        for operand, (setup, value) in zip(node.operands[1:], rest, strict=True):
            self.only_if(test if is_and else negation(test), [*setup, py.assign(result, value)], operand.span)
            # From here on the result may be that of any operand so far.
            is_plain = isinstance(test, ast.Name) and (truth_only or self.facts.has_python_truth(operand))
            test = py.name(result) if is_plain else py.call("is_true", py.name(result))
        return py.name(result)

    def only_if(self, test: ast.expr, body: list[ast.stmt], span: Span) -> None:
        if self._indent < MAX_GUARD_INDENT:
            self.add(ast.If(test, body, []), span)
        else:
            flag = self.names.fresh("goes_on")
            self.add(py.assign(flag, test), span)
            self.statements += guarded(flag, body)

    # ---- Text ----

    def text(self, node: s.Key) -> ast.expr:
        """Lower a node, or a bare key, to its text."""
        if isinstance(node, str):
            return py.constant(node)
        if self.facts.is_only(node, Kind.STRING):
            return self.value(node)
        if self.counters.is_int(node):
            return py.call("str", self.loose(node))
        return py.call("number_text" if self.facts.is_number(node) else "to_text", self.value(node))

    def string(self, node: s.String) -> ast.expr:
        if (constant := s.fixed_key(node)) is not None:
            return py.constant(constant)
        pieces = self.in_order(node.parts, self.text)
        if len(pieces) == 1:
            return pieces[0]
        if any(isinstance(each, ast.JoinedStr) for each in py.walk(*pieces)):  # Python 3.11 cannot nest them.
            return py.call(py.attribute(py.constant(""), "join"), ast.List(pieces, py.LOAD))
        return ast.JoinedStr([*map(_piece, pieces)])


def _piece(text: ast.expr) -> ast.expr:
    """A part of an f-string."""
    match text:
        case ast.Constant(str()):
            return text
        case ast.Call(ast.Name("str"), [whole]):
            text = whole
    return ast.FormattedValue(text, -1, None)


def negation(test: ast.expr) -> ast.expr:
    if isinstance(test, ast.Compare) and (opposite := _OPPOSITES.get(type(test.ops[0]))):
        return py.compare(test.left, opposite(), test.comparators[0])
    if isinstance(test, ast.UnaryOp) and isinstance(test.operand, ast.Compare):
        return test.operand
    return ast.UnaryOp(ast.Not(), test)


def may_be_singleton(value: ast.expr) -> bool:
    """Whether Python takes `value is None` without a warning that it is a literal."""
    return isinstance(value, ast.Name | ast.Call | ast.Subscript | ast.Attribute | ast.IfExp)
