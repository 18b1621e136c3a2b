"""`aurorapy init`"""

import json
import os

import click

from aurorapy.aurora.manifest import FILE_NAME
from aurorapy.cli.console import Unusable, reason
from aurorapy.text.diagnostics import CompileError, Diagnostic

_MANIFEST = """\
[project]
name = {name}
version = "0.1.0"
tape_size = 16

[profiles.main]
source = "src/main.ar"
binary = "bin/main"
"""
_SOURCES = {
    "src/main.ar": """\
#- A text is one tape, so it has at most 16 bytes here: see `tape_size` in aurora.toml.
ident greet = defer { "Hello, Aurora!"; };

printc greet();
""",
    "src/main.test.ar": """\
use main as main;

assert(main.greet() equals "Hello, Aurora!", "greet gives the greeting");
""",
}


@click.command("init")
def command() -> None:
    """Start an Aurora project in this folder.

    It writes aurora.toml, a program and its test. No file is ever overwritten.
    """
    if os.path.lexists(FILE_NAME):
        raise CompileError([Diagnostic("error", "this folder already has a manifest", FILE_NAME)])
    folder = os.path.basename(os.getcwd()).encode(errors="replace").decode()
    name = json.dumps(folder, ensure_ascii=False).replace("\x7f", "\\u007f")  # Now it is TOML's spelling too.
    # The manifest goes last: until it is there, `init` can be tried again.
    for path, text in {**_SOURCES, FILE_NAME: _MANIFEST.format(name=name)}.items():
        if os.path.lexists(path):
            print(f"kept   {path}")
            continue
        try:
            os.makedirs(os.path.dirname(path) or os.curdir, exist_ok=True)
            with open(path, "x", encoding="utf-8", newline="\n") as file:
                file.write(text)
        except OSError as failure:
            raise Unusable(failure.filename or path, f"cannot write here: {reason(failure)}") from None
        print(f"wrote  {path}")
    print("\nNow try `aurorapy run` and `aurorapy test`.")
