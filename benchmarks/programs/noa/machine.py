"""Values of mixed types: a stack machine whose instructions are pairs of a name and a number."""


def run(code):
    stack = []
    slots = [0, 0]
    at = 0
    while True:
        name, argument = code[at]
        at += 1
        if name == "load":
            stack.append(slots[argument])
        elif name == "constant":
            stack.append(argument)
        elif name == "store":
            slots[argument] = stack.pop()
        elif name == "add":
            stack.append(stack.pop() + stack.pop())
        elif name == "multiply":
            stack.append(stack.pop() * stack.pop())
        elif name == "jump if less":
            right = stack.pop()
            if stack.pop() < right:
                at = argument
        else:
            return stack.pop()


print(run([
    ("load", 0), ("load", 0), ("multiply", 0), ("load", 1), ("add", 0), ("store", 1),
    ("load", 0), ("constant", 1), ("add", 0), ("store", 0),
    ("load", 0), ("constant", 250000), ("jump if less", 0),
    ("load", 1), ("halt", 0),
]))
