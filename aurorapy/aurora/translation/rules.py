"""What Aurora tells the optimiser. The default style keeps a call for each operation, so it has no checks."""

import ast
from collections.abc import Container
from functools import partial

from aurorapy.aurora.translation.passes import operators, shifts, storage, unpacking
from aurorapy.aurora.translation.plan import Plan
from aurorapy.emit import py
from aurorapy.tuning.intervals import ANY_INT, Interval
from aurorapy.tuning.rules import Check, Effect, Pass, Rules

_PURE = {*operators.ON_NUMBERS, "Reel", "text_tape", "last_tape", "all_bytes", "tape_at"} - {"div", "tape"}
_EFFECTS = dict.fromkeys(_PURE, Effect.PURE)  # All others, such as `sload`, may do anything.
_MAX_FOLDED_BITS = 64  # CPython works `2**64` out once, but `2**256` each time.


def rules(plan: Plan, exposed: Container[str]) -> Rules:
    """`exposed` has the top-level names that are read after the program has run."""
    plain = Rules(plan.naming.pool, effects=_EFFECTS, exposed=exposed)
    if not plan.is_tuned:
        return plain
    size = plan.dialect.tape_size
    tape = Interval(0, 256**size - 1)
    constants = ("MODULUS", "MASK") if 8 * size > _MAX_FOLDED_BITS else None
    modulus: ast.expr = py.name("MODULUS") if constants else py.constant(256**size, f"2**{8 * size}")
    has_shapes = bool(plan.found.shapes)
    passes = {
        "constants": [
            Pass(
                "operators",
                "Writes each operation with Python's operator, or works it out if its operands are known. "
                "`__wrap(x)` stands for `x` cut down to one tape.",
                "Each form is the body of its helper, and known operands are handed to the helper itself.",
                partial(operators.write_operators, plan.runtime, size),
            )
        ],
        "inlining": [_UNPACKING] * has_shapes,
        "tail cycles": [_LOGIC],
        "tail calls": [_SPLITTING] * has_shapes,
        "totals": [
            Pass(
                "shifts",
                "Writes `pull`, `push`, `head` and `tail` as shifts, where the ranges tell how far to shift.",
                "Each form is the body of its helper, with what is known filled in.",
                partial(shifts.write_shifts, size, modulus),
            )
        ],
        "tidying": [_STORAGE],
    }
    return plain._replace(
        checks={
            operators.WRAP: Check(tape, True, constants=constants, keeps_subclasses=plan.dialect.has_reels)
        },
        results={**shifts.results(size), "all_bytes": ANY_INT},
        anything=tape,
        passes=passes,
    )


_LOGIC = Pass(
    "logic",
    "Writes `and` and `or` as Python's, or as `&` and `|` where the right side has to run.",
    "The right side is skipped only if it can neither print nor fail.",
    operators.write_logic,
)
_STORAGE = Pass(
    "storage",
    "Writes `sload` and `sstore` as a look-up in a `dict` and an assignment to it.",
    "Each form is the body of its helper, and an assignment is used only where the order cannot be seen.",
    storage.write_storage,
)
_UNPACKING = Pass(
    "unpacking",
    "Takes a shape's value apart once, where its fields are read several times.",
    "The shape is proven, and the variable is assigned just once.",
    unpacking.unpack_shapes,
)
_SPLITTING = Pass(
    "splitting",
    "Carries a shape's value round a loop as one variable for each field.",
    "Every round builds a value of the same shape, and where it is needed whole an equal one is built.",
    unpacking.split_shapes,
)
