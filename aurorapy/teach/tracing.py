"""`--debug`: the stages of a translation, and then each call and operation as the program runs."""

import contextlib
import sys
from collections.abc import Callable, Sequence
from typing import TextIO, TypeVar

from aurorapy import pipeline
from aurorapy.emit.execution import compiling
from aurorapy.emit.translation import Namespace, Translation
from aurorapy.options import Options
from aurorapy.teach import stages
from aurorapy.teach.probes import TRACER, Probes
from aurorapy.text.diagnostics import CompileError
from aurorapy.text.display import visible
from aurorapy.text.source import Source

T = TypeVar("T")

DEEPEST_INDENT = 16
CODE_WIDTH, VALUE_WIDTH = 60, 300


def run(
    source: Source, language: str, options: Options, translation: Translation, arguments: Sequence[str]
) -> int:
    """Run a whole program with its stages and its trace on standard error, and give its exit status."""
    tracer = Tracer(language, sys.stderr)
    tracer.show_stages(source, options)
    return tracer.execute(translation, {}, arguments)


class Tracer:
    """Writes to `stream`. One serves a whole session, since a function keeps its probes."""

    def __init__(self, language: str, stream: TextIO) -> None:
        self._language = language
        self._stream = stream
        self._probes = Probes(language)
        self._depth = 0
        self._show: Callable[[object], str] = repr
        self._entry: Source | None = None

    def show_stages(self, source: Source, options: Options) -> None:
        for title, stage in ("Tokens", stages.tokens), ("Syntax tree", stages.tree):
            # By itself, a session's entry may not parse: it can use a shape that an earlier one declared.
            with contextlib.suppress(CompileError):
                self._write(f"---- {title} ----\n{stage(source, self._language, options)}")

    def execute(self, translation: Translation, namespace: Namespace, arguments: Sequence[str] = ()) -> int:
        """As `pipeline.execute`, after showing the Python."""
        from aurorapy.emit.writer import listing

        self._write(f"---- Python ----\n{listing(translation)}---- Trace ----\n")
        self._depth, self._show, self._entry = 0, translation.boundary.show, translation.source
        with compiling(translation.source.name):
            probed = self._probes.put_into(translation)
        namespace[TRACER] = self
        return pipeline.execute(probed, namespace, arguments)

    # ---- What the probes call

    def note(self, site: int, value: T) -> T:
        span = self._probes.sites[site].span
        start = span.source.text[span.start : min(span.end, span.start + 10 * CODE_WIDTH)]
        code, shown = _clipped(" ".join(start.split()), CODE_WIDTH), self._shown(value)
        if code != shown:  # A literal would only say itself twice.
            self._line(site, f"{code} → {shown}")
        return value

    def enter(self, site: int, depth: int | None, arguments: Sequence[object]) -> int:
        """Gives the depth of the call. A tail call passes that back in, since it takes the call's place."""
        _, title, parameters = self._probes.sites[site]
        depth = self._depth = self._depth if depth is None else depth
        given = (
            f"{name} = {shown}" if name else shown
            for name, shown in zip(parameters, map(self._shown, arguments), strict=True)
        )
        self._line(site, f"call {title}({', '.join(given)})")
        self._depth += 1
        return depth

    def leave(self, site: int, depth: int, value: object = None) -> object:
        self._depth = depth
        self._line(site, f"{self._probes.sites[site].title} returns {self._shown(value)}")
        return value

    def _shown(self, value: object) -> str:
        return _clipped(self._show(value), VALUE_WIDTH)

    def _line(self, site: int, text: str) -> None:
        span = self._probes.sites[site].span
        place = span.line if span.source is self._entry else f"{span.source.name}:{span.line}"
        indent = "  " * min(self._depth, DEEPEST_INDENT)
        indent += f"({self._depth} deep) " if self._depth > DEEPEST_INDENT else ""
        self._write(visible(f"{place:>4} | {indent}{text}") + "\n")

    def _write(self, text: str) -> None:
        sys.stdout.flush()  # What the program prints then stands where it happened.
        self._stream.write(text)
        self._stream.flush()


def _clipped(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 3] + "..."
