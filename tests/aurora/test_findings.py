"""What `analyse` tells a tool about names, shapes and modules, also in broken text."""

import pytest

from aurorapy import pipeline
from aurorapy.aurora import KEYWORDS
from aurorapy.options import Options
from aurorapy.text.diagnostics import CompileError
from aurorapy.text.source import Source
from tests.support import ROOT


def analyse(text, **files):
    def read(path):
        name = path.removeprefix("src/").removesuffix(".ar")
        if name not in files:
            raise FileNotFoundError(path)
        return Source(files[name], path, path)

    return pipeline.analyse(Source(text, "main.ar", "main.ar"), "aurora", Options(read=read))


def declaration(findings, name):
    (only,) = [each for each in findings.declarations if each.name == name]
    return only


def last_use(findings, name):
    return [each for each in findings.uses if each.span.text == name][-1]


def names(declarations):
    return [each.name for each in declarations]


def test_a_free_name_means_every_ident_that_can_supply_it_and_no_other():
    findings = analyse(
        "ident show = defer { print x; };\n"
        "ident relay = defer { show(); };\n"
        "ident x = 1; show();\n"
        "{ ident x = 2; relay(); };\n"
        "{ ident x = 3; };"
    )
    use = last_use(findings, "x")
    assert use.is_dynamic
    assert [each.span.line for each in use.meanings] == [3, 4]
    assert [each.text for each in use.suppliers] == ["show()", "relay()"]
    assert not last_use(findings, "show").is_dynamic


def test_a_function_that_nothing_calls_still_means_the_global():
    findings = analyse("ident f = defer { x; }; ident x = 1; { ident x = 2; };")
    assert [each.value for each in last_use(findings, "x").meanings] == ["1 [0 0 0 0 0 0 0 1]"]


def test_kinds_parameters_and_bytes():
    findings = analyse(
        "ident t = pull [1] 2; ident u = t + 1; ident bad = 1 / 0; ident yes = u bigger t;"
        "ident f = defer { ident b = arguments(1); b; };"
    )
    assert [(each.name, each.kind, each.value) for each in findings.declarations] == [
        ("t", "constant", "258 [0 0 0 0 0 0 1 2]"),
        ("u", "constant", "259 [0 0 0 0 0 0 1 3]"),
        ("bad", "variable", None),
        ("yes", "constant", "true [1]"),
        ("f", "function", None),
        ("b", "parameter", None),
    ]
    assert declaration(findings, "f").parameters == ["arguments(0)", "b"]


def test_shapes_fields_and_members_of_a_module():
    findings = analyse(
        "use geo as g; ident s = g.square(2); printd s.w + (feed(0) as g.Size).h;",
        geo="shape Size { w, h }; ident square = defer { Size{feed(0), feed(0)}; }; { ident hidden = 1; };",
    )
    assert [each.name for each in findings.sources] == ["main.ar", "src/geo.ar"]
    assert names(declaration(findings, "g").members) == ["square", "Size"]
    assert (declaration(findings, "s").type, declaration(findings, "square").type) == ("Size", "returns Size")
    for name in "g", "square", "Size", "w", "h":
        assert last_use(findings, name).meanings == [declaration(findings, name)]
    assert "(feed(0) as g.Size)" in [each.span.text for each in findings.types]


@pytest.mark.parametrize("rest", ["", "\n", ";\n};\nprintd 1;", '\n"open', ");\n"])
def test_a_field_can_be_completed_in_broken_text(rest):
    start = "shape P { x, y };\nident f = defer {\n  ident p = P{1, 2};\n  if p.x { printd(p."
    findings = analyse(start + rest)
    assert findings.diagnostics
    assert last_use(findings, "p").span.end == len(start) - 1
    (p,) = last_use(findings, "p").meanings
    assert names(p.members) == ["x", "y"]
    assert p.visible.start < len(start) <= p.visible.end


def test_a_member_can_be_completed_though_the_module_is_broken():
    findings = analyse("use m as m; printd m.", m="ident a = 1 +; ident b = 2;")
    assert names(last_use(findings, "m").meanings[0].members) == ["a", "b"]


def test_every_keyword_has_a_sentence():
    assert analyse("print 1").keywords.keys() | analyse("printd 1").keywords.keys() == KEYWORDS


@pytest.mark.parametrize("example", ["shapes", "dynamic_scope", "grades"])
def test_text_with_any_piece_missing_gives_what_check_gives(example):
    whole = (ROOT / f"examples/aurora/{example}.ar").read_text(encoding="utf-8")
    for cut in range(0, len(whole), 5):
        for text in whole[:cut], whole[:cut] + whole[cut + 4 :]:
            try:
                expected = pipeline.translate(Source(text, "main.ar"), "aurora", Options()).warnings
            except CompileError as refusal:
                expected = refusal.diagnostics
            findings = analyse(text)
            assert findings.diagnostics == [*expected]
            assert all(each.name == use.span.text for use in findings.uses for each in use.meanings)
