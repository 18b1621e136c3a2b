"""Comparisons and logic. As a condition they are Python's booleans, and only as a value 1 or 0."""

from __future__ import annotations

import ast

from aurorapy.amu import checked
from aurorapy.amu.analysis.effects import Mark
from aurorapy.amu.checked import Node
from aurorapy.amu.translation import budget, data, derived, layout
from aurorapy.amu.translation.context import Context
from aurorapy.amu.types import NULL, Dynamic, Float, Integer, Pointer, Variant, size
from aurorapy.emit import py
from aurorapy.tuning.comparisons import negation

_ORDERS: dict[str, ast.cmpop] = {"<": ast.Lt(), "<=": ast.LtE(), ">": ast.Gt(), ">=": ast.GtE()}


def as_number(node: Node, context: Context) -> ast.expr:
    test = condition(node, context)
    is_negated = isinstance(test, ast.UnaryOp) and isinstance(test.op, ast.Not)
    if (isinstance(test, ast.Compare) or is_negated) and not context.is_tuned:
        return py.call("int", test)
    return ast.IfExp(test, py.constant(1), py.constant(0))


def condition(node: Node, context: Context) -> ast.expr:
    """An expression that is true to Python if the condition holds."""
    (test,) = context.in_order([node], lambda each: _condition(each, context))
    return test if py.span_of(test) else py.at(test, node.span)


def _condition(node: Node, context: Context) -> ast.expr:
    match node:
        case checked.Unary(operator="!"):
            return negation(condition(node.operand, context))
        case checked.Test(operator="&&" | "||"):
            return _logic(node, context)
        case checked.Test(left=Node(Variant() as variant)) if tag := _bare_tag(node.right):
            test = layout.has_tag(context.operands(node.left)[0], variant, tag, context.unit)
            return test if node.operator == "==" else negation(test)
        case checked.Test(operator="==" | "!="):
            context.charge(budget.READING, size(node.left.type), node.span)
            left, right = context.in_order([node.left, node.right], lambda side: _side(side, node, context))
            if isinstance(node.left.type, Dynamic) and Mark.PRINTS in context.effects.of(node.right):
                left, right = context.saved(left), context.saved(right)  # Reading the left side can fail.
            test = derived.equal(left, right, node.left.type, context.unit)
            return test if node.operator == "==" else negation(test)
        case checked.Test():
            left, right = context.in_order([node.left, node.right], lambda side: _side(side, node, context))
            is_ordered = not isinstance(node.left.type, Float)
            return py.noted(py.compare(left, _ORDERS[node.operator], right), ordered=is_ordered)
        case checked.HasTag(subject=Node(Variant() as variant)):
            return layout.has_tag(context.value(node.subject), variant, node.tag, context.unit)
        case _ if isinstance(node.type, Pointer) or node.type is NULL:
            return py.compare(context.value(node), ast.IsNot(), py.name("NULL"))
    return context.value(node)


def _bare_tag(value: Node) -> str | None:
    """The tag of a variant that is written without a payload."""
    match value:
        case checked.Record(arguments=[], tag=tag) | checked.Constant(data=(tag,)):
            return tag
    return None


def _side(side: Node, test: checked.Test, context: Context) -> ast.expr:
    """In `a % b == 0` the sign of the remainder does not matter, so Python's will do.

    The optimiser is told of a side that the loop around it cannot change: it may be the end of a `range`.
    """
    is_against_zero = test.operator in ("==", "!=") and getattr(test.right, "data", None) == 0
    if is_against_zero and isinstance(side, checked.Binary) and side.operator == "%":
        left, right = context.operands(side.left, side.right)
        return py.noted(ast.BinOp(left, ast.Mod(), right), span=side.span, type=side.type)
    value, effects = data.text_to_read(side) or context.value(side), context.effects
    may_end_a_range = isinstance(side.type, Integer) and not effects.of(side)
    if context.round and may_end_a_range and not effects.can_change(context.round.effects, side):
        for each in (each for each in py.walk(value) if isinstance(each, ast.expr)):
            py.noted(each, fixed=True)
    return value


def _logic(node: checked.Test, context: Context) -> ast.expr:
    """A whole chain of `&&`, or of `||`. An operand that needs statements gets them under an `if`."""
    sign, first = node.operator, node.left
    rest = [node.right]
    while isinstance(first, checked.Test) and first.operator == sign:
        rest.append(first.right)
        first = first.left
    tests = [condition(first, context)]
    flag = None

    def so_far() -> ast.expr:
        return ast.BoolOp(ast.And() if sign == "&&" else ast.Or(), tests) if len(tests) > 1 else tests[0]

    for operand in reversed(rest):
        with context.nested() as setup:
            test = condition(operand, context)
        if not setup:
            tests.append(test)
            continue
        flag = flag or context.names.fresh("holds")
        context.add(py.assign(flag, so_far()), node.span)
        is_open = py.name(flag) if sign == "&&" else ast.UnaryOp(ast.Not(), py.name(flag))
        context.add(ast.If(is_open, [*setup, py.at(py.assign(flag, test), operand.span)], []), operand.span)
        tests = [py.name(flag)]
    return so_far()
