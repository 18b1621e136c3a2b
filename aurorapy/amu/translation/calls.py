"""Calls of the program's functions, of the classes of its structs, and of `print`."""

from __future__ import annotations

import ast

from aurorapy.amu import checked, types
from aurorapy.amu.analysis.effects import Mark, holds_reference
from aurorapy.amu.checked import Node
from aurorapy.amu.translation import (
    budget,
    conditions,
    data,
    layout,
    printing,
)
from aurorapy.amu.translation.context import Context
from aurorapy.amu.translation.unit import Style
from aurorapy.amu.types import (
    NEVER,
)
from aurorapy.emit import py


def _arguments(arguments: list[checked.Argument], context: Context) -> list[ast.expr]:
    return context.in_order([each.value for each in arguments], context.value)


def call_by_name(
    callee: str, arguments: list[checked.Argument], names: list[str], context: Context
) -> ast.expr:
    """Python evaluates named arguments in the order that they are written, as amu does.

    It is slow at them, so the tuned style leaves out the names that change nothing.
    """
    call = py.call(callee)
    for (position, _, is_named), value in zip(arguments, _arguments(arguments, context), strict=True):
        if is_named and (call.keywords or position != len(call.args) or not context.is_tuned):
            call.keywords.append(ast.keyword(names[position], value))
        else:
            call.args.append(value)
    return call


def record(node: checked.Record, context: Context) -> ast.expr:
    type_, arguments = node.type, node.arguments
    if isinstance(type_, types.Record) and layout.has_class(type_):
        return call_by_name(
            layout.class_name(type_, context.unit), arguments, context.unit.members(type_), context
        )
    if isinstance(type_, types.Variant) and node.tag and arguments:
        callee = layout.tag_class(type_, node.tag, context.unit)
        return call_by_name(callee, arguments, context.unit.payload(type_, node.tag), context)
    if isinstance(type_, types.Variant) and node.tag:
        return data.tagged(type_, node.tag, [], context.unit)
    values = _arguments(arguments, context)
    if any(each.position != index for index, each in enumerate(arguments)):
        values = [context.saved(each) for each in values]
        by_position = {each.position: value for each, value in zip(arguments, values, strict=True)}
        values = [by_position[position] for position in range(len(values))]
    assert isinstance(type_, types.Tuple | types.Dynamic)
    return data.record(type_, values, context.unit)


def _text(node: Node, context: Context) -> ast.expr:
    """A string literal, or a choice between such, as a Python string."""
    if isinstance(node, checked.If) and node.otherwise:
        test = conditions.condition(node.arms[0].test, context)
        return py.at(
            ast.IfExp(test, _text(node.arms[0].body, context), _text(node.otherwise, context)), node.span
        )
    if isinstance(node, checked.Constant):
        return py.at(py.constant(node.data.decode(errors="replace")), node.span)
    return _text(node.children[0], context)


def print_(nodes: list[Node], context: Context) -> ast.expr:
    """All the arguments are evaluated before any is turned into text.

    A later one may change a view, or print before an array with a count beyond its storage fails.
    """
    texts = {node for node in nodes if data.is_text(node)}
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
    return py.call("print_while_compiling" if context.unit.style is Style.COMPILE_TIME else "print", *shown)
