"""Shell completion, and what the tools cost the other commands."""

import os
import shutil
import sys

import pytest

from tests.cli.terminal import on_a_terminal
from tests.support import spawn

TYPED = {
    "comple": "completion",
    "help ev": "help eval",
    "run --language=n": "run --language=noa",
    "run --language n": "run --language noa",
    "run --no-o": "run --no-optimize",
    "run nig": "run nightly",
    "run geo": "run geometry.ar",
    "compile --output=geo": "compile --output=geometry.ar",
}
# Each shell starts with no settings, loads the script, and has a function in the command's place that
# repeats its arguments. The scripts start the real command through `env`.
STARTS = {
    "bash": ("--norc --noprofile", 'eval "$(aurorapy completion bash)"; aurorapy() { echo "<$*>"; }'),
    "zsh": (
        "-f",
        'autoload compinit; compinit -u -D; eval "$(aurorapy completion zsh)"; aurorapy() { echo "<$*>"; }',
    ),
    "fish": ("--no-config", 'aurorapy completion fish | source; function aurorapy; echo "<$argv>"; end'),
}
PROMPTS = {"bash": "PS1=prompt:", "zsh": "PS1=prompt:", "fish": "function fish_prompt; echo prompt:; end"}


@pytest.mark.parametrize("name", STARTS)
def test_tab_completes_in_the_real_shell(name, save, folder):
    if sys.platform != "linux" or not shutil.which(name):
        pytest.skip(f"it needs a recent {name}")
    save("geometry.ar", "")
    save("aurora.toml", '[profiles.nightly]\nsource = "geometry.ar"\n')
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
    options, start = STARTS[name]
    settings = {"PATH": path, "HOME": str(folder), "TERM": "dumb" if name == "fish" else "xterm"}
    with on_a_terminal(name, *options.split(), env=settings) as child:
        child.sendline(f"{start}; {PROMPTS[name]}; aurorapy ready")
        child.expect_exact("<ready>")
        completed = {}
        for typed in TYPED:
            child.expect_exact("prompt:")  # Until then a Tab would go to the terminal, and not to the shell.
            child.send(f"aurorapy {typed}\t\r")
            child.expect("<([^<>\r\n]*)>\r\n")
            completed[typed] = child.match[1]
    assert completed == TYPED


@pytest.mark.parametrize("arguments", [("run", "-"), ("help",)])
def test_other_commands_import_none_of_the_tools(arguments):
    done = spawn(sys.executable, "-X", "importtime", "-m", "aurorapy", *arguments, stdin="1;")
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert done.status == 0 and "click" in imported
    assert not imported & {"aurorapy.teach", "astor", "black", "prompt_toolkit", "pygments", "rich"}
