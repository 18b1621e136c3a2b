"""Backtracking over lists of flags: the ways to place queens on a board."""


def place(row, size, columns, rising, falling):
    if row == size:
        return 1
    ways = 0
    for column in range(size):
        up = row + column
        down = row - column + size
        if not (columns[column] or rising[up] or falling[down]):
            columns[column] = rising[up] = falling[down] = True
            ways += place(row + 1, size, columns, rising, falling)
            columns[column] = rising[up] = falling[down] = False
    return ways


print(place(0, 11, [False] * 11, [False] * 22, [False] * 22))
