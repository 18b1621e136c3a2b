"""Which dynamic arrays can be plain Python lists, with `append` for `push`.

A `T[..]` differs from a list in what it lets a program see: its `ptr` and `space`, two copies that share
storage, and the old storage that a pointer or view keeps when the array grows. A type of which the program
sees none of these is a list. A pointer or view is harmless while it is only lent: to `print`, to a `for`,
or to a call, as long as no such array is resized meanwhile and the call cannot keep it.
"""

from aurorapy.amu import checked
from aurorapy.amu.analysis.copies import Copies
from aurorapy.amu.analysis.effects import Effects, Mark, Resizing, holds_reference
from aurorapy.amu.analysis.storage import Storage
from aurorapy.amu.checked import Node
from aurorapy.amu.types import Dynamic, Type


def plain_lists(nodes: list[Node], storage: Storage, effects: Effects, copies: Copies) -> set[Type]:
    arrays = {
        each
        for type_ in {node.type for node in nodes}
        for each in storage.parts(type_)
        if isinstance(each, Dynamic)
    }
    if not arrays:
        return set()
    seen: set[Type] = storage.exposed | {each for each in arrays if storage.is_indexed(each.element)}
    borrowers = {
        value: node for node in nodes if _only_borrows(node, effects) for value in checked.children(node)
    }
    for node in nodes:
        if node in copies.copied:
            seen |= storage.parts(
                node.variable.type if isinstance(node, checked.Loop) and node.variable else node.type
            )
        match node:
            case checked.Assign(target=target, value=value) if storage.is_overwritten(target):
                is_fresh = isinstance(value, checked.Zero | checked.Call | checked.Record)
                seen |= set() if is_fresh else storage.parts(target.type)
        for array in _storage_reached(node):
            # A reference lasts as long as what borrows it; anything else, as long as the node itself.
            user = borrowers.get(node) if isinstance(node, checked.Address | checked.Share) else node
            if not user or Resizing(array) in effects.of(user):
                seen.add(array)
    pending = [each for each in seen if isinstance(each, Dynamic)]
    for outer in pending:  # Growing copies the elements.
        inner = storage.parts(outer.element) - seen
        seen |= inner
        pending += [each for each in inner if isinstance(each, Dynamic)]
    return {each for each in arrays if each not in seen}


def _only_borrows(node: Node, effects: Effects) -> bool:
    if isinstance(node, checked.Call):
        return not holds_reference(node.type) and Mark.KEEPS_REFERENCE not in effects.of(node)
    return isinstance(node, checked.Print | checked.Test | checked.Loop)


def _storage_reached(node: Node) -> list[Dynamic]:
    """The types of the dynamic arrays whose storage a node holds on to, while it runs or afterwards."""
    match node:
        case checked.Share(owner=place) | checked.Loop(sources=[place]) | checked.Element(owner=place):
            owners = [place]
        case checked.Address(place=place) | checked.Assign(target=place) | checked.Push(owner=place):
            owners = []
        case _:
            return []
    if isinstance(whole := checked.root(place), checked.Element):
        owners.append(whole.owner)
    return [each.type for each in owners if isinstance(each.type, Dynamic)]
