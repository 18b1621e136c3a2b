"""The front end for Noa. Its modules, in the order that a program passes through them:

    lexer, parser      text to tokens, and tokens to the tree of `syntax`
    scopes             what each name means, with the `builtins` around the program
    analysis/          what each expression can be
    translation/       the Python for it

`compiler` runs the stages; `session` and `boundary` serve the REPL and callers in Python.
Each stage is imported when it is first needed, so that `KEYWORDS` costs next to nothing.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from aurorapy.noa import lexer
from aurorapy.noa.lexer import KEYWORDS

if TYPE_CHECKING:
    from aurorapy.emit.translation import Session, Translation
    from aurorapy.noa.syntax import Block
    from aurorapy.options import Options
    from aurorapy.text.findings import Findings
    from aurorapy.text.source import Source
    from aurorapy.text.tokens import Token

__all__ = ["KEYWORDS", "analyse", "new_session", "parse", "tokenize", "translate"]


def tokenize(source: Source, options: Options) -> list[Token]:
    return lexer.tokenize(source)


def parse(source: Source, options: Options) -> Block:
    from aurorapy.noa import parser

    return parser.parse(source)


def analyse(source: Source, options: Options) -> Findings:
    from aurorapy.noa import findings

    return findings.analyse(source)


def translate(source: Source, options: Options) -> Translation:
    from aurorapy.noa import compiler

    return compiler.translate(source, options)


def new_session(options: Options) -> Session:
    from aurorapy.noa.session import NoaSession

    return NoaSession(options)
