"""Works out what each expression can be, by following values from where they are made to where they go.

Each expression, variable, element and field has a cell of `kinds`, and each construct adds rules such as
"whatever is in this cell is in that one too". The cells grow until all the rules hold (this is 0-CFA).
"""

import math
from collections import defaultdict

from aurorapy.noa import syntax as s
from aurorapy.noa.analysis import builders
from aurorapy.noa.analysis.conditions import Conditions
from aurorapy.noa.analysis.heap import Heap, Values
from aurorapy.noa.analysis.kinds import FunctionSite, Kind, ListSite, ObjectSite, Usage, Value
from aurorapy.noa.builtins import Builtin
from aurorapy.noa.scopes import Declared, Resolution, Variable

Earlier = dict[Variable | None, list[Kind]]  # what the variables of a session's earlier entries can be

Path = tuple[object, ...]  # the way from a literal to one inside it
Table = dict[Path, ListSite | ObjectSite]

MAX_POSITIONS = 8
_MAYBE_NAN = Kind.NAN, Kind.UNKNOWN


class Flow(Heap):
    """The rules for each construct of a program."""

    def __init__(
        self, resolution: Resolution, conditions: Conditions, gives_value: bool, earlier: Earlier
    ) -> None:
        """With `gives_value`, the program's value goes to a caller in Python."""
        super().__init__()
        self.resolution, self.conditions, self.earlier = resolution, conditions, earlier
        self.cells: dict[s.Expression, list[Values]] = defaultdict(list)  # one for each time it is followed
        self.holders: dict[Declared, list[Values]] = defaultdict(list)  # likewise
        self.declared: dict[Declared, Values] = {}
        self.functions: dict[s.Function, Usage] = defaultdict(Usage)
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
        self.solve()

    def visit(self, node: s.Expression) -> Values:
        return self.note(node, self.evaluate(node))

    def note(self, node: s.Expression, cell: Values) -> Values:
        self.cells[node].append(cell)
        return cell

    def evaluate(self, node: s.Expression) -> Values:
        match node:
            case s.Name():
                return self.name(node)
            case s.Number():
                return Values(Kind.NUMBER if node.value else Kind.ZERO)
            case s.Binary():
                return self.binary(node, self.visit(node.left), self.visit(node.right))
            case s.Call():
                return self.call(node)
            case s.Block():
                return self.block(node)
            case s.Access():
                return self.field(self.visit(node.owner), self.key(node.key))
            case s.Index():
                lists, _ = self.visit(node.owner), self.visit(node.index)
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
                decides = _may_be_false if node.operator == "and" else _may_be_true
                return self.union([*(self.filtered(each, decides) for each in firsts), last])
            case s.ListLiteral() | s.ObjectLiteral():
                return self.literal(node, {}, ())
            case s.Lambda():
                return Values(self.function(node))
            case s.Loop():
                outer, self.broken = self.broken, Values()
                self.visit(node.body)
                result, self.broken = self.broken, outer
                return result
            case s.Jump():
                if node.keyword != "continue":
                    value = self.visit(node.value) if node.value else self.nil
                    returned = self.inside.result if self.inside else self.returned
                    self.flow(value, returned if node.keyword == "return" else self.broken)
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
        cell = self.declared[meaning]
        return self.filtered(cell, _may_be_true) if self.conditions.is_present(node) else cell

    def declare(self, declared: Declared, cell: Values) -> Values:
        self.declared[declared] = cell
        self.holders[declared].append(cell)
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
            return self.visit(block.result)
        return Values() if block in self.conditions.endless else self.nil

    def let(self, let: s.Let) -> None:
        variable, value = self.resolution.variables[let], self.visit(let.value)
        cell = self.declare(variable, self.union([value]) if variable.changes else value)
        if variable.exposed:
            self.flow(cell, self.escape)
            if variable.mutable:
                self.send(Kind.UNKNOWN, cell)

    def assign(self, assign: s.Assign) -> None:
        place, stored = assign.target, self.resolution.stored[assign]
        old, value = self.visit(place), self.visit(assign.value)
        if assign.operator:
            assert isinstance(stored, s.Binary)
            value = self.note(stored, self.binary(stored, old, value))
        if isinstance(place, s.Index):
            self.store_element(self.cells[place.owner][-1], value)
        elif isinstance(place, s.Access):
            self.store_field(self.cells[place.owner][-1], s.fixed_key(place.key), value)
            self.writes.append(place)
        elif variable := self.resolution.variable(place):
            self.flow(value, self.declared.get(variable, self.escape))

    def function(self, node: s.Function) -> FunctionSite:
        site = FunctionSite(node, [Values() for _ in node.parameters], Values(), self.functions[node])
        site.usage.results.append(site.result)
        for parameter, cell in zip(node.parameters, site.parameters, strict=True):
            self.declare(self.resolution.variables[parameter], cell)
        outer, self.inside = self.inside, site
        self.following.append(node)
        self.flow(self.visit(node.body), site.result)
        self.following.pop()
        self.inside = outer
        return site

    # ---- Operators ----

    def unary(self, node: s.Unary, operand: Values) -> Values:
        if node.operator == "-":
            return operand if isinstance(node.operand, s.Number) else self.nan_only_from(operand)
        return operand if node.operator == "+" else self.boolean

    def binary(self, node: s.Binary, left: Values, right: Values) -> Values:
        if node.operator in s.ARITHMETIC:
            for literal, other in (node.right, left), (node.left, right):
                if (number := s.literal_number(literal)) and math.isfinite(number):
                    return self.nan_only_from(other)
            return self.any_number
        if node.operator in ("==", "!=") and not (s.is_constant(node.left) or s.is_constant(node.right)):
            self.flow(left, self.compare)
            self.flow(right, self.compare)
        return self.boolean

    def nan_only_from(self, operand: Values) -> Values:
        """Arithmetic with a finite number other than 0 makes no new NaN."""
        result = Values(Kind.NUMBER, Kind.ZERO)
        self.flow(operand, lambda value: self.send(Kind.NAN, result) if value in _MAYBE_NAN else None)
        return result

    # ---- Lists and objects ----

    def key(self, key: s.Key) -> str | None:
        if not isinstance(key, str):
            self.flow(self.visit(key), self.show)
        return s.fixed_key(key)

    def literal(self, node: s.Expression, table: Table, path: Path) -> Values:
        """The rows of a table share their sites. A site for each would soon overfill a cell."""
        if not isinstance(node, s.ListLiteral | s.ObjectLiteral):
            return self.visit(node)
        site = (
            self.list_(node, table, path)
            if isinstance(node, s.ListLiteral)
            else self.object_(node, table, path)
        )
        return self.note(node, Values(site))

    def list_(self, node: s.ListLiteral, table: Table, path: Path) -> ListSite:
        site = table.setdefault(path, self.list_site())
        assert isinstance(site, ListSite)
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
        self.flow(site.computed, site.any_field)
        for each in node.fields:
            key = s.fixed_key(each.key)
            self.flow(self.literal(each.value, table, (*path, key)), self.slot(site, key))
        return site

    # ---- Calls ----

    def call(self, node: s.Call) -> Values:
        callees, arguments = self.visit(node.callee), [self.visit(each) for each in node.arguments]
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
        given = [*arguments, self.count] if indexed else arguments
        return self.builtin(builtin.name, given) if len(given) >= builtin.required else Values()

    def builtin(self, name: str, arguments: list[Values]) -> Values:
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
                return self.count
            case "push", [xs, value, *_]:
                self.store_element(xs, value)
                return self.nil
            case "pop", [xs, *_]:
                return self.union([self.elements(xs), self.nil])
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
                return self.any_number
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


def _may_be_false(value: Value) -> bool:
    return value in (Kind.NIL, Kind.BOOLEAN, Kind.UNKNOWN)


def _may_be_true(value: Value) -> bool:
    return value is not Kind.NIL
