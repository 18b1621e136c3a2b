"""Noa's words for the checks that a program leaves to Python, which costs nothing and reads best.

Those are: a missing field, nil in place of a number, and an index past the end. Python's error does not say
what an index was. But such an index is only ever plain arithmetic, so we can work it out again in the frame
that failed.
"""

from collections.abc import Callable
from types import TracebackType
from typing import Any

from aurorapy.runtime.lookups import evaluate_again, innermost, written_subscripts
from aurorapy.runtime.noa.values import missing_field, outside_list, wrong_type
from aurorapy.runtime.program import Fault, report_fault


def python_fault(error: Any, find_subscripts: Callable[[TracebackType], list[Any]]) -> Any:
    """The fault that one of Python's own errors means. Any other comes back as it is."""
    if isinstance(error, KeyError):
        return missing_field(error.args[0])
    if isinstance(error, TypeError) and "'NoneType'" in str(error):
        signs = [f"`{sign}`" for sign in "+-*/" if f"for {sign}" in str(error)]
        return wrong_type(signs[0] if signs else "a comparison", "a number", None)
    if not isinstance(error, IndexError):
        return error
    entry = innermost(error.__traceback__)
    for subscript in find_subscripts(entry):
        return subscript_fault(subscript, entry)
    return Fault("an index is outside the bounds of the list")


def subscript_fault(subscript: Any, entry: TracebackType) -> Fault:
    """The fault for the `ast.Subscript` at which a frame has stopped."""
    import ast

    xs, index = subscript.value, subscript.slice
    if isinstance(index, ast.IfExp):  # A guard ends in `index_in(xs, index)`.
        xs, index = subscript.slice.orelse.args
    elif ast.unparse(index).startswith("trunc("):
        [index] = index.args
    is_plain = not {ast.Call, ast.ListComp} & set(map(type, ast.walk(xs)))
    items = evaluate_again(xs, entry) if is_plain else None
    return outside_list(float(evaluate_again(index, entry)), items)


def report_noa_fault(source_name: str, error: BaseException, trace: TracebackType) -> None:
    """As `report_fault`, with Python's own errors in Noa's words."""
    report_fault(source_name, python_fault(error, written_subscripts), trace)
