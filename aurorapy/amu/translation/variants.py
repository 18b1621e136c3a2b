"""A `switch` on a variant, as Python's `match`.

    match shape:                      match shape.tag:
        case Circle(radius):              case "Circle":
            width = radius * 2.0              width = shape.radius * 2.0

A class pattern takes CPython several times as long as a string, so the tuned style has the second form.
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

_MAX_INDENT = (
    12  # A `match` takes two of Python's 99 indents. Deeper than this, a switch is a chain of `if`s.
)


def subject_of(node: Node | None, context: Context) -> Node | None:
    """The subject of a switch that can become a `match`."""
    match node:
        case checked.If(arms=[checked.Arm(checked.HasTag(subject=subject)), *_]):
            return subject if context.indent < _MAX_INDENT else None
    return None


def switch(node: checked.If, to: Destination, context: Context, held: Declare | None = None) -> None:
    """`held` declares the variable in which the checker keeps a subject that is no variable itself."""
    tests = [arm.test for arm in node.arms if isinstance(arm.test, checked.HasTag)]
    variant = tests[0].subject.type
    assert isinstance(variant, Variant) and node.otherwise
    tags, bodies = [each.tag for each in tests], [*(arm.body for arm in node.arms), node.otherwise]
    missing = variant.tags.keys() - tags
    last = (
        missing.pop() if len(missing) == 1 and (not context.is_tuned or _bindings(node.otherwise)) else None
    )
    is_by_string = context.is_tuned and not layout.is_plain_tag(variant)
    subject = _subject(node, tests[0].subject, held, bodies, is_by_string, context)

    holders = [each.variable for each in checked.walk(held.value if held else tests[0]) if type(each) is Use]

    cases = []
    spans = [*(each.span for each in tests), node.otherwise.span]
    for tag, body, span in zip([*tags, last], bodies, spans, strict=True):
        with context.scope(), context.nested(), context.nested() as statements:
            pattern: ast.pattern = ast.MatchAs()
            if tag and not (is_by_string or layout.is_plain_tag(variant)):
                pattern, body = _class_pattern(variant, tag, body, context)
            elif tag and not (is_by_string and body is node.otherwise):
                pattern = ast.MatchValue(py.constant(tag))
            if is_by_string and all(map(context.is_constant, holders)):
                body = _without_single_uses(body, context)
            context.deliver(body, DROPPED if node.type is VOID else to)
        cases.append(py.at(ast.match_case(py.at(pattern, span), None, statements or [ast.Pass()]), span))
    subject = py.at(py.attribute(subject, "tag"), py.span_of(subject)) if is_by_string else subject
    context.add(py.noted(ast.Match(subject, cases), complete=True), node.span)


def _subject(
    node: checked.If,
    use: Node,
    held: Declare | None,
    bodies: list[Node],
    is_by_string: bool,
    context: Context,
) -> ast.expr:
    if held:
        assert isinstance(use, Use)
        reads = sum(type(each) is Use and each.variable is held.variable for each in checked.walk(*bodies))
        if reads == (0 if is_by_string else sum(len(_bindings(each)) for each in bodies)):
            return context.operands(held.value)[0]
        match held.value:
            case checked.Dereference(pointer=Use(variable=pointer)) if context.storage.is_direct(use.type):
                # The pointer is the variant, and a null one has no `tag`.
                if (
                    is_by_string
                    and pointer in context.unit.variables
                    and pointer not in context.unbound
                    and pointer not in context.storage.boxed
                ):
                    context.unit.variables[held.variable] = context.unit.variables[pointer]
                    return py.at(variables.read(pointer, context), held.value.span)
        variables.declare(held, context)
    (subject,) = context.operands(use)
    del vars(subject)["span"]  # It is that of the first pattern.
    return subject


def _bindings(body: Node) -> list[tuple[checked.Variable, Payload]]:
    """The names that an arm's pattern binds, which the checker declares at the start of its body."""
    found = []
    for each in body.statements if isinstance(body, checked.Block) else ():
        if not (isinstance(each, Declare) and isinstance(each.value, Payload)):
            break
        found.append((each.variable, each.value))
    return found


def _without_single_uses(body: Node, context: Context) -> Node:
    """`Number(n) => n` as `return e.n`, where the subject stays as it is."""
    bindings = _bindings(body)
    uses = (
        Counter(each.variable for each in checked.walk(body) if type(each) is Use) if bindings else Counter()
    )
    for variable, payload in bindings:
        if (
            uses[variable] == 1
            and isinstance(variable.type, Number | Pointer)
            and context.is_constant(variable)
        ):
            context.unbound[variable] = payload
    if not isinstance(body, checked.Block):
        return body
    kept = [
        each for each in body.statements if not (type(each) is Declare and each.variable in context.unbound)
    ]
    return checked.Block(body.type, body.span, kept, body.result)


def _class_pattern(variant: Variant, tag: str, body: Node, context: Context) -> tuple[ast.pattern, Node]:
    """A tag's pattern, and what is left of its arm."""
    bindings = _bindings(body)
    parts: list[ast.pattern] = [ast.MatchAs() for _ in variant.tags[tag].fields] if bindings else []
    for variable, payload in bindings:
        name = variables.new_name(variable, context)
        parts[payload.position] = variables.noted(ast.MatchAs(None, name), variable)
        context.note_contents(parts[payload.position], variable.type, context.aliases.of(payload))
        variables.receive(variable, payload in context.unit.facts.copies.copied, context)
    if bindings and isinstance(body, checked.Block):
        body = checked.Block(body.type, body.span, body.statements[len(bindings) :], body.result)
    return ast.MatchClass(py.name(layout.tag_class(variant, tag, context.unit)), parts, [], []), body
