"""What the translation may leave out. Each analysis reads the checked tree of a whole program.

    storage   which values change in place, what needs a box, and what a pointer is
    effects   what running a piece of code can change
    copies    where a value must be copied, because sharing it could be seen
    lists     which dynamic arrays can be plain Python lists
    ranges    which integers cannot overflow, and which cannot be negative

`facts` runs them in that order. Both styles use them all: they make the Python plainer, not only faster.
"""
