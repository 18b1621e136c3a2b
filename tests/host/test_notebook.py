"""`%load_ext aurorapy`, in a real IPython shell."""

import pytest


@pytest.fixture
def cell(shell, capsys):
    """Runs a cell, and gives whether it succeeded and all that it showed."""

    def run(text):
        result = shell.run_cell(text, store_history=True)
        return result.success, "".join(capsys.readouterr())

    assert run("%load_ext aurorapy") == (True, "")
    return run


def test_cells_keep_their_names_and_never_run_again(cell):
    assert cell('%%aurora\nident f = defer { x + 1; };\necho "once";') == (True, "once\n")
    assert cell("%%aurora\nident x = 41;\nf();") == (True, "= 42\n")


def test_each_language_has_its_own_names(cell, shell):
    cell("%%aurora\nident x = 1;")
    cell('%%noa\nlet x = "two";')
    assert (cell("%%aurora\nx;"), cell("%%noa\nx")) == ((True, "= 1\n"), (True, '= "two"\n'))
    assert "x" not in shell.user_ns and not shell.find_cell_magic("amu")


@pytest.mark.parametrize("text", ["x / 0;", "{ x;", "y;"])
def test_an_error_fails_the_cell_in_our_own_form(cell, text):
    cell("%%aurora\nident x = 1;")
    succeeded, shown = cell(f"%%aurora\n{text}")
    assert not succeeded and shown.startswith("<cell 3>:1:1: error: ") and "Traceback" not in shown
    assert cell("%%aurora\nx;") == (True, "= 1\n")


def test_shown_python_cannot_leave_its_fence(cell, shell, monkeypatch):
    published = []
    monkeypatch.setattr(shell.display_pub, "publish", published.append)
    cell('%%aurora --show-python\necho "```<b>";')
    assert published == [
        {"text/plain": 'echo("```<b>")', "text/markdown": '``````python\necho("```<b>")\n``````'}
    ]


def test_the_tape_size_lasts_until_a_reset(cell):
    assert cell("%%aurora -t 2\nident x = 1;") == (True, "= [0 0]\n")
    assert cell("%%aurora\nx;") == cell("%%aurora -t 2\nx;") == (True, "= [0 1]\n")
    assert "needs --reset" in cell("%%aurora -t 1\nx;")[1]
    assert "from 1 to 32" in cell("%%aurora --reset -t 99\nx;")[1]
    assert cell("%%aurora\nx;") == (True, "= [0 1]\n")
    assert "`x` is not bound" in cell("%%aurora --reset\nx;")[1]


def test_an_unknown_option_is_refused(cell):
    succeeded, shown = cell("%%noa --tape-size 2\n1")
    assert not succeeded and "UsageError: unrecognized arguments" in shown


def test_an_answer_cannot_drive_a_terminal(cell):
    assert cell('%%aurora\n"\x1b[2J";') == (True, '= "\\x1b[2J"\n')
