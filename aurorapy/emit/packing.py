"""Keeps very wide calls off the C stack, which a deep recursion through them would overflow.

CPython 3.11 makes a call with more than 30 items go through C. Packed, it has one: `f(packed(a, k=b))`.
The function then has a lambda with its old signature take that apart, in a call that returns at once.
"""

import ast
from collections.abc import Iterable

from aurorapy.emit import py

MAX_ITEMS = 30


def is_wide(arguments: int, keywords: int) -> bool:
    return arguments + 2 * keywords > MAX_ITEMS


def pack(functions: Iterable[ast.FunctionDef], calls: Iterable[ast.Call], kept: int = 0) -> None:
    """Pack all but the first `kept` arguments. If that is 0, `calls` must be all the functions' calls.

    Where any call may reach any function, give them all, and `MAX_ITEMS - 1`: narrow ones stay as they are.
    """
    for call in calls:
        if not kept or len(call.args) > kept:
            call.args[kept:] = [ast.Call(py.name("packed"), call.args[kept:], call.keywords)]
            call.keywords = []
    for function in functions:
        rest = function.args
        if kept and len(rest.args) <= kept:
            continue
        plain, rest.args = rest.args[:kept], rest.args[kept:]
        ahead = max(len(rest.defaults) - len(rest.args), 0)
        defaults, rest.defaults = rest.defaults[:ahead], rest.defaults[ahead:]
        function.args = py.parameters(["_given"], [*defaults, py.call("packed")] if kept else [])
        function.args.args[:0] = plain
        if names := py.parameter_names(rest):
            values = ast.Lambda(rest, ast.Tuple([py.name(each) for each in names], py.LOAD))
            targets = ast.Tuple([py.target(each) for each in names], py.STORE)
            function.body.insert(0, py.assign(targets, py.call("unpacked", py.name("_given"), values)))
