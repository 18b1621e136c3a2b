"""Corners of the language that the conformance cases do not reach."""

import re

import pytest

import aurorapy
from aurorapy.aurora.lexer import KEYWORDS
from tests.support import ROOT, outcomes

LARGEST = 2**64 - 1


@pytest.mark.parametrize(
    ("source", "value"),
    [
        ("", 0),
        ("3 bigger 2 bigger 1", True),
        ("-2 ^ 2", 4),
        ("2 ^ 0xFFFFFFFFFFFFFFFF", 0),
        ("0" * 5000 + "7", 7),
        ("ident t = 1; ident x = 2; pull t (x + 1)", 0x0103),
        ("ident f = defer { 5; }; pull f(1) 2", 0x0502),
        ("ident f = defer { 5; }; pull 1 f (1)", 0x0105),
        ("ident f = defer { 5; }; pull [f (1)] 2", 0x0502),
        ("ident t = 0x0102; ident n = 1; pull head t n (3)", 0x0103),
        ("head 0x0102 -1", 0x0102),
        ("ident f = defer { push arguments(0) true; }; f(0)", 1 << 56),
        ('ident f = defer { arguments(0); }; f("whole")', "whole"),
        ("ident f = defer { 1; }; ident g = defer { 2; }; g", 1),
        ("f(ident f = defer { 9; })", 9),
        ("ident y = 1; branch { false: 0, (ident y = 2): 0, 0; }; y", 1),
        ("branch { (ident y = 2): 0, 0; }; y", 2),
        ("ident f = defer { ident g = defer { 7; }; ident n = 0; h(); }; ident h = defer { n(); }; f()", 7),
        ("ident n = arguments(0); n - 1", LARGEST),
        ("ident n = 4; n * n + if n { ident left = 3; left; }", 19),
        ("branch { 1: if 1 { ident undecided = 3; 5; }, " + "0: 0, " * 40 + "7; }", 5),
        ("shape P { class, mro, a-b, a_b }; P{1, 2, 3, 4}.a_b + P{1, 2, 3, 4}.mro", 6),
        ("ident k = 1; sstore k (k + 1); sload k", 2),
        ("shape P { x, y }; sstore P{1, 2} P{3, 4}; sload 2", 4),
        ("use std/evm/storage as sload; sload.set(1, 2); sload.get(true)", 2),
        ("ident struct = defer { arguments(0); }; ident sstore = 2; struct(sstore)", 2),
        ("shape P { sload, callvalue }; P{1, 2}.callvalue + callvalue", 2),
        ("shape P { x, y }; P{true, 2}", (1, 2)),
        ("shape P { x, y }; pull 0 P{1, 2}", 2),
        ("shape P { x, y }; push 0 P{1, 2}", 1 << 56),
    ],
    ids=lambda each: str(each)[:40],
)
@pytest.mark.parametrize("optimize", [False, True])
def test_value(source, value, optimize):
    result = aurorapy.run(source, optimize=optimize)
    assert (result, type(result)) == (value, type(value))


@pytest.mark.parametrize(
    ("word", "old", "new"),
    [
        ("1_000", 1000, 0x315F303030),
        ("+5", "+5", 5),
        ("-0", 0, 0),
        ("TRUE", "TRUE", 1),
        (" 7 ", " 7 ", 7),
        ("0x", "0x", 0x3078),
        ("٣", "٣", 0xD9A3),
        ("0" * 5000 + "1", 1, 1),
    ],
    ids=lambda each: str(each)[:10],
)
def test_command_line(word, old, new):
    assert aurorapy.run("arguments(0)", [word]) == old
    assert aurorapy.run("feed(0)", [word]) == new


@pytest.mark.parametrize("source", ["print 1; arguments(0)", "printd 1; feed(0)"])
@pytest.mark.parametrize("word", ["-1", str(2**64), "9" * 5000], ids=len)
def test_a_bad_argument_stops_the_program_before_it_starts(source, word, capsys):
    with pytest.raises(aurorapy.RunError, match="is not a number from 0"):
        aurorapy.run(source, ["1", word])
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize("dialect", ["0.1", "0.7"])
def test_a_scope_may_have_the_name_of_any_helper_or_mark(dialect):
    words = {
        word
        for path in ROOT.glob("aurorapy/aurora/**/*.py")
        for word in re.findall(r'"_?(\w+)"', path.read_text("utf-8"))
    }
    names = sorted(word for word in words - KEYWORDS - {"go"} if word[0].isalpha())
    output = "print" if dialect == "0.1" else "printd"
    source = "".join(f"ident {name} = defer {{ {output} 7; 1; }};" for name in names)
    source += (
        "ident go = defer {"
        + "".join(f"false and {name}(1, 2);" for name in names)
        + "if 0 { go(); }; }; go();"
    )
    ((printed, has_failed),) = set(outcomes(source, dialect=dialect).values())
    assert {"Reel", "tape_at"} <= {*names}
    assert (printed.count("7"), has_failed) == (len(names), False)


def test_more_scopes_than_a_tape_can_count():
    source = (
        "".join(f"ident f{n} = defer {{ {n // 2}; }};" for n in range(300)) + "printd f299(); printd f299;"
    )
    assert set(outcomes(source, tape_size=1).values()) == {("149\n43\n", False)}


def test_many_scopes_through_one_place():
    calls = "".join(f"printd run(defer {{ k + feed({n % 3}); }});" for n in range(40))
    source = "ident run = defer { ident f = feed(0); ident k = 10; f(1, 2); };" + calls
    assert set(outcomes(source).values()) == {("11\n12\n10\n" * 13 + "11\n", False)}


@pytest.mark.parametrize("optimize", [False, True])
@pytest.mark.parametrize(
    "body",
    [
        "ident self = feed(0); if feed(1) { self(self, feed(1) - 1); } else { 7; };",
        "ident n = feed(1); if n { { ident m = n - 1; f(f, m); }; } else { 7; };",
        "ident next = if feed(1) bigger 1 { f; } else { defer { 7; }; }; next(0, feed(1) - 1);",
    ],
)
def test_every_kind_of_self_tail_call_is_a_loop(body, optimize):
    python = aurorapy.transpile(f"ident f = defer {{ {body} }}; ident end = f(f, 50_000);", optimize=optimize)
    namespace = {"__name__": "imported"}  # So it runs under Python's own low limit on recursion.
    exec(python, namespace)
    assert namespace["end"] == 7
