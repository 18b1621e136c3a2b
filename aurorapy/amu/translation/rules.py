"""What amu tells the optimiser about its helpers. The notes on single nodes are `Translator.value`'s."""

import ast
from collections.abc import Container

from aurorapy.amu import types
from aurorapy.amu.analysis.aliases import bounds_of
from aurorapy.amu.translation import passes
from aurorapy.amu.translation.unit import Unit
from aurorapy.tuning.intervals import ANY_INT, Interval, between, combined
from aurorapy.tuning.rules import Check, Effect, Pass, Rules

_CHECKS = {
    **{
        name: Check(bounds_of(each), True)
        for name, each in types.NATIVE.items()
        if type(each) is types.Integer
    },
    "shift_count": Check(Interval(0, 64)),
}
_HELPERS = {
    Effect.PURE: "int float f32 float_divide f32_text pointer_text range",
    Effect.READS: "Box buffer_copy buffer_of bytes bytearray open_view",
    Effect.FAILS: """print len getattr non_null must_exist int_divide int_remainder float_to_int position_of
        slice_of view_of view_from pointer_to pointer_plus same_elements decoded quoted_text array_text""",
}
_EFFECTS = {name: effect for effect, names in _HELPERS.items() for name in names.split()}


def _quotient(a: Interval, b: Interval) -> Interval:
    if b.low < 0:
        return between(-a.magnitude, a.magnitude)
    down = combined(ast.FloorDiv, a, b)
    return down if a.low >= 0 else between(down.low, max(down.high, 0))


def _remainder(a: Interval, b: Interval) -> Interval:
    most = max(b.magnitude - 1, 0)
    return between(-most if a.low < 0 else 0, most if a.high > 0 else 0)


_PASSES = {
    "totals": [
        Pass(
            "divisions",
            "Writes `/` and `%` with Python's operators, where the ranges show that these give the same.",
            "On integers they differ only if a side is negative, and on floats only if the divisor is zero.",
            passes.write_divisions,
            always=True,
        ),
        Pass(
            "indices",
            "Takes the wrap off an index such as `i + 1`.",
            "A sum that overflows by so little lies outside every array, whether it is wrapped or not.",
            passes.unwrap_indices,
            always=True,
        ),
    ],
    "guards": [
        Pass(
            "usual cases",
            "Tests for the usual case of a division, a cast or a view's index before calling its helper.",
            "In that case the helper would only have applied Python's operator.",
            passes.guard_helpers,
        )
    ],
}


def rules(named: set[str], unit: Unit, exposed: Container[str]) -> Rules:
    """`named` has all the program's names, and `exposed` those that are read or called after it has run."""
    classes = [name for name, each in unit.definitions.items() if isinstance(each, ast.ClassDef)]
    return Rules(
        unit.names,
        checks={name: check for name, check in _CHECKS.items() if name in named},
        effects=_EFFECTS | dict.fromkeys(classes, Effect.READS),
        results={
            "len": Interval(0, passes.MAX_COUNT),
            "position_of": Interval(0, passes.MAX_COUNT),
            "int": Interval(0, 1),  # It only ever turns a test into a number.
            "float_to_int": ANY_INT,
            "int_divide": _quotient,
            "int_remainder": _remainder,
        },
        contents=unit.aliases.given(),
        exposed=exposed,
        passes=_PASSES,
    )
