"""Output files: no source is ever lost, and a write is whole or an error."""

import os
import signal
import stat
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import COMMAND, bare_python, invoke, spawn

resource = pytest.importorskip("resource")

SOURCE = "printd feed(0) + 1;"
WRITERS = ["compile -o", "build -o", "explain --html"]


@pytest.fixture(autouse=True)
def sources(save):
    save("a.ar", SOURCE)
    save("b.noa", SOURCE)


def tree():
    return {str(path): path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def small_files_only(size=512):
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize(
    ("out", "cause"),
    [
        *[
            (out, "a source file of the program")
            for out in ("./a.ar", "a.ar/", "gone/../a.ar", "soft", "hard")
        ],
        *[(out, "looks like a source file") for out in ("b.noa", "b.noa/", "gone/../b.noa", "to-b")],
        *[(out, "names a folder") for out in ("out/", ".", "gone/.", "")],
        ("aurora.toml", "a project's manifest"),
        ("gone/out.py", "cannot write this file"),
        ("gone/../out.py", "cannot write this file"),
        ("locked.py", "read-only"),
    ],
)
def test_a_refused_output_changes_nothing(save, writer, out, cause):
    os.symlink("a.ar", "soft")
    os.link("a.ar", "hard")
    os.symlink("b.noa", "to-b")
    os.chmod(save("locked.py", "old"), 0o444)
    before = tree()
    done = invoke(*writer.split(), out, "a.ar")
    assert (done.status, done.stdout, tree()) == (2, "", before)
    assert cause in done.stderr


@pytest.mark.parametrize(
    "line", ["- -o text <text", "- -o /dev/stdin <text", "a.ar >>a.ar", "- <text >>text"]
)
def test_a_source_is_known_behind_a_standard_stream(save, line):
    save("text", SOURCE)
    before = tree()
    done = spawn("sh", "-c", f'"$@" compile {line}', "sh", *COMMAND)
    assert (done.status, tree()) == (2, before)


def test_the_output_is_replaced_whole_or_not_at_all(save):
    os.symlink(save("out.py", "old"), "link.py")
    assert invoke("compile", save("bad.ar", "print nope;"), "-o", "out.py").status == 1
    assert spawn(*COMMAND, "compile", "a.ar", "-o", "out.py", preexec_fn=small_files_only()).status == 2
    assert Path("out.py").read_text() == "old"
    assert invoke("compile", "a.ar", "-o", "link.py").status == 0
    assert Path("link.py").is_symlink() and bare_python("out.py", "1").stdout == "2\n"
    assert sorted(os.listdir()) == ["a.ar", "b.noa", "bad.ar", "link.py", "out.py"]


@pytest.mark.parametrize("writer", WRITERS)
@pytest.mark.parametrize("mode", [0o700, 0o640])
def test_a_replaced_file_keeps_its_permissions(save, writer, mode):
    os.chmod(save("out", "old"), mode)
    assert invoke(*writer.split(), "out", "a.ar").status == 0
    assert stat.S_IMODE(os.stat("out").st_mode) == mode


def test_being_stopped_leaves_no_draft():
    script = """if True:
        import os, signal
        from aurorapy.cli import main
        rename = os.replace
        os.replace = lambda *paths: (os.kill(os.getpid(), signal.SIGTERM), rename(*paths))
        main()
    """
    assert spawn(sys.executable, "-c", script, "compile", "a.ar", "-o", "a.py").status == -signal.SIGTERM
    assert sorted(os.listdir()) == ["a.ar", "a.py", "b.noa"]


def test_a_failed_init_can_be_tried_again():
    before = tree()
    assert spawn(*COMMAND, "init", preexec_fn=small_files_only(0)).status == 2
    assert tree() == before
    assert invoke("init").status == 0 and invoke("run") == (0, "Hello, Aurora!\n", "")


def test_a_device_is_written_to_and_the_text_is_the_same_on_every_run():
    assert spawn(*COMMAND, "compile", "a.ar", "-o", "/dev/stdout") == invoke("compile", "a.ar")


@pytest.mark.parametrize("line", ["compile a.ar", "build a.ar -o -", "--help", "run --help", "--version"])
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_standard_output_that_is_cut_short_is_an_error(line, unbuffered):
    settings = {**os.environ, "PYTHONUNBUFFERED": unbuffered, "PYTHONDONTWRITEBYTECODE": "1"}
    with open("out", "w") as out:
        done = subprocess.run(
            [*COMMAND, *line.split()],
            stdout=out,
            stderr=subprocess.PIPE,
            env=settings,
            preexec_fn=small_files_only(8),
        )
    assert (done.returncode, done.stderr) == (1, b"<stdout>: error: file too large\n")


@pytest.mark.parametrize("stem", ["x", "my-prog"])
def test_helpers_beside_run_from_any_folder_and_report_faults(save, stem):
    save("p.ar", "printd 1;\nprintd 1 / feed(0);")
    os.mkdir("out")
    for _ in range(2):
        assert invoke("compile", "p.ar", "--helpers", "beside", "-o", f"out/{stem}.py") == (0, "", "")
    assert sorted(os.listdir("out")) == [f"{stem}.py", f"{stem}_helpers.py"]
    assert "def " not in Path(f"out/{stem}.py").read_text()
    invoke("compile", "p.ar", "-o", "one.py")
    for argument in "0", "1":
        assert spawn(sys.executable, "-S", f"out/{stem}.py", argument) == bare_python("one.py", argument)


@pytest.mark.parametrize("blocked", ["x_helpers.py", "x.py"])
def test_the_pair_is_written_whole_or_not_at_all(save, blocked):
    os.chmod(save(blocked, "mine = 1"), 0o444 if blocked == "x.py" else 0o644)
    before = tree()
    done = invoke("compile", "a.ar", "--helpers", "beside", "-o", "x.py")
    assert (done.status, tree()) == (2, before) and done.stderr.startswith(f"{blocked}: error: ")


def test_the_pair_needs_a_file():
    assert invoke("compile", "a.ar", "--helpers", "beside")[:2] == (2, "")
