"""The functions of the public API. Each imports the compiler only when it is called."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from aurorapy.options import Options, Purpose

if TYPE_CHECKING:
    import ast

    from aurorapy.emit.translation import Translation
    from aurorapy.text.diagnostics import Diagnostic


def transpile(
    source: str | bytes,
    *,
    filename: str | os.PathLike[str] | None = None,
    language: str | None = None,
    optimize: bool = False,
    format: bool = True,
    dialect: str | None = None,
    tape_size: int | None = None,
    on_warning: Callable[[Diagnostic], object] | None = None,
) -> str:
    """Translate a program into the text of a Python file that stands alone. Raises `CompileError`.

    `filename` names the program in messages, picks its language unless `language` does, and is where
    the search for an `aurora.toml` starts. `on_warning` is called with each warning.
    """
    from aurorapy import pipeline

    options = Options(optimize, Purpose.PROGRAM, dialect, tape_size)
    return pipeline.write(_translate(source, filename, language, options, on_warning), format)


def to_ast(
    source: str | bytes,
    *,
    filename: str | os.PathLike[str] | None = None,
    language: str | None = None,
    optimize: bool = False,
    dialect: str | None = None,
    tape_size: int | None = None,
    on_warning: Callable[[Diagnostic], object] | None = None,
) -> ast.Module:
    """As `transpile`, but gives a tree that is ready for `compile()`. Its nodes carry the source's lines."""
    from aurorapy import pipeline

    options = Options(optimize, Purpose.PROGRAM, dialect, tape_size)
    return pipeline.module(_translate(source, filename, language, options, on_warning))


def run(
    source: str | bytes,
    args: Sequence[str] = (),
    *,
    filename: str | os.PathLike[str] | None = None,
    language: str | None = None,
    optimize: bool = True,
    dialect: str | None = None,
    tape_size: int | None = None,
    on_warning: Callable[[Diagnostic], object] | None = None,
) -> object:
    """Run a program, which prints to `sys.stdout`, and give its last value as plain Python data.

    `args` is its command line. Raises `CompileError` or `RunError`.
    """
    from aurorapy import pipeline

    if isinstance(args, str):
        raise TypeError("args is a sequence of strings, not one string")
    options = Options(optimize, Purpose.VALUE, dialect, tape_size, only_runs=True)
    translation = _translate(source, filename, language, options, on_warning)
    namespace: dict[str, Any] = {}
    pipeline.execute(translation, namespace, [str(each) for each in args])
    return translation.boundary.result(namespace)


def install_import_hook() -> None:
    """From now on, `import geometry` also finds `geometry.ar`, `geometry.noa` or `geometry.amu`."""
    from aurorapy.host import importing

    importing.install()


def load_ipython_extension(shell: Any) -> None:
    """What `%load_ext aurorapy` calls: it adds the `%%aurora` and `%%noa` cell magics."""
    from aurorapy.host import notebook

    notebook.register(shell)


def _translate(
    text: str | bytes,
    filename: str | os.PathLike[str] | None,
    language: str | None,
    options: Options,
    on_warning: Callable[[Diagnostic], object] | None,
) -> Translation:
    from aurorapy import pipeline
    from aurorapy.text import files

    path = None if filename is None else os.fspath(filename)
    name = path or "<string>"
    if not isinstance(text, str | bytes):
        raise TypeError(f"source is the program's text, as str or bytes, not {type(text).__name__}")
    source = files.decode(text, name, path) if isinstance(text, bytes) else files.from_text(text, name, path)
    translation = pipeline.translate(source, language or pipeline.language_of(name) or "aurora", options)
    if on_warning:
        for warning in translation.warnings:
            on_warning(warning)
    return translation
