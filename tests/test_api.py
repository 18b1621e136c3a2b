"""The public API."""

import ast
import contextlib
import gc
import pickle
import sys

import pytest

import aurorapy
from tests.support import spawn


def test_run_prints_and_gives_the_last_value(capsys):
    assert aurorapy.run('echo "hi"; arguments(0) + 1;', ["41"]) == 42
    assert capsys.readouterr().out == "hi\n"


def test_a_tree_compiles_and_carries_the_sources_lines(capsys):
    tree = aurorapy.to_ast('\n\necho "é"; print 1;')
    assert isinstance(tree, ast.Module)
    assert (tree.body[-1].lineno, tree.body[-1].col_offset) == (3, 11)
    exec(compile(tree, "tree", "exec"), {})
    assert capsys.readouterr().out == "é\n[0 0 0 0 0 0 0 1]\n"


def test_the_language_comes_from_the_file_name_or_the_argument():
    assert aurorapy.run("1 + 2", filename="sum.noa") == aurorapy.run("1 + 2", language="noa") == 3
    assert aurorapy.run("printd 255 + 2".encode("utf-16"), tape_size=1) == 1


def test_diagnostics_are_data():
    with pytest.raises(aurorapy.CompileError) as refusal:
        aurorapy.transpile("ident total = 1;\nprint totl;", filename="a.ar")
    (diagnostic,) = pickle.loads(pickle.dumps(refusal.value)).diagnostics
    assert (diagnostic.severity, diagnostic.file, diagnostic.line, diagnostic.column) == (
        "error",
        "a.ar",
        2,
        7,
    )
    assert (diagnostic.length, diagnostic.hint) == (4, "did you mean `total`?")


@pytest.mark.parametrize(
    "source", ["print 1;", "print 1 / 0;", "print (;", "ident f = defer { 1 + f(); }; f();"]
)
def test_the_interpreter_is_left_as_it_was(source):
    def settings():
        return sys.getrecursionlimit(), sys.argv, sys.stdout, sys.excepthook, gc.isenabled(), [*sys.meta_path]

    before = settings()
    with contextlib.suppress(aurorapy.AurorapyError):
        aurorapy.run(source)
    assert settings() == before


@pytest.mark.parametrize(
    ("arguments", "options", "kind"),
    [
        ((None,), {}, TypeError),
        (("1", "12"), {}, TypeError),
        (("1",), {"language": "cobol"}, ValueError),
        (("1",), {"dialect": "0.2"}, ValueError),
        (("1",), {"tape_size": 33}, aurorapy.CompileError),
        (("\ud800",), {}, aurorapy.CompileError),
    ],
)
def test_wrong_arguments(arguments, options, kind):
    with pytest.raises(kind):
        aurorapy.run(*arguments, **options)


def test_running_imports_no_dependency_but_click(tmp_path):
    (tmp_path / "a.ar").write_text("print 1;")
    probe = (
        "import sys, aurorapy; assert 'click' not in sys.modules; from aurorapy.cli import main\n"
        "try: main()\nfinally: print(*sys.modules)"
    )
    imported = set(spawn(sys.executable, "-c", probe, "run", tmp_path / "a.ar").stdout.split())
    assert "aurorapy.aurora" in imported
    assert not imported & {
        "astor",
        "black",
        "rich",
        "pygments",
        "prompt_toolkit",
        "aurorapy.teach",
        "aurorapy.noa",
    }
