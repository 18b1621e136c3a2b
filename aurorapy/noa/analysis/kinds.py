"""What a value can be, as far as the compiler can tell: a plain kind, or whatever one *site* makes.

A site is one literal, lambda or call of a built-in in the source. It stands for all the values made there.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum, auto

from aurorapy.emit.flow import Cell
from aurorapy.noa import syntax as s


class Kind(Enum):
    NIL = auto()
    BOOLEAN = auto()
    STRING = auto()
    POSITIVE = auto()  # A number has a sign, and the four marks below say more of it.
    ZERO = auto()
    NEGATIVE = auto()
    LARGE = auto()  # It may be beyond 2**53, or infinite.
    NAN = auto()
    FLOAT = auto()  # It may be a `float`, and not for being infinite or NaN.
    INT = auto()  # It may be an `int`.
    FOREIGN = auto()  # a function whose code we do not follow, such as a built-in
    UNKNOWN = auto()  # anything, but of the sites only those that have escaped

    __hash__ = object.__hash__  # Enum's own is written in Python, and the analysis does little but hash.


@dataclass(eq=False)
class ListSite:
    """All the lists that one literal, or one call of a built-in, makes."""

    elements: Cell[Value]
    added: Cell[Value]  # those that are not in `positions`
    # What a short literal puts at each index. Noa has no tuples, so `["Ada", 36]` often stands for one.
    positions: list[Cell[Value]] = field(default_factory=list)
    lengths: set[int] = field(default_factory=set)  # of its literals
    is_changed: bool = False
    is_walked: bool = False  # Its elements are read other than at a literal index.


@dataclass(eq=False)
class ObjectSite:
    """All the objects that one literal makes."""

    dynamic: bool
    keys: set[str]  # that each of them has for certain
    mutable: set[str]  # those that are `mut` for certain
    has_computed_keys: bool
    any_field: Cell[Value]
    computed: Cell[Value]  # what is stored under keys that only running can tell
    fields: dict[str, Cell[Value]] = field(default_factory=dict)
    is_checked: bool = False  # Some write has to ask at run time whether it is allowed.

    def allows_writing(self, key: str | None) -> bool:
        return self.dynamic or key in self.mutable


@dataclass(eq=False)
class Usage:
    """What is done with one `func` or lambda, and what it does. A loop and the top level have one too."""

    results: list[Cell[Value]] = field(default_factory=list)  # one for each of its sites
    calls: dict[s.Call, None] = field(default_factory=dict)  # those that the program writes out
    # How often one run of it can call each, also through a built-in. Its loops are among them.
    callees: dict[Usage, float] = field(default_factory=dict)
    sums: float = 0  # how many it has of its own. A product counts as any number of them.
    calls_unseen: bool = False  # It calls what we do not follow.
    resized: set[Value] = field(default_factory=set)  # the lists that it pushes to or pops
    written: set[Value] = field(default_factory=set)  # those whose elements it assigns to
    argument_counts: set[int] = field(default_factory=set)
    is_called_unseen: bool = False  # by a built-in, or by code that we do not follow
    has_escaped: bool = False
    is_shown: bool = False  # It may be turned into text.
    is_compared: bool = False


@dataclass(eq=False)
class FunctionSite:
    """All the functions that one `func` or lambda makes."""

    node: s.Function
    parameters: list[Cell[Value]]
    result: Cell[Value]
    usage: Usage


Value = Kind | ListSite | ObjectSite | FunctionSite

SIGNS = {Kind.POSITIVE: 1, Kind.ZERO: 0, Kind.NEGATIVE: -1}
NUMBERS = frozenset({*SIGNS, Kind.LARGE, Kind.NAN, Kind.FLOAT, Kind.INT})
