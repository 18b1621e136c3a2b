"""Pointers: a binary search tree. Prints its size and its height."""


class Node:
    __slots__ = ("key", "left", "right")

    def __init__(self, key):
        self.key = key
        self.left = self.right = None


def insert(node, key):
    while key != node.key:
        child = node.left if key < node.key else node.right
        if child is None:
            if key < node.key:
                node.left = Node(key)
            else:
                node.right = Node(key)
            return 1
        node = child
    return 0


def height(node):
    return 0 if node is None else 1 + max(height(node.left), height(node.right))


def main():
    seed = 48271
    root = Node(seed % 100_000)
    size = 1
    for _ in range(150_000 - 1):
        seed = seed * 48271 % 2147483647
        size += insert(root, seed % 100_000)
    print(size, height(root))


if __name__ == "__main__":
    main()
