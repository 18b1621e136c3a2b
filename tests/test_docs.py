"""The docs' examples and links.

A block in one of our languages is a whole program. The blocks straight after it state what it does:
`output`, `error`, `python` (what it becomes, without the helpers) and `python tuned` (the same under -O).
"""

import re

import pytest

from aurorapy import pipeline
from tests.support import ROOT, invoke, program_part

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
EXTENSIONS = {language: extension for extension, language in pipeline.EXTENSIONS.items()}


def programs():
    for page in PAGES:
        text, stated = page.read_text(encoding="utf-8"), None
        for block in re.finditer(r"^```(.*)\n((?:.*\n)*?)```$", text, re.M):
            kind, body = block.groups()
            if kind in EXTENSIONS:
                stated, line = {}, text.count("\n", 0, block.start()) + 1
                yield pytest.param(f"example{EXTENSIONS[kind]}", body, stated, id=f"{page.name}:{line}")
            elif (
                stated is not None
                and kind in ("output", "error", "python", "python tuned")
                and kind not in stated
            ):
                stated[kind] = body
            else:
                stated = None


@pytest.mark.parametrize(("file", "source", "stated"), [*programs()])
def test_program(file, source, stated, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / file).write_text(source, encoding="utf-8")
    done = invoke("run", file)
    assert done.stderr == stated.get("error", "")
    assert done.stdout == stated.get("output", done.stdout)
    for kind in stated.keys() & {"python", "python tuned"}:
        assert program_part(source, filename=file, optimize=kind != "python") == stated[kind]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.S)
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]
