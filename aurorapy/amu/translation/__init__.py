"""From the checked tree to Python.

program      the module: its definitions and statements, in an order that Python can run
translator   the dispatch, with a case for each node
context      the state of one function's translation; `unit` has what all the functions share
naming       Python names
layout       how each type looks in Python
derived      what Python cannot do with those by itself: copy, overwrite and compare; `printing` has the rest
budget       what compile-time code pays for large values
rules        what the optimiser is told; `passes` are amu's own among its passes

The rest are the jobs that the dispatch hands out, as plain functions of a node and the context:
`functions`, `calls`, `control`, `loops`, `variants`, `variables`, `places`, `pointers`, `links`,
`operators`, `conditions` and `data`.
"""
