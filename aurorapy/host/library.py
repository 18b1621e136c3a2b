"""Runs a translation for Python code to call: with the source's own files and lines in its tracebacks."""

import ast
import functools
import linecache
import os
from collections.abc import Callable, Iterator
from types import CodeType, FunctionType, SimpleNamespace, TracebackType
from typing import Any
from weakref import WeakKeyDictionary

from aurorapy import pipeline
from aurorapy.emit import py
from aurorapy.emit.execution import SPANS, run_stage
from aurorapy.emit.names import identifier
from aurorapy.emit.recursion import with_frames
from aurorapy.emit.translation import MAX_CALL_DEPTH, Namespace, Section, Translation
from aurorapy.runtime.program import describe_fault
from aurorapy.text.diagnostics import Diagnostic, RunError
from aurorapy.text.source import Source, Span

KEPT_FRAMES = 100  # of a fault's traceback; an endless recursion leaves a million


class Library:
    """One imported module's program. `name` is the module's."""

    def __init__(self, translation: Translation, name: str) -> None:
        self.translation = translation
        self.namespace: Namespace = {"__name__": name}
        self.functions: WeakKeyDictionary[Callable[..., Any], FunctionType] = WeakKeyDictionary()
        self.sources = {_file_of(section.source): section.source for section in translation.sections}

    def load(self) -> Namespace:
        """Run the top level, and give what it exports."""
        translation = self.translation
        pipeline.module(translation)  # This puts the lines and columns on the nodes.
        programs = [*map(_compiled, translation.sections)]
        translation.runtime.load(py.names_in(*translation.statements), self.namespace)
        for program in programs:
            self.run(functools.partial(exec, program, self.namespace))
        return self.members(translation.boundary.exports(self.namespace))

    def members(self, exports: Namespace, prefix: str = "") -> Namespace:
        """The attributes of the module, or of the one inside it that `prefix` leads to."""
        found: Namespace = {}
        for name, value in exports.items():
            if name.startswith("__") and name.endswith("__"):  # `__name__` and its like are Python's.
                name = identifier(name)
                while name in exports or name in found:
                    name += "_2"
            found[name] = self.guarded(value, prefix + name)
        return found

    def guarded(self, value: Any, path: str | None = None) -> Any:
        """A value for Python to hold. A function is wrapped so that it is called through `run`.

        `path` says where in the module it stands, which is how `pickle` finds it again.
        """
        if isinstance(value, SimpleNamespace):  # a module inside the program
            return SimpleNamespace(**self.members(vars(value), f"{path}."))
        if not isinstance(value, FunctionType):
            return value

        @functools.wraps(value)
        def call(*arguments: Any, **named: Any) -> Any:
            keywords = {key: self.unguarded(each) for key, each in named.items()}
            action = functools.partial(value, *map(self.unguarded, arguments), **keywords)
            return self.guarded(self.run(action))

        call.__qualname__ = path or value.__name__
        call.__name__ = call.__qualname__.rpartition(".")[2]
        call.__module__ = self.namespace["__name__"]
        self.functions[call] = value
        return call

    def unguarded(self, value: Any) -> Any:
        """The program knows its own functions when they come back."""
        return self.functions.get(value, value) if isinstance(value, FunctionType) else value

    def run(self, action: Callable[[], Any]) -> Any:
        """Give the program the depth of calls that we promise, and make its faults `RunError`s."""
        try:
            return with_frames(self.translation.max_frames, action)
        except RunError:  # It comes from a call of ours inside a Python callback, and is in its final form.
            raise
        except Exception as error:
            entries = [*_entries(error.__traceback__)]
            fault = self.fault_for(error, entries)
            if fault is None:
                raise
            failure = self.failure(fault, entries)
            del entries, fault
        raise failure  # Raised out here, it does not keep a million frames alive.

    def fault_for(self, error: Exception, entries: list[TracebackType]) -> Exception | None:
        """None for an error of the caller's own, such as one in a Python callback."""
        if isinstance(error, RecursionError):  # Short of our own limit, Python's stack has run out.
            return error if len(entries) >= MAX_CALL_DEPTH else None
        if type(error) is self.namespace.get("Fault"):
            return error
        innermost = entries[-1]
        if innermost.tb_frame.f_globals is not self.namespace:
            return None
        if isinstance(error, LookupError | TypeError | AttributeError):
            # The front end looks the subscript up there, but our code's lines are real ones.
            self.namespace[SPANS] = {innermost.tb_lineno: self.subscript_at(innermost)}
            return self.translation.boundary.fault(error)
        return error if isinstance(error, ZeroDivisionError) else None

    def subscript_at(self, entry: TracebackType) -> Span | None:
        place = [*entry.tb_frame.f_code.co_positions()][entry.tb_lasti // 2]
        found = (
            py.span_of(node)
            for node in py.walk(*self.translation.statements)
            if isinstance(node, ast.Subscript)
            and (node.lineno, node.end_lineno, node.col_offset, node.end_col_offset) == place
        )
        return next(found, None)

    def failure(self, fault: Exception, entries: list[TracebackType]) -> RunError:
        """The fault in the source's terms, with only the source's frames in its traceback."""
        entries = [each for each in entries if each.tb_frame.f_code.co_filename in self.sources]
        message, hint = (*describe_fault(fault), None)[:2]
        diagnostic = Diagnostic("error", str(message), self.translation.source.name, hint=hint)
        if entries:
            source, line = self.sources[entries[-1].tb_frame.f_code.co_filename], entries[-1].tb_lineno
            diagnostic = diagnostic._replace(file=source.name, line=line, source_line=source.lines[line - 1])
        trace = None
        for entry in reversed(entries[-KEPT_FRAMES:]):
            trace = TracebackType(trace, entry.tb_frame, entry.tb_lasti, entry.tb_lineno)
        return RunError([diagnostic]).with_traceback(trace)


def _entries(trace: TracebackType | None) -> Iterator[TracebackType]:
    while trace:
        yield trace
        trace = trace.tb_next


def _compiled(section: Section) -> CodeType:
    source, file = section.source, _file_of(section.source)
    # A traceback then quotes the text that is running, though the file be UTF-16 or since changed.
    linecache.cache[file] = len(source.text), None, [line + "\n" for line in source.lines], file
    module = ast.Module(section.statements, [])
    return run_stage(source.name, lambda: compile(module, file, "exec", dont_inherit=True))


def _file_of(source: Source) -> str:
    return os.path.abspath(source.path) if source.path else source.name
