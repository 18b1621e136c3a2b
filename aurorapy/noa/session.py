"""A Noa program that arrives an entry at a time.

Each entry is a block inside the earlier ones, so it may shadow any of their names, those of `func`s too.
Its variables are globals that no other entry's take, and they are known afterwards only if it succeeds.
"""

from collections.abc import Iterable, Iterator

from aurorapy.emit.execution import run_stage
from aurorapy.emit.translation import Namespace, Step, Translation
from aurorapy.noa import compiler, parser
from aurorapy.noa.builtins import BUILTINS
from aurorapy.noa.lexer import KEYWORDS
from aurorapy.noa.scopes import Meaning, Resolution, resolve
from aurorapy.noa.translation.naming import LAST_VALUE
from aurorapy.options import Options, Purpose
from aurorapy.text.source import Source


class NoaSession:
    def __init__(self, options: Options) -> None:
        self._compiler = compiler.Compiler(options._replace(purpose=Purpose.VALUE))
        self._meanings: dict[str, Meaning] = {}
        self._namespace: Namespace = {}

    def enter(self, source: Source) -> Iterator[Step]:
        def stages() -> tuple[Resolution, Translation]:
            program = parser.parse(source, interactive=True)
            resolution = resolve(program, self._meanings, stepwise=self._compiler.options.stepwise)
            return resolution, self._compiler.translate(resolution)

        resolution, translation = run_stage(source.name, stages, repeatable=False)
        for meaning in resolution.top_names.values():  # An earlier entry's temporary may have had the name.
            self._namespace.pop(self._compiler.naming.of[meaning], None)

        def finish() -> str | None:
            for name, meaning in resolution.top_names.items():
                # A `return` may have skipped its `let`.
                if self._compiler.naming.of[meaning] in self._namespace:
                    self._meanings[name] = meaning
            answer = translation.boundary.answer(self._namespace)
            self._namespace.pop(LAST_VALUE, None)
            return answer

        return iter([Step(translation, self._namespace, finish)])

    def names(self) -> Iterable[str]:
        return {*KEYWORDS, *BUILTINS, *self._meanings}
