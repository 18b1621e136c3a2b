"""What to tell someone who writes Aurora with the habits of another language."""

import re
from collections.abc import Collection, Sequence

from aurorapy.aurora.dialects import DIALECTS, Dialect
from aurorapy.aurora.lexer import COMMON_KEYWORDS, NAME, NUMBER, STRAY
from aurorapy.text.suggest import did_you_mean
from aurorapy.text.tokens import Token

_COMMENT = "a comment starts with `#-` or `//`, and ends with its line"
_SIGNS = {
    "==": "to compare, write `equals`",
    "===": "to compare, write `equals`",
    "!=": "to compare, write `different`",
    "!==": "to compare, write `different`",
    "<": "to compare, write `smaller`",
    ">": "to compare, write `bigger`",
    "<=": "for `a <= b`, write `a smaller b or a equals b`",
    ">=": "for `a >= b`, write `a bigger b or a equals b`",
    "&&": "write `and`",
    "||": "write `or`",
    "!": "for `!a`, write `a equals false`",
    "%": "for the remainder, write `a - a / b * b`",
    "**": "for a power, write `^`",
    "/*": _COMMENT,
    "_": "a name starts with a letter",
}
_WORDS = {
    **dict.fromkeys(("let", "var", "const"), "to bind a name, write `ident x = 1;`"),
    **dict.fromkeys(("def", "fn", "func", "function"), "for a function, write `ident f = defer { ... };`"),
    **dict.fromkeys(("for", "while", "loop"), "Aurora has no loops: write a scope that calls itself"),
    **dict.fromkeys(("elif", "elseif", "switch"), "for several tests, write `branch { a: 1, b: 2, 3; }`"),
    "return": "there is no `return`: a block's value is that of its last expression",
    "not": "for `not a`, write `a equals false`",
}
_INSIDE_A_NAME = {"-": ("subtract", "-"), "<": ("compare", "smaller"), ">": ("compare", "bigger")}


def for_token(tokens: Sequence[Token], index: int, dialect: Dialect) -> str | None:
    """A hint about the token at `index`, which does not fit where it is."""
    token, previous = tokens[index], tokens[max(index - 1, 0)]
    text, touches = token.text, previous.end == token.start
    if previous.kind == NAME and previous.text[-1] in "!<>" and touches and token.kind == "=":
        return _SIGNS[previous.text[-1] + "="]
    if token.kind == STRAY:
        if text[0] in "“”„‘’'":
            return 'a string stands between straight double quotes: `"`'
        if text.isalpha():
            return "a name has only ASCII letters, digits and `_ - ? ! < >`"
        return _COMMENT if text[0] == "#" else _SIGNS.get(text)
    if token.kind == "=":
        starts_an_expression = index < 2 or tokens[index - 2].kind in (";", "{")
        if (previous.kind == NAME and starts_an_expression) or (previous.kind in "+-*/" and touches):
            return "a name cannot be assigned again: bind a new one with `ident`"
        return _SIGNS["=="] if previous.kind in (NAME, NUMBER, ")") else None
    if previous.kind == NUMBER and touches and token.kind in (".", NAME):
        return "numbers are whole" if token.kind == "." else "a name cannot start with a digit"
    if previous.kind == NAME and previous is not token:
        return _for_word(previous.text, dialect) or _for_spelling(previous.text, dialect)
    return _for_word(text, dialect) if token.kind == NAME else None


def for_name(name: str, bound: Collection[str], dialect: Dialect) -> str | None:
    """A hint about a name that nothing binds."""
    for sign in re.finditer("[-<>]", name):
        left, right = name[: sign.start()], name[sign.end() :]
        if left in bound and (not right or right[0].isdigit() or right in bound):
            verb, operator = _INSIDE_A_NAME[sign[0]]
            return f"`{sign[0]}` can be part of a name; to {verb}, write `{left} {operator} {right or '...'}`"
    return _for_word(name, dialect) or did_you_mean(name, [*bound, *COMMON_KEYWORDS, *dialect.keywords])


def _for_word(word: str, dialect: Dialect) -> str | None:
    for other in DIALECTS.values():
        if word in other.keywords and other.version != dialect.version:
            return f"`{word}` belongs to Aurora {other.version}, and this is read as {dialect.version}"
    return _WORDS.get(word)


def _for_spelling(word: str, dialect: Dialect) -> str | None:
    """Only longer words: most short names are one letter away from a keyword."""
    return did_you_mean(word, COMMON_KEYWORDS | dialect.keywords) if len(word) > 3 else None
