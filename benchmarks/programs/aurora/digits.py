import sys


def read(n):
    backwards = total = 0
    while n:
        digit = n % 10
        backwards = backwards * 10 + digit
        total += digit
        n //= 10
    return backwards, total


def search(end):
    for n in range(end):
        backwards, total = read(n)
        if backwards == n:
            print(backwards, total)


search(int(sys.argv[1]))
