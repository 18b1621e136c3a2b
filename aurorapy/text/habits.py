"""Recognising what someone who is used to another language meant to write.

A *habit* is a regular expression for the text around an error, and a hint that is filled in with the
expression's groups, so that it has the author's own names. In a pattern, `§` stands where the error is, a
space for any white space, and a word in capitals for one of `PARTS`. A pattern without `§` matches from
the start of the statement. A third text, if there is one, surely mends what was matched: it is a quick fix.

    (r"(?P<a>NAME)§->(?P<b>NAME)", "write `{a}.{b}`", "{a}.{b}")
"""

import re
from collections.abc import Callable, Mapping, Sequence

from aurorapy.text.diagnostics import Edit, cure
from aurorapy.text.source import Span

Habit = tuple[str, str] | tuple[str, str, str]
Words = dict[str, str]  # the groups of a match; one that took no part in it is empty

PARTS = {
    "NAME": r"\b[^\W\d]\w*\b",
    "OPERAND": r"(?<!\w)(?<!\w\.)\w+(?:\.\w+|\[[^][]*\]|\([^()]*\))*",
    "VALUE": r"[^;\n]*[^;\s]",
    "ARGUMENT": r'(?:"[^"\n]*"|[^(),;"\n]|\([^()]*\))+',
    "INSIDE": r"(?:[^()\n]|\([^()]*\))*",
    "TEST": r"[^{;\n]*?[^{;\s]",
}

_WINDOW = 160  # how many characters on each side of an error are looked at


def hint_for(
    habits: Sequence[Habit],
    at: Span,
    statement: int,
    parts: Mapping[str, str] = PARTS,
    reword: Callable[[Words], Words] | None = None,
) -> str | None:
    """The hint of the first habit that matches. `statement` is the offset at which the statement starts."""
    text, start, end = at.source.text, max(at.start - _WINDOW, 0), at.start + _WINDOW
    marked = f"{text[start : at.start]}\0{text[at.start : end]}"
    for written, hint, *mended in habits:
        pattern = re.sub("|".join(parts), lambda part: parts[part[0]], written.replace(" ", r"\s*"))
        if "§" in written:
            match = re.search(pattern.replace("§", "\0"), marked)
            span = match and (start + match.start(), start + match.end() - 1)
        else:
            match = re.compile(pattern).match(text, statement, end) if statement >= start else None
            span = match and match.span()
        if match and span:
            words = {key: word.replace("\0", "") for key, word in match.groupdict("").items()}
            words = reword(words) if reword else words
            return cure(hint.format_map(words), *(Edit(*span, each.format_map(words)) for each in mended))
    return None
