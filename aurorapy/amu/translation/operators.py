"""Operators and casts on numbers, in their plain and safe form.

Python's integers never overflow, so a result is wrapped to its type: `s32(a + b)`. And where Python's
operator differs from amu's, a helper stands in: `int_divide(a, b)`. The optimiser takes out what is needless.
"""

import ast

from aurorapy.amu import checked
from aurorapy.amu.translation.context import Context
from aurorapy.amu.types import F32, Integer, Pointer, Type
from aurorapy.emit import py
from aurorapy.tuning.rules import operand_of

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
_SIGNED_DIVISIONS = {"/": "int_divide", "%": "int_remainder"}


def operation(node: Operation, context: Context) -> ast.expr:
    if isinstance(node.type, Integer):
        result = py.noted(_on_integers(node, node.type, context), type=node.type)
        return py.call(node.type.name, py.at(result, py.span_of(result) or node.span))
    if isinstance(node.type, Pointer):  # A struct and its named tuple have the same attributes.
        return context.in_order(node.children, context.value)[0]
    result = _on_floats(node, context)
    is_exact = not isinstance(node, checked.Binary) and node.operand.type is F32
    return py.call("f32", result) if node.type is F32 and not is_exact else result


def _on_integers(node: Operation, type_: Integer, context: Context) -> ast.expr:
    """The exact result, before it is wrapped."""
    operands = context.in_order(node.children, context.value)
    if isinstance(node, checked.Cast):
        return _converted(operands[0], node.operand.type, type_)
    if isinstance(node, checked.Unary):
        return ast.UnaryOp(ast.USub() if node.operator == "-" else ast.Invert(), operands[0])
    left, right = operands
    if type_.signed and node.operator in _SIGNED_DIVISIONS:
        return py.call(_SIGNED_DIVISIONS[node.operator], left, right)
    if node.operator in ("<<", ">>"):
        right = py.call("shift_count", right)
    return ast.BinOp(left, _OPERATORS[node.operator], right)


def _converted(value: ast.expr, given: Type, wanted: Integer) -> ast.expr:
    """`s64(u64(n - 1))` is `s64(n - 1)`, whose range is much the smaller if `n` can be 0."""
    if not isinstance(given, Integer):
        return py.call("float_to_int", value)
    is_wrapped = isinstance(value, ast.Call) and py.called(value) == given.name
    return operand_of(value) if is_wrapped and given is not wanted and given.bits >= wanted.bits else value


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
    if isinstance(node.right, checked.Constant) and node.right.data:
        return ast.BinOp(left, ast.Div(), right)
    return py.call("float_divide", left, right)
