"""From Noa's tree to Python's.

- `program`: the top level. `translator`: the dispatch on nodes. `context`: the state that the jobs share.
- The jobs: `variables`, `operators`, `data`, `calls`, `iteration`, `control` and `functions`.
- `naming`: the Python name of each variable and function.
- `guards`: staying within CPython's limit on indents.
- `rules`: what Noa tells the optimiser. `passes` and `lists`: the passes that are Noa's own.
"""
