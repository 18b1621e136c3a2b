"""Every transcript in docs/tools.md is what really happens."""

import doctest
import re
import shlex
import sys

import pytest
from click.testing import CliRunner

from aurorapy.cli import cli
from tests.support import COMMAND, ROOT, spawn

BLOCKS = re.findall(r"(?ms)^```(\w+)\n(.*?)^```", (ROOT / "docs/tools.md").read_text(encoding="utf-8"))


def blocks(kind):
    found = [text for each, text in BLOCKS if each == kind]
    assert found
    return found


@pytest.fixture(autouse=True)
def geometry(save):
    save("geometry.ar", blocks("aurora")[0])


def output_of(command, typed):
    name, *arguments = shlex.split(command)
    if name == "aurorapy" and arguments[0] != "eval":
        return CliRunner().invoke(cli, arguments, typed, catch_exceptions=False).output
    program = {"aurorapy": COMMAND, "pygmentize": [sys.executable, "-m", "pygments"]}.get(name)
    done = spawn(*(program or [sys.executable, name]), *arguments)
    return done.stdout + done.stderr


@pytest.mark.parametrize("block", blocks("console"), ids=lambda block: block.partition("\n")[0])
def test_console(block):
    for command, rest in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", block):
        typed = r"(?m)^(?:>>|\.\.) (.*\n)"
        expected, found = re.sub(typed, "", rest), output_of(command, "".join(re.findall(typed, rest)))
        assert doctest.OutputChecker().check_output(expected, found, doctest.ELLIPSIS), found


def test_python_session(importable):
    (block,) = blocks("pycon")
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(block, {}, "tools.md", None, 0))
    assert result.attempted and not result.failed


def test_notebook(shell, capsys):
    (block,) = blocks("ipython")
    for cell in block.split("\n\n"):
        typed = r"(?m)^(?:In \[\d+\]|   \.\.\.): (.*)\n?"
        assert shell.run_cell("\n".join(re.findall(typed, cell))).success
        assert capsys.readouterr().out == re.sub(typed, "", cell)
