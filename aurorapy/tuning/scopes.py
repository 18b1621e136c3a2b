"""The program as the passes see it: its Python scopes, what each name means, and who calls whom."""

from __future__ import annotations

import ast
from collections.abc import Callable, Container, Iterator
from functools import cached_property
from typing import Any

from aurorapy.emit import py
from aurorapy.emit.cycles import callees_first
from aurorapy.emit.names import Names
from aurorapy.options import Options
from aurorapy.tuning.intervals import Interval
from aurorapy.tuning.rules import Effect, Rules

OFTEN = 1000  # calls

COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
_DEFINITIONS = (ast.FunctionDef, ast.Lambda, ast.ClassDef)
_DIVISIONS = (ast.Div, ast.FloorDiv, ast.Mod, ast.LShift, ast.RShift, ast.Pow)
_WRITING = (ast.NamedExpr, ast.Global, ast.Nonlocal, ast.Delete)


class Variable:
    def __init__(self, name: str, scope: Scope | None) -> None:
        self.name = name
        self.scope = scope  # None for a helper or a built-in
        self.stores = self.loads = 0
        self.calls: list[ast.Call] = []  # Each is a load too.
        self.function: Scope | None = None  # if one `def` is all that ever binds it
        self.is_captured = False  # Code outside its own scope reads it.
        self.is_kept = False  # A closure that reads it may outlive the call that made it.
        self.is_volatile = False  # Such code assigns it too, so a call can change it.

    @property
    def escapes(self) -> bool:
        """Whether it is read for anything but to be called."""
        return self.loads > len(self.calls)


class Scope:
    """The top level, a function, a lambda or a class."""

    def __init__(self, node: Any, outer: Scope | None, pool: Names) -> None:
        self.node, self.outer, self._pool = node, outer, pool
        self.variables: dict[str, Variable] = {}  # what each name that it mentions means
        self.variable: Variable | None = None  # the one that can only mean this function
        self.calls: list[tuple[ast.Call, bool]] = []  # those of plain names, and whether each is in a loop
        self.loops: list[ast.While | ast.For] = []
        self.comprehensions: list[ast.expr] = []
        self.ifs: list[ast.If | ast.IfExp] = []
        self.has_unseen_callers = True
        self.returns_a_value = False
        self.allows_walrus = type(node) is not ast.ClassDef
        self._temporaries: dict[str, str] = {}

    @property
    def blocks(self) -> list[list[ast.stmt]]:
        """Its statements: a list for each section of the top level, one for a `def`, none for a lambda."""
        if self.outer is None:
            return self.node  # type: ignore[no-any-return]
        return [] if type(self.node) is ast.Lambda else [self.node.body]

    @property
    def is_def(self) -> bool:
        return type(self.node) is ast.FunctionDef

    def callee(self, node: ast.AST | None) -> Scope | None:
        """The function of the program's that a node calls, if it is known."""
        if type(node) is ast.Call and type(node.func) is ast.Name:
            variable = self.variables.get(node.func.id)
            return variable.function if variable else None
        return None

    def owns(self, name: str) -> bool:
        """Whether no other scope can see a variable. One that a pass has just made is such."""
        variable = self.variables.get(name)
        return not variable or (variable.scope is self and not variable.is_captured)

    def mentions(self, names: Container[str]) -> bool:
        return any(name in names for name in self.variables)

    def variables_in(self, node: ast.AST) -> set[str]:
        """The names in a node, but for helpers and built-ins."""
        known = self.variables
        return {name for name in py.names_in(node) if name not in known or known[name].scope}

    def is_volatile(self, name: str) -> bool:
        return name in self.variables and self.variables[name].is_volatile

    @cached_property
    def names(self) -> Names:
        """A pool for new variables."""
        return self._pool.beside(self.node)

    def twice(self, value: ast.expr, wish: str = "it") -> tuple[ast.expr, ast.expr] | None:
        """`(it := value)` and `it`; or None, where Python allows no `:=`. One wish is one variable."""
        if type(value) is ast.Name or type(value) is ast.Constant:
            return value, py.copy(value)
        if not self.allows_walrus:
            return None
        if wish not in self._temporaries:
            self._temporaries[wish] = self.names.fresh(wish)
        return ast.NamedExpr(py.target(self._temporaries[wish]), value), py.name(self._temporaries[wish])

    def all_blocks(self) -> Iterator[list[ast.stmt]]:
        """Every list of its own statements, the outer ones first. A list may be changed when it is given."""
        pending = self.blocks[::-1]
        while pending:
            yield (block := pending.pop())
            pending += [inner for statement in block for inner in py.blocks_in(statement)][::-1]

    def rewrite(self, rule: Callable[[Any], Any]) -> None:
        """Put `rule(expression)` in place of each of its own expressions but names and constants.

        The inner ones come first.
        """

        def visit(node: Any) -> Any:
            kind = type(node)
            if kind in _DEFINITIONS:
                return node
            fields = node.__dict__
            for field in kind._fields:
                child = fields.get(field)
                if type(child) is list:
                    child[:] = [visit(each) if type(each) in _INNER else each for each in child]
                elif type(child) in _INNER:
                    allowed = self.allows_walrus
                    self.allows_walrus = allowed and kind is not ast.comprehension
                    fields[field] = visit(child)
                    self.allows_walrus = allowed
            return rule(node) if isinstance(node, ast.expr) else node

        if type(self.node) is ast.Lambda and type(self.node.body) in _INNER:
            self.node.body = visit(self.node.body)
        for block in self.blocks:
            for statement in block:
                visit(statement)


# The kinds of node that can hold an expression.
_INNER = {
    kind
    for kind in vars(ast).values()
    if isinstance(kind, type) and issubclass(kind, ast.AST) and kind._fields
} - {ast.Name, ast.Constant}


class Program:
    def __init__(self, sections: list[list[ast.stmt]], rules: Rules, options: Options) -> None:
        self.sections, self.rules, self.options = sections, rules, options
        self.optimize = options.optimize

    def changed(self) -> None:
        """A pass calls this when it has added or moved variables, loops or calls of the program's own."""
        for each in "scopes", "recurses", "busy":
            self.__dict__.pop(each, None)

    @cached_property
    def scopes(self) -> list[Scope]:
        """The top level first, and each scope before those inside it."""
        scopes = [Scope(self.sections, None, self.rules.names)]
        free: dict[str, Variable] = {}
        for scope in scopes:
            scopes += _survey(scope, free, self.rules)
        for scope in scopes:
            if variable := scope.variable:
                if variable.stores == 1 and not variable.is_volatile:
                    variable.function = scope
                    is_exposed = variable.scope is scopes[0] and variable.name in self.rules.exposed
                    escapes = variable.escapes or scope.node.decorator_list
                    scope.has_unseen_callers = bool(is_exposed or escapes or not variable.calls)
                else:
                    scope.variable = None
        return scopes

    @cached_property
    def recurses(self) -> dict[Scope, bool]:
        """Whether each scope can reach itself by known calls. It comes after those that it calls."""
        return callees_first(self.scopes, lambda scope: (callee for callee, _ in known_calls(scope)))

    @cached_property
    def busy(self) -> set[Scope]:
        """The functions that may run often: by recursion, from a loop, or as values that are passed round."""
        times = dict.fromkeys(self.scopes, 0) | {self.scopes[0]: 1}
        for scope, recurses in reversed(self.recurses.items()):
            if recurses or (scope.outer and (not scope.variable or scope.variable.escapes)):
                times[scope] = OFTEN
            for callee, in_loop in known_calls(scope):
                times[callee] += OFTEN if in_loop else min(times[scope], OFTEN)
        return {scope for scope, count in times.items() if count >= OFTEN}

    def effect(self, node: ast.AST, scope: Scope) -> Effect:
        """What a node can do, apart from its operands."""
        if type(node) is ast.Name:
            if not scope.is_volatile(node.id):
                return Effect.PURE
            return Effect.READS if type(node.ctx) is ast.Load else Effect.WRITES
        if "effect" in node.__dict__:
            return node.__dict__["effect"]  # type: ignore[no-any-return]
        if type(node) is ast.Call:
            name = py.called(node) or ""
            if check := self.rules.checks.get(name):
                return self.rules.effects.get(name, Effect.PURE if check.wraps else Effect.FAILS)
            return self.rules.effects.get(name, Effect.WRITES)
        if isinstance(node, ast.BinOp | ast.AugAssign) and type(node.op) in _DIVISIONS:
            right = node.right if isinstance(node, ast.BinOp) else node.value
            by = right.value if type(right) is ast.Constant else None
            return Effect.PURE if isinstance(by, int | float) and by > 0 else Effect.FAILS
        if type(node) is ast.Subscript or type(node) is ast.Attribute:
            return Effect.FAILS if type(node.ctx) is ast.Load else Effect.WRITES
        if isinstance(node, (*COMPREHENSIONS, ast.Starred, ast.Raise, ast.Assert, ast.For, ast.While)):
            return Effect.FAILS
        if isinstance(node, ast.List | ast.Dict | ast.Set | ast.Lambda | ast.FormattedValue):
            return Effect.READS  # Two evaluations give two objects, or may give two texts.
        if type(node) is ast.Compare and _may_look_inside(node, self.rules.anything):
            return Effect.READS
        return Effect.WRITES if isinstance(node, _WRITING) else Effect.PURE

    def effect_of_all(self, scope: Scope, *nodes: ast.AST) -> Effect:
        return max((self.effect(each, scope) for each in py.walk(*nodes)), default=Effect.PURE)


def _may_look_inside(test: ast.Compare, anything: Interval) -> bool:
    """`x in xs` reads the elements of a list. So does `a == b`, unless one side is known to be no list."""
    operators = {*map(type, test.ops)}
    may_be_lists = all(
        isinstance(each.value, bytes)
        if type(each) is ast.Constant
        else vars(each).get("bounds", anything).mixed
        for each in (test.left, *test.comparators)
    )
    return bool(operators & {ast.In, ast.NotIn} or (may_be_lists and operators & {ast.Eq, ast.NotEq}))


def known_calls(scope: Scope) -> Iterator[tuple[Scope, bool]]:
    """The callee of each call whose callee is known, and whether the call is in a loop."""
    return ((callee, in_loop) for call, in_loop in scope.calls if (callee := scope.callee(call)))


def _survey(scope: Scope, free: dict[str, Variable], rules: Rules) -> list[Scope]:
    """Find what the names of one scope mean, by Python's rules. Gives the scopes right inside it."""
    inner: list[Scope] = []
    loads: list[str] = []
    stores: list[str] = []
    outer_names: dict[str, type] = {}
    shadowing: set[str] = set()  # the variables of comprehensions

    def visit(pending: list[Any], in_loop: bool, allows_walrus: bool) -> None:
        while pending:
            node = pending.pop()
            kind = type(node)
            if kind is ast.Name:
                (loads if type(node.ctx) is ast.Load else stores).append(node.id)
            elif kind is list:
                pending += node
            elif kind not in _INNER:
                pass
            elif kind not in _NOTABLE:
                pending += node.__dict__.values()
            elif kind is ast.Call:
                if type(node.func) is ast.Name:
                    scope.calls.append((node, in_loop))
                pending += node.func, node.args, node.keywords
            elif kind in _DEFINITIONS:
                inner.append(Scope(node, scope, rules.names))
                inner[-1].allows_walrus &= allows_walrus
                stores.extend([] if kind is ast.Lambda else [node.name])
                pending += getattr(node, "decorator_list", None), getattr(node, "bases", None)
                pending += [] if kind is ast.ClassDef else [node.args.defaults, node.args.kw_defaults]
            elif kind is ast.While or kind is ast.For:
                scope.loops.append(node)
                visit([*node.__dict__.values()], True, allows_walrus)
            elif kind in COMPREHENSIONS:
                scope.comprehensions.append(node)
                for each in node.generators:
                    shadowing.update(names := py.names_in(each.target))
                    loads.extend(names)
                    visit([each.iter], in_loop, False)
                    visit([each.ifs], True, allows_walrus)
                visit([v for field, v in ast.iter_fields(node) if field != "generators"], True, allows_walrus)
            elif kind is ast.Global or kind is ast.Nonlocal:
                outer_names.update(dict.fromkeys(node.names, kind))
            else:
                if kind is ast.If or kind is ast.IfExp:
                    scope.ifs.append(node)
                elif kind is ast.Return:
                    scope.returns_a_value |= node.value is not None
                elif kind is ast.AugAssign:
                    loads.extend([node.target.id] if type(node.target) is ast.Name else [])
                elif node.name:  # It is a pattern or a handler, which binds a name.
                    stores.append(node.name)
                pending += node.__dict__.values()

    if scope.outer and type(scope.node) is not ast.ClassDef:
        stores += [each.arg for each in py.all_parameters(scope.node.args)]
    visit([scope.node.body if scope.outer else scope.node], False, scope.allows_walrus)

    variables = scope.variables
    for name in stores:
        if name not in variables and (name not in outer_names or not scope.outer):
            variables[name] = variable = Variable(name, scope)
            if not scope.outer:
                variable.is_volatile = name in rules.rebound
                variable.is_captured = variable.is_volatile or name in rules.exposed
    for name in dict.fromkeys([*stores, *loads, *outer_names]):
        if name not in variables:
            variables[name] = _outer_variable(name, scope, outer_names.get(name) is ast.Global, free)
            variables[name].is_volatile |= name in outer_names or (
                not variables[name].scope and name in rules.rebound
            )
    for name in stores:
        variables[name].stores += 1
    for name in loads:
        variables[name].loads += 1
    for name in shadowing & variables.keys():  # It no longer means just one function.
        variables[name].stores += 1
    for call, _ in scope.calls:
        variables[call.func.id].calls.append(call)  # type: ignore[attr-defined]
    for each in inner if type(scope.node) is not ast.ClassDef else ():
        each.variable = variables[each.node.name] if each.is_def else None
    return inner[::-1]


_NOTABLE = {
    *(ast.Call, ast.While, ast.For, ast.If, ast.IfExp, ast.Global, ast.Nonlocal, ast.AugAssign),
    *(ast.Return, ast.MatchAs, ast.MatchStar, ast.ExceptHandler, *_DEFINITIONS, *COMPREHENSIONS),
}


def _scopes_between(inner: Scope | None, outer: Scope | None) -> Iterator[Scope]:
    while inner and inner is not outer:
        yield inner
        inner = inner.outer


def _is_brief(function: Scope) -> bool:
    """A front end notes `brief=True` on a callback that is used up where it is made."""
    return bool(function.outer and vars(function.node).get("brief"))


def _outer_variable(name: str, scope: Scope, is_global: bool, free: dict[str, Variable]) -> Variable:
    outer = scope.outer
    while outer:
        is_skipped = type(outer.node) is ast.ClassDef or (is_global and outer.outer)
        if not is_skipped and (variable := outer.variables.get(name)):
            variable.is_captured = True
            variable.is_kept |= not all(map(_is_brief, _scopes_between(scope, variable.scope)))
            return variable
        outer = outer.outer
    if name not in free:
        free[name] = Variable(name, None)
    return free[name]
