"""From the bytes that people save to a `Source`: the one place that knows about encodings."""

import codecs
import re

from aurorapy.text.diagnostics import CompileError, Diagnostic
from aurorapy.text.source import Source

MAX_SOURCE_BYTES = 8 * 1024 * 1024
_SAVE_AS = "save the file as UTF-8"


def read_source(path: str, name: str | None = None) -> Source:
    """Read a file. Raises `OSError` if that fails, and `CompileError` if it is not text that we take."""
    with open(path, "rb") as file:
        return decode(file.read(MAX_SOURCE_BYTES + 1), name or path, path)


def decode(data: bytes, name: str, path: str | None = None) -> Source:
    """UTF-8 with or without a byte-order mark, or UTF-16 with one. We never guess at anything else."""
    _check_size(len(data), name)
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        raise _unreadable(name, 1, "this file is in UTF-32, not UTF-8 or UTF-16")
    encoding = "UTF-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "UTF-8"
    if encoding == "UTF-8" and b"\0" in data[:2]:
        raise _unreadable(name, 1, "this file is not UTF-8: it looks like UTF-16 with no byte-order mark")
    try:
        return Source(data.decode(encoding), name, path)
    except UnicodeDecodeError as error:
        line = len(Source(data[: error.start].decode(encoding, "replace"), name).lines)
        message = f"this file is not valid {encoding}: it has the byte 0x{data[error.start]:02X} here"
        raise _unreadable(name, line, message) from None


def from_text(text: str, name: str, path: str | None = None) -> Source:
    """Text that a caller already holds, under the same rules as a file."""
    _check_size(len(text.encode(errors="replace")), name)
    source = Source(text, name, path)
    if surrogate := re.search("[\ud800-\udfff]", source.text):
        line, _ = source.locate(surrogate.start())
        raise _unreadable(name, line, "this text is not valid UTF-8: it has a lone surrogate here")
    return source


def _check_size(size: int, name: str) -> None:
    if size > MAX_SOURCE_BYTES:
        raise CompileError([Diagnostic("error", "a source file may hold at most 8 MiB", name)])


def _unreadable(name: str, line: int, message: str) -> CompileError:
    return CompileError([Diagnostic("error", message, name, line, hint=_SAVE_AS)])
