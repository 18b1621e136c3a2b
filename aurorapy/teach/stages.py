"""What each stage of the compiler makes of a program, as text."""

import ast
import dataclasses
from collections.abc import Iterator
from enum import Enum

import astor

from aurorapy import pipeline
from aurorapy.emit.execution import compiling
from aurorapy.emit.translation import Translation
from aurorapy.options import Options
from aurorapy.text.display import visible
from aurorapy.text.source import Source, Span
from aurorapy.text.tokens import Token

DEEPEST_INDENT = 40  # A chain of operators is as deep as it is long, and its indents would be quadratic.


def tokens(source: Source, language: str, options: Options) -> str:
    """A line for each token: its place, its kind, and its text where the kind does not say it."""
    found = pipeline.tokenize(source, language, options)
    places = [*map(_place, found)]
    place_width, kind_width = max(map(len, places)), max(len(token.kind) for token in found)
    lines = (
        f"{place:<{place_width}}  {token.kind:<{kind_width}}  {visible(token.text)}"
        if token.text not in (token.kind, "")
        else f"{place:<{place_width}}  {token.kind}"
        for place, token in zip(places, found, strict=True)
    )
    return "\n".join(lines) + "\n"


def tree(source: Source, language: str, options: Options) -> str:
    """The syntax tree as an outline: a line for each node, with its place and its plain fields."""
    root = pipeline.parse(source, language, options)
    with compiling(source.name):
        lines: list[str] = []
        _outline(root, "", 0, lines)
    return "\n".join(lines) + "\n"


def python_ast(translation: Translation) -> str:
    """The tree that Python compiles, without the helpers."""
    with compiling(translation.source.name):
        dump: str = astor.dump_tree(ast.Module(translation.statements, []), maxline=100, maxmerged=60)
    return dump + "\n"


def _outline(node: object, label: str, depth: int, lines: list[str]) -> None:
    margin = "  " * depth if depth <= DEEPEST_INDENT else f"{'  ' * DEEPEST_INDENT}({depth} deep) "
    if _is_plain(node):
        lines.append(f"{margin}{label}{_plain(node)}")
        return
    fields = [(name, value) for name, value in _fields(node) if _says_something(name, value)]
    words = [] if type(node) in (list, tuple) else [type(node).__name__]
    words += [f"{name}={_plain(value)}" for name, value in fields if name and _is_plain(value)]
    if isinstance(span := getattr(node, "span", None), Span):
        words.append(f"@{_place(span)}")
    lines.append(f"{margin}{label}{' '.join(words)}".rstrip())
    for name, value in fields:
        if not name or not _is_plain(value):
            _outline(value, f"{name}: " if name else "- ", depth + 1, lines)


def _fields(node: object) -> Iterator[tuple[str, object]]:
    """The named fields of a node, or the nameless items of a list."""
    if dataclasses.is_dataclass(node):
        yield from ((field.name, getattr(node, field.name)) for field in dataclasses.fields(node))
    elif isinstance(node, list | tuple):
        yield from zip(getattr(node, "_fields", [""] * len(node)), node, strict=True)


def _is_plain(value: object) -> bool:
    return not (dataclasses.is_dataclass(value) or isinstance(value, list | tuple))


def _says_something(name: str, value: object) -> bool:
    return not name or not (name.endswith("span") or value is None or value in ((), []))


def _plain(value: object) -> str:
    if isinstance(value, Span):
        return repr(value.text) if isinstance(value, Token) else f"@{_place(value)}"
    return value.name.lower() if isinstance(value, Enum) else repr(value)


def _place(span: Span) -> str:
    line, column = span.source.locate(span.start)
    return f"{line}:{column}"
