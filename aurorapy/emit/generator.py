"""astor's generator, taught to give one line for each statement, with black's spaces, quotes and brackets."""

import ast
import warnings
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

from aurorapy.emit import literals, py

with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # It asks for `ast.Num`.
    from astor.code_gen import SourceGenerator, set_precedence
    from astor.op_util import Precedence, get_op_symbol

INDENT = "    "
WIDTH = 88

_TEST = Precedence.Comma + 1  # where a tuple needs its brackets, and `x := y` does not
_BITWISE = ast.BitAnd | ast.BitOr | ast.BitXor | ast.LShift | ast.RShift


class Line(NamedTuple):
    """A statement, or the header of a block, however long. One with no text marks the end of a definition."""

    depth: int
    text: str
    nodes: Sequence[ast.AST]  # what it stands for: the statement, and a function's parameters
    parts: list[str]  # `text`, as it was written
    inner: list[tuple[int, int, ast.expr]]  # each expression that has a span, with its range of `parts`

    def expressions(self) -> list[tuple[int, int, ast.expr]]:
        """Each expression that has a span, with its range of `text`: from left to right, the outer first."""
        offsets = [0, *accumulate(map(len, self.parts))]
        return [(offsets[start], offsets[end], node) for start, end, node in self.inner]


def lines_of(statements: Iterable[ast.stmt]) -> list[Line]:
    generator = _Generator()
    for statement in statements:
        generator.visit(statement)
    generator.newline()
    return generator.lines


def generate(statements: Iterable[ast.stmt]) -> str:
    """Python for some statements, with no comments, blank lines or breaks in long lines."""
    return "\n".join(INDENT * line.depth + line.text for line in lines_of(statements) if line.text)


class _Generator(SourceGenerator):  # type: ignore[misc]
    def __init__(self, quote: str | None = None) -> None:
        """`quote` is for a field of an f-string, whose own strings must all use that one."""
        super().__init__(INDENT)
        self.quote = quote
        self.lines: list[Line] = []
        self.depth = 0
        self.nodes: Sequence[ast.AST] = ()
        self.inner: list[tuple[int, int, ast.expr]] = []

    def newline(self, node: ast.AST | None = None) -> None:
        if self.result:
            self.lines.append(Line(self.depth, "".join(self.result), self.nodes, [*self.result], self.inner))
            self.result.clear()
        self.depth, self.nodes, self.inner = self.indentation, [node] if node else [], []

    def visit(self, node: ast.AST) -> None:
        write_node = getattr(self, f"visit_{type(node).__name__}")
        if "span" in node.__dict__ and isinstance(node, ast.expr):
            index, start = len(self.inner), len(self.result)
            self.inner.append((start, start, node))
            write_node(node)
            self.inner[index] = start, len(self.result), node
        else:
            write_node(node)

    # Statements

    def header(self, node: ast.AST, keyword: str, test: ast.expr) -> None:
        set_precedence(_TEST, test)
        self.statement(node, keyword, test, ":")

    def visit_If(self, node: ast.If) -> None:
        self.header(node, "if ", node.test)
        self.body(node.body)
        while len(node.orelse) == 1 and isinstance(node.orelse[0], ast.If):
            node = node.orelse[0]
            self.header(node, "elif ", node.test)
            self.body(node.body)
        self.else_body(node.orelse)

    def visit_While(self, node: ast.While) -> None:
        self.header(node, "while ", node.test)
        self.body_or_else(node)

    def visit_For(self, node: ast.For) -> None:
        set_precedence(Precedence.Or if isinstance(node.iter, ast.IfExp) else Precedence.For, node.iter)
        super().visit_For(node)

    def visit_Continue(self, node: ast.Continue) -> None:
        self.statement(node, "continue", f"  # {vars(node)['remark']}" if "remark" in vars(node) else "")

    def visit_AugAssign(self, node: ast.AugAssign) -> None:
        """black cannot read `xs += a, *b`, so a tuple keeps its brackets."""
        set_precedence(
            Precedence.Comma if isinstance(node.value, ast.Tuple) else Precedence.AugAssign, node.value
        )
        self.statement(node, node.target, get_op_symbol(node.op, " %s= "), node.value)

    def visit_Raise(self, node: ast.Raise) -> None:
        set_precedence(Precedence.Comma, node.exc)
        super().visit_Raise(node)

    def visit_Match(self, node: ast.Match) -> None:
        self.header(node, "match ", node.subject)
        self.body(node.cases)

    def visit_match_case(self, node: ast.match_case) -> None:
        assert not node.guard
        self.statement(node, "case ", node.pattern, ":")
        self.body(node.body)

    def visit_FunctionDef(self, node: ast.FunctionDef) -> None:
        self.definition(node, *node.args.args)  # A parameter can come from a line of the body.
        self.write(f"def {node.name}(", node.args, ")")
        set_precedence(Precedence.Comma, node.returns)
        self.conditional_write(" -> ", node.returns)
        self.definition_body(node)

    def visit_ClassDef(self, node: ast.ClassDef) -> None:
        assert not node.keywords
        self.definition(node)
        self.write(py.call(f"class {node.name}", *node.bases) if node.bases else f"class {node.name}")
        self.definition_body(node)

    def definition(self, node: ast.FunctionDef | ast.ClassDef, *parameters: ast.arg) -> None:
        self.newline()
        self.nodes = [node, *parameters]
        for decorator in node.decorator_list:
            self.write("@", decorator, self.newline)

    def definition_body(self, node: ast.FunctionDef | ast.ClassDef) -> None:
        self.write(":")
        self.body(node.body)
        self.newline()
        self.lines.append(Line(self.indentation + 1, "", [node], [], []))

    def visit_arguments(self, node: ast.arguments) -> None:
        def named(parameters: list[ast.arg], defaults: Sequence[ast.expr | None]) -> list[list[object]]:
            set_precedence(Precedence.Comma, *defaults, *(each.annotation for each in parameters))
            padded = [None] * (len(parameters) - len(defaults)) + [*defaults]
            return [
                [each, " = " if each.annotation else "=", default] if default else [each]
                for each, default in zip(parameters, padded, strict=True)
            ]

        items = named([*node.posonlyargs, *node.args], node.defaults)
        if node.posonlyargs:
            items.insert(len(node.posonlyargs), ["/"])
        items += [["*", node.vararg or ""]] if node.vararg or node.kwonlyargs else []
        items += named(node.kwonlyargs, node.kw_defaults) + ([["**", node.kwarg]] if node.kwarg else [])
        for index, item in enumerate(items):
            self.write(", " if index else "", *item)

    def visit_Expr(self, node: ast.Expr) -> None:
        if isinstance(node.value, ast.Constant) and isinstance(node.value.value, str):
            self.statement(node, literals.docstring(node.value.value))
        else:
            super().visit_Expr(node)

    # Patterns

    def visit_MatchValue(self, node: ast.MatchValue) -> None:
        set_precedence(Precedence.Comma, node.value)
        self.write(node.value)

    def visit_MatchAs(self, node: ast.MatchAs) -> None:
        assert not node.name
        self.write("_")

    # Expressions

    def visit_Constant(self, node: ast.Constant) -> None:
        if self.quote and isinstance(node.value, str):
            self.write(self.quote, literals.escaped(node.value, self.quote), self.quote)
            return
        text = literals.constant(node.value, py.spelling_of(node))
        self.write(f"({text})" if text[0] == "-" and self.get__pp(node) > Precedence.USub else text)

    def visit_BinOp(self, node: ast.BinOp) -> None:
        """Few readers know that `a + b & c` adds first, so bits and arithmetic never mix without brackets."""
        with self.delimit(node, node.op) as delimiters:
            left, right, spaced = delimiters.p, delimiters.p + 1, " %s "
            if isinstance(node.op, ast.Pow):  # black writes `2**n`, but `f(x) ** 2`.
                left, right = (
                    Precedence.Pow + 1,
                    Precedence.PowRHS if _is_plain(node.right) else Precedence.Pow + 1,
                )
                spaced = "%s" if _is_plain(node.left, signed=False) and _is_plain(node.right) else spaced
            for operand, own in (node.left, left), (node.right, right):
                is_other = isinstance(operand, ast.BinOp) and type(operand.op) is not type(node.op)
                set_precedence(
                    Precedence.Mult + 1 if is_other and isinstance(node.op, _BITWISE) else own, operand
                )
            self.write(node.left, get_op_symbol(node.op, spaced), node.right)

    def visit_BoolOp(self, node: ast.BoolOp) -> None:
        """Likewise for `and` inside `or`."""
        with self.delimit(node, node.op):
            set_precedence(Precedence.And + 1, *node.values)
            for index, value in enumerate(node.values):
                self.write(get_op_symbol(node.op, " %s ") if index else "", value)

    def visit_UnaryOp(self, node: ast.UnaryOp) -> None:
        """Likewise for `-(2**63)`."""
        with self.delimit(node, node.op):
            is_not = isinstance(node.op, ast.Not)
            set_precedence(Precedence.Not if is_not else Precedence.Pow + 1, node.operand)
            self.write("not " if is_not else get_op_symbol(node.op), node.operand)

    def visit_NamedExpr(self, node: ast.NamedExpr) -> None:
        with self.delimit(node) as delimiters:
            delimiters.discard = delimiters.pp == _TEST
            set_precedence(Precedence.Comma, node.value)
            self.write(node.target, " := ", node.value)

    def visit_Lambda(self, node: ast.Lambda) -> None:
        with self.delimit(node):
            set_precedence(Precedence.Lambda, node.body)
            self.write(
                "lambda " if any(py.walk(*ast.iter_child_nodes(node.args))) else "lambda",
                node.args,
                ": ",
                node.body,
            )

    def visit_Tuple(self, node: ast.Tuple) -> None:
        """One that makes its line too long gets brackets, so that the line breaks between its items."""
        with self.delimit(node) as delimiters:
            self.comma_list(node.elts, len(node.elts) == 1)
            if delimiters.discard and delimiters.pp != Precedence.Subscript and type(node.ctx) is ast.Load:
                delimiters.discard = len(INDENT) * self.depth + sum(map(len, self.result)) <= WIDTH + 1
            delimiters.discard &= len(node.elts) > 1

    def visit_List(self, node: ast.List) -> None:
        if len(node.elts) == 1 and isinstance(node.elts[0], ast.NamedExpr):
            set_precedence(_TEST, node.elts[0])
            self.write("[", node.elts[0], "]")
        else:
            super().visit_List(node)

    def visit_ListComp(self, node: ast.ListComp) -> None:
        set_precedence(Precedence.Comma, node.elt)
        super().visit_ListComp(node)

    def visit_Dict(self, node: ast.Dict) -> None:
        with self.delimit("{}"):
            for index, (key, value) in enumerate(zip(node.keys, node.values, strict=True)):
                set_precedence(Precedence.Or, key)
                set_precedence(Precedence.Comma if key else Precedence.highest, value)
                self.write(", " if index else "", *([key, ": "] if key else ["**"]), value)

    def visit_Attribute(self, node: ast.Attribute) -> None:
        set_precedence(Precedence.highest, node.value)
        if isinstance(node.value, ast.Constant) and type(node.value.value) in (int, float):
            set_precedence(Precedence.Comma, node.value)
            self.write("(", node.value, ").", node.attr)
        else:
            self.write(node.value, ".", node.attr)

    def visit_Subscript(self, node: ast.Subscript) -> None:
        set_precedence(Precedence.highest, node.value)
        set_precedence(Precedence.Subscript, node.slice)
        self.write(node.value, "[", node.slice, "]")

    def visit_Slice(self, node: ast.Slice) -> None:
        """black writes `xs[a:b]`, but `xs[a + 1 : b]`."""
        bounds = [node.lower, node.upper, *([node.step] if node.step else [])]
        set_precedence(Precedence.Or, *bounds)
        inside = py.walk(*filter(None, bounds))
        space = (
            ""
            if all(isinstance(each, ast.Name | ast.Constant | ast.UnaryOp | ast.USub) for each in inside)
            else " "
        )
        self.write(node.lower or "")
        for index, bound in enumerate(bounds[1:]):
            self.write(space if bounds[index] else "", ":", space if bound else "", bound or "")

    def visit_JoinedStr(self, node: ast.JoinedStr) -> None:
        """An f-string that Python 3.11 can read, or else the same text by joining."""
        quote = literals.quote_for("".join(_text(part) for part in node.values if type(part) is ast.Constant))
        pieces = [self.piece(part, quote) for part in node.values]
        if None in pieces:
            parts = [
                _formatted(part) if isinstance(part, ast.FormattedValue) else part for part in node.values
            ]
            self.write(py.call(py.attribute(py.constant(""), "join"), ast.List(parts, py.LOAD)))
        elif all(type(part) is ast.Constant for part in node.values):
            self.write(py.constant("".join(map(_text, node.values))))
        else:
            start = len(self.result)
            self.write("".join(["f", quote, *map(str, pieces), quote]))
            self.inner += [
                (start, start + 1, each)
                for each in ast.walk(node)
                if type(each) is ast.Call and py.span_of(each)
            ]

    def piece(self, part: ast.expr, quote: str) -> str | None:
        """None for a field that cannot stand in an f-string."""
        if not isinstance(part, ast.FormattedValue):
            return literals.escaped(_text(part), quote).replace("{", "{{").replace("}", "}}")
        field = _Generator("'" if quote == '"' else '"')
        set_precedence(Precedence.Or, part.value)
        field.visit(part.value)
        text = "".join(field.result)
        if any(character in text for character in quote + "\\#"):
            return None
        conversion = f"!{chr(part.conversion)}" if part.conversion >= 0 else ""
        spec = f":{_text(part.format_spec)}" if part.format_spec else ""
        return f"{{{' ' if text.startswith('{') else ''}{text}{conversion}{spec}}}"


def _is_plain(operand: ast.expr, signed: bool = True) -> bool:
    """A number, a name or `a.b.c`."""
    match operand:
        case ast.Constant(int(number) | float(number)):
            return (signed or number >= 0) and "(" not in literals.constant(number, py.spelling_of(operand))
        case ast.Attribute(ast.Name() | ast.Attribute() as owner):
            return _is_plain(owner)
        case ast.UnaryOp(ast.USub() | ast.Invert(), inner):
            return signed and _is_plain(inner, signed=False)
    return isinstance(operand, ast.Name)


def _text(part: ast.expr) -> str:
    """A constant part of an f-string. In our trees a format specification is always one."""
    if isinstance(part, ast.JoinedStr):
        return "".join(map(_text, part.values))
    assert isinstance(part, ast.Constant) and isinstance(part.value, str)
    return part.value


def _formatted(part: ast.FormattedValue) -> ast.expr:
    value = part.value
    if part.conversion >= 0:
        value = py.call({"s": "str", "r": "repr", "a": "ascii"}[chr(part.conversion)], value)
    return py.call("format", value, *([py.constant(_text(part.format_spec))] if part.format_spec else []))
