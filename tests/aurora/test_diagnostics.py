"""Every message, below the source that earns it."""

import pytest

import aurorapy
from tests.support import bare_python

SOURCES = {
    "near-name": "ident total = 1;\nprint totl;",
    "minus-in-a-name": "ident n = 5;\nprint n-1;",
    "less-than-in-a-name": "ident n = 5;\nprint n<2;",
    "signs": "print 1 == 1;\nprint 1 < 2;\nprint 1 >= 2;\nprint 1 % 2;\nprint 1 && 2;\nprint \u200b1;",
    "not-equal": "ident a = 1;\nprint a!=1;",
    "else-if": "if false { 1; } else if true { 2; };",
    "hash-comment": "# note\nprint 1;",
    "curly-quotes": "echo “a; b”;",
    "assigning": "ident a = 1;\na = 2;\na += 1;\nif a = 1 { 2; };",
    "bound-twice": "ident a = 1;\nident a = 2;",
    "missing-semicolons": "ident a = 1\nident f = defer { 2; }\nprint a b;",
    "other-languages": "let x = 1;\nindent y = 2;\nident f = defer { return 1; };\nprint 1.5;\nprint(1, 2);",
    "block-that-calls-itself": "ident f = { 1 + f(); };\nident x = x + 1;",
    "unclosed-brace": "ident f = defer {\n  1;\nprint 2;",
    "unclosed-string": 'echo "a;\necho "b";',
    "out-of-sight": "{ ident a = 1; };\nprint a + b;\nident b = 2;",
    "literals": "print 0x;\nprint 0x1_0000_0000_0000_0000;\nprint [256];\nprint [1, 2, 3, 4, 5, 6, 7, 8, 9];",
    "operands": "ident if = 1;\nprint head 1;\nprint arguments(x);\nprint branch { 1: 2, };\nassert(1, 2);",
    "two-dialects": "print 1;\nprintd 2;",
    "long-text": 'printc "more than eight";',
    "shapes": "shape P { x, y };\nprintd P;\nprintd P{1};\nP{1, 2}.z;\n1 as Q;\n{ 1; } returns P;",
    "bad-shapes": "shape p { x };\nshape E { };\nshape T { x, x };\nprintd feed(0).x;\nuse a as b;",
    "long-line": f"print {'1 + ' * 60}nope{' + 1' * 60};",
    "warnings-0.1": 'ident f = defer { { arguments(0); }; };\n"ab" equals "b";',
    "warnings-0.7": "ident f = defer { feed(1); };\nf(1);",
}
FAULTS = {
    "chain-of-calls": "ident part = defer { 100 / arguments(0); };\nident down = defer {\n"
    "  if arguments(0) { 1 + down(arguments(0) - 1); } else { 1 + part(0); };\n};\nprint down(500);",
    "in-a-block": "ident f = defer {\n  1 + {\n    ident zero = 0;\n    1 / zero;\n  };\n};\nf();",
    "on-a-later-line": "ident zero = arguments(0);\nprint 1 +\n  2 *\n  3 / zero;",
    "unbound": "ident f = defer { late; };\nf();\nident late = 1;",
    "no-scope-there": "ident n = 5;\nn();",
    "too-wide": "ident wide = 2 ^ 63;\nprint [wide, 1];",
}


def messages(source, optimize=True):
    found = []
    try:
        aurorapy.run(source, filename="main.ar", optimize=optimize, on_warning=found.append)
    except aurorapy.AurorapyError as failure:
        found += failure.diagnostics
    return "\n".join(map(str, found))


@pytest.mark.parametrize("name", SOURCES)
def test_message(name, snapshot):
    assert f"{SOURCES[name]}\n\n{'-' * 40}\n\n{messages(SOURCES[name])}" == snapshot


@pytest.mark.parametrize("name", FAULTS)
def test_fault(name, snapshot, tmp_path):
    source = FAULTS[name]
    (tmp_path / "main.py").write_text(aurorapy.transpile(source, filename="main.ar"), encoding="utf-8")
    written = bare_python(tmp_path / "main.py")
    assert written.status == 1
    assert messages(source, optimize=False) == messages(source)  # also where the fault is in inlined code
    assert f"\n\n{'-' * 40}\n\n".join([source, messages(source), written.stderr]) == snapshot


@pytest.mark.parametrize("left", ["100", "f(1)", "f(1) *\n 2", "(1 +\n f(1))"])
def test_a_tuned_file_places_a_division_at_its_sign(left, tmp_path):
    source = f"ident f = defer {{ 5; }};\nprint {left}\n  / arguments(0);"
    (tmp_path / "main.py").write_text(aurorapy.transpile(source, filename="main.ar", optimize=True))
    assert "| / arguments(0);" in bare_python(tmp_path / "main.py").stderr


def test_errors_are_capped():
    with pytest.raises(aurorapy.CompileError) as refusal:
        aurorapy.transpile("print );\n" * 1000)
    assert len(refusal.value.diagnostics) == 21
    assert "too many errors" in refusal.value.diagnostics[-1].message
