"""`--debug`: the stages of a translation, and then a line for each step as the program runs."""

import ast
import contextlib
import sys
from collections.abc import Sequence
from typing import TextIO

from aurorapy import pipeline
from aurorapy.emit.translation import Namespace, Translation
from aurorapy.emit.views import Look
from aurorapy.options import Options
from aurorapy.teach import stages
from aurorapy.teach.watcher import Step, Watcher, one_line
from aurorapy.text.diagnostics import CompileError
from aurorapy.text.display import visible
from aurorapy.text.source import Source

DEEPEST_INDENT = 16


class Tracer:
    """Writes to `stream`. One serves a whole session: give it each entry's source, and then its Python."""

    def __init__(self, language: str, stream: TextIO) -> None:
        self._language = language
        self._stream = stream
        self._watcher = Watcher(self._show)
        self._entry: Source | None = None
        self._returned: Sequence[Look] | None = None  # by the last step

    def show_stages(self, source: Source, options: Options) -> None:
        self._watcher.index.learn(pipeline.analyse(source, self._language, options))
        for title, name in ("Tokens", "tokens"), ("Syntax tree", "tree"):
            # By itself, a session's entry may not parse: it can use a shape that an earlier one declared.
            with contextlib.suppress(CompileError):
                found = stages.outline(name, source, self._language, options)
                self._write(f"---- {title} ----\n{stages.text(name, found)}")

    def execute(self, translation: Translation, namespace: Namespace, arguments: Sequence[str] = ()) -> int:
        """As `pipeline.execute`, after showing the Python."""
        from aurorapy.emit.writer import listing

        self._write(f"---- Python ----\n{listing(translation)}---- Trace ----\n")
        self._entry = translation.source
        return self._watcher.execute(translation, namespace, arguments)

    def _show(self, step: Step) -> None:
        # In the stepper a call's value lights the call again. Here it would only repeat the line above.
        returned, self._returned = self._returned, step.looks if step.kind == "return" else None
        is_a_call = step.kind == "value" and isinstance(step.site.node, ast.Call)
        if is_a_call and returned is not None and [*map(one_line, returned)] == [*map(one_line, step.looks)]:
            return
        span = step.site.span
        place = span.line if span.source is self._entry else f"{span.source.name}:{span.line}"
        depth = len(self._watcher.frames) - 1 - (step.kind in ("call", "return"))
        indent = "  " * min(depth, DEEPEST_INDENT) + (f"({depth} deep) " if depth > DEEPEST_INDENT else "")
        text = step.text(with_bytes=True) + (f", from {step.supply.title}" if step.supply else "")
        for line in text, *([f"  {step.effect.sentence}"] if step.effect else []):
            self._write(visible(f"{place:>4} | {indent}{line}") + "\n")

    def _write(self, text: str) -> None:
        sys.stdout.flush()  # What the program prints then stands where it happened.
        self._stream.write(text)
        self._stream.flush()
