"""Habits from other languages get one error each, or a warning where they are amu too."""

import pytest

from aurorapy import pipeline
from aurorapy.options import Options
from aurorapy.text.source import Source

KNOWN = "#import array; P :: struct { x: s64; } V :: variant { Red } n := 1; xs := [1]; p: P; q := &p;\n"

HINTED = {
    "switch (n) {\n 1 => n // 2;\n _ => 3;\n}": "`n / 2`",
    "for k := 2; k < n; k++ {\n  print(k);\n}": "for (k: 2..n)",
    "for _, v := range xs { print(v); }": "for (v: xs)",
    "del xs[0];": "xs.pop()",
    "delete q;": "`q` lives",
    "if n = 2 { print(n); }": "if (n == 2)",
    "if n in xs { print(n); }": "for (each: xs)",
    "print([y * 2 for y in xs]);": "no comprehensions",
    "print({1, 2});": "[1, 2]",
    "let [a, b] = xs;": "one name at a time",
    "package main": "one file",
    "def add(a, b):\n    return a + b": "add :: (a: s64, b: s64) -> s64 {",
    "pub fn half(v: &[i32]) -> f32 { 1.0 }": "half :: (v: s32[]) -> f32 {",
    "void greet(const char *who, unsigned int times) { print(who); }": "(who: u8[], times: u64) -> void",
    "function go() { print(1); }": "go :: () -> void {",
    "if n > 0:\n    print(n)": "if (n > 0) {",
    "if (n) {} elif (n > 2)\n{}": "else if (n > 2)",
    "for k in range(2, n):\n    print(k)": "for (k: 2..n)",
    "for k in 0..n { print(k); }": "for (k: 0..n)",
    "for (const each of xs) { print(each); }": "for (each: xs)",
    "for (int i = 0; i < n; i++) { print(i); }": "for (i: 0..n)",
    "match n { 1 => 2, _ => 3 }": "switch (n) {",
    "switch (n) { case 1: print(1); break; }": "1 => ",
    "m := n > 1 ? 3 : 4;": "if (n > 1) 3 else 4",
    "m := n as i32;": "(s32)n",
    "double rates[3];": "rates: f64[3]",
    "const LIMIT = 5;": "LIMIT :: 5;",
    "enum Colour { Red }": "Colour :: variant",
    "ys := [0; 10];": "s64[10]",
    "ys: Vec<i32>;": "s32[..]",
    "xs.push(2);": "xs: s64[..];",
    "r := P{x: 1};": "r: P = (x: 1);",
    "print(xs[1:]);": "xs[1..xs.count]",
    "f :: (a: s64) -> void {} f(a = 1);": "a: 1",
    "twice := (a) => a * 2;": "a function is not a value",
    "f :: () -> s64 { while (1) { return 1; } }": "`loop { ... }`",
    "for i in range(len(xs)):\n    print(i)": "for (i: 0..xs.count)",
    "for i in range(n, 0, -1):\n    print(i)": "for (i: s64 = n; i > 0; i -= 1)",
    "for i, x in enumerate(xs):\n    print(i)": "for (i: 0..xs.count) { x := xs[i];",
    "for (let i = n; i >= 0; i--) { print(i); }": "for (i := n; i >= 0; i -= 1)",
    "while True:\n    break": "while (1) {",
    "m := n // 2;\nprint(m);": "`//` starts a comment",
    "const add = (a, b) => a + b;": "add :: (a: s64, b: s64) -> s64 {",
    "fn top<T: Ord>(v: &[T]) -> T { v[0] }": "top :: (v: ?T[]) -> T {",
    "int main(int argc, char **argv) { return 0; }": "main :: () -> s32 {",
    "area(w: s64) -> s64 { w }": "area :: (w: s64) -> s64 {",
    "int grid[2][3];": "grid: s64[3][2]",
    "P *r = &p;": "r: P*",
    "r := P(1);": "r: P = (1);",
    "r := P.new(1);": "r: P = (1);",
    "typedef unsigned id;": "id :: u64;",
    "let v: Vec<i32> = Vec::new();": "v: s32[..];",
    "switch (n) { 1 => 2, default => 3 }": "_ => ",
    "f :: () -> (s64, s64) { return n, n; }": "return (n, n);",
    "xs.sort();": "sort :: (self: s64[1])",
    "z := 0.5; n = z * 2;": "(s64)(z * 2)",
    "r: P = P{x: 1};": "r: P = (x: 1);",
    "r := (P){1};": "r: P = (1);",
    "r: P = (x = 1);": "`x: 1`",
    "W :: variant { Move { by: s64 } }": "Move(by: s64)",
    "for (i := 0..n) {}": "for (i: 0..n)",
    "f :: (mut a: s64) -> void {}": "f :: (a: s64) -> void",
    'b: u8 = "a";': '`"a"[0]`',
    "f :: () -> s64 { n ? 1 : n + 2 }": "`if (n) 1 else n + 2`",
    "switch (n) { 1 => n ? 1 : 2, _ => 3 }": "`if (n) 1 else 2`",
    "numbers := 1; print(number);": "did you mean `numbers`?",
}
MENDED = {
    "total = 5; print(total);": "total := 5; print(total);",
    "m := 1\nif (m) m else 2;": "m := 1;\nif (m) m else 2;",
    "t = 0; t = t + 1; f :: () -> s64 { t }": "t := 0; t = t + 1; f :: () -> s64 { t }",
    "f :: () -> () {}": "f :: () -> void {}",
    "while (n and n) { n -= 1; }": "while (n && n) { n -= 1; }",
    "m := (n | n or n);": "m := (n | n || n);",
    "let mut m = 0;": "m := 0;",
    "let m: i32 = 0;": "m: s32 = 0;",
    "m: int[2];": "m: s64[2];",
    "if n > 0 { print(n); }": "if (n > 0) { print(n); }",
    "if (n = 1) print(n);": "if (n == 1) print(n);",
    "if (n and n) p.x += 1;": "if (n && n) p.x += 1;",
    "xs[0]++;": "xs[0] += 1;",
    "p.x--;": "p.x -= 1;",
    "print(len(xs));": "print(xs.count);",
    "print(xs.length);": "print(xs.count);",
    "print(q->x);": "print(q.x);",
    "v := V::Red;": "v := V.Red;",
    "f :: (v: V) -> void {} f(V::Red);": "f :: (v: V) -> void {} f(V.Red);",
    "print(Red);": "print(V.Red);",
    "console.log(n);": "print(n);",
    "print('hello');": 'print("hello");',
    "print(“hi”);": 'print("hi");',
    "# note": "// note",
    "let a: [i32; 1] = [1];": "a: s32[1] = [1];",
    "for (i := 0; i < n; ++i) {}": "for (i := 0; i < n; i += 1) {}",
    "m := n as f64 / 2;": "m := (f64)n / 2;",
    "print n;": "print(n);",
    "print(type(n));": "print(n$.type);",
    "main :: () -> int { 0 }": "main :: () -> s32 { 0 }",
    "count := 1; print(coutn);": "count := 1; print(count);",
}
WARNED = {
    "m := --n;": "`--n` negates twice",
    "A :: 2; m := --A;": "`--A` negates twice",
    "print(xs[:1]);": "evaluated at compile time",
    "if (n): {}": "evaluated at compile time",
    "0 < n <= 3;": "the 1 or 0 that `0 < n` gives",
    "switch (n) { 1 | 2 => 3, _ => 4 }": "`1 | 2` is one number",
    "xs.count >= 0;": "always holds, since a `u64` is never negative",
    "0 > xs.count;": "never holds",
    "xs.count == -1;": "never holds",
    "b: u8; b < 256;": "always holds, since a `u8` is at most 255",
    "f :: (a: ?T) -> T { --a } f(1); f(1.5);": "negates twice",
}


def diagnostics(text):
    return pipeline.analyse(Source(KNOWN + text, "main.amu"), "amu", Options()).diagnostics


@pytest.mark.parametrize("text", HINTED)
def test_the_hint_has_the_authors_names(text):
    (only,) = diagnostics(text)
    assert HINTED[text] in only.hint


@pytest.mark.parametrize("text", MENDED)
def test_the_quick_fix_mends_it(text):
    (only,) = diagnostics(text)
    ((start, end, new),) = only.fix
    whole = KNOWN + text
    assert whole[:start] + new + whole[end:] == KNOWN + MENDED[text]
    assert not diagnostics(MENDED[text])


@pytest.mark.parametrize(
    "text", ["xs[n++] = 1;", "m := ++n;", "if let Red = n {}", "print(`${n}`);", "for (i: 0...3) {}"]
)
def test_an_uncertain_cure_is_only_a_hint(text):
    (only,) = diagnostics(text)
    assert only.hint
    assert not only.fix


def test_each_function_that_forgets_to_declare_gets_its_own_error():
    assert len(diagnostics("f :: () -> void { t = 1; t = 2; } g :: () -> void { t = 3; }")) == 2


def test_the_library_is_imported_by_a_quick_fix():
    found = pipeline.analyse(Source("d: u8[..]; d.push(1);", "main.amu"), "amu", Options())
    assert [each.fix for each in found.diagnostics] == [((0, 0, "#import array;\n"),)]


@pytest.mark.parametrize("text", WARNED)
def test_warning(text):
    (only,) = diagnostics(text)
    assert only.severity == "warning"
    assert WARNED[text] in only.message


def test_what_looks_alike_gets_no_warning():
    text = "b: u8; n--n; - -n; b > 0; b <= 0; b == 255; n < 0; f :: (a: ?T) -> s64 { a < 0 } f(b);"
    assert not diagnostics(text)
    assert not diagnostics(
        "A :: 1; xs[:A - 1]; (0 < n) < 3; 0 < n == 1; if (n) :A; switch (n) { 2 | A => {} }"
    )
