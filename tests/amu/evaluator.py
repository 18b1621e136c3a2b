"""A slow and literal reading of amu's rules, over the checked tree, to judge the translation by.

It copies at every read, wraps at every step and gives every variable a place: all that the analyses omit.
"""

import math
import operator
import struct
from typing import NamedTuple

from aurorapy.amu import checked, parser, types
from aurorapy.amu.checker.expressions import meaning
from aurorapy.amu.checker.program import check
from aurorapy.amu.checker.scopes import Compilation
from aurorapy.amu.evaluation import Evaluator
from aurorapy.text.source import Source

COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
RING = {"+": operator.add, "-": operator.sub, "*": operator.mul}
RING |= {"&": operator.and_, "|": operator.or_, "^": operator.xor}


class Failed(Exception):
    """A fault. `word` stands in its message, where the rules say which fault it is."""

    def __init__(self, word=""):
        self.word = word


class Jumped(Exception):
    pass


class Place(NamedTuple):
    """A container and a key. Only in an array do the neighbours belong to it."""

    items: list
    key: int
    in_array: bool = False

    def span(self, start, end):
        low, high = (0, len(self.items)) if self.in_array else (self.key, self.key + 1)
        if not low <= self.key + start <= self.key + end <= high:
            raise Failed
        return Span(self._replace(key=self.key + start), end - start)


class Span(NamedTuple):
    """A view."""

    first: Place | None
    size: int

    def places(self):
        return [self.first._replace(key=self.first.key + offset) for offset in range(self.size)]


def outcome(text):
    """What a program prints; and if it then fails, a word of the message."""
    program = check(parser.parse(Source(text, "model.amu")), Compilation(meaning, Evaluator().evaluate))
    machine = Machine()
    try:
        machine.value(program.body)
        if program.main:
            machine.call(program.main, {})
    except Failed as fault:
        return "".join(machine.output), fault.word
    return "".join(machine.output), None


def fit(number, type_):
    """A number as a value of the type with this name."""
    bits = int(type_[1:])
    if type_ == "f32":
        is_huge = abs(number) >= 2.0**128 - 2.0**103
        return math.copysign(math.inf, number) if is_huge else struct.unpack("f", struct.pack("f", number))[0]
    if type_ == "f64":
        return float(number)
    if not math.isfinite(number):
        raise Failed("convert")
    low_bits = (int(number) % 2**bits).to_bytes(bits // 8)
    return int.from_bytes(low_bits, signed=type_[0] == "s")


def arithmetic(sign, a, b):
    """An operator's result, before it is made to fit its type."""
    if sign in RING:
        return RING[sign](a, b)
    if isinstance(a, float):
        if b == 0:
            return math.nan if a == 0 or a != a else math.copysign(math.inf, a) * math.copysign(1, b)
        return a / b
    if b < 0 if sign in ("<<", ">>") else b == 0:
        raise Failed("shift" if b else "zero")
    if sign in ("<<", ">>"):
        return a * 2 ** min(b, 200) if sign == "<<" else a // 2 ** min(b, 200)
    truncated = abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)
    return truncated if sign == "/" else a - truncated * b


def number_text(number, type_):
    if type_ == "f32" and math.isfinite(number):
        shorter = (float(f"{number:.{digits}e}") for digits in range(9))
        number = next(each for each in shorter if fit(each, "f32") == number)
    return repr(number)


def copy(value):
    return [copy(each) for each in value] if type(value) is list else value


def write(place, value):
    old = place.items[place.key]
    if type(old) is list:
        for key, each in enumerate(value):
            write(Place(old, key), each)
    else:
        place.items[place.key] = value


def read(place):
    if place is None:
        raise Failed("null")
    return place.span(0, 1).first.items[place.key]


def elements(value, type_):
    """Any array as a view."""
    if isinstance(type_, types.Array):
        return Span(Place(value, 0, True), len(value))
    if isinstance(type_, types.Dynamic):
        if value[0] is None and value[1]:
            raise Failed
        return value[0].span(0, value[1]) if value[0] else Span(None, 0)
    return value


def build(data, type_):
    """The value for a constant's data, or for `...` the zero value."""
    match type_:
        case types.Integer() | types.Float():
            return fit(0 if data is ... else data, type_.name)
        case types.Array():
            return [build(each, type_.element) for each in ([...] * type_.count if data is ... else data)]
        case types.View():
            return Span(None, 0) if data in (..., None) else Span(Place([*data], 0, True), len(data))
        case types.Variant():
            tag = next(iter(type_.tags)) if data is ... else data[0]
            return tag, build(data if data is ... else data[1:], type_.tags[tag])
        case types.Tuple() | types.Struct() | types.Dynamic():
            if data is ...:
                data = [field.default.get() if field.default else ... for field in type_.fields]
            return [build(each, field.type) for each, field in zip(data, type_.fields, strict=True)]
    return None


def parts(value, type_):
    """The members or elements of a value, each with its type."""
    if isinstance(type_, types.AnyArray):
        return [(read(each), type_.element) for each in elements(value, type_).places()]
    return [(each, field.type) for each, field in zip(value, type_.fields, strict=True)]


def equal(a, b, type_):
    if isinstance(type_, types.Variant):
        return a[0] == b[0] and equal(a[1], b[1], type_.tags[a[0]])
    if isinstance(type_, types.AnyArray | types.Record):
        left, right = parts(a, type_), parts(b, type_)
        return len(left) == len(right) and all(
            equal(x, y, t) for (x, t), (y, _) in zip(left, right, strict=True)
        )
    return a.items is b.items and a.key == b.key if isinstance(a, Place) and b else a == b


def text(value, type_, quote='"'):
    if isinstance(type_, types.Number):
        return number_text(value, type_.name)
    if isinstance(type_, types.Pointer) or type_ is types.NULL:
        return f"<{type_}>" if value else "null"
    if isinstance(type_, types.Variant):
        return value[0] + (text(value[1], type_.tags[value[0]]) if value[1] else "")
    if types.is_text(type_):
        return quote + bytes(each for each, _ in parts(value, type_)).decode(errors="replace") + quote
    texts = [text(*each) for each in parts(value, type_)]
    if isinstance(type_, types.AnyArray):
        return f"{'d' * isinstance(type_, types.Dynamic)}[{', '.join(texts)}]"
    named = [
        f"{field.name}: {each}" if field.name else each
        for field, each in zip(type_.fields, texts, strict=True)
    ]
    return f"({', '.join(named)})"


class Machine:
    def __init__(self):
        self.output, self.globals, self.locals, self.current = [], {}, {}, None

    def bind(self, variable, value):
        (self.globals if variable.is_global else self.locals)[variable] = Place([value], 0)

    def call(self, function, arguments):
        outer, self.locals = self.locals, {}
        for position, value in arguments.items():
            self.bind(function.parameters[position], value)
        try:
            return self.value(function.body.get())
        except Jumped as jump:
            return jump.args[1]
        finally:
            self.locals = outer

    def place(self, node):
        match node:
            case checked.Use(variable=variable):
                return (self.globals if variable.is_global else self.locals)[variable]
            case checked.Dereference():
                read(pointer := self.value(node.pointer))
                return pointer
            case checked.Member():
                return Place(read(self.place(node.owner)), node.position)
            case checked.Element(owner=checked.Node(types.Pointer())):
                pointer, index = self.value(node.owner), self.value(node.index)
                if pointer is None:
                    raise Failed
                return pointer.span(index, index + 1).first
            case checked.Element():
                view, index = self.view(node.owner), self.value(node.index)
                if not -view.size <= index < view.size:
                    raise Failed(f"index {index} ")
                return view.places()[index]
        return Place([self.value(node)], 0)

    def view(self, node):
        return elements(read(self.place(node)), node.type)

    def holds(self, node):
        return self.value(node) not in (0, None)

    def value(self, node):
        if isinstance(node, checked.Use | checked.Dereference | checked.Member | checked.Element):
            return copy(read(self.place(node)))
        return getattr(self, f"on_{type(node).__name__.lower()}")(node)

    def on_constant(self, node):
        return build(node.data, node.type)

    def on_zero(self, node):
        return build(..., node.type)

    def on_array(self, node):
        return [self.value(each) for each in node.elements]

    def on_record(self, node):
        given = {position: self.value(value) for position, value, _ in node.arguments}
        members = [given[position] for position in sorted(given)]
        return (node.tag, members) if node.tag else members

    def on_call(self, node):
        return self.call(
            node.function, {position: self.value(value) for position, value, _ in node.arguments}
        )

    def on_print(self, node):
        values = [(self.value(each), each.type) for each in node.values]
        self.output.append(" ".join(text(*each, quote="") for each in values) + "\n")

    def on_unary(self, node):
        if node.operator == "!":
            return int(not self.holds(node.operand))
        return fit(
            (operator.neg if node.operator == "-" else operator.invert)(self.value(node.operand)),
            node.type.name,
        )

    def on_binary(self, node):
        return fit(arithmetic(node.operator, self.value(node.left), self.value(node.right)), node.type.name)

    def on_test(self, node):
        if node.operator in ("&&", "||"):
            first = self.holds(node.left)
            return int(self.holds(node.right) if first == (node.operator == "&&") else first)
        a, b = self.value(node.left), self.value(node.right)
        if node.operator in COMPARISONS:
            return int(COMPARISONS[node.operator](a, b))
        return int(equal(a, b, node.left.type) == (node.operator == "=="))

    def on_cast(self, node):
        value = self.value(node.operand)
        return fit(value, node.type.name) if isinstance(node.type, types.Number) else value

    def on_address(self, node):
        return self.place(node.place)

    def on_share(self, node):
        if isinstance(node.owner.type, types.Pointer):
            pointer, (start, end) = self.value(node.owner), [self.value(each) for each in node.bounds]
            if pointer is None and (start or end):
                raise Failed
            return pointer.span(start, end) if pointer else Span(None, 0)
        view = self.view(node.owner)
        if not node.bounds:
            return view.first if isinstance(node.type, types.Pointer) else view
        start, end = [bound + view.size if bound < 0 else bound for bound in [*map(self.value, node.bounds)]]
        if not 0 <= start <= end <= view.size:
            raise Failed
        return view.first.span(start, end) if view.first else view

    def on_count(self, node):
        return len(parts(self.value(node.owner), node.owner.type))

    def on_hastag(self, node):
        return int(self.value(node.subject)[0] == node.tag)

    def on_payload(self, node):
        return copy(self.value(node.subject)[1][node.position])

    def on_declare(self, node):
        self.bind(node.variable, self.value(node.value))

    def on_assign(self, node):
        try:
            target = self.place(node.target)
        except Failed:
            raise Failed from None  # If the value would fail too, either fault may be the one reported.
        self.current = target
        write(target, self.value(node.value))

    def on_current(self, node):
        return read(self.current)

    def on_push(self, node):
        array, value = read(self.place(node.owner)), self.value(node.value)
        if array[1] >= array[2]:
            storage = [copy(each) for each, _ in parts(array, node.owner.type)]
            array[2] = max(4, 2 * array[1])
            array[0] = Place(
                storage + [build(..., node.value.type) for _ in range(array[2] - array[1])], 0, True
            )
        if array[0] is None:
            raise Failed
        write(array[0].span(array[1], array[1] + 1).first, value)
        array[1] += 1

    def on_pop(self, node):
        array = read(self.place(node.owner))
        if not array[1]:
            raise Failed
        last, _ = parts(array, node.owner.type)[-1]
        array[1] -= 1
        return copy(last)

    def on_block(self, node):
        for statement in node.statements:
            self.value(statement)
        return node.result and self.value(node.result)

    def on_if(self, node):
        chosen = next((arm.body for arm in node.arms if self.holds(arm.test)), node.otherwise)
        return chosen and self.value(chosen)

    def on_unmatched(self, node):
        raise Failed

    def on_loop(self, node):
        if len(node.sources) == 1:
            turns = (copy(read(each)) for each in self.view(node.sources[0]).places())
        else:
            turns = range(*[self.value(each) for each in node.sources])
        for turn in turns:
            self.bind(node.variable, turn)
            if not self.goes_on_after(node.body):
                break

    def on_while(self, node):
        while (not node.test or self.holds(node.test)) and self.goes_on_after(node.body):
            if node.step:
                self.value(node.step)

    def goes_on_after(self, body):
        try:
            self.value(body)
        except Jumped as jump:
            if jump.args[0] == "return":
                raise
            return jump.args[0] == "continue"
        return True

    def on_jump(self, node):
        raise Jumped(node.keyword, node.value and self.value(node.value))
