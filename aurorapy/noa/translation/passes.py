"""Two passes of Noa's own. They put Python's operators in place of helpers, as far as the ranges allow."""

import ast
from itertools import count
from typing import Any

from aurorapy.emit import py
from aurorapy.tuning.intervals import Interval
from aurorapy.tuning.rules import Effect, Pass, commute, in_place_of, range_of, with_effect
from aurorapy.tuning.scopes import Program, Scope

EXACT = Interval(-(2**53), 2**53)
MAX_REPEATED = 16  # nodes, in an operand that a fast path writes twice
HUGE = 1e18  # beyond any list, and well short of infinity, which `trunc` refuses


def _use_known_values(program: Program) -> None:
    for scope in program.scopes:
        scope.rewrite(_known_value)


def _known_value(node: Any) -> ast.expr:
    kind = type(node)
    if kind is ast.Call and type(node.func) is ast.Name:
        return _known_call(node, node.func.id)
    if kind is ast.FormattedValue and py.called(node.value) == "str":
        node.value = node.value.args[0]
    elif kind is ast.Compare and type(node.ops[0]) in (ast.Is, ast.IsNot):
        return without_literal(node)
    return node  # type: ignore[no-any-return]


def without_literal(test: ast.Compare) -> ast.expr:
    """Python warns of `1 is None`. No number, string or list is nil or a boolean."""
    left, differs = test.left, type(test.ops[0]) is ast.IsNot
    if isinstance(left, ast.Constant):
        return py.constant((left.value is vars(test.comparators[0])["value"]) != differs)
    is_sign = isinstance(left, ast.UnaryOp) and type(left.op) is ast.USub
    if is_sign or isinstance(
        left, ast.BinOp | ast.JoinedStr | ast.List | ast.Tuple | ast.Dict | ast.ListComp
    ):
        test.left = py.call("type", left)  # It still has to be evaluated.
    return test


def _known_call(call: ast.Call, helper: str) -> ast.expr:
    match helper, call.args:
        case "number_text", [number] if range_of(number).within(EXACT):
            return in_place_of(call, py.call("str", number))
        case "print", [ast.Call(ast.Name("str"), [number])]:
            call.args = [number]
        case "divide", [left, right] if call.__dict__.get("numbers") and _is_within(right, 1):
            return in_place_of(call, with_effect(ast.BinOp(left, ast.Div(), right), Effect.PURE))
        case "as_index" | "trunc" | "slice_bound", [ast.BinOp(left, ast.Div(), right)]:
            if _is_within(left, 0) and _is_within(right, 1):
                return with_effect(ast.BinOp(left, ast.FloorDiv(), right), Effect.PURE)
        case "as_index", [index] if call.__dict__.get("whole") and range_of(index).low >= 0:
            return index
    return call


def _is_within(number: ast.expr, low: int) -> bool:
    return range_of(number).within(Interval(low, 2**52))


KNOWN_VALUES = Pass(
    "known values",
    "Where the ranges rule out NaN, a zero divisor or a negative index, Python's own operator is enough.",
    "An int is no NaN. Up to 2**52, rounding a quotient of ints cannot reach the next whole number, so `//` "
    "gives its whole part. A whole index that is no int is infinite or NaN, which Python refuses too.",
    _use_known_values,
    always=True,
)


def _write_fast_paths(program: Program) -> None:
    for scope in program.scopes:
        if scope.mentions({"as_index", "get_item", "divide", "is_true", "pop"}):
            scope.rewrite(_FastPaths(program, scope).rewrite)


class _FastPaths:
    def __init__(self, program: Program, scope: Scope) -> None:
        self.program, self.scope = program, scope
        self.numbers = count(1)

    def rewrite(self, node: Any) -> ast.expr:
        notes, faster = node.__dict__, None
        match py.called(node):
            case "as_index" if "whole" in notes:
                faster = self.index(node.args[0], notes["whole"])
            case "get_item" if "can_inspect" in notes:
                faster = self.element(node.args[0], node.args[1], notes["can_inspect"])
            case "divide" if notes.get("numbers"):
                faster = self.quotient(node.args[0], node.args[1])
            case "is_true" if isinstance(node.args[0], ast.Name | ast.Subscript | ast.Call):
                faster = self.truth(node.args[0])
            case "pop" if notes.get("pops_list"):
                faster = self.pop(node.args[0])
        return in_place_of(node, faster) if faster else node

    def index(self, index: ast.expr, is_whole: bool) -> ast.expr | None:
        """`i if i >= 0 else as_index(i)`, or `i // 2 if i >= 0 else as_index(i / 2)`"""
        match index:
            case ast.BinOp(left, ast.Div(), ast.Constant() as right) if _is_within(right, 1):
                if _is_within(left, -(2**52)) and (uses := self.scope.twice(left)):
                    test = py.compare(uses[0], ast.GtE(), py.constant(0))
                    whole, exact = (ast.BinOp(uses[1], each, right) for each in (ast.FloorDiv(), ast.Div()))
                    return ast.IfExp(test, whole, py.call("as_index", exact))
        if not (uses := self.scope.twice(index, "index")):
            return None
        first, again = uses
        if is_whole:
            return ast.IfExp(py.compare(first, ast.GtE(), py.constant(0)), again, py.call("as_index", again))
        test = ast.Compare(py.constant(0.0), [ast.LtE(), ast.Lt()], [first, py.constant(HUGE)])
        return ast.IfExp(test, py.call("trunc", again), py.call("as_index", again))

    def element(self, items: ast.expr, index: ast.expr, can_inspect: bool) -> ast.expr | None:
        """`xs[i if 0 <= i < len(xs) else index_in(xs, i)]`. The index may need a variable like the list's."""
        if type(items) is ast.Name and self.scope.is_volatile(items.id):
            return None
        wish = "items" if type(index) is ast.Name else f"items_{next(self.numbers)}"
        lists, indices = self.scope.twice(items, wish), self.scope.twice(index, "index")
        if not (lists and indices) or type(index) is ast.Constant:
            return None
        if can_inspect and type(items) is ast.Name:
            # In `xs[(index := f())]`, the report of a fault finds the index in its variable.
            position = indices[0] if range_of(index).low >= 0 else self.index(index, is_whole=True)
            return position and py.item(items, position)
        test = ast.Compare(py.constant(0), [ast.LtE(), ast.Lt()], [indices[0], py.call("len", lists[1])])
        return py.item(lists[0], ast.IfExp(test, indices[1], py.call("index_in", lists[1], indices[1])))

    def quotient(self, left: ast.expr, right: ast.expr) -> ast.expr | None:
        """`a / b if b else divide(a, b)`. It reads `b` ahead of `a`, which must make no difference."""
        effects = [self.program.effect_of_all(self.scope, each) for each in (left, right)]
        is_small = len(py.walk(left)) <= MAX_REPEATED and type(right) is not ast.Constant
        if not (is_small and commute(*effects) and effects[0] < Effect.WRITES):
            return None
        if not (uses := self.scope.twice(right, "divisor")):
            return None
        first, again = uses
        return ast.IfExp(first, ast.BinOp(left, ast.Div(), again), py.call("divide", py.copy(left), again))

    def truth(self, value: ast.expr) -> ast.expr | None:
        """`x is not False and x is not None`"""
        if not (uses := self.scope.twice(value)):
            return None
        pairs = zip(uses, (False, None), strict=True)
        return ast.BoolOp(ast.And(), [py.compare(use, ast.IsNot(), py.constant(no)) for use, no in pairs])

    def pop(self, items: ast.expr) -> ast.expr | None:
        """`xs.pop() if xs else None`"""
        uses = self.scope.twice(items)
        return uses and ast.IfExp(uses[0], py.call(py.attribute(uses[1], "pop")), py.constant(None))


FAST_PATHS = Pass(
    "fast paths",
    "The usual case of a helper is written in line, and the helper is called only for the rest.",
    "Each operand is still evaluated once, and the short cut is taken only where the helper would give the "
    "same. So a fault still comes from the helper, in the same words.",
    _write_fast_paths,
)
