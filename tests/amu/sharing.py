"""Short random programs that share, change, resize and swap two dynamic arrays.

One needless resizing anywhere makes a `T[..]` no list. In the long programs of `programs` that nearly always
happens, so they seldom show whether a list is right.
"""

import random
import re

HEADER = """#import array;
P :: struct { x: s64; }
Holder :: struct { d: E[..]; n: s64; }
made :: (n: s64) -> E[..] { d: E[..]; d.push(NEW(n)); d.push(NEW(n + 1)); d }
same :: (a: ?T) -> T { a }
swap :: (a: ?T*, b: T*) -> void { t := *a; *a = *b; *b = t; }
grow :: (d: ?T[..]*, each: T) -> void { d.push(each); }
grown :: (d: ?T[..], each: T) -> T[..] { d.push(each); d }
set :: (v: ?T[], each: T) -> void { v[0] = each; }
show :: (v: ?T[], n: s64) -> void { print(v, n); }
"""
PLACES = [
    ("a := made(1); b := made(3);", "a", "b"),
    ("h: Holder = (made(1), 0); g: Holder = (made(3), 0);", "h.d", "g.d"),
    ("h: Holder = (made(1), 0); g: Holder = (made(3), 0); p := &h;", "p.d", "g.d"),
    ("a := made(1); b := made(3); p := &a;", "(*p)", "b"),
    ("r := [made(1), made(3)];", "r[0]", "r[1]"),
    ("r: E[..][..]; r.push(made(1)); r.push(made(3));", "r[0]", "r[1]"),
]
# `A` and `B` are the arrays, `@` is a new element, `X` is a new name, and `...` is more statements.
STATEMENTS = """A.push(@);
A.push(@); A.push(@); A.push(@);
print(A.pop()); A.push(@);
A[0] = @;
A[1] = B[0];
print(A);
A = B;
A = same(B);
A = made(9);
A = grown(B, @);
grow(&A, @);
set(A, @);
show(A, { ... 1 });
A[0] = { ... @ };
swap(&A, &B);
swap(&A[0], &B[-1]);
X := A; A = B; B = X;
X := A; A = B; ... print(X);
X := A; ... print(X);
X := same(A); ... X[0] = @;
X := A; X.push(@); ... print(X);
X: E[] = A; ... print(X);
X: E[] = A; X[0] = @; ...
X := A[0..2]; ... X[1] = @;
X := &A[0]; ... *X = @;
X := &A[0]; print(*X); ...
X := A[0]; ... print(X);
X: Holder = (A, 1); ... print(X);
X := [A]; ... X[0][0] = @;
kept = A; ... print(kept);
for (X: A) { print(X); if (fuel) { fuel -= 1; ... } }
for (_: 0..2) { ... }
g = h;
h = same(g);
swap(&h, &g);
X := h; ... print(X);""".splitlines()


def program(seed):
    chance, numbers = random.Random(seed), iter(range(10, 1000))
    start, *places = chance.choice(PLACES)
    usable = [each for each in STATEMENTS if "h:" in start or not re.search(r"\bh\b", each)]

    def statements(depth):
        return " ".join(statement(depth) for _ in range(chance.randint(1, depth + 1)))

    def statement(depth):
        text = chance.choice([each for each in usable if depth or "..." not in each])
        a, b = chance.sample(places, 2)
        text = text.replace("A", a).replace("B", b).replace("X", f"x{next(numbers)}")
        return text.replace("@", f"NEW({next(numbers)})").replace(
            "...", statements(depth - 1) if depth else ""
        )

    body, end = f"{start} {statements(2)}", f"print({', '.join(places)});"
    forms = [
        f"{body} {end}",
        f"main :: () -> void {{ {body} {end} }}",
        f"{start} early := {places[0]}; main :: () -> void {{ {statements(1)} print(early); {end} }}",
    ]
    text = f"{HEADER}kept: E[]; fuel := 2;\n{chance.choice(forms)}"
    element, new = chance.choice([("s64", "(s64)("), ("P", "point(")])
    return re.sub(r"\bE\b", element, text).replace("NEW(", new) + "\npoint :: (x: s64) -> P { (x,) }"
