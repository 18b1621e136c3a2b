"""Which functions recurse: the strongly connected components of a call graph, by Tarjan's algorithm."""

from collections.abc import Callable, Iterable
from typing import TypeVar

T = TypeVar("T")


def callees_first(functions: Iterable[T], callees: Callable[[T], Iterable[T]]) -> dict[T, bool]:
    """Whether each function can reach itself. Outside cycles, a function comes after all that it calls."""
    recurses: dict[T, bool] = {}
    position: dict[T, int] = {}
    unfinished: list[T] = []

    def visit(function: T) -> int:
        """Gives the earliest position in `unfinished` that the function reaches."""
        own = position[function] = len(unfinished)
        unfinished.append(function)
        earliest = own + 1
        for callee in callees(function):
            if callee not in recurses:
                earliest = min(earliest, position[callee] if callee in position else visit(callee))
        if earliest >= own:
            recurses.update(dict.fromkeys(unfinished[own:], earliest == own))
            del unfinished[own:]
            return len(unfinished) + 1
        return earliest

    for function in functions:
        if function not in recurses:
            visit(function)
    return recurses
