"""What Python does not know how to do with amu's values: copy, overwrite, compare and print them.

Each follows from the type, as it would for a compiler that derives it. Where one expression can say it,
that stands in place. Otherwise the type gets a small function, such as `copy_point` or `point_text`.
"""

from __future__ import annotations

import ast
from collections.abc import Callable

from aurorapy.amu import types
from aurorapy.amu.translation import budget, data, layout
from aurorapy.amu.translation.naming import slug
from aurorapy.amu.translation.unit import Unit
from aurorapy.amu.types import F32, F64, U8, AnyArray, Array, Dynamic, Integer, Pointer, Record, Type, Variant
from aurorapy.emit import py


def _function(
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
        return py.function(
            name, py.parameters(parameters), [ast.Expr(py.constant(summary.format(described))), *body()]
        )

    return py.name(unit.define((wish, type_), wish.format(slug(type_)), make))


def _members(owner: str, type_: Record | Dynamic, unit: Unit) -> list[tuple[ast.expr, Type]]:
    return [
        (layout.member(py.name(owner), type_, position, unit), field.type)
        for position, field in enumerate(type_.fields)
    ]


def _payload(owner: str, payload: types.Tuple) -> list[tuple[ast.expr, Type]]:
    return [
        (py.item(py.name(owner), py.constant(position)), field.type)
        for position, field in enumerate(payload.fields, 1)
    ]


def _has_tag(owner: str, tag: str) -> ast.expr:
    return py.compare(py.item(py.name(owner), py.constant(0)), ast.Eq(), py.constant(tag))


def stored(place: ast.expr) -> ast.expr:
    """The same place, as the target of an assignment."""
    assert isinstance(place, ast.Name | ast.Attribute | ast.Subscript)
    place.ctx = py.STORE
    return place


def _is_flat_list(type_: Type, unit: Unit) -> bool:
    """Whether a value is a list whose elements can be shared."""
    return not layout.is_object(type_, unit) and all(
        unit.storage.is_immutable(each) for each in types.contents(type_)
    )


# ---- Copying ----


def copy(value: ast.expr, type_: Type, unit: Unit) -> ast.expr:
    if unit.storage.is_immutable(type_):
        return value
    return (
        py.call(py.attribute(value, "copy"))
        if _is_flat_list(type_, unit)
        else py.call(copier(type_, unit), value)
    )


def copier(type_: Type, unit: Unit) -> ast.expr:
    def body() -> list[ast.stmt]:
        if _is_flat_list(type_, unit):
            return [ast.Return(copy(py.name("value"), type_, unit))]
        if isinstance(type_, Array):
            each = ast.comprehension(py.target("each"), py.name("value"), [], 0)
            return [ast.Return(ast.ListComp(copy(py.name("each"), type_.element, unit), [each]))]
        assert isinstance(type_, Record | Dynamic)
        return [
            ast.Return(
                data.record(type_, [copy(*each, unit) for each in _members("value", type_, unit)], unit)
            )
        ]

    return _function("copy_{}", "Copy a value of `{}`.", ["value"], body, type_, unit)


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
        pairs = zip(_members("place", type_, unit), _members("value", type_, unit), strict=True)
        return [overwrite(old, new, part, unit) for (old, part), (new, _) in pairs]

    summary = "Assign `{}` in place, so that pointers into it see the new contents."
    return _function("overwrite_{}", summary, ["place", "value"], body, type_, unit)


# ---- Comparing ----


def _python_compares(type_: Type, unit: Unit) -> bool:
    """Whether `==` is right even inside a list or tuple, where NaN would equal itself."""
    if isinstance(type_, Pointer):
        return not unit.storage.is_direct(type_.element) or layout.is_object(type_.element, unit)
    if isinstance(type_, Array | Variant | types.Tuple):
        parts = types.contents(type_)
        if isinstance(type_, Variant):
            parts = [each for payload in parts for each in types.contents(payload)]
        return not layout.has_class(type_) and all([_python_compares(each, unit) for each in {*parts}])  # noqa: C419
    return isinstance(type_, Integer)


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
            return [all_equal(_members("a", type_, unit), _members("b", type_, unit))]
        if not isinstance(type_, Variant):
            return [ast.Return(equal(py.name("a"), py.name("b"), type_, unit))]
        tags = [py.item(py.name(each), py.constant(0)) for each in "ab"]
        cases: list[ast.stmt] = [
            ast.If(py.compare(tags[0], ast.NotEq(), tags[1]), [ast.Return(py.constant(False))], [])
        ]
        for tag, payload in type_.tags.items():
            if payload.fields:
                cases.append(
                    ast.If(
                        _has_tag("a", tag), [all_equal(_payload("a", payload), _payload("b", payload))], []
                    )
                )
        return [*cases, ast.Return(py.constant(True))]

    return _function("same_{}", "`a == b` for `{}`.", ["a", "b"], body, type_, unit)


# ---- Printing ----


def _python_prints(type_: Type, unit: Unit) -> bool:
    """Whether `repr` writes a value as amu does."""
    if isinstance(type_, Array):
        return type_.element is not U8 and _python_prints(type_.element, unit)
    if isinstance(type_, types.Tuple):
        is_tuple = len(type_.fields) > 1 and not types.is_named(type_) and unit.storage.is_immutable(type_)
        return is_tuple and all([_python_prints(each, unit) for each in {*types.contents(type_)}])  # noqa: C419
    return isinstance(type_, Integer) or type_ is F64


def printable(value: ast.expr, type_: Type, unit: Unit, is_nested: bool = False) -> ast.expr:
    """An expression whose `str` is what `print` writes for a value."""
    if _python_prints(type_, unit) or (isinstance(type_, Variant) and layout.is_plain_tag(type_)):
        return value
    if isinstance(type_, AnyArray):
        elements = budget.metered(budget.PRINTING, viewed(value, type_, unit), type_, unit)
        if types.is_text(type_):
            return py.call("quoted_text" if is_nested else "decoded", elements)
        each, is_dynamic = _printer(type_.element, unit), isinstance(type_, Dynamic)
        call = py.call("array_text", elements, *([] if each is None else [each]))
        call.keywords += [ast.keyword("prefix", py.constant("d"))] if is_dynamic else []
        return call
    if isinstance(type_, Pointer) or type_ is types.NULL:
        return py.call("pointer_text", value, py.constant(str(type_)))
    return py.call(_printer(type_, unit) or "str", value)


def _printer(type_: Type, unit: Unit) -> ast.expr | None:
    """The function that gives the text of a value inside another, unless `str` does."""

    def text(prefix: str, names: Record, parts: list[tuple[ast.expr, Type]]) -> ast.stmt:
        pieces: list[ast.expr] = []
        before = f"{prefix}("
        for field, (part, _) in zip(names.fields, parts, strict=True):
            shown = ast.FormattedValue(printable(part, field.type, unit, is_nested=True), -1, None)
            pieces += [py.constant(before + (f"{field.name}: " if field.name else "")), shown]
            before = ", "
        return ast.Return(ast.JoinedStr([*pieces, py.constant(")")]) if pieces else py.constant("()"))

    def body() -> list[ast.stmt]:
        if isinstance(type_, Record):
            return [text("", type_, _members("value", type_, unit))]
        if not isinstance(type_, Variant):
            return [ast.Return(printable(py.name("value"), type_, unit, is_nested=True))]
        cases = [(tag, payload) for tag, payload in type_.tags.items() if payload.fields]
        tests = [
            ast.If(_has_tag("value", tag), [text(tag, each, _payload("value", each))], [])
            for tag, each in cases
        ]
        return [*tests, ast.Return(py.item(py.name("value"), py.constant(0)))]

    if _python_prints(type_, unit) or (isinstance(type_, Variant) and layout.is_plain_tag(type_)):
        return None
    if type_ is F32 or (types.is_text(type_) and not budget.is_metered(type_, unit)):
        return py.name("f32_text" if type_ is F32 else "quoted_text")
    return _function("{}_text", "What `print` writes for `{}`.", ["value"], body, type_, unit)
