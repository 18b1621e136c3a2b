"""Which code can neither print nor fail, so that evaluating it later, twice or never changes nothing.

Variables do not spoil this: within one round of a function, each is assigned at most once.
"""

import ast

from aurorapy.emit import py

_ALWAYS = frozenset(
    {"add", "sub", "mul", "pow_", "neg", "equals", "different", "bigger", "smaller", "and_", "or_"}
    | {"pull", "push", "head", "tail", "Reel", "text_tape", "last_tape", "all_bytes", "tape_at"}
)


def is_harmless(node: ast.AST) -> bool:
    """Whether a node is, given its operands. No subscript that we write can fail."""
    if not isinstance(node, ast.Call):
        return True
    helper = py.called(node)
    if helper in ("div", "_remainder"):
        return isinstance(divisor := node.args[1], ast.Constant) and divisor.value != 0
    if helper == "tape":  # It fails if its items are too wide.
        return all(isinstance(each, ast.Constant) and each.value in range(256) for each in node.args)
    return helper in _ALWAYS


def is_all_harmless(node: ast.expr) -> bool:
    return all(map(is_harmless, py.walk(node)))
