"""Finds the objects and lists that a program keeps as plain records, and gives them a quicker form.

`{ cost: 0, mut place: 0 }` becomes an instance of a small class, if all that is ever done to it is to use its
fields by name. `[y, x]` becomes a tuple, if all that is done is to read `p[0]` or `p[1]`. So no helper has to
look inside one. What is made only to be passed on stays as it is: a `dict` is quicker to make.
"""

import ast
import keyword
import re
from collections.abc import Collection

from aurorapy.emit import py
from aurorapy.emit.cycles import components
from aurorapy.noa import syntax as s
from aurorapy.noa.analysis.facts import Facts
from aurorapy.noa.analysis.kinds import Kind, ListSite, ObjectSite, Value
from aurorapy.noa.translation.naming import Naming

MAX_FIELDS = 16

Keys = tuple[str, ...]


class Records:
    def __init__(self, facts: Facts, naming: Naming, is_wanted: bool) -> None:
        rows = [site.elements.values for site in facts.lists] if is_wanted else []
        listed = {value for row in rows for value in row}
        self.tuples = listed.difference(*(row for row in rows if not _are_tuples(row, facts)))
        self.objects = _objects(facts, listed) if is_wanted else {}
        self.classes: dict[Keys, str] = {}
        for site, literals in self.objects.items():
            title = facts.titles.get(site, "")
            for keys in literals:
                if keys not in self.classes:
                    self.classes[keys] = naming.of_class(
                        title if title[1:] and _is_plain(title) else "record"
                    )

    def definitions(self) -> list[ast.stmt]:
        return [_class(name, [*map(attribute, keys)]) for keys, name in self.classes.items()]


def attribute(key: str) -> str:
    return f"{key}_" if keyword.iskeyword(key) or key == "self" else key


def keys_of(literal: s.ObjectLiteral) -> Keys:
    return tuple(s.fixed_key(each.key) or "" for each in literal.fields)


def _are_tuples(elements: Collection[Value], facts: Facts) -> bool:
    """A list is easier to read if all its elements are tuples, of one length, or if none is."""
    sites = [each for each in elements if isinstance(each, ListSite)]
    lengths = {length for each in sites for length in each.lengths or [0]}
    is_unfit = any(each.is_walked or each.is_changed or each in facts.taken_whole for each in sites)
    return not is_unfit and len(lengths) == 1 and lengths.pop() > 1


def _objects(facts: Facts, listed: set[Value]) -> dict[ObjectSite, list[Keys]]:
    """Objects that can meet at one `o.key` have to be held in the same way."""
    literals: dict[ObjectSite, list[Keys]] = {}
    meets: dict[ObjectSite, list[ObjectSite]] = {}
    unfit = {*facts.taken_whole}
    for node in facts.expressions:
        if isinstance(node, s.ObjectLiteral):
            [site], keys = facts.objects(node), keys_of(node)  # No builder has an object literal.
            literals.setdefault(site, []).append(keys)
            is_small = len(site.keys) == len(keys) <= MAX_FIELDS
            if site.dynamic or site.is_checked or not (keys and is_small and all(map(_is_plain, keys))):
                unfit.add(site)
        elif isinstance(node, s.Access):
            sites = facts.objects(node.owner)
            for site in sites:
                meets.setdefault(site, []).extend(sites)
            if not (facts.is_only(node.owner, ObjectSite, Kind.NIL) and facts.has_field(node)):
                unfit.update(sites)
    return {
        site: literals[site]
        for group, _ in components(literals, lambda site: meets.get(site, ()))
        if unfit.isdisjoint(group) and any(site.mutable or site in listed for site in group)
        for site in group
    }


def _is_plain(name: str) -> bool:
    return bool(re.fullmatch("[a-zA-Z]([a-zA-Z0-9_]*[a-zA-Z0-9])?", name))


def _class(name: str, fields: list[str]) -> ast.stmt:
    stores: list[ast.stmt] = [
        py.assign(ast.Attribute(py.name("self"), each, py.STORE), py.name(each)) for each in fields
    ]
    slots = py.assign("__slots__", ast.Tuple([*map(py.constant, fields)], py.LOAD))
    return py.class_(name, [], [slots, py.function("__init__", py.parameters(["self", *fields]), stores)])
