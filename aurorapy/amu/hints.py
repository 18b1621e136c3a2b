"""Hints for what a newcomer from another language is likely to write. `text.habits` explains the patterns."""

import re
from itertools import starmap

from aurorapy.text.habits import PARTS, Habit, Words, hint_for
from aurorapy.text.source import Span

_TYPES = {
    **dict.fromkeys(("int", "long", "isize", "Integer", "bool", "boolean"), "s64"),
    **{name: f"s{bits}" for bits in (8, 16, 32, 64) for name in (f"i{bits}", f"int{bits}_t")},
    **{f"uint{bits}_t": f"u{bits}" for bits in (8, 16, 32, 64)},
    **dict.fromkeys(("usize", "size_t", "uint", "unsigned"), "u64"),
    **dict.fromkeys(("float", "double", "number"), "f64"),
    **dict.fromkeys(("string", "String", "str"), "u8[]"),
    **dict.fromkeys(("char", "byte"), "u8"),
    "short": "s16",
    "None": "void",
}
_FOREIGN_TYPE = "|".join(_TYPES)
_PARTS = PARTS | {
    "WRITTEN": r"(?:&mut\s|[\w*&<>.]|\[[^][]*\])+",  # a type after a name
    "CTYPE": rf"(?:(?:unsigned|signed|long|struct)\s+)*(?:{_FOREIGN_TYPE}|[suf][0-9]+|void|[A-Z]\w*)\b",
    "BEFORE": r"(?:(?m:^)|[;{})]|\belse\b)\s*",  # what stands before a statement
    "SIZES": r"(?:\[[\w.]*\])*",
    "DECLARER": r"(?:let\s+mut|let|var|val|auto|mut)\b",
}

_FUNCTION = "declare a function as `{name} :: ({parameters}) -> {result} {{ ... }}`"
_NOT_A_VALUE = "a function is not a value in amu"
_TYPE_LAST = "the type follows the name: `{name}: {type}`"
_INITIALIZER = "a struct is made from a tuple, where its type is expected: "
_QUOTES = 'a string stands between plain double quotes: `"{text}"`'
_SEVERAL = '`print("text", value)` takes several values'
_RANGE = "write `for ({x}: {start}..{end})`"
_COUNT = "the number of elements is `{a}.count`, a `u64`"
_CONDITIONAL = "write `if ({test}) {a} else {b}`"
_GROWS = "a dynamic array starts empty: declare `{name}: %s[..];`, and `push` each element"
_STEP = "amu has no `{b}{b}`: write `{a} {b}= 1`"
_NO_IN = "amu has no `in`: search with `for (each: {a})`"
_ONE_NAME = "amu declares and assigns one name at a time"
WHILE_IS_A_NAME = "`while` is a name in this file, which declares it; to have the loop, rename that"

_CONTROL: list[Habit] = [
    (
        r"\bfor \( (?:DECLARER|CTYPE) §(?P<x>NAME) = (?P<start>[^;]+); (?P=x) <(?!=) (?P<end>[^;]+); "
        r"(?:(?P=x)\+\+|\+\+(?P=x)|(?P=x) \+= 1) \)",
        _RANGE,
    ),
    (
        r"\bfor \( (?:DECLARER|CTYPE) §(?P<x>NAME) = (?P<start>[^;]+); (?P<test>[^;]*); (?P<step>INSIDE)\)",
        "write `for ({x} := {start}; {test}; {step})`",
    ),
    (r"\bfor \( (?:auto|CTYPE) §(?P<x>NAME) : (?P<a>OPERAND)", "write `for ({x}: {a})`"),
    (r"for \(? (?P<x>NAME) in range\((?:(?P<start>ARGUMENT), )?(?P<end>ARGUMENT)\)", _RANGE),
    (
        r"for \(? (?P<x>NAME) in range\((?P<start>ARGUMENT), (?P<end>ARGUMENT), - (?P<n>ARGUMENT)\)",
        "write `for ({x}: s64 = {start}; {x} > {end}; {x} -= {n})`",
    ),
    (
        r"for \(? (?P<x>NAME) in range\((?P<start>ARGUMENT), (?P<end>ARGUMENT), (?P<n>ARGUMENT)\)",
        "write `for ({x} := {start}; {x} < {end}; {x} += {n})`",
    ),
    (
        r"for \(? (?P<x>NAME) in \((?P<start>OPERAND)\.\.(?P<end>OPERAND)\)\.rev",
        "write `for ({x}: s64 = {end} - 1; {x} >= {start}; {x} -= 1)`",
    ),
    (
        r"for \(? (?P<x>NAME), (?P<b>NAME)\)? in (?:enumerate\()?(?P<a>NAME)",
        "write `for ({x}: 0..{a}.count) {{ {b} := {a}[{x}]; ... }}`",
    ),
    (
        r"for \(? (?P<x>NAME) (?:in|:) (?P<start>[^.\n]+)\.\.[=.](?P<end>OPERAND)",
        "a range stops before its end: `for ({x}: {start}..{end} + 1)`",
    ),
    (
        r"for \(? (?:const |DECLARER )?(?P<x>NAME) (?:in|of)\b &?(?P<end>OPERAND(?:\.\.OPERAND)?)",
        "write `for ({x}: {end})`",
    ),
    (r"(?P<a>NAME)\.forEach\( \(?(?P<x>NAME)\)? §", "write `for ({x}: {a})`"),
    (r"\bfor §(?P<x>NAME) := (?P<start>[^;]+); (?P=x) <(?!=) (?P<end>[^;]+); (?P=x)\+\+ \{", _RANGE),
    (r"\bfor §_, (?P<x>NAME) := range\b (?P<a>OPERAND)", "write `for ({x}: {a})`"),
    (r"\bfor §(?P<head>NAME :TEST) \{", "write `for ({head})`", "for ({head}) {{"),
    (r"\b(?:if|while) §let\b (?P<b>TEST) = (?P<a>TEST) \{", "write `switch ({a}) {{ {b} => ... }}`"),
    (r"\bif §(?P<a>OPERAND) =(?![=>]) (?P<test>TEST) \{", "write `if ({a} == {test})`"),
    (r"\bif §OPERAND (?:not )?in\b (?P<a>OPERAND)", _NO_IN),
    (r"\b(?P<word>if|while|switch) §(?P<test>TEST) \{", "write `{word} ({test})`", "{word} ({test}) {{"),
    (r"\b(?P<word>if|while) §(?P<test>TEST) :", "write `{word} ({test}) {{ ... }}`, with braces and no `:`"),
    (r"\b(?P<word>if|while) (?P<a>\(INSIDE\)) §(?P<b>[&|]{2}TEST) \{", "write `{word} ({a} {b})`"),
    (r"(?:elif|elsif|elseif)\b (?:\((?P<test>INSIDE)\)|(?P<end>TEST)) [:{]", "write `else if ({test}{end})`"),
    (r"\b(?:if|while) \([^()]*§=>", "write `>=`"),
    (r"\bfor \( (?P<x>NAME) :§= (?P<start>OPERAND)\.\.(?P<end>OPERAND)", _RANGE),
    (
        r"\bfor \((?:[^()]*§[,)]| NAME :§=)",
        "its three parts have `;` between them: `for (i := 0; i < n; i += 1)`",
    ),
    (r"for_?[eE]ach \((?P<a>INSIDE)\)", "write `for ({a})`"),
    (r"do \{", "amu has no `do`: write `loop {{ ...; if (!test) break; }}`"),
    (r"match \(?(?P<a>TEST)\)? [:{]", "write `switch ({a}) {{ pattern => result, ... }}`"),
    (r"(?:default §:|§else =>)", "the arm for all other values is written `_ => ...,`"),
    (r"=>[^{}]*\bbreak§;", "an arm never runs on into the next, so it needs no `break`"),
    (r"\bcase §(?P<a>[^:\n]+):", "an arm of a `switch` is written `{a} => ...,`"),
    (
        r"\b(?:switch|match)\b[^{}]*\{(?:[^{}]*[,;])? (?P<a>OPERAND) §(?::(?!:)|->)",
        "an arm of a `switch` is written `{a} => ...,`",
    ),
    (r"[{,;] §\.(?P<a>NAME)[^;\n]*=>", "a pattern is the bare tag: `{a}`"),
    (r"§(?:,|\.\.=?) OPERAND =>|§if\b[^;\n]*=>", "a pattern is one value: give each an arm, or use `if`"),
    (r"§\.\. \) =>", "a pattern has a name or `_` for each element of the payload"),
    (r"\bbreak §[^;}\s]|\bgoto §", "a loop has no value and no label: set a variable before `break;`"),
    (r"try [{:]|(?:throw|raise)\b NAME", "amu has no exceptions: return a variant, such as `Result.Failed`"),
    (r"\bassert §(?P<test>VALUE)", 'amu has no `assert`: write `if (!({test})) print("failed");`'),
]

_FUNCTIONS: list[Habit] = [
    (
        r"(?:(?:pub|async|export) )?(?:fn|func|fun|def|function)\b (?P<name>NAME) (?:<(?P<t>\w+)[^>]*>)?"
        r"\((?P<parameters>INSIDE)\)(?: (?:->|:(?=[^\n]*\{)) (?P<result>WRITTEN))?(?P<body>(?s:.*))",
        _FUNCTION,
    ),
    (r"(?:static )?(?P<result>CTYPE \**) (?P<name>NAME) \((?P<parameters>INSIDE)\) [{;]", _FUNCTION),
    (
        r"(?:const |DECLARER )?(?P<name>NAME) (?::?=|::) (?:function \((?P<listed>INSIDE)\)|"
        r"(?:\((?=INSIDE\) =>)|\||lambda\b)(?P<parameters>[^()|\n]*?)(?:\)|\||:(?![^()\n]*\))))",
        f"{_NOT_A_VALUE}: declare it as `{{name}} :: ({{parameters}}) -> s64 {{{{ ... }}}}`",
    ),
    (
        r"(?!(?:if|while|for|switch|return)\b)"
        r"(?P<name>NAME) (?::?=|:: (?:fn|func|proc)|:)? \((?![A-Z])(?P<parameters>INSIDE)\) (?::: )?"
        r"(?:-> (?P<result>WRITTEN) )?\{(?P<body>(?s:.*))",
        _FUNCTION,
    ),
    (r"(?P<name>NAME) :: \((?P<parameters>INSIDE)\) (?:: |(?=\w))(?P<result>WRITTEN)", _FUNCTION),
    (
        r"(?P<name>NAME) :: \((?P<parameters>[^():]+|[^()]*\b(?:mut|const)\b[^()]*)\) -> (?P<result>WRITTEN)",
        _FUNCTION,
    ),
    (r"\) -> WRITTEN §;", "a function is visible above its declaration, so give it its body here"),
    (r"\) -> WRITTEN §(?:=>?)? (?P<a>\w[^;{\n]*);", "the body of a function is a block: `{{ {a} }}`"),
    (r"\) §=>|[=(,] NAME §=>|[=(,] §\|\w|\blambda §\w", f"{_NOT_A_VALUE}: declare it with `::`, and call it"),
    (r": \(INSIDE\) §->|: §\(\w+\) ->|: fn\(INSIDE\) §", f"{_NOT_A_VALUE}, and has no type"),
    (r"[(,] NAME : WRITTEN §=[^;]*\) ->", "a parameter has no default; declare an overload without it"),
    (r":: §<(?P<t>NAME)>", "a type parameter is bound where a parameter's type has it: `(value: ?{t})`"),
    (r"\breturn (?P<a>ARGUMENT)§(?P<b>,VALUE)", "several results make a tuple: `return ({a}{b});`"),
    (r"\bprint(?:ln|f)?§!|\bcout §<<", 'write `print("text", value);`'),
    (r"\bprint §(?P<a>(?=[\w\"])VALUE)", "write `print({a});`", "print({a})"),
]

_DECLARATIONS: list[Habit] = [
    (r"(?:DECLARER )?(?P<name>NAME) : Vec<(?P<type>\w+)> = ", _GROWS % "{type}"),
    (r"(?:DECLARER )?(?P<name>NAME) :?= (?:Vec::\w+\(|new Array|(?:vec! )?\[\])", _GROWS % "s64"),
    (r"\bvec§! (?P<a>\[[^][;]*\])", "an array is written `{a}`; one that grows has the type `T[..]`"),
    (r"const (?:CTYPE )?(?P<name>NAME) (?::[^=]*)?= (?P<a>VALUE)", "declare a constant as `{name} :: {a};`"),
    (r"DECLARER (?P<name>NAME) :?= ", "declare a variable as `{name} := ...;`", "{name} := "),
    (
        r"DECLARER (?P<name>NAME) : (?P<type>WRITTEN)(?= [=;])",
        "declare a variable as `{name}: {type} = ...;`",
        "{name}: {type}",
    ),
    (r"DECLARER (?P<name>NAME)", "declare a variable as `{name} := value;` or `{name}: type;`"),
    (r"NAME : WRITTEN :=", "after a type, `:=` is just `=`"),
    (r"(?:static |extern )?(?P<type>CTYPESIZES(?: \*)*) (?P<name>NAME)(?P<size>SIZES) (?=[=;,])", _TYPE_LAST),
    (r"(?:pub )?(?:enum|variant)\b (?P<name>NAME)", "write `{name} :: variant {{ ... }}`"),
    (r"(?P<name>NAME) :: enum", "write `{name} :: variant {{ ... }}`"),
    (r"\bvariant §[(<]", "a variant takes no types: declare one for each type that you need"),
    (r"\bvariant \{[^{}]*?(?P<a>NAME) §\{ (?P<b>[^{}]*?) \}", "write `{a}({b})`"),
    (r"\bvariant \{[^{}]*§;", "tags have `,` between them"),
    (r"\bvariant \{[^{}]*§=", "a tag has no number; a `switch` can give it one"),
    (r"\bstruct§<(?P<t>NAME)>", "write `struct(?{t})`", "struct(?{t})"),
    (r"\bstruct[^{}]*\{[^{}]*?(?P<a>NAME) :§= ", "a member states its type: `{a}: type = ...;`"),
    (r"\b(?:pub|public|private|export) §(?P<a>NAME :)", "all is public: write just `{a}`", "{a}"),
    (
        r"(?:pub |typedef )?(?:struct|class)\b (?:(?P<name>NAME)|\{[^{}]*\} (?P<a>NAME)?)",
        "write `{name}{a} :: struct {{ member: type; ... }}`",
    ),
    (r"typedef (?P<type>CTYPE \**) (?P<name>NAME)", "write `{name} :: {type};`"),
    (r"(?:type|using) (?P<name>NAME) = (?P<type>WRITTEN)", "write `{name} :: {type};`"),
    (r"(?:pub )?(?:trait|interface)\b (?P<name>NAME)", "write `{name} :: trait {{ ... }}`"),
    (r"(?:pub )?(?:module|mod|namespace)\b (?P<name>NAME)", "write `{name} :: module {{ ... }}`"),
    (r"impl (?P<a>NAME) for (?P<name>NAME)", "declare the functions, and then write `{name} impls {a};`"),
    (r"impl (?P<name>NAME)", "a method is a plain function: `name :: (self: {name}*) -> void {{ ... }}`"),
    (r"[{;] (?P<name>NAME) :§: \(", "a struct holds no functions: declare `{name}` below it"),
    (r"(?:#?import|use|from|using)\b [\w\"{]", "the only library is `array`: write `#import array;`"),
    (r"(?:package|export)\s+\w", "an amu program is one file, and all in it is public"),
    (
        r"(?:del|delete)\s+(?P<a>NAME)\[",
        "there is no `del`: `{a}.pop()` takes the last element off a `T[..]`",
    ),
    (r"(?:del|delete)\s+(?P<a>OPERAND)", "nothing is deleted: `{a}` lives as long as it can be reached"),
    (r"(?:global|nonlocal)\b (?P<name>NAME)", "a function can assign `{name}` as it is, if that is global"),
    (r"\bstruct[^{}]*\{[^{}]*: WRITTEN §,", "a member ends in `;`"),
    (r"(?:NAME , NAME|\(NAME , NAME\)|(?:const|DECLARER) \[NAME , NAME\])[\w\s,]* [:=]", _ONE_NAME),
]

_DATA: list[Habit] = [
    (r": §\[(?P<type>\w+) ; (?P<n>\w+)\]", "write `{type}[{n}]`", ": {type}[{n}]"),
    (r": §\[(?P<n>\w*)\](?P<type>\w+)", "write `{type}[{n}]`", ": {type}[{n}]"),
    (r"(?::|->) §&?(?:mut )?\[(?P<type>\w+)\]", "a view of an array has the type `{type}[]`"),
    (r"(?::|->) §(?P<type>[&*](?:mut |const )?\w+)", "write `{type}`"),
    (r"\b(?:Vec|vector|List|Array)§<(?P<type>\w+)>", "a dynamic array has the type `{type}[..]`"),
    (r"(?P<a>NAME)§<(?P<type>\w+)> [=;,){]", "the arguments of a type stand in parentheses: `{a}({type})`"),
    (r"(?P<name>NAME) :?= \[ \w+ §; (?P<n>\w+) \]", "with no value, it is all zeros: `{name}: s64[{n}];`"),
    (r"\[[^][]*§for\b", "amu has no comprehensions: fill the array in a `for`"),
    (r"\b(?P<a>[suf][0-9]+)\[(?P<b>[^][,]+)§, (?P<c>[^][,]+)\]", "the outer size is last: `{a}[{c}][{b}]`"),
    (r"(?P<a>NAME)\[(?P<b>[^][,]+)§, (?P<c>[^][,]+)\]", "write `{a}[{b}][{c}]`"),
    (r"\.(?P<a>[A-Z]\w*) §\{ (?P<b>[^{}]*?) \}", "write `{a}({b})`"),
    (
        r"(?P<name>NAME) (?:: \w+ |:)?= \(?(?P<a>[A-Z]\w*)\)? §\{ (?P<b>[^{}]*?) \}",
        _INITIALIZER + "`{name}: {a} = ({b});`",
    ),
    (r"(?P<a>\b[A-Z]\w*) §\{ (?P<b>[^{}]*?) \}", _INITIALIZER + "`value: {a} = ({b});`"),
    (r"(?P<name>NAME) :?= new §(?P<a>NAME)(?P<b>\(INSIDE\))", _INITIALIZER + "`{name}: {a} = {b};`"),
    (r"(?:\bnew §(?P<a>NAME)|(?P<c>NAME)§::new)(?P<b>\(INSIDE\))", _INITIALIZER + "`value: {a}{c} = {b};`"),
    (r"= \{ §\.(?P<a>NAME) = (?P<b>\w+)", _INITIALIZER + "`({a}: {b})`"),
    (r"= \{ (?P<a>NAME :) §(?P<b>[^{}]*?) \}", _INITIALIZER + "`({a} {b})`"),
    (r'[=(] \{ "(?P<a>\w+)" §: (?P<b>\w+)', "amu has no dictionaries; a named tuple is written `({a}: {b})`"),
    (
        r"[=(] \{ (?P<a>[^{};]*)§(?P<b>,[^{};]*?) \}",
        "an array is written `[{a}{b}]`, and a struct `({a}{b})`",
    ),
    (r"(?P<a>OPERAND)§->(?P<b>NAME)(?! \{)", "`.` follows a pointer too: write `{a}.{b}`", "{a}.{b}"),
    (r"\)§->\w+(?! \{)", "`.` follows a pointer too"),
    (r"(?P<a>NAME)(?:§::|:§:)(?P<b>NAME)", "write `{a}.{b}`", "{a}.{b}"),
    (r"(?P<a>NAME)\.§(?P<n>[0-9]+)\b", "write `{a}[{n}]`", "{a}[{n}]"),
    (r"&mut §(?P<a>OPERAND)", "every pointer can write: `&{a}`", "&{a}"),
    (r"(?P<a>OPERAND)\[(?P<start>[^][:]*)§:(?P<end>[^][:]+)\]", "write `{a}[{start}..{end}]`"),
    (r"(?P<a>NAME)\[(?P<start>[^][:]+?)(?:§:|\.\.§)\]", "a range has both bounds: `{a}[{start}..{a}.count]`"),
    (r"(?P<a>NAME)\[\.\.§(?P<end>[^][]+)\]", "a range has both bounds: `{a}[0..{end}]`", "{a}[0..{end}]"),
    (r"\.\.§[=.](?P<end>OPERAND)", "a range stops before its end; to take that too, write `..{end} + 1`"),
    (r"§\.(?P<n>[0-9]+)", "a float has digits on both sides of its point: `0.{n}`", "0.{n}"),
    (r"\b(?P<n>[0-9]+)\.§(?!\w)", "a float has digits on both sides of its point: `{n}.0`", "{n}.0"),
    (r'\bf§"', f"a string has no interpolation: {_SEVERAL}"),
    (r'""§"', "a string stays on one line, and a comment starts with `//`"),
    (r"[“‘](?P<text>[^”’§]*)§", _QUOTES.replace("{text}", "text")),
]

_OPERATORS: list[Habit] = [
    (r"(?P<c>BEFORE)(?P<a>OPERAND)(?P<b>[-+])(?:§\+|-§)(?= [;)}])", _STEP, "{c}{a} {b}= 1"),
    (r"(?P<c>BEFORE)§(?P<b>\+)\+(?P<a>OPERAND)(?= [;)}])", _STEP, "{c}{a} += 1"),
    (r"(?P<a>OPERAND)(?P<b>[-+])(?:§\+|-§)", _STEP + ", as a statement of its own"),
    (r"§(?P<b>\+)\+(?P<a>OPERAND)", _STEP + ", as a statement of its own"),
    (r"§and\b", "write `&&`", "&&"),
    (r"§or\b", "write `||`", "||"),
    (r"§mod\b", "write `%`", "%"),
    (r"§xor\b", "write `^`", "^"),
    (r"\*§\*=|(?:&&|\|\|)§=", "write it out, as in `x = x * x` or `a = a && b`"),
    (r'" §"', f"nothing joins strings: {_SEVERAL}"),
    (r"\bnot §(?P<a>OPERAND)", "write `!{a}`, or `!(...)` around a comparison"),
    (r"(?P<a>[=!]=)§=", "write `{a}`", "{a}"),
    (r"<§>|§~=", "write `!=`", "!="),
    (r"=§(?P<a>[+<])(?=\s)", "write `{a}=`", "{a}="),
    (r">>§>", "`>>` fills with zeros if its left side is unsigned: cast that with `(u64)`"),
    (r"§is\b", "write `==` or `!=`"),
    (r"§(?:not )?in\b (?P<a>OPERAND)", _NO_IN),
    (r"(?P<a>OPERAND) §\?[?.]", "test the pointer first: `if ({a}) ... else ...`"),
    (
        r"(?:[^=!<>]=>?|[(,;{]|\breturn\b|(?m:^)) (?P<test>(?:[^(,=;{}\n]|[=!<>]=|\(INSIDE\))+?) "
        r"§\? (?P<a>[^:;\n]+?) : (?P<b>(?: (?:[^(),;}\s]|\(INSIDE\)))+)",
        _CONDITIONAL,
    ),
    (r"(?P<a>OPERAND) §if\b (?P<test>TEST) else\b (?P<b>ARGUMENT)", _CONDITIONAL),
    (r"(?P<a>OPERAND) §as\b (?P<type>\w+)", "a cast is written `({type}){a}`", "({type}){a}"),
    (r"\((?P<type>CTYPE)\) §(?P<a>OPERAND)", "a cast is written `({type}){a}`"),
    (r"\btypeof §(?P<a>OPERAND)", "write `{a}$.type`", "{a}$.type"),
]

_OWN_RULES: list[Habit] = [
    (r"§else\b", "`else` follows the one expression of an `if`; put several statements in braces"),
    (r"\* §(?:\}|\Z)", "a pointer type needs a `;` after it here; without one, `*` multiplies"),
    (r"\.\. §|§\.\.", "a range has both bounds, and stands in `a[i..j]` or `for (i: a..b)`"),
    (r"(?P<name>NAME) :=? §(?P<word>struct|variant|trait|module)\b", "write `{name} :: {word}`"),
    (
        r"[^;{}\s] §(?:->|(?:struct|variant|trait|module)\b)",
        "functions, structs, variants, traits and modules are declared with `name :: ...`",
    ),
    (r"\} §[^)\]},]", "nothing continues an expression after `}}`; to go on, write `({{ ... }})`"),
]

_CHARACTERS: list[Habit] = [
    (r"§'(?P<text>[^'\"\\]|\\[ntr0])'", 'for text write `"{text}"`, and for its one byte `"{text}"[0]`'),
    (r"§'NAME: (?:loop|while|for)", "a loop has no label: set a variable before `break;`"),
    (r"§`[^`\n]*\$\{", f"a string has no interpolation: {_SEVERAL}"),
    (r"§(?P<a>['`])(?P<text>[^'`\"\\\n]*)(?P=a)", _QUOTES, '"{text}"'),
    (r"§['`]", _QUOTES.replace("{text}", "text")),
    (r"§#define (?P<name>NAME) (?P<a>VALUE)", "declare a constant as `{name} :: {a};`"),
    (r"§#include\b", "`print` needs no library, and the only directive is `#import array;`"),
    (r"§#\[", "amu has no attributes: any value can be printed, compared and copied as it is"),
    (r"§#(?=\s)", "a comment starts with `//`", "//"),
    (r"§#", "a comment starts with `//`, and the only directive is `#import array;`"),
    (r"§[0-9_.]+[eE][-+0-9]", "a float has no exponent: write out its digits"),
    (r"§0[xXbo]", "a number is decimal, or hexadecimal as in `0xFF`"),
    (r"§(?P<n>[0-9_.]*[0-9])_?(?P<type>[suif][0-9]+|usize)\b", "write `({type}){n}`", "({type}){n}"),
    (r"§(?P<n>[0-9_.]+)[fFlLuU]+\b", "a number has no suffix: write `{n}`"),
    (r"§[0-9]", "a name cannot start with a digit"),
]

_NAMES: list[Habit] = [
    (r'§(?:len|strlen)\((?P<a>OPERAND|"[^"]*")\)', _COUNT, "{a}.count"),
    (r"(?P<a>OPERAND)\.§(?:len|length|size|count)\b(?:\(\))?", _COUNT, "{a}.count"),
    (r"(?P<a>OPERAND)\.§(?:is_?[eE]mpty|empty)\(\)", "write `{a}.count == 0`"),
    (r"(?P<a>OPERAND)\.§clear\(\)", "to empty a dynamic array, write `{a}.count = 0`"),
    (r"(?P<a>OPERAND)\.§(?:iter|clone|copy)\(\)", "write just `{a}`: `for` takes it, and `=` copies it"),
    (r"(?P<a>OPERAND)\.§(?:append|push_back|add)(?P<b>\(INSIDE\))", "a `T[..]` has `{a}.push{b}`"),
    (r"§push\(&?(?P<a>ARGUMENT), (?P<b>INSIDE)\)", "after `#import array;`, write `{a}.push({b})`"),
    (r"§pop\(&?(?P<a>ARGUMENT)\)", "after `#import array;`, write `{a}.pop()`"),
    (r"§range\((?:(?P<start>ARGUMENT), )?(?P<end>ARGUMENT)\)", "write `{start}..{end}`", "{start}..{end}"),
    (
        r"§(?:console\.log|System\.out\.println|fmt\.Println|println|puts)(?= \()",
        "write `print(...)`",
        "print",
    ),
    (r"§(?:printf|cout)\b", f"there are no formats: {_SEVERAL}"),
    (r"§(?:end|sep) =(?!=) \"", "`print` always puts a space between its values, and ends the line"),
    (r"§(?:true|True)\b", "amu has no booleans: write `1`", "1"),
    (r"§(?:false|False)\b", "amu has no booleans: write `0`", "0"),
    (r"§bool(?:ean)?\b", "amu has no booleans: a test gives an `s64`, and 0 is false"),
    (r"(?<!->\s)§(?:nil|None|NULL|nullptr|undefined)\b", "the pointer to nothing is `null`", "null"),
    (r"§(?:Some|Option|Ok|Err)\(", "use a pointer, which can be `null`, or declare a variant"),
    (r"§(?:str|[sS]tring|to_?[sS]tring)\(", f"nothing turns a number into text: {_SEVERAL}"),
    (rf"§(?P<type>{_FOREIGN_TYPE})\((?P<a>OPERAND)\)", "a cast is written `({type}){a}`"),
    (r"§(?:type|typeof)\((?P<a>OPERAND)\)", "write `{a}$.type`", "{a}$.type"),
    (r"(?<![^;{}\s])§(?P<type>\w+ \*+) (?P<name>NAME) [=;]", _TYPE_LAST),
    (r"\bmain :: \(\) -> §(?:int|i32)\b", "write `s32`", "main :: () -> s32"),
    (rf"(?P<a>(?::|->) )§(?P<type>{_FOREIGN_TYPE})\b", "write `{type}`", "{a}{type}"),
    (r"§(?P<type>int|float|double|usize|i8|i16|i32|i64)\b", "write `{type}`", "{type}"),
    (r"[(,] NAME : §(?P<t>[A-Z])\b", "to make the function generic, write `?{t}` where it first stands"),
    (
        r"(?:\w|= )\((?:INSIDE, )?§(?P<name>NAME) =(?!=) (?P<a>ARGUMENT)",
        "name it with a colon: `{name}: {a}`",
    ),
    (r"§[lL]ist\[(?P<type>\w+)\]", "a dynamic array has the type `{type}[..]`"),
    (r"§DECLARER \(", _ONE_NAME),
    (r"§(?:default|other|otherwise) =>", "the arm for all other values is written `_ => ...,`"),
    (r"§(?:malloc|calloc|free)\(", "a variable lives as long as anything points at it: `&local` is enough"),
    (r"§(?:exit|panic)\(", "a program ends when `main` returns, and the result is its exit status"),
    (r"§(?:abs|min|max|sqrt|pow|sum|input|Math|assert|sizeof)[(.]", "only `print` is built in"),
    (r"§while\b", WHILE_IS_A_NAME),
    (r"§pass\b", "an empty block is `{{}}`"),
    (r"§(?:self|this)\b", "a method is a plain function, and names its first parameter like any other"),
    (r"§_\b", "`_` stands only in a `for` or a pattern"),
    (r"§[“‘](?P<text>[^”’\"\\\n]*)[”’]", _QUOTES, '"{text}"'),
]

_MISUSES: list[Habit] = [
    (r"(?<![^;{}\s])§(?P<type>\w+ \*+) (?P<name>NAME) [=;]", _TYPE_LAST),
    (
        r"(?P<name>NAME) (?:: \w+ |:)?= §(?P<a>[A-Z]\w*)(?:\.new)?(?P<b>\(INSIDE\))",
        _INITIALIZER + "`{name}: {a} = {b};`",
    ),
    (r"§(?P<a>[A-Z]\w*)(?:\.new)?(?P<b>\(INSIDE\))", _INITIALIZER + "`value: {a} = {b};`"),
    (r"-> §\(\)", "a function that gives nothing is `-> void`", "-> void"),
    (r"§(?P<a>NAME)\[\.\.\]", "for a view of all of it, write `{a}[0..{a}.count]`"),
]


def for_token(token: Span, statement: Span) -> str | None:
    """For a token that the parser did not expect. `statement` is the first token of its statement."""
    habits = _CONTROL + _FUNCTIONS + _DECLARATIONS + _DATA + _OPERATORS + _OWN_RULES
    return hint_for(habits, token, statement.start, _PARTS, _in_amu)


def for_characters(token: Span) -> str | None:
    """For text that is no token."""
    return hint_for(_CHARACTERS, token, token.start, _PARTS, _in_amu)


def for_name(name: Span) -> str | None:
    """For a name that nothing declares, or a member that its owner lacks."""
    return hint_for(_NAMES, name, name.start, _PARTS, _in_amu)


def for_misuse(expression: Span) -> str | None:
    """For a type that stands where a value or a function must, or the reverse."""
    return hint_for(_MISUSES, expression, expression.start, _PARTS, _in_amu)


# ---- The author's words, in amu ----

_EXPRESSIONS = {
    r"\blen\(([\w.]+)\)|\b(\w+)\.(?:length\b|len\(\)|size\(\))": r"\1\2.count",
    r"\.iter\(\)": "",
    r"\b[tT]rue\b": "1",
    r"\b[fF]alse\b": "0",
    r"\band\b": "&&",
    r"\bor\b": "||",
    r"([=!]=)=": r"\1",
    r"(\w+)([-+])\2$|^([-+])\3(\w+)": r"\1\4 \2\3= 1",
}
_TYPE_FORMS = {
    r"\b(?:const|mut|signed|struct)\b|(?<=unsigned)\s+\w+|(?<=long)\s+(?:long|int)|\s": "",
    r"^(?:char\*|&str)$": "str",
    r"^&?(?:Vec<(\w+)>|[lL]ist\[(\w+)\])$": r"\1\2[..]",
    r"^&?\[(\w+);?(\w*)\]$": r"\1[\2]",
    r"^[&*](.*)": r"\1*",
}


def _in_amu(words: Words) -> Words:
    """Translate other languages' types and expressions, and fill in what was left out."""
    pairs = re.findall(r"([^,:]+)(?::([^,]+))?", words.get("parameters") or words.get("listed", ""))
    parameters = ", ".join(filter(None, starmap(_parameter, pairs)))
    if generic := words.get("t"):
        parameters = re.sub(rf"\b{generic}\b", f"?{generic}", parameters, count=1)
    gives_value = re.match(r"[^}]*(?:\breturn +[^;\s]|[^;{\s]\s*\})", words.get("body", ""))
    result = _type(words.get("result") or ("s64" if gives_value else "void"))
    if words.get("name") == "main":
        parameters, result = "", "void" if result == "void" else "s32"
    sizes = re.findall(r"\[\w*\]", words.get("size", ""))[::-1]  # C's `[2][3]` is two of three.
    return words | {
        **{key: _rewritten(words.get(key, ""), _EXPRESSIONS) for key in ("end", "test", "step")},
        "name": words.get("name") or ("" if words.get("a") else "Name"),
        "start": _rewritten(words.get("start") or "0", _EXPRESSIONS),
        "type": _type(words.get("type", "")) + "".join(sizes),
        "result": result,
        "parameters": parameters,
    }


def _parameter(name: str, type_: str) -> str:
    """From `a`, `a: int`, `int a` or `int a[]`. Without a type it gets `s64`, as an example."""
    before, name, after = re.findall(r"(?s)(.*?)(\w*)(\[\w*\])?\W*$", name.partition("=")[0])[0]
    type_ = type_.partition("=")[0] or before.replace("mut ", "").strip(" &") or "s64"
    return "" if name in ("", "void") else f"{name}: {'Name*' if name == 'self' else _type(type_)}{after}"


def _type(text: str) -> str:
    return re.sub(r"\w+", lambda word: _TYPES.get(word[0], word[0]), _rewritten(text, _TYPE_FORMS))


def _rewritten(text: str, rules: dict[str, str]) -> str:
    """What stands between quotes is left alone."""
    parts = text.split('"')
    for pattern, replacement in rules.items():
        parts[::2] = [re.sub(pattern, replacement, each) for each in parts[::2]]
    return '"'.join(parts)
