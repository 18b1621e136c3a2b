"""The files that an editor has open, and those on disk around them. An open buffer wins over the disk.

An analysis remembers each file that it asked for, found or not, and is made again when one of them
has changed. That is all it takes for an edit to a module or a manifest to reach its importers.
"""

import contextlib
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from aurorapy import pipeline
from aurorapy.editor.analysis import Analysis
from aurorapy.options import Options
from aurorapy.text import files
from aurorapy.text.diagnostics import CompileError
from aurorapy.text.findings import Declaration, Findings
from aurorapy.text.source import Source


class Buffer(Source):
    """The text of an open file. Each edit makes a new one."""

    def __init__(self, text: str, uri: str, path: str | None, language: str | None, version: int) -> None:
        path = path and os.path.realpath(path)
        super().__init__(text, path or uri, path)
        self.uri = uri
        self.language = language
        self.version = version
        self.mark = "\ufeff" * text.startswith("\ufeff")  # The editor counts it, and `text` does not.
        self.line_end = found[0] if (found := re.search("\r\n?|\n", text)) else "\n"


class Workspace:
    def __init__(self) -> None:
        self.folders: list[str] = []  # those that the editor has open
        self.buffers: dict[str, Buffer] = {}  # by URI, the last edited last
        self._analyses: dict[str, tuple[Analysis, dict[str, object]]] = {}

    def put(self, buffer: Buffer) -> None:
        self.buffers.pop(buffer.uri, None)
        self.buffers[buffer.uri] = buffer

    def close(self, uri: str) -> None:
        self.buffers.pop(uri, None)
        self._analyses.pop(uri, None)

    def analysis(self, uri: str) -> Analysis | None:
        """Of an open program, as it is now. Its project's folder becomes the working directory."""
        buffer = self.buffers.get(uri)
        if buffer is None or buffer.language is None:
            return None
        with contextlib.suppress(OSError):
            os.chdir(self._root(buffer, buffer.language))
        analysis, inputs = self._analyses.get(uri, (None, {}))
        is_stale = any(self._stamp(path) != stamp for path, stamp in inputs.items())
        if analysis is None or analysis.source is not buffer or is_stale:
            inputs = {}
            analysis = self._analyse(buffer, buffer.language, inputs)
            self._analyses[uri] = analysis, inputs
        return analysis

    def others(self, analysis: Analysis, declarations: list[Declaration]) -> list[Analysis]:
        """The project's other programs, open or not, that hold the file of one of `declarations`."""
        homes = {each.span.source.path for each in declarations} - {None}
        if not homes or not pipeline.style(analysis.language).manifest:
            return []
        clues = {each.name for each in declarations} | {Path(home or "").stem for home in homes}
        found = [
            self._analyse(source, language, {})
            for source, language in self._mentioning(clues, [self._root(analysis.source, analysis.language)])
            if language == analysis.language and source.path != analysis.source.path
        ]
        return [each for each in found if any(source.path in homes for source in each.findings.sources)]

    def search(self, text: str) -> Iterator[Analysis]:
        """Each program in the editor's folders that has `text` in it, in any letter case."""
        for source, language in self._mentioning([text], self.folders):
            with contextlib.suppress(OSError):
                os.chdir(self._root(source, language))
            yield self._analyse(source, language, {})

    def _analyse(self, source: Source, language: str, inputs: dict[str, object]) -> Analysis:
        def read(path: str) -> Source:
            path = os.path.realpath(path)
            inputs[path] = self._stamp(path)
            return self._read(path)

        options = Options(read=read)
        try:
            files.from_text(source.text, source.name)
        except CompileError as refusal:  # It is too long, or no text.
            return Analysis(source, language, options, Findings([source], diagnostics=[*refusal.diagnostics]))
        return Analysis(source, language, options)

    def _open_at(self, path: str) -> Buffer | None:
        return next((each for each in self.buffers.values() if each.path == path), None)

    def _read(self, path: str) -> Source:
        if buffer := self._open_at(path):
            return buffer
        if os.path.exists(path) and not os.path.isfile(path):  # Reading a pipe would never end.
            raise OSError(0, "it is not a file")
        return files.read_source(path)

    def _stamp(self, path: str) -> object:
        """Something that changes when the text at `path` does."""
        with contextlib.suppress(OSError):
            return self._open_at(path) or ((status := os.stat(path)).st_mtime_ns, status.st_size)
        return None

    def _root(self, source: Source, language: str) -> str:
        """Where a program would be run from: beside its manifest, or else beside the `src` of its modules."""
        if source.path is None:
            return self.folders[0] if self.folders else os.curdir
        above = [*Path(source.path).parents]
        manifest = pipeline.style(language).manifest
        projects = [each for each in above if manifest and self._stamp(str(each / manifest))]
        top = next((each for each in above if str(each) in self.folders), None)
        beside_src = (each.parent for each in above if each.name == "src")
        near = above[: above.index(top) + 1] if top else [above[0], *beside_src]
        return str(next(iter(projects or [each for each in near if os.path.isdir(each / "src")]), above[0]))

    def _mentioning(self, clues: Iterable[str], roots: list[str]) -> Iterator[tuple[Source, str]]:
        """The open programs, and those in or below `roots`, that have one of `clues` in their text."""
        pattern = re.compile("|".join(map(re.escape, clues)), re.IGNORECASE)
        paths = set()
        for root in roots:
            for parent, folders, names in os.walk(root):
                folders[:] = [each for each in folders if not each.startswith(".") and each != "node_modules"]
                paths |= {
                    os.path.realpath(os.path.join(parent, each))
                    for each in filter(pipeline.language_of, names)
                }
        found: list[tuple[Source, str | None]] = [(each, each.language) for each in self.buffers.values()]
        for path in sorted(paths - {each.path for each in self.buffers.values()}):
            with contextlib.suppress(OSError, CompileError):
                found.append((self._read(path), pipeline.language_of(path)))
        return ((source, language) for source, language in found if language and pattern.search(source.text))
