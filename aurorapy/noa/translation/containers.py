"""The second layer of the translation: objects, and the reading and writing of elements and fields."""

import ast
from abc import ABC, abstractmethod

from aurorapy.emit import py
from aurorapy.noa import syntax as s
from aurorapy.noa.analysis.kinds import Kind, ObjectSite
from aurorapy.noa.translation.operators import Operators, Step

Place = s.Index | s.Access


class Containers(Operators, ABC):
    def object_(self, node: s.ObjectLiteral) -> ast.expr:
        """A plain `dict`, unless a write has to ask it what is allowed."""
        parts = self.each(step for field in node.fields for step in self.field_steps(field))
        keys, values = parts[::2], parts[1::2]
        [site] = self.facts.objects(node)  # No builder has an object literal.
        plain = ast.Dict([*keys], values)
        if not site.is_checked or not (node.dynamic or any(field.mutable for field in node.fields)):
            return plain
        if node.dynamic:
            return py.call("DynObject", *([plain] if keys else []))
        if not site.has_computed_keys:
            return py.call("MutObject", plain, *map(py.constant, sorted(site.mutable)))
        triples = zip(keys, values, [py.constant(field.mutable) for field in node.fields], strict=True)
        return py.call("object_of", *(ast.Tuple([*each], py.LOAD) for each in triples))

    def field_steps(self, field: s.Field) -> list[Step]:
        return [
            lambda: py.at(self.text(field.key), field.span),
            lambda: self.value_for_field(field.key, field.value),
        ]

    @abstractmethod
    def lambda_(self, node: s.Lambda, wish: str | None = None) -> ast.expr:
        """Lower a lambda. `wish` is a name for it, should it need one."""

    def value_for_field(self, key: s.Key, node: s.Expression) -> ast.expr:
        if isinstance(node, s.Lambda) and isinstance(key, str):
            return py.at(self.lambda_(node, key.lstrip("_")), node.span)
        return self.value(node)

    # ---- Places ----

    def parts(self, place: Place) -> list[Step]:
        """How to lower the owner of a place, and its selector: the index or the key."""
        if isinstance(place, s.Index):
            return [lambda: self.value(place.owner), lambda: self.loose(place.index)]
        return [lambda: self.value(place.owner), lambda: self.text(place.key)]

    def element(self, place: s.Index, items: ast.expr, index: ast.expr) -> ast.Subscript | None:
        """Python's own subscript, to read or to write, if that can be used."""
        if not self.is_well_typed(place):
            return None
        is_int = self.counters.is_int(place.index)
        if self.needs_no_guard(place, index):
            subscript = py.item(items, index if is_int else py.call("trunc", index))
        elif self.fast:
            subscript = self.fast.element(items, index, is_int, checks_length=not self.can_inspect_frame)
        else:
            return None
        self.checked_by_python |= self.can_inspect_frame
        return subscript

    def field(self, place: s.Access, owner: ast.expr, key: ast.expr) -> ast.Subscript | None:
        """The same for a field, once it is settled that the key needs no check of ours."""
        if self.facts.is_object(place.owner):
            return py.item(owner, key)
        if (text := s.fixed_key(place.key)) is None:
            return None
        if self.fast and self.is_object_or_nil(place.owner):
            return py.item(self.fast.unless_nil(owner, text), key)
        return py.item(py.call("as_object", owner, py.constant(text)), key)

    def is_object_or_nil(self, node: s.Expression) -> bool:
        """Whether Python's truth tells the one from the other."""
        return self.facts.is_only(node, ObjectSite, Kind.NIL) and self.facts.has_python_truth(node)

    def is_well_typed(self, place: s.Index) -> bool:
        return self.facts.is_list(place.owner) and self.facts.is_number(place.index)

    def needs_no_guard(self, place: s.Index, index: ast.expr) -> bool:
        """Whether Python's check of the bounds is Noa's, and `python_fault` can find the index."""
        if not (self.can_inspect_frame and self.counters.is_position(place.index)):
            return False
        scopes_and_calls = (each for each in py.walk(index) if isinstance(each, ast.Call | ast.ListComp))
        return all(py.called(each) in ("len", "float") for each in scopes_and_calls)

    @property
    def can_inspect_frame(self) -> bool:
        """A comprehension does not leave its variables behind, and other code would see the `IndexError`."""
        return not (self.facts.has_callers or self.frame in self.comprehension_bodies)

    def is_length_of(self, node: s.Expression, xs: s.Expression) -> bool:
        variable = self.resolution.variable(xs)
        if not (variable and isinstance(node, s.Call) and self.resolution.builtin_called(node) == "length"):
            return False
        return not variable.changes and [*map(self.resolution.variable, node.arguments)] == [variable]

    # ---- Reading ----

    def place(self, place: Place) -> ast.expr:
        match place:
            case s.Index(xs, s.Binary("-", length, s.Number(1))) if self.is_length_of(length, xs):
                if self.can_inspect_frame and self.facts.is_list(xs):
                    self.checked_by_python = True  # Both fail just if the list is empty, and at index -1.
                    return py.item(self.value(xs), py.constant(-1))
        owner, selector = self.each(self.parts(place))
        return self.read(place, owner, selector)

    def read(self, place: Place, owner: ast.expr, selector: ast.expr) -> ast.expr:
        if isinstance(place, s.Index):
            return self.element(place, owner, selector) or py.call("get_item", owner, selector)
        if self.facts.is_object(place.owner) or (self.fast and self.is_object_or_nil(place.owner)):
            is_there = self.facts.has_field(place)
            if (is_there or not self.facts.has_callers) and (field := self.field(place, owner, selector)):
                self.checked_by_python |= not is_there
                return field
        return py.call("get_field", owner, selector)

    # ---- Writing ----

    def store(self, node: s.Assign, place: Place) -> None:
        """`place = value`. Python's own assignment evaluates its right side first, and Noa's last."""
        owner, selector, value = self.each([*self.parts(place), lambda: self.value(node.value)])
        can_go_first = self.is_inert(node.value, value)
        if not can_go_first and self.is_subscripted(place, selector):
            owner = self.saved(owner, "owner")
            if not self.is_inert(place.index if isinstance(place, s.Index) else None, selector):
                selector = self.saved(selector, _selector_name(place))
        self.write(node, place, owner, selector, value)

    def update(self, node: s.Assign, place: Place, operation: s.Binary) -> None:
        """`place += value`, where the parts of the place are evaluated once."""
        owner, selector = self.each(self.parts(place))
        owner, selector = self.saved(owner, "owner"), self.saved(selector, _selector_name(place))
        old = py.at(self.read(place, py.copy(owner), py.copy(selector)), place.span)
        kept, value = self.each([lambda: old, self.pair(operation)[1]])
        new = py.at(self.arithmetic(operation, kept, value), node.span)
        # Our own check of an index would not be made again, though the list may shrink in between.
        can_update = self.facts.may_write(place) if isinstance(place, s.Access) else self.can_inspect_frame
        if isinstance(kept, ast.Subscript) and isinstance(new, ast.BinOp) and can_update:
            kept.ctx = py.STORE
            self.add(ast.AugAssign(kept, new.op, value), node.span)
        else:
            self.write(node, place, owner, selector, new)

    def is_subscripted(self, place: Place, selector: ast.expr) -> bool:
        """Whether a write to the place is an assignment in Python, and not a call."""
        if isinstance(place, s.Access):
            return self.facts.may_write(place)
        return self.is_well_typed(place) and bool(self.fast or self.needs_no_guard(place, selector))

    def write(
        self, node: s.Assign, place: Place, owner: ast.expr, selector: ast.expr, value: ast.expr
    ) -> None:
        if isinstance(place, s.Index):
            helper, target = "set_item", self.element(place, owner, selector)
        else:
            helper, target = (
                "set_field",
                self.field(place, owner, selector) if self.facts.may_write(place) else None,
            )
        if target:
            target.ctx = py.STORE
            self.add(py.assign(py.at(target, place.span), value), node.span)
        else:
            self.add(ast.Expr(py.call(helper, owner, selector, value)), node.span)


def _selector_name(place: Place) -> str:
    return "index" if isinstance(place, s.Index) else "key"
