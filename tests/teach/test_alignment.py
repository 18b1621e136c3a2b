"""Which Python stands beside which source line."""

from hypothesis import given
from hypothesis import strategies as st

from aurorapy import pipeline
from aurorapy.options import Options
from aurorapy.teach.alignment import align
from aurorapy.teach.rows import _anchors, rows
from aurorapy.text.source import Source
from tests.support import bare_python

PROGRAM = """\
#- twice
ident double = defer {
  ident n = arguments(0);
  n * 2;
};
ident x = 1 + {
  ident y = 2;
  double(y);
};
#- twice
print x;
"""


def aligned(text, name="x.ar"):
    return align(pipeline.translate(Source(text, name), pipeline.language_of(name), Options()))


def origins(alignment, start):
    """The source line of each line of Python that starts so."""
    pairs = [*zip(alignment.lines, alignment.numbers, strict=True)][alignment.helpers_end :]
    return [number for line, number in pairs if line.strip().startswith(start)]


def plain(line):
    return line and "".join(piece.text for piece in line.pieces)


def test_the_python_is_the_whole_file_and_its_helpers_come_from_no_line():
    alignment = aligned(PROGRAM)
    assert bare_python("-c", alignment.python).stdout == "[0 0 0 0 0 0 0 5]\n"
    assert alignment.lines[alignment.helpers_end] == "# ---- Program ----"
    assert set(alignment.numbers[: alignment.helpers_end + 1]) == {None}
    assert set(alignment.helpers) == {"add", "mul", "print_"}


def test_a_def_belongs_to_its_own_line_and_not_to_its_parameters():
    alignment = aligned(PROGRAM)
    assert origins(alignment, "def double") == [2]
    assert origins(alignment, "return mul") == [4]


def test_a_comment_belongs_to_the_line_that_holds_it():
    assert origins(aligned(PROGRAM), "# twice") == [1, 10]


def test_each_module_is_a_part_of_its_own(save):
    save("src/lib.ar", "\nident one = 1;\n")
    alignment = aligned("use lib as l;\nprintd l.one;\n")
    module, entry = (part.source.name for part in alignment.parts)
    assert (module.replace("\\", "/"), entry) == ("src/lib.ar", "x.ar")
    assert all(2 in alignment.numbers[part.start : part.end] for part in alignment.parts)


def test_both_sides_read_whole_and_in_order_though_code_has_moved():
    alignment = aligned(PROGRAM)
    table = rows(alignment, alignment.parts[0], "aurora")
    assert [plain(row.source) for row in table if row.source] == PROGRAM.splitlines()
    program = alignment.lines[alignment.helpers_end + 1 :]
    code = [line for line in program if line and not line.lstrip("# ")[0].isdigit()]
    assert [plain(row.python) for row in table if row.python] == code
    assert [(row.python.number, plain(row.python)) for row in table if row.moved] == [
        (6, "x = add(1, _block())")
    ]
    assert all(row.source.number == row.python.number for row in table if all(row[:2]) and not row.moved)


@given(st.lists(st.none() | st.integers(1, 8), max_size=12))
def test_as_many_lines_as_possible_stand_beside_their_source(numbers):
    longest = {}  # by the number that ends the run
    for number in filter(None, numbers):
        longest[number] = 1 + max((length for last, length in longest.items() if last < number), default=0)
    anchors = _anchors(numbers)
    assert len(anchors) == max(longest.values(), default=0)
    assert all(numbers[index] == number for number, index in anchors)
    assert all(a[0] < b[0] and a[1] < b[1] for a, b in zip(anchors, anchors[1:], strict=False))
