"""`func`s and lambdas."""

import ast

from aurorapy.emit import py
from aurorapy.emit.lowering import DROPPED, RETURNED
from aurorapy.emit.packing import MAX_ITEMS
from aurorapy.noa import syntax as s
from aurorapy.noa.scopes import Frame, Variable
from aurorapy.noa.translation import control
from aurorapy.noa.translation.context import Context
from aurorapy.tuning import tidying

MAX_NESTED_LAMBDAS = 6  # Each may put many brackets around the next, and Python takes 200.

_VERBS = {"map": "map", "flatMap": "expand", "filter": "keep", "reduce": "add"}


def lambda_(node: s.Lambda, context: Context, wish: str | None = None, is_inline: bool = False) -> ast.expr:
    """A `lambda` if its body comes out as one expression, and else a `def` ahead of the statement.

    With `is_inline`, that expression is to stand in a comprehension.
    """
    function = _function(node, "", context, is_inline)
    can_be_lambda = context.function_depth < MAX_NESTED_LAMBDAS and len(node.parameters) < MAX_ITEMS
    body = _as_expression(tidying.reachable(function.body)) if can_be_lambda else None
    if body is None:
        function.name = context.names.fresh(wish or _known_name(node, context))
        context.add(_marked(node, function, context), node.span)
        return py.name(function.name)
    is_brief = _is_brief(context.resolution.frames[node])
    value: ast.expr = py.noted(py.at(ast.Lambda(function.args, body), node.span), brief=is_brief)
    return py.call(mark, value) if (mark := _mark(node, "<lambda>", context)) else value


def _known_name(node: s.Lambda, context: Context) -> str:
    name = context.facts.titles.get(next(iter(context.facts.of(node))), "").lstrip("_")
    is_its_own = any(each.name == name for each in context.resolution.frames[node].declared)
    return name if name and not is_its_own else "inner"


def callback_name(builtin: str, node: s.Lambda) -> str:
    """`keep_word`, for the lambda in `filter(words, (word) => ...)`."""
    element = node.parameters[builtin == "reduce" :][:1]
    return f"{_VERBS.get(builtin, 'test')}_{element[0].name if element else 'each'}"


def definition(node: s.Function, name: str, context: Context) -> ast.FunctionDef:
    return _marked(node, _function(node, name, context), context)


def _is_brief(frame: Frame) -> bool:
    """Whether it keeps no variable alive. The `func`s that it uses are the same in each round of a loop."""
    return frame.is_callback or not _captures(frame)


def _captures(frame: Frame) -> bool:
    return any(isinstance(each, Variable) for each in frame.free)


def _marked(node: s.Function, function: ast.FunctionDef, context: Context) -> ast.FunctionDef:
    if mark := _mark(node, function.name, context):
        function.decorator_list.append(mark)
    return py.noted(function, brief=_is_brief(context.resolution.frames[node]))


def _function(node: s.Function, name: str, context: Context, is_inline: bool = False) -> ast.FunctionDef:
    frame, gives_only_nil = context.resolution.frames[node], context.facts.gives_only_nil(node)
    signature = _signature(node, frame, context)
    inside = context.inside(
        frame=frame,
        gives_only_nil=gives_only_nil,
        function_depth=context.function_depth + 1,
        in_comprehension=is_inline,
        for_result=None,
        loop=None,
    )
    with inside, context.nested(context.pools[frame]) as body:
        body += _declarations(frame, context)
        falls_off = gives_only_nil and isinstance(node.body, s.Block)  # Python gives nil by itself.
        falls_off = falls_off and not control.ends_in_self_call(node.body, context)
        control.within(node.body, DROPPED if falls_off else RETURNED, context)
    title = node.name if isinstance(node, s.Func) else "<lambda>"
    return py.at(py.function(name, signature, body, title), node.span)


def _declarations(frame: Frame, context: Context) -> list[ast.stmt]:
    """`global` and `nonlocal`, for the outer variables that a function assigns to."""
    globals_: list[str] = []
    nonlocals: list[str] = []
    for variable in frame.rebinds:
        is_global = not (variable.frame.title or context.top_is_local)
        if not variable.boxed:
            (globals_ if is_global else nonlocals).append(context.naming.of[variable])
    return [each for each in (ast.Global(globals_), ast.Nonlocal(nonlocals)) if each.names]


def _signature(node: s.Function, frame: Frame, context: Context) -> ast.arguments:
    """Defaults and `*_` appear only if some call may pass too few arguments or too many."""
    resolution, usage = context.resolution, context.facts.functions[node]
    variables = [resolution.variables[each] for each in node.parameters]
    names = [context.naming.of[each] for each in variables]
    counts = usage.argument_counts or {len(names)}
    defaults = [py.constant(None) for _ in names[min(counts) :]]
    signature = py.parameters(
        names, defaults, context.unused(context.pools[frame]) if max(counts) > len(names) else None
    )
    context.is_wide |= len(names) >= MAX_ITEMS
    context.signatures[tuple(names[: MAX_ITEMS - 1])] = [each.name for each in variables]

    # The range analysis follows the calls of a `func` by itself, if they all name it.
    is_followed = not usage.is_called_unseen and all(
        resolution.meaning(c.callee) is node for c in usage.calls
    )
    for parameter, variable in zip(signature.args, variables, strict=True):
        py.at(parameter if is_followed else context.loaded(parameter, variable), variable.span)
    # Python has one variable for all rounds of a loop, so a lambda takes this round's value as a default.
    for pinned in map(context.naming.of.__getitem__, frame.pins):
        signature.kwonlyargs.append(ast.arg(pinned))
        signature.kw_defaults.append(py.name(pinned))
    return signature


def _mark(node: s.Function, python_name: str, context: Context) -> ast.expr | None:
    """The decorator that says how a function prints and what it equals, where that needs saying."""
    usage, frame = context.facts.functions[node], context.resolution.frames[node]
    if usage.is_compared and frame.repeats and not _captures(frame):
        line, column = node.span.source.locate(node.span.start)
        entry = f"{context.naming.entries}:" if context.resolution.is_open else ""
        return py.call("named", py.constant(frame.title), py.constant(f"{entry}{line}:{column}"))
    is_misnamed = usage.is_shown and frame.title != python_name.rstrip("_")
    return py.call("named", py.constant(frame.title)) if is_misnamed else None


def _as_expression(body: list[ast.stmt]) -> ast.expr | None:
    """The value, if all that a function does is to return it, or to choose one of two."""
    match body:
        case [ast.Return(value)]:
            return value or py.constant(None)
        case [ast.If(test, [ast.Return(first)], []), ast.Return(second)]:
            return ast.IfExp(test, first or py.constant(None), second or py.constant(None))
    return None
