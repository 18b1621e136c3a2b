"""Decides which comments stand above a piece of Python: source lines with their numbers, and the author's.

The numbered comments are also the written file's only map back to its source: a line of Python belongs to
the nearest one above it. `runtime.program.quoted_places` and `source_lines` read them so. Where one line of
Python stands for several of the source, the later ones are set in, and carets mark what can fail in each:

    # 1: print 1 +
    #             ^^^^^^^^^ 2: 8 / n;
    print_(add(1, div(8, n)))
"""

import ast
import re

from aurorapy.emit import py
from aurorapy.emit.breaking import fits
from aurorapy.emit.generator import Line
from aurorapy.emit.translation import Section, Translation
from aurorapy.emit.words import with_comments
from aurorapy.text.display import visible
from aurorapy.text.source import Source

PROGRAM_HEADING = "# ---- Program ----"
REPEATED_WIDTH = 100

_ONLY_PUNCTUATION = re.compile(r"(?:[\s{}()\[\];,]|else\b)*")
# As a bare comment these would speak to a tool, or pass for one of our own.
_NOT_PLAIN = re.compile(r"\^* *\d+:|---- |.*\b(?:fmt|yapf|type|coding)\s*[:=]", re.ASCII)
_CAN_FAIL = ast.Call, ast.Subscript, ast.Attribute, ast.BinOp, ast.Compare, ast.UnaryOp

_Ranges = list[tuple[int, int, ast.expr]]


def module_heading(source: Source) -> str:
    return f"# ---- Module {visible(source.name)} ----"


def source_lines(python: str) -> list[tuple[str | None, int] | None]:
    """For each line of written Python, the module (None for the entry file) and the line it came from."""
    places: list[tuple[str | None, int] | None] = []
    module, place = None, None
    for line in python.split("\n"):
        if heading := re.match(r"# ---- (?:Module (.*)|\w+) ----$", line):
            module, place = heading[1], None
        elif comment := re.match(r" *# ([0-9]+): ", line):
            place = module, int(comment[1])
        places.append(place)
    return places


class Quoter:
    """The comments of one section. Each method gives lines to write; an empty one is a blank line."""

    def __init__(self, section: Section, translation: Translation) -> None:
        self._source = section.source
        self._lines = section.lines or range(1, len(section.source.lines) + 1)
        self._marks = translation.comment_marks
        self._can_fail = translation.can_fail
        self._current: int | None = None
        self._shown: set[int] = set()
        self.has_carets = False
        # A line that became nothing of its own is shown with the next one that did.
        self._claimed = {line for node in py.walk(*section.statements) if (line := self.line_of(node))}

    def line_of(self, node: ast.AST) -> int | None:
        """The source line that a node stands under. Inlined code stands under its call."""
        span = py.span_of(node)
        while span and span.inlined_at:
            span = span.inlined_at
        return span.line if span and span.source is self._source else None

    def annotated(self, line: Line) -> tuple[list[str], str]:
        """The comments above a statement, and its text. One that has to be broken may get some inside."""
        if not line.text:
            return self._at_the_end_of(line.nodes[0]), ""
        comments = [comment for node in self._placing(line) for comment in self._above(node)]
        if all(self.line_of(node) in (None, self._current) for _, _, node in line.inner):
            return comments, line.text
        ranges = [each for each in line.expressions() if self.line_of(each[2])]
        if line.text.startswith(("def ", "@", "case ")):
            return [
                *comments,
                *(comment for _, _, node in ranges for comment in self._above(node)),
            ], line.text
        if self._current is None or not fits(line.text, line.depth):
            return self._with_comments_inside(comments, line, ranges)
        return [*comments, *self._with_carets(line, ranges)], line.text

    def _placing(self, line: Line) -> list[ast.AST]:
        """What a statement stands under. A loop's test often has a line of its own, and is all that runs."""
        match line.nodes:
            case [ast.While(test=test) | ast.For(iter=test) as loop] if self.line_of(test) not in self._shown:
                return [loop, test]
        return [*line.nodes]

    def _with_comments_inside(self, above: list[str], line: Line, ranges: _Ranges) -> tuple[list[str], str]:
        places = []
        for index, (start, _, node) in enumerate(ranges):
            # In `a + b` the line of the `+` is quoted after `a`, which may come from an earlier one.
            operands = (
                end for at, end, each in ranges[index + 1 : index + 99] if at == start and each is _left(node)
            )
            places.append((next(operands, start), node))
        inside: dict[int, list[str]] = {}
        for offset, node in sorted(places, key=lambda place: place[0]):
            if self.line_of(node) not in self._shown or _can_fail(node):
                inside.setdefault(offset, []).extend(filter(None, self._above(node)))
        return with_comments(line.text, inside, above)

    def _with_carets(self, line: Line, ranges: _Ranges) -> list[str]:
        """An operation belongs to the narrowest carets above it, or else to the statement's own line."""
        marks: list[list[int]] = []  # each a line of the source, and the columns that it became
        around = [[self._current or 0, 0, len(line.text)]]
        for start, end, node in ranges:
            number = self.line_of(node) or 0
            while end > around[-1][2]:
                around.pop()
            if self._can_fail and number != around[-1][0] and _can_fail(node):
                if (
                    marks
                    and marks[-1][0] == number
                    and marks[-1][2] <= start
                    and around[-1][1] <= marks[-1][1]
                ):
                    marks[-1][2] = end
                else:
                    marks.append([number, start, end])
                around.append(marks[-1])
        unmarked = (
            {self.line_of(node) or 0 for _, _, node in ranges} - self._shown - {each[0] for each in marks}
        )
        self.has_carets |= bool(marks)
        comments = []
        for number, start, end in sorted([*marks, *([number, 0, 0] for number in unmarked)]):
            *before, quote = self._quoted(number)
            # Python counts columns in bytes. Carets cannot start before column 2, so there they stand for 0.
            first, last = (len(line.text[:offset].encode()) for offset in (start, end))
            carets = " " * (first - 2) + "^" * (last - max(first, 2)) if end else " "
            comments += [re.sub("^# (?=[0-9]+: )", "#   ", each) for each in before if each]
            comments.append(f"# {carets} {quote[2:]}")
        return comments

    def _above(self, node: ast.AST) -> list[str]:
        if heading := node.__dict__.get("heading"):  # What follows belongs to no line of the source.
            self._current = None
            return [*self.rest(), f"# ---- {heading} ----"]
        line = self.line_of(node)
        if line is None or line == self._current:
            return []
        self._current = line
        return self._quoted(line)

    def _quoted(self, line: int) -> list[str]:
        if line in self._shown:
            return [self._numbered(line)[:REPEATED_WIDTH].rstrip()]
        self._shown.add(line)
        return [*self._unclaimed_before(line), self._numbered(line)]

    def _at_the_end_of(self, definition: ast.AST) -> list[str]:
        """The comments after the last line of a definition that became something."""
        span = py.span_of(definition)
        last = span.source.locate(span.end)[0] if span and span.source is self._source else 0
        if not last or last in self._claimed:
            return []
        lines = [line for line in self._unclaimed_before(last + 1) if line]
        self._claimed.add(last)
        self._current = None if lines else self._current
        return lines

    def rest(self) -> list[str]:
        """What follows the last line that became something."""
        lines = self._unclaimed_before(self._lines.stop)
        self._claimed.add(self._lines.stop - 1)
        return lines

    def _unclaimed_before(self, line: int) -> list[str]:
        first = line
        while first > self._lines.start and first - 1 not in self._claimed:
            first -= 1
        comments = (self._unclaimed(number) for number in range(first, line))
        return [comment for comment in comments if comment is not None]

    def _unclaimed(self, line: int) -> str | None:
        text = self._source.lines[line - 1].strip()
        if _ONLY_PUNCTUATION.fullmatch(text) or (line == 1 and text.startswith("#!")):
            return None if text else ""
        if text[0] == "}" and not any(mark in text for mark in self._marks):
            return None  # It only finishes what is quoted above.
        for mark in self._marks:
            if text.startswith(mark) and not _NOT_PLAIN.match(remark := visible(text[len(mark) :]).strip()):
                return f"# {remark}".rstrip()
        return self._numbered(line)

    def _numbered(self, line: int) -> str:
        return f"# {line}: {visible(self._source.lines[line - 1].strip())}".rstrip()


def _can_fail(node: ast.expr) -> bool:
    return any(isinstance(each, _CAN_FAIL) for each in py.walk(node))


def _left(node: ast.expr) -> ast.expr | None:
    """The operand that an operator's text starts with."""
    if isinstance(node, ast.BinOp | ast.Compare):
        return node.left
    return (
        node.values[0] if isinstance(node, ast.BoolOp) else node.body if isinstance(node, ast.IfExp) else None
    )
