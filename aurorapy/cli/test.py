"""`aurorapy test`"""

import os
from collections import Counter

import click

from aurorapy import pipeline
from aurorapy.aurora import dialects, manifest, testing
from aurorapy.cli.console import Unusable, show, trying_to
from aurorapy.cli.inputs import TARGET, aurora_options, files_in, is_folder, load
from aurorapy.options import Options
from aurorapy.text.diagnostics import AurorapyError, CompileError, Diagnostic
from aurorapy.text.display import visible


@click.command("test")
@click.argument("target", required=False, type=TARGET)
@click.option("--outputs", is_flag=True, help="Check what programs print against their `Output:` comments.")
@aurora_options
def command(target: str | None, outputs: bool, options: Options) -> None:
    """Run Aurora's test files, or check programs' outputs.

    A TARGET that ends in .test.ar is run alone. For a folder, every *.test.ar in or below it is run.
    Any other file, or a profile of the nearest aurora.toml (main, if left out), stands for its folder.

    With --outputs, TARGET is a program in any language, or a folder of them (this one, if left out).
    """
    dialects.check_size(options.tape_size, "aurorapy")
    options = options._replace(optimize=True, only_runs=True)
    has_passed = _check_outputs(target or os.curdir, options) if outputs else _run_tests(target, options)
    raise SystemExit(0 if has_passed else 1)


def _run_tests(target: str | None, options: Options) -> bool:
    outcomes = []
    for path in _test_files(target):
        outcomes.append(testing.run_file(path, options))
        print(*outcomes[-1].lines(), sep="\n", flush=True)
        show(outcomes[-1].diagnostics)
    print(testing.summary(outcomes))
    return all(each.has_passed for each in outcomes)


def _test_files(target: str | None) -> list[str]:
    if target and target.endswith(".ar") and not os.path.isdir(target):
        with trying_to("read this file", target):
            os.stat(target)
        manifest.governing(os.path.dirname(target))  # A broken one is no fault of the tests.
        if target.endswith(testing.SUFFIX):
            return [target]
        folder = os.path.dirname(target)
    elif target and is_folder(target):
        folder = target
    elif target and pipeline.language_of(target):
        hint = "to check what it prints, use `aurorapy test --outputs`"
        raise Unusable(target, "only Aurora has test files", hint)
    else:
        folder = os.path.dirname(manifest.entry_of(manifest.governing(os.curdir), target or "main"))
    if found := testing.files_under(folder):
        return found
    message = f"there is no test file (*{testing.SUFFIX}) in or below this folder"
    raise CompileError([Diagnostic("error", message, folder or os.curdir)])


def _check_outputs(target: str, options: Options) -> bool:
    if target == "-":
        raise click.UsageError("--outputs takes a file or a folder, not standard input.")
    counts: Counter[str] = Counter()
    for path in files_in(target) if is_folder(target) else [target]:
        try:
            complaints = _complaints(path, options)
        except AurorapyError as failure:
            if path == target:
                raise
            complaints = str(failure).split("\n")
        verdict = "skip" if complaints is None else "FAIL" if complaints else "ok"
        counts[verdict] += 1
        lines = [f"{verdict:<6}{path}", *(f"      {line}" for line in complaints or ())]
        print(*map(visible, lines), sep="\n", flush=True)
    if not counts["ok"] + counts["FAIL"]:
        hint = "end a program with a comment `Output:`, and then one comment for each line that it prints"
        raise CompileError([Diagnostic("error", "no program here states its output", target, hint=hint)])
    skipped = f", {counts['skip']} with no `Output:` comment" if counts["skip"] else ""
    print(f"\n{counts['ok']} passed, {counts['FAIL']} failed{skipped}")
    return not counts["FAIL"]


def _complaints(path: str, options: Options) -> list[str] | None:
    from aurorapy.teach import exercises

    source, language = load(path, None)
    stated = exercises.stated_output(source, language)
    given = {"--dialect": options.dialect, "--tape-size": options.tape_size} if language == "aurora" else {}
    flags = [f"{flag}={value}" for flag, value in given.items() if value]
    return None if stated is None else exercises.complaints(source.path or path, stated, flags)
