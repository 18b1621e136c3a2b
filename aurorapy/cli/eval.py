"""`aurorapy eval`"""

import os
import sys

import click

from aurorapy import pipeline
from aurorapy.cli.console import Unusable, trying_to
from aurorapy.cli.inputs import FILE
from aurorapy.cli.run import ProgramCommand


@click.command("eval", cls=ProgramCommand)
@click.argument("file", type=FILE)
@click.argument("args", nargs=-1)
def command(file: str, args: tuple[str, ...]) -> None:
    """Run a .pyz that `build` made.

    Any other file is refused. ARGS go to the program; put -- before any that look like options.
    """
    _verify(file)
    # A built program sets its interpreter up as it needs and ends it, so it gets one of its own.
    python = [sys.executable, os.path.abspath(file), *args]
    if os.name == "posix":
        os.execv(sys.executable, python)
    import subprocess

    raise SystemExit(subprocess.call(python))


def _verify(path: str) -> None:
    from aurorapy.host.archive import Refusal, verify

    if path == "-" or (os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)):
        raise Unusable(path, "a built program must be a file, not a stream")
    try:
        with trying_to("read this file", path), open(path, "rb") as file:
            verify(file)
    except Refusal as refusal:
        message, hint = refusal.args
        if pipeline.language_of(path):
            hint = f"to run a source file, use `aurorapy run {path}`"
        raise Unusable(path, message, hint) from None
