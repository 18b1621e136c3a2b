"""`aurorapy repl`, from a pipe and on a terminal."""

from contextlib import contextmanager

import pytest

from tests.cli.terminal import on_a_terminal
from tests.support import COMMAND, invoke

PRINTED_ONE = "[0 0 0 0 0 0 0 1]\n"


def repl(text, *options):
    done = invoke("repl", *options, stdin=text)
    assert done.status == 0
    return done


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        ("", ""),
        ("\n  \n#- nothing here\n", ""),
        ("1; 2", "= 1\n= 2\n"),
        ("\ufeff1 + 1;\r\n{\r\n3 };\r\n", "= 2\n= 3\n"),
        ('true;\n"é";\nident a = 1;\nprint a;\necho "x";\n', f'= true\n= "é"\n{PRINTED_ONE}x\n'),
        ("{\n\n  1;\n  2;\n};\n", "= 2\n"),
        ("(1 +\n2);\n[1,\n0];\n", "= 3\n= 256\n"),
        ('echo "a {\n\nb";\n1;\n', "a {\n\nb\n= 1\n"),
        ('#- a { and a "\n1;\n', "= 1\n"),
        ('"\x1b[2J";\n', '= "\\x1b[2J"\n'),
        ("ident f = defer { x; };\nident x = 1;\nf();\n{ ident x = 2; f(); };\n", "= 1\n= 2\n"),
        ("ident x = 1;\nident f = defer { x; };\nident x = x + 1;\nf();\n", "= 2\n"),
        ("ident x = { print 1; 5; };\nx;\nx;\n", f"{PRINTED_ONE}= 5\n= 5\n"),
    ],
)
def test_aurora_entries(text, answers):
    assert repl(text)[1:] == (answers, "")


def test_aurora_0_7_answers_in_bytes_and_keeps_shapes_and_modules(save):
    save("src/lib.ar", "printd 9;\nident one = 1;\n")
    done = repl("printd 7;\nshape P { x };\nuse lib as l;\nP{l.one}.x;\n", "-t", "2")
    assert done[1:] == ("7\n= [0 7]\n= [0 0]\n9\n= [0 0]\n= [0 1]\n", "")


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        ("let a = 1;\nlet f = (x) => {\n  x + a\n};\nf(2)\n", "= 3\n"),
        ('"a\\{ {\n1\n} }{"\n2\n', '= "a1{"\n= 2\n'),
        ("let line = getInput();\nnot an entry {\nline\n", '= "not an entry {"\n'),
    ],
)
def test_noa_entries(text, answers):
    assert repl(text, "--language", "noa")[1:] == (answers, "")


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        (b"1 +;", "<entry 2>:1:4: error: expected an expression"),
        (b"1 / 0; print 1;", "<entry 2>:1:1: error: division by zero"),
        (b"ident a = 1 / 0;", "division by zero"),
        (b"{\n  1 +;\n  print 1;\n};", "<entry 2>:2:6: error"),
        (b"};", "<entry 2>:1:1: error"),
        (b'"\xff";', "not valid UTF-8"),
        (b"exit", "hint: Ctrl-D ends the session"),
    ],
)
def test_an_error_loses_only_its_entry(entry, message):
    done = repl(b"ident a = 7;\n" + entry + b"\na;\n")
    assert done.stdout == "= 7\n"
    assert message in done.stderr and done.stderr.count("error:") == 1


@pytest.mark.parametrize("text", ["1;\n{ print 1;\n", '1;\necho "a\n', "1;\n(2"])
def test_an_entry_that_the_input_leaves_open_is_reported_and_not_run(text):
    done = repl(text)
    assert done.stdout == "= 1\n" and "<entry 2>:1:" in done.stderr


def test_show_python_shows_only_the_entry_itself():
    done = repl("ident a = 0xFF;\nprint a - 254;\n", "--show-python")
    assert done.stdout == f"py| a = 0xFF\npy| print_(sub(a, 254))\n{PRINTED_ONE}"


@pytest.mark.parametrize("language", ["aurora", "noa"])
def test_help_gives_an_example_that_works(language):
    example = repl(":help\n", "--language", language).stdout.split("`")[1]
    assert repl(example, "--language", language)[1:] == ("= 42\n", "")


@pytest.mark.parametrize("language", ["aurora", "noa"])
def test_an_operator_waits_for_the_next_line(language):
    assert repl("6 *\n\n7\n", "--language", language)[1:] == ("= 42\n", "")


def test_the_first_entry_chooses_the_dialect():
    assert repl("printd 7;\n")[1:] == ("7\n= [0 0 0 0 0 0 0 7]\n", "")
    assert "--dialect 0.7" in repl("1;\nprintd 7;\n").stderr


def test_amu_has_no_repl():
    done = invoke("repl", "--language", "amu")
    assert done.status == 2 and "amu has no REPL" in done.stderr


class Terminal:
    """The REPL in a pseudo-terminal."""

    def __init__(self, child):
        self.child = child

    def type(self, keys, *expected):
        """Wait for a new prompt, which switches bracketed paste on, and type at it."""
        self.child.expect_exact("\x1b[?2004h")
        self.child.send(keys)
        for each in expected:
            self.child.expect_exact(each)

    def leave(self):
        self.type("\x04")
        self.child.read()
        assert self.child.wait() == 0


@contextmanager
def repl_on_a_terminal():
    with on_a_terminal(*COMMAND, "repl") as child:
        yield Terminal(child)


def test_on_a_terminal(monkeypatch):
    monkeypatch.setenv("PROMPT_TOOLKIT_NO_CPR", "1")  # Nothing here would tell it where the cursor is.
    with repl_on_a_terminal() as terminal:
        terminal.type("ident is-large? = 1_000;\r", ">>", "35mident")
        terminal.type("1 + is-l\t", "arge?")
        terminal.child.send(";\r")
        terminal.child.expect_exact("= 1001")
        terminal.type("ident spin = defer { spin(); };\r")
        terminal.type("echo pull [] 64; spin();\r", "@\r\n")
        terminal.child.sendintr()
        terminal.child.expect_exact("interrupted")
        terminal.type("{ ident is-large? = 1 +\r\x03")
        terminal.type("(is-large? +\r")
        terminal.type("2);\r", "= 1002")
        terminal.type("{\r6 * 7;\r};\r", "= 42")
        terminal.leave()
    with repl_on_a_terminal() as terminal:
        terminal.type("", ">>")
        terminal.child.send("\x1b[A")
        terminal.child.expect_exact("..")  # The whole entry is back, from the history file.
        terminal.child.send("\r")
        terminal.child.expect_exact("= 42")
        terminal.leave()


def test_a_history_that_cannot_be_kept_is_no_error(monkeypatch, save):
    monkeypatch.setenv("PROMPT_TOOLKIT_NO_CPR", "1")
    monkeypatch.setenv("XDG_STATE_HOME", save("a-file", ""))
    monkeypatch.setenv("NO_COLOR", "1")
    with repl_on_a_terminal() as terminal:
        terminal.type("if true { 6 * 7; };\r", "= 42")
        assert "35m" not in terminal.child.before
        terminal.leave()
