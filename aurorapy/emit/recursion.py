"""Python's recursion limit, which all threads share: raised while work needs it, and then put back.

A high limit is a danger to the rest of the process. On Python 3.11 it is all that keeps C code such as
`json.loads` from overflowing the stack. And Python aborts if the limit drops under a thread that is deeper.
"""

import gc
import sys
from _thread import RLock, get_ident
from collections.abc import Callable
from contextlib import suppress
from itertools import compress
from types import FrameType
from typing import TypeVar

T = TypeVar("T")

SHALLOW_FRAMES = 300  # enough for a program that cannot recurse, with its helpers
_COUNTS_PER_FRAME = 4  # Python 3.11 also counts the C calls between frames, which we cannot see.
_TRIES = 100


def with_frames(frames: int, work: Callable[[], T]) -> T:
    """Do some work that may go `frames` calls deeper than here. The limit is raised only if it has to be.

    This is no context manager, because Ctrl-C can strike inside `__exit__` before any of it has run.
    """
    if frames <= SHALLOW_FRAMES and not _LIMIT.is_raised() and _has_room(frames):
        return work()
    claim = object()
    try:
        _LIMIT.change(claim, frames)
        return work()
    finally:
        try:
            _LIMIT.change(claim, None)
        except KeyboardInterrupt:
            _LIMIT.change(claim, None)
            raise


def _has_room(frames: int) -> bool:
    try:
        sys._getframe(max(0, sys.getrecursionlimit() - frames))
    except ValueError:  # The stack is not that deep.
        return True
    return False


class _Limit:
    def __init__(self) -> None:
        self._lock = RLock()
        self._claims: dict[object, int] = {}  # the frames that each piece of work under way has asked for
        self._hosts = 0  # the limit to go back to
        self._ours: set[int] = set()  # Any other limit that we find was set by the host.

    def is_raised(self) -> bool:
        return bool(self._ours)

    def change(self, claim: object, frames: int | None) -> None:
        """Make a claim, or with None withdraw it. If this is interrupted, calling it again finishes it."""
        with self._lock:
            if sys.getrecursionlimit() not in self._ours:
                self._hosts = sys.getrecursionlimit()
            if frames is None:
                self._claims.pop(claim, None)
            elif frames > SHALLOW_FRAMES or not _has_room(frames):
                self._claims[claim] = frames
            wanted = self._hosts + max(self._claims.values(), default=0)
            if wanted > sys.getrecursionlimit():
                self._ours.add(wanted)
                sys.setrecursionlimit(wanted)
            elif not self._claims:
                with suppress(RecursionError):  # This thread is itself too deep for the lower limit.
                    _without_collections(self._lower)

    def _lower(self) -> None:
        """Go back to the host's limit, or as near to it as the other threads allow.

        If they never hold still, it stays where it is until the next piece of work ends.
        """
        for _ in range(_TRIES):
            tops = sys._current_frames()
            deepest = max([_depth(top) for thread, top in tops.items() if thread != get_ident()], default=0)
            limit = max(self._hosts, min(_COUNTS_PER_FRAME * deepest, sys.getrecursionlimit()))
            self._ours.add(limit)
            # "If no thread has moved, set the limit", as one call into C, during which no other thread runs.
            unmoved = map(tops.__eq__, iter(sys._current_frames, None))
            is_set = [*map(sys.setrecursionlimit, compress([limit], unmoved))]
            del tops  # It holds this very frame, and through it those of the work.
            if is_set:
                self._ours = {limit} - {self._hosts}
                return


def _without_collections(work: Callable[[], None]) -> None:
    """Do some work that looks at the frames of other threads.

    Python 3.11 may collect garbage while it makes a frame's object. A finaliser can then let the frame's
    thread run on, and Python hangs or writes to freed memory. A threshold of 0 prevents that, and
    unlike `gc.disable()` it holds when another thread calls `gc.enable()`.
    """
    threshold = gc.get_threshold()[0]
    try:
        gc.set_threshold(0)
        work()
    finally:
        gc.set_threshold(threshold)


def _depth(frame: FrameType | None) -> int:
    depth = 0
    while frame:
        frame, depth = frame.f_back, depth + 1
    return depth


_LIMIT = _Limit()
