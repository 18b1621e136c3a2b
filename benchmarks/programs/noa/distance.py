"""A table in two dimensions: the edit distance between two sequences."""


def sequence(count, step):
    return [step * (i + 1) % 23 for i in range(count)]


def distance(a, b):
    table = [list(range(len(b) + 1))]
    for i in range(1, len(a) + 1):
        above, row = table[-1], [i]
        for j in range(1, len(b) + 1):
            change = 0 if a[i - 1] == b[j - 1] else 1
            row.append(min(above[j - 1] + change, above[j] + 1, row[j - 1] + 1))
        table.append(row)
    return table[-1][-1]


print(distance(sequence(1300, 7), sequence(1300, 11)))
