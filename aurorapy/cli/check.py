"""`aurorapy check`"""

import click

from aurorapy import pipeline
from aurorapy.cli.inputs import TARGET, Batch, language_options, load
from aurorapy.options import Options, Purpose


@click.command("check")
@click.argument("paths", nargs=-1, required=True, type=TARGET, metavar="PATH...")
@language_options
def command(paths: tuple[str, ...], language: str | None, options: Options) -> None:
    """Report errors and warnings; run nothing.

    A PATH is a file, or a folder for all the source files in or below it. Every file is checked, also
    after one has failed. Nothing is printed for a sound one.
    """
    batch = Batch()
    for file in batch.files(paths, language):
        is_a_test = file not in paths and file.endswith(".test.ar")  # A folder's tests are not for `run`.
        own = options._replace(purpose=Purpose.TEST) if is_a_test else options
        with batch.going_on():
            batch.report(pipeline.translate(*load(file, language), own).warnings)
    raise SystemExit(batch.status)
