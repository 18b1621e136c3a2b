"""Text, objects, and the reading and writing of elements and fields."""

import ast
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from aurorapy.emit import py
from aurorapy.noa import syntax as s
from aurorapy.noa.analysis.kinds import NUMBERS, Kind, ListSite, ObjectSite
from aurorapy.noa.translation import operators, records
from aurorapy.noa.translation.context import Context, Step
from aurorapy.noa.translation.rules import EFFECTS
from aurorapy.tuning.rules import Effect, commute, with_effect

Member = s.Index | s.Access
Place = ast.Subscript | ast.Attribute

# ---- Text ----


def text(node: s.Key, context: Context) -> ast.expr:
    """Lower a node, or a bare key, to its text."""
    facts = context.facts
    if isinstance(node, str):
        return py.constant(node)
    value = context.value(node)
    if facts.is_only(node, Kind.STRING):
        return value
    if facts.is_number(node):
        return py.call("number_text" if facts.may_be(node, Kind.FLOAT, Kind.LARGE) else "str", value)
    context.shown.update(facts.of(node))
    return py.call("to_text", value)


def string(node: s.String, context: Context) -> ast.expr:
    if (constant := s.fixed_key(node)) is not None:
        return py.constant(constant)
    pieces = context.in_order(node.parts, lambda part: text(part, context))
    if len(pieces) == 1:
        return pieces[0]
    if any(isinstance(each, ast.JoinedStr) for each in py.walk(*pieces)):  # Python 3.11 cannot nest them.
        return py.call(py.attribute(py.constant(""), "join"), ast.List(pieces, py.LOAD))
    return ast.JoinedStr(
        [
            piece if isinstance(part, str) else ast.FormattedValue(piece, -1, None)
            for part, piece in zip(node.parts, pieces, strict=True)
        ]
    )


# ---- Objects ----


def object_(node: s.ObjectLiteral, context: Context) -> ast.expr:
    """A record or a plain `dict`, unless a write has to ask it what is allowed."""
    steps = [(partial(text, each.key, context), partial(context.value, each.value)) for each in node.fields]
    parts = context.each(step for pair in steps for step in pair)
    keys, values = parts[::2], parts[1::2]
    [site] = context.facts.objects(node)
    if site in context.records.objects:
        return with_effect(py.call(context.records.classes[records.keys_of(node)], *values), Effect.READS)
    plain: ast.expr = ast.Dict([*keys], values)
    simple = [ast.dump(key) for key in keys if isinstance(key, ast.Constant | ast.Name)]
    if len({*simple}) < len(simple):  # In braces, a linter would take the second for a slip.
        pairs: list[ast.expr] = [ast.Tuple([*each], py.LOAD) for each in zip(keys, values, strict=True)]
        plain = py.call("dict", ast.List(pairs, py.LOAD))
    if not site.is_checked or not (node.dynamic or any(field.mutable for field in node.fields)):
        return plain
    if node.dynamic:
        return py.call("DynObject", *([plain] if keys else []))
    if not site.has_computed_keys:
        return py.call("MutObject", plain, *map(py.constant, sorted(site.mutable)))
    triples = zip(keys, values, [py.constant(field.mutable) for field in node.fields], strict=True)
    return py.call("object_of", *(ast.Tuple([*each], py.LOAD) for each in triples))


# ---- Elements and fields ----


def member(node: Member, context: Context) -> ast.expr:
    facts = context.facts
    match node:
        case s.Index(xs, s.Binary("-", length, s.Number(1))) if is_length_of(length, xs, context):
            if _can_inspect_frame(context) and facts.is_list(xs) and not context.options.stepwise:
                # Both fail just if the list is empty, and at index -1.
                last = py.item(context.value(xs), py.constant(-1))
                context.cases.add("HAS_INDEX_CHECKS")
                return context.loaded(last, node)
    owner, selector = context.each(_parts(node, context))
    value = _read(node, owner, selector, context)
    if (loop := context.loop) and isinstance(node, s.Access):
        py.noted(value, fixed=facts.stays(node, loop))
    elif loop and (variable := context.resolution.variable(node.owner)) and facts.stays(node.owner, loop):
        py.noted(value, sized=(0 if variable.exposed else facts.fixed_length(variable), loop.span))
    return value


def is_length_of(node: s.Expression, xs: s.Expression, context: Context) -> bool:
    resolution = context.resolution
    variable = resolution.variable(xs)
    if not (variable and isinstance(node, s.Call) and resolution.builtin_called(node) == "length"):
        return False
    is_same = not variable.may_change(xs.span.start, node.span.end)
    return is_same and [*map(resolution.variable, node.arguments)] == [variable]


def _parts(node: Member, context: Context) -> list[Step]:
    """How to lower the owner, and the selector: the index or the key."""
    if isinstance(node, s.Index):
        return [lambda: context.value(node.owner), lambda: context.value(node.index)]
    return [lambda: context.value(node.owner), lambda: text(node.key, context)]


def _read(node: Member, owner: ast.expr, selector: ast.expr, context: Context) -> ast.expr:
    facts = context.facts
    value: ast.expr
    # The report of a bad index works out the index again, and the list for its hint.
    is_literal = isinstance(selector, ast.Constant) and facts.is_list(node.owner)  # `f()[1]` does without.
    needed = [] if isinstance(node, s.Access) or is_literal else [owner, selector]
    if _is_subscript(node, context) and all(_is_repeatable(each, context) for each in needed):
        value = _subscript(node, owner, selector, context)
    elif isinstance(node, s.Access):
        value = py.call("get_field", owner, selector)
    else:
        value = py.call("get_item", owner, selector)
        if facts.is_list(node.owner) and facts.is_number(node.index) and facts.is_whole(node.index):
            py.noted(value, can_inspect=_can_inspect_frame(context))
            if context.options.optimize and _can_inspect_frame(context):  # `passes` may make it a subscript.
                context.cases |= {"HAS_INDEX_CHECKS", "HAS_ODD_INDICES"}
    return context.loaded(py.at(value, node.span), node)


def _is_subscript(node: Member, context: Context) -> bool:
    """Whether Python's subscript fails just when Noa's does, in a way that we can put into Noa's words."""
    facts = context.facts
    if isinstance(node, s.Index):
        is_list = facts.is_only(node.owner, ListSite, Kind.NIL) and facts.may_be(node.owner, ListSite)
        return is_list and _can_inspect_frame(context)
    if facts.is_object(node.owner) and facts.objects(node.owner):
        return facts.has_field(node) or not facts.has_callers
    is_object = facts.is_only(node.owner, ObjectSite, Kind.NIL) and facts.may_be(node.owner, ObjectSite)
    return is_object and s.fixed_key(node.key) is not None and not facts.has_callers


def _can_inspect_frame(context: Context) -> bool:
    """A comprehension does not leave its variables behind, and other code would see Python's own error."""
    return not (context.facts.has_callers or context.in_comprehension)


def _is_repeatable(index: ast.expr, context: Context) -> bool:
    """Whether a value can be worked out again, to report that an index was out of bounds."""
    return _effect(index, context) < Effect.WRITES and "print" not in py.names_in(index)


def _effect(value: ast.expr, context: Context) -> Effect:
    """The most that evaluating an expression can do."""

    def own(node: ast.AST) -> Effect:
        if isinstance(node, ast.Call):
            return Effect(vars(node).get("effect", EFFECTS.get(py.called(node) or "", Effect.WRITES)))
        if isinstance(node, ast.Name):
            return Effect.READS if context.is_volatile(node) else Effect.PURE
        usual = Effect.FAILS if isinstance(node, ast.Subscript | ast.comprehension) else Effect.PURE
        return Effect(node.__dict__.get("effect", usual))

    return max(map(own, py.walk(value)))


def _subscript(node: Member, owner: ast.expr, selector: ast.expr, context: Context) -> Place:
    facts = context.facts
    if facts.may_be(node.owner, Kind.NIL):
        context.cases.add("HAS_NIL_RECORDS" if _is_of_record(node, context) else "HAS_NIL_OWNERS")
    if isinstance(node, s.Index):
        context.cases.add("HAS_INDEX_CHECKS")
        return py.item(owner, _index(node.index, selector, context))
    if not facts.has_field(node):
        context.cases.add("HAS_FIELD_CHECKS")
    is_sure = facts.is_object(node.owner) and facts.has_field(node)
    return with_effect(_field(node, owner, selector, context), Effect.READS if is_sure else Effect.FAILS)


def _is_of_record(node: Member, context: Context) -> bool:
    return any(each in context.records.objects for each in context.facts.of(node.owner))


def _field(node: s.Access, owner: ast.expr, key: ast.expr, context: Context) -> Place:
    if _is_of_record(node, context):
        return py.attribute(owner, records.attribute(s.fixed_key(node.key) or ""))
    return py.item(owner, key)


def _index(node: s.Expression, value: ast.expr, context: Context) -> ast.expr:
    """Python wants an int, and would count a negative one from the end."""
    facts = context.facts
    if not facts.is_only(node, Kind.POSITIVE, Kind.ZERO, Kind.NEGATIVE, Kind.INT):
        context.cases.add("HAS_ODD_INDICES")
    if not (facts.is_only(node, Kind.NIL, *NUMBERS) and facts.may_be(node, Kind.POSITIVE, Kind.ZERO)):
        return py.call("as_index", value)
    if facts.is_whole(node):
        if not facts.may_be(node, Kind.NEGATIVE):
            return value
    elif not facts.may_be(node, Kind.NEGATIVE, Kind.LARGE, Kind.NAN, Kind.NIL):
        return py.call("trunc", value)
    checked = py.call("as_index", value)
    return py.noted(checked, whole=facts.is_whole(node)) if facts.is_number(node) else checked


def store(node: s.Assign, target: Member, context: Context) -> None:
    """`target = value`. Python's own assignment evaluates its right side first, and Noa's last."""
    *parts, value = context.each([*_parts(target, context), lambda: context.value(node.value)])
    effects = [_effect(each, context) for each in parts]
    can_swap = commute(max(effects), _effect(value, context))
    is_early = _is_assignable(target, context) and not (can_swap and _is_repeatable(parts[1], context))
    with _saved(target, parts, [is_early, is_early and effects[1] > Effect.PURE], context) as saved:
        _write(node, target, saved[0], saved[1], value, context)


def update(node: s.Assign, target: Member, operation: s.Binary, context: Context) -> None:
    """`target += value`, where the parts of the target are evaluated once."""
    parts = context.each(_parts(target, context))
    start = len(context.statements)
    with _saved(target, parts, [True, True], context) as (owner, selector):
        saves = len(context.statements)
        old = _read(target, py.copy(owner), py.copy(selector), context)
        kept, value = context.each([lambda: old, lambda: context.value(node.value)])
        new = py.at(operators.arithmetic(operation, kept, value, context), node.span)
        if context.facts.is_converted(operation):
            new = operators.as_float(new)
        is_place = isinstance(kept, Place) and _is_assignable(target, context)
        if not (is_place and isinstance(new, ast.BinOp) and new.left is kept):
            _write(node, target, owner, selector, new, context)
            context.passed.append((new, operation))
            return
    # After the `pop` in `xs[length(xs) - 1] += pop(xs)`, a report could not work out the index again.
    repeated = [*parts, value] if isinstance(target, s.Index) else parts
    if saves == len(context.statements) and all(_is_repeatable(each, context) for each in repeated):
        del context.statements[start:]  # Python's `+=` evaluates the parts once by itself.
        owner, selector = parts
    place = context.loaded(py.at(_subscript(target, owner, selector, context), target.span), target)
    with_effect(place, Effect.WRITES).ctx = py.STORE
    context.add(ast.AugAssign(place, new.op, new.right), node.span)
    context.passed.append((place, operation))


@contextmanager
def _saved(
    target: Member, parts: list[ast.expr], wanted: list[bool], context: Context
) -> Iterator[list[ast.expr]]:
    """Evaluate some parts of a target now. The next statement can have their variables again."""
    wishes = ("row", "index") if isinstance(target, s.Index) else ("owner", "key")
    saved, names = [*parts], []
    for position, part in enumerate(parts):
        if wanted[position] and not context.can_wait(part):
            names.append(name := context.names.fresh(wishes[position]))
            context.add(py.assign(name, part), py.span_of(part))
            saved[position] = py.name(name)
    yield saved
    for name in names:
        context.names.release(name)


def _is_assignable(target: Member, context: Context) -> bool:
    """Whether a write is an assignment in Python, and not a call."""
    return _is_subscript(target, context) if isinstance(target, s.Index) else context.facts.may_write(target)


def _write(
    node: s.Assign, target: Member, owner: ast.expr, selector: ast.expr, value: ast.expr, context: Context
) -> None:
    if not _is_assignable(target, context):
        helper = "set_item" if isinstance(target, s.Index) else "set_field"
        context.add(ast.Expr(py.call(helper, owner, selector, value)), node.span)
        return
    if isinstance(target, s.Access) and context.facts.is_object(target.owner):
        subscript = _field(target, owner, selector, context)
    elif _is_subscript(target, context):
        subscript = _subscript(target, owner, selector, context)
    else:
        subscript = py.item(py.call("as_object", owner, py.copy(selector)), selector)
    with_effect(subscript, Effect.WRITES).ctx = py.STORE
    context.add(py.assign(py.at(subscript, target.span), value), node.span)
