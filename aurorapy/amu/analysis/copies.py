"""Where a struct, tuple or array must be copied, because sharing it could be seen.

amu copies such a value whenever it is read as a whole: `b := a; b.x = 1;` leaves `a` as it was.
The copy can be left out in four cases:

- The type is immutable: no value of it ever changes.
- The value is *fresh*: a literal or the result of a call, which nothing else holds.
- It is *borrowed*: the new holder never changes it, and nothing changes the original while the holder lives.
  Such a holder must copy it before giving it away.
- It is *moved* out of a variable that is never used again, and that no pointer reaches.
"""

from collections import Counter

from aurorapy.amu import checked, types
from aurorapy.amu.analysis.effects import Effect, Effects, EffectSet, Mutation
from aurorapy.amu.analysis.storage import Storage
from aurorapy.amu.analysis.swaps import Code
from aurorapy.amu.checked import Node, Variable, root_variable

_NEVER = 1 << 30  # a depth of blocks that no variable has


class Copies:
    def __init__(self, code: Code, storage: Storage, effects: Effects, moves: bool) -> None:
        """Without `moves` a variable keeps its value after its last use, since the stepper still shows it."""
        self.copied: set[Node] = set()  # For a `Loop`, it is each element that is copied.
        self._storage = storage
        self._effects = effects
        self._owners: dict[Variable, int] = {}  # the locals that own their values, with their blocks' depths
        self._depth = 0
        self._moves_early = moves
        self._last_uses: set[Node] = set()
        self._lenders: set[Variable | None] = set()  # Another variable has borrowed from these.
        for function, nodes in code.items():
            if function:
                self._owners = {each: 0 for each in function.parameters if each in storage.modified}
                self._keep(nodes[0], 0, set())
            else:
                self._visit(nodes[0])

    def _visit(self, node: Node) -> None:
        """A node whose value is only looked at, or dropped."""
        match node:
            case checked.Use() | checked.Constant():
                pass
            case checked.Block() | checked.If() | checked.Array() | checked.Record():
                self._keep(node)
            case checked.Jump(value=Node() as value):
                self._keep(value, 0, set())
            case checked.Assign(target=owner, value=value) if not self._storage.is_overwritten(owner):
                self._visit(owner)
                self._keep(value)
            case checked.Push(owner=owner, value=value):
                self._visit(owner)
                self._keep(value)
            case checked.Address(place=value) if not checked.is_place(value):
                self._keep(value)
            case checked.Share(owner=Node(types.Array()) as value) if not checked.is_place(value):
                self._keep(value)
                self._operands(node.bounds)
            case checked.Call():
                self._call(node)
            case checked.Print() | checked.Test():
                self._operands(node.children)
            case checked.Loop(variable=element, sources=[array]):
                self._loop(node, element, array)
            case _:
                for child in node.children:
                    self._visit(child)

    def _keep(self, node: Node, ending: int = _NEVER, moved: set[Variable] | None = None) -> None:
        """A node whose value gets a new owner. The variables of blocks as deep as `ending` end with it."""
        moved = set() if moved is None else moved
        match node:
            case checked.Block():
                self._block(node, ending, moved)
            case checked.If():
                before = {*moved}
                for test, body in [*((arm.test, arm.body) for arm in node.arms), (None, node.otherwise)]:
                    if test:
                        self._visit(test)
                    if body:
                        self._keep(body, ending, in_arm := {*before})
                        moved |= in_arm
            case checked.Array() | checked.Record():
                parts = node.children
                for part, later in zip(parts, self._effects.after_each(parts), strict=True):
                    # What a block or an `if` gives may come from any variable, so anything may disturb it.
                    stays = self._is_disturbed(part, later) or isinstance(part, checked.Block | checked.If)
                    self._keep(part, _NEVER if stays else ending, moved)
            case _:
                self._visit(node)
                if self._is_held(node) and not self._moves(node, ending, moved):
                    self.copied.add(node)

    def _is_held(self, node: Node) -> bool:
        """Whether this is a value that can change, and that something else holds."""
        if self._storage.is_immutable(node.type):
            return False
        whole = checked.root(node)
        is_named = isinstance(whole, checked.Constant) and whole.label is not None
        return is_named or isinstance(whole, checked.Payload) or checked.is_place(whole)

    def _moves(self, node: Node, ending: int, moved: set[Variable]) -> bool:
        variable = root_variable(node)
        if not variable or variable in moved or variable in self._storage.escaped:
            return False
        is_last_use = checked.root(node) in self._last_uses and variable not in self._lenders
        if self._owners.get(variable, -1) < (0 if is_last_use else ending):
            return False
        moved.add(variable)
        return True

    def _threats(self, type_: types.Type, owner: Variable | None) -> list[Mutation]:
        return [Mutation(part, owner) for part in self._storage.parts(type_)]

    def _is_disturbed(self, node: Node, effects: EffectSet) -> bool:
        return bool(effects) and not effects.isdisjoint(self._threats(node.type, self._effects.owner(node)))

    def _lend(self, node: Node, during: EffectSet) -> None:
        if self._is_disturbed(node, during):
            self._keep(node)
        else:
            self._visit(node)

    def _operands(self, nodes: list[Node]) -> None:
        for node, later in zip(nodes, self._effects.after_each(nodes), strict=True):
            self._lend(node, later)

    def _call(self, call: checked.Call) -> None:
        """The caller copies for a parameter that the function changes, since only it knows what is fresh."""
        values = [argument.value for argument in call.arguments]
        in_callee = self._effects.of_functions[call.function]
        for (position, value, _), later in zip(call.arguments, self._effects.after_each(values), strict=True):
            is_changed = call.function.parameters[position] in self._storage.modified
            if is_changed or self._is_disturbed(value, in_callee):
                self._keep(value)
            else:
                self._lend(value, later)

    def _loop(self, loop: checked.Loop, element: Variable, array: Node) -> None:
        self._visit(array)
        owner = self._effects.owner(array) if isinstance(array.type, types.Array) else None
        is_disturbed = not self._effects.of(loop.body).isdisjoint(self._threats(element.type, owner))
        may_show = is_disturbed or element in self._storage.modified
        if may_show and not self._storage.is_immutable(element.type):
            self.copied.add(loop)
        self._visit(loop.body)

    def _block(self, block: checked.Block, ending: int, moved: set[Variable]) -> None:
        self._depth += 1
        if self._moves_early:
            self._note_last_uses(block)
        last_time: dict[Effect, int] = {}  # for each effect, the last statement that has it
        for index, statement in enumerate(block.children):
            last_time |= dict.fromkeys(self._effects.of(statement), index)
        for index, statement in enumerate(block.statements):
            if not isinstance(statement, checked.Declare):
                self._visit(statement)
                continue
            variable, value = statement.variable, statement.value
            threats = self._threats(value.type, self._effects.owner(value))
            is_safe = all(last_time.get(threat, -1) <= index for threat in threats)
            only_reads = not variable.is_global and variable not in self._storage.modified
            if is_safe and only_reads and self._is_held(value):
                self._visit(value)
                self._lenders.add(root_variable(value))
            else:
                self._keep(value)
                if not variable.is_global:
                    self._owners[variable] = self._depth
        if block.result:
            self._keep(block.result, min(ending, self._depth), moved)
        self._depth -= 1

    def _note_last_uses(self, block: checked.Block) -> None:
        """A variable's use in its last statement is its last, if it is the only one and in no loop."""
        declared = [each.variable for each in block.statements if isinstance(each, checked.Declare)]
        waiting = {each for each in declared if not self._storage.is_immutable(each.type)}
        for statement in reversed(block.children):
            if not waiting:
                break
            nodes = checked.walk(statement)
            uses = [each for each in nodes if isinstance(each, checked.Use) and each.variable in waiting]
            counts = Counter(each.variable for each in uses)
            if not any(isinstance(each, checked.Loop | checked.While) for each in nodes):
                self._last_uses.update(each for each in uses if counts[each.variable] == 1)
            waiting.difference_update(counts)
