"""The state of one function's translation, and the ways to read an operand."""

import ast
from abc import abstractmethod
from collections.abc import Callable, Sequence

from aurorapy.aurora import syntax
from aurorapy.aurora.analysis.calls import Mark
from aurorapy.aurora.scopes import Binding, Routine
from aurorapy.aurora.syntax import Expression
from aurorapy.aurora.translation.plan import Plan
from aurorapy.emit import py
from aurorapy.emit.lowering import Destination, Lowering
from aurorapy.emit.names import Names

_ALWAYS_A_TAPE = (syntax.Number, syntax.Operation, syntax.Boolean, syntax.Text, syntax.Tape, syntax.Field)


class Context(Lowering[Expression]):
    def __init__(self, plan: Plan, routine: Routine, names: Names) -> None:
        super().__init__(names)
        self.plan = plan
        self.routine = routine
        self.target = plan.calls.targets[routine]
        self.variables: dict[Binding, str] = {}
        self.parameters: list[str] = []
        self.block_names: list[str] = []  # the variables of the innermost block
        top = () if routine.defer else routine.unit.top.bindings.values()
        self._rebound = {plan.naming.of[each] for each in top if len(each.binds) > 1}  # only in a session

    @abstractmethod
    def deliver(self, node: Expression, to: Destination) -> None:
        """Lower a node whose value has a known destination, which spares most temporaries."""

    def can_wait(self, value: ast.expr) -> bool:
        return type(value) is ast.Constant or (type(value) is ast.Name and value.id not in self._rebound)

    def nothing(self) -> ast.expr:
        is_named = self.plan.dialect.has_reels and not self.plan.is_tuned
        return py.name("NOTHING") if is_named else py.constant(0)

    def read(
        self, nodes: Sequence[Expression], reading: Callable[[Expression, ast.expr], ast.expr]
    ) -> list[ast.expr]:
        """Lower operands, and read each in one of the ways below."""
        return [*map(reading, nodes, self.in_order(nodes, self.value))]

    def needs_conversion(self, node: Expression) -> bool:
        """Whether a value that is about to be read as bytes may be a record or a deferred scope."""
        if type(node) in _ALWAYS_A_TAPE:
            return False
        others = [each for each in self.plan.calls.values(node, self.routine) if each is not Mark.TAPE]
        self.plan.read_as_bytes.update(dict.fromkeys(others))
        return bool(others)

    def as_number(self, node: Expression, value: ast.expr) -> ast.expr:
        """A lowered operand as one tape. A reel and a boolean come through whole."""
        return py.call("last_tape", value) if self.needs_conversion(node) else value

    def as_bytes(self, node: Expression, value: ast.expr) -> ast.expr:
        """A lowered operand of which every tape counts."""
        helper = "last_tape" if self.plan.dialect.has_reels else "all_bytes"
        return py.call(helper, value) if self.needs_conversion(node) else value

    def as_output(self, node: Expression, value: ast.expr) -> ast.expr:
        """A lowered operand for a helper that writes it. Those of 0.7 take any value."""
        number = self.as_number(node, value)
        return number if self.plan.dialect.has_reels else value
