"""The optimiser: passes over Python's `ast` that know no language. `PASSES` holds them in order.

A front end writes plain, safe Python, describes it in `rules.Rules`, and calls `tune`.
"""

import ast
from collections.abc import Callable, Iterator
from importlib import import_module

from aurorapy.options import Options
from aurorapy.tuning.rules import Pass, Rules
from aurorapy.tuning.scopes import Program
from aurorapy.tuning.selection import pieces_of


def _run(path: str, applies: Callable[[Program], object] = lambda _: True) -> Callable[[Program], None]:
    """A pass whose module is imported only by a program that needs it, so that the others start sooner."""
    module, function = path.split(".")

    def run(program: Program) -> None:
        if applies(program):
            getattr(import_module(f"{__name__}.{module}"), function)(program)

    return run


def _recurses(program: Program) -> bool:
    return any(program.recurses.values())


def _loops(program: Program) -> bool:
    return any(scope.loops for scope in program.scopes)


def _checks(program: Program) -> bool:
    return any(scope.mentions(program.rules.checks) for scope in program.scopes)


PASSES = (
    Pass(
        "constants",
        "Keeps only the branch that a constant test chooses.",
        "The other branch could never run.",
        _run("tidying.fold_tests"),
        always=True,
    ),
    Pass(
        "inlining",
        "Puts the body of a small function in place of each of its calls that may run often.",
        "Whatever can print, fail or change something still happens once, and in the same order.",
        _run("inlining.inline_calls", lambda program: program.busy),
    ),
    Pass(
        "tail cycles",
        "Joins functions that end by calling each other into one, whose `state` says which is meant.",
        "Each body runs as before, under new names for its variables, and no closure can see those.",
        _run("tail_cycles.merge_tail_cycles", lambda program: sum(program.recurses.values()) > 1),
    ),
    Pass(
        "tail calls",
        "Turns a function's call of itself, as the last thing it does, into another round of a loop.",
        "Nothing of the old round is needed after the call, unless a closure has captured it: then it stays.",
        _run("tail_loops.loop_self_calls", _recurses),
        always=True,
    ),
    Pass(
        "unread results",
        "Drops a `return` of nothing from a function whose callers all ignore its result.",
        "Every call is known, and a call whose result was returned is still made.",
        _run("tidying.drop_unread_results"),
        always=True,
    ),
    Pass(
        "while loops",
        "Moves the test that a loop opens with into its `while`.",
        "The test runs as often. What ran on the way out moves after the loop only if no `break` skips it.",
        _run("loops.make_while_loops", _loops),
        always=True,
    ),
    Pass(
        "ranges",
        "Works out the least and the greatest value of each whole number.",
        "It changes no code. A range only ever holds more values than can occur, never fewer.",
        _run("ranges.find_ranges", lambda program: program.rules.checks),
        always=True,
    ),
    Pass(
        "totals",
        "Wraps a loop's running total once, after the loop.",
        "Adding and then wrapping gives the same as wrapping each sum, and the loop only adds to the total.",
        _run("checks.wrap_totals_once", lambda program: _loops(program) and _checks(program)),
        always=True,
    ),
    Pass(
        "checks",
        "Takes out each check or wrap that the ranges show to be needless, and wraps a chain of sums once.",
        "Within its bounds a check changes nothing, and the low bits of a sum depend only on low bits.",
        _run("checks.remove_checks", _checks),
        always=True,
    ),
    Pass(
        "counted loops",
        "Turns a loop that counts up or down to a fixed bound into `for i in range(...)`.",
        "Counter, step and bound are ints, each round takes one step, and nothing reads the counter later.",
        _run("loops.make_for_loops", _loops),
        always=True,
    ),
    Pass(
        "guards",
        "Replaces each check that is left by an operator, or by a quick test that seldom calls its helper.",
        "The helper is skipped only for the values that it would have given back unchanged.",
        _run("guards.guard_checks", _checks),
    ),
    Pass(
        "tidying",
        "Writes `x = x + 1` as `x += 1` and `not a < b` as `a >= b`, drops what does nothing, and starts the "
        "name of a variable that is never read with `_`.",
        "What goes had no effect, `+=` is used only on numbers, and `>=` only where no side can be NaN.",
        _run("tidying.tidy"),
        always=True,
    ),
    Pass(
        "warm-up",
        "Ends a `while` with `continue` where CPython 3.11 needs that to notice that the loop is busy.",
        "At the end of a loop's body, `continue` does what would happen anyway.",
        _run("loops.warm_up", _loops),
    ),
)
_STEPWISE = "tail calls", "ranges", "checks"  # These leave each operation where it is, with its true value.


def passes_for(rules: Rules, options: Options) -> Iterator[Pass]:
    """The shared passes and the language's own that these options ask for, in order."""
    for shared in PASSES:
        for each in *rules.passes.get(shared.name, ()), shared:
            if each.name in _STEPWISE if options.stepwise else each.always or options.optimize:
                yield each


def tune(sections: list[list[ast.stmt]], rules: Rules, options: Options) -> None:
    """Rewrite each section's statements in place. `options.watch` sees them first, and after each pass."""
    program = Program(sections, rules, options)
    pieces = pieces_of(program) if options.only_runs else []
    if all(is_chosen for section in pieces for is_chosen, _ in section):
        _run_passes(program)
    elif chosen := [piece for section in pieces for is_chosen, piece in section if is_chosen]:
        names = rules.names.inner()  # A new variable must not take the name of one in the other pieces.
        for name in program.scopes[0].variables:
            names.claim(name)
        _run_passes(Program(chosen, rules._replace(names=names), options))
        for section, its_pieces in zip(sections, pieces, strict=True):
            section[:] = [statement for _, piece in its_pieces for statement in piece]


def _run_passes(program: Program) -> None:
    for each in None, *passes_for(program.rules, program.options):
        if each:
            each.run(program)
        if watch := program.options.watch:
            watch(each, [statement for section in program.sections for statement in section])
