"""Indices that come out of lists: union-find, and the sizes of its groups."""


def root(parents, node):
    while (parent := parents[node]) != node:
        parents[node] = parents[parent]
        node = parent
    return node


def groups(count, links):
    parents = list(range(count))
    a, b = 1, 2
    for _ in range(links):
        a, b = b, (a + b) % count
        first = root(parents, a)
        parents[first] = root(parents, b)
    sizes = [0] * count
    for parent in parents.copy():
        sizes[root(parents, parent)] += 1
    return [size for size in sizes if size > 0]


sizes = groups(400009, 300000)
print(f"{len(sizes)} groups, the largest of {max(sizes)}")
print("true" if all(size >= 1 for size in sizes) else "false")
