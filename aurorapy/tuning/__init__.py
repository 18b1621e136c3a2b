"""The optimiser: passes over Python's `ast` that know no language."""

import ast

from aurorapy.options import Options
from aurorapy.tuning.rules import Rules
from aurorapy.tuning.scopes import Program


def tune(sections: list[list[ast.stmt]], rules: Rules, options: Options) -> None:
    """Rewrite the statements of each section in place."""
    program = Program(sections, rules, options.optimize)
    for own in rules.passes.values():
        for each in own:
            if each.always or options.optimize:
                each.run(program)
