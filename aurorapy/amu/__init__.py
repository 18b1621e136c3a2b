"""The front end for amu. Its parts, in the order that a program passes through them:

    lexer, parser   text to tokens, and tokens to the tree of `syntax`
    checker/        names, `types` and compile-time values, giving the tree of `checked`
    analysis/       what must be boxed, copied or wrapped, and what need not be
    translator/     the Python

`compiler` runs the stages, and `boundary` serves callers in Python. Each stage is imported when it is
first needed, so that `KEYWORDS` costs next to nothing.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from aurorapy.amu import lexer
from aurorapy.amu.lexer import KEYWORDS

if TYPE_CHECKING:
    from aurorapy.amu.syntax import Block
    from aurorapy.emit.translation import Translation
    from aurorapy.options import Options
    from aurorapy.text.source import Source
    from aurorapy.text.tokens import Token

__all__ = ["KEYWORDS", "new_session", "parse", "tokenize", "translate"]

new_session = None  # A label is visible above its declaration, so a program cannot arrive in pieces.


def tokenize(source: Source, options: Options) -> list[Token]:
    return lexer.tokenize(source)


def parse(source: Source, options: Options) -> Block:
    from aurorapy.amu import parser

    return parser.parse(source)


def translate(source: Source, options: Options) -> Translation:
    from aurorapy.amu.compiler import translate

    return translate(source, options)
