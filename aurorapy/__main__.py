"""`python -m aurorapy` is the `aurorapy` command."""

from aurorapy.cli import main

main()
