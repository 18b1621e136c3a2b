"""The command line's contract: options, exit statuses, files and pipes."""

import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import aurorapy
from aurorapy.cli import COMMANDS, cli, main
from tests.cli.terminal import hear_interrupts
from tests.support import COMMAND, invoke, spawn

ENDLESS = 'ident f = defer { echo "y"; f(); }; f();'
ASCII = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}


@pytest.fixture(autouse=True)
def programs(folder):
    Path("good.ar").write_text("printd feed(0) + 1;")
    Path("bad.ar").write_text("print nope;")


@pytest.fixture(params=["run", "written"])
def starting(request):
    """Gives the command that runs a source, each way."""

    def command(source):
        Path("p.ar").write_text(source, encoding="utf-8")
        invoke("compile", "p.ar", "-o", "p.py")
        return [*COMMAND, "run", "p.ar"] if request.param == "run" else [sys.executable, "p.py"]

    return command


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_has_help(name):
    assert f"  {name} " in invoke("help").stdout
    assert invoke("help", name).stdout == invoke(name, "--help").stdout
    assert invoke("help", name).stdout.startswith(f"Usage: aurorapy {name}")


def test_version():
    assert invoke("version").stdout == invoke("--version").stdout == f"aurorapy {aurorapy.__version__}\n"


def test_options_stand_anywhere_until_two_dashes():
    assert (
        invoke("run", "-t", "1", "good.ar", "255") == invoke("run", "good.ar", "255", "-t1") == (0, "0\n", "")
    )
    assert invoke("run", "good.ar", "--", "-t").stdout == f"{0x2D75}\n"
    assert invoke("run", "-", "4", stdin="printd feed(0);").stdout == "4\n"


@pytest.mark.parametrize(
    ("command", "status", "message"),
    [
        ("run bad.ar", 1, "bad.ar:1:7: error:"),
        ("run good.ar -5", 1, "good.ar: error: the argument -5"),
        ("check good.ar bad.ar good.ar", 1, "bad.ar:1:7: error:"),
        ("check bad.ar gone.ar", 2, "gone.ar: error: cannot read this file"),
        ("run good", 1, "did you mean `good.ar`?"),
        ("run good.pyz", 2, "aurorapy eval good.pyz"),
        ("test good.noa", 2, "--outputs"),
        ("run notes.txt", 2, "--language"),
        ("run good.ar --fast", 2, "No such option"),
        ("rnu good.ar", 2, "Did you mean 'aurorapy run'?"),
        ("good.ar", 2, "Did you mean 'aurorapy run good.ar'?"),
    ],
)
def test_failures(command, status, message):
    done = invoke(*command.split())
    assert (done.status, done.stdout) == (status, "")
    assert message in done.stderr
    assert Path("good.ar").read_text() == "printd feed(0) + 1;"


def test_run_takes_the_flag_of_compile():
    assert invoke("run", "-O", "good.ar", "1") == (0, "2\n", "")


@pytest.mark.parametrize("flag", ["--print-result", "--print-ret"])
@pytest.mark.parametrize(
    ("file", "text", "printed"),
    [
        ("p.ar", "6 * 7;", "42\n"),
        ("p.ar", "printd 1; 258;", "1\n[0 0 0 0 0 0 1 2]\n"),
        ("p.noa", "6 * 7", "42\n"),
        ("p.noa", '["a\x1b"]', '["a\\x1b"]\n'),
        ("p.noa", "print(1);", "1\n"),
        ("p.amu", "main :: () -> s32 { 42 }", "42\n"),
    ],
)
def test_the_printed_result_is_no_exit_status(save, flag, file, text, printed):
    assert invoke("run", flag, save(file, text)) == (0, printed, "")


def test_a_project_s_folder_stands_for_its_main_profile(save):
    save("shop/aurora.toml", '[project]\ntape_size = 2\n[profiles.main]\nsource = "src/till.ar"\n')
    save("shop/src/till.ar", "printb 1;")
    assert invoke("run", "shop") == (0, "[0 1]\n", "")


def test_check_takes_folders(save):
    save("kit/deep/a.noa", "nope;")
    save("kit/b.amu", "x := nope;")
    save("kit/sound.test.ar", 'assert(1, "one");')
    save("kit/.hidden/c.noa", "nope;")
    save("empty/notes.txt", "")
    done = invoke("check", "empty", "kit")
    places = [
        line.split(":")[0] for line in done.stderr.splitlines() if re.search(": (error|warning): ", line)
    ]
    assert (done.status, places) == (2, ["empty", "kit/b.amu", "kit/deep/a.noa"])
    assert "b.amu" not in invoke("check", "--language", "noa", "kit").stderr


def test_the_program_s_arguments_are_not_expanded_on_windows(monkeypatch):
    given = {}
    monkeypatch.setattr("aurorapy.cli.prepare_streams", lambda: None)
    monkeypatch.setattr(cli, "main", lambda **settings: given.update(settings))
    main()
    assert given["windows_expand_args"] is False


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_source_as_people_save_it(encoding, line_end):
    clean = '#- é\nif true {\n\techo "a\né";\n};\n'
    mark = "\ufeff" if encoding == "utf-16-be" else ""
    Path("saved.ar").write_bytes((mark + clean.replace("\n", line_end)).encode(encoding))
    assert invoke("compile", "saved.ar").stdout == aurorapy.transpile(clean, filename="saved.ar")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b'\necho "\xe9";', "saved.ar:2: error: this file is not valid UTF-8"),
        ("print 1;".encode("utf-16-le"), "saved.ar:1: error: this file is not UTF-8"),
        ("print 1;".encode("utf-32"), "saved.ar:1: error: this file is in UTF-32"),
    ],
)
def test_other_bytes_are_refused(data, message):
    Path("saved.ar").write_bytes(data)
    assert invoke("run", "saved.ar").stderr.startswith(message)


def test_an_ascii_locale_changes_nothing(starting):
    done = spawn(*starting('echo "é"; echo arguments(0); 1 / 0; #- ü'), "ñ", env=ASCII)
    assert (done.status, done.stdout) == (1, "é\nñ\n")
    assert "#- ü" in done.stderr


def test_a_message_comes_after_earlier_output(starting):
    buffered = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
    done = subprocess.run(
        starting('echo "a"; 1 / 0;'), stdout=subprocess.PIPE, stderr=subprocess.STDOUT, env=buffered
    )
    assert done.stdout.startswith(b"a\np.ar:1:")


@pytest.mark.parametrize(("how", "status"), [("close", 0), ("interrupt", 130)])
def test_an_endless_program_ends_quietly(starting, how, status):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(starting(ENDLESS), preexec_fn=hear_interrupts, **pipes) as process:
        assert process.stdout.readline() == b"y\n"
        if how == "close":
            process.stdout.close()
        else:
            process.send_signal(signal.SIGINT)
            process.stdout.read()
        assert (process.stderr.read(), process.wait()) == (b"", status)


def test_a_closed_standard_output_is_no_error(starting):
    assert spawn(*starting("print 1;"), preexec_fn=lambda: os.close(1)) == (0, "", "")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_is_an_error(starting):
    with open("/dev/full", "w") as full:
        done = subprocess.run(starting("print 1;"), stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 1
    assert done.stderr.count("\n") == 1 and "error: " in done.stderr
