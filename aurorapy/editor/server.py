"""The language server: it keeps the workspace up to date, and hands each request to its answer.

Everything runs in one thread, so a request always sees the text of the last edit before it.
"""

import gc
import io
import json
import os
from collections.abc import Callable, Sequence
from contextlib import redirect_stderr
from itertools import islice
from typing import Any, BinaryIO, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams
from pygls.io_ import StdoutWriter
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from aurorapy import __version__, pipeline
from aurorapy.editor import completion, framing, names, rename
from aurorapy.editor.analysis import Analysis
from aurorapy.editor.formatting import format_edits
from aurorapy.editor.hover import hover
from aurorapy.editor.problems import problems
from aurorapy.editor.protocol import KINDS, LEGEND, Wire, markdown, uri_of
from aurorapy.editor.workspace import Buffer, Workspace
from aurorapy.text.diagnostics import CompileError, Edit
from aurorapy.text.source import Source

MAX_FOUND_SYMBOLS = 500

F = TypeVar("F", bound=Callable[..., Any])


class Server(LanguageServer):
    def __init__(self) -> None:
        # Whole texts, because pygls would place a partial edit wrongly after a form feed or U+2028.
        super().__init__("aurorapy", __version__, types.TextDocumentSyncKind.Full)
        self.files = Workspace()
        self.published: dict[str, Analysis] = {}

    @property
    def wire(self) -> Wire:
        return Wire(self.workspace.position_codec)

    def client_can(self, capability: str) -> Any:
        """One of the client's capabilities, such as `workspace.workspace_edit`, or None."""
        found: Any = self.client_capabilities
        for name in capability.split("."):
            found = getattr(found, name, None)
        return found

    def markup(
        self, formats: str, notes: list[str], code: Sequence[str] = (), language: str = ""
    ) -> types.MarkupContent:
        """Markdown if the capability `formats` has it, and otherwise plain text."""
        if types.MarkupKind.Markdown in (self.client_can(f"text_document.{formats}") or ()):
            return types.MarkupContent(types.MarkupKind.Markdown, markdown(code, notes, language))
        return types.MarkupContent(types.MarkupKind.PlainText, "\n\n".join([*code, *notes]))

    def receive(self, body: bytes) -> None:
        """pygls gives no answer to a request that it cannot read, and its sender would wait for ever."""
        data = None
        try:
            data = json.loads(body)
            self.protocol.handle_message(self.protocol.structure_message(data))
        except Exception as failure:
            if isinstance(data, dict) and "method" in data and isinstance(data.get("id"), int | str):
                self.protocol._send_response(data["id"], error=JsonRpcInvalidParams().to_response_error())
            else:
                self.log(f"cannot read a message: {failure}")

    def log(self, message: str) -> None:
        self.window_log_message(types.LogMessageParams(types.MessageType.Error, message))

    def publish(self) -> None:
        """Send the diagnostics of each open program whose analysis is new, the last edited first."""
        gc.disable()  # It can look through the new trees after the answer has gone.
        for buffer in reversed(self.files.buffers.values()):
            try:
                self._publish(buffer)
            except Exception as failure:  # A fault of ours in one file must not silence the others.
                self.log(f"cannot analyse {buffer.name}: {failure!r}")
        gc.enable()
        set()  # noqa: B018  # A new object starts it: now, and not at the next edit.

    def _publish(self, buffer: Buffer) -> None:
        analysis = self.files.analysis(buffer.uri)
        if analysis and analysis is not self.published.get(buffer.uri):
            found = [self.wire.diagnostic(*each) for each in problems(analysis)]
            params = types.PublishDiagnosticsParams(buffer.uri, found, buffer.version)
            self.text_document_publish_diagnostics(params)
            self.published[buffer.uri] = analysis

    def workspace_edit(self, changes: dict[Source, list[Edit]]) -> types.WorkspaceEdit:
        edits = {uri_of(source) or "": self.wire.edits(source, each) for source, each in changes.items()}
        return types.WorkspaceEdit(changes=edits)


server = Server()


def serve(requests: int, answers: BinaryIO) -> int:
    """Until the client says `exit`, or goes away. The status is 1 if it did not say `shutdown` first."""
    gc.freeze()  # Without this, the collector would walk over the protocol's many classes at each edit.
    server.protocol.set_writer(StdoutWriter(answers))
    for body in framing.bodies(framing.chunks(requests, when_quiet=server.publish)):
        server.receive(body)
    return 0 if server.protocol._shutdown else 1


def _request(method: str, options: object = None) -> Callable[[F], F]:
    """Registers `answer(analysis, offset, params)`. Of a file that is no open program there is no answer."""

    def register(answer: F) -> F:
        def handle(params: Any) -> Any:
            analysis = server.files.analysis(params.text_document.uri)
            if analysis is None:
                return None
            offset = server.wire.offset(analysis.source, getattr(params, "position", types.Position(0, 0)))
            try:
                return answer(analysis, offset, params)
            except rename.Refused as reason:
                code = types.LSPErrorCodes.RequestFailed.value
                raise JsonRpcException(f"cannot rename: {reason}", code) from None

        server.feature(method, options)(handle)
        return answer

    return register


# ---- Keeping up with the editor ----


@server.feature(types.INITIALIZED)
def _initialized(params: Any) -> None:
    _folders_changed(params)
    if server.client_can("workspace.did_change_watched_files.dynamic_registration"):
        manifests = [pipeline.style(language).manifest for language in pipeline.EXTENSIONS.values()]
        patterns = [
            f"**/{name}" for name in (*manifests, *(f"*{each}" for each in pipeline.EXTENSIONS)) if name
        ]
        watchers = types.DidChangeWatchedFilesRegistrationOptions([*map(types.FileSystemWatcher, patterns)])
        registration = types.Registration("modules", types.WORKSPACE_DID_CHANGE_WATCHED_FILES, watchers)
        server.client_register_capability(types.RegistrationParams([registration]))


@server.feature(types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS)
def _folders_changed(params: Any) -> None:
    uris = [*server.workspace.folders] or [server.workspace.root_uri or ""]
    server.files.folders = [os.path.realpath(path) for uri in uris if (path := to_fs_path(uri))]


@server.feature(types.TEXT_DOCUMENT_DID_OPEN)
def _opened(params: types.DidOpenTextDocumentParams) -> None:
    document = params.text_document
    path = to_fs_path(document.uri)
    chosen = document.language_id if document.language_id in pipeline.EXTENSIONS.values() else None
    language = pipeline.language_of(path or document.uri) or chosen
    server.files.put(Buffer(document.text, document.uri, path, language, document.version))


@server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
def _changed(params: types.DidChangeTextDocumentParams) -> None:
    uri, version = params.text_document.uri, params.text_document.version
    for change in params.content_changes:
        if old := server.files.buffers.get(uri):
            text = change.text
            if isinstance(change, types.TextDocumentContentChangePartial):
                start, end = (
                    server.wire.offset(old, each) for each in (change.range.start, change.range.end)
                )
                text = old.mark + old.text[:start] + text + old.text[end:]
            server.files.put(Buffer(text, uri, old.path, old.language, version))


@server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
def _closed(params: types.DidCloseTextDocumentParams) -> None:
    server.files.close(params.text_document.uri)
    if server.published.pop(params.text_document.uri, None):
        server.text_document_publish_diagnostics(types.PublishDiagnosticsParams(params.text_document.uri, []))


@server.feature(types.TEXT_DOCUMENT_DID_SAVE)
@server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
def _disk_changed(params: Any) -> None:
    """Like any message, it leads to `publish`, which finds out what has changed."""


# ---- Questions ----


@_request(types.TEXT_DOCUMENT_HOVER)
def _hover(analysis: Analysis, offset: int, params: object) -> types.Hover | None:
    found = hover(analysis, offset)
    if found is None:
        return None
    content = server.markup("hover.content_format", found.notes, found.code, analysis.language)
    return types.Hover(content, server.wire.range(found.span))


@_request(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=["."]))
def _complete(analysis: Analysis, offset: int, params: types.CompletionParams) -> list[types.CompletionItem]:
    if params.context and params.context.trigger_character and analysis.source.text.endswith("..", 0, offset):
        return []  # Nobody who types `0..n` has asked for a list.
    start, choices = completion.complete(analysis, offset)
    typed = types.Range(*(server.wire.position(analysis.source, each) for each in (start, offset)))
    formats = "completion.completion_item.documentation_format"
    return [
        types.CompletionItem(
            each.name,
            kind=KINDS[each.kind][0],
            detail=each.detail or None,
            documentation=server.markup(formats, [each.note]) if each.note else None,
            text_edit=types.TextEdit(typed, each.name),  # An editor's idea of a word may stop at `is-even?`.
        )
        for each in choices
    ]


@_request(types.TEXT_DOCUMENT_SIGNATURE_HELP, types.SignatureHelpOptions(trigger_characters=["(", ","]))
def _signatures(analysis: Analysis, offset: int, params: object) -> types.SignatureHelp | None:
    forms = completion.signatures(analysis, offset)
    if not forms:
        return None
    best = next((each for each in forms if each.active < len(each.parameters)), forms[0])
    formats = "signature_help.signature_information.documentation_format"
    signatures = [
        types.SignatureInformation(
            f"{each.name}({', '.join(each.parameters)})",
            server.markup(formats, [each.note]) if each.note else None,
            server.wire.parameters(each),
            each.active,
        )
        for each in forms
    ]
    return types.SignatureHelp(signatures, forms.index(best), best.active)


@_request(types.TEXT_DOCUMENT_DEFINITION)
def _definitions(analysis: Analysis, offset: int, params: object) -> list[types.Location]:
    return server.wire.locations(each.span for each in names.definitions(analysis, offset))


@_request(types.TEXT_DOCUMENT_REFERENCES)
def _references(analysis: Analysis, offset: int, params: types.ReferenceParams) -> list[types.Location]:
    declarations = names.definitions(analysis, offset)
    programs = [analysis, *server.files.others(analysis, declarations)]
    return server.wire.locations(names.references(declarations, programs, params.context.include_declaration))


@_request(types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT)
def _highlights(analysis: Analysis, offset: int, params: object) -> list[types.DocumentHighlight]:
    spans = names.references(names.definitions(analysis, offset), [analysis])
    return [types.DocumentHighlight(server.wire.range(span)) for span in spans if analysis.holds(span)]


@_request(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
def _symbols(analysis: Analysis, offset: int, params: object) -> list[types.DocumentSymbol]:
    return [server.wire.symbol(each) for each in names.symbols(analysis)]


@server.feature(types.WORKSPACE_SYMBOL)
def _search(params: types.WorkspaceSymbolParams) -> list[types.SymbolInformation]:
    found = (
        types.SymbolInformation(name=each.name, kind=KINDS[each.kind][1], location=location)
        for analysis in server.files.search(params.query)
        for each, _ in names.symbols(analysis)
        if params.query.lower() in each.name.lower()
        for location in server.wire.locations([each.span])
    )
    return [*islice(found, MAX_FOUND_SYMBOLS)]


@_request(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL, LEGEND)
def _colours(analysis: Analysis, offset: int, params: object) -> types.SemanticTokens:
    return types.SemanticTokens(server.wire.semantic_tokens(analysis))


# ---- Changes ----


@_request(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions([types.CodeActionKind.QuickFix]))
def _fixes(analysis: Analysis, offset: int, params: types.CodeActionParams) -> list[types.CodeAction]:
    if params.context.only and types.CodeActionKind.QuickFix not in params.context.only:
        return []
    return [
        types.CodeAction(
            str(each.diagnostic.hint),
            types.CodeActionKind.QuickFix,
            [server.wire.diagnostic(*each)],
            is_preferred=True,
            edit=server.workspace_edit({analysis.source: [*each.diagnostic.fix]}),
        )
        for each in problems(analysis)
        if each.diagnostic.fix and not each.origin
        if params.range.start.line < each.span.line <= params.range.end.line + 1
    ]


@_request(types.TEXT_DOCUMENT_PREPARE_RENAME)
def _prepare_rename(analysis: Analysis, offset: int, params: object) -> types.Range:
    return server.wire.range(rename.renamable(analysis, offset))


@_request(types.TEXT_DOCUMENT_RENAME)
def _rename(analysis: Analysis, offset: int, params: types.RenameParams) -> types.WorkspaceEdit:
    others = server.files.others(analysis, names.definitions(analysis, offset))
    return server.workspace_edit(rename.rename(analysis, offset, params.new_name, others))


@_request(types.TEXT_DOCUMENT_FORMATTING)
def _format(analysis: Analysis, offset: int, params: object) -> list[types.TextEdit] | None:
    try:
        edits = format_edits(analysis.source, analysis.language, analysis.options)
    except CompileError:  # The diagnostics say why, and formatting on save should not nag.
        return None
    return server.wire.edits(analysis.source, edits)


# ---- Two requests of our own, for the VS Code extension ----


@server.feature("aurorapy/folder")
def _folder(params: Any) -> str | None:
    """Where to run a program from, so that it finds the modules that its diagnostics were made with."""
    return os.getcwd() if server.files.analysis(params.uri) else None


@server.feature("aurorapy/python")
def _python(params: Any) -> dict[str, object] | None:
    """`lines` has, for each line of the Python, the line of this file that it came from, counting from 0."""
    from aurorapy.teach.alignment import align

    analysis = server.files.analysis(params.uri)
    if analysis is None:
        return None
    options = analysis.options._replace(optimize=bool(getattr(params, "optimize", False)))
    source = Source(analysis.source.text, os.path.basename(analysis.source.name), analysis.source.path)
    try:
        with redirect_stderr(io.StringIO()):  # amu's compile-time `print` would fill the editor's log.
            aligned = align(pipeline.translate(source, analysis.language, options))
    except CompileError as refusal:
        return {"error": refusal.diagnostics[0].render().partition("\n")[0]}
    start = aligned.parts[-1].start
    lines = [number - 1 if number and at > start else None for at, number in enumerate(aligned.numbers)]
    return {"python": aligned.python, "lines": lines, "start": start}
