"""`aurorapy completion`"""

import click

from aurorapy.cli import cli


@click.command("completion")
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"]))
def command(shell: str) -> None:
    """Print a script for your shell's Tab key.

    To complete commands, options and files in every new shell, add a line to its start-up file:

    \b
      ~/.bashrc                    eval "$(aurorapy completion bash)"
      ~/.zshrc, after compinit     eval "$(aurorapy completion zsh)"
      ~/.config/fish/config.fish   aurorapy completion fish | source
    """
    from click.shell_completion import get_completion_class

    completion = get_completion_class(shell)
    assert completion is not None
    click.echo(completion(cli, {}, "aurorapy", "_AURORAPY_COMPLETE").source())
