import sys

COINS = (0, 1, 5, 10, 25, 50)


def ways(amount, kinds):
    if amount == 0:
        return 1
    if kinds == 0:
        return 0
    if amount < COINS[kinds]:
        return ways(amount, kinds - 1)
    return ways(amount, kinds - 1) + ways(amount - COINS[kinds], kinds)


print(ways(int(sys.argv[1]), 5))
