"""Random Noa programs in which a list changes while a loop walks it, or while a store waits for its value."""

from itertools import product

WALKED = {  # Each has what makes it, and what puts another list in its place.
    "xs": ("let mut xs = [[1], [2], [3]];", "xs = [[4], [5], [6]];"),
    "ys": ("let mut ys = [[1], [2], [3]]; let swap = () => { ys = [[4], [5], [6]]; };", "swap();"),
    "o.xs": ("let mut o = { xs: [[1], [2], [3]] };", "o = { xs: [[4], [5], [6]] };"),
    "p.xs": ("let p = { mut xs: [[1], [2], [3]] };", "p.xs = [[4], [5], [6]];"),
    "rows[0]": ("let rows = [[[1], [2], [3]]];", "rows[0] = [[4], [5], [6]];"),
    "rows[k]": ("let rows = [[[1], [2], [3]], [[4], [5], [6]]]; let mut k = 0;", "k = 1;"),
    "append(xs, [3])": ("let mut xs = [[1], [2]];", "xs = [[4], [5]];"),  # Its last element is always new.
}
# `@` is the list, and `#` a change of it.
CHANGES = ["if length(@) == 3 { push(@, [9]); }", "pop(@);", "(@)[0] = [7]; (@)[2] = [8];"]
ROUNDS = [
    "let x = @[i]; # a = x; print([i, x]);",
    "print(0); a = @[i]; # b = @[i];",
    "# print(map([[4, 5, 6, 7]], (xs) => xs[i])); a = @[i];",
    "# print(0); a = @[i]; push(kept, (i) => @[i]);",
]


def walking_programs(random, items):
    """Loops over the indices of one of `WALKED`: with each change, made on the spot or by a call."""
    pick, (setup, replacement) = random.choice, WALKED[items]
    for change, body, end in product(["", replacement, *CHANGES], ROUNDS, ["length(@)", "3", "2"]):
        by_call = change.replace("@", "zs") if "@" in change else ""
        step = pick([change, "change(@);", "map([@], change);"]) if by_call else change
        program = (
            f"{setup} let kept = []; let mut a = []; let mut b = []; let mut i = 0;\n"
            f"loop {{ if i >= {end} {{ break; }} {body.replace('#', step)} i += 1; }}\n"
            "push(a, 0); print([a, b, map(kept, (f) => f(0))]);"
        ).replace("@", items)
        yield f"func change(zs) {{ {by_call} }}\n" + pick([program, f"func main() {{ {program} }} main();"])


def storing_program(random):
    """A store whose value shortens the list, and changes what the list and the index were worked out from."""
    pick = random.choice
    changes = [
        "pop(g);",
        "g[1] = [1, 2, 3];",
        "k = 0;",
        "k = 7;",
        "xs = [1, 2, 3];",
        "o.xs = ();",
        "ns[0] = 5;",
    ]
    owner = pick(["xs", "row", "g[1]", "g[k]", "g[length(g) - 1]", "g[n / 2]", "o.xs"])
    index = pick(["1", "k", "ns[0]", "length(row) - 1", "n - 1", "n / 2"])
    value = pick(["cut()", "ns[n - 2] + cut()", "pop(row)", "{ cut() }"])
    return (
        "let row = [1, 2]; let mut xs = row; let g = [[], row]; let o = { mut xs: row };\n"
        "let mut k = 1; let ns = [1]; let n = length(row);\n"
        f"let cut = () => {{ pop(row); {' '.join(random.sample(changes, 4))} 1 }};\n"
        f"{owner}[{index}] {pick(['=', '+=', '+=', '-=', '/='])} {value};\n"
    )
