"""What `analyse` tells a tool. In these programs `@` marks the name that a test asks about."""

import random
from collections import Counter

import pytest

import aurorapy
from aurorapy import pipeline
from aurorapy.amu import KEYWORDS, lexer
from aurorapy.options import Options
from aurorapy.text.source import Source
from aurorapy.text.tokens import Lenient
from tests.support import ROOT

EXAMPLES = [path.read_text(encoding="utf-8") for path in sorted((ROOT / "examples/amu").glob("*.amu"))]
POINT = "P :: struct { x: f64; y: f64; } "


def analyse(text):
    return pipeline.analyse(Source(text.replace("@", ""), "main.amu"), "amu", Options())


def meanings(text):
    (use,) = [each for each in analyse(text).uses if each.span.start == text.index("@")]
    return use.meanings


@pytest.mark.parametrize(
    ("text", "declarations"),
    [
        ("a := 1; a := @a + 0.5;", ["a := 1"]),
        ("print(@N); N :: 3;", ["N :: 3"]),
        ("f :: (a: u8) -> void {} f :: (a: f64) -> void {} @f(1.5);", ["f :: (a: f64) -> void {}"]),
        ("f :: (a: u8) -> void {} f :: (a: f64) -> void {} f(@a: 1.5);", ["a: f64"]),
        (
            "f :: () -> void {} f :: (a: u8) -> void {} @f(no);",
            ["f :: () -> void {}", "f :: (a: u8) -> void {}"],
        ),
        (POINT + "p: P* = null; p.@y = 1;", ["y: f64"]),
        (POINT + "f :: (p: P[]) -> void {} f([(@y: 1)]);", ["y: f64"]),
        (POINT + "f :: () -> P { no; (@y: 1) }", ["y: f64"]),
        (POINT + "x :: (p: P*) -> void {} p: P; p.@x();", ["x :: (p: P*) -> void {}"]),
        ("t := (a: 1, b: 2); t.@b;", ["b: 2"]),
        ("t: (a: u8) = (@a: 1);", ["a: u8"]),
        ("V :: variant { A, B(r: f64) } V.B(@r: 1);", ["r: f64"]),
        ("V :: variant { A, B(r: f64) } switch (V.A) { @A => 1, B(q) => q }", ["A"]),
        ("switch (no) { B(q) => @q }", ["q"]),
        ("m :: module { n :: module { v := 1; } } m.n.@v;", ["v := 1"]),
        ("B :: struct(?T) { v: @T; }", ["T"]),
        ("B :: struct(?T) { v: T; } f :: (b: B(?U)) -> U { b.@v }", ["v: T"]),
        ("g := 1; f :: (v: ?T) -> T { v + v.size() + @g }", ["g := 1"]),
        (
            POINT + "Q :: struct { x: u8; } f :: (v: ?T) -> void { v.@x; } p: P; q: Q; f(p); f(q);",
            ["x: f64", "x: u8"],
        ),
        (
            "H :: trait { @h :: (Self) -> void; } h :: (a: u8) -> void {} u8 impls H;",
            ["h :: (a: u8) -> void {}"],
        ),
        ("#import array; push :: () -> void {} d: u8[..]; d.@push(1);", []),
        ("for (i := 0; i < 3; @i += 1) {}", ["i := 0"]),
        ("for (i: no) print(no, @i);", ["i"]),
        ("a :: 1; a :: 2; b := 3; @b;", ["b := 3"]),
        ("f :: (a: No, b: u8) -> void { @b; }", ["b: u8"]),
        ("b := 1; " + "".join(f"no{each}; " for each in range(30)) + "@b;", ["b := 1"]),
    ],
)
def test_what_a_name_means(text, declarations):
    assert [each.whole.text for each in meanings(text)] == declarations


@pytest.mark.parametrize(
    ("text", "members"),
    [
        (
            POINT + "norm :: (p: P*) -> void {} f :: (p: P) -> void { if (1) { print(@p.",
            {"x", "y", "norm", "f"},
        ),
        (POINT + "main :: () -> void { p: P\n q := &p; x := @q.\n}", {"x", "y"}),
        ("#import array; d: u8[..]; @d.", {"count", "ptr", "space", "push", "pop"}),
        ("V :: variant { A, B(u8) } W :: V; x := @W.", {"A", "B"}),
        ('m :: module { v := 1; f :: () -> void {} } print("open\n; @m.', {"v", "f"}),
    ],
)
def test_members_in_broken_text(text, members):
    (declaration,) = meanings(text)
    assert {each.name for each in declaration.members} == members
    assert declaration.visible.end >= len(text) - 3


def test_types_and_values():
    found = analyse(
        POINT + "N :: 6 * 7; p: P = (1, 2); n := [p].count; id :: (v: ?T) -> T { v } id(1); id(p);"
    )
    declared = {each.name: each for each in found.declarations}
    assert (declared["N"].type, declared["N"].value, declared["n"].type) == ("s64", "42", "u64")
    assert declared["id"].parameters == ["v: ?T"]
    types = {each.span.text: each.type for each in found.types}
    assert (types["(1, 2)"], types["[p]"], types["v"]) == ("P", "P[1]", "s64 | P")


@pytest.mark.parametrize("text", EXAMPLES, ids=range(len(EXAMPLES)))
def test_each_name_is_one_declaration_or_use(text):
    found = analyse(text)
    tokens = lexer.tokenize(found.sources[0], Lenient())
    names = [each.start for each in tokens if each.kind == lexer.NAME and each.text not in ("type", "array")]
    assert Counter(each.span.start for each in found.declarations + found.uses) == Counter(names)
    assert {each.span.text for each in found.uses if not each.meanings} <= found.built_ins.keys()
    assert found.keywords.keys() == {*KEYWORDS, "#import"}


def test_compile_time_print_writes_nothing(capsys):
    assert not analyse(':print("hello");').diagnostics
    assert capsys.readouterr() == ("", "")


def test_damaged_text_gives_the_errors_that_the_compiler_gives():
    chance = random.Random(1)
    for _ in range(40):
        text = chance.choice(EXAMPLES)
        start = chance.randrange(len(text))
        text = text[:start] + text[start + chance.choice([1, 3, 20, 2000]) :]
        try:
            aurorapy.to_ast(text, filename="main.amu")
            expected = []
        except aurorapy.CompileError as failure:
            expected = [*failure.diagnostics]
        assert [each for each in analyse(text).diagnostics if each.severity == "error"] == expected
