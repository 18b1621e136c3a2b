"""What a session keeps from entry to entry."""

import pytest

import aurorapy
from aurorapy import pipeline
from aurorapy.options import Options
from aurorapy.text.source import Source


def transcript(*entries, **options):
    """The answer to each step, or the message of the error that ends its entry."""
    session, answers = pipeline.front_end("aurora").new_session(Options(**options)), []
    for entry in entries:
        try:
            for step in session.enter(Source(entry, "<entry>")):
                pipeline.execute(step.translation, step.namespace)
                answers.append(step.finish())
        except aurorapy.AurorapyError as failure:
            answers.append(failure.diagnostics[0].message)
    return [each for each in answers if each is not None]


@pytest.mark.parametrize("optimize", [False, True])
@pytest.mark.parametrize(
    ("entries", "answers"),
    [
        (['ident s = "hi"; s; s equals 105; s + 1; print 1;'], ['"hi"', "true", "106"]),
        (["ident a = 1", "a + (ident a = 5) + a", "a"], ["6", "5"]),
        (["ident a = 1; ident a = 2", "a"], ["`a` is already bound in this entry", "1"]),
        (["ident f = defer { x }", "f()", "{ ident x = 2; f() }"], ["`x` is not bound when it is read here", "2"]),
        (["ident f = defer { 1 }; ident g = f", "ident f = defer { 2 }", "g(); f(); g; f"], ["1", "2", "0", "1"]),
        (["defer { 8 }", "ident n = 0", "n()"], ["0", "8"]),
        (["ident a = 1; 1 / 0; ident a2 = 2", "a", "a2"], ["division by zero", "1", "`a2` is not bound anywhere in this program"]),
        (["sstore 1 5", "sload 1"], ["[0 0 0 0 0 0 0 5]"] * 2),
        (["ident sload = 1", "sload + 1"], ["2"]),
        (["ident a = 1", "(ident a = 2) + 1 / 0", "a"], ["division by zero", "1"]),
    ],
)  # fmt: skip
def test_answers(entries, answers, optimize):
    assert transcript(*entries, optimize=optimize) == answers


def test_after_the_first_entry_a_word_of_0_7_names_the_option():
    session = pipeline.front_end("aurora").new_session(Options())
    for step in session.enter(Source("ident a = 1", "<entry>")):
        pipeline.execute(step.translation, step.namespace)
        step.finish()
    with pytest.raises(aurorapy.CompileError, match="--dialect 0.7"):
        next(session.enter(Source("printd a", "<entry>")))
    (step,) = session.enter(Source("ident f = defer { feed(0) }", "<entry>"))
    assert "--dialect 0.7" in step.translation.warnings[0].hint


def test_shapes_and_modules_last_and_a_module_runs_once(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "src").mkdir()
    (tmp_path / "src/a.ar").write_text("printd 7; ident k = 2; ident f = defer { feed(0) * k; };")
    (tmp_path / "src/b.ar").write_text("use a as a; 1 / 0;")
    entries = "use b as b", "use a as a; shape P { x }", "ident p = P{a.f(4)}", "p.x", "shape P { y }; P{3}.y"
    assert transcript(*entries, tape_size=1) == ["division by zero", "[0]", "[0]", "[0]", "[8]", "[0]", "[3]"]
    assert capsys.readouterr().out == "7\n"
