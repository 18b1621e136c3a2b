"""Puts the body of a small function in place of those of its calls that may run often.

Everything that can print, fail or change something still happens once, and in the same order:

- An argument takes the place of its parameter only if evaluating it later, or never, changes nothing.
  Any other is stored first.
- Statements move ahead of the statement that held the call only if neither they nor what that had
  evaluated by then can notice. Nor do they pass a check of a variable that they use: it may be the
  reason why they cannot fail, as `o.x` is for a later `o.y`.
- The function's variables get new names, and it stays a call if one of its other names would change meaning.

A copy's spans remember the call, so a fault in it is still reported with the whole chain.
"""

import ast
from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from aurorapy.emit import py
from aurorapy.tuning.rules import Effect, commute, in_place_of
from aurorapy.tuning.scopes import COMPREHENSIONS, Pairs, Program, Scope, Variable
from aurorapy.tuning.tail_loops import end_with_returns, is_a_docstring
from aurorapy.tuning.tidying import fold_tests

MAX_BODY = 90  # nodes
MAX_ARGUMENT = 16  # nodes, in one that takes its parameter's place
MAX_DEPTH = 12  # of the statement that gets more statements, counting each `elif`

_SIMPLE = (ast.Assign, ast.AugAssign, ast.Expr, ast.If, ast.Return, ast.Pass, ast.Raise)
_CLOSED = (ast.Lambda, *COMPREHENSIONS)  # They have variables of their own.
_WHOLE = (ast.Name, ast.Constant, ast.Dict, ast.JoinedStr, *_CLOSED)  # Nothing is inlined inside these.

Ending = Callable[[ast.expr], ast.stmt]


class Small(NamedTuple):
    """A function that can be inlined."""

    scope: Scope
    body: list[ast.stmt]  # a tree of `if`s, with a `return` at the end of each path
    reads: Counter[str]
    assigned: list[str]
    objects: set[str]  # Python warns of a constant in their place, as in `3[0]`.
    effect: Effect


def inline_calls(program: Program) -> None:
    small: dict[Scope, Small | None] = {}
    busy = program.busy
    for host in program.recurses:
        wanted = [callee for callee, in_loop in host.callees if in_loop or host in busy]
        for callee in wanted:
            if callee not in small:
                small[callee] = None if program.recurses[callee] else _if_small(callee, program)
        if any(small[each] for each in wanted) and type(host.node) is not ast.ClassDef:
            inliner = _Inliner(host, small, program)
            for block in host.blocks:
                inliner.block(block, 0, host in busy)
    if any(small.values()):
        program.changed()
        fold_tests(program)  # An argument may have made one constant.


def _if_small(function: Scope, program: Program) -> Small | None:
    body = [each for each in function.node.body if not is_a_docstring(each)]
    nodes = py.walk(body)
    if len(nodes) > MAX_BODY or any(
        isinstance(each, _CLOSED) or (isinstance(each, ast.stmt) and not isinstance(each, _SIMPLE))
        for each in nodes
    ):
        return None
    reads = Counter(each.id for each in nodes if type(each) is ast.Name)
    signature, body = function.node.args, [py.copy(each) for each in body]
    end_with_returns(body)
    reads_the_rest = any(each and reads[each.arg] for each in (signature.vararg, signature.kwarg))
    is_noted = vars(function.node).get("stays_a_call")
    if reads_the_rest or is_noted or any("writes" in vars(each) for each in py.all_parameters(signature)):
        return None
    if not _make_a_tree(body):
        return None
    objects = {each.id for node in nodes for each in _objects(node) if type(each) is ast.Name}
    effect = program.effect_of_all(function, *body)
    return Small(function, _as_one_value(body), reads, sorted({*py.bound_in(body)}), objects, effect)


def _as_one_value(body: list[ast.stmt]) -> list[ast.stmt]:
    """`if a < b: return a` and `return b`, as `return a if a < b else b`."""
    match body:
        case [ast.If(test, [ast.Return(ast.expr() as one)], [ast.Return(ast.expr() as other)]) as choice]:
            if len(py.walk(one, other)) <= MAX_ARGUMENT:
                return [ast.Return(py.placed(ast.IfExp(test, one, other), choice))]
    return body


def _objects(node: ast.AST) -> list[ast.expr]:
    if isinstance(node, ast.Compare) and isinstance(node.ops[0], ast.Is | ast.IsNot):
        return [node.left, *node.comparators]
    if isinstance(node, ast.Subscript | ast.Attribute):
        return [node.value]
    return [node.func] if isinstance(node, ast.Call) else []


def _make_a_tree(body: list[ast.stmt]) -> bool:
    """Move what follows an `if` that returns into its `else`. Gives whether each `return` then comes last."""
    for index, statement in enumerate(body):
        if isinstance(statement, ast.Return | ast.Raise):
            return index == len(body) - 1
        if isinstance(statement, ast.If) and ast.Return in map(type, py.walk(statement)):
            statement.orelse += body[index + 1 :]
            del body[index + 1 :]
            return _make_a_tree(statement.body) and _make_a_tree(statement.orelse)
    return False


class _Inliner:
    def __init__(self, host: Scope, small: dict[Scope, Small | None], program: Program) -> None:
        self.host, self.small, self.program = host, small, program
        self.ahead: list[ast.stmt] = []
        self.before: Effect | None = None  # of what the statement has evaluated; None if nothing can go ahead
        self.checked: set[str] = set()  # the variables in those parts of it that may fail

    def block(self, statements: list[ast.stmt], depth: int, repeats: bool) -> None:
        done: list[ast.stmt] = []
        for each in statements:
            self.ahead, self.before = done, Effect.PURE if depth < MAX_DEPTH else None
            self.checked = set()
            if isinstance(each, ast.While):
                self.before = None
                each.test = self.expression(each.test)
            elif not repeats:
                pass
            elif isinstance(each, ast.If):
                each.test = self.expression(each.test)
            elif isinstance(each, ast.Assign | ast.AugAssign | ast.Return | ast.Expr) and each.value:
                if isinstance(each, ast.AugAssign):
                    self.evaluated(*py.walk(each.target))
                if (value := self.expression(each.value, _ending_like(each))) is None:
                    continue
                each.value = value
            for inner in py.blocks_in(each):
                self.block(inner, depth + 1, repeats or isinstance(each, ast.While | ast.For))
            done.append(each)
        py.refill(statements, done)

    def evaluated(self, *nodes: ast.AST) -> None:
        """After `(x := 1)` nothing can go ahead: even what has no effect may read `x`."""
        for node in nodes:
            if self.before is None or type(node) is ast.NamedExpr:
                self.before = None
            else:
                self.before = max(self.before, effect := self.program.effect(node, self.host))
                self.checked |= self.host.variables_in(node) if effect is Effect.FAILS else set()

    def expression(self, node: Any, ending: Ending | None = None) -> Any:
        """Gives what is left of an expression; or None, if each path of a body now ends with `ending`."""
        if isinstance(node, _WHOLE):
            self.evaluated(*py.walk(node))
            return node
        callee = self.host.callee(node)
        small = self.small.get(callee) if callee else None
        if small and not (self.sees_the_same(small) and not py.bound_in(node)):
            small = None
        if small and self.before is not None and (pairs := small.scope.arguments(node)) is not None:
            effect = max(small.effect, self.program.effect_of_all(self.host, *(value for _, value in pairs)))
            if commute(self.before, effect) and self.checked.isdisjoint(py.names_in(node)):
                return self.inline(small, self.stored(small, pairs, node), node, ending)

        before = self.before
        is_conditional = isinstance(node, ast.IfExp | ast.BoolOp) or len(getattr(node, "ops", ())) > 1
        for field, child in ast.iter_fields(node):
            children = child if isinstance(child, list) else [child]
            for index, each in enumerate(children):
                if isinstance(each, ast.expr | ast.keyword):
                    children[index] = self.expression(each)
                    self.before = None if is_conditional else self.before
            if isinstance(child, ast.expr):
                setattr(node, field, children[0])
        if small and type(small.body[0]) is ast.Return and not small.assigned:
            pairs = small.scope.arguments(node)
            if pairs is not None and all(self.can_stand_in(small, *pair) for pair in pairs):
                return self.inline(small, dict(pairs), node, None)
        if is_conditional:
            self.before = before
        self.evaluated(*(py.walk(node) if is_conditional else [node]))
        return node

    def sees_the_same(self, small: Small) -> bool:
        """Whether the names that a function takes from around it mean the same in the host."""
        outer = {name: each for name, each in small.scope.variables.items() if each.scope is not small.scope}
        for name, variable in outer.items():
            scope: Scope | None = self.host
            while scope and name not in scope.variables:
                scope = scope.outer
            if scope and scope.variables[name] is not variable:
                return False
        self.host.variables |= outer
        for name in outer:
            self.host.names.claim(name)
        return True

    def fresh(self, wish: str) -> str:
        name = self.host.names.fresh(wish)
        self.host.variables[name] = Variable(name, self.host)
        return name

    def can_stand_in(self, small: Small, parameter: str, argument: ast.expr) -> bool:
        if parameter in small.assigned or self.program.effect_of_all(self.host, argument):
            return False
        if isinstance(argument, ast.Name) or not small.reads[parameter]:
            return True
        is_short = small.reads[parameter] == 1 and len(py.walk(argument)) <= MAX_ARGUMENT
        return parameter not in small.objects and (is_short or isinstance(argument, ast.Constant))

    def stored(self, small: Small, pairs: Pairs, call: ast.Call) -> dict[str, ast.expr]:
        """Evaluate the arguments ahead of the statement, but for those that can wait."""
        before, checked, arguments = self.before, self.checked, {}
        for parameter, argument in pairs:
            self.before, self.checked = Effect.PURE, set()
            arguments[parameter] = argument = self.expression(argument)
            if self.can_stand_in(small, parameter, argument):
                continue
            statement: ast.stmt = ast.Expr(argument)
            if small.reads[parameter]:
                arguments[parameter] = py.name(name := self.fresh(parameter.strip("_") or "value"))
                statement = py.assign(name, argument)
            self.ahead.append(py.placed(statement, call))
        self.before, self.checked = before, checked
        return arguments

    def inline(
        self, small: Small, arguments: dict[str, ast.expr], call: ast.Call, ending: Ending | None
    ) -> Any:
        renamed = {
            each: vars(arguments[each])["id"] if each in arguments else self.fresh(each)
            for each in small.assigned
        }

        def substitute(node: ast.expr) -> ast.expr:
            if isinstance(node, ast.Name) and node.id in renamed:
                node.id = renamed[node.id]
            elif isinstance(node, ast.Name) and node.id in arguments:
                return in_place_of(node, py.copy(arguments[node.id]))
            return node

        body, call_span = [py.copy(each) for each in small.body], py.span_of(call)
        for node in py.walk(body):
            if call_span and (span := py.span_of(node)):
                py.at(node, span.inlined(call_span))
        *first, last = body = py.rewrite(body, substitute)
        if isinstance(last, ast.Return):
            self.ahead += first
            value = in_place_of(call, last.value or py.constant(None))
            self.evaluated(*py.walk(value))
            return value
        result = None if ending else self.fresh(f"{small.scope.node.name}_result")
        deliver = ending or partial(py.assign, result or "")
        _end(body, lambda value: deliver(in_place_of(call, value)))
        self.ahead += body
        return result and py.name(result)


def _ending_like(statement: ast.stmt) -> Ending | None:
    match statement:
        case ast.Assign([ast.Name() as target]):
            return lambda value: py.assign(py.copy(target), value)
        case ast.Return():
            return ast.Return
        case ast.Expr():
            return ast.Expr
    return None


def _end(tree: list[ast.stmt], ending: Ending) -> None:
    """Put `ending` in place of each `return`."""
    if isinstance(last := tree[-1], ast.Return):
        tree[-1] = py.placed(ending(last.value or py.constant(None)), last)
    for branch in py.blocks_in(last):
        _end(branch, ending)
