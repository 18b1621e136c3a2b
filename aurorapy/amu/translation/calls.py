"""Calls of the program's functions, of the classes of its structs, and of `print`."""

from __future__ import annotations

import ast

from aurorapy.amu import checked, types
from aurorapy.amu.analysis.effects import Mark, holds_reference
from aurorapy.amu.checked import Node
from aurorapy.amu.translation import budget, conditions, data, layout, printing
from aurorapy.amu.translation.context import Context
from aurorapy.amu.types import NEVER
from aurorapy.emit import py


def call_by_name(
    callee: str, arguments: list[checked.Argument], names: list[str], context: Context
) -> ast.expr:
    """Python evaluates named arguments in the order that they are written, as amu does.

    It is slow at them, so the tuned style leaves out the names that change nothing.
    """
    call = py.call(callee)
    values = context.in_order([each.value for each in arguments], context.value)
    for (position, _, is_named), value in zip(arguments, values, strict=True):
        if is_named and (call.keywords or position != len(call.args) or not context.is_tuned):
            call.keywords.append(ast.keyword(names[position], value))
        else:
            call.args.append(value)
    return call


def record(node: checked.Record, context: Context) -> ast.expr:
    type_, arguments = node.type, node.arguments
    if isinstance(type_, types.Record) and layout.has_class(type_, context.unit):
        callee = layout.class_name(type_, context.unit)
        return call_by_name(callee, arguments, context.unit.members(type_), context)
    if isinstance(type_, types.Variant) and node.tag and arguments:
        callee = layout.tag_class(type_, node.tag, context.unit)
        return call_by_name(callee, arguments, context.unit.payload(type_, node.tag), context)
    if isinstance(type_, types.Variant) and node.tag:
        return data.tagged(type_, node.tag, [], context.unit)
    values = context.in_order(node.children, context.value)
    if any(each.position != index for index, each in enumerate(arguments)):
        values = [context.saved(each) for each in values]
        by_position = {each.position: value for each, value in zip(arguments, values, strict=True)}
        values = [by_position[position] for position in range(len(values))]
    assert isinstance(type_, types.Record | types.Dynamic)
    return data.record(type_, values, context.unit)


def _is_text(node: Node, may_choose: bool = True) -> bool:
    """Whether this is a string literal, or one `if` with a literal on each side."""
    match node:
        case checked.Share(types.View(), bounds=[]) | checked.Block(statements=[], result=Node()):
            return _is_text(node.children[0], may_choose)
        case checked.If(arms=[arm], otherwise=Node() as otherwise) if may_choose:
            return _is_text(arm.body, False) and _is_text(otherwise, False)
    return isinstance(node, checked.Constant) and isinstance(node.data, bytes) and not node.label


def _text(node: Node, context: Context) -> ast.expr:
    """Such a node as a Python string."""
    if isinstance(node, checked.Constant):
        return py.at(py.constant(node.data.decode(errors="replace")), node.span)
    if isinstance(node, checked.If):
        test, one, other = node.children
        choice = ast.IfExp(conditions.condition(test, context), _text(one, context), _text(other, context))
        return py.at(choice, node.span)
    return _text(node.children[0], context)


def print_(nodes: list[Node], context: Context) -> ast.expr:
    """All the arguments are evaluated before any is turned into text.

    A later one may change a view, or print before an array with a count beyond its storage fails.
    """
    texts = {node for node in nodes if _is_text(node)}
    values = context.in_order(
        nodes, lambda node: _text(node, context) if node in texts else context.value(node)
    )
    for node in nodes:
        context.charge(budget.PRINTING, types.size(node.type), node.span)
    shows_a_view = any(
        holds_reference(each.type) and not isinstance(each.type, types.Pointer)
        for each in nodes[:-1]
        if each not in texts
    )
    if shows_a_view and any(
        {Mark.WRITES_SHARED, Mark.PRINTS} & context.effects.of(each) for each in nodes[1:]
    ):
        values = [context.saved(each) for each in values]
    shown = [
        value if node in texts or node.type is NEVER else printing.printable(value, node.type, context.unit)
        for node, value in zip(nodes, values, strict=True)
    ]
    return py.call("print", *shown)
