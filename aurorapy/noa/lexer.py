r"""From Noa's text to tokens.

An interpolation is ordinary code, so a string that has some is cut into pieces with ordinary tokens
between them: `"a\{x}b\{y}c"` is a STRING_START, `x`, a STRING_MIDDLE, `y` and a STRING_END.
"""

import re
from dataclasses import dataclass

from aurorapy.noa import letters
from aurorapy.text.diagnostics import Report, unfinished
from aurorapy.text.source import Source, Span
from aurorapy.text.tokens import END, Token

KEYWORDS = frozenset(
    {"func", "let", "mut", "dyn", "if", "else", "loop", "return", "break", "continue"}
    | {"true", "false", "not", "and", "or"}
)

NAME, NUMBER, STRING = "<name>", "<number>", "<string>"
STRING_START, STRING_MIDDLE, STRING_END = "<string start>", "<string middle>", "<string end>"

_TOKEN = re.compile(
    r"""(?P<space>[^\S\x1c-\x1f]+|//.*)  # `\s` also takes four separators that Unicode does not call space
      | (?P<number>[0-9]+(?:\.[0-9]+)?)
      | (?P<word>[0-9A-Za-z_]++(?![^\0-\x7f]))
      | (?P<quote>\\?")
      | (?P<sign>(?!/\*)(?:=>|[-+*/=!<>]=|[-+*/=<>()\[\]{},.:;]))
      | (?P<stray>&&|\?\?|\|[\w ,:]*\||/\*(?s:.*?)(?:\*/|\Z)|'[^'\n]*'|[‘“][^’”\n]*[’”]|`[^`\n]*`|\#.*|.)""",
    re.VERBOSE,
)
_STRING_PART = re.compile(r'[^"\\{\n]+|\\.|["{]')
_ESCAPES = {r"\n": "\n", r"\r": "\r", r"\t": "\t", r"\0": "\0", r"\"": '"', r"\\": "\\", r"\{": "{"}


class Piece(Token):
    """A string or a piece of one, with the characters that it stands for."""

    __slots__ = ("characters",)
    characters: str


@dataclass
class _Interpolation:
    opener: Span
    mark: str  # what opens an interpolation in the string around this one
    braces: int = 0  # how many `{` are open in it


def tokenize(source: Source, report: Report | None = None) -> list[Token]:
    return _Lexer(source, report or Report()).run()


class _Lexer:
    def __init__(self, source: Source, report: Report) -> None:
        self.source = source
        self.report = report
        self.tokens: list[Token] = []
        self.position = 0
        self.inside: list[_Interpolation] = []

    def run(self) -> list[Token]:
        while match := _TOKEN.match(self.source.text, self.position):
            self.position = match.end()
            if match.lastgroup != "space":
                self.token(match.lastgroup, match[0], match.start())
        self.report.stop_if_failed()
        if self.inside:
            opener = self.inside[-1].opener
            self.report.add(unfinished(opener, "this interpolation is never closed", "close it with `}`"))
        self.add(END, self.position)
        return self.tokens

    def token(self, group: str | None, text: str, start: int) -> None:
        if group == "number":
            self.add(NUMBER, start)
        elif group == "word":
            self.add(text if text in KEYWORDS else NAME, start)
        elif group == "stray" and (name := letters.name_at(self.source.text, start)):  # outside ASCII
            self.position = start + len(name)
            self.add(name if name in KEYWORDS else NAME, start)
        elif group == "quote":
            self.string(start, r"\{" if text == '"' else "{", STRING, STRING_START)
        elif group != "sign":
            self.stray(text[0], start)
        elif text == "}" and self.inside and not self.inside[-1].braces:
            self.string(start, self.inside.pop().mark, STRING_END, STRING_MIDDLE)
        else:
            if self.inside:
                self.inside[-1].braces += (text == "{") - (text == "}")
            self.add(text, start)

    def string(self, start: int, mark: str, if_closed: str, if_interrupted: str) -> None:
        """Read characters up to the closing quote, or up to the `mark` that opens an interpolation."""
        characters: list[str] = []
        kind = if_closed
        while match := _STRING_PART.match(self.source.text, self.position):
            part, self.position = match[0], match.end()
            if part == mark:
                kind = if_interrupted
                self.inside.append(_Interpolation(self.span(match.start()), mark))
            if part in ('"', mark):
                break
            if part[0] == "\\" and part not in _ESCAPES:
                hint = r"the escapes are `\n`, `\r`, `\t`, `\0`, `\"` and `\\`"
                self.report.error(self.span(match.start()), f"unknown escape `{part}`", hint)
            characters.append(_ESCAPES.get(part, part))
        else:
            self.open_string(start)
        piece = Piece(kind, self.source, start, self.position)
        piece.characters = "".join(characters)
        self.tokens.append(piece)

    def open_string(self, start: int) -> None:
        hint = r'close it with `"`; a line end in a string is written `\n`'
        if self.inside:
            hint = 'if this `"` is to end the outer string, close the interpolation with `}` first'
        self.report.error(self.span(start), "this string is still open at the end of its line", hint)
        self.report.stop_if_failed()  # Its closing quote may be on a later line, and would open another.

    def stray(self, character: str, start: int) -> None:
        from aurorapy.noa import hints

        shown = f"`{character}`" if character.isprintable() else f"U+{ord(character):04X}"
        span = Span(self.source, start, start + 1)
        self.report.error(span, f"unexpected character {shown}", hints.for_characters(span))

    def add(self, kind: str, start: int) -> None:
        self.tokens.append(Token(kind, self.source, start, self.position))

    def span(self, start: int) -> Span:
        return Span(self.source, start, self.position)
