"""Hands each node of the syntax tree to the job that translates it."""

import ast

from aurorapy.emit import py
from aurorapy.emit.lowering import RETURNED, Destination, Stored
from aurorapy.noa import syntax as s
from aurorapy.noa.translation import calls, control, data, functions, operators, variables
from aurorapy.noa.translation.context import Context


class Translator(Context):
    def value(self, node: s.Expression) -> ast.expr:
        value = self._expression(node)
        value = value if py.span_of(value) else py.at(value, node.span)
        if self.facts.is_converted(node):
            return operators.as_float(value)
        self.passed.append((value, node))
        return value

    def _expression(self, node: s.Expression) -> ast.expr:
        match node:
            case s.Name():
                return variables.name(node, self)
            case s.Number() | s.Unary() | s.Binary() if (number := s.literal_number(node)) is not None:
                return operators.number(node, number, self)
            case s.Binary():
                return operators.binary(node, self)
            case s.Call():
                return calls.call(node, self)
            case s.Index() | s.Access():
                return data.member(node, self)
            case s.String():
                return data.string(node, self)
            case s.Boolean():
                return py.constant(node.value)
            case s.Unary():
                return operators.unary(node, self)
            case s.Logical():
                return operators.logical(node, self)
            case s.ListLiteral():
                kind = ast.Tuple if self.records.tuples.issuperset(self.facts.of(node)) else ast.List
                return kind(self.in_order(node.elements, self.value), py.LOAD)
            case s.ObjectLiteral():
                return data.object_(node, self)
            case s.Lambda():
                return functions.lambda_(node, self)
            case s.Block():
                control.statements(node, self)
                return self.value(node.result) if node.result else py.constant(None)
            case s.If():
                otherwise = node.otherwise
                return self.chosen(control.arms(node, self), lambda to: control.within(otherwise, to, self))
            case s.Loop():
                result = self.names.fresh("result")
                control.loop(node, Stored(result), self)
                return py.name(result)
            case s.Jump():
                control.jump(node, self)
        return py.constant(None)

    def deliver(self, node: s.Statement, to: Destination) -> None:
        match node:
            case s.Let():
                variables.let(node, self)
            case s.Func():
                self.add(functions.definition(node, self.naming.of[node], self), node.span)
            case s.Assign(target=s.Index() | s.Access() as target):
                operation = self.resolution.stored[node]
                if node.operator and isinstance(operation, s.Binary):
                    data.update(node, target, operation, self)
                else:
                    data.store(node, target, self)
            case s.Assign():
                variables.assign(node, self)
            case s.Block():
                control.statements(node, self)
                control.result(node.result, to, None, self)
            case s.If() if not (isinstance(to, Stored) and control.is_short(node)):
                otherwise = node.otherwise
                self.choose(control.arms(node, self), lambda to: control.within(otherwise, to, self), to)
            case s.Logical() if to is RETURNED and control.ends_in_self_call(node, self):
                control.short_cuts(node, self)
            case s.Loop():
                control.loop(node, to, self)
            case s.Jump():
                control.jump(node, self)
            case _:
                self.give(self.value(node), to, node.span)
