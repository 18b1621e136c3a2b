"""What can be known of a Noa program without running it. Both styles use all of it.

- `kinds`: what a value can be, such as a string, a positive number, or a list that one literal makes.
- `flow`, with `heap` and `numbers`: which kinds each expression can be.
- `conditions`: what the tests on the way say of a variable.
- `builders`: the functions that `flow` follows once for each call.
- `facts`: the questions that a translation asks of all those.
- `warnings`: what the kinds show cannot be meant.

How large a number can get is found later, by the range analysis in `tuning`.
"""
