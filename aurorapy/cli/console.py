"""The standard streams, and the messages on them."""

import io
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from aurorapy.text.diagnostics import AurorapyError, Diagnostic


class Unusable(AurorapyError):
    """A file named on the command line cannot be read or written. The exit status is 2."""

    def __init__(self, file: str, message: str, hint: str | None = None) -> None:
        super().__init__([Diagnostic("error", message, file, hint=hint)])


def reason(failure: OSError) -> str:
    text = failure.strerror or str(failure)
    return text[:1].lower() + text[1:]


def status_of(failure: AurorapyError) -> int:
    return 2 if isinstance(failure, Unusable) else 1


@contextmanager
def trying_to(action: str, path: str) -> Iterator[None]:
    """What the system refuses in here is `Unusable`. A reader that has gone is no error."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as failure:
        raise Unusable(path, f"cannot {action}: {reason(failure)}") from None


def prepare_streams() -> None:
    """Output is UTF-8 whatever the locale, and a write that is cut short is an error."""
    for name in "stdout", "stderr":
        stream = getattr(sys, name)
        if stream is None:  # closed before we started
            stream = io.TextIOWrapper(io.BufferedWriter(io.FileIO(os.devnull, "w")))
        elif isinstance(getattr(stream, "buffer", None), io.FileIO):
            # Under PYTHONUNBUFFERED nothing notices that the system took only a part of a write.
            file = io.FileIO(stream.fileno(), "w", closefd=False)
            stream = io.TextIOWrapper(io.BufferedWriter(file), line_buffering=True)
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace", newline="\n")
        setattr(sys, name, stream)


def wants_colour(stream: Any) -> bool:
    is_terminal = getattr(stream, "isatty", bool)()
    if not is_terminal or os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb":
        return False
    if sys.platform == "win32":  # Its console shows escape codes as text until it is asked to obey them.
        import ctypes
        import msvcrt

        console, mode = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno())), ctypes.c_ulong()
        kernel, virtual_terminal_processing = ctypes.windll.kernel32, 4
        kernel.GetConsoleMode(console, ctypes.byref(mode))
        return bool(kernel.SetConsoleMode(console, mode.value | virtual_terminal_processing))
    return True


def show(diagnostics: Iterable[Diagnostic]) -> None:
    """Write diagnostics to standard error, after all earlier output."""
    for diagnostic in diagnostics:
        sys.stdout.flush()
        print(diagnostic.render(wants_colour(sys.stderr)), file=sys.stderr, flush=True)
