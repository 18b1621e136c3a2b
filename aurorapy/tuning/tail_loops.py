"""A function's call of itself, as the last thing it does, becomes another round of a loop.

This is safe because nothing of the old round is needed after such a call: the new values of the
parameters are all computed before any is stored. It does not hold if a closure has captured a
variable of the old round, so the caller must not offer such a function.
"""

import ast
from collections.abc import Callable

from aurorapy.emit import py


def loop_tail_calls(function: ast.FunctionDef, calls_itself: Callable[[ast.Call], bool]) -> None:
    """Rewrite each `return f(...)` that `calls_itself` accepts, unless it is inside another loop."""
    looped = False

    def rewrite(statements: list[ast.stmt], at_the_end: bool) -> list[ast.stmt]:
        nonlocal looped
        for statement in statements:
            if isinstance(statement, ast.If):
                last = at_the_end and statement is statements[-1]
                statement.body = rewrite(statement.body, last) or [ast.Pass()]
                statement.orelse = rewrite(statement.orelse, last)
        match statements[-1:]:
            case [ast.Return(value=ast.Call() as call) as ending] if calls_itself(call):
                looped = True
                jump = [*_next_round(function.args, call), *([] if at_the_end else [ast.Continue()])]
                return [*statements[:-1], *(py.at(each, py.span_of(ending)) for each in jump)]
        return statements

    runs_off_the_end = not py.leaves(function.body)
    body = rewrite(function.body, not runs_off_the_end)
    if looped:
        body = [*body, ast.Return(None)] if runs_off_the_end else _prefer_else(body)
        declarations = [each for each in body if isinstance(each, ast.Global | ast.Nonlocal)]
        body = [each for each in body if each not in declarations]
        # Not `while test:`: CPython 3.11 only speeds a running function up at an unconditional jump back.
        function.body = [*declarations, ast.While(py.constant(True), body or [ast.Pass()], [])]


def loop_calls_by_name(function: ast.FunctionDef) -> None:
    """The same, where the function's name can only mean the function."""
    loop_tail_calls(function, lambda call: py.called(call) == function.name)


def _next_round(signature: ast.arguments, call: ast.Call) -> list[ast.stmt]:
    """Assignments that do what passing the call's arguments would."""
    positional = [each.arg for each in signature.args]
    pairs = [*zip(positional, call.args, strict=False)]
    pairs += [("_", surplus) for surplus in call.args[len(positional) :]]
    keywords = py.parameter_names(signature)
    pairs += [(each.arg, each.value) for each in call.keywords if each.arg and each.arg in keywords]
    given = {name for name, _ in pairs}
    defaults = [*zip(reversed(positional), reversed(signature.defaults), strict=False)][::-1]
    defaults += [(k.arg, d) for k, d in zip(signature.kwonlyargs, signature.kw_defaults, strict=True) if d]
    pairs += [(name, py.copy(default)) for name, default in defaults if name not in given]
    return py.assign_together(pairs)


def _prefer_else(body: list[ast.stmt]) -> list[ast.stmt]:
    """At the end of a loop, `if a: x; continue` followed by `y` reads better as `if a: x` / `else: y`."""
    rounds = [
        index
        for index, statement in enumerate(body)
        if isinstance(statement, ast.If)
        and not statement.orelse
        and isinstance(statement.body[-1], ast.Continue)
    ]
    for index in reversed(rounds[-3:]):
        choice = body[index]
        assert isinstance(choice, ast.If)
        choice.body, choice.orelse = choice.body[:-1] or [ast.Pass()], body[index + 1 :]
        body = body[: index + 1]
    return body
