"""Reads a program: settles its dialect, then parses its entry file and, depth first, the modules it uses."""

import os

from aurorapy.aurora import dialects, lexer, manifest
from aurorapy.aurora.dialects import Dialect
from aurorapy.aurora.parser import Parser
from aurorapy.aurora.shapes import Known
from aurorapy.aurora.syntax import File
from aurorapy.options import Options
from aurorapy.text.diagnostics import Report, error
from aurorapy.text.files import read_source
from aurorapy.text.source import Source, Span
from aurorapy.text.tokens import Token


class Reader:
    """Parses files in one dialect. `files` lists them in the order they run: imports before importer."""

    def __init__(self, dialect: Dialect, project: manifest.Project | None, report: Report) -> None:
        self.dialect = dialect
        self.report = report
        self.files: list[File] = []
        self.loaded: dict[str, Known] = {}
        self._root = project.source_root if project else manifest.DEFAULT_SOURCE_ROOT
        self._entry: str | None = None
        self._loading: list[str] = []

    def read(self, tokens: list[Token], known: Known) -> File:
        if not known.module:
            self._entry = tokens[0].source.path
        dialects.reserve_keywords(tokens, self.dialect)
        file = Parser(tokens, self.report, self.dialect, known, self._load).file()
        self.report.stop_if_failed()
        self.files.append(file)
        return file

    def _load(self, module: str, span: Span) -> Known:
        if module in self.loaded:
            return self.loaded[module]
        if module in self._loading:
            circle = " uses ".join(
                f"`{each}`" for each in [*self._loading[self._loading.index(module) :], module]
            )
            raise error(
                span, f"these modules form a cycle: {circle}", "move what they share to a third module"
            )
        tokens = lexer.tokenize(self._source(module, span))
        known = Known(module)
        self._loading.append(module)
        try:
            self.read(tokens, known)
        finally:
            self._loading.pop()
        self.loaded[module] = known
        return known

    def _source(self, module: str, span: Span) -> Source:
        path = os.path.normpath(os.path.join(self._root, f"{module}.ar"))
        try:
            source = read_source(path)
        except (FileNotFoundError, NotADirectoryError):
            hint = f"modules are sought under `{self._root}`, starting from the working directory"
            raise error(span, f"cannot find the module `{module}`: there is no file {path}", hint) from None
        except OSError as failure:
            raise error(span, f"cannot read the module `{module}` from {path}: {failure.strerror}") from None
        if self._entry and os.path.exists(self._entry) and os.path.samefile(path, self._entry):
            raise error(span, f"`{module}` is the entry file of this program, so it cannot be imported")
        return source


def open_program(source: Source, options: Options, report: Report) -> tuple[Reader, list[Token]]:
    """A reader for the program that starts in `source`, and the tokens of that file."""
    tokens = lexer.tokenize(source)
    project = manifest.governing(os.path.dirname(source.path)) if source.path else None
    if options.dialect:
        dialect = dialects.named(options.dialect)
    else:
        undecided = dialects.AURORA_0_7 if options.tape_size or project else dialects.AURORA_0_1
        dialect = dialects.used_by(tokens) or undecided
    if project and not options.tape_size:
        dialect = dialects.sized(dialect, project.tape_size, project.file)
    else:
        dialect = dialects.sized(dialect, options.tape_size, source.name)
    return Reader(dialect, project, report), tokens
