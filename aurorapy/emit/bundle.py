"""Copies the helpers that a program uses, and no others, out of the source of `aurorapy.runtime`."""

import ast
import copy
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import Any

from aurorapy import runtime
from aurorapy.emit import py

RUNTIME_FILE = "<aurorapy runtime>"
_FIRST_LINE: dict[str, Any] = {"lineno": 1, "col_offset": 0}

# Cutting a module into definitions with a pattern, and parsing only those that are used, keeps the
# start of `aurorapy run` quick. It relies on the formatter: each definition starts at the margin.
_DEFINITION = re.compile(r"^(?:@.*\n)*(?:(?:def|class|import) (\w+)|from (\S+) import|(\w+) ?[:=])", re.M)


class Runtime:
    """The helpers of one language: `runtime/program.py` and the named modules beside it.

    `settings` gives other values to constants of those modules.
    """

    def __init__(self, *modules: str, settings: Mapping[str, int] | None = None) -> None:
        self._sources: dict[str, str] = {}
        for module in ("program", *modules):
            self._sources |= _definitions(module)
        self._sources |= {name: f"{name} = {value}" for name, value in (settings or {}).items()}
        self._absent: frozenset[str] = frozenset()

    def given(self, **cases: bool) -> "Runtime":
        """The same helpers without the cases that one program cannot reach: `given(HAS_REELS=False)`."""
        assert cases.keys() <= self._sources.keys(), cases
        narrowed = copy.copy(self)
        narrowed._absent = self._absent | {name for name, is_reached in cases.items() if not is_reached}
        return narrowed

    @property
    def names(self) -> Iterable[str]:
        """Every name that the helpers may take, and that a program therefore must not."""
        return self._sources.keys()

    def needed(self, used: Iterable[str]) -> list[str]:
        """The helpers among `used`, and all that they use in turn, in the order of their modules."""
        found: set[str] = set()
        pending = [*used]
        while pending:
            name = pending.pop()
            if name in self._sources and name not in found:
                found.add(name)
                pending += self._parsed(name)[1]
        return [name for name in self._sources if name in found]

    def definition(self, name: str) -> ast.stmt:
        """A helper's statement. It is shared, so copy it before changing it."""
        return self._parsed(name)[0]

    def summary(self, name: str) -> str | None:
        """A helper's one-line docstring."""
        definition = self.definition(name)
        return (
            ast.get_docstring(definition) if isinstance(definition, ast.FunctionDef | ast.ClassDef) else None
        )

    def load(self, used: Iterable[str], namespace: dict[str, Any], arguments: Sequence[str] = ()) -> None:
        """Define, in `namespace`, the program's command line and the needed helpers that it still lacks."""
        namespace["ARGUMENTS"] = [*arguments]
        body = [self.definition(name) for name in self.needed(used) if name not in namespace]
        if body:
            exec(compile(ast.Module(body, []), RUNTIME_FILE, "exec", dont_inherit=True), namespace)

    def _parsed(self, name: str) -> tuple[ast.stmt, set[str]]:
        source = self._sources[name]
        return _parsed(source, frozenset(case for case in self._absent if case in source))


@cache
def _definitions(module: str) -> dict[str, str]:
    """The text of each top-level definition or import of a runtime module, by the name that it binds."""
    loader: Any = runtime.__spec__.loader  # Unlike `open`, this also reads from a zip file.
    data: bytes = loader.get_data(os.path.join(runtime.__path__[0], f"{module}.py"))
    text = data.decode().replace("\r\n", "\n").split('"""', 2)[2]
    starts = [*_DEFINITION.finditer(text)]
    ends = [match.start() for match in starts[1:]] + [len(text)]
    found = {}
    for match, end in zip(starts, ends, strict=True):
        source, package = text[match.start() : end], match[2]
        if not package:
            found[match[1] or match[3]] = source
        elif not package.startswith(("aurorapy.", "__future__")):
            for name in re.findall(r"\w+", source.partition(" import")[2]):
                found[name] = f"from {package} import {name}"
    return found


@cache
def _parsed(source: str, absent: frozenset[str]) -> tuple[ast.stmt, set[str]]:
    """A definition without its annotations and its `absent` cases, and the global names that it reads."""
    module = ast.parse(source)
    if "HAS_" in source and not source.startswith("HAS_"):
        py.rewrite(module, lambda node: _decided(node, absent))
    for node in py.walk(module):
        if isinstance(node, ast.Constant) and type(node.value) is int and node.value > 9:
            spelling = source.encode().split(b"\n")[node.lineno - 1][node.col_offset : node.end_col_offset]
            py.noted(node, spelling=spelling.decode() if re.fullmatch(rb"0x\w+|[0-9_]+", spelling) else None)
        elif isinstance(node, ast.arg):
            node.annotation = None
        elif isinstance(node, ast.FunctionDef):
            node.returns = None
        for field in ("body", "orelse", "finalbody"):
            if isinstance(block := getattr(node, field, None), list) and block:
                setattr(
                    node, field, _plain(block) or ([] if field == "orelse" else [ast.Pass(**_FIRST_LINE)])
                )
    definition = module.body[0]
    read = py.names_in(definition)
    if isinstance(definition, ast.FunctionDef):
        nodes = py.walk(definition)
        shared = {name for node in nodes if isinstance(node, ast.Global) for name in node.names}
        read -= (py.locals_of(definition) - shared) | {
            node.name for node in nodes if isinstance(node, ast.alias)
        }
    return definition, read


def _decided(node: ast.expr, absent: frozenset[str]) -> ast.expr:
    """Fold `HAS_REELS` and its like to `True` or `False`, and then the logic around them."""
    match node:
        case ast.Name(name) if name.startswith("HAS_"):
            return ast.copy_location(py.constant(name not in absent), node)
        case ast.UnaryOp(ast.Not(), ast.Constant(bool(truth))):
            return ast.copy_location(py.constant(not truth), node)
        case ast.IfExp(ast.Constant(bool(truth))):
            return node.body if truth else node.orelse
        case ast.BoolOp(operator, operands):
            known = [each for each in operands if type(each) is ast.Constant and type(each.value) is bool]
            for each in known:
                if each.value is isinstance(operator, ast.Or):
                    return each
            node.values = [each for each in operands if each not in known] or operands[:1]
            return node if len(node.values) > 1 else node.values[0]
    return node


def _plain(block: list[ast.stmt]) -> list[ast.stmt]:
    """A block without annotations, and without what a decided test makes unreachable."""
    plain: list[ast.stmt] = []
    for statement in block:
        match statement:
            case ast.If(ast.Constant(bool(truth))):
                plain += _plain(statement.body if truth else statement.orelse)
            case ast.AnnAssign(target, _, value):
                plain += [ast.copy_location(py.assign(target, value), statement)] if value else []
            case _:
                plain.append(statement)
        if py.leaves(plain):
            break
    return plain
