"""Works out what each expression can be, by following values from where they are made to where they go.

Each expression, variable, element and field has a cell of `kinds`, and each construct adds rules such as
"whatever is in this cell is in that one too". The cells grow until all the rules hold (this is 0-CFA).
"""

import math
from collections import defaultdict

from aurorapy.noa import syntax as s
from aurorapy.noa.analysis import builders
from aurorapy.noa.analysis.conditions import Claim, Conditions
from aurorapy.noa.analysis.heap import Heap
from aurorapy.noa.analysis.kinds import NUMBERS, FunctionSite, Kind, ListSite, ObjectSite, Usage, Value
from aurorapy.noa.analysis.numbers import Values
from aurorapy.noa.builtins import Builtin
from aurorapy.noa.scopes import Declared, Resolution, Variable

Earlier = dict[Variable | None, list[Kind]]  # what the variables of a session's earlier entries can be

Path = tuple[object, ...]  # the way from a literal to one inside it
Table = dict[Path, ListSite | ObjectSite]

MAX_POSITIONS = 8
# What each claim rules out. A sign turns positive, because every number needs one: a NaN passes `x >= 0`.
_RULED_OUT: dict[Claim, tuple[Value, Value | None]] = {
    "is not nil": (Kind.NIL, None),
    "is not zero": (Kind.ZERO, Kind.POSITIVE),
    "is not negative": (Kind.NEGATIVE, Kind.POSITIVE),
}
# What needs no passage: it is no number, or else its parts have passages of their own.
_NO_NUMBER = s.String | s.Boolean | s.Nil | s.Lambda | s.ListLiteral | s.ObjectLiteral
_UNPASSED = _NO_NUMBER | s.Block | s.If | s.Loop | s.Jump


class Flow(Heap):
    """The rules for each construct of a program."""

    def __init__(
        self, resolution: Resolution, conditions: Conditions, gives_value: bool, earlier: Earlier
    ) -> None:
        """With `gives_value`, the program's value goes to a caller in Python."""
        super().__init__()
        self.resolution, self.conditions, self.earlier = resolution, conditions, earlier
        # One for each time that it is followed.
        self.cells: dict[s.Expression | Declared, list[Values]] = defaultdict(list)
        self.declared: dict[Declared, Values] = {}
        self.functions: dict[s.Function, Usage] = defaultdict(Usage)
        self.loops: dict[s.Loop, Usage] = defaultdict(Usage)
        self.builders = builders.list_builders(resolution)
        self.following: list[s.Function] = []  # the functions that we are in
        self.builder_depth = 0
        self.builtins: dict[Values, Builtin] = {}  # the cells that hold one and nothing else
        self.writes: list[s.Access] = []
        self.returned = Values()
        if gives_value:
            self.flow(self.returned, self.escape)
        self.broken = Values()
        self.flow(self.visit(resolution.program), self.returned)
        self.numbers.solve(resolution.is_open)
        # Whether other code may call the program's functions, and so see any error that they raise.
        gives_function = gives_value and any(each.has_escaped for each in self.functions.values())
        self.has_callers = resolution.is_open or gives_function
        self.numbers.choose_ints(self.has_callers)

    def visit(self, node: s.Expression) -> Values:
        return self.note(node, self.evaluate(node))

    def passed(self, node: s.Expression) -> Values:
        """Visit an expression whose value is stored, passed or returned."""
        cell = self.visit(node)
        return (
            cell if isinstance(node, _UNPASSED) or cell in self.builtins else self.numbers.passed(node, cell)
        )

    def note(self, node: s.Expression, cell: Values) -> Values:
        self.cells[node].append(cell)
        return cell

    def evaluate(self, node: s.Expression) -> Values:
        match node:
            case s.Name():
                return self.name(node)
            case s.Number():
                return self.numbers.literal(node.value)
            case s.Binary() | s.Unary() if (number := s.literal_number(node)) is not None:
                return self.numbers.literal(number)
            case s.Binary():
                return self.binary(node, self.visit(node.left), self.visit(node.right))
            case s.Call():
                return self.call(node)
            case s.Block():
                return self.block(node)
            case s.Access():
                return self.field(self.visit(node.owner), self.key(node.key))
            case s.Index():
                lists, index = self.visit(node.owner), self.visit(node.index)
                self.numbers.use_as_index(node.index, index)
                position = node.index.value if isinstance(node.index, s.Number) else math.inf
                return self.elements(lists, int(position) if position < MAX_POSITIONS else None)
            case s.If():
                for branch in node.branches:
                    self.visit(branch.test)
                return self.union([self.visit(each) for each in s.arms(node)])
            case s.String():
                for part in node.parts:
                    self.key(part)
                return self.string
            case s.Boolean():
                return self.boolean
            case s.Nil():
                return self.nil
            case s.Unary():
                return self.unary(node, self.visit(node.operand))
            case s.Logical():
                *firsts, last = [self.visit(each) for each in node.operands]
                decides = _if_false if node.operator == "and" else _if_true
                return self.union([*(self.mapped(each, decides) for each in firsts), last])
            case s.ListLiteral() | s.ObjectLiteral():
                return self.literal(node, {}, ())
            case s.Lambda():
                return Values(self.function(node))
            case s.Loop():
                return self.loop(node)
            case s.Jump():
                if node.keyword != "continue":
                    value = self.passed(node.value) if node.value else self.nil
                    self.flow(value, self.returned if node.keyword == "return" else self.broken)
                return Values()

    # ---- Names and statements ----

    def name(self, node: s.Name) -> Values:
        meaning = self.resolution.meaning(node)
        if isinstance(meaning, Builtin):
            cell = Values(Kind.FOREIGN)
            self.builtins[cell] = meaning
            return cell
        if meaning is None or meaning not in self.declared:
            return self.foreign if isinstance(meaning, s.Func) else Values(*self.earlier.get(meaning, ()))
        changes = dict(
            _RULED_OUT[each] for each in self.conditions.claims.get(node, ()) if each in _RULED_OUT
        )
        cell = self.declared[meaning]
        return self.mapped(cell, lambda value: changes.get(value, value)) if changes else cell

    def declare(self, declared: Declared, cell: Values) -> Values:
        self.declared[declared] = cell
        self.cells[declared].append(cell)
        return cell

    def block(self, block: s.Block) -> Values:
        for statement in block.statements:
            if isinstance(statement, s.Func):
                self.declare(statement, Values())
        for statement in block.statements:
            match statement:
                case s.Let():
                    self.let(statement)
                case s.Assign():
                    self.assign(statement)
                case s.Func():
                    site = self.function(statement)
                    self.send(site, self.declared[statement])
                    if self.resolution.is_open and block is self.resolution.program:
                        self.send(site, self.escape)
                case _:
                    self.visit(statement)
        if block.result:
            return self.passed(block.result)
        return Values() if block in self.conditions.endless else self.nil

    def let(self, let: s.Let) -> None:
        variable = self.resolution.variables[let]
        cell = self.union([self.passed(let.value)]) if variable.changes else self.visit(let.value)
        self.declare(variable, cell)
        if variable.exposed:
            self.flow(cell, self.escape)
            if variable.mutable:
                self.send(Kind.UNKNOWN, cell)

    def assign(self, assign: s.Assign) -> None:
        target, stored = assign.target, self.resolution.stored[assign]
        if not assign.operator:
            self.visit(target)
        value = self.passed(stored)
        if isinstance(target, s.Index):
            self.change(self.cells[target.owner][-1], self.running.written, value)
        elif isinstance(target, s.Access):
            self.store_field(self.cells[target.owner][-1], s.fixed_key(target.key), value)
            self.writes.append(target)
        elif variable := self.resolution.variable(target):
            self.flow(value, self.declared.get(variable, self.escape))

    def function(self, node: s.Function) -> FunctionSite:
        site = FunctionSite(node, [Values() for _ in node.parameters], Values(), self.functions[node])
        site.usage.results.append(site.result)
        for parameter, cell in zip(node.parameters, site.parameters, strict=True):
            self.declare(self.resolution.variables[parameter], cell)
        outer = self.running, self.returned
        self.running, self.returned = site.usage, site.result
        self.following.append(node)
        self.flow(self.passed(node.body), site.result)
        self.following.pop()
        self.running, self.returned = outer
        return site

    def loop(self, node: s.Loop) -> Values:
        outer, result = (self.running, self.broken), Values()
        self.running.callees[self.loops[node]] = math.inf
        self.running, self.broken = self.loops[node], result
        self.visit(node.body)
        self.running, self.broken = outer
        return result

    # ---- Operators ----

    def unary(self, node: s.Unary, operand: Values) -> Values:
        if node.operator == "-":
            return self.numbers.arithmetic(node, Values(Kind.ZERO), operand)
        return operand if node.operator == "+" else self.boolean

    def binary(self, node: s.Binary, left: Values, right: Values) -> Values:
        if node.operator in s.ARITHMETIC:
            self.running.sums += math.inf if node.operator == "*" else 1
            return self.numbers.arithmetic(node, left, right)
        for operand in node.left, node.right:
            self.numbers.ignore_sign_of_zero(operand, self.nil)
        if node.operator in ("==", "!=") and not (s.is_constant(node.left) or s.is_constant(node.right)):
            self.flow(left, self.compare)
            self.flow(right, self.compare)
        return self.boolean

    # ---- Lists and objects ----

    def key(self, key: s.Key) -> str | None:
        if not isinstance(key, str):
            self.flow(self.visit(key), self.show)
        return s.fixed_key(key)

    def literal(self, node: s.Expression, table: Table, path: Path) -> Values:
        """The rows of a table share their sites. A site for each would soon overfill a cell."""
        if not isinstance(node, s.ListLiteral | s.ObjectLiteral):
            return self.passed(node)
        site = (
            self.list_(node, table, path)
            if isinstance(node, s.ListLiteral)
            else self.object_(node, table, path)
        )
        return self.note(node, Values(site))

    def list_(self, node: s.ListLiteral, table: Table, path: Path) -> ListSite:
        site = table.setdefault(path, self.list_site())
        assert isinstance(site, ListSite)
        site.lengths.add(len(node.elements))
        is_short = len(node.elements) <= MAX_POSITIONS
        for position, element in enumerate(node.elements):
            if is_short and position == len(site.positions):
                site.positions.append(Values())
                self.flow(site.positions[position], site.elements)
            value = self.literal(element, table, (*path, position if is_short else None))
            self.flow(value, site.positions[position] if is_short else site.added)
        return site

    def object_(self, node: s.ObjectLiteral, table: Table, path: Path) -> ObjectSite:
        last_is_mutable = {self.key(each.key): each.mutable for each in node.fields}
        has_computed_keys = None in last_is_mutable
        keys = {key for key in last_is_mutable if key is not None}
        mutable = set() if has_computed_keys else {key for key in keys if last_is_mutable[key]}
        path = (*path, (node.dynamic, frozenset(last_is_mutable.items())))
        site = table.setdefault(
            path, ObjectSite(node.dynamic, keys, mutable, has_computed_keys, Values(), Values())
        )
        assert isinstance(site, ObjectSite)
        self.objects.append(site)
        self.flow(site.computed, site.any_field)
        for each in node.fields:
            key = s.fixed_key(each.key)
            self.flow(self.literal(each.value, table, (*path, key)), self.slot(site, key))
        return site

    # ---- Calls ----

    def call(self, node: s.Call) -> Values:
        callees, arguments = self.visit(node.callee), [self.passed(each) for each in node.arguments]
        callee = self.resolution.meaning(node.callee)
        is_builder = callee in self.builders and self.builder_depth < builders.MAX_DEPTH
        if is_builder and isinstance(callee, s.Func) and callee not in self.following:
            self.builder_depth += 1
            callees = Values(self.function(callee))
            self.builder_depth -= 1
        return self.apply(callees, arguments, node)

    def apply(
        self, callees: Values, arguments: list[Values], call: s.Call | None, indexed: bool = False
    ) -> Values:
        if not (builtin := self.builtins.get(callees)):
            return super().apply(callees, arguments, call, indexed)
        given = [*arguments, self.numbers.count()] if indexed else arguments
        return self.builtin(builtin.name, given, call) if len(given) >= builtin.required else Values()

    def builtin(self, name: str, arguments: list[Values], call: s.Call | None) -> Values:
        match name, arguments:
            case "print" | "toString" | "readFile" | "writeFile" | "getInput", _:
                for argument in arguments:
                    self.flow(argument, self.show)
                results = {
                    "print": self.nil,
                    "writeFile": self.boolean,
                    "readFile": self.union([self.string, self.nil]),
                }
                return results.get(name, self.string)
            case "length", _:
                return self.numbers.count()
            case "push", [xs, value, *_]:
                self.change(xs, self.running.resized, value)
                return self.nil
            case "pop", [xs, *_]:
                self.change(xs, self.running.resized, Values())
                is_sure = call and self.conditions.has_element(call)
                return self.elements(xs) if is_sure else self.union([self.elements(xs), self.nil])
            case "append", [xs, value, *_]:
                return self.new_list([self.elements(xs), value])
            case "concat", [xs, ys, *_]:
                return self.new_list([self.elements(xs), self.elements(ys)])
            case "reverse" | "slice", [xs, *_]:
                return self.new_list([self.elements(xs)])
            case "discard", [value, *_]:
                self.flow(value, self.escape)
                return self.foreign
            case "random", _:
                return Values(*(each for each in Kind if each in NUMBERS - {Kind.INT}))
            case "reduce", [xs, f] | [xs, _, f, *_]:
                elements = self.elements(xs)
                total = self.union([arguments[1] if len(arguments) > 2 else elements])
                self.flow(self.apply(f, [total, elements], None), total)
                return total
        return self.walk(name, self.elements(arguments[0]), arguments[1])

    def walk(self, name: str, elements: Values, f: Values) -> Values:
        """The built-ins that call `f` with each element."""
        results = self.apply(f, [elements], None, indexed=name in ("map", "flatMap", "filter"))
        if name in ("any", "all", "find"):
            return self.union([elements if name == "find" else self.boolean, self.nil])
        return self.new_list([{"map": results, "filter": elements}.get(name) or self.elements(results)])


def _if_false(value: Value) -> Value | None:
    return value if value in (Kind.NIL, Kind.BOOLEAN, Kind.UNKNOWN) else None


def _if_true(value: Value) -> Value | None:
    return None if value is Kind.NIL else value
