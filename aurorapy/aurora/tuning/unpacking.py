"""Takes a run apart once, into a variable for each field, where its fields are read several times.

It is safe because the translator notes the fields on a subscript only where the shape is proven, which
holds wherever the variable is in use; and the variable has just one assignment, after which this is done.
"""

import ast
from collections import Counter

from aurorapy.emit import py
from aurorapy.emit.names import Names


def unpack_runs(function: ast.FunctionDef, names: Names) -> None:
    reads: Counter[tuple[str, tuple[str, ...]]] = Counter()
    stores = Counter(py.parameter_names(function.args))
    parameters = [*stores]
    for node in py.walk(*function.body):
        if isinstance(node, ast.Subscript) and isinstance(node.value, ast.Name) and "fields" in vars(node):
            reads[node.value.id, vars(node)["fields"]] += 1
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            stores[node.id] += 1
    shapes = Counter(run for run, _ in reads)  # Two are "proven" only for a run that never arrives.
    parts = {
        run: [names.fresh(f"{run}_{field}") for field in fields]
        for (run, fields), count in sorted(reads.items())
        if stores[run] == shapes[run] == 1 and count >= max(2, len(fields))
    }

    def part(node: ast.expr) -> ast.expr:
        match node:
            case ast.Subscript(ast.Name(run), ast.Constant(int(index))) if run in parts:
                return py.at(py.name(parts[run][index]), py.span_of(node))
        return node

    def unpacking(run: str) -> list[ast.stmt]:
        places = ast.Tuple([py.target(each) for each in parts.get(run, ())], py.STORE)
        return [py.assign(places, py.name(run))] if run in parts else []

    def block(statements: list[ast.stmt]) -> list[ast.stmt]:
        done = []
        for statement in statements:
            done.append(statement)
            match statement:
                case ast.Assign([ast.Name(run)]):
                    done += [py.at(each, py.span_of(statement)) for each in unpacking(run)]
                case ast.If():
                    statement.body, statement.orelse = block(statement.body), block(statement.orelse)
        return done

    if parts:
        first = [each for run in parameters for each in unpacking(run)]
        function.body = [*first, *block(py.rewrite(function.body, part))]
