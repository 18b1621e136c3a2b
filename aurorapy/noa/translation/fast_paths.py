"""Under `-O`, the usual case of a helper is written in line, and the helper is called only for the rest.

Each form here evaluates its operands once and in order, and takes its short cut only where the helper
would have given the same. So a fault still comes from the helper, in the same words.
"""

import ast
from collections.abc import Callable

from aurorapy.emit import py
from aurorapy.emit.names import Names

HUGE = 1e18  # beyond any list, and well short of infinity, which `trunc` refuses


class FastPaths:
    def __init__(self, names: Names, is_steady: Callable[[ast.expr], bool]) -> None:
        """`names` avoids every function's variables, since a comprehension shares its temporaries."""
        self._names = names
        self._is_steady = is_steady

    def _shared(self, value: ast.expr, wish: str) -> tuple[ast.expr, Callable[[], ast.expr]]:
        """The first use of a value, and a maker of later ones."""
        if self._is_steady(value):
            return value, lambda: py.copy(value)
        name = self._names.fresh(wish)
        return ast.NamedExpr(py.target(name), value), lambda: py.name(name)

    def truth(self, value: ast.expr) -> ast.expr:
        """`x is not False and x is not None`"""
        if not isinstance(value, ast.Name | ast.Subscript | ast.Call):
            return py.call("is_true", value)
        first, again = self._shared(value, "_test")
        tests: list[ast.expr] = [
            py.compare(each, ast.IsNot(), py.constant(false))
            for each, false in ((first, False), (again(), None))
        ]
        return ast.BoolOp(ast.And(), tests)

    def quotient(self, left: ast.expr, right: ast.expr) -> ast.expr:
        """`a / b if b else divide(a, b)`, for numbers. It reads `b` ahead of `a`, so `a` has to be inert."""
        first, again = self._shared(right, "_divisor")
        return ast.IfExp(
            first, ast.BinOp(left, ast.Div(), again()), py.call("divide", py.copy(left), again())
        )

    def element(self, items: ast.expr, index: ast.expr, is_int: bool, checks_length: bool) -> ast.Subscript:
        """`xs[i if 0 <= i else index_in(xs, i)]`, for a list and a number. Python can check the other end."""
        (items, same_items), (index, same_index) = (
            self._shared(items, "_items"),
            self._shared(index, "_index"),
        )
        test = ast.Compare(py.constant(0 if is_int else 0.0), [ast.LtE()], [index])
        if checks_length or not is_int:
            test.ops.append(ast.Lt())
            test.comparators.append(py.call("len", same_items()) if checks_length else py.constant(HUGE))
        position = same_index() if is_int else py.call("trunc", same_index())
        return py.item(items, ast.IfExp(test, position, py.call("index_in", same_items(), same_index())))

    def unless_nil(self, owner: ast.expr, key: str) -> ast.expr:
        """`o or as_object(None, k)`, for nil or an object with some field, which Python finds true."""
        return ast.BoolOp(ast.Or(), [owner, py.call("as_object", py.constant(None), py.constant(key))])

    def pop(self, items: ast.expr) -> ast.expr:
        """`xs.pop() if xs else None`, for a list."""
        first, again = self._shared(items, "_items")
        return ast.IfExp(first, py.call(py.attribute(again(), "pop")), py.constant(None))
