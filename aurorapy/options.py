"""What a caller can ask of a translation."""

from collections.abc import Callable
from enum import Enum, auto
from typing import Any, NamedTuple

from aurorapy.text.files import read_source
from aurorapy.text.source import Source


class Purpose(Enum):
    """What the Python is for."""

    PROGRAM = auto()  # It runs for its output and its exit status.
    VALUE = auto()  # It keeps its last value for the caller, and never exits.
    LIBRARY = auto()  # Python code calls its top-level functions afterwards, with any values.
    TEST = auto()  # It reports its assertions to `aurorapy test`.


class Options(NamedTuple):
    """The choices that reach a front end. `dialect` and `tape_size` are Aurora's alone."""

    optimize: bool = False
    purpose: Purpose = Purpose.PROGRAM
    dialect: str | None = None
    tape_size: int | None = None
    read: Callable[[str], Source] = read_source  # for modules and manifests: an editor has unsaved ones
    stepwise: bool = False  # for the stepper: no operation is merged, moved or folded away
    watch: Callable[[Any, list[Any]], None] | None = None  # is shown each pass and its result: see `tune`
    only_runs: bool = False  # Nobody will read the Python, so code that does not repeat is not tuned.
