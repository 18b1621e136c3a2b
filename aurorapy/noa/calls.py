"""The third layer of the translation: calls, and the built-ins that Python has words of its own for."""

import ast
from abc import ABC

from aurorapy.emit import py
from aurorapy.noa import syntax as s
from aurorapy.noa.comprehensions import comprehension
from aurorapy.noa.containers import Containers
from aurorapy.noa.operators import Step


class Calls(Containers, ABC):
    def call(self, node: s.Call) -> ast.expr:
        name = self.resolution.builtin_called(node)
        if name and (native := self.builtin(name, node.arguments)):
            return native
        parameters = self.counters.parameters(node)
        steps = [
            self.argument(
                each, position < len(parameters) and parameters[position] in self.counters.variables
            )
            for position, each in enumerate(node.arguments)
        ]
        callee, *arguments = self.each([lambda: self.value(node.callee), *steps])
        if (
            name
            and self.fast
            and (loop := comprehension(node, arguments, self.resolution, self.facts, self.truth))
        ):
            return loop
        is_callable = self.facts.is_function(node.callee)
        return py.call(callee if is_callable else py.call("as_function", callee), *arguments)

    def argument(self, node: s.Expression, as_int: bool) -> Step:
        return lambda: self.loose(node) if as_int else self.value(node)

    def length(self, node: s.Call) -> ast.expr:
        [items] = self.operands(node.arguments[0])
        if not self.facts.is_list(node.arguments[0]):
            items = py.call("as_list", py.constant("length"), items)
        return py.call("len", items)

    def builtin(self, name: str, arguments: list[s.Expression]) -> ast.expr | None:
        """Python's own way to say a call, if there is one. If not, nothing has been lowered."""
        match name, arguments:
            case "print", []:
                return py.call("print")
            case "print", [value] | [value, s.Boolean(True)]:
                return py.call("print", self.printed(value))
            case "print", [value, s.Boolean(False)]:
                return ast.Call(
                    py.name("print"), [self.printed(value)], [ast.keyword("end", py.constant(""))]
                )
            case "toString", [value]:
                return self.in_order([value], self.text)[0]
            case _, [xs, *others] if self.facts.is_list(xs):
                return self.list_builtin(name, xs, others)
        return None

    def printed(self, node: s.Expression) -> ast.expr:
        return self.in_order([node], self.loose if self.counters.is_whole(node) else self.text)[0]

    def list_builtin(self, name: str, xs: s.Expression, others: list[s.Expression]) -> ast.expr | None:
        match name, others:
            case "push", [value]:
                items, element = self.operands(xs, value)
                return py.call(py.attribute(items, "append"), element)
            case "pop", [] if self.fast:
                return self.fast.pop(self.operands(xs)[0])
            case "append", [value]:
                items, element = self.operands(xs, value)
                return ast.BinOp(items, ast.Add(), ast.List([element], py.LOAD))
            case "concat", [ys] if self.facts.is_list(ys):
                first, second = self.operands(xs, ys)
                return ast.BinOp(first, ast.Add(), second)
            case "reverse", []:
                return py.item(self.operands(xs)[0], ast.Slice(None, None, py.constant(-1)))
            case "slice", [start, stop] if self.fast or all(map(self.counters.is_natural, others)):
                return self.slice(xs, start, stop)
        return None

    def slice(self, xs: s.Expression, start: s.Expression, stop: s.Expression) -> ast.expr | None:
        is_natural = self.counters.is_natural
        # A fault in `start` has to wait until `stop` has been evaluated.
        if not (
            is_natural(start)
            or self.is_length_of(stop, xs)
            or s.is_constant(stop)
            or isinstance(stop, s.Name)
        ):
            return None
        items, *bounds = self.each(
            [lambda: self.value(xs), lambda: self.loose(start), lambda: self.loose(stop)]
        )
        lower, upper = (
            bound if is_natural(node) else py.call("slice_bound", bound)
            for node, bound in zip((start, stop), bounds, strict=True)
        )
        to_the_end = self.is_length_of(stop, xs) and isinstance(bounds[0], ast.Name | ast.Constant)
        from_the_start = s.literal_number(start) == 0
        return py.item(
            items, ast.Slice(None if from_the_start else lower, None if to_the_end else upper, None)
        )

    def is_length_of(self, node: s.Expression, xs: s.Expression) -> bool:
        variable = self.resolution.variable(xs)
        if not (variable and isinstance(node, s.Call) and self.resolution.builtin_called(node) == "length"):
            return False
        return not variable.changes and [*map(self.resolution.variable, node.arguments)] == [variable]
