"""Random well-typed programs that end, rich in aliasing, wrapping and side effects inside operands.

The analyses work type by type, and one pointer or one copy anywhere changes their answer for the whole
program. So each program uses only a few of the types and a few of the features.
"""

import random

HEADER = """#import array;
P :: struct { x: s64; y: u8 = 3; }
Q :: struct { p: P; a: s64[2]; }
V :: variant { None, One(P), Two(s64, s64[2]) }
S :: struct { d: s64[..]; n: s64; }
L :: struct { to: P*; at: s64*; v: s64[]; }
TABLE :: [5, -6];
ORIGIN: P : (1, 2);
"""
NUMBERS = ["s64", "u8", "s32", "u64", "s8", "f64"]
INTEGERS = [0, 1, 2, 7, -1, -5, 100, 127, 255, 2**31 - 1, 2**62, 2**63 - 1, -(2**63)]
MEMBERS = {
    "P": {".x": "s64", ".y": "u8"},
    "Q": {".p": "P", ".a": "s64[2]"},
    "S": {".d": "s64[..]", ".n": "s64"},
    "L": {".to": "P*", ".at": "s64*", ".v": "s64[]"},
    "(s64, P)": {"[0]": "s64", "[1]": "P"},
}
ARRAYS = {"s64[2]": "s64", "u8[2]": "u8", "P[2]": "P", "Q[2]": "Q", "s64[2][2]": "s64[2]"}
VIEWS = {"s64[]": "s64", "u8[]": "u8", "P[]": "P"}
DYNAMIC = {"s64[..]": "s64", "P[..]": "P"}
POINTERS = ["s64*", "P*", "Q*", "s64[2]*", "s64[..]*", "V*", "L*", "S*", "u8*", "s64**", "P**", "(s64, P)*"]
FEATURES = ["parts", "slices", "steps", "blocks", "prints", "loops", "jumps", "faults", "globals"]


def program(seed):
    return Writer(random.Random(seed)).program()


class Writer:
    def __init__(self, chance):
        self.chance, self.pick = chance, chance.choice
        kinds = [*NUMBERS, *MEMBERS, *ARRAYS, *VIEWS, *DYNAMIC, *POINTERS, "V"]
        self.types = ["s64", *chance.sample(kinds, chance.randint(1, 5))]
        self.features = {each for each in FEATURES if chance.random() < 0.6}
        self.variables, self.functions, self.result, self.in_loop, self.names = [], [], None, False, 0

    def has(self, feature, odds=1.0):
        return feature in self.features and self.chance.random() < odds

    def name(self, type_):
        self.names += 1
        self.variables.append((f"v{self.names}", type_))
        return f"v{self.names}"

    def program(self):
        lines = [HEADER, *(self.declaration(each) for each in self.types if self.has("globals"))]
        lines += [self.function(f"f{index}") for index in range(self.chance.randint(0, 3))]
        lines += [self.declaration(each) for each in self.types * 2]
        body = [self.statement(3) for _ in range(self.chance.randint(3, 10))]
        body += [f"print({self.shown(*each)});" for each in self.variables]
        return "\n".join(lines + body)

    def shown(self, name, type_):
        return f"*{name}" if type_ in POINTERS else name

    def function(self, name):
        outer, self.result = len(self.variables), self.pick(self.types)
        wanted = [self.pick(self.types) for _ in range(self.chance.randint(0, 3))]
        parameters = ", ".join(f"{self.name(each)}: {each}" for each in wanted)
        text = f"{name} :: ({parameters}) -> {self.result} {self.block(3, self.result)}"
        self.functions.append((name, wanted, self.result))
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
        if self.has("faults", 0.05):
            return f"{self.name(type_)}: {type_};"
        value = self.value(type_, depth)
        text = f"{(name := self.name(type_))}: {type_} = ({value});" if type_ in VIEWS else None
        text = text or f"{(name := self.name(type_))}: {type_} = {value};"
        pushes = [f"{name}.push({self.value(DYNAMIC[type_], 0)});" for _ in range(3 * (type_ in DYNAMIC))]
        return " ".join([text, *pushes])

    def statement(self, depth):
        type_, roll = self.pick(self.types), self.chance.random()
        if roll < 0.15:
            return self.declaration(type_, depth)
        if roll < 0.25 and depth > 0:
            return f"if ({self.condition(depth - 1)}) {self.block(depth)}" + self.pick(
                ["", f" else {self.block(depth)}"]
            )
        if roll < 0.37 and depth > 0 and self.has("loops"):
            return self.loop(depth)
        if roll < 0.42 and self.has("jumps") and (self.result or self.in_loop):
            jump = (
                self.pick(["break", "continue"])
                if self.in_loop
                else f"return {self.value(self.result, depth - 1)}"
            )
            return f"if ({self.condition(depth - 1)}) {jump};"
        if roll < 0.52 and self.has("prints"):
            return f"print({', '.join(self.typed(self.pick(self.types), depth - 1) for _ in range(2))});"
        if roll < 0.65 and (array := self.place(dynamic := self.pick([*DYNAMIC]), depth)):
            return f"{array}.push({self.value(DYNAMIC[dynamic], depth - 1)});"
        if self.has("parts", 0.7):
            type_ = self.pick(
                [type_, "s64", "s64", "u8", "P", "s64[2]", *MEMBERS.get(type_.rstrip("*"), {}).values()]
            )
        if not (target := self.place(type_, depth, self.has("parts"))):
            return self.declaration(self.pick(self.types), depth)
        if type_ in NUMBERS and self.chance.random() < 0.5:
            return f"{target} {self.pick('+-*')}= {self.pick(['1', self.typed(type_, depth - 1)])};"
        return f"{target} = {self.value(type_, depth - 1)};"

    def loop(self, depth):
        outer, was_in_loop, self.in_loop = len(self.variables), self.in_loop, False
        if self.chance.random() < 0.3:
            self.names += 1
            turn, test, self.in_loop = f"turn{self.names}", self.condition(depth - 1), True
            text = (
                f"{turn} := 0; loop {{ if ({turn} >= 3 || {test}) break; {turn} += 1; {self.block(depth)} }}"
            )
            self.in_loop = was_in_loop
            return text
        array, element = self.pick([*(ARRAYS | VIEWS | DYNAMIC).items()])
        source = self.place(array, depth - 1) or f"{self.pick([0, -2, 1])}..{self.pick([2, 3])}"
        name, self.in_loop = self.name("s64" if source[0] in "-01" else element), True
        text = f"for ({name}: {source}) {self.block(depth)}"
        del self.variables[outer:]
        self.in_loop = was_in_loop
        return text

    def index(self, depth):
        if self.has("faults", 0.03):
            return self.pick(["2", "-3"])
        return (
            self.pick(["0", "1", "-1"])
            if depth <= 0 or self.chance.random() < 0.6
            else f"({self.typed('s64', depth - 1)} & 1)"
        )

    def place(self, wanted, depth, with_parts=True):
        """Some place of a type, if a variable leads to one."""
        found = [*self.variables]
        for text, type_ in found if with_parts else ():
            found += [(text + step, part) for step, part in MEMBERS.get(type_, {}).items()]
            if element := (ARRAYS | VIEWS | DYNAMIC).get(type_):
                found.append((text + "[@]", element))
            if type_ in POINTERS:
                found += [(f"(*{text})", type_[:-1])] + [(f"{text}[0]", type_[:-1])] * self.has("steps")
        fitting = [text for text, type_ in found if type_ == wanted]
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
        right = (
            self.pick(["0", "1", "2"]) if type_ in NUMBERS and roll < 0.6 else self.typed(type_, depth - 1)
        )
        return f"{self.typed(type_, depth - 1)} {sign} {right}"

    def value(self, type_, depth):
        roll = self.chance.random()
        calls = [each for each in self.functions if each[2] == type_]
        if roll < 0.2 and depth > 0 and calls:
            name, wanted, _ = self.pick(calls)
            return f"{name}({', '.join(self.value(each, depth - 1) for each in wanted)})"
        if 0.2 <= roll < 0.32 and depth > 0 and self.has("blocks"):
            return f"({self.block(depth, type_)})"
        if 0.32 <= roll < 0.38 and depth > 0:
            test = self.condition(depth - 1)
            return f"(if ({test}) {self.value(type_, depth - 1)} else {self.value(type_, depth - 1)})"
        if 0.38 <= roll < 0.45 and depth > 0 and (subject := self.place("V", depth - 1)):
            return self.switch(subject, type_, depth)
        if 0.45 <= roll < 0.49 and (array := self.place(f"{type_}[..]", depth - 1)):
            return f"{array}.pop()"
        if roll > 0.65 and (place := self.place(type_, depth)):
            return place
        return self.number(type_, depth) if type_ in NUMBERS else self.literal(type_, depth)

    def switch(self, subject, type_, depth):
        arms = []
        for tag, payload in ("One", ["P"]), ("Two", ["s64", "s64[2]"]):
            outer = len(self.variables)
            arms.append(f"{tag}({', '.join(map(self.name, payload))}) => {self.block(depth - 1, type_)},")
            del self.variables[outer:]
        return f"(switch ({subject}) {{ {' '.join(arms)} _ => {self.value(type_, 0)} }})"

    def number(self, type_, depth):
        if depth <= 0 or self.chance.random() < 0.3:
            return f"({type_}){self.pick(INTEGERS)}"
        sign = self.pick(["+", "-", "*", "/"] + ["%", "&", "|", "^", "<<", ">>"] * (type_ != "f64"))
        other = type_ if type_ == "f64" else self.pick([type_, type_, *NUMBERS[:-1]])
        right = self.typed(other, depth - 1)
        if sign in ("/", "%", "<<", ">>") and not self.has("faults", 0.1):
            right = self.pick(
                ["2", "3", "61"] + [f"({right} & 7 | 1)"] * (type_ != "f64") + ["-3"] * (sign in "/%")
            )
        return f"({type_})({self.typed(type_, depth - 1)} {sign} {right})"

    def literal(self, type_, depth):
        def values(*types):
            return ", ".join(self.value(each, depth - 1) for each in types)

        constant = {"P": "ORIGIN", "s64[2]": "TABLE", "s64[]": "TABLE", "u8[]": '"hi"', "u8[2]": '"ok"'}.get(
            type_
        )
        if constant and self.chance.random() < 0.25:
            return constant
        if type_ == "P" and self.chance.random() < 0.3:
            return f"(y: {values('u8')}, x: {values('s64')})"
        if type_ in MEMBERS:
            return f"({values(*MEMBERS[type_].values())})"
        if type_ == "V":
            return self.pick(["V.None", f"V.One({values('P')})", f"V.Two({values('s64', 's64[2]')})"])
        if type_ in DYNAMIC:
            return (
                f"({{ it: {type_}; {' '.join(f'it.push({values(DYNAMIC[type_])});' for _ in range(2))} it }})"
            )
        if type_ in POINTERS:
            pointee = type_[:-1]
            if self.has("faults", 0.15):
                return "null"
            if self.has("steps", 0.3) and (array := self.place(f"{pointee}[2]", depth)):
                return array
            place = self.place(pointee, depth)
            return f"&{place}" if place else f"({{ it: {pointee} = {values(pointee)}; &it }})"
        element = (ARRAYS | VIEWS)[type_]
        if type_ in VIEWS and (array := self.place(element + self.pick(["[2]", "[..]", "[]"]), depth)):
            return f"{array}[{self.pick(['0', '-2'])}..2]" if self.has("slices", 0.6) else array
        return f"[{values(element, element)}]"
