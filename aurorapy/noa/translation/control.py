"""Blocks, conditionals, loops and jumps."""

import ast

from aurorapy.emit import py
from aurorapy.emit.lowering import DROPPED, RETURNED, Arm, Destination
from aurorapy.noa import syntax as s
from aurorapy.noa.analysis.kinds import Kind
from aurorapy.noa.translation import operators
from aurorapy.noa.translation.context import Context
from aurorapy.text.source import Span


def statements(block: s.Block, context: Context) -> None:
    """All of a block but its value."""
    for statement in context.resolution.order[block]:
        within(statement, DROPPED, context)


def within(node: s.Statement | None, to: Destination, context: Context) -> None:
    """Deliver a node, at whose end nothing that it has read is still waiting to be used."""
    if node:
        outer, context.statement_end = context.statement_end, node.span.end
        context.deliver(node, to)
        context.statement_end = outer


def result(node: s.Expression | None, to: Destination, span: Span | None, context: Context) -> None:
    """Deliver a value that may have been left out, and is then nil."""
    if node:
        context.deliver(node, to)
    elif not py.leaves(context.statements):
        context.give(py.constant(None), to, span)


def arms(node: s.If, context: Context) -> list[Arm]:
    def arm(branch: s.Branch) -> Arm:
        test, body = branch.test, branch.body
        return Arm(lambda: operators.test(test, context), lambda to: within(body, to, context), branch.span)

    return [arm(each) for each in node.branches]


def is_short(node: s.If) -> bool:
    """Whether an `if` was written as Python writes `a if test else b`."""
    is_plain = not any(each.statements or isinstance(each.result, s.Jump) for each in s.arms(node))
    return is_plain and len(node.branches) == 1 and "\n" not in node.span.text


def ends_in_self_call(node: s.Expression | None, context: Context) -> bool:
    """Whether its value can be that of a call of the `func` that it is in."""
    match node:
        case s.Logical():
            return ends_in_self_call(node.operands[-1], context) and not context.facts.is_converted(node)
        case s.Block():
            return ends_in_self_call(node.result, context)
        case s.If():
            return any(ends_in_self_call(each, context) for each in s.arms(node))
    callee = context.resolution.meaning(node.callee) if isinstance(node, s.Call) else None
    return isinstance(callee, s.Func) and context.resolution.frames.get(callee) is context.frame


def short_cuts(node: s.Logical, context: Context) -> None:
    """Return early if an operand before the last decides a chain. That leaves the last a tail call."""
    start = len(context.statements)
    for operand in node.operands[:-1]:
        value = context.value(operand)
        if context.facts.is_only(operand, Kind.BOOLEAN):
            test, value = value, py.constant(node.operator == "or")
        else:
            value = context.saved(value, "result")
            test = operators.truth(operand, py.copy(value), context)
        decides = test if node.operator == "or" else operators.negation(test)
        with context.nested() as way_out:
            context.give(value, RETURNED, operand.span)
        context.add(ast.If(decides, way_out, []), operand.span)
    context.deliver(node.operands[-1], RETURNED)
    returns = (each for each in py.walk(context.statements[start:]) if isinstance(each, ast.Return))
    context.passed += [(each.value, node) for each in returns if each.value]


def loop(node: s.Loop, to: Destination, context: Context) -> None:
    with context.nested() as body, context.inside(loop=node, loop_result=to):
        within(node.body, DROPPED, context)
    context.add(ast.While(py.constant(True), body or [ast.Pass()], []), node.span)


def jump(node: s.Jump, context: Context) -> None:
    if node.keyword == "continue" or (node.keyword == "return" and context.for_result):
        if node.keyword == "return":
            result(node.value, context.for_result or DROPPED, node.span, context)
        context.add(ast.Continue(), node.span)
        return
    to = RETURNED if node.keyword == "return" else context.loop_result
    result(node.value, to, node.span, context)
    if to is not RETURNED:
        context.add(ast.Break(), node.span)
