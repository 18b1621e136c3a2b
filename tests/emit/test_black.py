"""What we write is what black would write, and ruff's checks for mistakes find nothing in it."""

import ast
import re
import sys

import black
import pytest
from hypothesis import given
from hypothesis import strategies as st

import aurorapy
from aurorapy.emit import py
from aurorapy.emit.page import Page
from aurorapy.emit.writer import write, write_pair
from tests.emit import programs
from tests.emit.test_generator import BINARY, around
from tests.support import spawn

SAMPLES = {
    "examples": programs.examples,
    "benchmarks": programs.benchmarks,
    "conformance": programs.conformance_cases,
    "random": lambda: programs.random_programs(range(2)),
}


def by_black(text):
    return black.format_str(text, mode=black.Mode())


def laid_out(statements):
    page = Page(True)
    page.statements(statements)
    return page.text


@pytest.mark.parametrize("sample", SAMPLES)
def test_black_and_ruff_have_nothing_to_say(sample, folder, pytestconfig):
    """black is slow, so it sees a helper once; and only `--hypothesis-profile=thorough` takes every case."""
    is_thorough = pytestconfig.getoption("hypothesis_profile") == "thorough"
    step = 1 if is_thorough else {"benchmarks": 4, "conformance": 12}.get(sample, 1)
    seen = set()
    for index, translation in enumerate(programs.translations([*SAMPLES[sample]()][::step])):
        text = write(translation)
        start = re.search("^# ---- (Program|Module)", text, re.M).start()
        fresh = [each for each in text[:start].split("\n\n\n") if each not in seen or "start_program" in each]
        seen.update(fresh)
        part = "\n\n\n".join(fresh) + text[start:]
        assert by_black(part) == part, translation.source.name
        (folder / f"{index}_{translation.source.name}.py").write_text(text, encoding="utf-8")
        if sample == "examples":
            program, helpers = write_pair(translation, f"x{index}_helpers")
            top = program[: program.index("\n\n# ---- ") + 1]
            assert by_black(top) == top
            (folder / f"x{index}.py").write_text(program, encoding="utf-8")
            (folder / f"x{index}_helpers.py").write_text(helpers, encoding="utf-8")
    pytest.importorskip("ruff")
    checked = spawn(sys.executable, "-m", "ruff", "check", "--isolated", "--select=F", folder)
    assert checked.status == 0, checked.stdout + checked.stderr


LONG_NAMES = st.integers(1, 30).map(lambda length: py.name("n" * length))
# The powers that we write are of numbers. For `a**b if c else (d)`, black has a rule that we do not copy.
POWERS = st.just(ast.parse("2**64", mode="eval").body)
OTHERS = [kind for kind in BINARY if kind is not ast.Pow]
EXPRESSIONS = st.recursive(LONG_NAMES | POWERS, lambda inner: around(inner, OTHERS), max_leaves=14)
FORMS = [
    lambda value: py.assign("x", value),
    lambda value: py.assign(ast.Subscript(py.name("table"), py.name("position"), py.STORE), value),
    lambda value: ast.AugAssign(py.target("total"), ast.Add(), value),
    lambda value: ast.If(value, [ast.Pass()], []),
    lambda value: ast.For(py.target("item"), value, [ast.Pass()], []),
    lambda value: ast.Return(value),
    lambda value: ast.Expr(py.call("print", value)),
]


@pytest.mark.filterwarnings("ignore::SyntaxWarning")
@given(st.sampled_from(FORMS), EXPRESSIONS)
def test_any_long_statement(form, value):
    text = laid_out([py.function("f", py.parameters([]), [form(py.copy(value))])])
    assert by_black(text) == text


CLASSES_AND_MATCH = '''\
@dataclass(slots=True)
class Add:
    """A variant."""

    left: "Expr"
    right: list[int] | None = None


class Empty(Base):
    pass


Expr = Add | Empty


def evaluate(expression: Expr, depth: int = 0) -> tuple[int, int]:
    total: int = 0
    match expression:
        case "Add":
            return left, depth
        case -2:
            total += ([], *depth)
        case "Other":
            return (
                a_first_name_that_is_long + a_second_name_that_is_long + 1000000,
                a_third_name_too,
            )
        case _:
            pass


def a_function_with_a_long_name(
    first_parameter: list[int], second_parameter: Sequence[float] | None
) -> dict[str, int]:
    pass
'''


def test_classes_annotations_and_match():
    assert laid_out(ast.parse(CLASSES_AND_MATCH).body) == CLASSES_AND_MATCH == by_black(CLASSES_AND_MATCH)


@pytest.mark.parametrize("count", [4, 7, 12])
def test_wide_characters_take_two_columns(count):
    words = ", ".join(['"日本語の"'] * count)
    text = aurorapy.transpile(
        f"func f(x) {{ if x == [{words}] {{ print([{words}]); }} }} f(1);", language="noa"
    )
    assert by_black(text) == text


def test_black_is_imported_only_for_those(save):
    probe = (
        "import sys, aurorapy\n"
        "for word in 'abcd', '日本語の':\n"
        "    aurorapy.transpile('print([' + f'\"{word}\", ' * 20 + '1]);', language='noa')\n"
        "    print('black' in sys.modules)"
    )
    assert spawn(sys.executable, save("probe.py", probe)) == (0, "False\nTrue\n", "")
