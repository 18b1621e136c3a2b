"""The last touches, in both styles. They only take out statements that could never do anything."""

import ast
from typing import cast

from aurorapy.emit import py
from aurorapy.tuning.rules import Effect, in_place_of, range_of
from aurorapy.tuning.scopes import Program, Scope


def reachable(statements: list[ast.stmt]) -> list[ast.stmt]:
    """Drop what follows a jump, such as the rest of the expression that it was in, and any `x = x`."""
    kept: list[ast.stmt] = []
    for statement in statements:
        match statement:
            case ast.If():
                statement.body = reachable(statement.body) or [ast.Pass()]
                statement.orelse = reachable(statement.orelse)
            case ast.While() | ast.For():
                statement.body = _without_last(reachable(statement.body), ast.Continue) or [ast.Pass()]
            case ast.Match():
                for case in statement.cases:
                    case.body = reachable(case.body) or [ast.Pass()]
            case ast.Pass() | ast.Expr(ast.Constant(None | int()) | ast.Name()):
                continue
            case ast.Assign([ast.Name(name)], ast.Name(same)) if name == same:
                continue
        kept.append(statement)
        if _never_ends(statement):
            break
    return kept


def function_body(statements: list[ast.stmt]) -> list[ast.stmt]:
    """The same, and no `return` where the function would end anyway."""
    return _without_last(reachable(statements), ast.Return)


def _without_last(statements: list[ast.stmt], jump: type[ast.Return | ast.Continue]) -> list[ast.stmt]:
    last = statements[-1] if statements else None
    if isinstance(last, ast.If):
        last.body = _without_last(last.body, jump) or [ast.Pass()]
        last.orelse = _without_last(last.orelse, jump)
    is_idle = isinstance(last, jump) and getattr(last, "value", None) is None
    return statements[:-1] if is_idle else statements


def _never_ends(statement: ast.stmt) -> bool:
    if isinstance(statement, ast.If):
        return (
            bool(statement.orelse) and _never_ends(statement.body[-1]) and _never_ends(statement.orelse[-1])
        )
    if isinstance(statement, ast.While):
        is_unconditional = isinstance(statement.test, ast.Constant) and statement.test.value is True
        return is_unconditional and not py.jumps(statement.body, ast.Break)
    return py.leaves([statement])


def fold_tests(program: Program) -> None:
    """`a if 0 else b` is `b`."""
    for scope in program.scopes:
        if any(type(each.test) is ast.Constant for each in scope.ifs):
            scope.rewrite(_chosen)
            for block in scope.all_blocks():
                block[:] = _folded(block) or [ast.Pass()] * bool(block)
            program.changed()


def _chosen(node: ast.expr) -> ast.expr:
    if type(node) is ast.IfExp and type(node.test) is ast.Constant:
        taken, dropped = (node.body, node.orelse) if node.test.value else (node.orelse, node.body)
        return node if py.bound_in(dropped) else in_place_of(node, taken)
    return node


def _folded(block: list[ast.stmt]) -> list[ast.stmt]:
    kept: list[ast.stmt] = []
    for each in block:
        if type(each) is ast.If and type(each.test) is ast.Constant:
            taken, dropped = (each.body, each.orelse) if each.test.value else (each.orelse, each.body)
            if not any(isinstance(node, _SCOPING) for node in py.walk(dropped)):
                kept += _folded(taken)
                continue
        kept.append(each)
    return kept


_SCOPING = (ast.FunctionDef, ast.ClassDef, ast.Lambda, ast.Global, ast.Nonlocal)


def drop_unread_results(program: Program) -> None:
    """Where every call of a function is a statement, `return NOTHING` is `return`."""
    unread: dict[Scope, int] = {}
    for scope in reversed(program.recurses):  # Callers come first.
        is_unread = (
            scope.variable
            and unread.get(scope) == scope.variable.calls
            and not (scope.has_unseen_callers or scope.node.returns)
        )
        for block in scope.all_blocks() if is_unread or scope.calls else ():
            for index, each in enumerate(block):
                if is_unread and type(each) is ast.Return and each.value:
                    kept = [ast.Expr(each.value)] if program.effect_of_all(scope, each.value) else []
                    if not kept or (type(each.value) is ast.Call and block is scope.blocks[0]):
                        block[index:] = [py.at(new, py.span_of(each)) for new in (*kept, ast.Return(None))]
                        each = block[index]
                if type(each) is ast.Expr and (callee := scope.callee(each.value)):
                    unread[callee] = unread.get(callee, 0) + 1


def tidy(program: Program) -> None:
    for scope in program.scopes:
        for block in scope.blocks:
            block[:] = (function_body(block) or [ast.Pass()]) if scope.is_def else reachable(block)
        for block in scope.all_blocks():
            block[:] = [
                _updating(each, scope, program) if type(each) is ast.Assign else each for each in block
            ]


def _updating(statement: ast.Assign, scope: Scope, program: Program) -> ast.stmt:
    """`x = x + 1` as `x += 1`. On a list that would change it in place, so it must be a number."""
    match statement:
        case ast.Assign([target], ast.BinOp(left, operator, right) as value) if py.same(target, left):
            if type(operator) in (ast.Add, ast.Mult) and range_of(left).mixed:
                if type(operator) is ast.Mult or type(right) is not ast.Constant:
                    return statement
            if type(target) is ast.Name or program.effect_of_all(scope, value) < Effect.WRITES:
                if not any(
                    program.effect(each, scope) > Effect.READS
                    for each in py.walk(left)
                    if type(each) is ast.Call
                ):
                    py.at(target, None if type(target) is ast.Name else py.span_of(left))
                    return py.at(
                        ast.AugAssign(cast(ast.Name, target), operator, right),
                        py.span_of(value) or py.span_of(statement),
                    )
    return statement
