"""The dispatch: which module translates each node of the checked tree."""

from __future__ import annotations

import ast
from functools import partial

from aurorapy.amu import checked, types
from aurorapy.amu.checked import Node
from aurorapy.amu.translation import (
    calls,
    conditions,
    control,
    data,
    derived,
    operators,
    places,
    pointers,
    variables,
)
from aurorapy.amu.translation.context import Context
from aurorapy.amu.types import (
    NEVER,
    VOID,
)
from aurorapy.emit import py
from aurorapy.emit.lowering import DROPPED, Destination


class Translator(Context):
    def deliver(self, node: Node, to: Destination) -> None:
        match node:
            case checked.Block():
                with self.scope():
                    control.statements(node, self)
                    if node.result:
                        self.deliver(node.result, to)
            case checked.If():
                control.conditional(node, to, self)
            case checked.Declare():
                variables.declare(node, self)
            case checked.Assign():
                places.assign(node, self)
            case checked.Loop():
                control.loop(node, self)
            case checked.Jump():
                control.jump(node, self)
            case checked.Unmatched():
                control.unmatched(node, self)
            case _:
                self.give(self.value(node), DROPPED if node.type is VOID else to, node.span)

    def value(self, node: Node) -> ast.expr:
        value = self._value(node)
        if py.span_of(value) is None:
            py.at(value, node.span)
        if node in self.unit.facts.copies.copied and not isinstance(node, checked.Loop):
            self.allocate(node.type, node.span)
            return py.at(derived.copy(value, node.type, self.unit), node.span)
        return value

    def _value(self, node: Node) -> ast.expr:
        match node:
            case checked.Use() | checked.Member() | checked.Element() | checked.Dereference():
                return places.path(node, self)
            case checked.Constant():
                if isinstance(node.data, tuple | bytes) and not data.is_shared(node, self.unit):
                    self.allocate(node.type, node.span)
                return data.constant(node, self.unit)
            case checked.Test() | checked.Unary(operator="!"):
                return conditions.as_number(node, self)
            case checked.Binary() | checked.Unary() | checked.Cast():
                return operators.operation(node, self)
            case checked.Call():
                names = [self.unit.variables[each] for each in node.function.parameters]
                return calls.call_by_name(self.unit.functions[node.function], node.arguments, names, self)
            case checked.Print():
                return calls.print_(node.values, self)
            case checked.Current():
                assert self.current
                return py.noted(py.copy(self.current), is_current=True)
            case checked.Record():
                return calls.record(node, self)
            case checked.Array(types.Array() as array):
                self.allocate(array, node.span)
                return data.array(array, self.in_order(node.elements, self.value), self.unit)
            case checked.Zero():
                self.allocate(node.type, node.span)
                return data.zero(node.type, self.unit)
            case checked.Address():
                return pointers.address(node.place, self)
            case checked.Share():
                return pointers.share(node, self)
            case checked.Count():
                return pointers.count(node, self)
            case checked.Push():
                self.allocate(node.value.type, node.span)
                return pointers.push(node, self)
            case checked.Pop():
                self.allocate(node.type, node.span)
                return pointers.pop(node, self)
            case checked.Payload():
                return py.item(self.value(node.subject), py.constant(node.position + 1))
            case checked.Block(result=Node() as result):
                control.statements(node, self)
                return self.value(result)
            case checked.If(otherwise=Node() as otherwise) if node.type not in (VOID, NEVER):
                return (
                    self.chosen(control.arms(node, self), partial(self.deliver, otherwise))
                    if node.arms
                    else self.value(otherwise)
                )
        self.deliver(node, DROPPED)
        return py.constant(0)  # It is void, or it has left: nothing will look at this.
