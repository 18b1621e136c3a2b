"""`if`, `switch`, loops and jumps."""

from __future__ import annotations

from aurorapy.amu import checked, syntax
from aurorapy.amu.checked import Node, Use, Variable
from aurorapy.amu.checker import access, compile_time, conversions, drafts, operators, validity
from aurorapy.amu.checker.drafts import Branch, Value
from aurorapy.amu.checker.scopes import Loop, Scope
from aurorapy.amu.lexer import NATIVE_NAMES
from aurorapy.amu.types import NEVER, S64, VOID, AnyArray, Integer, Pointer, Variant
from aurorapy.text.diagnostics import error
from aurorapy.text.source import Span
from aurorapy.text.tokens import Token

MAX_LOOPS = 19  # Python takes 20 in one function, and a tail call may need one.


def if_(written: list[syntax.Arm], span: Span, scope: Scope) -> Value:
    """A `;` before an `else` drops the value of its branch, and that of all the chain after it."""
    cut = max([index + 1 for index, arm in enumerate(written) if arm.is_void], default=len(written))
    branches = []
    for arm in written[:cut]:
        test = operators.condition(scope.value(arm.test), scope) if arm.test else None
        body = scope.value(arm.body)
        branches.append(Branch(test, _dropped(body, scope) if arm.is_void else body, arm.span))
    if rest := written[cut:]:
        tail = rest[0].span.to(span)
        body = if_(rest, tail, scope) if rest[0].test else scope.value(rest[0].body)
        branches.append(Branch(None, _dropped(body, scope), tail))
    if branches[-1].test is None:
        return _choice(drafts.Choice(span, drafts.IF_ELSE, branches, None), scope)
    arms = [checked.Arm(test, conversions.infer(body, scope), at) for test, body, at in branches if test]
    for each in reversed(arms[:-1]):  # Its `else` is the rest of the chain, which is `void`.
        if each.body.type not in (VOID, NEVER):
            hint = "an `if` without `else` is `void`; to drop this branch's value, write `{ ...; }`"
            raise error(each.span, f"mismatched {drafts.IF_ELSE}: `{each.body.type}` and `void`", hint)
    return checked.If(VOID, span, arms, None)


def _dropped(value: Value, scope: Scope) -> Node:
    done = conversions.infer(value, scope)
    return done if done.type in (VOID, NEVER) else checked.Block(VOID, done.span, [done], None)


def _choice(choice: drafts.Choice, scope: Scope) -> Value:
    """`if (a) return 1 else return 2` has no value that could wait for a type."""
    leaves = not choice.unmatched and all(drafts.leaves(branch.body) for branch in choice.branches)
    return conversions.infer(choice, scope) if leaves else choice


def switch(node: syntax.Switch, scope: Scope) -> Value:
    """A chain of tests of a variable that holds the subject."""
    value = conversions.infer(scope.value(node.subject), scope)
    validity.require_has_values(value.type, node.subject.span, "the subject of a `switch`")
    setup, subject = conversions.held(value, "subject")
    missing = dict.fromkeys(subject.type.tags) if isinstance(subject.type, Variant) else None
    branches: list[Branch] = []
    is_complete = False
    for arm in node.arms:
        branch = _arm(arm, subject, scope.inner(arm))
        if missing and isinstance(branch.test, checked.HasTag):
            missing.pop(branch.test.tag, None)
        if not is_complete:  # An arm that can never be taken is checked, and has a say in the type.
            is_complete = branch.test is None or missing == {}
            branch = branch._replace(test=None) if is_complete else branch
        branches.append(branch)
    if missing and not is_complete:
        tags = ", ".join(f"`{tag}`" for tag in missing)
        message = f"this switch on `{subject.type}` does not handle {tags}"
        raise error(node.span, message, "`_` handles all other tags")
    unmatched = None if is_complete else checked.Unmatched(NEVER, node.span, _use(subject, node.span))
    choice = _choice(drafts.Choice(node.span, "switch returns", branches, unmatched), scope)
    if isinstance(choice, Node):
        return conversions.after(setup, choice)
    return drafts.Block(node.span, setup, choice) if setup else choice


def _use(variable: Variable, span: Span) -> Use:
    return Use(variable.type, span, variable)


def _arm(arm: syntax.Arm, subject: Variable, scope: Scope) -> Branch:
    test: Node | None = None
    bindings: list[Node] = []
    if arm.test and isinstance(subject.type, Variant):
        test, bindings = _tag_pattern(arm.test, subject, subject.type, scope)
    elif arm.test:
        match arm.test:
            case syntax.Binary(_, Token(kind="|" | "||"), syntax.Literal()):
                message = f"the pattern `{arm.test.span.text}` is one number"
                scope.compilation.warn(arm.test.span, message, "to match several values, give each an arm")
        test = compile_time.pattern(arm.test, _use(subject, arm.test.span), scope)
    body = scope.value(arm.body)
    if isinstance(body, Node) and drafts.leaves(body):
        body = conversions.after(bindings, body)
    elif arm.is_void:
        body = checked.Block(VOID, arm.body.span, [*bindings, conversions.infer(body, scope)], None)
    elif bindings:
        body = drafts.Block(arm.body.span, bindings, body)
    return Branch(test, body, arm.span)


def _tag_pattern(
    pattern: syntax.Expr, subject: Variable, variant: Variant, scope: Scope
) -> tuple[Node, list[Node]]:
    """The test for a tag, and the declarations of the names that it binds."""
    head = pattern.callee if isinstance(pattern, syntax.Call) else pattern
    if not isinstance(head, syntax.Name | syntax.Member):
        raise error(pattern.span, f"a pattern for `{variant}` must be one of its tags")
    if isinstance(head, syntax.Member) and (owner := scope.type(head.owner)) is not variant:
        raise error(head.span, f"this is a tag of `{owner}`, but the subject is a `{variant}`")
    tag = head.name if isinstance(head, syntax.Member) else head.span
    fields = access.payload(variant, tag).fields
    bindings: list[Node] = []
    if isinstance(pattern, syntax.Call):
        if len(pattern.items) != len(fields):
            message = f"the payload of `{tag.text}` has a count of {len(fields)}, not {len(pattern.items)}"
            raise error(pattern.span, message, "write a name or `_` for each element")
        for position, (item, field) in enumerate(zip(pattern.items, fields, strict=True)):
            if item.name or not isinstance(item.value, syntax.Name) or not _can_be_bound(item.value):
                raise error(item.span, f"a pattern for `{tag.text}` takes a name or `_` for each element")
            if item.value.name != "_":
                element = checked.Payload(field.type, item.span, _use(subject, item.span), tag.text, position)
                bindings.append(checked.Declare(VOID, item.span, scope.bind(item.span, field.type), element))
    return checked.HasTag(S64, pattern.span, _use(subject, pattern.span), tag.text), bindings


def _can_be_bound(name: syntax.Name) -> bool:
    return name.name != "void" and name.name not in NATIVE_NAMES


def loop(node: syntax.Loop | syntax.While | syntax.For, outer: Scope) -> Node:
    scope = outer.inner(node)
    scope.loop = this = Loop(outer.loop)
    if this.depth > MAX_LOOPS:
        hint = "move the inner ones into a function"
        raise error(node.span, f"loops are nested more than {MAX_LOOPS} deep", hint)
    if isinstance(node, syntax.Loop):
        body = conversions.infer(scope.value(node.body), scope)
        return checked.While(VOID if this.has_break else NEVER, node.span, None, body, None)
    if isinstance(node, syntax.While):
        this.is_in_head = True
        test = operators.condition(scope.value(node.test), scope) if node.test else None
        step = _dropped(scope.value(node.step), scope) if node.step else None
        this.is_in_head = False
        return checked.While(VOID, node.span, test, conversions.infer(scope.value(node.body), scope), step)
    if node.end:
        bounds = [operators.integer(each, outer, "a bound of a range") for each in (node.source, node.end)]
        sources = [conversions.convert(each, S64, outer) for each in bounds]
        variable = scope.bind(node.name, S64)
    else:
        array = conversions.infer(outer.value(node.source), outer)
        if not isinstance(array.type, AnyArray):
            text = array.span.text
            hints = {Integer: f"write `0..{text}`", Pointer: f"write `*{text}`, or `{text}[0..count]`"}
            message = f"`for` goes over an array or a range `a..b`, not over `{array.type}`"
            raise error(node.source.span, message, hints.get(type(array.type)))
        element = validity.require_storable(array.type.element, node.name, "a variable")
        sources, variable = [array], scope.bind(node.name, element)
    return checked.Loop(VOID, node.span, variable, sources, conversions.infer(scope.value(node.body), scope))


def jump(node: syntax.Jump, scope: Scope) -> Node:
    function, value = scope.frame.function, None
    if node.keyword == "return" and function:
        if node.value:
            value = conversions.convert(scope.value(node.value), function.result, scope)
        elif function.is_main and function.result is not VOID:
            value = checked.Constant(function.result, node.span, 0)
        elif function.result is not VOID:
            message = f"`{function.label.text}` must return a value of type `{function.result}`, not `void`"
            raise error(node.span, message)
    elif node.keyword != "return" and scope.loop:
        if scope.loop.is_in_head:
            raise error(node.span, f"`{node.keyword}` cannot stand in the test or the step of a loop")
        scope.loop.has_break |= node.keyword == "break"
    elif scope.frame.is_compile_time:
        message = f"`{node.keyword}` cannot leave an expression that is evaluated at compile time"
        raise error(node.span, message)
    else:
        around = "function" if node.keyword == "return" else "loop"
        raise error(node.span, f"`{node.keyword}` is outside any {around}")
    return checked.Jump(NEVER, node.span, node.keyword, value)
