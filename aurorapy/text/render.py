"""The one form in which every diagnostic is shown."""

import contextlib
import unicodedata

from aurorapy.text.diagnostics import Caller, Diagnostic

QUOTE_WIDTH = 100
MESSAGE_WIDTH = 400
MAX_CALLERS = 10

_COLOURS = {"error": "1;31", "warning": "1;33", "hint": "1;36", "place": "1", "margin": "2"}


def render(diagnostic: Diagnostic, colour: bool = False) -> str:
    """The heading, the quoted line with carets, the chain of calls and the hint."""

    def paint(role: str, text: str) -> str:
        return f"\x1b[{_COLOURS[role]}m{text}\x1b[0m" if colour else text

    severity = diagnostic.severity
    lines = [f"{paint('place', _place(diagnostic))}: {paint(severity, severity)}: {_message(diagnostic)}"]
    if diagnostic.source_line is not None:
        quote, carets = _quote(diagnostic.source_line, diagnostic.column or 1, diagnostic.length)
        number = f"  {diagnostic.line}"
        lines.append(f"{paint('margin', number + ' |')} {quote}".rstrip())
        if diagnostic.column:
            lines.append(f"{paint('margin', ' ' * len(number) + ' |')} {paint(severity, carets)}")
    lines += map(_caller, diagnostic.callers[:MAX_CALLERS])
    if len(diagnostic.callers) > MAX_CALLERS:
        lines.append(f"  and from {len(diagnostic.callers) - MAX_CALLERS:,} more places")
    if diagnostic.hint:
        lines.append(f"{paint('hint', 'hint')}: {visible(_clip(diagnostic.hint, MESSAGE_WIDTH))}")
    return "\n".join(lines)


def heading(diagnostic: Diagnostic) -> str:
    """The first line, which stands alone."""
    return f"{_place(diagnostic)}: {diagnostic.severity}: {_message(diagnostic)}"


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


def _place(diagnostic: Diagnostic) -> str:
    parts = (visible(diagnostic.file), diagnostic.line, diagnostic.column)
    return ":".join(str(part) for part in parts if part)


def _message(diagnostic: Diagnostic) -> str:
    return visible(_clip(diagnostic.message, MESSAGE_WIDTH))


def _caller(caller: Caller) -> str:
    times = f" ({caller.times:,} times)" if caller.times > 1 else ""
    text = visible(_clip(caller.source_line.strip(), QUOTE_WIDTH))
    return f"  called from {visible(caller.file)}:{caller.line}{times}: {text}"


def _clip(text: str, width: int) -> str:
    """Cut out the middle, since a message often ends in its point."""
    return text if len(text) <= width else f"{text[: width // 2]}...{text[-width // 2 + 3 :]}"


def _quote(line: str, column: int, length: int) -> tuple[str, str]:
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
