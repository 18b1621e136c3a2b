"""A run that a loop builds anew in every round is carried as one variable for each field instead.

It is safe because the function takes the run apart, which it does only to one of a proven shape. So
the first run has as many fields as the later ones; and where a run is needed whole, an equal one is built.
"""

import ast
from collections.abc import Iterator
from contextlib import contextmanager

from aurorapy.emit import py


@contextmanager
def runs_split(function: ast.FunctionDef) -> Iterator[None]:
    """Make the loop within this, where the function and its tail calls seem to pass the fields one by one."""
    parameters = function.args.args
    nodes = [*py.walk(*function.body)]
    returned = [each.value for each in nodes if isinstance(each, ast.Return)]
    rounds = [each for each in returned if isinstance(each, ast.Call) and py.called(each) == function.name]
    is_plain = not function.args.defaults and all(len(each.args) == len(parameters) for each in rounds)
    function.args.args, before = [*parameters], []
    for index, parameter in reversed([*enumerate(parameters)] if rounds and is_plain else []):
        unpackings = [each for each in nodes if isinstance(each, ast.Assign) and _parts(each, parameter.arg)]
        parts = _parts(unpackings[-1], parameter.arg) if unpackings else []
        if parts and all(_is_built(each.args[index], parameter.arg, len(parts)) for each in rounds):
            _split(function, parameter.arg, unpackings, parts)
            for call in rounds:
                call.args[index : index + 1] = vars(call.args[index])["elts"]
            function.args.args[index : index + 1] = map(ast.arg, parts)
            places = ast.Tuple([py.target(each) for each in parts], py.STORE)
            before.append(py.assign(places, py.name(parameter.arg)))
    yield
    function.args.args = parameters
    function.body[:0] = before


def _parts(statement: ast.Assign, run: str) -> list[str]:
    """The variables of a `p_x, p_y = p`."""
    match statement:
        case ast.Assign([ast.Tuple(places)], ast.Name(name)) if name == run:
            return [each.id for each in places if isinstance(each, ast.Name)]
    return []


def _is_built(value: ast.expr, run: str, size: int) -> bool:
    return len(value.elts) == size if isinstance(value, ast.Tuple) else getattr(value, "id", None) == run


def _split(function: ast.FunctionDef, run: str, unpackings: list[ast.Assign], parts: list[str]) -> None:
    renamed = {old: new for each in unpackings for old, new in zip(_parts(each, run), parts, strict=False)}

    def rule(node: ast.expr) -> ast.expr:
        match node:
            case ast.Name(name) if name == run:
                return ast.Tuple([py.name(each) for each in parts], py.LOAD)
            case ast.Name(name):
                node.id = renamed.get(name, name)
        return node

    for node in py.walk(function):
        if isinstance(node, ast.FunctionDef | ast.If):
            node.body = [each for each in node.body if each not in unpackings] or [ast.Pass()]
        if isinstance(node, ast.If):
            node.orelse = [each for each in node.orelse if each not in unpackings]
    function.body = py.rewrite(function.body, rule)
