"""`aurorapy.install_import_hook()`"""

import importlib
import inspect
import os
import pickle
import sys
import traceback

import pytest

import aurorapy
from tests.support import spawn

RATIOS = """\
ident unit = 3;
ident ratio = defer {
  arguments(0) / arguments(1);
};
ident in-units = defer {
  "é"; ratio(arguments(0), arguments(1)) * unit;
};
ident sum-to = defer { ident n = arguments(0); if n { n + sum-to(n - 1); }; };
"""


@pytest.fixture
def load(importable):
    aurorapy.install_import_hook()

    def load(name):
        importlib.invalidate_caches()
        return importlib.import_module(name)

    return load


def test_nothing_is_patched_until_the_hook_is_installed(save):
    save("ratios.ar", RATIOS)
    script = """if True:
        import importlib.util, sys
        finders = [*sys.meta_path]
        import aurorapy
        assert sys.meta_path == finders and not importlib.util.find_spec("ratios")
        aurorapy.install_import_hook()
        aurorapy.install_import_hook()
        assert len(sys.meta_path) == len(finders) + 1
        from ratios import *
        print(in_units(8, 2))
    """
    assert spawn(sys.executable, "-c", script) == (0, "12\n", "")


def test_scopes_are_functions_and_other_names_are_values(save, load, folder):
    save("ratios.ar", RATIOS)
    ratios = load("ratios")
    assert ratios.__all__ == ["unit", "ratio", "in_units", "sum_to"]
    assert (ratios.unit, ratios.in_units(8, 2), ratios.__file__) == (3, 12, str(folder / "ratios.ar"))
    assert (ratios.in_units.__module__, ratios.in_units.__name__) == ("ratios", "in_units")


def test_deep_recursion_works_and_leaves_the_limit_alone(save, load):
    save("ratios.ar", RATIOS)
    limit = sys.getrecursionlimit()
    assert load("ratios").sum_to(20_000) == 200_010_000
    assert sys.getrecursionlimit() == limit


def test_scopes_go_out_and_come_back(save, load):
    save(
        "h.ar",
        "ident inc = defer { arguments(0) + 1; }; ident id = defer { ident f = arguments(0); f(1); f; };",
    )
    assert load("h").id(load("h").inc)(41) == 42


@pytest.mark.parametrize(
    ("name", "text"),
    [("twice.noa", "func twice(n) => n * 2;"), ("twice.amu", "twice :: (n: s64) -> s64 { return n * 2; }")],
)
def test_the_other_languages_and_packages(save, load, name, text):
    save(f"kit/{name}", text)
    assert load("kit.twice").twice(21) == 42


def test_the_top_level_runs_once_and_without_the_host_s_arguments(save, load, capsys, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["host", "7"])
    save("once.ar", "print arguments(0);")
    assert load("once") is load("once")
    assert (capsys.readouterr().out, sys.argv) == ("[0 0 0 0 0 0 0 0]\n", ["host", "7"])


def test_python_wins_from_anywhere_on_the_path_but_a_bare_folder_does_not(save, load, folder):
    for name in "same", "later", "data":
        save(f"{name}.ar", 'ident kind = "aurora";')
    for name in "same.py", "elsewhere/later.py", "data/table.py":
        save(name, "kind = 'python'")
    sys.path.append(str(folder / "elsewhere"))
    assert [load(name).kind for name in ("same", "later", "data")] == ["python", "python", "aurora"]


def test_no_stale_code_is_run_even_at_the_same_size_and_time(save, load, folder):
    os.utime(save("fresh.ar", "ident old = 1; ident n = 1;"), (0, 0))
    module = load("fresh")
    os.utime(save("fresh.ar", "ident new = 1; ident n = 2;"), (0, 0))
    assert importlib.reload(module).n == 2 and not hasattr(module, "old")
    assert os.listdir(folder) == ["fresh.ar"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_traceback_shows_the_source_s_lines_and_no_helper(save, load, folder, encoding):
    save("ratios.ar", RATIOS, encoding)
    with pytest.raises(aurorapy.RunError, match="ratios.ar:3: error: division by zero") as caught:
        load("ratios").in_units(1, 0)
    frames = [(each.filename, each.lineno, each.line) for each in traceback.extract_tb(caught.tb)]
    assert frames[-2:] == [(str(folder / "ratios.ar"), n, RATIOS.split("\n")[n - 1].strip()) for n in (6, 3)]


def test_a_fault_in_a_used_module_is_shown_in_that_file(save, load, folder):
    save("src/lib.ar", "\nident invert = defer { 1 / feed(0); };")
    save("user.ar", "use lib as l;\nl.invert(0);")
    with pytest.raises(aurorapy.RunError) as caught:
        load("user")
    frames = [(each.filename, each.lineno) for each in traceback.extract_tb(caught.tb)]
    assert frames[-2:] == [(str(folder / "user.ar"), 2), (str(folder / "src/lib.ar"), 2)]
    assert "user" not in sys.modules


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("pick.amu", "pick :: (i: s64) -> s64 {\n  xs := [1, 2];\n  return xs[0] + xs[i];\n}"),
        ("pick.noa", "func pick(i) {\n  let xs = [1, 2];\n  if i < 0 { 0 } else { xs[0] + xs[5] }\n}"),
    ],
)
def test_an_index_out_of_bounds_is_the_language_s_own_fault(save, load, name, text):
    save(name, text)
    with pytest.raises(aurorapy.RunError, match=f"{name}:3: error: index 5 "):
        load("pick").pick(5)


def test_a_function_in_an_amu_module_takes_keywords_and_raises_run_errors(save, load):
    save("nested.amu", "m :: module { part :: (n: s64) -> s64 { 100 / n } }")
    part = load("nested").m.part
    assert part(n=4) == 25
    with pytest.raises(aurorapy.RunError, match="division by zero"):
        part(0)


def test_a_wrong_type_is_the_language_s_own_fault(save, load):
    save("last.noa", "func after(n) {\n  let xs = [1];\n  if n { pop(xs); }\n  pop(xs) + 1\n}")
    with pytest.raises(aurorapy.RunError, match="last.noa:4: error: .* needs a number, but got nil"):
        load("last").after(True)


def test_an_error_in_a_python_callback_stays_the_caller_s_own(save, load):
    save("apply.noa", "func apply(f) => f(0);")
    with pytest.raises(ZeroDivisionError):
        load("apply").apply(lambda n: 1 / n)


def test_errors_and_warnings_are_raised_as_python_s_are(save, load):
    save("bad.ar", "1 +;")
    with pytest.raises(aurorapy.CompileError, match="bad.ar:1:4"):
        load("bad")
    save("odd.ar", '\n"ab" equals "b";')
    with pytest.warns(SyntaxWarning) as caught:
        load("odd")
    assert (os.path.basename(caught[0].filename), caught[0].lineno) == ("odd.ar", 2)
    with pytest.raises(ModuleNotFoundError):
        load("absent")


def test_no_python_package_is_hidden(save, load, folder):
    for name in "vendor", "gear", "notes":
        save(f"{name}.ar", "ident own = 1;")
    for name in "site/vendor/tool/__init__.py", "gear/part.py", "site/notes/today.txt":
        save(name, "own = 2")
    sys.path.append(str(folder / "site"))
    assert not hasattr(load("vendor"), "own") and load("vendor.tool").own == 2
    assert (load("gear").own, load("gear.part").own, load("notes").own) == (1, 2, 1)
    del sys.modules["vendor"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("own.noa", "let __name__ = 1; func __getattr__(x) => 1;"),
        ("own.amu", "__name__ :: () -> s64 { 1 }\n__getattr__ :: () -> s64 { 1 }"),
    ],
)
def test_a_program_cannot_set_python_s_own_attributes(save, load, name, text):
    save(name, text)
    module = load("own")
    assert (module.__name__, sorted(module.__all__)) == ("own", ["_getattr__", "_name__"])


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("sub.ar", "ident less = defer { ident a = arguments(0); ident b = arguments(1); a - b; };"),
        ("sub.noa", "func less(a, b) => a - b;"),
        ("sub.amu", "less :: (a: s64, b: s64) -> s64 { a - b }"),
    ],
)
def test_a_function_shows_its_parameters_takes_keywords_and_pickles(save, load, name, text):
    save(name, text)
    less = load("sub").less
    assert [*inspect.signature(less).parameters][:2] == ["a", "b"]
    assert less(b=2, a=5) == less(5, b=2) == 3
    assert pickle.loads(pickle.dumps(less)) is less


def test_a_function_in_an_inner_module_pickles(save, load):
    save("nested.amu", "m :: module { n :: module { one :: () -> s64 { 1 } } }")
    one = load("nested").m.n.one
    assert pickle.loads(pickle.dumps(one)) is one and one.__name__ == "one"


def test_recursion_through_a_python_callback_ends_in_a_true_error(save):
    save("bounce.noa", "func down(back, n) => if n == 0 { 0 } else { back(n - 1) + 1 };")
    script = """if True:
        import aurorapy
        aurorapy.install_import_hook()
        from bounce import down
        def back(n):
            return down(back, n)
        print(back(100))
        try:
            back(50_000)
        except aurorapy.RunError as failure:
            print(failure.diagnostics[0].message)
    """
    done = spawn(sys.executable, "-c", script)
    assert done.status == 0 and done.stdout.startswith("100")
    assert "Python" in done.stdout and "1,000,000" not in done.stdout
