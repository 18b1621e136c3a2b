"""How amu's values look."""

from aurorapy.emit.views import Views


class AmuViews(Views):
    def __init__(self, unit: object) -> None:
        self._unit = unit
