"""Copies the helpers that a program uses, and no others, out of the source of `aurorapy.runtime`."""

import ast
import os
import re
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any

from aurorapy import runtime
from aurorapy.emit import py

RUNTIME_FILE = "<aurorapy runtime>"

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
                pending += _parsed(self._sources[name])[1]
        return [name for name in self._sources if name in found]

    def definition(self, name: str) -> ast.stmt:
        """A helper's statement. It is shared, so copy it before changing it."""
        return _parsed(self._sources[name])[0]

    def summary(self, name: str) -> str | None:
        """A helper's one-line docstring."""
        definition = self.definition(name)
        return (
            ast.get_docstring(definition) if isinstance(definition, ast.FunctionDef | ast.ClassDef) else None
        )

    def load(self, used: Iterable[str], namespace: dict[str, Any]) -> None:
        """Define, in `namespace`, those of the needed helpers that it still lacks."""
        body = [self.definition(name) for name in self.needed(used) if name not in namespace]
        if body:
            exec(compile(ast.Module(body, []), RUNTIME_FILE, "exec", dont_inherit=True), namespace)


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
def _parsed(source: str) -> tuple[ast.stmt, set[str]]:
    """A definition without its annotations, and the global names that it reads."""
    module = ast.parse(source)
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
                setattr(node, field, _unannotated(block))
    definition = module.body[0]
    read = py.names_in(definition)
    if isinstance(definition, ast.FunctionDef):
        read -= {each.arg for each in definition.args.args}
    return definition, read


def _unannotated(block: list[ast.stmt]) -> list[ast.stmt]:
    plain: list[ast.stmt] = []
    for statement in block:
        if not isinstance(statement, ast.AnnAssign):
            plain.append(statement)
        elif statement.value:
            plain.append(ast.copy_location(py.assign(statement.target, statement.value), statement))
    return plain or [ast.copy_location(ast.Pass(), block[0])]
