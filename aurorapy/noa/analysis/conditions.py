"""Follows the order in which a function runs, to learn what the steps on the way say of its variables.

After `if node == () { break; }` the node is not nil, and under `if n > 1` the number is positive. Such a
claim is dropped when its variable is assigned to, and none is made about a variable that a lambda assigns to.
"""

from dataclasses import dataclass, field
from typing import Literal

from aurorapy.noa import syntax as s
from aurorapy.noa.scopes import Resolution, Variable

MAX_CLAIMS = 30  # The oldest give way, which keeps the work in step with the program.

Claim = Literal["is not nil", "is not zero", "is not negative", "is not empty"]
Claims = tuple[tuple[Variable, Claim], ...] | None  # None where control never comes


@dataclass
class Conditions:
    claims: dict[s.Expression, list[Claim]] = field(default_factory=dict)  # about the uses of variables
    endless: set[s.Block] = field(default_factory=set)  # Control never reaches their end.

    def has_element(self, pop: s.Call) -> bool:
        """Whether a call of `pop` surely finds one."""
        return len(pop.arguments) == 1 and "is not empty" in self.claims.get(pop.arguments[0], ())


def examine(resolution: Resolution) -> Conditions:
    walker = _Walker(resolution)
    walker.visit(resolution.program)
    return walker.found


def _common(first: Claims, second: Claims) -> Claims:
    if first is None or second is None:
        return second if first is None else first
    return tuple(each for each in first if each in second)


def _signs(operator: str, bound: float) -> list[Claim]:
    """What follows if `x > bound`, `x >= bound` or `x != bound` holds, for a bound of 0 or more."""
    if operator in ("==", "!="):
        return [] if bound else ["is not zero"]
    return ["is not negative", "is not zero"] if bound or operator in (">", "<=") else ["is not negative"]


class _Walker:
    def __init__(self, resolution: Resolution) -> None:
        self.resolution = resolution
        self.found = Conditions()
        self.claims: Claims = ()
        self.at_breaks: Claims = None

    def visit(self, node: s.Statement) -> None:
        match node:
            case s.Name() if self.claims:
                variable = self.resolution.variable(node)
                self.found.claims[node] = [claim for about, claim in self.claims if about is variable]
            case s.Name() | s.Number():
                pass
            case s.Logical():
                self.claims = _common(*self.test(node))
            case s.If():
                self.if_(node)
            case s.Loop():
                outer, self.at_breaks = self.at_breaks, None
                self.claims = self.claims and self.lasting(node.span.start, node.span.end)
                self.visit(node.body)
                self.claims, self.at_breaks = self.at_breaks, outer
            case s.Func() | s.Lambda():
                around, self.claims = self.claims, self.lasting(0, len(node.span.source.text))
                self.visit(node.body)
                self.claims = around
            case s.Assign(target=s.Access() as target, operator=None):
                for part in (*s.children(target), node.value):  # The target is checked last.
                    self.visit(part)
                self.after(target, node.span.end)
            case _:
                for child in s.children(node):
                    self.visit(child)
                self.after(node, node.span.end)

    def after(self, node: s.Statement, end: int) -> None:
        """What follows from the fact that a node has been evaluated without a fault, up to an offset."""
        match node:
            case s.Access():
                self.claims = self.adding(node.owner, end, "is not nil")
            case s.Call() if self.claims and self.resolution.builtin_called(node) != "length":
                self.claims = tuple(each for each in self.claims if each[1] != "is not empty")
            case s.Assign() if self.claims:
                variable = self.resolution.variable(node.target)
                self.claims = tuple(each for each in self.claims if each[0] is not variable)
            case s.Jump():
                if node.keyword == "break":
                    self.at_breaks = _common(self.at_breaks, self.claims)
                self.claims = None
            case s.Block() if self.claims is None:
                self.found.endless.add(node)

    def if_(self, node: s.If) -> None:
        at_ends: Claims = None
        for branch in node.branches:
            self.claims, if_false = self.test(branch.test)
            self.visit(branch.body)
            at_ends, self.claims = _common(at_ends, self.claims), if_false
        if node.otherwise:
            self.visit(node.otherwise)
        self.claims = _common(at_ends, self.claims)

    def test(self, node: s.Expression) -> tuple[Claims, Claims]:
        """Visit an expression, and give what holds if it is true and what holds if it is false."""
        if isinstance(node, s.Unary) and node.operator == "not":
            if_false, if_true = self.test(node.operand)
            return if_true, if_false
        if isinstance(node, s.Logical):
            is_and = node.operator == "and"
            cut_short: Claims = None
            for operand in node.operands:
                if_true, if_false = self.test(operand)
                self.claims = if_true if is_and else if_false
                cut_short = _common(cut_short, if_false if is_and else if_true)
            return (self.claims, cut_short) if is_and else (cut_short, self.claims)
        self.visit(node)
        match node:
            case s.Binary("==" | "!=", other, s.Nil()) | s.Binary("==" | "!=", s.Nil(), other):
                present = self.adding(other, node.span.end, "is not nil")
                return (present, self.claims) if node.operator == "!=" else (self.claims, present)
            case s.Binary(operator, other, s.Number(bound)) if operator not in s.ARITHMETIC:
                claims = _signs(operator, bound)
                is_length = "is not zero" in claims and self.resolution.builtin_called(other) == "length"
                if is_length and isinstance(other, s.Call) and len(other.arguments) == 1:
                    other, claims = other.arguments[0], ["is not empty"]
                signed = self.adding(other, node.span.end, *claims)
                return (signed, self.claims) if operator in (">", ">=", "!=") else (self.claims, signed)
        return self.adding(node, node.span.end, "is not nil"), self.claims

    def adding(self, node: s.Expression, end: int, *claims: Claim) -> Claims:
        """The claims with some more, if the node names a variable that keeps its value up to an offset."""
        variable = self.resolution.variable(node)
        if self.claims is None or not variable or variable.may_change(node.span.start, end):
            return self.claims
        new = [(variable, claim) for claim in claims if (variable, claim) not in self.claims]
        return (*self.claims, *new)[-MAX_CLAIMS:]

    def lasting(self, start: int, end: int) -> Claims:
        """The claims that nothing between two offsets can end. Any call might empty a list."""
        claims = (each for each in self.claims or () if each[1] != "is not empty")
        return tuple(each for each in claims if not each[0].may_change(start, end))
