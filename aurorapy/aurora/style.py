"""How Aurora is laid out: `ident area = defer { Size{feed(0), -1}.w * 2; };`"""

from aurorapy import aurora
from aurorapy.aurora import modules, syntax
from aurorapy.aurora.dialects import MAX_TAPE_SIZE
from aurorapy.aurora.manifest import FILE_NAME
from aurorapy.options import Options
from aurorapy.text.diagnostics import CompileError, Report
from aurorapy.text.source import Source, Span
from aurorapy.text.style import Spacing, Style, nodes


def _spacing(source: Source, options: Options) -> Spacing:
    tree, options = _parse(source, options)
    spacing = Spacing(aurora.tokenize(source, options))
    for index, before, kind in spacing.pairs():
        if kind == ":" or (kind == "(" and before in ("arguments", "feed", "assert")):
            spacing.joined.add(index)
    for node in nodes(tree):
        match node:
            case syntax.Call():  # In `pull t (x + 1)` the space says that there is no call, so it stays.
                spacing.suffix(node.span)
            case syntax.Build():
                spacing.suffix(node.span)
                closer = spacing.last(node.span)
                spacing.joined |= {spacing.opener_of[closer] + 1, closer}
            case syntax.Operation(operands=[_], operator="-"):
                spacing.prefix(node.span)
            case syntax.Use():  # `use text/pad as p`
                spacing.joined.update(range(spacing.first(node.span) + 2, spacing.last(node.span) - 1))
    return spacing


def _parse(source: Source, options: Options) -> tuple[syntax.File, Options]:
    """The parser refuses a literal that does not fit a tape, but the layout is the same at every size."""
    try:
        return aurora.parse(source, options), options
    except CompileError as refusal:
        widest = options._replace(tape_size=options.tape_size or MAX_TAPE_SIZE)
        try:
            return aurora.parse(source, widest), widest
        except CompileError:
            raise refusal from None


def _bytes(literal: Span, options: Options) -> str | None:
    """The bytes of `258` or `"hi"`, in the dialect and at the tape size of the program around it."""
    try:
        dialect = modules.open_program(literal.source, options, Report())[0].dialect
    except CompileError:
        return None
    options = options._replace(dialect=dialect.version, tape_size=dialect.tape_size)
    alone = aurora.analyse(Source(f"ident it = {literal.text};", "literal"), options)
    return None if alone.diagnostics else alone.declarations[0].value


STYLE = Style(
    indent=2,
    spacing=_spacing,
    heads=frozenset({"if"}),
    manifest=FILE_NAME,
    literal_value=_bytes,
    outer_variables="callers",
)
