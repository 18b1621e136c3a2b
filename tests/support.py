"""Ways to run a program and look at what it did."""

import contextlib
import io
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from click.testing import CliRunner

import aurorapy
from aurorapy.cli import cli
from aurorapy.emit.quoting import PROGRAM_HEADING

ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, "-m", "aurorapy"]
LEFT_TO_PYTHON = ZeroDivisionError, LookupError, TypeError, AttributeError


class Done(NamedTuple):
    status: int
    stdout: str
    stderr: str


def invoke(*arguments, stdin=""):
    """The command line, in this process."""
    result = CliRunner().invoke(
        cli, [*map(str, arguments)], stdin, catch_exceptions=False, prog_name="aurorapy"
    )
    return Done(result.exit_code, result.stdout_bytes.decode(), result.stderr_bytes.decode())


def spawn(*command, stdin="", **options):
    """Any command, in a process of its own."""
    done = subprocess.run(
        [*map(str, command)], input=stdin.encode(), capture_output=True, timeout=120, **options
    )
    return Done(done.returncode, done.stdout.decode(errors="replace"), done.stderr.decode(errors="replace"))


def bare_python(*arguments, **options):
    """A Python that sees no installed package."""
    return spawn(sys.executable, "-I", "-S", *arguments, **options)


def program_part(source, **options):
    """The Python for a program, without its helpers."""
    return aurorapy.transpile(source, **options).partition(PROGRAM_HEADING)[2].lstrip("\n")


def outcomes(source, **options):
    """What a program prints, and whether it then fails: in both styles, as a tree and as written text."""
    found = {}
    for optimize in False, True:
        style = "tuned" if optimize else "default"
        found[f"{style} tree"] = outcome(aurorapy.run, source, optimize=optimize, **options)
        text = aurorapy.transpile(source, optimize=optimize, format=False, **options)
        found[f"{style} text"] = outcome(_run_text, text)
    return found


def _run_text(text):
    namespace = {"__name__": "written"}
    arguments, sys.argv, limit = sys.argv, ["written"], sys.getrecursionlimit()
    try:
        exec(text, namespace)
    except SystemExit:
        pass
    except (namespace.get("Fault", ZeroDivisionError), *LEFT_TO_PYTHON) as fault:
        raise aurorapy.RunError([]) from fault
    finally:
        sys.argv = arguments
        sys.setrecursionlimit(limit)


def outcome(run, *arguments, **options):
    """What a call prints, and whether it then raises `RunError`."""
    with contextlib.redirect_stdout(io.StringIO()) as output:
        try:
            run(*arguments, **options)
        except aurorapy.RunError:
            return output.getvalue(), True
    return output.getvalue(), False
