"""What only Aurora 0.1 has: reels, its two prints and its command line."""

import re
from collections import defaultdict
from typing import Self

from aurorapy.runtime.aurora.tapes import MASK, NOTHING, significant_bytes
from aurorapy.runtime.program import ARGUMENTS, Fault

ASSERTIONS: list[tuple[bool, str]] = []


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


def bytes_of(value: int) -> bytes:
    """One byte for a boolean, eight for a tape, and eight for each character of a string."""
    if text := getattr(value, "text", ""):
        return b"".join(ord(character).to_bytes(8) for character in text)
    return value.to_bytes(1 if isinstance(value, bool) else 8)


def print_(value: int) -> int:
    """Write a value's bytes in decimal."""
    print(f"[{' '.join(map(str, bytes_of(value)))}]")
    return NOTHING


def text_of(value: int | str) -> str:
    """The character that each tape holds; none for 0."""
    text = getattr(value, "text", value)
    if not isinstance(text, str):
        is_character = text <= 0x10FFFF and not 0xD800 <= text <= 0xDFFF
        text = chr(text if is_character else 0xFFFD)
    return text.replace("\0", "")


def echo(value: int | str) -> int:
    """Write a value as text."""
    print(text_of(value))
    return NOTHING


def assert_(test: int, message: int | str) -> int:
    """Note whether an assertion holds, for the report."""
    ASSERTIONS.append((bool(test), text_of(message)))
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
