import sys


def gcd(a, b):
    while b:
        a, b = b, a % b
    return a


print(sum(gcd(i, 832_040) for i in range(1, int(sys.argv[1]) + 1)))
