"""The optimiser knows no language, so its tests use plain Python with a few helpers as one."""

import ast
import sys
import textwrap

from aurorapy.emit import py
from aurorapy.emit.generator import generate
from aurorapy.emit.names import Names
from aurorapy.options import Options
from aurorapy.tuning import tune
from aurorapy.tuning.intervals import ANY_INT, Interval
from aurorapy.tuning.rules import Check, Effect, Rules, with_effect

WRAPS = {
    "u8": Interval(0, 2**8 - 1),
    "s8": Interval(-(2**7), 2**7 - 1),
    "u64": Interval(0, 2**64 - 1),
    "s64": Interval(-(2**63), 2**63 - 1),
}
CHECKS = {name: Check(bounds, wraps=True) for name, bounds in WRAPS.items()}
CHECKS["digit"] = Check(Interval(0, 9))  # It fails for any other number.
EFFECTS = {"show": Effect.FAILS, "load": Effect.READS, "range": Effect.PURE}  # `store` and `given` write.


class TooLong(Exception):
    pass


def promised(node):
    """`sure(9 // z)` is a front end's note that the division cannot fail where it stands."""
    return with_effect(node.args[0], Effect.PURE) if py.called(node) == "sure" else node


def tuned_tree(text, optimize=True, watch=None, **rules):
    statements = py.rewrite(ast.parse(textwrap.dedent(text)).body, promised)
    rules = {"checks": CHECKS, "effects": EFFECTS, "anything": ANY_INT, **rules}
    tune([statements], Rules(Names(helpers([])), **rules), Options(optimize, watch=watch))
    return statements


def tuned(text, optimize=True, **rules):
    return generate(tuned_tree(text, optimize, **rules))


def helpers(shown):
    stored, numbers = {}, iter([3, 2**64 - 1, 0, 127, -(2**63), 255, 7, 2**63 - 1, -1, 2] * 1000)

    def wrap(bounds):
        return lambda number: (number - bounds.low) % (bounds.high - bounds.low + 1) + bounds.low

    return {name: wrap(bounds) for name, bounds in WRAPS.items()} | {
        "digit": lambda number: number if 0 <= number <= 9 else 1 // 0,
        "show": lambda value: shown.append(value) or value,
        "sure": lambda value: value,
        "given": lambda: next(numbers),
        "load": lambda key: stored.get(key, 0),
        "store": lambda key, value: stored.update({key: value}) or value,
    }


def behaviour(code, max_lines=20_000, **more):
    """What a program shows, and whether it fails."""
    shown, lines = [], iter(range(max_lines))

    def count(frame, event, _):
        if next(lines, None) is None:
            raise TooLong
        return count if frame.f_code.co_filename == "<program>" else None

    code, tracer = compile(code, "<program>", "exec"), sys.gettrace()
    sys.settrace(count)
    try:
        exec(code, helpers(shown) | more)
    except ZeroDivisionError:
        return shown, True
    except RecursionError:
        raise TooLong from None
    finally:
        sys.settrace(tracer)
    return shown, False
