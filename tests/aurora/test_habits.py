"""A habit from another language gets one error, with a hint in the author's own names."""

import pytest

import aurorapy

HINTS = {
    "ident n = 1; if (n not in [1, 2]) { 1; };": "n equals 1 or n equals 2",
    "ident n = 1; del n;": "`n` cannot be deleted",
    "ident t = [1]; print [y * 2 for y in t];": "no loops",
    "a, b = 1, 2": "one name",
    "ident n = 1; ident f = defer { global n; };": "caller's `n`",
    "ident n = 1; n = n + 1;": "ident new_n = n + 1;",
    "ident n = 1; n *= n + 1;": "ident new_n = n * (n + 1);",
    "ident n = 1; n++;": "ident new_n = n + 1;",
    "ident n = 1; n--;": "ident new_n = n - 1;",
    "def add(a, b=2):\n    return a + b\n\nprint(add(1, 2))": "(0); ident b = arguments(1);",
    "fn add(a: u64, b: u64) -> u64 { a + b }\nprintd add(1, 2);": "ident add = defer { ident a = feed(0);",
    'int main(void) {\n  printf("hi");\n  return 0;\n}': "ident main = defer { ... };",
    "ident twice = (n) => n * 2;": "defer { ident n = arguments(0); ... }",
    "ident twice = lambda n: n * 2;": "defer { ident n = arguments(0); ... }",
    "ident twice = |n| n * 2;": "defer { ident n = arguments(0); ... }",
    "ident twice = defer { n * 2; };": "ident n = arguments(0);",
    "ident f = defer { return feed(0) * 2; };": "`feed(0) * 2;`",
    "for (let i = 0; i < 3; i++) { print i; }": "again(i + 1)",
    "while (true)\n{ print 1; }": "no loops",
    "ident a = 1; if a equals 1:\n  print 1\nelse:\n  print 2": "if a equals 1 { ... }",
    "ident a = 1; if a { 1; } else if a bigger 2 { 2; };": "branch { a: ..., a bigger 2: ...,",
    "ident a = 1; print a ? 2 : 3;": "if a { 2; }",
    "ident a = 1; print a + 1 >= 2;": "a + 1 bigger 2 or a + 1 equals 2",
    "ident a = 1; print (a + 1) % 3;": "(a + 1) - (a + 1) / 3 * 3",
    "ident a = 1; if not a { 1; };": "a equals false",
    "ident xs = [1, 2]; print xs[0];": "head xs 1",
    "ident xs = [1, 2]; xs.append(3);": "pull xs 3",
    "ident xs = [1, 2]; printd xs.length;": "no length",
    'console.log("hi");': 'echo "hi";',
    'printd 1; printf("%d", 2);': "printd 2;",
    "struct Point { x: u64, y: u64 };": "shape Point { x, y };",
    "shape P { x }; ident p = P{1}; p.x = 3;": "`p` cannot change",
    "/* one;\n two; */\nprint 1;": "`#-`",
    "print 7 // 2;\nprint 3;": "7 / 2",
    'echo "a\\"b";': "no escapes",
}
FIXES = {
    "total = 5; print total;": "ident total = 5; print total;",
    "let mut total: u64 = -5;": "ident total = -5;",
    "unsigned long total = 5;": "ident total = 5;",
    "ident total := 5;": "ident total = 5;",
    "ident a = 1; print a==2;": "ident a = 1; print a equals 2;",
    "ident a = 1; print a!=2;": "ident a = 1; print a different 2;",
    'print "a<b" && // why\n 1;': 'print "a<b" and // why\n 1;',
    "print 2 greater than 1;": "print 2 bigger 1;",
    "ident n = 1; print n-1;": "ident n = 1; print n - 1;",
    "ident total = 1; print totl;": "ident total = 1; print total;",
    "print True;": "print true;",
    "printd null;": "printd 0;",
    "echo 'hi';": 'echo "hi";',
    "# note": "#- note",
    "printd feed[0];": "printd feed(0);",
    "if 1 { 2; }; else { 3; };": "if 1 { 2; } else { 3; };",
    "if 1 { 2; } print 3;": "if 1 { 2; }; print 3;",
    "ident f = { f(); };": "ident f = defer { f(); };",
}


def only_error(source):
    with pytest.raises(aurorapy.CompileError) as refusal:
        aurorapy.transpile(source)
    (diagnostic,) = refusal.value.diagnostics
    return diagnostic


@pytest.mark.parametrize("source", HINTS)
def test_hint(source):
    assert HINTS[source] in only_error(source).hint


@pytest.mark.parametrize("source", FIXES)
def test_a_certain_cure_is_data_and_compiles(source):
    (edit,) = only_error(source).fix
    assert source[: edit.start] + edit.text + source[edit.end :] == FIXES[source]
    aurorapy.transpile(FIXES[source])


@pytest.mark.parametrize(
    "source",
    ["ident loop = defer { 1; }; loop(1 2);", "print more;", 'print ["a == b" 2];', "ident a = [1 2];"],
)
def test_no_hint_beats_a_wrong_one(source):
    assert only_error(source).hint is None
