"""Finding the subscript behind one of Python's lookup errors, which do not say what the index was."""

from types import TracebackType
from typing import Any


def innermost(trace: Any) -> Any:
    """The entry of a traceback at which the exception was raised."""
    while trace.tb_next:
        trace = trace.tb_next
    return trace


def written_subscripts(entry: TracebackType) -> list[Any]:
    """The subscript of this file at which a frame has stopped, if the file can tell."""
    import ast, linecache, operator  # noqa: E401, I001

    program, code = entry.tb_frame.f_globals, entry.tb_frame.f_code
    tree = ast.parse("".join(linecache.getlines(program.get("__file__", ""), program)))
    place = [*code.co_positions()][entry.tb_lasti // 2]
    span = operator.attrgetter("lineno", "end_lineno", "col_offset", "end_col_offset")
    return [n for n in ast.walk(tree) if type(n) is ast.Subscript and span(n) == place]


def evaluate_again(expression: Any, entry: TracebackType) -> Any:
    """The value of an expression without side effects, in a frame that has stopped."""
    import ast

    frame = entry.tb_frame
    return eval(ast.unparse(expression), {**frame.f_globals, **frame.f_locals})
