"""One program's findings, arranged so that they can be looked up by position.

A position is an offset into `Source.text`. It counts characters, and a cursor stands between two.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from typing import Literal, NamedTuple

from pygments.token import Number

from aurorapy import pipeline
from aurorapy.options import Options
from aurorapy.teach.colouring import role_of
from aurorapy.teach.highlighting import LEXERS
from aurorapy.text.findings import Declaration, Findings, Typed, Use
from aurorapy.text.source import Source, Span

Role = Literal["comment", "string", "number", "name", "sign"]

OPENERS, CLOSERS = ("(", "[", "{"), (")", "]", "}")

_MAX_CALLERS = 20  # whose variables are offered inside a function, under dynamic scope
_MEMBER_FORM = re.compile(r"`[^` (]+\.\w")  # as in "`array.pop()` takes ..."
# Which words are keywords depends on the dialect, so the findings say. Here each is a name.
_ROLES: dict[str, Role] = {"comment": "comment", "string": "string", "plain": "sign"}


class Word(NamedTuple):
    """A token or a comment. Unlike the compiler's tokens, these can be had from any text."""

    role: Role
    text: str
    start: int
    end: int


def words_of(text: str, language: str) -> list[Word]:
    found = []
    for start, kind, word in LEXERS[language]().get_tokens_unprocessed(text):
        role = "number" if kind[:2] == Number else _ROLES.get(role_of(kind), "name")
        if role == "string" or not word.isspace():
            found.append(Word(role, word, start, start + len(word)))
    return found


class Analysis:
    """What is known of the program that starts in `source`. Make a new one after each edit."""

    def __init__(
        self, source: Source, language: str, options: Options, findings: Findings | None = None
    ) -> None:
        self.source = source
        self.language = language
        self.options = options
        self.findings = findings or pipeline.analyse(source, language, options)
        self._words: dict[Source, list[Word]] = {}

    def words_in(self, source: Source) -> list[Word]:
        if source not in self._words:
            self._words[source] = words_of(source.text, self.language)
        return self._words[source]

    @property
    def words(self) -> list[Word]:
        return self.words_in(self.source)

    @cached_property
    def declarations(self) -> dict[int, Declaration]:
        """Those of this file, by where their names start."""
        return {each.span.start: each for each in self.findings.declarations if self.holds(each.span)}

    @cached_property
    def uses(self) -> dict[int, Use]:
        return {each.span.start: each for each in self.findings.uses if self.holds(each.span)}

    def holds(self, span: Span) -> bool:
        return span.source is self.source

    def span(self, word: Word) -> Span:
        return Span(self.source, word.start, word.end)

    def word_at(self, offset: int) -> Word | None:
        """The word that a cursor touches. Between a name and a sign, it is the name."""
        index = bisect_right(self.words, offset, key=lambda word: word.start)
        touched = [word for word in self.words[max(index - 2, 0) : index] if offset <= word.end]
        return max(reversed(touched), key=lambda word: word.role == "name", default=None)

    def code_before(self, offset: int, source: Source | None = None) -> Iterator[Word]:
        """The words that start before `offset`, nearest first, without comments."""
        words = self.words_in(source or self.source)
        for index in reversed(range(bisect_right(words, offset - 1, key=lambda word: word.start))):
            if words[index].role != "comment":
                yield words[index]

    def outwards(self, offset: int, source: Source | None = None) -> Iterator[Word]:
        """The same, but of brackets that have closed by `offset` there is only the closer."""
        depth = 0
        for word in self.code_before(offset, source):
            if not depth:
                yield word
            if word.role == "sign":
                depth = max(depth + (word.text in CLOSERS) - (word.text in OPENERS), 0)

    def meanings(self, word: Word | None) -> list[Declaration]:
        """What a name means. In Noa's `{ :x }`, which is both, the use counts and not the field."""
        if word and word.start in self.uses:
            return self.uses[word.start].meanings
        return [self.declarations[word.start]] if word and word.start in self.declarations else []

    def typed_ending(self, word: Word) -> Typed | None:
        """The shortest expression that ends with a word: in `a + b.`, the dot belongs to `b`."""
        found = [each for each in self.findings.types if each.span.end == word.end and self.holds(each.span)]
        return max(found, key=lambda each: each.span.start, default=None)

    def built_ins(self, after_dot: bool) -> dict[str, str]:
        """The sentences for those that stand after a `.`, or for the others."""
        sentences = self.findings.built_ins.items()
        return {name: each for name, each in sentences if bool(_MEMBER_FORM.match(each)) == after_dot}

    def sentence(self, word: Word) -> str | None:
        """What a keyword or a built-in does."""
        after_dot = next(self.code_before(word.start), word).text == "."
        keyword = None if after_dot else self.findings.keywords.get(word.text)
        return keyword or self.built_ins(after_dot).get(word.text)

    def visible_at(self, offset: int) -> dict[str, Declaration]:
        """The names in scope. Of two with one name, the inner or later one hides the other."""
        found = self._in_scope_at(offset)
        functions = (each for each in self.declarations.values() if each.kind == "function")
        around = {each for each in functions if each.whole.start <= offset < each.whole.end}
        match pipeline.style(self.language).outer_variables:
            case "none":
                start = max((each.whole.start for each in around), default=0)
                found = [each for each in found if each.kind == "function" or each.span.start >= start]
            case "callers":
                calls = (start for start, use in self.uses.items() if around.intersection(use.meanings))
                found[:0] = [each for call in islice(calls, _MAX_CALLERS) for each in self._in_scope_at(call)]
        return {each.name: each for each in found}

    def _in_scope_at(self, offset: int) -> list[Declaration]:
        """Outermost first."""
        found = [
            each
            for each in self.declarations.values()
            if each.visible and each.visible.start <= offset <= each.visible.end
        ]
        return sorted(found, key=lambda each: (each.visible or each.span).start)
