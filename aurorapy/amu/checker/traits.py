"""Traits, and which types implement them."""

from __future__ import annotations

from aurorapy.amu import syntax
from aurorapy.amu.checker import functions, validity
from aurorapy.amu.checker.scopes import Overload, Overloads, Scope, Trait, misused
from aurorapy.amu.types import Lazy, Type
from aurorapy.text.diagnostics import error


def named(node: syntax.Expr, scope: Scope) -> Trait:
    """The trait that stands after `impls` or `but`, with all its arguments."""
    found = scope.meaning(node)
    if not isinstance(found, Trait):
        raise misused(found, node, "a trait")
    if missing := found.syntax.parameters[len(found.arguments) :]:
        raise error(node.span, f"must provide argument '{missing[0].text}' of trait '{found}'")
    return found


def check(trait: Trait) -> None:
    """Check a declaration, with stand-ins for `Self` and the parameters."""
    validity.require_distinct(trait.syntax.parameters)
    stand_ins = tuple(Type(each.text) for each in trait.syntax.parameters)
    _signatures(trait._replace(arguments=stand_ins), Type("Self"))


def check_bounds(overload: Overload) -> None:
    """Check that a trait follows each `but`, whether or not the function is ever called."""
    for parameter in overload.syntax.parameters:
        for bound in parameter.bounds:
            _head(bound, overload.scope)


def _head(node: syntax.Expr, scope: Scope) -> Trait:
    """A trait without its arguments."""
    if isinstance(node, syntax.Call) and isinstance(found := scope.meaning(node.callee), Trait):
        return found
    return named(node, scope)


def announce(node: syntax.Impls, scope: Scope) -> None:
    scope.compilation.impls[node] = (
        lambda: _head(node.trait, scope),
        Lazy(lambda: _implement(node, scope), node.type.span),
    )


def _implement(node: syntax.Impls, scope: Scope) -> None:
    type_, trait = scope.type(node.type), named(node.trait, scope)
    validity.require_has_values(type_, node.type.span, "an implementation")
    found = []
    for name, wanted in _signatures(trait, type_):
        overloads = next((each.labels[name] for each in scope.outwards() if name in each.labels), None)
        members = overloads.members.values() if isinstance(overloads, Overloads) else ()
        plain = [functions.instance(each) for each in members if not each.binds]
        exact = [each for each in plain if [*(one.type for one in each.parameters), each.result] == wanted]
        if not exact:
            needed = f"{name} :: ({', '.join(map(str, wanted[:-1]))}) -> {wanted[-1]}"
            hint = f"there is only `{functions.signature(plain[0])}`" if len(plain) == 1 else None
            raise error(node.span, f"to implement `{trait}`, `{type_}` needs the function `{needed}`", hint)
        found.append(exact[0])
    scope.compilation.implemented[type_, trait] = found


def _signatures(trait: Trait, self_type: Type) -> list[tuple[str, list[Type]]]:
    """The name of each function of a trait, with the types of its parameters and its result."""
    scope = trait.scope.inner(trait.syntax)
    scope.is_evaluated = False
    scope.labels["Self"] = self_type
    for name, type_ in zip(trait.syntax.parameters, trait.arguments, strict=True):
        scope.define(name, type_)
    found = []
    for each in trait.syntax.functions:
        assert each.result
        written = [*(item.value for item in each.items), each.result]
        found.append((each.name.text, [scope.type(part) for part in written]))
    return found
