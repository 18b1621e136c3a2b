import sys


def fold(step, end):
    value = 0
    for i in range(end):
        value = step(value, i)
    return value


def plus(a, b):
    return a + b


def most(a, b):
    return a if a > b else b


def squares(a, b):
    return a + b * b


for step in plus, most, squares:
    print(f"[{' '.join(map(str, (fold(step, int(sys.argv[1])) % 2**64).to_bytes(8)))}]")
