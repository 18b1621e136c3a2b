"""From amu's text to tokens."""

import re

from aurorapy.amu import hints
from aurorapy.text.diagnostics import Report
from aurorapy.text.source import Source, Span
from aurorapy.text.tokens import END, Token

NATIVE_NAMES = frozenset({"u8", "u16", "u32", "u64", "s8", "s16", "s32", "s64", "f32", "f64"})
KEYWORDS = NATIVE_NAMES | frozenset(
    {"if", "else", "loop", "while", "for", "break", "continue", "return", "switch"}
    | {"struct", "variant", "trait", "module", "impls", "but", "null", "void", "_"}
)

NAME, NUMBER, STRING = "<name>", "<number>", "<string>"

# Unicode's White_Space is spelt out, since what `\s` and `\w` take depends on the version of Python.
_SPACES = r"\t-\r\x20\x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000"
_NAME_CHARACTER = rf"[^{_SPACES}\x00-/:-@\[-^`{{-\x7f]"
# A repeated group is possessive (`*+`), or the matcher would keep a way back for each character.
_TOKEN = re.compile(
    rf"""(?P<space>[{_SPACES}]+|//.*|/\*(?s:.*?)\*/)
       | (?P<number>(?:[0-9][0-9_]*\.(?=[0-9]))?[0-9]{_NAME_CHARACTER}*)
       | (?P<word>{_NAME_CHARACTER}+)
       | (?P<string>"(?:[^"\\\n]++|\\.)*+")
       | (?P<unclosed>".*|/\*(?s:.*))
       | (?P<sign>\#import(?!{_NAME_CHARACTER})|->|=>|\.\.|&&|\|\|
                 |(?:<<|>>|[-+*/%&|^=!<>])=?|[~()\[\]{{}},.:;?$])
       | (?P<stray>'[^'\n]*'|`[^`\n]*`|\#.*|.)""",
    re.VERBOSE,
)
_NUMBER = re.compile(r"0x_*[0-9a-fA-F][0-9a-fA-F_]*|[0-9_]+(?:\.[0-9_]+)?")
_ESCAPE = re.compile(r"\\.")
_ESCAPES = {r"\n": "\n", r"\t": "\t", r"\r": "\r", r"\0": "\0", r"\\": "\\", r"\"": '"'}


def tokenize(source: Source, report: Report) -> list[Token]:
    tokens = []
    for match in _TOKEN.finditer(source.text):
        group, text = match.lastgroup, match[0]
        if group == "space":
            continue
        token = Token(text, source, match.start(), match.end())
        if group == "word":
            token.kind = text if text in KEYWORDS else NAME
        elif group == "number":
            token.kind = NUMBER if _check_number(token, report) else NAME
        elif group == "string":
            token.kind = STRING
            _check_escapes(token, report)
        elif group != "sign":
            _refuse(token, report)
            continue
        tokens.append(token)
    report.stop_if_failed()
    tokens.append(Token(END, source, len(source.text), len(source.text)))
    if _declares_while(tokens):
        for token in tokens:
            token.kind = NAME if token.kind == "while" else token.kind
    return tokens


def _declares_while(tokens: list[Token]) -> bool:
    """`while` is a name in a file that has `while:`, `?while`, a tag of that name, or `Tag(while) =>`."""
    in_variant = False
    for index, token in enumerate(tokens):
        if token.kind in ("variant", "}"):
            in_variant = token.kind == "variant"
        elif token.kind == "while" and (
            in_variant or tokens[index - 1].kind == "?" or tokens[index + 1].kind in (":", ",", ")")
        ):
            return True
    return False


def number_value(text: str) -> int | float:
    digits = text.replace("_", "")
    if "." in digits:
        return float(digits)
    # Twenty-one digits are already too many, and `int` refuses a few thousand.
    return int(digits, 16) if digits.startswith("0x") else int(digits.lstrip("0")[:21] or "0")


def string_value(text: str) -> bytes:
    return _ESCAPE.sub(lambda escape: _ESCAPES.get(escape[0], ""), text[1:-1]).encode(errors="replace")


def _check_number(token: Token, report: Report) -> bool:
    if not _NUMBER.fullmatch(token.text):
        hint = hints.for_characters(token)
        report.error(token, f"{token.describe()} is neither a number nor a name", hint)
        return False
    if "." not in token.text and number_value(token.text) >= 2**64:
        message = f"the integer {token.describe()} is too large for any type"
        report.error(token, message, f"the largest `u64` is {2**64 - 1}")
    return True


def _check_escapes(token: Token, report: Report) -> None:
    for escape in _ESCAPE.finditer(token.source.text, token.start, token.end):
        if escape[0] not in _ESCAPES:
            hint = r"the escapes are `\n`, `\t`, `\r`, `\0`, `\\` and `\"`"
            report.error(Span(token.source, *escape.span()), f"unknown escape `{escape[0]}`", hint)


def _refuse(token: Token, report: Report) -> None:
    first = token.text[0]
    span = Span(token.source, token.start, token.start + 1 + (first == "/"))
    if first == '"':
        hint = r'close it with `"`; a line end in a string is written `\n`'
        report.error(span, "this string is still open at the end of its line", hint)
    elif first == "/":
        report.error(span, "this comment is never closed", "close it with `*/`")
    else:
        shown = "backtick" if first == "`" else f"character `{first}`"
        report.error(span, f"unexpected {shown}", hints.for_characters(token))
