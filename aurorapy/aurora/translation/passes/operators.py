"""Puts Python's operators in place of the helpers: `add(a, b)` becomes `__wrap(a + b)`.

Each form is the body of its helper. A reel or a boolean is an `int` that every Python operator turns into a
plain one, as Aurora's do. No `__wrap` is left in the end: the shared passes remove it, or write `%` or `&`.
"""

import ast
from collections.abc import Sequence

from aurorapy.emit import py
from aurorapy.emit.bundle import Runtime
from aurorapy.emit.translation import Namespace
from aurorapy.tuning.rules import Effect, in_place_of, with_effect
from aurorapy.tuning.scopes import Program, Scope

WRAP = "__wrap"  # No name of the program's starts with two underscores.
TAPE_OPERATIONS = ("tape", "pull", "push", "head", "tail")

_WRAPPED = {"add": ast.Add(), "sub": ast.Sub(), "mul": ast.Mult()}
_COMPARISONS = {"equals": ast.Eq(), "different": ast.NotEq(), "bigger": ast.Gt(), "smaller": ast.Lt()}
_CONNECTIVES = ("and_", "or_")
ON_NUMBERS = frozenset([*_WRAPPED, *_COMPARISONS, *_CONNECTIVES, *TAPE_OPERATIONS, "neg", "div", "pow_"])


def write_operators(runtime: Runtime, tape_size: int, program: Program) -> None:
    helpers: Namespace = {}

    def folded(helper: str, operands: Sequence[object]) -> ast.expr | None:
        """The helper itself works out its result. If it fails, it is left to fail when it is reached."""
        if helper not in helpers:
            runtime.load([helper], helpers)
        try:
            value = helpers[helper](*operands)
        except (ZeroDivisionError, helpers.get("Fault", ZeroDivisionError)):
            return None
        is_bytes = helper in (*TAPE_OPERATIONS, "text_tape") and value > 9
        return py.constant(value, f"0x{value:X}" if is_bytes else None)

    def rule(node: ast.expr) -> ast.expr:
        if type(node) is ast.Subscript and type(node.slice) is ast.Constant:
            return with_effect(node, Effect.PURE)  # A proven field or an argument is always there.
        if type(node) is not ast.Call or type(node.func) is not ast.Name:
            return node
        helper, operands, new = node.func.id, node.args, None
        if helper not in ON_NUMBERS and helper != "text_tape":
            return node
        operands[:] = [_last_character(each) if py.called(each) == "Reel" else each for each in operands]
        known = [each.value for each in operands if type(each) is ast.Constant]
        if len(known) == len(operands):
            new = folded(helper, known)
        return in_place_of(node, new or _operation(helper, operands, tape_size, scope, program) or node)

    for scope in program.scopes:
        scope.rewrite(rule)
    program.changed()


def _last_character(reel: ast.expr) -> ast.expr:
    """A string as a number."""
    text = vars(reel)["args"][0].value
    return py.at(py.constant(ord(text[-1]) if text else 0), py.span_of(reel))


def _operation(
    helper: str, operands: list[ast.expr], tape_size: int, scope: Scope, program: Program
) -> ast.expr | None:
    match helper, operands:
        case "sub", [whole, multiple] if remainder := _remainder(whole, multiple, scope, program):
            return remainder
        case _, [a, b] if helper in _WRAPPED:
            return py.call(WRAP, ast.BinOp(a, _WRAPPED[helper], b))
        case _, [a, b] if helper in _COMPARISONS:
            return py.compare(a, _COMPARISONS[helper], b)
        case "neg", [a]:
            return py.call(WRAP, ast.UnaryOp(ast.USub(), a))
        case "div", [a, b]:
            return ast.BinOp(a, ast.FloorDiv(), b)
        case "pow_", [ast.Name() as a, ast.Constant(2)]:
            return py.call(WRAP, ast.BinOp(a, ast.Mult(), py.copy(a)))
        case "pow_", [a, ast.Constant(int(exponent)) as b] if exponent <= 8 and tape_size <= 8:
            return py.call(WRAP, ast.BinOp(a, ast.Pow(), b))
    return None


def _remainder(whole: ast.expr, multiple: ast.expr, scope: Scope, program: Program) -> ast.expr | None:
    """Aurora has no `%`, so its programs write `a - a / b * b`.

    `a / b * b` is at most `a`, so nothing wraps. `%` fails for the same `b` as `/`, and is reported there.
    """
    match multiple:
        case ast.Call(ast.Name("__wrap"), [ast.BinOp(first, ast.Mult(), second)]):
            for quotient, factor in (first, second), (second, first):
                match quotient:
                    case ast.BinOp(a, ast.FloorDiv(), b) if py.same(a, whole) and py.same(b, factor):
                        if not program.effect_of_all(scope, a, b):
                            return py.at(ast.BinOp(a, ast.Mod(), b), py.span_of(quotient))
    return None


# ---- `and` and `or`


def write_logic(program: Program) -> None:
    """Aurora's `and` and `or` evaluate both sides, and give a boolean. Python's do neither."""

    def rule(node: ast.expr) -> ast.expr:
        match node:
            case ast.Call(ast.Name("and_" | "or_" as helper), [a, b]):
                sides = [
                    each if _is_boolean(each) else py.compare(each, ast.NotEq(), py.constant(0))
                    for each in (a, b)
                ]
                if program.effect_of_all(scope, b):
                    return in_place_of(
                        node, ast.BinOp(sides[0], ast.BitAnd() if helper == "and_" else ast.BitOr(), sides[1])
                    )
                connective = ast.And if helper == "and_" else ast.Or
                parts = [part for side in sides for part in _parts(side, connective)]
                return in_place_of(node, ast.BoolOp(connective(), parts))
            case ast.Compare(left, [ast.Eq() | ast.NotEq() as operator], [ast.Constant(number)]) if (
                _is_boolean(left) and number in (0, 1)
            ):
                return (
                    left
                    if number == (type(operator) is ast.Eq)
                    else in_place_of(node, ast.UnaryOp(ast.Not(), left))
                )
        return node

    for scope in program.scopes:
        if scope.mentions(_CONNECTIVES) or scope.ifs:
            scope.rewrite(rule)


def _is_boolean(node: ast.expr) -> bool:
    """This runs before any other pass has written a `&` or a `|`."""
    match node:
        case ast.Compare() | ast.BoolOp() | ast.UnaryOp(ast.Not()) | ast.BinOp(_, ast.BitAnd() | ast.BitOr()):
            return True
    return isinstance(node, ast.Constant) and type(node.value) is bool


def _parts(side: ast.expr, connective: type[ast.boolop]) -> list[ast.expr]:
    return side.values if isinstance(side, ast.BoolOp) and type(side.op) is connective else [side]
