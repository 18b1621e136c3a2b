"""Short constructors for Python's `ast` nodes, and the notes that we pin on them.

A node may carry a *span*: the source it came from. A node without one belongs to its parent's.
Faults are placed by spans, and the writer quotes a source line above the first node that it became.
"""

import ast
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

from aurorapy.text.source import Span

N = TypeVar("N", bound=ast.AST)

LOAD, STORE = ast.Load(), ast.Store()
_KINDS = {kind for kind in vars(ast).values() if isinstance(kind, type) and issubclass(kind, ast.AST)}
INNER = {kind for kind in _KINDS if kind._fields} - {ast.Name, ast.Constant}  # These can hold an expression.
EXPRESSIONS = {*ast.expr.__subclasses__()}
_BINDING = {ast.Name, ast.FunctionDef, ast.ClassDef, ast.ExceptHandler, ast.alias}
JUMPS = {ast.Return, ast.Raise, ast.Break, ast.Continue}
_NO_TYPE_PARAMETERS: dict[str, Any] = {"type_params": []} if "type_params" in ast.FunctionDef._fields else {}


def at(node: N, span: Span | None) -> N:
    """Note where a node came from."""
    if span is not None:
        node.__dict__["span"] = span
    return node


def placed(node: N, *others: ast.AST) -> N:
    """Give a node the span of the first of some others that has one."""
    return at(node, next(filter(None, map(span_of, others)), None))


def noted(node: N, **notes: object) -> N:
    """Pin notes on a node for a later pass, which finds them in its `__dict__`. A copy keeps them."""
    node.__dict__.update(notes)
    return node


def span_of(node: ast.AST) -> Span | None:
    return node.__dict__.get("span")


def title_of(function: ast.FunctionDef) -> str | None:
    """What the source calls a function, or None if it is only the translation's own."""
    return function.__dict__.get("title")


def spelling_of(number: ast.Constant) -> str | None:
    return number.__dict__.get("spelling")


def constant(value: Any, spelling: str | None = None) -> ast.Constant:
    """`spelling` is Python text for the same value, such as `0xFF`, that is safe as any operand."""
    node = ast.Constant(value)
    if spelling is not None:
        node.__dict__["spelling"] = spelling
    return node


def name(identifier: str) -> ast.Name:
    return ast.Name(identifier, LOAD)


def target(identifier: str) -> ast.Name:
    return ast.Name(identifier, STORE)


def attribute(owner: ast.expr, member: str) -> ast.Attribute:
    return ast.Attribute(owner, member, LOAD)


def item(owner: ast.expr, index: ast.expr) -> ast.Subscript:
    return ast.Subscript(owner, index, LOAD)


def call(function: str | ast.expr, *arguments: ast.expr) -> ast.Call:
    return ast.Call(ast.Name(function, LOAD) if isinstance(function, str) else function, [*arguments], [])


def called(node: ast.AST) -> str | None:
    """The name that a node calls, if it is a call of a plain name."""
    return node.func.id if type(node) is ast.Call and type(node.func) is ast.Name else None


def compare(left: ast.expr, operator: ast.cmpop, right: ast.expr) -> ast.Compare:
    return ast.Compare(left, [operator], [right])


def assign(to: str | ast.expr, value: ast.expr) -> ast.Assign:
    """`to` is a name, or a node that already has the `STORE` context."""
    return ast.Assign([target(to) if isinstance(to, str) else to], value)


def parameters(
    names: Iterable[str], defaults: Sequence[ast.expr] = (), rest: str | None = None
) -> ast.arguments:
    positional = [ast.arg(each) for each in names]
    return ast.arguments([], positional, ast.arg(rest) if rest else None, [], [], None, [*defaults])


def function(
    identifier: str, signature: ast.arguments, body: list[ast.stmt], title: str | None = None
) -> ast.FunctionDef:
    """`title` is the source's own name for the function, which a trace shows."""
    node = ast.FunctionDef(identifier, signature, body or [ast.Pass()], [], None, **_NO_TYPE_PARAMETERS)
    node.__dict__["title"] = title
    return node


def class_(identifier: str, bases: list[ast.expr], body: list[ast.stmt]) -> ast.ClassDef:
    return ast.ClassDef(identifier, bases, [], body or [ast.Pass()], [], **_NO_TYPE_PARAMETERS)


def leaves(statements: Sequence[ast.stmt]) -> bool:
    """Whether control never runs off the end of these statements."""
    last = statements[-1] if statements else None
    if branches := branches_of(last):
        return all(map(leaves, branches))
    return type(last) in JUMPS


def _contents(roots: Iterable[Any]) -> list[Any]:
    """Every node under some nodes or lists, among the other things that they hold."""
    found = [*roots]
    for each in found:
        if type(each) in INNER:
            found += each.__dict__.values()
        elif type(each) is list:
            found += each
    return found


def walk(*roots: Any) -> list[ast.AST]:
    """Every node under some nodes or lists, in no set order. It is much quicker than `ast.walk`."""
    return [each for each in _contents(roots) if type(each) in _KINDS]


def operands(node: ast.AST) -> list[ast.expr]:
    """The expressions right inside a node, in the order in which an expression evaluates them."""
    found: list[Any] = []
    if type(node) is ast.Dict:  # Its keys and values take turns.
        found = [each for pair in zip(node.keys, node.values, strict=True) for each in pair]
    else:
        for child in map(node.__dict__.get, node._fields):
            found += child if type(child) is list else (child,)
    return [each for each in found if type(each) in EXPRESSIONS]


def names_in(*roots: Any) -> set[str]:
    return {node.id for node in _contents(roots) if type(node) is ast.Name}


def parameter_names(signature: ast.arguments) -> list[str]:
    """Those that can be passed by name, which leaves out `*_` and `**_`."""
    return [each.arg for each in (*signature.args, *signature.kwonlyargs)]


def all_parameters(signature: ast.arguments) -> list[ast.arg]:
    found = [*signature.posonlyargs, *signature.args, signature.vararg, *signature.kwonlyargs]
    return [*filter(None, (*found, signature.kwarg))]


def defaults(signature: ast.arguments) -> dict[str, ast.expr]:
    """The default of each parameter that has one, in their order."""
    optional = signature.args[len(signature.args) - len(signature.defaults) :]
    pairs = zip(
        [*optional, *signature.kwonlyargs], [*signature.defaults, *signature.kw_defaults], strict=True
    )
    return {each.arg: default for each, default in pairs if default}


def locals_of(function: ast.FunctionDef) -> set[str]:
    """A function's parameters, and the names that it assigns to."""
    found = {node.arg for node in walk(function.args) if type(node) is ast.arg}
    return found | stored_in(*function.body)


def bound_in(*roots: Any) -> list[str]:
    """A name for each assignment and definition."""
    return bound_by(_contents(roots))


def bound_by(nodes: Iterable[Any]) -> list[str]:
    """The same for just these nodes, without those under them."""
    return [
        node.id if type(node) is ast.Name else node.name
        for node in nodes
        if type(node) in _BINDING and (type(node.ctx) is ast.Store if type(node) is ast.Name else node.name)
    ]


def same(one: Any, other: Any) -> bool:
    """Whether two expressions are written alike. A target is written like a read of the same place."""
    if one is other or type(one) is not type(other):
        return one is other
    if type(one) is ast.Name:
        return bool(one.id == other.id)
    if type(one) is list:
        return len(one) == len(other) and all(map(same, one, other))
    if type(one) in _KINDS:
        return all(same(vars(one).get(each), vars(other).get(each)) for each in one._fields if each != "ctx")
    return repr(one) == repr(other)


def blocks_in(statement: ast.stmt) -> list[list[ast.stmt]]:
    """The lists of statements right inside one, unless it is a definition."""
    if type(statement) is ast.If:
        return [statement.body, statement.orelse]
    if type(statement) is ast.While or type(statement) is ast.For:
        return [statement.body]
    return [each.body for each in statement.cases] if type(statement) is ast.Match else []


def refill(block: list[ast.stmt], statements: list[ast.stmt]) -> None:
    """Give a block other statements. Python has no empty blocks, but for a missing `else`."""
    block[:] = statements or [ast.Pass()] * bool(block)


def is_complete(match: ast.Match) -> bool:
    """Whether some case is always taken. A front end that knows so notes `complete=True`."""
    return bool(vars(match).get("complete")) or type(match.cases[-1].pattern) is ast.MatchAs


def branches_of(statement: ast.stmt | None) -> list[list[ast.stmt]]:
    """For an `if`, or a complete `match`: the blocks of which exactly one runs."""
    if type(statement) is ast.If or (type(statement) is ast.Match and is_complete(statement)):
        return blocks_in(statement)
    return []


def jumps(statements: list[ast.stmt], kind: type[ast.Break | ast.Continue]) -> bool:
    """Whether a loop's body has a `break`, or a `continue`, of its own."""
    return any(
        type(each) is kind
        or (type(each) in (ast.If, ast.Match) and any(jumps(block, kind) for block in blocks_in(each)))
        for each in statements
    )


def stored_in(*roots: ast.AST) -> set[str]:
    return {node.id for node in _contents(roots) if type(node) is ast.Name and type(node.ctx) is ast.Store}


def assigned(assignment: ast.Assign) -> list[tuple[ast.expr, ast.expr]]:
    """Each target with its value: two pairs for `a, b = b, a`, and one for `a, b = pair`."""
    left, value = assignment.targets[0], assignment.value
    if type(left) is ast.Tuple and type(value) is ast.Tuple and len(left.elts) == len(value.elts):
        return [*zip(left.elts, value.elts, strict=True)]
    return [(left, value)]


def rewrite(node: Any, rule: Callable[[ast.expr], ast.expr]) -> Any:
    """Put `rule(expression)` in place of every expression in a node or a list, the inner ones first."""
    if type(node) is list:
        return [rewrite(each, rule) for each in node]
    if type(node) in INNER:
        for field in node._fields:
            if value := node.__dict__.get(field):
                node.__dict__[field] = rewrite(value, rule)
    return rule(node) if type(node) in EXPRESSIONS else node


def copy(node: N) -> N:
    """A deep copy that shares the spans. (`copy.deepcopy` would copy the source behind each.)"""
    twin = type(node).__new__(type(node))
    for field, value in node.__dict__.items():
        if type(value) is list:
            value = [copy(each) if type(each) in _KINDS else each for each in value]
        elif type(value) in _KINDS and value._fields:
            value = copy(value)
        twin.__dict__[field] = value
    return twin
