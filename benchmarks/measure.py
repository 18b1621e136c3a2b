"""Runs commands as whole processes, in turn, and compares what they cost."""

import os
import statistics
import subprocess
import sys
import sysconfig
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

Command = Sequence[str | Path]

PYTHON = sys.executable
AURORAPY = os.path.join(sysconfig.get_path("scripts"), "aurorapy")

# A process's peak memory starts at that of its parent, so the parent has to be smaller than we are.
_LAUNCHER = """
import os, sys
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss, file=sys.stderr)
sys.exit(status != 0)
"""


class Cost(NamedTuple):
    seconds: float  # of CPU time, the system's share included
    mebibytes: float  # the peak of resident memory
    output: bytes


def once(command: Command) -> Cost:
    done = subprocess.run(
        [PYTHON, "-I", "-S", "-c", _LAUNCHER, *command], stdin=subprocess.DEVNULL, capture_output=True
    )
    if done.returncode:
        sys.exit(f"{done.stderr.decode()}this failed: {' '.join(map(str, command))}")
    seconds, peak = map(float, done.stderr.split()[-2:])
    return Cost(seconds, peak / (2**20 if sys.platform == "darwin" else 2**10), done.stdout)


class Comparison(NamedTuple):
    """One command beside a baseline."""

    ratio: float  # the median of the rounds' ratios, so that a slow spell of the machine cancels out
    seconds: float
    mebibytes: float
    output: bytes


def compare(commands: Sequence[Command], rounds: int) -> list[Comparison]:
    """The first command is the baseline."""
    runs = [[once(command) for command in commands] for _ in range(rounds)]
    return [
        Comparison(
            statistics.median(run[index].seconds / run[0].seconds for run in runs),
            statistics.median(run[index].seconds for run in runs),
            max(run[index].mebibytes for run in runs),
            runs[0][index].output,
        )
        for index in range(len(commands))
    ]


def row(*cells: object) -> None:
    """A line of a Markdown table."""
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(*titles: str) -> None:
    print()
    row(*titles)
    row("---", *["---:"] * (len(titles) - 1))
