"""`aurorapy compile`"""

import contextlib
import glob
import os

import click

from aurorapy import pipeline
from aurorapy.cli.console import Unusable
from aurorapy.cli.inputs import FILE, TARGET, language_options, load
from aurorapy.cli.outputs import is_stream, refuse_sources, replace, write_file
from aurorapy.options import Options


@click.command("compile")
@click.argument("target", required=False, type=TARGET)
@click.option("-o", "--output", metavar="OUT", type=FILE, help="Write to OUT, not to standard output.")
@click.option("-O", "--optimize", is_flag=True, help="Write the tuned style, which `run` uses.")
@click.option("--no-format", is_flag=True, help="Leave long lines unbroken.")
@click.option(
    "--helpers",
    type=click.Choice(["inline", "beside"]),
    default="inline",
    help="With `beside`, x.py has only the program, and x_helpers.py the rest.",
)
@language_options
def command(
    target: str | None,
    output: str | None,
    optimize: bool,
    no_format: bool,
    helpers: str,
    language: str | None,
    options: Options,
) -> None:
    """Translate a program into one Python file.

    The file stands alone: it runs on any Python 3.11 or later, with nothing installed. TARGET is a
    source file, - for standard input, or a profile of the nearest aurora.toml (main, if left out).
    """
    path = "-" if output is None else output
    if helpers == "beside" and is_stream(path):
        raise click.UsageError("--helpers beside writes two files: name the program's with -o.")
    translation = load(target, language).translate(options._replace(optimize=optimize))
    sources = [section.source for section in translation.sections]
    if helpers == "inline":
        write_file(path, pipeline.write(translation, not no_format).encode(), sources)
        return

    from aurorapy.emit.writer import write_pair

    refuse_sources(path, sources)
    # Python looks for an import beside the file that a link leads to.
    beside = os.path.splitext(os.path.realpath(path) if os.path.islink(path) else path)[0] + "_helpers.py"
    refuse_sources(beside, sources)
    _refuse_foreign(beside)
    program, shared = write_pair(translation, os.path.basename(beside).removesuffix(".py"), not no_format)
    replace({path: program.encode(), beside: shared.encode()})
    _forget_bytecode(beside)


def _forget_bytecode(path: str) -> None:
    """Python would take it for this file's, if the old one had the same size and the same second."""
    folder, name = os.path.split(path.removesuffix(".py"))
    for cached in glob.glob(glob.escape(os.path.join(folder, "__pycache__", name)) + ".*.pyc"):
        with contextlib.suppress(OSError):
            os.remove(cached)


def _refuse_foreign(path: str) -> None:
    from aurorapy.emit.writer import is_helpers_file

    if not os.path.lexists(path):
        return
    if os.path.isfile(path):
        with contextlib.suppress(OSError), open(path, "rb") as file:
            if is_helpers_file(file.read()):
                return
    hint = "move it away, or name another file for the output"
    raise Unusable(path, "aurorapy did not write this file, so it is not replaced", hint)
