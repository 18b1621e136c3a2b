"""Where a Noa program meets the Python around it: its value, its exports, and its faults."""

from __future__ import annotations

import ast
from functools import partial
from typing import TYPE_CHECKING, Any, cast

from aurorapy.emit.bundle import Runtime
from aurorapy.emit.execution import subscripts_at
from aurorapy.emit.translation import Boundary, Namespace
from aurorapy.noa.translation.naming import LAST_VALUE

if TYPE_CHECKING:
    from aurorapy.emit.views import Views


class NoaBoundary(Boundary):
    def __init__(
        self,
        runtime: Runtime,
        statements: list[ast.stmt] | None,
        exported: dict[str, str],
        signatures: dict[tuple[str, ...], list[str]],
    ) -> None:
        """`statements` is None if they leave no check to Python. `exported` gives each name's Python name."""
        self._runtime, self._statements = runtime, statements
        self._exported, self._signatures = exported, signatures

    def views(self) -> Views:
        from aurorapy.noa.views import NoaViews

        return NoaViews()

    def answer(self, namespace: Namespace) -> str | None:
        """A string has its quotes, as it has inside a list."""
        from aurorapy.runtime.noa.text import deep_text

        value = namespace.get(LAST_VALUE)
        return None if value is None else deep_text([value])[1:-1]

    def result(self, namespace: Namespace) -> object:
        return self._plain(namespace.get(LAST_VALUE), namespace)

    def exports(self, namespace: Namespace) -> Namespace:
        """A `return` may have skipped the `let` of a name."""
        bound = {name: namespace[held] for name, held in self._exported.items() if held in namespace}
        return cast(Namespace, self._plain(bound, namespace))

    def fault(self, error: Exception) -> Exception:
        """What `report_noa_fault` works out in a written file, for a program that runs in this process."""
        from aurorapy.runtime.noa.faults import python_fault

        fault = python_fault(error, partial(subscripts_at, self._statements)) if self._statements else error
        if fault is error:
            raise error
        return fault.with_traceback(error.__traceback__)

    def _plain(self, value: Any, namespace: Namespace) -> Any:
        from aurorapy.noa.crossing import Crossing

        self._runtime.load(["DynObject", "Fault"], namespace)
        return Crossing(namespace, self._signatures).outwards(value)
