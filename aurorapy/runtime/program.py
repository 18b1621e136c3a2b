"""What a program in any language may need: its start, its end when something goes wrong, and wide calls."""

import atexit
import io
import os
import sys
from collections.abc import Callable
from types import TracebackType
from typing import Any

ARGUMENTS = sys.argv[1:]  # A program that runs inside another is handed its own: see `Runtime.load`.

HAS_FAULTS = True
HAS_RECURSION = True
HAS_DIVISION = True
HAS_BLOCK_FUNCTIONS = True
HAS_HEADINGS = True
HAS_CARETS = True
HAS_HELPERS_BESIDE = True


class Fault(Exception):
    """A mistake in the running program: a message, and perhaps a hint."""


def start_program(module: str, source: str, report: Any = None, max_frames: int = 0) -> None:
    """Write UTF-8 in any locale, lose no output, and never end in a traceback."""

    def stop(_: Any = None, error: Any = None, trace: Any = None) -> None:
        try:
            print(end="", flush=True)
        except OSError as unwritten:
            error = unwritten
        if isinstance(error, KeyboardInterrupt | BrokenPipeError):
            os._exit(0 if isinstance(error, BrokenPipeError) else 130)
        if HAS_FAULTS and error and not isinstance(error, OSError):
            report(source, error, trace)
        elif error:
            print(f"{source}: error: {error}", file=sys.stderr)
        if error:
            os._exit(1)

    if module == "__main__":
        # Under `python -u`, nothing would notice that the system took only part of a write.
        if isinstance(getattr(sys.stdout, "buffer", None), io.FileIO):
            sys.stdout = open(sys.stdout.fileno(), "w", 1, closefd=False)  # noqa: SIM115
        for stream in sys.stdout, sys.stderr:
            if hasattr(stream, "reconfigure"):  # An editor's console, or a closed stream, has not.
                stream.reconfigure(encoding="utf-8", errors="replace", newline="\n")
        if HAS_RECURSION:
            sys.setrecursionlimit(max(max_frames, sys.getrecursionlimit()))
        sys.excepthook = atexit.register(stop)


def describe_fault(error: BaseException) -> tuple[str, ...]:
    """The message for an exception in the source language's terms, then any hint."""
    if HAS_DIVISION and isinstance(error, ZeroDivisionError):
        return ("division by zero",)
    if HAS_RECURSION and isinstance(error, RecursionError):
        hint = "it may never reach a case that stops it, or be right but too deep"
        return "recursion went more than 1,000,000 calls deep", hint
    return ("out of memory",) if isinstance(error, MemoryError) else error.args


def running_frames(trace: TracebackType | None, file: str) -> list[TracebackType]:
    """The entries of a traceback that lie in one file, innermost first."""
    entries: list[TracebackType] = []
    while trace:
        if trace.tb_frame.f_code.co_filename == file:
            if HAS_BLOCK_FUNCTIONS and trace.tb_frame.f_code.co_name.startswith(("_block", "_main")):
                del entries[-1:]  # Entering one of these is no call in the source.
            entries.append(trace)
        trace = trace.tb_next
    return entries[::-1]


def quoted_places(source: str, trace: TracebackType) -> list[Any]:
    """The source's file, line and text for each frame, from the numbered comments."""
    import linecache, re  # noqa: E401, I001

    program = vars(sys.modules["__main__"]) if HAS_HELPERS_BESIDE else globals()
    path, file, place, places = program.get("__file__", ""), source, None, {}
    for number, line in enumerate(linecache.getlines(path, program), 1):
        if quote := re.match(" *# ([0-9]+): (.{,100})", line):
            place = file, *quote.groups()
        elif HAS_HEADINGS and (heading := re.match("# ---- (?:Module (.*)|[A-Za-z]+) ----$", line)):
            file, place = heading[1] or source, None
        places[number] = place
    if HAS_CARETS:
        return under_carets(running_frames(trace, path), places, linecache.getlines(path, program))
    return [places.get(each.tb_lineno) for each in running_frames(trace, path)]


def under_carets(frames: list[TracebackType], places: dict[int, Any], lines: list[str]) -> list[Any]:
    """The place of each frame, where carets may give a part of a line to a later one."""
    import functools, re  # noqa: E401, I001

    @functools.cache
    def place_of(code: Any, instruction: int, number: int) -> Any:
        _, _, start, end = [*code.co_positions()][instruction // 2]
        place, width = places.get(number), sys.maxsize
        while place and end and lines[number - 2].lstrip().startswith("#"):
            number -= 1
            if mark := re.match(" *#( +)([\\^]+) ([0-9]+): (.{,100})", lines[number - 1]):
                first, last = mark.start(2) if mark[1] != " " else 0, mark.end(2)
                if first <= start and end <= last and last - first < width:
                    place, width = (place[0], mark[3], mark[4]), last - first
        return place

    return [place_of(f.tb_frame.f_code, f.tb_lasti, f.tb_lineno) for f in frames]


def report_fault(source: str, error: BaseException, trace: TracebackType) -> None:
    """Show a fault at its place in the source, and the calls that led to it."""
    import collections, re  # noqa: E401, I001

    chain = [*filter(None, quoted_places(source, trace))]
    message, *hints = describe_fault(error)
    lines = [f"{source}: error: {message}"]
    for file, number, text in chain[:1]:
        lines = [f"{file}:{number}: error: {message}", f"  {number} | {text}"]
    callers = [*collections.Counter(chain[1:]).items()]
    for (file, number, text), count in callers[:10]:
        times = f" ({count:,} times)" if count > 1 else ""
        lines.append(f"  called from {file}:{number}{times}: {text}")
    if callers[10:]:
        lines.append(f"  and from {len(callers) - 10:,} more places")
    for line in lines + [f"hint: {hint}" for hint in hints]:
        print(re.sub("[\0-\x1f\x7f-\x9f]", lambda c: ascii(c[0])[1:-1], line), file=sys.stderr)


def packed(*arguments: Any, **names: Any) -> Any:
    """All that a call passes, as one value: a very wide call cannot recurse deeply."""
    return arguments, names


def unpacked(given: Any, parameters: Callable[..., Any]) -> Any:
    """The value of each parameter, from what `packed` gave."""
    return parameters(*given[0], **given[1])
