"""Follows the order in which a function runs, to learn what the tests on the way say of its variables.

After `if node == () { break; }` the node is not nil, and after `if i == length(xs) { break; }` a counter
that went up from 0 in steps of 1 is a sound index. Each such claim is dropped when one of its variables
is assigned to, and none is made about a variable that a lambda assigns to.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from aurorapy.noa import syntax as s
from aurorapy.noa.scopes import Resolution, Variable

MAX_CLAIMS = 32  # at one place, which keeps the work in step with the program


class Claim(NamedTuple):
    """`subject` is not nil; or it is below, or differs from, a length that the list `items` has had."""

    relation: Literal["present", "below", "differs"]
    subject: Variable
    items: Variable | None = None
    length: Variable | None = None  # if that length is the one kept in this variable, not the current one


Claims = frozenset[Claim] | None  # None where control never comes


@dataclass
class Conditions:
    present: set[s.Name] = field(default_factory=set)  # uses of variables that are not nil there
    below_length: set[s.Index] = field(default_factory=set)  # unless the list has shrunk
    endless: set[s.Block] = field(default_factory=set)  # Control never reaches their end.


def examine(resolution: Resolution) -> Conditions:
    walker = _Walker(resolution)
    walker.visit(resolution.program)
    for index, claims in walker.indexed:
        if any(claim.relation == "below" or walker.counts_up_to(claim) for claim in claims):
            walker.found.below_length.add(index)
    return walker.found


def _common(first: Claims, second: Claims) -> Claims:
    return second if first is None else first if second is None else first & second


class _Walker:
    def __init__(self, resolution: Resolution) -> None:
        self.resolution = resolution
        self.found = Conditions()
        self.claims: Claims = frozenset()
        self.at_breaks: Claims = None
        self.indexed: list[tuple[s.Index, list[Claim]]] = []
        # For each variable, the "differs" claims that hold at every one of its `+= 1`.
        self.at_steps: dict[Variable, Claims] = defaultdict(lambda: None)

    def visit(self, node: s.Statement) -> None:
        match node:
            case s.Name():
                variable = self.resolution.variable(node)
                if variable and self.claims and Claim("present", variable) in self.claims:
                    self.found.present.add(node)
            case s.Logical():
                self.claims = _common(*self.test(node))
            case s.If():
                self.if_(node)
            case s.Loop():
                self.loop(node)
            case s.Assign():
                self.assign(node)
            case s.Func() | s.Lambda():
                around = self.claims
                self.claims = frozenset(each for each in around or () if not self.may_lapse(each, 0, 2**63))
                self.visit(node.body)
                self.claims = around
            case _:
                for child in s.children(node):
                    self.visit(child)
                self.after(node)

    def after(self, node: s.Statement) -> None:
        """What follows from the fact that a node has been evaluated without a fault."""
        match node:
            case s.Index():
                items, subject = self.steady(node.owner), self.steady(node.index)
                self.note_index(node)
                if items and subject:
                    self.claims = self.adding(Claim("below", subject, items))
            case s.Access(key=str()) if owner := self.steady(node.owner):
                self.claims = self.adding(Claim("present", owner))
            case s.Jump():
                if node.keyword == "break":
                    self.at_breaks = _common(self.at_breaks, self.claims)
                self.claims = None
            case s.Block() if self.claims is None:
                self.found.endless.add(node)

    def note_index(self, node: s.Index) -> None:
        items, subject = self.steady(node.owner), self.steady(node.index)
        if items and (held := [c for c in self.claims or () if c.subject is subject and c.items is items]):
            self.indexed.append((node, held))

    def if_(self, node: s.If) -> None:
        at_ends: Claims = None
        for branch in node.branches:
            self.claims, if_false = self.test(branch.test)
            self.visit(branch.body)
            at_ends, self.claims = _common(at_ends, self.claims), if_false
        if node.otherwise:
            self.visit(node.otherwise)
        self.claims = _common(at_ends, self.claims)

    def loop(self, node: s.Loop) -> None:
        if self.claims:
            start, end = node.span.start, node.span.end
            self.claims = frozenset(each for each in self.claims if not self.may_lapse(each, start, end))
        outer, self.at_breaks = self.at_breaks, None
        self.visit(node.body)
        self.claims, self.at_breaks = self.at_breaks, outer

    def assign(self, node: s.Assign) -> None:
        place = node.place
        if node.operator:
            self.visit(place)
        else:
            for part in s.children(place):
                self.visit(part)
            if isinstance(place, s.Index):
                self.note_index(place)
        self.visit(node.value)
        if (variable := self.resolution.variable(place)) and self.claims is not None:
            stored = self.resolution.stored[node]
            steps = isinstance(stored, s.Binary) and stored.operator == "+" and self.is_step(stored, variable)
            held = frozenset(
                each._replace(relation="differs") for each in self.claims if each.items and steps
            )
            self.at_steps[variable] = _common(self.at_steps[variable], held)
            self.claims = frozenset(each for each in self.claims if variable not in each)

    def is_step(self, sum_: s.Binary, variable: Variable) -> bool:
        return self.resolution.variable(sum_.left) is variable and s.literal_number(sum_.right) == 1

    def counts_up_to(self, claim: Claim) -> bool:
        """Whether the subject starts at 0, and only ever steps up by 1 while it is short of that length."""
        counter, bound = claim.subject, claim.length or claim.items
        if not bound or bound.changes or bound.live_from > counter.live_from:
            return False
        at_steps = self.at_steps[counter]
        starts_at_zero = counter.initial is not None and s.literal_number(counter.initial) == 0
        return starts_at_zero and (at_steps is None or claim in at_steps)

    # ---- Tests ----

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
            return self.adding(Claim("present", variable)), self.claims
        if isinstance(node, s.Binary) and (claim := self.claim_of(node)):
            more = self.adding(claim)
            return (more, self.claims) if node.operator in ("!=", "<", ">") else (self.claims, more)
        return self.claims, self.claims

    def claim_of(self, comparison: s.Binary) -> Claim | None:
        """What holds when a `!=`, `<` or `>` is true, or when its negation is false."""
        left, right = comparison.left, comparison.right
        if comparison.operator in ("<", ">="):
            return self.against_length("below", left, right)
        if comparison.operator in (">", "<="):
            return self.against_length("below", right, left)
        if comparison.operator not in ("==", "!="):
            return None
        if isinstance(right, s.Nil) and (variable := self.steady(left)):
            return Claim("present", variable)
        return self.against_length("differs", left, right) or self.against_length("differs", right, left)

    def against_length(
        self, relation: Literal["below", "differs"], number: s.Expression, bound: s.Expression
    ) -> Claim | None:
        subject, length = self.steady(number), self.steady(bound)
        if length and length.initial and not length.changes:
            bound = length.initial
        if subject and isinstance(bound, s.Call) and self.resolution.builtin_called(bound) == "length":
            items = self.steady(bound.arguments[0]) if len(bound.arguments) == 1 else None
            if items and not (length and items.changes):
                return Claim(relation, subject, items, length)
        return None

    # ---- Claims ----

    def steady(self, node: s.Expression) -> Variable | None:
        """The variable that a node names, if only the assignments that we walk past can change it."""
        variable = self.resolution.variable(node)
        return variable if variable and not variable.volatile else None

    def adding(self, claim: Claim) -> Claims:
        return self.claims if self.claims is None or len(self.claims) >= MAX_CLAIMS else self.claims | {claim}

    def may_lapse(self, claim: Claim, start: int, end: int) -> bool:
        return any(each and each.may_change(start, end) for each in (claim.subject, claim.items))
