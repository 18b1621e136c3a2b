"""Finds and reads a project's `aurora.toml`."""

import os
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from aurorapy.aurora.dialects import MAX_TAPE_SIZE
from aurorapy.text.diagnostics import CompileError, Diagnostic, Edit, cure, error
from aurorapy.text.files import read_source
from aurorapy.text.source import Source, Span
from aurorapy.text.suggest import nearest

FILE_NAME = "aurora.toml"
DEFAULT_SOURCE_ROOT = "src"

_TOP, _PROJECT, _PROFILE = "at the top", "in [project]", "in a profile"
_KEYS: dict[str, tuple[str, type]] = {  # where each belongs, and what it holds
    "project": (_TOP, dict),
    "profiles": (_TOP, dict),
    "tape_size": (_PROJECT, int),
    "source_root": (_PROJECT, str),
    "source": (_PROFILE, str),
    "binary": (_PROFILE, str),
}
# A fault in one of these, spelled exactly, is an error. Any other key may be another tool's.
_CHECKED = {
    _TOP: ("project", "profiles"),
    _PROJECT: ("tape_size", "source_root"),
    _PROFILE: ("source", "tape_size", "source_root"),
}
_TYPE_NAMES = {int: "a whole number", str: "a path in quotes", dict: "a table"}
_MOST_WARNINGS = 20


class Profile(NamedTuple):
    """Its paths are as `shown` gives them."""

    source: str | None
    binary: str | None


class Project(NamedTuple):
    file: str
    root: str  # the manifest's folder
    tape_size: int | None
    source_root: str
    profiles: dict[str, Profile]
    warnings: list[Diagnostic]  # about keys that are ignored, but look meant for us


def governing(folder: str, read: Callable[[str], Source] = read_source) -> Project | None:
    """The nearest manifest in a folder or above. Raises `CompileError` if that one is broken."""
    folder = os.path.abspath(folder)
    while True:
        file = shown(os.path.join(folder, FILE_NAME))
        try:
            if os.path.isfile(file) or not os.path.exists(file):  # An editor may hold one that is not saved.
                return _Manifest(read(file), file).project(folder)
        except OSError as failure:
            if os.path.isfile(file):
                raise _broken(file, f"cannot read this manifest: {failure.strerror}") from None
        if folder == os.path.dirname(folder):
            return None
        folder = os.path.dirname(folder)


def entry_of(project: Project | None, name: str) -> str:
    """The entry file of a profile."""
    if project is None:
        message = f"there is no profile `{name}`, because no {FILE_NAME} is in this folder or above"
        raise _broken("aurorapy", message, "name a source file, or start a project with `aurorapy init`")
    if name not in project.profiles:
        message = f"this manifest has no profile `{name}`"
        hint = f"it has {', '.join(f'`{each}`' for each in project.profiles) or 'none'}"
    elif (source := project.profiles[name].source) is None:
        message, hint = f"the profile `{name}` has no `source`", 'add `source = "src/main.ar"`'
    elif os.path.isfile(source):
        return source
    else:
        raise _broken(project.file, f"the `source` of the profile `{name}` is no file: {source}")
    # A mistyped key is the likely cause.
    raise CompileError([Diagnostic("error", message, project.file, hint=hint), *project.warnings])


def shown(path: str) -> str:
    """A path relative to the working directory, or absolute if it is outside."""
    path = os.path.abspath(path)
    return path.removeprefix(os.path.join(os.getcwd(), ""))


class _Manifest:
    def __init__(self, source: Source, file: str) -> None:
        self.source = Source(source.text, file, source.path)
        self.warnings: list[Diagnostic] = []

    def project(self, root: str) -> Project:
        def path(value: str | None) -> str | None:
            return shown(os.path.join(root, value)) if value else None

        data = self.parse()
        top = self.settings(data, _TOP, "", True)
        project = self.settings(top.get("project", {}), _PROJECT, " in [project]", "project" in data)
        profiles = {}
        for name, table in top.get("profiles", {}).items():
            if type(table) is dict:
                profile = self.settings(table, _PROFILE, f" in the profile `{name}`", "profiles" in data)
                profiles[name] = Profile(path(profile.get("source")), path(profile.get("binary")))
            elif "profiles" in data:
                raise _broken(self.source.name, f"`{name}` in [profiles] must be a table")
        source_root = project.get("source_root") or DEFAULT_SOURCE_ROOT
        return Project(self.source.name, root, project.get("tape_size"), source_root, profiles, self.warnings)

    def settings(self, table: dict[str, Any], section: str, where: str, is_exact: bool) -> dict[str, Any]:
        """The keys of a table that we know, in lower case. `is_exact`: so is the table's own name written."""
        found: dict[str, Any] = {}
        for written, value in sorted(table.items(), key=lambda item: item[0] not in _KEYS):
            key = written.lower()
            if key not in _KEYS:
                own = [each for each, (home, _) in _KEYS.items() if home == section]
                if near := nearest(written, own) or nearest(written, _KEYS):
                    self.ignore(written, f"the key `{written}`{where} is not known", near, near in own)
            elif key in found:
                self.ignore(written, f"`{written}`{where} repeats `{key}`")
            elif not (fault := self.fault(key, value, section)):
                found[key] = value
            elif is_exact and written == key and key in _CHECKED[section]:
                raise _broken(self.source.name, f"`{key}`{where} {fault}")
            else:
                self.ignore(written, f"`{written}`{where} {fault}")
        return found

    def fault(self, key: str, value: Any, section: str) -> str | None:
        home, kind = _KEYS[key]
        if home != section:
            return f"belongs {home}"
        if type(value) is not kind or (isinstance(value, str) and "\0" in value):
            return f"must be {_TYPE_NAMES[kind]}"
        if isinstance(value, int) and not 0 <= value <= MAX_TAPE_SIZE:
            return f"must be from 1 to {MAX_TAPE_SIZE}"
        return None

    def ignore(self, key: str, reason: str, near: str | None = None, is_certain: bool = False) -> None:
        if len(self.warnings) >= _MOST_WARNINGS:
            return
        message = f"{reason}, so it is ignored"
        hint = near and f"did you mean `{near}`{'' if is_certain else ' ' + _KEYS[near][0]}?"
        pattern = rf"(?m)^[^#=\n]*?(?<![\w-])({re.escape(key)})[\"']?[ \t]*[=.\]]"
        matches = [*re.finditer(pattern, self.source.text)]
        if len(matches) != 1:  # `tomllib` keeps no positions, and this search cannot tell.
            self.warnings.append(Diagnostic("warning", message, self.source.name, hint=hint))
            return
        start, end = matches[0].span(1)
        if hint and near and is_certain:
            hint = cure(hint, Edit(start, end, near))
        self.warnings.append(Diagnostic.at(Span(self.source, start, end), message, hint, "warning"))

    def parse(self) -> dict[str, Any]:
        import tomllib  # Only a project pays for this.

        try:
            return tomllib.loads(self.source.text)
        except (ValueError, RecursionError) as failure:
            cause, _, where = str(failure).partition(" (at ")
        text, hint = self.source.text, None
        found = re.match(r"line (\d+), column (\d+)", where)
        at = self.source.line_starts[int(found[1]) - 1] + int(found[2]) - 1 if found else len(text.rstrip())
        character = text[at : at + 1]
        if character in ("“", "”", "‘", "’"):
            cause, hint = f"it has a curly quote, `{character}`", 'write `"`'
        elif not character.isascii() and not character.isprintable():
            name = "a no-break space" if character == "\xa0" else "an invisible character"
            cause = f"it has {name}, U+{ord(character):04X}"
            hint = cure("put an ordinary space in its place", Edit(at, at + 1, " "))
        message = f"this is not valid TOML: {cause[:1].lower()}{cause[1:]}"
        raise error(Span(self.source, at, at + 1), message, hint)


def _broken(file: str, message: str, hint: str | None = None) -> CompileError:
    return CompileError([Diagnostic("error", message, file, hint=hint)])
