"""Our positions and answers, in the terms of the Language Server Protocol."""

import re
from collections.abc import Iterable, Sequence

from lsprotocol import types
from pygls.uris import from_fs_path
from pygls.workspace import PositionCodec

from aurorapy.editor.analysis import Analysis
from aurorapy.editor.completion import Signature
from aurorapy.editor.names import Symbol, colours
from aurorapy.editor.problems import line_of
from aurorapy.editor.workspace import Buffer
from aurorapy.text.diagnostics import MESSAGE_WIDTH, Diagnostic, Edit
from aurorapy.text.display import clip, visible
from aurorapy.text.source import Source, Span

_Item, _Symbol = types.CompletionItemKind, types.SymbolKind
KINDS = {  # what each of our kinds is in a list of completions, in an outline, and as a colour
    "variable": (_Item.Variable, _Symbol.Variable, "variable"),
    "constant": (_Item.Constant, _Symbol.Constant, "variable"),
    "parameter": (_Item.Variable, _Symbol.Variable, "parameter"),
    "function": (_Item.Function, _Symbol.Function, "function"),
    "type": (_Item.Struct, _Symbol.Struct, "type"),
    "field": (_Item.Field, _Symbol.Field, "property"),
    "case": (_Item.EnumMember, _Symbol.EnumMember, "enumMember"),
    "module": (_Item.Module, _Symbol.Module, "namespace"),
    "built-in": (_Item.Function, _Symbol.Function, "function"),
    "keyword": (_Item.Keyword, _Symbol.Key, "keyword"),
}
LEGEND = types.SemanticTokensLegend(
    [*dict.fromkeys(colour for _, _, colour in KINDS.values()), "comment", "string", "number"],
    ["declaration", "readonly", "defaultLibrary"],
)
_ENCODINGS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
_SEVERITIES = {"error": types.DiagnosticSeverity.Error, "warning": types.DiagnosticSeverity.Warning}


def uri_of(source: Source) -> str | None:
    """None for a library that comes with aurorapy and is no file."""
    return source.uri if isinstance(source, Buffer) else source.path and from_fs_path(source.path)


def markdown(code: Sequence[str], notes: list[str], language: str) -> str:
    """A comment stays text: only what stands between backticks is Markdown, and that is code."""
    parts = []
    if code:
        fence = "`" * max([3, *(len(run) + 1 for line in code for run in re.findall("`+", line))])
        parts.append("\n".join([fence + language, *code, fence]))
    special = re.compile(r"(?<!`)(`[^`\n]+`)(?!`)|[\\`*_\[\]<>&#~|]")
    parts += [special.sub(lambda found: found[1] or f"\\{found[0]}", note) for note in notes]
    return "\n\n".join(parts)


class Wire:
    """Converts between offsets and the editor's positions, which usually count UTF-16 code units."""

    def __init__(self, codec: PositionCodec) -> None:
        self.encoding, self.unit_bytes = _ENCODINGS[codec.encoding or "utf-16"]

    def width(self, text: str) -> int:
        """The codec counts one character at a time, which takes minutes for the names of a long line."""
        return len(text.encode(self.encoding, "surrogatepass")) // self.unit_bytes

    def offset(self, source: Source, position: types.Position) -> int:
        """A position past the end of its line, or of the text, means that end."""
        if position.line >= len(source.lines):
            return len(source.text)
        offset = source.line_starts[position.line]
        left = position.character - self._margin(source, position.line)
        for character in source.lines[position.line]:
            left -= self.width(character)
            if left < 0:
                break
            offset += 1
        return offset

    def position(self, source: Source, offset: int) -> types.Position:
        line, column = source.locate(offset)
        before = source.text[offset - column + 1 : offset]
        return types.Position(line - 1, self._margin(source, line - 1) + self.width(before))

    def _margin(self, source: Source, line: int) -> int:
        return self.width(source.mark) if line == 0 and isinstance(source, Buffer) else 0

    def range(self, span: Span) -> types.Range:
        return types.Range(self.position(span.source, span.start), self.position(span.source, span.end))

    def locations(self, spans: Iterable[Span]) -> list[types.Location]:
        return [types.Location(uri, self.range(span)) for span in spans if (uri := uri_of(span.source))]

    def edits(self, source: Source, edits: Iterable[Edit]) -> list[types.TextEdit]:
        line_end = source.line_end if isinstance(source, Buffer) else "\n"
        return [
            types.TextEdit(self.range(Span(source, each.start, each.end)), each.text.replace("\n", line_end))
            for each in edits
        ]

    def diagnostic(self, diagnostic: Diagnostic, span: Span, origin: Span | None) -> types.Diagnostic:
        """`origin` is its place in a module or a manifest, if it is only shown at `span`."""
        lines = [diagnostic.message, *([f"hint: {diagnostic.hint}"] if diagnostic.hint else [])]
        if origin:
            lines[0] = f"{line_of(diagnostic.file, diagnostic.line)}: {lines[0]}"
        places = self.locations([origin] if origin else [])
        return types.Diagnostic(
            self.range(span),
            "\n".join(visible(clip(line, MESSAGE_WIDTH)) for line in lines),
            _SEVERITIES[diagnostic.severity],
            source="aurorapy",
            related_information=[types.DiagnosticRelatedInformation(each, "here") for each in places] or None,
        )

    def parameters(self, signature: Signature) -> list[types.ParameterInformation]:
        """Each by its position in `add(a, d)`: given only its text, an editor would find it in `add`."""
        found, start = [], self.width(f"{signature.name}(")
        for width in map(self.width, signature.parameters):
            found.append(types.ParameterInformation((start, start + width)))
            start += width + len(", ")
        return found

    def symbol(self, symbol: Symbol) -> types.DocumentSymbol:
        declaration = symbol.declaration
        name, whole = declaration.span, declaration.whole
        return types.DocumentSymbol(
            declaration.name.strip()
            or '""',  # An editor refuses an empty name, but Noa's `{ "": 1 }` has one.
            KINDS[declaration.kind][1],
            self.range(Span(name.source, min(name.start, whole.start), max(name.end, whole.end))),
            self.range(name),
            detail=declaration.type,
            children=[self.symbol(child) for child in symbol.children],
        )

    def semantic_tokens(self, analysis: Analysis) -> list[int]:
        """Five numbers for each word: its place relative to the one before, its length, and its colour."""
        source = analysis.source
        data: list[int] = []
        line, column, offset = 0, self._margin(source, 0), 0
        last_line = last_column = 0
        for word, kind, declares in colours(analysis):
            colour = LEGEND.token_types.index(KINDS[kind][2] if kind in KINDS else kind)
            modifiers = declares + 2 * (kind == "constant") + 4 * (kind == "built-in")
            for piece in re.finditer(".+", word.text):  # Not every editor takes one that spans lines.
                skipped, offset = source.text[offset : word.start + piece.start()], word.start + piece.start()
                line += skipped.count("\n")
                column = self.width(skipped.rpartition("\n")[2]) + (0 if "\n" in skipped else column)
                step = column - last_column if line == last_line else column
                data += [line - last_line, step, self.width(piece[0]), colour, modifiers]
                last_line, last_column = line, column
        return data
