"""Programs that state their own output in a comment, and whether they print it.

print(6 * 7);
// Output:
// 42
"""

import difflib
import re
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from itertools import takewhile

from aurorapy.teach.colouring import pieces_by_line
from aurorapy.text.source import Source

MAX_SECONDS = 30
SURPLUS_BYTES = 64 * 1024  # A program that prints this much more than it should is stopped.
MAX_DIFF_LINES = 40


def stated_output(source: Source, language: str) -> list[str] | None:
    """The lines of the last `Output:` comment, or None if the program has none."""
    comments = [_comment(pieces) for pieces in pieces_by_line(source.text, language)]
    starts = [index for index, text in enumerate(comments) if text and text.startswith("Output:")]
    if not starts:
        return None
    heading, *lines = map(str, takewhile(lambda text: text is not None, comments[starts[-1] :]))
    first = heading.removeprefix("Output:").strip()
    return [first, *lines] if first else lines


def _comment(pieces: Sequence[tuple[str, str]]) -> str | None:
    """What a line says, if it is a comment and nothing else. In a string, `//` starts none."""
    roles = {role for role, text in pieces if text.strip()}
    found = re.match(r"\s*(?:#-?|//) ?(.*)", "".join(text for _, text in pieces))
    return found[1].rstrip() if found and roles == {"comment"} else None


def complaints(path: str, stated: list[str], options: Sequence[str] = ()) -> list[str]:
    """Run a program, and give the lines that say how it went wrong. Spaces at a line's end do not count."""
    enough = len("\n".join(stated).encode()) + SURPLUS_BYTES
    # In a process of its own, one endless or greedy exercise cannot stop the checking of the others.
    command = [sys.executable, "-P", "-m", "aurorapy", "run", *options, "--", path]
    with (
        tempfile.TemporaryFile() as errors,
        subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=errors) as process,
    ):
        assert process.stdout
        deadline = time.monotonic() + MAX_SECONDS
        clock = threading.Timer(MAX_SECONDS, process.kill)
        clock.start()
        try:
            output = process.stdout.read(enough)
            status = process.wait() if len(output) < enough else 0
        finally:
            is_late = time.monotonic() >= deadline
            clock.cancel()
            process.kill()
        errors.seek(0)
        messages = errors.read().decode(errors="replace")

    printed = output.decode(errors="replace").removesuffix("\n").split("\n") if output else []
    lines = [*difflib.unified_diff(stated, [*map(str.rstrip, printed)], "stated", "printed", lineterm="")]
    if len(lines) > MAX_DIFF_LINES:
        lines[MAX_DIFF_LINES:] = ["..."]
    if status < 0 or (status and is_late):
        lines.append(f"stopped after {MAX_SECONDS} seconds" if is_late else f"ended by signal {-status}")
    elif status and ": error: " in messages:  # A status alone may be the program's own.
        lines += messages.splitlines()
    return lines
