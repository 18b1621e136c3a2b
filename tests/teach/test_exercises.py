"""`aurorapy test --outputs`"""

import pytest

from aurorapy.teach import exercises
from aurorapy.text.source import Source
from tests.support import invoke


@pytest.mark.parametrize(
    ("text", "stated"),
    [
        ("1;\n// Output:\n//   a\n//\n// b  \n\n// no part of it\n", ["  a", "", "b"]),
        ("// Output: what it prints\n1;\n// Output: 42", ["42"]),
        ("// Output:\n", []),
        ('echo "\n// Output:\n// a\n";', None),
        ("1; // Output: 1", None),
    ],
)
def test_the_stated_output(text, stated):
    assert exercises.stated_output(Source(text, "p.ar"), "aurora") == stated


def test_a_folder_of_exercises(save):
    save("work/right.noa", "print(1);\n3\n// Output:\n// 1\n")
    save("work/wrong.ar", 'printd 1; printc "\x1b";\n#- Output:\n#- 1\n#- 2\n')
    save("work/faulty.amu", "z := 0;\nprint(1);\nprint(1 / z);\n// Output:\n// 1\n")
    save("work/silent.noa", "loop {}")
    done = invoke("test", "--outputs", "work")
    assert done.status == 1
    assert done.stdout.startswith("FAIL  work/faulty.amu\n      work/faulty.amu:3:")
    assert done.stdout.endswith(
        "ok    work/right.noa\n"
        "skip  work/silent.noa\n"
        "FAIL  work/wrong.ar\n"
        "      --- stated\n      +++ printed\n      @@ -1,2 +1,2 @@\n       1\n      -2\n      +\\x1b\n"
        "\n1 passed, 2 failed, 1 with no `Output:` comment\n"
    )


def test_an_endless_exercise_is_stopped(save, monkeypatch):
    assert exercises.complaints(save("loud.noa", "loop { print(1); }"), ["1"])[-2:] == ["+1", "..."]
    monkeypatch.setattr(exercises, "MAX_SECONDS", 0)
    assert exercises.complaints(save("quiet.noa", "loop {}"), []) == ["stopped after 0 seconds"]


def test_checking_nothing_is_no_pass(save):
    done = invoke("test", "--outputs", save("p.noa", "1"))
    assert done.status == 1 and "no program here states its output" in done.stderr
