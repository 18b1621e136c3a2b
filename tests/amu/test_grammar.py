"""`while`, the three-part `for` and `; else` beside what looks like them, and the checker's imports."""

import graphlib
import re

import pytest

import aurorapy
from tests.support import ROOT


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("while := 3; while + 1", 4),
        ("f :: (while: s64) -> s64 { while } f(2)", 2),
        ("V :: variant { while(s64) } switch (V.while(5)) { while(a) => a }", 5),
        ("V :: variant { A(s64) } switch (V.A(5)) { A(while) => while * 2 }", 10),
        ('n := 0; if (n) "text"; else if (n + 1) n = 7; else 2.5; n', 7),
        ("f :: (n: s64) -> s64 { if (n) return 1; else return 2; } f(0)", 2),
        ("n := 0; if (1) if (0) n = 1; else n = 2; n", 2),
        ("n := 0; for (x: :[1, 2]) n += x; for (x: { n += 1; [4] }) n += x; n", 8),
        ("n := 0; for (while: 0..3) n += while; n", 3),
        ("f :: (a: ?while) -> while { a } f(1)", 1),
        ('V :: variant { A } n := 0; while (n < 2) n += 1; "while:"; /* while: */ n', 2),
        ("n := 0; if (0) for (;;) break; else n = 9; n", 9),
        ("n := 0; switch (1) { 1 => if (0) n = 1; else n = 2; _ => {} } n", 2),
        ("n := 0; for (if (0) n = 1; else n = 2; n < 5;) n += 2; n", 6),
        ("i := 5; n := 0; for (i := i - 2; i < 5; i += 1) { i := 1; n += i; } n * 10 + i", 25),
    ],
)
def test_value(text, value):
    assert aurorapy.run(text, language="amu") == value


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x := if (1) 1; else 2;", "type 'void'"),
        ("x := if (0) 1 else if (1) 2; else 3;", "mismatched if/else"),
        ("if (1) 1;; else 2;", "found `else`"),
        ("x := while (0) 1;", "type 'void'"),
        ("f :: () -> s64 { for (;;) return 1; }", "its body is `void`"),
        ("for (i := 0; i < 1; i += 1) {} i;", "unknown identifier 'i'"),
        ("loop while (break) {}", "cannot stand in the test"),
        ("P :: struct { while: s64; } while (1) { break; }", "`while` is a name in this file"),
        ("P :: struct { while: s64; } while (1);", "`while` is a name in this file"),
    ],
)
def test_error(text, words):
    with pytest.raises(aurorapy.CompileError, match=words):
        aurorapy.to_ast(text, language="amu")


def test_the_imports_of_the_checker_have_no_circle():
    files = {each.stem: each.read_text("utf-8") for each in (ROOT / "aurorapy/amu/checker").glob("*.py")}
    statement = r"from aurorapy\.amu\.checker(?:\.(\w+)| import (\([^)]*\)|.*))"
    imports = {
        name: re.findall(r"\w+", " ".join(map("".join, re.findall(statement, text))))
        for name, text in files.items()
    }
    order = [*graphlib.TopologicalSorter(imports).static_order()]
    assert order.index("scopes") < order.index("calls") < order.index("expressions")
