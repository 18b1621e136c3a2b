"""Short random programs that take ranges of arrays, follow links, or make small structs in a loop."""

import random
import re

RANGES = """#import array;
Holder :: struct { a: E[16]; v: E[]; }
TABLE :: { t: E[16]; for (i: 0..16) t[i] = i; t[2..9][1] = 7; t };
filled :: (n: s64) -> E[16] { a: E[16]; for (i: 0..16) { v := a[i..16]; v[0] = n * i; } a }
sum :: (v: E[]) -> E { if (v.count) v[0] + sum(v[1..v.count]) else 0 }
reverse :: (v: E[]) -> E[] {
    for (i: 0..v.count / 2) { t := v[i]; v[i] = v[-1 - i]; v[-1 - i] = t; }
    v
}
"""
ARRAYS = [
    ("a := filled(3); b := TABLE;", "a", "b"),
    ("h: Holder; g: Holder = (filled(5),);", "h.a", "g.a"),
    ("r := [filled(3), filled(-7)];", "r[0]", "r[1]"),
    ("r: E[16][2]; p := &r[0];", "(*p)", "r[1]"),
]
# `A` and `B` are the arrays, `v` is a view, `#` is a small number, and `X` is a new name.
ON_RANGES = """v = A[#..16];
v = A[-9..-#];
v = v[1..v.count];
v = v[0..0];
v = reverse(B[#..9]);
v = A;
v = [1, 2, 3];
X: E[]; v = X[0..0];
X: E[0]; v = X; X = X;
v[#] = (E)(A[#] * 4611686018427387905);
v[-1] += (E)(-#);
A[#] = sum(v);
A = B;
A = filled(#);
A = TABLE;
A = :{ t: E[16]; for (i: 0..16) t[i] = #; t };
X := A; A[#] = 1; print(X);
X: E[0]; X = { copy := X; v = copy; copy };
X := [A, B]; v = X[1][#..9]; print(X == [A, B], X[0] == B);
X: E[16][..]; X.push(A); v = X[0][#..9]; for (_: 0..4) X.push(B); v[0] = 8; print(X[0]);
v[{ v = B[1..9]; # }] += { A = B; 5 };
X := A; A = B; B = X;
X: Holder = (A, v); v[0] = 9; print(X);
for (X: v) { v[-1] = X + 1; print(X); }
for (X: A) { A = B; print(X); }
print(v == B[#..16], A == B, v == v, (A, 1), v[#..3]);
print(:sum(TABLE[#..9]));
X := &v[0]; print(X[-1]);
X := &A[#]; *X = 5;
X: E[..]; X.push(#); v = X;""".splitlines()

LINKS = """Node :: struct { key: s64; next: Node*; side: Node*; }
new :: (key: s64, next: Node*) -> Node* { n: Node = (key, next, next); &n }
cut :: (link: Node**) -> s64 { if (*link) *link = (*link).next; 1 }
onward :: (link: Node**) -> Node** { &(*link).next }
head := new(1, new(2, new(3, new(4, new(5, new(6, null))))));
spare := [new(7, head), new(8, null)];
"""
ON_LINKS = """link = &(*link).next;
link = if ((*link).key % 2) &(*link).next else &(*link).side;
link = onward(link);
link = { last = *link; &last.side };
link = &spare[# % 2];
link = other;
other = link;
link = &(*link).next.side;
link = if (node.key == #) break else &node.next;
X := link; link = other; other = X;
*link = { link = other; last };
X := 0; while (*other && X < 3) { at := *other; X += 1; *link = at.side; other = &at.next; }
last = *link;
*link = new(#, *link);
*link = (*link).side;
*other = new(#, null);
last.next = last.side;
*last = (#, null, *link);
head = last;
spare = [*link, last];
X := *link; *link = *other; *other = X;
cut(other);
print(*link == { *other = last; *link }, link == other);
print((*link).key, { link = other; 0 });
if ((*link).key == #) break;
if ((*link).key == #) { link = &head; continue; }
for (k := 0; k < 2; k += 1) if (*link) link = &(*link).side;""".splitlines()

STRUCTS = """#import array;
P :: struct { x: E; y: u8 = 3; }
Holder :: struct { p: P; pair: (E, u8); }
V :: variant { None, One(P), Two(x: E, y: u8) }
ORIGIN: P : (1, 2);
turned :: (p: P) -> P { (y: (u8)p.x, x: p.y) }
far :: (p: P, n: s64) -> P { if (n) far((p.x * 2147483647 + p.y, p.y + 200), n - 1) else p }
g: P = (5, 6);
"""
# `A` and `B` are structs.
ON_STRUCTS = """A = (B.y, (u8)A.x);
A = turned(B);
A = far(A, #);
A = ORIGIN;
A = if (B.y % 2) (#,) else { X := B; (X.x + 1, X.y) };
X := A; A = B; B = X;
X := turned(A); print(X.x + X.y, { A = B; X.y });
X := A; X = (X.y, #); print(X.x);
X := A; for (k := 0; k < X.y && k < 9; k += 1) { X = (X.x, X.y - 1); print(k); }
A = (y: B.y, x: { B = (#, #); 1 });
X := row.ptr; X[1] = A; print(X[0].y, X == &row[0]);
X: (x: E, y: u8) = A; B = X; print(X.y, X);
X: P; print(X.y, X == A, A != B, A[0], A.count);
print(A.x, { A = (#, #); A.x }, A.y);
for (X: row) { print(X.x, X.y); row[1] = B; }
for (X: row) { X = turned(X); print(X.y); }
list.push(A); B = list[0]; print(list.pop().y);
switch (V.One(A)) { One(X) => print(X.y); _ => {} }
print(V.Two(A.x, A.y), h, row == [A, B]);
h.pair[1] += A.y;
A.y += 1;
X := &A; B = *X;""".splitlines()


def statements(chance, kinds, count, *arrays):
    def filled(text, number):
        text = re.sub("#", lambda _: str(chance.randint(1, 3)), text).replace("X", f"x{number}")
        for letter, array in zip("AB", chance.sample(arrays, len(arrays)), strict=False):
            text = re.sub(rf"\b{letter}\b", array, text)
        return text

    return " ".join(filled(chance.choice(kinds), number) for number in range(count))


def ranges(seed):
    chance = random.Random(seed)
    start, a, b = chance.choice(ARRAYS)
    body = f"{start} v := {a}[2..12]; {statements(chance, ON_RANGES, 7, a, b)} print({a}, {b}, v);"
    text = RANGES + chance.choice([body, f"main :: () -> void {{ {body} }}"])
    return re.sub(r"\bE\b", chance.choice(["s64", "u64", "s8", "u8", "f64", "f32"]), text)


def structs(seed):
    chance = random.Random(seed)
    body = statements(chance, ON_STRUCTS, 5, *chance.sample(["a", "b", "g", "h.p", "row[0]"], 2))
    start = "a: P = (1, 2); b := turned(a); h: Holder; row := [a, b]; list: P[..];"
    loop = f"for (i: 0..2) {{ {body} b = (i, a.y); }}"
    text = f"{STRUCTS}main :: () -> void {{ {start} {loop} print(a.x, b, g); }}"
    return re.sub(r"\bE\b", chance.choice(["s64", "s32", "f64"]), text)


def links(seed):
    chance = random.Random(seed)
    body = f"if (!node) break; {statements(chance, ON_LINKS, chance.randint(1, 3))} print(node.key);"
    step = chance.choice(["link = &node.next;", "link = &node.side;", "print(node == *link);"])
    head = chance.choice(
        ["for (n := 0; n < 5; n += 1)", "for (n := 0; *link && n < 5; { n += 1; link = other; })"]
    )
    loop = f"{head} {{ node := *link; {body} {step} }}"
    return f"""{LINKS}main :: () -> void {{
        link := &head; other := &head.next; last := head;
        {loop}
        print(link == other, if (*link) (*link).key else 0);
    }}"""
