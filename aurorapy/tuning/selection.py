"""Picks what is worth tuning in a program that will only be run, and that nobody will read.

Tuning a statement takes as long as running it some hundreds of times. So only code that repeats is tuned,
together with all that shares a variable or a function with it. The rest can tell the passes nothing.
"""

import ast
from itertools import groupby

from aurorapy.emit import py
from aurorapy.tuning.scopes import Program

Piece = tuple[bool, list[ast.stmt]]  # whether some neighbouring statements are to be tuned, and those


def pieces_of(program: Program) -> list[list[Piece]]:
    """Each section, cut into pieces."""
    top, repeating = program.scopes[0], {each.node for each in program.busy}
    repeating.update(loop for scope in program.scopes for loop in (*scope.loops, *scope.comprehensions))
    if not repeating:
        return [[(False, section)] for section in program.sections]
    chosen: set[ast.stmt] = set()
    names: dict[ast.stmt, list[str]] = {}
    variables = (each for scope in program.scopes for each in scope.variables.values())
    users: dict[str, list[ast.stmt]] = {
        each.name: [] for each in variables if each.stores and each.scope in (None, top)
    }
    for statement in (each for section in program.sections for each in section):
        nodes = py.walk(statement)
        mentioned = {each.id for each in nodes if type(each) is ast.Name}.union(py.bound_by(nodes))
        names[statement] = [each for each in mentioned if each in users]
        for name in names[statement]:
            users[name].append(statement)
        if not repeating.isdisjoint(nodes):
            chosen.add(statement)

    pending = [*chosen]
    for statement in pending:
        for other in (each for name in names[statement] for each in users.pop(name, ())):
            if other not in chosen:
                chosen.add(other)
                pending.append(other)
    return [[(key, [*some]) for key, some in groupby(each, chosen.__contains__)] for each in program.sections]
