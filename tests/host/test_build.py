"""`aurorapy build` and `aurorapy eval`."""

import io
import json
import os
import sys
import zipfile

import pytest

from aurorapy.host import archive
from tests.support import COMMAND, ROOT, bare_python, invoke, spawn

DIVIDE = 'echo "né";\nprint 6 / arguments(0);\n'


def zipped(members, start=b""):
    output = io.BytesIO(start)
    with zipfile.ZipFile(output, "a") as file:
        for name, text in members.items():
            file.writestr(name, text)
    return output.getvalue()


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("x.ar", DIVIDE, (0, "né\n[0 0 0 0 0 0 0 3]\n", "")),
        ("x.noa", 'print("né"); 3', (3, "né\n", "")),
        ("x.amu", "print(6 / 2);", (0, "3\n", "")),
    ],
)
def test_a_built_program_needs_only_python(save, folder, name, text, expected):
    assert invoke("build", save(f"src/{name}", text)) == (0, "wrote x.pyz\n", "")
    (folder / "src" / name).unlink()
    assert bare_python("x.pyz", "2") == expected


@pytest.mark.skipif(os.name != "posix", reason="it needs a #! line to work")
def test_it_is_executable(save):
    invoke("build", save("x.ar", 'echo "hi";'), "-o", "hi")
    assert spawn("./hi", env={"PATH": os.path.dirname(sys.executable)}).stdout == "hi\n"


def test_eval_passes_arguments_on_and_places_a_fault_in_the_source(save):
    invoke("build", save("x.ar", DIVIDE), "-o", "-odd.pyz")
    done = spawn(*COMMAND, "eval", "--", "-odd.pyz", "0")
    assert done == (1, "né\n", "x.ar:2: error: division by zero\n  2 | print 6 / arguments(0);\n")


@pytest.mark.parametrize(
    ("name", "text"),
    [("x.noa", "let xs = [1];\nprint(xs[5]);"), ("x.amu", "xs := [1]; i := 5;\nprint(xs[i]);")],
)
def test_an_index_out_of_bounds_is_placed_too(save, name, text):
    invoke("build", save(name, text))
    done = bare_python("x.pyz")
    assert done.status == 1 and done.stderr.startswith(f"{name}:2: error: index 5 ")


def test_eval_passes_input_on_and_gives_the_program_s_status(save):
    invoke("build", save("x.noa", "print(getInput()); 7"))
    assert spawn(*COMMAND, "eval", "x.pyz", "-5", stdin="in\n") == (7, "in\n", "")


def test_one_program_always_gives_the_same_bytes(save, folder):
    invoke("build", save("x.ar", DIVIDE), "-o", "first")
    os.utime("x.ar", (0, 0))
    invoke("build", "x.ar", "-o", "second")
    assert (folder / "first").read_bytes() == (folder / "second").read_bytes()
    with zipfile.ZipFile("first") as file:
        assert {member.date_time[0] for member in file.infolist()} == {1980}


def test_a_profile_goes_to_its_binary(save):
    save(
        "aurora.toml", '[profiles.main]\nsource = "a.ar"\nbinary = "bin/app"\n[profiles.b]\nsource = "a.ar"\n'
    )
    save("a.ar", "use lib as l; printd l.one;")
    save("src/lib.ar", "ident one = 1;")
    assert invoke("build").stdout == f"wrote {os.path.join('bin', 'app')}\n"
    assert invoke("build", "b").stdout == "wrote a.pyz\n"
    assert bare_python("bin/app").stdout == "1\n"


def test_a_failed_build_loses_nothing(save, folder):
    save("x.pyz", "the last good one")
    assert invoke("build", save("x.ar", "1 +;")).status == 1
    assert invoke("build", save("x.ar", "1;"), "-o", "x.ar").status == 2
    assert invoke("build", "-", stdin="1;").status == 2
    assert [(folder / name).read_text() for name in ("x.pyz", "x.ar")] == ["the last good one", "1;"]


def test_a_file_of_format_1_still_runs():
    """Never build this fixture again: it stands for the files that people have kept."""
    done = spawn(*COMMAND, "eval", ROOT / "tests/host/fixtures/format-1.pyz", "20")
    assert done == (0, "format 1\n[0 0 0 0 0 0 0 21]\n", "")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "was not made by `aurorapy build`"),
        (b"print('ran')", "was not made by"),
        (zipped({"__main__.py": "print('ran')"}, archive.SHEBANG), "was not made by"),
        (zipped({"aurorapy.json": "[]", "__main__.py": ""}), "was not made by"),
        (zipped({"aurorapy.json": '{"format": "1"}', "__main__.py": ""}), "was not made by"),
        (zipped({"aurorapy.json": '{"format": 1}'}, archive.SHEBANG), "is damaged"),
        (zipped({"aurorapy.json": json.dumps({"format": archive.FORMAT + 1})}), "hint: upgrade aurorapy"),
    ],
    ids=["empty", "python", "another-zipapp", "bad-label", "bad-version", "no-program", "newer"],
)
def test_eval_refuses_any_other_file(folder, monkeypatch, data, message):
    monkeypatch.delattr(os, "execv")  # If it were not refused, it would take the tests' process over.
    (folder / "other").write_bytes(data)
    done = invoke("eval", "other")
    assert (done.status, done.stdout) == (2, "") and message in done.stderr


@pytest.mark.parametrize(
    ("file", "message"), [("none", "no such file"), (".", "cannot read"), ("-", "stream")]
)
def test_eval_needs_a_file(file, message):
    done = invoke("eval", file)
    assert done.status == 2 and message in done.stderr


def test_damage_anywhere_is_refused_or_harmless():
    whole = (ROOT / "tests/host/fixtures/format-1.pyz").read_bytes()
    program = zipfile.ZipFile(io.BytesIO(whole)).read(archive.PROGRAM)
    for index in range(len(whole)):
        for data in whole[:index], whole[:index] + bytes([whole[index] ^ 0xFF]) + whole[index + 1 :]:
            try:
                archive.verify(io.BytesIO(data))
            except archive.Refusal:
                continue
            assert zipfile.ZipFile(io.BytesIO(data)).read(archive.PROGRAM) == program
