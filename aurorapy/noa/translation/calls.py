"""The third layer of the translation: calls, and the built-ins that Python has words of its own for."""

import ast
from abc import ABC
from itertools import chain, repeat

from aurorapy.emit import py
from aurorapy.noa import syntax as s
from aurorapy.noa.translation import comprehensions, wide_calls
from aurorapy.noa.translation.containers import Containers
from aurorapy.noa.translation.operators import Step


class Calls(Containers, ABC):
    def call(self, node: s.Call) -> ast.expr:
        name = self.resolution.builtin_called(node)
        if name and (native := self.builtin(name, node.arguments)):
            return native
        callback = comprehensions.candidate(node, self.resolution, self.facts) if self.fast else None
        if callback:
            self.comprehension_bodies.add(self.resolution.frames[callback])
        wants_int = [each in self.counters.variables for each in self.counters.parameters(node)]
        steps = map(self.argument, node.arguments, chain(wants_int, repeat(False)))
        callee, *arguments = self.each([lambda: self.value(node.callee), *steps])
        match arguments:
            case [items, ast.Lambda() as lowered] if callback and comprehensions.can_walk(items):
                test = self.truth(callback.body, lowered.body) if name == "filter" else None
                return comprehensions.comprehension(items, lowered, test)
        is_callable = self.facts.is_function(node.callee)
        return py.call(callee if is_callable else py.call("as_function", callee), *wide_calls.pack(arguments))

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
                no_line_end = ast.keyword("end", py.constant(""))
                return ast.Call(py.name("print"), [self.printed(value)], [no_line_end])
            case "toString", [value]:
                return self.in_order([value], self.text)[0]
            case _, [xs, *others] if self.facts.is_list(xs):
                return self.list_builtin(name, xs, others)
        return None

    def printed(self, node: s.Expression) -> ast.expr:
        return self.in_order([node], self.loose if self.counters.is_int(node) else self.text)[0]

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
            case "slice", [start, stop] if self.fast or all(map(self.is_bound, others)):
                return self.slice(xs, start, stop)
        return None

    def is_bound(self, node: s.Expression) -> bool:
        """Whether Python's slices can take a number as it is."""
        return self.counters.is_int(node) and self.counters.is_at_least(node, 0)

    def slice(self, xs: s.Expression, start: s.Expression, stop: s.Expression) -> ast.expr | None:
        is_to_length = self.is_length_of(stop, xs)
        is_quiet = is_to_length or s.is_constant(stop) or isinstance(stop, s.Name)
        if not (self.is_bound(start) or is_quiet):
            return None  # A fault in `start` has to wait until `stop` has been evaluated.
        steps = [self.argument(xs, as_int=False), self.argument(start, True), self.argument(stop, True)]
        items, lower, upper = self.each(steps)
        bounds = ast.Slice(None, None, None)
        if s.literal_number(start) != 0:
            bounds.lower = lower if self.is_bound(start) else py.call("slice_bound", lower)
        if not is_to_length:
            bounds.upper = upper if self.is_bound(stop) else py.call("slice_bound", upper)
        return py.item(items, bounds)
