"""The `%%aurora` and `%%noa` cell magics. Only `%load_ext aurorapy` imports this, so IPython is there."""

import argparse
import re
import sys
from typing import Any, NoReturn

from IPython.core.error import UsageError

from aurorapy import pipeline
from aurorapy.options import Options
from aurorapy.repl.conversation import Conversation
from aurorapy.text.diagnostics import AurorapyError, Diagnostic


def register(shell: Any) -> None:
    for language in pipeline.EXTENSIONS.values():
        if pipeline.front_end(language).new_session:
            magic = _CellMagic(shell, language)
            shell.register_magic_function(magic, "cell", language)


class _CellFailed(AurorapyError):
    """It stops "run all" like any exception, and IPython shows it as we do, not as a traceback."""

    def _render_traceback_(self) -> list[str]:
        return [str(each) for each in self.diagnostics]


class _CellMagic:
    def __init__(self, shell: Any, language: str) -> None:
        self.shell = shell
        self.language = language
        self.conversation: Conversation | None = None
        self.parser = _parser(language)
        self.__doc__ = self.parser.format_help()  # what `%%aurora?` shows

    def __call__(self, line: str, cell: str) -> None:
        asked = self.parser.parse_args(line.split())
        options = Options(dialect=asked.dialect, tape_size=asked.tape_size)
        # Whether `execution_count` has gone up by now depends on IPython's version.
        name = f"<cell {len(self.shell.history_manager.input_hist_raw) - 1}>"
        try:
            conversation = self.conversation_for(options, asked.reset)
            conversation.enter(cell, name, _warn, self.display if asked.show_python else None)
        except AurorapyError as failure:
            raise _CellFailed(failure.diagnostics) from None
        except KeyboardInterrupt:
            raise _CellFailed([Diagnostic("error", "interrupted", name)]) from None

    def conversation_for(self, options: Options, reset: bool) -> Conversation:
        if self.conversation is None or reset:
            self.conversation = Conversation(self.language, options)
        elif options not in (Options(), self.conversation.options):
            raise UsageError(
                "a new dialect or tape size needs --reset, which forgets the earlier cells' names"
            )
        return self.conversation

    def display(self, code: str) -> None:
        """As Markdown, the notebook colours the code to suit its own theme."""
        fence = "```" + max(re.findall("`*", code), key=len)
        self.shell.display_pub.publish(
            {"text/plain": code, "text/markdown": f"{fence}python\n{code}\n{fence}"}
        )


def _warn(warnings: list[Diagnostic]) -> None:
    sys.stderr.writelines(f"{each}\n" for each in warnings)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}; `{self.prog}?` lists the options")


def _parser(language: str) -> _Parser:
    description = f"Run a cell of {language.title()}. The names that it binds last for later cells."
    parser = _Parser(f"%%{language}", description=description, add_help=False)
    parser.add_argument("--show-python", action="store_true", help="show the Python before it runs")
    parser.add_argument("--reset", action="store_true", help="forget the earlier cells first")
    parser.set_defaults(dialect=None, tape_size=None)
    if language == "aurora":
        parser.add_argument(
            "--dialect", choices=["0.1", "0.7"], help="the dialect, for this cell and later ones"
        )
        parser.add_argument("-t", "--tape-size", type=int, metavar="N", help="the bytes in a tape of 0.7")
    return parser
