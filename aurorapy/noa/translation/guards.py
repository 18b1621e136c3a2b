"""Makes statements conditional without indenting their `if`s any further.

In `a or b and { ... }` one level of the source is two of Python, which takes only 99.
"""

import ast

from aurorapy.emit import py
from aurorapy.noa.translation.context import Context
from aurorapy.text.source import Span
from aurorapy.tuning import tidying

MAX_INDENT = 12  # Further in, `and` and `or` indent nothing.


def only_if(test: ast.expr, body: list[ast.stmt], span: Span, context: Context) -> None:
    if context.indent < MAX_INDENT:
        context.add(ast.If(test, body, []), span)
    else:
        flag = context.names.fresh("goes_on")
        context.add(py.assign(flag, test), span)
        context.statements += _guarded(flag, body)


def _guarded(flag: str, statements: list[ast.stmt]) -> list[ast.stmt]:
    """The same as `if flag:` around the statements, for a flag that none of them changes."""
    flat: list[ast.stmt] = []
    plain: list[ast.stmt] = []  # the body of the last `if flag:`, while it can take more
    for statement in tidying.reachable(statements):
        if isinstance(statement, ast.If):
            flat.append(_with_flag(flag, statement))
            plain = []
        elif plain:
            plain.append(statement)
        else:
            plain = [statement]
            flat.append(py.at(ast.If(py.name(flag), plain, []), py.span_of(statement)))
    return flat


def _with_flag(flag: str, choice: ast.If) -> ast.If:
    test = choice.test
    tests = test.values if isinstance(test, ast.BoolOp) and isinstance(test.op, ast.And) else [test]
    choice.test = ast.BoolOp(ast.And(), [py.name(flag), *tests])
    match choice.orelse:
        case [ast.If() as following]:
            _with_flag(flag, following)
        case [_, *_]:
            choice.orelse = [ast.If(py.name(flag), choice.orelse, [])]
    return choice
