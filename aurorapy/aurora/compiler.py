"""Runs Aurora's stages in order."""

from functools import partial

from aurorapy.aurora import modules
from aurorapy.aurora.analysis.calls import Calls
from aurorapy.aurora.scopes import Resolution, Resolver
from aurorapy.aurora.shapes import Known
from aurorapy.aurora.translation.plan import Plan
from aurorapy.aurora.translation.program import Program
from aurorapy.emit.translation import Translation
from aurorapy.options import Options, Purpose
from aurorapy.text.diagnostics import Report
from aurorapy.text.source import Source


def resolve(source: Source, options: Options, report: Report) -> tuple[modules.Reader, Resolution]:
    """The stages that can find a mistake: those after them raise nothing."""
    reader, tokens = modules.open_program(source, options, report)
    reader.read(tokens, Known(""))
    found = Resolution(reader.dialect)
    for file, shapes in zip(reader.files, reader.shapes, strict=True):
        resolver = Resolver(found, file.module, report, options.purpose is Purpose.TEST)
        resolver.elsewhere = partial(reader.where_bound, shapes.known)
        resolver.file(file.body)
    report.stop_if_failed()
    return reader, found


def translate(source: Source, options: Options) -> Translation:
    report = Report()
    reader, found = resolve(source, options, report)
    whole = Program(Plan(Calls(found, options.purpose is Purpose.LIBRARY), options))
    for file in reader.files:
        whole.add(file, keeps_value=not file.module and options.purpose is Purpose.VALUE)
    return whole.finish(report.warnings)
