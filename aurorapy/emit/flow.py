"""Finds out what may flow where in a program, by the least solution of constraints between sets.

An analysis makes a `Cell` for each variable, parameter or result, says what is put in and which cells
flow into which, and calls `solve`. A watcher adds the constraints that depend on the answer, such as
those between a call and each function that turns out to reach it.
"""

from collections.abc import Callable
from typing import Generic, TypeVar

V = TypeVar("V")

MAX_VALUES = 16  # in one cell, before `widen` is asked for something coarser


class Cell(Generic[V]):
    """What one variable may hold. `values` is a set that keeps its order, so that every run is the same."""

    __slots__ = ("outlets", "values")

    def __init__(self, *values: V) -> None:
        self.values = dict.fromkeys(values)
        self.outlets: list[Cell[V] | Callable[[V], None]] = []


class Solver(Generic[V]):
    """`widen` gives, for a value, one of a few that stand for many. That keeps the work linear."""

    def __init__(self, widen: Callable[[V], V] = lambda value: value) -> None:
        self._widen = widen
        self._pending: list[tuple[Cell[V] | Callable[[V], None], V]] = []

    def send(self, value: V, outlet: Cell[V] | Callable[[V], None]) -> None:
        """Put a value in a cell, or call a watcher with it, during `solve`."""
        self._pending.append((outlet, value))

    def flow(self, cell: Cell[V], outlet: Cell[V] | Callable[[V], None]) -> None:
        """Send on every value that the cell holds now or later."""
        cell.outlets.append(outlet)
        for value in cell.values:
            self._pending.append((outlet, value))

    def solve(self) -> None:
        pending = self._pending
        while pending:
            outlet, value = pending.pop()
            if not isinstance(outlet, Cell):
                outlet(value)
                continue
            held = outlet.values
            if len(held) >= MAX_VALUES and value not in held:
                value = self._widen(value)
            if value not in held:
                held[value] = None
                for each in outlet.outlets:
                    pending.append((each, value))
