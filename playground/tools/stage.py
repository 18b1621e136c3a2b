"""Gathers what the site takes from Python into `.stage/`: wheels, keywords, examples, lessons and docs."""

import json
import shutil
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import pages
from lessons import lessons

from aurorapy import pipeline
from aurorapy.aurora import dialects, lexer
from aurorapy.teach.stages import STAGES
from aurorapy.text.source import Source

ROOT = Path(__file__).resolve().parents[2]
STAGE = ROOT / "playground" / ".stage"
LIBRARIES = ("astor", "black", "pygments")  # The other dependencies serve terminals and editors.


def pip(*arguments: str | Path) -> None:
    if subprocess.run(
        [sys.executable, "-m", "pip", "-q", "--disable-pip-version-check", *arguments]
    ).returncode:
        sys.exit(f"error: `pip {arguments[0]}` failed, so the playground has no wheels")


def build_own_wheel() -> None:
    shutil.rmtree(STAGE / "aurorapy", ignore_errors=True)
    pip("wheel", "--no-deps", "--wheel-dir", STAGE / "aurorapy", ROOT)


def fetch_libraries() -> None:
    """Pure-Python wheels of the installed versions, so that the page writes what the command writes."""
    pins = [f"{name}=={version(name)}" for name in LIBRARIES]
    folder = STAGE / "libraries"
    record = folder / "fetched.txt"
    if record.exists() and record.read_text().split() == pins:
        return
    shutil.rmtree(folder, ignore_errors=True)
    pure = ["--only-binary=:all:", "--platform=any", "--implementation=py", "--abi=none"]
    pip("download", *pure, "--dest", folder, *pins)
    record.write_text("\n".join(pins))


def example(path: Path) -> dict[str, str]:
    title = path.stem.replace("_", " ").capitalize()
    source = Source(path.read_text(encoding="utf-8"), path.name)
    if path.suffix == ".ar" and (dialect := dialects.used_by(lexer.tokenize(source))):
        title += f" ({dialect.version})"
    return {"file": path.name, "title": title, "source": source.text}


def describe(language: str, extension: str) -> dict[str, object]:
    """An example is one file: a folder is a project, which the page cannot hold."""
    files = sorted((ROOT / "examples" / language).glob(f"*{extension}"))
    files.sort(key=lambda path: path.stem != "hello")  # The first is what a newcomer sees.
    return {
        "extension": extension,
        "keywords": sorted(pipeline.front_end(language).KEYWORDS),
        "examples": [example(path) for path in files if not path.stem.endswith(".test")],
    }


def main() -> None:
    build_own_wheel()
    fetch_libraries()
    catalog = {language: describe(language, extension) for extension, language in pipeline.EXTENSIONS.items()}
    (STAGE / "catalog.json").write_text(json.dumps(catalog))
    (STAGE / "lessons.json").write_text(json.dumps([*map(pages.lesson_data, lessons())]))
    tabs = [{"name": name, "title": heading.title} for name, heading in STAGES.items()]
    (STAGE / "stages.json").write_text(json.dumps(tabs))
    shutil.rmtree(STAGE / "site", ignore_errors=True)
    pages.write_docs(STAGE / "site")


if __name__ == "__main__":
    main()
