"""The web pages of `explain --html` and `step`. Each is one file, which needs nothing else."""

import base64
import hashlib
import os
import re
from collections.abc import Iterator, Sequence
from html import escape
from importlib import resources

from aurorapy.teach.alignment import Alignment
from aurorapy.teach.colouring import Piece, coloured_lines
from aurorapy.teach.listings import Json, as_json, in_order, listing
from aurorapy.teach.rows import Line, rows
from aurorapy.text.display import visible

_PAGE = """\
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src {style_hash}; \
script-src {script_hash}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{file} {title}</title>
<style>{style}</style>
</head>
<body class="ap-view">
<header><h1>{file} <span>{title}</span></h1></header>
<noscript>Parts of this page need JavaScript.</noscript>
{body}
<div id="data" hidden>{data}</div>
<script>{script}</script>
</body>
</html>
"""

_PYTHON_TAB = """\
<div id="python" class="panel">
<div class="above">
<p>Point at a line, or use the arrow keys, to light up its counterpart.
An underlined helper says what it does.</p>
<div class="switch" role="radiogroup" aria-label="Style of the Python">
<label><input type="radio" name="style" id="show-default"{default_checked}>Default</label>
<label><input type="radio" name="style" id="show-tuned"{tuned_checked}>Tuned (-O)</label>
</div>
</div>
<main id="default">
{default}
</main>
<main id="tuned">
{tuned}
</main>
</div>
<div id="tip" role="tooltip" hidden></div>"""

_IMPORT = re.compile(r"""(?m)^@?import [^;]*"\./([\w.-]+)";\n""")


def step_page(record: Json) -> str:
    body = '<div id="stepper" class="panel"></div>'
    return _page("step-page", record["files"][0]["name"], "step by step", body, record)


def explain_page(
    default: Alignment, tuned: Alignment, stages: Sequence[Json], language: str, start_tuned: bool = False
) -> str:
    """Both styles of a program's Python beside its source, and a tab for each of `stages`."""
    body = _PYTHON_TAB.format(
        default="\n".join(_view(default, language)),
        tuned="\n".join(_view(tuned, language)),
        default_checked="" if start_tuned else " checked",
        tuned_checked=" checked" if start_tuned else "",
    )
    *modules, entry = (part.source for part in default.parts)
    files = [listing(each.name, each.text, language) for each in in_order([entry, *modules])]
    return _page("explain-page", entry.name, "in Python", body, {"files": files, "stages": stages})


def _page(assets: str, file: str, title: str, body: str, data: Json) -> str:
    style, script = _bundle(f"{assets}.css", set()), '"use strict";\n' + _bundle(f"{assets}.js", set())
    return _PAGE.format(
        file=escape(visible(os.path.basename(file))),
        title=title,
        body=body,
        data=as_json(data),
        style=style,
        style_hash=_policy_hash(style),
        script=script,
        script_hash=_policy_hash(script),
    )


def _bundle(name: str, included: set[str]) -> str:
    """A file of web/, with each file that it imports in the place of the first such import."""
    if name in included:
        return ""
    included.add(name)
    text = resources.files(__package__).joinpath("web", name).read_text(encoding="utf-8")
    return _IMPORT.sub(lambda found: _bundle(found[1], included), text.replace("\nexport ", "\n"))


def _view(alignment: Alignment, language: str) -> Iterator[str]:
    for part in alignment.parts:
        yield '<table tabindex="0"><colgroup><col class="margin"><col><col class="margin"><col></colgroup>'
        yield f"<thead><tr><td><th>{escape(visible(part.source.name))}<td><th>Python</thead>"
        for source, python, moved in rows(alignment, part, language):
            left = _cells(source, "source", True, alignment.helpers)
            yield f"<tr>{left}{_cells(python, 'python', moved, alignment.helpers)}"
        yield "</table>"
    if alignment.helpers:
        yield "<h2>Helpers</h2>"
    preamble = "\n".join(alignment.lines[: alignment.helpers_end])
    for name, docstring in alignment.helpers.items():
        code = "\n".join(_code(line, {}) for line in coloured_lines(_definition(name, preamble), "python"))
        yield f'<details><summary><code class="helper">{name}</code> <span>{_prose(docstring)}</span>'
        yield f"</summary><pre>{code}</pre></details>"


def _cells(line: Line | None, side: str, numbered: bool, helpers: dict[str, str]) -> str:
    """A margin and a line of code. The script pairs the cells that share one of their `data-lines`."""
    if line is None:
        return f'<td class="{side} number"><td class="{side}"></td>'
    numbers = " ".join(map(str, (line.number, *line.others)))
    link = f' data-lines="{numbers}"' if line.number else ""
    number = line.number if numbered and line.number else ""
    # The indent stands apart, so that a line which is folded goes on under its own start.
    indent, code = re.findall(r"(?s)( *)(.*)", _code(line.pieces, helpers))[0]
    code = f"<div><span>{indent}</span><span>{code}</span></div>"
    return f'<td class="{side} number"{link}>{number}<td class="{side}"{link}>{code}</td>'


def _code(pieces: list[Piece], helpers: dict[str, str]) -> str:
    def html(role: str, text: str) -> str:
        if role == "helper":
            return f'<span class="helper" tabindex="0" data-tip="{escape(helpers[text])}">{text}</span>'
        return escape(text) if role == "plain" else f'<span class="{role}">{escape(text)}</span>'

    return "".join(html(*piece) for piece in pieces)


def _prose(docstring: str) -> str:
    return re.sub("`([^`]+)`", r"<code>\1</code>", escape(docstring))


def _definition(name: str, preamble: str) -> str:
    """A helper's text: its first line, and all after it that is indented or closes a bracket."""
    found = re.search(rf"^(?:@.*\n)*(?:def|class) {name}\b.*(?:\n+[ )].*)*", preamble, re.M)
    assert found is not None
    return found[0]


def _policy_hash(text: str) -> str:
    """With this the browser runs our one script and style, and would refuse any other."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"
