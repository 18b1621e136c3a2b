"""Picks a program's language and runs the stages: the one door for every tool.

    source text -> tokens -> syntax tree -> resolved names -> Python tree -> `execute` or `write`

A front end is imported only when a program needs it, and the writer only when text is asked for.
"""

from __future__ import annotations

import ast
import importlib
import os
from collections.abc import Callable, Collection
from typing import TYPE_CHECKING, Protocol, cast

from aurorapy.emit import assembly
from aurorapy.emit.execution import compiling, execute
from aurorapy.emit.translation import Session, Translation
from aurorapy.options import Options
from aurorapy.text.diagnostics import CompileError
from aurorapy.text.source import Source
from aurorapy.text.tokens import Token

if TYPE_CHECKING:
    from aurorapy.text.findings import Findings

__all__ = [
    "EXTENSIONS",
    "analyse",
    "execute",
    "front_end",
    "language_of",
    "module",
    "parse",
    "tokenize",
    "translate",
    "write",
]

EXTENSIONS = {".ar": "aurora", ".noa": "noa", ".amu": "amu"}


class FrontEnd(Protocol):
    """What the package of each language offers. Every stage raises `CompileError`."""

    KEYWORDS: Collection[str]
    new_session: Callable[[Options], Session] | None  # None for a language without a REPL

    def tokenize(self, source: Source, options: Options) -> list[Token]: ...

    def parse(self, source: Source, options: Options) -> object:
        """The syntax tree: dataclasses, with lists or tuples of children."""

    def analyse(self, source: Source, options: Options) -> Findings:
        """Names and types, with no Python made. It alone raises nothing: errors are among the findings."""

    def translate(self, source: Source, options: Options) -> Translation: ...


def language_of(file: str) -> str | None:
    """The language that a file's extension names."""
    return EXTENSIONS.get(os.path.splitext(file)[1].lower())


def front_end(language: str) -> FrontEnd:
    if language not in EXTENSIONS.values():
        raise ValueError(f"unknown language {language!r}: choose from {', '.join(EXTENSIONS.values())}")
    return cast(FrontEnd, importlib.import_module(f"aurorapy.{language}"))


def tokenize(source: Source, language: str, options: Options) -> list[Token]:
    with compiling(source.name):
        return front_end(language).tokenize(source, options)


def parse(source: Source, language: str, options: Options) -> object:
    with compiling(source.name):
        return front_end(language).parse(source, options)


def analyse(source: Source, language: str, options: Options) -> Findings:
    """What each name means, and each type that is known: of broken text, as much as can be made out."""
    from aurorapy.text.findings import Findings

    try:
        with compiling(source.name):
            return front_end(language).analyse(source, options)
    except CompileError as refusal:  # The text is past one of Python's limits.
        return Findings([source], diagnostics=[*refusal.diagnostics])


def translate(source: Source, language: str, options: Options) -> Translation:
    with compiling(source.name):
        return front_end(language).translate(source, options)


def module(translation: Translation) -> ast.Module:
    """The tree of the stand-alone program."""
    with compiling(translation.source.name):
        return assembly.module(translation)


def write(translation: Translation, formatted: bool = True) -> str:
    """The text of the stand-alone program."""
    from aurorapy.emit import writer

    return writer.write(translation, formatted)
