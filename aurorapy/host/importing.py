"""The import hook: `import geometry` translates `geometry.ar` and gives its functions to Python.

Each import translates the file afresh. With no cache, no edit to the file, to a module that it uses or to
its manifest can leave stale code behind.
"""

import os
import sys
import warnings
from collections.abc import Sequence
from importlib.abc import Loader
from importlib.machinery import ModuleSpec, PathFinder, all_suffixes
from importlib.util import spec_from_file_location
from types import ModuleType

from aurorapy import pipeline
from aurorapy.host.library import Library
from aurorapy.options import Options, Purpose
from aurorapy.text import files


def install() -> None:
    """Calling this again changes nothing."""
    if Finder not in sys.meta_path:
        index = sys.meta_path.index(PathFinder) if PathFinder in sys.meta_path else len(sys.meta_path)
        sys.meta_path.insert(index, Finder)


class Finder:
    """Finds our files, and yields to any Python code of the same name.

    It stands before Python's own finder only because that one takes any folder for a package, and
    would let a folder `geometry/` of data hide `geometry.ar`.
    """

    @classmethod
    def find_spec(
        cls, name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        file = _source_file(name.rpartition(".")[2], sys.path if path is None else path)
        if file is None:
            return None
        finders = (each for each in sys.meta_path if each is not cls and hasattr(each, "find_spec"))
        others = [spec for each in finders if (spec := each.find_spec(name, path, target))]
        if any(spec.loader for spec in others):
            return None
        # What is left is a namespace package: folders of this name that have no `__init__.py`.
        folders = [each for spec in others for each in spec.submodule_search_locations or ()]
        beside = os.path.splitext(file)[0]
        if any(os.path.abspath(each) != beside and _holds_python(each) for each in folders):
            return None
        # The modules in a folder beside the file can still be imported, as if the file were its `__init__`.
        return spec_from_file_location(
            name, file, loader=_Loader(file), submodule_search_locations=folders or None
        )


def _holds_python(folder: str) -> bool:
    if not os.path.isdir(folder):  # It is inside a zip file, which only code is imported from.
        return True
    suffixes = tuple(all_suffixes())
    return any(name.endswith(suffixes) for _, _, names in os.walk(folder) for name in names)


def _source_file(stem: str, folders: Sequence[object]) -> str | None:
    for folder in folders:
        for extension in pipeline.EXTENSIONS:
            if isinstance(folder, str) and os.path.isfile(file := os.path.join(folder, stem + extension)):
                return os.path.abspath(file)
    return None


class _Loader(Loader):
    def __init__(self, path: str) -> None:
        self.path = path

    def exec_module(self, module: ModuleType) -> None:
        try:
            source = files.read_source(self.path)
        except OSError as failure:
            message = f"cannot read {self.path}: {failure.strerror}"
            raise ImportError(message, name=module.__name__, path=self.path) from None
        # The default style: the tuned one inlines functions, and a traceback would lack their calls.
        options = Options(purpose=Purpose.LIBRARY)
        translation = pipeline.translate(source, pipeline.language_of(self.path) or "aurora", options)
        for each in translation.warnings:
            warnings.warn_explicit(each.message, SyntaxWarning, each.file, each.line or 1, module.__name__)

        exports = Library(translation, module.__name__).load()
        for stale in vars(module).get("__all__", ()):  # A reload must not leave old code within reach.
            vars(module).pop(stale, None)
        vars(module).update(exports, __all__=[*exports])
