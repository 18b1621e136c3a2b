"""Shell completion, and what the tools cost the other commands."""

import os
import shutil
import sys

import pytest

from tests.support import invoke, spawn


@pytest.mark.parametrize("name", ["bash", "zsh", "fish"])
def test_each_shell_gets_its_script(name):
    done = invoke("completion", name)
    assert done.status == 0 and f"_AURORAPY_COMPLETE={name}_complete" in done.stdout


@pytest.mark.skipif(sys.platform != "linux" or not shutil.which("bash"), reason="it needs a recent bash")
def test_bash_completes_commands_and_choices():
    script = """
        eval "$(aurorapy completion bash)"
        COMP_WORDS=(aurorapy e) COMP_CWORD=1; _aurorapy_completion aurorapy
        COMP_WORDS=(aurorapy explain --stage t) COMP_CWORD=3; _aurorapy_completion aurorapy
        echo "${COMPREPLY[@]}"
    """
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
    assert (
        spawn("bash", "-c", script, env={**os.environ, "PATH": path}).stdout == "explain eval tokens tree\n"
    )


@pytest.mark.parametrize("arguments", [("run", "-"), ("help",)])
def test_other_commands_import_none_of_the_tools(arguments):
    done = spawn(sys.executable, "-X", "importtime", "-m", "aurorapy", *arguments, stdin="1;")
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert done.status == 0 and "click" in imported
    assert not imported & {"aurorapy.teach", "astor", "black", "prompt_toolkit", "pygments", "rich"}
