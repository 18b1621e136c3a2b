"""A habit from another language gets one error, whose hint has the author's own names."""

import pytest

import aurorapy

KNOWN = "let mut n = 1; let xs = [1]; let p = { x: 1 };\n"

HINTED = {
    "for k := 2; k < n; k++ {\n  print(k);\n}": "let mut k = 2; loop { if k >= n",
    "del n": "n = ();",
    "del xs[0];": "pop(xs)",
    "assert n > 0": "if not n > 0 {",
    "assert(n > 0);": "if not n > 0 {",
    "if n not in xs { print(1); }": "not any(xs, (each) => each == n)",
    "while let Some(y) = p { }": "no patterns",
    "let a = 1, b = 2;": "a statement of its own",
    "print(p?.x);": "p and p.x",
    "print(n << 1);": "multiply",
    "print((int) n);": "`n` needs no cast",
    "fmt.Println(n);": "print(n)",
    "package main": "one file",
    "global n": "let mut n",
    "if n > 1 then print(n) end": "no `then`",
    "for (let k = 2; k < n; k++) { print(k); }": "let mut k = 2; loop { if k >= n { break; } ... k += 1; }",
    "for (int k = n; k > 0; k--) { print(k); }": "loop { if not k > 0 { break; }",
    "for k in range(n):\n    print(k)": "let mut k = 0; loop { if k >= n",
    "for k in 1..n { print(k); }": "let mut k = 1; loop { if k >= n",
    "for item in xs:\n    print(item)": "map(xs, (item) => { ... });",
    "for (const item of xs) { print(item); }": "map(xs, (item) => { ... });",
    "while n < 3:\n    n += 1": "loop { if not n < 3 { break; }",
    "while (n < 3) { n += 1; }": "loop { if not n < 3 { break; }",
    "while (n < 3)\n{\n    n += 1;\n}": "loop { if not n < 3 { break; }",
    "while True:\n    n += 1": "`loop { ... }`",
    "do { n += 1; } while (n < 3);": "`loop { ... }`",
    "if n > 1:\n    print(n)": "if n > 1 { ... }",
    "if n > 1 { print(1); } elif n < 0 { print(2); }": "else if n < 0 { ... }",
    "if n > 1 { print(1); } else print(2);": "else { ... }",
    "if (n > 1) print(n);": "if n > 1 { print(n); }",
    "switch (n) { case 1: print(1); break; }": "if n == ...",
    "try { print(1); } catch (e) { print(2); }": "no exceptions",
    "def add(a, b):\n    return a + b": "func add(a, b) { ... }",
    "fn add(a: i32, b: i32) -> i32 { a + b }": "func add(a, b) { ... }",
    "function add(a, b) { return a + b; }": "func add(a, b) { ... }",
    "int add(int a, int b) { return a + b; }": "func add(a, b) { ... }",
    "int main(void) { return 0; }": "func main() { ... }",
    "func add(a: int, b: int) { a + b }": "func add(a, b) { ... }",
    "func one() -> int { 1 }": "func one() { ... }",
    "func f(a, step = 1) { a }": "a `step` that is left out",
    "map(xs, lambda v: v + 1);": "(v) => ...",
    "map(xs, function(v) { return v; });": "(v) => ...",
    "map(xs, func(v) { return v; });": "(v) => ...",
    "map(xs, |v| v + 1);": "(v) => ...",
    'print(n, end="");': 'pass just `""`',
    'println!("{}", n);': "print(...)",
    'printf("%d", n);': "print(...)",
    "int count = 0;": "let mut count = ...;",
    "let [a, b] = xs;": "a statement of its own",
    "n, p = p, n;": "a statement of its own",
    "total = 5; print(total);": "let mut total = ...;",
    "class Point:\n    pass": "func Point(",
    "import math": "no import",
    "#include <stdio.h>": "no import",
    'print(f"n is {n}");': r'"n is \{n}"',
    "print(`n is ${n}`);": r'"n is \{n}"',
    "let q = { n, xs };": "{ :n, :xs }",
    "let ys = { 1, 2 };": "[1, 2]",
    "let q = Point { x: 1 };": "{ x: 1 }",
    "let q = new Point(1);": "`Point(1)`",
    "print(xs[1:]);": "slice(xs, 1, length(xs))",
    "print(xs[:n]);": "slice(xs, 0, n)",
    "print(xs[1..n]);": "slice(xs, 1, n)",
    "print([v * 2 for v in xs]);": "map(xs, (v) => v * 2)",
    "print([...xs, 1]);": "concat(xs, ...)",
    "print(xs.0);": "xs[0]",
    "print(xs[n++]);": "n += 1;",
    "print(n ** 2);": "n * n",
    "let half = n // 2;\nprint(half);": "n / 2",
    "print(n % 2);": "let mut r = n; loop { if r < 2",
    "if p is None { print(1); }": "p == ...",
    "if n in xs { print(1); }": "any(xs, (each) => each == n)",
    "let m = 1 if n > 2 else 3;": "if n > 2 { 1 } else { 3 }",
    "let m = n > 2 ? 1 : 3;": "if n > 2 { 1 } else { 3 }",
    "let m = n as f64;": "`n` needs no cast",
    "print(&xs);": "pass just `xs`",
    "func f(a) { return a, 1; }": "[a, 1]",
    "/* it's\n a comment */ print(1);": "`//`",
    "print(sum(xs));": "reduce(xs, 0,",
    "print(Math.floor(n));": "not built in",
    "let name = input();": "getInput()",
}

MENDED = {
    "n++;": "n += 1;",
    "--xs[0];": "xs[0] -= 1;",
    "map(xs, v => v);": "map(xs, (v) => v);",
    'print "hi";': 'print("hi");',
    "print n;": "print(n);",
    'console.log("hi");': 'print("hi");',
    "const top = 3;": "let top = 3;",
    "var top = 3;": "let mut top = 3;",
    "top := 3;": "let top = 3;",
    "let mut top: i32 = 3;": "let mut top = 3;",
    "print(p->x);": "print(p.x);",
    "print(.5);": "print(0.5);",
    "print(n === 1);": "print(n == 1);",
    "print(n <> 1);": "print(n != 1);",
    "print('{hi}');": 'print("{hi}");',
    "# note": "// note",
    "print(vec![1, 2]);": "print([1, 2]);",
    "print(n and !p.x);": "print(n and (not p.x));",
    "print(n && p);": "print(n and p);",
    "print(n||p);": "print(n or p);",
    "print(len(xs));": "print(length(xs));",
    "print(str(n));": "print(toString(n));",
    "print(null);": "print(());",
    "print(True);": "print(true);",
    "if n = 2 { print(n); }": "if n == 2 { print(n); }",
    "prnit(n);": "print(n);",
    "print(1)\nprint(2);": "print(1);\nprint(2);",
    "xs = [];": None,
}


def only_error(text):
    with pytest.raises(aurorapy.CompileError) as refusal:
        aurorapy.to_ast(text, language="noa")
    [diagnostic] = refusal.value.diagnostics
    return diagnostic


@pytest.mark.parametrize("habit", HINTED)
def test_the_hint_shows_the_right_form(habit):
    assert HINTED[habit] in only_error(KNOWN + habit).hint


@pytest.mark.parametrize("habit", MENDED)
def test_a_fix_gives_a_program_that_compiles(habit):
    text = KNOWN + habit
    [edit] = only_error(text).fix
    mended = text[: edit.start] + edit.text + text[edit.end :]
    assert mended == (KNOWN + MENDED[habit] if MENDED[habit] else text.replace("let xs", "let mut xs"))
    aurorapy.to_ast(mended, language="noa")


def test_a_foreign_keyword_is_still_a_name():
    assert aurorapy.run("let for = 1; let while = (def) => def + for; while(2)", language="noa") == 3
