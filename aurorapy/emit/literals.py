"""Numbers and strings as Python text: in black's form, on one line, and the same under every Python."""

import math
import re

# What a reader could not see, or an editor might change. `repr` asks the Unicode tables, which differ.
_UNSEEN = re.compile(
    "[\\\\\0-\x1f\x7f-\xa0\xad\u061c\u1680\u180e\u2000-\u200f\u2028-\u202f\u205f-\u206f\u3000"
    "\ud800-\uf8ff\ufdd0-\ufdef\ufeff\ufff0-\ufffb\ufffe\uffff\U000e0000-\U0010ffff]"
)
_NUMBER = re.compile(r"0[xX]([0-9a-fA-F_]+)|([0-9_]*)(\.[0-9_]*)?(?:[eE]\+?(-?[0-9_]+))?")


def quote_for(text: str) -> str:
    """Double quotes, unless single ones need fewer backslashes."""
    return "'" if text.count('"') > text.count("'") else '"'


def escaped(text: str, quote: str) -> str:
    """The text as it stands between two of `quote`."""
    return _UNSEEN.sub(lambda found: ascii(found[0])[1:-1], text).replace(quote, "\\" + quote)


def string(text: str) -> str:
    quote = quote_for(text)
    return quote + escaped(text, quote) + quote


def docstring(text: str) -> str:
    needs_care = '"""' in text or '"' in (text[:1], text[-1:])
    return '"""' + escaped(text, '"' if needs_care else "\0") + '"""'


def constant(value: object, spelling: str | None = None) -> str:
    """`spelling` is how the author wrote a number. It is kept, but for details such as `0Xff` and `.5`."""
    if isinstance(value, float) and not math.isfinite(value):
        return f'float("{value}")'
    if isinstance(value, str) and not spelling:
        return string(value)
    if isinstance(value, bytes) and not spelling:
        return "b" + string(value.decode("latin-1")).encode("ascii", "backslashreplace").decode()
    text = spelling or ("..." if value is ... else repr(value))
    sign = "-" if text.startswith("-") else ""
    if sign and re.fullmatch(r"-[0-9]+\*\*[0-9]+", text):
        return f"-({text[1:]})"
    if text.isdigit() or not (number := _NUMBER.fullmatch(text, len(sign))):
        return text
    hexadecimal, whole, fraction, exponent = number.groups()
    if hexadecimal:
        return f"{sign}0x{hexadecimal.upper()}"
    return (
        sign
        + (whole or "0")
        + (".0" if fraction == "." else fraction or "")
        + (f"e{exponent}" if exponent else "")
    )
