"""Under `-O`, `map` and `filter` with a lambda written on the spot become comprehensions.

That saves a call for each element. A comprehension has a scope of its own, like the lambda, but only one
for all the elements: so no lambda inside may keep a variable. And it walks the list itself, where the
built-in walks a copy: so it gets a copy too, unless its body can change no list.
"""

import ast

from aurorapy.emit import py
from aurorapy.noa import syntax as s
from aurorapy.noa.analysis.facts import Facts
from aurorapy.noa.scopes import Resolution

# The helpers that neither change a list nor call the program's functions.
_HARMLESS = frozenset(
    {"len", "str", "float", "trunc", "print", "index_in", "get_item", "get_field", "as_object", "as_list"}
    | {"plus", "minus", "multiply", "divide", "is_less", "is_greater", "are_equal", "is_true"}
    | {"to_text", "number_text"}
)


def candidate(call: s.Call, resolution: Resolution, facts: Facts) -> s.Lambda | None:
    """The lambda of a call that can become a comprehension, if it is lowered to one expression."""
    match call.arguments:
        case [xs, s.Lambda([_] | [_, _], body) as f] if resolution.builtin_called(call) in ("map", "filter"):
            frame = resolution.frames[f]
            is_kept = frame.pins or any(resolution.variables[each].escapes for each in f.parameters)
            has_statements = frame.returns or (isinstance(body, s.Block) and body.statements)
            return f if facts.is_list(xs) and not (is_kept or has_statements) else None
    return None


def can_walk(items: ast.expr) -> bool:
    """Python refuses a `:=` anywhere in what a comprehension walks."""
    return not any(type(each) is ast.NamedExpr for each in py.walk(items))


def comprehension(items: ast.expr, callback: ast.Lambda, test: ast.expr | None) -> ast.expr:
    """For `filter`, `test` is the truth of the callback's body."""
    element, *index = (each.arg for each in callback.args.args)
    calls = (each for each in py.walk(callback.body) if isinstance(each, ast.Call))
    is_new = isinstance(items, ast.List | ast.ListComp)
    if not is_new and any(py.called(each) not in _HARMLESS for each in calls):
        items = py.call(py.attribute(items, "copy"))
    target: ast.expr = py.target(element)
    if index:
        target, items = ast.Tuple([py.target(index[0]), target], py.STORE), py.call("with_indices", items)
    loop = ast.comprehension(target, items, [test] if test else [], 0)
    return ast.ListComp(py.name(element) if test else callback.body, [loop])
