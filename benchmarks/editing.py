"""How long an editor waits for diagnostics after an edit, beside `aurorapy check` on the same file."""

import json
import statistics
import subprocess
import time
from pathlib import Path
from typing import IO, Any

from benchmarks.measure import AURORAPY, heading, row

LINES = 1000

# For each language, five lines that are repeated, and an edit that leaves the program sound.
PROGRAMS = {
    "ar": (
        "ident step@ = defer {\n  ident n = feed(0);\n  if n bigger @ { n - @; } else { n * 2 + 1; };\n};\n"
        "printd step@(@);\n",
        "printd @;\n",
    ),
    "noa": (
        "func step@(n) {\n    let p = { x: n, y: @ };\n    if p.x > p.y { p.x - @ } else { n * 2 + 1 }\n}\n"
        "print(step@(@));\n",
        "print(@);\n",
    ),
    "amu": (
        "step@ :: (n: s64) -> s64 {\n    p := (x: n, y: @);\n    if (p.x > p.y) p.x - @ else n * 2 + 1\n}\n"
        "print(step@(@));\n",
        "print(@);\n",
    ),
}


def _send(stream: IO[bytes], method: str, **fields: object) -> None:
    body = json.dumps({"jsonrpc": "2.0", "method": method, **fields}).encode()
    stream.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    stream.flush()


def _diagnostics(stream: IO[bytes]) -> Any:
    while True:
        length = int(stream.readline().split()[1])
        while stream.readline().strip():
            pass
        message = json.loads(stream.read(length))
        if message.get("method") == "textDocument/publishDiagnostics":
            return message["params"]["diagnostics"]


def report(scratch: Path, rounds: int) -> None:
    """By the clock, not CPU time: the server's wait for a further edit is part of what a user feels."""
    heading(f"an edit to its diagnostics, over `check`, at {LINES:,} lines", "ratio", "seconds")
    with subprocess.Popen([AURORAPY, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        assert server.stdin and server.stdout
        _send(server.stdin, "initialize", id=0, params={"capabilities": {}})
        for extension, (part, edit) in PROGRAMS.items():
            path = scratch / f"edited.{extension}"
            text = "".join(part.replace("@", str(index)) for index in range(LINES // 5))
            path.write_text(text)
            document = {"uri": path.absolute().as_uri(), "languageId": "", "version": 0}
            _send(server.stdin, "textDocument/didOpen", params={"textDocument": {**document, "text": text}})
            _diagnostics(server.stdout)
            times = []
            for version in range(1, 3 * rounds + 1):
                changes = [{"text": text + edit.replace("@", str(version))}]
                params = {"textDocument": {**document, "version": version}, "contentChanges": changes}
                start = time.perf_counter()
                _send(server.stdin, "textDocument/didChange", params=params)
                if found := _diagnostics(server.stdout):
                    raise SystemExit(f"{path.name} is not sound: {found[0]['message']}")
                middle = time.perf_counter()
                subprocess.run([AURORAPY, "check", path], check=True)
                times.append((middle - start, time.perf_counter() - middle))
            edited, checked = map(statistics.median, zip(*times, strict=True))
            ratio = statistics.median(one / other for one, other in times)
            row(path.suffix, f"{ratio:.2f}", f"{edited:.3f} / {checked:.3f}")
