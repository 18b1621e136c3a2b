"""The written file: how it starts, how it ends, and how it reads."""

import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import aurorapy
from aurorapy.emit.names import BLOCK, MAIN, Names, identifier
from aurorapy.emit.writer import write
from tests.emit import programs
from tests.support import bare_python, invoke, program_part, spawn

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals, devices and any file name")


@pytest.fixture
def written(save):
    def compiled(source, name="a.noa", **options):
        return save("out.py", aurorapy.transpile(source, filename=name, **options))

    return compiled


def test_the_examples_helpers_stay_short():
    texts = map(write, [*programs.translations(programs.examples())][::2])
    assert sum(re.split("# ---- (?:Program|Module)", text)[0].count("\n") for text in texts) < 3000


def test_only_the_cases_that_a_program_reaches_are_copied():
    plain = aurorapy.transpile("print 1;")
    assert not re.search("HAS_|report_fault|recursion|Reel", plain)
    dividing = aurorapy.transpile("print 1 / arguments(0);")
    assert "report_fault" in dividing and "recursion" not in dividing


def test_it_writes_utf_8_in_any_locale(written):
    file = written('print("é日"); print([1][1]);')
    done = spawn(sys.executable, "-S", file, env={**os.environ, "PYTHONIOENCODING": "ascii"})
    assert (done.status, done.stdout) == (1, "é日\n") and '"é日"' in done.stderr


def test_importing_it_leaves_pythons_hooks_alone(written):
    written('print("hi");')
    probe = "import sys, out; print(sys.excepthook is sys.__excepthook__, sys.getrecursionlimit())"
    assert spawn(sys.executable, "-c", probe).stdout == "hi\nTrue 1000\n"


@posix
@pytest.mark.parametrize("flag", ["-S", "-u"])
@pytest.mark.parametrize("call", ["print(TEXT);", "print(TEXT, false);", "print(TEXT); print([1][0 + 0]);"])
def test_output_that_cannot_be_written_is_an_error(written, call, flag):
    file = written(call.replace("TEXT", f'"{"x" * 3000}"'))
    done = spawn("sh", "-c", 'ulimit -f 1; exec "$@" > text', "sh", sys.executable, flag, file)
    assert done.status == 1 and re.match(r"a\.noa(:1)?: error: .*File too large\n", done.stderr)


@posix
@pytest.mark.parametrize("status", [0, 130], ids=["closed pipe", "Ctrl-C"])
def test_it_stops_quietly(written, status):
    command = [sys.executable, written("loop { print(1); }")]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        if status:
            process.send_signal(signal.SIGINT)
            process.stdout.read()
        process.stdout.close()
        assert (process.stderr.read(), process.wait(60)) == (b"", status)


def test_escape_codes_stay_text_in_a_report(written):
    done = bare_python(written('let o = {a: 1}; print(o."\x1b[2J");', "\x1b[31m\n\x9b.noa"))
    assert done.stderr.startswith(r'\x1b[31m\n\x9b.noa:1: error: field "\x1b[2J" does not exist')
    assert not re.search("[\x1b\x9b]", done.stderr + Path("out.py").read_text(encoding="utf-8"))


def test_a_long_chain_of_calls_is_cut_short(written):
    functions = "".join(f"func f{n}(x) => [f{n + 1}(x), f{n + 1}(x)];\n" for n in range(14))
    lines = bare_python(written(functions + "func f14(x) => x.y;\nf0({});")).stderr.splitlines()
    assert lines[0].startswith("a.noa:15: error") and lines[2].startswith("  called from a.noa:14: func f13")
    assert lines[12] == "  and from 5 more places"


@pytest.mark.parametrize("name", [BLOCK, f"{BLOCK}1", f"_{BLOCK}", MAIN, f"{MAIN}_loop"])
def test_a_function_of_any_name_keeps_its_line_in_a_chain(save, written, name):
    source = f"func {name}(x) => x.y;\nfunc outer(x) => [{name}(x)];\nouter({{}});"
    for done in bare_python(written(source)), invoke("run", "--no-optimize", save("a.noa", source)):
        assert re.findall(r"a\.noa:(\d)", done.stderr) == ["1", "2", "3"]


def test_a_block_is_no_call(save, written):
    source = "ident x = 1;\nprint 1 + {\nident x = 0;\n5 / x;\n};"
    for done in bare_python(written(source, "a.ar")), invoke("run", "--no-optimize", save("a.ar", source)):
        assert re.findall(r"a\.ar:(\d)", done.stderr) == ["4"]


@pytest.mark.parametrize("optimize", [False, True])
@pytest.mark.parametrize(("arguments", "line"), [("0 1", 1), ("1 0", 3)])
def test_a_short_expression_stays_whole_and_its_faults_keep_their_lines(written, arguments, line, optimize):
    source = "print 4 / arguments(0) +\n  #- the rest\n  8 / arguments(1);"
    last = program_part(source, optimize=optimize).splitlines()[-1]
    assert last.startswith("print_(") and "8" in last
    done = bare_python(written(source, "a.ar", optimize=optimize), *arguments.split())
    assert done.stderr.startswith(f"a.ar:{line}: error: division by zero")


def test_a_loop_stands_under_the_line_of_its_test(written):
    source = "let xs = [1];\nloop {\n  if xs[length(xs)] == 1 { break; }\n  pop(xs);\n}"
    assert re.search(r"\n# 2: loop \{\n# 3: if .*\nwhile ", program_part(source, language="noa"))
    assert bare_python(written(source)).stderr.startswith("a.noa:3: error: index 1")


def test_with_its_helpers_beside_it_a_file_is_little_but_the_program(save):
    invoke("compile", save("a.ar", "printd 0 - 1;"), "--helpers", "beside", "-o", "x.py")
    assert [*filter(None, Path("x.py").read_text().splitlines())] == [
        '"""Translated from a.ar by aurorapy."""',
        "from x_helpers import printd, start_program, sub",
        'start_program(__name__, "a.ar")',
        "# ---- Program ----",
        "# 1: printd 0 - 1;",
        "printd(sub(0, 1))",
    ]


def test_new_helpers_are_not_taken_for_the_ones_that_python_has_cached(save, monkeypatch):
    """Python trusts its cache if a file has the same size, and was written in the same second."""
    monkeypatch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
    for size in 2, 3:
        invoke("compile", save("a.ar", "printd 0 - 1;"), "-t", size, "--helpers", "beside", "-o", "x.py")
        os.utime("x_helpers.py", (0, 0))
        assert spawn(sys.executable, "-S", "x.py").stdout == f"{256**size - 1}\n"


@pytest.mark.parametrize(
    ("wish", "name"),
    [
        ("ユーザー・名", "ユーザー_katakana_middle_dot_名"),  # Only Python 3.13 and later take the dot.
        ("a\u200db", "a_zero_width_joiner_b"),
        ("\U0001e4d0", "u1e4d0"),  # a letter since Unicode 15
        ("ﬁn", "fin"),
        ("__name__", "_name__"),
    ],
)
def test_a_name_is_the_same_under_every_python(wish, name):
    assert identifier(wish) == name


def test_no_name_of_the_authors_passes_for_a_block():
    names = Names()
    assert [names.fresh(BLOCK), names.block(), names.block()] == ["block", "_block", "_block_2"]


def test_a_character_is_not_escaped_for_being_new():
    source = 'print("\U0001fae8\U0001faf7\u202e"); // \U0001fae8'
    assert program_part(source, language="noa").splitlines() == [
        '# 1: print("\U0001fae8\U0001faf7\\u202e"); // \U0001fae8',
        'print("\U0001fae8\U0001faf7\\u202e")',
    ]
