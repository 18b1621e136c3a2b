"""What `analyse` tells the tools, of sound and of broken text."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from aurorapy import CompileError, pipeline
from aurorapy.noa import KEYWORDS
from aurorapy.noa.builtins import BUILTINS
from aurorapy.options import Options
from aurorapy.text.source import Source
from tests.noa.test_properties import EXAMPLES, PIECES


def analyse(text):
    return pipeline.analyse(Source(text, "main.noa"), "noa", Options())


def declared(found):
    return {each.name: each for each in found.declarations}


def test_each_use_means_its_declaration():
    found = analyse("let x = 1; let x = x; f(x); func f(x) => print(x);")
    meanings = [(use.span.start, [each.span.start for each in use.meanings]) for use in found.uses]
    assert meanings == [(19, [4]), (22, [33]), (24, [15]), (41, []), (47, [35])]
    assert [each.visible.text for each in found.declarations[:2]] == [
        "; let x = x",
        "; f(x); func f(x) => print(x);",
    ]


def test_kinds_are_the_types():
    found = analyse('let xs = [1, "a"]; let last = pop([2]); let o = { a: true }; func f(n) => n; f(0.5);')
    assert {name: each.type for name, each in declared(found).items()} == {
        "xs": "list of (number or string)",
        "last": "number or nil",
        "o": "{ a }",
        "a": "boolean",
        "f": "function",
        "n": "number",
    }


def test_fields_are_declared_and_used():
    found = analyse('let x = 1; let o = dyn { :x, "y": 2 }; o.z = 3; print([o.x, o."y", o.z]);')
    assert [each.name for each in declared(found)["o"].members] == ["x", "y", "z"]
    fields = [use for use in found.uses if use.meanings and use.meanings[0].kind == "field"]
    assert [(use.span.text, use.meanings[0].span.start) for use in fields] == [
        ("x", 26),
        ("y", 30),
        ("z", 41),
    ]
    assert [use.span.start for use in found.uses if use.is_also_key] == [26]


@pytest.mark.parametrize("ending", ["print(p.", "p.\n}", 'print("\\{p.', "if p. { }", "let q = { a: p."])
def test_broken_text_still_has_its_names(ending):
    text = "f({ x: 1, y: 2 });\nfunc f(p) {\n    let n = 1;\n    " + ending
    found = analyse(text)
    assert [each.name for each in found.uses[-1].meanings[0].members] == ["x", "y"]
    assert declared(found)["n"].visible.end >= text.rindex("p.") + 2
    assert found.diagnostics[0].severity == "error"


@pytest.mark.parametrize(
    ("text", "mended"),
    [
        ("let total = 1; print(totl);", "let total = 1; print(total);"),
        ("let a = 1; if a = 1 {}", "let a = 1; if a == 1 {}"),
        ("let a = 1\nprint(a);", "let a = 1;\nprint(a);"),
        ("let a = 1; a = 2;", "let mut a = 1; a = 2;"),
        ("func f(n) { n += 1; }", "func f(mut n) { n += 1; }"),
        ("let xs = []; xs.push(xs);", "let xs = []; push(xs, xs);"),
    ],
)
def test_a_certain_hint_is_a_fix(text, mended):
    [diagnostic] = analyse(text).diagnostics
    [edit] = diagnostic.fix
    assert text[: edit.start] + edit.text + text[edit.end :] == mended


def test_every_word_has_a_sentence():
    found = analyse("")
    assert (found.keywords.keys(), found.built_ins.keys()) == (KEYWORDS, BUILTINS.keys())


@given(st.sampled_from(EXAMPLES), st.integers(0, 700), st.integers(0, 40), st.sampled_from(["", *PIECES]))
def test_any_text_has_the_diagnostics_of_a_translation(example, start, length, patch):
    text = example[:start] + patch + example[start + length :]
    try:
        expected = pipeline.translate(Source(text, "main.noa"), "noa", Options()).warnings
    except CompileError as refusal:
        expected = refusal.diagnostics
    found = analyse(text)
    assert found.diagnostics == [*expected]
    assert all(each.span.text == each.name for each in found.declarations)
