"""`init`, profiles, modules on disk and `aurorapy test`."""

import tomllib
from pathlib import Path

import pytest

from tests.support import bare_python, invoke

MANIFEST = '[profiles.main]\nsource = "src/main.ar"\n'


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (project := tmp_path / 'my "é" project').mkdir()
    monkeypatch.chdir(project)


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())


def test_init_run_and_test_in_an_empty_folder():
    assert invoke("init").stdout.startswith(
        "wrote  src/main.ar\nwrote  src/main.test.ar\nwrote  aurora.toml\n"
    )
    assert tomllib.loads(Path("aurora.toml").read_text(encoding="utf-8")) == {
        "project": {"name": 'my "é" project', "version": "0.1.0", "tape_size": 16},
        "profiles": {"main": {"source": "src/main.ar", "binary": "bin/main"}},
    }
    assert invoke("run") == (0, "Hello, Aurora!\n", "")
    report = "src/main.test.ar\n  ok    greet gives the greeting\n\n1 passed, 0 failed in 1 file\n"
    assert invoke("test") == (0, report, "")
    assert invoke("compile", "-o", "out.py").status == 0
    assert bare_python("out.py").stdout == "Hello, Aurora!\n"


def test_init_overwrites_nothing():
    write({"src/main.ar": "mine"})
    assert "kept   src/main.ar" in invoke("init").stdout
    write({"aurora.toml": "mine"})
    assert invoke("init") == (1, "", "aurora.toml: error: this folder already has a manifest\n")
    assert Path("src/main.ar").read_text() == Path("aurora.toml").read_text() == "mine"


def test_the_report():
    write(
        {
            "aurora.toml": MANIFEST,
            "src/main.ar": "printd 1;",
            "src/bad.test.ar": 'assert(true, "not counted");\nprintd 1 / 0;',
            "src/Idle.test.ar": "printd 1;",
            "src/old/reels.test.ar": 'echo "hidden"; ident m = "a reel"; assert("ab" equals "b", m);',
            "src/pad.test.ar": 'ident f = defer { assert(feed(0), "longer than any tape"); }; f(1); f(0);'
            'assert(true, pull "o" "k");',
            "elsewhere.test.ar": "nonsense nonsense",
        }
    )
    assert invoke("test")[:2] == (
        1,
        "src/Idle.test.ar\n  no assertions\n\n"
        "src/bad.test.ar\n  ERROR  src/bad.test.ar:2:8: error: division by zero\n"
        "src/old/reels.test.ar\n  ok    a reel\n\n"
        "src/pad.test.ar\n  ok    longer than any tape\n  FAIL  assertion failed: longer than any tape\n"
        "  ok    ok\n\n"
        "3 passed, 1 failed in 4 files, 1 could not run\n",
    )
    assert invoke("test", "src/main.ar") == invoke("test", "src") == invoke("test", "main") == invoke("test")
    assert invoke("test", "./src/old").stdout.startswith("./src/old/reels.test.ar\n")
    assert invoke("test", "src/old/reels.test.ar").status == 0


@pytest.mark.parametrize(
    ("source", "status", "said"),
    [
        ('assert("cat" equals "bat", "x");', 1, '1:8: error: assertion failed: the left side is "cat", and the right side is "bat"'),
        ('ident n = 2;\nassert(n * 3 smaller 5, "x");', 1, "2:8: error: assertion failed: the left side is 6, and the right side is 5"),
        ('assert(false, "red \x1b[31m");', 1, "1:8: error: assertion failed: red \\x1b[31m"),
        ('echo 1; assert("cat" equals "bat", "x");', 0, "1:16: warning: `equals` reads only the last character of a string"),
        ('echo 1; ident a = "cat"; ident b = "bat";\nassert(a equals b, "x");', 0, "2:8: warning: this holds, but it compares only last characters"),
    ],
)  # fmt: skip
def test_standard_error_says_where_and_why(source, status, said):
    write({"a.test.ar": source})
    done = invoke("test", "a.test.ar")
    assert (done.status, done.stderr.startswith(f"a.test.ar:{said}")) == (status, True)
    assert "\x1b" not in done.stdout + done.stderr


@pytest.mark.parametrize(
    ("folder_", "start", "hint"),
    [
        ("src/money/", "", "start with `use money/tax as tax;`, and write `tax.rate`"),
        ("", "", "move it into `src/`, start with `use tax as tax;`"),
        ("src/", "use tax as t;", "write `t.rate`"),
    ],
)
def test_a_name_of_another_file_gets_a_hint(folder_, start, hint):
    write({f"{folder_}tax.ar": "ident rate = 1;", f"{folder_}tax.test.ar": f'{start} assert(rate, "x");'})
    assert hint in invoke("test", f"{folder_}tax.test.ar").stderr


def test_a_project_runs_from_outside_and_its_size_spares_0_1():
    manifest = "[project]\ntape_size = 2\n"
    write({"p/aurora.toml": manifest, "p/src/a.ar": "use m as m; printb m.x;", "p/src/m.ar": "ident x = 1;"})
    write({"p/old.ar": "print 1;"})
    assert invoke("run", "p/src/a.ar") == (0, "[0 1]\n", "")
    assert invoke("run", "p/old.ar") == (0, "[0 0 0 0 0 0 0 1]\n", "")


def test_a_mistyped_key_gets_a_warning():
    write({"aurora.toml": "[project]\ntape-size = 2\nauthors = []\n", "a.ar": "printd 1;"})
    status, _, stderr = invoke("run", "a.ar")
    assert (status, stderr.count("warning"), stderr.splitlines()[-1]) == (
        0,
        1,
        "hint: did you mean `tape_size`?",
    )


def test_paths_outside_the_working_directory_are_absolute(monkeypatch):
    write({"aurora.toml": MANIFEST, "src/main.ar": "printd feed(0);", "src/a.test.ar": "", "docs/x": ""})
    test_file = Path("src/a.test.ar").resolve()
    monkeypatch.chdir("docs")
    assert invoke("test").stdout.startswith(f"{test_file}\n")
    assert invoke("run", "main", "5", "-t", "1") == (0, "5\n", "")


@pytest.mark.parametrize(
    ("files", "command", "message"),
    [
        ({}, "run", "aurorapy: error: there is no profile `main`"),
        ({"x": ""}, "test .", ".: error: there is no test file"),
        ({"aurora.toml": MANIFEST}, "run other", "aurora.toml: error: this manifest has no profile `other`"),
        ({"aurora.toml": MANIFEST}, "run", "aurora.toml: error: the `source` of the profile `main` is no file"),
        ({"aurora.toml": "[profiles.main]"}, "test", "aurora.toml: error: the profile `main` has no `source`"),
        ({"aurora.toml": "\n[project\n"}, "run", "aurora.toml:2:9: error: this is not valid TOML"),
        ({"aurora.toml": "a\xa0= 1"}, "run", "aurora.toml:1:2: error: this is not valid TOML: it has a no-break"),
        ({"aurora.toml": 'a = "'}, "run", "aurora.toml:1:6: error: this is not valid TOML"),
        ({"aurora.toml": b"a = '\xe9'"}, "run", "aurora.toml:1: error: this file is not valid UTF-8"),
        ({"aurora.toml": "project = 1"}, "run", "aurora.toml: error: `project` must be a table"),
        ({"aurora.toml": "[project]\ntape_size = true"}, "run", "aurora.toml: error: `tape_size` in [project]"),
        ({"aurora.toml": "[project]\ntape_size = 40"}, "run", "aurora.toml: error: `tape_size` in [project] must"),
        ({"a.ar": "printd 1"}, "run a.ar -t 33", "a.ar: error: the tape size must be from 1 to 32"),
        ({"a.ar": "use m as m;", "src/m.ar": b"\n\xe9"}, "run a.ar", "src/m.ar:2: error: this file is not valid"),
        ({"a.ar": "use m as m;", "src/m.ar/x": ""}, "run a.ar", "a.ar:1:5: error: cannot read the module `m`"),
        ({"a.ar": "use m / n as m;"}, "run a.ar", "a.ar:1:5: error: a module's path cannot have a space"),
        ({"a.ar": "use m/if as m;"}, "run a.ar", "a.ar:1:7: error: `if` is a keyword"),
        ({"src/a.ar": "use m as m;", "src/m.ar": "use a as a;"}, "run src/a.ar", "src/m.ar:1:5: error: `a` is the"),
        ({"a.ar": "use m as m;", "src/m.ar": "print 1;"}, "run a.ar", "src/m.ar:1:7: error: expected `;`"),
    ],
)  # fmt: skip
def test_bad_input_names_its_file(files, command, message):
    write(files)
    status, stdout, stderr = invoke(*command.split())
    assert (status, stdout, stderr[: len(message)]) == (1, "", message)


def test_a_manifest_and_a_module_as_windows_saves_them():
    write(
        {
            "aurora.toml": "[project]\r\ntape_size = 2\r\n".encode("utf-8-sig"),
            "a.ar": "use m as print; printb print.x;",
            "src/m.ar": 'ident x = "é";\r\n'.encode("utf-16"),
        }
    )
    assert invoke("run", "a.ar") == (0, "[195 169]\n", "")


def test_compile_never_replaces_a_module():
    write({"a.ar": "use m as m;", "src/m.ar": "printd 1;"})
    assert invoke("compile", "a.ar", "-o", "src/m.ar").status == 2
    assert Path("src/m.ar").read_text() == "printd 1;"
