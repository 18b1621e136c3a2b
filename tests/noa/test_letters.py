"""What a name is does not depend on the Python that compiles it."""

import unicodedata

import pytest

import aurorapy
from aurorapy.noa import letters


def test_the_tables_agree_with_unicode():
    newer = tuple(map(int, unicodedata.unidata_version.split("."))) > (15, 1, 0)
    category = (unicodedata.ucd_3_2_0 if newer else unicodedata).category
    for each in map(chr, range(0, 0x33000, 7)):
        if category(each) not in ("Cn", "Pc"):
            kind = unicodedata.category(each)[0]
            assert bool(letters.name_at(each, 0)) == (kind == "L")
            assert (letters.name_at(f"a{each}", 0) != "a") == (kind in "LN")


@pytest.mark.parametrize("name", ["é", "größe2", "x²", "\U00011f04", "a\U0002ebf0", "a\U00011f50"])
def test_every_python_takes_the_letters_of_unicode_15(name):
    assert aurorapy.run(f"let\xa0{name} = 2; {name}+{name}", language="noa") == 4


@pytest.mark.parametrize("name", ["²x", "a🍎", "a・b", "\U000105c0"])
def test_no_python_takes_other_characters(name):
    with pytest.raises(aurorapy.CompileError, match="unexpected character"):
        aurorapy.run(f"let {name} = 2;", language="noa")
