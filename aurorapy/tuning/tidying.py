"""Small touches that make the Python read as a person's would. None changes what is evaluated."""

import ast
from typing import cast

from aurorapy.emit import py
from aurorapy.tuning.comparisons import negation
from aurorapy.tuning.rules import Effect, in_place_of, range_of
from aurorapy.tuning.scopes import Program, Scope

_SCOPING = (ast.FunctionDef, ast.ClassDef, ast.Lambda, ast.Global, ast.Nonlocal)


def fold_tests(program: Program) -> None:
    """`a if 0 else b` is `b`, and `if int(a < b):` is `if a < b:`."""
    for scope in program.scopes:
        _simplify_tests(scope)
        if all(type(each.test) is not ast.Constant for each in scope.ifs):
            continue
        scope.rewrite(_chosen)
        for block in scope.all_blocks():
            py.refill(block, _folded(block))
        for block in scope.blocks:  # What can no longer be reached may read a variable that nothing assigns.
            block[:] = reachable(block) or [ast.Pass()] * scope.is_def
        program.changed()


def _simplify_tests(scope: Scope) -> None:
    for each in *scope.ifs, *scope.loops:
        if not isinstance(each, ast.For):
            each.test = _truth(each.test)


def _truth(test: ast.expr) -> ast.expr:
    """A test that holds just as often, with no needless `not`, and no number made of its outcome."""
    match test:
        case ast.IfExp(inner, ast.Constant(yes), ast.Constant(no)) if bool(yes) != bool(no):
            return _truth(inner) if yes else negation(_truth(inner))
        case ast.Call(ast.Name("int"), [inner]) if _is_a_bool(inner):
            return inner
        case ast.BoolOp():
            test.values = [*map(_truth, test.values)]
        case ast.UnaryOp(ast.Not(), operand):
            test.operand = _truth(operand)
            if isinstance(operand, ast.Compare | ast.BoolOp):
                return py.placed(negation(operand), operand, test)
    return test


def _is_a_bool(node: ast.expr) -> bool:
    if isinstance(node, ast.BoolOp):
        return all(map(_is_a_bool, node.values))
    return isinstance(node, ast.Compare) or (isinstance(node, ast.UnaryOp) and type(node.op) is ast.Not)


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


# ---- Results that nobody reads


def drop_unread_results(program: Program) -> None:
    """Where every call of a function is a statement, `return NOTHING` is `return`.

    A call can also be returned by another such function. One that works a result out is left as it is.
    """
    ignored: set[ast.expr] = set()
    returns: dict[Scope, list[ast.Return]] = {}
    for scope in program.scopes:
        statements = scope.statements()
        ignored.update(each.value for each in statements if type(each) is ast.Expr)
        if scope.returns_a_value and not (scope.has_unseen_callers or scope.node.returns):
            own = [each for each in statements if type(each) is ast.Return and each.value]
            if all(_is_incidental(each.value, scope, program) for each in own):
                returns[scope] = own
                ignored.update(cast(ast.expr, each.value) for each in own)

    read = [each for each in returns if each.variable and not ignored.issuperset(each.variable.calls)]
    for scope in read:
        read += filter(None, (scope.callee(each.value) for each in returns.pop(scope, ())))
    for scope in returns:
        for block in scope.all_blocks():
            match block[-1:]:
                case [ast.Return(ast.expr() as value) as last]:
                    call = [ast.Expr(value)] if type(value) is ast.Call else []
                    block[-1:] = [py.placed(each, last) for each in (*call, ast.Return(None))]


def _is_incidental(value: ast.expr | None, scope: Scope, program: Program) -> bool:
    """Whether a result is a language's "nothing", or comes from a call that is made for its effect."""
    if type(value) is ast.Call:
        return program.effect(value, scope) >= Effect.FAILS
    if type(value) is ast.Name:
        return not scope.variables[value.id].scope
    return type(value) is ast.Constant and not value.value


# ---- The last touches


def tidy(program: Program) -> None:
    for scope in program.scopes:
        _simplify_tests(scope)  # The ranges may have ruled NaN out.
        for block in scope.all_blocks():
            block[:] = [_plainer(each, scope, program) for each in block]
        for block in scope.blocks:
            block[:] = (function_body(block) or [ast.Pass()]) if scope.is_def else reachable(block)
    if not program.options.only_runs:
        program.changed()
        for scope in program.scopes:
            _mark_unread_variables(scope)


def reachable(statements: list[ast.stmt]) -> list[ast.stmt]:
    """Drop what follows a jump, such as the rest of the expression that it was in, and any `x = x`."""
    kept: list[ast.stmt] = []
    for statement in statements:
        match statement:
            case ast.If():
                statement.body, statement.orelse = reachable(statement.body), reachable(statement.orelse)
                _fill(statement)
            case ast.While() | ast.For():
                statement.body = _without_last(reachable(statement.body), ast.Continue) or [ast.Pass()]
            case ast.Match():
                for case in statement.cases:
                    case.body = reachable(case.body)
                _fill(statement)
            case ast.Pass() | ast.Expr(ast.Constant(None | int()) | ast.Name()):
                continue
            case ast.Assign([ast.Name(name)], ast.Name(same)) if name == same:
                continue
        kept.append(statement)
        if never_ends(statement):
            break
    return kept


def function_body(statements: list[ast.stmt]) -> list[ast.stmt]:
    """The same, and no `return` where the function would end anyway."""
    return _without_last(reachable(statements), ast.Return)


def _without_last(statements: list[ast.stmt], jump: type[ast.Return | ast.Continue]) -> list[ast.stmt]:
    last = statements[-1] if statements else None
    if type(last) is ast.If or type(last) is ast.Match:
        for block in py.blocks_in(last):
            block[:] = _without_last(block, jump)
        _fill(last)
    is_idle = isinstance(last, jump) and getattr(last, "value", None) is None
    return statements[:-1] if is_idle else statements


def _fill(choice: ast.If | ast.Match) -> None:
    """Python has no empty blocks. `if a: pass` with an `else` is `if not a:`."""
    if isinstance(choice, ast.Match):
        for case in choice.cases:
            case.body = case.body or [ast.Pass()]
        return
    if choice.orelse and type(choice.orelse[0]) is not ast.If and not choice.body:
        choice.test, choice.body, choice.orelse = negation(choice.test), choice.orelse, []
    choice.body = choice.body or [ast.Pass()]


def never_ends(statement: ast.stmt) -> bool:
    if type(statement) is ast.While:
        is_unconditional = type(statement.test) is ast.Constant and statement.test.value is True
        return is_unconditional and not py.jumps(statement.body, ast.Break)
    if branches := py.branches_of(statement):
        return all(each and never_ends(each[-1]) for each in reversed(branches))
    return type(statement) in py.JUMPS


def _plainer(statement: ast.stmt, scope: Scope, program: Program) -> ast.stmt:
    match statement:
        case ast.Assign([target], ast.BinOp() as value) if py.same(target, value.left):
            if _can_update(target, value, scope, program):  # `x = x + 1` is `x += 1`.
                py.at(target, None if type(target) is ast.Name else py.span_of(value.left))
                update = ast.AugAssign(cast(ast.Name, target), value.op, value.right)
                return py.placed(update, value, statement)
        case ast.Assign([ast.Name() as target], ast.IfExp(test, one, other)):
            if py.same(target, one) or py.same(target, other):  # `x = x + 1 if c else x` is `if c: x += 1`.
                arms = [py.placed(py.assign(py.copy(target), each), statement) for each in (one, other)]
                return py.placed(ast.If(test, [arms[0]], [arms[1]]), statement)
        case ast.Expr(ast.IfExp(test, one, other) as value):
            return py.placed(ast.If(test, [ast.Expr(one)], [ast.Expr(other)]), statement, value)
    return statement


def _can_update(target: ast.expr, value: ast.BinOp, scope: Scope, program: Program) -> bool:
    """`+=` and `*=` would change a list in place. And `xs[f()] += 1` calls `f` only once."""
    adds_a_number = type(value.op) is ast.Add and type(value.right) is ast.Constant
    is_a_number = adds_a_number or vars(value).get("effect") is Effect.PURE or not range_of(value.left).mixed
    if type(value.op) in (ast.Add, ast.Mult) and not is_a_number:
        return False
    if type(target) is ast.Name:
        return True
    calls = [each for each in py.walk(target) if type(each) is ast.Call]
    is_quiet = all(program.effect(each, scope) <= Effect.READS for each in calls)
    return is_quiet and program.effect_of_all(scope, value) < Effect.WRITES


def _mark_unread_variables(function: Scope) -> None:
    """Python's custom is that the name of a variable that is never read starts with `_`."""
    for name, variable in sorted(function.variables.items()) if function.is_def else ():
        if function.owns(name) and variable.targets and not variable.loads and name[0] != "_":
            marked = function.names.fresh(f"_{name.rstrip('_')}")
            for each in variable.targets:
                each.id = marked
