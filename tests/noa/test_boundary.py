"""Values that pass between Noa and Python."""

import inspect
import io
import sys

import pytest

import aurorapy
from aurorapy import pipeline
from aurorapy.options import Options, Purpose
from aurorapy.text.source import Source
from tests.support import spawn


def library(text):
    translation = pipeline.translate(Source(text, "shapes.noa"), "noa", Options(purpose=Purpose.LIBRARY))
    namespace = {}
    pipeline.execute(translation, namespace)
    return translation.boundary.exports(namespace)


@pytest.mark.parametrize("optimize", [False, True])
@pytest.mark.parametrize(
    ("source", "value"),
    [
        ("print();", None),
        ('[1, true, "a", (), dyn { b: { mut c: 2 } }]', [1.0, True, "a", None, {"b": {"c": 2.0}}]),
        ("let mut n = 0; loop { n += 1; if n == 3 { return n; } }", 3.0),
        ("let mut n = 0; loop { n += 1; if n == 3 { break; } } false", False),
    ],
)
def test_run_gives_plain_data_and_never_exits(source, value, optimize):
    assert repr(aurorapy.run(source, language="noa", optimize=optimize)) == repr(value)


def test_a_cycle_stays_a_cycle():
    xs = aurorapy.run("let xs = []; push(xs, xs); xs", language="noa")
    assert xs[0] is xs


def test_a_returned_function_can_be_called():
    assert aurorapy.run("let n = 2; (x) => [x * n]", language="noa")(4) == [8.0]


def test_a_library_exports_its_top_level_as_it_ends():
    exports = library("let n = 1; let n = 2; { let inner = 0; } return; let skipped = 3; func f() => 4;")
    assert (exports.keys(), exports["n"], exports["f"]()) == ({"n", "f"}, 2.0, 4.0)


def test_arguments_become_noa_values_and_stay_the_callers_own():
    exports = library('func grow(o, xs) { o.n = xs[0] * 0 * -1; push(xs, 1); "\\{o} \\{xs}" }')
    given = {1: None}
    assert exports["grow"](given, (7, True)) == '{ "1": (), "n": -0 } [7, true, 1]'
    assert given == {1: None}


def test_a_python_callback_gets_the_arguments_that_it_takes():
    apply = library("func apply(xs, f) => map(xs, f);")["apply"]
    assert apply([5], lambda x: x + 1) == [6.0]
    assert apply([5], lambda x, index: (x, index)) == [[5.0, 0.0]]
    assert apply([-5], abs) == [5.0]


def test_a_python_callback_with_no_signature_gets_all_but_the_index():
    exports = library("func fold(xs, f) => reduce(xs, f); func apply(xs, f) => map(xs, f);")
    assert exports["fold"]([1, 3, 2], max) == 3.0
    assert exports["apply"]([[1, 3], [2]], max) == [3.0, 2.0]
    assert exports["apply"]([1], str) == ["1.0"]


def test_a_wide_call_passes_each_way():
    names = ", ".join(f"a{n}" for n in range(33))
    forward = library(f"func forward(f, {names}) => f({names});")["forward"]
    assert forward(lambda *given: given, *range(32)) == [*range(32), None]


def test_a_function_that_comes_back_is_still_itself():
    exports = library("func f() {} func isF(g) => g == f;")
    assert exports["isF"](exports["f"]) is True


def test_equal_tuples_become_separate_lists():
    assert library("func second(a, b) { push(a, 1); b }")["second"]((), ()) == []


def test_a_function_of_another_program_can_write_to_a_dyn_object():
    apply = library("func apply(f) => f(dyn {});")["apply"]
    assert apply(library("func mark(o) { o.seen = true; o }")["mark"]) == {"seen": True}


def test_a_value_that_noa_lacks_is_refused():
    with pytest.raises(TypeError, match="no value like this set"):
        library("func f(x) {}")["f"]({1})


def test_a_function_shows_its_parameters_and_takes_them_by_name():
    pair = library("func pair(first, from) => [first, from];")["pair"]
    assert [*inspect.signature(pair).parameters] == ["first", "from_"]
    assert pair(from_=2) == [None, 2.0]


def test_parameters_that_python_would_spell_alike_keep_their_own_names():
    exports = library("func f(list) => list; func g(list_) => list_;")
    assert (exports["f"](list=1), exports["g"](list_=2)) == (1.0, 2.0)


def test_a_recursion_to_and_fro_gets_a_true_error(tmp_path):
    (tmp_path / "there.noa").write_text("func bounce(f) => 1 + f();")
    script = "import aurorapy; aurorapy.install_import_hook(); import there\n"
    script += "def back(): return there.bounce(back)\nback()"
    done = spawn(sys.executable, "-c", script, cwd=tmp_path)
    assert (done.status, "to and fro between Noa and Python" in done.stderr) == (1, True)


def test_input_is_read_with_standard_output_closed(monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stdin", io.StringIO("typed\n"))
    assert aurorapy.run("getInput()", language="noa") == "typed"


def test_a_notebook_is_asked_for_input(monkeypatch):
    monkeypatch.setattr("builtins.input", lambda: "typed")
    assert aurorapy.run("getInput()", language="noa") == "typed"
