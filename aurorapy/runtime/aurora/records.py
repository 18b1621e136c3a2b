"""What only Aurora 0.7 has: records (tuples of tapes), storage, its three prints and its command line."""

import re
from collections import defaultdict
from typing import Any, NamedTuple

from aurorapy.runtime.aurora.scopes import HAS_NUMBERED_SCOPES, HAS_RECORDS, last_tape
from aurorapy.runtime.aurora.tapes import MASK, TAPE_SIZE, pull
from aurorapy.runtime.program import ARGUMENTS, Fault

STORAGE: dict[int, int] = {}


def tape(*items: int) -> int:
    """The tape that ends in the items' significant bytes."""
    result = 0
    for item in items:
        result = pull(result, item)
    return result


def text_tape(text: str) -> int:
    """The tape that ends in the text's UTF-8."""
    return int.from_bytes(text.encode(errors="surrogateescape")[-TAPE_SIZE:])


def bytes_of(value: Any) -> bytes:
    """Every byte of a value."""
    if HAS_RECORDS and isinstance(value, tuple):
        return b"".join(each.to_bytes(TAPE_SIZE) for each in value)
    return int.to_bytes(last_tape(value) if HAS_NUMBERED_SCOPES else value, TAPE_SIZE)


def all_bytes(value: Any) -> int:
    """A whole record as one long number, as a test, `pull` and `push` read it."""
    return int.from_bytes(bytes_of(value))


def tape_at(value: Any, index: int) -> int:
    """One tape of any value, or zeros if it has too few."""
    tapes = value if isinstance(value, tuple) else [last_tape(value) if HAS_NUMBERED_SCOPES else value]
    return tapes[index] if index < len(tapes) else 0


def as_shape(value: Any, shape: type[NamedTuple]) -> NamedTuple:
    """Any value, seen through a shape's fields."""
    return shape._make(tape_at(value, index) for index in range(len(shape._fields)))


def text_of(value: Any) -> str:
    """The bytes that are not 0, as UTF-8; or no text, if they are not valid UTF-8."""
    try:
        return bytes_of(value).replace(b"\0", b"").decode()
    except UnicodeDecodeError:
        return ""


def printb(value: Any) -> Any:
    """Write a value's bytes in decimal, and give it back."""
    print(f"[{' '.join(map(str, bytes_of(value)))}]")
    return value


def printc(value: Any) -> Any:
    """Write a value as text, and give it back."""
    print(text_of(value))
    return value


def printd(value: Any) -> Any:
    """Write a value in decimal, and give it back."""
    if HAS_RECORDS and isinstance(value, tuple):
        print(*map(int, value))
    else:
        print(int(last_tape(value) if HAS_NUMBERED_SCOPES else value))
    return value


def sload(key: int) -> int:
    """What is kept under a key, or zeros."""
    return STORAGE.get(key, 0)


def sstore(key: int, value: int) -> int:
    """Keep a value under a key, and give it back."""
    STORAGE[key] = value
    return value


def parse_argument(word: str) -> int:
    """A word of the command line as one tape: a number, a boolean or the end of a text."""
    word = word.strip()
    number = re.fullmatch(r"0[xX]([0-9a-fA-F]+)|[-+]?([0-9]+)", word)
    if not number:
        is_quoted = len(word) > 1 and word[0] == word[-1] == '"'
        text = word[1:-1] if is_quoted else word
        return {"true": 1, "false": 0}.get(word.lower(), text_tape(text))
    digits = (number[1] or number[2]).lstrip("0")
    value = int("0" + digits[:99], 16 if number[1] else 10)
    if value > MASK or (value and word[0] == "-"):
        raise Fault(f"the argument {word} is not a number from 0 to {MASK}")
    return value


def command_line() -> dict[int, int]:
    """The program's arguments by position, with zeros past their end."""
    return defaultdict(int, enumerate(map(parse_argument, ARGUMENTS)))
