"""Operators, prints, storage and assertions: each becomes a call of the runtime helper that defines it."""

import ast

from aurorapy.aurora import syntax
from aurorapy.aurora.scopes import COMPARISONS
from aurorapy.aurora.translation.context import Context
from aurorapy.emit import py
from aurorapy.emit.lowering import DROPPED

_HELPERS = {"+": "add", "-": "sub", "*": "mul", "/": "div", "^": "pow_", "and": "and_", "or": "or_"}


def helper_for(node: syntax.Operation) -> str:
    return "neg" if len(node.operands) == 1 else _HELPERS.get(node.operator, node.operator)


def operation(node: syntax.Operation, context: Context) -> ast.expr:
    operator, operands = node.operator, node.operands
    if operator in ("pull", "push"):
        target, value = context.in_order(operands, context.value)
        values = [context.as_number(operands[0], target), context.as_bytes(operands[1], value)]
    else:
        values = context.read(operands, context.as_bytes if operator in ("and", "or") else context.as_number)
    if operator == "/" and not (type(divisor := operands[1]) is syntax.Number and divisor.value):
        context.plan.can_fail = True
    return py.at(py.call(helper_for(node), *values), node.span)


def storage(node: syntax.Storage, context: Context) -> ast.expr:
    if node.word == "callvalue":
        return py.at(py.constant(0), node.span)
    return py.at(py.call(node.word, *context.read(node.operands, context.as_number)), node.span)


def printing(node: syntax.Print, context: Context) -> ast.expr:
    if node.word == "echo" and type(node.operand) is syntax.Text:
        operand: ast.expr = py.at(py.constant(node.operand.text.replace("\0", "")), node.operand.span)
    else:
        (operand,) = context.read([node.operand], context.as_output)
        context.plan.echoes_values |= node.word == "echo"
    return py.at(py.call("print_" if node.word == "print" else node.word, operand), node.span)


def assertion(node: syntax.Assert, context: Context) -> ast.expr:
    """Under `aurorapy test` it is noted, with both sides if it compares. Otherwise it is only evaluated."""
    plan, test = context.plan, node.test
    computed = [] if isinstance(node.message, str) else [node.message]
    if not plan.is_tested:
        for operand in test, *computed:
            context.give(context.operands(operand)[0], DROPPED, node.span)
        return context.nothing()
    if isinstance(test, syntax.Operation) and test.operator in COMPARISONS:
        values = context.in_order([*test.operands, *computed], context.value)
        sides = [context.saved(each, "side") for each in values[:2]]
        holds: ast.expr = py.call(test.operator, *map(context.as_number, test.operands, map(py.copy, sides)))
    else:
        values, sides = context.in_order([test, *computed], context.value), []
        holds = context.as_bytes(test, values[0])
    if isinstance(node.message, str):
        message: ast.expr = py.constant(node.message)
    else:
        message = py.call("text_of", context.as_output(node.message, values[-1]))
    plan.assertions.append(node)
    return py.at(py.call("assert_", py.constant(len(plan.assertions) - 1), holds, message, *sides), node.span)
