"""Blocks and conditionals."""

import ast
from functools import partial

from aurorapy.amu import checked
from aurorapy.amu.translation import conditions, variants
from aurorapy.amu.translation.context import Context
from aurorapy.amu.types import VOID, Integer
from aurorapy.emit import py
from aurorapy.emit.lowering import DROPPED, Arm, Destination, Stored


def block(node: checked.Block, to: Destination, context: Context) -> None:
    with context.scope():
        if switch := variants.as_match(node, context):
            variants.switch(*switch, to, context)
            return
        for statement in node.statements:
            context.deliver(statement, DROPPED)
        if node.result:
            context.deliver(node.result, to)


def as_value(node: checked.Block | checked.If, context: Context) -> ast.expr:
    if variants.as_match(node, context):
        result = context.names.fresh("result")
        context.deliver(node, Stored(result))
        return py.name(result)
    if isinstance(node, checked.Block):
        for statement in node.statements:
            context.deliver(statement, DROPPED)
    last = node.result if isinstance(node, checked.Block) else node.otherwise
    assert last
    if isinstance(node, checked.If) and node.arms:
        return context.chosen(_arms(node, context), partial(context.deliver, last))
    return context.value(last)


def _arms(node: checked.If, context: Context) -> list[Arm]:
    return [
        Arm(partial(conditions.condition, test, context), partial(context.deliver, body), span)
        for test, body, span in node.arms
    ]


def conditional(node: checked.If, to: Destination, context: Context) -> None:
    def otherwise(to: Destination) -> None:
        if node.otherwise:
            context.deliver(node.otherwise, to)

    if switch := variants.as_match(node, context):
        variants.switch(*switch, to, context)
    elif node.arms:
        context.choose(_arms(node, context), otherwise, DROPPED if node.type is VOID else to)
    else:
        otherwise(to)


def unmatched(node: checked.Unmatched, context: Context) -> None:
    message: ast.expr = py.constant("no arm of this switch matches its subject")
    if isinstance(node.subject.type, Integer):
        subject = ast.FormattedValue(context.value(node.subject), -1, None)
        message = ast.JoinedStr([py.constant("no arm of this switch matches "), subject])
    context.add(ast.Raise(py.call("Fault", message), None), node.span)
