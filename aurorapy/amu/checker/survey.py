"""Checks all of a file for the sake of a tool, and keeps what each expression was found to mean.

The compiler gives up on a statement at its first mistake, and never reads a generic function that nobody
calls. An editor wants names and types there too. So after the usual check, the survey walks the tree and
hands each part that was skipped to the checker, one at a time, and ignores the errors.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import Any

from aurorapy.amu import checked, syntax, types
from aurorapy.amu.checker import conversions, declarations, expressions, functions, program
from aurorapy.amu.checker.drafts import Draft, Value
from aurorapy.amu.checker.scopes import Compilation, Evaluate, Meaning, Overload, Scope
from aurorapy.amu.types import Type, Variant
from aurorapy.text.diagnostics import CompileError, error
from aurorapy.text.source import Span
from aurorapy.text.tokens import Lenient

UNKNOWN = Type("?")  # of a variable whose type a mistake has hidden

Part = tuple[Any, Scope]  # a syntax node, and the scope in which it stands


class Survey:
    """A construct in a generic function has a meaning and a scope for each instance, so they are lists."""

    def __init__(self, file: syntax.Block, evaluate: Evaluate) -> None:
        self.meanings: dict[syntax.Expr, list[Meaning]] = {}
        self.scopes: dict[object, list[Scope]] = {}
        self.parts: list[Part] = []  # all but those of a tag's pattern, in the order of the source
        self.patterns: list[tuple[syntax.Arm, Span, list[Variant]]] = []  # each with its tag
        self.compilation = compilation = Compilation(self._meaning, evaluate, scopes=self.scopes)
        try:
            program.check(file, compilation)
            self.diagnostics = compilation.report.warnings
        except CompileError as failure:
            self.diagnostics = [*failure.diagnostics]

        compilation.report, compilation.evaluate = Lenient(), _refuse_to_evaluate
        pending: list[Part] = [(file, self.scopes[file][0])]
        self.meanings[file] = []
        while pending:
            self.parts.append(part := pending.pop())
            pending += reversed([*self._visit(*part)])
        for node, _ in self.parts:
            if isinstance(node, syntax.Function):
                self._expect_result(node)

    def types_of(self, node: syntax.Expr) -> list[Type]:
        """Those of a value. A literal such as `(1, 2)` has the types that were expected of it, if any."""
        found: dict[Type, None] = {}
        for each in self.meanings.get(node, ()):
            if isinstance(each, checked.Node):
                found[each.type] = None
            elif isinstance(each, Draft):
                made = [one.type for one in each.outcomes.values() if isinstance(one, checked.Node)]
                own = getattr(each.outcomes.get(None), "type", None)
                tried = [wanted for wanted in each.outcomes if wanted]
                found |= dict.fromkeys([one for one in made if one is not own] or made or tried)
        return [each for each in found if each is not UNKNOWN]

    def _meaning(self, node: syntax.Expr, scope: Scope) -> Meaning:
        known = self.meanings.setdefault(node, [])  # If it stays empty, the node has a mistake.
        known.append(found := expressions.meaning(node, scope))
        return found

    def _visit(self, node: Any, scope: Scope) -> Iterator[Part]:
        """Check a node if nothing has yet, and give the nodes inside it."""
        if isinstance(node, syntax.Expr) and node not in self.meanings:
            _attempt(scope.meaning, node)
        if isinstance(node, syntax.Member | syntax.Switch):  # Their parts need the type of the first.
            first = node.owner if isinstance(node, syntax.Member) else node.subject
            self._infer(first, scope)
        inside: Iterable[Any] = ()
        match node:
            case syntax.Name() | syntax.Literal():
                return
            case syntax.Block():
                scope, inside = self._scope(node, scope), node.statements
            case syntax.Variable() if node in scope.declarations:
                _attempt(scope.declarations[node].get)
            case syntax.Label():
                scope = self._label(node, scope)
            case syntax.Module(body):
                self.meanings.setdefault(body, [])
            case syntax.Call(syntax.Member() as method):
                self.meanings.setdefault(method, [])  # `x.f` means nothing by itself in `x.f(a)`.
            case syntax.For():
                yield from ((each, scope) for each in (node.source, node.end) if each)
                scope, inside = self._scope(node, scope), [node.body]
                _bind(node.name, types.S64 if node.end else UNKNOWN, scope)
            case syntax.Switch():
                yield node.subject, scope
                for arm in node.arms:
                    yield from self._arm(arm, self.types_of(node.subject), self._scope(arm, scope))
                return
        yield from ((each, scope) for each in inside or syntax.children(node))

    def _infer(self, node: syntax.Expr, scope: Scope) -> None:
        found = self.meanings[node][:1] if node in self.meanings else [_attempt(scope.meaning, node)]
        if found and isinstance(found[0], Draft):
            _attempt(conversions.infer, found[0], scope)

    def _scope(self, construct: object, outer: Scope) -> Scope:
        return self.scopes[construct][0] if construct in self.scopes else outer.inner(construct)

    def _label(self, node: syntax.Label, outer: Scope) -> Scope:
        """The scope inside a declaration. With no instance, each type parameter is a type of its own."""
        entity = node.value
        if isinstance(entity, syntax.Function):
            overload = Overload(node.name, entity, outer)
            if entity not in self.scopes:
                _attempt(functions.instance, overload, tuple(map(Type, overload.binds)))
            scope = self._scope(entity, outer)
            for each in entity.parameters:
                if each.name.text not in scope.variables:
                    _bind(each.name, _attempt(scope.type, each.type) or UNKNOWN, scope)
            return scope
        if isinstance(entity, syntax.Struct | syntax.Trait):
            scope = self._scope(entity, outer)
            for name in entity.parameters:
                if name.text not in scope.labels:
                    scope.define(name, Type(name.text))
            return scope
        if isinstance(entity, syntax.Module) and entity.body not in self.scopes:
            _attempt(declarations.announce, entity.body, outer.inner(entity.body))
        if node.name.text in outer.labels:
            _attempt(outer.label, node.name.text)
        return outer

    def _arm(self, arm: syntax.Arm, subjects: list[Type], scope: Scope) -> Iterator[Part]:
        variants = [each for each in subjects if isinstance(each, Variant)]
        test = arm.test
        head = test.callee if isinstance(test, syntax.Call) else test
        may_be_tag = not subjects and isinstance(head, syntax.Name) and not scope.locate(head.span)
        if isinstance(head, syntax.Name | syntax.Member) and (variants or may_be_tag):
            tag = head.name if isinstance(head, syntax.Member) else head.span
            self.patterns.append((arm, tag, variants))
            payload = variants and _attempt(lambda: variants[0].tags.get(tag.text))
            fields = iter(payload.fields if payload else ())
            for item in test.items if isinstance(test, syntax.Call) else ():
                field = next(fields, None)
                _bind(item.span, field.type if field else UNKNOWN, scope)
            test = head.owner if isinstance(head, syntax.Member) else None
        yield from ((each, scope) for each in (test, arm.body) if each)

    def _expect_result(self, node: syntax.Function) -> None:
        """In `-> Point { broken; (x: 1) }`, find out that `x` is a member of `Point`."""
        last = node.body.statements[-1] if node.body.is_open else None
        values = self.meanings.get(last, []) if isinstance(last, syntax.Expr) else []
        for value, wanted in zip(values[:1], self.meanings[node.result], strict=False):
            if isinstance(value, Value) and isinstance(wanted, Type):
                _attempt(conversions.convert, value, wanted, self.scopes[node][0])


def _attempt(check: Callable[..., Any], *arguments: Any) -> Any:
    with suppress(CompileError):
        return check(*arguments)


def _bind(name: Span, type_: Type, scope: Scope) -> None:
    _attempt(scope.bind, name, type_)  # It fails if the checker has come this far, and bound it.


def _refuse_to_evaluate(code: checked.Node, constants: object) -> checked.Data:
    raise error(code.span, "only what the compiler reaches is evaluated")
