"""How amu's values look. A struct or an array stands where it is held, and only a pointer or a view shares.

Python cannot tell a struct from a pointer to it, so this follows the types that the translator notes on
its nodes. Each program has its own copy of the runtime's classes, which are therefore known by name.
"""

import ast
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from aurorapy.amu import types
from aurorapy.amu.translation import layout
from aurorapy.amu.translation.unit import Unit
from aurorapy.amu.types import AnyArray, Dynamic, Integer, Pointer, Record, Type, Variant, View
from aurorapy.emit.views import TEXT_WIDTH, Effect, Look, Views, clipped
from aurorapy.runtime.amu.numbers import f32_text
from aurorapy.text.display import visible


class AmuViews(Views):
    folds_constants = True
    watched = frozenset(name for name, each in types.NATIVE.items() if isinstance(each, Integer))

    def __init__(self, unit: Unit) -> None:
        self._unit = unit
        self.stores = {"setattr", *(name for name in unit.definitions if name.startswith("overwrite_"))}

    def value(self, value: Any, node: ast.AST) -> Look | None:
        type_, variable, span = (vars(node).get(note) for note in ("type", "variable", "span"))
        if variable and span and span.text == variable.name and isinstance(type_, Pointer | View):
            return self.variable(value, node)  # The Python of `&point` is only `point`, with that span.
        if type_ is None:  # a test, which is not a value of amu's until something stores it
            return Look(str(int(value))) if isinstance(value, int) else None
        return None if type_ in (types.VOID, types.NEVER) else self._look(value, type_)

    def variable(self, held: Any, node: ast.AST) -> Look | None:
        variable = vars(node).get("variable")
        if variable is None or variable.type is types.VOID:
            return None
        if variable in self._unit.storage.boxed and _kind(held) in ("Box", "Pointer"):
            return self._boxed(held, variable.type)
        look = self._look(held, variable.type)
        return look if variable in self._unit.storage.escaped else _apart(look)

    def effect(self, helper: str, operands: Sequence[Any], result: Any) -> Effect | None:
        (exact,) = operands
        wrapped = f"{clipped(str(exact), 48)} does not fit `{helper}`, and wraps round to {result}."
        return Effect(wrapped) if exact != result else None

    def _look(self, value: Any, type_: Type) -> Look:
        if _kind(value) == "Null":
            return Look("null")
        match type_:
            case Pointer(element=element):
                return self._pointer(value, element)
            case View(element=element):
                return self._view(value, element)
            case Dynamic(element=element) if _kind(value) == "DynamicArray":
                members = self._members(value, type_, (value.ptr, value.count, value.space))
                return members._replace(brackets=("d(", ")"))
            case Dynamic(element=element):  # A copy of one shares its elements.
                return Look("d", target=lambda: self._array(value, element, f"{type_}"))
            case AnyArray(element=element):
                return self._array(value, element, f"{type_}")
            case Variant():
                tag, payload = layout.taken_apart(value, type_, self._unit)
                if not payload:
                    return Look(tag)
                members = self._members(None, type_.tags[tag], payload)
                return members._replace(text=f"{type_}.{tag}", brackets=(f"{tag}(", ")"))
            case types.Struct() | types.Tuple():
                if isinstance(value, list | tuple):
                    return self._members(value, type_, value)
                return self._members(
                    value, type_, [getattr(value, each) for each in self._unit.members(type_)]
                )
        if isinstance(type_, Integer):
            return Look(str(int(value)))
        return Look(f32_text(value) if type_ is types.F32 else str(value))

    def _members(self, owner: Any, type_: Record | Dynamic, values: Iterable[Any]) -> Look:
        def parts() -> Iterator[tuple[str | int, Look]]:
            for index, (field, each) in enumerate(zip(type_.fields, values, strict=True)):
                yield field.name or index, self._look(each, field.type)

        return Look(f"{type_}", (), parts, len(type_.fields), ("(", ")"), owner)

    def _array(self, items: Any, element: Type, title: str = "", indices: range | None = None) -> Look:
        shown = range(len(items)) if indices is None else indices
        if element is types.U8 and isinstance(items, bytes | bytearray):
            text = bytes(items[shown.start : min(shown.stop, shown.start + 4 * TEXT_WIDTH)])
            decoded = text.decode(errors="replace")
            if all(visible(line) == line for line in decoded.split("\n")):
                return Look(f'"{clipped(decoded)}"', storage=items)

        def parts() -> Iterator[tuple[int, Look]]:
            return ((index, self._look(items[index], element)) for index in shown)

        return Look(title or f"{element}[{len(items)}]", (), parts, len(shown), storage=items)

    def _view(self, view: Any, element: Type) -> Look:
        is_part = _kind(view) == "View"
        items, within = (view.items, range(view.start, view.start + view.count)) if is_part else (view, None)
        if _kind(items) == "Member":
            return self._member(items.owner, items.name, element)
        if isinstance(items, bytes) or not len(items):  # Nothing can change it, so it is not worth an arrow.
            return self._array(items, element, f"{element}[]", within)._replace(storage=None)
        return Look(
            "",
            target=lambda: self._array(items, element),
            within=within,
            meant=lambda: self._array(items, element, indices=within),
        )

    def _pointer(self, pointer: Any, element: Type) -> Look:
        """`analysis.storage` describes the forms that a pointer takes."""
        if isinstance(pointer, tuple) and not self._unit.storage.is_direct(element):
            owner, name = pointer
            if _kind(owner) not in ("Box", "Pointer"):
                return self._member(owner, name, element)
            pointer = owner
        if _kind(pointer) not in ("Box", "Pointer"):
            return Look("&", target=lambda: self._look(pointer, element)._replace(storage=pointer))
        if _kind(pointer) == "Pointer" and _kind(pointer.items) == "Member":
            return self._member(pointer.items.owner, pointer.items.name, element)
        if _kind(pointer) == "Box" or (len(pointer.items), pointer.index) == (1, 0):
            return Look("&", target=lambda: self._boxed(pointer, element))
        items, index = pointer.items, pointer.index
        return Look(
            "&",
            target=lambda: self._array(items, element),
            within=range(index, index + 1),
            meant=lambda: self._look(items[index], element) if index < len(items) else Look("end"),
        )

    def _boxed(self, box: Any, type_: Type) -> Look:
        look = self._look(box.value, type_)
        return look._replace(storage=box if _kind(box) == "Box" else box.items)

    def _member(self, owner: Any, name: str, type_: Type) -> Look:
        """The struct's type is not known here. If no variable shows it, this member stands for it."""

        def meant() -> Look:
            return self._look(getattr(owner, name), type_)

        whole = Look(_kind(owner), (), lambda: [(name, meant())], len(owner.__slots__), ("(", ")"), owner)
        return Look("&", target=lambda: whole, within=name, meant=meant)


def _apart(look: Look) -> Look:
    """A copy that never changes may be its original's Python object, but no pointer to that leads to it."""
    parts = look.parts
    return look._replace(
        storage=None, parts=parts and (lambda: ((key, _apart(each)) for key, each in parts()))
    )


def _kind(value: object) -> str:
    return type(value).__name__
