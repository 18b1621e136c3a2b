"""Literals, tapes, and the records that shapes build: named tuples, or plain ones in the tuned style."""

import ast

from aurorapy.aurora import syntax
from aurorapy.aurora.translation.context import Context
from aurorapy.aurora.translation.naming import distinct
from aurorapy.emit import py


def number(node: syntax.Number) -> ast.expr:
    """It keeps the author's spelling, as far as Python has that too."""
    text = node.span.text
    is_python = "__" not in text and text[-1:] != "_" and (text[:1] != "0" or text[1:2] in ("x", "X"))
    is_kept = is_python and 0 < len(text) < 100 and not text.isdigit()
    return py.at(py.constant(node.value, text if is_kept else None), node.span)


def text(node: syntax.Text, context: Context) -> ast.expr:
    helper = "Reel" if context.plan.dialect.has_reels else "text_tape"
    return py.at(py.call(helper, py.constant(node.text)), node.span)


def tape(node: syntax.Tape, context: Context) -> ast.expr:
    if context.plan.dialect.has_reels and any(type(each) is not syntax.Number for each in node.items):
        context.plan.can_fail = True
    return py.at(py.call("tape", *context.read(node.items, context.as_bytes)), node.span)


def class_of(shape: syntax.Shape, context: Context) -> ast.expr:
    """A shape's named tuple. A declaration holds outside its block, so it is defined at the top."""
    plan = context.plan
    if shape not in plan.classes:
        plan.classes[shape] = distinct(shape.fields, reserved=["mro"])  # A named tuple refuses that one.
        fields: list[ast.stmt] = [
            ast.AnnAssign(py.target(each), py.name("int"), None, 1) for each in plan.classes[shape]
        ]
        definition = py.class_(plan.naming.of[shape], [py.name("NamedTuple")], fields)
        plan.definitions.append(py.at(definition, shape.span))
    return py.name(plan.naming.of[shape])


def build(node: syntax.Build, context: Context) -> ast.expr:
    values = context.read(node.values, context.as_number)
    if context.plan.is_tuned:
        return py.at(ast.Tuple(values, py.LOAD), node.span)
    return py.at(py.call(class_of(node.shape, context), *values), node.span)


def field(node: syntax.Field, context: Context) -> ast.expr:
    """`as` checks nothing, so a field is read directly only where the analysis proves the shape."""
    plan, shape, index = context.plan, node.shape, py.constant(node.index)
    (owner,) = context.operands(node.owner)
    values = plan.calls.values(node.owner, context.routine)
    # With no values the code never runs. But a call may be inlined as a number, and Python warns of `0[1]`.
    is_proven = all(each is shape for each in values) if values else type(owner) is ast.Name
    if not is_proven:
        context.needs_conversion(node.owner)
    if not plan.is_tuned:
        named_tuple = class_of(shape, context)
        owner = owner if is_proven else py.call("as_shape", owner, named_tuple)
        return py.at(py.attribute(owner, plan.classes[shape][node.index]), node.span)
    if is_proven:
        return py.at(py.noted(py.item(owner, index), fields=shape.fields), node.span)
    return py.at(py.call("tape_at", owner, index), node.span)
