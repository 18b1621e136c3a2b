"""Output files. Each is replaced whole or not at all, and none at the cost of a source."""

import contextlib
import errno
import os
import signal
import stat
import sys
from collections.abc import Iterable, Iterator, Mapping

from aurorapy import pipeline
from aurorapy.cli.console import Unusable, trying_to
from aurorapy.text.source import Source

_WRITE = "write this file"
_ANOTHER = "name another file for the output"


def write_file(path: str, data: bytes, sources: Iterable[Source], executable: bool = False) -> None:
    """Write what a command made of `sources`. `-` is standard output; a device or a pipe is written to."""
    refuse_sources(path, sources)
    if path == "-":
        sys.stdout.flush()
        sys.stdout.buffer.write(data)
    elif is_stream(path):
        with trying_to(_WRITE, path), open(path, "ab") as stream:
            stream.write(data)
    else:
        replace({path: data}, executable)


def refuse_sources(path: str, sources: Iterable[Source]) -> None:
    """Raises `Unusable` if writing there would harm a source, under whatever name it is reached."""
    real = os.path.realpath(path)
    existing = _status(sys.stdout if path == "-" else real)
    if existing and stat.S_ISREG(existing.st_mode):
        originals = (_status(source.path or sys.stdin) for source in sources)
        if any(each and os.path.samestat(existing, each) for each in originals):
            name = "<stdout>" if path == "-" else path
            raise Unusable(name, "this is a source file of the program", _ANOTHER)
    if is_stream(path):
        return
    if "aurora.toml" in (os.path.basename(path).lower(), os.path.basename(real).lower()):
        raise Unusable(path, "this is the name of a project's manifest", _ANOTHER)
    if existing and (pipeline.language_of(path) or pipeline.language_of(real)):
        raise Unusable(path, "this looks like a source file, so it is not replaced", _ANOTHER)


def is_stream(path: str) -> bool:
    """`/dev/stdout` is one even when the shell has pointed it at a regular file."""
    if path == "-" or os.path.abspath(path).startswith(("/dev/std", "/dev/fd/", "/proc/self/fd/")):
        return True
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def replace(contents: Mapping[str, bytes], executable: bool = False) -> None:
    """Put each file in place, with the permissions that it had. If one cannot be written, none changes."""
    drafts: dict[str, str] = {}
    with _signals_held():
        try:
            for path, data in contents.items():
                with trying_to(_WRITE, path):
                    _check_writable(path)
                    folder = os.path.dirname(os.path.realpath(path))
                    drafts[path] = os.path.join(folder, f".aurorapy-{os.urandom(6).hex()}.tmp")
                    _write_draft(drafts[path], data, path, executable)
            for path, draft in drafts.items():
                with trying_to(_WRITE, path):
                    os.replace(draft, os.path.realpath(path))
        finally:
            for draft in drafts.values():
                with contextlib.suppress(OSError):
                    os.unlink(draft)


def _check_writable(path: str) -> None:
    """Renaming a draft asks only the folder's leave, so it would get past all of these."""
    if os.path.basename(path) in ("", os.curdir, os.pardir) or os.path.isdir(path):
        raise Unusable(path, "this names a folder, not a file", _ANOTHER)
    os.stat(os.path.dirname(path) or os.curdir)  # `realpath` finds a way through `gone/..`.
    try:
        mode = os.stat(path).st_mode
    except FileNotFoundError:
        return
    if not (mode & 0o222 and os.access(path, os.W_OK)):
        raise OSError(errno.EACCES, "it is read-only")


def _write_draft(draft: str, data: bytes, path: str, executable: bool) -> None:
    old = _status(path)
    flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
    with open(os.open(draft, flags, 0o600 if old else 0o777 if executable else 0o666), "wb") as file:
        file.write(data)
    if old:
        if hasattr(os, "chown"):
            with contextlib.suppress(OSError):
                os.chown(draft, old.st_uid, old.st_gid)
        # An empty file only held the name, as `mktemp`'s does: who may read it may now run it.
        runners = (old.st_mode & 0o444) >> 2 if executable and not old.st_size else 0
        os.chmod(draft, stat.S_IMODE(old.st_mode) | runners)


def _status(file: object) -> os.stat_result | None:
    """Of a path or an open stream; None if there is no such file."""
    try:
        return os.stat(file if isinstance(file, str) else file.fileno())  # type: ignore[attr-defined]
    except (OSError, ValueError, AttributeError):
        return None


@contextlib.contextmanager
def _signals_held() -> Iterator[None]:
    """A signal that would end the process waits until no draft is left lying about."""
    if sys.platform == "win32":
        yield
        return
    ending = {signal.SIGTERM, signal.SIGHUP, signal.SIGINT, signal.SIGQUIT}
    before = signal.pthread_sigmask(signal.SIG_BLOCK, ending)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
