"""The state of a translation, which all the jobs share."""

import ast
from abc import abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager

from aurorapy.emit import py
from aurorapy.emit.lowering import DROPPED, RETURNED, Destination, Lowering
from aurorapy.emit.names import Names
from aurorapy.noa import syntax as s
from aurorapy.noa.analysis.facts import Facts, Subject
from aurorapy.noa.analysis.kinds import Kind, Value
from aurorapy.noa.scopes import Variable
from aurorapy.noa.translation.naming import Naming
from aurorapy.noa.translation.records import Records
from aurorapy.options import Options
from aurorapy.text.source import Span
from aurorapy.tuning.rules import reads

Step = Callable[[], ast.expr]  # lowers one operand

NO_INTS = "what is no int"  # a key for the range analysis


class Context(Lowering[s.Expression]):
    def __init__(self, facts: Facts, naming: Naming, options: Options) -> None:
        self.facts, self.resolution, self.naming, self.options = facts, facts.resolution, naming, options
        self.pools = naming.name_all(self.resolution)
        super().__init__(self.pools[self.resolution.top])
        self.records = Records(facts, naming, not (facts.has_callers or options.stepwise))
        self.top_is_local = False  # The top level stands in a function, and its variables with it.
        self.exits = False  # The value of the top level is the exit status.

        # Where we are.
        self.frame = self.resolution.top
        self.gives_only_nil = True  # whether the function does
        self.function_depth = 0
        self.in_comprehension = False  # but not in a generator
        self.for_result: Destination | None = None  # in a lambda that has become the body of a `for`
        self.loop: s.Loop | None = None
        self.loop_result: Destination = DROPPED
        self.statement_end = 0  # the offset at which the innermost statement ends

        # What the translation so far needs.
        self.cases: set[str] = set()  # of helpers, by their `HAS_` names in the runtime
        self.is_wide = False  # Some call or function has too many arguments for Python to recurse through.
        self.shown: set[Value] = set()  # what `to_text` may get
        self.keys_read: set[Hashable] = set()
        self.passed: list[tuple[ast.expr, s.Expression]] = []  # Each may write under a key.
        self.signatures: dict[tuple[str, ...], list[str]] = {}  # the source's names for Python's parameters
        self.changing: dict[ast.expr, tuple[Variable, int]] = {}  # each read of a `mut`, with its offset

    @abstractmethod
    def deliver(self, node: s.Statement, to: Destination) -> None:
        """Lower a node to statements that send its value to a destination."""

    @property
    def indent(self) -> int:
        return self._indent

    @contextmanager
    def inside(self, **state: object) -> Iterator[None]:
        """Change some of "where we are" for a while."""
        outer = {name: getattr(self, name) for name in state}
        self.__dict__.update(state)
        yield
        self.__dict__.update(outer)

    def unused(self, pool: Names | None = None) -> str:
        """A name for what nothing reads."""
        pool = pool or self.names
        return "_" if pool.is_free("_") else pool.fresh("unused")

    def each(self, steps: Iterable[Step]) -> list[ast.expr]:
        """`operands`, where each is lowered in a way of its own."""
        return self.in_order(steps, lambda step: step())

    def give(self, value: ast.expr, to: Destination, span: Span | None) -> None:
        is_nil = isinstance(value, ast.Constant) and value.value is None
        if to is RETURNED and self.exits and self.frame is self.resolution.top:
            self.add(ast.Raise(py.call("SystemExit", _exit_status(value)), None), span)
        elif to is RETURNED and self.gives_only_nil and (is_nil or self.frame.is_func):
            # With no value in any `return`, a call that is the last statement counts as a tail call.
            super().give(value, DROPPED, span)
            self.add(ast.Return(None), span)
        else:
            super().give(value, to, span)

    def can_wait(self, value: ast.expr) -> bool:
        """In `x + { x = 5; 1 }` the first `x` cannot wait: the rest of the statement changes it."""
        if read := self.changing.get(value):
            return not read[0].may_change(read[1], self.statement_end)
        return super().can_wait(value)

    def is_volatile(self, name: ast.Name) -> bool:
        """Whether a call can change a variable."""
        return name in self.changing and self.changing[name][0].volatile

    def loaded(self, value: py.N, node: Subject) -> py.N:
        """Tell the range analysis where an element, a field, a result or a parameter comes from."""
        if keys := self.facts.keys_read(node):
            self.keys_read.update(keys)
            is_int = self.facts.is_number(node) and Kind.FLOAT not in self.facts.of(node)
            reads(value, *keys, *([] if is_int else [NO_INTS]))
        return value


def _exit_status(value: ast.expr) -> ast.expr:
    if isinstance(value, ast.Constant):
        from aurorapy.runtime.noa.values import exit_status

        return py.constant(exit_status(value.value))
    return py.call("exit_status", value)
