"""Makes a tree of broken text, so that an editor still knows its names. Nothing here reports a mistake.

A lenient `Cursor` takes missing punctuation as written. Here, an operand that cannot be finished also
leaves its parts behind. So `ident f = defer { ident p = P{1, 2}; printd(p.` is read as if it
ended in `printd(p); };`.
"""

import contextlib
from collections.abc import Callable
from functools import cached_property
from typing import TypeVar

from aurorapy.aurora import dialects, lexer, modules, syntax
from aurorapy.aurora.parser import Parser
from aurorapy.aurora.scopes import Resolution, Resolver
from aurorapy.aurora.shapes import Known
from aurorapy.aurora.syntax import Expression
from aurorapy.options import Options
from aurorapy.text.diagnostics import CompileError
from aurorapy.text.source import Source
from aurorapy.text.tokens import Lenient, Token

T = TypeVar("T")


def salvage(source: Source, options: Options) -> tuple[modules.Reader, Resolution]:
    """What `compiler.resolve` gives, for a program that it refuses."""
    tokens, project, dialect = _tokenize(source), None, dialects.AURORA_0_7
    with contextlib.suppress(CompileError):
        project = modules.project_of(source, options)
    with contextlib.suppress(CompileError):
        dialect = modules.dialect_of(tokens, project, options, source.name)
    reader = _Reader(dialect, project, options, Lenient())
    reader.read(dialects.reserve_keywords(tokens, dialect), Known(""))
    found = Resolution(dialect)
    for file in reader.files:
        Resolver(found, file.module, reader.report).sequence(file.body)
    return reader, found


def _tokenize(source: Source) -> list[Token]:
    try:
        return lexer.tokenize(source)
    except CompileError:
        return lexer.tokenize(source, strings_end_with_lines=True)


class _Parser(Parser):
    @cached_property
    def parts(self) -> list[Expression]:
        """The finished operands and blocks that are not yet inside a finished one."""
        return []

    def operand(self) -> Expression:
        first, start, state = self.token, len(self.parts), (self.prefixes, self.first_operand_depth)
        made = self.attempt(super().operand)
        self.prefixes, self.first_operand_depth = state
        self.parts[start:] = [made or syntax.Broken(self.parts[start:], first.to(self.token))]
        return self.parts[-1]

    def block(self) -> syntax.Block:
        start = len(self.parts)
        block = super().block()
        self.parts[start:] = [block]
        return block

    def suffix(self, operand: Expression, first: Token) -> Expression:
        return self.attempt(lambda: Parser.suffix(self, operand, first)) or operand

    def returning(self, block: syntax.Block | syntax.Defer) -> Expression:
        return self.attempt(lambda: Parser.returning(self, block)) or block

    def terminated(self) -> Expression:
        expression = self.expression()
        self.accept(";")
        return expression

    def name(self, what: str) -> Token:
        if self.token.kind != lexer.NAME:
            raise self.unexpected(what)
        return self.advance()

    def unexpected(self, wanted: str, hint: str | None = None) -> CompileError:
        return CompileError([])

    def attempt(self, rule: Callable[[], T]) -> T | None:
        depth = len(self.open)
        try:
            return rule()
        except CompileError:
            del self.open[depth:]
            return None


class _Reader(modules.Reader):
    parser = _Parser

    def tokenize(self, source: Source) -> list[Token]:
        return _tokenize(source)
