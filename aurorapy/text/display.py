"""Any text, made safe and short enough to show."""

import contextlib
import unicodedata

QUOTE_WIDTH = 100


def visible(text: str) -> str:
    """Text that can neither drive a terminal nor end a line: control characters are spelled out."""
    if text.isprintable():
        return text
    # In an ASCII locale, a file's name comes with its UTF-8 undecoded.
    with contextlib.suppress(UnicodeError):
        text = text.encode(errors="surrogateescape").decode()
    return "".join(map(_visible_character, text))


def _visible_character(character: str) -> str:
    category = unicodedata.category(character)
    if character == "\t" or category == "Zs":
        return " "
    steers_direction = "\u202a" <= character <= "\u202e" or "\u2066" <= character <= "\u2069"
    return ascii(character)[1:-1] if steers_direction or category in ("Cc", "Cs", "Zl", "Zp") else character


def clip(text: str, width: int) -> str:
    """Cut out the middle, since a message often ends in its point."""
    return text if len(text) <= width else f"{text[: width // 2]}...{text[-width // 2 + 3 :]}"


def quote(line: str, column: int, length: int) -> tuple[str, str]:
    """A window of the line around the column, and the carets that go under it."""
    start = column - 1
    first = 0 if len(line) <= QUOTE_WIDTH else max(0, start - QUOTE_WIDTH // 2)
    last = first + QUOTE_WIDTH
    end = min(start + length, last)
    before = ("..." if first else "") + visible(line[first:start])
    marked = visible(line[start:end])
    after = visible(line[end:last]) + ("..." if last < len(line) else "")
    return before + marked + after, " " * _cells(before) + "^" * max(1, _cells(marked))


def _cells(text: str) -> int:
    """The width of text on a terminal."""
    spacing = (each for each in text if unicodedata.category(each) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(each) in "WF" else 1 for each in spacing)
