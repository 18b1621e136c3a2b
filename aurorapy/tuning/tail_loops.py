"""A function's call of itself, as the last thing it does, becomes another round of a loop.

This is safe because nothing of the old round is needed after such a call: the new values of the
parameters are all computed before any is stored. It does not hold if a closure has captured a
variable of the old round, so such a function is left alone.
"""

import ast
from collections.abc import Container

from aurorapy.emit import py
from aurorapy.tuning.rules import Effect, in_place_of
from aurorapy.tuning.scopes import Pairs, Program, Scope

MAX_REORDERED = 12  # assignments, of which each is compared with all the others


def loop_self_calls(program: Program) -> None:
    for scope, recurses in [*program.recurses.items()]:
        if recurses and can_loop(scope):
            make_loop(scope, tail_calls(scope, [scope]), program)


def can_loop(scope: Scope) -> bool:
    """A closure has to keep the variables of its own round. And a loop would not refill `*rest`."""
    if not scope.is_def or any(each.is_kept for each in scope.variables.values() if each.scope is scope):
        return False
    rest = [each.arg for each in (scope.node.args.vararg, scope.node.args.kwarg) if each]
    return not any(map(scope.reads, ["_", *rest]))


def tail_calls(scope: Scope, callees: Container[Scope | None]) -> list[ast.Call]:
    """The calls of some functions that are the last thing a function does, outside its loops.

    `f(x)` as the last statement is one, if neither function ever returns a value.
    `return f(x) if a else b` is first made an `if` statement.
    """
    found: list[ast.Call] = []

    def ends_in_one(value: ast.expr) -> bool:
        if type(value) is ast.IfExp:
            return ends_in_one(value.body) or ends_in_one(value.orelse)
        return scope.callee(value) in callees

    def visit(block: list[ast.stmt], at_the_end: bool) -> None:
        for index, each in enumerate(block):
            following = block[index + 1] if index + 1 < len(block) else None
            is_last = type(following) is ast.Return and not following.value if following else at_the_end
            if type(each) is ast.Return and type(each.value) is ast.IfExp and ends_in_one(each.value):
                block[index] = each = _as_statement(each.value, each)
            if type(each) is ast.If or type(each) is ast.Match:
                for inner in py.blocks_in(each):
                    visit(inner, is_last)
            elif isinstance(each, ast.Return | ast.Expr) and type(call := each.value) is ast.Call:
                callee = scope.callee(call)
                gives_nothing = callee and not (scope.returns_a_value or callee.returns_a_value)
                if callee in callees and (type(each) is ast.Return or (is_last and gives_nothing)):
                    found.append(call)

    visit(scope.node.body, True)
    return found


def _as_statement(value: ast.IfExp, old: ast.Return) -> ast.stmt:
    yes, no = (
        py.placed(ast.Return(in_place_of(value, each)), each, old) for each in (value.body, value.orelse)
    )
    return py.placed(ast.If(value.test, [yes], [no]), old)


def make_loop(scope: Scope, calls: list[ast.Call], program: Program) -> None:
    """Put the function's body in a loop, and assignments in place of some of its tail calls."""
    function, is_stepwise = scope.node, program.options.stepwise
    rounds = {call: pairs for call in calls if (pairs := scope.arguments(call)) is not None}
    if not rounds:
        return
    program.changed()

    def rewrite(block: list[ast.stmt], at_the_end: bool) -> None:
        for index, each in enumerate(block):
            if isinstance(each, ast.Return | ast.Expr) and each.value in rounds:
                assigned = py.bound_in(each)
                pairs = [
                    (name, value)
                    for name, value in rounds[each.value]
                    if name != getattr(value, "id", None) or scope.is_volatile(name) or name in assigned
                ]
                jump = _together(pairs) if is_stepwise else _in_turn(pairs, scope, program)
                jump += [] if at_the_end and jump else [ast.Continue()]
                block[index:] = [py.placed(new, each.value, each) for new in jump]
                return
            if type(each) is ast.If or type(each) is ast.Match:
                for inner in py.blocks_in(each):
                    rewrite(inner, at_the_end and each is block[-1])

    declarations = [each for each in function.body if _is_a_declaration(each)]
    body = [each for each in function.body if not _is_a_declaration(each)]
    end_with_returns(body)
    rewrite(body, True)
    function.body = [*declarations, ast.While(py.constant(True), _prefer_else(body), [])]


def _is_a_declaration(statement: ast.stmt) -> bool:
    return is_a_docstring(statement) or isinstance(statement, ast.Global | ast.Nonlocal)


def is_a_docstring(statement: ast.stmt) -> bool:
    return type(statement) is ast.Expr and type(statement.value) is ast.Constant


def end_with_returns(block: list[ast.stmt]) -> None:
    """Where control would run off the end, it must now leave the loop."""
    if block and (branches := py.branches_of(block[-1])):
        for each in branches:
            end_with_returns(each)
    elif not py.leaves(block):
        block.append(ast.Return(None))


def _together(pairs: Pairs) -> list[ast.stmt]:
    if len(pairs) < 2:
        return [py.assign(name, value) for name, value in pairs]
    targets = ast.Tuple([py.target(name) for name, _ in pairs], py.STORE)
    return [py.assign(targets, ast.Tuple([value for _, value in pairs], py.LOAD))]


def _in_turn(pairs: Pairs, scope: Scope, program: Program) -> list[ast.stmt]:
    """Assign as if all the values were computed first: one by one, as far as that is the same.

    `a, b = b, a % b` needs the old `a` after the new one is known. `i, s = i + 1, s + i` can start with `s`.
    """
    if len(pairs) > MAX_REORDERED or not all(scope.owns(name) for name, _ in pairs):
        return _together(pairs)
    waiting = [
        (name, value, scope.variables_in(value), program.effect_of_all(scope, value)) for name, value in pairs
    ]
    waiting = [each for each in waiting if each[0] != "_" or each[3]]
    done: list[ast.stmt] = []
    while waiting:
        for index, (name, value, names, effect) in enumerate(waiting):
            is_needed = any(name in other[2] for other in waiting if other is not waiting[index])
            overtakes = any(
                other[3] is Effect.WRITES or (other[3] and (effect or names & other[2]))
                for other in waiting[:index]
            )
            if not is_needed and not overtakes and not (index and py.bound_in(value)):
                done.append(ast.Expr(value) if name == "_" else py.assign(name, value))
                del waiting[index]
                break
        else:
            break
    return [*done, *_together([each[:2] for each in waiting])]


def _prefer_else(body: list[ast.stmt]) -> list[ast.stmt]:
    """At the end of a loop, `if a: x; continue` followed by `y` reads better as `if a: x` / `else: y`."""
    if body and type(last := body[-1]) is ast.If:
        last.body, last.orelse = _prefer_else(last.body), _prefer_else(last.orelse)
    rounds = [
        (index, each)
        for index, each in enumerate(body)
        if type(each) is ast.If and not each.orelse and type(each.body[-1]) is ast.Continue
    ]
    for index, choice in reversed(rounds[-3:]):
        choice.body, choice.orelse = choice.body[:-1] or [ast.Pass()], body[index + 1 :]
        body = body[: index + 1]
    return body
