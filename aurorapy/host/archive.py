"""The `.pyz` that `build` writes and `eval` runs: a zip application that needs only Python.

People keep these files, so every later release must still open each format. Format 1 is the line
`SHEBANG`, and then a zip file with two members:

    aurorapy.json   {"format": 1, "language": ..., "source": ..., "built_by": ...}
    __main__.py     the whole program, helpers included
"""

import io
import json
import os
import zipfile
import zlib
from typing import BinaryIO

from aurorapy import __version__, pipeline
from aurorapy.emit.translation import Translation

FORMAT = 1
SHEBANG = b"#!/usr/bin/env python3\n"
LABEL, PROGRAM = "aurorapy.json", "__main__.py"

_LONGEST_LABEL = 64 * 1024
_FOREIGN = "this file was not made by `aurorapy build`"
_DAMAGED = "this built program is damaged"


class Refusal(Exception):
    """A file is not one that this release can run. The arguments are a message and a hint."""


def pack(translation: Translation, language: str) -> bytes:
    """The file's bytes. They hold no time, so one program always gives the same."""
    source = os.path.basename(translation.source.name)
    label = {"format": FORMAT, "language": language, "source": source, "built_by": f"aurorapy {__version__}"}
    members = {LABEL: json.dumps(label, indent=2) + "\n", PROGRAM: pipeline.write(translation, False)}
    output = io.BytesIO()
    output.write(SHEBANG)
    with zipfile.ZipFile(output, "w") as archive:
        for name, text in members.items():
            member = zipfile.ZipInfo(name)
            member.create_system, member.external_attr = 3, 0o100644 << 16  # a plain file of Unix
            archive.writestr(member, text)
    return output.getvalue()


def verify(file: BinaryIO) -> None:
    """Raises `Refusal` unless `pack` wrote this file and it is whole. It is no guard against forgery."""
    start = file.read(128)
    looks_ours = start.startswith(SHEBANG + b"PK") and LABEL.encode() in start
    try:
        with zipfile.ZipFile(file) as archive, archive.open(LABEL) as label:
            version = json.loads(label.read(_LONGEST_LABEL))["format"]
            if type(version) is int and version > FORMAT:
                message = f"this program is in format {version}, and this aurorapy reads up to {FORMAT}"
                raise Refusal(message, "upgrade aurorapy, or build the program again")
            if version == FORMAT and PROGRAM in archive.namelist() and archive.testzip() is None:
                return
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, OSError, RuntimeError, TypeError, ValueError):
        pass  # These are the ways in which `zipfile` and `json` say "not what you asked for".
    if looks_ours:
        raise Refusal(_DAMAGED, "build it again from its source")
    raise Refusal(_FOREIGN, "`aurorapy build FILE` makes a .pyz for `eval` to run")
