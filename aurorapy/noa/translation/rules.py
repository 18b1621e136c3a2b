"""What Noa tells the optimiser about its helpers and its numbers."""

from math import inf

from aurorapy.noa.analysis.numbers import MAX_LENGTH
from aurorapy.noa.scopes import Variable
from aurorapy.noa.translation import lists, passes
from aurorapy.noa.translation.context import NO_INTS, Context
from aurorapy.noa.translation.naming import LAST_VALUE
from aurorapy.tuning.intervals import NO_INT, Interval, between
from aurorapy.tuning.rules import Check, Effect, Every, Rules, writes

LENGTH = Interval(0, MAX_LENGTH)


def _as_double(exact: Interval) -> Interval:
    """Rounding moves a bound by far less than its size, and only overflow gives what is no int."""
    low = exact.low if exact.low >= -(2**53) else 2 * exact.low
    high = exact.high if exact.high <= 2**53 else 2 * exact.high
    return between(min(low, 2**53), max(high, -(2**53)), exact.mixed or exact.magnitude == inf)


CHECKS = {
    "as_double": Check(Interval(-(2**53), 2**53, mixed=True), otherwise=_as_double),
    "slice_bound": Check(Interval(0, 2**64)),
}
EFFECTS = {
    **dict.fromkeys(["as_double", "float", "trunc", "str", "number_text", "is_true"], Effect.PURE),
    **dict.fromkeys(["len", "enumerate", "list", "any", "all", "next", "to_text", "are_equal"], Effect.READS),
    **dict.fromkeys(["print", "plus", "minus", "multiply", "divide", "is_less", "is_greater"], Effect.FAILS),
    **dict.fromkeys(["as_index", "slice_bound", "as_list", "get_item", "get_field", "seed_of"], Effect.FAILS),
}
_RESULTS = {"len": LENGTH, **dict.fromkeys(["float", "plus", "minus", "multiply", "divide"], NO_INT)}


def rules(context: Context) -> Rules:
    """This also notes the writes of each key that is read."""
    facts, is_open = context.facts, context.resolution.is_open
    for value, node in context.passed if context.keys_read else ():
        if keys := [key for key in facts.keys_written(node) if key in context.keys_read]:
            writes(value, *keys)
    names = context.naming.of.items() if is_open else ()
    return Rules(
        context.names,
        checks=CHECKS,
        effects=EFFECTS,
        results=_RESULTS,
        booleans=NO_INT,
        horizon=2**51,
        contents={NO_INTS: NO_INT, **dict.fromkeys(facts.keys_of_counts(), LENGTH)},
        exposed=Every() if is_open else {LAST_VALUE},
        rebound={
            name for each, name in names if isinstance(each, Variable) and each.exposed and each.mutable
        },
        passes={
            "counted loops": [passes.KNOWN_VALUES],
            "guards": [lists.LISTS, passes.FAST_PATHS],
        },
    )
