"""Under `-O`, `map` and `filter` with a lambda written on the spot become comprehensions.

That saves a call for each element. A comprehension has a scope of its own, like the lambda, but only one
for all the elements: so no lambda inside may keep a variable. And it walks the list itself, where the
built-in walks a copy: so it gets a copy too, unless its body can change no list.
"""

import ast
from collections.abc import Callable

from aurorapy.emit import py
from aurorapy.noa import syntax as s
from aurorapy.noa.facts import Facts
from aurorapy.noa.scopes import Resolution

# The helpers that neither change a list nor call the program's functions.
_HARMLESS = frozenset(
    {"len", "str", "float", "trunc", "print", "index_in", "get_item", "get_field", "as_object", "as_list"}
    | {"plus", "minus", "multiply", "divide", "is_less", "is_greater", "are_equal", "is_true"}
    | {"to_text", "number_text"}
)


def comprehension(
    call: s.Call,
    arguments: list[ast.expr],
    resolution: Resolution,
    facts: Facts,
    truth: Callable[[s.Expression, ast.expr], ast.expr],
) -> ast.expr | None:
    """`arguments` are those of the call, lowered."""
    name = resolution.builtin_called(call)
    if name not in ("map", "filter"):
        return None
    match call.arguments, arguments:
        case [xs, s.Lambda(parameters=[_] | [_, _]) as f], [items, ast.Lambda() as lowered] if facts.is_list(
            xs
        ):
            pass
        case _:
            return None
    frame = resolution.frames[f]
    is_kept = frame.pins or any(resolution.variables[each].escapes for each in f.parameters)
    # Python refuses `:=` in what a comprehension walks.
    if is_kept or any(type(each) is ast.NamedExpr for each in py.walk(items)) or frame.returns:
        return None

    element, *index = (each.arg for each in lowered.args.args)
    calls = (each for each in py.walk(lowered.body) if isinstance(each, ast.Call))
    if not isinstance(items, ast.List | ast.ListComp) and any(
        py.called(each) not in _HARMLESS for each in calls
    ):
        items = py.call(py.attribute(items, "copy"))
    target: ast.expr = py.target(element)
    if index:
        target, items = ast.Tuple([py.target(index[0]), target], py.STORE), py.call("with_indices", items)
    loop = ast.comprehension(target, items, [], 0)

    if name == "map":
        return ast.ListComp(lowered.body, [loop])
    loop.ifs.append(truth(f.body, lowered.body))
    return ast.ListComp(py.name(element), [loop])
