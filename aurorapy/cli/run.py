"""`aurorapy run`"""

import gc

import click

from aurorapy import pipeline
from aurorapy.cli.inputs import TARGET, language_options, load
from aurorapy.options import Options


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
@click.option("--debug", is_flag=True, help="Show the stages and a trace on standard error.")
@language_options
def command(
    target: str | None,
    args: tuple[str, ...],
    no_optimize: bool,
    debug: bool,
    language: str | None,
    dialect: str | None,
    tape_size: int | None,
) -> None:
    """Run a program, without writing a file.

    TARGET is a source file, - for standard input, or a profile of the nearest aurora.toml (main, if
    left out). ARGS go to the program; put -- before any that look like options.
    """
    program = load(target, language)
    options = Options(optimize=not (no_optimize or debug), dialect=dialect, tape_size=tape_size)
    gc.disable()
    try:
        translation = program.translate(options)
        gc.freeze()  # The compiler's trees last to the end, and the collector need never look through them.
    finally:
        gc.enable()
    if debug:
        from aurorapy.teach import tracing

        raise SystemExit(tracing.run(program.source, program.language, options, translation, args))
    raise SystemExit(pipeline.execute(translation, {}, args))
