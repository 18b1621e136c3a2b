"""Works out what each name means, and how functions use the variables around them."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from aurorapy.noa import syntax as s
from aurorapy.noa.builtins import BUILTINS, Builtin
from aurorapy.text.diagnostics import Edit, Report, cure
from aurorapy.text.source import Span
from aurorapy.text.suggest import did_you_mean
from aurorapy.text.tokens import Lenient

MAX_NESTED_LOOPS = 19  # Python takes 20 in one function, and a tail call may become one more.


@dataclass(eq=False, slots=True)
class Variable:
    """What one `let` or one parameter declares."""

    name: str
    span: Span
    mutable: bool
    frame: Frame
    in_loop: bool
    initial: s.Expression | None  # None for a parameter
    live_from: int  # the offset at which it gets its first value
    assigned_at: list[int] = field(default_factory=list)  # offsets in the source, in order
    escapes: bool = False  # A lambda that captures it may be called after its block has ended.
    volatile: bool = False  # A lambda assigns to it, so any call may change it.
    exposed: bool = False  # Code that we do not see can use it: a later entry, or an importer.
    dead_from: float = math.inf  # Past this offset only a lambda can still need its value.

    @property
    def changes(self) -> bool:
        return self.volatile or bool(self.assigned_at)

    def may_change(self, after: int, before: int) -> bool:
        """Whether running the source between two offsets can assign to it."""
        first = bisect_right(self.assigned_at, after)
        return self.volatile or (first < len(self.assigned_at) and self.assigned_at[first] < before)

    @property
    def boxed(self) -> bool:
        """Python has one variable for all rounds of a loop. This one needs a new box in each."""
        return self.in_loop and self.escapes and self.changes


Declared = Variable | s.Func
Meaning = Declared | Builtin


@dataclass(eq=False, slots=True)
class Frame:
    """A function, or the program's top level. Its dicts serve as sets that keep their order."""

    title: str  # the text of the function as a value
    is_func: bool = False
    is_callback: bool = False  # It is written right where a built-in calls it and forgets it.
    repeats: bool = False  # Its declaration may be evaluated more than once.
    declared: list[Declared] = field(default_factory=list)
    free: dict[Declared, None] = field(default_factory=dict)  # used here or further in, declared outside
    rebinds: dict[Variable, None] = field(default_factory=dict)  # those that it assigns to itself
    pins: dict[Variable, None] = field(default_factory=dict)  # those that belong to one round of a loop
    literals: set[type] = field(default_factory=set)  # the classes of its lists, objects and functions
    returns: bool = False  # It has a `return` of its own.
    returns_from_loop: bool = False
    loops: int = 0  # how many the resolver is in
    deepest_loops: int = 0


@dataclass(eq=False)
class Resolution:
    program: s.Block
    is_open: bool  # Code that we do not see can use the names of the top level.
    top: Frame = field(default_factory=lambda: Frame(""))
    top_names: dict[str, Declared] = field(default_factory=dict)  # as they stand at the end
    # The lambdas that become the body of a `for`: that of a `reduce`, or of a `map` whose result is unused.
    for_loops: dict[s.Expression, s.Lambda] = field(default_factory=dict)
    meanings: dict[s.Name, Meaning] = field(default_factory=dict)
    variables: dict[s.Let | s.Parameter, Variable] = field(default_factory=dict)
    frames: dict[s.Function, Frame] = field(default_factory=dict)
    stored: dict[s.Assign, s.Expression] = field(default_factory=dict)  # `a + b` for `a += b`
    # The statements of a block, each `func` moved ahead of the first one that may call it.
    order: dict[s.Block, list[s.Statement]] = field(default_factory=dict)

    def meaning(self, node: s.Statement) -> Meaning | None:
        return self.meanings.get(node) if isinstance(node, s.Name) else None

    def variable(self, node: s.Statement) -> Variable | None:
        meaning = self.meaning(node)
        return meaning if isinstance(meaning, Variable) else None

    def builtin_called(self, node: s.Statement) -> str | None:
        meaning = self.meaning(node.callee) if isinstance(node, s.Call) else None
        return meaning.name if isinstance(meaning, Builtin) else None


def resolve(
    program: s.Block,
    earlier: Mapping[str, Meaning] | None = None,
    report: Report | None = None,
    stepwise: bool = False,
) -> Resolution:
    """`earlier` holds the names of earlier entries. Giving it, even empty, leaves the top level open.

    With `stepwise`, every lambda stays a function, so that a stepper can show its calls.
    """
    found, report = Resolution(program, earlier is not None), report or Report()
    names = _Resolver(found, {**BUILTINS, **(earlier or {})}, report, stepwise).block(program).names
    found.top_names = {name: each for name, each in names.items() if not isinstance(each, Builtin)}
    report.stop_if_failed()
    return found


@dataclass(slots=True)
class _Scope:
    names: dict[str, Meaning]
    depth: int
    block: s.Block | None = None
    function: s.Function | None = None  # if this is the scope of its parameters
    current: s.Statement | None = None  # the statement of the block that the resolver is in
    mentions: dict[s.Statement | None, list[s.Func]] = field(default_factory=lambda: defaultdict(list))


class _Resolver:
    def __init__(
        self, found: Resolution, outermost: dict[str, Meaning], report: Report, stepwise: bool
    ) -> None:
        self.found, self.report, self.stepwise = found, report, stepwise
        self.scopes = [_Scope(outermost, 0)]
        self.frames = [found.top]
        self.undeclared: set[str] = set()  # assigned to with no `let`, which gets one error for all uses
        self.dropped: set[s.Statement | None] = set()  # Nothing uses their values.
        # Their blocks have ended, but gave values that are yet to be used.
        self.lingering: list[Variable] = []

    def visit(self, node: s.Statement) -> None:
        match node:
            case s.Name():
                self.use(node)
            case s.Call():
                self.call(node)
            case s.Let():
                self.let(node)
            case s.Assign():
                self.assign(node)
            case s.Block():
                self.block(node)
            case s.If():
                self.dropped.update(s.arms(node) if node in self.dropped else ())
                for branch in node.branches:
                    self.visit(branch.test)
                    self.consume(branch.body)
                if node.otherwise:
                    self.consume(node.otherwise)
            case s.Loop():
                self.loop(node)
            case s.Jump():
                self.jump(node)
            case s.Func() | s.Lambda():
                self.function(node)
            case _:
                if isinstance(node, s.ListLiteral | s.ObjectLiteral):
                    self.frames[-1].literals.add(type(node))
                for child in s.children(node):
                    self.visit(child)

    def consume(self, node: s.Statement) -> None:
        """Visit a node whose value is stored or dropped at its end. The variables inside it die there."""
        outer = len(self.lingering)
        self.visit(node)
        for variable in self.lingering[outer:]:
            variable.dead_from = node.span.end
        del self.lingering[outer:]

    # ---- Declarations ----

    def block(self, block: s.Block) -> _Scope:
        scope = _Scope({}, len(self.frames) - 1, block)
        funcs = [each for each in block.statements if isinstance(each, s.Func)]
        for func in funcs:
            if scope.names.setdefault(func.name, func) is not func:
                self.report.error(
                    func.name_span, f"the function `{func.name}` is declared twice in this block"
                )
        self.frames[-1].declared += funcs

        self.dropped.update(block.statements, [block.result] if block in self.dropped else [])
        self.scopes.append(scope)
        for scope.current in block.statements:
            self.consume(scope.current)
        if block.result:
            scope.current = block.result
            self.visit(block.result)
        self.scopes.pop()

        self.lingering += [each for each in scope.names.values() if isinstance(each, Variable)]
        self.found.order[block] = _hoisted(block, scope.mentions) if funcs else block.statements
        return scope

    def let(self, let: s.Let) -> None:
        self.visit(let.value)
        *_, around, scope = self.scopes
        shadowed = scope.names.get(let.name)
        if not shadowed and around.function and around.function.body is scope.block:
            shadowed = around.names.get(let.name)
        if isinstance(shadowed, s.Func):
            self.report.error(let.name_span, f"variable '{let.name}' shadows function '{let.name}'")
        elif isinstance(shadowed, Variable):
            shadowed.dead_from = let.span.end
        variable = self.declare(let, let.name_span, let.value)
        if self.found.is_open and scope.block is self.found.program:
            variable.exposed = True
            variable.volatile = let.mutable

    def declare(self, node: s.Let | s.Parameter, span: Span, initial: s.Expression | None) -> Variable:
        frame = self.frames[-1]
        variable = Variable(node.name, span, node.mutable, frame, frame.loops > 0, initial, node.span.end)
        self.found.variables[node] = self.scopes[-1].names[node.name] = variable
        frame.declared.append(variable)
        return variable

    def function(self, function: s.Function, is_callback: bool = False) -> None:
        outer = self.frames[-1]
        outer.literals.add(type(function))
        name = function.name if isinstance(function, s.Func) else "<lambda>"
        title = f"{outer.title} -> {name}" if outer.title else name
        repeats = outer.loops > 0 or outer is not self.found.top
        frame = Frame(title, isinstance(function, s.Func), is_callback, repeats)
        self.found.frames[function] = frame
        self.scopes.append(_Scope({}, len(self.frames), function=function))
        self.frames.append(frame)
        for parameter in function.parameters:
            if parameter.name in self.scopes[-1].names:
                self.report.error(parameter.span, f"the parameter `{parameter.name}` is declared twice")
            self.declare(parameter, parameter.span, None)
        self.consume(function.body)
        self.frames.pop()
        self.scopes.pop()

    # ---- Uses ----

    def use(self, name: s.Name) -> Meaning | None:
        for scope in reversed(self.scopes):
            if meaning := scope.names.get(name.name):
                break
        else:
            self.unknown(name)
            return None
        self.found.meanings[name] = meaning
        if isinstance(meaning, Builtin):
            return meaning
        crossed = self.frames[scope.depth + 1 :]
        for frame in crossed:
            frame.free[meaning] = None
        if isinstance(meaning, s.Func):
            scope.mentions[scope.current].append(meaning)
        elif any(frame.is_func for frame in crossed):
            message = f"a `func` cannot use `{name.name}`, which is a variable outside it"
            self.report.error(
                name.span, message, "pass it as an argument, or use a lambda, which can capture it"
            )
            return None
        elif not all(frame.is_callback for frame in crossed):
            meaning.escapes = True
            if meaning.in_loop:
                crossed[0].pins[meaning] = None
        return meaning

    def unknown(self, name: s.Name) -> None:
        from aurorapy.noa import hints

        if isinstance(self.report, Lenient) or name.name in self.undeclared:  # No hint would be read.
            return
        for scope in reversed(self.scopes):
            for let in scope.block.statements if scope.block else ():
                if isinstance(let, s.Let) and let.name == name.name:
                    calls_itself = let is scope.current and isinstance(let.value, s.Lambda)
                    hint = "to call itself, it has to be a `func`" if calls_itself else None
                    message = f"`{name.name}` is used before its `let` on line {let.span.line} has bound it"
                    self.report.error(name.span, message, hint)
                    return
        visible = {each for scope in self.scopes for each in scope.names}
        hint = hints.for_name(name.span) or did_you_mean(name.name, visible, at=name.span)
        statement = self.scopes[-1].current
        if not hint and isinstance(statement, s.Assign) and statement.target is name:
            self.undeclared.add(name.name)
            hint = f"declare it first: `let mut {name.name} = ...;`"
        self.report.error(name.span, f"unknown name `{name.name}`", hint)

    def assign(self, assign: s.Assign) -> None:
        target, value = assign.target, assign.value
        stored = s.Binary(assign.operator, target, value, assign.span) if assign.operator else value
        self.found.stored[assign] = stored
        if isinstance(target, s.Name):
            self.rebind(target)
        else:
            self.visit(target)
        self.visit(value)

    def rebind(self, target: s.Name) -> None:
        meaning = self.use(target)
        if isinstance(meaning, Variable) and meaning.mutable:
            meaning.assigned_at.append(target.span.start)
            if meaning.frame is not self.frames[-1]:
                meaning.volatile = True
                self.frames[-1].rebinds[meaning] = None
        elif isinstance(meaning, Variable):
            right, at = f"{'let ' * bool(meaning.initial)}mut {target.name}", meaning.span.start
            message = f"cannot assign to '{target.name}' because it is immutable"
            edits = [Edit(at, at, "mut ")] if meaning.span.source is target.span.source else []
            self.report.error(target.span, message, cure(f"declare it as `{right}`", *edits))
        elif meaning:
            self.report.error(target.span, f"cannot assign to '{target.name}' because it is a function")

    def call(self, call: s.Call) -> None:
        self.visit(call.callee)
        callee = self.found.meaning(call.callee)
        callback = callee.callback_position(len(call.arguments)) if isinstance(callee, Builtin) else None
        is_dropped = callee is BUILTINS["map"] and len(call.arguments) == 2 and call in self.dropped
        folds = callee is BUILTINS["reduce"] and len(call.arguments) <= 3
        for position, argument in enumerate(call.arguments):
            if position == callback and isinstance(argument, s.Lambda):
                self.dropped.add(argument.body if is_dropped else None)
                self.function(argument, is_callback=True)
                if (is_dropped or (folds and len(argument.parameters) == 2)) and not self.stepwise:
                    self.make_loop(call, argument, has_total=folds)
            else:
                self.visit(argument)

    def make_loop(self, call: s.Call, body: s.Lambda, has_total: bool) -> None:
        """Give a lambda's variables to the function around it, if it can be a `for` there.

        It cannot if another lambda keeps one of them, since a loop would share that among its rounds.
        """
        outer, inner = self.frames[-1], self.found.frames[body]
        variables = [each for each in inner.declared if isinstance(each, Variable)]
        loops = outer.loops + 1 + inner.deepest_loops
        is_kept = inner.pins or any(each.escapes for each in variables)
        if is_kept or inner.returns_from_loop or len(body.parameters) > 2 or loops > MAX_NESTED_LOOPS:
            return
        self.found.for_loops[call] = body
        del self.found.frames[body]
        outer.declared += inner.declared
        outer.deepest_loops = max(outer.deepest_loops, loops)
        outer.rebinds |= {each: None for each in inner.rebinds if each.frame is not outer}
        for variable in variables:
            variable.frame, variable.dead_from = outer, min(variable.dead_from, call.span.end)
        if has_total:  # It is the call's value, and lives until that has been used.
            total = self.found.variables[body.parameters[0]]
            total.dead_from, let = math.inf, self.scopes[-1].current
            if isinstance(let, s.Let) and let.value is call and not self.found.is_open:
                total.name = let.name
            elif len(total.name) == 1:
                total.name = "total"
            self.lingering.append(total)

    # ---- Loops and jumps ----

    def loop(self, loop: s.Loop) -> None:
        frame = self.frames[-1]
        if frame.loops == MAX_NESTED_LOOPS:
            keyword = Span(loop.span.source, loop.span.start, loop.span.start + len("loop"))
            message = f"more than {MAX_NESTED_LOOPS} loops are nested in one function"
            self.report.error(keyword, message, "move the inner ones into a function of their own")
        frame.loops += 1
        frame.deepest_loops = max(frame.deepest_loops, frame.loops)
        self.dropped.add(loop.body)
        self.consume(loop.body)
        frame.loops -= 1

    def jump(self, jump: s.Jump) -> None:
        if jump.keyword != "return" and not self.frames[-1].loops:
            keyword = Span(jump.span.source, jump.span.start, jump.span.start + len(jump.keyword))
            hint = "it cannot leave the function that it is in" if any(f.loops for f in self.frames) else None
            self.report.error(keyword, f"this `{jump.keyword}` is not in a loop", hint)
        if jump.keyword == "return":
            self.frames[-1].returns = True
            self.frames[-1].returns_from_loop |= self.frames[-1].loops > 0
        if jump.value:
            self.visit(jump.value)


def _hoisted(block: s.Block, mentions: Mapping[s.Statement | None, list[s.Func]]) -> list[s.Statement]:
    """A `func` stays where it is, unless an earlier statement mentions it or a `func` that leads to it."""
    order: dict[s.Statement, None] = {}
    reached: set[s.Func] = set()
    for statement in block.statements:
        needed, pending = [], [] if isinstance(statement, s.Func) else [*mentions[statement]]
        while pending:
            if (func := pending.pop()) not in reached:
                reached.add(func)
                needed.append(func)
                pending += mentions[func]
        order |= dict.fromkeys([*sorted(needed, key=lambda func: func.span.start), statement])
    return [*order]
