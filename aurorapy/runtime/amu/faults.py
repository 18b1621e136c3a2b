"""How Python's `IndexError` becomes amu's fault.

amu's indices are Python's, negative ones included, so `a[i]` is translated to `a[i]` and costs no more.
But Python does not say which index failed. The translation keeps every subscript free of side effects,
so the one that failed can be evaluated again, in the frame where it did.
"""

from types import TracebackType
from typing import Any

from aurorapy.runtime.amu.memory import nothing_to_pop, outside_array
from aurorapy.runtime.lookups import evaluate_again, innermost, written_subscripts
from aurorapy.runtime.program import Fault, report_fault


def index_fault(error: BaseException, subscripts: list[Any]) -> Fault:
    """The fault that an `IndexError` means, given the subscripts that may have raised it."""
    if str(error).startswith("pop"):
        return nothing_to_pop()
    entry = innermost(error.__traceback__)
    for subscript in subscripts:
        try:
            count, index = len(evaluate_again(subscript.value, entry)), evaluate_again(subscript.slice, entry)
        except Exception:
            continue
        if not -count <= index < count:
            return outside_array(index, count)
    return Fault("an index is outside its array")


def report_amu_fault(source_name: str, error: BaseException, trace: TracebackType) -> None:
    """As `report_fault`, with Python's `IndexError` in amu's words."""
    if isinstance(error, IndexError):
        error = index_fault(error, written_subscripts(innermost(trace)))
    report_fault(source_name, error, trace)
