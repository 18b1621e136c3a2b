"""The statements of one function, or of the top level."""

from __future__ import annotations

import ast
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from aurorapy.amu import checked, types
from aurorapy.amu.analysis.effects import Mark, holds_reference
from aurorapy.amu.checked import Function, Node, Variable
from aurorapy.amu.translation import (
    arithmetic,
    budget,
    conditions,
    constants,
    data,
    derived,
    places,
    references,
)
from aurorapy.amu.translation.unit import Style, Unit
from aurorapy.amu.types import NEVER, VOID, Integer, Type
from aurorapy.emit import py
from aurorapy.emit.lowering import DROPPED, RETURNED, Arm, Destination, Lowering, Stored
from aurorapy.text.source import Span


class Code(Lowering[Node]):
    def __init__(self, unit: Unit, function: Function | None) -> None:
        super().__init__(unit.locals[function])
        self.unit = unit
        self.storage, self.effects, self.ranges = unit.storage, unit.facts.effects, unit.facts.ranges
        self.is_tuned = unit.style is not Style.PLAIN
        self.current: ast.expr | None = None  # the target of the nearest assignment
        self.windows: dict[Variable, list[str]] = {}  # the views that the loops around have opened
        self._declared: list[Variable] = []  # whose names are still in use
        self._changing: set[str] = set()  # the names of variables that are assigned again
        self._scratch: str | None = None

    def is_settled(self, value: ast.expr) -> bool:
        return type(value) is ast.Constant or (type(value) is ast.Name and value.id not in self._changing)

    def twice(self, value: ast.expr) -> tuple[ast.expr, str]:
        """A value for a test, and a name for it in the branch that follows at once."""
        if isinstance(value, ast.Name):
            return value, value.id
        self._scratch = self._scratch or self.names.fresh("it")
        return ast.NamedExpr(py.target(self._scratch), value), self._scratch

    def step(self, span: Span) -> None:
        if self.unit.style is Style.COMPILE_TIME:
            self.add(ast.Expr(py.call("take_step")), span)

    def charge(self, work: budget.Work, numbers: int, span: Span) -> None:
        if call := budget.charge(work, numbers, self.unit):
            self.add(ast.Expr(call), span)

    def _allocate(self, type_: Type, span: Span) -> None:
        self.charge(budget.MAKING, types.size(type_), span)

    # ---- Variables ----

    def box(self, variable: Variable) -> ast.expr:
        if variable not in self.unit.variables:
            return py.call("reach_global", py.constant(variable.name))
        return py.name(self.unit.variables[variable])

    def variable(self, variable: Variable) -> ast.expr:
        box = self.box(variable)
        if variable in self.storage.boxed or not isinstance(box, ast.Name):
            return py.attribute(box, "value")
        if variable in self.storage.reassigned:
            self._changing.add(box.id)
        return box

    def _name(self, variable: Variable) -> str:
        if not variable.is_global:
            self.unit.variables[variable] = "_" if variable.name == "_" else self.names.fresh(variable.name)
            self._declared += [] if variable.name == "_" else [variable]
        return self.unit.variables[variable]

    def receive(self, variable: Variable, must_copy: bool = False) -> None:
        """Prepare a parameter or a loop's variable, which Python has just bound."""
        name = self.unit.variables[variable]
        value: ast.expr = py.name(name)
        if must_copy and variable.name != "_":
            self._allocate(variable.type, variable.span)
            value = derived.copy(value, variable.type, self.unit)
        if variable in self.storage.boxed:
            value = references.box(value, variable.type, self)
        if not isinstance(value, ast.Name):
            self.add(py.assign(name, value), variable.span)

    @contextmanager
    def _scope(self) -> Iterator[None]:
        """The names declared in here are free again afterwards."""
        outer = len(self._declared)
        yield
        for variable in self._declared[outer:]:
            self.names.release(self.unit.variables[variable])
            self._changing.discard(self.unit.variables[variable])
        del self._declared[outer:]

    def store(self, value: Node, name: str, span: Span) -> None:
        """`name = value`"""
        is_signed = isinstance(value.type, Integer) and value.type.signed
        if isinstance(value, checked.Block) or (isinstance(value, checked.If) and not _is_simple(value)):
            self.deliver(value, Stored(name))
        elif (
            self.is_tuned
            and is_signed
            and isinstance(value, arithmetic.Operation)
            and arithmetic.can_overflow(value, self)
        ):
            self.give(py.at(arithmetic.unwrapped(value, self), value.span), Stored(name), span)
            overflows = conditions.negated(arithmetic.fits(py.name(name), value, self))
            self.add(ast.If(overflows, [py.assign(name, py.call(value.type.name, py.name(name)))], []), span)
        else:
            self.give(self.value(value), Stored(name), span)

    def give(self, value: ast.expr, to: Destination, span: Span | None) -> None:
        if isinstance(to, Stored):
            self.add(places.assignment(py.target(to.name), value), span)
        elif to is RETURNED or not isinstance(value, ast.Name):
            super().give(value, to, span)

    # ---- Statements ----

    def deliver(self, node: Node, to: Destination) -> None:
        """Lower a node, and send its value on."""
        match node:
            case checked.Block():
                with self._scope():
                    self._statements(node)
                    if node.result:
                        self.deliver(node.result, to)
            case checked.If():
                self._if(node, to)
            case checked.Declare(variable=variable, value=value) if variable in self.storage.boxed:
                name = self._name(variable)
                self.add(py.assign(name, references.box(self.value(value), variable.type, self)), node.span)
            case checked.Declare():
                self.store(node.value, self._name(node.variable), node.span)
            case checked.Assign():
                places.assign(node, self)
            case checked.Loop():
                self._loop(node)
            case checked.Jump():
                self._jump(node)
            case checked.Unmatched():
                self._unmatched(node)
            case _:
                self.give(self.value(node), DROPPED if node.type is VOID else to, node.span)

    def _statements(self, block: checked.Block) -> None:
        for statement in block.statements[self._unpack(block.statements) :]:
            self.deliver(statement, DROPPED)

    def _unpack(self, statements: list[Node]) -> int:
        """The bindings of a pattern, as `_, width, height = shape`. Gives how many statements that covers."""
        bindings = []
        for each in statements:
            if not (isinstance(each, checked.Declare) and isinstance(each.value, checked.Payload)):
                break
            if each.variable in self.storage.boxed or each.value in self.unit.facts.copies.copied:
                return 0
            bindings.append((each.variable, each.value))
        if not bindings:
            return 0
        payload = bindings[0][1]
        assert isinstance(payload.subject.type, types.Variant)
        names = {element.position: self._name(variable) for variable, element in bindings}
        positions = range(-1, len(payload.subject.type.tags[payload.tag].fields))
        targets = ast.Tuple([py.target(names.get(each, "_")) for each in positions], py.STORE)
        self.add(py.assign(targets, self.value(payload.subject)), payload.span)
        return len(bindings)

    def _arms(self, node: checked.If) -> list[Arm]:
        return [
            Arm(partial(conditions.condition, test, self), partial(self.deliver, body), span)
            for test, body, span in node.arms
        ]

    def _if(self, node: checked.If, to: Destination) -> None:
        def otherwise(to: Destination) -> None:
            if node.otherwise:
                self.deliver(node.otherwise, to)

        if node.arms:
            self.choose(self._arms(node), otherwise, DROPPED if node.type is VOID else to)
        else:
            otherwise(to)

    def _unmatched(self, node: checked.Unmatched) -> None:
        message: ast.expr = py.constant("no arm of this switch matches its subject")
        if isinstance(node.subject.type, Integer):
            subject = ast.FormattedValue(self.value(node.subject), -1, None)
            message = ast.JoinedStr([py.constant("no arm of this switch matches "), subject])
        self.add(ast.Raise(py.call("Fault", message), None), node.span)

    def _jump(self, node: checked.Jump) -> None:
        if node.keyword != "return":
            self.add(ast.Break() if node.keyword == "break" else ast.Continue(), node.span)
            return
        if node.value:
            self.deliver(node.value, RETURNED)
        if not node.value or node.value.type is VOID:
            self.add(ast.Return(None), node.span)

    def _loop(self, node: checked.Loop) -> None:
        sources = self.in_order(node.sources, self.value)
        with self._scope(), self._opening_views(node), self.nested() as body:
            name = self._name(node.variable) if node.variable else None
            self.step(node.span)
            if node.variable:
                self.receive(node.variable, node in self.unit.facts.copies.copied)
            self.deliver(node.body, DROPPED)
        if name is None:
            self.add(self._while(body), node.span)
            return
        if len(sources) == 1:
            values = derived.viewed(sources[0], node.sources[0].type, self.unit)
        else:
            starts_at_zero = isinstance(sources[0], ast.Constant) and sources[0].value == 0
            values = py.call("range", *sources[starts_at_zero:])
        self.add(ast.For(py.target(name), values, body or [ast.Pass()], []), node.span)

    @contextmanager
    def _opening_views(self, loop: checked.Loop) -> Iterator[None]:
        outer = {**self.windows}
        if self.is_tuned and not any(map(self.effects.of, loop.sources)):
            for view in self.unit.facts.windows.to_open(loop):
                if view not in outer and view in self.unit.variables:
                    names = self.windows[view] = [
                        self.names.fresh(f"{view.name}_{each}") for each in ("items", "start", "count")
                    ]
                    targets = ast.Tuple([*map(py.target, names)], py.STORE)
                    self.add(py.assign(targets, py.call("open_view", self.variable(view))), loop.span)
        yield
        self.windows = outer

    def _while(self, body: list[ast.stmt]) -> ast.stmt:
        """The tuned style keeps `while True`: only there does CPython 3.11 speed up a running loop."""
        match body:
            case [ast.If(test, [ast.Break()], []), *rest] if not self.is_tuned:
                return ast.While(conditions.negated(test), rest or [ast.Pass()], [])
        return ast.While(py.constant(True), body or [ast.Pass()], [])

    # ---- Expressions ----

    def value(self, node: Node) -> ast.expr:
        value = self._value(node)
        if py.span_of(value) is None:
            py.at(value, node.span)
        if node in self.unit.facts.copies.copied and not isinstance(node, checked.Loop):
            self._allocate(node.type, node.span)
            return py.at(derived.copy(value, node.type, self.unit), node.span)
        return value

    def _value(self, node: Node) -> ast.expr:
        match node:
            case checked.Use() | checked.Member() | checked.Element() | checked.Dereference():
                return places.path(node, self)
            case checked.Constant():
                if isinstance(node.data, tuple | bytes) and not constants.is_shared(node, self.unit):
                    self._allocate(node.type, node.span)
                return constants.constant(node, self.unit)
            case checked.Test() | checked.Unary(operator="!"):
                return conditions.as_number(node, self)
            case checked.Binary() | checked.Unary() | checked.Cast():
                return arithmetic.operation(node, self)
            case checked.Call():
                names = [self.unit.variables[each] for each in node.function.parameters]
                return self._call(self.unit.functions[node.function], node.arguments, names)
            case checked.Print():
                return self._print(node.values)
            case checked.Current():
                assert self.current
                return py.noted(py.copy(self.current), is_current=True)
            case checked.Record():
                return self._record(node)
            case checked.Array(types.Array() as array):
                self._allocate(array, node.span)
                return data.array(array, self.in_order(node.elements, self.value), self.unit)
            case checked.Zero():
                self._allocate(node.type, node.span)
                return data.zero(node.type, self.unit)
            case checked.Address():
                return references.address(node.place, self)
            case checked.Share():
                return references.share(node, self)
            case checked.Count():
                return references.count(node, self)
            case checked.Push():
                self._allocate(node.value.type, node.span)
                return references.push(node, self)
            case checked.Pop():
                self._allocate(node.type, node.span)
                return references.pop(node, self)
            case checked.Payload():
                return py.item(self.value(node.subject), py.constant(node.position + 1))
            case checked.Block(result=Node() as result):
                self._statements(node)
                return self.value(result)
            case checked.If(otherwise=Node() as otherwise) if node.type not in (VOID, NEVER):
                return (
                    self.chosen(self._arms(node), partial(self.deliver, otherwise))
                    if node.arms
                    else self.value(otherwise)
                )
        self.deliver(node, DROPPED)
        return py.constant(0)  # It is void, or it has left: nothing will look at this.

    def _arguments(self, arguments: list[checked.Argument]) -> list[ast.expr]:
        return self.in_order([each.value for each in arguments], self.value)

    def _call(self, callee: str, arguments: list[checked.Argument], names: list[str]) -> ast.expr:
        """Python evaluates named arguments in the order that they are written, as amu does."""
        call = py.call(callee)
        for (position, _, is_named), value in zip(arguments, self._arguments(arguments), strict=True):
            if is_named:
                call.keywords.append(ast.keyword(names[position], value))
            else:
                call.args.append(value)
        return call

    def _record(self, node: checked.Record) -> ast.expr:
        type_, arguments = node.type, node.arguments
        if isinstance(type_, types.Record) and data.has_class(type_):
            return self._call(data.class_name(type_, self.unit), arguments, self.unit.members(type_))
        values = self._arguments(arguments)
        if any(each.position != index for index, each in enumerate(arguments)):
            values = [self.saved(each) for each in values]
            by_position = {each.position: value for each, value in zip(arguments, values, strict=True)}
            values = [by_position[position] for position in range(len(values))]
        if isinstance(type_, types.Variant) and node.tag:
            return data.tagged(type_, node.tag, values)
        assert isinstance(type_, types.Tuple | types.Dynamic)
        return data.record(type_, values, self.unit)

    def _text(self, node: Node) -> ast.expr:
        """A string literal, or a choice between such, as a Python string."""
        if isinstance(node, checked.If) and node.otherwise:
            test = conditions.condition(node.arms[0].test, self)
            return py.at(
                ast.IfExp(test, self._text(node.arms[0].body), self._text(node.otherwise)), node.span
            )
        if isinstance(node, checked.Constant):
            return py.at(py.constant(node.data.decode(errors="replace")), node.span)
        return self._text(checked.children(node)[0])

    def _print(self, nodes: list[Node]) -> ast.expr:
        """All the arguments are evaluated before any is turned into text: a later one may change a view."""
        texts = {node for node in nodes if constants.is_text(node)}
        values = self.in_order(nodes, lambda node: self._text(node) if node in texts else self.value(node))
        for node in nodes:
            self.charge(budget.PRINTING, types.size(node.type), node.span)
        shows_a_view = any(
            holds_reference(each.type) and not isinstance(each.type, types.Pointer)
            for each in nodes[:-1]
            if each not in texts
        )
        if shows_a_view and any(Mark.WRITES_SHARED in self.effects.of(each) for each in nodes[1:]):
            values = [self.saved(each) for each in values]
        shown = [
            value if node in texts or node.type is NEVER else derived.printable(value, node.type, self.unit)
            for node, value in zip(nodes, values, strict=True)
        ]
        return py.call("print_while_compiling" if self.unit.style is Style.COMPILE_TIME else "print", *shown)


def _is_simple(node: checked.If) -> bool:
    """Whether `a if test else b` reads well."""
    bodies = [*(arm.body for arm in node.arms), node.otherwise]
    return len(bodies) == 2 and not any(isinstance(each, checked.If | None) for each in bodies)
