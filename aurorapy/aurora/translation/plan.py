"""What the translations of all routines share: the analyses, the names, and the notes that they leave."""

import ast

from aurorapy.aurora import syntax
from aurorapy.aurora.analysis.calls import Calls, Target, Value, routines_behind
from aurorapy.aurora.analysis.signatures import Signatures
from aurorapy.aurora.dialects import Dialect
from aurorapy.aurora.scopes import Binding, Routine
from aurorapy.aurora.translation.naming import Naming
from aurorapy.emit.bundle import Runtime
from aurorapy.options import Options, Purpose


def runtime_for(dialect: Dialect) -> Runtime:
    modules = "aurora/tapes", "aurora/scopes", "aurora/assertions", f"aurora/{dialect.runtime}"
    return Runtime(*modules, settings={"TAPE_SIZE": dialect.tape_size})


class Plan:
    def __init__(self, calls: Calls, options: Options) -> None:
        self.calls = calls
        self.found = calls.found
        self.dialect = dialect = calls.found.dialect
        self.options = options
        self.is_tuned = options.optimize
        self.is_tested = options.purpose is Purpose.TEST
        self.runtime = runtime_for(dialect)
        self.signatures = Signatures(calls, prefer_positions=options.optimize)
        self.naming = Naming(calls, self.signatures, self.runtime)
        # Where a number can be called, its block's deferred scopes are also kept in a list.
        self.listed_in = {routine: scope for scope in calls.tables for routine in scope.defers}

        self.definitions: list[ast.stmt] = []  # to stand ahead of the current top-level expression
        self.functions: dict[Routine, ast.FunctionDef] = {}
        self.classes: dict[syntax.Shape, list[str]] = {}  # those defined so far, with their fields
        self.read_early: dict[Binding, None] = {}  # globals that may be read before their `ident`
        self.assertions: list[syntax.Assert] = []
        self.can_fail = False
        self.echoes_values = False
        self.packs_calls = False
        self.read_as_bytes: dict[Value, None] = {}  # the records and scopes that some operation converts

    def numbered(self) -> set[Routine]:
        """The deferred scopes whose number the program may read, as `ident f = defer {}; print f;` does."""
        scopes = (each for each in self.read_as_bytes if isinstance(each, Target))
        return {routine for target in scopes for routine in routines_behind(target)}
