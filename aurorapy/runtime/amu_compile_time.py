"""The helpers of code that amu's compiler runs: its limits, and what it may not reach."""

import sys
from typing import Any

from aurorapy.runtime.program import Fault

steps_left = 1_000_000


def take_step() -> None:
    """Count a call, or a turn of a loop, at compile time."""
    global steps_left
    steps_left -= 1
    if steps_left < 0:
        raise Fault("compile-time evaluation passed its limit of 1,000,000 steps", "does this ever stop?")


numbers_left = 100_000_000


def count_allocation(numbers: int) -> None:
    """Count a large value at compile time, before it is made."""
    global numbers_left
    if numbers > 10_000_000:
        raise Fault(f"a value of {numbers:,} numbers is over the limit of 10,000,000 at compile time")
    numbers_left -= numbers
    if numbers_left < 0:
        raise Fault("compile-time evaluation passed its limit of 100,000,000 numbers made or copied")


def reach_global(name: str) -> Any:
    """What stands for a global variable at compile time."""
    raise Fault(f"the global variable `{name}` does not exist yet at compile time")


def print_while_compiling(*values: Any) -> None:
    """`print` at compile time."""
    print(*values, file=sys.stderr)
