"""Objects that may be None, and a dict as a table: a search tree and its levels."""


class Node:
    def __init__(self, key):
        self.key = key
        self.left = self.right = None


def insert(node, key):
    if node is None:
        return Node(key)
    if key < node.key:
        node.left = insert(node.left, key)
    else:
        node.right = insert(node.right, key)
    return node


def height(node):
    if node is None:
        return 0
    return 1 + max(height(node.left), height(node.right))


def tally(node, depth, levels):
    if node is None:
        return
    levels[f"level {depth}"] += 1
    tally(node.left, depth + 1, levels)
    tally(node.right, depth + 1, levels)


def main():
    root = None
    for i in range(1, 150001):
        root = insert(root, i * 618033 % 1000003)
    top = height(root)
    levels = {f"level {depth}": 0 for depth in range(top)}
    tally(root, 0, levels)
    print(f"height {top}, {levels['level 15']} nodes on level 15")


main()
