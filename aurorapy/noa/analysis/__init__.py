"""What can be known of a Noa program without running it. Both styles use all of it.

- `conditions`: what the tests on the way say of a variable.
- `flow` and `heap`: which `kinds` of value each expression can be.
- `builders`: the functions that `flow` follows once for each call.
- `facts`: the questions that a translation asks of those.
- `ranges`: which numbers are whole, and between what bounds.
- `counters`: which of those Python keeps as ints.
"""
