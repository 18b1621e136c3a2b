"""What only Aurora 0.1 has: reels, its two prints and its command line."""

import re
from collections import defaultdict
from typing import Any, Self

from aurorapy.runtime.aurora.tapes import MASK, NOTHING, significant_bytes
from aurorapy.runtime.program import ARGUMENTS, Fault

HAS_REELS = True
HAS_COMPUTED_TEXT = True  # Some `echo` has more than a string literal to write.


class Reel(int):
    """A string: one tape for each character. As a number it is its last tape."""

    text: str

    def __new__(cls, text: str) -> Self:
        reel = super().__new__(cls, ord(text[-1]) if text else 0)
        reel.text = text
        return reel


def tape(*items: int) -> int:
    """The tape that ends in the items' significant bytes."""
    result = size = 0
    for item in items:
        result = result << 8 * significant_bytes(item) | item
        size += significant_bytes(item)
    if size > 8:
        raise Fault(f"these items take {size} bytes, but a tape holds 8")
    return result


def print_(value: int) -> int:
    """Write a value's bytes in decimal. A boolean has one, and a tape eight."""
    data = value.to_bytes(1 if isinstance(value, bool) else 8)
    if HAS_REELS and isinstance(value, Reel) and value.text:
        data = b"".join(ord(character).to_bytes(8) for character in value.text)
    print(f"[{' '.join(map(str, data))}]")
    return NOTHING


def text_of(value: int) -> str:
    """The character that each tape holds; none for 0."""
    if HAS_REELS and isinstance(value, Reel):
        return value.text.replace("\0", "")
    is_character = value <= 0x10FFFF and not 0xD800 <= value <= 0xDFFF
    return chr(value if is_character else 0xFFFD) if value else ""


def echo(value: Any) -> int:
    """Write a value as text."""
    print(text_of(value) if HAS_COMPUTED_TEXT and isinstance(value, int) else value)
    return NOTHING


def parse_argument(word: str) -> int:
    """A word of the command line as a number, a boolean or a string."""
    number = re.fullmatch(r"(-?)(?:0[xX]([0-9a-fA-F][0-9a-fA-F_]*)|([0-9][0-9_]*))", word)
    if not number:
        text = word.encode(errors="surrogateescape").decode(errors="replace")
        return {"true": True, "false": False}.get(word, Reel(text))
    digits = (number[2] or number[3]).replace("_", "").lstrip("0")
    value = int("0" + digits[:99], 16 if number[2] else 10)
    if value > MASK or (value and number[1]):
        raise Fault(f"the argument {word} is not a number from 0 to {MASK}")
    return value


def command_line() -> dict[int, int]:
    """The program's arguments by position, with nothing past their end."""
    return defaultdict(int, enumerate(map(parse_argument, ARGUMENTS)))
