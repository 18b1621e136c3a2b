"""From tokens to the syntax tree, by recursive descent. Each method has its rule as its docstring."""

from collections.abc import Callable
from typing import TypeVar

from aurorapy.amu import hints, lexer, syntax
from aurorapy.amu.lexer import NAME, NATIVE_NAMES, NUMBER, STRING
from aurorapy.amu.syntax import Expr
from aurorapy.text.diagnostics import CompileError, Report, error
from aurorapy.text.source import Source, Span
from aurorapy.text.tokens import END, Cursor, Token

T = TypeVar("T")

_LEVELS = ["||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %"]
_PRECEDENCE = {sign: level for level, signs in enumerate(_LEVELS) for sign in signs.split()}
_ASSIGNMENTS = {"=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>="}
_AFTER_A_POINTER_TYPE = {")", ",", ";", "[", "impls"}
_AFTER_AN_EXPRESSION = {";", ",", ")", "]", "}", "else", END}


def parse(source: Source, report: Report | None = None) -> syntax.Block:
    report = report or Report()
    parser = _Parser(lexer.tokenize(source, report), report)
    statements, is_open = parser.statements(END)
    report.stop_if_failed()
    return syntax.Block(statements, is_open, Span(source, 0, len(source.text)))


class _Parser(Cursor):
    how_to_divide = "to divide, integers too"
    binds: list[Token] | None = None  # inside a parameter's type: each `?T` so far

    def unexpected(self, wanted: str, hint: str | None = None) -> CompileError:
        start = self.index
        while start and self.tokens[start - 1].kind not in (";", "{", "}"):
            start -= 1
        first = self.tokens[start]
        if first.kind in lexer.KEYWORDS - {"else"} and self.tokens[start + 1].kind == ":":
            return super().unexpected(wanted, f"`{first.kind}` is a keyword, so it cannot be a name")
        if (first.kind, first.text) == (NAME, "while") and self.tokens[start + 1].kind == "(":
            return super().unexpected(wanted, hints.WHILE_IS_A_NAME)
        return super().unexpected(wanted, hints.for_token(self.token, first) or hint)

    def after_brace(self) -> bool:
        """No operator or suffix continues an expression after `}`, and no `;` is needed there."""
        return self.tokens[self.index - 1].kind == "}"

    def at_label(self) -> bool:
        return self.token.kind == NAME and self.peek().kind == ":"

    def at_cast(self) -> bool:
        return self.token.kind == "(" and self.peek().kind in NATIVE_NAMES and self.peek(2).kind == ")"

    def name(self) -> Token:
        is_keyword = self.token.kind in lexer.KEYWORDS
        return self.expect(NAME, "a name", f"`{self.token.kind}` is a keyword" if is_keyword else None)

    def missing(self, wanted: str) -> Expr:
        """Raise the error for an operand that is not there, or if lenient give a name with no text."""
        return syntax.Name("", self.expect(NAME, wanted))

    def braced(self, item: Callable[[], T]) -> list[T]:
        """braced = "{" { item } "}" """
        self.enter(self.expect("{"))
        items = []
        while self.token.kind not in ("}", END):
            start = self.index
            items.append(item())
            if self.index == start:  # A lenient reading has met a token that fits nowhere.
                items.pop()
                self.advance()
        self.close("}")
        return items

    def terminator(self, *kinds: str) -> str | None:
        """The sign that ends a statement, a member or an arm, unless it may be and is left out."""
        if self.token.kind in kinds:
            return self.advance().kind
        if self.token.kind in ("}", END) or self.after_brace() or self.is_lenient:
            return None
        wanted = " or ".join(f"`{kind}`" for kind in kinds)
        if self.token.line == self.previous.line or self.token.kind in ("else", "{"):
            raise self.unexpected(wanted)
        if kinds != (";",):
            message = f"expected {wanted} after {self.previous.describe()}"
            raise self.commented_division(wanted) or error(self.previous, message)
        raise self.missing_semicolon("a line end does not end a statement: add `;`")

    # ---- Statements ----

    def statements(self, closer: str) -> tuple[list[syntax.Statement], bool]:
        """statements = { statement ";" | ";" }"""
        statements, is_open = [], False
        while self.token.kind not in (closer, END):
            if self.accept(";"):
                is_open = False
            elif parsed := self.recovering(lambda: (self.statement(), self.terminator(";"))):
                statements.append(parsed[0])
                is_open = parsed[1] is None
        return statements, is_open

    def statement(self) -> syntax.Statement:
        """statement = declaration | "#import" NAME | expr [ "impls" type ]"""
        first = self.token
        if self.at_label():
            return self.declaration()
        if self.accept("#import"):
            return syntax.Import(self.expect(NAME, "the name of a library"), self.since(first))
        expr = self.expr()
        if not self.after_brace() and self.accept("impls"):
            return syntax.Impls(expr, self.type(), self.since(first))
        return expr

    def declaration(self) -> syntax.Variable | syntax.Label:
        """declaration = NAME ":" ( type | [ type ] "=" expr | [ type ] ":" expr | ":" entity )"""
        name = self.advance()
        self.advance()
        type_ = None if self.token.kind in ("=", ":") else self.type("a type, `=` or `:`")
        if self.accept(":"):
            return syntax.Label(name, type_, self.expr() if type_ else self.entity(), self.since(name))
        return syntax.Variable(name, type_, self.expr() if self.accept("=") else None, self.since(name))

    def entity(self) -> syntax.Entity:
        """entity = function | "struct" [ typeparams ] braced(member) | "variant" braced(tag)
        | "trait" [ typeparams ] braced(signature) | "module" block | expr"""
        if self.accept("struct"):
            return syntax.Struct(self.type_parameters(), self.braced(self.member))
        if self.accept("variant"):
            return syntax.Variant(self.braced(self.tag))
        if self.accept("trait"):
            return syntax.Trait(self.type_parameters(), self.braced(self.signature))
        if self.accept("module"):
            return syntax.Module(self.block())
        return self.function() if self.at_function() else self.expr()

    def at_function(self) -> bool:
        """Whether `(...) ->` comes next, or `(...) {`, which is a function that lacks its result type."""
        depth = braces = 0
        for index in range(self.index, len(self.tokens) if self.token.kind == "(" else 0):
            kind = self.tokens[index].kind
            depth += (kind == "(") - (kind == ")")
            braces += (kind == "{") - (kind == "}")
            if not depth or (kind == ";" and braces <= 0):
                return not depth and self.tokens[index + 1].kind in ("->", "{")
        return False

    def function(self) -> syntax.Function:
        """function = "(" list(parameter) ")" "->" type block"""
        parameters = self.listed("(", self.parameter, ")")
        self.expect("->", hint="a function states its result type, even if that is `-> void`")
        return syntax.Function(parameters, self.type(), self.block())

    def parameter(self) -> syntax.Parameter:
        """parameter = NAME ":" type { "but" type }"""
        name = self.name()
        self.expect(":", hint="a parameter is written `name: type`")
        binds: list[Token] = []
        outer, self.binds = self.binds, binds
        try:
            type_ = self.type()
        finally:
            self.binds = outer
        bounds = []
        while but := self.accept("but"):
            if len({each.text for each in binds}) != 1:
                raise error(but, "`but` must follow a parameter whose type has exactly one `?T`")
            bounds.append(self.type("a trait"))
        return syntax.Parameter(name, type_, binds, bounds)

    def type_parameters(self) -> list[Token]:
        """typeparams = "(" list( "?" NAME | NAME ":" "$" "type" ) ")" """

        def parameter() -> Token:
            if self.accept("?"):
                return self.name()
            name, hint = self.name(), "only types are parameters here: write `?T` or `T: $type`"
            self.expect(":", "`: $type`", hint)
            self.expect("$", "`$type`", hint)
            self.word_type()
            return name

        return self.listed("(", parameter, ")") if self.token.kind == "(" else []

    def word_type(self) -> None:
        if self.token.text != "type":
            raise self.unexpected("`type`")
        self.advance()

    def member(self) -> syntax.Variable:
        """member = NAME ":" type [ "=" expr ] ";" """
        name = self.name()
        self.expect(":")
        type_, default = self.type(), self.expr() if self.accept("=") else None
        member = syntax.Variable(name, type_, default, self.since(name))
        if not self.terminator(";") and self.token.kind not in ("}", END) and not self.is_lenient:
            raise self.missing_semicolon("a member ends in `;`, whatever its default")
        return member

    def tag(self) -> syntax.Signature:
        """tag = NAME [ items ] [ "," ]"""
        name = self.name()
        tag = syntax.Signature(name, self.items() if self.token.kind == "(" else [], None, self.since(name))
        self.accept(",")
        return tag

    def signature(self) -> syntax.Signature:
        """signature = NAME ":" ":" items "->" type ";" """
        name = self.name()
        self.expect(":", "`::`")
        self.expect(":", "`::`")
        items = self.items()
        self.expect("->")
        signature = syntax.Signature(name, items, self.type(), self.since(name))
        self.terminator(";")
        return signature

    # ---- Operators ----

    def type(self, wanted: str = "a type") -> Expr:
        """type = postfix"""
        if self.token.kind not in (NAME, "void", "(", "?") and self.token.kind not in NATIVE_NAMES:
            return self.missing(wanted)
        if self.at_cast() and self.peek(3).kind == "->":
            raise self.unexpected(wanted)
        if self.at_cast():
            name = self.peek().kind
            hint = f"write `{name}`, or `({name},)` for a tuple of one"
            raise error(self.peek(), f"`({name})` is a cast, but a type is needed here", hint)
        return self.postfix(in_type=True)

    def expr(self) -> Expr:
        """expr = binary [ ASSIGNMENT expr ]"""
        target = self.binary(0)
        if self.token.kind not in _ASSIGNMENTS or self.after_brace():
            return target
        operator = self.advance()
        return syntax.Assign(target, operator, self.body(operator), self.since(target.span))

    def binary(self, loosest: int) -> Expr:
        """binary = unary { OPERATOR unary }"""
        left = self.unary()
        while (level := _PRECEDENCE.get(self.token.kind, -1)) >= loosest and not self.after_brace():
            left = syntax.Binary(left, self.advance(), self.binary(level + 1), self.since(left.span))
        return left

    def unary(self) -> Expr:
        """unary = ( "-" | "!" | "~" | "&" | "*" | "(" NATIVE ")" ) unary | postfix"""
        first = operator = self.token
        if self.at_cast():
            self.advance()
            operator = self.advance()
        elif first.kind not in ("-", "!", "~", "&", "*"):
            return self.postfix()
        self.advance()
        self.enter(operator)
        operand = self.unary()
        self.leave()
        return syntax.Unary(operator.kind, operand, self.since(first))

    def postfix(self, in_type: bool = False) -> Expr:
        """postfix = primary { items | "." NAME | "$" "." "type" | brackets | "*" }"""
        expr = self.primary()
        while not self.after_brace():
            if self.token.kind == "(":
                expr = syntax.Call(expr, self.items(), self.since(expr.span))
            elif self.token.kind == "[":
                expr = self.brackets(expr)
            elif self.accept("."):
                expr = syntax.Member(expr, self.name(), self.since(expr.span))
            elif self.accept("$"):
                self.expect(".", "`.type`")
                self.word_type()
                expr = syntax.Suffix(expr, "$.type", self.since(expr.span))
            elif self.token.kind == "*" and (in_type or self.stars_end_a_type()):
                while self.accept("*"):
                    expr = syntax.Suffix(expr, "*", self.since(expr.span))
            else:
                break
        return expr

    def stars_end_a_type(self) -> bool:
        ahead = 1
        while self.peek(ahead).kind == "*":
            ahead += 1
        return self.peek(ahead).kind in _AFTER_A_POINTER_TYPE

    def brackets(self, owner: Expr) -> Expr:
        """brackets = "[" [ ".." | expr [ ".." expr ] ] "]" """
        self.enter(self.advance())
        if self.token.kind in ("]", ".."):
            suffix = "[..]" if self.accept("..") else "[]"
            self.close("]")
            return syntax.Suffix(owner, suffix, self.since(owner.span))
        index, end = self.expr(), self.expr() if self.accept("..") else None
        self.close("]")
        return syntax.Index(owner, index, end, self.since(owner.span))

    # ---- Primaries ----

    def primary(self) -> Expr:
        """primary = NUMBER | STRING | "null" | NAME | NATIVE | "void" | "?" NAME | items
        | "[" list(expr) "]" | block | ":" expr | if | switch | "loop" expr
        | "while" head expr | for | "break" | "continue" | "return" [ expr ]"""
        first = self.token
        kind = first.kind
        if kind in (NAME, "void", "_") or kind in NATIVE_NAMES:
            return syntax.Name(self.advance().text, first)
        if kind == NUMBER:
            return syntax.Literal(lexer.number_value(self.advance().text), first)
        if kind == STRING:
            return syntax.Literal(lexer.string_value(self.advance().text), first)
        if kind == "(":
            return self.tuple_or_group()
        if kind == "[":
            return syntax.Array(self.listed("[", self.expr, "]"), self.since(first))
        if kind == "{":
            return self.block()
        if self.accept("null"):
            return syntax.Literal(None, first)
        if self.accept("?"):
            return self.type_parameter(first)
        if self.accept(":"):
            return syntax.CompileTime(self.body(first), self.since(first))
        if self.accept("if"):
            return self.if_(first)
        if self.accept("switch"):
            return syntax.Switch(self.head(first), self.braced(self.arm), self.since(first))
        if self.accept("loop"):
            return syntax.Loop(self.body(first), self.since(first))
        if self.accept("while"):
            return syntax.While(self.head(first), None, self.body(first), self.since(first))
        if self.accept("for"):
            return self.three_part_for(first) if self.at_three_parts() else self.for_(first)
        if kind not in ("break", "continue", "return"):
            return self.missing("an expression")
        self.advance()
        has_value = kind == "return" and self.token.kind not in _AFTER_AN_EXPRESSION
        return syntax.Jump(kind, self.body(first) if has_value else None, self.since(first))

    def type_parameter(self, mark: Token) -> Expr:
        name = self.name()
        if self.binds is None:
            message = f"`?{name.text}` can stand only in the type of a parameter"
            raise error(self.since(mark), message, f"once a parameter has bound it, write `{name.text}`")
        self.binds.append(name)
        return syntax.TypeParameter(name, self.since(mark))

    def items(self) -> list[syntax.Item]:
        """items = "(" list( [ NAME ":" ] expr ) ")" """

        def item() -> syntax.Item:
            first, name = self.token, None
            if self.at_label():
                name = self.advance()
                self.advance()
            return syntax.Item(name, self.expr(), self.since(first))

        return self.listed("(", item, ")")

    def tuple_or_group(self) -> Expr:
        first, items = self.token, self.items()
        if len(items) == 1 and not items[0].name and self.tokens[self.index - 2].kind != ",":
            return syntax.Group(items[0].value, self.since(first))
        return syntax.Tuple(items, self.since(first))

    def block(self) -> syntax.Block:
        """block = "{" statements "}" """
        opener = self.expect("{")
        self.enter(opener)
        statements, is_open = self.statements("}")
        self.close("}")
        return syntax.Block(statements, is_open, self.since(opener))

    def body(self, keyword: Token) -> Expr:
        """What follows a keyword or `=` is one level deeper. With a block, the two count as one."""
        if self.token.kind == "{":
            return self.block()
        self.enter(keyword)
        body = self.expr()
        self.leave()
        return body

    def head(self, keyword: Token) -> Expr:
        """head = "(" expr ")" """
        self.enter(self.expect("(", hint=f"write `{keyword.kind} (...)`: the parentheses are required"))
        head = self.expr()
        self.close(")")
        return head

    def if_(self, first: Token) -> Expr:
        """if = "if" head expr { [ ";" ] "else" "if" head expr } [ [ ";" ] "else" expr ]"""
        arms = []
        keyword: Token | None = first
        while keyword:
            test, body, span = self.head(keyword), self.body(keyword), self.since(keyword)
            is_void = self.peek().kind == "else" and bool(self.accept(";"))
            arms.append(syntax.Arm(test, body, is_void, span))
            otherwise = self.accept("else")
            keyword = self.accept("if") if otherwise else None
        if otherwise:
            arms.append(syntax.Arm(None, self.body(otherwise), False, self.since(otherwise)))
        return syntax.If(arms, self.since(first))

    def arm(self) -> syntax.Arm:
        """arm = ( "_" | expr ) "=>" expr ( "," | ";" )"""
        first = self.token
        pattern = None if self.accept("_") else self.expr()
        self.expect("=>")
        body, span = self.expr(), self.since(first)
        return syntax.Arm(pattern, body, self.terminator(",", ";") == ";", span)

    def for_(self, keyword: Token) -> Expr:
        """for = "for" "(" ( NAME | "_" ) ":" expr [ ".." expr ] ")" expr"""
        hint = "write `for (i: 0..n)`, `for (x: array)` or `for (i := 0; i < n; i += 1)`"
        self.enter(self.expect("(", hint=hint))
        name = self.accept("_") or self.name()
        self.expect(":", hint=hint)
        source, end = self.expr(), self.expr() if self.accept("..") else None
        self.close(")")
        return syntax.For(name, source, end, self.body(keyword), self.since(keyword))

    def at_three_parts(self) -> bool:
        """Whether a `;` stands directly inside the parentheses that come next."""
        depth = 0
        for index in range(self.index, len(self.tokens) - 1 if self.token.kind == "(" else 0):
            kind, after = self.tokens[index].kind, self.tokens[index + 1].kind
            depth += (kind in ("(", "[", "{")) - (kind in (")", "]", "}"))
            if depth < 2 and (kind, after) != (";", "else") and (not depth or kind in (";", "..")):
                return kind == ";"
        return False

    def three_part_for(self, keyword: Token) -> Expr:
        """for = "for" "(" [ statement ] ";" [ expr ] ";" [ expr ] ")" expr"""
        self.enter(self.advance())
        start = None if self.token.kind == ";" else self.statement()
        self.expect(";")
        test = None if self.token.kind == ";" else self.expr()
        self.expect(";")
        step = None if self.token.kind == ")" else self.expr()
        self.close(")")
        loop = syntax.While(test, step, self.body(keyword), self.since(keyword))
        return syntax.Block([start, loop], False, loop.span) if start else loop
