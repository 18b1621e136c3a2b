"""Records a run for the stepper, as plain data. docs/classroom.md describes the format."""

import ast
import contextlib
import io
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import TypeVar

from aurorapy import pipeline
from aurorapy.emit import py
from aurorapy.emit.translation import Translation
from aurorapy.emit.views import Effect, clipped
from aurorapy.options import Options
from aurorapy.teach.listings import (
    LISTING_BYTES,
    Json,
    Region,
    as_json,
    in_order,
    listing,
    region,
    written_at,
    written_python,
)
from aurorapy.teach.snapshots import Memory, Table
from aurorapy.teach.watcher import Frame, Step, Supply, Watcher
from aurorapy.text.diagnostics import Diagnostic, RunError
from aurorapy.text.findings import Declaration
from aurorapy.text.source import Source, Span

T = TypeVar("T")

FORMAT = 1
DEFAULT_MAX_STEPS = 5000
STEP_BYTES = 6_000_000  # With the listings, the output and the page's own code, that stays under 10 MB.
MAX_OUTPUT = 100_000  # characters
MAX_MESSAGE = 10_000  # characters
MAX_FRAMES = 8  # the innermost ones; the top level and the suppliers of dynamic names come on top
MAX_VARIABLES = 40  # the last ones of a frame


def record(
    source: Source,
    language: str,
    options: Options,
    arguments: Sequence[str] = (),
    max_steps: int = DEFAULT_MAX_STEPS,
    translation: Translation | None = None,
) -> Json:
    """Run a program and give its record. Raises `CompileError`; a fault is the record's last step.

    What the program prints goes into the record. It reads `sys.stdin` as usual. Pass a `translation` if
    you have one in the default style and `stepwise`, with no operation merged or moved.
    """
    options = options._replace(optimize=False, stepwise=True)
    translation = translation or pipeline.translate(source, language, options)
    python = written_python(translation)
    sources = in_order([section.source for section in reversed(translation.sections)])
    recorder = _Recorder(sources, max_steps)
    recorder.watcher.index.learn(pipeline.analyse(source, language, options))
    try:
        with contextlib.redirect_stdout(recorder.output):
            status = recorder.watcher.execute(translation, {}, arguments)
    except _Full as full:
        recorder.finish("stop", str(full))
    except RunError as failure:
        recorder.fail(failure.diagnostics[0], translation)
    else:
        recorder.finish("end", f"the program ends, with exit status {status}", status=status)

    places = [step["source"] for step in recorder.steps if "source" in step]
    room = LISTING_BYTES // len(sources)
    return {
        "format": FORMAT,
        "language": language,
        "files": [
            listing(each.name, each.text, language, (at[1] for at in places if at[0] == index), room)
            for index, each in enumerate(sources)
        ],
        "python": listing(
            "Python", python, "python", (s["python"][0] for s in recorder.steps if "python" in s)
        ),
        "steps": recorder.steps,
        "frames": recorder.frames.entries,
        "values": recorder.memory.values.entries,
    }


class _Full(BaseException):
    """Ends a run whose record has no room for more."""


class _Output(io.StringIO):
    """Keeps what is printed between two steps, up to `MAX_OUTPUT` in all."""

    room = MAX_OUTPUT

    def write(self, text: str) -> int:
        if self.room >= 0:
            notice = f"\n[Output after {MAX_OUTPUT:,} characters is left out.]\n" * (len(text) > self.room)
            super().write(text[: self.room] + notice)
            self.room -= len(text)
        return len(text)

    def take(self) -> str:
        text = self.getvalue()
        self.truncate(self.seek(0))
        return text


class _Recorder:
    def __init__(self, sources: list[Source], max_steps: int) -> None:
        self.watcher = Watcher(self._step)
        self.output = _Output()
        self.steps: list[Json] = []
        self.frames = Table()
        self.memory = Memory()
        self._sources = sources
        self._max_steps = max_steps
        self._size = 0

    def _step(self, step: Step) -> None:
        count = len(self.steps) + 1
        if count >= self._max_steps:
            raise _Full(f"the record stops here, at its limit of {self._max_steps:,} steps")
        if self._size + self.frames.size + self.memory.values.size > STEP_BYTES:
            raise _Full(f"the record stops here, after {count:,} steps: it has reached its largest size")
        site = step.site
        self._add(
            step.kind,
            step.text(),
            step if step.kind != "call" else None,
            source=region(site.span, self._sources),
            python=written_at(site.node),
            effect=step.effect and _effect(step.effect),
            supplier=step.supply and self._supply(step.supply),
        )

    def finish(self, kind: str, text: str, **more: object) -> None:
        if kind == "end" and len(self.watcher.frames) == 1:
            self.watcher.frames[0].position = None
        self._add(kind, text, None, **more)

    def fail(self, fault: Diagnostic, translation: Translation) -> None:
        source = next((each for each in self._sources if each.name == fault.file), None)
        at = python = None
        if source and fault.line and fault.column:
            start = source.line_starts[fault.line - 1] + fault.column - 1
            span = self.watcher.frames[-1].position = Span(source, start, start + fault.length)
            at, python = region(span, self._sources), _python_for(span, translation.statements)
        text, hint, report = (
            clipped(each, MAX_MESSAGE) for each in (fault.message, fault.hint or "", str(fault))
        )
        self.finish("fault", text, source=at, python=python, hint=hint or None, report=report)

    def _add(self, kind: str, text: str, step: Step | None, **more: object) -> None:
        memory, stack = self.memory, self.watcher.frames
        memory.start()
        value = memory.add(step.looks[0], is_at_home=False) if step and step.looks else None
        depths = {0, *range(max(0, len(stack) - MAX_FRAMES), len(stack))}
        depths |= {each.depth for each in [*stack[-1].supplied.values()][-MAX_FRAMES:]}
        fresh = step.site.declaration if step else None
        frames = [self._frame(stack[depth], fresh) for depth in sorted(depths, reverse=True)]
        fields = {"kind": kind, "text": text, "depth": len(stack) - 1, "value": value, **more}
        fields |= {"printed": self.output.take() or None, "frames": frames[::-1], "objects": memory.objects()}
        fields["storage"] = self._storage()
        self.steps.append({name: each for name, each in fields.items() if each is not None})
        self._size += len(as_json(self.steps[-1])) + 1

    def _frame(self, frame: Frame, fresh: Declaration | None) -> int:
        is_waiting = frame is not self.watcher.frames[-1]
        found, clipped = _newest(self.watcher.variables(frame, None if is_waiting else fresh))
        found.sort(key=lambda pair: pair[0].order)
        variables = []
        for variable, look in found:
            supply = variable.use and self.watcher.supplier(frame, variable.use)
            whence = (supply.frame, supply.title) if supply else ()
            variables.append((variable.name[:80], self.memory.add(look), variable.role, *whence))
        waits_at = region(frame.position, self._sources) if is_waiting and frame.position else None
        return self.frames.add(
            id=frame.number,
            depth=frame.depth,
            title=frame.function.title[:80],
            call=tuple(waits_at) if waits_at else None,
            variables=tuple(variables),
            clipped=clipped,
        )

    def _storage(self) -> int | None:
        """It has the form of a frame, whose variables are the keys."""
        kept, clipped = _newest(self.watcher.views.storage(self.watcher.namespace))
        keys = tuple((key, self.memory.add(look), "key") for key, look in kept)
        return self.frames.add(title="storage", variables=keys, clipped=clipped) if keys else None

    def _supply(self, supply: Supply) -> Json:
        name, declared = supply.declaration.name, region(supply.declaration.span, self._sources)
        return {"frame": supply.frame, "title": supply.title, "name": name, "source": declared}


def _newest(found: Iterator[T]) -> tuple[list[T], bool | None]:
    """As many as a frame shows, the oldest of them first, and True if there are more."""
    return [*islice(found, MAX_VARIABLES)][::-1], True if next(found, None) else None


def _effect(effect: Effect) -> Json:
    return {**effect._asdict(), "rows": [row._asdict() for row in effect.rows]}


def _python_for(fault: Span, statements: list[ast.stmt]) -> Region | None:
    """The Python whose span is most like the fault's, and rather an expression than its statement."""
    distances = {
        node: (abs(span.start - fault.start), abs(span.end - fault.end), isinstance(node, ast.stmt))
        for node in py.walk(*statements)
        if (span := py.span_of(node)) and span.source.name == fault.source.name
    }
    return written_at(min(distances, key=distances.__getitem__)) if distances else None
