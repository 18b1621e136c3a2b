"""Settings for all tests. The tools that they share are in `tests/support.py`."""

import linecache
import sys

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

# Hypothesis mixes in the constants of the modules imported so far, so examples would vary with the order of
# the tests. It has no setting for that, and other versions draw other examples: pyproject.toml fixes one.
providers._get_local_constants = providers.Constants

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    suppress_health_check=list(HealthCheck),
)
# `pytest --hypothesis-profile=thorough` hunts for new faults; `quick` is the same on every run.
settings.register_profile("thorough", settings.get_profile("quick"), derandomize=False, max_examples=3000)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Every test works in an empty folder, which also takes what would go to the user's home."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    for setting in "NO_COLOR", "COLUMNS", "LINES":
        monkeypatch.delenv(setting, raising=False)
    monkeypatch.setenv("TERM", "xterm")
    return tmp_path


@pytest.fixture(autouse=True)
def recursion_limit():
    """A written file raises the limit for good, and some tests run one in this process."""
    limit = sys.getrecursionlimit()
    yield
    sys.setrecursionlimit(limit)


@pytest.fixture
def save(folder):
    """Writes a file in that folder, and gives its name."""

    def write(name, text, encoding="utf-8"):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text.encode(encoding))
        return name

    return write


@pytest.fixture
def importable(folder, monkeypatch):
    """Puts the folder on the path, and afterwards takes the hook and what it imported away again."""
    monkeypatch.setattr(sys, "meta_path", [*sys.meta_path])
    monkeypatch.syspath_prepend(folder)
    yield
    for name, module in [*sys.modules.items()]:
        if str(getattr(module, "__file__", "")).startswith(str(folder)):
            del sys.modules[name]
    linecache.clearcache()


@pytest.fixture
def shell(monkeypatch):
    """A real IPython shell that keeps no history file and changes nothing outside itself."""
    interactive = pytest.importorskip("IPython.core.interactiveshell")
    from traitlets.config import Config

    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    monkeypatch.setattr(sys, "path", [*sys.path])
    settings = Config({"HistoryManager": {"enabled": False}})
    yield interactive.InteractiveShell.instance(config=settings)
    interactive.InteractiveShell.instance().cleanup()
    interactive.InteractiveShell.clear_instance()
