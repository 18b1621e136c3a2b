"""The top layer of the translation: statements, control flow and functions."""

import ast
from collections.abc import Iterator
from contextlib import contextmanager

from aurorapy.emit import py
from aurorapy.emit.lowering import DROPPED, RETURNED, Arm, Destination, Stored
from aurorapy.emit.names import Names
from aurorapy.noa import syntax as s
from aurorapy.noa.analysis.kinds import Kind
from aurorapy.noa.scopes import Frame, Variable
from aurorapy.noa.translation import wide_calls
from aurorapy.noa.translation.calls import Calls
from aurorapy.noa.translation.operators import Program, negation
from aurorapy.text.source import Span
from aurorapy.tuning import tidying
from aurorapy.tuning.tail_loops import loop_tail_calls

MAX_NESTED_LAMBDAS = 6  # Each may put many brackets around the next, and Python takes 200.


class Translator(Calls):
    def __init__(
        self, program: Program, pools: dict[Frame, Names], optimize: bool, origin_prefix: str
    ) -> None:
        """`origin_prefix` tells the functions of this entry from those of other entries."""
        super().__init__(program, pools[program.resolution.top], optimize)
        self.pools = pools
        self.origin_prefix = origin_prefix
        self.top_is_local = False  # The top level stands in a function, and its variables with it.
        self.exits = False  # The value of the top level is the exit status.
        self.loop_result: Destination = DROPPED
        self.function_depth = 0
        self.gives_only_nil = True  # whether the current function does
        self.self_calls: set[ast.AST] = set()  # Those in tail position may become a loop.
        self.callbacks: set[ast.AST] = set()  # the names that stand for a callback's `def`

    # ---- Expressions ----

    def value(self, node: s.Expression) -> ast.expr:
        if (literal := self.literal(node, as_int=False)) is not None:
            return py.at(literal, node.span)
        if self.counters.is_int(node):
            return py.at(py.call("float", self.loose(node)), node.span)
        value = self.expression(node)
        return value if py.span_of(value) else py.at(value, node.span)

    def expression(self, node: s.Expression) -> ast.expr:
        match node:
            case s.Name():
                return self.name(node)
            case s.Binary():
                return self.binary(node)
            case s.Call():
                call = self.call(node)
                if self.is_self_call(node):
                    self.self_calls.add(call)
                return call
            case s.Index() | s.Access():
                return self.place(node)
            case s.String():
                return self.string(node)
            case s.Boolean():
                return py.constant(node.value)
            case s.Unary():
                return self.unary(node)
            case s.Logical():
                return self.logical(node)
            case s.ListLiteral():
                return ast.List(self.in_order(node.elements, self.value), py.LOAD)
            case s.ObjectLiteral():
                return self.object_(node)
            case s.Lambda():
                return self.lambda_(node)
            case s.Block():
                self.declare_and_run(node)
                return self.value(node.result) if node.result else py.constant(None)
            case s.If():
                return self.chosen(self.arms(node), lambda to: self.arm(node.otherwise, to))
            case s.Loop():
                result = self.names.fresh("result")
                self.loop(node, Stored(result))
                return py.name(result)
            case s.Jump():
                self.jump(node)
        return py.constant(None)

    def lower(self, node: s.Expression, to: Destination) -> None:
        """Lower a node to statements that send its value to a destination."""
        match node:
            case s.Block():
                self.declare_and_run(node)
                self.deliver(node.result, to, None)
            case s.If() if not (isinstance(to, Stored) and _is_short(node)):
                self.choose(self.arms(node), lambda to: self.arm(node.otherwise, to), to)
            case s.Logical() if to is RETURNED and self.is_self_call(node.operands[-1]):
                self.short_cuts(node)
                self.lower(node.operands[-1], to)
            case s.Loop():
                self.loop(node, to)
            case s.Jump():
                self.jump(node)
            case _:
                self.give(self.value(node), to, node.span)

    def deliver(self, node: s.Expression | None, to: Destination, span: Span | None) -> None:
        """Lower a value that may have been left out, and is then nil."""
        if node:
            self.lower(node, to)
        elif not py.leaves(self.statements):
            self.give(py.constant(None), to, span)

    def give(self, value: ast.expr, to: Destination, span: Span | None) -> None:
        is_nil = isinstance(value, ast.Constant) and value.value is None
        if to is RETURNED and self.exits and self.frame is self.resolution.top:
            self.add(ast.Raise(py.call("SystemExit", _exit_status(value)), None), span)
        elif to is RETURNED and is_nil and self.gives_only_nil:
            self.add(ast.Return(None), span)
        else:
            if to is RETURNED and isinstance(value, ast.Call):
                self.prepare_tail_call(value)
            super().give(value, to, span)

    def prepare_tail_call(self, call: ast.Call) -> None:
        """A loop stores the new arguments one by one, and cannot see that a callback's `def` uses the old."""
        if call in self.self_calls and not self.callbacks.isdisjoint(py.walk(call)):
            call.args = [self.saved(each, "argument") for each in call.args]

    # ---- Statements ----

    def declare_and_run(self, block: s.Block) -> None:
        for statement in self.resolution.order[block]:
            with self.within(statement):
                self.statement(statement)

    @contextmanager
    def within(self, node: s.Statement) -> Iterator[None]:
        outer, self.statement_end = self.statement_end, node.span.end
        yield
        self.statement_end = outer

    def statement(self, node: s.Statement) -> None:
        match node:
            case s.Let():
                self.let(node, self.resolution.variables[node])
            case s.Func():
                self.define(node, self.naming.of[node], node.span)
            case s.Assign(target=s.Index() | s.Access() as place):
                operation = self.resolution.stored[node]
                if node.operator and isinstance(operation, s.Binary):
                    self.update(node, place, operation)
                else:
                    self.store(node, place)
            case s.Assign():
                variable = self.resolution.variable(node.target)
                assert variable
                self.bind(variable, self.resolution.stored[node], node.span)
            case _:
                self.lower(node, DROPPED)

    def let(self, node: s.Let, variable: Variable) -> None:
        name, value = self.naming.of[variable], node.value
        if variable.boxed:
            self.add(py.assign(name, py.call("Box", self.value_for(variable, value))), node.span)
        elif isinstance(value, s.Lambda):
            self.define(value, name, node.span)
        elif isinstance(value, s.Logical) and not variable.exposed:  # A `return` in it must leave it unbound.
            self.add(py.assign(name, py.at(self.logical(value, into=name), value.span)), node.span)
        else:
            self.bind(variable, value, node.span)
            if variable.volatile and not self.facts.of(value):  # `nonlocal` needs a binding, reached or not.
                self.add(py.assign(name, py.constant(None)), node.span)

    def bind(self, variable: Variable, node: s.Expression, span: Span) -> None:
        name = self.naming.of[variable]
        if isinstance(node, s.Block | s.If | s.Loop | s.Jump) and not variable.boxed:
            self.lower(node, Stored(name))
        else:
            place = ast.Attribute(py.name(name), "value", py.STORE) if variable.boxed else py.target(name)
            self.add(self.assignment(place, self.value_for(variable, node), node), span)

    def value_for(self, variable: Variable, node: s.Expression) -> ast.expr:
        return self.loose(node) if variable in self.counters.variables else self.value(node)

    def assignment(self, place: ast.Name | ast.Attribute, value: ast.expr, node: s.Expression) -> ast.stmt:
        """`x = x + 1` is `x += 1`, for numbers. For lists, Python's `+=` would change the old one."""
        if isinstance(node, s.Binary) and isinstance(value, ast.BinOp) and _is_same_place(value.left, place):
            return ast.AugAssign(place, value.op, value.right)
        return py.assign(place, value)

    # ---- Control flow ----

    def arms(self, node: s.If) -> list[Arm]:
        def arm(branch: s.Branch) -> Arm:
            return Arm(lambda: self.test(branch.test), lambda to: self.arm(branch.body, to), branch.span)

        return [arm(each) for each in node.branches]

    def arm(self, body: s.Block | None, to: Destination) -> None:
        if body:
            with self.within(body):
                self.lower(body, to)

    def is_self_call(self, node: s.Expression) -> bool:
        callee = self.resolution.meaning(node.callee) if isinstance(node, s.Call) else None
        return isinstance(callee, s.Func) and self.resolution.frames.get(callee) is self.frame

    def short_cuts(self, node: s.Logical) -> None:
        """Return early if an operand before the last decides a chain. That leaves the last a tail call."""
        for operand in node.operands[:-1]:
            value = self.value(operand)
            if self.facts.is_only(operand, Kind.BOOLEAN):
                test, value = value, py.constant(node.operator == "or")
            else:
                value = self.saved(value, "result")
                test = self.truth(operand, py.copy(value))
            decides = test if node.operator == "or" else negation(test)
            self.add(ast.If(decides, [ast.Return(value)], []), operand.span)

    def loop(self, node: s.Loop, to: Destination) -> None:
        outer, self.loop_result = self.loop_result, to
        with self.nested() as body:
            self.arm(node.body, DROPPED)
        self.loop_result = outer
        self.add(ast.While(py.constant(True), body or [ast.Pass()], []), node.span)

    def jump(self, node: s.Jump) -> None:
        if node.keyword == "continue":
            self.add(ast.Continue(), node.span)
            return
        to = RETURNED if node.keyword == "return" else self.loop_result
        self.deliver(node.value, to, node.span)
        if to is not RETURNED:
            self.add(ast.Break(), node.span)

    # ---- Functions ----

    def lambda_(self, node: s.Lambda, wish: str | None = None) -> ast.expr:
        """A `lambda` if its body comes out as one expression, and else a `def` ahead of the statement."""
        function = self.function(node, "")
        body = _as_expression(function.body) if self.function_depth < MAX_NESTED_LAMBDAS else None
        if body is None:
            is_callback = self.resolution.frames[node].is_callback
            function.name = self.names.fresh(wish or ("callback" if is_callback else "function"))
            self.add_definition(node, function, node.span)
            name = py.name(function.name)
            if is_callback:
                self.callbacks.add(name)
            return name
        value: ast.expr = ast.Lambda(function.args, body)
        return py.call(mark, value) if (mark := self.mark(node, "<lambda>")) else value

    def define(self, node: s.Function, name: str, span: Span) -> None:
        function = self.function(node, name)
        frame = self.resolution.frames[node]
        is_captured = any(isinstance(each, Variable) and each.escapes for each in frame.declared)
        if isinstance(node, s.Func) and node in frame.free and not is_captured:
            width = len(function.args.args)
            loop_tail_calls(function, lambda call: call in self.self_calls and len(call.args) <= width)
        self.add_definition(node, function, span)

    def add_definition(self, node: s.Function, function: ast.FunctionDef, span: Span) -> None:
        function.body = tidying.function_body(function.body) or [ast.Pass()]
        if mark := self.mark(node, function.name):
            function.decorator_list.append(mark)
        self.add(function, span)

    def function(self, node: s.Function, name: str) -> ast.FunctionDef:
        frame = self.resolution.frames[node]
        outer = self.frame, self.gives_only_nil
        self.frame = frame
        self.gives_only_nil = self.facts.gives_only_nil(node)
        # Python gives nil by itself. But a call in tail position has to stay one.
        falls_off = self.gives_only_nil and isinstance(node.body, s.Block) and node not in frame.free
        signature = self.signature(node, frame)
        self.function_depth += 1
        with self.nested(self.pools[frame]) as body, self.within(node.body):
            body += [*self.declarations(frame), *wide_calls.unpack(signature, self.names)]
            self.lower(node.body, DROPPED if falls_off else RETURNED)
        self.function_depth -= 1
        self.frame, self.gives_only_nil = outer
        title = node.name if isinstance(node, s.Func) else frame.title.rpartition(" ")[2]
        return py.function(name, signature, tidying.reachable(body), title)

    def declarations(self, frame: Frame) -> list[ast.stmt]:
        """`global` and `nonlocal`, for the outer variables that a function assigns to."""
        globals_: list[str] = []
        nonlocals: list[str] = []
        for variable in frame.rebinds:
            is_global = variable.depth == 0 and not self.top_is_local
            if not variable.boxed:
                (globals_ if is_global else nonlocals).append(self.naming.of[variable])
        return [each for each in (ast.Global(globals_), ast.Nonlocal(nonlocals)) if each.names]

    def signature(self, node: s.Function, frame: Frame) -> ast.arguments:
        """Defaults and `*_` appear only if some call may pass too few arguments or too many."""
        names = [self.naming.of[self.resolution.variables[each]] for each in node.parameters]
        counts = self.facts.functions[node].argument_counts or {len(names)}
        defaults = [py.constant(None) for _ in names[min(counts) :]]
        rest = self.pools[frame].fresh("_") if max(counts) > len(names) else None
        signature = py.parameters(names, defaults, rest)
        # A default is evaluated at once, so it keeps this round's variable when the loop goes on.
        for pinned in (self.naming.of[each] for each in frame.pins):
            signature.kwonlyargs.append(ast.arg(pinned))
            signature.kw_defaults.append(py.name(pinned))
        return signature

    def mark(self, node: s.Function, python_name: str) -> ast.expr | None:
        """The decorator that says how a function prints and what it equals, where that needs saying."""
        usage, frame = self.facts.functions[node], self.resolution.frames[node]
        captures = any(isinstance(each, Variable) for each in frame.free)
        if usage.is_compared and frame.repeats and not captures:
            line, column = node.span.source.locate(node.span.start)
            origin = f"{self.origin_prefix}{line}:{column}"
            return py.call("named", py.constant(frame.title), py.constant(origin))
        is_misnamed = usage.is_shown and frame.title != python_name.rstrip("_")
        return py.call("named", py.constant(frame.title)) if is_misnamed else None


def _exit_status(value: ast.expr) -> ast.expr:
    if isinstance(value, ast.Constant):
        from aurorapy.runtime.noa.values import exit_status

        return py.constant(exit_status(value.value))
    return py.call("exit_status", value)


def _is_short(node: s.If) -> bool:
    """Whether an `if` was written as Python writes `a if test else b`."""
    is_plain = not any(each.statements or isinstance(each.result, s.Jump) for each in s.arms(node))
    return is_plain and len(node.branches) == 1 and "\n" not in node.span.text


def _as_expression(body: list[ast.stmt]) -> ast.expr | None:
    """The value, if all that a function does is to return it, or to choose one of two."""
    match body:
        case [ast.Return(value)]:
            return value or py.constant(None)
        case [ast.If(test, [ast.Return(first)], []), ast.Return(second)]:
            return ast.IfExp(test, first or py.constant(None), second or py.constant(None))
    return None


def _is_same_place(value: ast.expr, place: ast.expr) -> bool:
    if isinstance(value, ast.Attribute) and isinstance(place, ast.Attribute):
        return _is_same_place(value.value, place.value)
    return isinstance(value, ast.Name) and isinstance(place, ast.Name) and value.id == place.id
