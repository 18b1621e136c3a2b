"""Operators and casts on numbers.

Python's integers never overflow, so a result is wrapped to its type: `s32(a + b)`. That is left out where
`analysis.ranges` shows that it fits, and a chain such as `a * b + c` is wrapped only once. The tuned style
tests the result in place, and calls the helper only when it did overflow.
"""

from __future__ import annotations

import ast

from aurorapy.amu import checked
from aurorapy.amu.checked import Node
from aurorapy.amu.translation.context import Context
from aurorapy.amu.types import F32, Float, Integer, Pointer, Type
from aurorapy.emit import py

Operation = checked.Binary | checked.Unary | checked.Cast

_OPERATORS: dict[str, ast.operator] = {
    "+": ast.Add(),
    "-": ast.Sub(),
    "*": ast.Mult(),
    "/": ast.FloorDiv(),
    "%": ast.Mod(),
    "&": ast.BitAnd(),
    "|": ast.BitOr(),
    "^": ast.BitXor(),
    "<<": ast.LShift(),
    ">>": ast.RShift(),
}
_DIVISIONS = {"/": "int_divide", "%": "int_remainder"}


def operation(node: Operation, context: Context) -> ast.expr:
    if isinstance(node.type, Integer):
        return _wrapped(unwrapped(node, context), node, node.type, context)
    if isinstance(node.type, Pointer):  # A struct and its named tuple have the same attributes.
        return context.in_order(checked.children(node), context.value)[0]
    result = _on_floats(node, context)
    is_exact = isinstance(node, checked.Unary) or (
        isinstance(node, checked.Cast) and node.operand.type is F32
    )
    return py.call("f32", result) if node.type is F32 and not is_exact else result


def can_overflow(node: Node, context: Context) -> bool:
    """Whether what `unwrapped` gives may lie outside its type."""
    return _can_exceed(node, context) and not (context.is_tuned and _is_signed_division(node, context))


def _can_exceed(node: Node, context: Context) -> bool:
    spread = context.ranges.unwrapped.get(node)
    return spread is not None and isinstance(node.type, Integer) and not spread.within(node.type)


def _wrapped(value: ast.expr, node: Node, type_: Integer, context: Context) -> ast.expr:
    if not can_overflow(node, context):
        return value
    if context.is_tuned and not type_.signed:
        return ast.BinOp(value, ast.BitAnd(), py.constant(type_.high, f"0x{type_.high:_X}"))
    if not context.is_tuned:
        return py.call(type_.name, value)
    first, name = context.twice(value)
    return ast.IfExp(fits(first, node, context), py.name(name), py.call(type_.name, py.name(name)))


def _limits(type_: Type) -> tuple[ast.expr, ast.expr]:
    """The least value of a signed type, and the first that is too large."""
    assert isinstance(type_, Integer)
    power = f"2**{type_.bits - 1}"
    return py.constant(type_.low, f"-{power}"), py.constant(type_.high + 1, power)


def fits(value: ast.expr, node: Node, context: Context) -> ast.expr:
    """The test that a signed result lies in its type, on those sides where it might not."""
    type_, spread = node.type, context.ranges.unwrapped[node]
    assert isinstance(type_, Integer)
    low, end = _limits(type_)
    if spread.low >= type_.low:
        return py.compare(value, ast.Lt(), end)
    if spread.high <= type_.high:
        return py.compare(value, ast.GtE(), low)
    return ast.Compare(low, [ast.LtE(), ast.Lt()], [value, end])


def unwrapped(node: Operation, context: Context) -> ast.expr:
    """An integer that has the right low bits."""

    def operand(each: Node) -> ast.expr:
        if isinstance(each, Operation) and context.ranges.takes_unwrapped(node, each):
            return py.at(unwrapped(each, context), each.span)
        return context.value(each)

    if _is_signed_division(node, context):
        assert isinstance(node, checked.Binary)
        if context.is_tuned:
            return _tuned_division(node, context)
        return py.call(_DIVISIONS[node.operator], *context.operands(node.left, node.right))
    operands = context.in_order(checked.children(node), operand)
    if isinstance(node, checked.Cast):
        return py.call("float_to_int", operands[0]) if isinstance(node.operand.type, Float) else operands[0]
    if isinstance(node, checked.Unary):
        return ast.UnaryOp(ast.USub() if node.operator == "-" else ast.Invert(), operands[0])
    left, right = operands
    b = context.ranges.exact[node.right]
    if node.operator in ("<<", ">>") and (b.low < 0 or (node.operator == "<<" and b.high > 64)):
        right = _shift_count(right, context)
    return ast.BinOp(left, _OPERATORS[node.operator], right)


def _shift_count(count: ast.expr, context: Context) -> ast.expr:
    if not context.is_tuned or not isinstance(count, ast.Name):
        return py.call("shift_count", count)
    is_usual = ast.Compare(py.constant(0), [ast.LtE(), ast.Lt()], [count, py.constant(64)])
    return ast.IfExp(is_usual, py.copy(count), py.call("shift_count", py.copy(count)))


def _is_signed_division(node: Node, context: Context) -> bool:
    """Python's `//` and `%` agree with amu's unless a side is negative."""
    if not (
        isinstance(node, checked.Binary) and node.operator in _DIVISIONS and isinstance(node.type, Integer)
    ):
        return False
    return min(context.ranges.exact[node.left].low, context.ranges.exact[node.right].low) < 0


def _tuned_division(node: checked.Binary, context: Context) -> ast.expr:
    """One test shows that the left side has not overflowed, and that Python's operator will do."""
    type_, dividend = node.type, node.left
    is_open = isinstance(node.right, checked.Use | checked.Constant) and can_overflow(dividend, context)

    def operand(each: Node) -> ast.expr:
        if is_open and each is dividend and isinstance(each, Operation):
            return py.at(unwrapped(each, context), each.span)
        return context.value(each)

    def slowly(left: ast.expr, right: ast.expr) -> ast.expr:
        result = py.call(_DIVISIONS[node.operator], py.call(type_.name, left) if is_open else left, right)
        return py.call(type_.name, result) if _can_exceed(node, context) else result

    left, right = context.in_order([dividend, node.right], operand)
    if not isinstance(right, ast.Name | ast.Constant):
        return slowly(left, right)
    first, name = context.twice(left)
    test: ast.expr = py.compare(first, ast.GtE(), py.constant(0))
    if is_open:
        test = ast.Compare(py.constant(0), [ast.LtE(), ast.Lt()], [first, _limits(type_)[1]])
    if context.ranges.exact[node.right].low < 0:
        test = ast.BoolOp(ast.And(), [test, py.compare(py.copy(right), ast.Gt(), py.constant(0))])
    quickly = ast.BinOp(py.name(name), _OPERATORS[node.operator], right)
    return ast.IfExp(test, quickly, slowly(py.name(name), py.copy(right)))


def _on_floats(node: Operation, context: Context) -> ast.expr:
    if isinstance(node, checked.Cast):
        (value,) = context.operands(node.operand)
        return py.call("float", value) if isinstance(node.operand.type, Integer) else value
    if isinstance(node, checked.Unary):
        return ast.UnaryOp(ast.USub(), context.operands(node.operand)[0])
    sides = [node.left, node.right]
    for position, side in enumerate(sides):  # Next to a float, Python converts an integer by itself.
        if isinstance(side, checked.Cast) and isinstance(side.operand.type, Integer) and side.type is not F32:
            sides[position] = side.operand
            break
    left, right = context.in_order(sides, context.value)
    if node.operator != "/":
        return ast.BinOp(left, _OPERATORS[node.operator], right)
    divisor = node.right
    spread = context.ranges.exact.get(divisor.operand) if isinstance(divisor, checked.Cast) else None
    if (isinstance(divisor, checked.Constant) and divisor.data) or (spread and spread.low > 0):
        return ast.BinOp(left, ast.Div(), right)
    if (
        context.is_tuned
        and isinstance(right, ast.Name)
        and isinstance(left, ast.Name | ast.Constant | ast.Attribute)
    ):
        return ast.IfExp(
            right,
            ast.BinOp(left, ast.Div(), py.copy(right)),
            py.call("float_divide", py.copy(left), py.copy(right)),
        )
    return py.call("float_divide", left, right)
