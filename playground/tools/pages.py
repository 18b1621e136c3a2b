"""Markdown as HTML: the lessons for the playground's page, and the docs for the site's `docs/` folder."""

import html
import posixpath
import re
import shutil
from collections.abc import Callable
from pathlib import Path

from lessons import DOCS, Lesson
from markdown_it import MarkdownIt

from aurorapy import pipeline
from aurorapy.teach.colouring import pieces_by_line

_CLASSES = {"function": "call"} | {role: role for role in ("keyword", "constant", "string", "comment")}

_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>{title}</title>
<link rel="icon" href="{site}icon.svg">
<link rel="stylesheet" href="{site}style.css">
<body class="manual">
<nav><a href="{site}docs/index.html">aurorapy docs</a> <a href="{site}index.html">Playground</a></nav>
<article class="text">{body}</article>
"""


def lesson_data(lesson: Lesson) -> dict[str, object]:
    """A lesson for `tour.js`. Each of its programs has a *slot*: "1", "2", ... or "exercise"."""
    programs: dict[str, str] = {}

    def block(language: str, mark: str, text: str) -> str:
        if language != lesson.language or mark == "solution":
            return _code(language, mark, text)
        slot = "exercise" if mark == "start" else str(len(programs) + 1)
        programs[slot] = text
        return f'<div class="program" data-slot="{slot}">{_code(language, mark, text)}</div>'

    def link(target: str) -> str:
        is_lesson = re.fullmatch(r"[\w-]+\.md", target)
        return f"#tour={target[:-3]}" if is_lesson else _on_the_site(posixpath.join("docs/tour", target))

    return {
        "name": lesson.name,
        "part": lesson.part,
        "title": lesson.title,
        "language": lesson.language,
        "html": _html(lesson.text, block, link, first_heading=2),
        "programs": programs,
        "wanted": lesson.marked("wanted"),
    }


def write_docs(site: Path) -> None:
    """The README is the first page."""
    shutil.copytree(DOCS / "images", site / "docs" / "images")
    for page in [DOCS.parent / "README.md", *DOCS.rglob("*.md")]:
        path = page.relative_to(DOCS.parent).as_posix()
        own = _on_the_site(path)
        up = "../" * own.count("/")

        def link(target: str, folder: str = posixpath.dirname(path), up: str = up) -> str:
            found = _on_the_site(posixpath.join(folder, target))
            return found and up + found

        text = page.read_text(encoding="utf-8")
        title = html.escape(text.partition("\n")[0].lstrip("# "))
        (site / own).parent.mkdir(exist_ok=True)
        (site / own).write_text(_PAGE.format(title=title, site=up, body=_html(text, _code, link)), "utf-8")


def _on_the_site(path: str) -> str:
    """Where a file of the repository is, from the site's root; nothing, if it is not on the site."""
    path = re.sub(r"^README\.md", "docs/index.md", posixpath.normpath(path))
    return re.sub(r"\.md(?=#|$)", ".html", path) if path.startswith("docs/") else ""


def _html(
    text: str, block: Callable[[str, str, str], str], link: Callable[[str], str], first_heading: int = 1
) -> str:
    markdown = MarkdownIt().enable("table")
    tokens = markdown.parse(text)
    for token, after in zip(tokens, [*tokens[1:], None], strict=True):
        if token.type == "fence":
            language, _, mark = token.info.partition(" ")
            token.type, token.content = "html_block", block(language, mark, token.content)
        elif token.type.startswith("heading_"):
            token.tag = f"h{int(token.tag[1]) + first_heading - 1}"
            if after and token.nesting > 0 and first_heading == 1:
                token.attrSet("id", re.sub(r"[^\w -]", "", after.content).lower().replace(" ", "-"))
        for child in token.children or ():
            for name in {"href", "src"} & child.attrs.keys():
                if not re.match("#|https?:", target := str(child.attrs.pop(name))):
                    target = link(target)
                if target:
                    child.attrSet(name, target)
    rendered: str = markdown.renderer.render(tokens, markdown.options, {})
    return rendered


def _code(language: str, mark: str, text: str) -> str:
    def coloured(role: str, piece: str) -> str:
        piece = html.escape(piece)
        return f'<span class="{_CLASSES[role]}">{piece}</span>' if role in _CLASSES else piece

    body = html.escape(text)
    if language in ("python", *pipeline.EXTENSIONS.values()):
        lines = pieces_by_line(text.removesuffix("\n"), language)
        body = "\n".join("".join(coloured(*piece) for piece in line) for line in lines)
    return f'<pre data-kind="{html.escape(language)}" tabindex="0"><code>{body}</code></pre>\n'
