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
    import ast
    import linecache

    frame = entry.tb_frame
    try:
        tree = ast.parse("".join(linecache.getlines(frame.f_code.co_filename, frame.f_globals)))
    except SyntaxError:
        return []
    place = [*frame.f_code.co_positions()][entry.tb_lasti // 2]
    found = [node for node in ast.walk(tree) if isinstance(node, ast.Subscript)]
    return [n for n in found if (n.lineno, n.end_lineno, n.col_offset, n.end_col_offset) == place]


def evaluate_again(expression: Any, entry: TracebackType) -> Any:
    """The value that an expression without side effects has, in a frame that has stopped."""
    import ast

    return eval(ast.unparse(expression), {**entry.tb_frame.f_globals, **entry.tb_frame.f_locals})
