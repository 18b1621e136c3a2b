"""Aurora straight from its rules, on bytes and a chain of scopes. It shares no code with the compiler.

A program is the tuples that `programs.py` makes.
"""

SHAPES = {"One": ("v",), "Two": ("x", "y"), "Three": ("x", "y", "z")}


class Failed(Exception):
    pass


class TooLong(Exception):
    pass


class Deferred(bytes):
    """Its bytes are its number in its block."""


class Scope:
    def __init__(self, file, outer, arguments):
        self.file, self.outer, self.arguments = file, outer, arguments
        self.names, self.defers = {}, []

    def inner(self):
        return Scope(self.file, self, self.arguments)


class Evaluator:
    def __init__(self, dialect, size):
        self.is_old, self.size = dialect == "0.1", size
        self.output, self.tops, self.fuel, self.depth = [], {}, 4000, 0
        self.storage = {}

    def run(self, files):
        """What the files print, run in order, and whether they then fail."""
        try:
            for file, body in files.items():
                self.tops[file] = Scope(file, None, [])
                self.sequence(body, self.tops[file])
        except Failed:
            return "".join(self.output), True
        return "".join(self.output), False

    def tape(self, number):
        return (number % 256**self.size).to_bytes(self.size)

    def boolean(self, holds):
        return bytes([holds]) if self.is_old else self.tape(int(holds))

    def number(self, value):
        return int.from_bytes(value[-self.size :])

    def tapes(self, value):
        return [int.from_bytes(value[at : at + self.size]) for at in range(0, len(value), self.size)]

    def holds(self, value):
        return self.number(value) != 0 if self.is_old else any(value)

    def significant(self, value, is_whole=False):
        return (value if is_whole and not self.is_old else value[-self.size :]).lstrip(b"\0") or b"\0"

    def sequence(self, body, scope):
        value = self.tape(0)
        for node in body:
            value = self.value(node, scope)
        return value

    def value(self, node, scope):
        self.fuel -= 1
        self.depth += 1
        if self.fuel < 0 or self.depth > 200:
            raise TooLong
        value = getattr(self, f"on_{node[0]}")(scope, *node[1:])
        self.depth -= 1
        return value

    def on_number(self, scope, number):
        return self.tape(number)

    def on_boolean(self, scope, holds):
        return self.boolean(holds)

    def on_text(self, scope, text):
        if self.is_old:
            return b"".join(self.tape(ord(each)) for each in text or "\0")
        return text.encode().rjust(self.size, b"\0")

    def on_tape(self, scope, items):
        data = b"".join([self.significant(self.value(each, scope), is_whole=True) for each in items])
        if self.is_old and len(data) > 8:
            raise Failed
        return data[-self.size :].rjust(self.size, b"\0")

    def holder(self, scope, name, module):
        file = module or scope.file
        while scope and not module:
            if scope.file == file and name in scope.names:
                return scope
            scope = scope.outer
        if name not in self.tops[file].names:
            raise Failed
        return self.tops[file]

    def on_name(self, scope, name, module=None):
        return self.holder(scope, name, module).names[name]

    def on_argument(self, scope, position):
        return scope.arguments[position] if position < len(scope.arguments) else self.tape(0)

    def on_negation(self, scope, operand):
        return self.tape(-self.number(self.value(operand, scope)))

    def on_operation(self, scope, operator, left, right):
        left, right = self.value(left, scope), self.value(right, scope)
        a, b, size = self.number(left), self.number(right), self.size
        if operator == "/" and b == 0:
            raise Failed
        result = {
            "+": lambda: a + b,
            "-": lambda: a - b,
            "*": lambda: a * b,
            "/": lambda: a // b,
            "^": lambda: pow(a, b, 256**size),
            "equals": lambda: a == b,
            "different": lambda: a != b,
            "bigger": lambda: a > b,
            "smaller": lambda: a < b,
            "and": lambda: self.holds(left) and self.holds(right),
            "or": lambda: self.holds(left) or self.holds(right),
            "pull": lambda: (self.tape(a) + self.significant(right, is_whole=True))[-size:],
            "push": lambda: (self.significant(right, is_whole=True) + self.tape(a))[:size],
            "head": lambda: self.significant(left)[: b % size].rjust(size, b"\0"),
            "tail": lambda: self.significant(left)[b % size :].rjust(size, b"\0"),
        }[operator]()
        return {bool: self.boolean, int: self.tape, bytes: bytes}[type(result)](result)

    def on_bind(self, scope, name, value):
        scope.names[name] = self.value(value, scope)
        return self.tape(0)

    def on_block(self, scope, body):
        return self.sequence(body, Scope(scope.file, scope, []))

    def on_if(self, scope, test, body, otherwise):
        holds = self.holds(self.value(test, scope))
        return self.sequence(body if holds else otherwise or [], scope.inner())

    def on_branch(self, scope, arms, last):
        rest = ("branch", arms[1:], last) if arms[1:] else last
        return self.on_if(scope, arms[0][0], [arms[0][1]], [rest])

    def on_defer(self, scope, body):
        deferred = Deferred(self.tape(len(scope.defers)))
        deferred.body, deferred.file = body, scope.file
        scope.defers.append(deferred)
        return deferred

    def on_call(self, scope, name, arguments, module=None):
        values = [self.value(each, scope) for each in arguments]
        holder = self.holder(scope, name, module)
        callee = holder.names[name]
        if not isinstance(callee, Deferred):
            if self.number(callee) >= len(holder.defers):
                raise Failed
            callee = holder.defers[self.number(callee)]
        return self.sequence(callee.body, Scope(callee.file, scope, values))

    def on_print(self, scope, word, operand):
        value = self.value(operand, scope)
        if word in ("print", "printb"):
            line = f"[{' '.join(map(str, value))}]"
        elif word == "printd":
            line = " ".join(map(str, self.tapes(value)))
        elif word == "echo":
            is_none = range(0xD800, 0xE000).__contains__
            line = "".join(chr(0xFFFD if t > 0x10FFFF or is_none(t) else t) for t in self.tapes(value) if t)
        else:
            data = value.replace(b"\0", b"")
            line = data.decode() if data.decode(errors="replace").encode() == data else ""
        self.output.append(line + "\n")
        return self.tape(0) if self.is_old else value

    def on_sload(self, scope, key):
        return self.storage.get(self.number(self.value(key, scope)), self.tape(0))

    def on_sstore(self, scope, key, value):
        key, value = self.number(self.value(key, scope)), self.number(self.value(value, scope))
        self.storage[key] = self.tape(value)
        return self.storage[key]

    def on_callvalue(self, scope):
        return self.tape(0)

    def on_build(self, scope, shape, values):
        return b"".join([self.tape(self.number(self.value(each, scope))) for each in values])

    def on_field(self, scope, owner, shape, index):
        return self.tape([*self.tapes(self.value(owner, scope)), 0, 0][index])
