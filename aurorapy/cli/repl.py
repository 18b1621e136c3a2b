"""`aurorapy repl`"""

from __future__ import annotations

import io
import sys
from collections.abc import Sequence
from itertools import count
from typing import TYPE_CHECKING

import click

from aurorapy import __version__, pipeline
from aurorapy.cli.console import show, wants_colour
from aurorapy.cli.inputs import language_options
from aurorapy.options import Options
from aurorapy.text.diagnostics import AurorapyError, Diagnostic, UnfinishedInput

if TYPE_CHECKING:
    from aurorapy.repl.conversation import Conversation
    from aurorapy.repl.entries import PipeReader
    from aurorapy.repl.line_editor import Editor

    Reader = PipeReader | Editor

HELP = """\
Type an entry, such as `{example}`, and its value is shown after `=`.
Its names last for the later entries. An error loses only the rest of that entry.
An entry goes on, after `..`, while a bracket or a string is open or an operator waits.

  Tab          completes a name
  Up, Down     recall earlier entries; Ctrl-R searches them
  Alt-Enter    adds a line
  Ctrl-C       drops the entry, or stops it running
  Ctrl-D       ends the session

Start with --show-python to see what each entry becomes."""
_EXAMPLES = {"aurora": "ident n = 6; n * 7;", "noa": "let n = 6; n * 7"}


@click.command("repl")
@click.option("--show-python", is_flag=True, help="Print the Python of each entry before it runs.")
@click.option("--debug", is_flag=True, help="Show the stages and a trace on standard error.")
@language_options
def command(show_python: bool, debug: bool, language: str | None, options: Options) -> None:
    """Try Aurora or Noa an entry at a time.

    Type :help in it for the keys. Entries can also be piped in.
    """
    from aurorapy.repl.conversation import Conversation
    from aurorapy.teach.tracing import Tracer

    language = language or "aurora"
    if pipeline.front_end(language).new_session is None:
        raise click.UsageError(f"{language} has no REPL: its programs are compiled as a whole.")
    options = options._replace(stepwise=debug)
    conversation = Conversation(language, options, Tracer(language, sys.stderr) if debug else None)
    is_typed = bool(sys.stdin and sys.stdin.isatty())
    if is_typed:
        click.echo(f"aurorapy {__version__}, {language.title()}. Type :help for help.", err=True)
    reader = _reader(conversation, is_typed)
    for number in count(1):
        try:
            if not _take_entry(reader, conversation, f"<entry {number}>", show_python):
                return
        except KeyboardInterrupt:
            if not is_typed:  # At a prompt it drops what was typed; waiting on a pipe, it means stop.
                raise
        sys.stdout.flush()


def _reader(conversation: Conversation, is_typed: bool) -> Reader:
    if is_typed and sys.stdout.isatty():
        from aurorapy.repl.line_editor import Editor

        return Editor(conversation.language, conversation.session.names, wants_colour(sys.stdout))
    from aurorapy.repl.entries import PipeReader

    stream = sys.stdin.buffer if sys.stdin else io.BytesIO()
    return PipeReader(stream, conversation.language, sys.stderr if is_typed else None)


def _take_entry(reader: Reader, conversation: Conversation, name: str, show_python: bool) -> bool:
    """Read an entry and run it. False at the end of the input."""
    entry = b""
    still_open: Sequence[Diagnostic] = ()
    while more := reader.read(entry):
        entry += more
        if entry.strip() == b":help":
            print(HELP.format(example=_EXAMPLES[conversation.language]))
            return True
        try:
            conversation.enter(entry, name, show, _print_python if show_python else None)
        except UnfinishedInput as failure:
            still_open = failure.diagnostics
            continue
        except AurorapyError as failure:
            is_lost = entry.strip(b" ():;\r\n") in (b"exit", b"quit", b"q", b"help", b"h", b"?")
            hint = "Ctrl-D ends the session, and `:help` lists the other keys"
            show([failure.diagnostics[0]._replace(hint=hint)] if is_lost else failure.diagnostics)
        except KeyboardInterrupt:
            show([Diagnostic("error", "interrupted", name)])
        reader.remember(entry)
        return True
    show(still_open)
    return False


def _print_python(code: str) -> None:
    margin = "py| "
    if wants_colour(sys.stdout):
        from aurorapy.teach.columns import highlighted

        margin, code = click.style(margin, dim=True), highlighted(code, "python")
    for line in code.split("\n"):
        print((margin + line).rstrip())
