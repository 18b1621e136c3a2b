"""What aurorapy itself costs: its start, long programs, long loops, and laying out what it writes."""

from pathlib import Path

from benchmarks.measure import AURORAPY, PYTHON, Command, compare, heading, once, row
from benchmarks.twins import PROGRAMS

TAIL_LOOP = """
ident count = defer { ident n = feed(0); if n equals 0 { feed(1); } else { count(n - 1, feed(1) + n); }; };
printd count(feed(0), 0);
"""


def long_program(lines: int) -> str:
    """A scope on every other line, and its call on the next."""
    scope = (
        "ident f{0} = defer {{ ident n = feed(0); if n bigger {0} {{ n - {0}; }} else {{ n * 2 + 1; }}; }};\n"
    )
    return "".join(f"{scope.format(index)}printd f{index}({index % 97});\n" for index in range(lines // 2))


def report(scratch: Path, rounds: int) -> None:
    def run(name: str, text: str) -> list[str | Path]:
        (scratch / name).write_text(text)
        return [AURORAPY, "run", scratch / name]

    def pair(title: str, command: Command, baseline: Command, rounds: int) -> None:
        under, over = compare([baseline, command], rounds)
        seconds = f"{over.seconds:.3f} / {under.seconds:.3f}"
        row(title, f"{over.ratio:.2f}", seconds, f"{over.mebibytes:.0f} / {under.mebibytes:.0f}")

    heading("`aurorapy run`", "ratio", "seconds", "peak MiB")
    one_line = run("one.ar", "print 1 + 2;\n")
    pair('one line, over `python -c "import click"`', one_line, [PYTHON, "-c", "import click"], 8 * rounds)

    long = run("long.ar", long_program(10_000))
    once([AURORAPY, "compile", "-O", "--no-format", long[-1], "-o", scratch / "long.py"])
    pair("10,000 lines, over Python running the written file", long, [PYTHON, scratch / "long.py"], rounds)
    pair("100,000 lines, over 10,000", run("longer.ar", long_program(100_000)), long, min(rounds, 3))

    loop = run("loop.ar", TAIL_LOOP)
    pair("a tail loop of 10,000,000 rounds, over 1,000,000", [*loop, "10000000"], [*loop, "1000000"], 1)

    heading("`compile`, over `compile --no-format`", "ratio", "seconds", "peak MiB")
    for lines in 20, 5_000:
        (scratch / "text.ar").write_text(long_program(lines))
        compile_: Command = [AURORAPY, "compile", scratch / "text.ar"]
        pair(f"{lines:,} lines of Aurora", compile_, [*compile_, "--no-format"], rounds)
    for example in "noa/dijkstra.noa", "amu/dijkstra.amu":
        compile_ = [AURORAPY, "compile", PROGRAMS / example]
        pair(f"`{example}`", compile_, [*compile_, "--no-format"], rounds)
