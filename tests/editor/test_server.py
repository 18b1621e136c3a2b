"""`aurorapy lsp` in a process of its own, as an editor sees it. One server takes all the tests."""

import asyncio
import json
import random
import subprocess

import pytest
import pytest_asyncio
import pytest_lsp
from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

from aurorapy.editor.framing import bodies
from tests.editor.programs import CURSOR
from tests.support import COMMAND

pytestmark = pytest.mark.asyncio(loop_scope="module")


@pytest_lsp.fixture(config=ClientServerConfig([*COMMAND, "lsp"]), scope="module", loop_scope="module")
async def client(lsp_client: LanguageClient):
    lsp_client.feature(types.CLIENT_REGISTER_CAPABILITY)(lambda params: None)
    await lsp_client.initialize_session(types.InitializeParams(client_capabilities("visual-studio-code")))
    yield
    await lsp_client.shutdown_session()


class Editor:
    """Opens files of the test's folder, and asks about the `‸` in their text."""

    def __init__(self, client, folder):
        self.client, self.folder, self.cursors, self.version = client, folder, {}, 0

    def uri(self, name):
        return (self.folder / name).as_uri()

    def write(self, name, text):
        lines = text.partition(CURSOR)[0].split("\n")
        cursor = types.Position(len(lines) - 1, len(lines[-1].encode("utf-16-le", "surrogatepass")) // 2)
        uri, text, self.version = self.uri(name), text.replace(CURSOR, ""), self.version + 1
        self.client.diagnostics.pop(uri, None)
        if name in self.cursors:
            change = types.TextDocumentContentChangeWholeDocument(text)
            document = types.VersionedTextDocumentIdentifier(self.version, uri)
            self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))
        else:
            item = types.TextDocumentItem(uri, "plaintext", self.version, text)
            self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        self.cursors[name] = cursor

    def close(self, name):
        del self.cursors[name]
        document = types.TextDocumentIdentifier(self.uri(name))
        self.client.text_document_did_close(types.DidCloseTextDocumentParams(document))

    async def diagnostics(self, name):
        """The next ones that are published for a file."""
        async with asyncio.timeout(300):
            while self.uri(name) not in self.client.diagnostics:
                await self.client.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        return [*self.client.diagnostics.pop(self.uri(name))]

    async def ask(self, method, name, **more):
        kind = types.METHOD_TO_TYPES[f"textDocument/{method}"][2]
        more |= {"position": self.cursors[name]} if "position" in kind.__annotations__ else {}
        params = kind(text_document=types.TextDocumentIdentifier(self.uri(name)), **more)
        return await self.client.protocol.send_request_async(f"textDocument/{method}", params)


@pytest_asyncio.fixture(loop_scope="module")
async def editor(client, folder):
    yield (editor := Editor(client, folder))
    for name in [*editor.cursors]:
        editor.close(name)


def shown(edits):
    return [(str(each.range), each.new_text) for each in edits]


async def test_an_error_has_its_hint_and_its_fix_at_the_right_place_after_emoji(editor):
    editor.write("a.noa", 'let total = 1;\r\nprint(["🍎\u2028🍎", totl]);')
    (error,) = await editor.diagnostics("a.noa")
    assert str(error.range) == "1:16-1:20" and "\nhint: " in error.message
    (fix,) = await editor.ask(
        "codeAction", "a.noa", range=error.range, context=types.CodeActionContext([error])
    )
    assert shown(fix.edit.changes[editor.uri("a.noa")]) == [("1:16-1:20", "total")]
    editor.write("a.noa", "print(1);")
    assert await editor.diagnostics("a.noa") == []


async def test_questions_about_a_name(editor):
    editor.write("a.amu", "// <b>Apples</b>\n🍎 :: (n: u8) -> u8 { n }\nprint(🍎(1), 🍎‸(2));")
    found = await editor.ask("hover", "a.amu")
    assert found.contents.value.startswith("```amu\n🍎 :: (n: u8) -> u8 { n }\n```")
    assert found.contents.value.endswith(r"\<b\>Apples\</b\>") and str(found.range) == "2:13-2:15"
    assert [str(each.range) for each in await editor.ask("definition", "a.amu")] == ["1:0-1:2"]
    uses = await editor.ask("references", "a.amu", context=types.ReferenceContext(False))
    assert [str(each.range) for each in uses] == ["2:6-2:8", "2:13-2:15"]
    assert len(await editor.ask("documentHighlight", "a.amu")) == 3
    assert [each.name for each in await editor.ask("documentSymbol", "a.amu")] == ["🍎"]
    everywhere = await editor.client.workspace_symbol_async(types.WorkspaceSymbolParams("🍎"))
    assert [each.location.uri for each in everywhere] == [editor.uri("a.amu")]


async def test_broken_text_completes(editor):
    editor.write("a.noa", "func f(a, b) {}\nlet p = { x: 1 };\nf(1, p.‸")
    assert [each.label for each in await editor.ask("completion", "a.noa")] == ["x"]
    found = await editor.ask("signatureHelp", "a.noa")
    assert (found.signatures[0].label, found.active_parameter) == ("f(a, b)", 1)
    assert [tuple(each.label) for each in found.signatures[0].parameters] == [(2, 3), (5, 6)]


async def test_semantic_tokens_count_utf_16_and_never_span_lines(editor):
    editor.write("a.ar", '\ufeffecho "🍎\n🍎"; #- a')
    data = (await editor.ask("semanticTokens/full", "a.ar")).data
    assert [tuple(data[at : at + 3]) for at in range(0, len(data), 5)] == [
        (0, 1, 4),
        (0, 5, 3),
        (1, 0, 3),
        (0, 5, 4),
    ]


async def test_formatting(editor):
    options = types.FormattingOptions(8, False)
    editor.write("a.noa", 'print("🍎" );\r\n{\r\nf();}')
    edits = await editor.ask("formatting", "a.noa", options=options)
    assert shown(edits) == [("0:10-0:11", ""), ("1:1-2:0", "\r\n    "), ("2:4-2:4", " "), ("2:5-2:5", "\r\n")]
    editor.write("a.noa", "print( ")
    assert await editor.ask("formatting", "a.noa", options=options) is None


async def test_a_module_and_the_manifest_refresh_their_importers(editor, save):
    save("p/aurora.toml", "[project]\n"), save("p/src/m.ar", "ident one = 1;")
    editor.write("p/src/main.ar", "use m as m;\nprintd m.two + 300;")
    assert "has no `two`" in (await editor.diagnostics("p/src/main.ar"))[0].message
    where = editor.client.protocol.send_request_async("aurorapy/folder", {"uri": editor.uri("p/src/main.ar")})
    assert await where == str(editor.folder / "p")
    editor.write("p/src/m.ar", "ident two = 2;")  # It is never saved.
    assert await editor.diagnostics("p/src/main.ar") == []
    editor.write("p/aurora.toml", "[project]\ntape_size = 1")
    assert "does not fit" in (await editor.diagnostics("p/src/main.ar"))[0].message
    editor.close("p/aurora.toml")
    assert await editor.diagnostics("p/src/main.ar") == []

    editor.close("p/src/m.ar")
    await editor.diagnostics("p/src/main.ar")
    save("p/src/m.ar", "ident two = ;")
    event = types.FileEvent(editor.uri("p/src/m.ar"), types.FileChangeType.Changed)
    editor.client.workspace_did_change_watched_files(types.DidChangeWatchedFilesParams([event]))
    (error,) = await editor.diagnostics("p/src/main.ar")
    assert error.message.startswith("m.ar:1: ") and error.range.start.line == 0
    assert error.related_information[0].location.uri == editor.uri("p/src/m.ar")


async def test_a_rename_reaches_closed_files_and_is_refused_for_their_sake(editor, save):
    save("aurora.toml", ""), save("src/m.ar", "ident one = 1;\nident two = 2;")
    save("src/m.test.ar", '\ufeffuse m as k;\r\nassert(k.one, "one");', "utf-16-le")
    save("src/other.ar", "ident one = 1; printd one;")
    editor.write("src/main.ar", "use m as m;\nprintd m.‸one;")
    changes = (await editor.ask("rename", "src/main.ar", new_name="first")).changes
    assert {uri.rpartition("/")[2]: shown(edits) for uri, edits in changes.items()} == {
        "m.ar": [("0:6-0:9", "first")],
        "m.test.ar": [("1:9-1:12", "first")],
        "main.ar": [("1:9-1:12", "first")],
    }
    with pytest.raises(JsonRpcException, match="cannot rename: with the name `two`, m.ar:2"):
        await editor.ask("rename", "src/main.ar", new_name="two")


async def test_show_python_maps_its_lines_and_runs_nothing(editor, folder):
    async def python():
        return await editor.client.protocol.send_request_async(
            "aurorapy/python", {"uri": editor.uri("a.noa")}
        )

    editor.write("a.noa", f'let a = 1;\nwriteFile("{folder}/ran", a);')
    answer = await python()
    rows = [row for row, line in zip(answer.python.split("\n"), answer.lines, strict=False) if line == 1]
    assert rows[0].startswith("# 2: writeFile(") and rows[1].startswith("writeFile(")
    assert not (folder / "ran").exists()
    editor.write("a.noa", "let a = ;")
    assert (await python()).error.startswith("a.noa:1:9: error: ")


async def test_an_endless_evaluation_at_compile_time_is_an_error(editor):
    editor.write("a.amu", "x :: :{ loop {} 1 };")
    assert "passed its limit" in (await editor.diagnostics("a.amu"))[0].message


@pytest.mark.parametrize("text", ["", "\0\ud800", "(" * 5000, '"', "1 + " * 3000 + "1"], ids=range(5))
@pytest.mark.parametrize("name", ["a.ar", "a.noa", "a.amu"])
async def test_odd_text_gets_answers(editor, name, text):
    editor.write(name, text)
    await editor.diagnostics(name)
    editor.cursors[name] = types.Position(7, 99)
    for method in "hover", "completion", "signatureHelp", "documentSymbol", "semanticTokens/full":
        await editor.ask(method, name)
    assert editor.client.messages == editor.client.log_messages == []


def framed(**message):
    body = json.dumps({"jsonrpc": "2.0", **message}).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


async def test_no_header_ends_the_server_or_costs_it_the_next_message():
    lengths = [b"9" * 5000, b"9" * 18, b"", *b"4000000000 -1 x \xff 0 1 9 25 90".split()]
    stream = framed(id=0, method="initialize", params={"capabilities": {}})
    for number, length in enumerate(lengths, 1):
        stream += b"Content-Length: %s\r\n\r\n[1, 2]" % length
        stream += framed(id=number, method="workspace/symbol", params={"query": "Content-Length: 7\r\n\r\n"})
    stream += b"Content-Length: 100000\r\n\r\n" + b"[" * 100_000
    stream += framed(id=99, method="shutdown") + framed(method="exit")
    done = subprocess.run([*COMMAND, "lsp"], input=stream, capture_output=True)
    answered = [each["id"] for each in map(json.loads, bodies([done.stdout])) if "result" in each]
    assert (done.returncode, done.stderr, answered) == (0, b"", [*range(len(lengths) + 1), 99])


async def test_messages_are_the_same_however_their_bytes_arrive():
    stream = b"Content-Length: 9\r\n\r\n{}content-length:2\r\nContent-Type: a/b\r\n\r\n[]" + framed(id=1)
    chance = random.Random(0)
    for _ in range(100):
        cuts = sorted(chance.sample(range(len(stream)), 30))
        pieces = [stream[start:end] for start, end in zip([0, *cuts], [*cuts, None], strict=True)]
        first, *rest = bodies(pieces)
        assert first.startswith(b"{}") and rest == [b"[]", b'{"jsonrpc": "2.0", "id": 1}']


async def test_the_stream_holds_only_the_protocol_and_a_burst_is_analysed_once():
    document = {"uri": "untitled:1", "languageId": "amu", "version": 0, "text": ""}
    messages = [
        framed(id=1, method="initialize", params={"capabilities": {}}),
        b"no header\r\n\r\nContent-Length: 3\r\n\r\n{{{",
        framed(id=2, method="textDocument/hover", params={}),
        framed(method="textDocument/didOpen", params={"textDocument": document}),
    ]
    for version in range(1, 31):
        change = {
            "textDocument": {**document, "version": version},
            "contentChanges": [{"text": ":print(7);"}],
        }
        messages.append(framed(method="textDocument/didChange", params=change))

    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([*COMMAND, "lsp"], **pipes) as server:

        def exchange(data, until):
            server.stdin.write(data), server.stdin.flush()
            while True:
                length = int(server.stdout.readline().removeprefix(b"Content-Length: "))
                server.stdout.readline(), server.stdout.readline()
                answers.append(json.loads(server.stdout.read(length)))
                if until in (answers[-1].get("id"), answers[-1].get("method")):
                    return answers[-1]

        answers = []
        published = exchange(b"".join(messages), types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        assert published["params"]["version"] == 30
        assert "error" in next(each for each in answers if each.get("id") == 2)
        assert exchange(framed(id=3, method="aurorapy/python", params=document), 3)["result"]["python"]
        exchange(framed(id=4, method="shutdown"), 4)
        assert server.communicate(framed(method="exit")) == (b"", b"")
    assert server.returncode == 0
