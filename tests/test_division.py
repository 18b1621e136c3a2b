"""Python's `//` starts a comment in all three languages, and takes the rest of its line with it."""

import pytest

import aurorapy

LANGUAGES = "aurora", "noa", "amu"


def only_error(source, language):
    with pytest.raises(aurorapy.CompileError) as refusal:
        aurorapy.to_ast(source, language=language)
    [diagnostic] = refusal.value.diagnostics
    return diagnostic


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("after", ["", "\n", "\nprint(1);\n"])
@pytest.mark.parametrize("division", ["7 // 2", "(7 + 1) // (1 + 1)"])
def test_the_hint_has_both_operands(language, division, after):
    found = only_error(f"print({division} + 1);{after}", language)
    assert found.line == 1 and f"`{division.replace('//', '/')}`" in found.hint


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_real_comment_is_no_division(language):
    assert only_error("print(7) // seven, at last\nprint(1);", language).fix
