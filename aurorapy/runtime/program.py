"""What a program in any language may need: its start, its end when something goes wrong, and wide calls."""

import os
import sys
from collections.abc import Callable
from types import TracebackType
from typing import Any

ARGUMENTS = sys.argv[1:]  # A program that runs inside another is handed its own: see `Runtime.load`.


class Fault(Exception):
    """A mistake in the running program: a message, and perhaps a hint."""


def start_program(source_name: str, report: Callable[..., None] | None = None, max_frames: int = 0) -> None:
    """Write UTF-8 in any locale, allow deep recursion, and never end in a Python traceback."""

    def stop(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        try:
            print(end="", flush=True)
        except OSError as unwritten:
            error = unwritten
        if isinstance(error, KeyboardInterrupt | BrokenPipeError):
            os._exit(130 if kind is KeyboardInterrupt else 0)
        if report and not isinstance(error, OSError):
            report(source_name, error, trace)
        else:
            print(f"{source_name}: error: {error}", file=sys.stderr)
        os._exit(1)

    import atexit

    for stream in sys.stdout, sys.stderr:
        if hasattr(stream, "reconfigure"):  # An editor's console, or a closed stream, has not.
            stream.reconfigure(encoding="utf-8", errors="replace", newline="\n")
    sys.setrecursionlimit(max(max_frames, sys.getrecursionlimit()))
    sys.excepthook = stop
    atexit.register(flush_output)


def flush_output() -> None:
    """Write what is left of the output, and treat a failure to do so like any other."""
    try:
        print(end="", flush=True)
    except OSError as error:
        sys.excepthook(OSError, error, None)


def describe_fault(error: BaseException) -> tuple[str, ...]:
    """The message for an exception in the source language's terms, then any hint."""
    if isinstance(error, ZeroDivisionError):
        return ("division by zero",)
    if isinstance(error, RecursionError):
        hint = "does it reach a case that stops it?"
        return "recursion went more than 1,000,000 calls deep", hint
    return ("out of memory",) if isinstance(error, MemoryError) else error.args


def running_lines(trace: TracebackType | None, file: str) -> list[int]:
    """The line that each of the file's frames had reached, innermost first."""
    lines: list[int] = []
    while trace:
        code = trace.tb_frame.f_code
        if code.co_filename == file:
            if code.co_name.startswith(("_block", "_main")):  # Entering these is no call in the source.
                del lines[-1:]
            lines.append(trace.tb_lineno)
        trace = trace.tb_next
    return lines[::-1]


def quoted_places(trace: TracebackType, source_name: str) -> list[tuple[str, str, str]]:
    """The source's file, line and text for each frame, from the numbered comments in this file."""
    import linecache
    import re

    this_file = quoted_places.__code__.co_filename
    file, place, places = source_name, None, {}
    for index, line in enumerate(linecache.getlines(this_file, globals()), 1):
        if heading := re.match("# ---- (?:Module (.*)|[A-Za-z]+) ----$", line):
            file, place = heading[1] or source_name, None
        elif comment := re.match(" *# ([0-9]+): (.*)", line):
            place = file, comment[1], comment[2][:100]
        if place:
            places[index] = place
    return [places[each] for each in running_lines(trace, this_file) if each in places]


def report_fault(source_name: str, error: BaseException, trace: TracebackType) -> None:
    """Show a fault at its place in the source, and the calls that led to it."""
    import collections

    chain = quoted_places(trace, source_name)
    message, *hints = describe_fault(error)
    lines = [f"{source_name}: error: {message}"]
    for file, number, text in chain[:1]:
        lines = [f"{file}:{number}: error: {message}", f"  {number} | {text}"]
    callers = list(collections.Counter(chain[1:]).items())
    for (file, number, text), count in callers[:10]:
        times = f" ({count:,} times)" if count > 1 else ""
        lines.append(f"  called from {file}:{number}{times}: {text}")
    if len(callers) > 10:
        lines.append(f"  and from {len(callers) - 10:,} more places")
    print(*lines, *(f"hint: {hint}" for hint in hints), sep="\n", file=sys.stderr)


def packed(*arguments: Any, **names: Any) -> Any:
    """All that a call passes, as one value: a very wide call cannot recurse deeply."""
    return arguments, names


def unpacked(given: Any, parameters: Callable[..., Any]) -> Any:
    """The value of each parameter, from what `packed` gave."""
    return parameters(*given[0], **given[1])
