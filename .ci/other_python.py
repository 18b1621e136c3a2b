"""Prints the newest Python on this machine, from 3.11 on, whose version is not that of the one running."""

import os
import re
import subprocess
import sys
from pathlib import Path

PROBE = "import ensurepip, sys, venv; print(sys.version_info.minor)"


def minor_version(python: Path) -> int:
    """0 for one that cannot make a virtual environment, or that is only a shim."""
    done = subprocess.run([python, "-c", PROBE], capture_output=True, text=True)
    return 0 if done.returncode else int(done.stdout)


def main() -> None:
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    folders = [*map(Path, os.get_exec_path()), *pyenv.glob("versions/*/bin")]
    pythons = [each for folder in folders for each in folder.glob("python3.*")]
    found = {minor_version(each): each for each in pythons if re.fullmatch(r"python3\.\d+", each.name)}
    others = [minor for minor in found if minor >= 11 and minor != sys.version_info.minor]
    if not others:
        sys.exit("there is no other Python from 3.11 on")
    print(found[max(others)])


if __name__ == "__main__":
    main()
