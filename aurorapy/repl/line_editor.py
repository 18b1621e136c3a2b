"""The REPL's line editor on a terminal: entries of several lines, colour, completion and history."""

import contextlib
import os
from collections.abc import Callable, Iterable, Iterator

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.filters import Condition, is_searching
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.history import FileHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.lexers import Lexer
from prompt_toolkit.output import ColorDepth
from prompt_toolkit.utils import is_dumb_terminal

from aurorapy.repl.entries import MORE, PROMPT, Nesting
from aurorapy.teach.colouring import TERMINAL_COLOURS, pieces_by_line

_STYLES = {role: f"ansi{colour}" for role, colour in TERMINAL_COLOURS.items()} | {"comment": "italic"}


class Editor:
    """As `entries.PipeReader`, but an entry is edited, and recalled, with all its lines."""

    def __init__(self, language: str, names: Callable[[], Iterable[str]], colour: bool) -> None:
        self._language = language
        self._history = _History(_history_path(language))
        self._session: PromptSession[str] = PromptSession(
            multiline=True,
            prompt_continuation=MORE,
            history=self._history,
            lexer=_Colours(language) if colour else None,
            color_depth=None if colour else ColorDepth.MONOCHROME,
            completer=_Names(language, names),
            complete_while_typing=False,
            key_bindings=self._keys(),
        )

    def read(self, earlier: bytes) -> bytes:
        self._leave_an_unfinished_line()
        try:
            text = self._session.prompt(MORE if earlier else PROMPT)
        except EOFError:
            return b""
        return text.encode(errors="surrogateescape") + b"\n"

    def remember(self, entry: bytes) -> None:
        text = entry.decode(errors="replace").rstrip()
        if text and [text] != self._history.get_strings()[-1:]:
            self._history.append_string(text)

    def _leave_an_unfinished_line(self) -> None:
        """The prompt would wipe out output that has no line end. A row of spaces wraps only after such."""
        if not is_dumb_terminal():
            output = self._session.output
            output.write_raw(" " * output.get_size().columns + "\r")
            output.flush()

    def _keys(self) -> KeyBindings:
        keys = KeyBindings()

        @Condition
        def in_the_margin() -> bool:
            return not self._session.default_buffer.document.current_line_before_cursor.strip()

        @keys.add("enter", filter=~is_searching)
        def finish_or_go_on(event: KeyPressEvent) -> None:
            buffer = event.current_buffer
            if Nesting(self._language).is_open_after(buffer.text + "\n"):
                buffer.insert_text("\n")
            else:
                event.app.exit(result=buffer.text)

        @keys.add("escape", "enter", filter=~is_searching)
        def go_on(event: KeyPressEvent) -> None:
            event.current_buffer.insert_text("\n")

        @keys.add("tab", filter=in_the_margin & ~is_searching)
        def indent(event: KeyPressEvent) -> None:
            event.current_buffer.insert_text("  ")

        return keys


class _Colours(Lexer):
    def __init__(self, language: str) -> None:
        self._language = language

    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        lines: list[StyleAndTextTuples] = [
            [(_STYLES.get(role, ""), text) for role, text in pieces]
            for pieces in pieces_by_line(document.text, self._language)
        ]
        return lambda index: lines[index] if index < len(lines) else []


class _Names(Completer):
    def __init__(self, language: str, names: Callable[[], Iterable[str]]) -> None:
        self._language = language
        self._names = names

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        """The lexer finds the word to complete: `a-b` is one name in Aurora, and two in Noa."""
        word = ""
        for role, text in reversed(pieces_by_line(document.text_before_cursor, self._language)[-1]):
            if role in ("string", "comment") and not word:
                return
            if role == "plain" and text != ".":  # A dot joins a module's alias to its member.
                break
            word = text + word
        for name in sorted({*self._names()}):
            if name.startswith(word):
                yield Completion(name, -len(word))


class _History(FileHistory):
    """A history that does without its file where that cannot be read or written."""

    def load_history_strings(self) -> Iterable[str]:
        try:
            return super().load_history_strings()
        except OSError:
            return []

    def store_string(self, string: str) -> None:
        with contextlib.suppress(OSError):
            os.makedirs(os.path.dirname(self.filename), mode=0o700, exist_ok=True)
            super().store_string(string)


def _history_path(language: str) -> str:
    state = os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state")
    return os.path.join(state, "aurorapy", f"{language}-history")
