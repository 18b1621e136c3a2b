"""How amu is laid out: `sum :: (xs: u8[], p: u32*) -> void { for (i: 0..3) *p += (u32)xs[i]; }`"""

from aurorapy import amu
from aurorapy.amu import syntax
from aurorapy.amu.lexer import NAME, NATIVE_NAMES
from aurorapy.options import Options
from aurorapy.text.source import Source
from aurorapy.text.style import Spacing, Style, nodes

_JOINED = {("{", "}"), ("struct", "("), ("trait", "(")}


def _spacing(source: Source, options: Options) -> Spacing:
    tree = amu.parse(source, options)
    spacing = Spacing(amu.tokenize(source, options))
    placed: set[int] = set()  # the colons that follow no label
    for node in nodes(tree):
        match node:
            case syntax.Call() | syntax.Index() | syntax.Suffix(suffix="[]" | "[..]"):
                spacing.suffix(node.span)
            case syntax.Suffix():  # `u8*`, `e$.type`
                spacing.joined.add(spacing.last(node.owner.span) + 1)
            case syntax.Unary() if node.operator in NATIVE_NAMES:  # `(u8)x`
                spacing.joined.add(spacing.first(node.span) + 3)
            case syntax.Unary():
                spacing.prefix(node.span)
            case syntax.CompileTime():  # `:f(1)`, but `: 1 + 1`, since it takes the whole sum
                placed.add(spacing.first(node.span))
                if not isinstance(node.inner, syntax.Binary | syntax.Assign):
                    spacing.prefix(node.span)
            case syntax.Label(type=written) if written:  # `limit: u8 : 1`
                placed.add(spacing.last(written.span) + 1)
            case syntax.Block(parts) | syntax.Switch(arms=parts):
                for part in parts:
                    spacing.statement(part.span)
            case syntax.Variant():  # The commas between its tags may be left out.
                for tag in node.tags:
                    spacing.starts.add(name := spacing.first(tag.name))
                    if spacing.tokens[name + 1].kind == "(":
                        spacing.joined.add(name + 1)
    _signs(spacing, placed)
    return spacing


def _signs(spacing: Spacing, placed: set[int]) -> None:
    for index, before, kind in spacing.pairs():
        if kind == ":" and index not in placed:
            is_pair = spacing.tokens[index + 1].kind in (":", "=") and index + 1 not in placed
            if before in (NAME, "_"):  # `a := 1` and `a :: 1`, but `a: u8`
                spacing.joined.add(index + is_pair)
        elif kind == ".." or before in ("..", "?", "$") or (before, kind) in _JOINED:
            spacing.joined.add(index)


STYLE = Style(indent=4, spacing=_spacing, heads=frozenset({"if", "for", "while", "loop"}), entry_point="main")
