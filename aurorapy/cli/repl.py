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
from aurorapy.text.display import visible

if TYPE_CHECKING:
    from aurorapy.repl.conversation import Conversation
    from aurorapy.repl.entries import Reader


@click.command("repl")
@click.option("--show-python", is_flag=True, help="Print the Python of each entry before it runs.")
@click.option("--debug", is_flag=True, help="Show the stages and a trace on standard error.")
@language_options
def command(
    show_python: bool, debug: bool, language: str | None, dialect: str | None, tape_size: int | None
) -> None:
    """Try Aurora or Noa an entry at a time.

    An entry goes on while a bracket or a string is open. An error or Ctrl-C loses only that entry.
    Tab completes a name, the arrows recall earlier entries, and Ctrl-D ends the session. Entries can
    also be piped in.
    """
    from aurorapy.repl.conversation import Conversation
    from aurorapy.teach.tracing import Tracer

    language = language or "aurora"
    if pipeline.front_end(language).new_session is None:
        raise click.UsageError(f"{language} has no REPL: its programs are compiled as a whole.")
    options = Options(dialect=dialect, tape_size=tape_size)
    conversation = Conversation(language, options, Tracer(language, sys.stderr) if debug else None)
    is_typed = bool(sys.stdin and sys.stdin.isatty())
    if is_typed:
        click.echo(f"aurorapy {__version__}, {language.title()}. Ctrl-D ends the session.", err=True)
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

        return Editor(conversation.language, conversation.names, wants_colour(sys.stdout))
    from aurorapy.repl.entries import PipeReader

    def prompt(text: str) -> None:
        if is_typed:
            click.echo(text, nl=False, err=True)

    return PipeReader(sys.stdin.buffer if sys.stdin else io.BytesIO(), conversation.language, prompt)


def _take_entry(reader: Reader, conversation: Conversation, name: str, show_python: bool) -> bool:
    """Read an entry and run it. False at the end of the input."""
    entry = b""
    still_open: Sequence[Diagnostic] = ()
    while more := reader.read(entry):
        entry += more
        try:
            _run(conversation, entry, name, show_python)
        except UnfinishedInput as failure:
            still_open = failure.diagnostics
            continue
        except AurorapyError as failure:
            leaving = entry.strip(b" ();\r\n") in (b"exit", b"quit")
            hint = "Ctrl-D ends the session"
            show(each._replace(hint=hint) if leaving else each for each in failure.diagnostics)
        except KeyboardInterrupt:
            show([Diagnostic("error", "interrupted", name)])
        reader.remember(entry)
        return True
    show(still_open)
    return False


def _run(conversation: Conversation, entry: bytes, name: str, show_python: bool) -> None:
    from aurorapy.repl.conversation import Answer, Python

    for event in conversation.enter(entry, name, show_python):
        match event:
            case Diagnostic():
                show([event])
            case Python(code):
                _print_python(code)
            case Answer(text):
                print("=", "\n".join(map(visible, text.split("\n"))))


def _print_python(code: str) -> None:
    margin = "py| "
    if wants_colour(sys.stdout):
        from aurorapy.teach.columns import highlighted

        margin, code = click.style(margin, dim=True), highlighted(code, "python")
    for line in code.split("\n"):
        print((margin + line).rstrip())
