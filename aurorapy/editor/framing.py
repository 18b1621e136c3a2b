"""Cuts what an editor sends into messages. Each is a header such as `Content-Length: 52`, and then JSON.

pygls has a reader too, but that one believes any length: it waits for ever, or runs out of memory.
"""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Thread

QUIET_SECONDS = 0.02  # Edits that follow each other more closely than this are analysed together.

_HEADER = re.compile(rb"(?i:Content-Length): {0,9}(\d{1,18}) {0,9}\r?\n(?:[^\r\n]{1,200}\r?\n)?\r?\n")
_LONGEST_HEADER = 300


def chunks(descriptor: int, when_quiet: Callable[[], None]) -> Iterator[bytes]:
    """The bytes as they come. A thread reads them, since Windows cannot wait on a pipe for a set time."""
    arrived: SimpleQueue[bytes] = SimpleQueue()

    def read() -> None:
        with suppress(OSError):
            while chunk := os.read(descriptor, 2**16):
                arrived.put(chunk)
        arrived.put(b"")

    def wait() -> bytes:
        with suppress(Empty):
            return arrived.get(timeout=QUIET_SECONDS)
        when_quiet()
        return arrived.get()

    Thread(target=read, daemon=True).start()
    return iter(wait, b"")


def bodies(stream: Iterable[bytes]) -> Iterator[bytes]:
    """No JSON holds a header, so a body ends at the next one at the latest, and a wrong length spoils one."""
    held, length = bytearray(), None  # all since the last header, and its length until its body has gone
    for chunk in stream:
        start = max(len(held) - _LONGEST_HEADER, 0)
        held += chunk
        while header := _HEADER.search(held, start):
            if length is not None:
                yield bytes(held[: min(length, header.start())])
            length, start = int(header[1]), 0
            del held[: header.end()]
        if length is not None and length <= len(held):
            yield bytes(held[:length])
            length = None
