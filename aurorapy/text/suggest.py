"""Finding the name that the author probably meant."""

from collections.abc import Iterable

from aurorapy.text.diagnostics import Edit, cure
from aurorapy.text.source import Span

_LONGEST = 64  # Nobody mistypes a longer name, and comparing two takes quadratic time.


def nearest(name: str, candidates: Iterable[str]) -> str | None:
    """The closest candidate within a third of the name's length. No hint beats a wrong hint."""
    if len(name) > _LONGEST:
        return None
    allowed = len(name) // 3
    letters = set(name.lower())
    scored = (
        (_edits(name.lower(), each.lower()), each)
        for each in candidates
        if each != name
        and abs(len(each) - len(name)) <= allowed
        and len(letters - set(each.lower())) <= allowed
    )
    edits, best = min(scored, default=(allowed + 1, ""))
    return best if edits <= allowed else None


def did_you_mean(name: str, candidates: Iterable[str], at: Span | None = None) -> str | None:
    """A hint at the nearest candidate, if there is one. Given the name's span, it is a quick fix too."""
    near = nearest(name, candidates)
    edits = [Edit(at.start, at.end, near)] if at and near else []
    return near and cure(f"did you mean `{near}`?", *edits)


def _edits(first: str, second: str) -> int:
    """How many characters must be added, dropped, changed or swapped with a neighbour."""
    before: list[int] = []
    above = list(range(len(second) + 1))
    for i, a in enumerate(first, 1):
        row = [i]
        for j, b in enumerate(second, 1):
            cost = min(above[j] + 1, row[-1] + 1, above[j - 1] + (a != b))
            if i > 1 and j > 1 and a == second[j - 2] and b == first[i - 2]:
                cost = min(cost, before[j - 2] + 1)
            row.append(cost)
        before, above = above, row
    return above[-1]
