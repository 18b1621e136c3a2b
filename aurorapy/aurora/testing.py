"""Finds and runs a project's test files, and words the report as upstream does."""

import contextlib
import os
from collections.abc import Iterator
from typing import NamedTuple

from aurorapy import aurora
from aurorapy.emit.execution import compiling, execute
from aurorapy.emit.translation import Namespace
from aurorapy.options import Options, Purpose
from aurorapy.text.diagnostics import AurorapyError, Diagnostic
from aurorapy.text.display import visible
from aurorapy.text.files import read_source

SUFFIX = ".test.ar"


class Outcome(NamedTuple):
    """What one test file did: its assertions in order, each with its message; or else why it stopped."""

    path: str
    assertions: list[tuple[bool, str]]
    fault: Diagnostic | None = None

    @property
    def has_passed(self) -> bool:
        return not self.fault and all(holds for holds, _ in self.assertions)

    def lines(self) -> Iterator[str]:
        yield visible(self.path)
        if self.fault:
            yield f"  ERROR  {str(self.fault).splitlines()[0]}"
            return
        for holds, message in self.assertions:
            yield f"  ok    {message}" if holds else f"  FAIL  assertion failed: {message}"
        yield from [""] if self.assertions else ["  no assertions", ""]


def files_under(folder: str) -> list[str]:
    """Each path starts with `folder` as it is given."""
    found = [os.path.join(at, name) for at, _, names in os.walk(folder or os.curdir) for name in names]
    paths = (each if folder else os.path.normpath(each) for each in found if each.endswith(SUFFIX))
    return sorted(paths, key=os.fsencode)


def run_file(path: str, options: Options) -> Outcome:
    """Run a test file as a program of its own, and hide what it prints."""
    namespace: Namespace = {}
    try:
        with compiling(path):
            translation = aurora.translate(read_source(path), options._replace(purpose=Purpose.TEST))
        with open(os.devnull, "w", encoding="utf-8") as nowhere, contextlib.redirect_stdout(nowhere):
            execute(translation, namespace)
    except AurorapyError as failure:
        return Outcome(path, [], failure.diagnostics[0])
    except OSError as failure:
        return Outcome(path, [], Diagnostic("error", f"cannot read this file: {failure.strerror}", path))
    return Outcome(path, namespace.get("ASSERTIONS", []))


def summary(outcomes: list[Outcome]) -> str:
    results = [holds for outcome in outcomes for holds, _ in outcome.assertions]
    broken = sum(outcome.fault is not None for outcome in outcomes)
    files = f"{len(outcomes)} file{'s' * (len(outcomes) != 1)}"
    rest = f", {broken} could not run" if broken else ""
    return f"{results.count(True)} passed, {results.count(False)} failed in {files}{rest}"
