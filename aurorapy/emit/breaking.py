"""Breaks a long statement into the lines that black would make of it.

Importing black takes longer than compiling most programs, so we follow its style ourselves, for the Python
that we write. In short: open the last bracket; if what it holds is still too long, break that at its
weakest operators, or one item to a line; and go on inwards. tests/emit/test_black.py compares the two.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from aurorapy.emit.generator import INDENT, WIDTH
from aurorapy.emit.words import COMMA, DOT, POWER, Word, outermost, words_of

_WHOLE = '"""', "continue  #"  # Nothing in these can be broken.

# Outside Latin, Greek, Cyrillic and common punctuation, a character may take no column, or two.
_UNSURE_WIDTH = re.compile("[^\0-\u02ff\u0370-\u0482\u048a-\u052f\u2010-\u2027\u20ac\u2190-\u22ff]")


def fits(statement: str, depth: int) -> bool:
    """Whether a statement surely fits on one line."""
    unsure = 0 if statement.isascii() else len(_UNSURE_WIDTH.findall(statement))
    return len(INDENT) * depth + len(statement) + unsure <= WIDTH


def broken(statement: str, depth: int, formatted: bool = True) -> list[str]:
    """The indented lines of a statement. Unless `formatted`, it breaks only at the comments inside it."""
    if "\n" not in statement and (not formatted or fits(statement, depth) or statement.startswith(_WHOLE)):
        return [INDENT * depth + statement]
    words = words_of(statement)
    if not formatted:
        lines = _at_comments(words)
    elif not statement.isascii() and any(_UNSURE_WIDTH.search(w.text) for w in words if not w.is_comment):
        lines = _by_black(_at_comments(words), depth)
    else:
        rows = _Row(words, depth).broken()
        # A comma that was added keeps its bracket open, which can change the choices around it.
        if (again := _joined(rows)) != statement:
            rows = _Row(words_of(again), depth).broken()
        return [INDENT * row.depth + row.text for row in rows]
    return [INDENT * depth + line for line in lines]


class _Row(NamedTuple):
    """Some words of a statement, which may or may not fit on a line."""

    words: list[Word]
    depth: int
    is_inside: bool = False  # a bracket, so that it can break anywhere
    is_list: bool = False  # whose items get a line each, even if they would fit on one

    @property
    def text(self) -> str:
        return "".join([word.space + word.text for word in self.words]).lstrip(" ")

    def is_short(self) -> bool:
        is_narrow = len(INDENT) * self.depth + len(self.text) <= WIDTH
        return is_narrow and not any(word.is_comment for word in self.words)

    def fits(self) -> bool:
        """While it chooses a bracket to open, black measures `2**n` as `2 ** n`."""
        return self.width_of(self.words) <= WIDTH and self.is_short()

    def width_of(self, words: list[Word]) -> int:
        return len(INDENT) * self.depth + sum(map(_width, words)) - len(words[0].space)

    def broken(self, wants_brackets: bool = False) -> list["_Row"]:
        words = self.words
        if len(words) == 1 or (self.is_short() and not self.is_list and not self.has_trailing_comma()):
            return [self]
        if words[0].text == "def":
            first = next((i for i, word in enumerate(words) if word.opens and not words[i + 1].closes), None)
            parts = None if first is None else self.opened(first)
        else:
            parts = (self.is_inside and self.at_joints()) or self.at_a_bracket(wants_brackets)
        if not parts:
            return [self]
        rows = [row for part in parts for row in part.broken()]
        if not wants_brackets and not rows[0].is_short() and _has_optional(parts[0].words):
            other = self.broken(wants_brackets=True)
            return other if all(row.is_short() for row in other) else rows
        return rows

    def has_trailing_comma(self) -> bool:
        return any(_ends_in_comma(self.words, index) for index, word in enumerate(self.words) if word.closes)

    def joints(self) -> list[int]:
        """Leaving out a comma at the end."""
        return [word.joint for word in outermost(self.words[:-1]) if word.joint and word is not self.words[0]]

    def at_joints(self) -> list["_Row"]:
        """A row for each operand of the weakest operators, and for each comment between them."""
        joints = self.joints()
        weakest = max(joints, default=None) if joints != [DOT] else None
        outer = set(outermost(self.words))
        rows: list[list[Word]] = [[]]
        for word in self.words:
            stands_alone = word.is_comment and word in outer
            is_joint = word.joint == weakest and word in outer
            if stands_alone or (is_joint and weakest != COMMA):
                rows.append([])
            rows[-1].append(word)
            if stands_alone or (is_joint and weakest == COMMA):
                rows.append([])
        if weakest == COMMA and rows[-1]:
            rows[-1].append(_comma())
        parts = [_Row(row, self.depth, True) for row in rows if row]
        return parts if len(parts) > 1 else []

    def at_a_bracket(self, wants_brackets: bool) -> list["_Row"] | None:
        """Open the last bracket that leaves a first line short enough, or else the very last."""
        for closed in self.endings():
            parts = self.at_the_last_bracket(closed, wants_brackets)
            if not parts or parts[0].fits():
                return parts
            opener = self.words[len(parts[0].words) - 1]
            if not opener.text:  # Once tried, optional brackets stay.
                opener.text, opener.partner.text = "(", ")"
        return self.at_the_last_bracket(set(), wants_brackets)

    def endings(self) -> Iterator[set[Word]]:
        """Ever more closing brackets from the right, for as long as they could stay on one last line."""
        words = self.words
        if not self.has_trailing_comma():
            yield set()
        closed: set[Word] = set()
        passed: list[Word] = []
        width, awaited = len(INDENT) * self.depth, None
        for index in reversed(range(len(words))):
            word = words[index]
            width += _width(word)
            if width > WIDTH or word.is_comment:
                return
            if word.closes and not awaited and words[index - 1] is not word.partner:
                if passed:
                    closed = closed | {*passed}
                    yield closed
                awaited = word.partner if word.text else None
            elif word is awaited:
                awaited = None
            if word.closes:
                if _ends_in_comma(words, index):
                    return
                passed += [word] if word.text or awaited else []

    def at_the_last_bracket(self, closed: set[Word], wants_brackets: bool) -> list["_Row"] | None:
        """Optional brackets appear only if opening a real one inside them would look worse."""
        words = self.words
        candidates = (i for i in reversed(range(1, len(words))) if words[i].closes and words[i] not in closed)
        closer = next((words[i] for i in candidates if words[i - 1] is not words[i].partner), None)
        if closer is None or closer.partner not in words:
            return None
        parts = head, body, _ = self.opened(words.index(closer.partner))
        if closer.text or wants_brackets or words[0].text == "from" or not body.can_do_without_brackets():
            return parts
        without = self.at_the_last_bracket(closed | {closer}, wants_brackets)
        if without:
            return without if _is_as_good(without[0], head) else parts
        is_chain = sum(word.text == "=" for word in words) > 1
        return parts if is_chain or len(body.words) > 1 or body.fits() else None

    def opened(self, start: int) -> list["_Row"]:
        """The three rows that come of opening the bracket at `start`."""
        words, opener = self.words, self.words[start]
        end = words.index(opener.partner, start)
        inside = _Row(words[start + 1 : end], self.depth + 1, True)
        is_import, is_signature = words[0].text == "from", words[0].text == "def" and opener.is_call
        if inside.words[-1].text != "," and (is_import or (is_signature and COMMA not in inside.joints())):
            inside.words.append(_comma())
        is_list = max(inside.joints(), default=0) == COMMA and (
            inside.words[-1].text == "," or not opener.is_call
        )
        head = [*words[:start], opener if opener.text else Word("(", opener.space)]
        tail = [words[end] if opener.text else Word(")"), *words[end + 1 :]]
        return [_Row(head, self.depth), inside._replace(is_list=is_list), _Row(tail, self.depth)]

    def can_do_without_brackets(self) -> bool:
        """Whether this has at most one weakest operator, and a bracket of its own at one end."""
        words, joints = self.words, self.joints()
        if _has_bare_comment(words) or joints.count(max(joints, default=0)) > 1:
            return False
        if max(joints, default=DOT) == DOT:
            return True
        first, last = words[0], words[-1]
        if first.opens and not words[1].closes:
            rest = words[words.index(first.partner) :]
            end = next((index + 1 for index, word in enumerate(rest) if word.opens), len(rest))
            if self.width_of(rest[:end]) <= WIDTH:
                return True
        if not last.closes or (last.text == "]" and last.partner.is_call) or words[-2] is last.partner:
            return False
        start = words.index(last.partner)
        return any(word.opens for word in words[:start]) or self.width_of(words[: start + 1]) <= WIDTH


def _is_as_good(head: _Row, with_brackets: _Row) -> bool:
    """Of two first lines, `xs[i] = (` is better than one that breaks the target or is too long."""
    target = with_brackets.words[:-1]
    if not target or target[-1].text != "=" or not any(word.closes for word in target):
        return True
    if not with_brackets.fits() or with_brackets.has_trailing_comma():
        return True
    signs = [index for index, word in enumerate(head.words) if word.text == "="]
    if sum(word.text == "=" for word in target) > max(1, len(signs)):
        return False
    return any(word.closes for word in head.words[signs[-1] if signs else 0 :]) or (
        bool(signs) and head.fits()
    )


def _width(word: Word) -> int:
    return len(word.space) + len(word.text) + (2 if word.joint == POWER and not word.space else 0)


def _comma() -> Word:
    comma = Word(",")
    comma.joint = COMMA
    return comma


def _ends_in_comma(words: list[Word], index: int) -> bool:
    """Whether the bracket that closes at `index` has a last comma that is not that of `(x,)`."""
    closer = words[index]
    if not index or words[index - 1].text != "," or closer.partner not in words:
        return False
    if closer.text != ")" or closer.partner.is_call:
        return True
    return any(word.joint == COMMA for word in outermost(words[words.index(closer.partner) + 1 : index - 1]))


def _has_optional(head: list[Word]) -> bool:
    return any(word.opens and not word.text for word in outermost(head))


def _has_bare_comment(words: list[Word]) -> bool:
    """Whether a comment stands in no real bracket."""
    return any(word.is_comment for word in outermost([word for word in words if word.text]))


def _joined(rows: list[_Row]) -> str:
    """The statement again, with the brackets and commas that breaking it has added."""
    text = ""
    for row in rows:
        first = row.words[0]
        if first.is_comment:
            text += f"\n{first.text}\n"
        else:
            text += (
                "" if not text or text[-1] in "([{" or first.closes or first.text == "." else " "
            ) + row.text
    return text


def _at_comments(words: list[Word]) -> list[str]:
    """The fewest lines that are valid Python."""
    for index, word in enumerate(words):
        if (
            word.opens
            and not word.text
            and _has_bare_comment(words[index + 1 : words.index(word.partner, index)])
        ):
            word.text, word.partner.text = "(", ")"
    text = "".join(f"\n{word.text}\n" if word.is_comment else word.space + word.text for word in words)
    first, *others = filter(None, (line.strip(" ") for line in text.split("\n")))
    return [first, *(INDENT + line for line in others)]


def _by_black(lines: list[str], depth: int) -> list[str]:
    """The one use of black, which knows how wide every character is."""
    from black import format_str
    from black.mode import Mode, TargetVersion

    keyword = lines[0].partition(" ")[0] if lines[-1].endswith(":") else lines[0][0]
    before = {"elif": ["if _:", "    pass"], "case": ["match _:"], "except": ["try:", "    pass"]}.get(
        keyword, []
    )
    after = {"match": ["    case _:", "        pass"], "@": ["def _():", "    pass"]}.get(keyword, [])
    after = after or (["    pass"] if lines[-1].endswith(":") else [])
    margin = INDENT if keyword == "case" else ""
    text = "\n".join([*before, *(margin + line for line in [*lines, *after]), ""])
    mode = Mode({TargetVersion.PY311}, WIDTH - len(INDENT * depth) + len(margin))
    made = format_str(text, mode=mode).split("\n")
    return [line.removeprefix(margin) for line in made[len(before) : -1 - len(after)]]
