"""The Pygments lexers."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pygments.lexers import get_lexer_by_name, get_lexer_for_filename
from pygments.token import Comment, Error, Keyword, Name, Number, String

from aurorapy import pipeline
from aurorapy.options import Options
from aurorapy.teach.highlighting import LEXERS
from aurorapy.text.files import read_source
from tests.support import ROOT

PROGRAMS = sorted(each for each in ROOT.glob("benchmarks/programs/*/*") if pipeline.language_of(each.name))


def tokens(language, text):
    return [*LEXERS[language]().get_tokens_unprocessed(text)]


@pytest.mark.parametrize(("extension", "language"), pipeline.EXTENSIONS.items())
def test_pygments_finds_each_lexer(extension, language):
    assert type(get_lexer_by_name(language)) is type(get_lexer_for_filename(f"x{extension}"))
    assert type(get_lexer_by_name(language)) is LEXERS[language]


@pytest.mark.parametrize("language", LEXERS)
def test_the_keywords_are_the_compiler_s(language):
    for word in pipeline.front_end(language).KEYWORDS:
        assert [kind in Keyword for _, kind, _ in tokens(language, word)] == [True], word


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: path.name)
def test_names_numbers_and_strings_are_where_the_compiler_finds_them(path):
    source, language = read_source(str(path)), pipeline.language_of(path.name)
    coloured = {start: (kind, text) for start, kind, text in tokens(language, source.text)}
    assert not any(kind is Error for kind, _ in coloured.values())
    for token in pipeline.tokenize(source, language, Options()):
        if family := {"<name>": Name, "<number>": Number, "<string>": String}.get(token.kind):
            kind, text = coloured[token.start]
            assert kind in family and (family is String or text == token.text)


@pytest.mark.parametrize(
    ("language", "text", "part", "kind"),
    [
        ("aurora", "if-not(n-1)", "if-not", Name.Function),
        ("aurora", "if-not(n-1)", "n-1", Name),
        ("aurora", '"a\n#- b" #- c', '"a\n#- b"', String),
        ("aurora", "#!/bin/x\n", "#!/bin/x", Comment.Hashbang),
        ("noa", r'"a\{ {if} }{b}"', "if", Keyword),
        ("noa", r'"a\{ {if} }{b}"', "b}", String),
        ("noa", r'\"{x}\{"', "x", Name),
        ("amu", "/* a\n*/ 🍎 := 1..3", "🍎", Name),
        ("amu", "1..3", "1", Number),
        ("amu", "x: u8", "u8", Keyword.Type),
    ],
)
def test_what_each_language_does_its_own_way(language, text, part, kind):
    assert (kind, part) in [each[1:] for each in tokens(language, text)]


@given(st.sampled_from([*LEXERS]), st.text('"\\{}/*#-!\n a1.é\x00'))
def test_any_text_comes_back_whole(language, text):
    assert "".join(part for _, _, part in tokens(language, text)) == text
