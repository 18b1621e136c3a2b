"""From Noa's tokens to its syntax tree, by recursive descent."""

from functools import cached_property

from aurorapy.noa import syntax as s
from aurorapy.noa.lexer import (
    KEYWORDS,
    NAME,
    NUMBER,
    STRING,
    STRING_END,
    STRING_MIDDLE,
    STRING_START,
    Piece,
    tokenize,
)
from aurorapy.text.diagnostics import CompileError, Edit, Report, cure, error
from aurorapy.text.source import Source, Span
from aurorapy.text.tokens import END, Cursor, Token

_LEVELS = [["or"], ["and"], ["==", "!="], ["<", ">", "<=", ">="], ["+", "-"], ["*", "/"]]
_PRECEDENCE = {operator: level for level, operators in enumerate(_LEVELS, 1) for operator in operators}
_ASSIGNMENTS = {"=": None, "+=": "+", "-=": "-", "*=": "*", "/=": "/"}
_STARTS_EXPRESSION = frozenset(
    {NAME, NUMBER, STRING, STRING_START, "(", "[", "{", "+", "-"}
    | KEYWORDS - {"func", "let", "mut", "else", "and", "or"}
)


def parse(source: Source, interactive: bool = False, report: Report | None = None) -> s.Block:
    """At a prompt any expression may be a statement, and the last `;` makes no difference."""
    report = report or Report()
    return _Parser(tokenize(source, report), report, interactive).program()


class _Parser(Cursor):
    how_to_divide = "to divide, with no rounding"

    def __init__(self, tokens: list[Token], report: Report, interactive: bool) -> None:
        super().__init__(tokens, report)
        self.interactive = interactive
        self.statement_start = 0  # the offset of the innermost statement

    # ---- Statements ----

    def program(self) -> s.Block:
        """program = body"""
        statements, result = self.body(END)
        self.report.stop_if_failed()
        return s.Block(statements, result, Span(self.token.source, 0, self.token.end))

    def block(self) -> s.Block:
        """block = "{" body "}" """
        token = self.token
        compare = (
            cure("to compare, write `==`", Edit(token.start, token.end, "==")) if token.kind == "=" else None
        )
        opener = self.expect("{", hint=compare)
        self.enter(opener)
        statements, result = self.body("}")
        self.close("}")
        return s.Block(statements, result, self.since(opener))

    def body(self, closer: str) -> tuple[list[s.Statement], s.Expression | None]:
        """body = { statement } [ expression ]"""
        statements: list[s.Statement] = []
        outer_start = self.statement_start
        while self.token.kind not in (closer, END):
            self.statement_start = self.token.start
            if statement := self.recovering(self.statement):
                statements.append(statement)
        self.statement_start = outer_start
        if statements and (self.previous.kind != ";" or self.at_prompt):
            last = statements[-1]
            if isinstance(last, s.Expression) and not (isinstance(last, s.If) and last.otherwise is None):
                return statements[:-1], last
        return statements, None

    @property
    def at_prompt(self) -> bool:
        return self.interactive and not self.open

    @property
    def at_end_of_body(self) -> bool:
        return self.token.kind == END or (self.token.kind == "}" and bool(self.open))

    def statement(self) -> s.Statement:
        """statement = let | func | ( block | if | loop ) [ ";" ] | assignment | expression ";" """
        first = self.token
        if first.kind == "let":
            return self.let()
        if first.kind == "func":
            return self.func()
        if first.kind in ("if", "loop") or (first.kind == "{" and not self.at_object()):
            construct = self.if_() if first.kind == "if" else self.operand()
            self.accept(";")
            return construct
        if first.kind == "{" and not self.at_prompt:
            return self.trailing_object()

        expression = self.expression()
        if self.token.kind in _ASSIGNMENTS:
            return self.assignment(expression, first)
        if not self.at_end_of_body:
            whole = self.since(first)
            self.semicolon()
            stands_alone = isinstance(expression, s.Call | s.Jump) and expression.span.start == first.start
            if not (stands_alone or self.at_prompt):
                hint = "only a call, `return`, `break` or `continue` can; a block's value has no `;` after it"
                self.report.error(whole, "this expression cannot stand as a statement", self.habit() or hint)
        return expression

    def semicolon(self) -> None:
        if self.accept(";") or self.is_lenient or (self.token.kind == END and self.at_prompt):
            return
        if self.token.kind == END or self.token.line == self.previous.line:
            raise self.unexpected("`;`")
        if hint := self.habit():
            raise error(self.previous, f"expected `;` after {self.previous.describe()}", hint)
        # The next line is likely sound, so the parser goes on as if the `;` were there.
        self.report.add(self.missing_semicolon())

    def let(self) -> s.Let:
        """let = "let" [ "mut" ] NAME "=" expression ";" """
        keyword = self.advance()
        mutable = bool(self.accept("mut"))
        name = self.name("a name")
        hint = f"a variable needs a value, if only nil: `let mut {name.text} = ();`"
        self.expect("=", hint=hint if self.token.kind == ";" else None)
        value = self.expression()
        span = self.since(keyword)
        self.semicolon()
        return s.Let(name.text, mutable, value, name, span)

    def func(self) -> s.Func:
        """func = "func" NAME params ( block [ ";" ] | "=>" expression ";" )"""
        keyword = self.advance()
        name = self.name("the function's name")
        parameters = self.listed("(", self.parameter, ")")
        if self.accept("=>"):
            body = self.expression()
            self.semicolon()
        elif self.token.kind == "{" or self.is_lenient:
            body = self.block()
            self.accept(";")
        else:
            raise self.unexpected("`{` or `=>`")
        return s.Func(name.text, parameters, body, name, self.since(keyword))

    def parameter(self) -> s.Parameter:
        """parameter = [ "mut" ] NAME"""
        mutable = bool(self.accept("mut"))
        name = self.name("the name of a parameter")
        return s.Parameter(name.text, mutable, name)

    def name(self, wanted: str) -> Token:
        kind = self.token.kind
        return self.expect(NAME, wanted, f"`{kind}` is a keyword" if kind in KEYWORDS else None)

    def assignment(self, target: s.Expression, first: Token) -> s.Assign:
        """assignment = target ( "=" | "+=" | "-=" | "*=" | "/=" ) expression ";" """
        if not isinstance(target, s.Name | s.Index | s.Access) or target.span.start != first.start:
            raise error(self.since(first), "only a variable, an element or a field can be assigned to")
        operator = _ASSIGNMENTS[self.advance().kind]
        value = self.expression()
        span = self.since(first)
        self.semicolon()
        return s.Assign(target, operator, value, span)

    def trailing_object(self) -> s.ObjectLiteral:
        """An object that begins a statement with its `{` has to be the whole of the trailing expression."""
        literal = self.object_()
        if not (self.at_end_of_body or self.is_lenient):
            hint = (
                "put it in parentheses to use it" if literal.fields else "an empty block cannot stand alone"
            )
            raise error(literal.span, "an object cannot begin a statement", hint)
        return literal

    # ---- Operators ----

    def expression(self) -> s.Expression:
        """expression = "not" expression | operators"""
        if self.token.kind != "not":
            return self.operators(1)
        self.enter(keyword := self.advance())
        operand = self.expression()
        self.leave()
        return s.Unary("not", operand, self.since(keyword))

    def operators(self, loosest: int) -> s.Expression:
        """Binary operators of at least the given precedence. All of them group to the left."""
        first = self.token
        left = self.signed()
        while (level := _PRECEDENCE.get(operator := self.token.kind, 0)) >= loosest:
            if operator in ("and", "or"):
                operands = [left]
                while self.accept(operator):
                    operands.append(self.operators(level + 1))
                left = s.Logical(operator, operands, self.since(first))
            else:
                self.advance()
                right = self.operators(level + 1)
                left = s.Binary(operator, left, right, self.since(first))
        return left

    def signed(self) -> s.Expression:
        """signed = ( "+" | "-" ) signed | postfix"""
        if self.token.kind not in ("+", "-"):
            return self.postfix()
        self.enter(sign := self.advance())
        operand = self.signed()
        self.leave()
        return s.Unary(sign.kind, operand, self.since(sign))

    def postfix(self) -> s.Expression:
        """postfix = operand { "(" list(expression) ")" | "[" expression "]" | "." key }"""
        first = self.token
        result = self.operand()
        while True:
            if self.token.kind == "(":
                arguments = self.listed("(", self.expression, ")")
                result = s.Call(result, arguments, self.since(first))
            elif self.token.kind == "[":
                self.enter(self.advance())
                index = self.expression()
                self.close("]")
                result = s.Index(result, index, self.since(first))
            elif self.accept("."):
                key, key_span = self.key()
                result = s.Access(result, key, key_span, self.since(first))
            else:
                return result

    # ---- Operands ----

    def operand(self) -> s.Expression:
        """operand = NAME | literal | "(" expression ")" | block | if | "loop" block | lambda | jump"""
        token = self.token
        kind = token.kind
        if kind == NAME:
            return s.Name(token.text, self.advance())
        if kind == NUMBER:
            return s.Number(float(token.text), self.advance())
        if kind in ("true", "false"):
            return s.Boolean(kind == "true", self.advance())
        if kind in (STRING, STRING_START):
            return self.string()
        if kind == "(":
            return self.lambda_() if self.at_lambda() else self.parenthesised(may_be_nil=True)
        if kind == "[":
            return s.ListLiteral(self.listed("[", self.expression, "]"), self.since(token))
        if kind in ("{", "dyn"):
            return self.object_() if kind == "dyn" or self.at_object() else self.block()
        if kind == "if":
            return self.if_as_value()
        if self.accept("loop"):
            return s.Loop(self.block(), self.since(token))
        if kind in ("return", "break", "continue"):
            return self.jump()
        if self.is_lenient:
            return s.Name("", self.expect(NAME))
        if kind == "not":
            before = self.previous.kind
            raise error(token, f"`not` cannot follow `{before}`", f"write `a {before} (not b)`")
        raise self.unexpected("an expression")

    def parenthesised(self, may_be_nil: bool) -> s.Expression:
        """parenthesised = "(" [ expression ] ")" """
        self.enter(opener := self.advance())
        inner = None if may_be_nil and self.token.kind == ")" else self.expression()
        if self.token.kind == ",":
            raise error(opener.to(self.token), "Noa has no tuples", "use a list: `[a, b]`")
        self.close(")")
        return inner or s.Nil(self.since(opener))

    def string(self) -> s.String:
        """string = STRING | STRING_START expression { STRING_MIDDLE expression } STRING_END"""
        first = piece = self.advance()
        parts: list[str | s.Expression] = []
        while True:
            parts += [piece.characters] if isinstance(piece, Piece) and piece.characters else []
            if piece.kind in (STRING, STRING_END):
                return s.String(parts, self.since(first))
            if self.token.kind in (STRING_MIDDLE, STRING_END) and not self.is_lenient:
                braces = Span(piece.source, piece.end - 1, self.token.start + 1)
                raise error(braces, "this interpolation is empty", "put an expression between the braces")
            self.enter(piece)
            parts.append(self.expression())
            piece = self.close(STRING_MIDDLE if self.token.kind == STRING_MIDDLE else STRING_END, "`}`")

    def if_(self) -> s.If:
        """if = "if" expression block [ "else" ( block | if ) ]"""
        first = self.token
        branches = []
        while keyword := self.accept("if"):
            self.enter(keyword)
            test = self.expression()
            self.leave()
            branches.append(s.Branch(test, self.block(), self.since(keyword)))
            if not self.accept("else"):
                return s.If(branches, None, self.since(first))
        return s.If(branches, self.block(), self.since(first))

    def if_as_value(self) -> s.If:
        keyword = self.token
        choice = self.if_()
        if choice.otherwise is None and not (self.token.kind == END and self.open):
            self.report.error(keyword, "an `if` that is used as a value needs an `else`")
        return choice

    def jump(self) -> s.Jump:
        """jump = "return" [ expression ] | "break" [ expression ] | "continue" """
        keyword = self.advance()
        value = None
        if keyword.kind != "continue" and self.token.kind in _STARTS_EXPRESSION:
            value = self.reaching_right(keyword)
        return s.Jump(keyword.kind, value, self.since(keyword))

    def lambda_(self) -> s.Lambda:
        """lambda = params "=>" expression"""
        first = self.token
        parameters = self.listed("(", self.parameter, ")")
        body = self.reaching_right(self.advance())
        return s.Lambda(parameters, body, self.since(first))

    def reaching_right(self, prefix: Token) -> s.Expression:
        """The expression after a prefix. A block there is one level of nesting, not a second."""
        if self.token.kind == "{":
            return self.expression()
        self.enter(prefix)
        value = self.expression()
        self.leave()
        return value

    def object_(self) -> s.ObjectLiteral:
        """object = [ "dyn" ] "{" list(field) "}" """
        first = self.token
        dynamic = bool(self.accept("dyn"))
        fields = self.listed("{", self.field, "}")
        for field in fields:
            if dynamic and field.mutable:
                hint = "all its fields are mutable already"
                self.report.error(field.span, "`mut` cannot be used in a `dyn` object", hint)
        return s.ObjectLiteral(fields, dynamic, self.since(first))

    def field(self) -> s.Field:
        """field = [ "mut" ] [ key ] ":" expression"""
        first = self.token
        mutable = bool(self.accept("mut"))
        key, key_span = ("", None) if self.token.kind == ":" else self.key()
        self.expect(":")
        value = self.expression()
        if not key_span and (named := s.key_giver(value)):
            key = named.name if isinstance(named, s.Name) else named.key
        elif not key_span:
            message = "the name of this field cannot be worked out from its value"
            self.report.error(self.since(first), message, "write a name before the `:`")
        return s.Field(key, value, mutable, key_span, self.since(first))

    def key(self) -> tuple[s.Key, Span]:
        """key = NAME | STRING | "(" expression ")" """
        first = self.token
        if first.kind in (STRING, STRING_START):
            return self.string(), self.since(first)
        if first.kind == "(":
            return self.parenthesised(may_be_nil=False), self.since(first)
        hint = f'as a key, this needs quotes: `"{first.text}"`' if first.kind in (*KEYWORDS, NUMBER) else None
        name = self.expect(NAME, "the name of a field", hint)
        return name.text, name

    # ---- Errors ----

    def unexpected(self, wanted: str, hint: str | None = None) -> CompileError:
        if self.token.kind == "}" and not self.open:
            return error(self.token, "this `}` closes nothing")
        return super().unexpected(wanted, self.habit() or hint)

    def habit(self) -> str | None:
        """A hint, if the text at the next token would be right in another language."""
        from aurorapy.noa import hints

        return None if self.is_lenient else hints.for_token(self.token, self.statement_start)

    # ---- Looking ahead ----

    def at_lambda(self) -> bool:
        ahead = 1
        while self.peek(ahead).kind in (NAME, "mut", ","):
            ahead += 1
        return self.peek(ahead).kind == ")" and self.peek(ahead + 1).kind == "=>"

    def at_object(self) -> bool:
        """Whether this `{` is followed by `}`, `mut`, `:`, or a key and then `:`."""
        kind = self.peek().kind
        if kind in ("(", STRING_START):
            closer = self.closers.get(self.index + 1)
            return closer is not None and self.tokens[closer + 1].kind == ":"
        # A keyword is no key, but `key` has the better message for one.
        return kind in ("}", "mut", ":") or (kind not in ("{", "[") and self.peek(2).kind == ":")

    @cached_property
    def closers(self) -> dict[int, int]:
        """For the index of each `(` and STRING_START, that of the token which closes it."""
        closers, openers = {}, []
        for index, token in enumerate(self.tokens):
            if token.kind in ("(", STRING_START):
                openers.append(index)
            elif token.kind in (")", STRING_END) and openers:
                closers[openers.pop()] = index
        return closers
