"""Sets that only grow, and listeners that hear of each member once."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

T = TypeVar("T")


class Cell(Generic[T]):
    __slots__ = ("listeners", "values")

    def __init__(self, values: Iterable[T] = ()) -> None:
        self.values = dict.fromkeys(values)
        self.listeners: list[Callable[[T], object]] = []


class Solver(Generic[T]):
    def __init__(self) -> None:
        self.pending: list[tuple[Callable[[T], object], T]] = []

    def add(self, cell: Cell[T], value: T) -> None:
        if value not in cell.values:
            cell.values[value] = None
            self.pending += [(listener, value) for listener in cell.listeners]

    def watch(self, cell: Cell[T], listener: Callable[[T], object]) -> None:
        cell.listeners.append(listener)
        self.pending += [(listener, value) for value in cell.values]

    def flow(self, source: Cell[T], target: Cell[T]) -> None:
        self.watch(source, lambda value: self.add(target, value))

    def solve(self) -> None:
        while self.pending:
            listener, value = self.pending.pop()
            listener(value)
