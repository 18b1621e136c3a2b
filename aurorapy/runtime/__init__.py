"""The helpers that translated programs call.

These modules import only the standard library and each other, with `from ... import name`.
`emit.bundle` copies the definitions that a program uses into its Python, without their annotations
and comments. So each has a one-line docstring, and nothing runs at the top level but definitions.

A constant such as `HAS_REELS = True` marks a case that only some programs reach. It is never copied:
for a program without reels, `if HAS_REELS and is_reel(value): ...` is left out, with all that it calls.
Use one only in the test of an `if`, alone or under `not`, `and` and `or` with operands that do nothing.
"""
