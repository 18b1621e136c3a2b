"""How each deferred scope gets what it needs from its callers, now that `calls` has found out who they are.

A free name is read as a global where only the top level can supply it, and as a function's own name
where it can only mean that deferred scope. Any other is a parameter, which every call passes.
"""

from typing import NamedTuple

from aurorapy.aurora.analysis.calls import Calls, Key, Link, Mark, Target
from aurorapy.aurora.scopes import Binding, Routine

NEAR_POSITIONS = 16  # Past these, a position has a parameter only if some call fills it.
MOST_FROM_PYTHON = 256


class Offer(NamedTuple):
    """What the calls of a target pass, taken together."""

    fewest: int
    most: int
    keys: dict[Key, None]


class Signature(NamedTuple):
    positions: int  # how many parameters it has for arguments
    keys: dict[Key, None]  # the parameters for free names
    offer: Offer
    is_positional: bool  # Every call is certain, so it can pass everything, and by position.


class Signatures:
    """With `prefer_positions`, names are passed by position where they can be: CPython is quicker so."""

    def __init__(self, calls: Calls, prefer_positions: bool) -> None:
        self._prefer_positions = prefer_positions
        self._keys: dict[Target, dict[Key, None]] = {}
        self._offers: dict[Target, Offer] = {}
        self.of = {each: self._signature(each) for each in calls.targets.values()}

    def passed(self, link: Link) -> dict[Key, None]:
        """The free names that a call passes: all that any of its targets takes."""
        return {key: None for target in link.targets for key in self._keys_of(target)}

    def _keys_of(self, target: Target) -> dict[Key, None]:
        if target not in self._keys:
            if target.routine:
                keys = [key for key in target.inputs if isinstance(key, Key) and not supplier(target, key)]
                self._keys[target] = dict.fromkeys(keys)
            else:
                self._keys[target] = self.passed(target.links[0])
        return self._keys[target]

    def _offer(self, link: Link) -> Offer:
        if link.site and link.site.call:
            count = len(link.site.call.arguments)
            return Offer(count, count, self.passed(link))
        if link.site:
            return Offer(0, MOST_FROM_PYTHON, self.passed(link))
        if link.owner not in self._offers:
            self._offers[link.owner] = self._offers_to(link.owner)
        return self._offers[link.owner]

    def _offers_to(self, target: Target) -> Offer:
        offers = [self._offer(link) for link in target.callers]
        if len(offers) == 1:
            return offers[0]
        fewest = min((each.fewest for each in offers), default=NEAR_POSITIONS)
        most = max((each.most for each in offers), default=0)
        return Offer(fewest, most, {key: None for each in offers for key in each.keys})

    def _signature(self, target: Target) -> Signature:
        assert target.routine
        offer = self._offers_to(target)
        reach = max(offer.most, NEAR_POSITIONS)
        count = max([0, *(position + 1 for position in target.routine.arguments if position < reach)])
        is_positional = (
            self._prefer_positions
            and offer.most <= count
            and all(link.only_target and link.site and link.site.call for link in target.callers)
        )
        return Signature(count, self._keys_of(target), offer, is_positional)


def supplier(target: Target, key: Key) -> Binding | Routine | None:
    """The global or the function that a free name always means in `target`. None, if it is a parameter."""
    if key.scopes:
        return None
    top = key.unit.top.bindings.get(key.name)
    wanted = target.inputs.get(key)
    if wanted is None or (top and Mark.INNER not in wanted.origins.values):
        return top
    if len(wanted.values.values) == 1 and Mark.UNBOUND not in wanted.origins.values:
        (only,) = wanted.values.values
        return only.routine if isinstance(only, Target) else None
    return None
