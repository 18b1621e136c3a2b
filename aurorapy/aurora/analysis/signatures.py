"""Turns dynamic scope into parameters, now that `calls` has found out who calls each function.

    ident show = defer { print x; };            def show(*, x): ...
    { ident x = 1; show(); };                   show(x=x)

A free name needs no parameter where only the top level can supply it, for then it is a global; nor
where it can mean only one function, which is then named outright.
"""

from typing import NamedTuple

from aurorapy.aurora.analysis.calls import Calls, Key, Link, Mark, Target
from aurorapy.aurora.scopes import Binding, Routine

NEAR_POSITIONS = 16  # Past these, a position has a parameter only if some call fills it.
MOST_FROM_PYTHON = 256


class Passed(NamedTuple):
    """What the calls of a target pass, taken together."""

    fewest: int
    most: int
    keys: dict[Key, None]


class Signature(NamedTuple):
    positions: int  # how many parameters it has for arguments
    keys: dict[Key, None]  # the parameters for free names
    passed: Passed
    is_positional: bool  # Every call is certain, so it can pass everything, and by position.


class Signatures:
    """With `prefer_positions`, names are passed by position where they can be: CPython is quicker so."""

    def __init__(self, calls: Calls, prefer_positions: bool) -> None:
        self._prefer_positions = prefer_positions
        self._keys: dict[Target, dict[Key, None]] = {}
        self._hubs: dict[Target, Passed] = {}
        self.of = {each: self._signature(each) for each in calls.targets.values()}

    def keys_for(self, link: Link) -> dict[Key, None]:
        """The free names that a call passes: all that any of its targets takes."""
        return {key: None for target in link.targets for key in self._keys_of(target)}

    def _keys_of(self, target: Target) -> dict[Key, None]:
        if target not in self._keys:
            if target.routine:
                keys = [key for key in target.inputs if isinstance(key, Key) and not supplier(target, key)]
                self._keys[target] = dict.fromkeys(keys)
            else:
                self._keys[target] = self.keys_for(target.links[0])
        return self._keys[target]

    def _passed_by(self, link: Link) -> Passed:
        if link.site and link.site.call:
            count = len(link.site.call.arguments)
            return Passed(count, count, self.keys_for(link))
        if link.site:
            return Passed(0, MOST_FROM_PYTHON, self.keys_for(link))
        if link.owner not in self._hubs:
            self._hubs[link.owner] = self._passed_to(link.owner)
        return self._hubs[link.owner]

    def _passed_to(self, target: Target) -> Passed:
        calls = [self._passed_by(link) for link in target.callers]
        if len(calls) == 1:
            return calls[0]
        fewest = min((each.fewest for each in calls), default=NEAR_POSITIONS)
        most = max((each.most for each in calls), default=0)
        return Passed(fewest, most, {key: None for each in calls for key in each.keys})

    def _signature(self, target: Target) -> Signature:
        assert target.routine
        passed = self._passed_to(target)
        reach = max(passed.most, NEAR_POSITIONS)
        count = max([0, *(position + 1 for position in target.routine.arguments if position < reach)])
        is_positional = (
            self._prefer_positions
            and passed.most <= count
            and all(link.only_target and link.site and link.site.call for link in target.callers)
        )
        return Signature(count, self._keys_of(target), passed, is_positional)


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
