"""Reads a program: chooses its dialect, then parses its entry file and, depth first, the modules it uses."""

import os

from aurorapy.aurora import dialects, lexer, manifest
from aurorapy.aurora.dialects import Dialect
from aurorapy.aurora.manifest import Project
from aurorapy.aurora.parser import Parser
from aurorapy.aurora.shapes import Known, Shapes
from aurorapy.aurora.syntax import File
from aurorapy.options import Options, Purpose
from aurorapy.text.diagnostics import CompileError, Edit, Report, cure, error
from aurorapy.text.source import Source, Span
from aurorapy.text.tokens import Token

STANDARD_MODULES = {
    "std/evm/storage": """\
#- Keeps a value under a key, and gives the value back.
ident set = defer { ident key = feed(0); ident value = feed(1); sstore key value; };

#- Gives what is kept under a key, or zeros.
ident get = defer { ident key = feed(0); sload key; };
"""
}


class Reader:
    """Parses files in one dialect. `files` lists them in the order they run: imports before importer."""

    parser = Parser

    def __init__(self, dialect: Dialect, project: Project | None, options: Options, report: Report) -> None:
        self.dialect = dialect
        self.report = report
        self.files: list[File] = []
        self.shapes: list[Shapes] = []  # for each of `files`
        self.loaded: dict[str, Known] = {}
        self._project = project
        self._read = options.read
        self._entry: str | None = None
        self._loading: list[str] = []

    def tokenize(self, source: Source) -> list[Token]:
        return lexer.tokenize(source)

    def read(self, tokens: list[Token], known: Known) -> File:
        """Parse a file whose keywords are reserved."""
        if not known.module:
            self._entry = tokens[0].source.path
        parser = self.parser(tokens, self.report, self.dialect, known, self._load)
        file = parser.file()
        self.report.stop_if_failed()
        self.files.append(file)
        self.shapes.append(parser.shapes)
        return file

    def where_bound(self, known: Known, name: Span) -> str | None:
        """A hint about an unbound name, if a module has it, or the file that a test is named after."""
        for alias, home in known.aliases.items():
            if name.text in home.members:
                hint = f"the module `{home.module}` has it: write `{alias}.{name.text}`"
                return cure(hint, Edit(name.start, name.start, f"{alias}."))
        if not (path := name.source.path or "").endswith(".test.ar"):
            return None
        stem = path.removesuffix(".test.ar")
        try:
            if name.text not in lexer.bound_names(self.tokenize(self._read(f"{stem}.ar"))):
                return None
        except (OSError, CompileError):
            return None
        alias, whole = os.path.basename(stem), os.path.abspath(stem)
        module, move = alias, f"move it into `{self._roots()[0]}/`, "
        for root in self._roots():
            if (inside := whole.removeprefix(os.path.join(os.path.abspath(root), ""))) != whole:
                module, move = inside.replace(os.sep, "/"), ""
        use = f"start with `use {module} as {alias};`, and write `{alias}.{name.text}`"
        return f"a test does not see the names of {alias}.ar by itself: {move}{use}"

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
        tokens = dialects.reserve_keywords(self.tokenize(self._source(module, span)), self.dialect)
        known = Known(module)
        self._loading.append(module)
        try:
            self.read(tokens, known)
        finally:
            self._loading.pop()
        self.loaded[module] = known
        return known

    def _source(self, module: str, span: Span) -> Source:
        # Forward slashes work on Windows too, and these paths are written into the Python.
        paths = [os.path.normpath(f"{root}/{module}.ar").replace(os.sep, "/") for root in self._roots()]
        for path in paths:
            try:
                source = self._read(path)
            except (FileNotFoundError, NotADirectoryError):
                continue
            except OSError as failure:
                message = f"cannot read the module `{module}` from {path}: {failure.strerror}"
                raise error(span, message) from None
            if self._entry and _is_same_file(path, self._entry):
                raise error(span, f"`{module}` is the entry file of this program, so it cannot be imported")
            return source
        if module in STANDARD_MODULES:
            return Source(STANDARD_MODULES[module], f"{module}.ar")
        hint = f"modules are sought under `{self._roots()[0]}`, starting from the working directory"
        hint += " and then from the manifest's folder" * (len(paths) > 1)
        if module.startswith("std/"):
            hint = f"aurorapy comes with {', '.join(f'`{each}`' for each in STANDARD_MODULES)}"
        raise error(span, f"cannot find the module `{module}`: there is no file {' or '.join(paths)}", hint)

    def _roots(self) -> list[str]:
        """Where modules are sought: the source root from the working directory, then from the manifest."""
        if not (project := self._project):
            return [manifest.DEFAULT_SOURCE_ROOT]
        if project.root == os.getcwd() or os.path.isabs(project.source_root):
            return [project.source_root]
        # By way of the entry, the path is absolute only if the user's own is.
        start = os.path.dirname(self._entry or "")
        folder = os.path.join(start, os.path.relpath(project.root, start or os.curdir))
        return [project.source_root, os.path.join(folder, project.source_root)]


def _is_same_file(one: str, other: str) -> bool:
    try:
        return os.path.samefile(one, other)
    except OSError:  # An editor has not saved it yet.
        return os.path.abspath(one) == os.path.abspath(other)


def project_of(source: Source, options: Options) -> Project | None:
    return manifest.governing(os.path.dirname(source.path), options.read) if source.path else None


def dialect_of(tokens: list[Token], project: Project | None, options: Options, file: str) -> Dialect:
    """The dialect of the program that starts with these tokens, at its tape size."""
    if options.dialect:
        dialect = dialects.named(options.dialect)
    else:
        leans_to_0_7 = options.tape_size or project or options.purpose is Purpose.TEST
        dialect = dialects.used_by(tokens) or (dialects.AURORA_0_7 if leans_to_0_7 else dialects.AURORA_0_1)
    size = options.tape_size or (project.tape_size if project and not dialect.has_reels else None)
    return dialects.sized(dialect, size, file)


def open_program(source: Source, options: Options, report: Report) -> tuple[Reader, list[Token]]:
    """A reader for the program that starts in `source`, and the tokens of that file."""
    tokens = lexer.tokenize(source)
    project = project_of(source, options)
    report.warnings += project.warnings if project else []
    dialect = dialect_of(tokens, project, options, source.name)
    return Reader(dialect, project, options, report), dialects.reserve_keywords(tokens, dialect)
