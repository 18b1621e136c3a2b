"""Each example prints what its last comment says."""

import pytest

from aurorapy import pipeline
from aurorapy.cli.inputs import load
from aurorapy.teach.exercises import stated_output
from tests.support import ROOT, bare_python, invoke

EXAMPLES = [
    *sorted(each for each in ROOT.glob("examples/*/*") if each.suffix in pipeline.EXTENSIONS),
    *ROOT.glob("examples/*/*/src/main.ar"),
]


def test_the_examples_print_what_they_state():
    done = invoke("test", "--outputs", ROOT / "examples")
    assert done.status == 0 and f"\n{len(EXAMPLES)} passed, 0 failed" in done.stdout, done.stdout


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: str(path.relative_to(ROOT / "examples")))
def test_so_does_the_written_file(path):
    assert invoke("compile", path, "-o", "out.py") == (0, "", "")
    done = bare_python("out.py")
    assert (done.stdout.splitlines(), done.stderr) == (stated_output(*load(str(path), None)), "")


def test_the_project_passes_its_tests():
    assert invoke("test", ROOT / "examples/aurora/shop").stdout.endswith("\n3 passed, 0 failed in 1 file\n")
