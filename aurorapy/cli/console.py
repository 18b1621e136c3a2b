"""What the commands write: messages on standard error, and output files."""

import contextlib
import io
import os
import stat
import sys
from collections.abc import Iterable

from aurorapy.text.diagnostics import AurorapyError, Diagnostic
from aurorapy.text.source import Source


class Unusable(AurorapyError):
    """A file named on the command line cannot be read or written. The exit status is 2."""

    def __init__(self, file: str, message: str, hint: str | None = None) -> None:
        super().__init__([Diagnostic("error", message, file, hint=hint)])


def use_utf8() -> None:
    """Programs and messages are UTF-8, whatever the locale."""
    for name in "stdout", "stderr":
        stream = getattr(sys, name)
        if stream is None:  # closed before we started
            setattr(sys, name, io.TextIOWrapper(io.FileIO(os.devnull, "w")))
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace", newline="\n")


def wants_colour(stream: object) -> bool:
    is_terminal = getattr(stream, "isatty", bool)()
    return is_terminal and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def show(diagnostics: Iterable[Diagnostic]) -> None:
    """Write diagnostics to standard error, after all earlier output."""
    for diagnostic in diagnostics:
        sys.stdout.flush()
        print(diagnostic.render(wants_colour(sys.stderr)), file=sys.stderr, flush=True)


def write_file(path: str, data: bytes, sources: Iterable[Source], executable: bool = False) -> None:
    """Replace a file whole or not at all, and never one of `sources`. A device or a pipe is written to."""
    try:
        existing = os.stat(path) if os.path.exists(path) else None
        if existing and _is_stream(path, existing):
            with open(path, "ab") as stream:
                stream.write(data)
            return
        if os.path.basename(os.path.realpath(path)) == "aurora.toml":
            raise Unusable(
                path, "this is the name of a project's manifest", "name another file for the output"
            )
        for source in sources:
            if existing and source.path and os.path.samestat(existing, os.stat(source.path)):
                raise Unusable(
                    path, "this is a source file of the program", "name another file for the output"
                )
        _replace(os.path.realpath(path), data, existing, executable)
    except BrokenPipeError:
        raise
    except OSError as failure:
        raise Unusable(path, f"cannot write this file: {reason(failure)}") from None


def reason(failure: OSError) -> str:
    text = failure.strerror or str(failure)
    return text[:1].lower() + text[1:]


def _is_stream(path: str, existing: os.stat_result) -> bool:
    """`/dev/stdout` is one even when the shell has pointed it at a regular file."""
    return not stat.S_ISREG(existing.st_mode) or os.path.abspath(path).startswith(("/dev/std", "/dev/fd/"))


def _replace(path: str, data: bytes, existing: os.stat_result | None, executable: bool) -> None:
    draft = os.path.join(os.path.dirname(path), f".aurorapy-{os.urandom(6).hex()}.tmp")
    flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
    try:
        with open(os.open(draft, flags, 0o777 if executable else 0o666), "wb") as file:
            file.write(data)
        if existing and not executable:
            os.chmod(draft, stat.S_IMODE(existing.st_mode))
        os.replace(draft, path)
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.unlink(draft)
