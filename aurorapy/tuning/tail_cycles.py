"""Functions that call each other as the last thing they do become one function, with a state.

    def even(n): ... return odd(n - 1)         def even_or_odd(state, n):
    def odd(n): ... return even(n - 1)             if state == "even": ... return even_or_odd("odd", n - 1)
                                                   else: ... return even_or_odd("even", n - 1)

The pass `tail calls` then makes a loop of that. Each old function stays, and only calls the new one.
"""

import ast

from aurorapy.emit import py
from aurorapy.emit.cycles import components
from aurorapy.tuning.scopes import Program, Scope
from aurorapy.tuning.tail_loops import can_loop, end_with_returns, is_a_docstring, tail_calls

MAX_MEMBERS = 24  # Each is an `elif`.
MAX_PARAMETERS = 24  # With more, a call would have to be packed.


def merge_tail_cycles(program: Program) -> None:
    candidates = dict.fromkeys(each for each in program.scopes if _can_merge(each, program))
    calls = {scope: tail_calls(scope, candidates) for scope in candidates}

    def callees(scope: Scope) -> list[Scope]:
        found = (scope.callee(call) for call in calls[scope])
        return [each for each in found if each and each.outer is scope.outer]

    groups = [group for group, _ in components(calls, callees) if 1 < len(group) <= MAX_MEMBERS]
    if not groups:
        return
    # A recursion through one of the old functions would take two frames for each call.
    repeated: dict[Scope | None, list[ast.Call]] = {}
    for scope in program.scopes:
        for call, _ in scope.calls if scope in program.busy else ():
            repeated.setdefault(scope.callee(call), []).append(call)
    outers = {group[0].outer for group in groups if group[0].outer}
    homes = {each: block for outer in outers for block in outer.all_blocks() for each in block}
    unconditional = {id(block) for outer in outers for block in outer.blocks}
    position = {scope: index for index, scope in enumerate(program.scopes)}
    merged = {}
    for group in groups:
        group.sort(key=position.__getitem__)
        arguments = {call: _in_order(each, call) for each in group for call in repeated.get(each, ())}
        home = homes[group[0].node]  # The new function has to be defined whenever one of the old ones is.
        is_defined = id(home) in unconditional or all(homes[each.node] is home for each in group)
        if is_defined and None not in arguments.values():
            name = _name_for(group)
            for call, values in arguments.items():
                call.args, call.keywords = [py.constant(py.called(call)), *(values or ())], []
                call.func = py.name(name)
            merged[group[0].node] = _merged(name, group)
    for block in {id(homes[each]): homes[each] for each in merged}.values():
        block[:] = [new for each in block for new in (merged.get(each), each) if new]
    program.changed()


def _can_merge(scope: Scope, program: Program) -> bool:
    if not program.recurses[scope] or all(callee is scope for callee, _ in scope.callees):
        return False
    variable = scope.variable
    if not variable or variable.escapes or scope.node.decorator_list or not can_loop(scope):
        return False
    scoping = (ast.FunctionDef, ast.ClassDef, ast.Lambda, ast.Global, ast.Nonlocal, ast.Match)
    has_own_scoping = any(isinstance(each, scoping) for each in py.walk(scope.node.body))
    return not has_own_scoping and len(py.parameter_names(scope.node.args)) <= MAX_PARAMETERS


def _in_order(callee: Scope, call: ast.Call) -> list[ast.expr] | None:
    """A call's arguments by position, if that is also the order in which it evaluates them."""
    pairs = callee.arguments(call)
    if pairs is None or [name for name, _ in pairs] != py.parameter_names(callee.node.args):
        return None
    return [value for _, value in pairs]


def _name_for(group: list[Scope]) -> str:
    names = [each.node.name.strip("_") for each in group]
    assert group[0].outer
    return group[0].outer.names.fresh("_or_".join(names if len(names) <= 3 else [names[0], "others"]))


def _merged(name: str, group: list[Scope]) -> ast.FunctionDef:
    """The first parameters of all members share one variable, and so do the second, and so on.

    So a variable can mean something else in each state. The note `is_merged` warns later passes of that.
    """
    pool = group[0].names.beside(*(each.node for each in group))
    outer = {word for each in group for word, found in each.variables.items() if found.scope is not each}
    outer.add(name)
    state, shared = pool.fresh("state"), list[str]()
    for each in group:
        for word in py.parameter_names(each.node.args)[len(shared) :]:
            shared.append(pool.fresh(word) if word in outer or word in shared else word)

    choice: list[ast.stmt] = []
    for each in reversed(group):
        function, own = each.node, py.parameter_names(each.node.args)
        local = [word for word, found in each.variables.items() if found.scope is each and word not in own]
        renamed = {word: pool.fresh(word) for word in local if word in outer or word in shared}
        renamed.update(zip(own, shared, strict=False))
        body = [py.copy(statement) for statement in function.body if not is_a_docstring(statement)]
        for node in py.walk(body):
            match node:
                case ast.Name():
                    node.id = renamed.get(node.id, node.id)
                case ast.Call(_, [ast.Constant(function.name), *_]) if py.called(node) == name:
                    node.args[0] = py.name(state)
        end_with_returns(body)
        is_this_one = py.compare(py.name(state), ast.Eq(), py.constant(function.name))
        choice = [py.placed(ast.If(is_this_one, body, choice), function)] if choice else body
        call = py.call(name, py.constant(function.name), *map(py.name, own))
        function.body = [ast.Return(call) if any(each.returns_a_value for each in group) else ast.Expr(call)]

    fewest = min(len(py.parameter_names(each.node.args)) for each in group)
    signature = py.parameters([state, *shared], [py.constant(0) for _ in shared[fewest:]])
    titles = [title for each in group if (title := py.title_of(each.node))]
    merged = py.function(name, signature, choice, " or ".join(titles) or None)
    return py.placed(py.noted(merged, is_merged=True), group[0].node)
