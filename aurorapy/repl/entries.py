"""Where an entry of the REPL ends, and reading entries from a pipe.

The parser knows best whether text is finished, but it stops at a mistake. If that mistake is in an open
block, the block's later lines must not run as entries of their own. So blocks and strings are counted
here, with the lexer that colours the text, which never stops.
"""

from typing import BinaryIO, TextIO

from pygments.token import Punctuation, String, Whitespace

from aurorapy.teach.highlighting import LEXERS
from aurorapy.text.files import MAX_SOURCE_BYTES

PROMPT, MORE = ">> ", ".. "


class Nesting:
    """Follows the blocks and strings of an entry as its lines arrive."""

    def __init__(self, language: str) -> None:
        self._lexer = LEXERS[language]()
        self._blocks = 0
        self._pending = ""  # the lines since the last one that ended outside every string

    def is_open_after(self, lines: str) -> bool:
        """Take lines that each end in LF, and say whether the entry is open after them."""
        self._pending += lines
        tokens = [(kind, text) for _, kind, text in self._lexer.get_tokens_unprocessed(self._pending)]
        interpolations = sum(-1 if text == "}" else 1 for kind, text in tokens if kind is String.Interpol)
        if interpolations or tokens[-1][0] is not Whitespace:
            return True
        self._blocks += tokens.count((Punctuation, "{")) - tokens.count((Punctuation, "}"))
        self._pending = ""
        return self._blocks > 0


class PipeReader:
    """Reads no further than the entry, since a program may read the lines after it as its own input."""

    def __init__(self, stream: BinaryIO, language: str, prompts: TextIO | None) -> None:
        self._stream = stream
        self._language = language
        self._prompts = prompts

    def read(self, earlier: bytes) -> bytes:
        """More lines, up to one that leaves no block or string open; nothing at the end of the input.

        `earlier` is the start of this entry, if the parser has found that unfinished.
        """
        nesting, lines = Nesting(self._language), bytearray()
        while len(lines) <= MAX_SOURCE_BYTES:
            if self._prompts:
                print(MORE if earlier or lines else PROMPT, end="", file=self._prompts, flush=True)
            line = self._stream.readline(MAX_SOURCE_BYTES + 1)
            lines += line
            if not line.endswith(b"\n") or not nesting.is_open_after(line.decode(errors="replace")):
                break
        return bytes(lines)

    def remember(self, entry: bytes) -> None:
        """A pipe has no history."""
