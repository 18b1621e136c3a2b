"""A pass of Noa's own, for the loops with which a program fills a list and empties it.

Noa has no other way to make a list of a given length than this:

    let xs = [];
    loop { if length(xs) == n { break; } push(xs, 0); }
"""

import ast

from aurorapy.emit import py
from aurorapy.noa.translation import walks
from aurorapy.tuning.intervals import Interval
from aurorapy.tuning.rules import Pass, range_of
from aurorapy.tuning.scopes import Program, Scope

_LOOK_BACK = 6  # statements, from a loop to the one that makes its list
_LENGTHS = {
    ast.NotEq: Interval(0, 2**53),
    ast.Lt: Interval(-(2**53), 2**53),
}  # at which the test stops a loop


def _simplify(program: Program) -> None:
    for scope in program.scopes:
        for block in scope.all_blocks() if scope.mentions({"len", "range"}) or scope.loops else ():
            for index in reversed(range(len(block))):
                if isinstance(statement := block[index], ast.While | ast.For):
                    _fill(block, index, scope, program)
                if isinstance(loop := block[index], ast.For):
                    walks.add_exactly(loop, block[max(index - _LOOK_BACK, 0) : index], scope)
                    walks.by_element(loop, scope)
                if isinstance(statement, ast.While | ast.If):
                    statement.test = _by_emptiness(statement.test)


def _by_emptiness(test: ast.expr) -> ast.expr:
    """`while xs:` for `while len(xs) != 0:`"""
    match test:
        case ast.Compare(ast.Call(ast.Name("len"), [xs]), [relation], [ast.Constant(0)]):
            if isinstance(relation, ast.NotEq | ast.Gt | ast.Eq):
                return py.at(ast.UnaryOp(ast.Not(), xs) if type(relation) is ast.Eq else xs, py.span_of(test))
        case ast.UnaryOp(ast.Not(), operand):
            test.operand = _by_emptiness(operand)
        case ast.BoolOp(_, parts):
            test.values = [*map(_by_emptiness, parts)]
    return test


def _fill(block: list[ast.stmt], index: int, scope: Scope, program: Program) -> None:
    for position in range(index - 1, max(index - _LOOK_BACK, -1), -1):
        between = block[position + 1 : index]
        match block[position]:
            case ast.Assign([ast.Name(xs) as target], ast.List([])) if scope.owns(xs):
                if xs not in py.names_in(*between):
                    block[index] = loop = _counted(block[index], xs, scope, program)
                    program.changed()
                    if whole := _as_expression(loop, xs, scope, program):
                        block[index] = py.at(py.assign(target, whole), py.span_of(loop))
                        block[position] = ast.Pass()
                        match block[index + 1 :][:1]:
                            case [ast.Return(ast.Name(name))] if name == xs:
                                block[index : index + 2] = [py.at(ast.Return(whole), py.span_of(loop))]
                        return
            case other if py.blocks_in(other) or py.leaves([other]):  # It might jump past the loop.
                return


def _counted(loop: ast.stmt, xs: str, scope: Scope, program: Program) -> ast.stmt:
    """`for _ in range(n):` for `while len(xs) != n:`, if `xs` starts empty and grows by one a round."""
    match loop:
        case ast.While(ast.Compare(length, [relation], [n]), body) if _is_length(length, xs):
            bounds, bound = _LENGTHS.get(type(relation)), set(py.bound_in(body))
            is_pure = vars(n).get("fixed") or not program.effect_of_all(scope, n)
            stays = is_pure and bound.isdisjoint(py.names_in(n))
            nodes = py.walk(body)
            harmless = [each for each in nodes if _is_length(each, xs) or _is_element(each, xs)]
            mentions = sum(_is_name(each, xs) for each in nodes) - len(harmless)
            grows = mentions == sum(_pushed(each, xs) is not None for each in body) == 1
            if bounds and range_of(n).within(bounds) and stays and grows and not py.jumps(body, ast.Continue):
                items = py.at(py.call("range", n), py.span_of(loop.test))
                return py.at(ast.For(py.target("_"), items, body, []), py.span_of(loop))
    return loop


def _as_expression(loop: ast.stmt, xs: str, scope: Scope, program: Program) -> ast.expr | None:
    """`[0] * n` or `list(range(n))`, for a loop that does nothing else."""
    match loop:
        case ast.For(ast.Name(counter), ast.Call(ast.Name("range"), bounds) as counts, [only]):
            element, is_from_zero = _pushed(only, xs), len(bounds) == 1
            if element is None or xs in py.names_in(counts):
                return None
            if _is_name(element, counter) or (_is_length(element, xs) and is_from_zero):
                return py.call("list", counts)
            is_plain = isinstance(element, ast.Constant | ast.Name) and not _is_name(element, xs)
            is_fixed = is_plain and not program.effect_of_all(scope, element)
            if is_fixed and is_from_zero and range_of(bounds[0]).within(_LENGTHS[ast.Lt]):
                return ast.BinOp(ast.List([element], py.LOAD), ast.Mult(), bounds[0])
    return None


def _is_name(node: ast.AST, name: str) -> bool:
    return type(node) is ast.Name and node.id == name


def _is_length(node: ast.AST, xs: str) -> bool:
    return type(node) is ast.Call and py.called(node) == "len" and _is_name(node.args[0], xs)


def _is_element(node: ast.AST, xs: str) -> bool:
    return type(node) is ast.Subscript and _is_name(node.value, xs)


def _pushed(statement: ast.stmt, xs: str) -> ast.expr | None:
    match statement:
        case ast.Expr(ast.Call(ast.Attribute(owner, "append"), [element])) if _is_name(owner, xs):
            return element
    return None


LISTS = Pass(
    "lists",
    "Writes a loop that fills a new list as a `for` or as `[0] * n`, one over its indices as `for x in xs`, "
    "and `len(xs) == 0` as `not xs`. A total that stays small is not rounded.",
    "Nothing else can reach a new list, so its length counts the rounds. A list that is walked keeps its "
    "length and what is read from it. A total grows by at most its greatest term in each round.",
    _simplify,
    always=True,
)
