"""The text that we write reads back as the tree that it came from."""

import ast

from hypothesis import given, settings
from hypothesis import strategies as st

from aurorapy.emit import py
from aurorapy.emit.generator import generate

BINARY = [ast.Add, ast.Sub, ast.Mult, ast.FloorDiv, ast.Mod, ast.Pow]
BINARY += [ast.BitAnd, ast.BitOr, ast.BitXor, ast.LShift, ast.RShift]
CHARACTERS = "a'\"\\{#\n\0\x85é\u2028\ud800日\U0001fae8"


def operators(kinds):
    return st.sampled_from([kind() for kind in kinds])


def around(inner, binary=BINARY):
    return st.one_of(
        st.builds(ast.BinOp, inner, operators(binary), inner),
        st.builds(ast.BinOp, inner, operators(binary), inner),
        st.builds(ast.UnaryOp, operators([ast.USub, ast.Not, ast.Invert]), inner),
        st.builds(ast.BoolOp, operators([ast.And, ast.Or]), st.lists(inner, min_size=2, max_size=3)),
        st.builds(py.compare, inner, operators([ast.Lt, ast.Is]), inner),
        st.builds(ast.IfExp, inner, inner, inner),
        st.builds(py.call, inner, inner),
        st.builds(py.item, inner, inner),
        st.builds(py.attribute, inner, st.just("b")),
        st.builds(ast.NamedExpr, st.just(py.target("c")), inner),
        st.builds(ast.Tuple, st.lists(inner, max_size=2), st.just(py.LOAD)),
    )


constants = st.builds(py.constant, st.integers(0, 9) | st.text(CHARACTERS, max_size=3))
leaves = st.builds(py.name, st.just("a")) | constants


@settings(max_examples=settings().max_examples // 2)
@given(st.recursive(leaves, around, max_leaves=12))
def test_round_trip(expression):
    statement = py.assign("x", py.copy(expression))
    assert ast.dump(ast.parse(generate([statement])).body[0].value) == ast.dump(expression)
