"""`aurorapy test`"""

import errno
import os

import click

from aurorapy.aurora import dialects, manifest, testing
from aurorapy.cli.console import Unusable
from aurorapy.cli.inputs import TARGET, aurora_options
from aurorapy.options import Options
from aurorapy.text.diagnostics import CompileError, Diagnostic


@click.command("test")
@click.argument("target", required=False, type=TARGET)
@aurora_options
def command(target: str | None, dialect: str | None, tape_size: int | None) -> None:
    """Run Aurora's test files, and report their assertions.

    A TARGET that ends in .test.ar is run alone. For a folder, every *.test.ar in or below it is run.
    Any other file, or a profile of the nearest aurora.toml (main, if left out), stands for its folder.
    """
    dialects.check_size(tape_size, "aurorapy")
    outcomes = []
    for path in _files(target or "main", is_named=target is not None):
        outcomes.append(testing.run_file(path, Options(True, dialect=dialect, tape_size=tape_size)))
        print(*outcomes[-1].lines(), sep="\n", flush=True)
    print(testing.summary(outcomes))
    raise SystemExit(0 if all(each.has_passed for each in outcomes) else 1)


def _files(target: str, is_named: bool) -> list[str]:
    if target.endswith(".ar") and not os.path.isdir(target):
        if not os.path.exists(target):
            raise Unusable(target, f"cannot read this file: {os.strerror(errno.ENOENT).lower()}")
        manifest.governing(os.path.dirname(target))  # A broken one is no fault of the tests.
        if target.endswith(testing.SUFFIX):
            return [target]
        folder = os.path.dirname(target)
    else:
        project = manifest.governing(os.curdir)
        is_folder = is_named and os.path.isdir(target) and not (project and target in project.profiles)
        folder = target if is_folder else os.path.dirname(manifest.entry_of(project, target))
    if found := testing.files_under(folder):
        return found
    message = f"there is no test file (*{testing.SUFFIX}) in or below this folder"
    raise CompileError([Diagnostic("error", message, folder or os.curdir)])
