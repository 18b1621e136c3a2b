"""What the page asks of aurorapy. It runs on Pyodide; `worker.js` passes JSON in and out."""

import codecs
import contextlib
import gc
import io
import json
import shlex
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from tempfile import TemporaryDirectory
from typing import Any

from aurorapy import pipeline
from aurorapy.emit.translation import Namespace, Translation
from aurorapy.options import Options
from aurorapy.text import files
from aurorapy.text.diagnostics import AurorapyError, Diagnostic

FILE_NAMES = {language: f"main{extension}" for extension, language in pipeline.EXTENSIONS.items()}

_namespace: Namespace = {}  # the globals of the program that last ran


def translate(request: str) -> str:
    """A program's problems and, if none is an error, its Python as `explain` sees it."""
    from aurorapy.teach.alignment import align  # The worker that runs programs does without it.

    try:
        translation = _translation(json.loads(request))
        alignment = align(translation)
    except AurorapyError as failure:
        return _answer(failure.diagnostics, listing=None)
    listing = {
        "python": alignment.python,
        "sourceLines": [place and place.line for place in alignment.places],
        "programStart": alignment.helpers_end + 1,
        "helpers": alignment.helpers,
    }
    return _answer(translation.warnings, listing=listing)


def run(request: str, write: Callable[[str], None]) -> str:
    """Run a program, passing what it prints to `write`. Gives its errors, or its status and time."""
    program = json.loads(request)
    try:
        arguments = _arguments(program["args"])
        translation = _translation(program)
        # The files that a program writes are in memory, and last for one run.
        with TemporaryDirectory() as folder, contextlib.chdir(folder), _streams(program["input"], write):
            started = time.perf_counter()
            status = pipeline.execute(translation, _namespace, arguments)
            return _answer([], status=status, seconds=time.perf_counter() - started)
    except AurorapyError as failure:
        return _answer(failure.diagnostics)


def tidy() -> None:
    """Free what a run left. Freeing a long linked list can kill Pyodide, and that must not fail any run."""
    if _namespace:
        _namespace.clear()
        gc.collect()


def _translation(program: dict[str, Any]) -> Translation:
    language = program["language"]
    tape_size = program["tapeSize"] if language == "aurora" else 0
    options = Options(optimize=program["optimize"], tape_size=tape_size or None)
    return pipeline.translate(files.from_text(program["source"], FILE_NAMES[language]), language, options)


def _arguments(text: str) -> list[str]:
    try:
        return shlex.split(text)
    except ValueError:
        message = "a quote is never closed, or a `\\` has nothing after it"
        hint = 'arguments are split as in a shell: write `"two words"` or `"it\'s"`'
        raise AurorapyError([Diagnostic("error", message, "arguments", hint=hint)]) from None


def _answer(diagnostics: Iterable[Diagnostic], **rest: object) -> str:
    fields = "severity", "message", "hint", "line", "column", "length"
    problems = [{name: getattr(each, name) for name in fields} | {"text": str(each)} for each in diagnostics]
    return json.dumps({"problems": problems, **rest})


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
