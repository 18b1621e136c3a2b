"""Hints for a token that does not fit, and for a name that nothing binds."""

import re
from collections.abc import Collection
from functools import cache
from string import Template
from typing import NamedTuple

from aurorapy.aurora.dialects import AURORA_0_1, AURORA_0_7, IN_0_7, Dialect
from aurorapy.aurora.habits import HABITS, PARTS
from aurorapy.aurora.lexer import COMMON_KEYWORDS, IN_A_NAME, NAME, NUMBER, STRAY, STRING
from aurorapy.aurora.syntax import Bind, Block
from aurorapy.text.diagnostics import CompileError, Edit, cure, error
from aurorapy.text.source import Span
from aurorapy.text.suggest import did_you_mean
from aurorapy.text.tokens import Token

REACH = 120  # how many characters a habit is sought in, on each side of the mistake

_INSIDE_A_NAME = {"-": ("subtract", "-"), "<": ("compare", "smaller"), ">": ("compare", "bigger")}
_OPERAND_ENDS = (NAME, NUMBER, STRING, ")", "]")


class Habit(NamedTuple):
    hint: str
    word: Span | None = None  # the other language's keyword, if that is the mistake


def for_token(token: Token, previous: Token, bound: Collection[str], dialect: Dialect) -> Habit | None:
    """What may be behind a token that does not fit after `previous`."""
    words = [each for each in (previous, token) if each.kind == NAME and each.text not in bound]
    for word in words:
        if hint := of_the_other_dialect(word, dialect):
            return Habit(hint)
    if habit := habit_at(token, bound, dialect):
        return habit
    if token.kind == "=" and previous.kind in _OPERAND_ENDS:
        return Habit("to compare, write `equals`")
    if token.text.isalpha() and not token.text.isascii():
        return Habit("a name has only ASCII letters, digits and `_ - ? ! < >`")
    for word in words:
        near = did_you_mean(word.text, COMMON_KEYWORDS | dialect.keywords, word)
        if near and (len(word.text) > 3 or word.text.lower() in COMMON_KEYWORDS):
            return Habit(near)  # Most shorter names are one letter away from some keyword.
    if previous.kind == NAME and previous.text in bound and token.kind in (NUMBER, STRING):
        return Habit(f"a call has brackets: `{previous.text}({token.text})`")
    return None


def foreign(token: Token, habit: Habit | None) -> CompileError | None:
    """The error for a word or a sign that Aurora does not have, if that is why `token` does not fit."""
    hint = habit and habit.hint
    if habit and habit.word:
        return error(habit.word, f"`{habit.word.text}` is no part of Aurora", hint)
    if token.kind != STRAY:
        return None
    sign = token.text[:2] if token.text[:2] == "/*" else token.text[0] if len(token.text) > 3 else token.text
    shown = f"`{sign}`" if sign.isprintable() and "`" not in sign else f"the character U+{ord(sign[0]):04X}"
    return error(token, f"{shown} is no part of Aurora", hint)


def else_if(words: Span, first_test: Span) -> CompileError:
    rest = words.source.text[words.end : words.end + REACH]
    tests = [each.strip() for each in (first_test.text, rest.partition("{")[0])]
    arms = "".join(
        f"{each if 0 < len(each) < 40 and each.isprintable() else 'test'}: ..., " for each in tests
    )
    return error(words, "there is no `else if`", f"write `branch {{ {arms}otherwise; }}`")


def for_name(span: Span, bound: Collection[str], dialect: Dialect) -> str | None:
    """What may have been meant by a name that nothing binds."""
    name = span.text
    for sign in re.finditer("[-<>]", name):
        left, right = name[: sign.start()], name[sign.end() :]
        if left in bound and (not right or right.isdigit() or right in bound):
            verb, operator = _INSIDE_A_NAME[sign[0]]
            meant = f"{left} {operator} {right}"
            hint = f"`{sign[0]}` can be part of a name; to {verb}, write `{meant}{'' if right else '...'}`"
            return cure(hint, Edit(span.start, span.end, meant.rstrip()))
    if other := of_the_other_dialect(span, dialect):
        return other
    if near := did_you_mean(name, bound, span):
        return near
    habit = habit_at(span, bound, dialect)
    if habit and ((habit.word and habit.word.start == span.start) or not name.isidentifier()):
        return habit.hint
    return did_you_mean(name, COMMON_KEYWORDS | dialect.keywords, span)


def out_of_sight(span: Span, bind: Bind, is_global: bool, is_called: bool) -> str:
    """Why the name at `span` cannot see an `ident` that binds it."""
    value, line = bind.value.span, bind.span.line
    if not value.start <= span.start < value.end:
        within = f"the `ident` on line {line} binds it only from there to the end of its block"
        return f"it is bound only later, on line {line}" if is_global else within
    if not is_called:
        return f"`{bind.name}` is not bound until its own `ident` has ended"
    hint = f"this runs at once; for a function, write `ident {bind.name} = defer {{ ... }};`"
    return cure(hint, Edit(value.start, value.start, "defer ")) if type(bind.value) is Block else hint


def of_the_other_dialect(word: Span, dialect: Dialect) -> str | None:
    if dialect.version == "0.7" and word.text in AURORA_0_1.keywords:
        return f"`{word.text}` is Aurora 0.1, but this is read as 0.7, which has `{IN_0_7[word.text]}`"
    if dialect.version == "0.1" and word.text in AURORA_0_7.keywords:
        return f"`{word.text}` is Aurora 0.7, but this is read as 0.1: `--dialect 0.7` chooses the other"
    return None


def habit_at(span: Span, bound: Collection[str], dialect: Dialect) -> Habit | None:
    """The first of `HABITS` that takes in the start of `span`, or ends just before it."""
    text = span.source.text
    start = max(text.rfind("\n", 0, span.start) + 1, span.start - REACH)
    line = text[start : span.start + REACH].partition("\n")[0]
    masked = re.sub(r'"[^"]*"|(?://|#-).*', _mask, line)
    for pattern, hint, *fix in HABITS:
        for match in re.finditer(_expanded(pattern), masked):
            if span.start - start < match.start() or masked[match.end() : span.start - start].strip():
                continue
            parts = {key: line[slice(*match.span(key))] for key, found in match.groupdict().items() if found}
            if parts.get("word") in bound or parts.get("new") in bound:
                continue
            hint = Template(hint).substitute(_words(parts, "...", dialect))
            if fix:
                end, new = start + match.end(), Template(fix[0]).substitute(_words(parts, "", dialect))
                hint = cure(hint, Edit(end - len(match[0].lstrip()), end, new))
            if "word" not in parts:
                return Habit(hint)
            return Habit(hint, Span(span.source, start + match.start("word"), start + match.end("word")))
    return None


def _mask(match: re.Match[str]) -> str:
    """What stands in a string or a comment is no habit."""
    return f'"{"x" * (len(match[0]) - 2)}"' if match[0][0] == '"' else "\0" * len(match[0])


@cache
def _expanded(pattern: str) -> str:
    """The regular expression for one of the patterns that `habits` describes."""
    pattern = re.sub(r"@([\w|\\.!?]+)", rf"(?<![\\w.])(?P<word>\1)(?!{IN_A_NAME})", pattern)
    pattern = pattern.replace(" ", r"\s*+")
    return re.sub(r"\$(\w+)", lambda part: f"(?P<{part[1]}>{PARTS[part[1]]})", pattern)


def _words(parts: dict[str, str], missing: str, dialect: Dialect) -> dict[str, str]:
    """What each `$` of a hint stands for."""
    declared = re.findall(r"(\w+)\s*(?:[:=][^,]*)?(?:,|$)", parts.get("parameters", ""))  # `a: u64`, `int a`
    names, word = [each for each in declared if each != "void"], dialect.argument_word
    shows = ("print", "echo") if dialect.has_reels else ("printd", "printc")
    return dict.fromkeys(PARTS, missing) | {
        "argument": word,
        "show": shows[parts.get("a", "").startswith('"')],
        "zero": "nothing" if dialect.has_reels else "0",
        "names": ", ".join(names) or missing,
        "reads": "".join(f"ident {name} = {word}({at}); " for at, name in enumerate(names)),
        **parts,
    }
