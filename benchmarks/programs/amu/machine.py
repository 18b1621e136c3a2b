"""Variants: a stack machine that sums the lengths of Collatz sequences. Prints the sum."""


def run(code, n):
    slots = [n, 0]
    stack = []
    at = 0
    while True:
        op, operand = code[at]
        at += 1
        if op == "push":
            stack.append(operand)
        elif op == "load":
            stack.append(slots[operand])
        elif op == "store":
            slots[operand] = stack.pop()
        elif op == "add":
            stack.append(stack.pop() + stack.pop())
        elif op == "mul":
            stack.append(stack.pop() * stack.pop())
        elif op == "div":
            by = stack.pop()
            stack.append(stack.pop() // by)
        elif op == "rem":
            by = stack.pop()
            stack.append(stack.pop() % by)
        elif op == "less":
            stack.append(stack.pop() > stack.pop())
        elif op == "jump if":
            if stack.pop():
                at = operand
        elif op == "jump":
            at = operand
        else:
            return slots[1]


def main():
    code = [
        ("load", 0), ("push", 2), ("less", None), ("jump if", 24),
        ("load", 1), ("push", 1), ("add", None), ("store", 1),
        ("load", 0), ("push", 2), ("rem", None), ("jump if", 17),
        ("load", 0), ("push", 2), ("div", None), ("store", 0), ("jump", 0),
        ("load", 0), ("push", 3), ("mul", None), ("push", 1), ("add", None), ("jump", 15),
        ("halt", None), ("halt", None),
    ]
    print(sum(run(code, n) for n in range(1, 3000)))


if __name__ == "__main__":
    main()
