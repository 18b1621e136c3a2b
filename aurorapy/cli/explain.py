"""`aurorapy explain`"""

import shutil
import sys

import click

from aurorapy import pipeline
from aurorapy.cli.console import wants_colour, write_file
from aurorapy.cli.inputs import TARGET, Program, language_options, load
from aurorapy.options import Options


@click.command("explain")
@click.argument("target", required=False, type=TARGET)
@click.option("-O", "--optimize", is_flag=True, help="Show the tuned style, which `run` uses.")
@click.option(
    "--stage", type=click.Choice(["tokens", "tree", "python-ast"]), help="Show one stage of the compiler."
)
@click.option("--html", metavar="OUT", type=TARGET, help="Write a web page with both styles to OUT.")
@language_options
def command(
    target: str | None,
    optimize: bool,
    stage: str | None,
    html: str | None,
    language: str | None,
    dialect: str | None,
    tape_size: int | None,
) -> None:
    """Show a program beside its Python.

    A line on each helper that the Python uses follows. Nothing is run. TARGET is a source file, - for
    standard input, or a profile of the nearest aurora.toml (main, if left out).
    """
    if stage and html is not None:
        raise click.UsageError("--stage and --html cannot be used together.")
    program = load(target, language)
    options = Options(optimize, dialect=dialect, tape_size=tape_size)
    if html is not None:
        _write_page(program, options, html)
    else:
        sys.stdout.write(_stage(program, options, stage) if stage else _columns(program, options))


def _columns(program: Program, options: Options) -> str:
    from aurorapy.teach.alignment import align
    from aurorapy.teach.columns import side_by_side

    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else None
    return side_by_side(align(program.translate(options)), program.language, width, wants_colour(sys.stdout))


def _stage(program: Program, options: Options, stage: str) -> str:
    from aurorapy.teach import stages

    if stage == "python-ast":
        return stages.python_ast(program.translate(options))
    return (stages.tokens if stage == "tokens" else stages.tree)(program.source, program.language, options)


def _write_page(program: Program, options: Options, path: str) -> None:
    from aurorapy.teach.alignment import align
    from aurorapy.teach.page import page

    default = program.translate(options._replace(optimize=False))
    tuned = pipeline.translate(program.source, program.language, options._replace(optimize=True))
    html = page(align(default), align(tuned), program.language, start_tuned=options.optimize)
    if path == "-":
        sys.stdout.write(html)
    else:
        write_file(path, html.encode(), [section.source for section in default.sections])
