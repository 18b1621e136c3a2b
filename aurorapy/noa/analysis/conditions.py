"""Follows the order in which a function runs, to learn what the tests on the way say of its variables.

After `if node == () { break; }` the node is not nil, and after `if i >= 10 { break; }` the counter is
below 10. Such a claim is dropped when its variable is assigned to, and none is made about a variable
that a lambda assigns to.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from aurorapy.noa import syntax as s
from aurorapy.noa.scopes import Resolution, Variable

# The oldest claims give way, which keeps the work in step with the program.
MAX_CLAIMS, MAX_CLAIMS_AT_USE = 20, 6

PRESENT = "is not nil"
_NEGATED = {"<": ">=", ">=": "<", ">": "<=", "<=": ">", "==": "!=", "!=": "=="}
_MIRRORED = {"<": ">", ">": "<", "<=": ">=", ">=": "<=", "==": "==", "!=": "!="}


class Claim(NamedTuple):
    """A variable is `PRESENT`, or compares in some way with the value that `other` last had."""

    subject: Variable
    relation: str
    other: s.Expression | None = None


Claims = tuple[Claim, ...] | None  # None where control never comes


@dataclass
class Conditions:
    claims: dict[s.Name, list[Claim]] = field(default_factory=dict)  # about each use of a variable
    endless: set[s.Block] = field(default_factory=set)  # Control never reaches their end.

    def is_present(self, name: s.Name) -> bool:
        return any(claim.relation == PRESENT for claim in self.claims.get(name, ()))


def examine(resolution: Resolution) -> Conditions:
    walker = _Walker(resolution)
    walker.visit(resolution.program)
    return walker.found


def _common(first: Claims, second: Claims) -> Claims:
    if first is None or second is None:
        return second if first is None else first
    return tuple(each for each in first if each in second)


def _adding(claims: Claims, *more: Claim) -> Claims:
    return None if claims is None else (*claims, *(each for each in more if each not in claims))[-MAX_CLAIMS:]


class _Walker:
    def __init__(self, resolution: Resolution) -> None:
        self.resolution = resolution
        self.found = Conditions()
        self.claims: Claims = ()
        self.at_breaks: Claims = None

    def visit(self, node: s.Statement) -> None:
        match node:
            case s.Name():
                variable = self.resolution.variable(node)
                if held := [each for each in self.claims or () if each.subject is variable]:
                    self.found.claims[node] = held[-MAX_CLAIMS_AT_USE:]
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
            case s.Assign(target=s.Access() | s.Index() as place, operator=None):
                for part in (*s.children(place), node.value):  # The place is checked last.
                    self.visit(part)
            case _:
                for child in s.children(node):
                    self.visit(child)
                self.after(node)

    def after(self, node: s.Statement) -> None:
        """What follows from the fact that a node has been evaluated without a fault."""
        match node:
            case s.Access(key=str()) if owner := self.steady(node.owner):
                self.claims = _adding(self.claims, Claim(owner, PRESENT))
            case s.Assign() if (variable := self.steady(node.target)) and self.claims is not None:
                others = tuple(each for each in self.claims if each.subject is not variable)
                self.claims = _adding(others, Claim(variable, "==", self.resolution.stored[node]))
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
        if variable := self.steady(node):
            return _adding(self.claims, Claim(variable, PRESENT)), self.claims
        if isinstance(node, s.Binary) and node.operator in _NEGATED:
            return self.comparing(node, node.operator), self.comparing(node, _NEGATED[node.operator])
        return self.claims, self.claims

    def comparing(self, node: s.Binary, relation: str) -> Claims:
        """What holds once the operands of a node are known to stand in a relation."""
        claims = self.claims
        for side, how, other in (
            (node.left, relation, node.right),
            (node.right, _MIRRORED[relation], node.left),
        ):
            subject = self.steady(side)
            if subject and not subject.may_change(node.span.start, node.span.end):
                is_present = how == "!=" and isinstance(other, s.Nil)
                claims = _adding(
                    claims, Claim(subject, PRESENT) if is_present else Claim(subject, how, other)
                )
        return claims

    def steady(self, node: s.Expression) -> Variable | None:
        """The variable that a node names, if only the assignments that we walk past can change it."""
        variable = self.resolution.variable(node)
        return variable if variable and not variable.volatile else None

    def lasting(self, start: int, end: int) -> Claims:
        """The claims that no assignment between two offsets can end."""
        return tuple(each for each in self.claims or () if not each.subject.may_change(start, end))
