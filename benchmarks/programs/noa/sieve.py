"""Writing to a long list at computed indices: the sieve of Eratosthenes."""


def primes_below(limit):
    is_prime = [True] * limit
    primes = []
    for n in range(2, limit):
        if is_prime[n]:
            primes.append(n)
            for multiple in range(n * n, limit, n):
                is_prime[multiple] = False
    return primes


primes = primes_below(3000000)
print(f"{len(primes)} primes, the last is {primes[-1]}")
