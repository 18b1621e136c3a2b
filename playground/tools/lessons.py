"""Reads the tour. `docs/tutorial.md` lists the lessons in order, and each is a page in `docs/tour/`.

A code block in one of our languages is a program to try. An exercise is three blocks, marked
`aurora start`, `output wanted` and `aurora solution`.
"""

import re
from pathlib import Path
from typing import NamedTuple

from aurorapy import pipeline

DOCS = Path(__file__).resolve().parents[2] / "docs"


class Lesson(NamedTuple):
    name: str  # of its file, and in its address
    part: str
    title: str
    text: str

    def blocks(self) -> list[tuple[str, str, str]]:
        """Each code block's language, its mark if it has one, and its text."""
        return re.findall(r"^```(\w+) ?(.*)\n((?:.*\n)*?)```$", self.text, re.M)

    @property
    def language(self) -> str:
        return next(kind for kind, _, _ in self.blocks() if kind in pipeline.EXTENSIONS.values())

    def marked(self, mark: str) -> str | None:
        return next((text for _, own, text in self.blocks() if own == mark), None)


def lessons() -> list[Lesson]:
    found = []
    for section in (DOCS / "tutorial.md").read_text(encoding="utf-8").split("\n## ")[1:]:
        for title, name in re.findall(r"\[(.*)\]\(tour/(.*)\.md\)", section):
            text = (DOCS / "tour" / f"{name}.md").read_text(encoding="utf-8")
            found.append(Lesson(name, section.partition("\n")[0], title, text))
    return found
