"""Programs for the editor's tests. In their text, `‸` stands for the cursor."""

from aurorapy import pipeline
from aurorapy.editor.analysis import Analysis
from aurorapy.options import Options
from aurorapy.text.files import read_source
from aurorapy.text.source import Source
from tests.support import ROOT

CURSOR = "‸"
EXAMPLES = [path for path in sorted((ROOT / "examples").rglob("*")) if pipeline.language_of(path.name)]


def at_cursor(language, text):
    """The analysis of a text, and the offset of its cursor."""
    source = Source(text.replace(CURSOR, ""), "main")
    return Analysis(source, language, Options()), text.index(CURSOR)


def analysed(path):
    return Analysis(read_source(str(path)), pipeline.language_of(path.name), Options())
