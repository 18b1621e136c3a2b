"""What is in memory at a step, as entries in tables that all the steps share.

Most of memory is the same from one step to the next, so equal entries are stored once. A snapshot is
bounded, however deep the calls and however large the values.
"""

import sys
from collections.abc import Hashable
from itertools import islice

from aurorapy.emit.views import Look
from aurorapy.teach.listings import Json, as_json

MAX_PARTS = 24  # of one container
MAX_NESTING = 5  # of containers inside each other
MAX_OBJECTS = 24  # in one snapshot
MAX_LOOKS = 400  # in one snapshot; past them, containers show no parts
LARGE = 1000  # parts


class Table:
    """Entries by index, each stored once."""

    def __init__(self) -> None:
        self.entries: list[Json] = []
        self.size = 0  # in bytes of JSON
        self._indices: dict[Hashable, int] = {}

    def add(self, **fields: Hashable) -> int:
        """Fields that are None are left out."""
        key = tuple(fields.items())
        if key not in self._indices:
            self._indices[key] = len(self.entries)
            self.entries.append({name: value for name, value in key if value is not None})
            self.size += len(as_json(self.entries[-1])) + 1
        return self._indices[key]


class Memory:
    """For each snapshot: `start`, then `add` each value, and then take the `objects` that they lead to."""

    def __init__(self) -> None:
        self.values = Table()
        self._known: dict[int, tuple[int, object]] = {}  # by `id`: its number, and it, so that the `id` lasts
        self._count = 0
        self.start()

    def start(self) -> None:
        self._room = MAX_LOOKS
        self._targets: dict[int, Look] = {}  # of the references so far
        self._inline: set[int] = set()  # what is drawn inside a variable or a container

    def add(self, look: Look, nesting: int = 1, is_at_home: bool = True) -> int:
        """The index of a value. It is not at home if it is only the result of a step."""
        self._room -= 1
        identity = self._number(look) if look.storage is not None and is_at_home else None
        if identity and nesting:
            self._inline.add(identity)
        if look.target:
            target, within = look.target(), look.within
            self._targets.setdefault(number := self._number(target), target)
            where = (within.start, within.stop) if isinstance(within, range) else within
            return self.values.add(text=look.text, id=identity, to=number, within=where)
        if look.tapes:
            tapes = tuple((label, tuple(row)) for label, row in look.tapes)
            return self.values.add(text=look.text, tapes=tapes, size=look.size)
        if not look.parts:
            return self.values.add(text=look.text, id=identity)
        shown = islice(look.parts(), MAX_PARTS if self._room > 0 and nesting < MAX_NESTING else 0)
        parts = tuple((label, self.add(part, nesting + 1, is_at_home)) for label, part in shown)
        return self.values.add(text=look.text, id=identity, parts=parts, size=look.size)

    def objects(self) -> list[int]:
        """What references lead to, the nearest first, unless it is drawn already."""
        drawn: dict[int, int] = {}
        while len(drawn) < MAX_OBJECTS and self._targets:
            look = self._targets.pop(number := next(iter(self._targets)))
            if number not in drawn and number not in self._inline:
                drawn[number] = self.add(look, nesting=0)
        return [index for number, index in sorted(drawn.items()) if number not in self._inline]

    def _number(self, look: Look) -> int:
        if id(look.storage) not in self._known:
            if look.size > LARGE:  # Let go of those that the program has dropped, or they would pile up.
                self._known = {key: pair for key, pair in self._known.items() if sys.getrefcount(pair[1]) > 2}
            self._count += 1
            self._known[id(look.storage)] = self._count, look.storage
        return self._known[id(look.storage)][0]
