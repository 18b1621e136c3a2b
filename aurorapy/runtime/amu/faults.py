"""How Python's `IndexError` becomes amu's fault.

amu's indices are Python's, negative ones included, so `a[i]` is translated to `a[i]` and costs no more.
But Python does not say which index failed. The translation keeps every subscript free of side effects,
so the one that failed can be evaluated again, in the frame where it did.
"""

from types import TracebackType
from typing import Any

from aurorapy.runtime.amu.memory import nothing_to_pop, outside_array
from aurorapy.runtime.amu.numbers import s64
from aurorapy.runtime.lookups import evaluate_again, innermost, written_subscripts
from aurorapy.runtime.program import Fault, report_fault

HAS_POPS = True
HAS_BAD_INDICES = True
HAS_UNWRAPPED_INDICES = True  # See `unwrap_indices` in amu's translation.


def index_fault(entry: TracebackType, subscripts: list[Any]) -> Fault:
    """The fault that an `IndexError` means, given the subscripts that may have raised it."""
    for each in subscripts:
        try:
            count = len(evaluate_again(each.value, entry))
            index = evaluate_again(each.slice, entry)
        except Exception:
            continue
        if HAS_UNWRAPPED_INDICES and type(getattr(each.slice, "op", None)).__name__ in ("Add", "Sub"):
            index = s64(index)
        if not -count <= index < count:
            return outside_array(index, count)
    return Fault("an index is outside its array")


def report_amu_fault(source_name: str, error: BaseException, trace: TracebackType) -> None:
    """As `report_fault`, with Python's `IndexError` in amu's words."""
    if HAS_POPS and isinstance(error, IndexError) and str(error).startswith("pop"):
        error = nothing_to_pop()
    if HAS_BAD_INDICES and isinstance(error, IndexError):
        error = index_fault(innermost(trace), written_subscripts(innermost(trace)))
    report_fault(source_name, error, trace)
