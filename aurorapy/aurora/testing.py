"""Finds and runs a project's test files, and words the report as upstream does."""

import contextlib
import os
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from aurorapy.aurora import boundary, compiler, syntax
from aurorapy.aurora.dialects import Dialect
from aurorapy.aurora.scopes import LAST_CHARACTER
from aurorapy.emit.execution import execute, run_stage
from aurorapy.emit.translation import Namespace
from aurorapy.options import Options, Purpose
from aurorapy.text.diagnostics import AurorapyError, Diagnostic
from aurorapy.text.display import clip, visible

SUFFIX = ".test.ar"
SIDE_WIDTH = 150


class Outcome(NamedTuple):
    """What one test file did: its assertions in order, each with its message; or else why it stopped."""

    path: str
    assertions: list[tuple[bool, str]]
    fault: Diagnostic | None = None
    diagnostics: Sequence[Diagnostic] = ()  # for standard error: warnings, and where assertions failed

    @property
    def has_passed(self) -> bool:
        return not self.fault and all(holds for holds, _ in self.assertions)

    def lines(self) -> Iterator[str]:
        yield visible(self.path)
        if self.fault:
            yield f"  ERROR  {str(self.fault).splitlines()[0]}"
            return
        for holds, message in self.assertions:
            text = "\n".join(map(visible, message.split("\n")))
            yield f"  ok    {text}" if holds else f"  FAIL  assertion failed: {text}"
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
        source, options = options.read(path), options._replace(purpose=Purpose.TEST)
        translation = run_stage(source.name, lambda: compiler.translate(source, options))
        with open(os.devnull, "w", encoding="utf-8") as nowhere, contextlib.redirect_stdout(nowhere):
            execute(translation, namespace)
    except AurorapyError as failure:
        fault = failure.diagnostics[0]
        return Outcome(path, [], fault, [fault] if fault.hint else [])  # The report has no room for a hint.
    except OSError as failure:
        return Outcome(path, [], Diagnostic("error", f"cannot read this file: {failure.strerror}", path))
    assert isinstance(translation.boundary, boundary.AuroraBoundary)
    plan, noted = translation.boundary.plan, namespace.get("ASSERTIONS", [])
    warned = {(each.file, each.line) for each in translation.warnings}
    found: dict[int, Diagnostic] = {}  # An assertion that is evaluated many times is shown once.
    for index, holds, message, sides in noted:
        node = plan.assertions[index]
        if not holds and (index not in found or found[index].severity == "warning"):
            found[index] = _failure(node, message, sides, plan.dialect)
        elif holds and index not in found and len({each.text for each in sides if hasattr(each, "text")}) > 1:
            is_whole = all(len(each.text) < 2 for each in sides)
            if not is_whole and (node.span.source.name, node.test.span.line) not in warned:
                message = f"this holds, but it compares only last characters: {_sides(sides, plan.dialect)}"
                found[index] = Diagnostic.at(node.test.span, message, LAST_CHARACTER, "warning")
    assertions = [(holds, message) for _, holds, message, _ in noted]
    return Outcome(path, assertions, None, [*translation.warnings, *found.values()])


def _failure(node: syntax.Assert, message: str, sides: Sequence[Any], dialect: Dialect) -> Diagnostic:
    operands = node.test.operands if isinstance(node.test, syntax.Operation) else ()
    has_text = not dialect.has_reels and any(isinstance(each, syntax.Text) for each in operands)
    cause = _sides(sides, dialect, has_text) if sides else message
    return Diagnostic.at(node.test.span, f"assertion failed: {cause}")


def _sides(sides: Sequence[Any], dialect: Dialect, as_text: bool = False) -> str:
    """In 0.7 a string is a number like any other, so only a literal beside it says that it is text."""
    shown = []
    for side in sides:
        text = boundary.source_text(dialect, side)
        if as_text and isinstance(side, int):
            with contextlib.suppress(UnicodeDecodeError):
                decoded = side.to_bytes(dialect.tape_size).lstrip(b"\0").decode()
                text = f'"{decoded}"' if visible(decoded) == decoded else text
        shown.append(clip(text, SIDE_WIDTH))
    return "the left side is {}, and the right side is {}".format(*shown)


def summary(outcomes: list[Outcome]) -> str:
    results = [holds for outcome in outcomes for holds, _ in outcome.assertions]
    broken = sum(outcome.fault is not None for outcome in outcomes)
    files = f"{len(outcomes)} file{'s' * (len(outcomes) != 1)}"
    rest = f", {broken} could not run" if broken else ""
    return f"{results.count(True)} passed, {results.count(False)} failed in {files}{rest}"
