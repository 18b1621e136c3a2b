"""amu's own passes. They run among the shared ones, and read the ranges that those have found."""

import ast
from functools import partial

from aurorapy.amu.analysis.aliases import bounds_of
from aurorapy.amu.types import NATIVE, S64, Integer
from aurorapy.emit import py
from aurorapy.tuning.guards import bound
from aurorapy.tuning.intervals import Interval
from aurorapy.tuning.rules import Effect, in_place_of, range_of, ranged
from aurorapy.tuning.scopes import Program, Scope

MAX_COUNT = 2**31  # of any array. A static one has a lower limit, and a list this long takes 16 GiB.
_MAX_REPEATED = 16  # nodes, in a divisor that is written more than once
_DIVISIONS: dict[str | None, ast.operator] = {"int_divide": ast.FloorDiv(), "int_remainder": ast.Mod()}
_HELPERS = {"int_divide", "int_remainder", "float_divide", "float_to_int", "position_of"}


def write_divisions(program: Program) -> None:
    """`int_divide(a, b)` as `a // b`, and `float_divide(a, b)` as `a / b`, where the ranges allow it."""
    for scope in program.scopes:
        if scope.mentions(_HELPERS):
            scope.rewrite(_as_operator)


def _as_operator(node: ast.expr) -> ast.expr:
    match node:
        case ast.Call(ast.Name(helper), [a, b]) if helper in _DIVISIONS:
            if min(range_of(a).low, range_of(b).low) >= 0:
                return in_place_of(node, ast.BinOp(a, _DIVISIONS[helper], b))
        case ast.Call(ast.Name("float_divide"), [a, b]):
            divisor = range_of(b.args[0] if isinstance(b, ast.Call) and py.called(b) == "float" else b)
            if divisor.low > 0 and not divisor.mixed:
                return in_place_of(node, ast.BinOp(a, ast.Div(), b))
    return node


def unwrap_indices(program: Program) -> None:
    """`a[s64(i + 1)]` as `a[i + 1]`. If the sum overflows, it is outside the list with or without its wrap.

    `runtime.amu.faults` wraps such a sum for the message, so a sum of `u64`s that large has to keep its own.
    """
    harmless = Interval(MAX_COUNT - 2**64, 2**64 - MAX_COUNT - 1)

    def rule(node: ast.expr) -> ast.expr:
        match node:
            case ast.Subscript(_, ast.Call(ast.Name(wrap), [ast.BinOp(_, ast.Add() | ast.Sub()) as exact])):
                if wrap == "s64" and vars(node).get("is_list") and range_of(exact).within(harmless):
                    node.slice = exact
                    py.noted(node, is_unwrapped=not range_of(exact).within(bounds_of(S64)))
                elif wrap == "u64" and range_of(exact).high > S64.high:
                    ranged(exact, range_of(exact)._replace(high=2**64))
        return node

    for scope in program.scopes:
        if scope.mentions(("s64", "u64")):
            scope.rewrite(rule)


def guard_helpers(program: Program) -> None:
    """In code that may run often, test for the usual case, in which Python's own operator is right."""
    for scope in program.scopes:
        if scope.mentions(_HELPERS) and (scope.loops or scope in program.busy):
            scope.rewrite(partial(_guarded, scope, program))


def _guarded(scope: Scope, program: Program, node: ast.expr) -> ast.expr:
    match node:
        case ast.Call(ast.Name(helper), [a, b]) if helper in _DIVISIONS:
            if len(py.walk(b)) <= _MAX_REPEATED and program.effect_of_all(scope, b) < Effect.WRITES:
                return _division(node, scope)
        case ast.Call(ast.Name("float_divide"), [a, b]) if pair := scope.twice(b, "divisor"):
            divisor = ast.BoolOp(ast.Or(), [pair[0], py.call("FloatZero", pair[1])])
            return in_place_of(node, py.noted(ast.BinOp(a, ast.Div(), divisor), effect=Effect.PURE))
        case ast.Call(ast.Name(wrap), [ast.Call(ast.Name("float_to_int"), [number]) as exact]) if isinstance(
            type_ := NATIVE.get(wrap), Integer
        ) and (pair := scope.twice(number, "number")):
            ends = [py.constant(float(each), _power(each)) for each in (type_.low, type_.high + 1)]
            fits = ast.Compare(ends[0], [ast.LtE(), ast.Lt()], [pair[0], ends[1]])
            exact.args = [py.copy(pair[1])]
            return in_place_of(node, ast.IfExp(fits, py.call("int", pair[1]), py.noted(node, is_rare=True)))
        case ast.Call(ast.Name("position_of"), [index, count]) if pair := scope.twice(index, "index"):
            position: ast.expr = pair[1]
            is_inside = py.compare(pair[0], ast.Lt(), count)
            if isinstance(index, ast.Constant) and type(index.value) is int and index.value < 0:
                position = ast.BinOp(py.copy(count), ast.Sub(), py.constant(-index.value))
                is_inside = py.compare(count, ast.GtE(), py.constant(-index.value))
            elif range_of(index).low < 0:
                is_inside = ast.Compare(py.constant(0), [ast.LtE(), ast.Lt()], [pair[0], count])
            node.args = [py.copy(pair[1]), py.copy(count)]
            return in_place_of(node, ast.IfExp(is_inside, position, node))
    return node


def _power(end: int) -> str | None:
    """The spelling of a large power of two as a float."""
    return f"{'-' * (end < 0)}2.0**{abs(end).bit_length() - 1}" if abs(end) > 2**16 else None


def _division(call: ast.Call, scope: Scope) -> ast.expr:
    """`a // 2 if a >= 0 else int_divide(a, 2)`. If `a` has a wrap, the one test does for that too."""
    a, b = call.args
    wrap = a if isinstance(a, ast.Call) and py.called(a) in ("s8", "s16", "s32", "s64") else None
    if not (pair := scope.twice(wrap.args[0] if wrap else a, "dividend")):
        return call
    first, again = pair
    test: ast.expr = py.compare(first, ast.GtE(), py.constant(0))
    call.args = [py.copy(again), py.copy(b)]
    if wrap:
        end = bound(2 ** (int((py.called(wrap) or "")[1:]) - 1))
        test = ast.Compare(py.constant(0), [ast.LtE(), ast.Lt()], [first, end])
        call.args[0] = py.noted(py.call(wrap.func, py.copy(again)), is_rare=True)
    if range_of(b).low < 0:
        test = ast.BoolOp(ast.And(), [test, py.compare(py.copy(b), ast.Gt(), py.constant(0))])
    quickly = py.at(ast.BinOp(again, _DIVISIONS[py.called(call)], b), py.span_of(call))
    return in_place_of(call, ast.IfExp(test, quickly, call))
