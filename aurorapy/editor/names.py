"""Where a name is declared and used, the outline of a file, and what each word is for colouring."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from aurorapy.editor.analysis import Analysis, Word
from aurorapy.text.findings import Declaration
from aurorapy.text.source import Span

Position = tuple[str, int]


def position_of(span: Span) -> Position:
    """What tells that two programs which share a module speak of the same spot in it."""
    return span.source.path or span.source.name, span.start


def definitions(analysis: Analysis, offset: int) -> list[Declaration]:
    """Under dynamic scope, every declaration that can supply the name."""
    return analysis.meanings(analysis.word_at(offset))


def references(
    declarations: Iterable[Declaration], programs: Iterable[Analysis], with_declarations: bool = True
) -> list[Span]:
    """Each use in `programs` that can mean one of `declarations`, in the order of the text."""
    wanted = {position_of(each.span): each.span for each in declarations}
    found = dict(wanted) if with_declarations else {}
    for program in programs:
        for use in program.findings.uses:
            if any(position_of(each.span) in wanted for each in use.meanings):
                found[position_of(use.span)] = use.span
    return [found[position] for position in sorted(found)]


class Symbol(NamedTuple):
    declaration: Declaration
    children: list["Symbol"]


def symbols(analysis: Analysis) -> list[Symbol]:
    """The declarations of a file, each under the one whose text holds it. Parameters are left out."""
    outline: list[Symbol] = []
    around: list[Symbol] = []
    for each in sorted(analysis.declarations.values(), key=lambda each: (each.whole.start, -each.whole.end)):
        if each.kind != "parameter":
            while around and around[-1].declaration.whole.end < each.whole.end:
                around.pop()
            (around[-1].children if around else outline).append(symbol := Symbol(each, []))
            around.append(symbol)
    return outline


class Colour(NamedTuple):
    word: Word
    kind: str  # a declaration's kind, a word's role, "keyword" or "built-in"
    declares: bool = False


def colours(analysis: Analysis) -> Iterator[Colour]:
    """What each word is, in order. Signs and unknown names have no colour."""
    built_ins, before = analysis.built_ins(after_dot=False), ""
    for word in analysis.words:
        if word.role != "name":
            if word.role != "sign":
                yield Colour(word, word.role)
        elif meanings := analysis.meanings(word):
            yield Colour(word, meanings[0].kind, word.start not in analysis.uses)
        elif before == ".":
            yield Colour(word, "field")
        elif word.text in analysis.findings.keywords:
            yield Colour(word, "keyword")
        elif word.text in built_ins:
            yield Colour(word, "built-in")
        before = word.text
