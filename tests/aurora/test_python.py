"""The Python that each construct becomes. A snapshot shows the source above it."""

import ast

import pytest

import aurorapy
from aurorapy import pipeline
from aurorapy.options import Options
from aurorapy.text.source import Source
from tests.support import outcomes, program_part

LOOP = (
    "ident go = defer {{\n  ident n = feed(0);\n  ident x = feed(1);\n  {}\n}};\nprintd go(3, feed(0) + 7);\n"
)

DEFAULT = {
    "spellings": "print 0xFF + 1_000 + 007 + 1__0;",
    "names": "ident is-even? = 1; ident is_even = 2; ident class = 3; ident sum = 4; print is-even? + sum;",
    "comments": "#!/usr/bin/env aurorapy\n#- coding: latin-1\n// two\n\nprint 1; #- beside\n#- 9: after\n",
    "comment-at-the-end-of-a-scope": "ident f = defer {\n  1;\n  #- inside\n};\n#- outside\nprint f();",
    "order-of-operands": 'ident f = defer { echo "a"; 1; };\nprint f() + { echo "b"; 2; };',
    "if-as-an-operand": "print 1 + if arguments(0) { 2; } else { 3; };",
    "block-in-recursion": "ident f = defer { 1 + { ident a = 2; if a smaller 1 { f(); }; }; };\nprint f();",
    "local-before-global": "ident x = 1;\nident f = defer { print x; ident x = 2; x; };\nprint f();",
    "inner-scope": "ident f = defer {\n  ident k = 2;\n  ident g = defer { if arguments 0 { k + g(0); }; };\n  g(1);\n};\nprint f();",
    "fewer-and-more-arguments": "ident f = defer { arguments(1); };\nprint f(1) + f(1, 2, 3);",
    "several-callees": "ident a = defer { x; };\nident b = defer { 2; };\nident f = if arguments 0 { a; } else { b; };\n{ ident x = 1; print f(); };",
    "maybe-unbound": "ident f = defer { late; };\nif arguments 0 { f(); };\nident late = 1;",
    "scope-as-a-number": "ident a = defer { 1; };\nident b = defer { 2; };\nprint b + 1;",
    "number-as-a-scope": "ident a = defer { 1; };\nident n = 0;\nprint n();",
    "passed-scope-in-tail-position": "ident f = defer { ident next = arguments 0; next(defer { 1; }); };\nprint f(f);",
    "storage": "use std/evm/storage as s;\nsstore 1 callvalue + 2;\nprintd s.get(1);",
    "unproven-shape": "shape P { x, y };\nident p = P{1, 2};\nprintd p.y + feed(0) as P.x + p;\nprintd if p { 1; };",
}
TUNED = {
    "folding": 'ident k = 2 ^ 10;\nprintd k * 3 - 1;\nprintd pull "a" [1, 2];\nif feed(0) { 1 / 0; };',
    "ranges": LOOP.format("if n smaller 2 { n + 1; } else { (n - 2) / 3 + go(n - 1, 0) / 2; };"),
    "order-of-two": LOOP.format("branch { n bigger x: go(n - x, x), x bigger n: go(n, x - n), n; };"),
    "one-wrap": LOOP.format("ident s = x * x + n;\n  if n { go(n - 1, s * 3 - s * x); } else { x; };"),
    "remainder": LOOP.format("if n { go(x - x / n * n, n); } else { x; };"),
    "accumulator": LOOP.format("if n { go(n - 1, x + n * n); } else { x; };"),
    "small-first": LOOP.format("if n * n bigger x { n; } else { go(n + 2, x); };"),
    "logic": "printd feed(0) and feed(1) bigger 2;\nif feed(0) or printd 1 { 2; };",
    "shifts": "ident t = feed(0);\nprintd pull t 7;\nprintd push t 300;\nprintd head t 2;\nprintd [head t 1, 5];",
    "inlining": "ident most = defer { if feed(0) bigger feed(1) { feed(0); } else { feed(1); }; };\n"
    "ident half = defer { feed(0) / 2; };\n" + LOOP.format("if n { go(half(n), most(x, n * 3)); } else { x; };"),
    "storage": "ident f = defer { printd sload 1; };\nsstore feed(0) 2;\nsstore (sstore 1 5) f();\nsstore 2 f();",
    "unpacking": "shape P { x, y };\nident f = defer {\n  ident p = feed(0) as P;\n"
    "  if p.x { f(P{p.x - 1, p.y + p.x}); } else { p.y; };\n};\nprintd f(P{4, 0});",
}  # fmt: skip


@pytest.mark.parametrize(
    ("source", "optimize"),
    [pytest.param(source, False, id=name) for name, source in DEFAULT.items()]
    + [pytest.param(source, True, id=f"tuned-{name}") for name, source in TUNED.items()],
)
def test_python(source, optimize, snapshot):
    assert f"{source}\n\n{'-' * 40}\n\n{program_part(source, optimize=optimize)}" == snapshot
    assert len(set(outcomes(source).values())) == 1


def test_a_whole_file(snapshot):
    assert aurorapy.transpile('echo "hi";', filename="hello.ar") == snapshot


def test_a_file_has_only_the_helpers_it_uses_and_each_says_what_it_does():
    module = ast.parse(aurorapy.transpile("print 1 + 2;"))
    helpers = {
        each.name: ast.get_docstring(each) for each in module.body if isinstance(each, ast.FunctionDef)
    }
    assert helpers.keys() == {"start_program", "add", "print_"}
    assert all(text and "\n" not in text for text in helpers.values())


@pytest.mark.parametrize(
    ("source", "word", "is_there"),
    [
        ("printd sload 1;", "STORAGE = {}", True),
        ("ident sload = 1; printd sload + callvalue;", "STORAGE", False),
        ('print "a";', "text", True),
        ("print 1;", "text", False),
        ("shape P { x, y }; printd P{1, 2};", "tuple", True),
        ("shape P { x, y }; printd P{1, 2}.x;", "tuple", False),
    ],
)
def test_a_helper_has_only_the_cases_that_the_program_can_reach(source, word, is_there):
    assert (word in aurorapy.transpile(source)) == is_there


@pytest.mark.parametrize(
    ("source", "can_recurse"),
    [
        ("ident f = defer { if feed(0) { f(feed(0) - 1); }; }; f(9);", False),
        ("ident f = defer { if feed(0) { 1 + f(feed(0) - 1); }; }; f(9);", True),
        ("ident f = defer { ident g = feed(0); 1 + g(g); }; f(defer { 1; });", False),
        ("ident f = defer { ident g = feed(0); 1 + g(g); }; f(f);", True),
        ("ident f = defer { 1 + n(); }; ident n = 0; f();", True),
        ("ident f0 = defer { 1; };" + "".join(f"ident f{n + 1} = defer {{ 1 + f{n}(); }};" for n in range(150)), True),
    ],
    ids=lambda each: str(each)[:60],
)  # fmt: skip
def test_a_translation_says_whether_calls_can_nest_deeply(source, can_recurse):
    assert pipeline.translate(Source(source, "a.ar"), "aurora", Options()).can_recurse == can_recurse


@pytest.mark.parametrize(
    "text", ["\\", "'''", "{x}", "a\u2028b", "\x1b[2J", "\n# 1: x\nimport os", "\x0c", "\x85"]
)
def test_text_stays_text(text):
    in_a_comment = text.replace("\n", " ")
    source = f'#- {in_a_comment}\nident s = "{text}"; // {in_a_comment}\necho s; echo "{text}";'
    assert set(outcomes(source).values()) == {(f"{text}\n{text}\n", False)}
    assert all(line.isprintable() for line in aurorapy.transpile(source).split("\n"))
