"""`aurorapy check`"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import click

from aurorapy import pipeline
from aurorapy.cli.console import Unusable, show
from aurorapy.cli.inputs import TARGET, expand, language_options, load
from aurorapy.options import Options, Purpose
from aurorapy.text.diagnostics import AurorapyError, Diagnostic


@click.command("check")
@click.argument("paths", nargs=-1, required=True, type=TARGET, metavar="PATH...")
@language_options
def command(paths: tuple[str, ...], language: str | None, dialect: str | None, tape_size: int | None) -> None:
    """Report errors and warnings; run nothing.

    A PATH is a file, or a folder for all the source files in or below it. Every file is checked, also
    after one has failed. Nothing is printed for a sound one.
    """
    options = Options(dialect=dialect, tape_size=tape_size)
    status = 0
    shown: set[Diagnostic] = set()  # A module's mistake turns up again in each file that uses it.

    def report(diagnostics: Sequence[Diagnostic]) -> None:
        show(each for each in diagnostics if each not in shown)
        shown.update(diagnostics)

    @contextmanager
    def going_on() -> Iterator[None]:
        nonlocal status
        try:
            yield
        except AurorapyError as failure:
            report(failure.diagnostics)
            status = max(status, 2 if isinstance(failure, Unusable) else 1)

    for path in paths:
        with going_on():
            for file in expand(path, language):
                is_a_test = file != path and file.endswith(".test.ar")  # A folder's tests are not for `run`.
                own = options._replace(purpose=Purpose.TEST) if is_a_test else options
                with going_on():
                    report(pipeline.translate(*load(file, language), own).warnings)
    raise SystemExit(status)
