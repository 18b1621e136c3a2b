"""Hints for what a newcomer from another language is likely to write."""

from aurorapy.amu.lexer import KEYWORDS, NAME, NATIVE_NAMES
from aurorapy.text.tokens import END, Token

_NO_WHILE = "amu has no `while`: write `loop { if (!(condition)) break; ... }`"
_QUOTES = 'a string stands between plain double quotes: `"text"`'

# For the word with which a statement starts.
_STATEMENTS = {
    "while": _NO_WHILE,
    "elif": "write `else if`",
    "match": "write `switch (value) { pattern => result, ... }`",
    "import": "write `#import array;`",
    "const": "declare a constant as `NAME :: value;`",
    **dict.fromkeys(
        ("struct", "variant", "trait", "module"), "the name comes first: `Name :: {0} {{ ... }}`"
    ),
    **dict.fromkeys(("let", "var"), "declare a variable as `name := value;`"),
    **dict.fromkeys(("fn", "func", "def"), "declare a function as `name :: (a: s64) -> s64 { ... }`"),
    **dict.fromkeys(("int", *NATIVE_NAMES), "the type follows the name: `count: s64 = 0;`"),
}
_NAMES = {
    "while": _NO_WHILE,
    "len": "the length of an array is `array.count`",
    **dict.fromkeys(("push", "pop"), "after `#import array;`, write `d.push(value)` or `d.pop()`"),
    "_": "`_` stands only in a `for` or a pattern",
    **dict.fromkeys(
        ("true", "false", "bool"), "amu has no booleans: a condition is a number, and 0 is false"
    ),
    **dict.fromkeys(("int", "i64", "i32"), "the integer types are `s8` to `s64` and `u8` to `u64`"),
    **dict.fromkeys(("float", "double"), "the float types are `f32` and `f64`"),
    **dict.fromkeys(("string", "str"), "text has the type `u8[]`"),
    **dict.fromkeys(("nil", "None", "NULL"), "the pointer to nothing is `null`"),
}


def name_hint(name: str) -> str | None:
    """For a name that nothing declares."""
    return _QUOTES if name.startswith(tuple("“”‘’")) else _NAMES.get(name)


def syntax_hint(tokens: list[Token], index: int) -> str | None:
    """For a token that the parser did not expect."""
    token, before = tokens[index], tokens[max(index - 1, 0)]
    start = index
    while start and tokens[start - 1].kind not in (";", "{", "}"):
        start -= 1
    first = tokens[start]
    if token.kind == ":" and before is first and first.kind in KEYWORDS:
        return f"`{first.kind}` is a keyword, so it cannot be a name"
    if token.kind == "else":
        return "no `;` may stand before `else`; use braces: `if (c) { a; } else { b; }`"
    if before.kind == NAME and before.text[0] in "“‘":
        return _QUOTES
    if before.kind in ("+", "-") and (token.kind == before.kind or tokens[index - 2].kind == before.kind):
        return f"amu has no `{before.kind * 2}`: write `{before.kind}= 1`"
    if before.kind == "*" and token.kind in ("}", END):
        return "a pointer type needs a `;` after it here; without one, `*` multiplies"
    if ".." in (before.kind, token.kind):
        return "a range has both bounds, and stands in `a[i..j]` or `for (i: a..b)`"
    if token.kind in ("->", "struct", "variant", "trait", "module") and token is not first:
        return "functions, structs, variants, traits and modules are declared with `name :: ...`"
    if before.kind == "}" and token.kind not in (")", "]", "}", ","):
        return "nothing continues an expression after `}`; to go on, write `({ ... })`"
    hint = _STATEMENTS.get(first.text) if tokens[min(start + 1, index)].kind != ":" else None
    return hint and (hint.format(first.text) if "{0}" in hint else hint)
