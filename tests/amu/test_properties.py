"""Random programs against a model, and random text against the promise of a program or a diagnostic."""

import contextlib
import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import aurorapy
from aurorapy.amu import KEYWORDS
from tests.amu import constants, evaluator, programs, promises, sharing, walking
from tests.amu.evaluator import Failed, arithmetic, fit, number_text
from tests.support import ROOT, outcome, outcomes, program_part

INTEGERS = [f"{sign}{bits}" for sign in "us" for bits in (8, 16, 32, 64)]
EXAMPLES = [path.read_text() for path in sorted((ROOT / "examples" / "amu").glob("*.amu"))]


def fewer(share):
    return settings(max_examples=settings().max_examples // share)


def agree(source, expected):
    assert set(outcomes(source, language="amu").values()) == {expected}


def check_against_evaluator(source):
    output, word = evaluator.outcome(source)
    agree(source, (output, word is not None))
    if word:
        with pytest.raises(aurorapy.RunError) as fault, contextlib.redirect_stdout(None):
            aurorapy.run(source, language="amu")
        assert word in fault.value.diagnostics[0].message


@pytest.mark.parametrize("seed", range(12))
def test_a_program_does_what_the_evaluator_does(seed):
    check_against_evaluator(programs.program(seed))


@pytest.mark.parametrize("seed", range(12, 32))
def test_ranges_and_annotations_hold_while_a_program_runs(seed):
    source = programs.program(seed)
    output, word = evaluator.outcome(source)
    assert outcome(promises.run_checking, source, optimize=seed % 2 == 0) == (output, word is not None)


@pytest.mark.parametrize("optimize", [False, True])
def test_annotations_name_the_classes_behind_converted_pointers(optimize):
    source = """
        P :: struct { x: s64; } Q :: struct { x: s64; next: (x: s64)*; } R :: struct { x: s64; }
        same :: (p: (x: s64)*) -> (x: s64)* { p }
        x_of :: (r: R) -> s64 { r.x }
        p: P = (1,); q: Q = (2, same(&p)); r: R* = q.next;
        print(x_of(*r));
    """
    assert outcome(promises.run_checking, source, optimize=optimize) == ("1\n", False)


@pytest.mark.parametrize("seed", range(40))
def test_shared_arrays_do_what_the_evaluator_does(seed):
    source = sharing.program(seed)
    output, word = evaluator.outcome(source)
    assert outcome(promises.run_checking, source, optimize=False) == (output, word is not None)


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("program", [walking.ranges, walking.links, walking.structs])
def test_ranges_links_and_tuples_do_what_the_evaluator_does(program, seed):
    source = program(seed)
    output, word = evaluator.outcome(source)
    assert outcome(promises.run_checking, source, optimize=seed % 4 > 0) == (output, word is not None)


@pytest.mark.parametrize(
    ("program", "sign"),
    [
        (walking.ranges, "buffer_of("),
        (walking.ranges, "view_of("),
        (walking.links, "link_value"),
        (walking.links, "node = link_owner"),
        (walking.structs, "P = tuple"),
    ],
)
def test_those_programs_reach_what_they_aim_at(program, sign):
    written = [program_part(program(seed), language="amu", optimize=True, format=False) for seed in range(30)]
    assert any(sign in each for each in written)


@pytest.mark.parametrize("seed", range(40))
def test_values_that_the_compiler_makes_do_what_the_evaluator_does(seed):
    source = constants.program(seed)
    output, word = evaluator.outcome(source)
    assert outcome(promises.run_checking, source, optimize=seed % 2 == 0) == (output, word is not None)


def common(a, b):
    if (a[0] == "f") != (b[0] == "f"):
        return a if a[0] == "f" else b
    return "s64" if a[0] != b[0] else max(a, b, key=lambda name: int(name[1:]))


def model(tree):
    """The type and the value of an expression, straight from the rules."""
    match tree:
        case ("number", type_, number, _):
            return type_, fit(number, type_)
        case ("cast", type_, operand):
            number = model(operand)[1]
            return type_, fit(float(number) if type_[0] == "f" else number, type_)
        case ("-", operand):
            type_, number = model(operand)
            return type_, fit(-number, type_)
    sign, (left_type, a), (right_type, b) = tree[0], model(tree[1]), model(tree[2])
    type_ = left_type if sign in ("<<", ">>") else common(left_type, right_type)
    if type_[0] == "f" or sign not in ("<<", ">>", "<"):
        a, b = (fit(float(each) if type_[0] == "f" else each, type_) for each in (a, b))
    return ("s64", int(a < b)) if sign == "<" else (type_, fit(arithmetic(sign, a, b), type_))


def written(tree, declarations):
    """A number is a constant, a variable whose range is known, or an element whose range is not."""
    match tree:
        case ("number", type_, number, form):
            name = f"n{len(declarations)}"
            text = f"({type_}){number:.60f}" if type_[0] == "f" else f"({type_}){number}"
            declarations.append(f"{name} := {[text, text, f'[{text}]'][form]};")
            return [text, name, f"{name}[0]"][form]
        case ("cast", type_, operand):
            return f"({type_})({written(operand, declarations)})"
        case ("-", operand):
            return f"-({written(operand, declarations)})"
    return f"({written(tree[1], declarations)}) {tree[0]} ({written(tree[2], declarations)})"


def trees(leaves, types, signs):
    def grow(inner):
        binary = st.tuples(st.sampled_from(signs), inner, inner)
        return (
            binary
            | st.tuples(st.just("-"), inner)
            | st.tuples(st.just("cast"), st.sampled_from(types), inner)
        )

    return st.recursive(leaves, grow, max_leaves=6)


def numbers(types, values):
    return st.tuples(st.just("number"), st.sampled_from(types), values, st.integers(0, 2))


edges = [sign * 2**bits + offset for bits in (0, 7, 15, 31, 62) for sign in (1, -1) for offset in (-1, 0, 1)]
integers = numbers(INTEGERS, st.sampled_from([*edges, 2**63 - 1, -(2**63)]) | st.integers(-70, 70))
floats = numbers(["f32", "f32", "f64"], st.floats(-1e39, 1e39).map(lambda each: float(f"{each:.60f}")))


def check_against_model(tree):
    declarations = []
    expression = written(tree, declarations)
    try:
        type_, number = model(tree)
        expected = f"{number_text(number, type_)} {type_}\n", False
    except Failed:
        expected = "", True
    agree(f"{' '.join(declarations)} result := {expression}; print(result, result$.type);", expected)


@fewer(2)
@given(trees(integers, INTEGERS, ["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", "<"]))
def test_integer_arithmetic(tree):
    check_against_model(tree)


@fewer(2)
@given(trees(floats | integers, ["f32", "f64", "s32", "u8"], ["+", "-", "*", "/", "<"]))
def test_float_arithmetic(tree):
    check_against_model(tree)


@pytest.mark.parametrize(
    ("number", "text"),
    [(0.1, "0.1"), (2.0**24 + 1, "16777216.0"), (1e39, "inf"), (math.ldexp(1, -149), "1e-45")],
)
def test_the_model_knows_f32(number, text):
    assert number_text(fit(number, "f32"), "f32") == text


def assert_translates_or_explains(source):
    try:
        with contextlib.redirect_stderr(None):
            python = aurorapy.transpile(source, language="amu", format=False)
    except aurorapy.CompileError as refusal:
        assert all(each.line for each in refusal.diagnostics)
    else:
        compile(python, "written.py", "exec")


SIGNS = ": :: := = ; , . .. ( ) [ ] { } * & - + == < => -> ? $ $.type #import"
WORDS = [*sorted(KEYWORDS), *SIGNS.split(), "a", "T", "print", "0", "1", "2.5", '"s"']


@given(st.text(max_size=30) | st.lists(st.sampled_from(WORDS), max_size=15).map(" ".join))
def test_any_text(source):
    assert_translates_or_explains(source)


@given(st.sampled_from(EXAMPLES), st.randoms(use_true_random=False))
def test_an_example_with_a_slip(source, chance):
    tokens = re.findall(r'"[^"]*"|\w+(?:\.\d+)?|=>|->|\.\.|[-+=<>]=|\S', re.sub("//.*", "", source))
    at = chance.randrange(len(tokens))
    slips = [[], [chance.choice(WORDS)], [chance.choice(tokens)], [tokens[at], chance.choice(WORDS)]]
    tokens[at : at + 1] = chance.choice(slips)
    assert_translates_or_explains(" ".join(tokens).replace("# import", "#import"))
