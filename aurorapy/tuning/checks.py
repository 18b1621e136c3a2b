"""Takes out the checks that the ranges show to be needless, and merges wraps.

`+`, `-`, `*` and the bitwise operators give the same low bits whether or not their operands were wrapped.
So `s64(s64(a * b) + c)` is `s64(a * b + c)`, and a total can be wrapped once, after its loop.
"""

from __future__ import annotations

import ast
from collections import Counter
from collections.abc import Iterator
from functools import reduce

from aurorapy.emit import py
from aurorapy.tuning.intervals import ANY_INT, Interval, combined, negated
from aurorapy.tuning.rules import Check, in_place_of, operand_of, range_of, ranged
from aurorapy.tuning.scopes import COMPREHENSIONS, Program, Scope
from aurorapy.tuning.tidying import never_ends

_MODULAR = (ast.Add, ast.Sub, ast.Mult, ast.BitAnd, ast.BitOr, ast.BitXor)
_BINDING = {ast.FunctionDef, ast.Lambda, *COMPREHENSIONS}


def size_of(check: Check) -> int:
    return int(check.bounds.high - check.bounds.low) + 1


def is_needed(call: ast.Call, check: Check) -> bool:
    operand = range_of(operand_of(call))
    return not (operand.met(ANY_INT) if check.wraps else operand).within(check.bounds)


def remove_checks(program: Program) -> None:
    for scope in program.scopes:
        if scope.mentions(program.rules.checks):
            _Remover(program, scope).run()


class _Remover:
    def __init__(self, program: Program, scope: Scope) -> None:
        self.program, self.scope, self.check_of = program, scope, program.rules.check_of
        self.unwrapped: dict[str, Interval] = {}  # the variables that are left so, with their true ranges

    def run(self) -> None:
        self.scope.rewrite(self.rule)
        if self.program.optimize and (self.scope.loops or self.scope in self.program.busy):
            self.leave_variables_unwrapped()
            if self.unwrapped:
                self.scope.rewrite(self.rule)

    def rule(self, node: ast.expr) -> ast.expr:
        size = None if self.program.options.stepwise else self.modulus_of(node)
        if type(node) is ast.BinOp and size:
            node.left = self.loosened(node.left, size)
        elif type(node) is ast.Call and (check := self.check_of(node)):
            if size:
                node.args = [self.loosened(operand_of(node), size)]
            if "is_put_off" in vars(node) or not (size or is_needed(node, check)):
                return in_place_of(node, operand_of(node))
        return node

    def modulus_of(self, node: ast.AST) -> int | None:
        """For `x % 256`, `x & 255` or a wrap that is needed: the power of two from which `x` is cut off."""
        if type(node) is ast.Call and (check := self.check_of(node)) and check.wraps:
            return size_of(check) if "is_put_off" in vars(node) or is_needed(node, check) else None
        if type(node) is ast.BinOp:
            match node.op, node.right:
                case ast.Mod(), right if (size := range_of(right).constant or 0) > 0:
                    return size if size.bit_count() == 1 else None
                case ast.BitAnd(), ast.Constant(int(mask)) if mask >= 0:
                    return 1 << mask.bit_length()
        return None

    def wrap_size(self, node: ast.expr) -> int:
        """The size of a wrap, if its operand is small enough to go on with: a huge one slows what follows."""
        check = self.check_of(node)
        if not check or not check.wraps or "writes" in vars(node):
            return 0
        return (
            size_of(check) if range_of(operand_of(node)).magnitude < max(size_of(check) ** 3, 2**136) else 0
        )

    def loosened(self, node: ast.expr, size: int) -> ast.expr:
        """An expression with the same value modulo `size`, and fewer wraps."""
        match node:
            case ast.Call(_, [operand]) if self.wrap_size(node) >= size:
                return py.placed(self.loosened(operand, size), operand, node)
            case ast.Name(name) if name in self.unwrapped:
                return ranged(py.copy(node), self.unwrapped[name])
            case ast.BinOp(left, operator, right) if type(operator) in (*_MODULAR, ast.LShift):
                before = range_of(left), range_of(right)
                node.left = self.loosened(left, size)
                node.right = right if type(operator) is ast.LShift else self.loosened(right, size)
                if (after := (range_of(node.left), range_of(node.right))) != before:
                    ranged(node, combined(type(operator), *after))
            case ast.UnaryOp(ast.USub() | ast.Invert() as operator, operand):
                node.operand = self.loosened(operand, size)
                less = Interval(0, 0) if type(operator) is ast.USub else Interval(1, 1)
                ranged(node, combined(ast.Sub, negated(range_of(node.operand)), less))
        return node

    def leave_variables_unwrapped(self) -> None:
        """After `x = s64(a * b)`, if `s64(x + c)` is the only use of `x`, the second wrap does for both."""
        stores: dict[str, list[ast.Assign]] = {}
        for each in self.scope.statements():
            if type(each) is ast.Assign and type(each.targets[0]) is ast.Name and self.modulus_of(each.value):
                stores.setdefault(each.targets[0].id, []).append(each)
        sizes = {name: min(self.wrap_size(each.value) for each in stores[name]) for name in stores}
        uses: Counter[str] = Counter()
        mentions: Counter[str] = Counter()  # `Variable.loads` misses the reads that a pass has added.
        for node in py.walk(self.scope.blocks) if stores else ():
            if type(node) is ast.Name:
                mentions[node.id] += 1
            elif size := self.modulus_of(node):
                operand = node.left if isinstance(node, ast.BinOp) else operand_of(node)
                uses.update(name for name in self.modular_names(operand) if sizes.get(name, 0) >= size)
        chosen = {
            name
            for name, count in uses.items()
            if self.scope.owns(name) and (variable := self.scope.variables.get(name))
            if variable.stores == len(stores[name]) == mentions[name] - count
        }
        for name in chosen:
            operands = [operand_of(each.value) for each in stores[name]]
            # Only if nothing in them is going to be unwrapped are their ranges the true ones.
            if chosen.isdisjoint(py.names_in(*operands)):
                self.unwrapped[name] = reduce(Interval.joined, map(range_of, operands))
                for each, operand in zip(stores[name], operands, strict=True):
                    each.value = operand

    def modular_names(self, node: ast.expr) -> Iterator[str]:
        """The reads of which only the low bits count. A mask such as `x & 255` counts its own."""
        if isinstance(node, ast.Name):
            yield node.id
        elif isinstance(node, ast.BinOp) and type(node.op) in _MODULAR and not self.modulus_of(node):
            yield from self.modular_names(node.left)
            yield from self.modular_names(node.right)


# ---- Totals


def wrap_totals_once(program: Program) -> None:
    wraps = {name: check for name, check in program.rules.checks.items() if check.wraps}
    for scope in program.scopes:
        for block in scope.all_blocks() if scope.loops and scope.mentions(wraps) else ():
            for index in reversed(range(len(block))):
                loop = block[index]
                if type(loop) in (ast.While, ast.For) and (totals := _put_off(loop, scope, wraps)):
                    _wrap_afterwards(block, index, totals, wraps)


def _put_off(loop: ast.stmt, scope: Scope, wraps: dict[str, Check]) -> dict[str, str]:
    """Mark the wraps of each variable that a loop only adds to, or returns. Gives each one's helper."""
    others: Counter[str] = Counter()
    hidden: set[str] = set()
    steps: dict[str, list[ast.Call]] = {}
    for node in py.walk(loop):
        if type(node) is ast.Name:
            others[node.id] += 1
        elif type(node) in _BINDING:
            hidden |= _rebound_in(node)  # Such a name need not be a variable from before the loop.
        elif type(node) is ast.Return:
            others.subtract(
                each.id for each in py.walk(node) if type(each) is ast.Name and each.ctx is py.LOAD
            )
        elif type(node) is ast.Assign:
            for target, value in py.assigned(node):
                calls: list[ast.Call] = []
                if type(target) is ast.Name and (reads := _sums(target.id, value, calls, wraps)):
                    others[target.id] -= 1 + reads
                    steps.setdefault(target.id, []).extend(calls)
    totals = {}
    for name, calls in sorted(steps.items()):
        helper, *more = {py.called(each) or "" for each in calls} or [""]
        is_private = scope.owns(name) and not others[name] and name not in hidden
        if more or not is_private or any("is_put_off" in vars(each) for each in calls):
            continue
        reads_ = [each for each in py.walk(calls) if type(each) is ast.Name and each.id == name]
        if any(is_needed(each, wraps[helper]) for each in calls) and all(
            range_of(each).met(ANY_INT).within(wraps[helper].bounds) for each in reads_
        ):
            totals[name] = helper
            for each in calls:
                py.noted(each, is_put_off=True)
    return totals


def _rebound_in(root: object) -> set[str]:
    return {*py.bound_in(root), *(each.arg for each in py.walk(root) if type(each) is ast.arg)}


def _sums(total: str, value: ast.expr, calls: list[ast.Call], wraps: dict[str, Check]) -> int:
    """For a value that is always `total` plus something, wrapped: collect its wraps, and count its reads."""
    match value:
        case ast.Name(name):
            return int(name == total)
        case ast.IfExp(_, body, orelse):
            reads = [_sums(total, each, calls, wraps) for each in (body, orelse)]
            return sum(reads) if all(reads) else 0
        case ast.Call(ast.Name(helper), [ast.BinOp(left, ast.Add() | ast.Sub() as sign, right)]) if (
            helper in wraps
        ):
            for operand in (left, right) if type(sign) is ast.Add else (left,):
                inner: list[ast.Call] = []
                if found := _sums(total, operand, inner, wraps):
                    calls += [*inner, value]
                    return found
    return 0


def _wrap_afterwards(
    block: list[ast.stmt], index: int, totals: dict[str, str], wraps: dict[str, Check]
) -> None:
    """Wrap each total on each way out of a loop: in a `return`, or else in a statement of its own."""

    def wrapped(node: ast.expr) -> ast.expr:
        if type(node) is not ast.Name or node.id not in totals:
            return node
        call = py.noted(py.call(totals[node.id], ranged(py.name(node.id), ANY_INT)), is_a_total=True)
        return in_place_of(node, ranged(call, wraps[totals[node.id]].bounds))

    loop, following = block[index], block[index + 1 : index + 2]
    returns = [each for each in py.walk(loop) if type(each) is ast.Return]
    if following and type(following[0]) is ast.Return and _rebound_in(following).isdisjoint(totals):
        returns.append(following[0])
    elif not never_ends(loop):
        block[index + 1 : index + 1] = [py.assign(name, wrapped(py.name(name))) for name in reversed(totals)]
    py.rewrite(returns, wrapped)
