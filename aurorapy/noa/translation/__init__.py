"""From Noa's tree to Python's.

- `naming`: the Python name of each variable and function.
- `operators`, `containers`, `calls` and `translator`: four layers, each a subclass of the one before.
- `top_level`: what becomes of the program's own statements and value.
- `guards` and `wide_calls`: staying within CPython's limits on indents and arguments.
- `fast_paths` and `comprehensions`: what `-O` adds.
"""
