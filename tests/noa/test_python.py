"""The Python that comes out, in both styles, beside its source."""

import re

import pytest

import aurorapy
from aurorapy import pipeline
from aurorapy.options import Options
from aurorapy.text.source import Source
from tests.support import program_part

PROGRAMS = {
    "closure": """
func counter(step) {
    let mut count = 0;
    { next: () => { count += step; count }, peek: () => count }
}
print(counter(2).next());
""",
    "variables of one round": """
let fs = [];
loop {
    let fixed = length(fs);
    let mut changing = fixed;
    push(fs, () => { changing += fixed; changing });
    if fixed == 2 { break; }
}
print(fs[1]());
""",
    "shadowing": """
let x = 1;
let x = x + 1;
{ let x = "inner"; print(x); }
{ let x = "again"; print(x); }
print(x);
""",
    "jumps in operands": """
func firstLong(words) {
    let word = find(words, (w) => length(w) > 1) or return "none";
    "\\{word[0]}, and \\{if length(words) > 5 { return "many" } else { "more" }}"
}
print(firstLong([["a"], ["b", "c"]]));
""",
    "table of numbers": """
func trace(cells, size) {
    let mut sum = 0;
    let mut i = size;
    loop {
        if i == 0 { break sum / size; }
        i -= 1;
        sum += cells[i * size + i];
    }
}
print(trace([1, 2, 3, 4], 2));
""",
    "indices that need a guard": """
let next = [2, 0, 1];
print(next[next[0]] / next[1]);
""",
    "one builder for two types": """
func pair(v) => [v, v];
let flags = pair(false);
let sums = pair(0);
if not flags[0] { sums[0] += 1; }
""",
    "objects": """
let fixed = { a: 1 };
let open = { mut a: 1 };
map([fixed, open], (o) => { o.a = 2; });
let mut node = { mut next: (), value: 1 };
node.next = { mut next: (), value: 2 };
print(node.next.value);
""",
    "records and pairs": """
func till(id) => { :id, mut takings: 0 };
let tills = map([1, 2], till);
let sales = [[0, 30], [1, 25], [0, 5]];
let mut i = 0;
loop {
    if i == length(sales) { break; }
    tills[sales[i][0]].takings += 1;
    i += 1;
}
print(tills[0].takings);
""",
    "sums that stay small": """
let prices = [3, 50, 80];
let mut total = 0;
let mut i = 0;
loop {
    if i >= length(prices) { break; }
    let price = prices[i];
    total += price;
    print("\\{i}: \\{price}");
    i += 1;
}
""",
    "callbacks": """
let xs = [3, 1, 2];
print(map(filter(xs, (x) => x > 1), (x, i) => x * i));
""",
    "folds and searches": """
let words = ["to", "be"];
let longest = reduce([3, 1, 2], (a, b) => if a > b { a } else { b });
if any(words, (word) => word == "be") { print(map([1, 0], (i) => words[i])); }
""",
    "filling and emptying": """
func filled(count, value) {
    let xs = [];
    loop { if length(xs) >= count { break xs; } push(xs, value); }
}
let stack = filled(3, "a");
loop { if length(stack) == 0 { break; } print(pop(stack)); }
""",
    "a sign that a test has shown": """
func factorial(n) => if n < 2 { 1 } else { n * factorial(n - 1) };
func share(a, n) => if n == 0 { 0 } else { a / n };
print([factorial(5), share(1, 0), share(1, 4)]);
""",
    "tail calls": """
func gcd(a, b) => if a == b { a } else if a < b { gcd(b, a) } else { gcd(a - b, b) };
gcd(12, 18)
""",
    "values of any type": """
func describe(v) => if v { v + 1 } else { v == 0 };
print(map([1, true, "a"], describe));
""",
}


def code(source, optimize):
    """Without the quoted lines, since the snapshot has the source anyway."""
    text = program_part(source, language="noa", optimize=optimize)
    return re.sub(r"(?m)^ *(# \d+: .*)?\n", "", text)


@pytest.mark.parametrize("name", PROGRAMS)
def test_python(name, snapshot):
    source = PROGRAMS[name].lstrip()
    default, tuned = code(source, False), code(source, True)
    tuned = "(the same)" if tuned == default else tuned
    assert f"{source}---- default\n{default}---- tuned\n{tuned}" == snapshot


def test_a_variable_that_is_assigned_to_is_no_def():
    assert "def f" not in code("let mut f = () => 1; f = () => 2; print(f());", False)


def test_comments_and_spellings_are_kept():
    python = program_part("// The rate.\nlet rate = 0.50; // yearly\n", language="noa")
    assert python == "# The rate.\n# 2: let rate = 0.50; // yearly\nrate = 0.50\n"


@pytest.mark.parametrize(
    ("source", "present", "absent"),
    [
        ("print([1, 2]);", "def nested_text", "dict"),
        ("print({ a: 1 });", "def nested_text", "def deep_text"),
        ("let xs = []; push(xs, xs); print(xs);", "def deep_text", "def nested_text"),
        ('print(1 + 2); print("a");', "print(1 + 2)", "def to_text"),
    ],
)
def test_only_the_cases_that_a_program_can_reach_are_bundled(source, present, absent):
    python = aurorapy.transpile(source, language="noa").replace("(list, dict)", "")
    assert present in python and absent not in python


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("func f(n) => n + 1; loop { print(map([1], f)); break; }", False),
        ("func f(n) => 1 + f(n);", True),
        ("func f(g) => 1 + g(g); f(f);", True),
        ("let o = dyn {}; o.f = (n) => map([n], o.f); o.f(1);", True),
    ],
)
def test_only_a_program_that_can_recurse_says_so(source, expected):
    assert pipeline.translate(Source(source, "a.noa"), "noa", Options()).can_recurse is expected
