"""From Noa's tree to Python's.

- `program`: the top level. `translator`: the dispatch on nodes. `context`: the state that the jobs share.
- The jobs: `variables`, `operators`, `data`, `calls`, `iteration`, `control` and `functions`.
- `naming`: the Python name of each variable and function.
- `records`: the objects that get a class, and the lists that are tuples.
- `guards`: staying within CPython's limit on indents.
- `rules`: what Noa tells the optimiser. `passes`, `lists` and `walks`: the passes that are Noa's own.
"""
