"""Code cut into pieces that each have a role, and the colour of each role on a terminal."""

from functools import cache
from typing import NamedTuple

from pygments.lexer import Lexer
from pygments.lexers.python import PythonLexer
from pygments.token import Comment, Keyword, Name, Number, Operator, String, _TokenType

from aurorapy.teach.highlighting import LEXERS
from aurorapy.text.display import visible

# Only the terminal's own colours, which its owner has chosen to suit a light or a dark background.
TERMINAL_COLOURS = {
    "keyword": "magenta",
    "constant": "yellow",
    "string": "green",
    "function": "blue",
    "helper": "cyan",
}

_ROLES = (
    (Comment, "comment"),
    (String, "string"),
    (Number, "constant"),
    (Keyword.Constant, "constant"),
    (Keyword, "keyword"),
    (Operator.Word, "keyword"),
    (Name.Function, "function"),
    (Name, "name"),
)


class Piece(NamedTuple):
    role: str
    text: str


def coloured_lines(code: str, language: str) -> list[list[Piece]]:
    """As `pieces_by_line`, but safe to show: tabs are spaces, and control characters are spelled out."""
    lines = pieces_by_line(code.expandtabs(4), language)
    return [[Piece(role, visible(text)) for role, text in pieces] for pieces in lines]


def pieces_by_line(code: str, language: str) -> list[list[Piece]]:
    """The pieces of each line. `language` is one of ours, or "python"."""
    lexer: Lexer = PythonLexer() if language == "python" else LEXERS[language]()
    lines: list[list[Piece]] = [[]]
    for _, kind, text in lexer.get_tokens_unprocessed(code + "\n"):
        for index, part in enumerate(text.split("\n")):
            if index:
                lines.append([])
            if part:
                lines[-1].append(Piece(role_of(kind), part))
    return lines[:-1]


@cache
def role_of(kind: _TokenType) -> str:
    return next((role for family, role in _ROLES if kind[: len(family)] == family), "plain")
