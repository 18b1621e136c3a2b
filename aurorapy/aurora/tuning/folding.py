"""Works out, while compiling, each operation whose operands are known.

It is safe because the work is done by the very helper that the program would have called. One that
fails is left in the program, to fail when it is reached.
"""

import ast
from collections.abc import Sequence

from aurorapy.aurora.tuning.ranges import Number
from aurorapy.emit import py
from aurorapy.emit.bundle import Runtime
from aurorapy.emit.translation import Namespace

_BYTEWISE = ("tape", "text_tape", "pull", "push", "head", "tail")


class Folding:
    def __init__(self, runtime: Runtime) -> None:
        self._runtime = runtime
        self._helpers: Namespace = {}

    def value(self, helper: str, operands: Sequence[object]) -> int:
        if helper not in self._helpers:
            self._runtime.load([helper, "Fault"], self._helpers)
        result: int = self._helpers[helper](*operands)
        return result

    def constant(self, helper: str, operands: Sequence[object]) -> ast.expr:
        value = self.value(helper, operands)
        return py.constant(value, f"0x{value:X}" if helper in _BYTEWISE and value > 9 else None)

    def folded(self, helper: str, operands: Sequence[Number]) -> ast.expr | None:
        for each in operands:
            if each.low != each.high or type(each.code) not in (ast.Constant, ast.Name):
                return None
        try:
            return self.constant(helper, [each.low for each in operands])
        except (ZeroDivisionError, self._helpers["Fault"]):
            return None
