"""Deep and long programs, which CPython's own limits must not stop."""

import pytest

import aurorapy
from tests.support import outcomes

START = "let mut x = 1; let xs = [0, 1]; let t = true; func f(v) => v;\n"
NESTINGS = {
    "brackets": ("(0 + ", ")"),
    "calls": ("f(", ")"),
    "indices": ("xs[", "]"),
    "blocks": ("{ let x = x; ", " }"),
    "ifs": ("if t { x += 0; ", " } else { 0 }"),
    "short circuits": ("t and { x += 0; ", " }"),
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
