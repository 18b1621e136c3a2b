"""`aurorapy init`"""

import json
import os

import click

from aurorapy.aurora.manifest import FILE_NAME
from aurorapy.cli.console import trying_to
from aurorapy.cli.outputs import replace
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
    texts = {**_SOURCES, FILE_NAME: _MANIFEST.format(name=name)}
    missing = {path: text.encode() for path, text in texts.items() if not os.path.lexists(path)}
    with trying_to("make this folder", "src"):
        os.makedirs("src", exist_ok=True)
    replace(missing)  # All or none, so after a failure `init` can be tried again.
    for path in texts:
        print(f"wrote  {path}" if path in missing else f"kept   {path}")
    print("\nNow try `aurorapy run` and `aurorapy test`.")
