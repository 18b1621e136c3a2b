"""From the checked tree to Python.

program      the module: its definitions and statements, in an order that Python can run
unit         what all its parts share: the facts, the names, and the definitions made on demand
code         statements and control; with `arithmetic`, `conditions`, `constants`, `places`
                 and `references` for the expressions
data         how each type looks in Python: classes, literals, zero values and annotations
derived      what Python does not know how to do with those: copy, overwrite, compare and print
"""
