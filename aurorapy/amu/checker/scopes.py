"""What a name can mean, and the scopes in which names are found."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from aurorapy.amu import checked, hints, syntax
from aurorapy.amu.checked import Node
from aurorapy.amu.checker.drafts import Draft, Value
from aurorapy.amu.types import Lazy, Struct, Type, Variant
from aurorapy.text.diagnostics import CompileError, Diagnostic, Edit, Report, cure, error
from aurorapy.text.source import Span
from aurorapy.text.suggest import did_you_mean
from aurorapy.text.tokens import Lenient


class Overload:
    """One declaration of a function, with a `Function` for each binding of its type parameters."""

    def __init__(self, label: Span, function: syntax.Function, scope: Scope) -> None:
        self.label = label
        self.syntax = function
        self.scope = scope
        self.binds: dict[str, Span] = {}  # each `?T`, where it first stands
        for name in (name for each in function.parameters for name in each.binds):
            self.binds.setdefault(name.text, name)
        self.instances: dict[tuple[Type, ...], Lazy[checked.Function]] = {}


class Overloads:
    """The functions of one name in one scope, by their declarations."""

    def __init__(self) -> None:
        self.members: dict[syntax.Label, Overload] = {}
        self.signatures: set[tuple[object, ...]] = set()  # of those that the compiler has reached
        self.by_parameters: dict[tuple[Type, ...], list[Overload]] | None = None  # the plain ones


class Template:
    """A generic struct."""

    def __init__(self, label: Span, struct: syntax.Struct, scope: Scope) -> None:
        self.label = label
        self.syntax = struct
        self.scope = scope
        self.instances: dict[tuple[Type, ...], Struct] = {}


class Trait(NamedTuple):
    """A trait, with its arguments once it has been given them."""

    label: Span
    syntax: syntax.Trait
    scope: Scope
    arguments: tuple[Type, ...] = ()

    def __str__(self) -> str:
        return self.label.text + (f"({', '.join(map(str, self.arguments))})" if self.arguments else "")


class Module(NamedTuple):
    scope: Scope


class Print:
    """The one function that is built in."""


class Constant:
    """A label for a value. Compile-time code can change `value`; `first` is what it was declared with."""

    def __init__(self, label: Span, value: checked.Constant) -> None:
        self.variable = checked.Variable(label.text, value.type, label, is_global=True)
        self.first = self.value = value


Entity = Type | Overloads | Template | Trait | Module | Print
Meaning = Node | Draft | Entity  # of an expression
Evaluate = Callable[[Node, dict[checked.Variable, checked.Data]], checked.Data]  # runs compile-time code


class Frame(NamedTuple):
    """What owns run-time variables: the top level, a function or a compile-time expression."""

    function: checked.Function | None = None
    is_compile_time: bool = False
    constants_vary: bool = False


class Loop:
    def __init__(self, outer: Loop | None) -> None:
        self.depth: int = outer.depth + 1 if outer else 1
        self.has_break = False
        self.is_in_head = False  # while its test and its step are being checked


class Binding(NamedTuple):
    """A declaration of a variable. It is visible from the offset `start`, and `get` checks it."""

    name: Span
    start: int
    get: Callable[[], checked.Variable]


@dataclass
class Compilation:
    """What all the scopes of one program share."""

    meaning: Callable[[syntax.Expr, Scope], Meaning]  # `expressions.meaning`, which imports all the rules
    evaluate: Evaluate
    report: Report = field(default_factory=Report)
    has_array_library: bool = False
    constants: dict[checked.Variable, Constant] = field(default_factory=dict)
    functions: list[checked.Function] = field(default_factory=list)  # the plain ones
    structs: list[Struct] = field(default_factory=list)  # those that are not generic
    # For each `impls`: what finds its trait, and what checks it and adds it to `implemented`.
    impls: dict[syntax.Impls, tuple[Callable[[], Trait], Lazy[None]]] = field(default_factory=dict)
    traits_asked_for: set[Span] = field(default_factory=set)  # those whose `impls` have all been read
    implemented: dict[tuple[Type, Trait], list[checked.Function]] = field(default_factory=dict)
    called: dict[checked.Function, Span] = field(default_factory=dict)  # the first call of each instance
    instance_counts: Counter[Overload] = field(default_factory=Counter)
    last: list[Callable[[], object]] = field(default_factory=list)  # the checks of generic bodies
    # The error of an `x = 1` that should be `x := 1`. It also stands for each later `x` that would see it.
    undeclared: dict[tuple[Frame, str], CompileError] = field(default_factory=dict)
    scopes: dict[object, list[Scope]] | None = None  # for `findings`: those that each construct opened

    def warn(self, span: Span, message: str, hint: str) -> None:
        """Once, though each instance of a generic function comes by."""
        if Diagnostic.at(span, message, hint, "warning") not in self.report.warnings:
            self.report.warn(span, message, hint)

    def functions_for(self, type_: Type, trait: Trait) -> list[checked.Function] | None:
        """The functions with which a type implements a trait, if any. An `impls` holds above itself too."""
        if trait.label not in self.traits_asked_for:
            for find_trait, work in self.impls.values():
                if not work.is_under_way and find_trait().label is trait.label:
                    work.get()
            self.traits_asked_for.add(trait.label)
        return self.implemented.get((type_, trait))


class Scope:
    """A scope knows all its declarations from the start, and checks each when it is first needed."""

    def __init__(self, compilation: Compilation, parent: Scope | None = None) -> None:
        self.compilation = compilation
        self.parent = parent
        self.frame: Frame = parent.frame if parent else Frame()
        self.loop: Loop | None = parent.loop if parent else None
        self.path: tuple[str, ...] = parent.path if parent else ()
        self.is_evaluated: bool = parent.is_evaluated if parent else True  # not before `$.type`
        self.is_global = False
        self.labels: dict[str, Entity | Lazy[Type | Constant]] = {}
        self.label_names: dict[str, Span] = {}  # where each label but a function is declared
        self.variables: dict[str, list[Binding]] = {}
        self.declarations: dict[syntax.Variable, Lazy[checked.Declare]] = {}

    def inner(self, construct: object = None, frame: Frame | None = None) -> Scope:
        """A scope inside this one. `construct` is the syntax node that declares its names, if any."""
        scope = Scope(self.compilation, self)
        if construct and self.compilation.scopes is not None:
            self.compilation.scopes.setdefault(construct, []).append(scope)
        if frame is not None:
            scope.frame, scope.loop, scope.is_evaluated = frame, None, True
        return scope

    @property
    def is_in_instance(self) -> bool:
        return any(each.frame.function and each.frame.function.bindings for each in self.outwards())

    # ---- Checking the parts of a construct ----

    def meaning(self, node: syntax.Expr) -> Meaning:
        """Check an expression that stands in this scope. All recursion into the grammar goes through here."""
        return self.compilation.meaning(node, self)

    def value(self, node: syntax.Expr) -> Value:
        return as_value(self.meaning(node), node)

    def type(self, node: syntax.Expr) -> Type:
        if not isinstance(found := self.meaning(node), Type):
            raise misused(found, node, "a type")
        return found

    # ---- Names ----

    def define(self, name: Span, meaning: Entity | Lazy[Type | Constant]) -> None:
        self.labels[name.text], self.label_names[name.text] = meaning, name

    def bind(self, name: Span, type_: Type) -> checked.Variable:
        """Declare a parameter, or the variable of a `for` or a pattern."""
        if name.text in self.variables or name.text in self.labels:
            raise error(name, f"`{name.text}` is declared twice")
        variable = checked.Variable(name.text, type_, name)
        if name.text != "_":
            self.variables[name.text] = [Binding(name, 0, lambda: variable)]
        return variable

    def outwards(self) -> Iterator[Scope]:
        scope: Scope | None = self
        while scope:
            yield scope
            scope = scope.parent

    def locate(self, name: Span) -> tuple[Scope, Binding | None] | None:
        """The scope that declares a name as it is used here, with the binding unless it is a label."""
        text = name.text
        for scope in self.outwards():
            if text in scope.labels:
                return scope, None
            bindings = scope.variables.get(text)
            if bindings and (above := bisect_right(bindings, name.start, key=lambda each: each.start)):
                return scope, bindings[above - 1]
        return None

    def find(self, name: Span) -> Entity | Constant | checked.Variable | None:
        """What a name means where it stands."""
        if not (found := self.locate(name)):
            return None
        home, binding = found
        if not binding:
            return home.label(name.text)
        self.allow(name, home)
        return binding.get()

    def look_up(self, name: Span) -> Entity | Constant | checked.Variable:
        if (found := self.find(name)) is None:
            raise self.unknown(name)
        return found

    def unknown(self, name: Span, otherwise: str | None = None) -> CompileError:
        """The error for a name that nothing declares. `otherwise` is the hint if there is no better."""
        text, message = name.text, f"unknown identifier '{name.text}'"
        if isinstance(self.compilation.report, Lenient):  # Nobody will read the hint, which takes a search.
            return error(name, message)
        known = {
            each: found
            for scope in self.outwards()
            for each, found in (scope.variables | scope.labels).items()
        }
        if text in known:
            return error(name, message, "a variable is visible only below its declaration")
        for owner, found in known.items():
            with suppress(CompileError):
                if isinstance(found, Variant) and text in found.tags:
                    has_colons = name.source.text.endswith(f"{owner}::", 0, name.start)
                    edit = Edit(name.start - len(f"{owner}::") * has_colons, name.start, f"{owner}.")
                    return error(name, message, cure(f"write `{owner}.{text}`", edit))
        for frame in self.frame, Frame():
            if earlier := self.compilation.undeclared.get((frame, text)):
                return earlier
        return error(name, message, hints.for_name(name) or did_you_mean(text, known, name) or otherwise)

    def look_into(self, module: Scope, name: Span) -> Entity | Constant | checked.Variable:
        if name.text in module.labels:
            return module.label(name.text)
        if name.text not in module.variables:
            hint = did_you_mean(name.text, [*module.labels, *module.variables], name)
            raise error(name, f"the module `{module.path[-1]}` has no member `{name.text}`", hint)
        self.allow(name, module)
        return module.variables[name.text][-1].get()

    def use(self, found: Entity | Constant | checked.Variable, span: Span) -> Meaning:
        """What a name that was looked up stands for in an expression."""
        if isinstance(found, checked.Variable):
            return checked.Use(found.type, span, found)
        if not isinstance(found, Constant):
            return found
        now = found.value
        if self.frame.constants_vary:
            return checked.Use(now.type, span, found.variable)
        return checked.Constant(now.type, span, now.data, now.is_literal, found.variable)

    def label(self, name: str) -> Entity | Constant:
        found = self.labels[name]
        return found.get() if isinstance(found, Lazy) else found

    def allow(self, name: Span, home: Scope) -> None:
        """Refuse a run-time variable of the scope `home`, if the code of this one cannot reach it."""
        if home.frame is self.frame or not self.is_evaluated:
            return
        if self.frame.is_compile_time:
            message = f"`{name.text}` is a run-time variable, but this is evaluated at compile time"
            hint = f"`:`, `::`, an array's size and a pattern can use a constant: `{name.text} :: ...`"
            raise error(name, message, hint)
        if not home.is_global:
            message = f"a function cannot use `{name.text}`, a variable of the code around it"
            raise error(name, message, "pass it as an argument")


def as_value(found: Meaning, node: syntax.Expr) -> Value:
    if not isinstance(found, Node | Draft):
        raise misused(found, node, "a value")
    return found


def misused(found: Meaning, node: syntax.Expr, wanted: str) -> CompileError:
    """The error for one kind of thing that stands where another is wanted."""
    if isinstance(found, Template):
        missing = found.syntax.parameters[0].text
        return error(node.span, f"must provide argument '{missing}' of structure '{found.label.text}'")
    kinds = {Node: "a value", Draft: "a value", Type: "a type", Module: "a module", Trait: "a trait"}
    kind = next((kind for class_, kind in kinds.items() if isinstance(found, class_)), "a function")
    text = node.span.text
    subject = f"`{text}`" if len(text) <= 40 and "\n" not in text else "this"
    is_uncalled = (kind, wanted) == ("a function", "a value")
    hint = f"to call it, write `{text}(...)`" if is_uncalled else hints.for_misuse(node.span)
    return error(node.span, f"{subject} is {kind}, but {wanted} is needed here", hint)
