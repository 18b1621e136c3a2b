"""Translates the expressions that neither bind nor call: literals, operators, prints and shapes.

Each operation becomes a call of the runtime helper that defines it. A value is converted only where
`calls` has found that it may be something other than one tape.
"""

import ast
from collections.abc import Callable, Sequence

from aurorapy.aurora import syntax
from aurorapy.aurora.analysis.calls import Mark, Value
from aurorapy.aurora.scopes import Routine
from aurorapy.aurora.syntax import Expression
from aurorapy.aurora.translation.naming import field_names
from aurorapy.aurora.translation.plan import Plan, helper_for
from aurorapy.emit import py
from aurorapy.emit.lowering import DROPPED, Lowering
from aurorapy.emit.names import Names

_ALWAYS_A_TAPE = (syntax.Number, syntax.Operation, syntax.Boolean, syntax.Text, syntax.Tape, syntax.Field)


class Expressions(Lowering[Expression]):
    def __init__(self, plan: Plan, routine: Routine, names: Names) -> None:
        super().__init__(names)
        self.plan = plan
        self.routine = routine

    def nothing(self, node: object = None) -> ast.expr:
        return (
            py.name("NOTHING") if self.plan.dialect.has_reels and not self.plan.is_tuned else py.constant(0)
        )

    def other_values(self, node: Expression) -> list[Value]:
        """What an expression may give, if that is not always one tape. It is about to be read as bytes."""
        if type(node) in _ALWAYS_A_TAPE:
            return []
        found = self.plan.calls.values(node, self.routine)
        values: list[Value] = [each for each in found if each is not Mark.TAPE]
        self.plan.note_numbers(values)
        return values

    def as_number(self, node: Expression, value: ast.expr) -> ast.expr:
        """A lowered operand as one tape. A reel and a boolean come through whole."""
        return py.call("last_tape", value) if self.other_values(node) else value

    def as_bytes(self, node: Expression, value: ast.expr) -> ast.expr:
        """A lowered operand of which every tape counts."""
        if not self.other_values(node):
            return value
        return py.call("last_tape" if self.plan.dialect.has_reels else "all_bytes", value)

    def as_output(self, node: Expression, value: ast.expr) -> ast.expr:
        """A lowered operand for a helper that writes it. Those of 0.7 take any value."""
        number = self.as_number(node, value)
        return number if self.plan.dialect.has_reels else value

    def read(
        self, nodes: Sequence[Expression], reading: Callable[[Expression, ast.expr], ast.expr]
    ) -> list[ast.expr]:
        return [*map(reading, nodes, self.in_order(nodes, self.value))]

    def test(self, node: Expression) -> ast.expr:
        return self.read([node], self.as_bytes)[0]

    def literal(self, node: syntax.Number) -> ast.expr:
        return py.at(py.constant(node.value, _spelling(node)), node.span)

    def boolean(self, node: syntax.Boolean) -> ast.expr:
        return py.at(py.constant(node.value), node.span)

    def text(self, node: syntax.Text) -> ast.expr:
        helper = "Reel" if self.plan.dialect.has_reels else "text_tape"
        return py.at(py.call(helper, py.constant(node.text)), node.span)

    def tape(self, node: syntax.Tape) -> ast.expr:
        if self.plan.dialect.has_reels and any(type(each) is not syntax.Number for each in node.items):
            self.plan.can_fail = True
        return py.at(py.call("tape", *self.read(node.items, self.as_bytes)), node.span)

    def operation(self, node: syntax.Operation) -> ast.expr:
        operator, operands = node.operator, node.operands
        if operator in ("pull", "push"):
            target, value = self.in_order(operands, self.value)
            values = [self.as_number(operands[0], target), self.as_bytes(operands[1], value)]
        else:
            values = self.read(operands, self.as_bytes if operator in ("and", "or") else self.as_number)
        if operator == "/" and not (type(divisor := operands[1]) is syntax.Number and divisor.value):
            self.plan.can_fail = True
        return py.at(py.call(helper_for(node), *values), node.span)

    def storage(self, node: syntax.Storage) -> ast.expr:
        if node.word == "callvalue":
            return py.at(py.constant(0), node.span)
        return py.at(py.call(node.word, *self.read(node.operands, self.as_number)), node.span)

    def printing(self, node: syntax.Print) -> ast.expr:
        if node.word == "echo" and type(node.operand) is syntax.Text:
            operand: ast.expr = py.at(py.constant(node.operand.text), node.operand.span)
        else:
            (operand,) = self.read([node.operand], self.as_output)
        return py.at(py.call("print_" if node.word == "print" else node.word, operand), node.span)

    def assertion(self, node: syntax.Assert) -> ast.expr:
        operands = [node.test] if isinstance(node.message, str) else [node.test, node.message]
        if not self.plan.is_tested:
            for operand in operands:
                self.give(self.operands(operand)[0], DROPPED, node.span)
            return self.nothing()
        test, *lowered = self.in_order(operands, self.value)
        if isinstance(node.message, str):
            message: ast.expr = py.constant(node.message)
        else:
            message = self.as_output(node.message, lowered[0])
        return py.at(py.call("assert_", self.as_bytes(node.test, test), message), node.span)

    def declaration(self, shape: syntax.Shape) -> ast.expr:
        if not self.plan.is_tuned:
            self.class_of(shape)
        return self.nothing()

    def class_of(self, shape: syntax.Shape) -> ast.expr:
        """A shape's named tuple. A declaration holds outside its block, so it is defined at the top."""
        plan = self.plan
        if shape not in plan.classes:
            plan.classes[shape] = field_names(shape)
            fields: list[ast.stmt] = [
                ast.AnnAssign(py.target(each), py.name("int"), None, 1) for each in plan.classes[shape]
            ]
            definition = py.class_(plan.naming.of[shape], [py.name("NamedTuple")], fields)
            plan.definitions.append(py.at(definition, shape.span))
        return py.name(plan.naming.of[shape])

    def build(self, node: syntax.Build) -> ast.expr:
        values = self.read(node.values, self.as_number)
        if self.plan.is_tuned:
            return py.at(ast.Tuple(values, py.LOAD), node.span)
        return py.at(py.call(self.class_of(node.shape), *values), node.span)

    def field(self, node: syntax.Field) -> ast.expr:
        (owner,) = self.operands(node.owner)
        shape, index = node.shape, py.constant(node.index)
        is_proven = all(each is shape for each in self.plan.calls.values(node.owner, self.routine))
        self.other_values(node.owner)
        if self.plan.is_tuned:
            if not is_proven:
                return py.at(py.call("tape_at", owner, index), node.span)
            return py.at(py.noted(py.item(owner, index), fields=shape.fields), node.span)
        named_tuple = self.class_of(shape)
        owner = owner if is_proven else py.call("as_shape", owner, named_tuple)
        return py.at(py.attribute(owner, self.plan.classes[shape][node.index]), node.span)


def _spelling(number: syntax.Number) -> str | None:
    """The author's spelling, as far as Python has it too."""
    text = number.span.text
    if not text or text.isdigit() or "__" in text or text[-1] == "_" or len(text) > 99:
        return None
    return text if text[0] != "0" or text[1] in "xX" else None
