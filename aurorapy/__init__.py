"""Translates Aurora, Noa and amu into readable Python.

The names in `__all__` are the whole public API. Every other module may change.
"""

from aurorapy.api import install_import_hook, load_ipython_extension, run, to_ast, transpile
from aurorapy.text.diagnostics import AurorapyError, CompileError, Diagnostic, RunError

__version__ = "0.1.0"

__all__ = [
    "AurorapyError",
    "CompileError",
    "Diagnostic",
    "RunError",
    "__version__",
    "install_import_hook",
    "load_ipython_extension",
    "run",
    "to_ast",
    "transpile",
]
