"""Entries at a prompt."""

import pytest

from aurorapy import CompileError, RunError, noa, pipeline
from aurorapy.options import Options
from aurorapy.text.diagnostics import UnfinishedInput
from aurorapy.text.source import Source


@pytest.fixture(params=[False, True], ids=["default", "tuned"])
def session(request):
    return noa.new_session(Options(optimize=request.param))


def answer(session, text):
    [step] = session.enter(Source(text, "<entry>"))
    pipeline.execute(step.translation, step.namespace)
    return step.finish()


def answers(session, *entries):
    return [answer(session, each) for each in entries]


def test_an_expression_is_answered_and_a_statement_is_not(session):
    entries = "let n = 20", "n + 1;", '"a\\{n}"', "{ :n }", "{ n }", "print(n)", "func f() {}", "f"
    assert answers(session, *entries) == [None, "21", '"a20"', '{ "n": 20 }', "20", None, None, "f"]


def test_a_lambda_keeps_the_variable_that_a_later_entry_shadows(session):
    entries = "let mut n = 1;", "let bump = () => { n += 1; n };", "n = 10;", 'let n = "new";', "[bump(), n]"
    assert answers(session, *entries)[-1] == '[11, "new"]'


def test_a_later_entry_can_change_the_type_of_what_a_lambda_reads(session):
    answers(session, "let mut n = 1; let xs = [1]; let show = () => [n == 1, xs[0] == 1];", "n = true;")
    assert answers(session, "xs[0] = true;", "show()") == [None, "[false, false]"]


def test_a_func_can_be_declared_again_and_old_callers_keep_the_old_one(session):
    assert answers(session, "func f() => 1; func g() => f();", "func f() => 2;", "[f(), g()]")[-1] == "[2, 1]"


def test_a_fault_loses_the_names_of_its_entry_and_nothing_runs_twice(session, capsys):
    answer(session, 'let n = 1; print("once");')
    with pytest.raises(RunError, match="index 3"):
        answer(session, "let n = 2; let lost = 3; [n][lost]")
    with pytest.raises(CompileError, match="unknown name `lost`"):
        answer(session, "lost")
    assert (answer(session, "n"), capsys.readouterr().out) == ("1", "once\n")


def test_return_ends_only_the_entry(session):
    assert answer(session, "let kept = 1; return f(); let skipped = 2; func f() => 7;") == "7"
    assert {"kept", "f", "print", "loop"} <= set(session.names())
    assert "skipped" not in session.names()


@pytest.mark.parametrize(
    "entries",
    [
        ["let result = [1, ()][1] or return;"],
        ['{ let result = "inner"; } return; let result = 1;'],
        ['print(if true { print(); "temporary" } else { 2 });', "return; let result = 1;"],
    ],
)
def test_a_name_whose_let_was_skipped_is_unknown(session, entries):
    answers(session, *entries)
    assert "result" not in session.names()


def test_an_entry_that_returns_can_assign_to_an_earlier_variable(session):
    entries = "let mut n = 1;", "loop { n += 1; if n > 5 { return n; } }", "n = 9; return;", "n"
    assert answers(session, *entries) == [None, "6", None, "9"]


def test_lambdas_of_two_entries_differ_though_they_stand_in_one_place(session):
    entries = (
        "func a() => () => 1;",
        "func b() => () => 1;",
        "let x = a(); let y = a();",
        "[x == y, x == b()]",
    )
    assert answers(session, *entries)[-1] == "[true, false]"


@pytest.mark.parametrize(
    "text",
    ["1 +", "true and", "let x =", "func f() {", "[1,", "print(", '"a\\{', "let v = if true { 1 } else {"],
)
def test_an_open_bracket_or_a_trailing_operator_asks_for_more(session, text):
    with pytest.raises(UnfinishedInput):
        session.enter(Source(text, "<entry>"))
