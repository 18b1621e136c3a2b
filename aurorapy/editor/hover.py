"""What to say of the word under the pointer."""

import re
from bisect import bisect_left
from typing import NamedTuple

from aurorapy import pipeline
from aurorapy.editor.analysis import Analysis, Word
from aurorapy.text.display import clip
from aurorapy.text.findings import Declaration
from aurorapy.text.source import Span

MAX_MEANINGS = 8
LINE_WIDTH = 120

_COMMENT_MARKS = re.compile(r"^[ \t]*(?://+|#-|/\*+|\*(?!/))[ \t]?|\s*\*+/$", re.MULTILINE)


class Hover(NamedTuple):
    span: Span
    code: list[str]  # lines in the program's language
    notes: list[str]  # paragraphs of plain text, with code between backticks


def hover(analysis: Analysis, offset: int) -> Hover | None:
    word = analysis.word_at(offset)
    if word is None or word.role == "comment":
        return None
    if meanings := analysis.meanings(word):
        return _of_a_name(analysis, word, meanings)
    notes = [sentence] if (sentence := analysis.sentence(word)) else []
    span = analysis.span(word)
    if (value_of := pipeline.style(analysis.language).literal_value) and word.role != "sign":
        notes += [f"Value: `{value}`"] if (value := value_of(span, analysis.options)) else []
    if word.text not in analysis.findings.keywords and (typed := analysis.typed_ending(word)):
        span = typed.span if word.role == "sign" else span
        notes.append(f"Type: `{typed.type}`")
    return Hover(span, [], notes) if notes else None


def _of_a_name(analysis: Analysis, word: Word, meanings: list[Declaration]) -> Hover:
    shown = meanings[:MAX_MEANINGS]
    notes = []
    if len(meanings) > 1 and analysis.uses[word.start].is_dynamic:
        lines = ", ".join(str(each.span.line) for each in shown) + ", ..." * (len(shown) < len(meanings))
        notes.append(f"The caller decides which of these it is. They are on lines {lines}.")
    for label, facts in ("Type", [each.type for each in shown]), ("Value", [each.value for each in shown]):
        if all(facts):
            notes.append(f"{label}: {' or '.join(f'`{fact}`' for fact in dict.fromkeys(facts))}")
    notes += dict.fromkeys(comment for each in shown if (comment := comment_of(analysis, each)))
    return Hover(analysis.span(word), [_first_line(each.whole.text) for each in shown], notes)


def _first_line(text: str) -> str:
    first, _, rest = text.partition("\n")
    return clip(first.rstrip(), LINE_WIDTH) + " ..." * bool(rest)


def comment_of(analysis: Analysis, declaration: Declaration) -> str:
    """The comments on the lines right above a declaration, or else the one at the end of its line."""
    whole = declaration.whole
    text, words = whole.source.text, analysis.words_in(whole.source)

    def breaks_before(index: int) -> int:
        return text.count("\n", words[index - 1].end, words[index].start) if index else 1

    first = own = bisect_left(words, whole.start, key=lambda word: word.start)
    if own == len(words) or not breaks_before(own):  # A comment speaks of what starts the line.
        return ""
    while first and words[first - 1].role == "comment" and breaks_before(first) < 2:
        if not breaks_before(first - 1) or words[first - 1].text.startswith("#!"):
            break
        first -= 1
    comments = words[first:own]
    if not comments:
        last = own
        while last + 1 < len(words) and not breaks_before(last + 1):
            last += 1
        comments = [words[last]] if words[last].role == "comment" else []
    return "\n".join(_COMMENT_MARKS.sub("", each.text) for each in comments).strip()
