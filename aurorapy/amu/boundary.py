"""Values on their way between an amu program and its caller in Python. They are copied each way.

integer, float      int, float
u8[n], u8[]         str; bytes are taken too
other arrays        list
tuple               tuple
struct, named tuple dict
variant             the tag as a str, or with a payload ("Tag", elements...)
pointer             None, or what it points at; `...` where that would go round a cycle
"""

from __future__ import annotations

import ast
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from inspect import Parameter, Signature
from keyword import iskeyword
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, TypeVar

from aurorapy.amu import checked, numbers, types
from aurorapy.amu.evaluation import Faults
from aurorapy.amu.translation import layout, printing
from aurorapy.amu.translation.unit import Unit, runtime
from aurorapy.amu.types import U8, AnyArray, Array, Dynamic, Float, Integer, Pointer, Record, Type, Variant
from aurorapy.emit import py
from aurorapy.emit.names import identifier
from aurorapy.emit.recursion import with_frames
from aurorapy.emit.translation import MAX_CALL_DEPTH, Namespace

if TYPE_CHECKING:
    from aurorapy.emit.views import Views

T = TypeVar("T")


class AmuBoundary(Faults):
    """Make it before the program is translated: it asks the translation for what it will need."""

    def __init__(self, program: checked.Program, last: checked.Variable | None, unit: Unit) -> None:
        self.statements = []  # The compiler sets them, for `fault`.
        self._program = program
        self._last = last  # holds the program's last value, if that is wanted
        self._unit = unit
        if last:
            shown = printing.printable(py.name("value"), last.type, unit, is_nested=True)
            body: list[ast.stmt] = [ast.Return(shown)]
            self._printer = unit.define(
                last, "last_value_text", lambda name: py.function(name, py.parameters(["value"]), body)
            )

    def define_classes(self) -> None:
        """Have the translation define every class that an argument from Python can need."""
        for type_ in types.reachable(each.type for one in self._program.functions for each in one.parameters):
            if isinstance(type_, Record) and layout.has_class(type_, self._unit):
                layout.class_name(type_, self._unit)
            elif isinstance(type_, Variant) and not layout.is_plain_tag(type_):
                for tag in type_.tags:
                    layout.tag_class(type_, tag, self._unit)

    def views(self) -> Views:
        from aurorapy.amu.views import AmuViews

        return AmuViews(self._unit)

    def result(self, namespace: Namespace) -> object:
        if not self._last:
            return None
        value = namespace[self._unit.variables[self._last]]
        return _Passage(self._unit, namespace).outwards(value, self._last.type)

    def answer(self, namespace: Namespace) -> str | None:
        """As `print` writes a value inside another, so text has its quotes."""
        if not self._last:
            return None
        value = namespace[self._unit.variables[self._last]]
        return _at_any_depth(lambda: str(namespace[self._printer](value)))

    def exports(self, namespace: Namespace) -> Namespace:
        """The plain functions of the file, and its modules with theirs."""
        runtime().load(["NULL", "Box", "Pointer", "DynamicArray"], namespace)
        overloads: dict[tuple[str, ...], list[checked.Function]] = defaultdict(list)
        for function in self._program.functions:
            if function.is_global:
                overloads[*function.path, function.label.text].append(function)
        exported: Namespace = {}
        for (*modules, name), functions in overloads.items():
            home = exported
            for module in modules:
                home = home.setdefault(module, SimpleNamespace()).__dict__
            home[name] = self._for_python(name, functions, namespace)
        return exported

    def _for_python(
        self, name: str, overloads: list[checked.Function], namespace: Namespace
    ) -> Callable[..., Any]:
        """Of several overloads, it calls the first that takes the arguments."""

        def call(*positional: Any, **named: Any) -> Any:
            passage = _Passage(self._unit, namespace)
            refusals = []
            for function in overloads:
                try:
                    arguments = passage.arguments(function, positional, named)
                except (TypeError, ValueError) as refusal:
                    refusals.append(refusal)
                    continue
                if self._unit.functions[function] in self._unit.packed:
                    arguments = [namespace["packed"](*arguments)]
                result = namespace[self._unit.functions[function]](*arguments)
                return passage.outwards(result, function.result)
            raise refusals[0]

        call.__name__ = call.__qualname__ = name
        call.__doc__ = "\n".join(
            f"{name} :: ({', '.join(f'{one.name}: {one.type}' for one in each.parameters)}) -> {each.result}"
            for each in overloads
        )
        if len({tuple(_keywords(each)) for each in overloads}) == 1:  # Else it does take any arguments.
            parameters = [
                Parameter(each, Parameter.POSITIONAL_OR_KEYWORD) for each in _keywords(overloads[0])
            ]
            vars(call)["__signature__"] = Signature(parameters)
        return call


def _keywords(function: checked.Function) -> dict[str, str]:
    """Each parameter's name, by the name with which Python code can give it: `def_` for `def`."""
    own = {each.name for each in function.parameters}
    found: dict[str, str] = {}
    for each in function.parameters:
        name = each.name if each.name.isascii() else identifier(each.name)
        while iskeyword(name) or name in found or (name != each.name and name in own):
            name += "_"
        found[name] = each.name
    return found


def _at_any_depth(work: Callable[[], T]) -> T:
    """A list that is linked by pointers nests as deep as it is long. Only then is the limit raised."""
    with suppress(RecursionError):
        return work()
    return with_frames(8 * MAX_CALL_DEPTH, work)


class _Passage:
    def __init__(self, unit: Unit, namespace: Namespace) -> None:
        self._unit = unit
        self._namespace = namespace
        self._followed: dict[int, tuple[Any, Any]] = {}  # by id: each pointer or view, and what it became

    def outwards(self, value: Any, type_: Type) -> Any:
        def attempt() -> Any:
            self._followed.clear()
            return self._out(value, type_)

        return _at_any_depth(attempt)

    def _out(self, value: Any, type_: Type) -> Any:
        if types.is_text(type_):
            return bytes(value).decode(errors="replace")
        match type_:
            case Pointer() if value is self._namespace.get("NULL"):
                return None
            case Pointer() | AnyArray():
                if id(value) not in self._followed or isinstance(type_, Array):
                    self._followed[id(value)] = value, ...
                    self._followed[id(value)] = value, self._behind(value, type_)
                made = self._followed[id(value)][1]
                return [] if type(made) is list and not made else made  # Empty arrays may be one object.
            case Variant():
                tag, payload = layout.taken_apart(value, type_, self._unit)
                return (tag, *self._each_out(payload, type_.tags[tag])) if payload else tag
            case types.Tuple() | types.Struct():
                members = self._each_out(layout.members_of(value, type_, self._unit), type_)
                names = [field.name for field in type_.fields]
                return dict(zip(names, members, strict=True)) if types.is_named(type_) else tuple(members)
        return value if isinstance(type_, types.Number) else None

    def _behind(self, value: Any, type_: Pointer | AnyArray) -> Any:
        if isinstance(type_, Pointer):
            storage, pointee = self._unit.storage, value
            if not storage.is_direct(type_.element):
                pointee = getattr(*value) if storage.is_paired(type_.element) else value.value
            if pointee is value and isinstance(type_.element, AnyArray) and not types.is_text(type_.element):
                return self._behind(pointee, type_.element)
            return self._out(pointee, type_.element)
        elements = value.view() if layout.is_object(type_, self._unit) else value
        return [self._out(each, type_.element) for each in elements]

    def _each_out(self, values: Sequence[Any], record: Record) -> list[Any]:
        return [self._out(each, field.type) for each, field in zip(values, record.fields, strict=True)]

    def arguments(
        self, function: checked.Function, positional: Sequence[Any], named: dict[str, Any]
    ) -> list[Any]:
        names = [each.name for each in function.parameters]
        keywords = _keywords(function) if named else {}
        given = {keywords.get(key, key): value for key, value in named.items()}
        if len(positional) + len(named) != len(names) or {*given} != {*names[len(positional) :]}:
            raise TypeError(f"{function.label.text}() takes the arguments ({', '.join(names)})")
        given |= zip(names, positional, strict=False)
        return _at_any_depth(lambda: [self._in(given[each.name], each.type) for each in function.parameters])

    def _in(self, value: Any, type_: Type) -> Any:
        unit, namespace = self._unit, self._namespace
        match type_, value:
            case Integer(), int():
                if not type_.holds(value):
                    raise ValueError(f"{value} does not fit `{type_}`")
                return int(value)
            case Float(), int() | float():
                return numbers.represent(value, type_)
            case Pointer(), None:
                return namespace["NULL"]
            case Pointer(element=element), _:
                pointee = self._in(value, element)
                if unit.storage.is_direct(element):
                    return pointee
                if unit.storage.is_indexed(element):
                    return namespace["Pointer"]([pointee])
                box = namespace["Box"](pointee)
                return (box, "value") if unit.storage.is_paired(element) else box
            case AnyArray(element=element), str() | bytes() | bytearray() if element is U8:
                return self._array([*(value.encode() if isinstance(value, str) else value)], type_)
            case AnyArray(), list() | tuple():
                return self._array([self._in(each, type_.element) for each in value], type_)
            case Variant(), str(tag) | [str(tag), *_] if tag in type_.tags:
                payload = self._each_in([] if isinstance(value, str) else value[1:], type_.tags[tag])
                if layout.is_plain_tag(type_):
                    return tag
                return namespace[layout.tag_class(type_, tag, unit)](*payload)
            case types.Tuple() | types.Struct(), Mapping() | list() | tuple():
                members = self._each_in(value, type_)
                if layout.has_class(type_, self._unit):
                    return namespace[layout.class_name(type_, unit)](*members)
                return tuple(members) if unit.storage.is_immutable(type_) else members
        raise TypeError(f"this {type(value).__name__} is no `{type_}`")

    def _array(self, elements: list[Any], type_: AnyArray) -> Any:
        count = len(elements)
        if isinstance(type_, Array) and count != type_.count:
            raise ValueError(f"`{type_}` has a count of {type_.count}, not {count}")
        if layout.is_object(type_, self._unit):
            return self._namespace["DynamicArray"](self._namespace["Pointer"](elements), count, count)
        return bytearray(elements) if type_.element is U8 and not isinstance(type_, Dynamic) else elements

    def _each_in(self, values: Any, record: Record) -> list[Any]:
        names = [field.name for field in record.fields]
        if len(values) != len(names) or (isinstance(values, Mapping) and {*values} != {*names}):
            raise ValueError(f"`{record}` needs exactly the members of `{types.tuple_of(record.fields)}`")
        in_order = [values[name] for name in names] if isinstance(values, Mapping) else values
        return [self._in(each, field.type) for each, field in zip(in_order, record.fields, strict=True)]
