"""What a test file needs, in either dialect."""

from typing import Any

ASSERTIONS: list[tuple[Any, ...]] = []


def assert_(index: int, test: int, message: str, *sides: Any) -> int:
    """Note, for the report, whether an assertion holds, and the sides of its comparison if it is one."""
    ASSERTIONS.append((index, bool(test), message, sides))
    return 0
