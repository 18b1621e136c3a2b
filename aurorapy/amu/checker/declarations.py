"""The statements of the file, of a module and of a block."""

from __future__ import annotations

from aurorapy.amu import checked, syntax, types
from aurorapy.amu.checked import Node
from aurorapy.amu.checker import compile_time, conversions, drafts, functions, traits, validity, written_types
from aurorapy.amu.checker.drafts import Value
from aurorapy.amu.checker.scopes import (
    Binding,
    Constant,
    Module,
    Overload,
    Overloads,
    Scope,
    Template,
    Trait,
    as_value,
)
from aurorapy.amu.types import NEVER, VOID, Lazy, Type
from aurorapy.text.diagnostics import MAX_DIAGNOSTICS, CompileError, Diagnostic, error


def block(node: syntax.Block, outer: Scope) -> Value:
    scope = outer.inner(node)
    announce(node, scope)
    last = node.statements[-1] if node.is_open else None
    if not isinstance(last, syntax.Expr):
        statements, result = sequence(node.statements, scope), None
    else:
        statements, result = sequence(node.statements[:-1], scope), scope.value(last)
    if result is not None and not any(map(drafts.leaves, [*statements, result])):
        return drafts.Block(node.span, statements, result)
    statements += [] if result is None else [conversions.infer(result, scope)]
    return checked.Block(NEVER if any(map(drafts.leaves, statements)) else VOID, node.span, statements, None)


def sequence(statements: list[syntax.Statement], scope: Scope) -> list[Node]:
    """Go on past a mistake, to find the others. An instance stops, so that its caller can explain."""
    found: list[Node] = []
    failure = None
    for statement in statements:
        try:
            found += check_statement(statement, scope)
        except CompileError as mistake:
            if scope.frame.function and scope.frame.function.bindings:
                raise
            scope.compilation.report.add(failure := mistake)
    if failure:
        raise failure
    return found


# ---- Before a scope is checked ----


def announce(body: syntax.Block, scope: Scope) -> None:
    """Tell a scope all its names. A clash between two does not keep it from learning the others."""
    clashes: list[Diagnostic] = []
    for statement in body.statements:
        try:
            match statement:
                case syntax.Variable():
                    _announce_variable(statement, scope)
                case syntax.Label():
                    _announce_label(statement, scope)
                case syntax.Impls() if scope.is_global:
                    traits.announce(statement, scope)
                case syntax.Import():
                    scope.compilation.has_array_library = True
        except CompileError as clash:
            clashes += clash.diagnostics
    if clashes:
        raise CompileError(clashes[:MAX_DIAGNOSTICS])


def _announce_variable(node: syntax.Variable, scope: Scope) -> None:
    if node.name.text in scope.labels:
        raise error(node.name, f"`{node.name.text}` is already declared in this scope, with `::`")
    typed = Lazy(lambda: _typed_variable(node, scope), node.name)
    declaration = scope.declarations[node] = Lazy(lambda: _variable(node, typed.get(), scope), node.name)
    scope.variables.setdefault(node.name.text, []).append(
        Binding(node.name, node.span.end, lambda: typed.get() or declaration.get().variable)
    )


def _announce_label(node: syntax.Label, scope: Scope) -> None:
    name, entity = node.name.text, node.value
    overloads = scope.labels.get(name, Overloads())
    is_variable = name in scope.variables
    if isinstance(entity, syntax.Function) and isinstance(overloads, Overloads) and not is_variable:
        overloads.members[node] = Overload(node.name, entity, scope)
        scope.labels[name] = overloads
        return
    if name in scope.labels or is_variable:
        hint = "only functions can share a name"
        raise error(node.name, f"`{name}` is already declared in this scope", hint)
    match entity:
        case syntax.Struct(parameters=[]):
            scope.define(node.name, struct := written_types.struct(types.Struct(node.name), entity, scope))
            scope.compilation.structs.append(struct)
        case syntax.Struct():
            scope.define(node.name, Template(node.name, entity, scope))
        case syntax.Variant():
            scope.define(node.name, written_types.variant(node.name, entity, scope))
        case syntax.Trait():
            scope.define(node.name, Trait(node.name, entity, scope))
        case syntax.Module():
            if not scope.is_global:
                raise error(node.name, f"the module `{name}` must stand in the file or in another module")
            inner = scope.inner(entity.body)
            inner.is_global, inner.path = True, (*scope.path, name)
            scope.define(node.name, Module(inner))
            announce(entity.body, inner)
        case _:
            assert not isinstance(entity, syntax.Function)
            scope.define(node.name, Lazy(lambda: _constant(node, entity, scope), node.name))


# ---- When the compiler reaches a statement ----


def check_statement(node: syntax.Statement, scope: Scope) -> list[Node]:
    """Check a statement, and give what is left of it at run time."""
    in_module = scope.is_global and bool(scope.path)
    match node:
        case syntax.Variable():
            return [scope.declarations[node].get()]
        case syntax.Label():
            return _label(node, scope)
        case syntax.Impls():
            if not scope.is_global:
                raise error(node.span, "`impls` must stand in the file or in a module")
            scope.compilation.impls[node][1].get()
        case syntax.Import():
            if in_module or not scope.is_global:
                raise error(node.span, "`#import` must stand at the top level of the file")
            if node.name.text != "array":
                raise error(node.name, f"there is no library `{node.name.text}`", "the only one is `array`")
        case _ if in_module:
            raise error(node.span, f"the module `{scope.path[-1]}` can hold only declarations")
        case _:
            meaning = scope.meaning(node)
            if not isinstance(meaning, Type):
                return [conversions.infer(as_value(meaning, node), scope)]
    return []


def _label(node: syntax.Label, scope: Scope) -> list[Node]:
    match scope.label(node.name.text), node.value:
        case Overloads() as overloads, _:
            traits.check_bounds(overloads.members[node])
            functions.check(overloads.members[node], overloads)
        case Module(inner), syntax.Module(body):
            return sequence(body.statements, inner)
        case (types.Struct() | types.Variant()) as declared, syntax.Struct() | syntax.Variant():
            validity.complete(declared)
        case Template(), syntax.Struct(parameters):
            validity.require_distinct(parameters)
        case Trait() as trait, _:
            traits.check(trait)
    return []


def _typed_variable(node: syntax.Variable, scope: Scope) -> checked.Variable | None:
    """A variable that states its type can be used before its value has been compiled."""
    wanted = _declared_type(node.type, node.value, scope)
    return checked.Variable(node.name.text, wanted, node.name, scope.is_global) if wanted else None


def _variable(node: syntax.Variable, typed: checked.Variable | None, scope: Scope) -> checked.Declare:
    wanted = typed.type if typed else None
    if node.value:
        given = scope.value(node.value)
        value = conversions.convert(given, wanted, scope) if wanted else conversions.infer(given, scope)
        validity.require_storable(value.type, node.value.span, "a variable")
    else:
        assert wanted
        value = checked.Zero(wanted, node.span)
    variable = typed or checked.Variable(node.name.text, value.type, node.name, scope.is_global)
    return checked.Declare(VOID, node.span, variable, value)


def _constant(node: syntax.Label, expr: syntax.Expr, scope: Scope) -> Type | Constant:
    wanted = _declared_type(node.type, expr, scope)
    value = compile_time.value(expr, scope, wanted) if wanted else compile_time.meaning(expr, scope)
    if isinstance(value, Type):
        return value
    validity.require_storable(value.type, expr.span, "a variable")
    assert isinstance(value, checked.Constant)
    constant = Constant(
        node.name, checked.Constant(value.type, value.span, value.data, value.is_literal and not wanted)
    )
    scope.compilation.constants[constant.variable] = constant
    return constant


def _declared_type(written: syntax.Expr | None, value: syntax.Expr | None, scope: Scope) -> Type | None:
    if not written:
        return None
    wanted = scope.type(written)
    if isinstance(wanted, types.View) and isinstance(value, syntax.Array):
        wanted = types.array_of(wanted.element, len(value.elements))
    return validity.require_storable(wanted, written.span, "a variable")
