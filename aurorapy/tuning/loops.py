"""Gives loops the form that a person would write: `while test:`, and `for i in range(...)`."""

import ast
from collections import Counter as Tally

from aurorapy.emit import py
from aurorapy.tuning.comparisons import negation
from aurorapy.tuning.counters import Counter, counter_of
from aurorapy.tuning.intervals import ANY
from aurorapy.tuning.rules import range_of
from aurorapy.tuning.scopes import Program, Scope


def make_while_loops(program: Program) -> None:
    for scope in program.scopes:
        for block in scope.all_blocks() if scope.loops else ():
            block[:] = [each for statement in block for each in _opened(statement)]


def _opened(loop: ast.stmt) -> list[ast.stmt]:
    """`while True: if done: return x; ...` as `while not done: ...` followed by `return x`."""
    match loop:
        case ast.While(ast.Constant(True), [ast.If() as first, *rest]):
            for leaves_if, way_out, way_on in (
                (True, first.body, first.orelse),
                (False, first.orelse, first.body),
            ):
                body = [*way_on, *rest]
                if (after := _after_the_loop(way_out, body)) is not None:
                    loop.test = negation(first.test) if leaves_if else first.test
                    py.placed(loop.test, first.test, first)
                    loop.body = body or [ast.Pass()]
                    return [py.placed(loop, loop, first), *after]
    return [loop]


def _after_the_loop(way_out: list[ast.stmt], body: list[ast.stmt]) -> list[ast.stmt] | None:
    """What is left of a branch that leaves its loop, if that can stand after the loop."""
    ends_in_break = bool(way_out) and type(way_out[-1]) is ast.Break
    after = way_out[:-1] if ends_in_break else way_out
    if not py.leaves(way_out) or py.jumps(after, ast.Break) or py.jumps(after, ast.Continue):
        return None
    return None if after and py.jumps(body, ast.Break) else after


# ---- Counted loops


def make_for_loops(program: Program) -> None:
    for scope in program.scopes:
        if not any(type(each) is ast.While for each in scope.loops):
            continue
        found: list[tuple[list[ast.stmt], ast.While, Counter, ast.Assign | None]] = []
        for block in scope.all_blocks():
            for index, loop in enumerate(block):
                counter = counter_of(loop, scope, program) if type(loop) is ast.While else None
                if type(loop) is ast.While and counter and _is_a_range(loop, counter):
                    found.append((block, loop, counter, _start(block, index, counter, scope, program)))

        # A `for` leaves another value in its variable. So each use must be in a loop that starts it afresh.
        inside = {loop: _uses(loop) for _, loop, _, _ in found}
        outside = _uses(scope.blocks) if found else Tally()
        outermost = {*map(id, scope.blocks)}
        loops = Tally(counter.variable.id for _, _, counter, _ in found)
        for block, loop, counter, start in found:
            name = counter.variable.id
            if start or (loops[name] == 1 and id(block) in outermost):
                outside[name] -= inside[loop][name]
        replaced: dict[ast.stmt, ast.stmt | None] = {}
        for _, loop, counter, start in found:
            name, first = counter.variable.id, start.value if start else counter.variable
            if not outside[name] and scope.owns(name) and _keeps_its_class(first, loop, name, scope, program):
                is_read = inside[loop][name] > _uses(loop.test)[name] + len(counter.steps)
                replaced |= dict.fromkeys([start, *counter.steps] if start else counter.steps)
                replaced[loop] = _for_loop(loop, counter, first, is_read or scope.reads("_"))
        for block in scope.all_blocks() if replaced else ():
            py.refill(block, [new for each in block if (new := replaced.get(each, each))])
        scope.loops = [replaced.get(each, each) for each in scope.loops]  # type: ignore[misc]


def _uses(root: object) -> Tally[str]:
    """How often each variable is read. An update reads its target."""
    nodes = py.walk(root)
    updated = [each.target for each in nodes if type(each) is ast.AugAssign]
    loaded = [each.id for each in nodes if type(each) is ast.Name and type(each.ctx) is ast.Load]
    return Tally(loaded + [each.id for each in updated if type(each) is ast.Name])


def _is_a_range(loop: ast.While, counter: Counter) -> bool:
    step = range_of(counter.step) if type(counter.step) is ast.Constant else vars(loop).get("step", ANY)
    if any(each.check for each in counter.steps.values()) or step.mixed or not 1 <= step.low <= step.high:
        return False
    if counter.bounds[1:] and "step" not in vars(loop):
        return False  # The ranges of the later bounds hold only behind the first test.
    if any(range_of(each).mixed for each in (counter.variable, *counter.bounds)):
        return False
    if counter.relation is ast.NotEq:
        return bool(vars(loop).get("stops_at_its_bound"))
    return counter.relation in ((ast.Lt, ast.LtE) if counter.direction > 0 else (ast.Gt, ast.GtE))


def _keeps_its_class(first: ast.expr, loop: ast.While, name: str, scope: Scope, program: Program) -> bool:
    """`range(True, 3)` starts with a plain 1. Where that differs from `True`, only operators may see it."""

    def is_plain(node: ast.expr) -> bool:
        is_arithmetic = type(node) is ast.BinOp and type(node.op) not in (ast.BitAnd, ast.BitOr, ast.BitXor)
        is_wrapped = program.rules.check_of(node) is not None
        return is_arithmetic or is_wrapped or (type(node) is ast.Constant and type(node.value) is int)

    if not any(each.keeps_subclasses for each in program.rules.checks.values()) or is_plain(first):
        return True
    if getattr(first, "id", None) == name and scope.variable and not scope.has_unseen_callers:
        others = [each for each in scope.node.body if each is not loop]
        given = [dict(scope.arguments(call) or ()).get(name) for call in scope.variable.calls]
        if name not in py.bound_in(others) and all(each and is_plain(each) for each in given):
            return True
    operators = [each for each in py.walk(loop) if isinstance(each, ast.Compare | ast.BinOp)]
    operands = [each for node in operators for each in ast.iter_child_nodes(node)]
    return _uses(loop)[name] == sum(getattr(each, "id", None) == name for each in operands)


def _start(
    block: list[ast.stmt], index: int, counter: Counter, scope: Scope, program: Program
) -> ast.Assign | None:
    """The counter's first assignment, if it stands shortly before the loop and can move into it."""
    name = counter.variable.id
    for position in range(index - 1, max(index - 8, -1), -1):
        match block[position]:
            case ast.Assign([ast.Name(assigned)], value) as start if assigned == name:
                between = block[position + 1 : index]
                is_kept = py.names_in(value).isdisjoint(py.bound_in(between))
                stays = is_kept and not program.effect_of_all(scope, value)
                return start if stays or not between else None
            case other if py.blocks_in(other) or name in py.names_in(other):
                break
    return None


def _for_loop(loop: ast.While, counter: Counter, start: ast.expr, is_used: bool) -> ast.For:
    name, step, direction = counter.variable.id, counter.step, counter.direction
    end = counter.bounds[0]
    if counter.bounds[1:]:
        end = py.call("min" if direction > 0 else "max", *counter.bounds)
    if counter.relation in (ast.LtE, ast.GtE):
        end = _moved(end, direction)
    arguments = [start, end, step if direction > 0 else ast.UnaryOp(ast.USub(), step)]
    if _is(step, 1) and direction > 0:
        arguments = [end] if _is(start, 0) else [start, end]
    elif _is(step, 1) and _is(end, 0) and not is_used:
        arguments = [start]
    *_, last_step = counter.steps
    target = py.placed(py.target(name if is_used else "_"), last_step, vars(last_step)["value"])
    items = py.placed(py.call("range", *arguments), loop.test)
    return py.placed(ast.For(target, items, loop.body, []), loop)


def _is(node: ast.expr, number: int) -> bool:
    return type(node) is ast.Constant and node.value == number


def _moved(bound: ast.expr, by: int) -> ast.expr:
    """`bound + 1` or `bound - 1`, as simply as it can be written."""
    match bound:
        case ast.Constant(int(number)):
            return py.constant(number + by)
        case ast.BinOp(left, sign, ast.Constant(1)) if type(sign) is (ast.Sub if by > 0 else ast.Add):
            return left
    return ast.BinOp(bound, ast.Add() if by > 0 else ast.Sub(), py.constant(1))


# ---- CPython 3.11


def warm_up(program: Program) -> None:
    """End a `while test:` with `continue`, where nothing else would make CPython 3.11 speed its function up.

    It does so after eight calls, or eight unconditional jumps back. A `for`, a `while True` and a
    `continue` make such a jump, and `while test:` does not: left cold, it takes 1.6 times as long.
    """
    warm: set[Scope] = set()
    for scope, recurses in reversed(program.recurses.items()):
        if recurses or (scope.variable and scope.variable.escapes):
            warm.add(scope)
        warm.update(callee for callee, in_loop in scope.callees if in_loop or scope in warm)
        if scope in warm or not scope.loops:
            continue
        for block in scope.all_blocks():
            for loop in block:
                if type(loop) is ast.While and type(loop.test) is not ast.Constant and _is_cold(loop):
                    loop.body.append(py.noted(ast.Continue(), remark="lets CPython 3.11 speed the loop up"))


def _is_cold(loop: ast.While) -> bool:
    """In a nest of loops, the innermost does the jumping."""
    is_innermost = not any(type(each) in (ast.While, ast.For) for each in py.walk(loop.body))
    return is_innermost and not py.leaves(loop.body) and not py.jumps(loop.body, ast.Continue)
