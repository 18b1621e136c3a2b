"""Rules that the conformance cases leave out. Each program runs in both styles, as a tree and as text."""

import sys

import pytest

import aurorapy
from tests.support import bare_python, invoke, outcomes, spawn

ARRAY = "#import array; "
POINT = "P :: struct { x: s64; } "

PRINTS = {
    "an array of structs is assigned under a pointer and a view": (
        "P :: struct { x: s64; ys: s64[2]; } a: P[2]; b: P[2]; b[1].x = 7; b[1].ys[0] = 3;"
        " p := &a[1]; v := a[1].ys[0..2]; a = b; b[1].x = 9; b[1].ys[0] = 4; print(p.x, v[0]);",
        "7 3",
    ),
    "a dynamic array is taken out and replaced": (
        ARRAY + "main :: () -> void { front: s64[..]; front.push(1); next: s64[..];"
        " old := front; front = next; front.push(5); print(old, front); }",
        "d[1] d[5]",
    ),
    # Loops
    "continue takes the step": ("for (i := 0; i < 4; i += 1) { if (i % 2) continue; print(i); }", "0\n2"),
    "continue takes a long step": (
        "for (i := 0; i < 60; { " + "i += 1; " * 20 + "}) { if (i == 20) continue; print(i); }",
        "0\n40",
    ),
    "a counter that wraps": ("n := 0; for (i: u8 = 250; i != 2; i += 1) n += 1; print(n);", "8"),
    "a bound that moves": (
        ARRAY
        + "d: s64[..]; d.push(3); for (i := 0; i < d.count; i += 1) if (d[i]) d.push(d[i] - 1); print(d);",
        "d[3, 2, 1, 0]",
    ),
    "a test with statements": ("i := 0; while ({ i += 1; i < 3 }) { if (i == 1) continue; print(i); }", "2"),
    "a view that a loop moves on": (
        "f :: (v: s64[]) -> void { while (v.count) { print(v[0]); v = v[1..v.count]; } } f([1, 2]);",
        "1\n2",
    ),
    "a view that a loop reads from its end": (
        "f :: (v: s64[]) -> void { for (i: 0..2) print(v[-1], v[-2], v[-1 - i]); }"
        "a := [1, 2, 3, 4]; f(a[1..3]);",
        "3 2 3\n3 2 2",
    ),
    "switches in a step that a deep continue takes": (
        "V :: variant { A(V*), B(s64) } b := V.B(1); a := V.A(&b);"
        "for (i := 0; i < 3; switch (a) { A(q) => switch (*q) { B(n) => i += n, _ => {} } _ => {} }) {"
        + "if (i < 2) " * 12
        + "continue; print(i); }",
        "2",
    ),
    "casts of floats in a loop": (
        "for (x: [-0.5, 255.9, 256.0, -1.5]) print((u8)x, (s8)x);",
        "0 0\n255 -1\n0 0\n255 -1",
    ),
    "zero divisors in a loop": ("for (x: [0.0, -0.0]) print(1.0 / x, x / x);", "inf nan\n-inf nan"),
    "a copy of a list shares its elements": (
        ARRAY
        + "same :: (d: s64[..]) -> s64[..] { d } a: s64[..]; a.push(1); b := same(a); a[0] = 2; print(b);",
        "d[2]",
    ),
    "main pushes to what the top level has copied": (
        ARRAY + "a: s64[..]; a.push(1); b := a; main :: () -> void { a.push(2); print(a, b); }",
        "d[1, 2] d[1]",
    ),
    "main pushes to what a function has viewed": (
        ARRAY + "a: s64[..]; a.push(1); v: s64[]; f :: () -> void { v = a; } f();"
        "main :: () -> void { a.push(2); print(a, v); }",
        "d[1, 2] [1]",
    ),
    # Swaps and variants
    "a swap that moves its own index": (
        "swap :: (a: ?T*, b: T*) -> void { t := *a; *a = *b; *b = t; }"
        "a := [1, 2, 0]; swap(&a[0], &a[a[0]]); swap(&a[a[0]], &a[0]); print(a);",
        "[0, 1, 2]",
    ),
    "a swap of a count and the last element": (
        ARRAY + "{ d: u64[..]; d.push(7); d.push(8); d.push(1);"
        "t := d.count; d.count = d[-1]; d[-1] = t; print(d); }",
        "d[3]",
    ),
    "a swap of a dynamic array and one inside it": (
        ARRAY + "swap :: (a: ?T*, b: T*) -> void { t := *a; *a = *b; *b = t; } T :: struct { kids: T[..]; }"
        "a: T; a.kids.push(()); p := &a.kids; swap(&a.kids, &a.kids[0].kids); print(*p);",
        "d[]",
    ),
    "a subject that its arm assigns": (
        "V :: variant { A, B(s64) } v := V.B(1); p := &v; u := v;"
        "for (_: 0..1) { switch (u) { B(n) => { u = V.A; print(n); } A => {} }"
        "switch (*p) { B(n) => { *p = V.A; print(n); } A => {} } }",
        "1\n1",
    ),
    "a payload whose struct is named tag": (
        "tag :: struct { x: s64; } V :: variant { A(tag) } t := (x: 1); p: tag* = &t; print(V.A(*p));",
        "A((x: 1))",
    ),
    "tags and elements named as Python's own": (
        "V :: variant { None, V(tag: s64, self: s64), T(s64, s64) } for (v: [V.None, V.V(1, 2), V.T(3, 4)])"
        "print(v, v == V.None, switch (v) { V(a, b) => a + b, T(tag, id) => tag * id, None => 0 });",
        "None 1 0\nV(tag: 1, self: 2) 0 3\nT(3, 4) 0 12",
    ),
    # Names
    "module variable above its module": ("print(m.x); m :: module { x := 5; } print(m.x);", "0\n5"),
    "pointer to a global before its declaration": (
        "p := early(); g := [1, 2]; early :: () -> s64* { &g[1] } print(*p);",
        "2",
    ),
    "print can be hidden": ("show(7); show :: (n: s64) -> void { print :: n$.type; a: print; }", ""),
    "parameter type from an earlier one": (
        "f :: (a: u8, b: a$.type) -> b$.type { a + b } print(f(200, 99));",
        "43",
    ),
    "type of an outer local": ("{ a: u8; f :: () -> void { print(a$.type); } f(); }", "u8"),
    "names of the translation's own": (
        POINT + "copy_p := 1; left := 2; it := 3; result :: 4; a: P; b := a; b.x = 1;"
        "print(left + ({ left = 9; left }), copy_p, it, result, a, b);",
        "11 1 3 4 (x: 0) (x: 1)",
    ),
    "names that the derived functions use": (
        "value :: struct { x: s64; } __ := 5; a: value; b := a; for (_: 0..2) b.x += __; print(a, b);",
        "(x: 0) (x: 10)",
    ),
    "labels named like members": (
        "P :: struct { x: s64; K: u8; } x :: (p: P) -> s64 { 5 } K: P : (2,); p := K; print(p.x(), p.x);",
        "5 2",
    ),
    "a local that hides a global": ("n := 1; f :: () -> s64 { m := n; n := m + 1; n } print(f(), n);", "2 1"),
    "a module's variable with a stated type is known before its value": (
        "m :: module { a: s64 = m.a + 1; b: s64 = :g(); }"
        "g :: () -> s64 { if (0) m.b else 2 } print(m.a, m.b);",
        "1 2",
    ),
    "the library comes before any name": (
        ARRAY + "pop :: { d: s64[..]; d.push(4); d.pop() };"
        "{ push := 1; f :: () -> void { d: s64[..]; d.push(pop); print(d); } f(); }",
        "d[4]",
    ),
    # Numbers
    "an else that is an if is no literal": (
        "b: u8; print((if (b) b else if (b) 1 else 2)$.type, (if (b) 1 else if (b) 2 else b)$.type);",
        "s64 u8",
    ),
    "literals near the limits": (
        "print((-9223372036854775808)$.type, (-(9223372036854775808))$.type, 18446744073709551615 + 1);",
        "s64 u64 0",
    ),
    "negative literal beside a u64": ("x: u64 = 5; print((x + -1)$.type, x - 6 > x);", "s64 1"),
    "literal in braces adapts as a branch": ("b: u8; print((if (b) { b } else { 0 })$.type);", "u8"),
    "not of a comparison with nan": ("z := 0.0; print(!(z / z < 1), z / z >= 1, !(z / z));", "1 0 0"),
    "counter that wraps": ("n: u8 = 250; for (_: 0..10) n += 1; print(n);", "4"),
    "loop that tests first, then goes on": (
        "f :: () -> s64 { i := 0; loop { if (i == 3) break; i += 1; } i } print(f());",
        "3",
    ),
    "a divisor that a cast wraps to zero": ("n := 1 << 32; print(1.0 / (u32)n, (f32)1 / (s8)n);", "inf inf"),
    # Control
    "what leaves fits any type": (
        "f :: (c: s64) -> s64 { c || return 7; 1 + (return 3) } print(f(0), f(1));",
        "7 3",
    ),
    "a side of == that leaves": ("f :: (n: s64) -> s64 { if (n == (return 4)) 1 else 2 } print(f(0));", "4"),
    "patterns of other types": (
        'print(switch ((1, 2)) { (1, 1) => "a", (1, 2) => "b" }, switch ("hi") { [104, 105] => 1 });',
        "b 1",
    ),
    "arm after the wildcard": ("print(switch (1) { _ => 2, 1 => 2.5 });", "2.0"),
    "a loop sees its array assigned": ("a := [1, 2]; for (x: a) { a = [7, 8]; print(x); }", "1\n8"),
    "void tail calls": (
        "n := 0; f :: (k: s64) -> void { if (k) { n += 1; f(k - 1); } } f(5000); print(n);",
        "5000",
    ),
    # Order
    "payload by name": (
        "V :: variant { T(a: s64, b: s64) } n := 0; next :: () -> s64 { n += 1; n }"
        "print(V.T(b: next(), a: next()));",
        "T(a: 2, b: 1)",
    ),
    "a view is printed last, an array is copied first": (
        "a := [1, 2]; f :: () -> s64 { a[0] = 9; 0 } print(a, a[0..1], f());",
        "[1, 2] [9] 0",
    ),
    "target survives the assignment of its whole": (
        POINT + "a: P[1]; f :: () -> s64 { a = [(5,)]; 1 } a[0].x += f(); print(a);",
        "[(x: 1)]",
    ),
    # Pointers and arrays
    "a variable is an array of one": (
        "x := 1; p := &x; v := p[0..1]; v[0] = 4; print(x, v.ptr == p, &v[0] == &x);",
        "4 1 1",
    ),
    "pointers to members and variables together": (
        POINT + "a: P; t := (1, 2); n := 3; for (p: [&a.x, &t[1], &n]) *p += 10; print(a, t, n, &n == &n);",
        "(x: 10) (1, 12) 13 1",
    ),
    "a null member can be assigned": (
        'N :: struct { next: N*; } n: N; p := &n; p.next = { print("first"); p }; print(n);',
        "first\n(next: <N*>)",
    ),
    "pointer past the last element": ("a := [1, 2, 3]; print(a[3..3].ptr[-1]);", "3"),
    "a loop takes its view once": (
        ARRAY + "d: s64[..]; d.push(1); for (x: d) d.push(x + 1); print(d);",
        "d[1, 2]",
    ),
    "a pointer keeps the old storage": (
        ARRAY + POINT + "d: P[..]; d.push((1,)); p := &d[0]; for (_: 0..4) d.push(()); p.x = 9; print(d[0]);",
        "(x: 1)",
    ),
    "what is popped is a copy": (
        ARRAY + POINT + "{ d: P[..]; d.push((1,)); a := d[0]; b := d.pop(); b.x = 2; print(a, b); }",
        "(x: 1) (x: 2)",
    ),
    "push of one's own comes second": (
        ARRAY + "push :: (d: s64[..]*, a: s64, b: s64) -> void { d.push(a); d.push(b); }"
        "d: s64[..]; d.push(1, 2); print(d);",
        "d[1, 2]",
    ),
    "a struct with a view of its own kind": (
        "T :: struct { v: s64; kids: T[]; } t: T = (1, [(2,), (3,)]); print(t, t == t);",
        "(v: 1, kids: [(v: 2, kids: []), (v: 3, kids: [])]) 1",
    ),
    "a dynamic array takes an initializer": (
        ARRAY + "a := [1, 2, 3]; d: s64[..] = (a, space: 3, count: 1); d.push(9);"
        "t := (&a[1], 2); e: s64[..] = t; print(a, d, e, e.space);",
        "[1, 9, 3] d[1, 9] d[9, 3] 0",
    ),
    "many overloads": (
        "".join(f"f :: (a: u8[{count}]) -> s64 {{ {count} }}" for count in range(9))
        + 'f :: (a: ?T) -> s64 { -1 } print(f("abc"), f(a: "ab"), f([1]), f(1.5));',
        "3 2 -1 -1",
    ),
    # Generics
    "named elements bind by name": (
        "f :: (a: (x: ?A, y: ?B)) -> void { print(A, B, a); } f((y: 1, x: 2.5));",
        "f64 s64 (x: 2.5, y: 1)",
    ),
    "patterns nest": (
        'f :: (a: (?A, ?B[])[2], d: ?C[..]*) -> void { print(A, B, C); } d: f32[..]; v: u8[] = "x";'
        "f([(1, v), (2, v)], &d);",
        "s64 u8 f32",
    ),
    "trait with an argument as a bound": (
        POINT + "P impls ImplicitConversion(u8); convert :: (p: P*) -> u8 { 7 }"
        "f :: (v: ?T but ImplicitConversion(u8)) -> u8 { v } p: P; print(f(p));",
        "7",
    ),
    # Compile time
    "a literal as a whole stays one": ("a :: 1; b :: a * 2; c: u8 = 254; print(c + b);", "0"),
    "a constant's text is fresh each time": (
        'V: u8[] : "yo"; f :: (s: u8[]) -> void { s[0] = 89; print(s); } f(V); print(V);',
        "Yo\nyo",
    ),
    "a constant changed through a pointer": (
        "A :: [1, 2]; bump :: (p: s64*) -> void { *p += 1; } print(A); :bump(&A[1]); print(A);",
        "[1, 2]\n[1, 3]",
    ),
    "a constant's text changed through its view": (
        'K: u8[] : "ab"; print(K); :{ K[0] = 65; } print(K); :{ v := K; v[1] = 66; } print(K);',
        "ab\nAb\nAB",
    ),
    "views and dynamic arrays at compile time": (
        ARRAY
        + ':{ d: s64[..]; for (i: 0..9) d.push(i); v: u8[] = "a"; N = (d == d) + (v == "a") + d.pop(); }'
        "N :: 0; print(N);",
        "10",
    ),
    "repeated elements have texts of their own": (
        'T :: struct { s: u8[] = "ab"; } V :: variant { A(T) } K :: { k: T[9]; k }; a := K; v: V[2];'
        "a[0].s[0] = 65; switch (v[0]) { A(t) => t.s[1] = 66; } print(a[0], a[1], v);",
        '(s: "Ab") (s: "ab") [A((s: "aB")), A((s: "ab"))]',
    ),
    "spare storage has texts of its own": (
        ARRAY
        + 'T :: struct { s: u8[] = "ab"; } d: T[..]; d.push(()); d.count = 3; d[1].s[0] = 65; print(d);',
        'd[(s: "ab"), (s: "Ab"), (s: "ab")]',
    ),
    "a count in a constant's payload": (
        "V :: variant { A(s64[..]) } K :: V.A((count: 2)); print(switch (K) { A(d) => d.count });",
        "2",
    ),
    "a count in the default of a zero payload": (
        "T :: struct { d: s64[..] = (count: -1 + 4); } V :: variant { A(T) } v: V[1];"
        "print(switch (v[0]) { A(t) => t.d.count });",
        "3",
    ),
    "a global that is not reached": ("g := 1; f :: (c: s64) -> s64 { if (c) g else 5 } print(:f(0));", "5"),
    "once for each instance": (
        "N :: 0; f :: (v: ?T) -> s64 { :{ N += 1; N } } print(f(1), f(2), f(0.5));",
        "1 1 2",
    ),
    "values of every kind": (
        'V :: variant { A, B(f32, u8[]) } X :: (V.B(0.1, "é"), 1.0 / 0.0, [V.A]); print(X);',
        '(B(0.1, "é"), inf, [A])',
    ),
}

FAILS_BEFORE_PRINTING = {
    "element": 'a := [1]; a[5] = { print("late"); 1 };',
    "row": 'a := [[1]]; print(a[5][{ print("late"); 0 }]);',
    "through null": 'p: s64*; *p = { print("late"); 1 };',
    "member through null": POINT + 'p: P*; p.x = { print("late"); 1 };',
    "whole through null": POINT + 'p: P*; q := *p; print("late");',
    "assignment through a pointer that is never set": POINT + "p: P*; *p = (1,);",
    "assignment to a view that is never set": "v: s64[]; v[0] = 1;",
    "address through null": POINT + 'p: P*; q := &p.x; print("late");',
    "null where members are pointed at": POINT + 'a: P; p := &a.x; p = null; print(*p, "late");',
    "null after a test for it": POINT
    + 'a: P; p := &a; loop { if (!p) break; p = null; q := &p.x; print("late"); }',
    "count through null": "p: s64[2]*; print(p.count);",
    "count beyond the storage": "a: s64[2]; d: s64[..]; d.ptr = a; d.count = 3; print(d[0]);",
    "range in a loop": "a := [1, 2, 3]; v := a[0..2]; for (i: 2..3) print(v[i]);",
    "last of an empty range in a loop": "a := [1, 2, 3]; v := a[1..1]; for (_: 0..1) print(v[-1]);",
    "before a range in a loop": "a := [1, 2, 3]; v := a[1..2]; for (i: 1..2) print(v[-1 - i]);",
}


@pytest.mark.parametrize("name", PRINTS)
def test_prints(name):
    source, expected = PRINTS[name]
    assert set(outcomes(source, language="amu").values()) == {(expected + "\n" * bool(expected), False)}


@pytest.mark.parametrize("name", FAILS_BEFORE_PRINTING)
def test_fails_before_printing(name):
    assert set(outcomes(FAILS_BEFORE_PRINTING[name], language="amu").values()) == {("", True)}


@pytest.mark.parametrize("reading", ["print(d, say());", "d == say();"])
def test_every_operand_is_evaluated_before_an_array_is_read(reading):
    source = "say :: () -> s64[..] { print(1); () } d: s64[..] = (count: 3);" + reading
    assert set(outcomes(source, language="amu").values()) == {("1\n", True)}


@pytest.mark.parametrize("type_", ["V.T", "S", "(x: s64, y: s64)", "u8[..]"])
def test_named_elements_fail_in_written_order(type_):
    elements = "(space: 1 / n, count: a[4])" if type_ == "u8[..]" else "(y: 1 / n, x: a[4])"
    source = "V :: variant { T(x: s64, y: s64) } S :: struct { x: s64; y: s64; } n := 0; a := [1];"
    source += f"v := V.T{elements};" if type_ == "V.T" else f"v: {type_} = {elements};"
    with pytest.raises(aurorapy.RunError, match="division by zero"):
        aurorapy.run(source, language="amu")


@pytest.mark.parametrize(
    ("index", "shown"),
    [("(s64)0x7FFFFFFFFFFFFFFF", -(2**63)), ("(u64)0x7FFFFFFFFFFFFFFF", 2**63), ("(s64)1", 2)],
)
def test_a_bad_index_is_shown_as_it_is_after_wrapping(index, shown, save):
    source = f"a := [1]; for (i: [{index}]) print(a[i + 1]);"
    written = bare_python(save("main.py", aurorapy.transpile(source, language="amu", optimize=True)))
    for done in written, invoke("run", save("main.amu", source)):
        assert f"index {shown} is outside" in done.stderr


def test_compile_time_print_goes_to_standard_error():
    done = invoke(
        "run", "--language", "amu", "-", stdin=':print("early", [1.5], ["ab"[0..1]]); print("late");'
    )
    assert done == (0, "late\n", 'early [1.5] ["a"]\n')


@pytest.mark.parametrize(
    "start", ["a: s64[16]; v := a[2..4];", 'v := "text"[1..3];', "a: u8[]; v := a[0..0];"]
)
@pytest.mark.parametrize("use", ["v[2] = 1;", "print(v[-3]);", "v = v[1..3];"])
def test_a_range_that_is_a_memoryview_has_the_faults_of_any_other(start, use, save):
    source = f"{start} v[0..0]; {use}"
    python = aurorapy.transpile(source, language="amu")
    assert "slice_of(" in python
    for done in bare_python(save("main.py", python)), invoke("run", save("main.amu", source)):
        assert f"the array, whose count is {0 if 'u8[]' in start else 2}" in done.stderr


def test_a_program_with_a_buffer_can_be_named_after_pythons_array_module(save):
    python = aurorapy.transpile("a: s64[16]; b := a; a[2..4][0] = 1; print(a[2], b[2]);", language="amu")
    assert "buffer_of(" in python and "import array" not in python  # Some Pythons have it built in.
    assert spawn(sys.executable, save("array.py", python)) == (0, "1 0\n", "")
