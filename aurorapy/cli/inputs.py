"""What the commands read: the options that they share, and the program that a target names."""

import os
import sys
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import click

from aurorapy import pipeline
from aurorapy.cli.console import Unusable, reason, show
from aurorapy.emit.translation import Translation
from aurorapy.options import Options
from aurorapy.text import files
from aurorapy.text.source import Source

F = TypeVar("F", bound=Callable[..., Any])

TARGET = click.Path(allow_dash=True, readable=False)  # for the shell's completion; `load` does the checks


def aurora_options(command: F) -> F:
    """Adds the parameters `dialect` and `tape_size`."""
    size = click.option(
        "-t", "--tape-size", type=int, metavar="N", help="Bytes in an Aurora 0.7 tape: 1 to 32."
    )
    dialects = click.Choice(["0.1", "0.7"])
    dialect = click.option("--dialect", type=dialects, help="Aurora's dialect, if not the one it uses.")
    return dialect(size(command))


def language_options(command: F) -> F:
    """Adds the parameters `language`, `dialect` and `tape_size`."""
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
    """A target is a file, `-` for standard input, or a profile of the nearest `aurora.toml`."""
    if target == "-":
        data = sys.stdin.buffer.read(files.MAX_SOURCE_BYTES + 1) if sys.stdin else b""
        return Program(files.decode(data, "<stdin>"), language or "aurora")
    if target is None or not (language or pipeline.language_of(target)):
        target, language = _profile_entry(target), "aurora"
    try:
        return Program(files.read_source(target), language or pipeline.language_of(target) or "aurora")
    except OSError as failure:
        raise Unusable(target, f"cannot read this file: {reason(failure)}") from None


def _profile_entry(name: str | None) -> str:
    from aurorapy.aurora import manifest

    project = manifest.governing(os.curdir)
    if name and not (project and name in project.profiles) and (os.path.isfile(name) or "." in name):
        hint = "use a file that ends in .ar, .noa or .amu, or name the language with --language"
        raise Unusable(name, "this is no profile, and its extension names no language", hint)
    return manifest.entry_of(project, name or "main")
