"""The tuned style: passes that turn the translator's calls of helpers into fast Python.

Until `operators` runs, each operation is still a call such as `add(a, b)`, whose meaning is exactly
that of its helper. The passes before it only pay off in code that repeats, so they look only at the
*hot* functions: those that recurse, and those that they call. They leave marks such as
`_remainder(a, b)`, whose names no program can have.

    remainders, unpacking, inlining, splitting, tail loops, accumulators     in hot functions
    operators, with folding, ranges, wrapping, shifts and logic              everywhere
"""

import ast
from contextlib import nullcontext

from aurorapy.aurora.calls import Target, callees
from aurorapy.aurora.plan import Plan
from aurorapy.aurora.tuning.operators import Operators
from aurorapy.emit import py
from aurorapy.tuning.tail_loops import loop_calls_by_name


def tune(plan: Plan, sections: list[list[ast.stmt]]) -> None:
    """Rewrite the statements of each section in place. This also makes the tail loops."""
    functions = {plan.calls.targets[routine]: function for routine, function in plan.functions.items()}
    hot = _hot(plan)
    if hot:
        _reshape(plan, {target: functions[target] for target in hot if target in functions})

    operators = Operators(plan)
    operators.top_level(sections)
    for target, function in functions.items():
        operators.function(function, is_hot=target in hot)


def _hot(plan: Plan) -> dict[Target, None]:
    """The hot targets, each after those that it calls."""
    hot: set[Target] = set()
    for target, recurses in reversed(plan.calls.recurses.items()):
        if recurses or target in hot:
            hot.update([target, *callees(target)])
    return {target: None for target in plan.calls.recurses if target in hot}


def _reshape(plan: Plan, hot: dict[Target, ast.FunctionDef]) -> None:
    # Imported here, so that a program with nothing hot starts sooner.
    from aurorapy.aurora.tuning.accumulators import wrap_accumulators_once
    from aurorapy.aurora.tuning.harmless import is_harmless
    from aurorapy.aurora.tuning.remainders import find_remainders
    from aurorapy.aurora.tuning.splitting import runs_split
    from aurorapy.aurora.tuning.unpacking import unpack_runs
    from aurorapy.tuning.inlining import Inliner, Small, if_small

    small: dict[str, Small] = {}
    for target, function in hot.items():
        mentioned = py.names_in(*function.body)  # One walk spares most functions most passes.
        if "div" in mentioned:
            find_remainders(function)
        if plan.found.shapes:
            unpack_runs(function, plan.naming.pool.beside(function))
        if calls_small := any(name in small for name in mentioned):
            Inliner(function, small, plan.naming.pool.beside(function), is_harmless).run()
        if plan.calls.recurses[target]:
            with runs_split(function) if plan.found.shapes else nullcontext():
                loop_calls_by_name(function)
            if calls_small or "add" in mentioned:
                wrap_accumulators_once(function)
        elif found := if_small(function):
            small[function.name] = found
