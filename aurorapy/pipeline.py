"""Picks a program's language and runs the stages: the one door for every tool.

    source text -> tokens -> syntax tree -> resolved names -> Python tree -> `execute` or `write`

A front end is imported only when a program needs it, and the writer only when text is asked for.
"""

from __future__ import annotations

import ast
import importlib
import os
from collections.abc import Callable, Collection
from typing import TYPE_CHECKING, NamedTuple, Protocol, cast

from aurorapy.emit import assembly, py
from aurorapy.emit.execution import execute, run_stage
from aurorapy.emit.translation import Session, Translation
from aurorapy.options import Options
from aurorapy.text.diagnostics import CompileError
from aurorapy.text.source import Source
from aurorapy.text.tokens import Token

if TYPE_CHECKING:
    from aurorapy.text.findings import Findings
    from aurorapy.text.style import Style
    from aurorapy.tuning.rules import Pass

__all__ = [
    "EXTENSIONS",
    "Stage",
    "analyse",
    "execute",
    "front_end",
    "language_of",
    "module",
    "parse",
    "passes",
    "style",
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


def style(language: str) -> Style:
    """What the formatter and the editor need to know of a language."""
    front_end(language)
    return cast("Style", importlib.import_module(f"aurorapy.{language}.style").STYLE)


def tokenize(source: Source, language: str, options: Options) -> list[Token]:
    return run_stage(source.name, lambda: front_end(language).tokenize(source, options))


def parse(source: Source, language: str, options: Options) -> object:
    return run_stage(source.name, lambda: front_end(language).parse(source, options))


def analyse(source: Source, language: str, options: Options) -> Findings:
    """What each name means, and each type that is known: of broken text, as much as can be made out."""
    from aurorapy.text.findings import Findings

    try:
        return run_stage(source.name, lambda: front_end(language).analyse(source, options))
    except CompileError as refusal:  # The text is past one of Python's limits.
        return Findings([source], diagnostics=[*refusal.diagnostics])


def translate(source: Source, language: str, options: Options) -> Translation:
    return run_stage(source.name, lambda: front_end(language).translate(source, options))


class Stage(NamedTuple):
    """The program's Python, without its helpers, after one pass."""

    name: str
    sentence: str
    text: str
    statements: list[ast.stmt]


def passes(source: Source, language: str, options: Options) -> list[Stage]:
    """The Python as the translator left it, and then after each pass that ran, whether it changed or not."""
    from aurorapy.emit.generator import generate

    stages: list[Stage] = []

    def watch(done: Pass | None, statements: list[ast.stmt]) -> None:
        if done is None:  # This is a new start: amu also translates what it runs while compiling.
            stages.clear()
        name, sentence = done[:2] if done else ("translation", "Turns the syntax tree into plain Python.")
        copies = [py.copy(each) for each in statements]
        stages.append(Stage(name, sentence, generate(copies), copies))

    translate(source, language, options._replace(watch=watch))
    return stages


def module(translation: Translation) -> ast.Module:
    """The tree of the stand-alone program."""
    return run_stage(translation.source.name, lambda: assembly.module(translation))


def write(translation: Translation, formatted: bool = True) -> str:
    """The text of the stand-alone program."""
    from aurorapy.emit import writer

    return writer.write(translation, formatted)
