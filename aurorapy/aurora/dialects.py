"""The two generations of Aurora as a table, and how a program's words choose between them."""

from collections.abc import Collection
from typing import NamedTuple

from aurorapy.aurora.lexer import KEYWORDS_0_1, KEYWORDS_0_7, NAME, SOFT_KEYWORDS
from aurorapy.text.diagnostics import CompileError, Diagnostic, Edit, cure, error
from aurorapy.text.tokens import Token

DEFAULT_TAPE_SIZE = 8
MAX_TAPE_SIZE = 32


class Dialect(NamedTuple):
    """Every difference, apart from shapes and modules, which follow from having their keywords."""

    version: str
    keywords: frozenset[str]  # besides those that both have
    runtime: str  # the module with its own helpers
    argument_word: str
    has_reels: bool  # If not, text and booleans are one tape each, and a tape may have any size.
    prints_give_operand: bool
    warns_of_calls: bool  # about too few arguments, and about `assert` outside `aurorapy test`
    tape_size: int = DEFAULT_TAPE_SIZE

    @property
    def largest(self) -> int:
        return (1 << 8 * self.tape_size) - 1


AURORA_0_1 = Dialect("0.1", KEYWORDS_0_1, "reels", "arguments", True, False, False)
AURORA_0_7 = Dialect("0.7", KEYWORDS_0_7 | SOFT_KEYWORDS, "records", "feed", False, True, True)
DIALECTS = {each.version: each for each in (AURORA_0_1, AURORA_0_7)}

IN_0_7 = {"print": "printb", "echo": "printc", "arguments": "feed", "nothing": "0"}

_TELLING = {word: each for each in DIALECTS.values() for word in each.keywords - {"as", "returns"}}


def named(version: str) -> Dialect:
    if version not in DIALECTS:
        raise ValueError(f"unknown dialect {version!r}: choose from {', '.join(DIALECTS)}")
    return DIALECTS[version]


def used_by(tokens: list[Token]) -> Dialect | None:
    """The dialect whose words a file uses, if it uses any."""
    first: dict[Dialect, Token] = {}
    for token in _telling_words(tokens, ()):
        first.setdefault(_TELLING[token.text], token)
    if len(first) > 1:
        (one, earlier), (other, later) = first.items()
        message = (
            f"this file mixes two dialects: `{later.text}` is Aurora {other.version}, "
            f"but `{earlier.text}` on line {earlier.line} is Aurora {one.version}"
        )
        old = first[AURORA_0_1]
        new = IN_0_7[old.text]
        hint = f"to make it all 0.7, write `{new}` for `{old.text}`"
        hint += ", or `printd` for a decimal number" if new == "printb" else ""
        raise error(later, message, cure(hint, Edit(old.start, old.end, new)))
    return next(iter(first), None)


def _telling_words(tokens: list[Token], plain: Collection[str]) -> list[Token]:
    """One dialect's keywords, except where the file uses them as names of its own, or they are `plain`."""
    found = [index for index, token in enumerate(tokens) if token.kind == NAME and token.text in _TELLING]
    bound = {tokens[index].text for index in found if tokens[index - 1].kind == "ident"}
    telling, names_until = [], -1
    for index in found:
        token = tokens[index]
        if token.text in bound or token.text in plain or tokens[index - 1].kind == ".":
            continue
        if index < names_until:
            if tokens[index - 1].text == "as":  # a module's alias
                bound.add(token.text)
            continue
        telling.append(token)
        if token.text in ("shape", "struct", "use"):  # Its fields, or its path and alias, follow.
            names_until = index + 1
            while tokens[names_until].kind in (NAME, "/", "{", ","):
                names_until += 1
    return telling


def reserve_keywords(tokens: list[Token], dialect: Dialect, plain: Collection[str] = ()) -> list[Token]:
    """Turn the dialect's own keywords from names into what they are. `plain` is what a session has bound."""
    words = [token for token in tokens if token.kind == NAME and token.text in dialect.keywords]
    if any(token.text in SOFT_KEYWORDS for token in words):
        used = set(_telling_words(tokens, [word for word in SOFT_KEYWORDS if word in plain]))
        words = [token for token in words if token in used or token.text not in SOFT_KEYWORDS]
    for token in words:
        token.kind = token.text
    return tokens


def sized(dialect: Dialect, tape_size: int | None, file: str) -> Dialect:
    """A dialect at the size that `file` asks for. 0 means that none is asked for."""
    check_size(tape_size, file)
    if dialect.has_reels and tape_size not in (None, 0, DEFAULT_TAPE_SIZE):
        message = f"the tape size is {tape_size}, but this is Aurora 0.1, whose tapes have 8 bytes"
        hint = "other sizes are for Aurora 0.7, which has `printb`, `printc`, `printd` and `feed`"
        raise CompileError([Diagnostic("error", message, file, hint=hint)])
    return dialect._replace(tape_size=tape_size or DEFAULT_TAPE_SIZE)


def check_size(tape_size: int | None, file: str) -> None:
    if not 0 <= (tape_size or 0) <= MAX_TAPE_SIZE:
        message = f"the tape size must be from 1 to {MAX_TAPE_SIZE}, not {tape_size}"
        raise CompileError([Diagnostic("error", message, file)])
