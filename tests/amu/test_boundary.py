"""Values on their way to and from Python."""

import inspect

import pytest

import aurorapy
from aurorapy import pipeline
from aurorapy.options import Options, Purpose
from aurorapy.text.source import Source
from tests.support import invoke

LIBRARY = """
#import array;
P :: struct { x: f32; name: u8[]; }
Node :: struct { v: s64; next: Node*; }
S :: variant { A, B(s64, P) }
half :: (n: s64) -> s64 { n / 2 }
half :: (v: f64[]) -> f64 { v[0] / 2 }
wrap :: (p: P, d: u8[..]) -> S { d.push(1); S.B(d.count, p) }
echo :: (s: S, t: (u8, s64*)) -> (S, (u8, s64*)) { (s, t) }
ring :: (first: Node) -> Node* { first.next = &first; &first }
m :: module { twice :: (n: s8) -> s8 { n * 2 } }
pick :: (def: s64, 🍎: s64, max: s64) -> s64 { def * 100 + 🍎 * 10 + max }
length :: (n: Node*) -> s64 { k := 0; loop { if (!n) return k; k += 1; n = n.next; } }
queue: f32[..]; queue.push(1); before := queue;
add :: (x: f32) -> (u64, u64) { queue.push(x); (before.count, queue.count) }
main :: () -> s32 { print(half(4)); }
"""


@pytest.fixture(scope="module")
def library():
    translation = pipeline.translate(Source(LIBRARY, "library.amu"), "amu", Options(purpose=Purpose.LIBRARY))
    pipeline.execute(translation, namespace := {})
    return translation.boundary.exports(namespace)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ('x := (a: 1, b: "hi"); x', {"a": 1, "b": "hi"}),
        ("t := 0; for (i: 0..4) t += i; [(t, 0.5)]", [(6, 0.5)]),
        ("n := 7; &n", 7),
        ("main :: () -> s32 { 300 }", 300),
        ("1; main :: () -> void {}", None),
        ("x := 1;", None),
    ],
)
def test_last_value(source, expected):
    assert aurorapy.run(source, language="amu") == expected


def test_a_call_leaves_the_top_levels_copy_of_an_array_alone(library):
    assert library["add"](2) == (1, 2)


def test_functions_take_and_give_plain_data(library):
    point = {"x": 0.5, "name": "é"}
    assert library["wrap"](point, d=[1, 2]) == ("B", 3, point)
    assert library["echo"](("B", 1, point), (2, 3)) == (("B", 1, point), (2, 3))
    assert library["echo"]("A", (2, None)) == ("A", (2, None))
    assert library["ring"]({"v": 3, "next": None}) == {"v": 3, "next": ...}
    assert library["m"].twice(100) == -56


def test_callers_in_python_are_not_bound_by_the_programs_own_calls(library):
    assert (library["half"](-7), library["half"]([3])) == (-3, 1.5)


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ((2**63,), ValueError, "does not fit `s64`"),
        (("a",), TypeError, "this str is no `s64`"),
        ((), TypeError, r"takes the arguments \(n\)"),
    ],
)
def test_wrong_arguments(library, arguments, error, words):
    with pytest.raises(error, match=words):
        library["half"](*arguments)


def test_signatures_are_true(library):
    assert str(inspect.signature(library["pick"])) == "(def_, red_apple, max)"
    assert library["pick"](max=3, def_=1, red_apple=2) == library["pick"](1, max=3, **{"🍎": 2}) == 123
    assert library["half"].__doc__ == "half :: (n: s64) -> s64\nhalf :: (v: f64[]) -> f64"


def test_a_long_linked_list_passes(library):
    node = None
    for value in range(3000):
        node = {"v": value, "next": node}
    assert library["length"](node) == 3000


@pytest.mark.parametrize("type_", ["s64[..][2]", "s64[][2]", "(s64[..], s64[..])", "s64[0][2]", "s64[1][2]"])
def test_two_arrays_arrive_as_two_lists(type_):
    first, second = aurorapy.run(f"a: {type_}; a", language="amu")
    assert first == second
    assert first is not second


@pytest.mark.parametrize("style", [[], ["--no-optimize"]])
@pytest.mark.parametrize(
    ("source", "answer"),
    [
        ("V :: variant { A(r: f32) } (V.A(1.2), [1, 2])", "(A(r: 1.2), [1, 2])\n"),
        ('for (i: 0..1) print(i); "hi"', '0\n"hi"\n'),
        ("main :: () -> s32 { 300 }", "300\n"),
        ("null", "null\n"),
        ("x := 1;", ""),
    ],
)
def test_print_result(source, answer, style):
    assert invoke("run", "--print-result", *style, "--language", "amu", "-", stdin=source) == (0, answer, "")


def test_a_struct_that_is_a_tuple_inside_is_a_dict_outside():
    source = "P :: struct { x: s64; y: s64; } far :: (p: P) -> P { for (_: 0..3) p = (p.y, p.x + p.y); p }"
    options = Options(optimize=True, purpose=Purpose.LIBRARY)
    translation = pipeline.translate(Source(source, "library.amu"), "amu", options)
    pipeline.execute(translation, namespace := {})
    assert namespace["far"]((0, 1)) == (2, 3)
    assert translation.boundary.exports(namespace)["far"]({"y": 1, "x": 0}) == {"x": 2, "y": 3}
