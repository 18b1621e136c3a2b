"""Dynamic arrays and hashing: breadth-first search of a generated maze. Prints the cells reached, and the farthest."""

SIDE = 600


def is_wall(x, y):
    h = (x * 374761393 + y * 668265263) & 0xFFFFFFFF
    h = ((h ^ h >> 13) * 1274126177) & 0xFFFFFFFF
    return (h ^ h >> 16) % 4 == 0


def main():
    distance = [[0] * SIDE for _ in range(SIDE)]
    queue = [(SIDE // 2, SIDE // 2)]
    distance[SIDE // 2][SIDE // 2] = 1
    for from_x, from_y in queue:
        for dx, dy in (1, 0), (0, 1), (-1, 0), (0, -1):
            x, y = from_x + dx, from_y + dy
            if x < 0 or y < 0 or x >= SIDE or y >= SIDE or distance[y][x] or is_wall(x, y):
                continue
            distance[y][x] = distance[from_y][from_x] + 1
            queue.append((x, y))
    x, y = queue[-1]
    print(len(queue), distance[y][x])


if __name__ == "__main__":
    main()
