"""What each stage of the compiler makes of a program, as an outline whose entries point into the source."""

import ast
import dataclasses
import difflib
from collections.abc import Iterable, Iterator, Sequence
from enum import Enum
from itertools import groupby, pairwise
from typing import NamedTuple

from aurorapy.emit import py
from aurorapy.emit.generator import INDENT, lines_of
from aurorapy.emit.views import clipped
from aurorapy.pipeline import Stage
from aurorapy.teach.variables import contains
from aurorapy.text.findings import Declaration, Findings, Use
from aurorapy.text.source import Source, Span
from aurorapy.text.tokens import Token

CODE_WIDTH = 48
MOST_LISTED = 20  # meanings of one use, or calls that supply it


class Entry(NamedTuple):
    """A line of an outline. Those that follow it at a greater depth are its children."""

    depth: int
    code: str
    note: str = ""
    span: Span | None = None
    label: str = ""  # the field of its parent that it fills, or in a diff its sign
    related: Sequence[Span] = ()
    style: str = ""  # in a diff: "heading", "same", "added" or "removed"


def tokens(found: list[Token]) -> list[Entry]:
    return [Entry(0, token.text, token.kind if token.kind != token.text else "", token) for token in found]


def tree(root: object) -> list[Entry]:
    """A syntax tree, ours or Python's: an entry for each node, with its plain fields as the note."""
    entries = []
    pending = [(root, "", 0)]
    while pending:
        node, label, depth = pending.pop()
        if _is_plain(node):
            entries.append(Entry(depth, _plain(node), "", node if isinstance(node, Span) else None, label))
            continue
        fields = [(name, value) for name, value in _fields(node) if _says_something(name, value)]
        kind = "" if type(node) in (list, tuple) else type(node).__name__
        note = " ".join(f"{name}={_plain(value)}" for name, value in fields if name and _is_plain(value))
        span = getattr(node, "span", None)
        entries.append(Entry(depth, kind, note, span if isinstance(span, Span) else None, label))
        children = [(value, name, depth + 1) for name, value in fields if not name or not _is_plain(value)]
        pending += reversed(children)
    return entries


def _fields(node: object) -> Iterator[tuple[str, object]]:
    """The named fields of a node, or the nameless items of a list."""
    if isinstance(node, ast.AST):
        yield from ((name, getattr(node, name, None)) for name in node._fields if name != "ctx")
    elif dataclasses.is_dataclass(node):
        yield from ((field.name, getattr(node, field.name)) for field in dataclasses.fields(node))
    elif isinstance(node, list | tuple):
        yield from zip(getattr(node, "_fields", [""] * len(node)), node, strict=True)


def _is_plain(value: object) -> bool:
    return not (dataclasses.is_dataclass(value) or isinstance(value, list | tuple | ast.AST))


def _says_something(name: str, value: object) -> bool:
    return not name or not (name.endswith("span") or value is None or value in ((), []))


def _plain(value: object) -> str:
    if isinstance(value, Span):
        return repr(value.text) if isinstance(value, Token) else f"@{position(value)}"
    return value.name.lower() if isinstance(value, Enum) else repr(value)


def names(findings: Findings) -> list[Entry]:
    """Each use of a name, with what it means."""
    return [entry for use in findings.uses for entry in _meanings(use, findings)]


def _meanings(use: Use, findings: Findings) -> Iterator[Entry]:
    name, meanings = use.span.text, use.meanings
    related = [each.span for each in meanings[:MOST_LISTED]]
    if not meanings:
        note = "a built-in" if name in findings.built_ins else "no declaration is known"
        yield Entry(0, name, note, use.span)
    elif len(meanings) == 1 and not use.is_dynamic:
        where = position(meanings[0].span, use.span.source)
        yield Entry(0, name, f"the {meanings[0].kind} declared at {where}", use.span, related=related)
    else:
        note = "dynamic: its caller supplies it" if use.is_dynamic else f"one of {len(meanings)}"
        yield Entry(0, name, note, use.span, related=related)
        for each in meanings[:MOST_LISTED]:
            yield Entry(1, excerpt(each.whole), f"may be this {each.kind}", each.span, related=[use.span])
        for call in use.suppliers[:MOST_LISTED]:
            yield Entry(1, excerpt(call), "this call supplies it", call, related=[use.span])
        if rest := sum(max(0, len(each) - MOST_LISTED) for each in (meanings, use.suppliers)):
            yield Entry(1, "...", f"and {rest:,} more")


def types(findings: Findings) -> list[Entry]:
    """Each declaration and expression of which something is known, under the expression that holds it."""
    typed = [(each.span, each.type) for each in findings.types]
    typed += [(each.span, note) for each in findings.declarations if (note := _declared_type(each))]
    known = {(findings.rank(span), -span.end, note): span for span, note in typed}
    entries: list[Entry] = []
    around: list[Span] = []
    for (_, _, note), span in sorted(known.items(), key=lambda pair: pair[0][:2]):
        while around and (not contains(around[-1], span) or contains(span, around[-1])):
            around.pop()
        entries.append(Entry(len(around), excerpt(span), note, span))
        around.append(span)
    return entries


def _declared_type(declaration: Declaration) -> str | None:
    if declaration.kind == "type" and declaration.members:
        return clipped(f"declares {{ {', '.join(each.name for each in declaration.members)} }}")
    return declaration.type


def passes(stages: Iterable[Stage]) -> list[Entry]:
    """Each pass that changed something, with its diff. The first stage is the Python before them all."""
    entries = []
    changed = (next(alike) for _, alike in groupby(stages, lambda each: each.text))
    for (_, old), (stage, new) in pairwise((each, _code_lines(each)) for each in changed):
        texts = [text for text, _ in old], [text for text, _ in new]
        entries.append(Entry(0, stage.name, stage.sentence, style="heading"))
        for index, hunk in enumerate(difflib.SequenceMatcher(None, *texts).get_grouped_opcodes(2)):
            entries += [Entry(1, "...", label=" ", style="same")] * bool(index)
            for change, start, end, new_start, new_end in hunk:
                sign, style = (" ", "same") if change == "equal" else ("-", "removed")
                entries += [Entry(1, text, "", span, sign, style=style) for text, span in old[start:end]]
                added = [] if change == "equal" else new[new_start:new_end]
                entries += [Entry(1, text, "", span, "+", style="added") for text, span in added]
    return entries


def _code_lines(stage: Stage) -> list[tuple[str, Span | None]]:
    """Each line of Python, with the span of its statement or else of the first expression that has one."""
    found = []
    for line in lines_of(stage.statements):
        spans = map(py.span_of, (*line.nodes, *(node for _, _, node in line.inner)))
        found += [(INDENT * line.depth + line.text, next(filter(None, spans), None))] * bool(line.text)
    return found


def excerpt(span: Span, width: int = CODE_WIDTH) -> str:
    """The start of a span's text, on one line."""
    return clipped(
        " ".join(span.source.text[span.start : min(span.end, span.start + 10 * width)].split()), width
    )


def position(span: Span, seen_from: Source | None = None) -> str:
    """`line:column`, after the file's name if that is another file."""
    line, column = span.source.locate(span.start)
    file = f"{span.source.name}:" if seen_from and seen_from.name != span.source.name else ""
    return f"{file}{line}:{column}"
