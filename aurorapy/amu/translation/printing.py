"""The text that `print` writes. A type that Python prints differently gets a function, such as `point_text`.

A type can hold views or dynamic arrays of itself, and then its values nest without limit. Joining their text
at each level would take quadratic time. So its function gives nested lists of pieces, to be joined once.
"""

import ast

from aurorapy.amu import types
from aurorapy.amu.translation import budget, derived, layout
from aurorapy.amu.translation.unit import Unit
from aurorapy.amu.types import F32, F64, U8, AnyArray, Array, Dynamic, Integer, Pointer, Record, Type, Variant
from aurorapy.emit import py


def printable(value: ast.expr, type_: Type, unit: Unit, is_nested: bool = False) -> ast.expr:
    """An expression whose `str` is what `print` writes for a value."""
    text = _text(value, type_, unit, is_nested)
    return py.call("joined", text) if _nests_freely(type_, unit) else text


def _python_prints(type_: Type, unit: Unit) -> bool:
    """Whether `repr` writes a value as amu does."""
    if isinstance(type_, Array):
        is_a_list = type_.element is not U8 and type_ not in unit.facts.buffers.packed
        return is_a_list and _python_prints(type_.element, unit)
    if isinstance(type_, types.Tuple):
        is_tuple = len(type_.fields) > 1 and not types.is_named(type_) and unit.storage.is_immutable(type_)
        return is_tuple and all([_python_prints(each, unit) for each in {*types.contents(type_)}])  # noqa: C419
    return isinstance(type_, Integer) or type_ is F64


def _is_its_text(type_: Type, unit: Unit) -> bool:
    return _python_prints(type_, unit) or (isinstance(type_, Variant) and layout.is_plain_tag(type_))


def _nests_freely(type_: Type, unit: Unit) -> bool:
    """Whether printing it can come to a type that holds itself."""
    if type_ not in unit.nests_freely:
        unit.nests_freely[type_] = True  # That is the answer for whoever comes to it from here.
        parts = [type_.element] if isinstance(type_, AnyArray) else types.contents(type_)
        unit.nests_freely[type_] = any([_nests_freely(each, unit) for each in parts])  # noqa: C419
    return unit.nests_freely[type_]


def _text(value: ast.expr, type_: Type, unit: Unit, is_nested: bool = True) -> ast.expr:
    if _is_its_text(type_, unit):
        return value
    if isinstance(type_, AnyArray):
        elements = budget.metered(budget.PRINTING, derived.viewed(value, type_, unit), type_, unit)
        if types.is_text(type_):
            return py.call("quoted_text" if is_nested else "decoded", elements)
        call = py.call("array_pieces" if _nests_freely(type_, unit) else "array_text", elements)
        call.args += [] if _is_its_text(type_.element, unit) else [_printer(type_.element, unit)]
        call.keywords += [ast.keyword("prefix", py.constant("d"))] if isinstance(type_, Dynamic) else []
        return call
    if isinstance(type_, Pointer) or type_ is types.NULL:
        return py.call("pointer_text", value, py.constant(str(type_)))
    return py.call(_printer(type_, unit), value)


def _printer(type_: Type, unit: Unit) -> ast.expr:
    """The function that gives the text of a value inside another."""

    def text(prefix: str, record: Record, parts: list[tuple[ast.expr, Type]]) -> ast.stmt:
        if not parts:
            return ast.Return(py.constant(prefix or "()"))
        pieces: list[ast.expr] = []
        for field, (part, _) in zip(record.fields, parts, strict=True):
            before = (", " if pieces else f"{prefix}(") + (f"{field.name}: " if field.name else "")
            shown = _text(part, field.type, unit)
            if not _nests_freely(type_, unit):
                shown = ast.FormattedValue(shown, -1, None)
            pieces += py.constant(before), py.call("str", shown) if shown is part else shown
        pieces.append(py.constant(")"))
        return ast.Return(ast.List(pieces, py.LOAD) if _nests_freely(type_, unit) else ast.JoinedStr(pieces))

    def body() -> list[ast.stmt]:
        if isinstance(type_, Record):
            return [text("", type_, derived.members("value", type_, unit))]
        if not isinstance(type_, Variant):
            return [ast.Return(_text(py.name("value"), type_, unit))]
        *texts, last = [
            text(tag, each, derived.payload("value", type_, tag, unit)) for tag, each in type_.tags.items()
        ]
        tests = [layout.has_tag(py.name("value"), type_, tag, unit) for tag in type_.tags]
        return [*(ast.If(test, [each], []) for test, each in zip(tests, texts, strict=False)), last]

    if type_ is F32 or (types.is_text(type_) and not budget.is_metered(type_, unit)):
        return py.name("f32_text" if type_ is F32 else "quoted_text")
    return derived.function("{}_text", "What `print` writes for `{}`.", ["value"], body, type_, unit)
