"""The tour's exercises. `test_docs` runs the lessons' other programs."""

import pytest

from aurorapy import pipeline
from playground.tools.lessons import DOCS, lessons
from tests.support import invoke

EXTENSIONS = {language: extension for extension, language in pipeline.EXTENSIONS.items()}


def test_every_lesson_is_listed_once():
    assert sorted(each.name for each in lessons()) == sorted(each.stem for each in DOCS.glob("tour/*.md"))


@pytest.mark.parametrize(
    "lesson", [each for each in lessons() if each.marked("start")], ids=lambda each: each.name
)
def test_the_start_fails_and_the_solution_passes(lesson, save):
    file, passed = f"main{EXTENSIONS[lesson.language]}", (0, lesson.marked("wanted"), "")
    assert invoke("run", save(file, lesson.marked("start"))).stdout != lesson.marked("wanted")
    assert invoke("run", save(file, lesson.marked("solution"))) == passed
    assert invoke("run", "--no-optimize", file) == passed
