"""Views: quicksort that recurses on ranges of one array. Prints a checksum of the sorted numbers."""

COUNT = 150_000


def sort(v, start, end):
    if end - start < 2:
        return
    pivot = v[(start + end) // 2]
    low, high = start, end - 1
    while True:
        while v[low] < pivot:
            low += 1
        while v[high] > pivot:
            high -= 1
        if low >= high:
            break
        v[low], v[high] = v[high], v[low]
        low += 1
        high -= 1
    sort(v, start, low)
    sort(v, high + 1, end)


def main():
    numbers = []
    seed = 1
    for _ in range(COUNT):
        seed = seed * 48271 % 2147483647
        numbers.append(seed)
    sort(numbers, 0, COUNT)
    check = 0
    for n in numbers:
        check = (check * 31 + n) % 1_000_000_007
    print(check)


if __name__ == "__main__":
    main()
