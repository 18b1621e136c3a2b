import sys

MASK = 2**64 - 1


def throw(count):
    state, hits = 1, 0
    for _ in range(count):
        state = (state * 6364136223846793005 + 1442695040888963407) & MASK
        x = state >> 49
        state = (state * 6364136223846793005 + 1442695040888963407) & MASK
        y = state >> 49
        if x * x + y * y < 2**30:
            hits += 1
    return hits


print(throw(int(sys.argv[1])))
