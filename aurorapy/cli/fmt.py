"""`aurorapy fmt`"""

import codecs
import difflib
import os
import re
import sys

import click

from aurorapy import pipeline
from aurorapy.cli import outputs
from aurorapy.cli.console import Unusable
from aurorapy.cli.inputs import FILE, Batch, decoded, language_options, read
from aurorapy.editor.formatting import formatted
from aurorapy.options import Options
from aurorapy.text.display import visible


@click.command("fmt")
@click.argument("paths", nargs=-1, required=True, type=FILE, metavar="PATH...")
@click.option("--check", is_flag=True, help="Change nothing; exit with 1 if a file would change.")
@click.option("--diff", is_flag=True, help="Change nothing; show what would change.")
@language_options
def command(paths: tuple[str, ...], check: bool, diff: bool, language: str | None, options: Options) -> None:
    """Set the indentation and spacing of source files.

    PATH is a file, a folder, or - to go from standard input to standard output. Only white space
    changes. A file that does not parse is left as it is.
    """
    batch = Batch()
    for path in batch.files(paths, language):
        with batch.going_on():
            if _format(path, language, options, check, diff) and check:
                batch.status = max(batch.status, 1)
    raise SystemExit(batch.status)


def _format(path: str, language: str | None, options: Options, check: bool, diff: bool) -> bool:
    """Whether it was out of style."""
    if path != "-" and os.path.exists(path) and not os.path.isfile(path):
        raise Unusable(path, "this is not a plain file", "to format a stream, use `aurorapy fmt -`")
    data = read(path)
    if not (language or path == "-" or pipeline.language_of(path)):
        raise Unusable(path, "this file's extension names no language", "name one with --language")
    source, language = decoded(data, path, language)
    name = visible(source.name)
    text = formatted(source, language, options)
    changes = text != source.text
    if diff:
        sys.stdout.write(_diff(source.text, text, name))
    elif check:
        if changes:
            click.echo(f"would format {name}")
    elif path == "-":
        sys.stdout.buffer.write(_saved_like(data, text))
    elif changes:
        outputs.replace({path: _saved_like(data, text)})
        click.echo(f"formatted {name}")
    return changes


def _saved_like(original: bytes, text: str) -> bytes:
    """`text` in the original's encoding, with its byte-order mark and the end that each line had."""
    encoding = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}.get(original[:2], "utf-8")
    old = original.decode(encoding)
    mark = "\ufeff" * old.startswith("\ufeff")
    # Only blank lines come and go, so the others pair up.
    pieces = re.split(r"(\r\n?|\n)", old.removeprefix(mark))
    ends = (end for line, end in zip(pieces[::2], pieces[1::2], strict=False) if line.strip())
    end = pieces[1] if len(pieces) > 1 else "\n"
    lines = [line + (end := next(ends, end) if line.strip() else end) for line in text.split("\n")[:-1]]
    return (mark + "".join(lines)).encode(encoding)


def _diff(old: str, new: str, name: str) -> str:
    before, after = (re.findall(".*\n|.+", text) for text in (old, new))
    lines = difflib.unified_diff(before, after, name, name)
    return "".join(
        line if line.endswith("\n") else f"{line}\n\\ No newline at end of file\n" for line in lines
    )
