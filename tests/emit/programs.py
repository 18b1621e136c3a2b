"""Programs of all three languages, from wherever the project keeps some, as translations."""

import contextlib
import random
import tomllib

from aurorapy import CompileError, pipeline
from aurorapy.options import Options
from aurorapy.text.source import Source
from tests.amu import programs as amu
from tests.aurora import programs as aurora
from tests.noa import programs as noa
from tests.support import ROOT


def in_files(*patterns):
    paths = sorted(path for pattern in patterns for path in ROOT.glob(pattern))
    for path in paths:
        if pipeline.language_of(path.name):
            yield Source(path.read_text(encoding="utf-8"), path.name, str(path)), None


def examples():
    return in_files("examples/*/*", "examples/*/*/src/main.ar")


def benchmarks():
    return in_files("benchmarks/programs/*/*")


def conformance_cases():
    """Those of one file."""
    for path in sorted(ROOT.glob("tests/conformance/*/*.toml")):
        topic = tomllib.loads(path.read_text(encoding="utf-8"))
        dialect = path.parent.name.partition("-")[2] or None
        for case in topic["case"]:
            if "files" not in case and "source" in case:
                yield Source(case["source"], f"{case['name']}.{topic['extension']}"), dialect


def random_programs(seeds):
    for seed in seeds:
        dialect = ["0.1", "0.7"][seed % 2]
        yield (
            Source(
                aurora.text_of(aurora.Programs(random.Random(seed), dialect, 8).scoped(), dialect),
                f"{seed}.ar",
            ),
            dialect,
        )
        yield Source(noa.program(random.Random(seed)), f"{seed}.noa"), None
        yield Source(amu.program(seed), f"{seed}.amu"), None


def translations(programs):
    """Each program that compiles, in both styles."""
    for source, dialect in programs:
        for optimize in False, True:
            options = Options(optimize, dialect=dialect)
            with contextlib.suppress(CompileError):
                yield pipeline.translate(source, pipeline.language_of(source.name), options)
