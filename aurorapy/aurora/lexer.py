"""Cuts Aurora's text into tokens.

The words that only one dialect reserves come out as names, because they are what decides the
dialect: see `dialects`. Text that is no Aurora comes out as a stray token, which the parser reports.
"""

import re
from itertools import pairwise

from aurorapy.text.diagnostics import CompileError, unfinished
from aurorapy.text.source import Source, Span
from aurorapy.text.tokens import END, Token

NAME, NUMBER, STRING, STRAY = "<name>", "<number>", "<string>", "<stray>"
COMMENT_MARKS = ("#-", "//")

COMMON_KEYWORDS = frozenset(
    {"ident", "if", "else", "branch", "defer", "assert", "true", "false"}
    | {"equals", "different", "bigger", "smaller", "and", "or", "pull", "push", "head", "tail"}
)
KEYWORDS_0_1 = frozenset({"print", "echo", "arguments", "nothing"})
KEYWORDS_0_7 = frozenset({"printb", "printc", "printd", "feed", "shape", "as", "returns", "use"})
SOFT_KEYWORDS = frozenset({"struct", "sload", "sstore", "callvalue"})  # of 0.7, unless a file binds them
KEYWORDS = COMMON_KEYWORDS | KEYWORDS_0_1 | KEYWORDS_0_7 | SOFT_KEYWORDS

_UNCLOSED = "<unclosed>"
_STRING = r'"[^"]*"'
IN_A_NAME = "[A-Za-z0-9_?!<>-]"
_RULES = [  # A token's kind, or None where its text is its kind; and its pattern.
    (None, r"[-+^(){}\[\],;:.]|\*(?!\*)|/(?!\*)|=(?![=>])"),
    (None, rf"(?:{'|'.join(sorted(COMMON_KEYWORDS))})(?!{IN_A_NAME})"),
    (NAME, rf"[A-Za-z]{IN_A_NAME}*"),
    (NUMBER, r"0[xX][0-9a-fA-F_]*|[0-9][0-9_]*"),
    (STRING, _STRING),
    (_UNCLOSED, r'"[^"]*'),
    (
        STRAY,
        r"""\#.*|/\*(?s:.*?)(?:\*/|\Z)|[“”„‘’'`][^“”„‘’'`"\n]*[“”‘’'`"]|[=!<>]=+|<<|>>|<>|=>|\*\*|&&|\|\||.""",
    ),
    (END, r"\Z"),
]
_BETWEEN = r"(?:[ \t\n\f\xa0]+|(?:\#-|//|\A\#!).*)*+"
_TOKEN = re.compile(f"{_BETWEEN}(?:{'|'.join(f'({pattern})' for _, pattern in _RULES)})")
_KINDS = [None, *(kind for kind, _ in _RULES)]  # by the number of the group


def tokenize(source: Source, strings_end_with_lines: bool = False) -> list[Token]:
    """The option is for broken text: with it nothing is raised, and an unclosed string spoils one line."""
    tokens = []
    pattern = re.compile(_TOKEN.pattern.replace(_STRING, r'"[^"\n]*"?')) if strings_end_with_lines else _TOKEN
    for match in pattern.finditer(source.text):
        group = match.lastindex or 0
        start, end = match.span(group)
        tokens.append(Token(_KINDS[group] or match[group], source, start, end))
    if len(tokens) > 1 and tokens[-2].kind == END:  # After trailing space, the end matches twice.
        tokens.pop()
    if len(tokens) > 1 and tokens[-2].kind == _UNCLOSED:
        raise _unclosed_string(tokens[:-1])
    return tokens


def bound_names(tokens: list[Token]) -> set[str]:
    """The names that follow an `ident`, anywhere."""
    return {after.text for token, after in pairwise(tokens) if token.kind == "ident"}


def _unclosed_string(tokens: list[Token]) -> CompileError:
    """After a missing quote, all later ones pair up wrongly. So blame the first string that spans lines."""
    opener = next((each for each in tokens if each.kind == STRING and "\n" in each.text), tokens[-1])
    quote = Span(opener.source, opener.start, opener.start + 1)
    if escaped := next((each for each in tokens if each.kind == STRING and each.text[-2] == "\\"), None):
        hint = 'a string has no escapes, so it cannot hold a `"`'
        return unfinished(Span(escaped.source, escaped.end - 2, escaped.end), "this string ends here", hint)
    if opener is tokens[-1]:
        return unfinished(quote, "this string is never closed", 'close it with `"`')
    message = f"a string is never closed: this one, or the one that opens on line {tokens[-1].line}"
    return unfinished(quote, message, 'close it with `"`')
