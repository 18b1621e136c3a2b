"""Runs a translation in this process, and turns its faults into diagnostics.

One Python module can hold code from several files, and several copies of an inlined function. So the
code that runs here carries no real line numbers: its "lines" are indices into a list of spans.
"""

import ast
import gc
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from types import CodeType, TracebackType
from typing import TypeVar

from aurorapy.emit import py
from aurorapy.emit.assembly import stamp, whole_line
from aurorapy.emit.names import BLOCK, MAIN
from aurorapy.emit.recursion import with_frames
from aurorapy.emit.translation import Namespace, Translation
from aurorapy.runtime.program import describe_fault
from aurorapy.text.diagnostics import Caller, CompileError, Diagnostic, RunError
from aurorapy.text.source import Span

PROGRAM_FILE = "<aurorapy program>"
SPANS = "__spans__"  # In a program's namespace: the span for each "line" of its code.

STAGE_FRAMES = 50_000_000  # A chain of operators is a tree as deep as it is long.

_PYTHONS_FAULTS = MemoryError, SystemError, RecursionError, ZeroDivisionError

T = TypeVar("T")


def execute(translation: Translation, namespace: Namespace, arguments: Sequence[str] = ()) -> int:
    """Run a program and give its exit status. Raises `RunError`. A namespace may be used again."""
    spans: list[Span | None] = namespace.setdefault(SPANS, [None, None])
    namespace.setdefault("__name__", "__aurorapy__")

    def position(span: Span) -> dict[str, int]:
        spans.append(span)
        return whole_line(len(spans) - 1)

    def prepare() -> CodeType:
        statements = translation.statements
        stamp(statements, position, whole_line(1))
        code = compile(ast.Module(statements, []), PROGRAM_FILE, "exec", dont_inherit=True)
        translation.runtime.load(_global_names(code), namespace, arguments)
        return code

    code = run_stage(translation.source.name, prepare)
    try:
        with_frames(translation.max_frames, lambda: exec(code, namespace))
    except SystemExit as stop:
        return int(stop.code or 0)
    except (AttributeError, LookupError, TypeError) as outside:
        diagnostic = _diagnose(translation.boundary.fault(outside), spans, translation.source.name)
        _free_traceback(outside)
    except (namespace.get("Fault", MemoryError), *_PYTHONS_FAULTS) as fault:
        diagnostic = _diagnose(fault, spans, translation.source.name)
        _free_traceback(fault)
    else:
        return 0
    raise RunError([diagnostic])  # Raised out here, it does not keep a million frames alive.


def subscripts_at(statements: list[ast.stmt], entry: TracebackType) -> list[ast.Subscript]:
    """The subscripts at which a frame may have stopped. Copies of one piece of source share its span."""
    span = entry.tb_frame.f_globals[SPANS][entry.tb_lineno]
    return [each for each in py.walk(*statements) if type(each) is ast.Subscript and py.span_of(each) is span]


def run_stage(file: str, stage: Callable[[], T], repeatable: bool = True) -> T:
    """Run a stage of the compiler on `file`. Passing one of Python's limits is a `CompileError`.

    Few programs need more than the usual recursion limit, so a stage is first tried under that, and only
    then again under a higher one. Pass `repeatable=False` for a stage that changes or prints something.
    Trees hold no garbage, and looking for some while they grow would double the time: the collector rests.
    """
    collecting = gc.isenabled()
    try:
        if collecting:  # If another thread has stopped it, that one starts it again.
            gc.disable()
        if repeatable:
            with suppress(RecursionError):
                return with_frames(0, stage)
        return with_frames(STAGE_FRAMES, stage)
    except (MemoryError, SystemError) as lack:
        if not _is_out_of_memory(lack):
            raise
        message = "out of memory while compiling this program"
    except (SyntaxError, RecursionError) as refusal:
        if isinstance(refusal, SyntaxError) and not refusal.msg.startswith("too many"):
            raise
        message = "this program is nested more deeply than Python can compile"
    finally:
        if collecting:
            gc.enable()
    raise CompileError([Diagnostic("error", message, file)])  # Out here, the stage's memory is free again.


def _is_out_of_memory(error: BaseException) -> bool:
    """When Python 3.11 has no memory for a frame, it forgets to say so, and then complains of that."""
    return isinstance(error, MemoryError) or (isinstance(error, SystemError) and " without " in str(error))


def _global_names(code: CodeType) -> set[str]:
    names = set(code.co_names)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            names |= _global_names(constant)
    return names


def _diagnose(fault: BaseException, spans: list[Span | None], file: str) -> Diagnostic:
    chain: Counter[tuple[Span, ...]] = Counter()
    for line, times in Counter(_running_lines(fault.__traceback__)).items():
        if span := spans[line or 0]:
            chain[tuple(_with_inlined_calls(span))] += times
    message, *hints = describe_fault(fault)
    hint = hints[0] if hints else None
    if not chain:
        return Diagnostic("error", message, file, hint=hint)

    calls: Counter[tuple[str, int, str]] = Counter()
    innermost = next(iter(chain))
    for frame, times in chain.items():
        for span in frame:
            # The innermost frame's own place is the fault, not a call.
            if count := times - (frame is innermost and span is frame[0]):
                calls[span.source.name, span.line, span.source.lines[span.line - 1]] += count
    callers = tuple(Caller(*place, times) for place, times in calls.items())
    return Diagnostic.at(innermost[0], message, hint)._replace(callers=callers)


def _running_lines(trace: TracebackType | None) -> list[int]:
    """The "line" that each call of the program's had reached, innermost first."""
    lines: list[int] = []
    while trace:
        code = trace.tb_frame.f_code
        if code.co_filename == PROGRAM_FILE:
            if code.co_name.startswith((BLOCK, MAIN)):
                del lines[-1:]
            lines.append(trace.tb_lineno)
        trace = trace.tb_next
    return lines[::-1]


def _free_traceback(fault: BaseException) -> None:
    """Free it from the inner end. Left alone it is freed by recursion, which overflows a browser's stack."""
    entries = []
    entry, fault.__traceback__ = fault.__traceback__, None
    while entry:
        entries.append(entry)
        entry.tb_next, entry = None, entry.tb_next
    while entries:
        entries.pop()


def _with_inlined_calls(span: Span | None) -> Iterator[Span]:
    while span:
        yield span
        span = span.inlined_at
