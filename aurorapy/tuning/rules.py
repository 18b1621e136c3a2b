"""What a front end tells the optimiser: `Rules` about its helpers, and notes on single nodes.

The passes take six things for granted. Reading a variable cannot fail. No operator fails, but for a
division or a shift. Nothing catches an exception. A generator is used up where it is made. A `case` is a
constant or `_`, with no guard. And only a `Name` or a `Constant` stands in the tree twice: any other node
is copied.
"""

from __future__ import annotations

import ast
from collections.abc import Callable, Container, Hashable, Mapping, Sequence
from enum import IntEnum
from typing import TYPE_CHECKING, NamedTuple, cast

from aurorapy.emit import py
from aurorapy.emit.names import Names
from aurorapy.emit.py import N
from aurorapy.tuning.intervals import ANY, Interval

if TYPE_CHECKING:
    from aurorapy.tuning.scopes import Program


class Effect(IntEnum):
    """The most that evaluating a node can do, apart from its operands. Each includes those before it."""

    PURE = 0  # Evaluating it later, twice or never changes nothing.
    READS = 1  # It reads something that can change, such as a field.
    FAILS = 2  # It may fail or print, but changes nothing that the program can read.
    WRITES = 3  # It may do anything, such as to change a list or to call the program's functions.


def commute(one: Effect, other: Effect) -> bool:
    """Whether two nodes with these effects can be evaluated in either order."""
    less, more = sorted([one, other])
    return less is Effect.PURE or (less is Effect.READS and more < Effect.WRITES)


class Check(NamedTuple):
    """A helper that gives back its one argument, unchanged, whenever that lies within `bounds`.

    With `mixed` bounds, it also gives back any float. It calls nothing of the program's.
    """

    bounds: Interval
    wraps: bool = False  # Any other int is brought within the bounds, modulo their size: a power of two.
    # What it can give for any other value, by the argument's range, if not just one within `bounds`.
    otherwise: Callable[[Interval], Interval] | None = None
    constants: tuple[str, str] | None = None  # the runtime's names for a wrap's size, and for one less
    keeps_subclasses: bool = False  # A `bool`, or another kind of `int`, differs from the plain number.


def operand_of(check: ast.AST) -> ast.expr:
    return cast(ast.Call, check).args[0]


class Pass(NamedTuple):
    """One step of the optimiser. `run` changes the program in place."""

    name: str
    sentence: str  # what it does, for a learner
    safety: str  # why the program still means the same
    run: Callable[[Program], None]
    always: bool = False  # It runs in the default style too, and not only under `-O`.


class Rules(NamedTuple):
    names: Names  # the pool of the top level's names, beside which a pass takes its own
    checks: Mapping[str, Check] = {}
    effects: Mapping[str, Effect] = {}  # of helpers and built-ins. One that is not here `WRITES`.
    results: Mapping[str, Interval | Callable[..., Interval]] = {}  # of the same, perhaps by their arguments'
    anything: Interval = ANY  # any value of the language: what a field or a call gives, if nothing is noted
    booleans: Interval = Interval(0, 1)  # `NO_INT`, if `True` must not pass a check as 1
    horizon: int = 2**60  # how far a counter can get: see `intervals.Far`
    contents: Mapping[Hashable, Interval] = {}  # what a key holds besides that which `writes` notes
    exposed: Container[str] = ()  # top-level names that code outside the tree may read or call
    rebound: Container[str] = ()  # those that it may also assign
    passes: Mapping[str, Sequence[Pass]] = {}  # the language's own, by the shared pass that they precede

    def check_of(self, node: ast.AST) -> Check | None:
        """The check that a node calls, if any."""
        return (
            self.checks.get(node.func.id) if type(node) is ast.Call and type(node.func) is ast.Name else None
        )


class Every:
    """For `Rules.exposed` and `Rules.rebound`: all names."""

    def __contains__(self, name: object) -> bool:
        return True


# ---- Notes. The first two also go on a parameter, and on a name that a `for` or an unpacking assigns.


def bounded(node: N, bounds: Interval) -> N:
    """Promise that a value lies within bounds, such as those of its type."""
    return py.noted(node, bounds=bounds)


def reads(node: N, *keys: Hashable) -> N:
    """Promise that a value is one that was written under one of these keys.

    A key stands for a field, for the elements of some lists, or for a parameter or the result of functions
    that are called through a variable. The front end must note every write of a key that it reads.
    """
    return py.noted(node, reads=keys)


def writes(node: N, *keys: Hashable) -> N:
    """Note that an expression's value, or the value assigned to a target, is written under these keys."""
    return py.noted(node, writes=(*node.__dict__.get("writes", ()), *keys))


def with_effect(node: N, effect: Effect) -> N:
    """Overrule what is assumed of one node. An item or an attribute `FAILS`, unless this says otherwise."""
    return py.noted(node, effect=effect)


def range_of(node: ast.AST) -> Interval:
    """After the pass `ranges`: all that an expression can give."""
    return node.__dict__.get("range", ANY)  # type: ignore[no-any-return]


def ranged(node: N, interval: Interval) -> N:
    """Give its range to a node that is made after the pass `ranges`."""
    return py.noted(node, range=interval)


def in_place_of(old: ast.AST, new: N) -> N:
    """Hand a node's notes on to one with the same value."""
    if keys := old.__dict__.get("writes"):
        writes(new, *keys)
    for note in "bounds", "range", "span":
        if note in old.__dict__:
            new.__dict__.setdefault(note, old.__dict__[note])
    return new
