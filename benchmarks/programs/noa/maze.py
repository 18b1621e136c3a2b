"""Lists of several types: breadth-first search on a grid with walls."""


def walls(size):
    blocked = [[False] * size for _ in range(size)]
    gap = 0
    for y in range(2, size, 4):
        blocked[y] = [True] * size
        gap = (gap + 97) % size
        blocked[y][gap] = False
    return blocked


def farthest(size):
    blocked = walls(size)
    distance = [[-1] * size for _ in range(size)]
    distance[0][0] = 0
    queue = [(0, 0)]
    for y, x in queue:
        steps = distance[y][x]
        for dy, dx in (1, 0), (-1, 0), (0, 1), (0, -1):
            v, u = y + dy, x + dx
            if 0 <= v < size and 0 <= u < size and not blocked[v][u] and distance[v][u] < 0:
                distance[v][u] = steps + 1
                queue.append((v, u))
    return steps


print(farthest(700))
