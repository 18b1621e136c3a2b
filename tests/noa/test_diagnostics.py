"""What a mistake looks like, before the program runs and while it does."""

import pytest

import aurorapy
from tests.support import bare_python

REFUSED = {
    "stray character": "print(7 % 2);",
    "curly quotes": "print(“hi”);",
    "single quotes": "print('hi');",
    "hash comment": "# sum\nprint(1);",
    "block comment": "/* sum */ print(1);",
    "double ampersand": "print(true && false);",
    "unknown escape": r'print("a\qb");',
    "open string": 'print("abc);\nprint("d");',
    "open interpolation": r'print("a \{1 + 2");',
    "empty interpolation": r'print("a \{} b");',
    "two expressions in an interpolation": r'print("\{1 2}");',
    "leading point": "print(.5);",
    "exponent": "print(1e5);",
    "missing semicolon": "let a = 1\nprint(a);",
    "assignment without semicolon": "let mut a = 1;\nif true { a = 2 }",
    "let without value": "let x;",
    "keyword as a name": "let loop = 1;",
    "keyword as a key": "let o = { if: 1 };",
    "assignment as a test": "let mut a = 1;\nif a = 2 { print(a); }",
    "strict equality": "print(1 === 1);",
    "increment": "let mut i = 0;\ni++;",
    "while": "let mut i = 0;\nwhile i < 3 { i += 1; }",
    "while with parentheses": "let mut i = 0;\nwhile (i < 3) { i += 1; }",
    "function": "function f(a) { return a; }",
    "elif": "if true { print(1); } elif false { print(2); }",
    "bare lambda parameter": "map([1], x => x);",
    "not after and": "print(true and not false);",
    "tuple": "let p = (1, 2);",
    "expression as a statement": "let a = 1;\na + 1;",
    "parenthesised call as a statement": "(print(1));",
    "empty block": "{}\nprint(1);",
    "assignment to a call": "length([]) = 1;",
    "if without else as a value": "let v = if true { 1 };",
    "mut in a dyn object": "let o = dyn { mut a: 1 };",
    "key that cannot be worked out": "let o = { :1 };",
    "unclosed brace": "func f() {\n    print(1);\n",
    "stray brace": "print(1);\n}\nprint(2);",
    "independent mistakes": "let = 1;\nprint(1 +);\nprint(2);",
    "near name": "let total = 1;\nprint(totl);",
    "readLine": "print(readLine());",
    "null": "let x = null;",
    "use before let": "print(x);\nlet x = 1;",
    "lambda that calls itself": "let f = (n) => f(n - 1);",
    "outer variable in a func": "let limit = 1;\nfunc f() => limit;",
    "func declared twice": "func f() {}\nfunc f() {}",
    "parameter declared twice": "func f(a, a) {}",
    "let that shadows a func": "func f() {}\nlet f = true;",
    "immutable variable": "let x = 0;\nx = 1;",
    "immutable parameter": "func f(n) { n += 1; }",
    "assignment to a built-in": "print = 1;",
    "break outside a loop": "break;",
    "continue in a lambda": "loop { map([1], (x) => continue); }",
}

FAILING = {
    "joining strings": 'print("a" + "b");',
    "missing argument": "func area(w, h) => w * h;\nprint(area(2));",
    "comparing a list": "print([] < 1);",
    "negating a string": 'print(-"a");',
    "calling a number": "let n = 1;\nn(2);",
    "counter past the end": "let xs = [1, 2];\nlet mut i = 0;\nloop {\n    print(xs[i]);\n    i += 1;\n}",
    "row past the end": "let grid = [[1], [2, 3]];\nlet y = 0;\nprint(grid[y + 1][1] + grid[y][y + 1]);",
    "write past the end": "func clear(xs, i) { xs[i] = 0; }\nclear([1], 1);",
    "list that shrinks during an update": "let xs = [1];\nxs[0] += pop(xs) or 0;",
    "last of nothing": "let xs = [];\nprint(xs[length(xs) - 1]);",
    "negative index": "let i = 0;\nprint([1][i - 1]);",
    "fractional index": "print([1][2.5]);",
    "fractional index that passed its tests": "let i = [1.5][0];\nif i >= 0 and i < 2 { print([7][i]); }",
    "index in a callback": "let xs = [1];\nprint(map([[], [7, 8]], (ys) => xs[length(ys)]));",
    "index from a call": "let mut n = 0;\nlet next = () => { n += 1; n };\nlet xs = [1];\nprint(xs[next()]);",
    "names like ours": "func _block1(x) => 1 + x.a;\nfunc _main(y) => 1 + _block1(y);\n_main(1);",
    "index into a popped list": "let xs = [[1], [2]];\nlet n = length(xs);\nprint(pop(xs)[n]);",
    "write to a row that has gone": "let rows = [[1]];\nrows[0][0] += pop(pop(rows));",
    "huge index": "print([1][100000000000000000000]);",
    "index past a tuple": "let pairs = [[1, 2]];\nprint(pairs[0][2]);",
    "sum with a record": "let o = { mut a: 1 };\nprint(o + o.a);",
    "write to a field of nil": "let o = find([{ mut from: 1 }], (o) => false);\no.from = 2;",
    "indexing a string": 'print("abc"[0]);',
    "field of nil": "let found = find([{ a: 1 }], (o) => false);\nprint(found.a);",
    "missing field": "let o = { name: 1 };\nprint(o.nmae);",
    "missing computed field": "let o = dyn {};\no.(1 + 1) += 1;",
    "new field in a static object": "let o = { mut a: 1 };\no.b = 2;",
    "immutable field": "let o = { a: 1 };\no.a = 2;",
    "too few arguments": "slice([1], 0);",
    "length of a string": 'length("abc");',
    "bad bound": "slice([1], 0, 0 / 0);",
    "reduce of nothing": "reduce([], (a, b) => a);",
    "chain of calls": "func down(n) => if n == 0 { () + 1 } else { 1 + down(n - 1) };\nmap([3], down);",
}


def message(source, error, **options):
    with pytest.raises(error) as raised:
        aurorapy.run(source, filename="main.noa", **options)
    return raised.value


@pytest.mark.parametrize("name", REFUSED)
def test_compile_error(name, snapshot):
    assert f"{REFUSED[name]}\n----\n{message(REFUSED[name], aurorapy.CompileError)}" == snapshot


@pytest.mark.parametrize("name", FAILING)
def test_run_error(name, snapshot):
    default, tuned = (message(FAILING[name], aurorapy.RunError, optimize=each) for each in (False, True))
    assert f"{FAILING[name]}\n----\n{default}" == snapshot
    assert tuned.diagnostics[0]._replace(callers=()) == default.diagnostics[0]._replace(callers=())


@pytest.mark.parametrize(
    "name",
    [
        "row past the end",
        "write past the end",
        "write to a row that has gone",
        "last of nothing",
        "missing field",
        "field of nil",
        "huge index",
        "write to a field of nil",
    ],
)
def test_written_file_says_the_same(name, tmp_path):
    expected = message(FAILING[name], aurorapy.RunError).diagnostics[0]
    file = tmp_path / "main.py"
    file.write_text(aurorapy.transpile(FAILING[name], filename="main.noa", optimize=True, format=False))
    lines = bare_python(file).stderr.splitlines()
    assert lines[0] == f"main.noa:{expected.line}: error: {expected.message}"
    assert not expected.hint or lines[-1] == f"hint: {expected.hint}"
