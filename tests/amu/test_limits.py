"""Flat source stays flat, and nesting works up to its limit."""

import tracemalloc

import pytest

import aurorapy
from aurorapy import amu
from aurorapy.amu import lexer
from aurorapy.options import Options
from aurorapy.text.source import Source
from aurorapy.text.tokens import Lenient
from tests.support import COMMAND, bare_python, outcomes, spawn

LONG, DEEP = 220, 64  # Python's parser takes 200 brackets.
SPENT = ":{ for (_: 0..10) { a: u8[9_000_000]; } "  # It leaves a tenth of the compile-time budget.


def repeated(template, separator=" "):
    return separator.join(template.replace("@", str(index)) for index in range(LONG))


PROGRAMS = {
    "operators": (f"a := [1]; print({repeated('a[0]', ' / ')});", "1"),
    "logic with statements": (f"a := 0; print({repeated('({ a += 1; a })', ' && ')}, a);", f"1 {LONG}"),
    "else if": (f"a := 207; print({repeated('if (a == @) @ else')} 0);", "207"),
    "tags": (
        f"V :: variant {{ {repeated('T@')} }} print(switch (V.T207) {{ {repeated('T@ => @,')} }});",
        "207",
    ),
    "members": ("N :: struct { n: N*; v: s64; } x: N; x.n = &x; print(x" + ".n" * LONG + ".v);", "0"),
    "brackets": ("a := [1]; print(" + "(a[0] + " * DEEP + "1" + ")" * DEEP + ");", "65"),
    "ifs": ("a := 1; " + "if (a) { " * DEEP + "print(1);" + " } else { print(2); }" * DEEP, "1"),
    "switches": ("a := 1; print(" + "switch (a) { 0 => 5, 1 => " * DEEP + "7" + "}" * DEEP + ");", "7"),
    "arrays": (
        "a := " + "[" * DEEP + "1" + "]" * DEEP + "; b := a; b" + "[0]" * DEEP + " = 2; print(a == b);",
        "0",
    ),
    "loops in a tail call": (
        "f :: (k: s64) -> void { if (!k) return; " + "for (i: 0..1) " * 19 + "print(1); f(k - 1) } f(1);",
        "1",
    ),
}


@pytest.mark.parametrize("name", PROGRAMS)
def test_within_the_limits(name):
    source, expected = PROGRAMS[name]
    assert set(outcomes(source, language="amu").values()) == {(expected + "\n", False)}


def test_deep_recursion_through_a_wide_call():
    parameters, arguments = (", ".join(f"p{index}: {each}" for index in range(16)) for each in ("u8", 1))
    source = f"f :: (n: s64, {parameters}) -> s64 {{ if (n) p3 + f(n - 1, {arguments}) else 0 }}"
    done = spawn(*COMMAND, "run", "--language", "amu", "-", stdin=f"{source} print(f(100_000, {arguments}));")
    assert done == (0, "100000\n", "")
    assert set(outcomes(f"{source} print(f(2, {arguments}));", language="amu").values()) == {("2\n", False)}


def test_a_written_file_prints_a_value_that_views_nest_deeply(tmp_path):
    source = "T :: struct { k: T[]; } t: T; for (_: 0..2000) t = ([t],); print(t);"
    file = tmp_path / "main.py"
    file.write_text(aurorapy.transpile(source, language="amu", format=False))
    assert bare_python(file) == (0, "(k: [" * 2001 + "])" * 2001 + "\n", "")


def test_a_long_chain_does_not_overflow_the_c_stack():
    source = "f :: (a: f64) -> f64 { a + 1 } print(0" + ".f()" * 20_000 + ");"
    assert spawn(*COMMAND, "run", "--language", "amu", "-", stdin=source) == (0, "20000.0\n", "")


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("x := " + "(" * 500 + "1" + ")" * 500, "nested more than 80 levels"),
        ("loop " * 20 + "break;", "nested more than 19 deep"),
        ("p: u8" + "*" * 300, "nested more than 250 levels"),
        (":{ for (_: 0..20) { a: u8[9_000_000]; } }", "limit of 100,000,000 numbers"),
        (SPENT + "a: u8[9_000_000]; a == a; }", "limit of 100,000,000 numbers"),
        (SPENT + "a: u8[3_000_000]; v: u8[] = a; print(v); }", "limit of 100,000,000 numbers"),
        (SPENT + "a: u8[1_000_000]; print(a); }", "limit of 100,000,000 numbers"),
        (SPENT + "a: u8[4_000_000]; p := &a; loop *p = a; }", "limit of 100,000,000 numbers"),
        (SPENT + 'a: u8[1_000_000]; v: u8[] = a; loop v == ""; }', "limit of 100,000,000 numbers"),
        ("#import array; :{ a: u8[6_000_000]; d: u8[..] = (a, a.count); d.push(1); }", "limit of 10,000,000"),
        (
            "K: u8[] : { a: u8[900_000]; a }; S :: struct { s: u8[] = K; }"
            + SPENT
            + "a: S[20]; a[0].s = K; }",
            "limit of 100,000,000 numbers",
        ),
        ("X :: { a: u8[6_000_000]; v: u8[][2] = [a, a]; v }", "limit of 10,000,000 bytes"),
        (":{ for (_: 0..600_000) {} } :{ for (_: 0..400_001) {} }", "limit of 1,000,000 steps"),
    ],
)
def test_past_a_limit(source, words):
    with pytest.raises(aurorapy.CompileError, match=words):
        aurorapy.to_ast(source, language="amu")


@pytest.mark.parametrize("token", ['"@"', '"\\n@"', "@", "1@", "/*@*/", "//@", '"@'])
def test_a_long_token_takes_little_memory(token):
    source = Source(token.replace("@", "a" * 2**20), "main.amu")
    tracemalloc.start()
    try:
        lexer.tokenize(source, Lenient())
        assert tracemalloc.get_traced_memory()[1] < 8 * 2**20
    finally:
        tracemalloc.stop()


def test_printing_deep_data_copies_its_text_only_once():
    """Joining at each level would take minutes."""
    source = "T :: struct { k: T[]; } t: T; for (_: 0..160_000) t = ([t],); print(t);"
    done = spawn(*COMMAND, "run", "--language", "amu", "-", stdin=source)
    assert done == (0, "(k: [" * 160_001 + "])" * 160_001 + "\n", "")


@pytest.mark.parametrize(
    ("body", "can_recurse"),
    [("n", False), ("if (n) f(n - 1) else 0", False), ("if (n) 1 + f(n - 1) else 0", True)],
)
def test_only_recursion_needs_a_higher_limit(body, can_recurse):
    source = Source(f"f :: (n: s64) -> s64 {{ {body} }} print(f(3));", "main.amu")
    assert amu.translate(source, Options()).can_recurse is can_recurse
