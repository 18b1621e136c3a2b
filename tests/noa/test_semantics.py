"""Programs that a short cut of the translation could get wrong, each with what it prints."""

import pytest

from tests.support import invoke, outcomes

PROGRAMS = {
    "half of a negative counter is cut towards zero": (
        "let xs = [1, 2, 3]; let mut i = 4;"
        " loop { if i < -1 { break; } print(xs[i / 2], false); i -= 1; } print();",
        "322111",
    ),
    "a map inside a flatMap, with its own variable and with the same": (
        "let rows = [[1, 2], [3]];"
        " print([flatMap(rows, (r) => map(r, (x) => x * 2)), flatMap(rows, (x) => map(x, (x) => x + 1))]);",
        "[[2, 4, 6], [2, 3, 4]]",
    ),
    "a list is emptied after the test that it is not empty": (
        "let xs = [1, 2]; let ys = xs; let mut n = 0;"
        " if length(xs) > 0 { pop(ys); loop { print(pop(xs), false); n += 1; if n == 2 { break; } } }"
        " print();",
        "1()",
    ),
    "a jump between a new list and the loop that fills it": (
        "let mut xs = [9]; loop { xs = []; if [true][0] { break; }"
        " loop { if length(xs) == 2 { break; } push(xs, 0); } } print(xs);",
        "[]",
    ),
    "a jump that always skips the loop that fills a new list": (
        "let mut xs = [9]; loop { xs = []; if true { break; }"
        " loop { if length(xs) == 2 { break; } push(xs, 0); } } print(xs);",
        "[]",
    ),
    "a list that grows through another name while it is filled": (
        "let xs = []; loop { if length(xs) >= 3 { break; } let ys = xs; push(ys, 1); push(xs, 0); }"
        " print(xs);",
        "[1, 0, 1, 0]",
    ),
    "a loop does not take the name of a variable that a lambda reads": (
        "let _ = 5; let f = () => { map([1], () => print(1, false)); () => _ }; print(f()());",
        "15",
    ),
    "a seed that changes the list is evaluated before the list is copied": (
        "let mut xs = [1]; print(reduce(xs, { push(xs, 2); xs = []; 0 }, (a, b) => { push(xs, 9); a + b }));",
        "3",
    ),
    "NaN passes a test for a sign": ("func f(n) => if n >= 1 { n * 0 } else { 1 }; print(f(0 / 0));", "NaN"),
    "a literal is tested for nil": (
        'print([0 == (), -1 != true, [] == (), "a" and 1]);',
        "[false, true, false, 1]",
    ),
    # ---- Names ----
    "a block's variable outlives it while its value waits": (
        "print([{ let a = 1; a }, { let a = 2; a }]);",
        "[1, 2]",
    ),
    "an initialiser still sees the variable that it shadows": (
        "let x = 1; let x = [{ let x = 5; x }, x]; let x = () or { print(x); x }; print(x);",
        "[5, 1]\n[5, 1]",
    ),
    "a field's lambda does not hide a function of that name": (
        "func show() => 1; let o = { show: () => { print(show()); 2 } }; print([o.show(), show()]);",
        "1\n[2, 1]",
    ),
    "a variable may have the name of a helper or a temporary": (
        "let divide = 1; let _index = 0; let result = [7]; print(result[_index * divide / 1] / divide);",
        "7",
    ),
    # ---- Captures ----
    "a lambda made in a callback in a loop keeps that round's variables": (
        "let mut fs = []; loop { let n = length(fs); if n == 4 { break; }"
        " fs = concat(fs, map([10, 20], (x) => () => x + n)); } print(map(fs, (f) => f()));",
        "[10, 20, 12, 22]",
    ),
    "a tail call makes fresh variables for lambdas": (
        "func collect(n, fs) => if n == 0 { fs } else { collect(n - 1, append(fs, () => n)) };"
        " print(map(collect(3, []), (f) => f()));",
        "[3, 2, 1]",
    ),
    "a callback among the arguments of a tail call sees the old parameters": (
        "func f(n, seen) => if n == 0 { seen } else { f(n - 1, map([1], (x) => { let y = n; y })) };"
        " print(f(3, []));",
        "[1]",
    ),
    "a tail call passes a parameter as it was before a callback assigned to it": (
        "func f(mut a, done) => if done { a } else { f(a, map([1], (x) => { a = 9; })) };"
        " print(f(3, false));",
        "3",
    ),
    "a lambda assigns to a variable of a top level that loops": (
        "let mut n = 0; let bump = () => { n += 1; }; loop { bump(); if n == 3 { break; } } print(n);",
        "3",
    ),
    "a lambda assigns to a variable that is never bound": (
        "func f(t) { let mut x = if t { loop { return 1; } }"
        + " else if { print(0); t } { return 2 }" * 3
        + " else { return 3 }; () => { x = 1; } } print(f(true));",
        "1",
    ),
    # ---- Functions as values ----
    "a lambda that captures nothing equals itself from any evaluation": (
        "func plain() => () => 1; func holding(n) => () => n; let a = plain(); let b = plain();"
        ' print([a == b, [a] == [b], holding(1) == holding(1), a == ["1:17", a][0]]);',
        "[true, true, false, false]",
    ),
    "a function prints under its own name, whatever Python calls it": (
        "func sum() {} func sum_() {} let f = () => 1; "
        " func outer() { func inner() => () => 0; [inner, inner()] }"
        " print([sum, sum_, f, outer(), map]);",
        "[sum, sum_, <lambda>, [outer -> inner, outer -> inner -> <lambda>], map]",
    ),
    # ---- Order ----
    "a callback that changes its list does not change the walk": (
        "let xs = [1, 2]; print(filter(xs, (x) => pop(xs))); print(xs);",
        "[1, 2]\n[]",
    ),
    "append reads its list after its element has been evaluated": (
        "let xs = [1]; print(append(xs, push(xs, 2)));",
        "[1, 2, ()]",
    ),
    "the owner of a write comes before a sum of lists": (
        "let xs = [1]; let o = dyn {}; let owner = () => { push(xs, 2); o };"
        " owner().a = concat(xs, xs); print(o);",
        '{ "a": [1, 2, 1, 2] }',
    ),
    "an update of the last element stays at its index": (
        "let xs = [1]; xs[length(xs) - 1] += push(xs, 5) or 1; print(xs);",
        "[2, 5]",
    ),
    "a dividend is evaluated before its divisor": (
        "let mut n = 8; let halve = () => { n /= 2; n }; print([n / halve(), halve() / n]);",
        "[2, 1]",
    ),
    # ---- Numbers ----
    "a product of counters is rounded like a double": (
        "let mut n = 1; let mut i = 0; loop { if i == 40 { break; } n = n * 3; i += 1; } print(n);",
        "12157665459056929000",
    ),
    "a number that an inner chain returns early is rounded like a double": (
        "func f(n) => n >= 0 and ((n == 0 and 9007199254740992) or if n > 5 { 1 } else { f(n - 1) });"
        " let g = [f][0]; print(g(2) + 1 == g(2));",
        "true",
    ),
    "a product of whole numbers can be the negative zero": (
        'let a = 0; let b = -1; print("\\{a} \\{b} \\{a * b} \\{-a}");',
        "0 -1 -0 0",
    ),
    "a counter that steps over its end is not bounded by it": (
        "let mut i = 5; loop { if i == 3 or i > 5 { break; } i += 1; } print(i * 3002399751580331 + 1);",
        "18014398509481984",
    ),
    "NaN passes a test by >= and stays NaN": (
        "let x = 0 / 0; if x >= 0 and x <= 1 { print(x + 1); }",
        "NaN",
    ),
    "halfway digits go away from zero": (
        "print([1000000000000000.25, 0.1 + 0.2, 0.00001 * 0.00001, 007.50]);",
        "[1000000000000000.3, 0.30000000000000004, 0.00000000010000000000000002, 7.5]",
    ),
    # ---- What the flow analysis assumes ----
    "a place in a short list can hold what was written or pushed": (
        'let pair = [1, 2]; pop(pair); push(pair, "b"); pair[0] = true;'
        ' print([pair[0] == 1, "\\{pair[1]}"]);',
        '[false, "b"]',
    ),
    "each call of a function that builds a list has its own elements, and they can still mix": (
        "func boxed(v) => [v]; let a = boxed(1); let b = boxed(true); push(a, b[0]);"
        " print([a[0] == b[0], a[1] == 1, map([2], boxed)]);",
        "[false, false, [[2]]]",
    ),
    "a built-in that is passed as a value can change a list": (
        'let xs = [1]; [push][0](xs, "a"); print(map(xs, (x) => "\\{x}"));',
        '["1", "a"]',
    ),
    "a built-in as a callback changes what a list holds": (
        'let rows = [["a"]]; map(rows, push); let add = push; add(rows[0], true);'
        " print(map(rows[0], (x) => x == 0));",
        "[false, true, false]",
    ),
    "more functions than the analysis follows one by one": (
        "let fs = [" + ", ".join(f"(x) => x + {n}" for n in range(40)) + "];"
        " print(reduce(fs, true, (total, f) => f(total, 0)));",
        "781",
    ),
    "a callee on a later line than its bracket": (
        "if false { print(0); }\n(\nprint)(1);\nfunc f(x) { print(x); }\n(\nf)(2);",
        "1\n2",
    ),
}


@pytest.mark.parametrize("name", PROGRAMS)
def test_program(name):
    source, printed = PROGRAMS[name]
    assert set(outcomes(source, language="noa").values()) == {(printed + "\n", False)}


@pytest.mark.parametrize(
    ("setup", "xs", "change"),
    [
        ("let o = { mut xs: [1, 2, 3] };", "o.xs", "o.xs = [1];"),
        ('let o = { xs: [], mut ("x\\{"s"}"): [1, 2, 3] };', "o.xs", "o.xs = [1];"),
        ("let rows = [[1, 2, 3]];", "rows[0]", "rows[0] = [1];"),
        ("let rows = [[1, 2, 3], [1]]; let mut n = 0; let next = () => { n = 1; };", "rows[n]", "next();"),
        ("let xs = [1, 2];", "append(xs, 3)", "pop(xs); pop(xs);"),
        ("let mut xs = [1, 2, 3]; let cut = () => { xs = [1]; };", "xs", "cut();"),
        ("let mut xs = [1, 2, 3]; let get = () => xs;", "xs", "xs = [1];"),
        ("let mut xs = [1, 2, 3]; let get = () => xs;", "get()", "xs = [1];"),
    ],
)
def test_a_loop_sees_that_its_bound_is_now_the_length_of_another_list(setup, xs, change):
    for count, step in ("i", "i += 1;"), ("length(ys)", "push(ys, 0);"):
        loop = f"loop {{ if {count} >= length({xs}) {{ break; }} print({count}); {change} {step} }}"
        source = f"loop {{ {setup} let mut i = 0; let ys = []; {loop} break; }}"
        assert set(outcomes(source, language="noa").values()) == {("0\n", False)}


@pytest.mark.parametrize(
    "source",
    [
        "let xs = [1, 2]; let mut i = 1; loop { print(xs[i]); i -= 1; }",
        "let xs = [2, 1]; let mut i = 0; loop { print(xs[1 - i]); i += 1; i += 1; }",
        "let o = { a: 1 }; let p = { mut a: 1 }; map([p, o], (each) => { each.a = 2; });",
        "let mut x = 1; if x != () { x = (); print(x.a); }",
        "let mut o = { a: 1 }; let clear = () => { o = (); }; if o != () { clear(); print(o.a); }",
        "let i = [0 / 0][0]; if i >= 0 and i <= 1 { print([1, 2][i]); }",
        "func f(k) { let ys = [1]; ys[length(map(ys, (y) => y + k))] } print(f(1));",
        "let xs = [1]; let mut total = 0; loop { total += pop(xs); }",
    ],
)
def test_a_check_that_is_needed_is_kept(source):
    assert {fails for _, fails in outcomes(source, language="noa").values()} == {True}


def test_a_seed_is_evaluated_before_its_list_is_checked():
    source = "print(reduce(1, print(2), (a, b) => a));"
    assert set(outcomes(source, language="noa").values()) == {("2\n", True)}


@pytest.mark.parametrize(
    ("ending", "status"),
    [("n", 3), ("n == 4", 1), ('"3"', 0), ("return n * 100;", 44), ("-1", 255), ("return;", 0)],
)
def test_exit_status_of_a_top_level_that_loops(ending, status):
    source = f"let mut n = 0; loop {{ n += 1; if n == 3 {{ break; }} }}\n{ending}"
    assert invoke("run", "--language", "noa", "-", stdin=source).status == status
