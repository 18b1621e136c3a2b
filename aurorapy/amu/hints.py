"""Hints for what a newcomer from another language is likely to write. `text.habits` explains the patterns."""

import re
from itertools import starmap

from aurorapy.text.habits import PARTS, Habit, Words, hint_for
from aurorapy.text.source import Span

_TYPES = {
    **dict.fromkeys(("int", "long", "isize", "Integer", "bool", "boolean"), "s64"),
    **{f"i{bits}": f"s{bits}" for bits in (8, 16, 32, 64)},
    **{f"int{bits}_t": f"s{bits}" for bits in (8, 16, 32, 64)},
    **{f"uint{bits}_t": f"u{bits}" for bits in (8, 16, 32, 64)},
    **dict.fromkeys(("usize", "size_t", "uint", "unsigned"), "u64"),
    **dict.fromkeys(("float", "double", "number"), "f64"),
    **dict.fromkeys(("string", "String", "str"), "u8[]"),
    "char": "u8",
    "byte": "u8",
    "short": "s16",
    "None": "void",
}
_C_TYPE = rf"(?:(?:unsigned|signed|long)\s+)*(?:{'|'.join(_TYPES)}|[suf][0-9]+|void|[A-Z]\w*)\b"
_PARTS = PARTS | {"WRITTEN": r"[\w*\[\].]+", "CTYPE": _C_TYPE}  # a type as amu writes it, and as C does

_NO_FUNCTION_VALUES = "a function is not a value in amu: declare it as `name :: (a: s64) -> s64 {{ ... }}`"
_FUNCTION = "declare a function as `{name} :: ({parameters}) -> {result} {{ ... }}`"
_QUOTES = 'a string stands between plain double quotes: `"{text}"`'
_INITIALIZER = "a struct is made from a tuple, where its type is expected: "
_RANGE = "write `for ({x}: {start}..{end})`"

_SYNTAX: list[Habit] = [
    # Loops and conditions
    (
        r"\bfor \( (?:let|var|auto|CTYPE) §(?P<x>NAME) = (?P<start>[^;]+); (?P=x) <(?!=) (?P<end>[^;]+); "
        r"(?:(?P=x)\+\+|\+\+(?P=x)|(?P=x) \+= 1) \)",
        _RANGE,
    ),
    (r"for \(? (?P<x>NAME) in range\((?:(?P<start>ARGUMENT), )?(?P<end>ARGUMENT)\)", _RANGE),
    (
        r"for \(? (?P<x>NAME) (?:in|:) (?P<start>[^.\n]+)\.\.=(?P<end>OPERAND)",
        "write `for ({x}: {start}..{end} + 1)`",
    ),
    (
        r"for \(? (?:(?:let|const|var) )?(?P<x>NAME) (?:in|of)\b &?(?P<a>OPERAND(?:\.\.OPERAND)?)",
        "write `for ({x}: {a})`",
    ),
    (r"\bfor §(?P<head>NAME :TEST) \{", "write `for ({head})`", "for ({head}) {{"),
    (r"\b(?P<word>if|while|switch) §(?P<test>TEST) \{", "write `{word} ({test})`", "{word} ({test}) {{"),
    (r"\b(?P<word>if|while) §(?P<test>TEST) :", "write `{word} ({test}) {{ ... }}`, with braces and no `:`"),
    (r"\b(?P<word>if|while) (?P<a>\(INSIDE\)) §(?P<b>[&|]{2}TEST) \{", "write `{word} ({a} {b})`"),
    (r"(?:elif|elsif|elseif)\b \(?(?P<test>TEST)\)? [:{]", "write `else if ({test})`"),
    (r"do \{", "amu has no `do`: write `loop {{ ...; if (!test) break; }}`"),
    (r"match \(?(?P<a>TEST)\)? [:{]", "write `switch ({a}) {{ pattern => result, ... }}`"),
    (
        r"(?:\bcase §(?P<a>[^:\n]+)|[{,] (?P<b>OPERAND) §):",
        "an arm of a `switch` is written `{a}{b} => ...,`",
    ),
    (r"\bbreak §[^;}\s]", "a loop has no value and no label: set a variable before `break;`"),
    (r"try [{:]|(?:throw|raise)\b NAME", "amu has no exceptions: return a variant, such as `Result.Failed`"),
    # Functions
    (
        r"(?:(?:pub|async|export) )?(?:fn|func|fun|def|function)\b (?P<name>NAME) (?:<\w+>)?"
        r"\((?P<parameters>INSIDE)\)(?: -> (?P<result>WRITTEN))?(?P<body>(?s:.*))",
        _FUNCTION,
    ),
    (r"(?:static )?(?P<result>CTYPE\**) (?P<name>NAME) \((?P<parameters>INSIDE)\) [{;]", _FUNCTION),
    (
        r"(?P<name>NAME) (?::?=|:: (?:fn|func|proc))? \((?P<parameters>INSIDE)\) -> (?P<result>WRITTEN) \{",
        _FUNCTION,
    ),
    (r"(?P<name>NAME) :: \((?P<parameters>INSIDE)\) : (?P<result>WRITTEN)", _FUNCTION),
    (r"(?P<name>NAME) :: \((?P<parameters>[^():]+)\) -> (?P<result>WRITTEN)", _FUNCTION),
    (r"\) §=>|[=(,] §\|\w|\blambda §\w", _NO_FUNCTION_VALUES),
    (r": \(INSIDE\) §->|: §\(\w+\) ->|: fn\(INSIDE\) §", "a function is not a value in amu, and has no type"),
    (r"[(,] NAME : WRITTEN §=[^;]*\) ->", "a parameter has no default; declare an overload without it"),
    (r":: §<(?P<t>NAME)>", "a type parameter is bound where a parameter's type has it: `(value: ?{t})`"),
    (r"\bprint(?:ln|f)?§!|\bcout §<<", 'write `print("text", value);`'),
    (r"\bprint §(?P<a>[\w\"]VALUE)", "write `print({a});`", "print({a})"),
    # Declarations
    (r"const (?:CTYPE )?(?P<name>NAME) (?::[^=]*)?= (?P<a>VALUE)", "declare a constant as `{name} :: {a};`"),
    (
        r"(?:let|var|val|auto)\b (?:mut )?(?P<name>NAME) = ",
        "declare a variable as `{name} := ...;`",
        "{name} := ",
    ),
    (
        r"(?:let|var|val)\b (?:mut )?(?P<name>NAME) : (?P<type>\w+)(?= [=;])",
        "declare a variable as `{name}: {type} = ...;`",
        "{name}: {type}",
    ),
    (
        r"(?:let|var|val)\b (?:mut )?(?P<name>NAME)",
        "declare a variable as `{name} := value;` or `{name}: type;`",
    ),
    (
        r"(?:pub )?(?:enum|variant)\b (?P<name>NAME)|(?P<a>NAME) :: enum",
        "write `{name}{a} :: variant {{ ... }}`",
    ),
    (
        r"(?:pub |typedef )?(?:struct|class)\b (?:(?P<name>NAME)|\{)",
        "write `{name} :: struct {{ member: type; ... }}`",
    ),
    (r"(?:pub )?(?:trait|interface)\b (?P<name>NAME)", "write `{name} :: trait {{ ... }}`"),
    (r"(?:pub )?(?:module|mod|namespace)\b (?P<name>NAME)", "write `{name} :: module {{ ... }}`"),
    (r"impl (?P<a>NAME) for (?P<name>NAME)", "declare the functions, and then write `{name} impls {a};`"),
    (r"impl (?P<name>NAME)", "a method is a plain function: `name :: (self: {name}*) -> void {{ ... }}`"),
    (r"(?:#?import|use|from|using)\b [\w\"{]", "the only library is `array`: write `#import array;`"),
    (
        r"(?P<type>CTYPE(?: \*)*) (?P<name>NAME)(?P<size>\[\w*\])? (?=[=;,])",
        "the type follows the name: `{name}: {type}{size}`",
    ),
    (r"\bstruct[^{}]*\{[^{}]*§,", "a member ends in `;`"),
    (r"(?:NAME , NAME|\(NAME , NAME\))[\w\s,]* :?=", "amu declares and assigns one name at a time"),
    # Types and data
    (r": §\[(?P<type>\w+) ; (?P<n>\w+)\]", "write `{type}[{n}]`", ": {type}[{n}]"),
    (r": §\[(?P<n>\w*)\](?P<type>\w+)", "write `{type}[{n}]`", ": {type}[{n}]"),
    (r"(?::|->) §&?(?:mut )?\[(?P<type>\w+)\]", "a view of an array has the type `{type}[]`"),
    (r"(?::|->) §[&*](?:mut |const )?(?P<type>\w+)", "a pointer has the type `{type}*`"),
    (r"\b(?:Vec|vector|List|Array)§<(?P<type>\w+)>", "a dynamic array has the type `{type}[..]`"),
    (
        r"(?P<name>NAME)§<(?P<type>\w+)> [=;,){]",
        "the arguments of a type stand in parentheses: `{name}({type})`",
    ),
    (r"\[ \w+ §; (?P<n>\w+) \]", "a variable with no value is all zeros: `name: s64[{n}];`"),
    (r"\[ OPERAND §for\b", "amu has no comprehensions: fill the array in a `for`"),
    (r"(?P<name>NAME) :?= (?P<a>[A-Z]\w*) §\{ (?P<b>[^{}]*?) \}", _INITIALIZER + "`{name}: {a} = ({b});`"),
    (r"(?P<a>\b[A-Z]\w*) §\{ (?P<b>[^{}]*?) \}", _INITIALIZER + "`value: {a} = ({b});`"),
    (r"\bnew §(?P<a>NAME)(?P<b>\(INSIDE\))", _INITIALIZER + "`value: {a} = {b};`"),
    (r"= \{ §\.(?P<a>NAME) = (?P<b>\w+)", _INITIALIZER + "`({a}: {b})`"),
    (r"= \{ (?P<a>NAME :) §(?P<b>[^{}]*?) \}", _INITIALIZER + "`({a} {b})`"),
    (r"= \{ (?P<a>[^{};]*)§(?P<b>,[^{};]*?) \}", "an array is written `[{a}{b}]`, and a struct `({a}{b})`"),
    (r"(?P<a>OPERAND)§->(?P<b>NAME)(?! \{)", "`.` follows a pointer too: write `{a}.{b}`", "{a}.{b}"),
    (r"(?P<a>NAME)(?:§::|:§:)(?P<b>NAME)", "write `{a}.{b}`", "{a}.{b}"),
    (r"(?P<a>NAME)\.§(?P<n>[0-9]+)\b", "write `{a}[{n}]`", "{a}[{n}]"),
    (r"&mut §(?P<a>OPERAND)", "every pointer can write: `&{a}`", "&{a}"),
    (r"(?P<a>OPERAND)\[(?P<start>[^][:]*)§:(?P<end>[^][:]+)\]", "write `{a}[{start}..{end}]`"),
    (
        r"(?P<a>OPERAND)\[(?P<start>[^][:]+?)(?:§:|\.\.§)\]",
        "a range has both bounds: `{a}[{start}..{a}.count]`",
    ),
    (
        r"(?P<a>OPERAND)\[(?:\.\.§(?P<end>[^][]+)\])",
        "a range has both bounds: `{a}[0..{end}]`",
        "{a}[0..{end}]",
    ),
    (r"§\.(?P<n>[0-9]+)", "a float has digits on both sides of its point: `0.{n}`", "0.{n}"),
    (r"\b(?P<n>[0-9]+)\.§(?!\w)", "a float has digits on both sides of its point: `{n}.0`", "{n}.0"),
    (r"\bf§\"", 'a string has no interpolation: `print("text", value)` takes several values'),
    (r"[“‘](?P<text>[^”’§]*)§", _QUOTES.replace("{text}", "text")),
    # Operators
    (
        r"(?P<a>OPERAND)(?:(?P<b>\+)§\+|(?P<c>-)-§)",
        "amu has no `{b}{c}{b}{c}`: write `{a} {b}{c}= 1`",
        "{a} {b}{c}= 1",
    ),
    (r"§\+\+(?P<a>OPERAND)", "amu has no `++`: write `{a} += 1`", "{a} += 1"),
    (r"§and\b", "write `&&`", "&&"),
    (r"§or\b", "write `||`", "||"),
    (r"\bnot §(?P<a>OPERAND)", "write `!{a}`, or `!(...)` around a comparison"),
    (r"(?P<a>[=!]=)§=", "write `{a}`", "{a}"),
    (r"<§>", "write `!=`", "!="),
    (r"§is\b", "write `==` or `!=`"),
    (r"§(?:not )?in\b (?P<a>OPERAND)", "amu has no `in`: search with `for (each: {a})`"),
    (
        r"(?:[^=!<>]=|[(,]|\breturn\b) (?P<test>(?:[^(,=;\n]|[=!<>]=|\(INSIDE\))+?) "
        r"§\? (?P<a>[^:;\n]+?) : (?P<b>ARGUMENT)",
        "write `if ({test}) {a} else {b}`",
    ),
    (r"(?P<a>OPERAND) §if\b (?P<test>TEST) else\b (?P<b>ARGUMENT)", "write `if ({test}) {a} else {b}`"),
    (r"(?P<a>OPERAND) §as\b (?P<type>\w+)", "a cast is written `({type}){a}`"),
    (r"\((?P<type>CTYPE)\) §(?P<a>OPERAND)", "a cast is written `({type}){a}`"),
    # Our own rules
    (r"§else\b", "`else` follows the one expression of an `if`; put several statements in braces"),
    (r"\* §(?:\}|\Z)", "a pointer type needs a `;` after it here; without one, `*` multiplies"),
    (r"\.\. §|§\.\.", "a range has both bounds, and stands in `a[i..j]` or `for (i: a..b)`"),
    (
        r"[^;{}\s] §(?:->|(?:struct|variant|trait|module)\b)",
        "functions, structs, variants, traits and modules are declared with `name :: ...`",
    ),
    (r"\} §[^)\]},]", "nothing continues an expression after `}}`; to go on, write `({{ ... }})`"),
]

_LEXICAL: list[Habit] = [
    (r"§'(?P<text>[^'\"\\]|\\[ntr0])'", 'for text write `"{text}"`, and for its one byte `"{text}"[0]`'),
    (r"§(?P<a>['`])(?P<text>[^'`\"\\\n]*)(?P=a)", _QUOTES, '"{text}"'),
    (r"§['`]", _QUOTES.replace("{text}", "text")),
    (r"§#define (?P<name>NAME) (?P<a>VALUE)", "declare a constant as `{name} :: {a};`"),
    (r"§#include\b", "`print` needs no library, and the only directive is `#import array;`"),
    (r"§#(?=\s)", "a comment starts with `//`", "//"),
    (r"§#", "a comment starts with `//`, and the only directive is `#import array;`"),
    (r"§[0-9_.]+[eE][-+0-9]", "a float has no exponent: write out its digits"),
    (r"§0[xXbo]", "a number is decimal, or hexadecimal as in `0xFF`"),
    (r"§(?P<n>[0-9_.]*[0-9])_?(?P<type>[suif][0-9]+|usize)\b", "write `({type}){n}`", "({type}){n}"),
    (r"§(?P<n>[0-9_.]+)[fFlLuU]+\b", "a number has no suffix: write `{n}`"),
    (r"§[0-9]", "a name cannot start with a digit"),
]

_COUNT = "the number of elements is `{a}.count`, a `u64`"
_NAMES: list[Habit] = [
    (r"§(?:len|strlen)\((?P<a>OPERAND)\)", _COUNT, "{a}.count"),
    (r"(?P<a>OPERAND)\.§(?:len|length|size|count)\b(?:\(\))?", _COUNT, "{a}.count"),
    (
        r"(?P<a>OPERAND)\.§(?:append|push_back|add)(?P<b>\(INSIDE\))",
        "a dynamic array, `T[..]`, has `{a}.push{b}`",
    ),
    (r"§push\(&?(?P<a>ARGUMENT), (?P<b>INSIDE)\)", "after `#import array;`, write `{a}.push({b})`"),
    (r"§pop\(&?(?P<a>ARGUMENT)\)", "after `#import array;`, write `{a}.pop()`"),
    (r"§range\((?:(?P<start>ARGUMENT), )?(?P<end>ARGUMENT)\)", "write `{start}..{end}`", "{start}..{end}"),
    (r"§(?:console\.log|System\.out\.println|println|puts)(?= \()", "write `print(...)`", "print"),
    (r"§(?:printf|cout)\b", 'there are no formats: `print("text", value)` takes several values'),
    (r"§(?:true|True)\b", "amu has no booleans: write `1`", "1"),
    (r"§(?:false|False)\b", "amu has no booleans: write `0`", "0"),
    (r"§bool(?:ean)?\b", "amu has no booleans: a test gives an `s64`, and 0 is false"),
    (r"(?<!->\s)§(?:nil|None|NULL|nullptr|undefined)\b", "the pointer to nothing is `null`", "null"),
    (r"§str(?:ing)?\(", 'nothing turns a number into text: `print("text", value)` takes several values'),
    (rf"§(?P<type>{'|'.join(_TYPES)})\((?P<a>OPERAND)\)", "a cast is written `({type}){a}`"),
    (r"(?<![^;{}\s])§(?P<type>\w+ \*+) (?P<name>NAME) =", "the type follows the name: `{name}: {type}`"),
    (rf"(?P<a>(?::|->) )§(?P<type>{'|'.join(_TYPES)})\b", "write `{type}`", "{a}{type}"),
    (r"§(?P<type>int|float|double|usize|i8|i16|i32|i64)\b", "write `{type}`", "{type}"),
    (r"[(,] NAME : §(?P<t>[A-Z])\b", "to make the function generic, write `?{t}` where it first stands"),
    (
        r"\w\((?:INSIDE, )?§(?P<name>NAME) =(?!=) (?P<a>ARGUMENT)",
        "name an argument with a colon: `{name}: {a}`",
    ),
    (
        r"§(?:malloc|calloc|free)\(",
        "a variable lives as long as anything points at it, so `&local` is enough",
    ),
    (
        r"§(?:abs|min|max|sqrt|pow|sum|input|Math|assert|sizeof)[(.]",
        "only `print` is built in: declare the rest yourself",
    ),
    (r"§pass\b", "an empty block is `{{}}`"),
    (r"§(?:self|this)\b", "a method is a plain function, and names its first parameter like any other"),
    (r"§_\b", "`_` stands only in a `for` or a pattern"),
    (r"§[“‘](?P<text>[^”’\"\\\n]*)[”’]", _QUOTES, '"{text}"'),
]


def for_token(token: Span, statement: Span) -> str | None:
    """For a token that the parser did not expect. `statement` is the first token of its statement."""
    return hint_for(_SYNTAX, token, statement.start, _PARTS, _in_amu)


def for_characters(token: Span) -> str | None:
    """For text that is no token."""
    return hint_for(_LEXICAL, token, token.start, _PARTS, _in_amu)


def for_name(name: Span) -> str | None:
    """For a name that nothing declares, or a member that its owner lacks."""
    return hint_for(_NAMES, name, name.start, _PARTS, _in_amu)


def _in_amu(words: Words) -> Words:
    """The groups of a match, with other languages' types translated and what was left out filled in."""
    pairs = re.findall(r"([^,:]+)(?::([^,]+))?", words.get("parameters", ""))
    gives_value = re.match(r"[^}]*(?:\breturn +[^;\s]|[^;{\s]\s*\})", words.get("body", ""))
    return words | {
        "name": words.get("name") or ("" if words.get("a") else "Name"),
        "start": words.get("start") or "0",
        "type": _type(words.get("type", "")),
        "result": _type(words.get("result") or ("s64" if gives_value else "void")),
        "parameters": ", ".join(filter(None, starmap(_parameter, pairs))),
    }


def _parameter(name: str, type_: str) -> str:
    """From `a`, `a: int` or `int a`. Without a type it gets `s64`, as an example."""
    before, name = re.findall(r"(?s)(.*?)(\w*)\W*$", name.partition("=")[0])[0]
    type_ = type_.partition("=")[0] or before.replace("mut ", "").strip(" &") or "s64"
    return "" if name in ("", "void") else f"{name}: {_type(type_)}"


def _type(text: str) -> str:
    text = re.sub(r"\b(?:const|mut|signed)\b|(?<=unsigned)\s+\w+|(?<=long)\s+(?:long|int)|\s", "", text)
    text = re.sub(r"^(?:char\*|&str)$", "str", text)
    text = re.sub(r"^&?\[(\w+)\]$", r"\1[]", text)
    return re.sub(r"\w+", lambda word: _TYPES.get(word[0], word[0]), re.sub(r"^&(.*)", r"\1*", text))
