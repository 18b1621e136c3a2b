"""Every conformance case in the three modes of `conformance/check`, with the compiler in this process."""

import runpy
from pathlib import Path

import pytest

from tests.support import invoke

FOLDER = Path(__file__).parent / "conformance"
runner = runpy.run_path(str(FOLDER / "check"))
CASES = list(runner["load"]([FOLDER]))


def call(command, folder, stdin=""):
    if command[0] != "aurorapy":
        return runner["call"](command, folder, stdin)
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        # black only moves white space, and takes most of the time: one mode that goes through it is enough.
        return invoke(*command[1:], *(["--no-format"] if "-O" in command else []), stdin=stdin)


@pytest.mark.parametrize("mode", runner["MODES"])
@pytest.mark.parametrize("case", CASES, ids=[case["id"] for case in CASES])
def test_case(case, mode, monkeypatch):
    monkeypatch.setitem(runner["execute"].__globals__, "call", call)
    assert runner["fault"](case, mode, ["aurorapy"]) is None
