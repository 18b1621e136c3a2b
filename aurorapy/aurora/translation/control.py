"""Blocks, `if` and `branch`."""

import ast
from functools import partial

from aurorapy.aurora import syntax
from aurorapy.aurora.translation.context import Context
from aurorapy.emit import py
from aurorapy.emit.lowering import DROPPED, RETURNED, Arm, Destination


def sequence(node: syntax.Block | syntax.Defer, context: Context, to: Destination) -> None:
    for each in node.body[:-1]:
        context.deliver(each, DROPPED)
    if node.body:
        context.deliver(node.body[-1], to)
    else:
        context.give(context.nothing(), to, node.span)


def block(node: syntax.Block, context: Context, to: Destination) -> None:
    outer, context.block_names = context.block_names, []
    sequence(node, context, to)
    if not context.plan.is_tuned:  # Tuning relies on each variable having one meaning.
        for name in reversed(context.block_names):
            context.names.release(name)
    context.block_names = outer


def block_value(node: syntax.Block, context: Context) -> ast.expr:
    if suits_a_function(node, context):
        name = context.names.block()
        with context.nested() as body:
            block(node, context, RETURNED)
        context.add(py.function(name, py.parameters([]), body), node.span)
        return py.at(py.call(name), node.span)
    for each in node.body[:-1]:
        context.deliver(each, DROPPED)
    return context.operands(node.body[-1])[0] if node.body else context.nothing()


def suits_a_function(node: syntax.Block, context: Context) -> bool:
    """A block with names of its own does; but in a recursion it would add frames and hide tail calls."""
    plan = context.plan
    return bool(plan.found.blocks[node].bindings) and not (
        plan.is_tuned or plan.calls.recurses[context.target]
    )


def choice(node: syntax.Choice, context: Context, to: Destination) -> None:
    context.choose(_arms(node, context), partial(block, node.otherwise, context), to)


def choice_value(node: syntax.Choice, context: Context) -> ast.expr:
    return context.chosen(_arms(node, context), partial(block, node.otherwise, context))


def _arms(node: syntax.Choice, context: Context) -> list[Arm]:
    return [
        Arm(partial(_test, test, context), partial(block, arm, context), test.span) for test, arm in node.arms
    ]


def _test(node: syntax.Expression, context: Context) -> ast.expr:
    return context.read([node], context.as_bytes)[0]
