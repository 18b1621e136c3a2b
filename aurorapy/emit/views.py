"""How a running program's values look, as data that knows no language.

The stepper and `--debug` draw these. Each language makes them in its `views.py`.
"""

from __future__ import annotations

import ast
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal, NamedTuple

TEXT_WIDTH = 120  # of a string in a `Look`
MAX_TAPES = 8  # in a `Look`


class Look(NamedTuple):
    """One level of a value: a plain one, some rows of bytes, a container or a reference.

    What lies deeper is made on demand, so a huge or cyclic value costs only as much as is shown of it.
    """

    text: str  # the value; for a container its kind, and for a reference the mark before its target
    tapes: Sequence[tuple[str, bytes]] = ()  # rows of bytes, each with a label that may be empty
    parts: Callable[[], Iterable[tuple[str | int, Look]]] | None = None  # each with its name or index
    size: int = 0  # how many tapes or parts there are in all
    brackets: tuple[str, str] = ("[", "]")  # around the parts, when they are written on one line
    storage: object = None  # Looks with the same object here are the same place in memory.
    target: Callable[[], Look] | None = None  # what a reference leads to; it has a `storage`
    within: range | str | None = None  # the indices or the member that it means, if not the whole target
    meant: Callable[[], Look] | None = None  # what is there


class Cell(NamedTuple):
    """A byte in a picture. The tape has the columns from 0, and what lies outside them does not fit it."""

    column: int
    byte: int
    role: Literal["zero", "kept", "new", "lost"]  # "zero" only pads the tape
    origin: int | None = None  # the column in the row above from which it came


class Row(NamedTuple):
    label: str
    cells: Sequence[Cell]


class Effect(NamedTuple):
    """What an operation did that its result does not show: one sentence, and perhaps a picture."""

    sentence: str
    rows: Sequence[Row] = ()
    width: int = 0  # of the tape


class Views:
    """A language's way to show its values. `node` is the Python that gave the value, with its notes."""

    has_dynamic_scope = False  # Then a function has even a global name from a caller: the top level.
    folds_constants = False  # Then no Python name stands for a constant, and the findings have its value.
    watched: Collection[str] = ()  # helpers that may have an `effect`; none calls back into the program
    stores: Collection[str] = ()  # helpers that assign their last argument

    def value(self, value: Any, node: ast.AST) -> Look | None:
        """None where there is nothing to show, as for a call that gives no value."""
        return Look(clipped(repr(value)))

    def variable(self, held: Any, node: ast.AST) -> Look | None:
        """The same for what a Python variable holds, which may be a box around the value."""
        return self.value(held, node)

    def storage(self, namespace: Mapping[str, Any]) -> Iterator[tuple[str, Look]]:
        """What a running program keeps outside its variables, the newest key first."""
        return iter(())

    def effect(self, helper: str, operands: Sequence[Any], result: Any) -> Effect | None:
        return None


def clipped(text: str, width: int = TEXT_WIDTH) -> str:
    return text if len(text) <= width else text[: width - 3] + "..."
