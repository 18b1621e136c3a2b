"""`aurorapy compile`"""

import click

from aurorapy import pipeline
from aurorapy.cli.inputs import FILE, TARGET, language_options, load
from aurorapy.cli.outputs import write_file
from aurorapy.options import Options


@click.command("compile")
@click.argument("target", required=False, type=TARGET)
@click.option("-o", "--output", metavar="OUT", type=FILE, help="Write to OUT, not to standard output.")
@click.option("-O", "--optimize", is_flag=True, help="Write the tuned style, which `run` uses.")
@click.option("--no-format", is_flag=True, help="Skip black: quicker, and less tidy.")
@language_options
def command(
    target: str | None,
    output: str | None,
    optimize: bool,
    no_format: bool,
    language: str | None,
    dialect: str | None,
    tape_size: int | None,
) -> None:
    """Translate a program into one Python file.

    The file stands alone: it runs on any Python 3.11 or later, with nothing installed. TARGET is a
    source file, - for standard input, or a profile of the nearest aurora.toml (main, if left out).
    """
    translation = load(target, language).translate(Options(optimize, dialect=dialect, tape_size=tape_size))
    python = pipeline.write(translation, formatted=not no_format)
    write_file(
        "-" if output is None else output, python.encode(), [each.source for each in translation.sections]
    )
