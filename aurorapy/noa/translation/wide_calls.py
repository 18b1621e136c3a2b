"""Keeps very wide calls off the C stack, which a deep recursion through them would overflow.

CPython 3.11 makes a call with more than 30 arguments go through C. Any call in Noa may reach any function,
so all follow one rule: the thirtieth argument and those after it travel in one list.
"""

import ast

from aurorapy.emit import py
from aurorapy.emit.names import Names
from aurorapy.emit.packing import MAX_ITEMS

UNPACKED = MAX_ITEMS - 1  # how many arguments are passed as they are


def pack(arguments: list[ast.expr]) -> list[ast.expr]:
    plain, more = arguments[:UNPACKED], arguments[UNPACKED:]
    return [*plain, ast.List(more, py.LOAD)] if more else plain


def unpack(signature: ast.arguments, names: Names) -> list[ast.stmt]:
    """Change a signature to take such a list, and give the statement that takes it apart."""
    more = [py.target(each.arg) for each in signature.args[UNPACKED:]]
    if not more:
        return []
    name = names.fresh("more")
    signature.args[UNPACKED:], signature.vararg = [ast.arg(name)], None
    signature.defaults = [*signature.defaults[len(more) :], py.constant(())]
    values = py.call("padded", py.name(name), py.constant(len(more)))
    return [py.assign(ast.Tuple([*more], py.STORE), values)]
