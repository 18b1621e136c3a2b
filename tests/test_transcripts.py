"""Every transcript in the docs is what really happens.

The files of a page are its blocks of code whose paragraph before names one, as in "Here is `sum.noa`:".
"""

import doctest
import re
import shlex
import sys

import pytest
from click.testing import CliRunner

from aurorapy.cli import cli
from tests.support import COMMAND, ROOT, spawn

PAGES = {
    page.name: page.read_text(encoding="utf-8")
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}


def blocks(kind):
    found = [
        pytest.param(page, block, id=f"{page}: {block.splitlines()[0]}")
        for page, text in PAGES.items()
        for block in re.findall(rf"(?ms)^```{kind}\n(.*?)^```", text)
    ]
    assert found
    return pytest.mark.parametrize(("page", "block"), found)


@pytest.fixture(autouse=True)
def files(save, page):
    named = r"`([\w/.-]+\.(?:ar|noa|amu|toml))`[^`\n]*\n\n```(?:aurora|noa|amu|toml|text)\n((?s:.*?))^```"
    for name, text in re.findall(named, PAGES[page], re.M):
        save(name, text)


def output_of(command, typed):
    name, *arguments = shlex.split(command)
    if name == "aurorapy" and arguments[0] != "eval":
        return CliRunner().invoke(cli, arguments, typed, catch_exceptions=False).output
    program = {"aurorapy": COMMAND, "pygmentize": [sys.executable, "-m", "pygments"]}.get(name)
    done = spawn(*(program or [sys.executable, name]), *arguments)
    return done.stdout + done.stderr


@blocks("console")
def test_console(block):
    for command, rest in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", block):
        typed = r"(?m)^(?:>>|\.\.) (.*\n)"
        expected, found = re.sub(typed, "", rest), output_of(command, "".join(re.findall(typed, rest)))
        assert doctest.OutputChecker().check_output(expected, found, doctest.ELLIPSIS), found


@pytest.mark.parametrize("page", [page for page, text in PAGES.items() if "```pycon" in text])
def test_python_session(importable, page):
    block = "\n".join(re.findall(r"(?ms)^```pycon\n(.*?)^```", PAGES[page]))
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(block, {}, page, None, 0))
    assert result.attempted and not result.failed


@blocks("ipython")
def test_notebook(shell, capsys, block):
    for cell in block.split("\n\n"):
        typed = r"(?m)^(?:In \[\d+\]|   \.\.\.): (.*)\n?"
        assert shell.run_cell("\n".join(re.findall(typed, cell))).success
        assert capsys.readouterr().out == re.sub(typed, "", cell)
