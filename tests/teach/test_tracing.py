"""`--debug`. test_record.py checks that it changes nothing of what a program does."""

import json

import pytest

from tests.support import invoke


def trace(text, *options):
    done = invoke("run", "--debug", "-", *options, stdin=text)
    return [line.strip() for line in done.stderr.partition("---- Trace ----\n")[2].splitlines()]


def test_the_stages_come_first():
    lines = invoke("run", "--debug", "-", stdin="print 1;").stderr.splitlines()
    headings = [line.strip("- ") for line in lines if line.startswith("----")]
    assert headings == ["Tokens", "Syntax tree", "Python", "Trace"]
    assert "print_(1)" in lines


def test_the_trace_is_the_stepper_s_record_with_no_limit():
    text = "let xs = [0]; loop { xs[0] += 1; if xs[0] == 900 { break; } }"
    recorded = invoke("step", "-", "--language", "noa", "--json", "--max-steps", 10**6, stdin=text)
    *steps, _ = json.loads(recorded.stdout)["steps"]
    assert len(steps) > 5000
    assert trace(text, "--language", "noa") == [f"1 | {step['text']}" for step in steps]


def test_tape_operations_show_their_bytes():
    assert trace("ident t = [1, 2];\npush t 9;") == [
        "1 | [1, 2] → 258 [0 0 0 0 0 0 1 2]",
        "1 | t = 258 [0 0 0 0 0 0 1 2]",
        "2 | t → 258 [0 0 0 0 0 0 1 2]",
        f"2 | push t 9 → {(9 << 56) + 1} [9 0 0 0 0 0 0 1]",
        "2 |   [9] came in on the left, and [2] fell off the right.",
    ]


def test_calls_go_by_the_source_s_names_and_show_what_they_take_from_their_caller():
    text = 'ident who? = defer { my-name; };\nident ask = defer { ident my-name = "Ada"; who?(); };\nask();'
    assert trace(text) == [
        "2 | call ask()",
        '2 |   my-name = "Ada"',
        '1 |   call who?(my-name = "Ada")',
        '1 |     my-name → "Ada", from ask',
        '1 |   who? returns "Ada"',
        '2 | ask returns "Ada"',
    ]


def test_a_tail_call_is_a_call_at_the_same_depth():
    lines = trace("func down(n) { if n > 0 { down(n - 1) } else { 7 } }\ndown(2);", "--language", "noa")
    assert [line for line in lines if "down" in line] == [
        *(f"1 | call down(n = {n})" for n in (2, 1, 0)),
        "1 | down returns 7",
    ]


def test_a_loop_of_the_source_s_own_is_no_call():
    text = "func f() { let mut i = 0; loop { i += 1; if i > 2 { return; } } }\nf();"
    lines = trace(text, "--language", "noa")
    assert lines.count("1 | call f()") == 1 and "1 |   i += 1 → 3" in lines


@pytest.mark.parametrize(
    ("language", "start"), [("noa", "let xs = [1]; let mut n = 2;"), ("amu", "xs := [1]; n := 2;")]
)
def test_assignments_and_the_operands_of_an_update(language, start):
    lines = trace(f"{start}\nxs[0] = 5;\nn += xs[0];\nxs[0] *= n;", "--language", language)
    assert [line for line in lines if not line.endswith("]")] == [
        *("1 | n = 2", "2 | xs[0] = 5"),
        *("3 | n → 2", "3 | xs[0] → 5", "3 | n += xs[0] → 7"),
        *("4 | xs[0] → 5", "4 | n → 7", "4 | xs[0] *= n → 35"),
    ]


def test_an_update_finds_its_element_once():
    text = "func at() { print(0); 0 }\nlet xs = [1];\nxs[at()] += 1;\nprint(xs);"
    assert invoke("run", "--debug", "-", "--language", "noa", stdin=text).stdout == "0\n[2]\n"


def test_deep_calls_and_long_values_keep_to_short_lines():
    text = f'ident f = defer {{ if arguments(0) {{ 1 + f(arguments(0) - 1); }}; }}; f(1200) + "{"x" * 999}";'
    lines = trace(text)
    assert any("(1200 deep) call f(" in line for line in lines)
    assert max(map(len, lines)) < 400


def test_a_module_s_lines_carry_its_name(save):
    save("src/lib.ar", "ident inc = defer { feed(0) + 1; };")
    lines = trace("use lib as l;\nl.inc(1);", "-t", "1")
    assert any(line.endswith("lib.ar:1 |   feed(0) + 1 → 2 [2]") for line in lines)


@pytest.mark.parametrize(
    ("language", "entries"),
    [
        ("aurora", "ident f = defer { ident x = arguments(0); 6 / x; };\nf(0);\nf(2);\n"),
        ("noa", "func f(x) => 6 / x;\nf([])\nf(2)\n"),
    ],
)
def test_in_the_repl_a_function_is_traced_in_later_entries(language, entries):
    done = invoke("repl", "--debug", "--language", language, stdin=entries)
    assert done.stdout == "= 3\n"
    assert "<entry 1>:1 | call f(x = 2" in done.stderr
    assert "<entry 1>:1 | f returns 3" in done.stderr  # at the margin again, after the fault
