"""An interval may hold more values than can occur, but never fewer."""

import ast
import operator
import random
from math import inf

import pytest

from aurorapy.tuning.intervals import Far, Interval, between, combined, narrowed

OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Pow: operator.pow,
    ast.FloorDiv: operator.floordiv,
    ast.Mod: operator.mod,
    ast.LShift: operator.lshift,
    ast.RShift: operator.rshift,
    ast.BitAnd: operator.and_,
    ast.BitOr: operator.or_,
    ast.BitXor: operator.xor,
}
RELATIONS = {
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Eq: operator.eq,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.NotEq: operator.ne,
}


def samples():
    """Pairs of numbers, each with an interval that holds it."""
    pick = random.Random(0).choice

    def one():
        number = pick([0, 1, 2, 3, 8, 255, 256, 600, 2**32, 2**64 - 1, 2**600]) * pick([1, 1, -1])
        below, above = (pick([0, 0, 1, 5, 2**40, None]) for _ in range(2))
        low, high = -inf if below is None else number - below, inf if above is None else number + above
        return number, between(low, high)

    return [(*one(), *one()) for _ in range(3000)]


def holds(interval, value):
    return interval.low <= value <= interval.high if isinstance(value, int) else interval.mixed


@pytest.mark.parametrize("kind", OPERATORS)
def test_an_operator(kind):
    for a, first, b, second in samples():
        is_huge = kind in (ast.Pow, ast.LShift) and not -2 <= b <= 600
        fails = {ast.LShift: b < 0, ast.RShift: b < 0, ast.FloorDiv: not b, ast.Mod: not b, ast.Pow: not a}
        if not is_huge and not fails.get(kind):
            assert holds(combined(kind, first, second), OPERATORS[kind](a, b)), (a, first, b, second)


@pytest.mark.parametrize("kind", RELATIONS)
def test_a_comparison(kind):
    for a, first, b, second in samples():
        if RELATIONS[kind](a, b):
            assert holds(narrowed(first, kind, second), a), (a, first, b, second)


def test_a_counter_stays_near_only_while_its_steps_are_small():
    counter = Interval(0, Far(2**60))
    assert combined(ast.Add, counter, Interval(0, 16)).high == Far(2**60)
    assert combined(ast.Add, counter, Interval(0, 17)).high > 2**60
    assert combined(ast.Add, counter, counter).high == 2**61


def test_a_remembered_answer_for_a_counter_is_not_given_for_a_number_of_its_size():
    step = Interval(1, 1)
    assert combined(ast.Add, Interval(0, Far(2**60)), step).high == Far(2**60)
    assert combined(ast.Add, Interval(0, 2**60), step).high == 2**60 + 1


def test_a_large_number_is_not_taken_for_a_counter_when_its_sign_may_change():
    quotient = combined(ast.FloorDiv, Interval(1 - 2**60, Far(2**60)), Interval(-1, 1))
    assert holds(combined(ast.Add, quotient, Interval(16, 16)), 2**60 + 15)
