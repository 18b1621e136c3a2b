"""The `aurorapy` command. Each subcommand is a module here, imported only when it is asked for."""

import importlib
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TextIO

import click

from aurorapy import __version__
from aurorapy.cli.console import prepare_streams, reason, show, status_of
from aurorapy.text.diagnostics import AurorapyError, Diagnostic
from aurorapy.text.display import visible

COMMANDS = (
    *("run", "compile", "check", "fmt", "explain", "step", "repl", "build", "eval"),
    *("test", "init", "lsp", "completion", "version", "help"),
)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [*COMMANDS]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = importlib.import_module(f"{__name__}.{cmd_name}").command
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in COMMANDS and not args[0].startswith("-") and not ctx.resilient_parsing:
            from aurorapy.text.suggest import nearest

            meant = f"run {args[0]}" if "." in args[0] else nearest(args[0], COMMANDS)
            advice = f" Did you mean 'aurorapy {meant}'?" if meant else ""
            ctx.fail(visible(f"No such command '{args[0]}'.{advice}"))
        return super().resolve_command(ctx, args)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _edge():  # `--help` and `--version` write from here.
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with _edge():
            return super().invoke(ctx)


@contextmanager
def _edge() -> Iterator[None]:
    """Every way in which a command can fail becomes a message and an exit status."""
    try:
        try:
            yield
        finally:
            sys.stdout.flush()
        return
    except AurorapyError as failure:
        messages, status = failure.diagnostics, status_of(failure)
    except KeyboardInterrupt:
        messages, status = (), 130
    except MemoryError:
        messages, status = (Diagnostic("error", "out of memory", "aurorapy"),), 1
    except BrokenPipeError:
        _abandon(sys.stdout)
        messages, status = (), 0
    except OSError as failure:
        _abandon(sys.stdout)
        messages, status = (Diagnostic("error", reason(failure), str(failure.filename or "<stdout>")),), 1
    try:
        show(messages)
    except OSError:
        _abandon(sys.stderr)
    raise SystemExit(status)


def _abandon(stream: TextIO) -> None:
    """Python flushes a stream once more as it exits, and must not fail again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


@click.group(
    cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100}
)
@click.version_option(__version__, "-V", "--version", message="aurorapy %(version)s")
def cli() -> None:
    """Translate Aurora, Noa and amu into readable Python, or run them.

    A file's extension picks its language: .ar, .noa or .amu.

    \b
      aurorapy run hello.ar
      aurorapy compile hello.ar -o hello.py && python hello.py
      aurorapy explain hello.ar
    """


def main() -> None:
    prepare_streams()
    cli(prog_name="aurorapy", windows_expand_args=False)  # A program's `*` and `~` are its own.
