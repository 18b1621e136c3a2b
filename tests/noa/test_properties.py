"""What holds for every program, and for every text."""

import random
import warnings
from decimal import Decimal

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import aurorapy
from aurorapy.noa import KEYWORDS
from aurorapy.runtime.noa.text import number_text
from tests.noa.evaluator import TooLong, evaluate
from tests.noa.list_programs import WALKED, storing_program, walking_programs
from tests.noa.programs import (
    changing_program,
    counting_program,
    passing_program,
    program,
    record_program,
    summing_program,
)
from tests.support import ROOT, invoke, outcome, outcomes

EXAMPLES = [path.read_text() for path in sorted((ROOT / "examples" / "noa").glob("*.noa"))]
PIECES = [
    *sorted(KEYWORDS),
    *'()[]{},.:;=+-*/<>"\\\n',
    "=>",
    "+=",
    "==",
    "\\{",
    '\\"',
    "//",
    "x",
    "print",
    "1.5",
]
SEEDS = st.integers(0, 2**32)
FEWER = settings(max_examples=settings().max_examples // 8)


def check_against_evaluator(source):
    try:
        expected = evaluate(source)
    except TooLong:
        assume(False)
    with warnings.catch_warnings(action="error"):
        found = outcomes(source, language="noa")
    assert found == dict.fromkeys(found, expected), source


@FEWER
@given(SEEDS)
def test_every_translation_agrees_with_the_evaluator(seed):
    check_against_evaluator(program(random.Random(seed)))


@FEWER
@given(SEEDS)
def test_counters_act_like_doubles(seed):
    check_against_evaluator(counting_program(random.Random(seed)))


@FEWER
@given(SEEDS)
def test_ints_act_like_doubles_wherever_they_go(seed):
    check_against_evaluator(passing_program(random.Random(seed)))


@FEWER
@given(SEEDS)
def test_a_loop_sees_each_change_of_its_bounds_and_lists(seed):
    check_against_evaluator(changing_program(random.Random(seed)))


@FEWER
@given(SEEDS)
def test_records_and_tuples_act_like_objects_and_lists(seed):
    check_against_evaluator(record_program(random.Random(seed)))


@FEWER
@given(SEEDS)
def test_a_sum_is_rounded_unless_it_cannot_get_far(seed):
    check_against_evaluator(summing_program(random.Random(seed)))


@pytest.mark.parametrize("items", WALKED)
def test_a_walk_sees_each_change_of_its_list(items):
    choices = random.Random(items)
    for source in walking_programs(choices, items):
        optimize = choices.random() < 0.5
        assert outcome(aurorapy.run, source, language="noa", optimize=optimize) == evaluate(source), source


@given(SEEDS)
def test_a_store_that_fails_names_the_list_and_the_index_that_it_had(seed):
    def fault(source, **options):
        with pytest.raises(aurorapy.RunError) as raised:
            aurorapy.run(source, language="noa", **options)
        found = raised.value.diagnostics[0]
        return found.line, found.message, found.hint

    source = storing_program(random.Random(seed))
    by_helpers = fault(f"{source}() => 1")  # A program that gives a function leaves no check to Python.
    assert fault(source) == fault(source, optimize=True) == by_helpers, source


def check_program_or_diagnostic(text):
    try:
        compile(aurorapy.to_ast(text, language="noa", optimize=True), "main.noa", "exec")
    except aurorapy.CompileError as refusal:
        assert refusal.diagnostics[0].line, text
        assert "error: " in str(refusal)


@given(st.text() | st.lists(st.sampled_from(PIECES)).map(" ".join))
def test_any_text_gives_a_program_or_a_diagnostic(text):
    check_program_or_diagnostic(text)


@given(st.sampled_from(EXAMPLES), st.integers(0, 700), st.integers(0, 700), st.sampled_from(["", *PIECES]))
def test_a_damaged_example_gives_a_program_or_a_diagnostic(example, start, length, patch):
    check_program_or_diagnostic(example[:start] + patch + example[start + length :])


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_number_is_written_in_its_fewest_digits_and_reads_back(number):
    text = number_text(number)
    assert float(text) == number
    assert "e" not in text.lower() and not text.endswith(".0")
    assert len(Decimal(text).normalize().as_tuple().digits) == len(
        Decimal(repr(number)).normalize().as_tuple().digits
    )


@FEWER
@given(SEEDS)
def test_an_entry_can_walk_the_lists_of_earlier_ones(seed):
    source = record_program(random.Random(seed), places=["@"])
    try:
        printed, fails = evaluate(source)
    except TooLong:
        assume(False)
    assume(not fails)
    lines = invoke("repl", "--language", "noa", stdin=source).stdout.replace(">> ", "").splitlines()
    assert [each for each in lines if each and not each.startswith("= ")] == printed.splitlines(), source
