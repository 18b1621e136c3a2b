"""Hints for what someone who knows Python, JavaScript, C or Rust is likely to write.

`text.habits` explains the patterns. Of those that match, the first counts.
"""

import re

from aurorapy.text.habits import Habit, Words, hint_for
from aurorapy.text.source import Span

_C_TYPE = r"(?:(?:unsigned|static|const)\s+)*(?:int|long|float|double|char|bool|void|String|string)\b[\s*]*"
_COUNT = "Noa has only `loop`: `let mut {x} = {start}; loop {{ if {x} >= {end} {{ break; }} ... {x} += 1; }}`"
_FUNC = "declare a function as `func {name}({parameters}) {{ ... }}`"
_LAMBDA = "a lambda is written `({parameters}) => ...`"
_CHOICE = "write `if {test} {{ {a} }} else {{ {b} }}`"
_ASSERT = 'Noa has no `assert`: write `if not {test} {{ print("failed"); }}`'
_OBJECT = "an object needs no type: `{{ {a} }}`"
_NO_CAST = "Noa has one type of number, so `{a}` needs no cast"
_QUOTES = 'a string stands between plain double quotes: `"{text}"`'
_JOIN = r'write `"{filled}"`: in a string, `\{{...}}` stands for a value'

_SYNTAX: list[Habit] = [
    # Loops and conditions
    (r"\b(?:if|while) §let\b", "Noa has no patterns: bind the value with `let`, and then test it"),
    (r"for \( (?:\w+\s+)?(?P<x>NAME) = (?P<start>[^;]+); (?P=x) <(?!=) (?P<end>[^;]+);", _COUNT),
    (r"for\b (?P<x>NAME) := (?P<start>[^;]+); (?P=x) <(?!=) (?P<end>[^;]+);", _COUNT),
    (r"for \([^;]*; (?P<test>[^;]+);", "Noa has only `loop`: `loop {{ if not {test} {{ break; }} ... }}`"),
    (r"for\b (?P<x>NAME) in range\((?:(?P<start>ARGUMENT), )?(?P<end>ARGUMENT)\)", _COUNT),
    (r"for\b (?P<x>NAME) in (?P<start>\w+)\.\.(?P<end>\w+(?:\(INSIDE\))?)", _COUNT),
    (
        r"for\b \(? (?:\w+\s+)?(?P<x>NAME) (?:in\b|of\b|:) &?(?P<a>OPERAND|\[[^]]*\])",
        "Noa has only `loop`; to visit each element, write `map({a}, ({x}) => {{ ... }});`",
    ),
    (r"while\b \(? (?:[tT]rue|1) \)? [:{]", "write `loop {{ ... }}`, which `break` ends"),
    (r"while\b (?P<test>TEST) [:{]", "Noa has only `loop`: `loop {{ if not {test} {{ break; }} ... }}`"),
    (r"(?:for|while|do)\b [\w({]", "the only loop is `loop {{ ... }}`, which `break` ends"),
    (r"(?:elif|elsif|elseif)\b (?P<test>TEST) [:{]", "write `else if {test} {{ ... }}`"),
    (r"\bif\b (?P<test>TEST) §(?P<a>:|then\b)", "write `if {test} {{ ... }}`, with braces and no `{a}`"),
    (r"assert\b (?P<test>VALUE)", _ASSERT),
    (r"\belse §[^{]", "`else` takes a block in braces: `else {{ ... }}`"),
    (r"\bif (?P<test>\(INSIDE\)) §(?P<a>\w[^;{\n]*;)", "the braces are needed: `if {test} {{ {a} }}`"),
    (r"(?:switch|match)\b (?P<test>TEST) [:{]", "write `if {test} == ... {{ ... }} else if ...`"),
    (r"try [:{]|(?:throw|raise)\b [\w\"]", "Noa has no exceptions: return a value for failure, such as `()`"),
    # Functions
    (r"(?:(?:pub|async|export) )?(?:function|fn|fun|def)\b (?P<name>NAME) \((?P<parameters>INSIDE)\)", _FUNC),
    (_C_TYPE + r"(?P<name>NAME) \((?P<parameters>INSIDE)\) \{", _FUNC),
    (r"\bfunc (?P<name>NAME) \((?P<parameters>[^()]*(?:§:|\w\s+§\w)[^()]*)\)", "Noa has no types: " + _FUNC),
    (r"\bfunc (?P<name>NAME) \((?P<parameters>[^()]*)\) §(?:->|:)", _FUNC),
    (r"\bfunc NAME \([^()]*(?P<x>NAME) §=", "there are no defaults: a `{x}` that is left out is `()`"),
    (r"\blambda §(?P<parameters>[\w\s,]*):", _LAMBDA),
    (r"\bfunction \((?P<parameters>[^()]*)\) §\{", _LAMBDA),
    (r"§func \((?P<parameters>[^()]*)\)", _LAMBDA),
    (r"(?P<x>NAME) §=>", "a lambda's parameters stand in parentheses: `({x}) =>`", "({x}) =>"),
    (r"\w\((?:INSIDE, )?NAME §[=:] (?P<a>ARGUMENT)", "arguments have no names: pass just `{a}`"),
    (r"\bprint §(?P<a>[\w\"](?:VALUE)?)", "write `print({a});`", "print({a})"),
    (r"(?:std::)?cout <<", "write `print(...);`"),
    # Declarations
    (r"const\b (?P<x>NAME) =", "write `let {x} = ...;`", "let {x} ="),
    (r"(?:var|mut)\b (?P<x>NAME) =", "write `let mut {x} = ...;`", "let mut {x} ="),
    (r"(?P<a>let (?:mut\b )?NAME) :[^=;]+=", "Noa has no types: write `{a} = ...;`", "{a} ="),
    (_C_TYPE + r"(?P<x>NAME) (?:\[\w*\])? [=;]", "Noa has no types: write `let mut {x} = ...;`"),
    (r"(?P<x>NAME) :=", "write `let {x} = ...;`", "let {x} ="),
    (
        r"(?:let|const|var)\b (?:mut )?(?:[\[({]|NAME (?:=ARGUMENT)?,)|NAME ,[\w\s,]*=",
        "each name needs a statement of its own",
    ),
    (
        r"(?:(?:pub|typedef) )?(?:class|struct|enum|impl|interface)\b (?P<name>NAME)",
        "Noa has no classes: write a function that gives an object, `func {name}(x) => {{ :x }};`",
    ),
    (r"(?:import|from|use|using)\b [\w\"{*]", "a Noa program is one file, and the built-ins need no import"),
    (r"(?:package|export)\s+\w", "a Noa program is one file, which runs from its first line"),
    (r"(?:global|nonlocal)\s+(?P<x>NAME)", "a function can assign `{x}` as it is, after `let mut {x}`"),
    (r"(?:del|delete)\s+(?P<a>NAME)\[", "there is no `del`: `pop({a})` takes a list's last element off"),
    (r"(?:del|delete)\s+(?P<a>OPERAND)", "nothing is deleted: to let go of a value, write `{a} = ();`"),
    (r'""§"', 'a string has one `"` on each side, and a comment starts with `//`'),
    # Data
    (r"\bf§\"(?P<text>[^\"\n]*)\"", _JOIN),
    (
        r"\{ (?P<x>NAME)§, (?P<a>NAME) [,}]",
        "write `{{ :{x}, :{a} }}` for an object, or `[{x}, {a}]` for a list",
    ),
    (r"[=(] \{ (?P<a>[^{};]*§,[^{};]*?) \}", "a list is written `[{a}]`"),
    (r"\b[A-Z]\w* §\{ (?P<a>[^{}]*?) \}", _OBJECT),
    (r"\bnew §(?P<a>OPERAND)", "there is no `new`: call a function that gives an object, `{a}`"),
    (r"(?P<a>OPERAND)\[(?P<start>[^][:]*)§:(?P<end>[^][:]*)\]", "write `slice({a}, {start}, {end})`"),
    (r"(?P<a>OPERAND)\[(?P<start>\w*)\.?§\.\.?(?P<end>[^][]*)\]", "write `slice({a}, {start}, {end})`"),
    (r"\[(?P<b>[^][]*?) §for\b (?P<x>NAME) in\b (?P<a>OPERAND)", "write `map({a}, ({x}) => {b})`"),
    (r"§\.\.\.(?P<a>NAME)", "`concat({a}, ...)` joins lists, and `append({a}, ...)` adds an element"),
    (r"(?P<a>OPERAND)-§>(?P<b>NAME)", "write `{a}.{b}`", "{a}.{b}"),
    (r"(?P<a>NAME)\.§(?P<b>[0-9]+)\b", 'write `{a}[{b}]` for an element, or `{a}."{b}"` for a field'),
    (r"(?<![\w.])§\.(?P<a>[0-9]+)", "a number starts with a digit: `0.{a}`", "0.{a}"),
    (r"[0-9]§\w", "a number is only digits and perhaps a point, and a name cannot start with a digit"),
    # Operators
    (r"(?P<a>OPERAND)(?P<b>[-+])(?P=b)(?= ;)", "there is no `{b}{b}`: write `{a} {b}= 1`", "{a} {b}= 1"),
    (r"(?P<b>[-+])(?P=b)(?P<a>OPERAND)(?= ;)", "there is no `{b}{b}`: write `{a} {b}= 1`", "{a} {b}= 1"),
    (r"(?P<a>OPERAND)(?P<b>[-+])(?P=b) §", "there is no `{b}{b}`: `{a} {b}= 1;` is a statement of its own"),
    (r"(?P<a>[=!]=)§=", "write `{a}`, which never converts", "{a}"),
    (r"<§>", "write `!=`", "!="),
    (r"<§<|>§>", "Noa has no operators on bits: multiply or divide by 2"),
    (r"\((?:int|long|float|double)\) §(?P<a>OPERAND)", _NO_CAST),
    (r"(?P<a>OPERAND) \*§\*", "there is no operator for powers: multiply, as in `{a} * {a}`"),
    (r"(?P<a>OPERAND) §is\s+not\b", "write `{a} != ...`"),
    (r"(?P<a>OPERAND) §is\b", "write `{a} == ...`"),
    (r"(?P<x>OPERAND|\"[^\"]*\") §not in\b (?P<a>OPERAND)", "write `not any({a}, (each) => each == {x})`"),
    (r"(?P<x>OPERAND|\"[^\"]*\") §in\b (?P<a>OPERAND)", "write `any({a}, (each) => each == {x})`"),
    (r"(?:[=(,]|\breturn\b) (?P<a>[^=(,;\n]+?) §if\b (?P<test>TEST) else\b (?P<b>ARGUMENT)", _CHOICE),
    (r"(?P<a>OPERAND) §as\b", _NO_CAST),
    (r"\breturn (?P<a>ARGUMENT§,VALUE)", "to give several values, return a list: `[{a}]`"),
]

_LEXICAL: list[Habit] = [
    (r"§`(?P<text>[^`\"\n]*\$\{[^`\"\n]*)`", _JOIN),
    (r"\bf§'(?P<text>[^'\"\n]*)'", _JOIN),
    (r"§(?:'|`|‘|“)(?P<text>[^'`’”\"\\\n]*)['`’”]", _QUOTES, '"{text}"'),
    (r"§['`‘’“”]", _QUOTES.replace("{text}", "text")),
    (r"§#include\b", "a Noa program is one file, and the built-ins need no import"),
    (r"§#", "a comment starts with `//`", "//"),
    (r"§/\*", "a comment starts with `//` and ends with its line"),
    (r"\b(?:println|print)§!", "write `print(...)`; in a string, `\\{{...}}` stands for a value"),
    (r"\bvec§!(?P<a>\[[^]]*\])", "a list is written `{a}`", "{a}"),
    (r"§!(?P<a>OPERAND|\(INSIDE\))", "write `(not {a})`", "(not {a})"),
    (r"§!", "to negate, write `not`"),
    (r"(?<=\S) §&& ", "write `and`", " and "),
    (r"§\|\|(?= [{])|§\|(?P<parameters>[\w\s,:]+)\|", _LAMBDA),
    (r"(?<=\S) §\|\| ", "write `or`", " or "),
    (r"[(,=] §&(?:mut\b )?(?P<a>NAME)", "lists and objects are always shared: pass just `{a}`"),
    (r"§[&|^~]", "Noa has no operators on bits; for truth it has `and`, `or` and `not`"),
    (
        r"(?P<a>OPERAND) §%=? (?P<b>OPERAND)",
        "there is no remainder: `let mut r = {a}; loop {{ if r < {b} {{ break; }} r -= {b}; }}` finds it",
    ),
    (r"§%", "Noa has no operator for the remainder"),
    (r"(?P<a>OPERAND)§\?\.(?P<b>NAME)", "write `{a} and {a}.{b}`"),
    (r"§\?\?", "write `or`, which gives its right side for `()` and `false`"),
    (
        r"(?:[^=!<>]=|[(,]|\breturn\b) (?P<test>(?:[^(,=;\n]|[=!<>]=|\(INSIDE\))+?) "
        r"§\? (?P<a>[^:;\n]+?) : (?P<b>ARGUMENT)",
        _CHOICE,
    ),
]

_NAMES: list[Habit] = [
    (
        r"§(?:console\.log|System\.out\.println|fmt\.Println|println|puts)\((?P<a>INSIDE)\)",
        "write `print({a})`",
        "print({a})",
    ),
    (r"§(?:console|printf)\b", "write `print(...)`; in a string, `\\{{...}}` stands for a value"),
    (r"§len\((?P<a>INSIDE)\)", "write `length({a})`", "length({a})"),
    (r"§(?:str|String)\((?P<a>INSIDE)\)", "write `toString({a})`", "toString({a})"),
    (r"§readLine\b", "to read a line, call `getInput()`", "getInput"),
    (r"§(?:input|prompt|scanf)\(", "to read a line, call `getInput()`"),
    (r"§(?:nil|null|NULL|None|undefined)\b(?! =[^=])", "nil is written `()`", "()"),
    (r"§True\b", "write `true`", "true"),
    (r"§False\b", "write `false`", "false"),
    (r"§sum\((?P<a>OPERAND)\)", "write `reduce({a}, 0, (total, each) => total + each)`"),
    (r"§(?:range|enumerate)\(", "count in a `loop`, or take the index in `map(xs, (x, i) => ...)`"),
    (
        r"§(?:Math\.|math\.|(?:abs|min|max|sqrt|pow|round|floor|int|float)\()",
        "it is not built in: write a `func`",
    ),
    (r"§(?:this|self)\b", "a function cannot see the object that holds it: pass that as an argument"),
    (r"§assert\((?P<test>ARGUMENT)", _ASSERT),
    (r"§pass\b", "a block may be empty: `{{ }}`"),
]


def for_token(token: Span, statement: int) -> str | None:
    """For a token that does not fit the statement that starts at an offset."""
    return hint_for(_SYNTAX, token, statement, reword=_in_noa)


def for_characters(token: Span) -> str | None:
    """For text that is no token."""
    return hint_for(_LEXICAL, token, token.start, reword=_in_noa)


def for_name(name: Span) -> str | None:
    """For a name that nothing declares."""
    return hint_for(_NAMES, name, name.start)


def _in_noa(words: Words) -> Words:
    """The groups of a match, without types, and with what was left out filled in."""
    parameters = [
        re.findall(r"\w+", re.split("[:=]", each)[0]) for each in words.get("parameters", "").split(",")
    ]
    return words | {
        "parameters": ", ".join(each[-1] for each in parameters if each and each != ["void"]),
        "start": words.get("start") or "0",
        "end": words.get("end") or f"length({words.get('a')})",
        "test": re.sub(r"^\(([^()]*)\)$", r"\1", words.get("test", "")),
        "filled": re.sub(r"\$?\{", r"\\{", words.get("text", "")),
    }
