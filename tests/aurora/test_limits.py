"""Flat source stays flat, nesting works up to its limit, and past it there is a message."""

import pytest

import aurorapy
from tests.support import COMMAND, outcomes, spawn

ONE = "ident x = feed(0) + 1; ident id = defer { feed(0); };"
NESTINGS = [
    ("(x * ", ")"),
    ("id(", ")"),
    ("[", "]"),
    ("{ ident y = ", "; y; }"),
    ("if x { printd 1; ", "} else { 0; }"),
    ("1 * if x { ", "} else { printd 0; }"),
    ("branch { 0: 0, { printd 1; 0; }: 0, x equals 5: 0, ", "}"),
    ("if ", " { 1; }"),
    ("- -", ""),
    ("printd ", ""),
    ("tail pull 1 ", " 1"),
]
CHAINS = [
    " * ".join(["x"] * 300),
    " ^ ".join(["id(x)"] * 300),
    " and ".join(["x"] * 300),
    "branch { " + "x equals 0: 0, " * 300 + "1; }",
    "1 * branch { " + "{ ident z = 0; z; }: 0, " * 120 + "1; }",
]


def last_lines(expression):
    """The expression at the top level, and in a loop, where every tuning pass sees it."""
    loop = f"ident go = defer {{ ident r = {expression}; if feed(0) {{ go(0); }} else {{ r; }}; }};"
    found = outcomes(f"{ONE} {loop} ident r = {expression}; printd r + go(1);")
    return {(output.splitlines()[-1], has_failed) for output, has_failed in found.values()}


@pytest.mark.parametrize(("opener", "closer"), NESTINGS)
def test_nesting_works_64_deep(opener, closer):
    assert last_lines(opener * 64 + "x" + closer * 64) == {("2", False)}


def test_deferred_scopes_nest_64_deep():
    source = "ident f = defer { " * 64 + "printd 5;" + "}; f();" * 64
    assert set(outcomes(source).values()) == {("5\n", False)}


@pytest.mark.parametrize(("opener", "closer"), NESTINGS)
def test_deeper_nesting_is_refused(opener, closer):
    with pytest.raises(aurorapy.CompileError, match="nested more than"):
        aurorapy.transpile(ONE + opener * 2000 + "x" + closer * 2000)


@pytest.mark.parametrize("chain", CHAINS, ids=lambda chain: chain[:20])
def test_a_chain_is_no_nesting(chain):
    assert last_lines(chain) == {("2", False)}


@pytest.mark.parametrize(("operator", "style"), [("+", "--no-optimize"), ("^", "-O")])
def test_a_chain_does_not_use_the_c_stack(operator, style):
    source = f"{ONE} printd 0 * ({f' {operator} '.join(['x'] * 40_000)});"
    assert spawn(*COMMAND, "run", style, "-", stdin=source) == (0, "0\n", "")


@pytest.mark.parametrize("style", [[], ["--no-optimize"]])
def test_a_wide_call_does_not_use_the_c_stack(style):
    names = [f"k{n}" for n in range(31)]
    source = f"ident f = defer {{ if feed(0) {{ 1 + f(feed(0) - 1); }} else {{ {' + '.join(names)}; }}; }};"
    source += "{" + "".join(f"ident {name} = 1;" for name in names) + "printd f(60_000); };"
    assert spawn(*COMMAND, "run", *style, "-", stdin=source) == (0, "60031\n", "")


def test_a_source_may_have_8_mib():
    assert aurorapy.run("7".ljust(8 * 2**20)) == 7
    with pytest.raises(aurorapy.CompileError, match="at most 8 MiB"):
        aurorapy.run("7".ljust(8 * 2**20 + 1))
