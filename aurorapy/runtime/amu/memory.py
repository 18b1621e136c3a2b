"""amu's pointers, views and dynamic arrays.

A pointer to a struct or an array is, where it can be, that object itself. Any other pointer has a
`value`, or is a pair of an object and an attribute's name: `analysis.storage` in amu's front end says
which. A view of a whole array is that array, and the null view is an empty list.
"""

from collections.abc import Callable, Iterator, Sequence
from operator import eq
from typing import Any, NoReturn

from aurorapy.runtime.program import Fault

HAS_VIEWS = True  # of a part of an array


class Null:
    """The pointer to nothing. Any way of reaching through it is a fault."""

    def __getattr__(self, *_: Any) -> NoReturn:
        raise Fault("cannot reach through a null pointer")

    __setattr__ = __getitem__ = __setitem__ = __len__ = __getattr__


NULL: Any = Null()
NULL_VIEW: list[Any] = []


def non_null(pointer: Any) -> Any:
    """A pointer that is about to be followed."""
    return pointer.value if pointer is NULL else pointer


def must_exist(place: Any) -> None:
    """Reading a place has shown that it exists, before what comes next can print anything."""


def outside_array(index: int, count: int) -> Fault:
    """The fault for an index that an array does not have."""
    return Fault(f"index {index} is outside the array, whose count is {count}")


def nothing_to_pop() -> Fault:
    """The fault for a `pop` that finds no element."""
    return Fault("cannot pop from an empty array")


def position_of(index: int, count: int) -> int:
    """Where an index lies in an array. A negative one counts from the end."""
    if not -count <= index < count:
        raise outside_array(index, count)
    return index % count


class Box:
    """A variable whose address is taken. A pointer to it is the box."""

    __slots__ = ("value",)

    def __init__(self, value: Any) -> None:
        self.value = value


class Member:
    """A member of a struct or tuple, as an array of one."""

    __slots__ = ("name", "owner")

    def __init__(self, owner: Any, name: str) -> None:
        self.owner, self.name = owner, name

    def __getitem__(self, _: int) -> Any:
        return getattr(self.owner, self.name)

    def __setitem__(self, _: int, value: Any) -> None:
        setattr(self.owner, self.name, value)

    def __len__(self) -> int:
        return 1

    def __eq__(self, other: Any) -> bool:
        return type(other) is Member and self.name == other.name and self.owner == other.owner


class Pointer:
    """A pointer to an element of an array. `room` counts that one and those after it."""

    __slots__ = ("index", "items", "room")

    def __init__(self, items: Any, index: int = 0) -> None:
        self.items, self.index, self.room = items, index, len(items) - index

    def position(self, offset: int) -> int:
        if not -self.index <= offset < self.room:
            raise Fault(f"index {offset} from this pointer is outside the array that it points into")
        return self.index + offset

    def __getitem__(self, offset: int) -> Any:
        return self.items[self.index + offset if 0 <= offset < self.room else self.position(offset)]

    def __setitem__(self, offset: int, value: Any) -> None:
        self.items[self.index + offset if 0 <= offset < self.room else self.position(offset)] = value

    def __eq__(self, other: Any) -> bool:
        if type(other) is not Pointer or self.index != other.index:
            return False
        return self.items is other.items or (hasattr(self.items, "owner") and self.items == other.items)

    @property
    def value(self) -> Any:
        return self.items[self.index if self.room else self.position(0)]

    @value.setter
    def value(self, value: Any) -> None:
        self.items[self.index if self.room else self.position(0)] = value


class View:
    """Some elements of an array, shared with it."""

    __slots__ = ("count", "items", "start")

    def __init__(self, items: Any, start: int, count: int) -> None:
        self.items, self.start, self.count = items, start, count

    def __getitem__(self, index: int) -> Any:
        at = index if 0 <= index < self.count else position_of(index, self.count)
        return self.items[self.start + at]

    def __setitem__(self, index: int, value: Any) -> None:
        at = index if 0 <= index < self.count else position_of(index, self.count)
        self.items[self.start + at] = value

    def __len__(self) -> int:
        return self.count

    def __iter__(self) -> Iterator[Any]:
        return map(self.items.__getitem__, range(self.start, self.start + self.count))


def ends_of(start: int, end: int, count: int) -> tuple[int, int]:
    """Where a range lies in an array. It is an error where Python would clamp."""
    low = start + count if start < 0 else start
    high = end + count if end < 0 else end
    if not 0 <= low <= high <= count:
        message = f"the range {start}..{end} does not lie in the array"
        raise Fault(f"{message}, whose count is {count}")
    return low, high


def view_of(array: Any, start: int, end: int) -> View:
    """`array[start..end]`, which is not a copy."""
    is_part = type(array) is View
    count = array.count if is_part else len(array)
    if not 0 <= start <= end <= count:
        start, end = ends_of(start, end, count)
    if is_part:
        return View(array.items, array.start + start, end - start)
    return View(array, start, end - start)


def buffer_of(code: Any, count: int, numbers: Any = ()) -> Any:
    """A new array of these numbers, or else of zeros, whose slices share its elements."""
    buffer = memoryview(bytearray(8 * count)).cast(code)
    for index, number in enumerate(numbers):
        buffer[index] = number
    return buffer


def buffer_copy(buffer: Any) -> Any:
    """Copy such an array."""
    return memoryview(bytearray(buffer)).cast(buffer.format)


def slice_of(array: Any, start: int, end: int) -> Any:
    """`array[start..end]` for text or a buffer, which is not a copy."""
    if not 0 <= start <= end <= len(array):
        start, end = ends_of(start, end, len(array))
    if type(array) is memoryview:
        return array[start:end]
    return memoryview(array or bytearray())[start:end]


def open_view(array: Any) -> tuple[Any, int, int]:
    """The array behind a view, and the view's start and count."""
    if type(array) is View:
        return array.items, array.start, array.count
    return array, 0, len(array)


def view_from(pointer: Any, start: int, end: int) -> Any:
    """`pointer[start..end]`"""
    if pointer is NULL and start == end == 0:
        return NULL_VIEW
    if not -pointer.index <= start <= end <= pointer.room:
        raise Fault(
            f"the range {start}..{end} from this pointer does not lie in the array that it points into"
        )
    return View(pointer.items, pointer.index + start, end - start)


def pointer_to(array: Any, index: int | None = None) -> Any:
    """`&array[index]`, or without an index `array.ptr`."""
    offset = 0 if index is None else index if 0 <= index < len(array) else position_of(index, len(array))
    if HAS_VIEWS and type(array) is View:
        array, offset = array.items, array.start + offset
    return NULL if array is NULL_VIEW else Pointer(array, offset)


def pointer_plus(pointer: Pointer, offset: int) -> Pointer:
    """`&pointer[offset]`"""
    return Pointer(pointer.items, pointer.position(offset))


class DynamicArray:
    """`T[..]`. A copy has its own three members, and shares the storage."""

    __slots__ = ("count", "ptr", "space")

    def __init__(self, ptr: Any = NULL, count: int = 0, space: int = 0) -> None:
        self.ptr, self.count, self.space = ptr, count, space

    def view(self) -> Any:
        return view_from(self.ptr, 0, self.count)

    def __getitem__(self, index: int) -> Any:
        if 0 <= index < self.count <= self.ptr.room:
            return self.ptr.items[self.ptr.index + index]
        return self.ptr[position_of(index, len(self.view()))]

    def __setitem__(self, index: int, value: Any) -> None:
        if 0 <= index < self.count <= self.ptr.room:
            self.ptr.items[self.ptr.index + index] = value
        else:
            self.ptr[position_of(index, len(self.view()))] = value


def push_onto(array: Any, value: Any, zero: Any, copy: Any = None, overwrite: Any = None) -> None:
    """Add an element. A full array first moves to new storage, and leaves the old to those who hold it."""
    count = array.count
    if count >= array.space:
        space = max(4, 2 * count)
        if space > 2**31:
            raise MemoryError
        items = [copy(each) for each in array.view()] if copy else [*array.view()]
        array.ptr, array.space = Pointer(items + [zero() for _ in range(space - count)]), space
    if overwrite:
        overwrite(array.ptr[count], value)
    else:
        array.ptr[count] = value
    array.count = count + 1


def pop_from(array: DynamicArray) -> Any:
    """Take the last element off a dynamic array."""
    if not array.count:
        raise nothing_to_pop()
    last = array[-1]
    array.count -= 1
    return last


def same_elements(
    a: Sequence[Any], b: Sequence[Any], equal: Callable[[Any, Any], bool] | None = None
) -> bool:
    """`a == b` for arrays and views. Unlike in Python's lists, NaN differs from itself."""
    if len(a) != len(b):
        return False
    if not equal:
        return all(map(eq, a, b))
    for x, y in zip(a, b, strict=True):  # noqa: SIM110 (a generator would recurse through C)
        if not equal(x, y):
            return False
    return True


def decoded(array: Any) -> str:
    """An array of `u8` as `print` writes it."""
    return bytes(array).decode(errors="replace")


def quoted_text(array: Any) -> str:
    """An array of `u8` as `print` writes it inside another value."""
    return f'"{decoded(array)}"'


def array_text(array: Any, element_text: Callable[[Any], str] = str, prefix: str = "") -> str:
    """An array as `print` writes it."""
    return f"{prefix}[{', '.join([element_text(each) for each in array])}]"


def array_pieces(array: Any, element_pieces: Callable[[Any], Any], prefix: str = "") -> list[Any]:
    """The same for `joined`, where the elements may nest very deep."""
    pieces: list[Any] = []
    for each in array:
        pieces += ", ", element_pieces(each)
    return [f"{prefix}[", pieces[1:], "]"]


def joined(pieces: Any) -> str:
    """The text of strings in nested lists."""
    texts, pending = [], [pieces]
    while pending:
        if type(piece := pending.pop()) is str:
            texts.append(piece)
        else:
            pending += reversed(piece)
    return "".join(texts)


def pointer_text(pointer: Any, type_name: str) -> str:
    """A pointer as `print` writes it."""
    return "null" if pointer is NULL else f"<{type_name}>"
