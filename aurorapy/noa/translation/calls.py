"""Calls, and the built-ins that Python has words of its own for."""

import ast

from aurorapy.emit import py
from aurorapy.emit.packing import MAX_ITEMS
from aurorapy.noa import syntax as s
from aurorapy.noa.analysis.kinds import Kind
from aurorapy.noa.builtins import BUILTINS, Builtin
from aurorapy.noa.translation import data, functions, iteration
from aurorapy.noa.translation.context import Context
from aurorapy.tuning.rules import Effect, with_effect


def call(node: s.Call, context: Context) -> ast.expr:
    resolution = context.resolution
    if body := resolution.for_loops.get(node):
        return iteration.for_loop(node, body, context)
    name = resolution.builtin_called(node)
    result = (name and _builtin(name, node, context)) or _call(node, name, context)
    # The range analysis follows the call of a `func` by itself.
    is_followed = name == "length" or isinstance(resolution.meaning(node.callee), s.Func)
    return result if is_followed else context.loaded(result, node)


def _call(node: s.Call, builtin: str | None, context: Context) -> ast.expr:
    facts = context.facts
    inline = iteration.inline_callback(node, context) if builtin else None

    def lower(argument: s.Expression) -> ast.expr:
        if builtin and argument is node.callee:
            return py.at(py.name(BUILTINS[builtin].helper), argument.span)
        if not isinstance(argument, s.Lambda):
            return context.value(argument)
        wish = builtin and functions.callback_name(builtin, argument)
        is_inline = argument is inline and not iteration.is_generator(node, argument, context)
        return py.at(functions.lambda_(argument, context, wish, is_inline), argument.span)

    callee, *arguments = context.in_order([node.callee, *node.arguments], lower)
    match arguments:
        case [items, ast.Lambda() as lowered] if inline:
            return iteration.inlined(node, inline, items, lowered.body, context)
        case [items, ast.Name() as f] if builtin and (listed := iteration.applied(node, items, f, context)):
            return listed
    if builtin and not _is_well_called(BUILTINS[builtin], node.arguments, context):
        context.cases.add("HAS_BAD_CALLS")
    context.is_wide |= len(arguments) >= MAX_ITEMS
    result = py.call(callee if facts.is_function(node.callee) else py.call("as_function", callee), *arguments)
    is_pop = builtin == "pop" and len(arguments) == 1 and facts.is_list(node.arguments[0])
    return py.noted(result, is_call=True, pops_list=is_pop)


def _is_well_called(builtin: Builtin, arguments: list[s.Expression], context: Context) -> bool:
    """Whether a built-in has its list and its function, if it needs those."""
    if not builtin.parameters.startswith("xs"):
        return True
    callback = builtin.callback_position(len(arguments))
    has_function = callback is None or context.facts.is_function(arguments[callback])
    return len(arguments) >= builtin.required and context.facts.is_list(arguments[0]) and has_function


# ---- Python's own way to say a call. If there is none, nothing has been lowered. ----


def _builtin(name: str, call: s.Call, context: Context) -> ast.expr | None:
    def text(node: s.Expression) -> ast.expr:
        return context.in_order([node], lambda each: data.text(each, context))[0]

    match name, call.arguments:
        case "print", []:
            return py.call("print")
        case "print", [value] | [value, s.Boolean(True)]:
            return py.call("print", text(value))
        case "print", [value, s.Boolean(False)]:
            return ast.Call(py.name("print"), [text(value)], [ast.keyword("end", py.constant(""))])
        case "toString", [value]:
            return text(value)
        case "length", [xs]:
            return _length(xs, context)
        case "pop", [xs] if context.facts.conditions.has_element(call):
            return py.call(py.attribute(context.operands(xs)[0], "pop"))
        case _, [xs, *others] if context.facts.is_list(xs):
            return _list_builtin(name, xs, others, context)
    return None


def _length(xs: s.Expression, context: Context) -> ast.expr:
    facts, [items] = context.facts, context.operands(xs)
    if not facts.is_list(xs):
        return py.call("len", py.call("as_list", py.constant("length"), items))
    length = py.call("len", items)
    if context.loop and facts.stays(xs, context.loop):
        usage = facts.loops[context.loop]
        if not facts.may_change(usage, xs, only_length=True):
            py.noted(length, fixed=True, unchanged=not facts.may_change(usage, xs))
    return length


def _list_builtin(
    name: str, xs: s.Expression, others: list[s.Expression], context: Context
) -> ast.expr | None:
    match name, others:
        case "push", [value]:
            items, element = context.operands(xs, value)
            return py.call(py.attribute(items, "append"), element)
        case "append", [value]:
            items, element = context.operands(xs, value)
            return _joined(items, ast.List([element], py.LOAD))
        case "concat", [ys] if context.facts.is_list(ys):
            first, second = context.operands(xs, ys)
            return _joined(first, second)
        case "reverse", []:
            return py.item(context.operands(xs)[0], ast.Slice(None, None, py.constant(-1)))
        case "slice", [start, stop]:
            return _slice(xs, start, stop, context)
    return None


def _joined(first: ast.expr, second: ast.expr) -> ast.expr:
    return with_effect(ast.BinOp(first, ast.Add(), second), Effect.READS)


def _slice(xs: s.Expression, start: s.Expression, stop: s.Expression, context: Context) -> ast.expr | None:
    facts = context.facts

    def is_plain(node: s.Expression) -> bool:
        """Whether it is a number that is not negative, and that `slice` cannot refuse."""
        return facts.is_number(node) and not facts.may_be(node, Kind.NEGATIVE, Kind.LARGE, Kind.NAN)

    def bound(node: s.Expression, value: ast.expr) -> ast.expr:
        if not is_plain(node):
            return py.call("slice_bound", value)
        return value if facts.is_whole(node) else py.call("trunc", value)

    is_to_length = data.is_length_of(stop, xs, context)
    if not (is_plain(start) or is_to_length or s.is_constant(stop) or isinstance(stop, s.Name)):
        return None  # A fault in `start` has to wait until `stop` has been evaluated.
    items, lower, upper = context.operands(xs, start, stop)
    bounds = ast.Slice(None, None, None)
    bounds.lower = None if s.literal_number(start) == 0 else bound(start, lower)
    bounds.upper = None if is_to_length else bound(stop, upper)
    return py.item(items, bounds)
