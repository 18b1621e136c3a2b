"""Rewrites Pyodide's standard library with bytecode for the modules that the playground imports.

Without it, most of a worker's start goes to compiling them. Bytecode belongs to one version of Python, so
`build.js` runs this on Pyodide itself.
"""

import importlib
import importlib.util
import io
import marshal
import os
import sys
import zipfile

UNCHECKED_HASH = (1).to_bytes(4, "little")  # the flags of a .pyc that needs no source beside it


def precompiled_stdlib() -> bytes:
    for module in "teach.alignment", "teach.record", "emit.writer", "editor.completion":
        importlib.import_module(f"aurorapy.{module}")
    imported = {getattr(module, "__file__", None) for module in sys.modules.values()}
    archive = os.path.dirname(os.__file__)
    result = io.BytesIO()
    with zipfile.ZipFile(archive) as old, zipfile.ZipFile(result, "w") as new:
        for entry in old.infolist():
            data = old.read(entry)
            if f"{archive}/{entry.filename}" in imported:
                code = compile(data, entry.filename, "exec", dont_inherit=True)
                header = importlib.util.MAGIC_NUMBER + UNCHECKED_HASH + importlib.util.source_hash(data)
                entry, data = zipfile.ZipInfo(f"{entry.filename}c"), header + marshal.dumps(code)
            new.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return result.getvalue()
