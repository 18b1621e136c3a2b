"""Each Aurora benchmark does the same job as its twin. Nothing is timed here."""

import pytest

from benchmarks import scaling, twins
from tests.support import bare_python, invoke

SIZED = [each.source for each in twins.benchmarks("aurora") if each.arguments]


@pytest.mark.parametrize("source", SIZED, ids=lambda path: path.stem)
@pytest.mark.parametrize("style", [[], ["--no-optimize"]], ids=["tuned", "default"])
def test_a_program_agrees_with_its_twin(source, style):
    assert invoke("run", *style, source, "12") == bare_python(source.with_suffix(".py"), "12")


def test_the_long_program_calls_every_scope():
    assert invoke("run", "-", stdin=scaling.long_program(6)) == (0, "1\n3\n5\n", "")
