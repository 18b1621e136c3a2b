"""A rename changes the right names, or is refused with the reason."""

import pytest

import aurorapy
from aurorapy.editor.formatting import edited
from aurorapy.editor.rename import Refused, rename
from tests.editor.programs import EXAMPLES, analysed, at_cursor
from tests.support import outcome


def renamed(language, text, name):
    analysis, offset = at_cursor(language, text)
    return edited(analysis.source.text, rename(analysis, offset, name).get(analysis.source, []))


@pytest.mark.parametrize(
    ("language", "text", "after"),
    [
        (
            "aurora",
            "ident f = defer { x; }; { ident ‸x = 1; f(); }; { ident x = 2; f(); }; { ident x = 3; };",
            "ident f = defer { new; }; { ident new = 1; f(); }; { ident new = 2; f(); }; { ident x = 3; };",
        ),
        (
            "aurora",
            "shape P { ‸x }; ident x = P{1}; printd x.x;",
            "shape P { new }; ident x = P{1}; printd x.new;",
        ),
        ("noa", "let ‸x = 1; let x = x + 1; print(x); // x", "let new = 1; let x = new + 1; print(x); // x"),
        ("noa", "let x = 1; print({ :‸x }.x);", "let new = 1; print({ x: new }.x);"),
        ("noa", "let ‸x = 1; [{mut:x}, { :(x) }]", "let new = 1; [{mut x: new}, { x: (new) }]"),
        ("noa", "let ‸x = 1; { :{ f({ a: 1 }); x } }", "let new = 1; { x: { f({ a: 1 }); new } }"),
        ("noa", 'let ‸x = 1; print("x \\{x}");', 'let new = 1; print("x \\{new}");'),
        ("amu", "f :: (‸a: u8) -> u8 { a } f(a: 1);", "f :: (new: u8) -> u8 { new } f(new: 1);"),
        (
            "amu",
            "P :: struct { ‸x: u8; } p: P = (x: 1); x := p.x;",
            "P :: struct { new: u8; } p: P = (new: 1); x := p.new;",
        ),
        ("amu", "‸k :: 1; unused :: (a: ?T) -> s64 { k }", "new :: 1; unused :: (a: ?T) -> s64 { new }"),
    ],
)
def test_what_is_renamed(language, text, after):
    assert renamed(language, text, "new") == after


@pytest.mark.parametrize(
    ("language", "text", "name", "reason"),
    [
        ("noa", "let a = 1; { let ‸b = 2; print(a); }", "a", "`a` at main:1 would mean something else"),
        ("noa", "let a = 1; { let b = 2; print(‸a); }", "b", "would mean something else"),
        ("noa", "let ‸a = 1; print(a);", "print", "`print` at main:1 would mean something else"),
        ("noa", "func f(a, ‸b) {}", "a", "would be an error"),
        ("noa", "let ‸a = 1;", "loop", "keyword"),
        ("noa", "let ‸a = 1;", "a b", "not a name"),
        ("noa", "let ‸a = 1;", "1a", "not a name"),
        ("noa", "let ‸a = 1;", "", "not a name"),
        ("noa", "pr‸int(1);", "say", "not declared"),
        ("noa", "let o = { ‸x: 1 };", "y", "by its text"),
        ("noa", "// ‸a", "b", "no name here"),
        (
            "aurora",
            "ident x = 1; ident f = defer { x; }; { ident ‸y = 2; f(); };",
            "x",
            "mean something else",
        ),
        ("aurora", "shape ‸P { x };", "p", "would be an error"),
        ("aurora", "use std/evm/storage as s; s.‸get(1);", "read", "comes with aurorapy"),
        ("amu", "‸main :: () -> void { print(1); }", "start", "runs because of its name"),
        ("amu", "‸start :: () -> void { print(1); }", "main", "runs because of its name"),
        ("amu", "f :: (a: s64) -> void {} ‸g :: (a: u8) -> void {} g(1);", "f", "mean something else"),
    ],
)
def test_what_is_refused(language, text, name, reason):
    with pytest.raises(Refused, match=reason):
        renamed(language, text, name)


@pytest.mark.parametrize(
    "path", [path for path in EXAMPLES if "src" not in path.parts], ids=lambda path: path.name
)
def test_an_example_prints_the_same_after_each_of_its_names_is_renamed(path):
    analysis = analysed(path)
    language, old = analysis.language, analysis.source.text
    edits, count = set(), 0
    for offset, each in analysis.declarations.items():
        if each.name != "main" and not (language == "noa" and each.kind == "field"):
            try:
                edits.update(rename(analysis, offset, f"{each.name}QQ")[analysis.source])
                count += 1
            except Refused:
                assert each.name == "convert"  # A built-in trait asks for it by this name.
    new = edited(old, edits)
    assert new.count("QQ") >= count
    printed, failed = outcome(aurorapy.run, new, language=language)
    assert (printed.replace("QQ", ""), failed) == outcome(aurorapy.run, old, language=language)
