"""Each mistake beside what we say about it."""

import pytest

import aurorapy
from tests.support import bare_python

REFUSED = {
    "no type and no value": "a:;",
    "break in a test": "loop while ({ break; 1 }) {}",
    "keyword as a name": "f32 :: 1;",
    "value dropped before else": "x := if (1) 1; else 2;",
    "no result type": "f :: (a: s64) { a }",
    "curly quotes": "print(“hi”);",
    "exponent": "x := 1e5;",
    "too large": "print(18446744073709551616);",
    "unknown escape": r'print("\q");',
    "open comment": "/* a",
    "missing semicolon": "a := 1\nb := 2;",
    "operator after a brace": "x := { 1 } + 2;",
    "open range": "a := [1, 2]; print(a[1..]);",
    "type parameter outside a parameter": "x: ?T;",
    "bound without a type parameter": "f :: (a: s64 but X) -> void {}",
    "independent mistakes": "f :: () -> s64 { nope }\nx := f + 1;\ny := x;\nprint(true);",
    "near name": "total := 1; print(totl);",
    "variable above its declaration": "x := x;",
    "assignment as a condition": "x := 1; if (x = 1) print(1);",
    "void variable": "a := { 1; }",
    "null alone": "x := null;",
    "empty array": "x := [];",
    "strings of two lengths": 'a := ["a", "bc"];',
    "mismatched branches": 'a := if (0) { 1 } else { "hello" }',
    "no value": "f :: () -> s64 { 1; }",
    "literal too wide": "a: u8 = 256;",
    "value for a pointer": "f :: (p: s64*) -> void {} n := 1; f(n);",
    "flattened initializer": "A :: struct { x: u8; } B :: struct { a: A; } b: B = (1, 2);",
    "partly named": "a: (x: f32, s32);",
    "type among values": "x := (1, u8);",
    "contains itself": "A :: struct { b: B; }\nB :: struct { a: A[1]; }",
    "needs itself": "f :: () -> s64 { :f() }",
    "no tags": "V :: variant {}",
    "tag without its payload": "V :: variant { A(s64) } x := V.A;",
    "missing tags": "V :: variant { A, B, C } v: V; switch (v) { B => {} }",
    "struct without its argument": "Ptr :: struct(T: $type) { p: T*; } a: Ptr;",
    "no overload": "f :: (a: u8[]) -> void {} f :: (a: s64*) -> void {} f(1.5);",
    "ambiguous": "f :: (a: u8) -> void {} f :: (a: u16) -> void {} f(1);",
    "in an instance": "f :: (v: ?T) -> s64 { v.width }\nf(2.5);",
    "trait not implemented": "H :: trait {} f :: (a: ?T but H) -> void {} f((u32)1);",
    "wrong signature": "H :: trait { h :: (Self*) -> u64; } h :: (a: u8*) -> u8 { 1 } u8 impls H;",
    "statement in a module": "m :: module { print(1); }",
    "import in a function": "f :: () -> void { #import array; }",
    "push without the library": "d: u8[..]; d.push(1);",
    "address of a constant": "A :: [1]; p := &A[0];",
    "jump out of compile time": "loop { :{ break; } }",
    "fault at compile time": "f :: (i: s64) -> s64 { [1, 2][i] }\nX :: f(2);",
    "view from compile time": "W :: [1, 2][0..1];",
    "storage from compile time": "#import array; X :: { d: s64[..]; d.push(1); d.pop(); d }",
    "count of a global at compile time": "g := [1]; f :: () -> u64 { g.count } X :: f();",
    "value before an if without else": "f :: () -> s64 { 1 }\nif (1) f()\nelse if (2) f();",
    "member without its semicolon": "S :: struct { a: u8 = { 1 } b: u8; }",
    "cast as a type": "a: (u8) = 1;",
    "pointer type before a brace": "m :: module { P :: u8* }",
    "huge variable": "a: u8[100_000_001];",
    "huge value at compile time": "X :: { a: u8[100_000_000]; a[0] }",
    "endless struct instances": "L :: struct(?T) { next: L(T*)*; } a: L(u8);",
    "doubling type": "f :: (a: ?T) -> void { f((a, a)); } f(1);",
}
FAILING = {
    "index": "at :: (v: ?T[], i: s64) -> T {\n  v[i + 1]\n}\nprint(at([0.5], -1));\nprint(at([1, 2], 6));",
    "index of a compound assignment": "main :: () -> s32 {\n  a := [[1]];\n  a[0][-3] += 1;\n}",
    "index from a call": "f :: (n: s64) -> s64 { n + 1 }\na := [1];\nfor (i: 0..1) a[f(i)] = 0;",
    "pop": "#import array;\nd: u8[..];\nd.pop();",
    "pointer index": "x := 1;\nprint((&x)[1]);",
    "function named like a block": "_block :: (n: s64) -> s64 { 1 / n }\nprint(_block(0));",
    "no arm": "print(switch (3) { 1 => 1 });",
}


def message(source, error, **options):
    with pytest.raises(error) as raised:
        aurorapy.run(source, filename="main.amu", **options)
    return raised.value


@pytest.mark.parametrize("name", REFUSED)
def test_compile_error(name, snapshot):
    assert f"{REFUSED[name]}\n----\n{message(REFUSED[name], aurorapy.CompileError)}" == snapshot


@pytest.mark.parametrize("name", FAILING)
def test_run_error_is_the_same_from_the_written_file(name, snapshot, tmp_path):
    error = message(FAILING[name], aurorapy.RunError)
    assert f"{FAILING[name]}\n----\n{error}" == snapshot
    file, (expected,) = tmp_path / "main.py", error.diagnostics
    file.write_text(aurorapy.transpile(FAILING[name], filename="main.amu", format=False))
    lines = bare_python(file).stderr.splitlines()
    assert lines[0] == f"main.amu:{expected.line}: error: {expected.message}"
    assert len(lines) == 2 + len(expected.callers)
