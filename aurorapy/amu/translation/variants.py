"""A `switch` on a variant, as Python's `match`.

    match shape.tag:
        case "Circle":
            width = shape.radius * 2.0

The class pattern `case Circle(radius):` would take CPython several times as long as a string does.
"""

import ast
from collections import Counter

from aurorapy.amu import checked
from aurorapy.amu.checked import Declare, Node, Payload, Use
from aurorapy.amu.translation import layout, variables
from aurorapy.amu.translation.context import Context
from aurorapy.amu.types import VOID, Number, Pointer, Variant
from aurorapy.emit import py
from aurorapy.emit.lowering import DROPPED, Destination

_MAX_INDENT = 12  # A `match` takes two of Python's 99 indents. Any deeper, a switch is a chain of `if`s.


def as_match(node: Node, context: Context) -> tuple[checked.If, Declare | None] | None:
    """A switch that can become a `match`, and the declaration of its subject if that is no variable.

    The checker makes `{ subject := f(); switch (subject) ... }` of `switch (f()) ...`.
    """
    match node:
        case checked.If(arms=[checked.Arm(checked.HasTag()), *_]) if context.indent < _MAX_INDENT:
            return node, None
        case checked.Block(statements=[Declare() as held], result=checked.If() as inner):
            is_made_up = held.variable.span is held.value.span
            return (inner, held) if is_made_up and as_match(inner, context) else None
    return None


def switch(node: checked.If, held: Declare | None, to: Destination, context: Context) -> None:
    tests = [arm.test for arm in node.arms if isinstance(arm.test, checked.HasTag)]
    variant = tests[0].subject.type
    assert isinstance(variant, Variant) and node.otherwise
    tags, bodies = [each.tag for each in tests], [*(arm.body for arm in node.arms), node.otherwise]
    missing = variant.tags.keys() - tags
    last = missing.pop() if len(missing) == 1 and not context.is_tuned else None
    subject = _subject(tests[0].subject, held, bodies, context)
    if not layout.is_plain_tag(variant):
        subject = py.at(py.attribute(subject, "tag"), py.span_of(subject))
        for each in variant.tags:  # A reader will look for these, even if nothing makes one.
            layout.tag_class(variant, each, context.unit)
    holders = checked.variables_in(checked.walk(held.value if held else tests[0]))
    stays = not context.unit.facts.is_stepwise and all(map(context.is_constant, holders))

    cases = []
    spans = [*(each.span for each in tests), node.otherwise.span]
    for tag, body, span in zip([*tags, last], bodies, spans, strict=True):
        with context.scope(), context.nested(), context.nested() as statements:
            rest = _without_single_uses(body, context) if stays else body
            context.deliver(rest, DROPPED if node.type is VOID else to)
        pattern = ast.MatchValue(py.constant(tag)) if tag else ast.MatchAs()
        cases.append(py.at(ast.match_case(py.at(pattern, span), None, statements or [ast.Pass()]), span))
    context.add(py.noted(ast.Match(subject, cases), complete=True), node.span)


def _subject(use: Node, held: Declare | None, bodies: list[Node], context: Context) -> ast.expr:
    if held:
        if held.variable not in checked.variables_in(checked.walk(*bodies)):
            return context.operands(held.value)[0]
        match held.value:
            case checked.Dereference(pointer=Use(variable=pointer)) if context.storage.is_direct(use.type):
                # The pointer is the variant, and a null one has no `tag`.
                is_a_name = pointer not in context.unbound and pointer not in context.storage.boxed
                if is_a_name and pointer in context.unit.variables and not context.unit.facts.is_stepwise:
                    context.unit.variables[held.variable] = context.unit.variables[pointer]
                    return py.at(variables.read(pointer, context), held.value.span)
        variables.declare(held, context)
    (subject,) = context.operands(use)
    del vars(subject)["span"]  # It is that of the first pattern.
    return subject


def _without_single_uses(body: Node, context: Context) -> Node:
    """`Number(n) => n` as `return e.n`. The checker declares a pattern's names at the start of its arm."""
    if not isinstance(body, checked.Block):
        return body
    bindings = [each for each in body.statements if type(each) is Declare and type(each.value) is Payload]
    uses = Counter(checked.variables_in(checked.walk(body)) if bindings else ())
    kept = [*body.statements]
    for each in bindings:
        variable = each.variable
        is_small = isinstance(variable.type, Number | Pointer)
        if uses[variable] == 1 and is_small and context.is_constant(variable):
            context.unbound[variable] = each.value
            kept.remove(each)
    return checked.Block(body.type, body.span, kept, body.result)
