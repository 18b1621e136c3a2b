"""Finds what is allowed but cannot be meant: an argument that a built-in ignores, and a field of a list."""

from aurorapy.noa import syntax as s
from aurorapy.noa.analysis.facts import Facts
from aurorapy.noa.analysis.kinds import Kind, ListSite
from aurorapy.noa.builtins import BUILTINS
from aurorapy.text.diagnostics import Diagnostic, Edit, Report, cure
from aurorapy.text.source import Span

# What other languages call a method, and the built-in that does its job.
_METHODS = {
    **{name: name for name in BUILTINS},
    **dict.fromkeys(["len", "size", "count"], "length"),
    **dict.fromkeys(["append", "add", "push_back"], "push"),
    "forEach": "map",
    "some": "any",
    "every": "all",
    "fold": "reduce",
    "to_string": "toString",
}
_SAME_JOB = {"length", "push", "pop", "toString"}  # The others order or treat their arguments differently.


def warnings(facts: Facts) -> list[Diagnostic]:
    report = Report()
    calls = {node.callee: node for node in facts.expressions if isinstance(node, s.Call)}
    for node in facts.expressions:
        if isinstance(node, s.Call) and (name := facts.resolution.builtin_called(node)):
            _check_arguments(node, name, facts, report)
        elif isinstance(node, s.Access) and facts.of(node.owner):
            _check_owner(node, calls.get(node), facts, report)
    return sorted(report.warnings, key=lambda each: (each.line, each.column))


def _check_arguments(call: s.Call, name: str, facts: Facts, report: Report) -> None:
    builtin, given = BUILTINS[name], call.arguments
    if name == "print" and len(given) > 1:
        is_no_flag = facts.of(given[1]) and not facts.may_be(given[1], Kind.BOOLEAN, Kind.NIL)
        if is_no_flag or len(given) > 2:
            joined = " ".join(map(_interpolated, given))
            hint = f'to print several values, join them in a string: `print("{joined}")`'
            report.warn(given[1].span.to(given[-1].span), "`print` writes only its first argument", hint)
    elif surplus := given[builtin.most :]:
        message = f"`{name}` ignores {'these arguments' if surplus[1:] else 'this argument'}"
        report.warn(surplus[0].span.to(surplus[-1].span), message, f"it is called as `{builtin.signature}`")


def _interpolated(node: s.Expression) -> str:
    text = node.span.text
    return text[1:-1] if isinstance(node, s.String) and text[0] == '"' else f"\\{{{text}}}"


def _check_owner(access: s.Access, call: s.Call | None, facts: Facts, report: Report) -> None:
    owner, key = _text(access.owner.span), s.fixed_key(access.key)
    builtin = _METHODS.get(key or "")
    if facts.is_only(access.owner, ListSite):
        kind, hint = "list", f"to get an element, write `{owner}[{access.key_span.text.strip('()')}]`"
        if key is not None:
            hint = f"lists have no methods: pass `{owner}` to a function, such as `map` or `filter`"
    elif facts.is_only(access.owner, Kind.STRING):
        kind, hint = "string", "a string can only be compared, printed and joined by interpolation"
        builtin = builtin if builtin == "toString" else None
    else:
        return
    if builtin:
        arguments = [owner, *(_text(each.span) for each in (call.arguments if call else ()))]
        right, whole = f"{builtin}({', '.join(arguments)})", (call or access).span
        is_certain = builtin in _SAME_JOB and len(arguments) == BUILTINS[builtin].most and "…" not in right
        hint = cure(f"write `{right}`", *[Edit(whole.start, whole.end, right)] * is_certain)
    report.warn(access.key_span, f"`{owner}` is a {kind}, which has no fields", hint)


def _text(span: Span) -> str:
    return span.text if span.end - span.start <= 60 and "\n" not in span.text else "…"
