"""Cuts one of our own Python statements into words, and notes where a line may break between them."""

from __future__ import annotations

import keyword
import re
from collections.abc import Iterator

# A line breaks at all its weakest joints at once. From the tightest joint to the weakest:
DOT, POWER, PRODUCT, SUM, SHIFT, BIT_AND, BIT_XOR, BIT_OR, COMPARISON, LOGIC, CHOICE, COMMA, CLAUSE = range(
    1, 14
)
_JOINTS = {
    "**": POWER,
    **dict.fromkeys(["*", "/", "//", "%"], PRODUCT),
    **dict.fromkeys(["+", "-"], SUM),
    **dict.fromkeys(["<<", ">>"], SHIFT),
    "&": BIT_AND,
    "^": BIT_XOR,
    "|": BIT_OR,
    **dict.fromkeys(["<", "<=", ">", ">=", "==", "!=", "is", "in", "not"], COMPARISON),
    **dict.fromkeys(["and", "or"], LOGIC),
    **dict.fromkeys(["if", "else"], CHOICE),
    ",": COMMA,
    "for": CLAUSE,
}
_OPERATOR_WORDS = frozenset(keyword.kwlist) - {"True", "False", "None"}
_BARE_AFTER = {"": ",", "for": ",", "import": ",", "if": ":=", "elif": ":=", "while": ":="}
_ASSIGNS = re.compile(r"(?:[-+*/%&|^]|//|\*\*|<<|>>)?=")
_WORD = re.compile(
    r"""( *)(?:\n(\#.*)\n|([fb]?(?:"[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*')"""
    r"""|[0-9][0-9_.]*e-[0-9]+|[0-9][\w.]*|[0-9A-Za-z_\x80-\U0010ffff]+|\.\.\.)|([-+*/%&|^<>=!:]?=|->|(?:\*\*|//|<<|>>)=?|.))"""
)


class Word:
    """A token, a comment or a bracket. A bracket with no text is optional: it appears at a break."""

    __slots__ = (
        "closes",
        "ends_value",
        "is_call",
        "is_parameter",
        "joint",
        "opens",
        "partner",
        "space",
        "text",
    )

    def __init__(self, text: str, space: str = "") -> None:
        self.text = text
        self.space = space  # before it
        self.opens = text in ("(", "[", "{")
        self.closes = self.ends_value = text in (")", "]", "}")
        self.partner = self  # the other bracket of a pair
        self.is_call = False  # whether a bracket is that of `f(x)` or `xs[i]`, and not of `(x)` or `[i]`
        self.is_parameter = False  # whether it stands in `lambda HERE:` or `for HERE in`, which never break
        self.joint = 0  # how weak the joint before this word is; for a comma, the one after it

    @property
    def is_comment(self) -> bool:
        return self.text[:1] == "#"


def words_of(statement: str) -> list[Word]:
    """A comment inside the statement stands on a line of its own, with no indentation."""
    levels: list[list[list[Word]]] = [[]]  # for each open bracket, its items so far: a word, or a whole pair
    openers: list[Word] = []
    for space, comment, value, sign in _WORD.findall(statement):
        word = Word(comment or value or sign, space)
        word.ends_value |= bool(value) and value not in _OPERATOR_WORDS
        if word.opens:
            word.is_call = bool(levels[-1]) and not space and levels[-1][-1][-1].ends_value
            openers.append(word)
            levels.append([])
        elif word.closes:
            opener, inside = openers.pop(), levels.pop()
            opener.partner, word.partner = word, opener
            levels[-1].append([opener, *_expression(inside, opener.text == "("), word])
        else:
            levels[-1].append([word])
    return _statement(levels[0])


def with_comments(statement: str, comments: dict[int, list[str]], above: list[str]) -> tuple[list[str], str]:
    """Put comments into a statement, by offset. Those that no bracket could hold are added to `above`.

    A comment goes ahead of the operator or the key before it, since that is where a line will start.
    """
    words = words_of(statement)
    pending = sorted(comments, reverse=True)
    pieces: list[str] = []
    offset = depth = movable = 0  # A comment may go back as far as `pieces[movable]`.
    first = next(
        (index + 1 if not word.text else None for index, word in enumerate(words) if word.opens), None
    )
    for word in words:
        offset += len(word.space) + len(word.text)
        while pending and pending[-1] < offset:
            lines = comments[pending.pop()]
            if not depth or movable == first:
                above += lines
            else:
                pieces.insert(movable, "".join(f"\n{line}\n" for line in lines))
                movable += 1
        pieces.append(word.space + word.text)
        depth += word.opens - word.closes
        if word.opens and (word.text or depth == 1) or word.closes or word.joint == COMMA:
            movable = len(pieces)
        elif word.joint and word.joint > POWER:
            movable = len(pieces) - 1
    return above, "".join(pieces)


def outermost(words: list[Word]) -> Iterator[Word]:
    """The words that stand in no bracket."""
    awaited = None
    for word in words:
        if awaited is None or word is awaited:
            awaited = word.partner if word.opens else None
            yield word


def _statement(items: list[list[Word]]) -> list[Word]:
    """Put optional brackets round each main expression: `x = (...)`, `for (...) in (...):` and so on."""
    texts = [item[0].text for item in items]
    first, end = texts[0], len(items) - (texts[-1] == ":")
    if first == "for":
        separators = [0, texts.index("in")]
    elif first in ("if", "elif", "while", "return", "del", "except") or (
        first == "case" and end < len(items)
    ):
        separators = [0]
    elif first in ("def", "from"):
        separators = [index for index, text in enumerate(texts) if text in ("->", "import")]
    elif first in ("global", "nonlocal", "import"):
        separators = []
    else:
        separators = [
            index for index, item in enumerate(items) if item[0].space and _ASSIGNS.fullmatch(texts[index])
        ]
        if ":" in texts and "lambda" not in texts[: texts.index(":")] and end == len(items):  # an annotation
            separators.insert(0, texts.index(":"))
    if not separators:
        words = _expression(items, False)
        is_sum = first != "raise" and SUM <= max(word.joint for word in outermost(words)) <= BIT_XOR
        return _in_optional_brackets(words, "") if is_sum else words
    targets = items[: separators[0]]
    words = (
        _optional(targets, "")
        if "," in texts[: separators[0]] or first == "("
        else _expression(targets, False)
    )
    for start, stop in zip(separators, [*separators[1:], end], strict=True):
        words += items[start] + _optional(items[start + 1 : stop], texts[start])
    return words + [item[0] for item in items[end:]]


def _optional(items: list[list[Word]], after: str) -> list[Word]:
    """Brackets that are there already become optional, unless they mean something."""
    space = items[0][0].space if items else ""
    if len(items) == 1 and items[0][0].text == "(" and len(items[0]) > 2:
        inside = items[0][1:-1]
        needing = {word.text for word in outermost(inside) if word.joint >= COMMA or word.text == ":="}
        if needing <= {_BARE_AFTER.get(after)}:
            return _in_optional_brackets(inside, space)
    return _in_optional_brackets(_expression(items, True), space) if items else []


def _in_optional_brackets(words: list[Word], space: str) -> list[Word]:
    opener, closer = Word("", space), Word("")
    opener.opens = closer.closes = closer.ends_value = True
    opener.partner, closer.partner = closer, opener
    words[0].space = ""
    return [opener, *words, closer]


def _expression(items: list[list[Word]], in_round_brackets: bool) -> list[Word]:
    """Find the joints at one level, and put optional brackets round each `a if test else b`."""
    _find_joints(items)
    words: list[Word] = []
    start = 0  # of the operand or the choice that we are in
    choices: list[int] = []  # the starts of those that are still open
    for item in [*items, [Word("")]]:
        word = item[0]
        if word.joint >= COMMA or (word.text in (":", "") and not word.is_parameter):
            for first in reversed(choices):
                if not (
                    in_round_brackets and not word.text and all(each.is_comment for each in words[:first])
                ):
                    words[first:] = _in_optional_brackets(words[first:], words[first].space)
            choices = []
        elif word.joint == CHOICE and word.text == "if":
            choices.append(start)
        is_at_start = start == len(words)
        words += item
        if word.text in (",", ":", "=", ":=", "else") or (word.is_comment and is_at_start):
            start = len(words)
    return words[:-1]


def _find_joints(items: list[list[Word]]) -> None:
    before: Word | None = None
    awaited: list[str] = []
    in_clauses = False
    for index, (word, *_) in enumerate(item[:1] for item in items):
        if word.is_comment:
            continue
        if awaited:
            word.is_parameter = True
            if word.text == awaited[-1]:
                awaited.pop()
        elif word.text == ".":
            word.joint = DOT if index and items[index - 1][-1].closes else 0
        elif before and (before.ends_value or word.text == ","):  # Elsewhere `-`, `*` and `not` are prefixes.
            in_clauses |= word.text == "for"
            word.joint = CLAUSE if in_clauses and word.text == "if" else _JOINTS.get(word.text, 0)
        if word.text in ("lambda", "for"):
            awaited.append(":" if word.text == "lambda" else "in")
        before = items[index][-1]
