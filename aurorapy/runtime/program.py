"""What a program in any language may need: its start, its end when something goes wrong, and wide calls."""

import atexit
import io
import os
import sys
from collections.abc import Callable
from types import TracebackType
from typing import Any

ARGUMENTS = sys.argv[1:]  # A program that runs inside another is handed its own: see `Runtime.load`.

HAS_FAULTS = True  # of any kind
HAS_RAISES = True  # A helper raises a `Fault`, whose message may hold the program's own data.
HAS_RECURSION = True
HAS_DIVISION = True
HAS_OPEN_LINES = True  # Something is printed with no line end after it.
HAS_BLOCK_FUNCTIONS = True  # See `emit.names.BLOCK`.
HAS_HEADINGS = True  # See `emit.quoting` for these two.
HAS_CARETS = True
HAS_HELPERS_BESIDE = True


class Fault(Exception):
    """A mistake in the running program: a message, and perhaps a hint."""


def start_program(module: str, source: str, report: Any = None, max_frames: int = 0) -> None:
    """Write UTF-8 in any locale, lose no output, and never end in a traceback."""

    def stop(kind: Any = None, error: Any = None, trace: Any = None) -> None:
        try:
            print(end="", flush=True)
        except OSError as unwritten:
            error = unwritten
        if isinstance(error, KeyboardInterrupt | BrokenPipeError):
            os._exit(0 if isinstance(error, BrokenPipeError) else 130)
        if error:
            if HAS_FAULTS:
                report(source, error, error.__traceback__)
            else:
                print(f"{source}: error: {str(error) or 'out of memory'}", file=sys.stderr)
            os._exit(1)

    if HAS_RECURSION:
        sys.setrecursionlimit(max(max_frames, sys.getrecursionlimit()))
    if module == "__main__":
        # Under `python -u`, only the next write shows that the system took just a part of the last.
        if HAS_OPEN_LINES and isinstance(getattr(sys.stdout, "buffer", None), io.FileIO):
            sys.stdout = open(sys.stdout.fileno(), "w", 1, closefd=False)  # noqa: SIM115
        for stream in sys.stdout, sys.stderr:
            if hasattr(stream, "reconfigure"):  # An editor's console, or a closed stream, has not.
                stream.reconfigure(encoding="utf-8", errors="replace", newline="\n")
        sys.excepthook = atexit.register(stop)


def describe_fault(error: BaseException) -> tuple[str, ...]:
    """The message for an exception in the source language's terms, then any hint."""
    if HAS_DIVISION and isinstance(error, ZeroDivisionError):
        return ("division by zero",)
    if HAS_RECURSION and isinstance(error, RecursionError):
        hint = "it may never reach a case that stops it, or be right but too deep"
        return "recursion went more than 1,000,000 calls deep", hint
    if isinstance(error, MemoryError | SystemError):  # 3.11 raises the second if a frame does not fit.
        return ("out of memory",)
    return error.args if HAS_RAISES and not isinstance(error, OSError) else (str(error),)


def quoted_places(source: str, trace: TracebackType | None) -> list[Any]:
    """The source's line for each call under way, from the numbered comments."""
    import linecache, re  # noqa: E401, I001

    program = vars(sys.modules["__main__"]) if HAS_HELPERS_BESIDE else globals()
    lines = linecache.getlines(program.get("__file__", ""), program)
    chain: list[Any]
    file, place, places, chain = source, None, {}, []
    for number, line in enumerate(lines, 1):
        if quote := re.match(" *# ([0-9]+): (.{,100})", line):
            place = file, *quote.groups()
        elif HAS_HEADINGS and (heading := re.match("# ---- (?:Module (.*)|[A-Za-z]+) ----$", line)):
            file, place = heading[1] or source, None
        places[number] = place
    while trace:
        if trace.tb_frame.f_globals is program:
            if HAS_BLOCK_FUNCTIONS and trace.tb_frame.f_code.co_name.startswith(("_block", "_main")):
                del chain[-1:]  # Entering one of these is no call in the source.
            chain.append(under_carets(trace, places, lines) if HAS_CARETS else places.get(trace.tb_lineno))
        trace = trace.tb_next
    return [place for place in reversed(chain) if place]


def under_carets(entry: TracebackType, places: dict[Any, Any], lines: list[str]) -> Any:
    """A frame's place, where carets give a part of its line to a later one."""
    import re

    code, number = entry.tb_frame.f_code, entry.tb_lineno
    if (key := (id(code), entry.tb_lasti)) not in places:  # A million frames may ask.
        start, end = [*code.co_positions()][entry.tb_lasti // 2][2:]
        place, width = places.get(number), sys.maxsize
        while place and end and lines[number - 2].lstrip().startswith("#"):
            number -= 1
            if mark := re.match(" *#( +)(\\^+) ([0-9]+): (.{,100})", lines[number - 1]):
                first, last = mark.start(2) if mark[1] != " " else 0, mark.end(2)
                if first <= (start or 0) and end <= last and last - first < width:
                    place, width = (place[0], mark[3], mark[4]), last - first
        places[key] = place
    return places[key]


def report_fault(source: str, error: BaseException, trace: TracebackType | None) -> None:
    """Show a fault at its place in the source, and the calls that led to it."""
    import collections, re  # noqa: E401, I001

    chain, (message, *hints) = quoted_places(source, trace), describe_fault(error)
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
        if HAS_RAISES:
            line = re.sub("[\0-\x1f\x7f-\x9f]", lambda c: ascii(c[0])[1:-1], line)
        print(line, file=sys.stderr)


def packed(*arguments: Any, **names: Any) -> Any:
    """All that a call passes, as one value: a very wide call cannot recurse deeply."""
    return arguments, names


def unpacked(given: Any, parameters: Callable[..., Any]) -> Any:
    """The value of each parameter, from what `packed` gave."""
    return parameters(*given[0], **given[1])
