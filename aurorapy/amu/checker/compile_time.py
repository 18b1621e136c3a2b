"""What the compiler evaluates: `: expr`, constants, array sizes, tuple indices, defaults and patterns.

This module checks such an expression and puts its value in its place. Running it is left to
`Compilation.evaluate`, which translates it to Python like any other code.
"""

from __future__ import annotations

import re

from aurorapy.amu import checked, syntax
from aurorapy.amu.checked import Node
from aurorapy.amu.checker import conversions, operators
from aurorapy.amu.checker.scopes import Constant, Frame, Module, Scope, as_value
from aurorapy.amu.types import NEVER, VOID, Type, View

_LITERAL_OPERATORS = {"+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"}


def meaning(node: syntax.Expr, outer: Scope) -> Node | Type:
    """A type, a `checked.Constant`, or an empty block for a value that is `void`."""
    scope = _scope_for(node, outer)
    found = scope.meaning(node)
    if isinstance(found, Type):
        return found
    result = _evaluate(conversions.infer(as_value(found, node), scope), scope)
    return checked.Block(VOID, node.span, [], None) if result.type in (VOID, NEVER) else result


def warn_if_mistaken(node: syntax.CompileTime, scope: Scope) -> None:
    """Python's `a[:2]` and `if (test): f()` are amu too, but mean something else."""
    start, text = node.span.start, node.span.source.text
    if text.endswith("[", 0, start) and re.fullmatch(r":[-:]*[0-9]+\]", text[start : node.span.end + 1]):
        hint = "a range is written `[0..2]`, with both bounds and no step"
    elif text.endswith((")", "else", "loop"), 0, start) and text[start + 1].isspace():
        hint = "a body needs no `:`; put several statements in braces"
    else:
        return
    scope.compilation.warn(node.span, "this `:` only has what follows it evaluated at compile time", hint)


def value(node: syntax.Expr, outer: Scope, wanted: Type) -> checked.Constant:
    scope = _scope_for(node, outer)
    return _evaluate(conversions.convert(scope.value(node), wanted, scope), scope)


def integer(node: syntax.Expr, outer: Scope, role: str) -> int:
    scope = _scope_for(node, outer)
    number: int = _evaluate(operators.integer(node, scope, role), scope).data
    return number


def pattern(node: syntax.Expr, subject: Node, outer: Scope) -> Node:
    """`subject == pattern`, with the pattern evaluated once it has the type in which the two meet."""
    scope = _scope_for(node, outer)
    test = operators.compare("==", subject, scope.value(node), scope, node.span)
    right = test.right
    if isinstance(right, checked.Share) and isinstance(right.type, View) and not right.bounds:
        right = checked.Share(right.type, right.span, _evaluate(right.owner, scope), [])
    else:
        right = _evaluate(right, scope)
    return checked.Test(test.type, test.span, test.operator, test.left, right)


def _scope_for(node: syntax.Expr, outer: Scope) -> Scope:
    """Constants are variables in there, unless the expression is a literal as a whole."""
    frame = Frame(is_compile_time=True)
    return outer.inner(frame=frame._replace(constants_vary=not _is_literal(node, outer.inner(frame=frame))))


def _is_literal(node: syntax.Expr, scope: Scope) -> bool:
    match node:
        case syntax.Literal(int() | float()):
            return True
        case syntax.Group(inner) | syntax.CompileTime(inner) | syntax.Unary("-" | "~", inner):
            return _is_literal(inner, scope)
        case syntax.Binary(left, operator, right):
            return (
                operator.kind in _LITERAL_OPERATORS and _is_literal(right, scope) and _is_literal(left, scope)
            )
    found = _label(node, scope)
    return isinstance(found, Constant) and found.value.is_literal


def _label(node: syntax.Expr, scope: Scope) -> object:
    """What `name` or `module.name` means."""
    if isinstance(node, syntax.Member) and isinstance(module := _label(node.owner, scope), Module):
        return scope.look_into(module.scope, node.name)
    return scope.find(node.span) if isinstance(node, syntax.Name) else None


def _evaluate(code: Node, scope: Scope) -> checked.Constant:
    if isinstance(code, checked.Constant):
        return code
    compilation = scope.compilation
    nodes = checked.walk(code)
    checked.called(nodes)  # Compiling these functions may change constants, so it comes first.
    used = {*checked.variables_in(nodes)}
    constants = [compilation.constants[each] for each in used if each in compilation.constants]
    constants.sort(key=lambda each: each.variable.span.start)
    values = {each.variable: each.value.data for each in constants}
    data = compilation.evaluate(code, values)
    for each in constants:
        each.value = checked.Constant(
            each.value.type, each.value.span, values[each.variable], each.value.is_literal
        )
    return checked.Constant(code.type, code.span, data)
