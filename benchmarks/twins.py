"""The Python that we write for a program, beside the Python that a person wrote for the same job."""

import statistics
import sys
import tomllib
from pathlib import Path
from typing import NamedTuple

from benchmarks.measure import AURORAPY, PYTHON, compare, heading, once, row

PROGRAMS = Path(__file__).parent / "programs"


class Benchmark(NamedTuple):
    source: Path
    twin: Path
    options: list[str]  # for the compiler
    arguments: list[str]  # for the program and its twin


def benchmarks(language: str) -> list[Benchmark]:
    """Each `NAME.py` is the twin of the other `NAME.*`. `sizes.toml` may have settings for the pair."""
    folder = PROGRAMS / language
    sizes = folder / "sizes.toml"
    settings = tomllib.loads(sizes.read_text()) if sizes.exists() else {}
    found = []
    for twin in sorted(folder.glob("*.py")):
        (source,) = (each for each in folder.glob(f"{twin.stem}.*") if each != twin)
        own = settings.get(twin.stem, {})
        options = ["--tape-size", str(own["tape_size"])] if "tape_size" in own else []
        found.append(Benchmark(source, twin, options, [str(own["size"])] if "size" in own else []))
    return found


def report(language: str, scratch: Path, rounds: int) -> list[float]:
    """Print the table of one language, and give each program's ratio under `-O`."""
    heading(language, "twin, s", "`-O`", "default", "peak MiB: twin / `-O` / default")
    tuned_ratios, default_ratios = [], []
    for source, twin, options, arguments in benchmarks(language):
        once([AURORAPY, "compile", *options, "-O", source, "-o", scratch / "tuned.py"])
        once([AURORAPY, "compile", *options, source, "-o", scratch / "default.py"])
        files = twin, scratch / "tuned.py", scratch / "default.py"
        by_hand, tuned, default = results = compare([[PYTHON, each, *arguments] for each in files], rounds)
        if not by_hand.output == tuned.output == default.output:
            sys.exit(f"{source} and its twin print different things")
        peaks = " / ".join(f"{each.mebibytes:.0f}" for each in results)
        row(twin.stem, f"{by_hand.seconds:.2f}", f"{tuned.ratio:.2f}", f"{default.ratio:.2f}", peaks)
        tuned_ratios.append(tuned.ratio)
        default_ratios.append(default.ratio)
    means = (f"**{statistics.geometric_mean(each):.2f}**" for each in (tuned_ratios, default_ratios))
    row("**geometric mean**", "", *means, "")
    return tuned_ratios
