"""Random well-typed programs that end, rich in aliasing, wrapping and side effects inside operands.

The analyses work type by type, and one pointer or one copy anywhere changes their answer for the whole
program. So each program uses only a few of the types and a few of the features, most from one theme.
"""

import random

HEADER = """#import array;
P :: struct { x: s64; y: u8 = 3; }
Q :: struct { p: P; a: s64[2]; }
S :: struct { d: s64[..]; n: s64; }
L :: struct { to: P*; at: s64*; v: s64[]; }
D :: struct { text: u8[] = "ab"; n: s64 = 9223372036854775807; }
E :: struct { d: s64[..] = (count: 3); }
V :: variant { None, One(P), Two(a: s64, b: s64[2]) }
W :: variant { Kept(d: D, e: E), Pair(x: s64, y: s64), Listed(s64[..]) }
TABLE :: [5, -6];
ORIGIN: P : (1, 2);
FULL :: { d: s64[..]; d.count = 0xFFFFFFFFFFFFFFFF; d };
LISTED :: W.Listed((count: 2));
ROWS :: { rows: D[2]; rows };
same :: (a: ?T) -> T { a }
swap :: (a: ?T*, b: T*) -> void { t := *a; *a = *b; *b = t; }
"""
INTEGERS = ["s64", "u8", "s32", "u64", "s8"]
FLOATS = ["f64", "f32"]
NUMBERS = INTEGERS + FLOATS
VALUES = [0, 1, 2, 7, -1, -5, 100, 127, 255, 256, 2**31 - 1, 2**32, 2**62, 2**63 - 1, -(2**63)]
COUNTS = [
    ("0", "<", "3", "+= 1"),
    ("1", "<=", "4", "+= 2"),
    ("3", ">", "0", "-= 1"),
    ("0", "!=", "2", "+= 1"),
]
MEMBERS = {
    "P": {".x": "s64", ".y": "u8"},
    "Q": {".p": "P", ".a": "s64[2]"},
    "S": {".d": "s64[..]", ".n": "s64"},
    "L": {".to": "P*", ".at": "s64*", ".v": "s64[]"},
    "D": {".text": "u8[]", ".n": "s64"},
    "E": {".d": "s64[..]"},
    "(s64, P)": {"[0]": "s64", "[1]": "P"},
}
TAGS = {
    "V": {"None": {}, "One": {0: "P"}, "Two": {"a": "s64", "b": "s64[2]"}},
    "W": {"Kept": {"d": "D", "e": "E"}, "Pair": {"x": "s64", "y": "s64"}, "Listed": {0: "s64[..]"}},
}
ARRAYS = {f"{each}[2]": each for each in ("s64", "u8", "P", "Q", "D", "W", "s64[2]", "s64[..]")}
VIEWS = {f"{each}[]": each for each in ("s64", "u8", "P")}
DYNAMIC = {f"{each}[..]": each for each in ("s64", "u8", "P", "D", "s64[..]")}
SEQUENCES = ARRAYS | VIEWS | DYNAMIC
POINTERS = [f"{each}*" for each in ("s64", "u8", "s64[2]", "s64[..]", "s64*", "P*", "(s64, P)", *"PQVLS")]
CONSTANTS = {"P": "ORIGIN", "s64[2]": "TABLE", "s64[]": "TABLE", "u8[]": '"hi"', "u8[2]": '"ok"'}
CONSTANTS |= {"D[2]": "ROWS", "W": "LISTED"}
THEMES = [
    [*NUMBERS, *MEMBERS, *TAGS, *SEQUENCES, *POINTERS],
    [*NUMBERS, *MEMBERS, *TAGS, *SEQUENCES, *POINTERS],
    [*NUMBERS, "P", "s64[2]", "u8[2]"],
    ["f64", "f32", "u8", "s8"],
    ["D", "D[2]", "D[..]", "u8"],
    ["E", "V", "W", "W[2]"],
    ["s64[..]", "s64[]", "s64*", "S", "L", "s64[..][..]", "s64[..]*"],
    ["s64[..]", "s64[]", "S", "S*"],
    ["u8[..]", "u8[]", "u8*", "u8[2]"],
    ["P[..]", "P[]", "P*", "P", "P[2]", "V", "V*"],
    ["V", "V*", "W", "u64", "s32"],
]
FEATURES = """parts slices steps blocks prints loops jumps faults globals
    main zeros counts names swaps recursion whiles sums sharing"""


def program(seed):
    return Writer(random.Random(seed)).program()


class Writer:
    def __init__(self, chance):
        self.chance, self.pick = chance, chance.choice
        self.types = ["s64", *chance.sample(self.pick(THEMES), chance.randint(1, 4))]
        self.features = {
            each for each in FEATURES.split() if chance.random() < (0.3 if each == "faults" else 0.6)
        }
        self.variables, self.functions, self.result, self.in_loop, self.names = [], [], None, False, 0
        self.counters = []  # Loops count with these, so nothing else may assign them.

    def has(self, feature, odds=1.0):
        return feature in self.features and self.chance.random() < odds

    def name(self, type_):
        self.names += 1
        self.variables.append((f"v{self.names}", type_))
        return f"v{self.names}"

    def program(self):
        lines = [HEADER, *(self.declaration(each) for each in self.types if self.has("globals"))]
        lines += [self.function(f"f{index}") for index in range(self.chance.randint(0, 3))]
        body = [self.declaration(each) for each in self.types * 2]
        body += [self.statement(3) for _ in range(self.chance.randint(3, 10))]
        body += [f"print({self.shown(*each)});" for each in self.variables]
        return "\n".join(lines + (["main :: () -> void {", *body, "}"] if self.has("main") else body))

    def shown(self, name, type_):
        if type_ == "E":  # Its array has a count and no storage.
            return f"{name}.d.count"
        return f"*{name}" if type_ in POINTERS else name

    def function(self, name):
        outer, self.result = len(self.variables), self.pick(self.types)
        wanted = [self.pick(self.types) for _ in range(self.chance.randint(0, 3))]
        parameters = ", ".join(f"{self.name(each)}: {each}" for each in wanted)
        body, fuel = self.block(3, self.result), ""
        if self.has("recursion", 0.3):
            again = f"{name}({', '.join(['fuel - 1', *(self.value(each, 1) for each in wanted)])})"
            again += self.pick(["", " + 1", " * 3"] if self.result in NUMBERS else [""])
            parameters, body, fuel = f"fuel: s64, {parameters}", f"{{ if (fuel) {again} else {body} }}", "2, "
        text = f"{name} :: ({parameters}) -> {self.result} {body}"
        self.functions.append((f"{name}({fuel}", wanted, self.result))
        self.result = None
        del self.variables[outer:]
        return text

    def block(self, depth, type_=None):
        outer = len(self.variables)
        parts = [self.statement(depth - 1) for _ in range(self.chance.randint(1, 3))]
        parts += [self.value(type_, depth - 1)] if type_ else []
        del self.variables[outer:]
        return f"{{ {' '.join(parts)} }}"

    def declaration(self, type_, depth=2):
        is_harmless = type_ not in (*POINTERS, *VIEWS, *DYNAMIC, "L", "S")
        if self.has("faults", 0.05) or (is_harmless and self.has("zeros", 0.5)):
            return f"{self.name(type_)}: {type_};"
        value = self.value(type_, depth)
        text = f"{(name := self.name(type_))}: {type_} = " + (
            f"({value});" if type_ in VIEWS else f"{value};"
        )
        pushes = [f"{name}.push({self.value(DYNAMIC[type_], 0)});" for _ in range(3 * (type_ in DYNAMIC))]
        return " ".join([text, *pushes])

    def statement(self, depth):
        type_, roll = self.pick(self.types), self.chance.random()
        if roll < 0.15:
            return self.declaration(type_, depth)
        if roll < 0.25 and depth > 0:
            text = f"if ({self.condition(depth - 1)}) {self.block(depth)}"
            return text + self.pick(["", f" else {self.block(depth)}"])
        if roll < 0.37 and depth > 0 and self.has("loops"):
            return self.loop(depth)
        if roll < 0.42 and self.has("jumps") and (self.result or self.in_loop):
            jumps = (
                ["break", "continue"] if self.in_loop else [f"return {self.value(self.result, depth - 1)}"]
            )
            return f"if ({self.condition(depth - 1)}) {self.pick(jumps)};"
        if roll < 0.52 and self.has("prints"):
            return f"print({', '.join(self.typed(self.pick(self.types), depth - 1) for _ in range(2))});"
        if self.has("jumps", 0.2) and self.in_loop and (pointer := self.place(self.pick(POINTERS), 0)):
            return f"if (!{pointer}) break;"
        if self.has("sharing", 0.3) and (text := self.sharing(depth)):
            return text
        if roll < 0.65 and (array := self.place(dynamic := self.pick([*DYNAMIC]), depth)):
            return f"{array}.push({self.value(DYNAMIC[dynamic], depth - 1)});"
        if self.has("parts", 0.7) and self.variables:
            type_ = self.pick([each for _, each in self.places()])
        if not (target := self.place(type_, depth, self.has("parts"))):
            return self.declaration(self.pick(self.types), depth)
        if self.has("swaps", 0.25):
            other = self.place(type_, depth)
            by_hand = f"{{ t := {target}; {target} = {other}; {other} = t; }}"
            kept = f"{self.name(type_)} := {target}; {target} = {other};"
            text = self.pick([f"swap(&{target}, &{other});", by_hand, kept])
            del self.variables[len(self.variables) - (text is not kept) :]
            return text
        if type_ in NUMBERS and self.chance.random() < 0.5:
            return f"{target} {self.pick('++-*')}= {self.pick(['1', self.typed(type_, depth - 1)])};"
        return f"{target} = {self.value(type_, depth - 1)};"

    def sharing(self, depth):
        """Share a dynamic array, and resize it before or after the sharer's last use."""
        dynamic, element = self.pick(
            [each for each in DYNAMIC.items() if each[0] in self.types] or [("", "")]
        )
        if not (array := self.place(dynamic, 0)):
            return None
        given = self.pick([array, array, f"same({array})"])
        shares = [
            (dynamic, given, "it"),
            (f"{element}[]", given, "it"),
            (f"{element}*", f"&{array}[0]", "*it"),
        ]
        type_, value, shown = self.pick(shares)
        steps = [
            self.pick(
                [f"{array}.push({self.value(element, 0)});"] * 3 + [f"{array}.push({array}.pop());", ""]
            ),
            f"{self.pick([f'{array}[0]', 'it[0]' if shown == 'it' else shown])} = {self.value(element, 0)};",
            f"print({shown});",
            self.block(depth) if depth > 0 else "",
        ]
        self.chance.shuffle(steps)
        return f"{{ it: {type_} = ({value}); {' '.join(steps)} }}"

    def loop(self, depth):
        outer, was_in_loop, self.in_loop = len(self.variables), self.in_loop, False
        if self.has("whiles", 0.6):
            text = self.three_part_loop(depth)
        elif self.chance.random() < 0.5:
            text = self.counted_loop(depth)
        else:
            array, element = self.pick([*SEQUENCES.items()])
            source = self.place(array, depth - 1) or f"{self.pick([0, -2, 1])}..{self.pick([2, 3])}"
            name, self.in_loop = self.name("s64" if source[0] in "-01" else element), True
            text = f"for ({name}: {source}) {self.block(depth)}"
        del self.variables[outer:]
        self.in_loop = was_in_loop
        return text

    def counted_loop(self, depth):
        self.names += 1
        turn, test, self.in_loop = f"turn{self.names}", self.condition(depth - 1), True
        self.counters.append(turn)
        body = self.block(depth)
        self.counters.pop()
        return f"{turn} := 0; loop {{ if ({turn} >= 3 || {test}) break; {turn} += 1; {body} }}"

    def three_part_loop(self, depth):
        """Where its counter may wrap or its bound may move, a second counter ends it."""
        self.names += 1
        turn, fuel, type_ = f"turn{self.names}", f"fuel{self.names}", self.pick(["s64", *INTEGERS])
        start, sign, end, step = self.pick(COUNTS)
        guard = ""
        if self.chance.random() < 0.6:
            array = self.place(self.pick([*SEQUENCES]), 0)
            start = self.pick([start, f"({type_}){self.pick(VALUES)}"])
            end = self.pick(
                [f"{array}.count" if array else end, self.typed(self.pick(["s64", type_]), depth - 1)]
            )
            guard = f"{fuel} += 1; if ({fuel} > 4) break;"
        test, step = f"{turn} {sign} {end}", f"{turn} {step}"
        if self.chance.random() < 0.25:
            step = f"{{ {step}; {self.block(depth - 1)} }}"
        self.in_loop = True
        self.counters.append(turn)
        skip = f"if ({self.condition(0)}) continue;" * self.has("jumps", 0.5)
        body = f"{guard} {skip} {self.block(depth)}"
        self.counters.pop()
        if self.chance.random() < 0.6:
            return f"{fuel} := 0; for ({turn}: {type_} = {start}; {test}; {step}) {{ {body} }}"
        parts = [body, f"{step};"] if guard or "continue" not in body else [f"{step};", body]
        after = f"print({turn});" * self.has("prints", 0.3)
        return f"{fuel} := 0; {turn}: {type_} = {start}; while ({test}) {{ {' '.join(parts)} }} {after}"

    def index(self, depth):
        if self.has("sums", 0.2):  # It wraps to 0 or -1, or lies just outside.
            far = self.pick([2**63 - 1, -(2**63), 1, 0])
            near = [(2 * 2**63 - far + each + 2**63) % 2**64 - 2**63 for each in (0, -1)]
            return f"({{ n := {far}; n }}) + {self.pick(near + [1] * self.has('faults', 0.2))}"
        if self.counters and self.chance.random() < 0.3:
            return f"{self.pick(self.counters)} % 2"
        if self.has("faults", 0.03):
            return self.pick(["2", "-3"])
        if depth <= 0 or self.chance.random() < 0.6:
            return self.pick(["0", "1", "-1"])
        return f"({self.typed('s64', depth - 1)} & 1)"

    def places(self, with_parts=True):
        """Every place that a variable leads to, with its type. `@` stands for an index."""
        found = [*self.variables]
        for text, type_ in found if with_parts else ():
            found += [(text + step, part) for step, part in MEMBERS.get(type_, {}).items()]
            if element := SEQUENCES.get(type_):
                found.append((text + "[@]", element))
            if type_ in POINTERS:
                found += [(f"(*{text})", type_[:-1])] + [(f"{text}[0]", type_[:-1])] * self.has("steps")
        return found

    def place(self, wanted, depth, with_parts=True):
        fitting = [text for text, type_ in self.places(with_parts) if type_ == wanted]
        text = self.pick(fitting) if fitting else ""
        while "@" in text:
            text = text.replace("@", self.index(depth), 1)
        return text

    def typed(self, type_, depth):
        """A value that has its type without being told."""
        if self.chance.random() < 0.7 and (place := self.place(type_, depth)):
            return place
        if type_ in NUMBERS:
            return f"({type_})({self.value(type_, depth)})"
        return f"({{ it: {type_} = ({self.value(type_, depth)}); it }})"

    def condition(self, depth):
        type_, roll = self.pick(self.types), self.chance.random()
        if roll < 0.25 and depth > 0:
            left, right = self.condition(depth - 1), self.condition(depth - 1)
            return f"{self.pick(['', '!'])}({left}) {self.pick(['&&', '||'])} ({right})"
        sign = self.pick(["==", "!="] + ["<", "<=", ">", ">="] * (type_ in NUMBERS))
        right = self.pick("012") if type_ in NUMBERS and roll < 0.6 else self.typed(type_, depth - 1)
        return f"{self.typed(type_, depth - 1)} {sign} {right}"

    def value(self, type_, depth):
        roll = self.chance.random()
        calls = [each for each in self.functions if each[2] == type_]
        if roll < 0.2 and depth > 0 and calls:
            start, wanted, _ = self.pick(calls)
            return f"{start}{', '.join(self.value(each, depth - 1) for each in wanted)})"
        if 0.2 <= roll < 0.32 and depth > 0 and self.has("blocks"):
            return f"({self.block(depth, type_)})"
        if 0.32 <= roll < 0.38 and depth > 0:
            test = self.condition(depth - 1)
            return f"(if ({test}) {self.value(type_, depth - 1)} else {self.value(type_, depth - 1)})"
        if 0.38 <= roll < 0.45 and depth > 0 and (subject := self.place(kind := self.pick("VW"), depth - 1)):
            return self.switch(subject, kind, type_, depth)
        if 0.45 <= roll < 0.49 and (array := self.place(f"{type_}[..]", depth - 1)):
            return f"{array}.pop()"
        if roll > 0.65 and (place := self.place(type_, depth)):
            return place
        return self.number(type_, depth) if type_ in NUMBERS else self.literal(type_, depth)

    def switch(self, subject, variant, type_, depth):
        arms = []
        for tag, payload in self.chance.sample([*TAGS[variant].items()], self.chance.randint(1, 3)):
            outer = len(self.variables)
            names = f"({', '.join(map(self.name, payload.values()))})" if payload else ""
            arms.append(f"{tag}{names} => {self.block(depth - 1, type_)},")
            del self.variables[outer:]
        return f"(switch ({subject}) {{ {' '.join(arms)} _ => {self.value(type_, 0)} }})"

    def number(self, type_, depth):
        if self.has("counts", 0.15):
            array = self.place(self.pick(["s64[..]", "s64[..]", *VIEWS]), depth - 1) or "FULL"
            return f"({type_})(({array}.count {self.pick('+-')} 1) / 2)"
        if self.counters and self.chance.random() < 0.3:
            return f"({type_}){self.pick(self.counters)}"
        if depth > 0 and self.chance.random() < 0.1:
            return f"({type_}){self.typed(self.pick(NUMBERS), depth - 1)}"
        if depth <= 0 or self.chance.random() < 0.3:
            return f"({type_}){self.pick(VALUES)}"
        sign = self.pick(["+", "-", "*", "/"] + ["%", "&", "|", "^", "<<", ">>"] * (type_ in INTEGERS))
        other = self.pick([type_, type_, *INTEGERS])
        right = self.typed(other, depth - 1)
        if self.chance.random() < 0.4:  # The range of `n` is known, and the cast may wrap it.
            known = f"({{ n := {self.pick([256, 2**32, self.pick(VALUES)])}; n }})"
            right = f"({self.pick(INTEGERS)}){self.pick([known, self.typed(other, depth - 1)])}"
        if sign in ("/", "%", "<<", ">>") and type_ in INTEGERS and not self.has("faults", 0.1):
            right = self.pick(["2", "3", "61", f"({right} & 7 | 1)"] + ["-3"] * (sign in "/%"))
        return f"({type_})({self.typed(type_, depth - 1)} {sign} {right})"

    def initializer(self, members, depth):
        """Named elements may stand in any order, which shows when two of them fail."""
        items = [*members.items()]
        if not (str(items[0][0]).strip(".").isalpha() and self.has("names", 0.5)):
            return f"({', '.join(self.value(each, depth - 1) for _, each in items)},)"
        self.chance.shuffle(items)
        values = [self.value(each, depth - 1) for _, each in items]
        if self.has("faults", 0.3):
            faults = self.chance.sample(["1 / 0", "TABLE[2]", "1 << -1"], len(items))
            values = [f"if ({fault}) {each} else {each}" for fault, each in zip(faults, values, strict=True)]
        named = [f"{name.strip('.')}: {value}" for (name, _), value in zip(items, values, strict=True)]
        return f"({', '.join(named)})"

    def literal(self, type_, depth):
        if type_ in CONSTANTS and self.chance.random() < 0.25:
            return CONSTANTS[type_]
        if type_ in MEMBERS:
            return self.initializer(MEMBERS[type_], depth)
        if type_ in TAGS:
            tag, payload = self.pick([*TAGS[type_].items()])
            return f"{type_}.{tag}{self.initializer(payload, depth) if payload else ''}"
        if type_ in DYNAMIC:
            pushes = [f"it.push({self.value(DYNAMIC[type_], depth - 1)});" for _ in range(2)]
            return f"({{ it: {type_}; {' '.join(pushes)} it }})"
        if type_ in POINTERS:
            pointee = type_[:-1]
            if self.has("faults", 0.15):
                return "null"
            if self.has("steps", 0.3) and (array := self.place(pointee + self.pick(["[2]", "[..]"]), depth)):
                return array
            place = self.place(pointee, depth)
            return f"&{place}" if place else f"({{ it: {pointee} = {self.value(pointee, depth - 1)}; &it }})"
        element = SEQUENCES[type_]
        whole = element + self.pick(["[2]", "[..]", "[]"])
        if type_ in VIEWS and (array := self.place(whole, depth)):
            array = self.typed(whole, depth - 1) if depth > 0 else array
            return f"{array}[{self.pick(['0', '-2'])}..2]" if self.has("slices", 0.6) else array
        return f"[{self.value(element, depth - 1)}, {self.value(element, depth - 1)}]"
