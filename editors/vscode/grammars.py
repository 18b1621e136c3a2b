"""What VS Code needs to colour a language and to match its brackets. The keywords are the lexers' own."""

from typing import Any, NamedTuple

from aurorapy import pipeline

Rule = dict[str, Any]

_CONSTANTS = {"true", "false", "nothing", "null"}
_BRACKETS = [["{", "}"], ["[", "]"], ["(", ")"]]
_ESCAPE: Rule = {"name": "constant.character.escape", "match": r"\\."}


def _string(opener: str, *inside: Rule) -> Rule:
    """A string that has escapes ends with its line, so that a missing quote spoils no other."""
    closer = '"|$' if inside else '"'
    return {"name": "string.quoted.double", "begin": opener, "end": closer, "patterns": [*inside]}


def _interpolation(opener: str) -> Rule:
    marks = {"0": {"name": "punctuation.section.embedded"}}
    inside = [{"include": "#braces"}, {"include": "$self"}]
    return {"name": "meta.embedded", "begin": opener, "end": r"\}", "captures": marks, "patterns": inside}


class Language(NamedTuple):
    name_start: str
    name_rest: str
    comments: dict[str, Any]
    rules: list[Rule]  # for its comments and strings


_SLASHES: Rule = {"name": "comment.line.double-slash", "match": "//.*"}
_AMU_NAME = r"(?:\w|[^\x00-\x7f\s])"
LANGUAGES = {
    "aurora": Language(
        "[A-Za-z]",
        "[A-Za-z0-9_?!<>-]",
        {"lineComment": "#-"},
        [_SLASHES, {"name": "comment.line.number-sign", "match": r"(?:#-|\A#!).*"}, _string('"')],
    ),
    "noa": Language(
        r"[\p{L}_]",
        r"[\p{L}\p{N}_]",
        {"lineComment": "//"},
        [
            _SLASHES,
            _string(r'\\"', _interpolation(r"\{"), _ESCAPE),
            _string('"', _interpolation(r"\\\{"), _ESCAPE),
        ],
    ),
    "amu": Language(
        f"(?![0-9]){_AMU_NAME}",
        _AMU_NAME,
        {"lineComment": "//", "blockComment": ["/*", "*/"]},
        [
            _SLASHES,
            {"name": "comment.block", "begin": r"/\*", "end": r"\*/"},
            {"name": "keyword.control.import", "match": r"#import\b"},
            _string('"', _ESCAPE),
        ],
    ),
}


def grammar(name: str) -> Rule:
    """A TextMate grammar. A name is matched whole, so that the `if` in `if-zero` is no keyword."""
    language, keywords = LANGUAGES[name], set(pipeline.front_end(name).KEYWORDS)
    types = {word for word in keywords if word == "void" or word[1:].isdigit()}
    groups = {
        "constant.language": keywords & _CONSTANTS,
        "support.type": types,
        "keyword.control": keywords - _CONSTANTS - types,
    }
    word = f"{language.name_start}{language.name_rest}*"
    rules = [
        *language.rules,
        *(
            {"name": scope, "match": f"(?:{'|'.join(sorted(words))})(?!{language.name_rest})"}
            for scope, words in groups.items()
            if words
        ),
        {"name": "entity.name.function", "match": rf"{word}(?=\()"},
        {"name": "variable.other", "match": word},
        {"name": "constant.numeric", "match": r"0[xX][0-9a-fA-F_]+|[0-9][0-9_]*(?:\.[0-9][0-9_]*)?"},
        {"name": "keyword.operator", "match": r"[-+*/%^&|~!<>=]"},
    ]
    braces = {"begin": r"\{", "end": r"\}", "patterns": [{"include": "#braces"}, {"include": "$self"}]}
    return {"scopeName": f"source.{name}", "patterns": rules, "repository": {"braces": braces}}


def configuration(name: str) -> Rule:
    language = LANGUAGES[name]
    pairs = [*_BRACKETS, ['"', '"']]
    return {
        "comments": language.comments,
        "brackets": _BRACKETS,
        "autoClosingPairs": [{"open": a, "close": b, "notIn": ["string", "comment"]} for a, b in pairs],
        "surroundingPairs": pairs,
        "wordPattern": {"pattern": rf"{language.name_start}{language.name_rest}*|[0-9]\w*", "flags": "u"},
    }
