"""What the resolver and the flow analysis know of a program, as data for `explain` and the editor."""

from collections import defaultdict
from collections.abc import Collection

from aurorapy.noa import parser
from aurorapy.noa import syntax as s
from aurorapy.noa.analysis.facts import Facts
from aurorapy.noa.analysis.kinds import NUMBERS, FunctionSite, Kind, ListSite, ObjectSite, Value
from aurorapy.noa.analysis.warnings import warnings
from aurorapy.noa.builtins import BUILTINS
from aurorapy.noa.scopes import Meaning, Resolution, resolve
from aurorapy.text.diagnostics import CompileError
from aurorapy.text.findings import Declaration, Findings, Typed, Use
from aurorapy.text.source import Source, Span
from aurorapy.text.tokens import Lenient

MAX_FIELDS_SHOWN = 6

KEYWORDS = {
    "func": "Declares a function for its whole block. It can use other functions, but no outer variable.",
    "let": "Declares a variable, from the next statement to the end of the block.",
    "mut": "Lets a variable, a parameter or a field be assigned to.",
    "dyn": "Makes an object whose fields can all be written, and which takes new ones.",
    "if": "Runs its block unless the test is `false` or `()`. With an `else`, it has a value.",
    "else": "Gives the block to run when the test of the `if` is `false` or `()`.",
    "loop": "Repeats its block until a `break`, whose value is the loop's.",
    "return": "Leaves the innermost function with a value. At the top level it ends the program.",
    "break": "Leaves the innermost loop, which gets the value after it, or `()`.",
    "continue": "Starts the next round of the innermost loop.",
    "true": "The boolean for yes. In arithmetic it counts as 1.",
    "false": "The boolean for no. Only it and `()` fail a test. In arithmetic it counts as 0.",
    "not": "Negates all that follows it: `not a or b` is `not (a or b)`.",
    "and": "`a and b` gives `a` if that is `false` or `()`, and else evaluates and gives `b`.",
    "or": "`a or b` gives `a` unless that is `false` or `()`; then it evaluates and gives `b`.",
}
_WORDS = {
    **dict.fromkeys(NUMBERS, "number"),
    Kind.NIL: "nil",
    Kind.BOOLEAN: "boolean",
    Kind.STRING: "string",
    Kind.FOREIGN: "function",
}


def analyse(source: Source) -> Findings:
    built_ins = {name: f"`{each.signature}` {each.summary}." for name, each in BUILTINS.items()}
    found = Findings([source], keywords=KEYWORDS, built_ins=built_ins)
    program = None
    try:
        program = parser.parse(source)
        resolution = resolve(program)
    except CompileError as refusal:
        found.diagnostics += refusal.diagnostics
        resolution = resolve(program or parser.parse(source, report=Lenient()), report=Lenient())
    facts = Facts(resolution)
    found.diagnostics = found.diagnostics or warnings(facts)
    _Collector(found, resolution, facts).run()
    return found


def describe(values: Collection[Value], depth: int = 2) -> str | None:
    """Kinds in words, such as `list of number or nil`. None for what never gets a value."""
    if Kind.UNKNOWN in values:
        return "anything"
    words = {_word(each, depth) for each in values}
    if any(each.startswith("list of") for each in words):
        words.discard("list")
    return " or ".join(sorted(words, key=lambda word: (word == "nil", word))) or None


def _word(value: Value, depth: int) -> str:
    if isinstance(value, ListSite):
        inner = describe(value.elements.values, depth - 1) if depth else None
        return f"list of ({inner})" if inner and " or " in inner else f"list of {inner}" if inner else "list"
    if isinstance(value, ObjectSite):
        keys = sorted(value.keys)
        shown = ", ".join(keys[:MAX_FIELDS_SHOWN] + ["..."] * (len(keys) > MAX_FIELDS_SHOWN))
        return f"{'dyn ' * value.dynamic}{{ {shown} }}" if keys else f"{'dyn ' * value.dynamic}object"
    return "function" if isinstance(value, FunctionSite) else _WORDS[value]


class _Collector:
    def __init__(self, found: Findings, resolution: Resolution, facts: Facts) -> None:
        self.found, self.resolution, self.facts = found, resolution, facts
        self.declared: dict[Meaning | None, Declaration] = {}
        self.fields: dict[ObjectSite, dict[str, list[Declaration]]] = defaultdict(dict)
        self.held: list[tuple[Declaration, Collection[Value]]] = []
        self.also_keys: set[s.Expression | None] = set()  # the `x` of each `{ :x }`
        self.summaries: dict[tuple[Value, ...], tuple[str | None, list[Declaration]]] = {}

    def run(self) -> None:
        self.declare_names()
        self.declare_fields()
        for declaration, values in self.held:
            declaration.type, declaration.members = self.summary(values)
        escaped = [site for site in self.fields if Kind.UNKNOWN in site.computed.values]
        for node in self.facts.expressions:
            values = self.facts.of(node)
            words, members = self.summary(values)
            if words and node.span.end > node.span.start:
                self.found.types.append(Typed(node.span, words, members))
            if isinstance(node, s.Name) and node.name:
                meaning = self.declared.get(self.resolution.meaning(node))
                self.use(node, node.span, [meaning] if meaning else [])
            elif isinstance(node, s.Access) and (span := _key_span(node)):
                sites = self.facts.objects(node.owner) + escaped * (Kind.UNKNOWN in self.facts.of(node.owner))
                meanings = [each for site in sites for each in self.fields[site].get(span.text, ())]
                if not any(each.span.start == span.start and each.whole is node.span for each in meanings):
                    self.use(node, span, [*dict.fromkeys(meanings)])
        self.found.sort()

    def use(self, node: s.Expression, span: Span, meanings: list[Declaration]) -> None:
        self.found.uses.append(Use(span, meanings, is_also_key=node in self.also_keys))

    def declare(self, declaration: Declaration, values: Collection[Value]) -> Declaration:
        if declaration.name:  # A lenient parser makes up a name that is missing.
            self.found.declarations.append(declaration)
            self.held.append((declaration, values))
        match [*values]:
            case [FunctionSite(node=function), *others] if declaration.kind == "function" or not others:
                declaration.parameters = [each.name for each in function.parameters]
        return declaration

    def declare_names(self) -> None:
        for block in self.resolution.order:
            hidden_from: dict[str, int] = {}  # A second `let` of a name ends the first.
            for node in reversed(block.statements):
                if isinstance(node, s.Func):
                    func = Declaration(node.name, "function", node.name_span, node.span, block.span)
                    self.declared[node] = self.declare(func, self.facts.of(node))
                elif isinstance(node, s.Let):
                    end = hidden_from.get(node.name, block.span.end)
                    visible = Span(node.span.source, node.span.end, end)
                    let = Declaration(node.name, "variable", node.name_span, node.span, visible)
                    is_known = s.is_constant(node.value) and not node.mutable
                    let.value = node.value.span.text if is_known else None
                    variable = self.resolution.variables[node]
                    self.declared[variable] = self.declare(let, self.facts.of(variable))
                    hidden_from[node.name] = node.span.end
        for function in self.facts.functions:
            for each in function.parameters:
                visible = Span(each.span.source, each.span.end, function.span.end)
                parameter = Declaration(each.name, "parameter", each.span, each.span, visible)
                variable = self.resolution.variables[each]
                self.declared[variable] = self.declare(parameter, self.facts.of(variable))

    def declare_fields(self) -> None:
        """A literal declares its fields, and the first write to a new one of a `dyn` object declares that."""
        for node in self.facts.expressions:
            for field in node.fields if isinstance(node, s.ObjectLiteral) else ():
                named = None if field.key_span else s.key_giver(field.value)
                self.also_keys.add(named)
                span = _key_span(named) if named else _unquoted(field.key, field.key_span)
                self.declare_field(span, field.span, field.value, self.facts.objects(node))
        for assign in self.resolution.stored:
            if isinstance(target := assign.target, s.Access) and (span := _key_span(target)):
                sites = self.facts.objects(target.owner)
                new = [site for site in sites if site.dynamic and span.text not in self.fields[site]]
                self.declare_field(span, target.span, assign.value, new)

    def declare_field(
        self, span: Span | None, whole: Span, value: s.Expression, sites: list[ObjectSite]
    ) -> None:
        if span and sites:
            slot = sites[0].fields.get(span.text)
            values = slot.values if slot else self.facts.of(value)
            declaration = self.declare(Declaration(span.text, "field", span, whole), values)
            for site in sites:
                self.fields[site].setdefault(span.text, []).append(declaration)

    def summary(self, values: Collection[Value]) -> tuple[str | None, list[Declaration]]:
        """The words for some kinds, and the fields of the objects among them."""
        if (key := tuple(values)) not in self.summaries:
            sites = [each for each in values if isinstance(each, ObjectSite)]
            members = {name: alike[0] for site in sites for name, alike in self.fields[site].items()}
            self.summaries[key] = describe(values), [*members.values()]
        return self.summaries[key]


def _key_span(node: s.Name | s.Access) -> Span | None:
    """Where a name stands, or the key of an access, unless that is computed."""
    return node.span if isinstance(node, s.Name) else _unquoted(node.key, node.key_span)


def _unquoted(key: s.Key, span: Span | None) -> Span | None:
    if isinstance(key, s.String):
        span = Span(key.span.source, key.span.start + 1, key.span.end - 1)
    return span if span and span.text and span.text == s.fixed_key(key) else None
