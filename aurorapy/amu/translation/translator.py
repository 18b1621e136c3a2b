"""The dispatch: which module translates each node of the checked tree."""

from __future__ import annotations

import ast

from aurorapy.amu import checked, types
from aurorapy.amu.analysis.aliases import bounds_of
from aurorapy.amu.analysis.swaps import Swap
from aurorapy.amu.checked import Node
from aurorapy.amu.translation import (
    calls,
    conditions,
    control,
    data,
    derived,
    links,
    loops,
    operators,
    places,
    pointers,
    variables,
)
from aurorapy.amu.translation.context import Context
from aurorapy.amu.types import NEVER, VOID
from aurorapy.emit import py
from aurorapy.emit.lowering import DROPPED, Destination
from aurorapy.tuning.rules import Effect, bounded, with_effect, writes


class Translator(Context):
    def deliver(self, node: Node, to: Destination) -> None:
        match node:
            case checked.Block():
                control.block(node, to, self)
            case checked.If():
                control.conditional(node, to, self)
            case checked.Declare():
                variables.declare(node, self)
            case checked.Assign():
                links.assign(node, self)
            case checked.Loop():
                loops.loop(node, self)
            case checked.While():
                with links.followed(node, self) as rest:
                    loops.while_(rest, self)
            case Swap():
                places.swap(node, self)
            case checked.Jump():
                loops.jump(node, self)
            case checked.Unmatched():
                control.unmatched(node, self)
            case _:
                self.give(self.value(node), DROPPED if node.type is VOID else to, node.span)

    def value(self, node: Node) -> ast.expr:
        value = py.noted(self._value(node), type=node.type)
        if groups := self.aliases.written.get(node):
            writes(value, *(each.root for each in groups))
        if py.span_of(value) is None:
            py.at(value, node.span)
        if node in self.unit.facts.copies.copied and not isinstance(node, checked.Loop):
            self.allocate(node.type, node.span)
            return py.noted(derived.copy(value, node.type, self.unit), span=node.span, type=node.type)
        return value

    def _value(self, node: Node) -> ast.expr:
        match node:
            case checked.Dereference(pointer=checked.Use(variable=link)) if link in self.links:
                return py.name(self.links[link][2])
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
                call = calls.call_by_name(self.unit.functions[node.function], node.arguments, names, self)
                return bounded(call, bounds_of(node.type)) if isinstance(node.type, types.Integer) else call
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
                return self.note_contents(pointers.pop(node, self), node.type, self.aliases.of(node))
            case checked.Payload(subject=Node(types.Variant() as variant)):
                name = self.unit.payload(variant, node.tag)[node.position]
                element = with_effect(py.attribute(self.value(node.subject), name), Effect.PURE)
                return self.note_contents(element, node.type, self.aliases.of(node))
            case checked.Block(result=Node()) | checked.If(otherwise=Node()):
                if node.type not in (VOID, NEVER):
                    return control.as_value(node, self)
        self.deliver(node, DROPPED)
        return py.constant(0)  # It is void, or it has left: nothing will look at this.
