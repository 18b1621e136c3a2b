"""Instances of generic functions and structs."""

from __future__ import annotations

from collections.abc import Sequence

from aurorapy.amu import checked, syntax, types
from aurorapy.amu.checker import conversions, traits, validity, written_types
from aurorapy.amu.checker.drafts import Value, mismatch
from aurorapy.amu.checker.scopes import Overload, Scope, Template
from aurorapy.amu.types import NEVER, NULL, VOID, AnyArray, Type
from aurorapy.text.diagnostics import CompileError, error
from aurorapy.text.source import Span
from aurorapy.text.suggest import did_you_mean

MAX_INSTANCES = 200  # of one function or struct

_SUFFIXES = {"*": types.Pointer, "[]": types.View, "[..]": types.Dynamic}


def _too_many(label: Span, span: Span) -> CompileError:
    message = f"`{label.text}` has more than the limit of {MAX_INSTANCES} instances"
    return error(span, message, "does each instance ask for one with a larger type?")


def bind(overload: Overload, arguments: dict[int, Value], scope: Scope) -> tuple[Type, ...]:
    """The type that each `?T` takes from the arguments, which are given by their parameters' positions."""
    bound: dict[str, Type] = {}
    parameters = overload.syntax.parameters
    for position, parameter in enumerate(parameters):
        if not parameter.binds:
            continue
        argument = arguments[position]
        own = conversions.infer(argument, scope).type
        pattern, matched = parameter.type, own
        if isinstance(pattern, syntax.Suffix) and pattern.suffix in ("*", "[]") and isinstance(own, AnyArray):
            pattern, matched = pattern.owner, own.element
        if own in (VOID, NEVER, NULL) or not _matches(pattern, matched, bound, overload.scope):
            message = f"cannot convert from {own} to {parameter.type.span.text}"
            hint = f"it is the parameter `{parameter.name.text}` of `{overload.label.text}`"
            raise mismatch(argument.span, message, hint)
    for name in [each for each in overload.binds if each not in bound]:
        message = f"`?{name}` stands where no argument of `{overload.label.text}` can bind it"
        raise error(overload.label, message)
    inside = overload.scope.inner()
    inside.labels |= bound
    for position, parameter in enumerate(parameters):
        for written in parameter.bounds:
            type_, trait = bound[parameter.binds[0].text], traits.named(written, inside)
            if scope.compilation.functions_for(type_, trait) is None:
                message = f"type '{type_}' does not implement the trait {trait}"
                raise mismatch(arguments[position].span, message, f"that takes `{type_} impls {trait};`")
    return tuple(bound[name] for name in overload.binds)


def _matches(pattern: syntax.Expr, type_: Type, bound: dict[str, Type], scope: Scope) -> bool:
    """Bind the `?T`s of a written type. What it says besides is checked when the argument is converted."""
    pairs: Sequence[tuple[syntax.Expr, Type]]
    match pattern, type_:
        case syntax.TypeParameter(name), _:
            return bound.setdefault(name.text, type_) is type_
        case _ if "?" not in pattern.span.text:
            return True
        case syntax.Group(inner), _:
            pairs = [(inner, type_)]
        case syntax.Suffix(inner, sign), types.Pointer() | AnyArray() if type(type_) is _SUFFIXES.get(sign):
            pairs = [(inner, type_.element)]
        case syntax.Index(inner), types.Array():
            pairs = [(inner, type_.element)]
        case syntax.Tuple(items), types.Tuple() | types.Struct() if len(items) == len(type_.fields):
            by_name = {field.name: field.type for field in type_.fields}
            pairs = [
                (item.value, by_name.get(item.name.text, field.type) if item.name else field.type)
                for item, field in zip(items, type_.fields, strict=True)
            ]
        case syntax.Call(callee, items), types.Struct() if scope.meaning(callee) is type_.template:
            assert isinstance(type_.template, Template)
            written = _in_order(type_.template.label, type_.template.syntax.parameters, items, pattern.span)
            pairs = [*zip(written, type_.arguments, strict=True)]
        case _:
            return False
    return all(_matches(inner, part, bound, scope) for inner, part in pairs)


def note_call(overload: Overload, function: checked.Function, span: Span) -> None:
    """An instance that is called has its body checked, after all else."""
    compilation = overload.scope.compilation
    if function not in compilation.called:
        compilation.instance_counts[overload] += 1
        if compilation.instance_counts[overload] > MAX_INSTANCES:
            raise _too_many(overload.label, span)
        compilation.called[function] = span
        compilation.last.append(function.body.get)


def struct(template: Template, node: syntax.Call, scope: Scope) -> types.Struct:
    parameters = template.syntax.parameters
    arguments = type_arguments(template.label, parameters, node, scope)
    if arguments not in template.instances:
        if len(template.instances) >= MAX_INSTANCES:
            raise _too_many(template.label, node.span)
        inside = template.scope.inner(template.syntax)
        for name, type_ in zip(parameters, arguments, strict=True):
            inside.define(name, type_)
        made = validity.within_limits(types.Struct(template.label, template, arguments), node.span)
        template.instances[arguments] = written_types.struct(made, template.syntax, inside)
        if scope.is_evaluated:
            scope.compilation.last.append(lambda: validity.complete(made))
    return template.instances[arguments]


def type_arguments(
    label: Span, parameters: Sequence[Span], node: syntax.Call, scope: Scope
) -> tuple[Type, ...]:
    """The arguments of a struct or a trait."""
    written = _in_order(label, parameters, node.items, node.span)
    return tuple([scope.type(each) for each in written])


def _in_order(
    label: Span, parameters: Sequence[Span], items: list[syntax.Item], span: Span
) -> list[syntax.Expr]:
    given = match_up([(item.name, item.span) for item in items], parameters, label, "structure", span)
    return [items[given.index(position)].value for position in range(len(parameters))]


def match_up(
    arguments: Sequence[tuple[Span | None, Span]],
    parameters: Sequence[Span],
    label: Span,
    kind: str,
    span: Span,
) -> list[int]:
    """The position of the parameter that each argument, which is a name and a span, is for."""
    positions = {each.text: position for position, each in enumerate(parameters)}
    given: dict[int, None] = {}
    for index, (name, at) in enumerate(arguments):
        if name and name.text not in positions:
            hint = did_you_mean(name.text, positions, name)
            raise mismatch(name, f"`{label.text}` has no parameter `{name.text}`", hint)
        if not name and index and arguments[index - 1][0]:
            raise mismatch(at, "positional arguments may not come after named arguments")
        position = positions[name.text] if name else index
        if position >= len(parameters):
            counts = f"it takes {len(parameters)}, not {len(arguments)}"
            raise mismatch(at, f"too many arguments for `{label.text}`: {counts}")
        if position in given:
            message = f"the argument `{parameters[position].text}` of `{label.text}` is given twice"
            raise mismatch(name or at, message)
        given[position] = None
    for position, name in enumerate(parameters):
        if position not in given:
            raise mismatch(span, f"must provide argument '{name.text}' of {kind} '{label.text}'")
    return [*given]
