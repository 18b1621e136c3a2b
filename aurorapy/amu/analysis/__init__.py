"""What the translation may leave out. Each analysis reads the checked tree of a whole program.

    storage   which values change in place, what needs a box, and what a pointer is
    effects   what running a piece of code can change
    copies    where a value must be copied, because sharing it could be seen
    lists     which dynamic arrays can be plain Python lists
    windows   which views a loop can open once, and then index as lists
    ranges    which integers cannot overflow, and which cannot be negative

`facts` runs them in that order. All but `windows` make the Python plainer, so both styles use them.
"""
