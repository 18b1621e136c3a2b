"""What compile-time code pays for large values. In the other styles, nothing here adds any code.

The limit on steps alone would let each step make, compare or print millions of numbers. So such work is
counted before it is done: by its type where that gives the size, and else by the count that a view has.
"""

import ast
from typing import Literal

from aurorapy.amu import types
from aurorapy.amu.translation.unit import Style, Unit
from aurorapy.amu.types import Dynamic, Type, View
from aurorapy.emit import py

Work = Literal["count_allocation", "count_reading", "count_printing"]  # of `runtime.amu.compile_time`
MAKING: Work = "count_allocation"
READING: Work = "count_reading"
PRINTING: Work = "count_printing"

SMALL = 16  # A value of no more numbers is paid for by the limit on steps.


def is_metered(type_: Type, unit: Unit) -> bool:
    return unit.style is Style.COMPILE_TIME and isinstance(type_, View | Dynamic)


def metered(work: Work, elements: ast.expr, type_: types.AnyArray, unit: Unit) -> ast.expr:
    """The elements of an array, paid for once their count is known."""
    if not is_metered(type_, unit):
        return elements
    return py.call("counted_elements", elements, py.constant(types.size(type_.element)), py.name(work))


def metered_push(call: ast.Call, type_: Dynamic, unit: Unit) -> ast.expr:
    if not is_metered(type_, unit):
        return call
    return py.call("counted_push", py.constant(types.size(type_.element)), *call.args)
