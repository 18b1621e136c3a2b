"""What the Python looks like: each program beside both its translations."""

import pytest

from tests.support import program_part

PROGRAMS = {
    "wrapping only where it can overflow": """
mix :: (a: s32, b: s32) -> s32 { a * b + a / 2 }
sum :: (v: u8[]) -> s64 {
    odd := 0;
    for (i: 0..v.count) if (v[i] % 2) odd += 1;
    odd / 2
}
""",
    "a copy only where sharing could be seen": """
P :: struct { x: f64; y: f64; }
length :: (p: P) -> f64 { p.x + p.y }
doubled :: (p: P) -> P {
    p.x *= 2;
    p
}
main :: () -> void {
    a: P = (1, 2);
    same := a;
    print(length(same), doubled(a).x, doubled((y: 3)).x);
}
""",
    "a box only around what has its address taken": """
bump :: (n: f64*) -> void { *n += 1; }
main :: () -> void {
    plain := 1.0;
    boxed := 2.0;
    bump(&boxed);
    print(plain, boxed);
}
""",
    "a dynamic array that is a list": """
#import array;
squares :: (n: u8) -> s64[..] {
    found: s64[..];
    for (i: 0..n) found.push(i * i);
    found
}
main :: () -> void {
    rows: s64[..][..];
    row := squares(4);
    rows.push(row);
    print(rows.pop()[-1]);
}
""",
    "a view of a range": """
clear :: (v: f64[]) -> void { for (i: 0..v.count) v[i] = 0; }
a := [1.0, 2, 3];
clear(a[1..3]);
""",
    "ranges of text and of a long array": """
first :: (v: f64[]) -> f64 { if (v.count < 2) v[0] else first(v[0..v.count / 2]) }
a: f64[100];
print(first(a), "some text"[0..4]);
""",
    "a loop that follows a link": """
Node :: struct { next: Node*; }
append :: (link: Node**, node: Node*) -> void {
    while (*link) link = &(*link).next;
    *link = node;
}
head: Node*;
node: Node;
append(&head, &node);
""",
    "a small struct that a loop makes": """
P :: struct { x: f64; y: f64; }
turned :: (p: P) -> P { (-p.y, p.x) }
ends: P[2] = [(1, 0), (2, 3)];
for (end: ends) {
    moved := turned((end.x + 1, end.y));
    print(moved.x, ends[0].y);
}
""",
    "variants and tail calls": """
List :: variant { End, Item(f64, List*) }
sum :: (list: List*, total: f64) -> f64 {
    switch (*list) {
        End => total,
        Item(value, rest) => sum(rest, total + value),
    }
}
""",
    "loops that count, and a total": """
sum :: (v: s64[]) -> s64 {
    total := 0;
    for (i := 1; i < v.count; i += 1) {
        if (v[i - 1] < 0) continue;
        total += v[i];
    }
    total
}
""",
    "a member that only counts up": """
Parser :: struct { text: u8[]; at: s64; }
skip :: (p: Parser*) -> void {
    while (p.at < p.text.count && p.text[p.at] == 32) p.at += 1;
}
p: Parser = ("  x", 0);
p.skip();
""",
    "a list that is viewed and pointed at": """
#import array;
made :: () -> s64[..] { d: s64[..]; d.push(1); d }
first :: (v: s64[]) -> s64 { v[0] }
clear :: (n: s64*) -> void { *n = 0; }
main :: () -> void {
    d := made();
    clear(&d[0]);
    d.push(first(made()));
}
""",
    "a generic swap of structs": """
P :: struct { x: f64; }
swap :: (a: ?T*, b: T*) -> void { t := *a; *a = *b; *b = t; }
flip :: (v: P[]) -> void { swap(&v[0], &v[-1]); }
""",
    "compile time and a global that is read early": """
MASK :: 0xFF;
SQUARES :: { t: s64[4]; for (i: 0..4) t[i] = i * i; t }
print(peek());
level := 2;
peek :: () -> s64 { SQUARES[level] & MASK }
""",
}


@pytest.mark.parametrize("name", PROGRAMS)
def test_python(name, snapshot):
    source = PROGRAMS[name].lstrip()
    styles = [program_part(source, language="amu", optimize=each) for each in (False, True)]
    assert "\n---- tuned ----\n".join(styles) == snapshot


def test_an_array_that_a_loop_indexes_stays_a_list_if_its_ranges_are_taken_once():
    source = "a: s64[100]; for (i: 0..1000) a[i % 100] += 1; print(a[0..50], a[50..100]);"
    assert "a = [0] * 100" in program_part(source, language="amu")


@pytest.mark.parametrize("statement", ["at = [i, i, i];", "at = zero();", "b := at; b[0] = i; print(b, at);"])
def test_an_array_that_a_loop_makes_stays_a_list(statement):
    source = """
        sum :: (v: s64[]) -> s64 { if (v.count) v[0] + sum(v[1..v.count]) else 0 }
        zero :: () -> s64[3] { a: s64[3]; a }
        long: s64[100]; at: s64[3]; print(sum(long), sum(at));
    """
    assert "buffer_of(" in program_part(f"{source} i := 1; {statement}", language="amu")
    assert "buffer_of(" not in program_part(f"{source} for (i: 0..9) {{ {statement} }}", language="amu")


def test_a_negative_index_of_an_opened_view_is_tested_against_its_count():
    source = "a := [1, 2, 3]; { v := a[0..2]; for (_: 0..2) print(v[-1]); }"
    assert "v_count - 1 if v_count >= 1 else" in program_part(source, language="amu", optimize=True)
