"""Builds Aurora's syntax tree by recursive descent. One grammar serves both dialects."""

from collections.abc import Callable
from functools import cached_property

from aurorapy.aurora import hints, syntax
from aurorapy.aurora.dialects import Dialect
from aurorapy.aurora.lexer import KEYWORDS, NAME, NUMBER, STRING, bound_names
from aurorapy.aurora.shapes import Known, Shapes
from aurorapy.aurora.syntax import Expression
from aurorapy.text.diagnostics import CompileError, Report, error
from aurorapy.text.source import Span
from aurorapy.text.suggest import did_you_mean
from aurorapy.text.tokens import END, Cursor, Token

MAX_PREFIXES = 250  # Counted apart from brackets, so that `ident x = defer {` is one level and not three.

# How tightly each operator binds, and the loosest that may stand in its right operand.
_OPERATORS = {
    "or": (1, 1),
    "and": (2, 2),
    **dict.fromkeys(("equals", "different", "bigger", "smaller"), (3, 3)),
    **dict.fromkeys("+-", (4, 5)),
    **dict.fromkeys("*/", (5, 6)),
    "^": (6, 6),
}
_BRANCH_FORM = "write `branch { test: value, test: value, otherwise; }`"
_ASSERT_FORM = 'write `assert(test, "what should hold")`'


class Parser(Cursor):
    """`load` parses the module that a `use` names, if that is still to do, and gives what it declares."""

    def __init__(
        self,
        tokens: list[Token],
        report: Report,
        dialect: Dialect,
        known: Known,
        load: Callable[[str, Span], Known],
    ) -> None:
        super().__init__(tokens, report)
        self.dialect = dialect
        self.largest = dialect.largest
        self.known = known
        self.shapes = Shapes(known)
        self.load = load
        self.aliases: dict[str, Token] = {}  # given in this text; a session may give one anew later
        self.prefixes = 0
        self.first_operand_depth = -1  # in brackets, while a tape operation waits for its second operand

    def file(self) -> syntax.File:
        """file = { use ";" } sequence"""
        first = self.token
        body: list[Expression] = []
        while self.token.kind == "use":
            if use := self.recovering(self.use):
                body.append(use)
        if body or self.index:
            self.report.stop_if_failed()  # Without its module, every use of an alias would be one more error.
        body += self.sequence(END)
        self.known.members |= {each.name for each in body if isinstance(each, syntax.Bind)}
        self.known.offered_shapes |= {each.name: each for each in body if isinstance(each, syntax.Shape)}
        return syntax.File(self.known.module, body, first.to(self.token))

    def use(self) -> syntax.Use:
        """use = "use" NAME { "/" NAME } "as" NAME"""
        keyword = self.advance()
        first = self.name("a module")
        while self.accept("/"):
            self.name("a module")
        path = self.since(first)
        if len(path.text.split()) > 1:
            raise error(path, "a module's path cannot have a space in it")
        self.expect("as", hint=f"write `use {path.text} as name;`, without the file's extension")
        alias = self.name("a module")
        span = self.since(keyword)
        if alias.text in self.aliases:
            raise error(alias, f"the alias `{alias.text}` is already given to a module")
        self.aliases[alias.text] = alias
        self.known.aliases[alias.text] = self.load(path.text, path)
        if self.token.kind != END:
            self.expect(";")
        return syntax.Use(path.text, alias.text, alias, span)

    def sequence(self, closer: str) -> list[Expression]:
        """sequence = [ expression { ";" expression } [ ";" ] ]"""
        body = []
        outer = self.prefixes, self.first_operand_depth
        while self.token.kind != closer and self.token.kind != END:
            if expression := self.recovering(self.terminated):
                body.append(expression)
            self.prefixes, self.first_operand_depth = outer
        return body

    def terminated(self) -> Expression:
        expression = self.expression()
        kind = self.token.kind
        if kind == ";":
            self.advance()
        elif kind != END and (kind != "}" or not self.open):
            is_after_block = self.previous.kind == "}" and kind in KEYWORDS
            if kind not in _OPERANDS or (self.token.line == self.previous.line and not is_after_block):
                raise self.unexpected("`;`")
            if failure := hints.foreign(
                self.previous, hints.habit_at(self.previous, self.bound, self.dialect)
            ):
                raise failure
            self.report.add(self.missing_semicolon("a `;` ends each expression, also after a `}`"))
        return expression

    def expression(self, loosest: int = 1) -> Expression:
        """expression = unary { OPERATOR unary }, grouped by `_OPERATORS`"""
        first = self.token
        left = self.unary()
        while (powers := _OPERATORS.get(self.token.kind)) and powers[0] >= loosest:
            operator = self.advance()
            right = self.expression(powers[1])
            # A division can fail, and the message should name the line that its sign is on.
            start = operator if operator.kind == "/" and operator.line != first.line else first
            left = syntax.Operation(operator.kind, (left, right), self.since(start))
        return left

    def unary(self) -> Expression:
        """unary = "-" unary | operand { suffix }"""
        first = self.token
        operand = self.operand()
        while (kind := self.token.kind) == "as" or (kind == "." and "shape" in self.dialect.keywords):
            if self.peek().kind == NUMBER:
                break
            operand = self.suffix(operand, first)
        return operand

    def operand(self) -> Expression:
        rule = _OPERANDS.get(self.token.kind)
        if rule is None:
            raise self.unexpected("an expression")
        return rule(self)

    def suffix(self, operand: Expression, first: Token) -> Expression:
        """suffix = "." NAME | "as" shape"""
        self.shapes.suffixed[operand] = self.since(first)
        if self.advance().kind == ".":
            is_wrong = operand not in self.shapes.of and not self.is_lenient
            if is_wrong and hints.habit_at(self.previous, self.bound, self.dialect):
                raise self.unexpected("a value with a shape before `.`")
            return self.shapes.field(operand, self.name("a field"), self.since(first))
        self.shapes.note(operand, self.shape_name())
        return operand

    def prefixed(self, rule: Callable[[], Expression]) -> Expression:
        """The operand of a prefix, such as `-` or `print`."""
        if self.prefixes >= MAX_PREFIXES:
            raise error(self.previous, f"prefixes are nested more than {MAX_PREFIXES} deep here")
        self.prefixes += 1
        operand = rule()
        self.prefixes -= 1
        return operand

    def negation(self) -> Expression:
        sign = self.advance()
        return syntax.Operation("-", (self.prefixed(self.unary),), self.since(sign))

    def number(self) -> syntax.Number:
        token = self.expect(NUMBER, "a number")
        text = token.text
        value = int(text) if text.isdigit() and len(text) < 99 else _value_of(token)
        if value > self.largest:
            message = f"{token.describe()} does not fit a tape of {self.tape_bytes()}"
            raise error(token, message, f"the largest number is {self.largest}")
        return syntax.Number(value, token)

    def string(self) -> Expression:
        token = self.advance()
        text = token.text[1:-1]
        if not self.dialect.has_reels and (size := len(text.encode())) > self.dialect.tape_size:
            message = f"this string has {size} bytes, and does not fit a tape of {self.tape_bytes()}"
            hint = (
                "in Aurora 0.7 a string is one tape; `--tape-size` or `tape_size` makes tapes up to 32 bytes"
            )
            self.report.error(token, message, hint)
        return syntax.Text(text, token)

    def constant(self) -> Expression:
        token = self.advance()
        return (
            syntax.Nothing(token) if token.kind == "nothing" else syntax.Boolean(token.kind == "true", token)
        )

    def named(self) -> Expression:
        """named = [ ALIAS "." ] NAME [ "(" [ list ] ")" ] | shape "{" list "}" """
        first = self.advance()
        text = first.text
        if home := self.known.aliases.get(text):
            member = self.member(first)
            if shape := home.offered_shapes.get(member.text):
                return self.build(shape, first)
            if member.text not in home.members:
                hint = did_you_mean(member.text, [*home.members, *home.offered_shapes], member)
                hint = hint or "a module offers the `ident`s and shapes that stand at its top level"
                raise error(member, f"the module `{home.module}` has no `{member.text}`", hint)
            name = syntax.Name(member.text, home.module, self.since(first))
        elif shape := self.known.shapes.get(text):
            return self.build(shape, first)
        else:
            home, name = self.known, syntax.Name(text, None, first)
            self.shapes.named(name)
        if self.token.kind != "(":
            return name
        if len(self.open) == self.first_operand_depth and self.token.start > name.span.end:
            return name  # In `pull t (x + 1)` the bracket opens the second operand.
        call = syntax.Call(name, self.listed("(", self.expression, ")"), self.since(first))
        self.shapes.called(call, home)
        return call

    def member(self, alias: Token) -> Token:
        self.shapes.mentions[alias] = self.aliases.get(alias.text, alias)
        if not self.accept("."):
            message = f"`{alias.text}` is a module's alias, not a value"
            raise error(alias, message, f"name something in it, as in `{alias.text}.name`")
        return self.name("a module's member")

    def build(self, shape: syntax.Shape, first: Token) -> Expression:
        self.shapes.mentions[self.previous] = shape.name_span
        if self.token.kind != "{":
            written = self.since(first)
            hint = f"to build one, write `{written.text}{{{', '.join(shape.fields)}}}`"
            raise error(written, f"`{written.text}` is a shape, not a value", hint)
        return self.shapes.build(shape, self.listed("{", self.expression, "}"), self.since(first))

    def shape_name(self) -> syntax.Shape:
        """shape = NAME | ALIAS "." NAME"""
        first = name = self.name("a shape")
        shapes = self.known.shapes
        if home := self.known.aliases.get(first.text):
            name, shapes = self.member(first), home.offered_shapes
        if name.text not in shapes:
            written = self.since(first)
            hint = did_you_mean(name.text, shapes, name) or "a shape has to be declared before it is used"
            raise error(written, f"`{written.text}` is not a shape here", hint)
        self.shapes.mentions[name] = shapes[name.text].name_span
        return shapes[name.text]

    def declaration(self) -> Expression:
        """declaration = ( "shape" | "struct" ) NAME "{" NAME { "," NAME } [ "," ] "}" """
        keyword = self.advance()
        name = self.name("a shape")
        fields = self.listed("{", lambda: self.name("a field"), "}")
        return self.shapes.declare(name, fields, self.since(keyword))

    def tape(self) -> Expression:
        """tape = "[" [ list ] "]" """
        first = self.token
        items = self.listed("[", self.expression, "]")
        if len(items) > self.dialect.tape_size:
            message = f"a tape holds {self.tape_bytes()}, but this one has {len(items)} items"
            self.report.error(self.since(first), message)
        for item in items:
            if isinstance(item, syntax.Number) and item.value > 255:
                self.report.error(item.span, f"an item of a tape is a byte, from 0 to 255, not {item.value}")
        return syntax.Tape(items, self.since(first))

    def group(self) -> Expression:
        """group = "(" expression ")" """
        self.enter(self.advance())
        inner = self.expression()
        self.close(")")
        return inner

    def block(self) -> syntax.Block:
        """block = "{" sequence "}" """
        opener = self.expect("{", hint="a body stands between `{` and `}`, even a short one")
        self.enter(opener)
        body = self.sequence("}")
        block = syntax.Block(body, opener.to(self.close("}")))
        self.shapes.ended(block)
        return block

    def bare_block(self) -> Expression:
        return self.returning(self.block())

    def deferred(self) -> Expression:
        """deferred = "defer" block"""
        keyword = self.advance()
        block = self.block()
        return self.returning(syntax.Defer(block.body, keyword.to(block.span)))

    def returning(self, block: syntax.Block | syntax.Defer) -> Expression:
        """returning = [ "returns" shape ]"""
        if self.accept("returns"):
            first = self.token
            self.shapes.returns(block, self.shape_name(), self.since(first))
        return block

    def conditional(self) -> Expression:
        """conditional = "if" expression block [ "else" block ]"""
        keyword = self.advance()
        outer, self.first_operand_depth = self.first_operand_depth, -1
        test = self.prefixed(self.expression)
        self.first_operand_depth = outer
        arm = self.block()
        if not self.accept("else"):
            return self.choice([(test, arm)], syntax.Block([], keyword), keyword)
        if self.token.kind == "if":
            raise hints.else_if(self.previous.to(self.token), test.span)
        return self.choice([(test, arm)], self.block(), keyword)

    def branch(self) -> Expression:
        """branch = "branch" "{" { expression ":" expression "," } expression [ ";" ] "}" """
        keyword = self.advance()
        self.enter(self.expect("{", hint=_BRANCH_FORM))
        arms = []
        while True:
            if self.token.kind in ("}", "else"):
                raise error(self.token, "a `branch` ends with a value that has no test", _BRANCH_FORM)
            last = self.expression()
            if not self.accept(":"):
                break
            arms.append((last, self.arm(self.expression())))
            self.expect(",", hint=_BRANCH_FORM)
        self.accept(";")
        self.close("}", "`:` or `}`")
        return self.choice(arms, self.arm(last), keyword)

    def arm(self, value: Expression) -> syntax.Block:
        block = syntax.Block([value], value.span)
        self.shapes.ended(block)
        return block

    def choice(
        self, arms: list[tuple[Expression, syntax.Block]], otherwise: syntax.Block, keyword: Token
    ) -> Expression:
        choice = syntax.Choice(arms, otherwise, self.since(keyword))
        self.shapes.chosen(choice)
        return choice

    def binding(self) -> Expression:
        """binding = "ident" NAME "=" expression"""
        keyword = self.advance()
        name = self.name("a value")
        if name.text in self.known.aliases:
            self.report.error(name, f"`{name.text}` is a module's alias, so `ident` cannot bind it")
        self.expect("=", hint=f"write `ident {name.text} = ...;`")
        bind = syntax.Bind(name.text, self.prefixed(self.expression), name, self.since(keyword))
        self.shapes.bound(bind)
        return bind

    def printing(self) -> Expression:
        """printing = ( "print" | "echo" | "printb" | "printc" | "printd" ) expression"""
        keyword = self.advance()
        return syntax.Print(keyword.kind, self.prefixed(self.expression), self.since(keyword))

    def tape_operation(self) -> Expression:
        """tape_operation = ( "pull" | "push" | "head" | "tail" ) unary unary"""
        keyword = self.advance()
        return syntax.Operation(keyword.kind, self.pair(keyword, self.unary, "t 2"), self.since(keyword))

    def storage(self) -> Expression:
        """storage = "sload" expression | "sstore" expression expression | "callvalue" """
        keyword = self.advance()
        operands = [self.prefixed(self.expression)] if keyword.kind == "sload" else []
        if keyword.kind == "sstore":
            operands += self.pair(keyword, self.expression, "key value")
        return syntax.Storage(keyword.kind, operands, self.since(keyword))

    def pair(self, keyword: Token, rule: Callable[[], Expression], sample: str) -> tuple[Expression, ...]:
        """Two operands with only space between them."""
        outer, self.first_operand_depth = self.first_operand_depth, len(self.open)
        first = self.prefixed(rule)
        self.first_operand_depth = outer
        if self.token.kind not in _OPERANDS:
            hint = f"it takes two, with no comma or bracket around them: `{keyword.kind} {sample}`"
            raise self.unexpected(f"the second operand of `{keyword.kind}`", hint)
        return first, self.prefixed(rule)

    def argument(self) -> Expression:
        """argument = ( "arguments" | "feed" ) ( "(" NUMBER ")" | NUMBER )"""
        keyword = self.advance()
        opener = self.accept("(")
        if opener:
            self.open.append(opener)
        if self.token.kind != NUMBER:
            raise self.unexpected("a number", f"a position is written out, as in `{keyword.kind}(0)`")
        position = self.number().value
        if opener:
            self.close(")")
        return syntax.Argument(position, self.since(keyword))

    def assertion(self) -> Expression:
        """assertion = "assert" "(" expression "," expression ")" """
        keyword = self.advance()
        self.enter(self.expect("(", hint=_ASSERT_FORM))
        test = self.expression()
        self.expect(",", hint=_ASSERT_FORM)
        is_literal = self.token.kind == STRING and self.peek().kind == ")"
        message = self.advance().text[1:-1] if is_literal else self.expression()
        self.close(")")
        if not keyword.source.name.endswith(".test.ar"):
            self.report.error(keyword, "`assert` is allowed only in a file whose name ends in `.test.ar`")
        return syntax.Assert(test, message, self.since(keyword))

    def late_use(self) -> Expression:
        raise error(self.token, "`use` has to come before everything else in its file")

    def name(self, what: str) -> Token:
        if self.token.kind in KEYWORDS:
            raise error(self.token, f"`{self.token.kind}` is a keyword, so it cannot name {what}")
        return self.expect(NAME, f"a name for {what}")

    def tape_bytes(self) -> str:
        return f"{self.dialect.tape_size} byte{'s' * (self.dialect.tape_size != 1)}"

    @cached_property
    def bound(self) -> set[str]:
        """A word that the author has bound is no habit from another language."""
        return bound_names(self.tokens) | self.known.members

    def unexpected(self, wanted: str, hint: str | None = None) -> CompileError:
        if self.token.kind == END:
            return super().unexpected(wanted, hint)
        habit = hints.for_token(self.token, self.previous, self.bound, self.dialect)
        return hints.foreign(self.token, habit) or super().unexpected(wanted, habit.hint if habit else hint)


def _value_of(number: Token) -> int:
    text = number.text.replace("_", "").lower()
    if text == "0x":
        raise error(number, "expected hexadecimal digits after `0x`")
    digits = text.removeprefix("0x").lstrip("0")[:99]  # So many never fit, and `int` refuses thousands.
    return int(f"0{digits}", 16 if text.startswith("0x") else 10)


# The rule for each token that can start an operand.
_OPERANDS: dict[str, Callable[[Parser], Expression]] = {
    NAME: Parser.named,
    NUMBER: Parser.number,
    STRING: Parser.string,
    "-": Parser.negation,
    "(": Parser.group,
    "[": Parser.tape,
    "{": Parser.bare_block,
    "defer": Parser.deferred,
    "if": Parser.conditional,
    "branch": Parser.branch,
    "ident": Parser.binding,
    "assert": Parser.assertion,
    **dict.fromkeys(("shape", "struct"), Parser.declaration),
    "use": Parser.late_use,
    **dict.fromkeys(("true", "false", "nothing"), Parser.constant),
    **dict.fromkeys(("arguments", "feed"), Parser.argument),
    **dict.fromkeys(("pull", "push", "head", "tail"), Parser.tape_operation),
    **dict.fromkeys(("sload", "sstore", "callvalue"), Parser.storage),
    **dict.fromkeys(("print", "echo", "printb", "printc", "printd"), Parser.printing),
}
