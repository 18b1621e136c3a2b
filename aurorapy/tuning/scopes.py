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

Pairs = list[tuple[str, ast.expr]]

COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
_DEFINITIONS = {ast.FunctionDef, ast.Lambda, ast.ClassDef}
DIVISIONS = (ast.Div, ast.FloorDiv, ast.Mod, ast.LShift, ast.RShift, ast.Pow)
_EFFECTS: dict[type, Effect] = {
    # Two evaluations give two objects, or may give two texts.
    **dict.fromkeys([ast.List, ast.Dict, ast.Set, ast.Lambda, ast.FormattedValue], Effect.READS),
    **dict.fromkeys([*COMPREHENSIONS, ast.Starred, ast.Raise, ast.Assert, ast.For, ast.While], Effect.FAILS),
    **dict.fromkeys([ast.NamedExpr, ast.Global, ast.Nonlocal, ast.Delete], Effect.WRITES),
}
_REWRITTEN = {  # for each kind of node that `Scope.rewrite` enters, the fields that it has to look at
    kind: [each for each in kind._fields if each not in ("ctx", "op", "ops", "attr", "type_comment")]
    for kind in py.INNER - _DEFINITIONS
}


class Variable:
    stores = loads = 0
    function: Scope | None = None  # if one `def` is all that ever binds it
    is_captured = False  # Code outside its own scope reads it.
    is_kept = False  # A closure that reads it may outlive the call that made it.
    is_volatile = False  # Such code assigns it too, so a call can change it.

    def __init__(self, name: str, scope: Scope | None) -> None:
        self.name = name
        self.scope = scope  # None for a helper or a built-in
        self.targets: list[ast.Name] = []  # the stores, but for parameters and definitions
        self.calls: list[ast.Call] = []  # Each is a load too.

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

    @cached_property
    def callees(self) -> list[tuple[Scope, bool]]:
        """The callee of each call whose callee is known, and whether the call is in a loop."""
        return [(callee, in_loop) for call, in_loop in self.calls if (callee := self.callee(call))]

    def arguments(self, call: ast.Call) -> Pairs | None:
        """Each of its parameters with its value in a call, in the order of evaluation.

        An argument that no parameter takes goes with `_`. Gives None unless they pair up plainly.
        """
        signature = self.node.args
        positional, names = [each.arg for each in signature.args], py.parameter_names(signature)
        surplus = call.args[len(positional) :]
        if ast.Starred in map(type, call.args) or (surplus and not signature.vararg):
            return None
        pairs: Pairs = [*zip(positional, call.args, strict=False), *[("_", each) for each in surplus]]
        for each in call.keywords:
            if not each.arg or not (each.arg in names or signature.kwarg):
                return None
            pairs.append((each.arg if each.arg in names else "_", each.value))
        given = dict(pairs)
        for name in [each for each in names if each not in given]:
            default = py.defaults(signature).get(name)
            is_a_helper = (
                type(default) is ast.Name and self.outer and not self.outer.variables[default.id].scope
            )
            if not default or not (is_a_helper or type(default) is ast.Constant):
                return None
            pairs.append((name, py.copy(default)))
        return pairs

    def reads(self, name: str) -> bool:
        return name in self.variables and self.variables[name].loads > 0

    def owns(self, name: str) -> bool:
        """Whether no other scope can see a variable. One that a pass has just made is such."""
        variable = self.variables.get(name)
        return not variable or (variable.scope is self and not variable.is_captured)

    def mentions(self, names: Container[str]) -> bool:
        return any(map(names.__contains__, self.variables))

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
            for statement in reversed(block):
                pending += py.blocks_in(statement)[::-1]

    def statements(self) -> list[ast.stmt]:
        return [each for block in self.all_blocks() for each in block]

    def rewrite(self, rule: Callable[[Any], Any]) -> None:
        """Put `rule(expression)` in place of each of its own expressions but names and constants.

        The inner ones come first.
        """

        def visit(node: Any) -> Any:
            kind, fields, allowed = type(node), node.__dict__, self.allows_walrus
            for field in _REWRITTEN[kind]:
                child = fields.get(field)
                if type(child) in _REWRITTEN:
                    self.allows_walrus = allowed and kind is not ast.comprehension
                    fields[field] = visit(child)
                    self.allows_walrus = allowed
                elif type(child) is list:
                    for index, each in enumerate(child):
                        if type(each) in _REWRITTEN:
                            child[index] = visit(each)
            return rule(node) if kind in py.EXPRESSIONS else node

        if type(self.node) is ast.Lambda and type(self.node.body) in _REWRITTEN:
            self.node.body = visit(self.node.body)
        for block in self.blocks:
            for statement in block:
                if type(statement) in _REWRITTEN:
                    visit(statement)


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
            scopes += _Survey(scope, self.rules).run(free)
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
        return callees_first(self.scopes, lambda scope: (callee for callee, _ in scope.callees))

    @cached_property
    def busy(self) -> set[Scope]:
        """The functions that may run often: by recursion, from a loop, or as values that are passed round."""
        times = dict.fromkeys(self.scopes, 0) | {self.scopes[0]: 1}
        for scope, recurses in reversed(self.recurses.items()):
            if recurses or (scope.outer and (not scope.variable or scope.variable.escapes)):
                times[scope] = OFTEN
            for callee, in_loop in scope.callees:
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
            check = self.rules.check_of(node)
            usual = Effect.WRITES if not check else Effect.PURE if check.wraps else Effect.FAILS
            return self.rules.effects.get(py.called(node) or "", usual)
        if isinstance(node, (ast.BinOp, ast.AugAssign)) and type(node.op) in DIVISIONS:
            right = node.right if isinstance(node, ast.BinOp) else node.value
            by = right.value if type(right) is ast.Constant else None
            return Effect.PURE if isinstance(by, int | float) and by > 0 else Effect.FAILS
        if type(node) is ast.Subscript or type(node) is ast.Attribute:
            return Effect.FAILS if type(node.ctx) is ast.Load else Effect.WRITES
        if type(node) is ast.Compare and _may_look_inside(node, self.rules.anything):
            return Effect.READS
        return _EFFECTS.get(type(node), Effect.PURE)

    def effect_of_all(self, scope: Scope, *nodes: ast.AST) -> Effect:
        return max(
            [self.effect(each, scope) for each in py.walk(*nodes) if each._fields], default=Effect.PURE
        )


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


class _Survey:
    """Finds what the names of one scope mean, by Python's rules, and lists its calls, loops and choices."""

    def __init__(self, scope: Scope, rules: Rules) -> None:
        self.scope, self.rules = scope, rules
        self.inner: list[Scope] = []
        self.loads: list[str] = []
        self.stores: list[tuple[str, Any]] = []  # each with its target, if it has one
        self.declared: dict[str, type] = {}  # `global` or `nonlocal`
        self.shadowing: list[str] = []  # the variables of comprehensions

    def run(self, free: dict[str, Variable]) -> list[Scope]:
        """Gives the scopes right inside this one. `free` holds the names that no scope binds."""
        scope, variables, rebound = self.scope, self.scope.variables, self.rules.rebound
        is_a_class = type(scope.node) is ast.ClassDef
        if scope.outer and not is_a_class:
            self.stores += [(each.arg, None) for each in py.all_parameters(scope.node.args)]
        self.visit([scope.node.body if scope.outer else scope.node], False, scope.allows_walrus)

        for name, _ in self.stores:
            if name not in variables and (name not in self.declared or not scope.outer):
                variables[name] = variable = Variable(name, scope)
                if not scope.outer:
                    variable.is_volatile = name in rebound
                    variable.is_captured = name in rebound or name in self.rules.exposed
        for name in *self.declared, *self.loads, *self.shadowing:
            if name not in variables:
                variable = _outer_variable(name, scope, self.declared.get(name) is ast.Global, free)
                variable.is_volatile |= name in self.declared or (not variable.scope and name in rebound)
                variables[name] = variable

        for name in self.loads:
            variables[name].loads += 1
        for name in self.shadowing:  # It no longer means just one function.
            variables[name].stores += 1
        for name, target in self.stores:
            variables[name].stores += 1
            variables[name].targets += [target] if target else []
        for call, _ in scope.calls:
            variables[call.func.id].calls.append(call)  # type: ignore[attr-defined]
        for each in self.inner:
            each.variable = variables[each.node.name] if each.is_def and not is_a_class else None
        return self.inner[::-1]

    def visit(self, pending: list[Any], in_loop: bool, allows_walrus: bool) -> None:
        scope = self.scope
        while pending:
            node = pending.pop()
            kind = type(node)
            if kind not in _SURVEYED:
                continue
            if kind is list:
                pending += node
            elif kind is ast.Name:
                if type(node.ctx) is ast.Load:
                    self.loads.append(node.id)
                else:
                    self.stores.append((node.id, node))
            elif kind not in _NOTABLE:
                pending += node.__dict__.values()
            elif kind is ast.Call:
                if type(node.func) is ast.Name:
                    scope.calls.append((node, in_loop))
                pending += node.func, *node.args, *node.keywords
            elif kind in _DEFINITIONS:
                self.inner.append(Scope(node, scope, self.rules.names))
                self.inner[-1].allows_walrus &= allows_walrus
                self.stores += [] if kind is ast.Lambda else [(node.name, None)]
                pending += getattr(node, "decorator_list", None), getattr(node, "bases", None)
                pending += [] if kind is ast.ClassDef else [node.args.defaults, node.args.kw_defaults]
            elif kind is ast.While or kind is ast.For:
                scope.loops.append(node)
                self.visit([*node.__dict__.values()], True, allows_walrus)
            elif kind in COMPREHENSIONS:
                self.comprehension(node, in_loop, allows_walrus)
            else:
                if kind is ast.If or kind is ast.IfExp:
                    scope.ifs.append(node)
                elif kind is ast.Return:
                    scope.returns_a_value |= node.value is not None
                elif kind is ast.AugAssign:
                    self.loads += [node.target.id] if type(node.target) is ast.Name else []
                elif kind is ast.Global or kind is ast.Nonlocal:
                    self.declared.update(dict.fromkeys(node.names, kind))
                pending += node.__dict__.values()

    def comprehension(self, node: Any, in_loop: bool, allows_walrus: bool) -> None:
        """Its variables hide those of the scope, everywhere but in what it first goes through."""
        self.scope.comprehensions.append(node)
        first, *later = [each.iter for each in node.generators]
        self.visit([first], in_loop, False)
        own, start = py.names_in([each.target for each in node.generators]), len(self.loads)
        self.visit(later, in_loop, False)
        self.visit([*py.operands(node), *(each.ifs for each in node.generators)], True, allows_walrus)
        self.loads[start:] = [name for name in self.loads[start:] if name not in own]
        self.shadowing += sorted(own)


_SURVEYED = {*py.INNER, ast.Name, list}
_NOTABLE = {
    *(ast.Call, ast.While, ast.For, ast.If, ast.IfExp, ast.Global, ast.Nonlocal, ast.AugAssign),
    *(ast.Return, *_DEFINITIONS, *COMPREHENSIONS),
}


def _outer_variable(name: str, scope: Scope, is_global: bool, free: dict[str, Variable]) -> Variable:
    outer = scope.outer
    while outer:
        is_skipped = type(outer.node) is ast.ClassDef or (is_global and outer.outer)
        if not is_skipped and (variable := outer.variables.get(name)):
            variable.is_captured = True
            # A front end notes `brief=True` on a callback that is used up where it is made.
            while scope.outer and scope is not variable.scope:
                variable.is_kept |= not vars(scope.node).get("brief")
                scope = scope.outer
            return variable
        outer = outer.outer
    if name not in free:
        free[name] = Variable(name, None)
    return free[name]
