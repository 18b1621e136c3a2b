"""`aurorapy version`"""

import click

from aurorapy import __version__


@click.command("version")
def command() -> None:
    """Show the version."""
    click.echo(f"aurorapy {__version__}")
