"""`aurorapy build`"""

import os
import sys

import click

from aurorapy import pipeline
from aurorapy.cli.console import trying_to
from aurorapy.cli.inputs import FILE, TARGET, language_options, load
from aurorapy.cli.outputs import write_file
from aurorapy.options import Options
from aurorapy.text.display import visible


@click.command("build")
@click.argument("target", required=False, type=TARGET)
@click.option("-o", "--output", metavar="OUT", type=FILE, help="Write to OUT; - is standard output.")
@language_options
def command(target: str | None, output: str | None, language: str | None, options: Options) -> None:
    """Make one executable .pyz of a program.

    It runs by itself, with `python`, or with `aurorapy eval`, and needs only Python 3.11 or later.
    TARGET is a source file, - for standard input, or a profile of the nearest aurora.toml (main, if
    left out). Without -o, hello.ar becomes hello.pyz in the working directory, and a profile goes to
    its `binary`, if it has one.
    """
    from aurorapy.host.archive import pack

    if target == "-" and output is None:
        raise click.UsageError("A program from standard input has no name: give one with -o.")
    if output == "-" and sys.stdout.isatty():
        raise click.UsageError("A .pyz is not text: send it to a file or a pipe, not to a terminal.")
    program = load(target, language)
    translation = program.translate(options._replace(optimize=True))
    data = pack(translation, program.language)
    path = output
    if path is None:
        is_profile = target is None or not (language or pipeline.language_of(target))
        stem = os.path.splitext(os.path.basename(program.source.name))[0]
        path = (is_profile and _profile_binary(target or "main")) or f"{stem}.pyz"
    write_file(path, data, [section.source for section in translation.sections], executable=True)
    if output is None:
        click.echo(f"wrote {visible(path)}")


def _profile_binary(name: str) -> str | None:
    """Where the manifest wants a profile built, with the folders made."""
    from aurorapy.aurora import manifest

    project = manifest.governing(os.curdir)
    if not (project and (binary := project.profiles[name].binary)):
        return None
    path = os.path.relpath(binary)
    with trying_to("make this file's folder", path):
        os.makedirs(os.path.dirname(path) or os.curdir, exist_ok=True)
    return path
