"""Numbers, comparisons and truth.

Python's own operator is written wherever the kinds show that it does what Noa's does, and a helper elsewhere.
"""

import ast
import math

from aurorapy.emit import py
from aurorapy.noa import syntax as s
from aurorapy.noa.analysis.kinds import Kind
from aurorapy.noa.translation import guards
from aurorapy.noa.translation.context import Context
from aurorapy.noa.translation.passes import without_literal
from aurorapy.tuning import comparisons
from aurorapy.tuning.intervals import NO_INT, Interval
from aurorapy.tuning.rules import Effect, bounded, with_effect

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

# ---- Numbers ----


def number(node: s.Expression, value: float, context: Context) -> ast.expr:
    if math.isinf(value):
        infinity: ast.expr = with_effect(py.attribute(py.name("math"), "inf"), Effect.PURE)
        return bounded(infinity if value > 0 else ast.UnaryOp(ast.USub(), infinity), NO_INT)
    if context.facts.is_whole(node):
        return py.constant(int(value))
    whole, point, fraction = node.span.text.partition(".")
    is_spelled = isinstance(node, s.Number) and point
    return py.constant(value, f"{whole.lstrip('0') or 0}.{fraction}" if is_spelled else None)


def as_float(value: ast.expr) -> ast.expr:
    match value:
        case ast.Constant(int(whole)):
            return py.at(py.constant(float(whole)), py.span_of(value))
        case ast.Attribute(ast.Name("math")) | ast.UnaryOp(operand=ast.Attribute(ast.Name("math"))):
            return value
    return py.call("float", value)


def binary(node: s.Binary, context: Context) -> ast.expr:
    left, right = context.operands(node.left, node.right)
    if node.operator in _ARITHMETIC:
        return arithmetic(node, left, right, context)
    left, right = _matched(node, left, right, context)
    if node.operator in _ORDER:
        return _ordering(node, left, right, context)
    equal = _equality(node, left, right, context)
    return equal if node.operator == "==" else negation(equal)


def _matched(node: s.Binary, left: ast.expr, right: ast.expr, context: Context) -> tuple[ast.expr, ast.expr]:
    """Under `-O`, a literal beside a float is a float: Python is quicker with two of a kind."""

    def matched(value: ast.expr, other: s.Expression) -> ast.expr:
        is_wanted = context.options.optimize and _is_int_literal(value) and not context.facts.is_whole(other)
        return as_float(value) if is_wanted and not context.facts.may_be_int(other) else value

    return matched(left, node.right), matched(right, node.left)


def _is_int_literal(value: ast.expr) -> bool:
    return isinstance(value, ast.Constant) and type(value.value) is int


def arithmetic(node: s.Binary, left: ast.expr, right: ast.expr, context: Context) -> ast.expr:
    facts, (operator, helper) = context.facts, _ARITHMETIC[node.operator]
    left, right = _matched(node, left, right, context)
    if node.operator == "/" and not _are_numbers(node, context):
        context.cases.add("HAS_ODD_DIVISIONS")
    if not (facts.of(node) and facts.python_can_take(node.operator, node.left, node.right)):
        return py.call(helper, left, right)
    if node.operator == "/":
        if facts.may_be(node.right, Kind.ZERO, Kind.BOOLEAN):
            return py.noted(py.call(helper, left, right), numbers=_are_numbers(node, context))
    elif not facts.is_whole(node) and facts.may_be_int(node.left) and facts.may_be_int(node.right):
        # The result counts as a float, so one operand has to be one.
        if facts.is_number(node.left) and not _is_int_literal(right):
            left = as_float(left)
        elif facts.is_number(node.right):
            right = as_float(right)
        else:
            return py.call(helper, left, right)
    result = py.at(_native(ast.BinOp(left, operator(), right), node, context), node.span)
    is_exact = not (facts.is_whole(node) and facts.may_be(node, Kind.LARGE)) or facts.is_always_exact
    if not (is_exact or facts.may_be(node, Kind.NEGATIVE)):
        bounded(result, Interval(0, math.inf, mixed=True))  # So its check needs to look only one way.
    return result if is_exact else py.call("as_double", result)


def _are_numbers(node: s.Binary | s.Unary, context: Context) -> bool:
    return all(map(context.facts.is_number, s.operands(node)))


def _native(operation: ast.expr, node: s.Binary | s.Unary, context: Context) -> ast.expr:
    if _are_numbers(node, context):
        return with_effect(operation, Effect.PURE)
    context.cases.add("HAS_NUMBER_CHECKS")
    return with_effect(operation, Effect.FAILS)


def _ordering(node: s.Binary, left: ast.expr, right: ast.expr, context: Context) -> ast.expr:
    facts, (operator, strict, helper) = context.facts, _ORDER[node.operator]
    if not facts.python_can_take(node.operator, node.left, node.right):
        test: ast.expr = py.call(helper, left, right)
    elif facts.may_be(node.left, Kind.NAN) or facts.may_be(node.right, Kind.NAN):
        test = _native(py.compare(left, strict(), right), node, context)
    else:
        test = _native(py.compare(left, operator(), right), node, context)
        return py.noted(test, ordered=_are_numbers(node, context))
    return test if operator is strict else negation(test)


def _equality(node: s.Binary, left: ast.expr, right: ast.expr, context: Context) -> ast.expr:
    if isinstance(node.right, s.Nil | s.Boolean):
        return without_literal(py.compare(left, ast.Is(), right))
    if context.facts.have_python_equality(node.left, node.right):
        return py.compare(left, ast.Eq(), right)
    return py.call("are_equal", left, right)


def unary(node: s.Unary, context: Context) -> ast.expr:
    facts = context.facts
    if node.operator == "not":
        return negation(context.in_order([node.operand], lambda each: test(each, context))[0])
    [operand] = context.operands(node.operand)
    if node.operator == "+":
        return operand
    if not facts.python_can_take("-", node.operand):
        return py.call("minus", py.constant(0), operand)
    if facts.is_whole(node) and facts.is_number(node.operand):
        return ast.UnaryOp(ast.USub(), operand)
    # For a float, Python's `-x` would turn 0 into the negative zero.
    return _native(
        ast.BinOp(py.constant(0 if facts.is_whole(node) else 0.0), ast.Sub(), operand), node, context
    )


# ---- Truth ----


def test(node: s.Expression, context: Context) -> ast.expr:
    """Lower a node of which only the truth counts."""
    if isinstance(node, s.Logical):
        chain = logical(node, context, truth_only=True)
        return py.at(chain, node.span if context.facts.is_only(node, Kind.BOOLEAN) else None)
    return truth(node, context.value(node), context)


def truth(node: s.Expression, value: ast.expr, context: Context) -> ast.expr:
    """What is true to Python just when `value`, which `node` was lowered to, is true to Noa."""
    if isinstance(value, ast.IfExp) and value.__dict__.get("is_any"):
        return value.body  # For an empty list, Python's `False` will do as well as Noa's nil.
    if context.facts.has_python_truth(node):
        return value
    if not context.facts.may_be(node, Kind.BOOLEAN):
        return without_literal(py.compare(value, ast.IsNot(), py.constant(None)))
    return py.call("is_true", value)


def logical(node: s.Logical, context: Context, truth_only: bool = False, into: str | None = None) -> ast.expr:
    """`and` and `or`. `into` is a new variable that may hold the result on the way, if one is needed."""

    def lower(operand: s.Expression) -> ast.expr:
        return test(operand, context) if truth_only else context.value(operand)

    lowered: list[tuple[list[ast.stmt], ast.expr]] = []
    for operand in node.operands:
        with context.nested() as setup:
            lowered.append((setup, context.in_order([operand], lower)[0]))
    (setup, first), *rest = lowered
    context.statements += setup
    is_and, has_python_truth = node.operator == "and", context.facts.has_python_truth
    if not any(setup for setup, _ in rest):
        if truth_only or all(map(has_python_truth, node.operands[:-1])):
            return ast.BoolOp(ast.And() if is_and else ast.Or(), [value for _, value in lowered])
        if len(rest) == 1 and isinstance(first, ast.Name):
            holds, second = truth(node.operands[0], py.copy(first), context), rest[0][1]
            return ast.IfExp(holds, second, first) if is_and else ast.IfExp(holds, first, second)

    later = [part for setup, value in rest for part in (*setup, value)]
    result = into if into and into not in py.names_in(*later) else context.names.fresh("result")
    context.add(py.assign(result, first), node.operands[0].span)
    holds = py.name(result) if truth_only else truth(node.operands[0], py.name(result), context)
    for operand, (setup, value) in zip(node.operands[1:], rest, strict=True):
        body = [*setup, py.assign(result, value)]
        guards.only_if(holds if is_and else negation(holds), body, operand.span, context)
        # From here on the result may be that of any operand so far.
        is_plain = isinstance(holds, ast.Name) and (truth_only or has_python_truth(operand))
        holds = py.name(result) if is_plain else py.call("is_true", py.name(result))
    return py.name(result)


def negation(test: ast.expr) -> ast.expr:
    """`not test`, as a value."""
    is_comparison = isinstance(
        vars(test)["operand"] if type(getattr(test, "op", None)) is ast.Not else test, ast.Compare
    )
    return comparisons.negation(test) if is_comparison else ast.UnaryOp(ast.Not(), test)
