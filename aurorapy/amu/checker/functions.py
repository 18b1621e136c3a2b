"""The signatures and bodies of functions."""

from __future__ import annotations

from aurorapy.amu import checked, syntax
from aurorapy.amu.checked import Function, Node
from aurorapy.amu.checker import conversions, drafts, validity
from aurorapy.amu.checker.scopes import Frame, Overload, Overloads, Scope
from aurorapy.amu.types import S32, VOID, Lazy, Type
from aurorapy.text.diagnostics import CompileError, CompileErrors, error
from aurorapy.text.source import Span


def instance(overload: Overload, bound: tuple[Type, ...] = ()) -> Function:
    """The function for one binding of the type parameters. Its body is not checked yet."""
    if bound not in overload.instances:
        overload.instances[bound] = Lazy(lambda: _declare(overload, bound), overload.label)
    return overload.instances[bound].get()


def signature(function: Function) -> str:
    parameters = ", ".join(str(each.type) for each in function.parameters)
    return f"{function.label.text} :: ({parameters}) -> {function.result}"


def check(overload: Overload, overloads: Overloads) -> None:
    """Check a declaration, and unless it is generic its body."""
    written = overload.syntax
    key: tuple[object, ...]
    if overload.binds:
        validity.require_distinct(each.name for each in written.parameters)
        parts = [part for each in written.parameters for part in (each.type, *each.bounds)]
        key = tuple("".join(part.span.text.split()) for part in (*parts, written.result))
    else:
        function = instance(overload)
        key = (*(each.type for each in function.parameters), function.result)
    if key in overloads.signatures:
        hint = "overloads must differ in the type of a parameter or of the result"
        raise error(overload.label, f"`{overload.label.text}` is already declared with these types", hint)
    overloads.signatures.add(key)
    if not overload.binds:
        function.body.get()
        if not any(
            scope.frame.is_compile_time or not scope.is_evaluated for scope in overload.scope.outwards()
        ):
            overload.scope.compilation.functions.append(function)


def main(file: Scope) -> Function | None:
    found = file.labels.get("main")
    if not isinstance(found, Overloads):
        return None
    first, *others = found.members.values()
    for overload in first, *others:
        if overload.syntax.parameters or instance(overload).result not in (S32, VOID):
            raise error(overload.label, "`main` must be `() -> s32` or `() -> void`")
    if others:
        raise error(others[0].label, "`main` is declared twice")
    return instance(first)


def _declare(overload: Overload, bound: tuple[Type, ...]) -> Function:
    home, written = overload.scope, overload.syntax
    function = Function(overload.label, home.path, dict(zip(overload.binds, bound, strict=True)))
    function.is_global = home.is_global
    scope = home.inner(written, Frame(function))
    for name, type_ in zip(overload.binds.values(), bound, strict=True):
        scope.define(name, type_)
    for parameter in written.parameters:
        type_ = scope.type(parameter.type)
        validity.require_storable(type_, parameter.type.span, "a parameter")
        function.parameters.append(scope.bind(parameter.name, type_))
    function.result = scope.type(written.result)
    if function.result is not VOID:
        validity.require_storable(function.result, written.result.span, "a result")
    function.body = Lazy(lambda: _explained_body(overload, function, scope), overload.label)
    return function


def _explained_body(overload: Overload, function: Function, scope: Scope) -> Node:
    """A mistake in a generic function says for which call it is one."""
    try:
        return _body(overload, function, scope)
    except CompileError as failure:
        if not function.bindings or isinstance(failure, CompileErrors):
            raise
        bindings = " and ".join(f"`{name}` is `{type_}`" for name, type_ in function.bindings.items())
        call = scope.compilation.called[function]
        where = f"in `{function.label.text}` as called on line {call.line}, where {bindings}"
        hinted = [
            each._replace(hint=f"{each.hint}; {where}" if each.hint else where)
            for each in failure.diagnostics
        ]
        raise CompileError(hinted) from None


def _body(overload: Overload, function: Function, scope: Scope) -> Node:
    body = scope.value(overload.syntax.body)
    own = conversions.attempt(body, None, scope)
    if function.result is VOID or (own and drafts.leaves(own)):
        return conversions.infer(body, scope)
    if own and own.type is VOID and function.is_main:
        end = Span(body.span.source, body.span.end - 1, body.span.end)
        return checked.Block(function.result, body.span, [own], checked.Constant(function.result, end, 0))
    if own and own.type is VOID and not conversions.attempt(body, function.result, scope):
        message = (
            f"`{function.label.text}` must give a value of type `{function.result}`, but its body is `void`"
        )
        hint = "end it with an expression that has no `;`, or `return` on every path"
        if any(isinstance(each, syntax.While) for each in overload.syntax.body.statements[-1:]):
            hint += "; a loop that only `return` ends is written `loop { ... }`"
        raise error(function.label, message, hint)
    return conversions.convert(body, function.result, scope)
