"""Blocks, conditionals, loops and jumps."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from aurorapy.amu import checked, types
from aurorapy.amu.checked import Node
from aurorapy.amu.translation import (
    conditions,
    derived,
    variables,
)
from aurorapy.amu.translation.context import Context
from aurorapy.amu.types import (
    VOID,
    Integer,
)
from aurorapy.emit import py
from aurorapy.emit.lowering import DROPPED, RETURNED, Arm, Destination


def statements(block: checked.Block, context: Context) -> None:
    for statement in block.statements[_unpack(block.statements, context) :]:
        context.deliver(statement, DROPPED)


def _unpack(statements: list[Node], context: Context) -> int:
    """The bindings of a pattern, as `_, width, height = shape`. Gives how many statements that covers."""
    bindings = []
    for each in statements:
        if not (isinstance(each, checked.Declare) and isinstance(each.value, checked.Payload)):
            break
        if each.variable in context.storage.boxed or each.value in context.unit.facts.copies.copied:
            return 0
        bindings.append((each.variable, each.value))
    if not bindings:
        return 0
    payload = bindings[0][1]
    assert isinstance(payload.subject.type, types.Variant)
    names = {element.position: variables.new_name(variable, context) for variable, element in bindings}
    positions = range(-1, len(payload.subject.type.tags[payload.tag].fields))
    targets = ast.Tuple([py.target(names.get(each, "_")) for each in positions], py.STORE)
    context.add(py.assign(targets, context.value(payload.subject)), payload.span)
    return len(bindings)


def arms(node: checked.If, context: Context) -> list[Arm]:
    return [
        Arm(partial(conditions.condition, test, context), partial(context.deliver, body), span)
        for test, body, span in node.arms
    ]


def conditional(node: checked.If, to: Destination, context: Context) -> None:
    def otherwise(to: Destination) -> None:
        if node.otherwise:
            context.deliver(node.otherwise, to)

    if node.arms:
        context.choose(arms(node, context), otherwise, DROPPED if node.type is VOID else to)
    else:
        otherwise(to)


def unmatched(node: checked.Unmatched, context: Context) -> None:
    message: ast.expr = py.constant("no arm of this switch matches its subject")
    if isinstance(node.subject.type, Integer):
        subject = ast.FormattedValue(context.value(node.subject), -1, None)
        message = ast.JoinedStr([py.constant("no arm of this switch matches "), subject])
    context.add(ast.Raise(py.call("Fault", message), None), node.span)


def jump(node: checked.Jump, context: Context) -> None:
    if node.keyword != "return":
        context.add(ast.Break() if node.keyword == "break" else ast.Continue(), node.span)
        return
    if node.value:
        context.deliver(node.value, RETURNED)
    if not node.value or node.value.type is VOID:
        context.add(ast.Return(None), node.span)


def loop(node: checked.Loop, context: Context) -> None:
    sources = context.in_order(node.sources, context.value)
    with context.scope(), _opening_views(node, context), context.nested() as body:
        name = variables.new_name(node.variable, context) if node.variable else None
        context.step(node.span)
        if node.variable:
            variables.receive(node.variable, node in context.unit.facts.copies.copied, context)
        context.deliver(node.body, DROPPED)
    if name is None:
        context.add(_while(body, context), node.span)
        return
    if len(sources) == 1:
        values = derived.viewed(sources[0], node.sources[0].type, context.unit)
    else:
        starts_at_zero = isinstance(sources[0], ast.Constant) and sources[0].value == 0
        values = py.call("range", *sources[starts_at_zero:])
    context.add(ast.For(py.target(name), values, body or [ast.Pass()], []), node.span)


@contextmanager
def _opening_views(loop: checked.Loop, context: Context) -> Iterator[None]:
    outer = {**context.windows}
    if context.is_tuned and not any(map(context.effects.of, loop.sources)):
        for view in context.unit.facts.windows.to_open(loop):
            if view not in outer and view in context.unit.variables:
                names = context.windows[view] = [
                    context.names.fresh(f"{view.name}_{each}") for each in ("items", "start", "count")
                ]
                targets = ast.Tuple([*map(py.target, names)], py.STORE)
                context.add(
                    py.assign(targets, py.call("open_view", variables.read(view, context))), loop.span
                )
    yield
    context.windows = outer


def _while(body: list[ast.stmt], context: Context) -> ast.stmt:
    """The tuned style keeps `while True`: only there does CPython 3.11 speed up a running loop."""
    match body:
        case [ast.If(test, [ast.Break()], []), *rest] if not context.is_tuned:
            return ast.While(conditions.negated(test), rest or [ast.Pass()], [])
    return ast.While(py.constant(True), body or [ast.Pass()], [])
