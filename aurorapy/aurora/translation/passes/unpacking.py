"""Keeps the fields of a shape's value in variables of their own, and not in a tuple.

The translator notes the fields on a subscript only where the shape is proven, which holds wherever the
variable is in use. So the tuple has just those fields; and where it is needed whole, an equal one is built.
"""

import ast
from collections import Counter

from aurorapy.emit import py
from aurorapy.emit.names import Names
from aurorapy.tuning.scopes import Program
from aurorapy.tuning.tail_loops import can_loop, make_loop, tail_calls


def unpack_shapes(program: Program) -> None:
    """`p[0] * p[1]` as `p_x, p_y = p` and `p_x * p_y`, for a variable with just one assignment."""
    for scope in program.busy:
        if scope.is_def:
            _unpack(scope.node, scope.names)
    program.changed()


def _unpack(function: ast.FunctionDef, names: Names) -> None:
    reads: Counter[tuple[str, tuple[str, ...]]] = Counter()
    stores = Counter(py.parameter_names(function.args))
    parameters = [*stores]
    for node in py.walk(*function.body):
        if isinstance(node, ast.Subscript) and isinstance(node.value, ast.Name) and "fields" in vars(node):
            reads[node.value.id, vars(node)["fields"]] += 1
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            stores[node.id] += 1
    shapes = Counter(record for record, _ in reads)  # Two are "proven" only for a record that never arrives.
    parts = {
        record: [names.fresh(f"{record}_{field}") for field in fields]
        for (record, fields), count in sorted(reads.items())
        if stores[record] == shapes[record] == 1 and count >= max(2, len(fields))
    }

    def part(node: ast.expr) -> ast.expr:
        match node:
            case ast.Subscript(ast.Name(record), ast.Constant(int(index))) if record in parts:
                return py.at(py.name(parts[record][index]), py.span_of(node))
        return node

    def unpacking(record: str) -> list[ast.stmt]:
        targets = ast.Tuple([py.target(each) for each in parts.get(record, ())], py.STORE)
        return [py.assign(targets, py.name(record))] if record in parts else []

    def block(statements: list[ast.stmt]) -> list[ast.stmt]:
        done = []
        for statement in statements:
            done.append(statement)
            match statement:
                case ast.Assign([ast.Name(record)]):
                    done += [py.at(each, py.span_of(statement)) for each in unpacking(record)]
                case ast.If():
                    statement.body, statement.orelse = block(statement.body), block(statement.orelse)
        return done

    if parts:
        first = [each for record in parameters for each in unpacking(record)]
        function.body = [*first, *block(py.rewrite(function.body, part))]


def split_shapes(program: Program) -> None:
    """Make the loop of a tail-recursive function as if it and its tail calls passed the fields one by one."""
    for scope, recurses in [*program.recurses.items()]:
        if not recurses or not can_loop(scope) or "is_merged" in vars(scope.node):
            continue
        function, rounds = scope.node, tail_calls(scope, [scope])
        parameters = function.args.args
        if not rounds or function.args.defaults or any(len(each.args) != len(parameters) for each in rounds):
            continue
        assignments = [each for each in py.walk(function.body) if isinstance(each, ast.Assign)]
        function.args.args, before = [*parameters], []
        for index, parameter in reversed([*enumerate(parameters)]):
            unpackings = [each for each in assignments if _parts(each, parameter.arg)]
            parts = _parts(unpackings[-1], parameter.arg) if unpackings else []
            if parts and all(_is_built(each.args[index], parameter.arg, len(parts)) for each in rounds):
                _split(function, parameter.arg, unpackings, parts)
                for call in rounds:
                    call.args[index : index + 1] = vars(call.args[index])["elts"]
                function.args.args[index : index + 1] = map(ast.arg, parts)
                targets = ast.Tuple([py.target(each) for each in parts], py.STORE)
                before.append(py.assign(targets, py.name(parameter.arg)))
        if before:
            make_loop(scope, rounds, program)
        function.args.args = parameters
        function.body[:0] = before


def _parts(statement: ast.Assign, record: str) -> list[str]:
    """The variables of a `p_x, p_y = p`."""
    match statement:
        case ast.Assign([ast.Tuple(targets)], ast.Name(name)) if name == record:
            return [each.id for each in targets if isinstance(each, ast.Name)]
    return []


def _is_built(value: ast.expr, record: str, size: int) -> bool:
    return len(value.elts) == size if isinstance(value, ast.Tuple) else getattr(value, "id", None) == record


def _split(function: ast.FunctionDef, record: str, unpackings: list[ast.Assign], parts: list[str]) -> None:
    renamed = {old: new for each in unpackings for old, new in zip(_parts(each, record), parts, strict=False)}

    def rule(node: ast.expr) -> ast.expr:
        match node:
            case ast.Name(name) if name == record:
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
