"""What the translation may leave out. Each analysis reads the checked tree of a whole program.

    swaps     which assignments only exchange two values
    storage   which values change in place, what needs a box, and what a pointer is
    aliases   which arrays, views and pointers may reach the same elements
    effects   what running a piece of code can change
    copies    where a value must be copied, because sharing it could be seen
    lists     which dynamic arrays can be plain Python lists
    buffers   which ranges of arrays can be Python's `memoryview`
    tuples    which structs can be Python's tuples

`facts` runs them in that order. They make the Python plainer as well as faster, so both styles use them,
but for `tuples`. Which integers need no wrapping is for `aurorapy.tuning` to find out.
"""
