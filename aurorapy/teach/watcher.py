"""Runs a program with probes in it, and turns what they report into steps in the source's own terms.

The stepper's record and `--debug` are both made of these steps.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from types import FrameType
from typing import Any, NamedTuple, TypeVar

from aurorapy import pipeline
from aurorapy.emit import py
from aurorapy.emit.execution import PROGRAM_FILE, SPANS, run_stage
from aurorapy.emit.names import BLOCK, MAIN
from aurorapy.emit.translation import Namespace, Translation
from aurorapy.emit.views import Effect, Look, Views
from aurorapy.teach.outlines import excerpt
from aurorapy.teach.probes import WATCHER, Probes, Site
from aurorapy.teach.variables import Function, Variable, contains
from aurorapy.text.findings import Declaration, Use
from aurorapy.text.source import Span

T = TypeVar("T")

CODE_WIDTH, VALUE_WIDTH = 60, 200

_PARTS_OF_A_FUNCTION = (BLOCK, MAIN, "<listcomp>", "<genexpr>")  # Python gives these their own frames.


class Supply(NamedTuple):
    """Where a dynamically scoped name has its value from."""

    frame: int  # its number
    depth: int
    title: str
    declaration: Declaration


@dataclass(eq=False, slots=True)
class Frame:
    """A call that is under way, or the top level."""

    number: int  # Each call has its own.
    depth: int
    function: Function
    supplied: Mapping[tuple[str, str], Supply]  # what its callers have bound, by file and name
    base: FrameType | None = None  # the Python frame of its `def`
    python: FrameType | None = None  # the one that was last seen running: that of a block in it, perhaps
    position: Span | None = None  # its last step, or the call for which it waits


class Step(NamedTuple):
    kind: str  # "value", "assign", "call", "return", "round" or "jump"
    site: Site
    template: str  # what happened, with `{}` for each of `looks`
    looks: Sequence[Look] = ()
    effect: Effect | None = None
    supply: Supply | None = None

    def text(self, with_bytes: bool = False) -> str:
        return self.template.format(*(one_line(each, with_bytes) for each in self.looks))


class Watcher:
    """Calls `on_step` after each step. One serves a whole session, since a function keeps its probes."""

    def __init__(self, on_step: Callable[[Step], None]) -> None:
        self.probes = Probes()
        self.frames: list[Frame] = []
        self._on_step = on_step
        self._sites, self.index = self.probes.sites, self.probes.index
        self.views = Views()
        self.namespace: Namespace = {}
        self._calls = 0
        self._effect: Effect | None = None  # of the helper that ran last, until a step tells of it

    def execute(self, translation: Translation, namespace: Namespace, arguments: Sequence[str] = ()) -> int:
        """As `pipeline.execute`. Let the `index` learn the findings first."""
        functions, is_first = self.probes.functions, not self.frames
        self.views = views = getattr(translation.boundary, "views", Views)()
        probed = run_stage(translation.source.name, lambda: self.probes.put_into(translation, views), False)
        if is_first:
            self.index.share_out(functions, views.folds_constants)
        else:  # A session's entries are analysed one by one, which cannot tell who supplies a name.
            for function in functions:
                function.supplies = []
        self.frames = [Frame(0, 0, functions[0], {})]
        self.namespace, self._effect = namespace, None
        namespace[WATCHER] = self
        return pipeline.execute(probed, namespace, arguments)

    # ---- What the probes call

    def note(self, number: int, value: T) -> T:
        site = self._sites[number]
        look = self.views.value(value, site.node)
        supply = self.supplier(self.frames[-1], site.use) if site.use else None
        is_a_literal = look and one_line(look) == excerpt(site.span, CODE_WIDTH)
        # The Python of `xs[0] += 1` reads `xs` twice.
        is_read_again = site.use and site.span is self.frames[-1].position
        if not (is_a_literal or is_read_again):
            self._step("value", site, *_outcome(site, look), supply)
        return value

    def apply(self, number: int, helper: Callable[..., T], *operands: Any) -> T:
        result, name = helper(*operands), py.called(self._sites[number].node) or ""
        self._effect = self.views.effect(name, operands, result) or self._effect
        return result

    def assign(self, number: int, value: T) -> T:
        site = self._sites[number]
        view = self.views.variable if site.is_variable else self.views.value
        look = view(value, site.target or site.node)
        if site.name and look:
            self._step("assign", site, f"{_escaped(site.name)} = {{}}", [look])
        else:
            self._step("assign", site, *_outcome(site, look))
        return value

    def round(self, number: int) -> None:
        self._step("round", self._sites[number], "the loop starts a round")

    def jump(self, number: int) -> None:
        self._step("jump", self._sites[number], *_outcome(self._sites[number], None))

    def reach(self, number: int) -> None:
        self.frames[-1].position = self._sites[number].span

    def enter(self, number: int) -> None:
        site, python, caller = self._sites[number], sys._getframe(1), self.frames[-1]
        assert site.function
        if caller.base is python:  # A tail call takes the place of the call that made it.
            self.frames.pop()
        elif waiting := next(_program_frames(python.f_back), None):
            caller.python, caller.position = waiting, self.namespace[SPANS][waiting.f_lineno]
        self._calls += 1
        supplied = self._supplied_by(caller)
        self.frames.append(Frame(self._calls, len(self.frames), site.function, supplied, python))
        held = python.f_locals
        given = [
            (f"{_escaped(each.name)} = {{}}", look)
            for each in site.function.parameters.values()
            if each and (look := self.views.variable(held[each.python], each.node))
        ]
        template = f"call {_escaped(site.function.title)}({', '.join(name for name, _ in given)})"
        self._step("call", site, template, [look for _, look in given])

    def leave(self, number: int, value: object = None) -> object:
        site, title = self._sites[number], _escaped(self.frames[-1].function.title)
        look = self.views.value(value, site.node)
        self._step("return", site, f"{title} returns" + " {}" * bool(look), [look] if look else [])
        self.frames.pop()
        return value

    def _step(
        self, kind: str, site: Site, template: str, looks: Sequence[Look] = (), supply: Supply | None = None
    ) -> None:
        frame, effect, self._effect = self.frames[-1], self._effect, None
        # A call lights its function's first line, but nothing on that line has run.
        at = Span(site.span.source, site.span.start, site.span.start) if kind == "call" else site.span
        frame.python, frame.position = sys._getframe(2), at
        self._on_step(Step(kind, site, template, looks, effect, supply))

    # ---- What is in the frames

    def _supplied_by(self, caller: Frame) -> Mapping[tuple[str, str], Supply]:
        whence = caller.number, caller.depth, caller.function.title
        own = {
            (each.span.source.name, each.name): Supply(*whence, each)
            for each in caller.function.supplies
            if self.index.is_in_scope(each, caller.position)
            if not (
                caller.position and contains(each.whole, caller.position)
            )  # `ident a = f();` has no `a` yet.
        }
        return {**caller.supplied, **own} if own else caller.supplied

    def supplier(self, frame: Frame, use: Use) -> Supply | None:
        """Of the declarations that a dynamic name may mean, the one that it means in this frame."""
        if use.is_dynamic:
            supply = frame.supplied.get((use.span.source.name, use.span.text))
            return supply if supply and supply.declaration in use.meanings else None
        own, meant = frame.function.span, use.meanings[0] if use.meanings else None
        if self.views.has_dynamic_scope and own and meant and meant.kind != "function":
            return None if contains(own, meant.span) else Supply(0, 0, self.frames[0].function.title, meant)
        return None

    def variables(self, frame: Frame, fresh: Declaration | None = None) -> Iterator[tuple[Variable, Look]]:
        """Those that are in scope and have a value, the newest first. `fresh` has just got its first one."""
        function, held, top = frame.function, self._held(frame), self.frames[0]
        for name in reversed(held):
            meant = function.parameters.get(name)
            for declaration, each in function.variables.get(name, {}).items():
                if each.role == "captured":  # What the top level's frame shows is not shown again.
                    is_above = declaration in top.function.variables.get(name, ())
                    is_above = is_above and self.index.is_in_scope(declaration, top.position)
                    is_shown = name in function.parameters or not is_above
                else:
                    is_shown = declaration is fresh or self.index.is_in_scope(declaration, frame.position)
                meant = each if is_shown else meant
            if meant and (look := self.views.variable(held[name], meant.node)):
                yield meant, look
        for each in reversed(function.constants):
            if each.declaration and self.index.is_in_scope(each.declaration, frame.position):
                yield each, Look(each.declaration.value or "")

    def _held(self, frame: Frame) -> dict[str, Any]:
        inner: dict[str, Any] = {}
        for python in _program_frames(frame.python):
            if python is frame.base or python.f_code.co_name == "<module>":
                break
            if python.f_code.co_name.startswith(_PARTS_OF_A_FUNCTION):
                inner = {**python.f_locals, **inner}
        own = dict(frame.base.f_locals) if frame.base else self.namespace
        return {**own, **inner} if inner else own


def one_line(look: Look, with_bytes: bool = False, room: int = VALUE_WIDTH) -> str:
    """A value as text of about `room` characters at most."""
    if look.target:
        return look.text + (one_line((look.meant or look.target)(), room=room - 2) if room > 0 else "...")
    if not look.parts:
        is_a_number = with_bytes and look.size == 1 and look.text.isdigit()
        return f"{look.text} [{' '.join(map(str, look.tapes[0][1]))}]" if is_a_number else look.text
    pieces: list[str] = []
    for label, part in look.parts():
        if room <= 0:
            pieces.append("...")
            break
        inner = one_line(part, room=room // 2 - 8)
        pieces.append(f"{label}: {inner}" if isinstance(label, str) else inner)
        room -= len(pieces[-1]) + 2
    opener, closer = look.brackets
    return opener + ", ".join(pieces) + closer if pieces else opener.strip() + closer.strip()


def _program_frames(python: FrameType | None) -> Iterator[FrameType]:
    while python:
        if python.f_code.co_filename == PROGRAM_FILE:
            yield python
        python = python.f_back


def _outcome(site: Site, look: Look | None) -> tuple[str, Sequence[Look]]:
    code = _escaped(excerpt(site.span, CODE_WIDTH))
    if look and not code.endswith(f" = {one_line(look)}"):  # `xs[0] = 5` has said it all.
        return f"{code} → {{}}", [look]
    return code, [look] if look else []


def _escaped(text: str) -> str:
    return text.replace("{", "{{").replace("}", "}}")
