"""The `aurorapy` command. Each subcommand is a module here, imported only when it is asked for."""

import importlib
import os
import sys
from typing import Any

import click

from aurorapy import __version__
from aurorapy.cli.console import Unusable, show, use_utf8
from aurorapy.text.diagnostics import AurorapyError

COMMANDS = (
    *("run", "compile", "check", "explain", "repl", "build", "eval"),
    *("test", "init", "completion", "version", "help"),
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
            ctx.fail(
                f"No such command '{args[0]}'." + (f" Did you mean 'aurorapy {meant}'?" if meant else "")
            )
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        """The edge: every way in which a command can fail becomes a message and an exit status."""
        try:
            try:
                return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except AurorapyError as failure:
            show(failure.diagnostics)
            ctx.exit(2 if isinstance(failure, Unusable) else 1)
        except KeyboardInterrupt:
            ctx.exit(130)
        except OSError as failure:
            # Python flushes standard output once more as it exits, and must not fail again.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            if isinstance(failure, BrokenPipeError):
                ctx.exit(0)
            click.echo(f"aurorapy: error: {failure}", err=True)
            ctx.exit(1)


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
    use_utf8()
    cli(prog_name="aurorapy")
