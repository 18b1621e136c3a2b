"""Hover, completion, signatures, definitions, the outline and colours, with no server."""

import pytest

from aurorapy.editor import names
from aurorapy.editor.analysis import Analysis
from aurorapy.editor.completion import complete, signatures
from aurorapy.editor.formatting import edited
from aurorapy.editor.hover import hover
from aurorapy.editor.problems import problems
from aurorapy.text.source import Source
from tests.editor.programs import EXAMPLES, analysed, at_cursor

DYNAMIC = """\
ident show = defer { print ‸x; };
ident a = defer { ident x = 1; show(); };
ident b = defer { ident x = 2; show(); };
ident c = defer { ident x = 3; print x; };
a(); b(); c();
"""


@pytest.mark.parametrize(
    ("language", "text", "parts"),
    [
        (
            "aurora",
            "#- The answer.\nident n = 258;\nprint n‸;",
            ["ident n = 258", "[0 0 0 0 0 0 1 2]", "The answer."],
        ),
        ("aurora", 'printd "h‸i";', ["[0 0 0 0 0 0 104 105]"]),
        ("aurora", "print ‸pull 1 2;", ["left"]),
        ("aurora", DYNAMIC, ["ident x = 1", "ident x = 2", "lines 2, 3"]),
        (
            "noa",
            "// Adds\n// two.\nfunc add(a, b) {\n a + b }\nad‸d(1, 2);",
            ["func add(a, b) { ...", "Adds\ntwo."],
        ),
        ("noa", "let n = 1; // how many\nprint(‸n);", ["let n = 1", "how many"]),
        ("noa", "pu‸sh([], 1);", ["`push(xs"]),
        (
            "amu",
            "/* A byte. */\nb: u8 = 1;\n🍎 := b + 1; print(🍎, ‸b);",
            ["b: u8 = 1", "Type: `u8`", "A byte."],
        ),
        ("amu", "b: u8 = 1; 🍎 := b + 1; print(🍎‸);", ["Type: `u8`"]),
        ("amu", "a := [1]; print(a.cou‸nt);", ["u64"]),
    ],
)
def test_hover(language, text, parts):
    found = hover(*at_cursor(language, text))
    assert [part for part in parts if part not in "\n".join(found.code + found.notes)] == []


def test_a_comment_about_something_else_is_not_shown():
    for text in "// far\n\nlet ‸n = f();", "f(); // f's\nlet ‸n = f();", "// f's\nfunc f(‸n) {}":
        assert not [note for note in hover(*at_cursor("noa", text)).notes if not note.startswith("Type")]
    assert hover(*at_cursor("noa", "// l‸et")) is None


def offered(language, text):
    return {each.name for each in complete(*at_cursor(language, text)).choices}


@pytest.mark.parametrize(
    ("language", "text", "members"),
    [
        ("noa", "let p = { x: 1, y: 2 };\nprint(p.‸", {"x", "y"}),
        ("noa", "func f() {\n let p = { a: { b: 1 } };\n if true { print(p.a.‸\n", {"b"}),
        ("noa", 'let p = { x: 1 };\nprint("at \\{p.‸', {"x"}),
        ("noa", "func f() => { x: 1, xs: 2 };\nf().x‸\nprint(1);", {"x", "xs"}),
        ("noa", 'let p = { x: 1, "a b": 2 };\np.‸', {"x", '"a b"'}),
        ("aurora", "shape P { x, y };\nident p = P{1, 2};\nprintd p.‸", {"x", "y"}),
        ("aurora", "use std/evm/storage as s;\nprintd s.‸", {"get", "set"}),
        ("amu", "P :: struct { x: u8; y: u8; }\nmain :: () -> void {\n p: P;\n print(p.‸\n}", {"x", "y"}),
        ("amu", "m :: module { a :: 1; f :: () -> void {} }\nm.‸", {"a", "f"}),
        ("amu", "V :: variant { A, B }\nv := V.‸", {"A", "B"}),
        ("amu", "a := [1];\nprint(a.‸", {"count", "ptr"}),
    ],
)
def test_completion_after_a_dot(language, text, members):
    assert offered(language, text) == members


@pytest.mark.parametrize(
    ("language", "text", "present", "absent"),
    [
        ("noa", "let out = 1; func f(a) { let b = 2; print(‸ }\nlet c = 3;", "a b f print let", "c out"),
        ("noa", "{ let a = 1; }\nlet b = 2;\n‸", "b", "a"),
        ("aurora", "ident is-even? = 1; printd is-e‸", "is-even? printd feed", "echo"),
        ("aurora", "ident f = defer { ‸ }; { ident a = 1; f(); }; { ident b = 1; };", "a f", "b"),
        ("amu", "f :: (n: u8) -> void { k := 1; ‸ }\ng :: () -> void { z := 1; }", "n k f g print u8", "z"),
    ],
)
def test_completion_of_what_is_in_scope(language, text, present, absent):
    assert offered(language, text) & {*present.split(), *absent.split()} == {*present.split()}


SHAPES = """\
Shape :: variant { Dot, Box(w: u8, h: u8) }
Point :: struct { x: u8; y: u8; }
move :: (shape: Shape, by: Point) -> void {}
move :: (shape: Shape, dx: u8, dy: u8) -> void {}
s := Shape.Dot;
"""


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("move(‸", "shape: |by: |dx: |dy: "),
        ("move(shape: s, d‸);", "by: |dx: |dy: "),
        ("s.move(dx: (1), ‸);", "by: |dy: "),
        ("print(Shape.Box(h: 1, ‸", "w: "),
        ("p: Point = (‸);", "x: |y: "),
        ("p: Point = (x‸);", "x: |y: "),
        ("p: Point = (x: 1, ‸", "y: "),
        ("move(s, (y: 1, ‸));", "x: "),
        ("move(s, dx: ‸", ""),
        ("move(s, [‸", ""),
        ("print(‸", ""),
        ("switch (s) { ‸", "Dot|Box"),
        ("switch (s) { D‸ }\nprint(1);", "Dot|Box"),
        ("switch (s) { Box(w, h) => { w; } ‸ }", "Dot"),
        ("f :: (t: Shape) -> u8 { switch (t) { Dot => 1, B‸\n}", "Box"),
        ("switch (s) { Dot => print(1); ‸ _ => 2 }", "Box"),
        ("switch (s) { Dot => ‸ }", ""),
        ("switch (s) { Dot => { ‸ } }", ""),
        ("switch (1) { ‸ }", ""),
    ],
)
def test_amu_completes_labels_and_tags_where_an_item_begins(text, names):
    found = {each for each in offered("amu", SHAPES + text) if each.endswith(": ") or each in ("Dot", "Box")}
    assert found == {*names.split("|")} - {""}


def test_a_completion_replaces_the_whole_name_so_far():
    assert complete(*at_cursor("aurora", "ident is-even? = 1; print is-e‸;")).start == 26


@pytest.mark.parametrize("text", ["// a ‸", 'print("a ‸");', 'print("a.‸', "print(1‸", "print(1.‸"])
def test_no_completion_in_a_comment_a_string_or_a_number(text):
    assert offered("noa", text) == set()


@pytest.mark.parametrize(
    ("language", "text", "name", "active"),
    [
        ("noa", "func f(a, b) {}\nf(g(1, 2), [3, ‸", "f", "b"),
        ("noa", 'func f(a, b) {}\nf(",(" ‸', "f", "a"),
        ("noa", "push([], ‸", "push", "v"),
        ("aurora", "ident f = defer { ident a = feed(0); ident b = feed(1); }; f(1, ‸", "f", "b"),
        ("aurora", "shape P { x, y }; P{1, ‸", "P", "y"),
        ("amu", "f :: (a: u8, b: u8) -> void {}\nx: u8;\nx.f(‸", "f", "b: u8"),
        ("amu", "f :: (a: u8, b: u8) -> void {}\nf(b: ‸", "f", "b: u8"),
        ("amu", "m :: module { f :: (a: u8, b: u8) -> void {} }\nm.f(‸", "f", "a: u8"),
    ],
)
def test_signature_help(language, text, name, active):
    (found,) = signatures(*at_cursor(language, text))
    assert found.name == name and found.parameters[found.active].startswith(active)


def test_no_signature_outside_a_call():
    assert signatures(*at_cursor("noa", "func f(a) {}\nf(1)‸")) == []
    assert signatures(*at_cursor("noa", "func f(‸a) {}")) == []


def test_a_dynamic_name_is_defined_by_every_ident_that_can_supply_it():
    analysis, offset = at_cursor("aurora", DYNAMIC)
    found = names.definitions(analysis, offset)
    assert sorted(each.span.line for each in found) == [2, 3]
    assert [span.line for span in names.references(found, [analysis])] == [1, 2, 3]
    assert [span.line for span in names.references(found, [analysis], with_declarations=False)] == [1]


def test_the_outline_nests():
    def outline(symbols):
        return {each.declaration.name: outline(each.children) for each in symbols}

    analysis, _ = at_cursor(
        "amu", "‸P :: struct { x: u8; }\nm :: module { f :: (a: u8) -> void { b := a; } }"
    )
    assert outline(names.symbols(analysis)) == {"P": {"x": {}}, "m": {"f": {"b": {}}}}


def test_a_word_is_a_keyword_only_in_its_dialect():
    analysis, _ = at_cursor("aurora", "‸ident print = 1; printd print; #- x")
    kinds = [each.kind for each in names.colours(analysis)]
    assert kinds == ["keyword", kinds[1], "number", "keyword", kinds[1], "comment"] and kinds[1] != "keyword"


@pytest.mark.parametrize(
    ("language", "text", "mended"),
    [
        ("aurora", "ident total = 1; print totl;", "ident total = 1; print total;"),
        ("aurora", "print 1\nprint 2;", "print 1;\nprint 2;"),
        ("aurora", "print 1 == 2;", "print 1 equals 2;"),
        ("noa", "let n = 1; n = 2;", "let mut n = 1; n = 2;"),
        ("noa", "let n = 1; if n = 1 { }", "let n = 1; if n == 1 { }"),
        ("noa", "print(1)\nprint(2);", "print(1);\nprint(2);"),
        ("amu", "total := 1; print(totl);", "total := 1; print(total);"),
        ("amu", "a := 1\nprint(a);", "a := 1;\nprint(a);"),
    ],
)
def test_quick_fixes(language, text, mended):
    (problem,) = problems(at_cursor(language, text + "‸")[0])
    assert edited(text, problem.diagnostic.fix) == mended


def ask_everything(analysis, offset):
    """Every span in every answer lies in its text."""
    found = hover(analysis, offset)
    (
        complete(analysis, offset),
        signatures(analysis, offset),
        names.symbols(analysis),
        [*names.colours(analysis)],
    )
    spans = [each.span for each in problems(analysis)] + ([found.span] if found else [])
    spans += names.references(names.definitions(analysis, offset), [analysis])
    assert all(0 <= span.start <= span.end <= len(span.source.text) for span in spans)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_a_half_typed_example_still_gets_answers(path):
    whole = analysed(path)
    for word in [word for word in whole.words if word.role != "comment"][::17]:
        source = Source(whole.source.text[: word.end], whole.source.name, whole.source.path)
        ask_everything(Analysis(source, whole.language, whole.options), word.end)
