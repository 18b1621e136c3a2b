import sys


def power(base, exponent, n):
    result = 1
    while exponent:
        if exponent % 2:
            result = result * base % n
        base = base * base % n
        exponent //= 2
    return result


print(sum(power(2, n - 1, n) == 1 for n in range(3, int(sys.argv[1]) + 1, 2)))
