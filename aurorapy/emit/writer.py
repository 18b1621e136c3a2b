"""A translation as the text of a Python file, or of two with the helpers in the second."""

import ast
import re

from aurorapy.emit import literals, py
from aurorapy.emit.assembly import preamble
from aurorapy.emit.execution import run_stage
from aurorapy.emit.page import Page
from aurorapy.emit.quoting import PROGRAM_HEADING, Quoter, module_heading
from aurorapy.emit.translation import Translation

HELPERS_HEADING = "# ---- Helpers ----"

# Later releases must go on knowing the files of this one by it.
_HELPERS_DOCSTRING = "Helpers written by aurorapy, which replaces this file when it compiles again."


def write(translation: Translation, formatted: bool = True) -> str:
    """The whole file, which runs on a bare Python."""

    def stage() -> str:
        program, has_carets = _program(translation, formatted)
        docstring, imports, helpers, start = preamble(translation, has_carets)
        page = Page(formatted)
        page.statements([docstring, *_merged(imports)])
        page.heading(HELPERS_HEADING)
        page.statements([*helpers.values(), start])
        return f"{page.text}\n{program}"

    return run_stage(translation.source.name, stage)


def write_pair(translation: Translation, helpers_name: str, formatted: bool = True) -> tuple[str, str]:
    """The program's file, and the file `helpers_name` + `.py` that it imports from its own folder."""

    def stage() -> tuple[str, str]:
        program, has_carets = _program(translation, formatted)
        docstring, imports, helpers, start = preamble(translation, has_carets, is_beside=True)
        beside = Page(formatted)
        beside.statements([ast.Expr(py.constant(_HELPERS_DOCSTRING))])
        beside.statements([*_merged(imports, py.names_in(*helpers.values())), *helpers.values()])
        named = py.names_in(start, *translation.statements)
        page = Page(formatted)
        page.statements([docstring, *_merged(imports, named)])
        page.statements([*_import_of(helpers_name, sorted(named & helpers.keys())), start])
        return f"{page.text}\n{program}", beside.text

    return run_stage(translation.source.name, stage)


def is_helpers_file(data: bytes) -> bool:
    """Whether these are the contents of a file that `write_pair` made for helpers."""
    return data.startswith(literals.docstring(_HELPERS_DOCSTRING).encode())


def listing(translation: Translation, formatted: bool = True) -> str:
    """The program alone, without helpers or headings."""

    def stage() -> str:
        page = Page(formatted)
        for section in translation.sections:
            if not section.hidden:
                page.comments(0, [""])
                page.statements(section.statements, Quoter(section, translation))
        return page.text

    return run_stage(translation.source.name, stage)


def _program(translation: Translation, formatted: bool) -> tuple[str, bool]:
    """The text from the first heading on, and whether its comments have carets."""
    page, has_carets = Page(formatted), False
    for section in translation.sections:
        page.heading(
            PROGRAM_HEADING if section is translation.sections[-1] else module_heading(section.source)
        )
        quoter = Quoter(section, translation)
        page.statements(section.statements, quoter)
        has_carets |= quoter.has_carets
    return page.text, has_carets


def _merged(imports: list[ast.stmt], named: set[str] | None = None) -> list[ast.stmt]:
    """Imports of one name each, as a person would group them. With `named`, only those that it has."""
    plain: list[ast.stmt] = []
    by_module: dict[str, list[ast.alias]] = {}
    for each in imports:
        assert isinstance(each, ast.Import | ast.ImportFrom)
        if named is None or each.names[0].name in named:
            if isinstance(each, ast.ImportFrom):
                by_module.setdefault(each.module or "", []).extend(each.names)
            else:
                plain.append(each)
    return [*plain, *(ast.ImportFrom(module, by_module[module], 0) for module in sorted(by_module))]


def _import_of(module: str, names: list[str]) -> list[ast.stmt]:
    if re.fullmatch("[A-Za-z_][A-Za-z_0-9]*", module):
        return [ast.ImportFrom(module, [*map(ast.alias, names)], 0)]
    # No import statement can spell a name such as `my-prog_helpers`.
    return ast.parse(
        "from pathlib import Path\nfrom sys import modules\nfrom types import ModuleType\n"
        "modules['helpers'] = ModuleType('helpers')\n"
        f"exec(Path(__file__).resolve().with_name({module + '.py'!a}).read_bytes(),"
        " vars(modules['helpers']))\n"
        f"from helpers import {', '.join(names)}"
    ).body
