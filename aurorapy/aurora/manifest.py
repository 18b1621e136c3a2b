"""Finds and reads a project's `aurora.toml`."""

import os
import re
from typing import Any, NamedTuple

from aurorapy.aurora.dialects import check_size
from aurorapy.text.diagnostics import CompileError, Diagnostic
from aurorapy.text.files import read_source

FILE_NAME = "aurora.toml"
DEFAULT_SOURCE_ROOT = "src"


class Profile(NamedTuple):
    """Its paths are as `shown` gives them."""

    source: str | None
    binary: str | None


class Project(NamedTuple):
    file: str
    root: str
    tape_size: int | None
    source_root: str  # relative to the working directory, as upstream has it
    profiles: dict[str, Profile]


def governing(folder: str) -> Project | None:
    """The nearest manifest in a folder or above. Raises `CompileError` if that one is broken."""
    folder = os.path.abspath(folder)
    while not os.path.isfile(os.path.join(folder, FILE_NAME)):
        if folder == os.path.dirname(folder):
            return None
        folder = os.path.dirname(folder)
    return _read(folder)


def entry_of(project: Project | None, name: str) -> str:
    """The entry file of a profile."""
    if project is None:
        message = f"there is no profile `{name}`, because no {FILE_NAME} is in this folder or above"
        raise _broken("aurorapy", message, "name a source file, or start a project with `aurorapy init`")
    if name not in project.profiles:
        hint = f"it has {', '.join(f'`{each}`' for each in project.profiles) or 'none'}"
        raise _broken(project.file, f"this manifest has no profile `{name}`", hint)
    source = project.profiles[name].source
    if source is None:
        raise _broken(project.file, f"the profile `{name}` has no `source`", 'add `source = "src/main.ar"`')
    if not os.path.isfile(source):
        raise _broken(project.file, f"the `source` of the profile `{name}` is no file: {source}")
    return source


def shown(path: str) -> str:
    """A path relative to the working directory, or absolute if it is outside."""
    path = os.path.abspath(path)
    return path.removeprefix(os.path.join(os.getcwd(), ""))


def _read(root: str) -> Project:
    file = shown(os.path.join(root, FILE_NAME))

    def setting(table: dict[str, Any], key: str, kind: type, where: str = "") -> Any:
        value = table.get(key)
        if value is not None and (type(value) is not kind or (isinstance(value, str) and "\0" in value)):
            wanted = {int: "a whole number", str: "a path in quotes", dict: "a table"}[kind]
            raise _broken(file, f"`{key}`{where} must be {wanted}")
        return value

    def path(value: object) -> str | None:
        return (
            shown(os.path.join(root, value))
            if value and isinstance(value, str) and "\0" not in value
            else None
        )

    data = _parse(file)
    project = setting(data, "project", dict) or {}
    tape_size = setting(project, "tape_size", int, " in [project]")
    check_size(tape_size, file)
    source_root = setting(project, "source_root", str, " in [project]") or DEFAULT_SOURCE_ROOT
    tables = setting(data, "profiles", dict) or {}
    profiles = {}
    for name in tables:
        table = setting(tables, name, dict, " in [profiles]")
        for key in table.keys() & {"tape_size", "source_root"}:
            raise _broken(file, f"`{key}` cannot be set in the profile `{name}`", "move it to [project]")
        source = setting(table, "source", str, f" in the profile `{name}`")
        profiles[name] = Profile(path(source), path(table.get("binary")))
    return Project(file, root, tape_size, source_root, profiles)


def _parse(file: str) -> dict[str, Any]:
    import tomllib  # Only a project pays for this.

    try:
        source = read_source(file)
        return tomllib.loads(source.text)
    except OSError as failure:
        raise _broken(file, f"cannot read this manifest: {failure.strerror}") from None
    except (ValueError, RecursionError) as failure:
        cause, _, where = str(failure).partition(" (at ")
        message = f"this is not valid TOML: {cause[:1].lower()}{cause[1:]}"
        found = re.match(r"line (\d+), column (\d+)", where)
        line, column = map(int, found.groups()) if found else source.locate(len(source.text.rstrip()))
        diagnostic = Diagnostic("error", message, file, line, column, 1, source.lines[line - 1])
        raise CompileError([diagnostic]) from None


def _broken(file: str, message: str, hint: str | None = None) -> CompileError:
    return CompileError([Diagnostic("error", message, file, hint=hint)])
