"""Puts Python's operators in place of the helpers, in one walk that knows the range of every number.

It is safe because each rule is its helper's body with the wrap put off, and a range that says so.
A reel or a boolean is an `int` that every Python operator turns into a plain one, as Aurora's do.
"""

import ast
from collections.abc import Callable
from typing import Any

from aurorapy.aurora.plan import Plan
from aurorapy.aurora.tuning import logic
from aurorapy.aurora.tuning.folding import Folding
from aurorapy.aurora.tuning.harmless import is_all_harmless
from aurorapy.aurora.tuning.ranges import Facts, Number
from aurorapy.aurora.tuning.shifts import Shifts, quotient
from aurorapy.aurora.tuning.wrapping import RING, Wrapping, never_needed_exact
from aurorapy.emit import py
from aurorapy.emit.names import Names

_COMPARISONS = {"equals": ast.Eq(), "different": ast.NotEq(), "bigger": ast.Gt(), "smaller": ast.Lt()}
_ADD, _SUB, _MUL, _MOD = ast.Add(), ast.Sub(), ast.Mult(), ast.Mod()


class Operators:
    """Tunes the top level first, and then each function, which can rely on what that has assigned."""

    def __init__(self, plan: Plan) -> None:
        self.has_reels = plan.dialect.has_reels
        self.wrapping = Wrapping(plan.dialect.tape_size)
        self.folding = Folding(plan.runtime)
        self.shifts = Shifts(self.wrapping, self.fresh)
        self.pool = plan.naming.pool
        self.code: list[ast.stmt] = []
        self.names: Names | None = None
        self.globals: dict[str, Number] = {}
        self.facts = Facts(self.wrapping.largest, {})
        self.unwrapped: set[str] = set()
        self.is_top = self.is_hot = self.in_loop = False

    def top_level(self, sections: list[list[ast.stmt]]) -> None:
        self.code, self.is_top = [each for body in sections for each in body], True
        for body in sections:
            body[:] = self.block(body)

    def function(self, function: ast.FunctionDef, is_hot: bool) -> None:
        self.code, self.names, self.is_top, self.is_hot = [function], None, False, is_hot
        self.unwrapped = never_needed_exact(function) if is_hot else set()
        self.facts = Facts(self.wrapping.largest, self.globals)
        self.facts.forget(py.parameter_names(function.args))
        function.body = self.block(function.body)

    def fresh(self, wish: str) -> str:
        self.names = self.names or self.pool.beside(*self.code)
        return self.names.fresh(wish)

    # ---- Statements

    def block(self, statements: list[ast.stmt]) -> list[ast.stmt]:
        done: list[ast.stmt] = []
        for statement in statements:
            done.append(statement)
            if type(statement) is ast.Assign:
                done[-1:] = self.assignment(statement)
            elif (type(statement) is ast.Return or type(statement) is ast.Expr) and statement.value:
                statement.value = self.exact(statement.value).code
            elif type(statement) is ast.If:
                self.choice(statement)
            elif type(statement) is ast.While:
                self.facts.forget(py.stored_in(statement))
                self.in_loop = True
                statement.body = self.block(statement.body)
                self.in_loop = False
        return done

    def choice(self, statement: ast.If) -> None:
        statement.test = self.test(statement.test)
        outer, going_on = self.facts, []
        for holds, body in (True, statement.body), (False, statement.orelse):
            self.facts = outer.fork(statement.test, holds)
            body[:] = self.block(body)
            going_on += [] if py.leaves(body) else [self.facts]
        self.facts = outer
        outer.join(*going_on)

    def assignment(self, statement: ast.Assign) -> list[ast.stmt]:
        after: list[ast.stmt] = []
        pairs = [(place, self.stored(place, value, after)) for place, value in py.assigned(statement)]
        for place, value in pairs:
            if type(place) is not ast.Name:
                self.facts.forget(py.stored_in(place))
                continue
            self.facts.assign(place.id, value)
            if self.is_top:
                self.globals[place.id] = self.globals.get(place.id, value).joined(value)
        place, code = pairs[0][0], pairs[0][1].code
        if place is not statement.targets[0]:
            code = ast.Tuple([value.code for _, value in pairs], py.LOAD)
        elif (
            type(code) is ast.BinOp and type(place) is ast.Name and getattr(code.left, "id", None) == place.id
        ):
            return [
                py.at(ast.AugAssign(place, code.op, code.right), py.span_of(code) or py.span_of(statement)),
                *after,
            ]
        statement.value = code
        return [statement, *after]

    def stored(self, place: ast.expr, node: ast.expr, after: list[ast.stmt]) -> Number:
        """The value for a variable. A statement that is put in `after` may be what wraps it."""
        if type(place) is ast.Name and place.id in self.unwrapped:
            return self.loose(node)
        if not (type(place) is ast.Name and self.in_loop and py.called(node) in ("add", "mul")):
            return self.exact(node)
        value = self.loose(node)
        if not self.wrapping.is_mostly_small(value):
            return self.wrapping.exact(value)
        after.append(self.wrapping.unless_small(place.id))
        return Number(value.code, 0, self.wrapping.largest)

    # ---- Expressions

    def test(self, node: ast.expr) -> ast.expr:
        if isinstance(node, ast.Call) and (helper := py.called(node)) in ("and_", "or_"):
            may_skip = is_all_harmless(node.args[1])
            if may_skip:
                left, right = (Number(self.test(each), 0, 0) for each in node.args)
                return py.at(logic.connective(helper, left, right, may_skip, is_test=True), py.span_of(node))
        return self.operand(node).code

    def exact(self, node: ast.expr) -> Number:
        """Any value, as the program may see it."""
        number = self.loose(node)
        if number.low < 0 and self.is_hot and type(code := number.code) is ast.BinOp and code.op is _SUB:
            return self.wrapping.stepped_down(number, self.facts.of(code.left), self.facts.of(code.right))
        return self.wrapping.exact(number)

    def operand(self, node: ast.expr, may_be_loose: bool = False) -> Number:
        """A value that is read as a number."""
        number = self.wrapping.near(self.loose(node)) if may_be_loose else self.exact(node)
        if self.has_reels and py.called(number.code) == "Reel":
            return self.facts.of(py.at(py.constant(number.low), py.span_of(node)))
        return number

    def loose(self, node: ast.expr) -> Number:
        """Any value, which may be still to be wrapped."""
        kind = type(node)
        if kind is ast.Name or kind is ast.Constant:
            return self.facts.of(node)
        if type(node) is ast.Call:
            if type(node.func) is ast.Name and (rule := _RULES.get(node.func.id)):
                number = rule(self, node.func.id, node.args)
                if "span" not in number.code.__dict__:
                    py.at(number.code, py.span_of(node))
                return number
            node.func = node.func if type(node.func) is ast.Name else self.exact(node.func).code
            node.args = [self.exact(each).code for each in node.args]
            for keyword in node.keywords:
                keyword.value = self.exact(keyword.value).code
        elif type(node) is ast.IfExp:
            return self.conditional(node)
        elif type(node) is ast.Tuple:
            node.elts = [self.exact(each).code for each in node.elts]
        elif type(node) is ast.Subscript:
            node.value = self.exact(node.value).code
        elif type(node) is ast.BoolOp:
            node.values = [self.test(each) for each in node.values]
        return Number(node, 0, self.wrapping.largest)

    def conditional(self, node: ast.IfExp) -> Number:
        outer, node.test = self.facts, self.test(node.test)
        self.facts = outer.fork(node.test, True)
        body = self.exact(node.body)
        self.facts = outer.fork(node.test, False)
        orelse = self.exact(node.orelse)
        self.facts, node.body, node.orelse = outer, body.code, orelse.code
        return body.joined(orelse)._replace(code=node)

    def folded(self, helper: str, operands: list[Number]) -> Number | None:
        constant = self.folding.folded(helper, operands)
        return self.facts.of(constant) if constant else None

    def ring(self, helper: str, arguments: list[ast.expr]) -> Number:
        operands = [self.operand(each, may_be_loose=True) for each in arguments]
        if known := self.folded(helper, operands):
            return known
        if helper == "neg":
            (a,) = operands
            return Number(ast.UnaryOp(ast.USub(), a.code), -a.high, -a.low, False, a.is_wide)
        a, b = operands
        is_wide = a.is_wide or b.is_wide
        if helper == "add":
            return Number(ast.BinOp(a.code, _ADD, b.code), a.low + b.low, a.high + b.high, False, is_wide)
        if helper == "sub":
            gap = self.facts.least_gap(a.code, b.code)
            low = a.low - b.high if gap is None else max(gap, a.low - b.high)
            return Number(ast.BinOp(a.code, _SUB, b.code), low, max(low, a.high - b.low), False, is_wide)
        corners = a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high
        return Number(ast.BinOp(a.code, _MUL, b.code), min(corners), max(corners), False, is_wide)

    def division(self, helper: str, arguments: list[ast.expr]) -> Number:
        a, b = [self.operand(each) for each in arguments]
        if helper == "_remainder":
            return Number(ast.BinOp(a.code, _MOD, b.code), 0, min(a.high, max(b.high - 1, 0)))
        low, high = a.low // max(b.high, 1), a.high // max(b.low, 1)
        return self.folded(helper, [a, b]) or Number(quotient(a, b), low, high)

    def power(self, helper: str, arguments: list[ast.expr]) -> Number:
        a, b = [self.operand(each) for each in arguments]
        if known := self.folded(helper, [a, b]):
            return known
        if type(a.code) is ast.Name and type(b.code) is ast.Constant and b.low == 2:
            return Number(ast.BinOp(a.code, _MUL, py.copy(a.code)), a.low**2, a.high**2, False, a.is_wide)
        if b.high <= 8 and self.wrapping.bits <= 64:
            return Number(ast.BinOp(a.code, ast.Pow(), b.code), 0, max(a.high, 1) ** b.high, False, a.is_wide)
        return Number(py.call("pow", a.code, b.code, self.wrapping.modulus()), 0, self.wrapping.largest)

    def comparison(self, helper: str, arguments: list[ast.expr]) -> Number:
        code = None
        if self.in_loop and helper in ("bigger", "smaller") and py.called(arguments[0]) in ("add", "mul"):
            a, b = self.loose(arguments[0]), self.operand(arguments[1])
            code, a = self.wrapping.compared(a, b, helper == "bigger"), self.wrapping.exact(a)
        else:
            a, b = [self.operand(each) for each in arguments]
        code = (
            code or logic.against_a_boolean(helper, a, b) or py.compare(a.code, _COMPARISONS[helper], b.code)
        )
        return self.folded(helper, [a, b]) or Number(code, 0, 1, True)

    def connective(self, helper: str, arguments: list[ast.expr]) -> Number:
        may_skip = is_all_harmless(arguments[1])
        a, b = [self.operand(each) for each in arguments]
        return self.folded(helper, [a, b]) or Number(
            logic.connective(helper, a, b, may_skip, False), 0, 1, True
        )

    def tape_operation(self, helper: str, arguments: list[ast.expr]) -> Number:
        has_a_run = any(py.called(each) == "all_bytes" for each in arguments)  # It may be longer than a tape.
        operands = [self.operand(each) for each in arguments]
        shifted = (
            None if has_a_run else self.folded(helper, operands) or getattr(self.shifts, helper)(*operands)
        )
        return shifted or Number(py.call(helper, *(each.code for each in operands)), 0, self.wrapping.largest)

    def text(self, helper: str, arguments: list[Any]) -> Number:
        if helper == "text_tape":
            return self.facts.of(self.folding.constant(helper, [arguments[0].value]))
        last = int(self.folding.value(helper, [arguments[0].value]))
        return Number(py.call(helper, *arguments), last, last)

    def accumulation(self, helper: str, arguments: list[ast.expr]) -> Number:
        """The two marks that `accumulators` leaves."""
        if helper == "_accumulate":
            a, b = [self.operand(each) for each in arguments]
            return Number(ast.BinOp(a.code, _ADD, b.code), 0, self.wrapping.largest)
        (total,) = arguments
        code: ast.expr = ast.BinOp(total, _MOD, self.wrapping.modulus())
        if self.has_reels:  # If no round has run, a reel or a boolean has to come back whole.
            code = ast.IfExp(py.compare(py.copy(total), ast.Gt(), self.wrapping.mask()), code, py.copy(total))
        return Number(code, 0, self.wrapping.largest)


_RULES: dict[str, Callable[[Operators, str, list[ast.expr]], Number]] = {
    **dict.fromkeys(RING, Operators.ring),
    **dict.fromkeys(("div", "_remainder"), Operators.division),
    "pow_": Operators.power,
    **dict.fromkeys(_COMPARISONS, Operators.comparison),
    **dict.fromkeys(("and_", "or_"), Operators.connective),
    **dict.fromkeys(("pull", "push", "head", "tail", "tape"), Operators.tape_operation),
    **dict.fromkeys(("Reel", "text_tape"), Operators.text),
    **dict.fromkeys(("_accumulate", "_total_of"), Operators.accumulation),
}
