"""A command in a pseudo-terminal. Every wait is for some output, and none for a time."""

import signal
from contextlib import contextmanager

import pytest

PATIENCE_SECONDS = 300  # It only ends a wait for what will never come.


def hear_interrupts():
    """For a new process: a shell's background job, and all that it starts, would ignore Ctrl-C."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


@contextmanager
def on_a_terminal(command, *arguments, **options):
    """Gives a child of pexpect's."""
    pexpect = pytest.importorskip("pexpect")
    child = pexpect.spawn(
        command, [*arguments], PATIENCE_SECONDS, encoding="utf-8", preexec_fn=hear_interrupts, **options
    )
    child.delaybeforesend = None
    try:
        yield child
    finally:
        child.kill(signal.SIGKILL)
        child.wait()  # `close` would give it only a tenth of a second to die.
        child.close()
