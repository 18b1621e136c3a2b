"""The helpers of code that amu's compiler runs: its limits, and what it may not reach."""

from collections.abc import Callable
from typing import Any

from aurorapy.runtime.amu.memory import push_onto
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
    if numbers > 10_000_000:
        raise Fault(f"a value of {numbers:,} numbers is over the limit of 10,000,000 at compile time")
    count_reading(numbers)


def count_reading(numbers: int) -> None:
    """Count numbers that are about to be made, copied or compared at compile time."""
    global numbers_left
    numbers_left -= numbers
    if numbers_left < 0:
        raise Fault("compile-time evaluation passed its limit of 100,000,000 numbers handled")


def count_printing(numbers: int) -> None:
    """Count numbers that are about to be printed at compile time. Each costs as much as ten copies."""
    count_reading(10 * numbers)


def counted_elements(array: Any, size: int, count: Callable[[int], None]) -> Any:
    """Count a view's elements, and 16 for the view itself: views of views can branch without end."""
    count(16 + len(array) * size)
    return array


def counted_push(size: int, array: Any, *rest: Any) -> None:
    """`push` at compile time, which counts the new storage of a full array."""
    if array.count >= array.space:
        count_allocation(max(4, 2 * len(array.view())) * size)
    push_onto(array, *rest)


def reach_global(name: str) -> Any:
    """What stands for a global variable at compile time."""
    raise Fault(f"the global variable `{name}` does not exist yet at compile time")
