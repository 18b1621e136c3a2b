"""Short random programs around one value that the compiler makes: a zero value, a default or a constant.

The value has a text, a count or a number deep inside. The long programs of `programs` seldom change and
then read such a part, and any `T[..]` that they initialize themselves hides what the compiler's would need.
"""

import random

# A type, a value of it, how to change one, and how to show one. `@` is the place.
CORES = [
    ("u8[]", '"ab"', "@[0] += 1;", "@"),
    ("u8[]", '"ab"', "p := &@[1]; *p += 1;", "@"),
    ("s64[..]", "(count: 3)", "", "@.count"),
    ("s64[..]", "(count: 0xFFFFFFFFFFFFFFFF)", "", "@.count / 2, @.count + 1"),
    ("s64[..]", "()", "@.push(1);", "@"),
    ("s64[2]", "[1, 2]", "@[0] += 1;", "@"),
    ("u8", "255", "@ -= 1;", "@ + 1"),
]


def program(seed):
    chance = random.Random(seed)
    type_, value, change, shown = chance.choice(CORES)
    lines, code = ["#import array;"], [change, f"print({shown});"]
    if by_default := chance.random() < 0.5:
        lines.append(f"Core :: struct {{ it: {type_} = {value}; }}")
        type_, value, code = "Core", "()", [each.replace("@", "@.it") for each in code]
    for depth in range(chance.randint(0, 3)):
        name, count = f"T{depth}", chance.choice([2, 9])  # Only a long array is written `[x] * n`.
        layers = [
            (f"{type_}[{count}];", f"[{', '.join([value] * count)}]", "@[0]", "@[-1]"),
            (f"struct {{ m: {type_}; }}", f"({value},)", "@.m", "@.m"),
            (f"(s64, {type_});", f"(1, {value})", "@[1]", "@[1]"),
            (f"variant {{ A({type_}), B }}", f"{name}.A({value})", "", ""),
        ]
        written, value, *places = chance.choice([layers[0], *layers])
        lines.append(f"{name} :: {written}")
        type_ = name
        code = [
            each.replace("@", place)
            if place
            else f"switch (@) {{ A(x{depth}) => {{ {each.replace('@', f'x{depth}')} }} B => {{}} }}"
            for each, place in zip(code, places, strict=True)
        ]
    made = f"{{ it: {type_}; it }}" if by_default else f"{{ it: {type_} = {value}; it }}"
    named, start = chance.choice(
        [(f"K :: {made};", "K"), ("", f":{made}"), *[("", made)] * by_default],
    )
    change, show = code
    lines += [named, f"a := {start}; b := {start};", change.replace("@", "a")]
    lines += [show.replace("@", each) for each in "ab"]
    return "\n".join(lines)
