"""Each example prints what its last comment says."""

import re

import pytest

from aurorapy import pipeline
from tests.support import ROOT, bare_python, invoke

EXAMPLES = [
    *sorted(each for each in ROOT.glob("examples/*/*") if each.suffix in pipeline.EXTENSIONS),
    *ROOT.glob("examples/*/*/src/main.ar"),
]


def stated_output(path):
    mark, rest = re.search(r"^(\S+) Output:\n(.*)", path.read_text(encoding="utf-8"), re.M | re.S).groups()
    return "".join(line.removeprefix(mark).removeprefix(" ") + "\n" for line in rest.splitlines())


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: str(path.relative_to(ROOT / "examples")))
def test_example(path, tmp_path, monkeypatch):
    monkeypatch.chdir(path.parent.parent)
    assert invoke("run", path)[1:] == (stated_output(path), "")
    assert invoke("compile", path, "-o", tmp_path / "out.py") == (0, "", "")
    assert bare_python(tmp_path / "out.py")[1:] == (stated_output(path), "")


def test_the_project_passes_its_tests(monkeypatch):
    monkeypatch.chdir(ROOT / "examples/aurora/shop")
    assert invoke("test").stdout.endswith("\n3 passed, 0 failed in 1 file\n")
