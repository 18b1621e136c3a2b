"""What the page asks of aurorapy. It runs on Pyodide; `worker.js` passes JSON in and out."""

import codecs
import contextlib
import gc
import io
import json
import re
import shlex
import sys
import time
from bisect import bisect_left
from collections.abc import Callable, Iterator
from tempfile import TemporaryDirectory
from typing import Any

from aurorapy import pipeline
from aurorapy.emit.translation import Namespace
from aurorapy.options import Options
from aurorapy.text import files
from aurorapy.text.diagnostics import AurorapyError, Diagnostic
from aurorapy.text.source import Source

Json = dict[str, Any]

FILE_NAMES = {language: f"main{extension}" for extension, language in pipeline.EXTENSIONS.items()}

_namespace: Namespace = {}  # the globals of the program that last ran


def answer(call: str, request: str, write: Callable[[str], None]) -> str:
    """The JSON that one of `CALLS` gives for a program. What is printed meanwhile goes to `write`."""
    program = json.loads(request)
    try:
        # The files that a program writes are in memory, and last for one run.
        with TemporaryDirectory() as folder, contextlib.chdir(folder), _streams(program["input"], write):
            found = CALLS[call](program)
    except AurorapyError as failure:
        found = {"problems": failure.diagnostics}
    fields = "severity", "message", "hint", "line", "column", "length"
    found["problems"] = [
        {name: getattr(each, name) for name in fields} | {"text": str(each)}
        for each in found.get("problems", ())
    ]
    return json.dumps(found)


# Each call imports what only it needs, so that a worker is ready sooner.


def _translate(program: Json) -> Json:
    """The Python as `explain` sees it."""
    from aurorapy.teach.alignment import align

    translation = pipeline.translate(*_job(program))
    alignment = align(translation)
    listing = {
        "python": alignment.python,
        "sourceLines": alignment.numbers,
        "programStart": alignment.helpers_end + 1,
        "helpers": alignment.helpers,
    }
    return {"problems": translation.warnings, "listing": listing}


def _stage(program: Json) -> Json:
    from aurorapy.teach import stages

    return {"stage": stages.data(program["stage"], *_job(program))}


def _run(program: Json) -> Json:
    arguments = _arguments(program["args"])
    translation = pipeline.translate(*_job(program))
    started = time.perf_counter()
    status = pipeline.execute(translation, _namespace, arguments)
    return {"status": status, "seconds": time.perf_counter() - started}


def _step(program: Json) -> Json:
    from aurorapy.teach.record import record

    return {"record": record(*_job(program), _arguments(program["args"]))}


def _complete(program: Json) -> Json:
    from aurorapy.editor.analysis import Analysis
    from aurorapy.editor.completion import complete

    units = _Units(program["source"])
    start, choices = complete(Analysis(*_job(program)), units.to_characters(program["cursor"]))
    return {"start": units.of(start), "choices": [each._asdict() for each in choices]}


def _hover(program: Json) -> Json:
    from aurorapy.editor.analysis import Analysis
    from aurorapy.editor.hover import hover

    units = _Units(program["source"])
    if not (found := hover(Analysis(*_job(program)), units.to_characters(program["cursor"]))):
        return {}
    span, code, notes = found
    return {"start": units.of(span.start), "end": units.of(span.end), "code": code, "notes": notes}


def _format(program: Json) -> Json:
    from aurorapy.editor.formatting import format_edits

    units, edits = _Units(program["source"]), format_edits(*_job(program))
    return {"edits": [{"from": units.of(e.start), "to": units.of(e.end), "insert": e.text} for e in edits]}


CALLS = {each.__name__[1:]: each for each in (_translate, _stage, _run, _step, _complete, _hover, _format)}


def tidy() -> None:
    """Free what a run left. Freeing a long linked list can kill Pyodide, and that must not fail any run."""
    if _namespace:
        _namespace.clear()
        gc.collect()


def _job(program: Json) -> tuple[Source, str, Options]:
    language = program["language"]
    tape_size = program["tapeSize"] if language == "aurora" else 0
    options = Options(optimize=program["optimize"], tape_size=tape_size or None)
    return files.from_text(program["source"], FILE_NAMES[language]), language, options


def _arguments(text: str) -> list[str]:
    try:
        return shlex.split(text)
    except ValueError:
        message = "a quote is never closed, or a `\\` has nothing after it"
        hint = 'arguments are split as in a shell: write `"two words"` or `"it\'s"`'
        raise AurorapyError([Diagnostic("error", message, "arguments", hint=hint)]) from None


class _Units:
    """We count a text in characters. The page counts in UTF-16 units, of which an emoji takes two."""

    def __init__(self, text: str) -> None:
        self._skipped = int(text.startswith("\ufeff"))  # A `Source` leaves out a byte-order mark.
        self._wide = [each.start() - self._skipped for each in re.finditer("[^\0-\uffff]", text)]

    def of(self, offset: int) -> int:
        return self._skipped + offset + bisect_left(self._wide, offset)

    def to_characters(self, units: int) -> int:
        return bisect_left(range(units), units, key=self.of)


class _Sink(io.RawIOBase):
    """An unbuffered stream, so that what a program prints before an endless loop is seen."""

    def __init__(self, write: Callable[[str], None]) -> None:
        self._write = write
        self._decode = codecs.getincrementaldecoder("utf-8")("replace").decode

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        self._write(self._decode(data))
        return len(data)


@contextlib.contextmanager
def _streams(text: str, write: Callable[[str], None]) -> Iterator[None]:
    outer = sys.stdin, sys.stdout
    sink: Any = _Sink(write)
    sys.stdin = io.TextIOWrapper(io.BytesIO(text.encode(errors="replace")), "utf-8")
    sys.stdout = io.TextIOWrapper(sink, "utf-8", "replace", write_through=True)
    try:
        yield
    finally:
        sys.stdin, sys.stdout = outer
