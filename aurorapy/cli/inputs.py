"""What the commands read: the options that they share, and the program that a target names."""

import functools
import os
import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import click

from aurorapy import pipeline
from aurorapy.cli.console import Unusable, reason, show, status_of, trying_to
from aurorapy.emit.translation import Translation
from aurorapy.options import Options
from aurorapy.text import files
from aurorapy.text.diagnostics import AurorapyError, CompileError, Diagnostic
from aurorapy.text.source import Source

Command = Callable[..., None]


class _Target(click.Path):
    def shell_complete(self, ctx: click.Context, param: click.Parameter, incomplete: str) -> list[Any]:
        from click.shell_completion import CompletionItem

        profiles = [CompletionItem(name) for name in _profiles() if name.startswith(incomplete)]
        return [*profiles, *super().shell_complete(ctx, param, incomplete)]


# These types only tell the shell what to complete. The checks come when a file is read or written.
FILE = click.Path(allow_dash=True, readable=False)
TARGET = _Target(allow_dash=True, readable=False)


def aurora_options(command: Command) -> Command:
    """Adds the parameter `options`, which has the dialect and the tape size."""

    @functools.wraps(command)
    def with_options(dialect: str | None, tape_size: int | None, **others: object) -> None:
        command(options=Options(dialect=dialect, tape_size=tape_size), **others)

    size = click.option(
        "-t", "--tape-size", type=int, metavar="N", help="Bytes in an Aurora 0.7 tape: 1 to 32."
    )
    dialects = click.Choice(["0.1", "0.7"])
    dialect = click.option("--dialect", type=dialects, help="Aurora's dialect, if not the one it uses.")
    return dialect(size(with_options))


def language_options(command: Command) -> Command:
    """Adds the parameters `language` and `options`."""
    languages = click.Choice([*pipeline.EXTENSIONS.values()], case_sensitive=False)
    language = click.option("--language", type=languages, help="The language, where no extension says it.")
    return language(aurora_options(command))


class Program(NamedTuple):
    source: Source
    language: str

    def translate(self, options: Options) -> Translation:
        """Translate, and show the warnings."""
        translation = pipeline.translate(self.source, self.language, options)
        show(translation.warnings)
        return translation


def load(target: str | None, language: str | None) -> Program:
    """A target is a file, `-` for standard input, a profile of the nearest `aurora.toml`, or a project."""
    if target is None or not (language or target == "-" or pipeline.language_of(target)):
        target, language = _profile_entry(target), "aurora"
    return decoded(read(target), target, language)


def read(path: str) -> bytes:
    """Enough of a file, or of standard input, to tell whether it is too long."""
    if path == "-":
        return sys.stdin.buffer.read(files.MAX_SOURCE_BYTES + 1) if sys.stdin else b""
    with trying_to("read this file", path), open(path, "rb") as file:
        return file.read(files.MAX_SOURCE_BYTES + 1)


def decoded(data: bytes, path: str, language: str | None) -> Program:
    source = files.decode(data, "<stdin>") if path == "-" else files.decode(data, path, path)
    return Program(source, language or pipeline.language_of(path) or "aurora")


class Batch:
    """A command's way through many files. It goes on after a failure, and keeps the worst exit status."""

    def __init__(self) -> None:
        self.status = 0
        self._shown: set[Diagnostic] = set()  # A module's mistake turns up again in each file that uses it.

    def files(self, paths: Iterable[str], language: str | None) -> list[str]:
        """Each source file that the paths stand for, once."""
        found = []
        for path in paths:
            with self.going_on():
                found += _expand(path, language)
        return [*dict.fromkeys(found)]

    def report(self, diagnostics: Sequence[Diagnostic]) -> None:
        show(each for each in diagnostics if each not in self._shown)
        self._shown.update(diagnostics)

    @contextmanager
    def going_on(self) -> Iterator[None]:
        try:
            yield
        except AurorapyError as failure:
            self.report(failure.diagnostics)
            self.status = max(self.status, status_of(failure))


def _expand(path: str, language: str | None) -> list[str]:
    """The source files that a path stands for: those of a folder, or else itself."""
    if sys.platform == "win32" and not os.path.exists(path):  # Its shells leave `*.ar` to us.
        import glob

        return sorted(glob.glob(path)) or [path]
    return files_in(path, language) if is_folder(path) else [path]


def is_folder(target: str) -> bool:
    """A profile of the same name comes first."""
    return target != "-" and os.path.isdir(target) and target not in _profiles()


def files_in(folder: str, language: str | None = None) -> list[str]:
    """The source files in or below a folder, in order. What is hidden, like `.git`, is left out."""

    def refuse(failure: OSError) -> None:
        raise Unusable(failure.filename, f"cannot read this folder: {reason(failure)}")

    found = []
    for parent, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = [each for each in folders if not each.startswith(".")]
        for name in names:
            own = pipeline.language_of(name)
            if own and language in (None, own) and not name.startswith("."):
                found.append(os.path.normpath(os.path.join(parent, name)))
    if not found:
        raise Unusable(folder, f"there is no {language or 'source'} file in or below this folder")
    return sorted(found, key=os.fsencode)


def _profiles() -> Collection[str]:
    from aurorapy.aurora import manifest

    try:
        project = manifest.governing(os.curdir)
    except AurorapyError:  # It is reported when a file needs it.
        return ()
    return project.profiles if project else ()


def _profile_entry(name: str | None) -> str:
    from aurorapy.aurora import manifest

    project = manifest.governing(os.curdir)
    if name and not (project and name in project.profiles):
        if os.path.isfile(os.path.join(name, manifest.FILE_NAME)):
            return manifest.entry_of(manifest.governing(name), "main")
        meant = next((name + each for each in pipeline.EXTENSIONS if os.path.isfile(name + each)), None)
        if meant:
            message = "there is no profile of this name, and a file needs its extension"
            raise CompileError([Diagnostic("error", message, name, hint=f"did you mean `{meant}`?")])
        if name.lower().endswith(".pyz"):
            hint = f"to run it, use `aurorapy eval {name}`"
            raise Unusable(name, "this is a built program, not a source file", hint)
        if os.path.isfile(name) or "." in name:
            hint = "use a file that ends in .ar, .noa or .amu, or name the language with --language"
            raise Unusable(name, "this is no profile, and its extension names no language", hint)
    return manifest.entry_of(project, name or "main")
