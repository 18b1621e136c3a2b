"""Runs a program while checking what the analyses promised: each range, and each annotation."""

import ast
import types
import typing

from aurorapy import amu
from aurorapy.emit import py
from aurorapy.emit.execution import execute
from aurorapy.emit.translation import Section
from aurorapy.options import Options
from aurorapy.text.source import Source


def run_checking(text, optimize):
    seen = []

    def watch(done, statements):
        if done is None or done.name == "ranges":
            seen[:] = map(py.copy, statements)

    source = Source(text, "main.amu")
    translation = amu.translate(source, Options(optimize=optimize, watch=watch))
    for function in [each for each in py.walk(seen) if isinstance(each, ast.FunctionDef)]:
        for each in (each for each in function.args.args if each.annotation):
            function.body.insert(0, ast.Expr(as_annotated(py.name(each.arg), each.annotation)))
        for each in py.walk(function.body) if function.returns else ():
            if isinstance(each, ast.Return) and each.value:
                each.value = as_annotated(each.value, function.returns)
    statements = py.rewrite(seen, in_its_range)
    namespace = {"_within": within, "_typed": typed}
    execute(translation._replace(sections=[Section(source, statements)]), namespace)


def in_its_range(node):
    known = vars(node).get("range")
    if (
        not known
        or known.mixed
        or isinstance(node, ast.Constant)
        or isinstance(getattr(node, "ctx", 0), ast.Store)
    ):
        return node
    return py.call(
        "_within",
        node,
        py.constant(getattr(py.span_of(node), "line", 0)),
        *(py.constant(+each) for each in known[:2]),
    )


def within(value, line, low, high):
    assert low <= value <= high, f"line {line}: {value} is not in {low}..{high}"
    return value


def as_annotated(value, annotation):
    is_quoted = isinstance(annotation, ast.Constant) and isinstance(annotation.value, str)
    return py.call(
        "_typed", value, ast.parse(annotation.value, mode="eval").body if is_quoted else py.copy(annotation)
    )


def typed(value, annotation):
    assert has_type(value, annotation), (type(value), annotation)
    return value


def has_type(value, annotation):
    origin, parts = typing.get_origin(annotation), typing.get_args(annotation)
    if origin is types.UnionType:
        return any(has_type(value, each) for each in parts)
    if origin is list:
        return type(value) is list and all(has_type(each, parts[0]) for each in value)
    if origin is tuple:
        return type(value) is tuple and all(has_type(*each) for each in zip(value, parts, strict=True))
    return value is None if annotation is None else issubclass(type(value), annotation)
