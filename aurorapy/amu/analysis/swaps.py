"""Finds the code that only exchanges two values, and puts a `Swap` in its place.

    t := a[i]; a[i] = a[j]; a[j] = t;
    swap(&a[i], &a[j]);                   // if those three statements are all that `swap` does
    old := m.slots; m.slots = bigger;     // as `old := bigger`, and then a swap

A swap copies nothing and takes no address, so the analyses that follow have less to allow for.
"""

from collections import Counter
from typing import Any

from aurorapy.amu import checked, types
from aurorapy.amu.checked import Assign, Declare, Dereference, Function, Node, Use, root_variable
from aurorapy.amu.types import VOID
from aurorapy.text.nodes import node

# The nodes of each function, and under None those of the top level. The first of them is the body.
Code = dict[Function | None, list[Node]]

_PLACES = Use | Dereference | checked.Member | checked.Element
_WITHOUT_EFFECTS = _PLACES | checked.Constant | checked.Binary | checked.Unary | checked.Cast | checked.Count


@node
class Swap(Node):
    """Finds two places of one type, and then exchanges what they hold."""

    first: Node
    second: Node


def targets(change: Node) -> tuple[Node, ...]:
    """The places that a node assigns."""
    if type(change) is Swap:
        return change.first, change.second
    return (change.target,) if type(change) is Assign else ()


def indexed(code: Code) -> checked.Index:
    return checked.Index(each for nodes in code.values() for each in nodes)


def with_swaps(code: Code, kept: list[Function]) -> Code:
    """A function whose calls have all become swaps is left out, unless it is `kept`."""
    finder = _Finder(code)
    code = {function: finder.rewritten(nodes) for function, nodes in code.items()}
    calls = indexed(code).of(checked.Call) if finder.swappers else []
    unused = finder.swappers - {*kept, *(each.function for each in calls)}
    return {function: nodes for function, nodes in code.items() if function not in unused}


class _Finder:
    def __init__(self, code: Code) -> None:
        nodes = indexed(code)
        self._uses = Counter(each.variable for each in nodes.of(Use))
        addresses = [each.place for each in nodes.of(checked.Address)]
        self._pointed_at = {*map(root_variable, addresses + [each.owner for each in nodes.of(checked.Share)])}
        # The program assigns a member of these dynamic arrays, or points at one.
        places = addresses + [each.target for each in nodes.of(Assign)]
        owners = [each.owner.type for each in places if isinstance(each, checked.Member)]
        self._exposed = {each for each in owners if isinstance(each, types.Dynamic)}
        self.swappers: set[Function] = set()
        self.swappers = {each for each, nodes in code.items() if each and self._only_swaps(each, nodes[0])}

    def rewritten(self, nodes: list[Node]) -> list[Node]:
        candidates = [each for each in nodes if type(each) is checked.Call or type(each) is checked.Block]
        return checked.walk(self._rebuilt(nodes[0])) if any(map(self._replacement, candidates)) else nodes

    def _only_swaps(self, function: Function, body: Node) -> bool:
        match self._replacement(body), function.parameters:
            case checked.Block(
                statements=[
                    Swap(first=Dereference(pointer=Use() as a), second=Dereference(pointer=Use() as b))
                ],
                result=None,
            ), [_, _]:
                return [a.variable, b.variable] == function.parameters
        return False

    def _rebuilt(self, part: Any) -> Any:
        """A node, or anything else that a node holds, with the swaps in it."""
        if type(part) is list:
            return [self._rebuilt(each) for each in part]
        if isinstance(part, checked.Arm | checked.Argument):
            return type(part)._make([self._rebuilt(each) for each in part])
        if not isinstance(part, Node) or isinstance(part, Use | checked.Constant):
            return part
        part = self._replacement(part) or part
        return type(part)(*[self._rebuilt(getattr(part, field)) for field in part.__match_args__])

    def _replacement(self, old: Node) -> Node | None:
        match old:
            case checked.Call(
                arguments=[(_, checked.Address(place=first), _), (_, checked.Address(place=second), _)]
            ) if old.function in self.swappers and _is_plain(first) and _is_plain(second):
                return Swap(VOID, old.span, first, second)
            case checked.Block():
                ends_in_assignment = isinstance(old.result, Assign)
                given = old.children if ends_in_assignment else old.statements
                statements, index = [], 0
                while index < len(given):
                    count, new = self._at_the_start_of(given[index : index + 3])
                    statements += new
                    index += count
                if statements != given:
                    return checked.Block(
                        old.type, old.span, statements, None if ends_in_assignment else old.result
                    )
        return None

    def _at_the_start_of(self, statements: list[Node]) -> tuple[int, list[Node]]:
        """How many of the statements to replace, and by what."""
        match statements:
            case [
                Declare(variable=held, value=first) as start,
                Assign(target=again, value=second),
                *rest,
            ] if not held.is_global and _is_plain(first) and _same(first, again):
                match rest:
                    case [Assign(target=other, value=Use() as back) as end] if (
                        back.variable is held
                        and self._uses[held] == 1
                        and _is_plain(second)
                        and _same(second, other)
                        and self._stay_put(first, second)
                    ):
                        return 3, [Swap(VOID, start.span.to(end.span), first, second)]
                is_at_hand = isinstance(second, checked.Zero) or (
                    isinstance(second, Use) and second.variable is not held
                )
                if is_at_hand and isinstance(held.type, types.Dynamic):
                    swap = Swap(VOID, statements[1].span, first, Use(held.type, held.span, held))
                    return 2, [Declare(VOID, start.span, held, second), swap]
        return 1, statements[:1]

    def _stay_put(self, *places: Node) -> bool:
        """Whether assigning one place cannot change where the other is, as it would with `i` and `a[i]`."""
        written = types.made_of(places[0].type)
        written |= {each for each in self._exposed if any(part.type in written for part in each.fields)}
        roots = {*map(root_variable, places)}
        for place in places:
            holders: set[Node | None] = {place}
            for each in checked.walk(place):
                if each in holders:
                    holders.add(checked.holder(each))
                elif isinstance(each, _PLACES) and each.type in written:
                    variable = each.variable if isinstance(each, Use) else None
                    if not variable or variable in roots or variable in self._pointed_at:
                        return False
        return True


def _is_plain(place: Node) -> bool:
    return checked.is_place(place) and all(isinstance(each, _WITHOUT_EFFECTS) for each in checked.walk(place))


def _same(a: Node, b: Node) -> bool:
    """Whether two expressions are written alike."""

    def outline(root: Node) -> list[object]:
        details = "type", "variable", "position", "operator", "data"
        return [(type(each), [getattr(each, name, None) for name in details]) for each in checked.walk(root)]

    return outline(a) == outline(b)
