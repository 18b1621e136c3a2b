"""The second layer of the translation: objects, elements and fields, and assignment to all three places."""

import ast
from abc import ABC

from aurorapy.emit import py
from aurorapy.noa import syntax as s
from aurorapy.noa.fast_paths import is_inert
from aurorapy.noa.kinds import Kind, ObjectSite
from aurorapy.noa.operators import Operators, Step


class Containers(Operators, ABC):
    def object_(self, node: s.ObjectLiteral) -> ast.expr:
        """A plain `dict`, unless a write has to ask it what is allowed."""
        parts = self.each(step for field in node.fields for step in self.field_steps(field))
        keys, values = parts[::2], parts[1::2]
        [site] = self.facts.objects(node)
        plain = ast.Dict([*keys], values)
        if not site.is_checked or not (node.dynamic or any(field.mutable for field in node.fields)):
            return plain
        if node.dynamic:
            return py.call("DynObject", *([plain] if keys else []))
        if not site.has_computed_keys:
            return py.call("MutObject", plain, *map(py.constant, sorted(site.mutable)))
        flags = [py.constant(field.mutable) for field in node.fields]
        return py.call(
            "object_of", *(ast.Tuple([*each], py.LOAD) for each in zip(keys, values, flags, strict=True))
        )

    def field_steps(self, field: s.Field) -> list[Step]:
        return [lambda: py.at(self.text(field.key), field.span), lambda: self.value(field.value)]

    def parts(self, place: s.Index | s.Access) -> list[Step]:
        """How to lower the owner of a place, and its index or key."""
        if isinstance(place, s.Index):
            return [lambda: self.value(place.owner), lambda: self.loose(place.index)]
        return [lambda: self.value(place.owner), lambda: self.text(place.key)]

    # ---- Reading ----

    def read(self, place: s.Index | s.Access, owner: ast.expr, selector: ast.expr) -> ast.expr:
        if isinstance(place, s.Index):
            return self.element(place, owner, selector) or py.call("get_item", owner, selector)
        if self.facts.has_field(place) and (self.fast or self.facts.is_object(place.owner)):
            return self.field(place, owner, selector) or py.call("get_field", owner, selector)
        if self.fast and self.facts.is_object(place.owner):
            return self.fast.field(owner, selector)
        return py.call("get_field", owner, selector)

    def element(self, place: s.Index, items: ast.expr, index: ast.expr) -> ast.Subscript | None:
        """Python's own subscript, to read or to write, if that can be used."""
        is_natural = self.counters.is_natural(place.index)
        if is_natural and self.facts.is_below_length(place):
            return py.item(items, index)
        if self.fast and self.facts.is_list(place.owner) and self.facts.is_number(place.index):
            return self.fast.element(items, index, self.counters.is_whole(place.index), is_natural)
        return None

    def field(self, place: s.Access, owner: ast.expr, key: ast.expr) -> ast.Subscript | None:
        """The same, for a field that every object which comes here allows us to use."""
        if self.facts.is_object(place.owner):
            return py.item(owner, key)
        if (text := s.fixed_key(place.key)) is None:
            return None
        if (
            self.fast
            and self.facts.is_only(place.owner, ObjectSite, Kind.NIL)
            and self.facts.has_field(place)
        ):
            return py.item(self.fast.unless_nil(owner, text), key)
        return py.item(py.call("as_object", owner, py.constant(text)), key)

    # ---- Writing ----

    def store(self, node: s.Assign, place: s.Index | s.Access) -> None:
        owner, selector, value = self.each([*self.parts(place), lambda: self.value(node.value)])
        is_number = self.facts.is_number(node.value)  # A sum of lists would depend on their elements.
        can_go_first = is_inert(value, self.is_steady) if is_number else self.is_steady(value)
        if self.is_subscripted(place) and not can_go_first:
            # Python evaluates the right side of an assignment first.
            owner = self.saved(owner, "owner")
            if not is_inert(selector, self.is_steady):
                selector = self.saved(selector, _selector_name(place))
        self.write(node, place, owner, selector, value)

    def update(self, node: s.Assign, place: s.Index | s.Access, operation: s.Binary) -> None:
        """`place += value`, where the parts of the place are evaluated once."""
        owner, selector = self.each(self.parts(place))
        owner, selector = self.saved(owner, "owner"), self.saved(selector, _selector_name(place))
        copies = py.copy(owner), py.copy(selector)
        old, value = self.each(
            [lambda: py.at(self.read(place, *copies), place.span), self.pair(operation)[1]]
        )
        new = py.at(self.arithmetic(operation, old, value), node.span)
        # A list that shrinks in between would make the write fail, in Python's words.
        stays = (
            self.facts.may_write(place)
            if isinstance(place, s.Access)
            else self.facts.never_shrinks(place.owner)
        )
        if isinstance(old, ast.Subscript) and isinstance(new, ast.BinOp) and stays:
            old.ctx = py.STORE
            self.add(ast.AugAssign(old, new.op, value), node.span)
        else:
            self.write(node, place, owner, selector, new)

    def is_subscripted(self, place: s.Index | s.Access) -> bool:
        """Whether a write to this place is an assignment in Python, and not a call."""
        if isinstance(place, s.Access):
            return self.facts.may_write(place)
        is_sound = self.counters.is_natural(place.index) and self.facts.is_below_length(place)
        return is_sound or bool(
            self.fast and self.facts.is_list(place.owner) and self.facts.is_number(place.index)
        )

    def write(
        self, node: s.Assign, place: s.Index | s.Access, owner: ast.expr, selector: ast.expr, value: ast.expr
    ) -> None:
        target = None
        if isinstance(place, s.Index):
            target = self.element(place, owner, selector)
        elif self.facts.may_write(place):
            target = self.field(place, owner, selector)
        if target:
            target.ctx = py.STORE
            self.add(py.assign(target, value), node.span)
        else:
            helper = "set_item" if isinstance(place, s.Index) else "set_field"
            self.add(ast.Expr(py.call(helper, owner, selector, value)), node.span)


def _selector_name(place: s.Index | s.Access) -> str:
    return "index" if isinstance(place, s.Index) else "key"
