"""Random well-scoped Aurora programs, as tuples for `evaluator.py` and as text for the compiler."""

from tests.aurora.evaluator import SHAPES

VALUES, SCOPES = ["a", "b", "n"], ["f", "g", "h"]
ARITHMETIC = ["+", "+", "-", "-", "*", "/", "^", "pull", "push", "head", "tail"]
TESTS = ["equals", "different", "bigger", "smaller"]


class Block:
    """What the generator has to know at one point."""

    def __init__(self, outer=None, in_defer=False):
        self.own, self.outer = set(), outer
        self.in_defer = in_defer or (outer and outer.in_defer)

    def visible(self):
        return self.own | (self.outer.visible() if self.outer else set())


class Programs:
    """`offered` are the names of the module `lib`, if the program has one."""

    def __init__(self, random, dialect, size, offered=()):
        self.random, self.is_old, self.size = random, dialect == "0.1", size
        self.largest = 256**size - 1
        self.offered = offered
        self.bound = set()
        self.stores = 0 if self.is_old else random.choice([0, 2, 6])  # how often an operand uses storage
        self.callees = SCOPES  # Mostly calling earlier scopes, most programs end.

    def pick(self, *choices):
        return self.random.choice(choices)

    def some(self, make, fewest, most):
        return [make() for _ in range(self.random.randint(fewest, most))]

    def edge(self):
        """Mostly small, or where something wraps or gains a byte."""
        near = self.pick(0, 0, 0, 0, 256, 2**30, 16**self.size, 256 ** (self.size - 1), self.largest // 2)
        number = self.pick(
            near + self.pick(-2, -1, 0, 1, 1, 2, 2, 3, 5), self.random.getrandbits(8 * self.size)
        )
        return "number", self.pick(number, self.random.randint(1, 4)) % (self.largest + 1)

    def literal(self):
        texts = [each for each in ("", "a", "hi", "é") if self.is_old or len(each.encode()) <= self.size]
        others = ("boolean", self.pick(True, False)), ("text", self.pick(*texts))
        return self.pick(self.edge(), self.edge(), self.edge(), self.edge(), *others)

    def printed(self, node):
        words = ("print", "print", "echo") if self.is_old else ("printb", "printd", "printc")
        return "print", self.pick(*words), node

    def shaped(self, make):
        shape = self.pick("Two", "Two", "Two", *SHAPES)
        return "build", shape, [make() for _ in SHAPES[shape]]

    def field(self, owner, shape=None):
        shape = shape or self.pick("Two", "Two", *SHAPES)
        return "field", owner, shape, self.random.randrange(len(SHAPES[shape]))

    def tape(self, make):
        items = self.some(make, 0, min(3, self.size))
        return "tape", [("number", each[1] % 256) if each[0] == "number" else each for each in items]

    def storage(self, make):
        """So few keys that a read often meets a write."""
        key = (
            self.pick(*[("number", 0)] * 5, ("number", 1), ("boolean", True), ("callvalue",), None) or make()
        )
        if self.pick(True, False):
            return "sload", key
        return (
            "sstore",
            key,
            self.pick(("operation", "+", ("sload", ("number", 0)), self.edge()), None) or make(),
        )

    # ---- Anything anywhere, with a few names that hide each other.

    def scoped(self):
        top = Block()
        body = [("bind", name, self.literal()) for name in VALUES if self.random.random() < 0.9]
        top.own |= {each[1] for each in body}
        for name in SCOPES:
            self.callees = SCOPES[: SCOPES.index(name)]
            if self.random.random() < 0.95:
                body.append(("bind", name, self.deferred(3)))
                top.own.add(name)
        self.callees = SCOPES
        body += self.some(lambda: self.pick(self.printed, self.printed, lambda x: x)(self.any(top, 3)), 2, 6)
        never = sorted({*VALUES, *SCOPES} - top.own - self.bound)
        return [*body, *(("bind", name, self.literal()) for name in never)]

    def deferred(self, depth):
        return "defer", self.body(Block(in_defer=True), depth - 1)

    def body(self, block, depth):
        first = self.some(lambda: self.pick(self.binding, self.any)(block, depth), 0, 2)
        return first + self.some(lambda: self.any(block, depth), self.pick(0, 1, 1, 1), 1)

    def name(self, block, usual):
        names = {*VALUES, *SCOPES} if block.in_defer else block.visible()
        names = names & {*usual} if self.random.random() < 0.96 else names
        return self.pick(*sorted(names)) if names else None

    def binding(self, block, depth):
        name = self.pick(*VALUES, *VALUES, *SCOPES)
        if name in block.own:
            return self.literal()
        value = self.callable(block, depth) if name in SCOPES else self.any(block, depth - 1)
        if name in block.own:  # The value has bound it.
            return value
        block.own.add(name)
        self.bound.add(name)
        return "bind", name, value

    def callable(self, block, depth):
        name = self.name(block, self.callees)
        others = [("name", name)] * 2 if name else []
        return self.pick(
            *others, ("argument", 0), ("number", self.pick(0, 1)), None, None, None
        ) or self.deferred(depth)

    def any(self, block, depth):
        def inner():
            return self.any(block, depth - 1)

        kind = self.pick("literal", "name", "name", "argument")
        if depth > 0:
            kinds = (
                ["operation"] * 4 + ["call"] * 4 + ["bind", "block", "if", "if", "branch", "print", "tape"]
            )
            kinds += ["negation", "scope"] + ([] if self.is_old else ["build", "build", "field"])
            kinds += ["storage"] * self.stores
            kind = self.pick(kind, kind, *kinds)
        if self.offered and kind in ("name", "call") and self.random.random() < 0.4:
            member = self.pick(*([each for each in self.offered if each in SCOPES] or self.offered))
            return (
                ("name", member, "lib") if kind == "name" else ("call", member, self.some(inner, 0, 2), "lib")
            )
        match kind:
            case "name" if name := self.name(block, VALUES):
                return "name", name
            case "call" if name := self.name(block, self.callees):
                first = self.some(lambda: self.callable(block, depth - 1), 0, self.pick(0, 1))
                return "call", name, first + self.some(inner, 0, 2)
            case "argument":
                return "argument", self.pick(0, 0, 1, 2)
            case "operation":
                return (
                    "operation",
                    self.pick(*ARITHMETIC, *ARITHMETIC[:5], *TESTS, "and", "or"),
                    inner(),
                    inner(),
                )
            case "negation":
                return "negation", inner()
            case "bind":
                return self.binding(block, depth)
            case "scope":
                return self.callable(block, depth)
            case "block":
                return "block", self.body(Block(block), depth - 1)
            case "if":
                test, body = inner(), self.body(Block(block), depth - 1)
                return "if", test, body, self.body(Block(block), depth - 1) if self.pick(0, 1, 1) else None
            case "branch":
                arms = []
                for _ in range(self.pick(1, 2, 3)):
                    arms.append((self.any(block, depth - 1), self.any(Block(block), depth - 1)))
                    block = Block(block)
                return "branch", arms, self.any(block, depth - 1)
            case "print":
                return self.printed(inner())
            case "tape":
                return self.tape(inner)
            case "build":
                return self.shaped(inner)
            case "field":
                return self.field(inner())
            case "storage":
                return self.storage(inner)
        return self.literal()

    # ---- Loops over numbers at the edge, calling small scopes: what the tuning passes work on.

    def looping(self):
        body, helpers = [("bind", "k", self.literal())], []
        for name in SCOPES:
            names = [("argument", 0), ("argument", 1), ("name", "k")]
            body.append(("bind", name, ("defer", self.sums(names, helpers, self.pick(0, 0, 1, 2)))))
            helpers = [*helpers, name]
        names = [("name", each) for each in "abk"]
        start = [("bind", name, ("argument", index)) for index, name in enumerate(["n", "a", "b", "t"])]
        start += self.some(lambda: ("bind", "k", self.sum(names[:2], helpers, 1)), 0, self.pick(0, 1))
        has_record = not self.is_old and self.pick(True, False)
        if has_record:
            names += [self.field(("name", "t"), "Two") for _ in range(3)]

        def part(index):
            step = self.sum(names[: self.pick(3, 6)], helpers, 1)
            return self.pick(step, ("operation", "+", ("field", ("name", "t"), "Two", index), step))

        def again():
            more = "operation", "+", ("name", "t"), self.sum(names, helpers, 1)
            total = self.pick(more, more, ("if", self.pick(*names), [more], [("name", "t")]), ("name", "a"))
            total = ("build", "Two", [part(0), part(1)]) if has_record else total
            steps = [
                self.pick(self.sum(names, helpers, 2), self.sum(names, [], 1), each) for each in names[:2]
            ]
            return "call", "loop", [("operation", "-", ("name", "n"), ("number", 1)), *steps, total]

        round_ = self.pick(again(), ("if", self.test(names, helpers), [again()], [again()]))
        work = self.sums(names, helpers, self.pick(0, 1, 2))
        last = ("if", ("name", "n"), [*work[:-1], self.printed(work[-1]), round_], [("name", "t")])
        if self.random.random() < 0.2:
            last[2][-1] = ("operation", self.pick("+", "*", "-"), self.pick(*names), round_)
        body.append(("bind", "loop", ("defer", [*start, last])))
        for _ in range(4):
            total = ("build", "Two", [self.edge(), self.edge()]) if has_record else self.literal()
            arguments = [("number", self.pick(0, 1, 3, 5)), self.literal(), self.literal(), total]
            body.append(self.printed(("call", "loop", arguments)))
            body += [("print", "printd", ("sload", ("number", 0)))] * bool(self.stores)
        return body

    def sums(self, names, helpers, count):
        body = []
        for name in "pq"[:count]:
            body.append(("bind", name, self.sum(names, helpers, 2)))
            names = [*names, ("name", name), ("name", name)]
        return [*body, self.sum(names, helpers, 2)]

    def test(self, names, helpers, depth=1):
        def side():
            return self.pick(
                self.pick(*names), self.pick(*names), self.edge(), self.sum(names, helpers, depth)
            )

        def one():
            return self.pick(self.pick(*names), *[("operation", self.pick(*TESTS), side(), side())] * 5)

        joined = "operation", self.pick("and", "or"), one(), one()
        return self.pick(one(), one(), joined, ("operation", self.pick(*TESTS), one(), self.literal()))

    def sum(self, names, helpers, depth):
        def inner():
            return self.sum(names, helpers, depth - 1)

        kinds = ["operation"] * 8 + ["if"] * 3 + ["call"] * 4 + ["remainder", "test", "tape", "other"]
        match self.pick(*(["leaf", *kinds] if depth > 0 else ["leaf"] * 20), *["storage"] * self.stores):
            case "storage":
                return self.storage(inner)
            case "operation":
                operator = self.pick(*ARITHMETIC, "+", "*")
                return "operation", operator, inner(), self.edge() if operator == "/" else inner()
            case "if":
                test = self.test(names, helpers, depth - 1)
                tested = (
                    [each for each in test[2:] if each[0] in ("name", "number")]
                    if test[0] == "operation"
                    else []
                )
                near = [*tested, *tested, self.pick(*names), ("number", 1)]
                step = [("operation", self.pick("+", "-", "-"), self.pick(*near), self.pick(*near))]
                return "if", test, self.pick(step, [inner()]), self.pick(step, [inner()])
            case "call" if helpers:
                return (
                    "call",
                    self.pick(*helpers),
                    self.some(inner, self.pick(1, 2, 2, 2), self.pick(2, 2, 3)),
                )
            case "remainder":
                whole, part = inner(), self.pick(inner(), self.edge(), self.edge())
                return "operation", "-", whole, ("operation", "*", ("operation", "/", whole, part), part)
            case "test":
                return self.test(names, helpers, depth - 1)
            case "tape":
                return self.tape(lambda: ("operation", "head", inner(), ("number", 1)))
            case "other":
                return self.pick(
                    self.printed(inner()), ("negation", inner()), ("operation", "/", inner(), inner())
                )
        return self.pick(self.pick(*names), self.pick(*names), self.literal())


def text_of(body, dialect, uses_library=False):
    """One line for each top-level expression."""
    lines = ["use lib as lib"] * uses_library
    lines += (
        [] if dialect == "0.1" else [f"shape {name} {{ {', '.join(each)} }}" for name, each in SHAPES.items()]
    )
    return "".join(f"{line};\n" for line in [*lines, *(_text(each, dialect) for each in body)])


def _text(node, dialect):
    def operand(each):
        return _text(each, dialect) if each[0] in ("number", "text") else f"({_text(each, dialect)})"

    def listed(items, separator=", "):
        return separator.join(_text(each, dialect) for each in items)

    def block(body):
        return f"{{ {listed(body, '; ')} }}"

    match node:
        case ("number" | "boolean", value):
            return str(value).lower()
        case ("text", text):
            return f'"{text}"'
        case ("tape", items):
            return f"[{listed(items)}]"
        case ("name", name, *module):
            return ".".join([*module, name])
        case ("call", name, arguments, *module):
            return f"{'.'.join([*module, name])}({listed(arguments)})"
        case ("argument", position):
            return f"{'arguments' if dialect == '0.1' else 'feed'}({position})"
        case ("sload" | "sstore" | "callvalue" as word, *operands):
            return " ".join([word, *map(operand, operands)])
        case ("negation", inner):
            return f"-{operand(inner)}"
        case ("operation", "pull" | "push" | "head" | "tail" as word, left, right):
            return f"{word} {operand(left)} {operand(right)}"
        case ("operation", operator, left, right):
            return f"{operand(left)} {operator} {operand(right)}"
        case ("bind", name, value):
            return f"ident {name} = {_text(value, dialect)}"
        case ("block", body):
            return block(body)
        case ("defer", body):
            return f"defer {block(body)}"
        case ("if", test, body, otherwise):
            return f"if {operand(test)} {block(body)}" + (
                "" if otherwise is None else f" else {block(otherwise)}"
            )
        case ("branch", arms, last):
            pairs = "".join(f"{operand(test)}: {operand(value)}, " for test, value in arms)
            return f"branch {{ {pairs}{operand(last)} }}"
        case ("print", word, inner):
            return f"{word} {operand(inner)}"
        case ("build", shape, values):
            return f"{shape}{{{listed(values)}}}"
        case ("field", owner, shape, index):
            return f"{operand(owner)} as {shape}.{SHAPES[shape][index]}"
