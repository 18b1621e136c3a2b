"""The Python that we write for a program, beside the Python that a person wrote for the same job."""

import statistics
import sys
import tomllib
from pathlib import Path

from benchmarks.measure import AURORAPY, PYTHON, compare, heading, once, row

PROGRAMS = Path(__file__).parent / "programs"


def report(folder: Path, scratch: Path, rounds: int) -> None:
    """Each `NAME.py` is the twin of the other `NAME.*`. `sizes.toml` may give both an argument."""
    sizes = folder / "sizes.toml"
    settings = tomllib.loads(sizes.read_text()) if sizes.exists() else {}
    heading(folder.name, "twin, s", "`-O`", "default", "peak MiB: twin / `-O` / default")
    tuned_ratios, default_ratios = [], []
    for twin in sorted(folder.glob("*.py")):
        (source,) = (each for each in folder.glob(f"{twin.stem}.*") if each != twin)
        once([AURORAPY, "compile", "-O", source, "-o", scratch / "tuned.py"])
        once([AURORAPY, "compile", source, "-o", scratch / "default.py"])
        arguments = [str(settings[twin.stem]["size"])] if twin.stem in settings else []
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
