"""Deep and long programs, which CPython's own limits must not stop."""

import ast

import pytest

import aurorapy
from tests.support import COMMAND, outcomes, spawn

START = "let mut x = 1; let xs = [0, 1]; let t = true; func f(v) => v;\n"
NESTINGS = {
    "brackets": ("(0 + ", ")"),
    "calls": ("f(", ")"),
    "indices": ("xs[", "]"),
    "blocks": ("{ let x = x; ", " }"),
    "ifs": ("if t { x += 0; ", " } else { 0 }"),
    "short circuits": ("t and { x += 0; ", " }"),
    "mixed short circuits": ("() or t and { x += 0; ", " }"),
    "short circuits in ifs": ("if t { () or t and ", " } else { 0 }"),
    "interpolations": ('"\\{', '}\\{""}"'),
    "signs": ("-", ""),
}
CHAINS = {
    "operators": "x" + " * x" * 600,
    "short circuits": "x" + " and { x += 0; x }" * 150,
    "fields": "{ let o = dyn { x: 1 }; o.o = o; o" + ".o" * 300 + ".x }",
    "else ifs": "".join(f"if x == -{n} {{ {n} }} else " for n in range(120)) + "{ x }",
}


def check_prints_one(expression):
    assert set(outcomes(f"{START}print({expression});", language="noa").values()) == {("1\n", False)}


@pytest.mark.parametrize("name", NESTINGS)
def test_sixty_four_levels(name):
    opener, closer = NESTINGS[name]
    check_prints_one(opener * 64 + "x" + closer * 64)


@pytest.mark.parametrize("name", CHAINS)
def test_a_chain_is_not_nesting(name):
    check_prints_one(CHAINS[name])


def test_deep_short_circuits_still_skip_what_they_should():
    skipped = '{ if t { print("then"); } else if x { print("else if"); } else { print("else"); } 0 }'
    inner = f"{{ print(not t, false); x }} or {skipped}"
    source = START + "print(" + "() or t and (" * 10 + inner + ")" * 10 + ");"
    assert set(outcomes(source, language="noa").values()) == {("false1\n", False)}


def test_sixty_four_lambdas():
    check_prints_one("(" + "() => " * 64 + "x)" + "()" * 64)


def test_nineteen_loops_in_a_function_that_is_a_loop_itself():
    loops = "loop { " * 19 + "break; }" * 19
    check_prints_one(f"{{ func g(n) {{ {loops} if n == 1 {{ n }} else {{ g(n - 1) }} }} g(3) }}")


@pytest.mark.parametrize(
    ("source", "limit"),
    [("loop { " * 20 + "}" * 20, "more than 19 loops"), ("(" * 500 + "1" + ")" * 500, "more than 80 levels")],
)
def test_past_a_limit_the_error_names_it(source, limit):
    with pytest.raises(aurorapy.CompileError, match=limit):
        aurorapy.transpile(source, language="noa")


def test_a_tail_call_after_a_short_circuit_takes_no_depth():
    assert aurorapy.run("func even(n) => n == 0 or even(n - 2); even(2400000)", language="noa") is True


@pytest.mark.parametrize(
    ("body", "printed"),
    [
        ("if n == 0 { return print(0); } f(n - 1)", "0\n()"),
        ("if n == 0 { return; } if n == 9 { return f(n - 2); } f(n - 1);", "()"),
        ("[(), 1][n > 0] and f(n - 1)", "()"),
        ("n == 0 or (n > 0 and f(n - 1))", "true"),
        ("n == 0 or { let m = n - 1; if m > 5 { f(m) } else { f(0) } }", "true"),
        ("func g(k) => if k > 0 { 1 + g(k - 1) } else { 0 }; if n == 0 { g(2) } else { f(n - 1) }", "2"),
        ("func g() => 1; let h = () => g; if n == 0 { h()() } else { f(n - 1) }", "1"),
        ("if n == 0 { filter([7, 8], (_, i) => i > 0) } else { f(n - 1) }", "[8]"),
        ("func g(_, i) => i; if n == 0 { map([7, 8], g) } else { f(n - 1) }", "[0, 1]"),
    ],
)
def test_a_last_call_of_itself_is_a_loop(body, printed):
    source = f"func f(n) {{ {body} }} print(f(20));"
    [f] = [each for each in aurorapy.to_ast(source, language="noa").body if getattr(each, "name", "") == "f"]
    assert not any(isinstance(each, ast.Name) and each.id == "f" for each in ast.walk(f))
    assert set(outcomes(source, language="noa").values()) == {(printed + "\n", False)}


def listed(count, prefix=""):
    return ", ".join(f"{prefix}{n}" for n in range(count))


@pytest.mark.parametrize("width", [29, 30, 33])
def test_a_wide_function_takes_any_number_of_arguments(width):
    counts = 28, 29, 30, 31, 40
    calls = "".join(f"print(f({listed(count)}));" for count in counts)
    source = f"let f = ({listed(width, 'a')}) => [a28, a{width - 1}]; {calls}"
    printed = "".join(f"[{28 if n > 28 else ()}, {width - 1 if n >= width else ()}]\n" for n in counts)
    assert set(outcomes(source, language="noa").values()) == {(printed, False)}


def test_a_wide_tail_call_is_a_loop_like_any_other():
    body = (
        f"if n == 0 {{ [a0, a31] }} else if n == 9 {{ g(0, 7) }} else {{ g(n - 1, a31, {listed(31, 'a')}) }}"
    )
    source = f"func g(n, {listed(32, 'a')}) => {body}; print([g(2, {listed(32)}), g(9, {listed(32)})]);"
    assert set(outcomes(source, language="noa").values()) == {("[[30, 29], [7, ()]]\n", False)}


def test_deep_recursion_through_a_wide_call():
    names = listed(35, "a")
    source = f"func g(n, {names}) => if n == 0 {{ a34 }} else {{ 1 + g(n - 1, {names}) }};"
    source += f"print(g(100000, {listed(35)}));"
    assert spawn(*COMMAND, "run", "--language", "noa", "-", stdin=source) == (0, "100034\n", "")
