"""The last touches, in both styles. They only take out statements that could never do anything."""

import ast

from aurorapy.emit import py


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
        return is_unconditional and not _breaks(statement.body)
    return py.leaves([statement])


def _breaks(statements: list[ast.stmt]) -> bool:
    for statement in statements:
        if isinstance(statement, ast.Break):
            return True
        if isinstance(statement, ast.If) and (_breaks(statement.body) or _breaks(statement.orelse)):
            return True
    return False
