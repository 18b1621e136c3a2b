"""`loop`, `for` and `while`, and the jumps. The optimiser turns a `while` that counts into a `for`."""

import ast
from collections.abc import Iterator
from contextlib import contextmanager

from aurorapy.amu import checked
from aurorapy.amu.checked import Node
from aurorapy.amu.translation import conditions, derived, variables
from aurorapy.amu.translation.context import Context, Round
from aurorapy.amu.types import VOID
from aurorapy.emit import py
from aurorapy.emit.lowering import DROPPED, RETURNED
from aurorapy.tuning.comparisons import negation

_MAX_REPEATED = 40  # nodes, in a step that is written again before each `continue`


@contextmanager
def _body(loop: Node, step: Node | None, context: Context) -> Iterator[list[ast.stmt]]:
    outer, context.round = context.round, Round(context.effects.of(loop), step)
    with context.scope(), context.nested() as body:
        yield body
    context.round = outer


def loop(node: checked.Loop, context: Context) -> None:
    sources, variable = context.in_order(node.sources, context.value), node.variable
    with _body(node, None, context) as body:
        context.step(node.span)
        target: ast.expr | None = variables.only_parts(variable, context)
        if not target:
            target = variables.noted(py.target(variables.new_name(variable, context)), variable)
            variables.receive(variable, node in context.unit.facts.copies.copied, context)
        context.deliver(node.body, DROPPED)
    if len(sources) == 1:
        values = derived.viewed(sources[0], node.sources[0].type, context.unit)
        context.note_contents(target, variable.type, context.aliases.of(node.sources[0]).inner)
    else:
        starts_at_zero = isinstance(sources[0], ast.Constant) and sources[0].value == 0
        values = py.call("range", *sources[starts_at_zero:])
    context.add(ast.For(target, values, body or [ast.Pass()], []), node.span)


def while_(node: checked.While, context: Context) -> None:
    """`continue` goes on to the step, so that is written before each one, and at the end of the body.

    A long step stands once, at the top, under a flag that says whether a round has run.
    """
    step, flag = node.step, None
    if step and len(checked.walk(step)) > _MAX_REPEATED:
        step, flag = None, context.names.fresh("has_begun")
        context.add(py.assign(flag, py.constant(False)), node.span)
    with _body(node, step, context) as body:
        if flag and node.step:
            with context.nested() as stepping:
                context.deliver(node.step, DROPPED)
            context.add(ast.If(py.name(flag), stepping or [ast.Pass()], []), node.step.span)
            context.add(py.assign(flag, py.constant(True)), node.step.span)
        test = conditions.condition(node.test, context) if node.test else py.constant(True)
        if body and node.test:  # The test needs statements of its own.
            context.add(ast.If(negation(test), [ast.Break()], []), node.test.span)
            test = py.constant(True)
        context.step(node.span)
        context.deliver(node.body, DROPPED)
        if step:
            context.deliver(step, DROPPED)
    context.add(ast.While(test, body or [ast.Pass()], []), node.span)


def jump(node: checked.Jump, context: Context) -> None:
    if node.keyword == "break":
        context.add(ast.Break(), node.span)
    elif node.keyword == "continue":
        if context.round and context.round.step:
            context.deliver(context.round.step, DROPPED)
        context.add(ast.Continue(), node.span)
    else:
        if node.value:
            context.deliver(node.value, RETURNED)
        if not node.value or node.value.type is VOID:
            context.add(ast.Return(None), node.span)
