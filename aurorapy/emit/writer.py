"""A translation as the text of a Python file: astor writes it and black lays it out."""

import ast
from functools import lru_cache

from aurorapy.emit.assembly import preamble
from aurorapy.emit.execution import compiling
from aurorapy.emit.generator import generate
from aurorapy.emit.quoting import PROGRAM_HEADING, Quoter, module_heading
from aurorapy.emit.translation import Section, Translation

HELPERS_HEADING = "# ---- Helpers ----"


def write(translation: Translation, formatted: bool = True) -> str:
    """The whole file, which runs on a bare Python."""
    with compiling(translation.source.name):
        docstring, *rest = preamble(translation)
        imports = [each for each in rest if isinstance(each, ast.Import | ast.ImportFrom)]
        head = generate([docstring]), generate(imports), HELPERS_HEADING, generate(rest[len(imports) :])
        parts: list[str] = []
        for section in translation.sections:
            is_entry = section is translation.sections[-1]
            parts += [
                PROGRAM_HEADING if is_entry else module_heading(section.source),
                _text(section, translation),
            ]
        return f"{_finished_head(head, formatted)}\n{_finished(parts, formatted)}"


def listing(translation: Translation, formatted: bool = True) -> str:
    """The program alone, without helpers or headings."""
    with compiling(translation.source.name):
        shown = [section for section in translation.sections if not section.hidden]
        return _finished([_text(section, translation) for section in shown], formatted)


def _text(section: Section, translation: Translation) -> str:
    return generate(section.statements, Quoter(section, translation.comment_marks))


@lru_cache(maxsize=32)
def _finished_head(parts: tuple[str, ...], formatted: bool) -> str:
    """The helpers are most of a short program's file, and seldom change from one edit to the next."""
    return _finished([*parts], formatted)


def _finished(parts: list[str], formatted: bool) -> str:
    text = "\n\n".join(part for part in parts if part) + "\n"
    compile(text, "<written>", "exec", dont_inherit=True)  # Text has limits on nesting that a tree has not.
    if not formatted:
        return text
    from black import format_str  # a fifth of a second, which only formatting should pay
    from black.mode import Mode, TargetVersion

    return format_str(text, mode=Mode(target_versions={TargetVersion.PY311}))
