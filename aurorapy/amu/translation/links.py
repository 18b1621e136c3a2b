"""A loop that walks a list or a tree by a *link*: a pointer to the member that points at the next node.

    while (*link) link = &(*link).next;

A link is a pair such as `(node, "next")`, which takes longer to make and to follow than the rest of a round.
So such a loop keeps it in three variables: the owner, the name, and what is there.

The third is read again after each assignment that can change it. Nothing else in the loop may be able to, and
nothing may point at the link itself. Reading early cannot fail, since the link is never null.
"""

import ast
from collections.abc import Iterator
from contextlib import contextmanager

from aurorapy.amu import checked
from aurorapy.amu.checked import Assign, Declare, Use, Variable, While
from aurorapy.amu.translation import places, variables
from aurorapy.amu.translation.context import Context
from aurorapy.amu.types import NEVER, VOID, Pointer, Type
from aurorapy.emit import py
from aurorapy.text.source import Span
from aurorapy.tuning.rules import operand_of


@contextmanager
def followed(loop: While, context: Context) -> Iterator[While]:
    """Gives what is left to translate of the loop."""
    links = [] if context.unit.facts.is_stepwise else _links_of(loop, context)
    for link in links:
        names = [context.names.fresh(f"{link.name}_{each}") for each in ("owner", "name")]
        loop, own = _without_copy(loop, link, context)
        names.append(variables.new_name(own, context) if own else context.names.fresh(f"{link.name}_value"))
        context.links[link] = names
        context.changing.update(names)
        context.statements += _moved(names, py.name(context.unit.variables[link]), loop.span)
    yield loop
    for link in links:
        pair = ast.Tuple([*map(py.name, context.links.pop(link)[:2])], py.LOAD)
        if loop.type is not NEVER:
            context.add(py.assign(context.unit.variables[link], pair), loop.span)


def _links_of(loop: While, context: Context) -> list[Variable]:
    storage = context.storage
    found = [each for each in context.effects.of(loop) if isinstance(each, Variable) and not each.is_global]
    found = [each for each in found if isinstance(end := _pointee(each), Pointer) and storage.is_paired(end)]
    nodes = checked.walk(loop) if found else []
    others = {effect for each in nodes if type(each) is not Assign for effect in context.effects.own(each)}
    unfit = {each.variable for each in nodes if isinstance(each, Declare | checked.Loop)}.union(context.links)
    found = [each for each in found if each not in unfit and each not in storage.modified]
    found = [each for each in found if _pointee(each) not in others and not context.may_be_null(each)]
    return sorted(found, key=lambda each: each.span.start)


def _without_copy(loop: While, link: Variable, context: Context) -> tuple[While, Variable | None]:
    """A round may start with `node := *link;`. That can be the third variable, if the link moves last."""
    match loop.body:
        case checked.Block(
            children=[
                Declare(value=checked.Dereference(pointer=Use() as use)) as copy,
                *rest,
                Assign(target=Use() as moved) as last,
            ]
        ) if use.variable is link is moved.variable and context.is_constant(copy.variable):
            effects = [context.effects.of(each) for each in (*rest, last.value)]
            if not any(link in each or _pointee(link) in each for each in effects):
                body = checked.Block(VOID, loop.body.span, [*rest, last], None)
                return While(loop.type, loop.span, loop.test, body, loop.step), copy.variable
    return loop, None


def _pointee(link: Variable) -> Type | None:
    return link.type.element if isinstance(link.type, Pointer) else None


def assign(node: Assign, context: Context) -> None:
    """Any assignment, which may move a link or change what is there."""
    if isinstance(node.target, Use) and (names := context.links.get(node.target.variable)):
        context.statements += _moved(names, context.value(node.value), node.span)
        return
    places.assign(node, context)
    for link, names in context.links.items():
        if _pointee(link) in context.effects.own(node):
            context.add(_read(names), node.span)


def _moved(names: list[str], link: ast.expr, span: Span) -> list[ast.stmt]:
    move = py.at(py.assign(ast.Tuple([*map(py.target, names[:2])], py.STORE), link), span)
    match link:
        case ast.IfExp(test, one, other):
            return [py.at(ast.If(test, _moved(names, one, span), _moved(names, other, span)), span)]
        case ast.Tuple([owner, ast.Constant(str(member))]):
            if py.called(owner) == "non_null":  # Reading the member does that too.
                link.elts[0] = operand_of(owner)
            value = py.at(py.attribute(py.name(names[0]), member), py.span_of(owner) or span)
            return [move, py.at(py.assign(names[2], value), span)]
    return [move, py.at(_read(names), span)]


def _read(names: list[str]) -> ast.stmt:
    return py.assign(names[2], py.call("getattr", *map(py.name, names[:2])))
