"""Random programs do the same before and after tuning, and no value ever leaves its range."""

import ast
import random
from collections import Counter
from itertools import pairwise

import pytest

from aurorapy.emit import py
from aurorapy.emit.generator import generate
from aurorapy.tuning import PASSES
from aurorapy.tuning.rules import range_of
from tests.tuning.programs import Programs
from tests.tuning.support import TooLong, behaviour, tuned, tuned_tree


def with_range_tests(statements):
    """The same code, in which each expression checks that its value lies within its range."""

    def rule(node):
        if "range" not in vars(node) or type(getattr(node, "ctx", None)) is ast.Store:
            return node
        return py.call(
            "within", node, *map(py.constant, (*map(float_or_int, range_of(node)), ast.unparse(node)[:60]))
        )

    def float_or_int(bound):
        return int(bound) if isinstance(bound, int) else bound

    module = ast.Module(py.rewrite([py.copy(each) for each in statements], rule), [])
    return ast.parse(ast.unparse(ast.fix_missing_locations(module)))


def within(value, low, high, mixed, text):
    assert low <= value <= high if isinstance(value, int) else mixed or value is None or callable(value), (
        value,
        low,
        high,
        text,
    )
    return value


def check(seed):
    """Gives the passes that changed the program."""
    text, stages = Programs(random.Random(seed)).program(), {}
    try:
        expected = behaviour(text, 3_000)
    except TooLong:
        return []

    def watch(done, statements):
        stages[done and done.name] = ast.dump(ast.Module(statements, []))
        if done and done.name == "ranges":
            assert behaviour(with_range_tests(statements), 10**6, within=within) == expected, text

    for python in generate(tuned_tree(text, watch=watch)), tuned(text, optimize=False):
        assert behaviour(python) == expected, f"{text}\n\nbecame\n\n{python}"
    return [name for before, name in pairwise(stages) if stages[name] != stages[before]]


def test_every_pass_is_tried_and_none_changes_what_a_program_does():
    changes = Counter(name for seed in range(120) for name in check(seed))
    assert {each.name for each in PASSES if changes[each.name] < 2} == {"ranges"}


@pytest.mark.parametrize(
    "limit",
    [
        "MAX_ROUNDS",
        "MAX_REPEATS",
        "MAX_WAITING",
        "knowledge.MAX_VISITS",
        "knowledge.MAX_CARRIED",
        "MAX_CARRIED",
    ],
)
def test_the_ranges_hold_where_the_analysis_has_to_give_up(limit, monkeypatch):
    monkeypatch.setattr(f"aurorapy.tuning.ranges.{limit}", 1)
    assert sum(bool(check(f"{limit} {seed}")) for seed in range(12)) > 6
