"""Renames a name, unless that would change what the program does.

No rule of any language is repeated here. The edits are made to a copy, the copy is analysed again,
and every use in it has to mean the declarations that it meant before.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate

from aurorapy import pipeline
from aurorapy.editor.analysis import Analysis, words_of
from aurorapy.editor.formatting import edited
from aurorapy.editor.names import Position, position_of
from aurorapy.editor.problems import line_of
from aurorapy.text.diagnostics import CompileError, Edit
from aurorapy.text.findings import Declaration, Use
from aurorapy.text.source import Source, Span


class Refused(Exception):
    """Its text is the reason, for the user."""


def renamable(analysis: Analysis, offset: int) -> Span:
    """The name at a cursor. Raises `Refused` if no new name could be right for it."""
    word = analysis.word_at(offset)
    if word is None or word.role != "name":
        raise Refused("there is no name here")
    meanings, style = analysis.meanings(word), pipeline.style(analysis.language)
    if not meanings:
        raise Refused(f"`{word.text}` is not declared in this program")
    for each in meanings:
        if each.kind == "field" and style.has_computed_fields:
            raise Refused(f"a running program can reach the field `{word.text}` by its text, or print it")
        if each.kind == "function" and each.name == style.entry_point and _is_global(each.visible):
            raise Refused(f"`{word.text}` runs because of its name")
        if each.span.source.path is None and not analysis.holds(each.span):
            raise Refused(f"`{word.text}` is declared in a library that comes with aurorapy")
    return analysis.span(word)


def rename(
    analysis: Analysis, offset: int, name: str, others: Sequence[Analysis] = ()
) -> dict[Source, list[Edit]]:
    """The edits for each file. `others` are the programs that share a file with this one."""
    span = renamable(analysis, offset)
    if name == span.text:
        return {}
    if name in analysis.findings.keywords:
        raise Refused(f"`{name}` is a keyword")
    if not _is_a_name(name, analysis):
        raise Refused(f"`{name}` is not a name in this language")
    programs = [analysis, *others]
    meanings = analysis.meanings(analysis.word_at(offset))
    if name == pipeline.style(analysis.language).entry_point and _is_global(meanings[0].visible):
        raise Refused(f"the function `{name}` runs because of its name")
    renamed = _connected({position_of(each.span) for each in meanings}, programs)
    change = _Change(programs, renamed, name)
    for program in programs:
        _check_all_is_known(program, span.text, meanings[0].kind in ("field", "case"))
        change.check(program)
    return {change.sources[file]: edits for file, edits in change.edits.items()}


def _is_global(visible: Span | None) -> bool:
    return visible is not None and visible.start == 0 and visible.end >= len(visible.source.text.rstrip())


def _is_a_name(name: str, analysis: Analysis) -> bool:
    if [(word.role, word.text) for word in words_of(name, analysis.language)] != [("name", name)]:
        return False
    try:
        tokens = pipeline.tokenize(Source(name, "name"), analysis.language, analysis.options)
    except CompileError:
        return False
    return tokens[0].text == name


def _connected(found: set[Position], programs: list[Analysis]) -> set[Position]:
    """The declarations that must keep one name, because some use can mean any of several."""
    uses = (use for program in programs for use in program.findings.uses if len(use.meanings) > 1)
    groups = {frozenset(position_of(each.span) for each in use.meanings) for use in uses}
    while touched := {each for each in groups if not each.isdisjoint(found)}:
        found, groups = found.union(*touched), groups - touched
    return found


def _check_all_is_known(program: Analysis, name: str, is_member: bool) -> None:
    """In a program with errors, a name of which nothing is known may be one that should change too."""
    findings = program.findings
    errors = [each for each in findings.diagnostics if each.severity == "error"]
    if not errors:
        return
    known = {position_of(each.span) for each in findings.declarations}
    known |= {position_of(each.span) for each in findings.uses if each.meanings or not is_member}
    for source in findings.sources:
        for word in program.words_in(source):
            span = Span(source, word.start, word.end)
            if word.role == "name" and word.text == name and position_of(span) not in known:
                cause = line_of(errors[0].file, errors[0].line)
                raise Refused(f"the error at {cause} hides what {_described(span)} means: mend it first")


def _described(span: Span) -> str:
    return f"`{span.text}` at {line_of(span.source.name, span.line)}"


class _Change:
    """The edits of one rename, and the check of what they would do."""

    def __init__(self, programs: list[Analysis], renamed: set[Position], name: str) -> None:
        self.name = name
        self.sources: dict[str, Source] = {}
        self._keys: dict[Position, Edit] = {}  # for the `x` of each `{ :x }`, the edit that writes its key
        found: defaultdict[str, set[Edit]] = defaultdict(set)
        for program in programs:
            for span, edit in self._edits_in(program, renamed):
                file = position_of(span)[0]
                self.sources.setdefault(file, span.source)
                found[file].add(edit)
        self.edits = {file: sorted(edits) for file, edits in found.items()}
        self._growth = {
            file: [0, *accumulate(len(each.text) - (each.end - each.start) for each in edits)]
            for file, edits in self.edits.items()
        }

    def _edits_in(self, program: Analysis, renamed: set[Position]) -> Iterator[tuple[Span, Edit]]:
        for declaration in program.findings.declarations:
            if position_of(span := declaration.span) in renamed:
                yield span, Edit(span.start, span.end, self.name)
        for use in program.findings.uses:
            if any(position_of(each.span) in renamed for each in use.meanings):
                yield use.span, Edit(use.span.start, use.span.end, self.name)
                if use.is_also_key:
                    yield use.span, (key := _written_key(program, use.span))
                    self._keys[position_of(use.span)] = key

    def _moved(self, name: Use | Declaration) -> Position:
        """Where a name starts after the edits."""
        file, start = position_of(name.span)
        key = self._keys.get((file, start)) if isinstance(name, Declaration) else None
        start, spaces = (key.start, key.text.startswith(" ")) if key else (start, 0)
        earlier = bisect_left(self.edits.get(file, []), start, key=lambda edit: edit.start)
        return file, start + spaces + self._growth.get(file, [0])[earlier]

    def _applied(self, source: Source) -> Source:
        edits = self.edits.get(source.path or source.name, [])
        return Source(edited(source.text, edits), source.name, source.path)

    def check(self, program: Analysis) -> None:
        options = program.options._replace(read=lambda path: self._applied(program.options.read(path)))
        before = program.findings
        after = Analysis(self._applied(program.source), program.language, options).findings
        would = f"with the name `{self.name}`"

        meant = {
            position_of(use.span): {position_of(each.span) for each in use.meanings} for use in after.uses
        }
        changed = [
            use
            for use in before.uses
            if meant.get(self._moved(use), set()) != {*map(self._moved, use.meanings)}
        ]
        old = Counter((each.file, each.line) for each in before.diagnostics if each.severity == "error")
        for each in after.diagnostics:
            old[each.file, each.line] -= each.severity == "error"
            if old[each.file, each.line] < 0:
                raise Refused(f"{would}, {line_of(each.file, each.line)} would be an error: {each.message}")
        if changed:
            raise Refused(f"{would}, {_described(changed[0].span)} would mean something else")
        if before.keywords.keys() - after.keywords.keys():
            raise Refused(f"{would}, {line_of(program.source.name, None)} would be read in another dialect")


def _written_key(program: Analysis, use: Span) -> Edit:
    """`{ :x }` takes its key from the variable, so it becomes `{ x: y }`."""
    for word in program.outwards(use.start, use.source):
        if (word.role, word.text) == ("sign", ":"):
            before, after = use.source.text[word.start - 1], use.source.text[word.end]
            key = f"{' ' * before.isalpha()}{use.text}:{' ' * (not after.isspace())}"
            return Edit(word.start, word.end, key)
    raise Refused(f"{_described(use)} also names a field")
