"""The helpers that translated programs call.

These modules import only the standard library and each other, with `from ... import name`.
`emit.bundle` copies the definitions that a program uses into its Python, without their annotations
and comments. So each has a one-line docstring, and nothing runs at the top level but definitions.
"""
