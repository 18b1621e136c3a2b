"""How Noa is laid out: `func point(x) => { :x, y: -xs[0], name: "p\\{x + 1}" };`"""

from aurorapy import noa
from aurorapy.noa import syntax
from aurorapy.noa.lexer import NAME, STRING_END, STRING_MIDDLE, STRING_START
from aurorapy.options import Options
from aurorapy.text.source import Source
from aurorapy.text.style import Spacing, Style, nodes


def _spacing(source: Source, options: Options) -> Spacing:
    tree = noa.parse(source, options)
    tokens = noa.tokenize(source, options)
    spacing = Spacing(tokens, (STRING_START, STRING_MIDDLE), (STRING_MIDDLE, STRING_END))
    for index, before, kind in spacing.pairs():
        if kind == ":":  # With no key before it, it leans on its value.
            spacing.joined.add(index + (before in ("{", ",", "mut")))
        elif (before, kind) in (("{", "}"), (NAME, "(")):
            spacing.joined.add(index)
    for node in nodes(tree):
        match node:
            case syntax.Call() | syntax.Index():
                spacing.suffix(node.span)
            case syntax.Unary(operator="+" | "-"):
                spacing.prefix(node.span)
            case syntax.Block():
                for statement in node.statements:
                    spacing.statement(statement.span)
    return spacing


STYLE = Style(
    indent=4,
    spacing=_spacing,
    heads=frozenset({"if"}),
    has_computed_fields=True,
    outer_variables="none",
)
