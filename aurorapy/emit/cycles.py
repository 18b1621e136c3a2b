"""Which functions recurse: the strongly connected components of a call graph, by Tarjan's algorithm."""

from collections.abc import Callable, Iterable
from math import inf
from typing import TypeVar

T = TypeVar("T")


def components(functions: Iterable[T], callees: Callable[[T], Iterable[T]]) -> list[tuple[list[T], bool]]:
    """The groups of functions that can all reach each other, and whether each group is a cycle.

    A group comes after all that it calls.
    """
    found: list[tuple[list[T], bool]] = []
    position: dict[T, float] = {}  # in `unfinished`; infinite once the function is in a group
    unfinished: list[T] = []

    def visit(function: T) -> float:
        """Gives the earliest position in `unfinished` that the function reaches."""
        own = position[function] = len(unfinished)
        unfinished.append(function)
        earliest = inf
        for callee in callees(function):
            earliest = min(earliest, position[callee] if callee in position else visit(callee))
        if earliest < own:
            return earliest
        found.append((unfinished[own:], earliest == own))
        position.update(dict.fromkeys(unfinished[own:], inf))
        del unfinished[own:]
        return inf

    for function in functions:
        if function not in position:
            visit(function)
    return found


def callees_first(functions: Iterable[T], callees: Callable[[T], Iterable[T]]) -> dict[T, bool]:
    """Whether each function can reach itself, in the order of `components`."""
    return {each: is_a_cycle for group, is_a_cycle in components(functions, callees) for each in group}
