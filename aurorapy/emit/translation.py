"""What a front end hands to the rest of the pipeline."""

import ast
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, Protocol

from aurorapy.emit.bundle import Runtime
from aurorapy.emit.recursion import SHALLOW_FRAMES
from aurorapy.text.diagnostics import Diagnostic
from aurorapy.text.source import Source

Namespace = dict[str, Any]

MAX_CALL_DEPTH = 1_000_000


class Section(NamedTuple):
    """The Python statements that one source file became."""

    source: Source
    statements: list[ast.stmt]
    hidden: bool = False  # It only restores what earlier entries of a session made, so no listing shows it.
    lines: range | None = None  # those of the source that it covers, if not all


class Boundary:
    """Where a running program meets the Python around it. Each language has a subclass, in `boundary.py`."""

    def show(self, value: Any) -> str:
        """A run-time value, in the source's own terms."""
        return repr(value)

    def result(self, namespace: Namespace) -> object:
        """After a run for `Purpose.VALUE`: the program's last value, as plain Python data."""
        return None

    def answer(self, namespace: Namespace) -> str | None:
        """The same value as the REPL writes it, or None where the REPL would write nothing."""
        return None

    def exports(self, namespace: Namespace) -> Namespace:
        """After a run for `Purpose.LIBRARY`: what an importer sees. Functions take and give plain data."""
        return {}

    def fault(self, error: Exception) -> Exception:
        """Where Python's own checks stand for the language's: the fault that one of Python's errors means.

        It raises the `AttributeError`, `LookupError` or `TypeError` again if the program is not to blame.
        """
        raise error


class Translation(NamedTuple):
    """A translated program: its sections in the order they run, the entry file's last."""

    sections: list[Section]
    runtime: Runtime
    comment_marks: tuple[str, ...]  # what starts a line comment in this language
    warnings: Sequence[Diagnostic] = ()
    can_fail: bool = True  # If not, a written file needs no code to report faults.
    reporter: str = "report_fault"  # the helper with which a written file reports a fault
    frames_per_call: int = 1  # the most Python frames that one call in the source can take
    boundary: Boundary = Boundary()
    can_recurse: bool = True  # If not, and no chain of calls is over 100 long, the recursion limit stays.

    @property
    def source(self) -> Source:
        return self.sections[-1].source

    @property
    def statements(self) -> list[ast.stmt]:
        return [statement for section in self.sections for statement in section.statements]

    @property
    def max_frames(self) -> int:
        """The Python frames that running it may take, if we keep our promise about the depth of calls."""
        return MAX_CALL_DEPTH * self.frames_per_call + 50_000 if self.can_recurse else SHALLOW_FRAMES


class Step(NamedTuple):
    """A part of a session's entry: run `translation` in `namespace` and, if that succeeds, call `finish`.

    `finish` makes the session keep what the step bound, and gives the text of its answer, if it has one.
    """

    translation: Translation
    namespace: Namespace
    finish: Callable[[], str | None]


class Session(Protocol):
    """A program that arrives an entry at a time, in the REPL or a notebook."""

    def enter(self, source: Source) -> Iterator[Step]:
        """The steps of an entry. Take the next only after finishing the last, and drop the rest on a fault.

        Raises `CompileError`; or `UnfinishedInput`, before any step and with nothing changed.
        """

    def names(self) -> Iterable[str]:
        """What an entry could name now, keywords included, for completion."""
