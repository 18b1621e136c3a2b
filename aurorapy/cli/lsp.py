"""`aurorapy lsp`"""

import logging
import os

import click


@click.command("lsp")
@click.option("--stdio", is_flag=True, hidden=True, expose_value=False)  # Some editors always add it.
def command() -> None:
    """Serve an editor, over standard input and output.

    An editor starts this by itself, to get errors as you type, completion, renaming and more.
    """
    from aurorapy.editor.server import serve

    # The protocol gets standard output to itself: whatever else is written goes to standard error.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    logging.getLogger("pygls").addHandler(logging.NullHandler())  # It logs each refusal with a traceback.
    logging.getLogger("pygls").propagate = False
    raise SystemExit(serve(0, answers))
