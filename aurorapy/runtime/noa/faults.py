"""Noa's words for the checks that a program leaves to Python, which costs nothing and reads best.

Those are: a missing field, an index past the end, and nil or the like where a number, a list or an object is
needed. Python's error does not say what an index was. But such an index has no side effects, so we can work
it out again in the frame that failed.
"""

from collections.abc import Callable
from types import TracebackType
from typing import Any

from aurorapy.runtime.lookups import evaluate_again, innermost, written_subscripts
from aurorapy.runtime.noa.values import HAS_ODD_INDICES, missing_field, outside_list, wrong_type
from aurorapy.runtime.program import Fault, report_fault

HAS_FIELD_CHECKS = True
HAS_NUMBER_CHECKS = True
HAS_INDEX_CHECKS = True
HAS_NIL_OWNERS = True
HAS_NIL_RECORDS = True


def python_fault(error: Exception, find_subscripts: Callable[[TracebackType], list[Any]]) -> Exception:
    """The fault that one of Python's own errors means. Any other comes back as it is."""
    if HAS_FIELD_CHECKS and isinstance(error, KeyError):
        return missing_field(error.args[0])
    if HAS_NUMBER_CHECKS and isinstance(error, TypeError) and (fault := operand_fault(str(error))):
        return fault
    if HAS_NIL_RECORDS and isinstance(error, AttributeError) and str(error).startswith("'NoneType'"):
        return owner_fault(str(error).split("'")[3].rstrip("_"))
    if (HAS_INDEX_CHECKS or HAS_NIL_OWNERS) and isinstance(error, IndexError | TypeError):
        entry = innermost(error.__traceback__)
        for subscript in find_subscripts(entry):
            if HAS_NIL_OWNERS and str(error).startswith("'NoneType'"):
                return owner_fault(getattr(subscript.slice, "value", None))
            if HAS_INDEX_CHECKS:
                return index_fault(subscript, entry)
    return error


def operand_fault(text: str) -> Fault | None:
    """The fault for Python's complaint about an operator's operands."""
    if text.startswith("can only concatenate str"):
        return wrong_type("`+`", "a number", "")
    if not text.startswith(("unsupported operand", "'<", "'>")):
        return None
    odd = next(name for name in text.split("'")[-4::2] if name not in ("int", "float", "bool"))
    user = f"`{text.partition(' for ')[2][0]}`" if text[0] == "u" else "a comparison"
    return wrong_type(user, "a number", {"NoneType": None, "str": "", "function": len}.get(odd, {}))


def owner_fault(key: Any) -> Fault:
    """The fault for a field or an element of nil."""
    if isinstance(key, str):
        return wrong_type(f'using the field "{key}"', "an object", None)
    return wrong_type("indexing", "a list", None)


def index_fault(subscript: Any, entry: TracebackType) -> Fault:
    """The fault for the `ast.Subscript` at which a frame has stopped."""
    import ast

    xs, index = subscript.value, subscript.slice
    if HAS_ODD_INDICES:  # Find the number as it was before it was rounded.
        if isinstance(index, ast.IfExp) and ast.unparse(index.orelse).startswith("as_index("):
            index = index.orelse
        if isinstance(index, ast.Call) and getattr(index.func, "id", "") in ("as_index", "trunc"):
            [index] = index.args
        if isinstance(index, ast.BinOp) and isinstance(index.op, ast.FloorDiv):
            index = ast.BinOp(index.left, ast.Div(), index.right)
        if isinstance(index, ast.NamedExpr):
            index = index.target
    number = evaluate_again(index, entry)
    if HAS_ODD_INDICES and number is None:
        return wrong_type("an index", "a number", None)
    called = {ast.unparse(each.func) for each in ast.walk(xs) if type(each) is ast.Call}
    is_plain = called <= {"len", "next", "trunc", "as_index", "as_double", "get_item"}
    return outside_list(number, evaluate_again(xs, entry) if is_plain else None)


def report_noa_fault(source_name: str, error: Any, trace: TracebackType) -> None:
    """As `report_fault`, with Python's own errors in Noa's words."""
    finder: Any = written_subscripts if HAS_INDEX_CHECKS or HAS_NIL_OWNERS else None
    report_fault(source_name, python_fault(error, finder), trace)
