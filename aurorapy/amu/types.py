"""amu's types. There is one object for each type, so types are compared with `is`."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import count
from typing import Any, Generic, NamedTuple, TypeVar

from aurorapy.text.diagnostics import CompileError, error
from aurorapy.text.source import Span

T = TypeVar("T")

_serials = count()


class Lazy(Generic[T]):
    """Something that the compiler works out once, when it is first needed."""

    def __init__(self, work: Callable[[], T], name: Span) -> None:
        self._work = work
        self._name = name
        self._outcome: tuple[T] | CompileError | None = None
        self.is_under_way = False

    def get(self) -> T:
        if self.is_under_way:
            raise error(self._name, f"`{self._name.text}` needs itself before it can be compiled")
        if self._outcome is None:
            self.is_under_way = True
            try:
                self._outcome = (self._work(),)
            except CompileError as failure:
                self._outcome = failure  # Each later use repeats it, and a `Report` shows it once.
            self.is_under_way = False
        if isinstance(self._outcome, CompileError):
            raise self._outcome.with_traceback(None)
        return self._outcome[0]


class Type:
    """`depth` and `length` say how deeply the type nests, and how many types it mentions."""

    def __init__(self, name: str = "", parts: Sequence[Type] = ()) -> None:
        self.name = name
        self.depth: int = 1 + max((part.depth for part in parts), default=0)
        self.length: int = 1 + sum(part.length for part in parts)
        self.serial = next(_serials)
        self.is_complete = False  # whether the checker has compiled all that a value of it needs
        self.size = 0  # what `size` found
        self.derived: dict[Hashable, Any] = {}  # the types whose youngest part this is

    def __str__(self) -> str:
        return self.name

    def __format__(self, specification: str) -> str:
        """How a message names the type."""
        text = str(self)
        return text if len(text) <= 120 else f"{text[:100]}..."


class Integer(Type):
    def __init__(self, bits: int, signed: bool) -> None:
        super().__init__(f"{'s' if signed else 'u'}{bits}")
        self.bits = bits
        self.signed = signed
        self.low: int = -(1 << (bits - 1)) if signed else 0
        self.high: int = self.low + (1 << bits) - 1

    def holds(self, number: float) -> bool:
        return self.low <= number <= self.high

    def wrap(self, number: int) -> int:
        return (number - self.low) % (1 << self.bits) + self.low


class Float(Type):
    def __init__(self, bits: int) -> None:
        super().__init__(f"f{bits}")
        self.bits = bits


Number = Integer | Float


class Pointer(Type):
    def __init__(self, element: Type) -> None:
        super().__init__(parts=[element])
        self.element = element

    def __str__(self) -> str:
        return f"{self.element!s}*"


class AnyArray(Type):
    def __init__(self, element: Type, size: str) -> None:
        super().__init__(f"[{size}]", [element])
        self.element = element

    def __str__(self) -> str:
        return f"{self.element!s}{self.name}"


class Array(AnyArray):
    def __init__(self, element: Type, count: int) -> None:
        super().__init__(element, str(count))
        self.count = count


class View(AnyArray):
    def __init__(self, element: Type) -> None:
        super().__init__(element, "")


class Dynamic(AnyArray):
    def __init__(self, element: Type) -> None:
        super().__init__(element, "..")

    @property
    def fields(self) -> Sequence[Field]:
        return Field("ptr", pointer_to(self.element)), Field("count", U64), Field("space", U64)


class Field(NamedTuple):
    """An element of a tuple, or a member of a struct. `default` gives a `checked.Data`."""

    name: str | None
    type: Type
    default: Lazy[Any] | None = None
    span: Span | None = None


class Tuple(Type):
    def __init__(self, fields: Sequence[Field]) -> None:
        super().__init__(parts=[field.type for field in fields])
        self.fields = fields

    def __str__(self) -> str:
        texts = [f"{each.name}: {each.type!s}" if each.name else str(each.type) for each in self.fields]
        return f"({', '.join(texts)})"


class Struct(Type):
    """An instance of a generic struct knows its `template` and its `arguments`."""

    members: Lazy[list[Field]]

    def __init__(self, label: Span, template: object = None, arguments: Sequence[Type] = ()) -> None:
        super().__init__(label.text, arguments)
        self.label = label
        self.template = template
        self.arguments = arguments

    @property
    def fields(self) -> Sequence[Field]:
        return self.members.get()

    def __str__(self) -> str:
        return f"{self.name}({', '.join(map(str, self.arguments))})" if self.arguments else self.name


class Variant(Type):
    payloads: Lazy[dict[str, Tuple]]

    def __init__(self, label: Span, tag_labels: dict[str, Span]) -> None:
        super().__init__(label.text)
        self.label = label
        self.tag_labels = tag_labels

    @property
    def tags(self) -> dict[str, Tuple]:
        return self.payloads.get()


Record = Tuple | Struct

U8, U16, U32, U64 = (Integer(bits, signed=False) for bits in (8, 16, 32, 64))
S8, S16, S32, S64 = (Integer(bits, signed=True) for bits in (8, 16, 32, 64))
F32, F64 = Float(32), Float(64)
NATIVE: dict[str, Number] = {each.name: each for each in (U8, U16, U32, U64, S8, S16, S32, S64, F32, F64)}

VOID = Type("void")
NEVER = Type("void")  # of `return` and its like, which give no value and so fit any type
NULL = Type("null")  # of `null`, before it is converted
META = Type("$type")


def _the_one(key: Hashable, parts: Sequence[Type], make: Callable[[], T]) -> T:
    """A composite type is kept by its youngest part, so that it dies with the program that declared that."""
    derived = max(parts, key=lambda part: part.serial, default=VOID).derived
    if key not in derived:
        derived[key] = make()
    found: T = derived[key]
    return found


def pointer_to(element: Type) -> Pointer:
    return _the_one("*", [element], lambda: Pointer(element))


def array_of(element: Type, count: int) -> Array:
    return _the_one(count, [element], lambda: Array(element, count))


def view_of(element: Type) -> View:
    return _the_one("[]", [element], lambda: View(element))


def dynamic_of(element: Type) -> Dynamic:
    return _the_one("[..]", [element], lambda: Dynamic(element))


def tuple_of(fields: Sequence[Field]) -> Tuple:
    plain = tuple(Field(field.name, field.type) for field in fields)
    return _the_one(plain, [field.type for field in plain], lambda: Tuple(plain))


def is_text(type_: Type) -> bool:
    return isinstance(type_, Array | View) and type_.element is U8


def is_named(type_: Record | Dynamic) -> bool:
    """Whether the members have names. Those of a struct do, even if it has none."""
    return isinstance(type_, Struct) or any(field.name for field in type_.fields[:1])


def contents(type_: Type) -> list[Type]:
    """The types that a value holds directly, and not through a pointer."""
    if isinstance(type_, Array):
        return [type_.element]
    if isinstance(type_, Variant):
        return [*type_.tags.values()]
    return [field.type for field in type_.fields] if isinstance(type_, Record) else []


def closure(roots: Iterable[T], neighbours: Callable[[T], Iterable[T]]) -> list[T]:
    """Some things and all that they lead to, each once, and the nearest first."""
    found = [*dict.fromkeys(roots)]
    seen = {*found}
    for each in found:
        for neighbour in neighbours(each):
            if neighbour not in seen:
                seen.add(neighbour)
                found.append(neighbour)
    return found


def held_in(type_: Type) -> list[Type]:
    """A type and its `contents` at every depth."""
    return closure([type_], contents)


def reachable(roots: Iterable[Type]) -> list[Type]:
    """Some types, and all that their values hold or point at."""
    return closure(
        roots, lambda each: [each.element] if isinstance(each, Pointer | AnyArray) else contents(each)
    )


def made_of(type_: Type) -> set[Type]:
    """Two places can overlap only if they have one of these types in common."""
    held = held_in(type_)
    return {*held, *(field.type for each in held if isinstance(each, Dynamic) for field in each.fields)}


def size(type_: Type) -> int:
    """How many numbers a value holds. What holds none still takes room, and counts as one."""
    if not type_.size:
        sizes = [size(part) for part in contents(type_)]
        total = max(sizes) if isinstance(type_, Variant) else sum(sizes)
        type_.size = max(1, total * type_.count if isinstance(type_, Array) else total)
    return type_.size
