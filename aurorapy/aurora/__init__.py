"""The front end for Aurora, in its dialects 0.1 and 0.7.

    lexer -> dialects -> parser -> scopes -> calls -> signatures, naming -> translator -> tuning

Only the lexer is imported with the package, since a highlighter needs no more.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from aurorapy.aurora.lexer import KEYWORDS
from aurorapy.options import Options, Purpose
from aurorapy.text.diagnostics import Report
from aurorapy.text.source import Source
from aurorapy.text.tokens import Token

if TYPE_CHECKING:
    from aurorapy.aurora.syntax import File
    from aurorapy.emit.translation import Session, Translation

__all__ = ["KEYWORDS", "new_session", "parse", "tokenize", "translate"]


def tokenize(source: Source, options: Options) -> list[Token]:
    from aurorapy.aurora import dialects, modules

    reader, tokens = modules.open_program(source, options, Report())
    return dialects.reserve_keywords(tokens, reader.dialect)


def parse(source: Source, options: Options) -> File:
    from aurorapy.aurora import modules, shapes

    reader, tokens = modules.open_program(source, options, Report())
    return reader.read(tokens, shapes.Known(""))


def translate(source: Source, options: Options) -> Translation:
    from aurorapy.aurora import calls, modules, plan, program, scopes, shapes

    report = Report()
    reader, tokens = modules.open_program(source, options, report)
    entry = reader.read(tokens, shapes.Known(""))

    found = scopes.Resolution(reader.dialect)
    for file in reader.files:
        scopes.Resolver(found, file.module, report, options.purpose is Purpose.TEST).file(file.body)
    report.stop_if_failed()

    whole = program.Program(plan.Plan(calls.Calls(found, options.purpose is Purpose.LIBRARY), options))
    for file in reader.files:
        whole.add(file, keeps_value=file is entry and options.purpose is Purpose.VALUE)
    return whole.finish(report.warnings)


def new_session(options: Options) -> Session:
    from aurorapy.aurora.session import AuroraSession

    return AuroraSession(options)
