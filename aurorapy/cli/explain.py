"""`aurorapy explain`"""

import shutil
import sys

import click

from aurorapy import pipeline
from aurorapy.cli.console import wants_colour
from aurorapy.cli.inputs import FILE, TARGET, Program, language_options, load
from aurorapy.cli.outputs import write_file
from aurorapy.options import Options
from aurorapy.text.diagnostics import CompileError

STAGES = ["tokens", "tree", "names", "types", "python-ast", "passes"]


@click.command("explain")
@click.argument("target", required=False, type=TARGET)
@click.option("-O", "--optimize", is_flag=True, help="Show the tuned style, which `run` uses.")
@click.option("--stage", type=click.Choice(STAGES), help="Show one stage of the compiler.")
@click.option("--html", metavar="OUT", type=FILE, help="Write a web page with every stage to OUT.")
@language_options
def command(
    target: str | None,
    optimize: bool,
    stage: str | None,
    html: str | None,
    language: str | None,
    options: Options,
) -> None:
    """Show a program beside its Python.

    A line on each helper that the Python uses follows. Nothing is run. TARGET is a source file, - for
    standard input, or a profile of the nearest aurora.toml (main, if left out).
    """
    if stage and html is not None:
        raise click.UsageError("--stage and --html cannot be used together.")
    program = load(target, language)
    options = options._replace(optimize=optimize)
    if html is not None:
        _write_page(program, options, html)
    elif stage:
        _show_stage(program, options, stage)
    else:
        sys.stdout.write(_columns(program, options))


def _columns(program: Program, options: Options) -> str:
    from aurorapy.teach.alignment import align
    from aurorapy.teach.columns import side_by_side

    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else None
    return side_by_side(align(program.translate(options)), program.language, width, wants_colour(sys.stdout))


def _show_stage(program: Program, options: Options, name: str) -> None:
    from aurorapy.teach import stages

    if name == "python-ast":
        sys.stdout.write(stages.python_ast(program.translate(options)))
        return
    found = stages.outline(name, program.source, program.language, options)
    text = stages.text(name, found)
    if name == "passes" and wants_colour(sys.stdout):
        colours = {"+": "green", "-": "red", "=": "cyan"}
        text = "".join(click.style(line, colours.get(line[:1])) + "\n" for line in text.splitlines())
    sys.stdout.write(text)
    if found.errors:
        raise CompileError(found.errors)


def _write_page(program: Program, options: Options, path: str) -> None:
    from aurorapy.teach import stages
    from aurorapy.teach.alignment import align
    from aurorapy.teach.page import explain_page

    source, language = program
    default = program.translate(options._replace(optimize=False))
    tuned = pipeline.translate(source, language, options._replace(optimize=True))
    tabs = [stages.data(name, source, language, options) for name in STAGES]
    html = explain_page(align(default), align(tuned), tabs, language, start_tuned=options.optimize)
    write_file(path, html.encode(), [section.source for section in default.sections])
