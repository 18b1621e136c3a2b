"""`aurorapy check`"""

import click

from aurorapy.cli.console import Unusable, show
from aurorapy.cli.inputs import TARGET, language_options, load
from aurorapy.options import Options
from aurorapy.text.diagnostics import AurorapyError


@click.command("check")
@click.argument("files", nargs=-1, required=True, type=TARGET, metavar="FILE...")
@language_options
def command(files: tuple[str, ...], language: str | None, dialect: str | None, tape_size: int | None) -> None:
    """Report errors and warnings; run nothing.

    Every FILE is checked, also after one has failed. Nothing is printed for a sound one.
    """
    status = 0
    for file in files:
        try:
            load(file, language).translate(Options(dialect=dialect, tape_size=tape_size))
        except AurorapyError as failure:
            show(failure.diagnostics)
            status = max(status, 2 if isinstance(failure, Unusable) else 1)
    raise SystemExit(status)
