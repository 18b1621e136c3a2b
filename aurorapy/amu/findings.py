"""What amu's checker knows of names and types, as the data that tools read."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

from aurorapy.amu import checked, glossary, parser, syntax, types
from aurorapy.amu.checker.scopes import Constant, Module, Overloads, Scope
from aurorapy.amu.checker.survey import UNKNOWN, Survey
from aurorapy.amu.evaluation import Evaluator
from aurorapy.amu.types import AnyArray, Dynamic, Pointer, Type
from aurorapy.emit.views import clipped
from aurorapy.runtime.amu.numbers import f32_text
from aurorapy.text.diagnostics import CompileError
from aurorapy.text.findings import Declaration, Findings, Kind, Typed, Use
from aurorapy.text.source import Source, Span
from aurorapy.text.tokens import Lenient

_BUILT_IN = Span(Source("", "<built-in>"), 0, 0)
_LONGEST_VALUE = 80


def analyse(source: Source) -> Findings:
    try:
        file, mistakes = parser.parse(source), None
    except CompileError as failure:
        file, mistakes = parser.parse(source, Lenient()), [*failure.diagnostics]
    survey = Survey(file, Evaluator().evaluate)
    found = Findings([source], keywords=glossary.KEYWORDS, built_ins=glossary.BUILT_INS)
    found.diagnostics = mistakes or survey.diagnostics
    _Reader(survey, found).read()
    return found


class _Reader:
    def __init__(self, survey: Survey, found: Findings) -> None:
        self.survey = survey
        self.found = found
        self.declared: dict[Span, Declaration] = {}  # by the token of the name
        # The members, tags or parameters of a declaration; and those of a named tuple, which has no
        # declaration of its own, from each place that writes its type.
        self.inside: dict[Span | Type, list[Declaration]] = defaultdict(list)
        self.by_name: dict[tuple[Span | Type, str], list[Declaration]] = defaultdict(list)
        self.methods: dict[Type, list[Declaration]] = defaultdict(list)  # by the first parameter's type
        self.values: dict[Declaration, set[str]] = defaultdict(set)  # of each constant
        self.callees: dict[syntax.Expr, syntax.Call] = {}
        self.described: dict[tuple[Type, ...], tuple[str, list[Declaration]]] = {}

    def read(self) -> None:
        """A name can be used above its declaration, so all declarations come first."""
        for node, _ in self.survey.parts:
            self.declare_in(node)
        for arm, _, _ in self.survey.patterns:
            for item in arm.test.items if isinstance(arm.test, syntax.Call) else ():
                if isinstance(item.value, syntax.Name):
                    self.declare(item.span, "variable", item.span, arm.body.span.to(arm.span))
        for node, _ in self.survey.parts:
            if isinstance(node, syntax.Tuple):
                self.named_elements(node)
        self.give_types()
        for node, scope in self.survey.parts:
            self.uses_in(node, scope)
        for _, tag, variants in self.survey.patterns:
            self.use(tag, self.named(tag, [each.label for each in variants]))
        self.found.sort()

    # ---- Declarations ----

    def declare(
        self,
        name: Span,
        kind: Kind,
        whole: Span,
        visible: Span | None = None,
        owner: Span | Type | None = None,
    ) -> Declaration:
        made = Declaration(name.text, kind, name, whole, visible)
        if name.text not in ("", "_"):  # The parser makes up an empty name where one is missing.
            self.declared[name] = made
            self.found.declarations.append(made)
            if owner:
                self.inside[owner].append(made)
                self.by_name[owner, made.name].append(made)
        return made

    def declare_in(self, node: Any) -> None:
        match node:
            case syntax.Block():
                self.block(node)
            case syntax.For():
                self.declare(node.name, "variable", node.name, node.body.span.to(node.span))
            case syntax.Call():
                self.callees[node.callee] = node
            case syntax.Tuple():
                for each in self.survey.meanings[node][:1]:
                    if isinstance(each, types.Tuple):
                        self.fields(node.items, each)

    def block(self, node: syntax.Block) -> None:
        latest: dict[str, Span] = {}
        for each in node.statements:
            if isinstance(each, syntax.Label):
                self.label(each, node.span)
            elif isinstance(each, syntax.Variable):
                if earlier := latest.get(each.name.text):
                    earlier.end = each.span.end  # The new variable hides it from here on.
                visible = latest[each.name.text] = Span(node.span.source, each.span.end, node.span.end)
                made = self.declare(each.name, "variable", each.span, visible)
                made.type = _on_one_line(each.type.span) if each.type else None

    def label(self, node: syntax.Label, visible: Span) -> None:
        name, entity = node.name, node.value
        made = self.declare(name, "constant", node.span, visible)
        match entity:
            case syntax.Function(parameters, result):
                made.kind, made.parameters = "function", []
                for each in parameters:
                    whole = each.name.to([each.type, *each.bounds][-1].span)
                    declared = self.declare(each.name, "parameter", whole, each.name.to(node.span), name)
                    declared.type = _on_one_line(each.type.span)
                    made.parameters.append(_on_one_line(whole))
                made.type = f"({', '.join(made.parameters)}) -> {_on_one_line(result.span)}"
                firsts = {each.text: each for one in parameters[::-1] for each in one.binds[::-1]}
                for first in firsts.values():
                    self.declare(first, "type", first, node.span)
            case syntax.Struct(parameters) | syntax.Trait(parameters):
                made.kind, made.type = "type", "struct" if isinstance(entity, syntax.Struct) else "trait"
                made.parameters = [f"?{each.text}" for each in parameters] or None
                for parameter in parameters:
                    self.declare(parameter, "type", parameter, node.span, name)
                if isinstance(entity, syntax.Struct):
                    made.members = self.fields(entity.members, name)
            case syntax.Variant(tags):
                made.kind, made.type, made.members = "type", "variant", self.inside[name]
                for tag in tags:
                    case = self.declare(tag.name, "case", tag.span, owner=name)
                    case.type = name.text
                    case.parameters = [_on_one_line(each.span) for each in tag.items] or None
                    self.fields(tag.items, tag.name)
            case syntax.Module():
                made.kind = "module"

    def fields(
        self, written: Sequence[syntax.Variable | syntax.Item], owner: Span | Type
    ) -> list[Declaration]:
        made = []
        for each in written:
            if each.name and each.name.text:
                type_ = each.type if isinstance(each, syntax.Variable) else each.value
                made.append(field := self.declare(each.name, "field", each.span, owner=owner))
                field.type = _on_one_line(type_.span) if type_ else None
        return made

    def named_elements(self, node: syntax.Tuple) -> None:
        """In `(x: 1)`, `x` names a member of the expected type. If nothing else declares one, this does."""
        wanted = self.survey.types_of(node) if any(item.name for item in node.items) else []
        for item in node.items:
            if not item.name or item.name in self.declared:
                continue
            meanings = self.named(item.name, map(_key, wanted))
            if not meanings and wanted and isinstance(own := wanted[0], types.Tuple):
                for field in own.fields:
                    if field.name == item.name.text:
                        self.declare(item.name, "field", item.span, owner=own).type = f"{field.type}"
            if item.name not in self.declared:
                self.use(item.name, meanings)

    def give_types(self) -> None:
        """Add to the declarations what the scopes have worked out about them."""
        for node, scope in self.survey.parts:
            function = scope.frame.function if isinstance(node, syntax.Function) else None
            if function and function.is_global and not function.path and function.parameters:
                self.methods[function.parameters[0].type] += self.known([function.label])
        variables: dict[Span, dict[Type, None]] = defaultdict(dict)
        for scope in [scope for each in self.survey.scopes.values() for scope in each]:
            for binding in (binding for each in scope.variables.values() for binding in each):
                with suppress(CompileError):
                    variables[binding.name][binding.get().type] = None
            for text, name in scope.label_names.items():
                with suppress(CompileError):
                    for declaration in self.known([name]):
                        self.describe_label(declaration, scope.label(text))
        for name, found in variables.items():
            found.pop(UNKNOWN, None)
            for declaration in self.known([name] if found else []):
                text, declaration.members = self.describe(*found)
                if "?" not in (declaration.type or ""):
                    declaration.type = text
        for node, _ in self.survey.parts:
            if isinstance(node, syntax.Variable) and node.type and (one := self.declared.get(node.name)):
                written = [each for each in self.survey.meanings[node.type] if isinstance(each, Type)]
                one.members = one.members or self.describe(*dict.fromkeys(written))[1]

    def describe_label(self, declaration: Declaration, meaning: object) -> None:
        if isinstance(meaning, Module):
            inner = meaning.scope
            declaration.members = [
                each for name in (*inner.labels, *inner.variables) for each in self.in_scope(inner, name)
            ]
        elif isinstance(meaning, Constant):
            declaration.type, declaration.members = self.describe(meaning.first.type)
            # It has no one value if compile-time code changes it, or if a function's instances differ in it.
            values = self.values[declaration]
            values |= {_written(each.data, each.type) for each in (meaning.first, meaning.value)}
            declaration.value = clipped(min(values), _LONGEST_VALUE) if len(values) == 1 else None
        elif isinstance(meaning, Type) and declaration.kind == "constant":  # another name for a type
            declaration.kind, declaration.type = "type", f"{meaning}"
            declaration.members = self.after_type(meaning)

    # ---- What may follow a `.` ----

    def describe(self, *found: Type) -> tuple[str, list[Declaration]]:
        """The name and the members of a value's type, or of its types in several instances."""
        if found not in self.described:
            members = {member.name: member for each in found for member in self.after_value(each)}
            self.described[found] = " | ".join(dict.fromkeys(map(format, found))), [*members.values()]
        return self.described[found]

    def after_value(self, given: Type) -> list[Declaration]:
        type_ = given.element if isinstance(given, Pointer) else given
        receivers, members = [given, types.pointer_to(given)], []
        if isinstance(type_, AnyArray):
            receivers.append(types.view_of(type_.element))
            members = [_built_in("count", "u64"), _built_in("ptr", f"{type_.element}*")]
        if isinstance(type_, Dynamic):
            members.append(_built_in("space", "u64"))
            if self.survey.compilation.has_array_library:
                members.append(_built_in("push", "void", [f"value: {type_.element}"]))
                members.append(_built_in("pop", f"{type_.element}", []))
        if isinstance(type_, types.Tuple):
            members = [_built_in("count", "u64")]
        members += [each for each in self.inside.get(_key(type_), ()) if each.kind == "field"]
        return [*(each for one in receivers for each in self.methods.get(one, ())), *members]

    def after_type(self, type_: Type) -> list[Declaration]:
        if isinstance(type_, Dynamic):
            return [_built_in("create", f"{type_}", [])]
        return self.inside[type_.label] if isinstance(type_, types.Variant) else []

    # ---- Uses ----

    def use(self, name: Span, meanings: list[Declaration]) -> None:
        if name.end > name.start:
            self.found.uses.append(Use(name, meanings))

    def offer(self, before: Span, bracket: str, names: list[Declaration]) -> None:
        self.found.openers[before.source.text.find(bracket, before.end)] = names

    def offer_members(self, literal: syntax.Expr, wanted: Iterable[object]) -> None:
        keys = [_key(each) for each in wanted if isinstance(each, types.Record)]
        members = [each for key in keys for each in self.inside.get(key, ()) if each.kind == "field"]
        self.found.openers[literal.span.start] = members

    def uses_in(self, node: Any, scope: Scope) -> None:
        match node:
            case syntax.Name(name) if name not in types.NATIVE and name not in ("void", "_"):
                self.use_maybe_called(node, node.span, self.visible(node.span, scope))
            case syntax.TypeParameter(name) if name not in self.declared:
                self.use(name, self.visible(name, scope))
            case syntax.Member():
                self.use_maybe_called(node, node.name, self.member(node, scope))
            case syntax.Switch(subject):
                tags = [tag for each in self.survey.types_of(subject) for tag in self.after_type(each)]
                self.offer(subject.span, "{", [each for each in tags if each.kind == "case"])
            case syntax.Variable(_, written, syntax.Tuple() | syntax.Group() as value) if written:
                self.offer_members(value, self.survey.meanings[written])
            case syntax.Tuple() if node.span.start not in self.found.openers:
                self.offer_members(node, self.survey.types_of(node))
            case syntax.Signature(name, _, result) if result:  # It names the functions that implement it.
                implemented = self.survey.compilation.implemented.items()
                functions = [
                    each
                    for (_, trait), found in implemented
                    if node in trait.syntax.functions
                    for each in found
                ]
                self.use(name, self.known(each.label for each in functions if each.label.text == name.text))
        if isinstance(node, syntax.Expr):
            if found := self.survey.types_of(node):
                self.found.types.append(Typed(node.span, *self.describe(*found)))
            elif isinstance(node, syntax.Suffix):
                for each in self.survey.meanings[node][:1]:
                    if isinstance(each, Dynamic):
                        self.found.types.append(Typed(node.span, f"{types.META}", self.after_type(each)))

    def use_maybe_called(self, node: syntax.Expr, name: Span, meanings: list[Declaration]) -> None:
        """A call picks among overloads, and the names of its arguments are uses of parameters."""
        if call := self.callees.get(node):
            is_method = isinstance(node, syntax.Member) and bool(self.survey.types_of(node.owner))
            called = [each.span for each in meanings if each.kind in ("function", "case")]
            self.offer(name, "(", [each for one in called for each in self.inside.get(one, [])[is_method:]])
            results = self.survey.meanings[call]
            if results and all(isinstance(each, checked.Node) for each in results):
                chosen = self.known(each.function.label for each in results if isinstance(each, checked.Call))
                meanings = chosen or [each for each in meanings if each.kind != "function"]
            for item in call.items:
                if item.name:
                    self.use(item.name, self.named(item.name, [each.span for each in meanings]))
        self.use(name, meanings)

    def member(self, node: syntax.Member, scope: Scope) -> list[Declaration]:
        name, owners = node.name, self.survey.meanings[node.owner]
        if owners and isinstance(owners[0], Module):
            return self.in_scope(owners[0].scope, name.text)
        if owners and isinstance(owners[0], Type):
            return self.named(name, [each.label for each in owners if isinstance(each, types.Variant)])
        if node in self.callees:
            return [each for each in self.visible(name, scope) if each.kind == "function"]
        found = [
            each.element if isinstance(each, Pointer) else each for each in self.survey.types_of(node.owner)
        ]
        return [each for each in self.named(name, map(_key, found)) if each.kind == "field"]

    def visible(self, name: Span, scope: Scope) -> list[Declaration]:
        if not (found := scope.locate(name)):
            return []
        home, binding = found
        return self.known([binding.name]) if binding else self.in_scope(home, name.text)

    def in_scope(self, scope: Scope, name: str) -> list[Declaration]:
        if isinstance(overloads := scope.labels.get(name), Overloads):
            return self.known(each.name for each in overloads.members)
        if name in scope.label_names:
            return self.known([scope.label_names[name]])
        return self.known(each.name for each in scope.variables.get(name, [])[-1:])

    def named(self, name: Span, owners: Iterable[Span | Type]) -> list[Declaration]:
        return [each for owner in dict.fromkeys(owners) for each in self.by_name.get((owner, name.text), ())]

    def known(self, names: Iterable[Span]) -> list[Declaration]:
        """The prelude's names have no declaration in the file."""
        return [self.declared[each] for each in dict.fromkeys(names) if each in self.declared]


def _key(type_: Type) -> Span | Type:
    """All instances of a generic struct share the declarations of its members."""
    return type_.label if isinstance(type_, types.Struct) else type_


def _written(data: checked.Data, type_: Type, room: int = _LONGEST_VALUE) -> str:
    """A constant as `print` would write it, or its first `room` characters and more."""
    if (
        isinstance(data, bytes)
        and (text := data[: 4 * _LONGEST_VALUE].decode(errors="replace")).isprintable()
    ):
        return f'"{text}"'
    if isinstance(type_, types.Variant):
        tag, *payload = data
        return f"{tag}{_written(payload, type_.tags[tag], room) if payload else ''}"
    if isinstance(type_, types.Record | Dynamic):
        text, closer, fields = "(", ")", [(each.name, each.type) for each in type_.fields]
    elif isinstance(type_, AnyArray) and data is not None:
        text, closer, fields = "[", "]", [(None, type_.element)] * room
    else:
        return "null" if data is None else f32_text(data) if type_ is types.F32 else repr(data)
    for index, ((name, inner), each) in enumerate(zip(fields, data, strict=False)):
        if len(text) < room:
            text += ", " * bool(index) + (f"{name}: " if name else "")
            text += _written(each, inner, room - len(text))
    return text + closer


def _built_in(name: str, type_: str, parameters: list[str] | None = None) -> Declaration:
    if parameters is None:
        return Declaration(name, "field", _BUILT_IN, _BUILT_IN, type=type_)
    signature = f"({', '.join(parameters)}) -> {type_}"
    return Declaration(name, "function", _BUILT_IN, _BUILT_IN, type=signature, parameters=parameters)


def _on_one_line(span: Span) -> str:
    return " ".join(span.text.split())
