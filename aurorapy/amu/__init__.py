"""The front end for amu. Its parts, in the order that a program passes through them:

    lexer, parser   text to tokens, and tokens to the tree of `syntax`
    checker/        names, `types` and compile-time values, giving the tree of `checked`
    analysis/       what must be boxed, copied or wrapped, and what need not be
    translation/    the Python

`compiler` runs the stages, `boundary` serves callers in Python, and `findings` tells tools what the
checker knows. Each stage is imported when it is first needed, so that `KEYWORDS` costs little.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from aurorapy.amu import lexer
from aurorapy.amu.lexer import KEYWORDS
from aurorapy.text.diagnostics import Report

if TYPE_CHECKING:
    from aurorapy.amu.syntax import Block
    from aurorapy.emit.translation import Translation
    from aurorapy.options import Options
    from aurorapy.text.findings import Findings
    from aurorapy.text.source import Source
    from aurorapy.text.tokens import Token

__all__ = ["KEYWORDS", "analyse", "new_session", "parse", "tokenize", "translate"]

new_session = None  # A label is visible above its declaration, so a program cannot arrive in pieces.


def tokenize(source: Source, options: Options) -> list[Token]:
    return lexer.tokenize(source, Report())


def parse(source: Source, options: Options) -> Block:
    from aurorapy.amu import parser

    return parser.parse(source)


def analyse(source: Source, options: Options) -> Findings:
    from aurorapy.amu.findings import analyse

    return analyse(source)


def translate(source: Source, options: Options) -> Translation:
    from aurorapy.amu.compiler import translate

    return translate(source, options)
