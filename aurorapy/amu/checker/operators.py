"""Prefix and infix operators, casts and assignments."""

from __future__ import annotations

import re
from operator import eq, ge, gt, le, lt, ne

from aurorapy.amu import checked, numbers, syntax, types
from aurorapy.amu.checked import Node
from aurorapy.amu.checker import conversions, drafts
from aurorapy.amu.checker.drafts import Value
from aurorapy.amu.checker.scopes import Scope
from aurorapy.amu.lexer import NAME
from aurorapy.amu.types import NULL, S64, VOID, Integer, Number, Pointer
from aurorapy.text.diagnostics import Edit, cure, error
from aurorapy.text.source import Span
from aurorapy.text.tokens import Token

_COMPARISONS = {"==": eq, "!=": ne, "<": lt, "<=": le, ">": gt, ">=": ge}
_ORDERINGS = {"<", "<=", ">", ">="}
_FOR_INTEGERS = {"%", "&", "|", "^", "~", "<<", ">>"}


def condition(value: Value, scope: Scope) -> Node:
    """Check the test of an `if`, a loop, `!`, `&&` or `||`."""
    test = operand(value, scope)
    if not isinstance(test.type, Number | Pointer) and test.type is not NULL:
        hint = _comparing(test) if isinstance(test, checked.Assign) else None
        if isinstance(test.type, types.AnyArray):
            hint = f"to ask whether it has any elements, write `{value.span.text}.count > 0`"
        raise error(value.span, f"a condition must be a number or a pointer, not `{test.type}`", hint)
    return test


def _comparing(assignment: checked.Assign) -> str:
    after = assignment.target.span.end
    sign = re.compile(r"\s*=").match(assignment.span.source.text, after)
    return cure("to compare, write `==`", *[Edit(sign.end(), sign.end(), "=")] if sign else [])


def operand(value: Value, scope: Scope) -> Node:
    """`return` and its like fit any type, so they can stand for a number."""
    return conversions.convert(value, S64, scope) if drafts.leaves(value) else conversions.infer(value, scope)


def integer(node: syntax.Expr, scope: Scope, role: str) -> Node:
    found = operand(scope.value(node), scope)
    if not isinstance(found.type, Integer):
        raise error(node.span, f"{role} must be an integer, not `{found.type}`")
    return found


def _number(sign: str, value: Value, scope: Scope) -> Node:
    found = operand(value, scope)
    if not isinstance(found.type, Integer if sign in _FOR_INTEGERS else Number):
        hint = None
        if isinstance(found.type, Pointer):
            hint = f"there is no pointer arithmetic: write `&{value.span.text}[1]`"
        elif types.is_text(found.type) and sign == "+":
            hint = 'nothing joins strings, but `print("text", value)` takes several values'
        elif isinstance(found.type, types.Array) and sign == "*" and not types.is_text(found.type):
            hint = f"a variable with no value is all zeros: `name: {found.type.element}[10];`"
        elif isinstance(found.type, types.Float):
            hint = f"a cast makes an integer of it: `(s64){conversions.as_operand(value.span)}`"
        elif isinstance(found.type, types.AnyArray) and sign in _COMPARISONS:
            hint = "arrays have only `==` and `!=`; to order them, compare their elements in a loop"
        wanted = "integers" if sign in _FOR_INTEGERS else "numbers"
        raise error(value.span, f"`{sign}` works on {wanted}, not on `{found.type}`", hint)
    return found


def unary(node: syntax.Unary, scope: Scope) -> Node:
    sign, value = node.operator, scope.value(node.operand)
    if sign in types.NATIVE:
        return _cast(value, types.NATIVE[sign], node.span, scope)
    if sign == "!":
        return checked.Unary(S64, node.span, sign, condition(value, scope))
    if sign == "*":
        pointer, start = conversions.infer(value, scope), node.span.start
        if isinstance(pointer.type, Number) and node.span.source.text[start - 1 : start] == "*":
            raise error(node.span, "amu has no `**`", "multiply, as in `x * x`, or use a loop")
        return conversions.dereference(pointer, node.span)
    if sign == "&":
        return conversions.address(_lvalue(value, "take the address of", scope), node.span)
    number = _number(sign, value, scope)
    match sign, node.operand:
        case "-", syntax.Unary("-", inner) if node.operand.span.start == node.span.start + 1:
            hint = f"to count down, write `{inner.span.text} -= 1`"
            scope.compilation.warn(node.span, f"`{node.span.text}` negates twice, and changes nothing", hint)
    if not isinstance(number, checked.Constant):
        return checked.Unary(number.type, node.span, sign, number)
    is_lowest = sign == "-" and isinstance(node.operand, syntax.Literal) and repr(number.data) == repr(2**63)
    type_ = S64 if is_lowest else number.type
    assert isinstance(type_, Number)
    result = numbers.represent(-number.data if sign == "-" else ~number.data, type_)
    return checked.Constant(type_, node.span, result, number.is_literal)


def _cast(value: Value, wanted: Number, span: Span, scope: Scope) -> Node:
    own = conversions.attempt(value, None, scope)
    if not own or not isinstance(own.type, Number):
        return conversions.convert(value, wanted, scope)
    return conversions.cast(own, wanted, span)


def binary(operator: Token, left: Value, right: Value, scope: Scope, span: Span) -> Node:
    """`left operator right`; the `=` of an operator such as `+=` is left aside."""
    sign = operator.kind
    if sign in ("&&", "||"):
        return checked.Test(S64, span, sign, condition(left, scope), condition(right, scope))
    if sign in _COMPARISONS:
        if sign not in ("==", "!="):
            left, right = _number(sign, left, scope), _number(sign, right, scope)
        test = compare(sign, left, right, scope, span)
        _warn_if_decided(test, scope)
        _warn_if_chained(test, scope)
        return test
    sign = sign.removesuffix("=")
    a, b = _number(sign, left, scope), _number(sign, right, scope)
    is_literal = None not in (numbers.literal_value(a), numbers.literal_value(b))
    type_ = numbers.common_type([a] if sign in ("<<", ">>") else [a, b])
    if sign not in ("<<", ">>"):
        a, b = conversions.adapt(a, type_), conversions.adapt(b, type_)
    if isinstance(a, checked.Constant) and isinstance(b, checked.Constant):
        result = numbers.fold(sign, a.data, b.data, type_)
        if result is not None:
            return checked.Constant(type_, span, result, is_literal)
    return checked.Binary(type_, span, sign, a, b)


def compare(sign: str, left: Value, right: Value, scope: Scope, span: Span) -> checked.Test:
    a, b = conversions.attempt(left, None, scope), conversions.attempt(right, None, scope)
    if not (a and b and isinstance(a.type, Integer) and isinstance(b.type, Integer)):  # by true values
        type_, (a, b) = conversions.meet([left, right], f"sides of `{sign}`", span, scope)
        if type_ is VOID or type_ is types.NEVER:
            raise error(span, f"`{sign}` cannot compare `void`")
    return checked.Test(S64, span, sign, a, b)


def _warn_if_chained(test: checked.Test, scope: Scope) -> None:
    """`1 < n < 3`. With its parentheses, `(a < b) < c` does not start where its first comparison does."""
    first = test.left
    is_bare = first.span.start == test.span.start
    if isinstance(first, checked.Test) and is_bare and {first.operator, test.operator} <= _ORDERINGS:
        hint = f"write `{first.span.text} && {first.right.span.to(test.span).text}`"
        scope.compilation.warn(test.span, f"this compares the 1 or 0 that `{first.span.text}` gives", hint)


def _warn_if_decided(test: checked.Test, scope: Scope) -> None:
    """Such as `i < 0` with an unsigned `i`. In a generic function, other instances may need the test."""
    is_flipped = isinstance(test.left, checked.Constant)
    varying, fixed = (test.right, test.left) if is_flipped else (test.left, test.right)
    if isinstance(varying, checked.Constant) or not isinstance(fixed, checked.Constant):
        return
    type_ = varying.type
    if not isinstance(type_, Integer) or type_.signed or scope.is_in_instance:
        return
    holds = _COMPARISONS[test.operator]
    samples = type_.low, type_.high, min(max(fixed.data, type_.low), type_.high)
    outcomes = {holds(fixed.data, each) if is_flipped else holds(each, fixed.data) for each in samples}
    if len(outcomes) == 1:
        why = "is never negative" if fixed.data <= 0 else f"is at most {type_.high}"
        message = f"this comparison {'always' if outcomes.pop() else 'never'} holds, since a `{type_}` {why}"
        hint = "below 0 it wraps round to a huge number; to count down, start from `(s64)a.count`"
        scope.compilation.warn(test.span, message, hint if fixed.data <= 0 else "above that it wraps to 0")


def assign(node: syntax.Assign, scope: Scope) -> Node:
    name, sign = node.target.span, node.operator
    is_name = isinstance(name, Token) and name.kind == NAME
    if is_name and sign.kind == "=" and not scope.locate(name):
        hint = cure(f"to declare it, write `{name.text} := ...`", Edit(sign.start, sign.start, ":"))
        failure = scope.compilation.undeclared[scope.frame, name.text] = scope.unknown(name, hint)
        raise failure
    if isinstance(node.value, syntax.Assign):
        raise error(node.value.span, "an assignment has no value", "write each as a statement of its own")
    target = _lvalue(scope.value(node.target), "assign to", scope)
    value = scope.value(node.value)
    if node.operator.kind != "=":
        before: Node = checked.Current(target.type, target.span)
        if isinstance(target, checked.Use):
            before = checked.Use(target.type, target.span, target.variable)
        value = binary(node.operator, before, value, scope, node.span)
    return checked.Assign(VOID, node.span, target, conversions.convert(value, target.type, scope))


def _lvalue(value: Value, verb: str, scope: Scope) -> Node:
    """What can stand left of `=` or after `&`: `a[1].x`, but not `f().x`."""
    place = conversions.infer(value, scope)
    whole = checked.root(place)
    if isinstance(whole, checked.Constant) and whole.label:
        hint = "declare it with `:=` to make it a variable, or change it at compile time, inside `:{ ... }`"
        raise error(value.span, f"cannot {verb} the constant `{whole.label.name}`", hint)
    if isinstance(place, checked.Count) or (isinstance(place, checked.Share) and not place.bounds):
        member = "count" if isinstance(place, checked.Count) else "ptr"
        raise error(value.span, f"the `{member}` of `{place.owner.type}` is read-only")
    if not checked.is_place(place):
        hint = "only a variable, `*p`, or a member or element of one has a place in memory"
        raise error(value.span, f"cannot {verb} this `{place.type}`, which is a temporary value", hint)
    return place
