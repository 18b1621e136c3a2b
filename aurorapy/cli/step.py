"""`aurorapy step`"""

import os

import click

from aurorapy.cli.inputs import FILE, TARGET, language_options, load
from aurorapy.cli.outputs import is_stream, refuse_sources, write_file
from aurorapy.cli.run import ProgramCommand
from aurorapy.options import Options
from aurorapy.text.display import visible


@click.command("step", cls=ProgramCommand)
@click.argument("target", required=False, type=TARGET)
@click.argument("args", nargs=-1)
@click.option("--html", metavar="OUT", type=FILE, help="Write the page to OUT.")
@click.option("--json", is_flag=True, help="Write the record to standard output, and no page.")
@click.option(
    "--max-steps",
    type=click.IntRange(min=1),
    default=5000,
    metavar="N",
    help="Stop the run at N steps (5,000 by default).",
)
@language_options
def command(
    target: str | None,
    args: tuple[str, ...],
    html: str | None,
    json: bool,
    max_steps: int,
    language: str | None,
    options: Options,
) -> None:
    """Record a run, as a web page to step through.

    The page needs no network. Without --html it is named after the file: gcd.ar gives gcd.html. What
    the program prints goes into the record, and so does a fault. TARGET and ARGS are as for run.
    """
    from aurorapy.teach import record
    from aurorapy.teach.listings import as_json
    from aurorapy.teach.page import step_page

    if json and html is not None:
        raise click.UsageError("--html and --json cannot be used together.")
    source, language = program = load(target, language)
    translation = program.translate(options._replace(stepwise=True))
    stem = os.path.splitext(os.path.basename(source.path or "steps"))[0]
    path = "-" if json else f"{stem}.html" if html is None else html
    sources = [section.source for section in translation.sections]
    refuse_sources(path, sources)

    made = record.record(source, language, options, args, max_steps, translation)
    write_file(path, (as_json(made) + "\n" if json else step_page(made)).encode(), sources)
    last, count = made["steps"][-1], len(made["steps"])
    if not is_stream(path):
        click.echo(f"wrote {visible(path)}: {count:,} step{'s' * (count > 1)}", err=True)
    if last["kind"] == "fault":
        click.echo(f"the last step is a fault:\n{last['report']}", err=True)
    elif last["kind"] == "stop":
        click.echo(last["text"] + " (--max-steps sets it)" * (count == max_steps), err=True)
