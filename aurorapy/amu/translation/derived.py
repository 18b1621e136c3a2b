"""What Python does not know how to do with amu's values: copy, overwrite and compare them.

Each follows from the type, as it would for a compiler that derives it. Where one expression can say it,
that stands in place. Otherwise the type gets a small function, such as `copy_point`.
"""

from __future__ import annotations

import ast
from collections.abc import Callable

from aurorapy.amu import types
from aurorapy.amu.translation import budget, data, layout
from aurorapy.amu.translation.naming import slug
from aurorapy.amu.translation.unit import Unit
from aurorapy.amu.types import AnyArray, Array, Dynamic, Integer, Pointer, Record, Type, Variant
from aurorapy.emit import py
from aurorapy.tuning.rules import Effect, with_effect


def function(
    wish: str,
    summary: str,
    parameters: list[str],
    body: Callable[[], list[ast.stmt]],
    type_: Type,
    unit: Unit,
) -> ast.expr:
    """`wish` and `summary` have a `{}` for the type."""

    def make(name: str) -> ast.stmt:
        described = str(type_) if type_.length < 12 else slug(type_)
        docstring = ast.Expr(py.constant(summary.format(described)))
        made = py.function(name, py.parameters(parameters), [docstring, *body()])
        return py.noted(made, stays_a_call=wish.endswith("_text"))  # Printing gains nothing from inlining.

    return py.name(unit.define((wish, type_), wish.format(slug(type_)), make))


def members(owner: str, type_: Record | Dynamic, unit: Unit) -> list[tuple[ast.expr, Type]]:
    return [
        (layout.member(py.name(owner), type_, position, unit), field.type)
        for position, field in enumerate(type_.fields)
    ]


def payload(owner: str, variant: Variant, tag: str, unit: Unit) -> list[tuple[ast.expr, Type]]:
    names, fields = unit.payload(variant, tag), variant.tags[tag].fields
    return [(py.attribute(py.name(owner), name), each.type) for name, each in zip(names, fields, strict=True)]


def stored(place: ast.expr) -> ast.expr:
    """The same place, as the target of an assignment."""
    assert isinstance(place, ast.Name | ast.Attribute | ast.Subscript)
    place.ctx = py.STORE
    vars(place).pop("effect", None)  # That was the effect of reading it.
    return place


def _is_flat_list(type_: Type, unit: Unit) -> bool:
    """Whether a value is a list whose elements can be shared."""
    return not layout.is_object(type_, unit) and all(map(unit.storage.is_immutable, types.contents(type_)))


# ---- Copying ----


def copy(value: ast.expr, type_: Type, unit: Unit) -> ast.expr:
    """A copy of a `T[..]` shares its elements. So one that is a list is the very same list."""
    if unit.storage.is_immutable(type_) or type_ in unit.facts.lists:
        return value
    if type_ in unit.facts.buffers.packed:
        return py.call("buffer_copy", value)
    is_flat = _is_flat_list(type_, unit)
    call = py.call(py.attribute(value, "copy")) if is_flat else py.call(copier(type_, unit), value)
    return with_effect(call, Effect.READS)


def copier(type_: Type, unit: Unit) -> ast.expr:
    def body() -> list[ast.stmt]:
        if _is_flat_list(type_, unit):
            return [ast.Return(copy(py.name("value"), type_, unit))]
        if isinstance(type_, Array):
            each = ast.comprehension(py.target("each"), py.name("value"), [], 0)
            return [ast.Return(ast.ListComp(copy(py.name("each"), type_.element, unit), [each]))]
        assert isinstance(type_, Record | Dynamic)
        copies = [copy(*each, unit) for each in members("value", type_, unit)]
        return [ast.Return(data.record(type_, copies, unit))]

    return function("copy_{}", "Copy a value of `{}`.", ["value"], body, type_, unit)


def overwrite(place: ast.expr, value: ast.expr, type_: Type, unit: Unit) -> ast.stmt:
    """Assign, and keep every object that is there. It takes nothing of `value` that can change."""
    if unit.storage.is_immutable(type_):
        return py.assign(stored(place), value)
    if _is_flat_list(type_, unit):
        return py.assign(ast.Subscript(place, ast.Slice(), py.STORE), value)
    return ast.Expr(py.call(overwriter(type_, unit), place, value))


def overwriter(type_: Type, unit: Unit) -> ast.expr:
    def body() -> list[ast.stmt]:
        if _is_flat_list(type_, unit):
            return [overwrite(py.name("place"), py.name("value"), type_, unit)]
        if isinstance(type_, Array):
            pair = ast.Tuple([py.target("old"), py.target("new")], py.STORE)
            each = overwrite(py.name("old"), py.name("new"), type_.element, unit)
            return [ast.For(pair, py.call("zip", py.name("place"), py.name("value")), [each], [])]
        assert isinstance(type_, Record | Dynamic)
        pairs = zip(members("place", type_, unit), members("value", type_, unit), strict=True)
        return [overwrite(old, new, part, unit) for (old, part), (new, _) in pairs]

    summary = "Assign `{}` in place, so that pointers into it see the new contents."
    return function("overwrite_{}", summary, ["place", "value"], body, type_, unit)


# ---- Comparing ----


def _python_compares(type_: Type, unit: Unit) -> bool:
    """Whether `==` is right even inside a list or tuple, where NaN would equal itself."""
    if isinstance(type_, Pointer):
        return not unit.storage.is_direct(type_.element) or layout.is_object(type_.element, unit)
    if isinstance(type_, Array | Record):
        parts = {*types.contents(type_)}
        return not layout.has_class(type_, unit) and all([_python_compares(each, unit) for each in parts])  # noqa: C419
    return isinstance(type_, Integer) or (isinstance(type_, Variant) and layout.is_plain_tag(type_))


def equal(a: ast.expr, b: ast.expr, type_: Type, unit: Unit) -> ast.expr:
    is_null = any(isinstance(each, ast.Name) and each.id == "NULL" for each in (a, b))
    if is_null or (isinstance(type_, Pointer) and unit.storage.is_direct(type_.element)):
        return py.compare(a, ast.Is(), b)
    if not isinstance(type_, AnyArray | Record | Variant) or _python_compares(type_, unit):
        return py.compare(a, ast.Eq(), b)
    if isinstance(type_, AnyArray):
        element = type_.element
        is_simple = isinstance(element, types.Number) or _python_compares(element, unit)
        first = budget.metered(budget.READING, viewed(a, type_, unit), type_, unit)
        test = py.call("same_elements", first, viewed(b, type_, unit))
        test.args += [] if is_simple else [_comparer(element, unit)]
        return test
    return py.call(_comparer(type_, unit), a, b)


def viewed(array: ast.expr, type_: Type, unit: Unit) -> ast.expr:
    """Any array as a Python sequence."""
    is_dynamic = isinstance(type_, Dynamic) and layout.is_object(type_, unit)
    return py.call(py.attribute(array, "view")) if is_dynamic else array


def _comparer(type_: Type, unit: Unit) -> ast.expr:
    def all_equal(left: list[tuple[ast.expr, Type]], right: list[tuple[ast.expr, Type]]) -> ast.stmt:
        tests = [equal(a, b, part, unit) for (a, part), (b, _) in zip(left, right, strict=True)]
        return ast.Return(
            ast.BoolOp(ast.And(), tests) if len(tests) > 1 else (tests or [py.constant(True)])[0]
        )

    def body() -> list[ast.stmt]:
        if isinstance(type_, Record):
            return [all_equal(members("a", type_, unit), members("b", type_, unit))]
        if not isinstance(type_, Variant):
            return [ast.Return(equal(py.name("a"), py.name("b"), type_, unit))]
        differ = py.compare(py.call("type", py.name("a")), ast.IsNot(), py.call("type", py.name("b")))
        cases: list[ast.stmt] = [ast.If(differ, [ast.Return(py.constant(False))], [])]
        for tag in (tag for tag, each in type_.tags.items() if each.fields):
            same = all_equal(payload("a", type_, tag, unit), payload("b", type_, tag, unit))
            cases.append(ast.If(layout.has_tag(py.name("a"), type_, tag, unit), [same], []))
        return [*cases, ast.Return(py.constant(True))]

    return function("same_{}", "`a == b` for `{}`.", ["a", "b"], body, type_, unit)
