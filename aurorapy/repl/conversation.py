"""A program that arrives an entry at a time: what the REPL and the notebook magics share."""

from collections.abc import Callable

from aurorapy import pipeline
from aurorapy.emit.translation import Translation
from aurorapy.options import Options
from aurorapy.teach.tracing import Tracer
from aurorapy.text import files
from aurorapy.text.diagnostics import Diagnostic
from aurorapy.text.display import visible


class Conversation:
    """One session of a language. With a `tracer`, each entry's stages and steps are traced."""

    def __init__(self, language: str, options: Options, tracer: Tracer | None = None) -> None:
        new_session = pipeline.front_end(language).new_session
        if new_session is None:
            raise ValueError(f"{language} is compiled as a whole, so it has no sessions")
        self.language = language
        self.options = options
        self.tracer = tracer
        self.session = new_session(options)

    def enter(
        self,
        text: bytes | str,
        name: str,
        warn: Callable[[list[Diagnostic]], None],
        show_python: Callable[[str], None] | None,
    ) -> None:
        """Run an entry, and print each value in its language's own terms.

        Raises `CompileError` or `RunError`, and what ran before that stays; or else `UnfinishedInput`,
        with nothing run.
        """
        source = files.decode(text, name) if isinstance(text, bytes) else files.from_text(text, name)
        for index, step in enumerate(self.session.enter(source)):
            warn([*step.translation.warnings])
            if show_python and (code := _listing(step.translation)):
                show_python(code)
            if self.tracer:
                if index == 0:
                    self.tracer.show_stages(source, self.options)
                self.tracer.execute(step.translation, step.namespace)
            else:
                pipeline.execute(step.translation, step.namespace)
            if (answer := step.finish()) is not None:
                print("=", "\n".join(map(visible, answer.split("\n"))))


def _listing(translation: Translation) -> str:
    """The entry is on the screen already, so the comments that quote it are left out."""
    from aurorapy.emit.writer import listing
    from aurorapy.teach.alignment import is_quote

    return "\n".join(line for line in listing(translation).split("\n") if not is_quote(line)).strip("\n")
