"""The built-ins that call a function for each element, as Python's `for`, comprehensions and generators.

A call that fits none of these forms goes to the helper of the same name.
"""

import ast

from aurorapy.emit import py
from aurorapy.emit.lowering import DROPPED, Stored
from aurorapy.noa import syntax as s
from aurorapy.noa.analysis.kinds import FunctionSite, Usage
from aurorapy.noa.scopes import Variable
from aurorapy.noa.translation import control
from aurorapy.noa.translation.context import Context
from aurorapy.noa.translation.operators import truth

_BUILDING = ("map", "filter", "flatMap")
_SEARCHING = ("any", "all", "find")


def for_loop(call: s.Call, f: s.Lambda, context: Context) -> ast.expr:
    """A `map` whose result nothing uses, or a `reduce`, whose lambda's first parameter is the total."""
    builtin, (xs, *seed, _) = context.resolution.builtin_called(call), call.arguments
    parameters = [context.resolution.variables[each] for each in f.parameters]
    items, *first = context.operands(xs, *seed)
    if not context.facts.is_list(xs):
        if first and not context.can_wait(first[0]):  # The list is checked once the seed has been evaluated.
            items, first = context.saved(items, "items"), [context.saved(first[0], "seed")]
        items = py.at(py.call("as_list", py.constant(builtin), items), call.span)
    total = None
    if builtin == "reduce":
        total = Stored(context.naming.of[parameters[0]], parameters.pop(0).span)
        if not (seed and s.is_constant(seed[0])):
            items = context.saved(items, "items")
        if not seed:
            first = [context.loaded(py.at(py.call("seed_of", py.copy(items)), call.span), parameters[0])]
            items = py.item(items, ast.Slice(py.constant(1), None, None))
        context.give(first[0], total, call.span)
    head = _head(call, parameters, [context.facts.functions[f]], items, context)
    with context.nested() as body, context.inside(for_result=total or DROPPED, loop=None):
        control.within(f.body, total or DROPPED, context)
    context.add(ast.For(head.target, head.iter, body or [ast.Pass()], []), call.span)
    return py.name(total.name) if total else py.constant(None)


def _head(
    call: s.Call, parameters: list[Variable], called: list[Usage], items: ast.expr, context: Context
) -> ast.comprehension:
    """`for i, x in enumerate(xs)`. A built-in walks a copy of its list, which shows only if that changes."""
    is_new = isinstance(items, ast.List | ast.ListComp) or isinstance(
        getattr(items, "slice", None), ast.Slice
    )
    if not is_new and any(context.facts.may_change(each, call.arguments[0]) for each in called):
        items = py.call(py.attribute(items, "copy"))
    targets: list[ast.expr] = [
        context.loaded(py.at(py.target(context.naming.of[each]), each.span), each) for each in parameters
    ]
    if len(targets) == 2:
        return ast.comprehension(ast.Tuple(targets[::-1], py.STORE), py.call("enumerate", items), [], 0)
    return ast.comprehension(targets[0] if targets else py.target(context.unused()), items, [], 0)


# ---- Comprehensions ----


def inline_callback(call: s.Call, context: Context) -> s.Lambda | None:
    """The lambda of a call whose body can stand in a comprehension, if it is lowered to one expression.

    A comprehension has one scope for all the elements, so no lambda inside may keep a variable.
    """
    resolution, facts, builtin = context.resolution, context.facts, context.resolution.builtin_called(call)
    match call.arguments:
        case [xs, s.Lambda([] | [_] | [_, _] as parameters, body) as f] if facts.is_list(xs):
            frame = resolution.frames[f]
            is_kept = frame.pins or any(resolution.variables[each].escapes for each in parameters)
            has_statements = frame.returns or (isinstance(body, s.Block) and body.statements)
            if builtin in _SEARCHING:  # `any` and `all` name their list twice.
                is_fit = len(parameters) == 1 and (builtin == "find" or isinstance(xs, s.Name))
                is_fit = is_fit and facts.is_shallow(facts.functions[f])
            else:
                is_fit = builtin == "map" or (builtin in _BUILDING and bool(parameters))
                is_fit = is_fit and (builtin != "flatMap" or facts.is_list(body))
            return f if is_fit and not (is_kept or has_statements or context.options.stepwise) else None
    return None


def is_generator(call: s.Call, f: s.Lambda, context: Context) -> bool:
    """Unlike a comprehension, a generator keeps its variables for the report of a bad index.

    But it runs through C, where a deep recursion has no room.
    """
    nodes: list[s.Statement] = [f.body]
    for each in nodes:
        nodes += s.children(each)
    has_index = any(isinstance(each, s.Index) for each in nodes) and not context.facts.has_callers
    is_wanted = has_index or context.resolution.builtin_called(call) in _SEARCHING
    return is_wanted and context.facts.is_shallow(context.facts.functions[f])


def inlined(call: s.Call, f: s.Lambda, items: ast.expr, body: ast.expr, context: Context) -> ast.expr:
    """`[x * 2 for x in xs]`, for `map(xs, (x) => x * 2)`."""
    builtin = context.resolution.builtin_called(call)
    parameters = [context.resolution.variables[each] for each in f.parameters]
    if builtin in ("filter", "find") and context.naming.of[parameters[0]] == "_":  # Nothing may read `_`.
        context.naming.of[parameters[0]] = context.pools[parameters[0].frame].fresh("item")
    loops = [_head(call, parameters, [context.facts.functions[f]], items, context)]
    if builtin in ("any", "all"):
        answer = py.call(builtin, ast.GeneratorExp(truth(f.body, body, context), loops))
        return py.noted(ast.IfExp(py.copy(items), answer, py.constant(None)), is_any=builtin == "any")
    if builtin in ("filter", "find"):
        loops[0].ifs.append(truth(f.body, body, context))
        body = py.name(context.naming.of[parameters[0]])
    elif builtin == "flatMap" and isinstance(body, ast.ListComp) and _has_own_names(body, loops[0]):
        loops, body = loops + body.generators, body.elt
    elif builtin == "flatMap":
        part = context.names.beside(body, *loops).fresh("item")
        loops, body = [*loops, ast.comprehension(py.target(part), body, [], 0)], py.name(part)
    if builtin == "find":
        return py.call("next", ast.GeneratorExp(body, loops), py.constant(None))
    if is_generator(call, f, context):
        return py.call("list", ast.GeneratorExp(body, loops))
    return ast.ListComp(body, loops)


def _has_own_names(inner: ast.ListComp, outer: ast.comprehension) -> bool:
    """Whether the variables of a comprehension would hide nothing if it were joined to one around it."""
    own = py.stored_in(*(each.target for each in inner.generators))
    return own.isdisjoint(py.names_in(outer, inner.generators[0].iter))


def applied(call: s.Call, items: ast.expr, f: ast.Name, context: Context) -> ast.expr | None:
    """`[f(x) for x in xs]`, where `f` can only be one function. A recursion would take twice the frames."""
    facts, builtin = context.facts, context.resolution.builtin_called(call)
    match [*facts.of(call.arguments[1])]:
        case [FunctionSite(s.Func(_, [_] | [_, _]) | s.Lambda([_] | [_, _]) as node, _, _, usage)]:
            is_fit = builtin == "map" or (builtin == "filter" and facts.gives_python_truth(node))
            is_fit = is_fit and facts.is_list(call.arguments[0]) and facts.is_shallow(usage)
            parameters = [context.resolution.variables[each] for each in node.parameters]
            names = [context.naming.of[each] for each in parameters]
            is_fit = is_fit and {f.id, "_"}.isdisjoint(names)
            if is_fit and not (context.is_volatile(f) or context.options.stepwise):
                head = _head(call, parameters, [usage], items, context)
                result = py.at(py.call(f, *map(py.name, names)), call.span)
                head.ifs += [result] * (builtin == "filter")
                return ast.ListComp(py.name(names[0]) if head.ifs else result, [head])
    return None
