"""The rules for numbers that the compiler applies by itself: common types, and arithmetic on constants."""

import math
import operator
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

from aurorapy.amu import checked
from aurorapy.amu.types import F32, F64, S64, U64, Float, Integer, Number
from aurorapy.runtime.amu import numbers as amu_numbers
from aurorapy.runtime.program import Fault

_ON_INTEGERS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": amu_numbers.int_divide,
    "%": amu_numbers.int_remainder,
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
    "<<": lambda a, count: a << amu_numbers.shift_count(count),
    ">>": lambda a, count: a >> amu_numbers.shift_count(count),
}
_ON_FLOATS = _ON_INTEGERS | {"/": amu_numbers.float_divide}


def type_of_token(number: float) -> Number:
    return F64 if isinstance(number, float) else S64 if S64.holds(number) else U64


def literal_value(value: checked.Node) -> float | None:
    return value.data if isinstance(value, checked.Constant) and value.is_literal else None


def common_type(values: Sequence[checked.Node]) -> Number:
    """The type in which some numbers meet, once the literals among them have adapted."""
    own = [(value.type, literal_value(value)) for value in values if isinstance(value.type, Number)]
    fixed = [type_ for type_, literal in own if literal is None]
    fixed = fixed or [type_ for type_, _ in own if type_ is U64]
    if not fixed:
        return reduce(_wider, [type_ for type_, _ in own])
    wanted = reduce(_wider, fixed)
    stubborn = [type_ for type_, literal in own if literal is not None and not _adapts(literal, wanted)]
    return reduce(_wider, stubborn, wanted)


def _adapts(literal: float, wanted: Number) -> bool:
    return isinstance(wanted, Float) or (isinstance(literal, int) and wanted.holds(literal))


def _wider(a: Number, b: Number) -> Number:
    if isinstance(a, Float) != isinstance(b, Float):
        return a if isinstance(a, Float) else b
    if isinstance(a, Integer) and isinstance(b, Integer) and a.signed != b.signed:
        return S64
    return a if a.bits >= b.bits else b


def represent(number: float, type_: Number) -> float | None:
    """A number as a value of a type, or None if that conversion is a run-time error."""
    if isinstance(type_, Integer):
        return type_.wrap(int(number)) if isinstance(number, int) or math.isfinite(number) else None
    return amu_numbers.f32(float(number)) if type_ is F32 else float(number)


def fold(sign: str, a: float, b: float, type_: Number) -> float | None:
    """The result of an operator, or None if it is left to fail at run time."""
    try:
        return represent((_ON_FLOATS if isinstance(type_, Float) else _ON_INTEGERS)[sign](a, b), type_)
    except (ZeroDivisionError, Fault):
        return None
