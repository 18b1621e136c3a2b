"""Gives each variable and function its Python name: the author's own, wherever that is safe.

Python has one scope for a whole function where Noa has one for each block. Two variables of a function
share a name only if the first is dead before the second is bound, and no lambda can outlive it. A
function's own names may hide outer ones that it does not use.
"""

from aurorapy.emit.names import Names
from aurorapy.noa.scopes import Declared, Frame, Meaning, Resolution, Variable

LAST_VALUE = "last_value"


class Naming:
    """The names of a program, or of all the entries of a session."""

    def __init__(self, unclaimed: Names) -> None:
        """`unclaimed` is an empty pool that knows the reserved names."""
        self.of: dict[Declared, str] = {}
        self._unclaimed = unclaimed
        self._top = unclaimed.inner()
        self._used: set[Meaning] = set()
        self._parameters: dict[str, str] = {}  # the source's name for each of Python's
        self.entries = 0

    def name_all(self, resolution: Resolution) -> dict[Frame, Names]:
        """Name all that a program declares, and give each function a pool for its temporaries."""
        self.entries += 1
        used = resolution.meanings.values()
        self._used = {*resolution.top_names.values(), *used} if resolution.is_open else {*used}
        self._declare(resolution.top, self._top)
        pools = {resolution.top: self._top.inner()}
        for frame in resolution.frames.values():  # Outer ones come first.
            pool = pools[frame] = self._unclaimed.inner()
            for free in frame.free:
                pool.claim(self.of[free])
            self._declare(frame, pool)
        self._capitalised = {name for name in self.of.values() if name[0].isupper()}
        return pools

    def of_class(self, title: str) -> str:
        """A name that no scope hides. A report of a fault would take `NoneType` for nil."""
        name = title[0].upper() + title[1:]
        is_taken = name in self._capitalised or name == "NoneType"
        while (name := self._unclaimed.fresh(f"{name}Record" if is_taken else name)) in self._capitalised:
            pass
        return name

    def _declare(self, frame: Frame, pool: Names) -> None:
        # For each spelling, the variables that now hold a name for it. The last is the first to die.
        holders: dict[str, list[Variable]] = {}
        for declared in frame.declared:
            if declared.name == "_" and declared in self._used:  # A loop may take `_` without asking.
                self.of[declared] = pool.fresh("blank")
            elif isinstance(declared, Variable) and (name := self._inherit(declared, holders)):
                self.of[declared] = name
            else:
                self.of[declared] = pool.fresh(declared.name)
            if isinstance(declared, Variable) and not declared.initial:
                # A caller in Python finds a parameter's name in the source from this one.
                while self._parameters.setdefault(self.of[declared], declared.name) != declared.name:
                    self.of[declared] = pool.fresh(declared.name)

    def _inherit(self, variable: Variable, holders: dict[str, list[Variable]]) -> str | None:
        earlier, name = holders.setdefault(variable.name, []), None
        if variable.exposed:  # Its name must be unbound if a `return` has skipped its `let`.
            return None
        while earlier and earlier[-1].dead_from <= variable.live_from:
            name = self.of[earlier.pop()]
        if variable in self._used and not variable.escapes:  # A linter objects to redefining what is unused.
            earlier.append(variable)
        return name
