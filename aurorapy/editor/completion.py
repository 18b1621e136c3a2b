"""What could be typed next: a name, or the arguments of a call. The text is usually broken just here."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from aurorapy.editor.analysis import OPENERS, Analysis, Word, words_of
from aurorapy.editor.hover import comment_of
from aurorapy.text.findings import Declaration

_CALL_FORM = re.compile(r"`(?P<name>[^`(]+)\((?P<parameters>[^`]*)\)`")  # as in "`pop(xs)` removes ..."


class Choice(NamedTuple):
    name: str
    kind: str  # a declaration's kind, "built-in" or "keyword"
    detail: str = ""  # its parameters or its type
    note: str = ""


class Completion(NamedTuple):
    start: int  # A choice replaces the text from here to the cursor.
    choices: list[Choice]  # The editor narrows them down to what has been typed.


class Signature(NamedTuple):
    name: str
    parameters: list[str]
    active: int  # the index of the parameter that is being given
    note: str


def complete(analysis: Analysis, offset: int) -> Completion:
    """After a `.` the fields or members, and elsewhere the names in scope, built-ins and keywords."""
    word = analysis.word_at(offset - 1) if offset else None
    if _is_in_text(analysis, offset):
        return Completion(offset, [])
    start = word.start if word and word.role == "name" and word.start < offset <= word.end else offset
    before = analysis.code_before(start)
    if (dot := next(before, None)) and dot.text == ".":
        return Completion(start, [*{each.name: _choice(each) for each in _members(analysis, dot)}.values()])
    choices = {name: _choice(each) for name, each in analysis.visible_at(start).items()}
    choices |= {each.name: each for each in _item_starts(analysis, start)}
    if start < offset and (own := analysis.declarations.get(start)) and start not in analysis.uses:
        choices.pop(own.name, None)  # It is the name that is being typed.
    for kind, sentences in ("built-in", analysis.built_ins(False)), ("keyword", analysis.findings.keywords):
        for name, sentence in sentences.items():
            choices.setdefault(name, Choice(name, kind, note=sentence))
    return Completion(start, [*choices.values()])


def _is_in_text(analysis: Analysis, offset: int) -> bool:
    """Whether a cursor is in a comment, a string or a number: a letter typed there would begin no name."""
    word = analysis.word_at(offset)
    if word and word.role in ("comment", "string") and word.start < offset < word.end:
        return True
    *before, last = words_of(analysis.source.text[:offset] + "a", analysis.language)
    return last.role != "name" or any(
        each.role == "number" and each.end == last.start for each in before[-1:]
    )


def _members(analysis: Analysis, dot: Word) -> list[Declaration]:
    owner = next(analysis.code_before(dot.start), None)
    if owner is None:
        return []
    if (typed := analysis.typed_ending(owner)) and typed.members:
        return typed.members
    return [member for each in analysis.meanings(owner) for member in each.members]


def _item_starts(analysis: Analysis, offset: int) -> Iterator[Choice]:
    """The labels and tags that can begin an item here, less those that the earlier items begin with."""
    used: set[str] = set()
    later = None
    for word in analysis.outwards(offset):
        if word.role == "sign" and word.text in (*OPENERS, ",", ";", "}"):
            used.add(later or "")
        elif not used:
            return
        if word.role == "sign" and word.text in OPENERS:
            for each in analysis.findings.openers.get(word.start, ()):
                if each.name not in used:
                    yield _choice(each)._replace(name=each.name + ": " * (each.kind != "case"))
            return
        later = word.text


def _choice(declaration: Declaration) -> Choice:
    parameters = declaration.parameters
    detail = declaration.type or ("" if parameters is None else f"({', '.join(parameters)})")
    name, span = declaration.name, declaration.span
    if declaration.kind == "field" and span.source.text.endswith('"', 0, span.start):
        name = f'"{span.text}"'  # Noa's `{ "two words": 1 }` is read as `o."two words"`.
    return Choice(name, declaration.kind, detail)


def signatures(analysis: Analysis, offset: int) -> list[Signature]:
    """The forms of the innermost call whose arguments the cursor is in."""
    commas, label, later = 0, None, None
    for word in analysis.outwards(offset):
        if word.role == "name" and later == ":" and not commas:
            label = word.text
        later = word.text if word.role == "sign" else None
        if later in OPENERS:
            if found := _forms(analysis, word, commas, label):
                return found
            commas, label = 0, None  # It is a list or a group: the call may be around it.
        elif later == ";":
            break
        commas += later == ","
    return []


def _forms(analysis: Analysis, opener: Word, position: int, label: str | None) -> list[Signature]:
    before = analysis.code_before(opener.start)
    name, dot, owner = (next(before, None) for _ in range(3))
    if name is None or name.role != "name" or name.start in analysis.declarations:
        return []
    owner = owner if dot and dot.text == "." else None
    meanings = analysis.meanings(name)
    if not meanings and (visible := analysis.visible_at(name.start).get(name.text)):
        meanings = [visible] if name.start not in analysis.uses else []
    found = []
    for each in meanings:
        if each.parameters is None or opener.text not in ("({" if each.kind == "type" else "("):
            continue
        # amu's `x.f(a)` means `f(x, a)`.
        is_method = owner and each.kind == "function"
        is_method = is_method and all(other.kind != "module" for other in analysis.meanings(owner))
        labels = [parameter.partition(":")[0] for parameter in each.parameters]
        active = labels.index(label) if label and label in labels else position + bool(is_method)
        found.append(Signature(each.name, each.parameters, active, comment_of(analysis, each)))
    sentence = analysis.sentence(name) or ""
    if not meanings and opener.text == "(" and (form := _CALL_FORM.match(sentence)):
        parameters = form["parameters"].split(", ") if form["parameters"] else []
        found.append(Signature(form["name"], parameters, position, sentence))
    return found
