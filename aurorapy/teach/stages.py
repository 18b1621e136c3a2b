"""The stages of the compiler, as text for `explain --stage` and as data for its page and the playground."""

import ast
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from aurorapy import pipeline
from aurorapy.emit.execution import run_stage
from aurorapy.emit.translation import Translation
from aurorapy.emit.views import clipped
from aurorapy.options import Options
from aurorapy.teach import outlines
from aurorapy.teach.listings import Json, in_order, region
from aurorapy.teach.outlines import Entry, position
from aurorapy.text.diagnostics import CompileError, Diagnostic
from aurorapy.text.display import visible
from aurorapy.text.source import Source

DEEPEST_INDENT = 40  # A chain of operators is as deep as it is long, and its indents would be quadratic.
WIDEST_COLUMN = 56


class Heading(NamedTuple):
    title: str
    about: str
    if_empty: str = "There is nothing here."


STAGES = {
    "tokens": Heading(
        "Tokens", "The lexer cuts the text into words and signs, and drops spaces and comments."
    ),
    "tree": Heading(
        "Tree", "The parser groups the tokens into a syntax tree: each construct holds its parts."
    ),
    "names": Heading(
        "Names", "Each use of a name is matched with the declarations that it can mean.", "No name is used."
    ),
    "types": Heading(
        "Types",
        "What is known of each value before the program runs: its type, its kinds or its shape.",
        "No value has a type or a shape that is known before the program runs.",
    ),
    "python-ast": Heading("Python AST", "The translator builds the syntax tree that Python compiles."),
    "passes": Heading(
        "Passes",
        "Under `-O`, each pass of the optimiser rewrites the Python in turn. These changed something.",
        "No pass changes this program.",
    ),
}


class Outline(NamedTuple):
    entries: list[Entry]
    sources: Sequence[Source]  # the entry file first
    errors: Sequence[Diagnostic] = ()  # in spite of which there are entries


def outline(name: str, source: Source, language: str, options: Options) -> Outline:
    """Raises `CompileError` if the program does not get as far as this stage."""
    if name == "tokens":
        return Outline(outlines.tokens(pipeline.tokenize(source, language, options)), [source])
    if name == "tree":
        return Outline(outlines.tree(pipeline.parse(source, language, options)), [source])
    findings = pipeline.analyse(source, language, options)
    sources = in_order(findings.sources or [source])
    if name == "python-ast":
        statements = pipeline.translate(source, language, options).statements
        return Outline(outlines.tree(ast.Module(statements, [])), sources)
    if name == "passes":
        passes = pipeline.passes(source, language, options._replace(optimize=True))
        return Outline(run_stage(source.name, lambda: outlines.passes(passes)), sources)
    errors = [each for each in findings.diagnostics if each.severity == "error"]
    return Outline((outlines.names if name == "names" else outlines.types)(findings), sources, errors)


def data(name: str, source: Source, language: str, options: Options) -> Json:
    """One of `STAGES`, for `mountStage` in web/stages.js. An error in the program is its `problem`."""
    try:
        entries, sources, errors = outline(name, source, language, options)
    except CompileError as refusal:
        entries, sources, errors = [], [source], refusal.diagnostics
    rows = []
    for depth, code, note, span, label, related, style in entries:
        regions = [at for each in related if (at := region(each, sources))]
        row: Json = {"label": label, "code": clipped(code, 500), "note": clipped(note, 500), "style": style}
        row["related"] = regions
        row["source"] = span and region(span, sources)
        rows.append({"depth": depth, **{key: value for key, value in row.items() if value}})
    heading = STAGES[name]
    return {
        "name": name,
        "title": heading.title,
        "about": heading.about if rows or errors else heading.if_empty,
        "problem": "\n".join(map(str, errors)),
        "rows": rows,
    }


def text(name: str, found: Outline) -> str:
    """Any of `STAGES` but Python's tree, for which there is `python_ast`."""
    if not found.entries:
        return STAGES[name].if_empty + "\n"
    lines = {"tree": _tree_lines, "passes": _diff_lines}.get(name, _table_lines)(name, found)
    return "".join(visible(line).rstrip() + "\n" for line in lines)


def python_ast(translation: Translation) -> str:
    """The tree that Python compiles, without the helpers."""
    import astor  # Not before `emit.generator`, which keeps it from warning.

    module = ast.Module(translation.statements, [])
    dump: str = run_stage(translation.source.name, lambda: astor.dump_tree(module, maxline=100, maxmerged=60))
    return dump + "\n"


def _table_lines(name: str, found: Outline) -> Iterator[str]:
    """Three columns. A token has its kind first, and its text only where the kind does not say it."""
    table = []
    for depth, code, note, span, *_ in found.entries:
        cells = (note or code, code if note else "") if name == "tokens" else (_margin(depth) + code, note)
        table.append((position(span, found.sources[0]) if span else "", *map(visible, cells)))
    widths = [min(max(len(row[column]) for row in table), WIDEST_COLUMN) for column in (0, 1)]
    return (f"{where:<{widths[0]}}  {first:<{widths[1]}}  {second}" for where, first, second in table)


def _tree_lines(name: str, found: Outline) -> Iterator[str]:
    for depth, code, note, span, label, *_ in found.entries:
        words = f"{label}:" if label else "-" * bool(depth), code, note, span and f"@{position(span)}"
        yield _margin(depth) + " ".join(word for word in words if word)


def _diff_lines(name: str, found: Outline) -> Iterator[str]:
    for index, entry in enumerate(found.entries):
        if entry.depth:
            yield f"{entry.label} {entry.code}"
        else:
            yield from [""] * bool(index)
            yield f"== {entry.code}: {entry.note}"


def _margin(depth: int) -> str:
    return "  " * depth if depth <= DEEPEST_INDENT else f"{'  ' * DEEPEST_INDENT}({depth} deep) "
