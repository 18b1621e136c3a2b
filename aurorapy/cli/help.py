"""`aurorapy help`"""

import click

from aurorapy.cli import COMMANDS, cli


def _commands(context: click.Context, parameter: click.Parameter, incomplete: str) -> list[str]:
    return [name for name in COMMANDS if name.startswith(incomplete)]


@click.command("help")
@click.argument("name", required=False, metavar="[COMMAND]", shell_complete=_commands)
@click.pass_context
def command(context: click.Context, name: str | None) -> None:
    """Show this help, or that of a command."""
    root = context.find_root()
    if name is None:
        click.echo(root.get_help())
        return
    _, found, _ = cli.resolve_command(root, [name])
    assert found is not None
    click.echo(found.get_help(click.Context(found, root, name)))
