"""What people type who come from other languages, and what Aurora has instead. `hints` reads this table.

A row is a pattern, a hint and, where the cure is certain, the text to put in place of the match.
A pattern is regular expressions with spaces between them, and matches within one line. In it:

    @let|var     is one of these words, unless the file binds it
    $name        is one of `PARTS`, whose text the hint can then quote

A hint can also use `$argument`, `$show` and `$zero`, which are the dialect's own words; and `$names`
and `$reads`, which are `$parameters` without their types, and as `ident`s.
"""

from aurorapy.aurora.lexer import IN_A_NAME, KEYWORDS

_RESERVED = "|".join(sorted(KEYWORDS - {"arguments", "feed", "true", "false", "nothing", "callvalue"}))
_WORD = rf"(?<![\w.])(?!(?:{_RESERVED})(?!{IN_A_NAME}))"
_NAME = rf"{_WORD}[A-Za-z]\w*+(?:-\w++)*+\??+"
_BRACKETS = r"\((?:[^()]|\([^()]*\))*+\)"
_OPERAND = rf'(?:{_NAME}(?:\.\w+)?(?:{_BRACKETS})?|{_WORD}\d\w*+|{_BRACKETS}|"[^"]*"|\[[^]]*\])'
_SUM = rf"(?>{_OPERAND}(?:\s*[-+*/^]\s*{_OPERAND})*)"

PARTS = {
    "start": r"^|(?<=[;{}])",  # of an expression that is no operand
    "name": _NAME,
    "new": _NAME,  # that the file does not bind
    "field": _NAME,
    "a": _SUM,
    "b": _SUM,
    "product": rf"(?>{_OPERAND}(?:\s*[*/^]\s*{_OPERAND})*)",
    "operand": _OPERAND,
    "sign": r"[-+*/]|pull|push|head|tail",
    "parameters": r"[^()|;{}]*",
    "text": r"""[^"'`“”‘’]*""",
}

_TYPES = "int|long|short|unsigned|char|float|double|bool|auto|void|string"
_TYPED = "$name (?::[^=;]*)?= $a?"
_PRINTS = r"\b(?:print[bcd]?|echo)"
_OTHER_PRINTS = r"console\.log|System\.out\.println|fmt\.Println|printf|println!?|print!|puts"
_COMMENT = "a comment starts with `#-` or `//`, and ends with its line"
_QUOTES = "a string stands between straight double quotes"
_FUNCTION = "for a function, write `ident $name = defer { $reads... };`"
_UNNAMED = "for a function, write `defer { $reads... }`"
_LOOP = "Aurora has no loops, only recursion: write a `defer` that calls itself"
_AGAIN = "`ident again = defer { ident $name = $argument(0); if ... { ...; again($name + 1); }; };`"
_BIND = "to bind a name, write `ident $name = $a;`"
_ASSIGN = "a name cannot be assigned again: bind a new one, as in `ident new_$name = "
_REMAINDER = "for the remainder, write `$product - $product / $operand * $operand`"
_SHAPE = "Aurora 0.7 has records, whose fields have no types: `shape $name { $names };`"


def _spelled(operator: str, signs: str, words: str = "", note: str = "") -> list[tuple[str, ...]]:
    """The rows for an operator that other languages only spell differently."""
    patterns = [f"$a? (?:{signs}) $b?", *([f"$a (?:{words}) $b"] if words else [])]
    return [(each, f"write `$a {operator} $b`{note}", f"$a {operator} $b") for each in patterns]


HABITS: list[tuple[str, ...]] = [
    # Comments and literals
    ("#include", "Aurora needs no `#include`: all that it has is built in"),
    ("#(?!-)", _COMMENT, "#-"),
    (r'/\*|$start (?:--\s|""").*', _COMMENT),
    (r"""['`“”„‘’]$text['`“”‘’"]""", _QUOTES + ': `"$text"`', '"$text"'),
    ("['`“”„‘’]", _QUOTES),
    ('@f(?=")', "a string has no placeholders: print each part by itself"),
    (r"(?<![\w.])\d+(?:\.\d|e\d)", "numbers are whole"),
    (r"\b0[bo]\d", "numbers are decimal, or hexadecimal after `0x`"),
    (r"\b\d+(?:[ui](?:8|16|32|64)|[uUlLn]+)\b", "a number has no suffix: every one is a tape"),
    (r"\b(?!0[xX])\d+(?=[A-Za-z])", "a name cannot start with a digit"),
    (r"(?<!\w)[_$]\w", "a name starts with a letter"),
    ("@None|null|NULL|nil|undefined", "for no value, write `$zero`", "$zero"),
    # Records and modules
    (r"\b(?:shape|struct) $name \{ (?=\w+ :)$parameters", _SHAPE),
    (r"\b(?:shape|struct) $name \{ \w+(?:\s\w| ;).*", _SHAPE),
    ("$start @class|enum|interface|typedef $name", _SHAPE),
    ("@new $name", "a shape is built with its values in order: `$name{1, 2}`"),
    (r"(?=[A-Z])$name\{ $field [:=]", "a shape is built with its values in order, and no `$field:`"),
    (r"(?=[A-Z])$name(?=\{)", "a shape has to be declared before it is built: `shape $name { ... };`"),
    ("$name->$field", "a field is read with a dot: `$name.$field`"),
    ("$start @import|from $name", "Aurora 0.7 loads `src/$name.ar` with `use $name as $name;`"),
    ("$start @package|export $name", "a file needs no such word: all its top-level `ident`s are offered"),
    (r'\buse (?:"|$name ::)', "a module's path is names with `/` between them: `use text/pad as p;`"),
    # Functions
    (r"(?:pub\s|export\s|async\s)? @def|fn|func|fun|function $name (?:\( $parameters \))?", _FUNCTION),
    (rf"$start @{_TYPES} $name \( $parameters \)", _FUNCTION),
    (r"\b(?:ident|defer) $name \( $parameters \)", _FUNCTION),
    (r"$start defer $name \{", _FUNCTION),
    (r"\bdefer (?!\s*\{)\(? $parameters \)? \{", "arguments are read by position: `defer { $reads... }`"),
    (r"@fn|func|function \( $parameters \) \{?", _UNNAMED),
    ("@lambda $parameters :", _UNNAMED),
    (r"\( $parameters \) =>", _UNNAMED),
    (r"(?<=[=(,]) \| $parameters \|", _UNNAMED),
    ("(?<=[=(]) (?=$name =>)$parameters =>", _UNNAMED),
    ("@return $a?", "there is no `return`: a block gives its last value, so end it with `$a;`"),
    (r"\b(?:arguments|feed) \[ (?=\d)$a \]", "write `$argument($a)`", "$argument($a)"),
    ("@args|argv|input|prompt|scanf", "a program has only its arguments, and reads them with `$argument(0)`"),
    # Choices and loops
    (r"$start @for|while \(? (?:let\s|var\s|const\s|int\s)? $name .*", f"{_LOOP}, as in {_AGAIN}"),
    ("$start @for|while|loop|do|break|continue .*", _LOOP),
    ("@elif|elsif|elseif|switch|match .*", "for several tests, write `branch { test: value, otherwise; }`"),
    ("@try|throw|raise .*", "Aurora has no exceptions: give a value that stands for the failure"),
    ("$start @pass", "a block may be empty: `{ }`"),
    (r"(?<=\}) ;(?= else\b)", "no `;` stands between `}` and `else`", ""),
    (r"\bif (?P<test>[^{};:\s][^{};:]*?) (?:\:|@then)", "write `if $test { ... } else { ... }`"),
    (r"$b if $a else\b", "write `if $a { $b; } else { ... }`"),
    (r"$a? (?<=\s)\? $b :", "write `if $a { $b; } else { ... }`"),
    # Names
    (rf"@let|var|const|val|{_TYPES} (?:(?:mut|{_TYPES})\s)* {_TYPED}", _BIND, "ident $name = $a"),
    (rf"$start @let|var|const|{_TYPES} $name", _BIND),
    (rf"\bident (?=mut\s|\S+ :)(?:mut\s)? {_TYPED}", _BIND, "ident $name = $a"),
    (r"\bident $name (?:= $a)? (?=,)", "an `ident` binds one name: write one for each"),
    ("$start $name , $field [,=]", "an `ident` binds one name: write one for each"),
    ("$start @del|delete $name", "`$name` cannot be deleted: it is bound until its block ends"),
    ("$start @global|nonlocal $name", "a `defer` sees its caller's `$name` as it is, and cannot assign it"),
    (r"\bident $name (?=;)", "a name gets its value at once: `ident $name = 0;`"),
    (r"$start $new (?:: \w*)? =(?![=>]) $a?", "to bind a name, write `ident $new = $a;`", "ident $new = $a"),
    ("$start $name :?=(?![=>]) $a?", _ASSIGN + "$a;`"),
    ("$name $sign= $operand(?! [-+*/^])", _ASSIGN + "$name $sign $operand;`"),
    ("$name $sign= $a?", _ASSIGN + "$name $sign ($a);`"),
    (r"$name $sign(?<!\*)(?P=sign)(?! [\w(])", _ASSIGN + "$name $sign 1;`"),
    (r"\+\+$name", _ASSIGN + "$name + 1;`"),
    (r"$start $name (?:\.\w+|\[[^]]*\]) $sign?=(?!=)", "`$name` cannot change: build a new value"),
    ("(?<=[(,]) $name =(?![=>])", "arguments go by position, with no `$name =`; to compare, write `equals`"),
    # Printing
    (rf'@{_OTHER_PRINTS} \(? (?:"[^"]*",)? $a?', "to print, write `$show $a;`"),
    (rf"{_PRINTS} \(? $a (?=,)", "a print writes one value: write one for each, as in `$show $a;`"),
    (rf"{_PRINTS} (?:\( \)|(?=;))", "a print needs a value, as in `$show 1;`"),
    # Tapes
    (r"$name(?=\[)", "a tape has no index: `head $name 1` is its first byte, and `tail $name 1` the rest"),
    (r"$name\.(?:push|append) \( $a?", "a tape cannot be changed, but `pull $name $a` makes a longer one"),
    (r"\b(?=\w)$sign \( $operand , $a", "write it with no brackets or comma: `$sign $operand $a`"),
    (r"\[ $a @for", _LOOP),
    (r"$a (?:not\s)? @in $b", "there is no `in`: compare each value, as in `$a equals 1 or $a equals 2`"),
    (r"@len|strlen|sizeof \(|\.(?:length|len|size)\b", "a value has no length: every tape has the same size"),
    (r'[=(] \{ (?:$field|"[^"]*") :|= \( $a ,', "for a record, Aurora 0.7 has `shape Pair { x, y };`"),
    # Operators
    ("$a? <= $b?", "write `$a smaller $b or $a equals $b`"),
    ("$a? >= $b?", "write `$a bigger $b or $a equals $b`"),
    ("$product? << $operand?", "to shift left, write `$product * 2 ^ $operand`"),
    ("$product? >> $operand?", "to shift right, write `$product / 2 ^ $operand`"),
    (r"$product? (?:%|@mod(?!\()) $operand?", _REMAINDER),
    *_spelled("different", "!==?|<>", r"@is\snot|not\sequals?|differs|ne|neq"),
    *_spelled("equals", "===?", "@is|equal|eq"),
    *_spelled("bigger", "(?<![-=])>", r"bigger\sthan|@greater\sthan|greater|larger|more|gt"),
    *_spelled("smaller", "<", r"smaller\sthan|@less\sthan|less|lesser|lower|lt"),
    *_spelled("and", "&&", note=", which evaluates both sides"),
    *_spelled("or", r"\|\|", note=", which evaluates both sides"),
    *_spelled("^", r"\*\*"),
    (r"(?:(?<!\w)!|@not) $operand?", "to negate, write `$operand equals false`"),
    ("[&|~]|@xor", "Aurora has no operators for bits; for tests it has `and` and `or`"),
    ("(?<=[;{]) ;", "a `;` only ends an expression", ""),
]  # fmt: skip
