"""Writes `sload(k)` as `STORAGE.get(k, 0)`, and the statement `sstore(k, v)` as `STORAGE[k] = v`."""

import ast

from aurorapy.emit import py
from aurorapy.tuning.rules import Effect, in_place_of
from aurorapy.tuning.scopes import Program, Scope


def write_storage(program: Program) -> None:
    for scope in program.scopes:
        if scope.mentions(("sload", "sstore")):
            for block in scope.all_blocks():
                block[:] = [_stored(each, scope, program) for each in block]
            scope.rewrite(_loaded)
            program.changed()


def _stored(statement: ast.stmt, scope: Scope, program: Program) -> ast.stmt:
    """Python evaluates the value before the key, so the order of the two must not matter."""
    match statement:
        case ast.Expr(ast.Call(ast.Name("sstore"), [key, value])):
            is_either_pure = Effect.PURE in (program.effect_of_all(scope, each) for each in (key, value))
            if is_either_pure and not py.stored_in(key, value):
                entry = ast.Subscript(py.name("STORAGE"), key, py.STORE)
                return py.at(py.assign(entry, value), py.span_of(statement))
    return statement


def _loaded(node: ast.expr) -> ast.expr:
    match node:
        case ast.Call(ast.Name("sload"), [key]):
            return in_place_of(node, py.call(py.attribute(py.name("STORAGE"), "get"), key, py.constant(0)))
    return node
