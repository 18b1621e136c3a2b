"""Pygments lexers, which `pyproject.toml` registers so that Sphinx, MkDocs and `pygmentize` find them.

The compiler's lexers refuse bad text, and these must colour whatever they get, so the patterns are
their own. The keywords are the compiler's. Pygments imports every plug-in to look for one, so a front
end is imported only when a word of its language is coloured.
"""

import re
from collections.abc import Callable, Iterator

from pygments.lexer import Lexer, RegexLexer, include
from pygments.token import (
    Comment,
    Keyword,
    Name,
    Number,
    Operator,
    Punctuation,
    String,
    Whitespace,
    _TokenType,
)

_CONSTANTS = {"true", "false", "nothing", "null"}
_NATIVE_TYPE = re.compile(r"[usf]\d+|void")


def _word(language: str) -> Callable[[Lexer, re.Match[str]], Iterator[tuple[int, _TokenType, str]]]:
    """The action for a word: it is a keyword, the name of something called, or a plain name."""

    def action(lexer: Lexer, match: re.Match[str]) -> Iterator[tuple[int, _TokenType, str]]:
        from aurorapy import pipeline

        word = match[0]
        if word not in pipeline.front_end(language).KEYWORDS:
            kind = Name.Function if match.string.startswith("(", match.end()) else Name
        elif word in _CONSTANTS:
            kind = Keyword.Constant
        else:
            kind = Keyword.Type if _NATIVE_TYPE.fullmatch(word) else Keyword
        yield match.start(), kind, word

    return action


class AuroraLexer(RegexLexer):
    """Aurora, with the keywords of both dialects."""

    name = "Aurora"
    aliases = ["aurora"]
    filenames = ["*.ar"]
    tokens = {
        "root": [
            (r"\s+", Whitespace),
            (r"\A#!.*", Comment.Hashbang),
            (r"(?:#-|//).*", Comment.Single),
            (r'"[^"]*"?', String),
            (r"0[xX][0-9a-fA-F_]+", Number.Hex),
            (r"[0-9][0-9_]*", Number.Integer),
            (r"[A-Za-z][A-Za-z0-9_?!<>-]*", _word("aurora")),
            (r"[-+*/^=]", Operator),
            (r"[()\[\]{},.:;]", Punctuation),
        ]
    }


def _noa_string(opens_interpolation: str) -> list[tuple[object, ...]]:
    return [
        ('"', String, "#pop"),
        (opens_interpolation, String.Interpol, "interpolation"),
        (r"\\.", String.Escape),
        (r'[^"\\{\n]+|[{\\]', String),
        (r"\n", Whitespace, "#pop"),
    ]


class NoaLexer(RegexLexer):
    """Noa. What stands in an interpolation is coloured as code."""

    name = "Noa"
    aliases = ["noa"]
    filenames = ["*.noa"]
    tokens = {
        "root": [
            (r"\s+", Whitespace),
            (r"//.*", Comment.Single),
            (r'"', String, "string"),
            (r'\\"', String, "template"),
            (r"[0-9]+(?:\.[0-9]+)?", Number),
            (r"\w+", _word("noa")),
            (r"=>|[-+*/=!<>]=|[-+*/=<>]", Operator),
            (r"[()\[\]{},.:;]", Punctuation),
        ],
        "string": _noa_string(r"\\\{"),
        "template": _noa_string(r"\{"),
        "interpolation": [(r"\}", String.Interpol, "#pop"), (r"\{", Punctuation, "braces"), include("root")],
        "braces": [(r"\}", Punctuation, "#pop"), (r"\{", Punctuation, "#push"), include("root")],
    }


class AmuLexer(RegexLexer):
    """amu, where any character outside ASCII but a space can be part of a name."""

    name = "amu"
    aliases = ["amu"]
    filenames = ["*.amu"]
    tokens = {
        "root": [
            (r"\s+", Whitespace),
            (r"//.*", Comment.Single),
            (r"/\*(?s:.*?)(?:\*/|\Z)", Comment.Multiline),
            (r"#import\b", Keyword.Namespace),
            (r'"(?:[^"\\\n]|\\.)*"?', String),
            (r"0[xX][0-9a-fA-F_]+", Number.Hex),
            (r"[0-9][0-9_]*(?:\.[0-9][0-9_]*)?", Number),
            (r"(?:\w|[^\s\x00-\x7f])+", _word("amu")),
            (r"\.\.|[-+*/%&|^~!<>=?$]", Operator),
            (r"[()\[\]{},.:;]", Punctuation),
        ]
    }


LEXERS: dict[str, type[Lexer]] = {"aurora": AuroraLexer, "noa": NoaLexer, "amu": AmuLexer}
