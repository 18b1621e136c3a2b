"""Picks the functions that the flow analysis follows once for each call.

If `filled(n, 0)` and `filled(n, false)` shared the site of the list that `filled` makes, every element of
either would seem to be a number or a boolean. Following a function afresh is always sound. But it costs time,
and each extra site brings some cell nearer to being full, so it is kept for the few where it pays.
"""

from collections import Counter

from aurorapy.noa import syntax as s
from aurorapy.noa.scopes import Resolution

MAX_MENTIONS = 6
MAX_CHARACTERS = 600
MAX_DEPTH = 2  # of builders that call builders


def list_builders(resolution: Resolution) -> set[s.Func]:
    """Small `func`s that make a list, and neither a function nor an object."""
    mentions = Counter(resolution.meanings.values())
    return {
        func
        for func, frame in resolution.frames.items()
        if isinstance(func, s.Func)
        and func not in frame.free
        and mentions[func] <= MAX_MENTIONS
        and func.span.end - func.span.start <= MAX_CHARACTERS
        and frame.literals == {s.ListLiteral}
    }
