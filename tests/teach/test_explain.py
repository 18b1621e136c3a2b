"""`aurorapy explain`: its columns, its stages and its web page."""

import base64
import hashlib
import json
import re
from html.parser import HTMLParser
from itertools import pairwise

import pytest
from rich.cells import cell_len

from aurorapy import pipeline
from aurorapy.cli.explain import STAGES
from aurorapy.options import Options
from aurorapy.teach import stages
from aurorapy.teach.alignment import align
from aurorapy.teach.columns import side_by_side
from aurorapy.text.source import Source
from tests.support import invoke

PROGRAMS = {
    "x.ar": "ident total = 1 + 2;\nprint total;\n",
    "x.noa": "let total = 1 + 2;\nprint(total);\n",
    "x.amu": "total := 1 + 2;\nprint(total);\n",
}
HOSTILE = '#- [bold]{x}[/] :smile: \x1b[2J\necho "</td><script>alert(1)</script> & \u202e";\n'


def columns(text, width, colour=False):
    translation = pipeline.translate(Source(text, "x.ar"), "aurora", Options())
    return side_by_side(align(translation), "aurora", width, colour)


@pytest.mark.parametrize("name", PROGRAMS)
def test_each_line_stands_beside_its_python(save, name):
    done = invoke("explain", save(name, PROGRAMS[name]))
    assert (done.status, done.stderr) == (0, "")
    assert re.search(r"(?m)^1  (\w+ )?total :?= 1 \+ 2; +│ total\b", done.stdout)
    assert re.search(r"(?m)^2  print.total\)?; +│ print", done.stdout)
    assert "\x1b" not in done.stdout


def test_the_tuned_style(save):
    assert "│ total = 3\n" in invoke("explain", "-O", save("x.ar", PROGRAMS["x.ar"])).stdout


@pytest.mark.parametrize("text", ["", "\n\n", "#- only a comment", "nothing;"])
def test_a_program_that_becomes_no_python(text):
    done = invoke("explain", "-", stdin=text)
    assert done.status == 0 and text.strip() in done.stdout


@pytest.mark.parametrize("width", [40, 61, 80])
def test_the_columns_fit_the_terminal_and_lose_nothing(width):
    text = f'ident f = defer {{\n\t\techo "{"日本語 " * 30}{"w" * 90}";\n}};\nf();\n'
    table = columns(text, width).partition("\n\n")[0].splitlines()
    assert max(map(cell_len, columns(text, width).splitlines())) <= width
    assert len({cell_len(re.split("[│┼]", line)[0]) for line in table}) == 1
    left = "".join(line.partition("│")[0][1:] for line in table[2:])
    assert "".join(left.split()) == "".join(text.split())


def test_colour_changes_nothing_else_and_text_stays_text():
    coloured = columns(HOSTILE, 200, colour=True)
    assert "\x1b[35mecho\x1b[0m" in coloured
    assert re.sub("\x1b\\[[\\d;]*m", "", coloured) == columns(HOSTILE, 200)
    assert r"#- [bold]{x}[/] :smile: \x1b[2J" in coloured and "\u202e" not in coloured


@pytest.mark.parametrize("name", PROGRAMS)
@pytest.mark.parametrize(
    ("stage", "expected"),
    [("tokens", r"(?m)^1:\d+ +<name> +total$"), ("tree", r"'total'.* @2:\d"), ("python-ast", r"id='total'")],
)
def test_stage(save, name, stage, expected):
    assert re.search(expected, invoke("explain", "--stage", stage, save(name, PROGRAMS[name])).stdout)


def test_a_stage_does_not_need_the_later_ones_to_succeed():
    def status(stage, text):
        return invoke("explain", "--stage", stage, "-", stdin=text).status

    assert (status("tokens", "1 +"), status("tree", "1 +")) == (0, 1)
    assert (status("tree", "unbound"), status("python-ast", "unbound")) == (0, 1)


def stage(name, text, *options):
    """Its lines, with single spaces."""
    done = invoke("explain", "--stage", name, "-", *options, stdin=text)
    return [" ".join(line.split()) for line in done.stdout.splitlines()]


def test_names_give_each_meaning_and_under_dynamic_scope_each_supplier():
    text = "ident x = 1;\nident f = defer { x; };\nident g = defer { ident x = 2; f(); };\nf(); g();"
    assert stage("names", text)[:6] == [
        "2:19 x dynamic: its caller supplies it",
        "1:7 ident x = 1 may be this constant",
        "3:25 ident x = 2 may be this constant",
        "3:32 f() this call supplies it",
        "4:1 f() this call supplies it",
        "3:32 f the function declared at 2:7",
    ]
    assert stage("names", "let a = 1;\nlet a = a;\nprint(a);", "--language", "noa") == [
        "2:9 a the variable declared at 1:5",
        "3:1 print a built-in",
        "3:7 a the variable declared at 2:5",
    ]


def test_names_are_shown_as_far_as_they_are_known_and_then_the_errors():
    done = invoke("explain", "--stage", "names", "-", stdin="ident a = 1; a + b;")
    assert done.status == 1 and "no declaration is known" in done.stdout and "`b`" in done.stderr


@pytest.mark.parametrize(
    ("language", "text", "expected"),
    [
        ("amu", "n: u8 = 1;\nprint(n + n);", "2:7 n + n u8"),
        ("noa", "let xs = [1];\nprint(xs);", "2:7 xs list of number"),
        ("aurora", "shape P { x };\nident p = P{1};\nprintd p;", "3:8 p P"),
    ],
)
def test_types(language, text, expected):
    assert expected in stage("types", text, "--language", language)


def test_passes_are_diffs_under_their_sentences_and_only_those_that_changed_something():
    lines = stage(
        "passes", "func f(n) => if n > 0 { f(n - 1) } else { 7 };\nprint(f(3));", "--language", "noa"
    )
    sections = "\n".join(lines).split("\n\n")
    assert all(re.match(r"== [\w -]+: .+\.\n", each) and re.search(r"\n[-+] ", each) for each in sections)
    assert "+ while True:" in next(each for each in sections if each.startswith("== tail calls"))
    assert stage("passes", "") == ["No pass changes this program."]


@pytest.mark.parametrize("name", STAGES)
def test_a_stage_s_rows_form_an_outline_that_points_into_the_source(name):
    source = Source("func f(n) => if n > 0 { f(n - 1) } else { 7 };\nprint(f(3));", "x.noa")
    rows = stages.data(name, source, "noa", Options())["rows"]
    assert all(row["depth"] <= above["depth"] + 1 for above, row in pairwise([{"depth": -1}, *rows]))
    assert {row["source"][1] for row in rows if "source" in row} - {2} == {1}
    broken = stages.data(name, Source('let x = "', "x.noa"), "noa", Options())
    assert broken["problem"].startswith("x.noa:1:9: error")


def test_the_page_has_a_tab_for_each_stage():
    held = json.loads(re.search('<div id="data" hidden>([^<&]*)</div>', page_of(HOSTILE))[1])
    assert [each["name"] for each in held["stages"]] == [*stages.STAGES]


def test_a_deep_tree_is_shown_in_linear_space():
    done = invoke("explain", "--stage", "tree", "-", stdin="1" + " + 1" * 2000)
    assert done.stdout.count("Number") == 2001
    assert max(map(len, done.stdout.splitlines())) < 160


class Page(HTMLParser):
    """The tags of a page, and its cells as (view, class, lines, text)."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.cells, self.view, self.cell = [], [], None, None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.tags.append((tag, attributes))
        if tag == "main":
            self.view = attributes["id"]
        if tag == "td" and attributes.get("class") in ("source", "python"):
            self.cell = [self.view, attributes["class"], attributes.get("data-lines"), ""]

    def handle_data(self, data):
        if self.cell:
            self.cell[3] += data

    def handle_endtag(self, tag):
        if tag == "td":
            self.cells.append(tuple(self.cell))
            self.cell = None


def page_of(text, *options):
    done = invoke("explain", "-", "--html", "-", *options, stdin=text)
    assert (done.status, done.stderr) == (0, "")
    return done.stdout


def test_the_page_links_both_styles_to_the_source():
    page = Page(page_of("ident f = defer {\n  ident n = arguments(0);\n  f(n) + 1;\n};\nf(1);\n"))
    assert ("default", "source", "3", "  f(n) + 1;") in page.cells
    assert ("default", "python", "3", "    return add(f(n), 1)") in page.cells
    assert ("default", "python", "1 2", "def f(n):") in page.cells
    assert any(cell[:3] == ("tuned", "python", "3") and "f(n) + 1" in cell[3] for cell in page.cells)
    assert any("a + b" in attributes.get("data-tip", "") for _, attributes in page.tags)


@pytest.mark.parametrize(("options", "shown"), [((), "show-default"), (("-O",), "show-tuned")])
def test_the_page_starts_in_the_style_that_was_asked_for(options, shown):
    assert [each["id"] for _, each in Page(page_of("1;", *options)).tags if "checked" in each] == [shown]


def test_the_page_needs_nothing_else_and_runs_only_its_own_script():
    html = page_of(HOSTILE)
    page = Page(html)
    assert not any({"src", "href"} & attributes.keys() for _, attributes in page.tags)
    assert "url(" not in html and "@import" not in html
    assert [tag for tag, _ in page.tags].count("script") == 1
    assert any("</td><script>alert(1)</script> & " in cell[3] for cell in page.cells)
    for tag in "style", "script":
        digest = hashlib.sha256(re.search(f"(?s)<{tag}>(.*?)</{tag}>", html)[1].encode()).digest()
        assert f"{tag}-src 'sha256-{base64.b64encode(digest).decode()}'" in html


def test_the_page_never_replaces_the_source_or_appears_for_a_bad_program(save, folder):
    assert invoke("explain", save("x.ar", "1;"), "--html", "x.ar").status == 2
    assert (folder / "x.ar").read_text() == "1;"
    assert invoke("explain", save("bad.ar", "1 +;"), "--html", "bad.html").status == 1
    assert not (folder / "bad.html").exists()


def test_a_stage_is_not_a_page(save):
    done = invoke("explain", save("x.ar", "1;"), "--html", "x.html", "--stage", "tree")
    assert done.status == 2 and "cannot be used together" in done.stderr
