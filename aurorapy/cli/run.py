"""`aurorapy run`"""

import gc
import sys

import click

from aurorapy import pipeline
from aurorapy.cli.inputs import TARGET, language_options, load
from aurorapy.options import Options, Purpose
from aurorapy.text.display import visible


class ProgramCommand(click.Command):
    """A command that passes `args` on to a program: `-5` is one of those, and not an unknown option."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        mark = "\0"  # No real argument can hold this.
        takes_value = {
            name for each in self.params if not getattr(each, "is_flag", True) for name in each.opts
        }
        marked, after_target = [], False
        for before, each in zip(["", *args], args, strict=False):
            is_operand = before not in takes_value
            is_negative = each[:1] == "-" and each[1:2].isdigit()
            marked.append(mark + each if after_target and is_operand and is_negative else each)
            after_target |= is_operand and (each == "-" or not each.startswith("-"))
        rest = super().parse_args(ctx, marked)
        ctx.params["args"] = tuple(each.removeprefix(mark) for each in ctx.params.get("args") or ())
        return rest


@click.command("run", cls=ProgramCommand)
@click.argument("target", required=False, type=TARGET)
@click.argument("args", nargs=-1)
@click.option("--no-optimize", is_flag=True, help="Run the default style, not the tuned one.")
@click.option("-O", "--optimize", is_flag=True, hidden=True, expose_value=False)  # It is what `run` does.
@click.option("--print-result", is_flag=True, help="Write the program's last value, as the REPL would.")
@click.option("--print-ret", is_flag=True, hidden=True)  # the same, as upstream Noa spells it
@click.option("--debug", is_flag=True, help="Show the stages and a trace on standard error.")
@language_options
def command(
    target: str | None,
    args: tuple[str, ...],
    no_optimize: bool,
    print_result: bool,
    print_ret: bool,
    debug: bool,
    language: str | None,
    options: Options,
) -> None:
    """Run a program, without writing a file.

    TARGET is a source file, - for standard input, or a profile of the nearest aurora.toml (main, if
    left out). ARGS go to the program; put -- before any that look like options.
    """
    program = load(target, language)
    purpose = Purpose.VALUE if print_result or print_ret else Purpose.PROGRAM
    optimize = not (no_optimize or debug)
    options = options._replace(optimize=optimize, purpose=purpose, stepwise=debug, only_runs=not debug)
    gc.disable()
    try:
        translation = program.translate(options)
        gc.freeze()  # The compiler's trees last to the end, and the collector need never look through them.
    finally:
        gc.enable()
    namespace: dict[str, object] = {}
    if debug:
        from aurorapy.teach.tracing import Tracer

        tracer = Tracer(program.language, sys.stderr)
        tracer.show_stages(program.source, options)
        status = tracer.execute(translation, namespace, args)
    else:
        status = pipeline.execute(translation, namespace, args)
    if purpose is Purpose.VALUE and (answer := translation.boundary.answer(namespace)) is not None:
        print(*map(visible, answer.split("\n")), sep="\n")
    raise SystemExit(status)
