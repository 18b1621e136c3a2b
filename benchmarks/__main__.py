"""python -m benchmarks [--rounds N] [PART...]"""

import argparse
import os
import platform
import statistics
import tempfile
from pathlib import Path

from benchmarks import editing, scaling, twins

OTHERS = {"scaling": scaling.report, "editing": editing.report}
PARTS = [*sorted(each.name for each in twins.PROGRAMS.iterdir() if each.is_dir()), *OTHERS]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; default: all")
    parser.add_argument("--rounds", type=int, default=5, help="how often to run each command")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"there is no part {', '.join(sorted(unknown))}")

    print(f"CPython {platform.python_version()}, {platform.system()} on {platform.machine()}", end=", ")
    print(f"{os.cpu_count()} cores. Ratios of CPU time, the median of {options.rounds} rounds.")
    ratios: list[float] = []
    with tempfile.TemporaryDirectory() as scratch:
        for part in options.parts or PARTS:
            if part in OTHERS:
                OTHERS[part](Path(scratch), options.rounds)
            else:
                ratios += twins.report(part, Path(scratch), options.rounds)
    if ratios:
        mean = statistics.geometric_mean(ratios)
        print(f"\n`-O` over all {len(ratios)} twins: geometric mean {mean:.2f}, worst {max(ratios):.2f}")


if __name__ == "__main__":
    main()
