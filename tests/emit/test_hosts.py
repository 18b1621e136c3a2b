"""A program that runs inside another does its host no harm."""

import gc
import itertools
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import aurorapy
from aurorapy import pipeline
from aurorapy.emit import bundle, recursion
from aurorapy.emit.recursion import with_frames
from tests.support import invoke, spawn

RECURSIVE = {
    "aurora": "ident f = defer { if arguments(0) equals 0 { 0; } else { 1 + f(arguments(0) - 1); }; }; f(N);",
    "noa": "func f(n) => if n == 0 { 0 } else { 1 + f(n - 1) }; f(N)",
    "amu": "f :: (n: s64) -> s64 { if (n == 0) return 0; return 1 + f(n - 1); }\nf(N);",
}
PLAIN = {
    "aurora": "ident f = defer { if arguments(0) equals 0 { 0; } else { f(arguments(0) - 1); }; }; f(9);",
    "noa": "func f(n) => n + 1; let mut i = 0; loop { if i > 9 { break; } i = f(i); }",
    "amu": "f :: (n: s64) -> s64 { return n + 1; }\nf(2);",
}


@pytest.fixture
def limits(monkeypatch):
    """Each recursion limit that is set."""
    found, set_limit = [], sys.setrecursionlimit
    monkeypatch.setattr(sys, "setrecursionlimit", lambda limit: found.append(limit) or set_limit(limit))
    return found


def test_threads_have_their_own_arguments(monkeypatch):
    monkeypatch.setattr(sys, "argv", ("host", "7"))  # Nothing can change a tuple in place.
    interval, limit = sys.getswitchinterval(), sys.getrecursionlimit()
    source = RECURSIVE["aurora"].replace("N", "arguments(0) * 100")
    try:
        sys.setswitchinterval(1e-5)
        with ThreadPoolExecutor(4) as pool:
            found = [*pool.map(lambda n: aurorapy.run(source, [str(n)]), range(40))]
    finally:
        sys.setswitchinterval(interval)
    assert found == [*range(0, 4000, 100)]
    assert (sys.argv, sys.getrecursionlimit(), gc.isenabled()) == (("host", "7"), limit, True)


@pytest.mark.parametrize("optimize", [False, True])
@pytest.mark.parametrize("language", PLAIN)
def test_a_program_that_cannot_recurse_leaves_the_limit_alone(language, optimize, limits):
    aurorapy.run(PLAIN[language], language=language, optimize=optimize)
    assert "setrecursionlimit" not in aurorapy.transpile(
        PLAIN[language], language=language, optimize=optimize
    )
    assert limits == []


@pytest.mark.parametrize("language", RECURSIVE)
def test_a_million_calls_deep(language):
    limit = sys.getrecursionlimit()
    assert aurorapy.run(RECURSIVE[language].replace("N", "1000000"), language=language) == 1_000_000
    assert sys.getrecursionlimit() == limit


def test_a_deep_tree_gets_its_room():
    limit = sys.getrecursionlimit()
    assert aurorapy.run("arguments(0)" + " + 1" * 3000, ["1"]) == 3001
    assert sys.getrecursionlimit() == limit


def test_a_call_from_near_the_limit_works():
    def down(n):
        return down(n - 1) if n else aurorapy.run("1 + 2")

    aurorapy.run("1")
    room = sys.getrecursionlimit() - recursion._depth(sys._getframe())
    assert down(room - 60) == 3


def test_a_limit_that_the_host_sets_meanwhile_stays():
    limit = sys.getrecursionlimit()
    try:
        with_frames(10_000, lambda: sys.setrecursionlimit(7777))
        assert sys.getrecursionlimit() == 7777
    finally:
        sys.setrecursionlimit(limit)


DEEP_HOST = """
import sys, threading, aurorapy
from aurorapy.emit.recursion import with_frames

is_deep, has_ended = threading.Event(), threading.Event()

def down(n):
    if n:
        return down(n - 1)
    is_deep.set()
    has_ended.wait()
    print(aurorapy.run("1 + 2"))

thread = threading.Thread(target=down, args=[5000])
with_frames(1_000_000, lambda: (thread.start(), is_deep.wait()))
print(5000 < sys.getrecursionlimit() < 25_000)
has_ended.set()
thread.join()
aurorapy.run("1")
print(sys.getrecursionlimit())
"""


def test_the_limit_never_drops_under_a_deeper_thread():
    assert spawn(sys.executable, "-c", DEEP_HOST) == (0, "True\n3\n1000\n", "")


BUSY_HOST = """
import faulthandler, gc, sys, threading, time
from aurorapy.emit.recursion import with_frames

def down(n):
    return down(n - 1) if n else time.sleep(0)

def busy():
    while not has_ended:
        down(30)
        gc.enable()

faulthandler.dump_traceback_later(60, exit=True)
gc.callbacks.append(lambda *_: time.sleep(0))  # Each collection lets the other threads run.
gc.set_threshold(1)
has_ended, threads = False, [threading.Thread(target=busy) for _ in range(2)]
for thread in threads:
    thread.start()
for _ in range(100):
    with_frames(10_000, int)
has_ended = True
for thread in threads:
    thread.join()
with_frames(10_000, int)
print(sys.getrecursionlimit(), gc.get_threshold()[0])
"""


def test_threads_that_move_while_garbage_is_collected_come_to_no_harm():
    assert spawn(sys.executable, "-c", BUSY_HOST) == (0, "1000 1\n", "")


def interrupted_at(step, work, files):
    """Do some work, with Ctrl-C at its `step`th chance in `files`. Whether it came that far.

    Python looks for signals when a function starts, and after a call into C.
    """
    steps = itertools.count()

    def watch(frame, event, _):
        if event in ("call", "c_return") and frame.f_code.co_filename in files and next(steps) == step:
            raise KeyboardInterrupt

    try:
        sys.setprofile(watch)
        work()
    except KeyboardInterrupt:
        return True
    finally:
        sys.setprofile(None)
    return False


def test_ctrl_c_at_any_moment_stays_ctrl_c_and_leaves_no_limit_raised():
    limit, source = sys.getrecursionlimit(), "ident a = 6 / 2 + 1; " + RECURSIVE["aurora"].replace("N", "a")
    files = recursion.__file__, bundle.__file__, bundle.RUNTIME_FILE  # Folding loads and calls the helpers.
    aurorapy.run(source)
    step, before = 0, (limit, True, gc.get_threshold())
    while interrupted_at(step, lambda: aurorapy.run(source), files):
        assert (sys.getrecursionlimit(), gc.isenabled(), gc.get_threshold()) == before, step
        step += 1
    assert step > 50


@pytest.mark.parametrize("error", [MemoryError(), SystemError("error return without exception set")])
def test_running_out_of_memory_is_an_error_of_the_usual_form(save, monkeypatch, error):
    def exhausted(*_):
        raise error

    monkeypatch.setattr(pipeline.front_end("noa"), "translate", exhausted)
    for command in "run", "compile", "check":
        done = invoke(command, save("a.noa", "1"))
        assert done.status == 1 and done.stderr.startswith("a.noa: error: out of memory while compiling")


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on memory")
def test_so_it_is_while_running(save):
    save("a.noa", 'let mut text = "x";\nloop { text = "\\{text}\\{text}"; }')
    invoke("compile", "a.noa", "-o", "a.py")
    for command in ["-m", "aurorapy", "run", "a.noa"], ["a.py"]:
        done = spawn("sh", "-c", 'ulimit -v 300000; exec "$@"', "sh", sys.executable, *command)
        assert done.status == 1 and done.stderr.splitlines()[0].endswith(": error: out of memory")


def test_no_warning_comes_from_us_or_from_astor():
    probe = f"import aurorapy\nfor name, text in {RECURSIVE}.items():\n"
    probe += "    aurorapy.transpile(text.replace('N', '3'), language=name)"
    assert spawn(sys.executable, "-W", "error", "-c", probe) == (0, "", "")
