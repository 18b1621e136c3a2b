"""astor's generator, taught to write comments and the author's spellings."""

import ast
import math
from collections.abc import Sequence
from typing import Any

from astor.code_gen import SourceGenerator, set_precedence
from astor.op_util import Precedence, get_op_symbol

from aurorapy.emit import py
from aurorapy.emit.quoting import Quoter

_BITWISE = ast.BitAnd | ast.BitOr | ast.BitXor | ast.LShift | ast.RShift


def generate(statements: Sequence[ast.stmt], quoter: Quoter | None = None) -> str:
    """Valid but unformatted Python for some statements."""
    generator = _Generator(quoter)
    for statement in statements:
        generator.visit(statement)
    generator.comment(quoter.rest() if quoter else [])
    return "".join(generator.result).strip("\n")


class _Generator(SourceGenerator):  # type: ignore[misc]
    def __init__(self, quoter: Quoter | None) -> None:
        super().__init__(" " * 4)
        self.quoter = quoter
        self.in_expression = False
        self.in_brackets = False

    def comment(self, lines: list[str]) -> None:
        for line in lines:
            if line:
                self.statement(None, line)
            elif not self.just_opened_a_block():
                self.newline(extra=1)

    def just_opened_a_block(self) -> bool:
        return bool(self.result) and self.result[-1] == ":"

    def visit(self, node: ast.AST) -> None:
        if self.quoter and isinstance(node, ast.stmt):
            self.comment(self.quoter.above(node))
            if isinstance(node, ast.FunctionDef):  # A parameter can come from a line of the body.
                for parameter in node.args.args:
                    self.comment(self.quoter.above(parameter))
        if self.quoter and isinstance(node, ast.expr) and not isinstance(node, ast.Slice | ast.Starred):
            self.quoted_expression(node, self.quoter)
        else:
            super().visit(node)

    def quoted_expression(self, node: ast.expr, quoter: Quoter) -> None:
        """An expression that spans several source lines gets their comments inside its brackets."""
        outer = self.in_expression, self.in_brackets
        opens = False
        if not self.in_expression:
            moves = any(quoter.moves(each) for each in py.walk(node))
            is_bracketed = isinstance(node, ast.Call) and py.called(node) and not quoter.moves(node.func)
            opens = moves and (quoter.moves(node) or not is_bracketed)
            self.in_expression, self.in_brackets = True, moves
        self.write("(" if opens else "")
        if self.in_brackets and (lines := [line for line in quoter.above(node) if line]):
            margin = "\n" + self.indent_with * (self.indentation + 1)
            self.write(margin + margin.join(lines) + margin)
        super().visit(node)
        self.write(")" if opens else "")
        self.in_expression, self.in_brackets = outer

    def visit_If(self, node: ast.If) -> None:
        keyword = "if "
        while True:
            set_precedence(node, node.test)
            self.statement(node, keyword, node.test, ":")
            self.body(node.body)
            if len(node.orelse) != 1 or not isinstance(node.orelse[0], ast.If):
                break
            node, keyword = node.orelse[0], "elif "
            self.comment(self.quoter.above(node) if self.quoter else [])
        self.else_body(node.orelse)

    def visit_Match(self, node: ast.Match) -> None:
        set_precedence(Precedence.Comma, node.subject)
        self.statement(node, "match ", node.subject, ":")
        self.body(node.cases)

    def visit_match_case(self, node: ast.match_case) -> None:
        self.comment(self.quoter.above(node) if self.quoter else [])
        self.statement(node, "case ", ast.unparse(node.pattern))
        if node.guard:
            set_precedence(Precedence.Comma, node.guard)
            self.write(" if ", node.guard)
        self.write(":")
        self.body(node.body)

    def visit_FunctionDef(self, node: ast.FunctionDef) -> None:
        self.decorators(node, 0)
        self.statement(node, f"def {node.name}(")
        self.visit_arguments(node.args)
        self.write(")")
        self.conditional_write(" -> ", node.returns)
        self.definition_body(node)

    def visit_ClassDef(self, node: ast.ClassDef) -> None:
        self.decorators(node, 0)
        self.statement(node, f"class {node.name}")
        if node.bases:
            self.write("(")
            self.comma_list(node.bases)
            self.write(")")
        assert not node.keywords
        self.definition_body(node)

    def definition_body(self, node: ast.FunctionDef | ast.ClassDef) -> None:
        self.write(":")
        self.body(node.body)
        self.indentation += 1
        self.comment(self.quoter.at_the_end_of(node) if self.quoter else [])
        self.indentation -= 1
        self.newline(extra=1)

    def visit_Expr(self, node: ast.Expr) -> None:
        match node.value:
            case ast.Constant(str(text)) if text.isprintable() and '"' not in text and "\\" not in text:
                self.statement(node, f'"""{text}"""')
            case _:
                super().visit_Expr(node)

    def visit_Constant(self, node: ast.Constant) -> None:
        """Always on one line, so that a line which starts with `#` is always a comment."""
        value: Any = node.value
        text = py.spelling_of(node) or ("..." if value is ... else repr(value))
        if isinstance(value, float) and not math.isfinite(value):
            text = f'float("{value}")'
        self.write(f"({text})" if text.startswith("-") and self.get__pp(node) > Precedence.USub else text)

    def visit_BinOp(self, node: ast.BinOp) -> None:
        """Few readers know that `a + b & c` adds first, so bits and arithmetic never mix without brackets."""
        if self.quoter and self.in_brackets and self.quoter.moves(node.left):
            # Python places an operator's fault where its left operand starts. That must be above the comment.
            with self.delimit(node, node.op):
                set_precedence(Precedence.Comma, node.left)
                set_precedence(Precedence.Pow + 1, node.right)
                self.write("(", node.left, ")", get_op_symbol(node.op, " %s "), node.right)
            return
        if not isinstance(node.op, _BITWISE):
            super().visit_BinOp(node)
            return
        with self.delimit(node, node.op) as delimiters:
            for operand in node.left, node.right:
                is_other = isinstance(operand, ast.BinOp) and type(operand.op) is not type(node.op)
                own = delimiters.p + (operand is node.right)
                set_precedence(Precedence.Mult + 1 if is_other else own, operand)
            self.write(node.left, get_op_symbol(node.op, " %s "), node.right)

    def visit_BoolOp(self, node: ast.BoolOp) -> None:
        """Likewise for `and` inside `or`."""
        with self.delimit(node, node.op):
            set_precedence(Precedence.And + 1, *node.values)
            for index, value in enumerate(node.values):
                self.write(get_op_symbol(node.op, " %s ") if index else "", value)

    def visit_Attribute(self, node: ast.Attribute) -> None:
        if isinstance(node.value, ast.Constant) and isinstance(node.value.value, int | float):
            self.write("(", node.value, ").", node.attr)
        else:
            super().visit_Attribute(node)

    def visit_NamedExpr(self, node: ast.NamedExpr) -> None:
        set_precedence(Precedence.Comma, node.value)
        self.write("(", node.target, " := ", node.value, ")")

    def visit_Subscript(self, node: ast.Subscript) -> None:
        set_precedence(Precedence.Comma, node.slice)
        self.write(node.value, "[", node.slice, "]")

    def visit_Slice(self, node: ast.Slice) -> None:
        set_precedence(Precedence.Comma, *filter(None, (node.lower, node.upper, node.step)))
        self.write(node.lower or "", ":", node.upper or "")
        self.conditional_write(":", node.step)

    def visit_JoinedStr(self, node: ast.JoinedStr) -> None:
        """An f-string that Python 3.11 can read, or else the same text by joining."""
        pieces = [
            self.field(part) if isinstance(part, ast.FormattedValue) else _escaped(part)
            for part in node.values
        ]
        fields = [
            piece
            for piece, part in zip(pieces, node.values, strict=True)
            if isinstance(part, ast.FormattedValue)
        ]
        if not any(character in field for field in fields for character in '"\\#\n'):
            self.write('f"', *pieces, '"')
            return
        parts = [_formatted(part) if isinstance(part, ast.FormattedValue) else part for part in node.values]
        self.write(py.call(py.attribute(py.constant(""), "join"), ast.List(parts, py.LOAD)))

    def field(self, part: ast.FormattedValue) -> str:
        if self.quoter and any(self.quoter.moves(each) for each in py.walk(part)):
            return "\n"  # It needs a comment, which cannot stand in an f-string.
        inner = _Generator(None)
        set_precedence(Precedence.Or, part.value)
        inner.visit(part.value)
        text = "".join(inner.result).strip()
        conversion = f"!{chr(part.conversion)}" if part.conversion >= 0 else ""
        spec = f":{_spec(part)}" if part.format_spec else ""
        return f"{{{' ' if text.startswith('{') else ''}{text}{conversion}{spec}}}"


def _escaped(part: ast.expr) -> str:
    assert isinstance(part, ast.Constant) and isinstance(part.value, str)
    special = {'"': '\\"', "'": "'", "{": "{{", "}": "}}"}
    return "".join(special.get(character) or repr(character)[1:-1] for character in part.value)


def _spec(part: ast.FormattedValue) -> str:
    """A format specification, which in our trees is always constant."""
    assert isinstance(part.format_spec, ast.JoinedStr)
    return "".join(map(_escaped, part.format_spec.values))


def _formatted(part: ast.FormattedValue) -> ast.expr:
    value = part.value
    if part.conversion >= 0:
        value = py.call({"s": "str", "r": "repr", "a": "ascii"}[chr(part.conversion)], value)
    return py.call("format", value, *([py.constant(_spec(part))] if part.format_spec else []))
