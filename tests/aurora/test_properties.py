"""Random programs do the same under a plain evaluator, as a tree, as written text, and entry by entry."""

import contextlib
import random
from pathlib import Path

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import aurorapy
from aurorapy import pipeline
from aurorapy.aurora.lexer import KEYWORDS
from aurorapy.emit import flow, packing
from aurorapy.options import Options, Purpose
from aurorapy.text.source import Source
from tests.aurora.evaluator import Evaluator, TooLong
from tests.aurora.programs import Programs, text_of
from tests.support import ROOT, outcome, outcomes

fewer = settings(max_examples=settings().max_examples // 4)  # for those that compile many times
seeds = st.integers(0, 2**32).map(random.Random)
sizes = st.sampled_from([1, 2, 3, 4, 8, 8, 13, 32])
dialects = st.one_of(st.just(("0.1", 8)), st.tuples(st.just("0.7"), sizes))


def evaluated(files, dialect, size):
    try:
        return Evaluator(dialect, size).run(files)
    except TooLong:
        assume(False)


def check(body, dialect, size, library=None):
    expected = evaluated({"lib": library or [], "main": body}, dialect, size)
    source = text_of(body, dialect, uses_library=bool(library))
    for way, found in outcomes(source, dialect=dialect, tape_size=size).items():
        assert found == expected, f"{way}, at {size} bytes:\n{source}"


@fewer
@given(seeds, dialects, st.sampled_from([1, 2, None, None]))
def test_names_and_scopes(seed, dialect, lowered_limit):
    with pytest.MonkeyPatch.context() as patch:
        if lowered_limit:  # So small programs take the paths that are there for big ones.
            patch.setattr(flow, "MAX_VALUES", lowered_limit)
            patch.setattr(packing, "MAX_ITEMS", lowered_limit)
        check(Programs(seed, *dialect).scoped(), *dialect)


@fewer
@given(seeds, dialects)
def test_loops_at_the_edge_of_wrapping(seed, dialect):
    check(Programs(seed, *dialect).looping(), *dialect)


@fewer
@given(seed=seeds, size=sizes)
def test_a_module_keeps_its_own_names(tmp_path_factory, seed, size):
    library = Programs(seed, "0.7", size).scoped()
    library = [each for each in library if each[0] == "bind"]
    library += [("block", [("bind", name, ("number", 0)) for name in "abnfgh"])]
    offered = [each[1] for each in library if each[0] == "bind"]
    with contextlib.chdir(tmp_path_factory.mktemp("project")):
        (folder := Path("src")).mkdir()
        (folder / "lib.ar").write_text(text_of(library, "0.7"), encoding="utf-8")
        check(Programs(seed, "0.7", size, offered).scoped(), "0.7", size, library)


@fewer
@given(seeds, dialects, st.booleans())
def test_a_session_does_what_a_file_does(seed, dialect, optimize):
    body = Programs(seed, *dialect).scoped()
    expected, source = evaluated({"main": body}, *dialect), text_of(body, dialect[0])
    session = pipeline.front_end("aurora").new_session(
        Options(optimize, dialect=dialect[0], tape_size=dialect[1])
    )

    def line_by_line():
        for line in source.splitlines():
            for step in session.enter(Source(line, "<entry>")):
                pipeline.execute(step.translation, step.namespace)
                step.finish()

    assert outcome(line_by_line) == expected, source


@given(seeds, dialects, st.booleans())
def test_a_call_from_python_does_what_one_at_the_end_does(seed, dialect, optimize):
    programs = Programs(seed, *dialect)
    body = programs.scoped()
    assume(("bind", "h", "defer") in [(*each[:2], each[2][0]) for each in body if each[0] == "bind"])
    arguments = [programs.pick(programs.edge(), programs.literal(), ("name", "h")) for _ in range(2)]
    expected = evaluated({"main": [*body, ("call", "h", arguments)]}, *dialect)
    source = text_of(body, dialect[0])
    translation = pipeline.translate(
        Source(source, "a.ar"), "aurora", Options(optimize, Purpose.LIBRARY, *dialect)
    )

    def from_python():
        pipeline.execute(translation, namespace := {})
        exported = translation.boundary.exports(namespace)
        try:
            exported["h"](*(exported["h"] if kind == "name" else value for kind, value in arguments))
        except (namespace.get("Fault", ZeroDivisionError), ZeroDivisionError):
            raise aurorapy.RunError([]) from None

    assert outcome(from_python) == expected, source


def gives_a_program_or_a_diagnostic(text, **options):
    try:
        compile(aurorapy.transpile(text, format=False, **options), "written.py", "exec")
    except aurorapy.CompileError as refusal:
        assert refusal.diagnostics[0].line and "error: " in str(refusal)


PIECES = [*sorted(KEYWORDS), *"{}{}()[];;;,:.=+-*/^", "a", "f", "S", "0", "1", '"', '"hi"', "#-", "\n", "0x"]


@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=30).map(" ".join), st.booleans())
def test_any_text(text, optimize):
    gives_a_program_or_a_diagnostic(text, optimize=optimize)


@given(seeds, dialects, st.data())
def test_a_program_with_one_piece_changed(seed, dialect, data):
    words = text_of(Programs(seed, *dialect).scoped(), dialect[0]).split(" ")
    words[seed.randrange(len(words))] = data.draw(st.sampled_from(["", *PIECES]))
    gives_a_program_or_a_diagnostic(" ".join(words), dialect=dialect[0], tape_size=dialect[1])


@given(st.sampled_from(sorted((ROOT / "examples/aurora").glob("*.ar"))), seeds)
def test_an_example_cut_short(path, seed):
    text = path.read_text(encoding="utf-8")
    gives_a_program_or_a_diagnostic(text[: seed.randrange(len(text))])
