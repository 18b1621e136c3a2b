"""Aurora has no `%`, so its programs write `a - a / b * b`. This pass finds that.

It is safe because `a / b * b` is at most `a`, so nothing wraps; `%` fails for the same `b` as `/` does,
and takes the division's place in a message; and `a` and `b` are harmless, so once is as good as twice.
"""

import ast

from aurorapy.aurora.tuning.harmless import is_all_harmless
from aurorapy.emit import py


def find_remainders(function: ast.FunctionDef) -> None:
    function.body = py.rewrite(function.body, _remainder)


def _remainder(node: ast.expr) -> ast.expr:
    match node:
        case ast.Call(ast.Name("sub"), [whole, ast.Call(ast.Name("mul"), [first, second])]):
            for quotient, factor in (first, second), (second, first):
                match quotient:
                    case ast.Call(ast.Name("div"), [a, b]) if _same(whole, a) and _same(factor, b):
                        return py.at(py.call("_remainder", a, b), py.span_of(quotient))
    return node


def _same(one: ast.expr, other: ast.expr) -> bool:
    return is_all_harmless(one) and ast.dump(one) == ast.dump(other)
