"""Sends each node of the tree to the function that translates it."""

import ast

from aurorapy.aurora import syntax
from aurorapy.aurora.translation import calls, control, data, functions, operators, variables
from aurorapy.aurora.translation.context import Context
from aurorapy.emit import py
from aurorapy.emit.lowering import RETURNED, Destination, Stored


class Translator(Context):
    def value(self, node: syntax.Expression) -> ast.expr:
        match node:
            case syntax.Name():
                return variables.name(node, self)
            case syntax.Number():
                return data.number(node)
            case syntax.Operation():
                return operators.operation(node, self)
            case syntax.Call():
                return calls.call(node, self)
            case syntax.Bind():
                variables.bind(node, self)
            case syntax.Argument():
                return variables.argument(node, self)
            case syntax.Print():
                return operators.printing(node, self)
            case syntax.Boolean():
                return py.at(py.constant(node.value), node.span)
            case syntax.Text():
                return data.text(node, self)
            case syntax.Tape():
                return data.tape(node, self)
            case syntax.Block():
                return control.block_value(node, self)
            case syntax.Choice():
                return control.choice_value(node, self)
            case syntax.Defer():
                return functions.deferred(node, self, node.span)
            case syntax.Build():
                return data.build(node, self)
            case syntax.Field():
                return data.field(node, self)
            case syntax.Storage():
                return operators.storage(node, self)
            case syntax.Assert():
                return operators.assertion(node, self)
            case syntax.Shape() if not self.plan.is_tuned:
                data.class_of(node, self)
        return self.nothing()

    def deliver(self, node: syntax.Expression, to: Destination) -> None:
        match node:
            case syntax.Choice():
                control.choice(node, self, to)
            case syntax.Block() if not (isinstance(to, Stored) and control.suits_a_function(node, self)):
                control.block(node, self, to)
            case syntax.Call() if to is RETURNED:
                self.give(calls.call(node, self, is_tail_call=True), to, node.span)
            case _:
                self.give(self.value(node), to, node.span)
