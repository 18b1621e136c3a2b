"""The front end for Aurora, in its dialects 0.1 and 0.7. A program passes through these in order:

    lexer, dialects, parser     text to tokens, and tokens to the tree of `syntax`; `modules` finds the files
    hints, habits               what to tell the author of a mistake
    scopes                      what each name means, as far as its own function can tell
    analysis/                   what each call reaches, and so what the other names mean
    translation/                the Python for it

`compiler` runs the stages. `findings` serves tools, `session` the REPL, and `boundary` callers in Python.
Each stage is imported when it is first needed, so that `KEYWORDS` costs next to nothing.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from aurorapy.aurora.lexer import KEYWORDS
from aurorapy.options import Options
from aurorapy.text.diagnostics import Report
from aurorapy.text.source import Source
from aurorapy.text.tokens import Token

if TYPE_CHECKING:
    from aurorapy.aurora.syntax import File
    from aurorapy.emit.translation import Session, Translation
    from aurorapy.text.findings import Findings

__all__ = ["KEYWORDS", "analyse", "new_session", "parse", "tokenize", "translate"]


def tokenize(source: Source, options: Options) -> list[Token]:
    from aurorapy.aurora import modules

    return modules.open_program(source, options, Report())[1]


def parse(source: Source, options: Options) -> File:
    from aurorapy.aurora import modules, shapes

    reader, tokens = modules.open_program(source, options, Report())
    return reader.read(tokens, shapes.Known(""))


def analyse(source: Source, options: Options) -> Findings:
    from aurorapy.aurora import findings

    return findings.analyse(source, options)


def translate(source: Source, options: Options) -> Translation:
    from aurorapy.aurora import compiler

    return compiler.translate(source, options)


def new_session(options: Options) -> Session:
    from aurorapy.aurora.session import AuroraSession

    return AuroraSession(options)
