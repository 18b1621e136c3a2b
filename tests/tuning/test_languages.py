"""The shared passes serve all three languages, and Aurora's own passes fit in among them."""

import pytest

import aurorapy
from aurorapy import pipeline
from aurorapy.emit.bundle import Runtime
from aurorapy.options import Options
from aurorapy.text.source import Source
from tests.support import ROOT, outcome, outcomes, program_part

EVEN_AND_ODD = {
    "aurora": """
        ident even? = defer { if feed(0) equals 0 { 1; } else { odd?(feed(0) - 1); }; };
        ident odd? = defer { if feed(0) equals 0 { 0; } else { even?(feed(0) - 1); }; };
        printd even?(1200000);
    """,
    "noa": """
        func even(n) { if n == 0 { 1 } else { odd(n - 1) } }
        func odd(n) { if n == 0 { 0 } else { even(n - 1) } }
        print(even(1200000));
    """,
    "amu": """
        even :: (n: s64) -> s64 { if (n == 0) 1 else odd(n - 1) }
        odd :: (n: s64) -> s64 { if (n == 0) 0 else even(n - 1) }
        main :: () -> void { print(even(1200000)); }
    """,
}
LOOP = "ident go = defer {{ ident n = feed(0); if n equals 0 {{ 0; }} else {{ {}; go(n - 1); }}; }}; go(3);"


@pytest.mark.parametrize("language", EVEN_AND_ODD)
def test_tail_calls_between_functions_go_deeper_than_the_limit_on_calls(language):
    assert outcome(aurorapy.run, EVEN_AND_ODD[language], language=language) == ("1\n", False)


@pytest.mark.parametrize("language", EVEN_AND_ODD)
def test_the_docs_have_every_pass_in_its_order(language):
    source = Source(EVEN_AND_ODD[language], "a")
    names = [each.name for each in pipeline.passes(source, language, Options(True))[1:]]
    page = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    positions = [page.index(f"\n| {name} |") for name in names]
    assert positions == sorted(positions)


@pytest.mark.parametrize(
    ("body", "printed"),
    [
        ("printd (sload 1) + put(n) + (sload 1)", "6\n7\n4\n"),
        ("printd twice(sload 1); put(n)", "0\n6\n4\n"),
        ("false and put(n); printd sload 1", "3\n2\n1\n"),
        ("printd put(next()) - put(next()) / 2 * 2", "18446744073709551615\n" * 3),
    ],
)
def test_storage_is_read_and_written_in_the_order_of_the_source(body, printed):
    helpers = """
        ident put = defer { sstore 1 feed(0); };
        ident next = defer { (sload 1) + 1; };
        ident twice = defer { ident old = feed(0); sstore 1 9; old + old; };
    """
    assert set(outcomes(helpers + LOOP.format(body)).values()) == {(printed, False)}


def test_a_loop_that_starts_with_a_boolean_or_a_string_keeps_it_whole():
    source = """
        ident go = defer { ident n = arguments(0); if n smaller 2 { print n; go(n + 1); }; };
        go(true);
    """
    assert set(outcomes(source).values()) == {("[1]\n", False)}


@pytest.mark.parametrize(
    ("use", "value"),
    [
        ("pull n x", 0x01_02_0000_0001),
        ("tail x 1 + n", 0x01_0000_0002),
        ("x - x / 0x100000 * 0x100000 + n; x", 0x02_0000_0001),
    ],
)
def test_a_variable_is_wrapped_if_any_read_sees_its_high_bits(use, value):
    body = f"ident n = feed(0); ident x = n * n; if feed(1) {{ go(n, 0); }} else {{ {use}; }};"
    source = f"ident go = defer {{ {body} }}; printd go(0x100000001, 1); go(-1, 0);"
    assert set(outcomes(source).values()) == {(f"{value}\n", False)}


@pytest.mark.parametrize(
    ("other", "call", "printed"),
    [
        ("one(P{feed(0) + 10, 2}, P{3, 4})", "other(1)", "11 2 3 4"),
        (
            "ident q = feed(0) as P; ident p = feed(1) as P; one(P{q.x + 10, q.y}, P{p.x, p.y + 1})",
            "one(P{1, 2}, P{3, 4})",
            "12 2 5 5",
        ),
    ],
)
def test_functions_that_end_in_each_other_keep_their_shapes_apart(other, call, printed):
    source = f"""
        shape P {{ x, y }};
        shape Four {{ a, b, c, d }};
        ident one = defer {{
          ident p = feed(0) as P; ident q = feed(1) as P;
          if p.x bigger 5 {{ Four{{p.x, p.y, q.x, q.y}}; }}
          else {{ other(P{{p.x + 1, p.y}}, P{{q.x + 2, q.y}}); }};
        }};
        ident other = defer {{ feed(1); {other}; }};
        printd {call};
    """
    assert set(outcomes(source).values()) == {(printed + "\n", False)}


def test_a_new_variable_spares_those_of_code_that_is_not_tuned():
    source = LOOP.format("0") + "{ ident operand = 5; printd head go(3) 1; printd operand; }; 0;"
    assert outcome(aurorapy.run, source) == ("0\n5\n", False)


@pytest.mark.filterwarnings("error")
def test_python_has_no_warning_for_a_field_in_a_scope_that_is_never_called():
    source = "shape P { x }; ident f = defer { 0; }; { ident f = 1; }; printd defer { f() as P.x; } + 1;"
    assert set(outcomes(source).values()) == {("2\n", False)}


def test_a_tail_cycle_can_be_called_in_a_program_whose_calls_are_packed():
    wide = f"ident wide = defer {{ if feed(0) {{ 1 + wide({'0, ' * 40}); }} else {{ even?(4); }}; }};"
    source = EVEN_AND_ODD["aurora"].replace("printd even?(1200000);", wide + "printd wide(1);")
    assert set(outcomes(source).values()) == {("2\n", False)}


def test_arrays_are_compared_before_a_later_change_to_one():
    source = """
        bump :: (same: s64, p: s64[]) -> s64 { p[0] += 1; same }
        for (_: 0..1) { a := [1]; b := [1]; print(a == b, bump(a != b, a), bump(a == b, b)); }
        s := "ab"; v: u8[] = s;
        for (i := 0; i < (s == "ab") * 3; i += 1) { v[0] = 0; print(1); }
    """
    assert set(outcomes(source, language="amu").values()) == {("1 0 0\n1\n", False)}


def test_an_inlined_update_fails_after_what_was_printed_before_it():
    source = """
        say :: (n: u64) -> u64 { for (_: 0..1) print(n); n }
        share :: (a: u64, b: u64) -> u64 { a /= b; a }
        for (i: 0..2) print(say(1) + share(4, (u64)i));
    """
    assert set(outcomes(source, language="amu").values()) == {("1\n", True)}


def test_a_step_is_read_from_a_payload_only_under_its_tag():
    source = """
        Pace :: variant { By(s64), Halt }
        go :: (pace: Pace) -> void {
          i := 0;
          while (i < 3) { print(i); switch (pace) { By(step) => i += step; Halt => break; } }
        }
        go(Pace.By(2)); go(Pace.Halt);
    """
    assert set(outcomes(source, language="amu").values()) == {("0\n2\n0\n", False)}


@pytest.mark.parametrize(("bad", "test"), [("()", "k < 3"), ("()", "k + 1 == 2"), ("0", "4 / k > 1")])
def test_a_step_is_worked_out_only_behind_the_test_that_makes_it_safe(bad, test):
    source = f"""
        func count(k, n) {{
          let mut i = 0;
          loop {{
            if i >= n {{ break; }}
            if k == {bad} {{ break; }}
            print(i);
            i += if {test} {{ 1 }} else {{ 2 }};
          }}
        }}
        count(1, 2); count({bad}, 2);
    """
    assert set(outcomes(source, language="noa").values()) == {("0\n1\n", False)}


@pytest.mark.parametrize("call", ["pair(o.y)", "pair_of_y(o)"])
def test_an_inlined_read_stays_behind_the_check_that_makes_it_safe(call):
    source = f"""
        func pair(a) {{ [a, a] }}
        func pair_of_y(p) {{ let y = p.y; [y, y] }}
        func show(o) {{ loop {{ print([print(0), o.x, {call}]); break; }} }}
        show({{ x: 1, y: 2 }}); show(());
    """
    assert set(outcomes(source, language="noa").values()) == {("0\n[(), 1, [2, 2]]\n0\n", True)}


@pytest.mark.parametrize("test", ["i >= n", "i > 2 or i >= n"])
def test_a_fault_in_a_negated_comparison_is_placed_there(test):
    source = f"func f(n) {{ let mut i = 0; loop {{ if {test} {{ break; }} i += 1; }} }} f(()); f(0 / 0);"
    with pytest.raises(aurorapy.RunError, match=f":1:{source.index('i >=') + 1}:"):
        aurorapy.run(source, language="noa")


def test_a_counter_can_be_wrapped_past_its_bound():
    source = "i := -5; while (i != -1) { print((s8)i); if (i > 0) break; i = (u8)(i + 1); }"
    assert set(outcomes(source, language="amu").values()) == {("-5\n-4\n", False)}


@pytest.mark.parametrize(
    "bound", ["n - 0.5", "(n - 1) / 2", "100 / n + n", "if n > 0 { 2 } else { n - 0.5 }"]
)
def test_a_second_bound_may_be_whole_only_behind_the_first(bound):
    source = f"""
        func count(n) {{
          let mut i = 0;
          loop {{ if i >= n or i >= ({bound}) {{ break; }} print(i); i += 1; }}
        }}
        count(0); print(7);
    """
    assert set(outcomes(source, language="noa").values()) == {("7\n", False)}


def test_a_name_in_a_pattern_is_no_total_of_the_loop_around_it():
    source = """
        Slot :: variant { Full(s64), Empty }
        first_plus :: (slots: Slot[], more: s64) -> s64 {
          for (slot: slots) switch (slot) { Full(n) => { n += more; return n; } Empty => {} }
          print(0);
          -1
        }
        print(first_plus([Slot.Empty], 1)); print(first_plus([Slot.Full(0x7FFFFFFFFFFFFFFF)], 1));
    """
    assert set(outcomes(source, language="amu").values()) == {(f"0\n-1\n{-(2**63)}\n", False)}


def test_a_variable_that_only_dropped_code_assigns_is_left_alone():
    source = """
        func square(a) { a * a }
        func make() {
          let mut a = 1; let mut i = 0;
          let g = (xs) => { if false { a = 2; i = 2; } loop { print(square(xs[0])); break; } };
          g([3]);
          loop { if i >= 2 { break; } print(a); i += 1; }
        }
        make();
    """
    assert set(outcomes(source, language="noa").values()) == {("9\n1\n1\n", False)}


def test_a_step_whose_assignment_was_dropped_is_not_read():
    source = """
        func f(k) {
          if k < 5 { let step = 3; print(step); }
          let mut i = 0;
          loop { if i >= 2 { break; } let step = loop { if false { break 2; } return 4; }; i += step; }
        }
        print(f(9)); f(1);
    """
    assert set(outcomes(source, language="noa").values()) == {("4\n3\n", False)}


def test_two_keys_are_never_taken_for_one():
    source = 'let o = { mut "Store()": 1, "Load()": 10 }; o."Store()" = o."Load()" + 1; print(o."Store()");'
    assert set(outcomes(source, language="noa").values()) == {("11\n", False)}


def test_a_wide_tape_wraps_by_a_constant():
    python = program_part(LOOP.format("printd n * feed(1)") + "go(1, feed(0));", optimize=True, tape_size=32)
    assert "% MODULUS" in python and "2**256" not in python


def test_ctrl_c_while_folding_stays_what_it_is(monkeypatch):
    def load(runtime, names, namespace):
        namespace["div"] = interrupt

    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(Runtime, "load", load)
    with pytest.raises(KeyboardInterrupt):
        aurorapy.transpile("print 6 / 2;", optimize=True)
