"""`explain --html`: one web page that holds both styles of a program's Python, and needs nothing else."""

import base64
import hashlib
import os
import re
from collections.abc import Iterator
from html import escape
from importlib import resources

from aurorapy.teach.alignment import Alignment
from aurorapy.teach.colouring import Piece, coloured_lines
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
<title>{title} in Python</title>
<style>{style}</style>
</head>
<body>
<header>
<div>
<h1>{title} <span>in Python</span></h1>
<p>Point at a line to light up its counterpart, or at an underlined helper to see what it does.</p>
</div>
<div class="switch" role="radiogroup" aria-label="Style of the Python">
<label><input type="radio" name="style" id="show-default"{default_checked}>Default</label>
<label><input type="radio" name="style" id="show-tuned"{tuned_checked}>Tuned (-O)</label>
</div>
</header>
<main id="default">
{default}
</main>
<main id="tuned">
{tuned}
</main>
<div id="tip" role="tooltip" hidden></div>
<script>{script}</script>
</body>
</html>
"""


def page(default: Alignment, tuned: Alignment, language: str, start_tuned: bool = False) -> str:
    style, script = _asset("page.css"), _asset("page.js")
    return _PAGE.format(
        title=escape(visible(os.path.basename(default.parts[-1].source.name))),
        default="\n".join(_view(default, language)),
        tuned="\n".join(_view(tuned, language)),
        default_checked="" if start_tuned else " checked",
        tuned_checked=" checked" if start_tuned else "",
        style=style,
        style_hash=_policy_hash(style),
        script=script,
        script_hash=_policy_hash(script),
    )


def _view(alignment: Alignment, language: str) -> Iterator[str]:
    for part in alignment.parts:
        yield '<table><colgroup><col class="margin"><col><col class="margin"><col></colgroup>'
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
    numbers = " ".join(map(str, (line.number, *line.parameters)))
    link = f' data-lines="{numbers}"' if line.number else ""
    number = line.number if numbered and line.number else ""
    code = _code(line.pieces, helpers)
    return f'<td class="{side} number"{link}>{number}<td class="{side}"{link}>{code}</td>'


def _code(pieces: list[Piece], helpers: dict[str, str]) -> str:
    def html(role: str, text: str) -> str:
        if role == "helper":
            return f'<span class="helper" tabindex="0" data-tip="{escape(helpers[text])}">{text}</span>'
        return escape(text) if role in ("plain", "name") else f'<span class="{role}">{escape(text)}</span>'

    return "".join(html(*piece) for piece in pieces)


def _prose(docstring: str) -> str:
    return re.sub("`([^`]+)`", r"<code>\1</code>", escape(docstring))


def _definition(name: str, preamble: str) -> str:
    """A helper's text: its first line, and all after it that is indented or closes a bracket."""
    found = re.search(rf"^(?:@.*\n)*(?:def|class) {name}\b.*(?:\n+[ )].*)*", preamble, re.M)
    assert found is not None
    return found[0]


def _asset(name: str) -> str:
    return "\n" + resources.files(__package__).joinpath(name).read_text(encoding="utf-8")


def _policy_hash(text: str) -> str:
    """With this the browser runs our one script and style, and would refuse any other."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"
