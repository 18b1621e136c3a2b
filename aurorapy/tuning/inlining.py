"""Puts the body of a small function in place of its calls.

This is safe because everything that can print or fail still happens once, and in the same order:

- An argument takes the place of its parameter only if evaluating it later, or never, changes nothing.
  Any other is stored first.
- Statements move ahead of the statement that held the call only if all that this had evaluated by
  then was harmless.
- The function's variables get new names, and it stays a call if a variable would hide one of its globals.

The caller must not offer a function that recurses or that assigns to anything but its own variables.
A copy's spans remember the call, so a fault in it is still reported with the whole chain.
"""

import ast
from collections import Counter
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

from aurorapy.emit import py
from aurorapy.emit.names import Names
from aurorapy.text.source import Span

MAX_BODY = 90  # nodes
MAX_ARGUMENT = 16  # nodes, in one that takes its parameter's place
MAX_DEPTH = 12  # of the statement that gets more statements, counting each `elif`

Ending = Callable[[ast.expr], ast.stmt]


class Small(NamedTuple):
    """A function that can be inlined."""

    function: ast.FunctionDef
    reads: Counter[str]
    variables: list[str]
    globals: set[str]


def if_small(function: ast.FunctionDef) -> Small | None:
    nodes = [*py.walk(*function.body)]
    simple = (ast.Assign, ast.Expr, ast.If, ast.Return, ast.Pass)
    if len(nodes) > MAX_BODY or any(isinstance(n, ast.stmt) and not isinstance(n, simple) for n in nodes):
        return None
    variables = py.stored_in(*function.body)
    parameters = {node.arg for node in py.walk(function.args) if isinstance(node, ast.arg)}
    if variables & parameters or not _returns_only_last(function.body):
        return None
    reads = Counter(node.id for node in nodes if isinstance(node, ast.Name))
    return Small(function, reads, sorted(variables), reads.keys() - variables - parameters)


def _returns_only_last(body: list[ast.stmt]) -> bool:
    """Whether the body is a tree of `if`s with a `return` at the end of each path, and nowhere else."""
    for index, statement in enumerate(body):
        if isinstance(statement, ast.Return):
            return statement.value is not None and index == len(body) - 1
        if isinstance(statement, ast.If) and any(isinstance(n, ast.Return) for n in py.walk(statement)):
            rest = [*statement.orelse, *body[index + 1 :]]
            return _returns_only_last(statement.body) and _returns_only_last(rest)
    return False


class Inliner:
    """Inlines into one function. `is_harmless` tells whether a node, apart from its operands, is so."""

    def __init__(
        self,
        host: ast.FunctionDef,
        small: Mapping[str, Small],
        names: Names,
        is_harmless: Callable[[ast.AST], bool],
    ) -> None:
        self._host = host
        self._small = small
        self._names = names
        self._is_harmless = is_harmless
        self._hidden = py.locals_of(host)
        self._ahead: list[ast.stmt] = []
        self._may_move = False  # whether statements can still go ahead of the current one

    def run(self) -> None:
        self._host.body = self._block(self._host.body, 0)

    def _block(self, statements: list[ast.stmt], depth: int) -> list[ast.stmt]:
        done: list[ast.stmt] = []
        for statement in statements:
            self._ahead, self._may_move = done, depth < MAX_DEPTH
            if isinstance(statement, ast.If):
                statement.test = self._expression(statement.test)
                statement.body = self._block(statement.body, depth + 1)
                statement.orelse = self._block(statement.orelse, depth + 1)
            elif isinstance(statement, ast.Assign | ast.Return | ast.Expr) and statement.value:
                value = self._expression(statement.value, partial(_like, statement))
                if value is None:
                    continue
                statement.value = value
            done.append(statement)
        return done

    def _expression(self, node: ast.expr, ending: Ending | None = None) -> Any:
        """Gives what is left of an expression; or None, if each path of a body now ends with `ending`."""
        if isinstance(node, ast.Name | ast.Constant | ast.Lambda):
            return node
        could_move = self._may_move
        if isinstance(node, ast.IfExp | ast.BoolOp):
            self._may_move = False
        for field, child in ast.iter_fields(node):
            if isinstance(child, ast.expr):
                setattr(node, field, self._expression(child))
            elif isinstance(child, list):
                child[:] = [self._expression(each) if isinstance(each, ast.expr) else each for each in child]
        for keyword in getattr(node, "keywords", ()):
            keyword.value = self._expression(keyword.value)

        name = py.called(node)
        small = self._small.get(name) if name and name not in self._hidden else None
        if isinstance(node, ast.Call) and small and not small.globals & self._hidden:
            arguments = _bound(small.function.args, node)
            if arguments is not None and (could_move or self._needs_no_statement(small, arguments)):
                node = self._inline(small, arguments, py.span_of(node), ending)
                self._may_move = could_move and node is not None and self._all_harmless(node)
                return node
        if isinstance(node, ast.IfExp | ast.BoolOp):
            self._may_move = could_move and self._all_harmless(node)
        else:
            self._may_move = self._may_move and self._is_harmless(node)
        return node

    def _all_harmless(self, node: ast.expr) -> bool:
        return all(self._is_harmless(each) for each in py.walk(node))

    def _can_stand_in(self, argument: ast.expr, reads: int) -> bool:
        if isinstance(argument, ast.Name | ast.Constant):
            return True
        return reads <= 1 and len([*py.walk(argument)]) <= MAX_ARGUMENT and self._all_harmless(argument)

    def _needs_no_statement(self, small: Small, arguments: dict[str, ast.expr]) -> bool:
        is_one_expression = isinstance(small.function.body[0], ast.Return)
        return is_one_expression and all(self._can_stand_in(a, small.reads[p]) for p, a in arguments.items())

    def _inline(
        self, small: Small, arguments: dict[str, ast.expr], call: Span | None, ending: Ending | None
    ) -> Any:
        for parameter, argument in arguments.items():
            if not self._can_stand_in(argument, small.reads[parameter]):
                arguments[parameter] = py.name(name := self._names.fresh(parameter))
                self._ahead.append(py.at(py.assign(name, argument), call))
        renamed = {each: self._names.fresh(each) for each in small.variables}

        def substitute(node: ast.expr) -> ast.expr:
            if isinstance(node, ast.Name) and node.id in arguments:
                return py.copy(arguments[node.id])
            if isinstance(node, ast.Name):
                node.id = renamed.get(node.id, node.id)
            return node

        body = [py.copy(each) for each in small.function.body]
        for node in py.walk(*body):
            if call and (span := py.span_of(node)):
                py.at(node, span.inlined(call))
        body = py.rewrite(body, substitute)
        *first, last = body
        if isinstance(last, ast.Return) and not any(isinstance(n, ast.Return) for n in py.walk(*first)):
            self._ahead += first
            return last.value
        if ending:
            self._ahead += _ended(body, ending)
            return None
        result = self._names.fresh(f"{small.function.name}_result")
        self._ahead += _ended(body, partial(py.assign, result))
        return py.name(result)


def _bound(signature: ast.arguments, call: ast.Call) -> dict[str, ast.expr] | None:
    """Each parameter's argument, in the order of evaluation; None, unless they pair up plainly."""
    positional = [each.arg for each in signature.args]
    given = dict(zip(positional, call.args, strict=False)) | {k.arg or "*": k.value for k in call.keywords}
    for name, default in zip(reversed(positional), reversed(signature.defaults), strict=False):
        given.setdefault(name, default)
    is_plain = len(call.args) <= len(positional) and not any(isinstance(a, ast.Starred) for a in call.args)
    return (
        given if is_plain and given.keys() == {*positional, *(k.arg for k in signature.kwonlyargs)} else None
    )


def _like(statement: ast.Assign | ast.Return | ast.Expr, value: ast.expr) -> ast.stmt:
    if isinstance(statement, ast.Assign):
        return ast.Assign([py.copy(each) for each in statement.targets], value)
    return type(statement)(value)


def _ended(body: list[ast.stmt], ending: Ending) -> list[ast.stmt]:
    """A body that `_returns_only_last`, with `ending` in place of each `return`."""
    for index, statement in enumerate(body):
        if isinstance(statement, ast.Return) and statement.value:
            return [*body[:index], py.at(ending(statement.value), py.span_of(statement))]
        if isinstance(statement, ast.If) and py.leaves(statement.body):
            statement.body = _ended(statement.body, ending)
            statement.orelse = _ended([*statement.orelse, *body[index + 1 :]], ending)
            return body[: index + 1]
    return body
