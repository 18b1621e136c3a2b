"""Imports run one way, as docs/architecture.md says."""

import ast
import sys

import pytest

from tests.support import ROOT

BELOW_A_LANGUAGE = {"tuning", "emit", "text", "runtime", "options"}
BELOW_A_TOOL = {*BELOW_A_LANGUAGE, "pipeline", "__version__"}
MAY_IMPORT = {
    "text": set(),
    "runtime": set(),
    "emit": {"text", "runtime"},
    "tuning": {"emit", "text", "runtime", "options"},
    "aurora": BELOW_A_LANGUAGE,
    "noa": BELOW_A_LANGUAGE,
    "amu": BELOW_A_LANGUAGE,
    "teach": BELOW_A_TOOL,
    "editor": {*BELOW_A_TOOL, "teach"},
    "repl": {*BELOW_A_TOOL, "teach"},
    "host": {*BELOW_A_TOOL, "repl"},
}


def imports(package):
    for path in (ROOT / "aurorapy" / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from (each.name.split(".") for each in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from ([*node.module.split("."), each.name] for each in node.names)


@pytest.mark.parametrize("package", MAY_IMPORT)
def test_imports_run_one_way(package):
    assert {parts[1] for parts in imports(package) if parts[0] == "aurorapy"} <= {
        package,
        *MAY_IMPORT[package],
    }


def test_the_runtime_needs_only_python():
    assert {parts[0] for parts in imports("runtime")} <= {"aurorapy", *sys.stdlib_module_names}
