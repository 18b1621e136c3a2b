"""`aurorapy step`: the record tells what a program does, and changes none of it."""

import json
import re
import runpy

import pytest

from aurorapy import pipeline
from aurorapy.options import Options
from aurorapy.teach import record
from aurorapy.teach.page import step_page
from aurorapy.text.source import Source
from tests.support import ROOT, invoke

CONFORMANCE = ROOT / "tests/conformance"
TOPICS = ["aurora-0.1/scopes", "aurora-0.7/shapes", "noa/run-errors", "amu/arrays"]
CASES = [
    case
    for case in runpy.run_path(str(CONFORMANCE / "check"))["load"](CONFORMANCE / f"{t}.toml" for t in TOPICS)
    if case.get("error", {}).get("phase") != "compile"
] + [
    {"id": path.name, "entry": path.name, "source": path.read_text(encoding="utf-8"), "options": []}
    for path in sorted(ROOT.glob("examples/*/*.*"))
]


def recorded(text, name="x.ar", max_steps=5000, **options):
    return record.record(Source(text, name), pipeline.language_of(name), Options(**options), (), max_steps)


def step_at(made, start):
    """The last step whose text starts so."""
    return [step for step in made["steps"] if step["text"].startswith(start)][-1]


def lit(listing, line, column, last_line, last_column):
    assert line == last_line
    return next(each for each in listing["lines"] if each["number"] == line)["text"][
        column - 1 : last_column - 1
    ]


def variables(made, step, frame=-1):
    return {
        name: made["values"][value] for name, value, *_ in made["frames"][step["frames"][frame]]["variables"]
    }


def texts(made, step, frame=-1):
    return {name: value["text"] for name, value in variables(made, step, frame).items()}


def parts(made, value):
    return {label: made["values"][index] for label, index in value["parts"]}


@pytest.mark.parametrize("case", CASES, ids=[case["id"] for case in CASES])
def test_output_status_and_faults_are_those_of_a_plain_run(case, save):
    command = [*case["options"], save(case["entry"], case["source"]), *case.get("args", [])]
    *steps, last = json.loads(invoke("step", "--json", "--max-steps", 600, *command).stdout)["steps"]
    printed = "".join(step.get("printed", "") for step in (*steps, last))
    assert all({"source", "python"} <= step.keys() for step in steps)
    if last["kind"] == "stop":
        assert (case["stdout"] if "stdout" in case else invoke("run", *command).stdout).startswith(printed)
        return
    plain = invoke("run", "--no-optimize", *command)
    assert (last.get("status", 1), printed) == plain[:2] == invoke("run", "--debug", *command)[:2]
    # A callback stays a call here, and is listed as one, where a plain run has made a loop of it.
    assert last.get("report", "").partition("\n  called from")[0] in plain.stderr


def test_a_step_lights_its_expression_on_both_sides():
    made = recorded('echo "é😀"; print 1 + 2 * 3;')
    step = step_at(made, "2 * 3")
    assert lit(made["files"][0], *step["source"][1:]) == "2 * 3"
    assert lit(made["python"], *step["python"]) == "mul(2, 3)"
    assert made["values"][step["value"]]["tapes"] == (("", (0, 0, 0, 0, 0, 0, 0, 6)),)


def test_frames_have_the_source_s_names_while_they_are_in_scope():
    made = recorded(
        "ident is-on? = 1;\n"
        "ident f = defer { ident n = arguments(0); ident a = { ident inner = 2; inner * n; }; a + 1; };\n"
        "ident later = f(3);"
    )
    assert texts(made, step_at(made, "inner * n")) == {"n": "3", "inner": "2"}
    assert texts(made, step_at(made, "a + 1")) == {"n": "3", "a": "6"}
    assert texts(made, step_at(made, "a + 1"), 0) == {"is-on?": "1"}
    assert texts(made, made["steps"][-1]) == {"is-on?": "1", "later": "7"}


def test_a_dynamic_name_points_at_the_frame_that_supplied_it():
    made = recorded(
        "ident x = 1;\nident show = defer { x + 0; };\nident relay = defer { show() + 0; };\n"
        "ident own = defer { relay();\nident x = 2; relay() + 0; };\nown();"
    )
    reads = [(step["text"], step["supplier"]) for step in made["steps"] if "supplier" in step]
    assert [(text, each["frame"], each["title"], each["source"][1]) for text, each in reads] == [
        ("x → 1", 0, "the top level", 1),
        ("x → 2", 1, "own", 5),
    ]


def test_a_name_bound_among_the_arguments_is_supplied_too():
    made = recorded("ident a = 1;\nident f = defer { a; };\nident g = defer { f(ident a = 2); };\ng();")
    assert step_at(made, "a → 2")["supplier"]["title"] == "g"


def test_a_name_that_only_the_top_level_binds_points_at_it():
    made = recorded("ident x = 1;\nident f = defer { ident y = 2; x + y; };\nf() + x;")
    reads = [(step["text"], step["supplier"]["frame"]) for step in made["steps"] if "supplier" in step]
    assert reads == [("x → 1", 0)]


def test_storage_is_shown_as_it_is_at_each_step():
    made = recorded("printd 1;\nsstore 7 300;\nsstore 7 2;\nsstore 8 3;")
    seen = [texts(made, {"frames": [step["storage"]]}) if "storage" in step else {} for step in made["steps"]]
    assert seen[:4] == [{}, {"7": "300"}, {"7": "2"}, {"7": "2", "8": "3"}]


def test_a_tail_call_replaces_its_frame_but_still_supplies_names():
    made = recorded(
        "ident x = 9;\nident f = defer { ident n = arguments(0); x + 0; ident x = n;\n"
        "if n { f(n - 1); } else { 0; }; };\nf(2);"
    )
    assert max(step["depth"] for step in made["steps"]) == 1
    reads = [(step["text"], step["supplier"]["frame"]) for step in made["steps"] if "supplier" in step]
    assert reads == [("x → 9", 0), ("x → 2", 1), ("x → 1", 2)]


@pytest.mark.parametrize(
    ("code", "sentence", "last_row"),
    [
        ("pull [1, 2] 3", "[3] came in on the right, and [1] fell off the left.", "1:lost 2:kept 3:new"),
        ("push [1, 2] 3", "[3] came in on the left, and [2] fell off the right.", "3:new 1:kept 2:lost"),
        ("head [1, 2] 1", "[1] stayed, and [2] fell off.", "0:zero 1:kept"),
        (
            "tail [1, 2] 3",
            "The count 3 goes round the tape to 1: [2] stayed, and [1] fell off.",
            "0:zero 2:kept",
        ),
        ("300 * 300", "90000 does not fit: [1] fell off the left.", "1:lost 95:kept 144:kept"),
        ("1 - 2", "-1 is below zero, so it borrowed a 1 from beyond the tape.", "255:kept 255:kept"),
    ],
)
def test_what_happened_to_the_bytes(code, sentence, last_row):
    effect = step_at(recorded(f"printb {code};", tape_size=2), code)["effect"]
    assert effect["sentence"] == sentence
    assert " ".join(f"{byte}:{role}" for _, byte, role, _ in effect["rows"][-1]["cells"]) == last_row


@pytest.mark.parametrize("operator", ["pull", "push", "head", "tail", "+", "-", "*", "^"])
def test_a_picture_ends_in_the_true_result(operator):
    numbers = [0, 1, 2, 255, 256, 70_000, 2**24 - 1]
    form = f"printb {operator} {{}} {{}};" if operator.isalpha() else f"printb {{}} {operator} {{}};"
    made = recorded("\n".join(form.format(a, b) for a in numbers for b in numbers), tape_size=3)
    pictured = [step for step in made["steps"] if "effect" in step]
    assert pictured
    for step in pictured:
        on_the_tape = tuple(
            byte for column, byte, *_ in step["effect"]["rows"][-1]["cells"] if 0 <= column < 3
        )
        assert on_the_tape == made["values"][step["value"]]["tapes"][0][1]


def test_noa_shows_what_is_shared_and_what_was_copied():
    made = recorded("let a = [1];\nlet b = a;\nlet c = append(a, a);\nb[0] = 5;", "x.noa")
    last = made["steps"][-1]
    a, b, c = (each["to"] for each in variables(made, last).values())
    objects = {made["values"][each]["id"]: parts(made, made["values"][each]) for each in last["objects"]}
    assert a == b != c
    assert (objects[a][0]["text"], objects[c][0]["text"], objects[c][1]["to"]) == ("5", "1", a)


def test_a_closure_shows_what_it_captured():
    made = recorded("func make() { let mut n = 0; () => { n += 1; n } }\nlet f = make();\nf(); f();", "x.noa")
    step = step_at(made, "n += 1")
    assert [(each[0], each[2]) for each in made["frames"][step["frames"][-1]]["variables"]] == [
        ("n", "captured")
    ]
    assert texts(made, step) == {"n": "2"}


def test_amu_holds_values_and_points_at_them():
    made = recorded(
        "P :: struct { x: s64; }\nmain :: () -> s32 {\n a: P = (x: 1); b := a; p := &a; p.x = 2;\n"
        " n := 3; q := &n; xs := [1, 2, 3]; v := xs[1..3];\n print(b, *q, v); 0 }",
        "x.amu",
    )
    step = step_at(made, "print")
    seen = variables(made, step)
    assert (parts(made, seen["a"])["x"]["text"], parts(made, seen["b"])["x"]["text"]) == ("2", "1")
    assert seen["p"]["to"] == seen["a"]["id"] != seen["b"].get("id")
    assert (seen["n"]["text"], seen["q"]["to"]) == ("3", seen["n"]["id"])
    assert (seen["v"]["to"], seen["v"]["within"]) == (seen["xs"]["id"], (1, 3))
    assert not step["objects"]


def test_an_amu_copy_is_its_own_though_the_python_could_do_without_it():
    made = recorded(
        "P :: struct { x: s64; }\nmain :: () -> void {\n a: P = (x: 1); b := a; b.x = 2;\n"
        " c: P = (x: 3); d := c; p := &c; print(p.x);\n}",
        "x.amu",
    )
    seen = variables(made, step_at(made, "print"))
    assert [parts(made, seen[name])["x"]["text"] for name in "abcd"] == ["1", "2", "3", "3"]
    assert seen["p"]["to"] == seen["c"]["id"] != seen["d"].get("id")


def test_amu_s_constants_are_in_the_frame_that_declares_them():
    made = recorded(
        "N :: 6 * 7; P :: struct { x: f32; s: u8[2]; } V :: variant { A(u8), B }\n"
        'O: P : (0.1, "ab"); T :: [V.A(1), V.B]; LONG :: { t: u8[999]; t };\n'
        "level :: 1; :{ level = 2; };\n"
        "f :: (x: ?T) -> void { K :: 3; ZERO: T : 0; { INNER :: 4; } print(x + K); }\n"
        "main :: () -> void { OWN :: 5; f(1); f(0.5); }",
        "x.amu",
    )
    for step in (each for each in made["steps"] if each["text"].startswith("x + K")):
        top, main, inner = (texts(made, step, frame) for frame in range(3))
        assert re.fullmatch(r"\[(0, ){20,}0?,?\.\.\.", top.pop("LONG"))
        assert top == {"N": "42", "O": '(x: 0.1, s: "ab")', "T": "[A(1), B]"}
        assert main == {"OWN": "5"} and inner.keys() == {"x", "K"}
    assert texts(made, made["steps"][-1]).keys() == {"N", "O", "T", "LONG"}


def test_the_variables_of_an_amu_module_stand_at_the_top_level():
    made = recorded(
        "m :: module { K :: 2; inner :: module { n := 1; } bump :: () -> void { inner.n += K; } }\n"
        "m.bump(); print(m.inner.n);",
        "x.amu",
    )
    step = step_at(made, "inner.n += K")
    assert texts(made, step) == {}
    assert texts(made, step, 0) == texts(made, made["steps"][-1]) == {"m.K": "2", "m.inner.n": "3"}


def test_a_name_that_a_function_binds_for_itself_is_no_longer_its_caller_s():
    made = recorded(
        "ident f = defer { x + 0; ident x = 2; x + 1; };\n{ ident x = 1; f(); };\n{ ident x = 3; f(); };"
    )
    for start, held in ("call f", ("3", "dynamic")), ("x + 1", ("2", "local")):
        ((_, value, role, *_),) = made["frames"][step_at(made, start)["frames"][-1]]["variables"][-1:]
        assert (made["values"][value]["text"], role) == held


def test_every_form_of_amu_s_assignments_is_a_step():
    made = recorded(
        "P :: struct { x: s64; }\na: P = (x: 1); p := &a; m := &a.x; xs := [1, 2]; v := xs[0..1];\n"
        "b: P = (x: 7); ys := [3, 4];\n*m += 1; a = b; xs = ys; print(*p, v);",
        "x.amu",
    )
    assigned = [step["text"] for step in made["steps"] if step["kind"] == "assign"]
    assert assigned[-3:] == ["*m += 1 → 2", "a = b → (x: 7)", "xs = ys → [3, 4]"]


def test_amu_says_where_an_integer_wraps():
    step = step_at(recorded("level: u8 = 250;\nlevel += 10;", "x.amu"), "level += 10")
    assert (step["text"], step["effect"]["sentence"]) == (
        "level += 10 → 4",
        "260 does not fit `u8`, and wraps round to 4.",
    )


def test_a_fault_is_the_last_step_and_has_its_frames():
    made = recorded("ident f = defer { ident n = arguments(0); 6 / n; };\nprint 1;\nf(0);")
    last = made["steps"][-1]
    assert (last["kind"], last["text"], texts(made, last)) == ("fault", "division by zero", {"n": "0"})
    assert lit(made["files"][0], *last["source"][1:]) == "6 / n"
    assert lit(made["python"], *last["python"]) == "div(6, n)"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("x.ar", "ident f = defer { f(); }; f();"),
        ("x.ar", "ident f = defer { 1 + f(); }; f();"),
        ("x.noa", "loop {}"),
        ("x.amu", "loop {}"),
    ],
)
def test_an_endless_run_stops_and_says_so(name, text):
    steps = recorded(text, name, max_steps=200)["steps"]
    assert len(steps) == 200 and steps[-1]["kind"] == "stop" and "200 steps" in steps[-1]["text"]
    assert len(steps[-1]["frames"]) <= 1 + record.MAX_FRAMES


def test_huge_and_cyclic_values_and_output_are_clipped():
    text = 'let mut xs = [0]; let mut s = "ab"; let mut i = 0;\n'
    text += 'loop { if i == 18 { break; } xs = concat(xs, xs); s = "\\{s}\\{s}"; i += 1; }\n'
    made = recorded(text + "xs[0] = xs; print(s); print(s);", "x.noa")
    (largest,) = (made["values"][each] for each in made["steps"][-1]["objects"])
    assert (largest["size"], len(largest["parts"])) == (2**18, 24)
    assert parts(made, largest)[0]["to"] == largest["id"]
    assert "".join(step.get("printed", "") for step in made["steps"]).endswith("is left out.]\n")
    assert len(step_page(made)) < 400_000


def test_a_frame_keeps_its_newest_variables():
    made = recorded("".join(f"ident v{n} = {n};" for n in range(100)))
    assert [*texts(made, made["steps"][-1])] == [f"v{n}" for n in range(60, 100)]
    assert made["frames"][made["steps"][-1]["frames"][0]]["clipped"]


def test_a_record_has_a_largest_size(monkeypatch):
    monkeypatch.setattr(record, "STEP_BYTES", 20_000)
    made = recorded("let mut i = 0; loop { i += 1; }", "x.noa", max_steps=10**9)
    assert "largest size" in made["steps"][-1]["text"] and len(json.dumps(made, separators=",:")) < 22_000


def test_the_page_is_named_after_the_file_and_holds_the_record_as_text(save, folder):
    done = invoke("step", save("in/a.ar", 'echo "</div><script>&amp;";\nprint arguments(0);'), "-0")
    assert (done.status, done.stdout) == (0, "") and done.stderr.startswith("wrote a.html")
    html = (folder / "a.html").read_text(encoding="utf-8")
    held = re.search('<div id="data" hidden>([^<&]*)</div>', html)[1]
    assert json.loads(held) == json.loads(invoke("step", "in/a.ar", "-0", "--json").stdout)
    assert json.loads(held)["format"] == 1
    assert html.count("<script") == 1 and "default-src 'none'" in html
    assert not re.search(r"(?m)^@?(import|export) |innerHTML|url\(", html)


def test_nothing_runs_or_is_written_unless_it_can_be_kept(save, folder):
    assert invoke("step", save("a.ar", "print 1;"), "--html", "a.ar").status == 2
    assert invoke("step", "a.ar", "--html", "a.html", "--json").status == 2
    assert invoke("step", "a.ar", "--max-steps", 0).status == 2
    assert invoke("step", save("bad.ar", "1 +;")).status == 1
    assert {each.name for each in folder.iterdir()} == {"a.ar", "bad.ar"}


def test_a_module_s_steps_are_in_its_own_file(save):
    save("src/lib.ar", "ident base = 4;\nident inc = defer { feed(0) + base; };")
    made = recorded("use lib as l;\nprintd l.inc(1);")
    index, *at = step_at(made, "feed(0) + base")["source"]
    assert (
        made["files"][index]["name"].endswith("lib.ar") and lit(made["files"][index], *at) == "feed(0) + base"
    )
