"""Random programs in the Python of `support.py`. Each kind of statement here is bait for one pass."""

from tests.tuning.support import WRAPS

EDGES = [9, 16, 17, 127, 128, 255, 256, 2**30, 2**32, 2**63 - 1, 2**64 - 1, 6364136223846793005]
RELATIONS = ["<", "<=", ">", ">=", "==", "!="]


def indented(lines):
    return [f"    {line}" for line in lines]


class Programs:
    def __init__(self, random):
        self.random = random
        self.wrap = self.pick(*WRAPS)  # the usual one, so that wraps can merge
        self.functions = []  # those that may be called, each with two arguments
        self.readable, self.writable = ["k", "g"], []
        self.steps = []  # of the loops that we are in
        self.gives = True  # whether the present function returns a value

    def pick(self, *choices):
        return self.random.choice(choices)

    def chance(self, percent):
        return self.random.randrange(100) < percent

    def small(self):
        return str(self.pick(0, 1, 1, 2, 3, 5))

    def atom(self):
        name = self.pick(*self.readable)
        return self.pick(name, name, name, name, self.small(), self.small(), str(self.pick(*EDGES)))

    def wrapped(self, text):
        return f"{self.wrap if self.chance(85) else self.pick(*WRAPS)}({text})"

    def value(self, depth=2):
        def inner():
            return self.value(depth - 1)

        kinds = ["sum"] * 7 + ["call"] * 3 + ["atom"] * 3 + ["bits", "quotient", "choice", "effect", "other"]
        match self.pick(*kinds) if depth else "atom":
            case "sum":
                return self.wrapped(f"{inner()} {self.pick(*'++--*')} {inner()}")
            case "bits":
                shifted = f"{inner()} {self.pick('<<', '>>')} {self.pick(1, 7, 60)}"
                return self.wrapped(self.pick(f"{inner()} {self.pick(*'&|^')} {inner()}", shifted))
            case "quotient":
                return f"({inner()} {self.pick('//', '%', '&')} {self.pick(2, 7, 255, 256, self.atom())})"
            case "call" if self.functions:
                return f"{self.pick(*self.functions)}({inner()}, {inner()})"
            case "choice" if self.chance(40):  # One side is known from the test.
                a, b, limit = self.atom(), self.atom(), self.pick(self.atom(), "100")
                tested = self.pick(a, f"{a} + {b}", self.wrapped(f"{a} - {b}"))
                less = self.wrapped(f"{tested} - {limit}")
                return f"({tested} if {tested} {self.pick(*RELATIONS)} {limit} else {less})"
            case "choice":
                return f"({inner()} if {self.test(depth - 1)} else {inner()})"
            case "effect":
                assignment = [f"({self.pick(*self.writable)} := {inner()})"] * 2 if self.writable else []
                effect = self.pick(f"show({inner()})", "load(0)", f"store(0, {inner()})", *assignment)
                return self.pick(effect, self.wrapped(f"{effect} - {inner()}"))
            case "other" if self.chance(15):  # The first division is the check that makes the second safe.
                second = f"{self.pick(*self.functions or ['max'])}(sure(7 // z), {self.atom()})"
                return self.wrapped(f"show(1) + 9 // z + {second}")
            case "other":
                checked = f"digit({inner()} % {self.pick(10, 10, 11)})"
                return self.pick(checked, self.wrapped(self.pick(*"-~") + inner()), self.wrapped("given()"))
        return self.atom()

    def test(self, depth=1):
        def one():
            left, right = (self.value(self.pick(0, 0, depth)) for _ in range(2))
            return self.pick(*[f"{left} {self.pick(*RELATIONS)} {right}"] * 6, left)

        return self.pick(one(), one(), one(), f"not {one()}", f"{one()} {self.pick('and', 'or')} {one()}")

    def block(self, depth, most=3):
        return [line for _ in range(self.random.randint(1, most)) for line in self.statement(depth)]

    def statement(self, depth):
        name = self.pick(*self.writable)
        kinds = [
            "assign",
            "total",
            "total",
            "show",
            *["if", "if", "loop", "loop", "match", "closure"] * bool(depth),
        ]
        match self.pick(*kinds):
            case "assign":
                other = self.pick(*self.writable)
                swap = f"{name}, {other} = {self.value(1)}, {self.value(1)}"
                return [self.pick(swap, *[f"{name} = {self.value()}"] * 3)]
            case "total":
                name = self.pick(name, "total")
                sign = self.pick(*"+++-")
                return [f"{name} = {self.wrapped(f'{name} {sign} {self.value(1)}')}"]
            case "if":
                jump = self.pick([], [], [self.ending()], *self.jumps())
                otherwise = ["else:", *indented(self.block(depth - 1, 2))] if self.chance(40) else []
                return [f"if {self.test()}:", *indented(self.block(depth - 1, 2) + jump), *otherwise]
            case "match":
                cases = [
                    [f"case {each}:", *indented(self.block(depth - 1, 2))] for each in self.pick("01", "0_")
                ]
                return [
                    f"match {self.value(1)}:",
                    *indented(cases[0] + cases[1] + indented(self.pick([], *self.jumps()))),
                ]
            case "loop":
                return self.loop(depth)
            case "closure" if name != "g" and self.chance(40):
                change = f"nonlocal {name}; {name} = {self.wrapped(f'{name} + total')}"
                body = indented([*[change] * self.chance(50), self.pick(f"return {name}", "return total")])
                return [f"def inner({self.pick('total', 'other')}):", *body, f"show(inner({self.atom()}))"]
        return [f"show({self.value()})"]

    def jumps(self):
        return [["break"], ["continue"], [self.steps[-1], "continue"], self.steps[-1:]] if self.steps else []

    def ending(self):
        return (
            f"return {self.pick('total', 'total', '0', self.value(1), self.value(1))}"
            if self.gives
            else "return"
        )

    def loop(self, depth):
        counter = "ijm"[len(self.steps)]
        far = self.pick(self.small(), "4", f"{self.atom()} % 7", f"{self.atom()} % 7", self.atom())
        near = self.pick("0", "0", "1", "-2", f"{self.atom()} % 3")  # -2 is outside an unsigned wrap.
        second = self.pick(self.atom(), f"{far} - 0.5")
        start, sign, test = self.pick(
            (near, "+", f"{counter} {self.pick('<', '<', '<=', '!=')} {far}"),
            (near, "+", f"{far} > {counter} and {counter} < {second}"),
            (far, "-", self.pick(counter, f"{near} < {counter} < {second}", f"{near} < {counter} > 0")),
            (far, "-", f"{counter} {self.pick('>', '>', '>=', '!=')} {near}"),
        )
        guard = ["if z == 0:", "    break"] if self.chance(12) else []
        sizes = ["(1 + sure(3 // z))", "(1 if sure(3 // z) else 2)"] if guard else [1, 1, 1, 2, self.atom()]
        step = f"{counter} {sign} {self.pick(*sizes)}"
        self.steps.append(f"{counter} = {self.pick(step, self.wrapped(step))}")
        self.readable.append(counter)
        body = [*guard, *self.block(depth - 1), self.steps[-1]]
        body += self.block(0, 1) if self.chance(15) else []
        way_out = [*(self.block(0, 1) if self.chance(30) else []), self.pick("break", self.ending())]
        self.readable.pop()
        self.steps.pop()
        opening = self.pick([f"while {test}:"], ["while True:", f"    if not ({test}):"])
        way_out = indented(indented(way_out)) if opening[1:] else []
        return [
            f"{counter} = {start}",
            *opening,
            *way_out,
            *indented(body),
            *[f"show({counter})"] * self.chance(15),
        ]

    def function(self, name, parameters, body, gives=True):
        self.gives, self.readable, self.writable = gives, ["k", "g", *parameters], [*parameters[-2:]]
        start = [f"total = {self.wrapped(self.atom())}"]
        if self.chance(15):
            start.insert(0, "global g")
            self.writable.append("g")
        return [f"def {name}({', '.join(parameters)}):", *indented(start + body())]

    def small_function(self, name):
        self.readable, self.writable = ["k", "g", "a", "b"], []
        first = self.pick(
            [], [], [f"a = {self.value(1)}"], [f"if {self.test(0)}:", f"    return {self.value(1)}"]
        )
        first = ["global g", f"g = {self.value(1)}"] if self.chance(10) else first
        return [f"def {name}(a, b):", *indented([*first, f"return {self.value(self.pick(1, 2))}"])]

    def recursion(self, names):
        """The body of one of some functions that count `n` down, mostly by tail calls."""

        def again():
            less = self.pick("n - 1", self.wrapped("n - 1"))
            kept = self.pick(*self.writable)  # Perhaps it is passed on as it is, and assigned only then.
            last = self.pick(*[(self.value(1), self.value(1))] * 5, (kept, f"({kept} := {self.atom()})"))
            call = f"{self.pick(*names)}({less}, {', '.join(last)})"
            if not self.gives:
                return [call, *self.pick([], ["return"], ["show(n)"])]
            total = self.wrapped(f"{call} + {self.atom()}")
            return [f"return {self.pick(call, call, call, total, f'{call} if {self.test(0)} else n')}"]

        end = [
            f"if {self.pick('n == 0', 'n <= 0', 'not n')}:",
            *indented([f"show({self.atom()})", self.ending()]),
        ]
        work = self.block(self.pick(0, 0, 1), 2) if self.chance(60) else []
        choice = [f"if {self.test()}:", *indented(again()), "else:", *indented(again())]
        return [*end, *work, *self.pick(again(), choice)]

    def program(self):
        lines = [f"k = {self.pick(self.small(), self.wrapped('given()'))}", "g = 1"]
        lines.append(
            f"z = u8(load(0)) + {self.pick(0, 1, 2)}" if self.chance(50) else f"z = {self.pick(0, 2)}"
        )
        for name in "first", "second":
            lines += self.small_function(name)
            self.functions.append(name)
        if self.chance(50):
            names, gives = ["ping", "pong", "pang"][: self.pick(1, 1, 2, 3)], self.chance(80)
            for name in names:
                parameters = ["n", *self.pick("xy", "xy", "yx", "ab")]
                lines += self.function(name, parameters, lambda: self.recursion(names), gives)
            calls = [f"{self.pick(*names)}({self.small()}, " for _ in range(3)]
        else:
            lines += self.function(
                "work", ["x", "y"], lambda: [*self.loop(2), *self.block(2, 2), self.ending()]
            )
            calls = ["work("] * 3
        self.readable, self.writable, use = ["k"], [], self.pick("show", "show", "show", "")
        return "\n".join(
            [*lines, *(f"{use}({call}{self.value(1)}, {self.atom()}))" for call in calls), "show(g)"]
        )
