"""Noa by walking its tree, as plainly as possible: the judge of what a translation has to do.

It shares the parser with the compiler, and nothing after it. It leaves out input, files and `random`.
"""

import math
from dataclasses import dataclass
from decimal import Decimal

from aurorapy.noa import syntax as s
from aurorapy.noa.parser import parse
from aurorapy.text.source import Source


class Failure(Exception):
    """A run-time error."""


class TooLong(Exception):
    """The program ran for more steps than a test has time for."""


class Leave(Exception):
    """A keyword, and the value that goes with it."""


@dataclass(eq=False)
class Object:
    fields: dict
    mutable: set
    dynamic: bool


@dataclass(eq=False)
class Function:
    title: str
    code: object
    identity: object


def evaluate(text, steps=4000):
    """What a program prints, and whether it then fails."""
    machine = Machine(steps)
    scope = {name: [Function(name, getattr(machine, f"noa_{name}"), name)] for name in BUILTINS}
    try:
        machine.run(parse(Source(text, "test")), scope | {TITLE: ""})
    except Leave:
        pass
    except RecursionError:
        raise TooLong from None
    except Failure:
        return "".join(machine.output), True
    return "".join(machine.output), False


def truth(value):
    return value is not None and value is not False


def number(value):
    return float(require(value, float, bool))


def require(value, *types):
    if type(value) not in types:
        raise Failure
    return value


def divide(a, b):
    if b != 0:
        return a / b
    return math.nan if a == 0 or math.isnan(a) else math.copysign(math.inf, a) * math.copysign(1, b)


NUMERIC = {
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "/": divide,
    "<": lambda a, b: a < b,
    ">": lambda a, b: a > b,
    "<=": lambda a, b: not a > b,
    ">=": lambda a, b: not a < b,
}
TITLE = "<title>"  # In a scope: the text of the function that it belongs to.


def position(xs, index):
    index = number(index)
    if not math.isfinite(index) or not 0 <= int(index) < len(require(xs, list)):
        raise Failure
    return int(index)


def free_names(node):
    if isinstance(node, s.Name):
        return {node.name}
    free = set()
    for child in reversed(s.children(node)):
        free = free - {child.name} if isinstance(child, s.Let) else free
        free |= free_names(child)
    funcs = [each for each in s.children(node) if isinstance(each, s.Func)]
    return free - {each.name for each in [*funcs, *getattr(node, "parameters", ())]}


class Variable(list):
    """A cell with one value. The cell of a function's name is a plain list."""


class Machine:
    def __init__(self, steps):
        self.steps = steps
        self.output = []

    def tick(self, steps=1):
        self.steps -= steps
        if self.steps < 0:
            raise TooLong

    def run(self, node, scope):
        self.tick()
        match node:
            case s.Number(value) | s.Boolean(value):
                return value
            case s.Name(name):
                return scope[name][0]
            case s.String(parts):
                return "".join(self.key(part, scope) for part in parts)
            case s.ListLiteral(elements):
                return [self.run(each, scope) for each in elements]
            case s.ObjectLiteral(fields, dynamic):
                made = [(self.key(f.key, scope), self.run(f.value, scope), f.mutable) for f in fields]
                mutable = {key for key, is_mut in {key: is_mut for key, _, is_mut in made}.items() if is_mut}
                return Object({key: value for key, value, _ in made}, mutable, dynamic)
            case s.Unary(operator, operand):
                value = self.run(operand, scope)
                return (
                    value if operator == "+" else 0.0 - number(value) if operator == "-" else not truth(value)
                )
            case s.Binary(operator, left, right):
                return self.operate(operator, self.run(left, scope), self.run(right, scope))
            case s.Logical(operator, operands):
                for operand in operands:
                    if truth(value := self.run(operand, scope)) == (operator == "or"):
                        break
                return value
            case s.Call(callee, arguments):
                return self.call(self.run(callee, scope), *[self.run(each, scope) for each in arguments])
            case s.Index() | s.Access():
                return self.place(node, scope)[0]()
            case s.Assign(place, operator, value):
                read, write = self.place(place, scope)
                write(
                    self.operate(operator, read(), self.run(value, scope))
                    if operator
                    else self.run(value, scope)
                )
            case s.Block():
                return self.block(node, scope)
            case s.If(branches, otherwise):
                body = next((each.body for each in branches if truth(self.run(each.test, scope))), otherwise)
                return body and self.run(body, scope)
            case s.Loop(body):
                return self.loop(body, scope)
            case s.Jump(keyword, value):
                raise Leave(keyword, value and self.run(value, scope))
            case s.Lambda():
                captures = any(type(scope[name]) is Variable for name in free_names(node))
                return self.function(node, "<lambda>", scope, object() if captures else node)
        return None

    def block(self, block, scope):
        funcs = [each for each in block.statements if isinstance(each, s.Func)]
        scope = scope | {each.name: [] for each in funcs}
        for func in funcs:
            scope[func.name].append(self.function(func, func.name, scope, func))
        for statement in block.statements:
            if isinstance(statement, s.Let):
                scope = scope | {statement.name: Variable([self.run(statement.value, scope)])}
            elif statement not in funcs:
                self.run(statement, scope)
        return block.result and self.run(block.result, scope)

    def loop(self, body, scope):
        while True:
            try:
                self.run(body, scope)
            except Leave as leave:
                if leave.args[0] == "return":
                    raise
                if leave.args[0] == "break":
                    return leave.args[1]

    def function(self, node, name, scope, identity):
        title = f"{scope[TITLE]} -> {name}" if scope[TITLE] else name

        def code(*arguments):
            given = iter(arguments)
            inner = scope | {each.name: Variable([next(given, None)]) for each in node.parameters}
            try:
                return self.run(node.body, inner | {TITLE: title})
            except Leave as leave:
                return leave.args[1]

        return Function(title, code, identity)

    def call(self, callee, *arguments):
        self.tick(20)
        if len(arguments) < BUILTINS.get(require(callee, Function).identity, 0):
            raise Failure
        return callee.code(*arguments)

    def place(self, node, scope):
        """Evaluate the parts of a place, and give a reader and a writer for it."""
        if isinstance(node, s.Name):
            cell = scope[node.name]
            return lambda: cell[0], lambda value: cell.__setitem__(0, value)
        owner = self.run(node.owner, scope)
        if isinstance(node, s.Index):
            index = self.run(node.index, scope)

            def store(value):
                owner[position(require(owner, list), index)] = value

            return lambda: require(owner, list)[position(owner, index)], store
        key = self.key(node.key, scope)

        def read():
            if key not in require(owner, Object).fields:
                raise Failure
            return owner.fields[key]

        def write(value):
            if not require(owner, Object).dynamic and key not in owner.mutable:
                raise Failure
            owner.fields[key] = value

        return read, write

    def operate(self, operator, a, b):
        if operator in NUMERIC:
            return NUMERIC[operator](number(a), number(b))
        return self.equal(a, b) == (operator == "==")

    def equal(self, a, b, path=()):
        self.tick()
        if type(a) is not type(b) or (id(a), id(b)) in path:
            return type(a) is type(b)
        path = (*path, (id(a), id(b)))
        if type(a) is list:
            return len(a) == len(b) and all(self.equal(x, y, path) for x, y in zip(a, b, strict=True))
        if type(a) is Object:
            a, b = a.fields, b.fields
            return a.keys() == b.keys() and all(self.equal(a[key], b[key], path) for key in a)
        return a.identity == b.identity if type(a) is Function else a == b

    def key(self, key, scope):
        return key if isinstance(key, str) else self.text(self.run(key, scope))

    def text(self, value, path=()):
        self.tick(1 + len(value) // 20 if type(value) is str else 1)
        inner = (*path, id(value))
        match value:
            case None | True | False:
                return {None: "()", True: "true", False: "false"}[value]
            case float() if math.isfinite(value):
                return format(Decimal(repr(value)), "f").removesuffix(".0")
            case float():
                return "NaN" if math.isnan(value) else str(value)
            case str():
                return f'"{value}"' if path else value
            case list():
                return "[...]" if id(value) in path else f"[{', '.join(self.text(x, inner) for x in value)}]"
            case Object(fields) if fields and id(value) not in path:
                return "{ " + ", ".join(f'"{k}": {self.text(v, inner)}' for k, v in fields.items()) + " }"
            case Object(fields):
                return "{...}" if fields else "{}"
        return value.title

    # ---- Built-ins ----

    def noa_print(self, value="", newline=True, *_):
        self.output.append(self.text(value) + "\n" * truth(newline))

    def noa_toString(self, value="", *_):
        return self.text(value)

    def noa_length(self, xs, *_):
        return float(len(require(xs, list)))

    def noa_push(self, xs, value, *_):
        require(xs, list).append(value)

    def noa_pop(self, xs, *_):
        return xs.pop() if require(xs, list) else None

    def noa_append(self, xs, value, *_):
        return self.noa_concat(xs, [value])

    def noa_concat(self, xs, ys, *_):
        self.tick(len(require(xs, list)) + len(require(ys, list)))
        return xs + ys

    def noa_reverse(self, xs, *_):
        return require(xs, list)[::-1]

    def noa_slice(self, xs, start, stop, *_):
        bounds = number(start), number(stop)
        if not all(-math.inf < bound <= 2**64 for bound in bounds):
            raise Failure
        return [x for i, x in enumerate(require(xs, list)) if int(bounds[0]) <= i < int(bounds[1])]

    def elements(self, xs, f):
        require(f, Function)
        return [*require(xs, list)]

    def noa_map(self, xs, f, *_):
        return [self.call(f, x, float(i)) for i, x in enumerate(self.elements(xs, f))]

    def noa_flatMap(self, xs, f, *_):
        pairs = enumerate(self.elements(xs, f))
        return [y for i, x in pairs for y in require(self.call(f, x, float(i)), list)]

    def noa_filter(self, xs, f, *_):
        return [x for i, x in enumerate(self.elements(xs, f)) if truth(self.call(f, x, float(i)))]

    def noa_reduce(self, xs, *rest):
        *seed, f = rest[:2]
        values = seed + self.elements(xs, f)
        if not values:
            raise Failure
        total = values[0]
        for value in values[1:]:
            total = self.call(f, total, value)
        return total

    def noa_any(self, xs, f, *_):
        values = self.elements(xs, f)
        return any(truth(self.call(f, x)) for x in values) if values else None

    def noa_all(self, xs, f, *_):
        values = self.elements(xs, f)
        return all(truth(self.call(f, x)) for x in values) if values else None

    def noa_find(self, xs, f, from_end=False, *_):
        values = self.elements(xs, f)[:: -1 if truth(from_end) else 1]
        return next((x for x in values if truth(self.call(f, x))), None)

    def noa_discard(self, value, *_):
        return Function("discard -> <lambda>", lambda *_: value, object())


# How many arguments each needs.
BUILTINS = {"print": 0, "toString": 0, "length": 1, "pop": 1, "reverse": 1, "discard": 1, "slice": 3}
BUILTINS |= dict.fromkeys(
    ["push", "append", "concat", "map", "flatMap", "filter", "reduce", "any", "all", "find"], 2
)
