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


def pack(functions: Iterable[ast.FunctionDef], calls: Iterable[ast.Call]) -> None:
    """`calls` must be all the calls of these functions, and no others."""
    for call in calls:
        call.args, call.keywords = [ast.Call(py.name("packed"), call.args, call.keywords)], []
    for function in functions:
        signature, function.args = function.args, py.parameters(["_given"])
        if names := py.parameter_names(signature):
            values = ast.Lambda(signature, ast.Tuple([py.name(each) for each in names], py.LOAD))
            places = ast.Tuple([py.target(each) for each in names], py.STORE)
            function.body.insert(0, py.assign(places, py.call("unpacked", py.name("_given"), values)))
