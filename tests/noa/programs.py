"""Random Noa programs that compile, reuse a few names, and assign and jump inside their operands.

Most operands have the type that their operator wants, or few programs would get past their first line.
"""

import re
from dataclasses import dataclass, field, replace

NUMBER, LIST, OBJECT, FUNCTION, ANY = TYPES = "number", "list", "object", "function", "any"
NAMES = ["a", "b", "i", "xs", "result", "left", "len"]
LITERALS = {
    NUMBER: [
        "0",
        "1",
        "1",
        "2",
        "3",
        "-1",
        "0.5",
        "17",
        "(0 / 0)",
        "(0 * -1)",
        "9007199254740992",
        "4294967296",
    ],
    LIST: ["[1, 2, 3]", "[0, 1]", "[4, 0, 2, 1]"],
    OBJECT: ["{ mut x: 1, y: 2 }", "dyn { x: 0, y: 1 }", "{ mut y: 3, mut x: 2 }"],
    FUNCTION: ["((p) => p)", "((p, q) => 1)", "(() => 2)", "discard(1)"],
    ANY: ["()", "true", "false", '""', '"x"', "{}", "[]", "[[1], ()]", "toString", "length"],
}
# A capital letter is an operand: `OPERANDS` gives its type, and `LAMBDAS` the type of a callback's result.
FORMS = {
    NUMBER: [
        *["(N + N)", "(N - N)", "(N * N)", "(N / N)", "(N + 1)", "(N - 1)", "(2 * N)", "(-N)", "(+N)"],
        *["length(L)", "length(L)", "L[0]", "L[I]", "O.x", "O.y", "F(N, N)", "F(N, N, N)", "(pop(L) or 0)"],
        "reduce(L, N, C)",
    ],
    LIST: [
        *[
            "[N, N]",
            "pair(N, N)",
            "append(L, N)",
            "concat(L, L)",
            "reverse(L)",
            "concat(slice(L, I, I), L)",
            "map(L, C)",
        ],
        *[
            "map(L, C)",
            "map(L, F)",
            "map([L, L], length)",
            "reduce([L, L], concat)",
            "append(filter(L, P), 1)",
            "flatMap(L, M)",
        ],
    ],
    OBJECT: [
        "{ mut x: N, y: N }",
        "dyn { x: N, y: N }",
        "{ mut (A): A, x: N, mut y: N }",
        "{ x: N, y: N, z: A }",
    ],
    FUNCTION: ["(C)"],
    ANY: [
        *[
            "N",
            "L",
            "O",
            "F",
            "T",
            "T",
            "[A, A]",
            "pair(A, A)[1]",
            '"\\{A} \\{N}"',
            "toString(A)",
            "map([L], push)",
            "print(A)",
            "pop(L)",
            "F(N, N)",
            "slice(L, N, I)",
        ],
        *["(A and A)", "(A or A or A)", "any(L, P)", "all(L, P)", "find(L, P, A)", "reduce(L, C)", 'O.("x")'],
    ],
    "test": [
        *["(N < N)", "(N <= N)", "(N > N)", "(N >= N)", "(N == N)", "(A == A)", "(A != A)", "(A == ())"],
        *["(F == F)", "(N < length(L))", "(not T)", "(T and T)", "(T or T)", "A"],
    ],
}
EFFECTS = [
    *["print(A);", "print(A);", "print(N);", "print(A, false);", "push(L, N);", "pop(L);", "F(N, N);"],
    *["(L)[I] = N;", "(L)[0] += N;", "(L)[I] /= N;", "(O).x = N;", "(O).x *= N;", '(O).("x") -= N;'],
]
OPERANDS = {"N": NUMBER, "L": LIST, "O": OBJECT, "F": FUNCTION, "A": ANY, "T": "test", "I": "index"}
LAMBDAS = {"C": NUMBER, "P": "test", "M": LIST}
RISKS = [
    "L[N]",
    "O.(A)",
    "F()",
    "F(N)",
    "A[A]",
    "A.x",
    "A(A)",
    "(A + A)",
    "(A < A)",
    "length(A)",
    "map(A, A)",
]
RISKY_EFFECTS = ["(O).y += N;", "(O).(A) = A;", "(A).x = N;", "(A)[N] = N;", "(L)[0] += A;", "push(L, A);"]


@dataclass(frozen=True)
class Context:
    depth: int
    variables: dict = field(default_factory=dict)  # name: (type, whether it is `mut`)
    funcs: tuple = ()
    in_loop: bool = False
    in_function: str | None = None  # the type of its result

    def deeper(self, **changes):
        return replace(self, depth=self.depth - 1, **changes)

    def declaring(self, name, type_, mutable):
        return replace(self, variables=self.variables | {name: (type_, mutable)})

    def named(self, type_):
        return [name for name, (held, _) in self.variables.items() if type_ in (held, ANY)]


class Writer:
    def __init__(self, random):
        self.random = random
        self.pick = random.choice
        self.risk = self.pick([0, 0, 0.01, 0.03])

    def chance(self, share):
        return self.random.random() < share

    def program(self):
        statements, context = self.statements(Context(self.pick([2, 3, 3, 4])), 7)
        return f"{statements}\nprint([{', '.join(context.variables)}]);\nprint(map(kept, (f) => f(1, 2)));\n"

    def filled(self, form, context):
        """A form, with an operand for each capital letter that stands alone in it."""
        pieces = []
        for before, letter, after in zip(" " + form, form, form[1:] + " ", strict=False):
            if not letter.isupper() or before.isalpha() or after.isalpha():
                pieces.append(letter)
            else:
                inner = context.deeper()
                pieces.append(
                    self.lambda_(inner, LAMBDAS[letter])
                    if letter in LAMBDAS
                    else self.expression(OPERANDS[letter], inner)
                )
        return "".join(pieces)

    def expression(self, type_, context):
        if type_ == "test":
            return self.filled(self.pick(FORMS[type_]), context)
        if type_ == "index":
            return self.filled(self.pick(["0", "1", "0.5", "-0.5", "true", "{ print(N); 1 }"]), context)
        if self.chance(self.risk):
            return self.filled(self.pick(RISKS), context)
        if context.depth <= 0 or self.chance(0.35):
            names = [*context.named(type_), *(context.funcs if type_ in (FUNCTION, ANY) else ())]
            literal = self.pick(LITERALS[self.pick(TYPES) if type_ == ANY else type_])
            return self.pick(names) if names and self.chance(0.8) else f"({literal})"
        if self.chance(0.7):
            return f"({self.filled(self.pick(FORMS[type_]), context)})"
        return f"({self.construct(type_, context.deeper())})"

    def construct(self, type_, context):
        match self.pick(["block", "block", "if", "if", "jump", "loop", "or"]):
            case "block":
                return self.block(type_, context)
            case "if":
                arms = (f"if {self.expression('test', context)} {self.block(type_, context)}" for _ in "ab")
                return " else ".join([*[*arms][: self.pick([1, 1, 2])], self.block(type_, context)])
            case "jump":
                test, value = self.expression("test", context), self.expression(type_, context)
                return f"if {test} {{ {self.jump(context, type_)} }} else {{ {value} }}"
            case "or":
                test = self.expression("test", context)
                return f"({test} and {self.jump(context, type_)}) or {self.expression(type_, context)}"
        statements, inner = self.statements(replace(context, in_loop=False), 1)
        return f"loop {{ {statements} break {self.expression(type_, inner)}; }}"

    def block(self, type_, context):
        statements, inner = self.statements(context, self.pick([0, 1, 1, 2]))
        return f"{{ {statements} {self.expression(type_, inner)} }}"

    def jump(self, context, otherwise=ANY):
        if context.in_loop and self.chance(0.8):
            return self.pick(["break", "continue"])
        if context.in_function or self.chance(0.1):
            return f"return {self.expression(context.in_function or NUMBER, context.deeper())}"
        return self.expression(otherwise, context.deeper())

    def signature(self, context, most=2):
        parameters = [
            (name, self.chance(0.3)) for name in self.random.sample(NAMES, self.pick([0, 1, 1, most]))
        ]
        for name, mutable in parameters:
            context = context.declaring(name, NUMBER, mutable)
        text = ", ".join(f"{'mut ' * mutable}{name}" for name, mutable in parameters)
        return f"({text})", context.deeper(in_loop=False, in_function=NUMBER)

    def lambda_(self, context, type_=NUMBER):
        parameters, inner = self.signature(context, most=2 if type_ in (NUMBER, LIST) else 1)
        inner = replace(inner, in_function=type_)
        return f"{parameters} => {(self.block if self.chance(0.4) else self.expression)(type_, inner)}"

    def statements(self, context, count):
        lines, func = [], None
        if count and context.depth > 1 and self.chance(0.3):
            func = self.pick(["f", "g"])
            parameters, inner = self.signature(replace(context, variables={}, funcs=(*context.funcs, func)))
            context = replace(context, funcs=(*context.funcs, func))
            func = f"func {func}{parameters} {self.block(NUMBER, inner)}"
        for _ in range(count):
            line, context = self.statement(context)
            lines.append(line)
        if func:
            lines.insert(self.random.randrange(count + 1), func)
        return "\n".join(lines), context

    def statement(self, context):
        kind = self.pick(
            ["let"] * 3 + ["assign"] * 3 + ["effect"] * 3 + ["if", "walk", "walk", "keep", "guard"]
        )
        mutable = [(name, type_) for name, (type_, is_mut) in context.variables.items() if is_mut]
        if kind == "let":
            name, type_, is_mut = self.pick(NAMES), self.pick([NUMBER, LIST, *TYPES]), self.chance(0.6)
            line = f"let {'mut ' * is_mut}{name} = {self.expression(type_, context.deeper())};"
            return line, context.declaring(name, type_, is_mut)
        if kind == "assign" and mutable:
            name, type_ = self.pick(mutable)
            operator = self.pick(["=", "+=", "-=", "*=", "/="]) if type_ == NUMBER else "="
            return f"{name} {operator} {self.expression(type_, context.deeper())};", context
        if kind == "if" and context.depth > 0:
            return f"if {self.filled('T', context)} {{ {self.statements(context.deeper(), 2)[0]} }};", context
        if kind == "walk" and context.depth > 0:
            return self.walk(context), context
        if kind == "keep" and not context.in_function:
            return f"push(kept, {self.lambda_(context)});", context
        if kind == "guard" and (names := context.named(ANY)):
            name = self.pick(names)
            test = f"{name} {self.pick(['==', '!='])} ()"
            return f"if {test} {{ {self.jump(context)} }} else {{ print({name} or 5); }};", context
        return self.filled(
            self.pick(RISKY_EFFECTS if self.chance(5 * self.risk) else EFFECTS), context
        ), context

    def walk(self, context):
        """A loop over a list, in one of the forms that the compiler proves sound, or in a near miss."""
        items, misses = self.expression(LIST, context.deeper()), self.chance(0.2)
        start = self.pick(["0", "1", "-1"]) if misses else "0"
        bound = self.pick(["length(ys)", "n", *["3"] * misses])
        test = self.pick([f"k == {bound}", f"k >= {bound}", f"(not k < {bound})", *[f"k > {bound}"] * misses])
        inner = context.deeper(in_loop=True).declaring("ys", LIST, misses).declaring("n", NUMBER, False)
        inner = inner.declaring("k", NUMBER, misses)
        use = self.pick(["print(ys[k]);", "ys[k] += k;", "ys[k] = N;", "ys[k] -= N;", "print(k);"])
        step = self.pick(["k += 1;", "k += 1;", "k = k + 1;", *["k += 2;"] * misses])
        body = [self.filled(use, inner), step][:: -1 if misses and self.chance(0.3) else 1]
        body.insert(self.random.randrange(3), f"{{ {self.statements(inner, 2)[0]} }};")
        return (
            f"{{ let mut ys = {items}; let n = length(ys); let mut k = {start}; let mut rounds = 0;\n"
            f"loop {{ rounds += 1; if {test} or rounds > 5 {{ break; }}\n{' '.join(body)} }} }};"
        )


def program(random):
    return f"let kept = []; func pair(a, b) => [a, b];\n{Writer(random).program()}"


def counting_program(random):
    """Loops, tests and arithmetic on a few whole numbers, which come near 0 and near 2**53."""
    pick = random.choice
    large = ["17", "65536", "94906267", "70368744177664", "4503599627370497", "9007199254740992"]

    def number(names, depth=2):
        if depth and random.random() < 0.5:
            return f"({number(names, depth - 1)} {pick('++--**')} {number(names, depth - 1)})"
        return pick([*names, *names, "0", "1", "1", "2", "-1", pick(large), "length(xs)"])

    def test(names):
        return f"{pick(names)} {pick(['<', '<=', '>', '>=', '==', '!='])} {number(names, 0)}"

    def statements(names, depth):
        lines = []
        for _ in range(random.randint(2, 4)):
            name = pick(names)
            forms = [
                f"{name} {pick(['+=', '-='])} 1;",
                f"{name} {pick(['=', '+=', '*='])} {number(names, 1)};",
                f'print("\\{{{number(names)}}} \\{{{name}}} \\{{1 / {name}}}");',
                f"if {name} < 3 and {name} {pick(['>= 0', '> 0', '!= 0', '> -1', '>= -1'])} "
                f"{{ print(xs[{name}]); }}",
                f"print(slice(xs, {name}, 2));",
                f"show({number(names, 1)});",
            ]
            if depth:
                counter, end = f"k{depth}", pick(["3", "0", "2", name])
                body = statements([*names, counter] if random.random() < 0.3 else names, depth - 1)
                forms += [
                    f"if {test(names)} {{ {statements(names, depth - 1)} }}",
                    f"let mut {counter} = {pick('001')}; let mut fuel = 0; loop {{ fuel += 1; "
                    f"if {counter} {pick(['==', '>='])} {end} or fuel > 4 {{ break; }} "
                    f"{body} print({counter} * {pick(large)} + 1); {counter} += 1; }}",
                ]
            lines.append(pick(forms))
        return "\n".join(lines)

    start = "".join(f"let mut {name} = {number([], 1)};\n" for name in "ab")
    return f"func show(n) {{ print(n * n - 1); }}\nlet xs = [5, 6, 7];\n{start}{statements([*'ab'], 2)}\n"


def passing_program(random):
    """Whole numbers near 0 and near 2**53, on their way through calls, fields, lists and callbacks."""
    pick = random.choice
    literals = ["0", "1", "1", "2", "3", "-1", "-2", "7"]
    rare = [
        "0.5",
        "94906267",
        "4503599627370497",
        "9007199254740992",
        "-9007199254740991",
        "(1 / 0)",
        "(0 / 0)",
        "true",
    ]
    literals += random.sample(rare, pick([0, 1, 1, 2]))
    numbers = [
        *[
            "(N + N)",
            "(N - N)",
            "(N * N)",
            "(N + 1)",
            "(N - 1)",
            "(-N)",
            "(N / 2)",
            "(if T { N } else { N })",
        ],
        *[
            "twice(N)",
            "least(N, N)",
            "o.p",
            "o.q",
            "o.inner.p",
            'd.("k")',
            "apply(C, N)",
            "next()",
            "signed(N, N)",
            "length(L)",
        ],
        *["at(L, N)", "at(L, N)", "xs[0]", "reduce(L, N, R)", "reduce(append(L, N), R)", "(find(L, P) or N)"],
        *["down(3, N)", "{ let x = N; if x >= 0 and x < length(xs) { xs[x] } else { x } }"],
    ]
    lists = [
        *[
            "xs",
            "xs",
            "[N, N, N]",
            "map(L, C)",
            "map(L, twice)",
            "map(L, least)",
            "map(L, R)",
            "filter(L, P)",
        ],
        *[
            "filled(S, N)",
            "upTo(S)",
            "slice(L, S, S)",
            "flatMap(L, (x) => [x, N])",
            "map(xs, (x, i) => xs[i] * x)",
        ],
    ]
    effects = [
        *["show(N);", "show(N);", "print(L);", "a = N;", "b += N;", "a *= N;", "o.p = N;", "o.q -= N;"],
        *[
            "o.inner.p *= N;",
            "d.k = N;",
            "xs[0] = N;",
            "xs[1] += N;",
            "push(xs, N);",
            "print([any(xs, P), all(xs, P)]);",
        ],
        *["if any(xs, P) { E }", "if T { E } else { E }", "map(L, (x, i) => { show(x * i); E });"],
        "{ let ys = [N, N]; loop { if length(ys) == 0 { break; } if T { pop(ys); } show(pop(ys) or 9); } }",
        "{ let ys = L; if length(ys) > 0 { show(pop(ys)); print(pop(ys)); } push(xs, 1); push(xs, 2); }",
        "{ let mut k = S; loop { if k >= 3 { break; } E k += 1; } }",
        "{ let ys = []; let n = S; loop { if length(ys) >= n { break; } E push(ys, N); } print(ys); }",
        "{ let mut t = a + b; if t >= 7 { t -= 7; } a = b; b = t; }",
        "a = if a + 3 < 5 { a + 3 } else { a + 3 - 5 };",
        *pick(
            [[], ["print(xs[N]);", "print(xs[next()]);", "xs[N / 2] = N;", "print(map(L, (x) => xs[x]));"]]
        ),
    ]
    forms = {
        "N": numbers,
        "L": lists,
        "E": effects,
        "T": [
            "N < N",
            "N <= N",
            "N >= N",
            "N == N",
            "N != N",
            "a > 0",
            "a >= 0",
            "b < 1",
            "a == 0",
            "b <= 0",
            "length(L) == 0",
        ],
        "S": ["0", "1", "2", "3", "-1"],
        "C": ["(x) => x * N", "(x) => N - x", "(x) => { if x < N { return N; } x }"],
        "R": ["(a, x) => a + x", "(t, x) => t * x - N", "(t, x) => { if x > t { return x; } t + N }"],
        "P": ["(x) => x > N", "(x) => x == N"],
    }

    def filled(form, depth):
        def operand(match):
            if match[0] == "N" and (depth <= 0 or random.random() < 0.4):
                return pick([*literals, "a", "a", "b", "b"])
            return filled(pick(forms[match[0]][: 2 if depth <= 0 else None]), depth - 1)

        return re.sub(r"\b[A-Z]\b", operand, form)

    first = [pick(literals) for _ in range(10)]
    return PASSING.format(*first) + "\n".join(filled("E", 4) for _ in range(pick([2, 4, 6]))) + "\nshow(a);"


PASSING = """
func show(n) {{ print("\\{{n}} \\{{1 / n}}"); }}
func twice(n) => n + n;
func least(m, n) => if m < n {{ m }} else {{ n }};
func signed(m, n) => if m >= 0 {{ m * n }} else if n != 0 {{ m * n + 1 / n }} else {{ m * n }};
func apply(f, n) => f(n);
func at(ys, i) => if i > -1 and i < length(ys) {{ ys[i] }} else {{ 1 }};
func down(k, n) => if k == 0 {{ n }} else {{ down(k - 1, n * n - k) }};
func filled(n, v) {{ let ys = []; loop {{ if length(ys) >= n {{ break ys; }} push(ys, v); }} }}
func upTo(n) {{ let ys = []; loop {{ if not length(ys) < n {{ break ys; }} push(ys, length(ys)); }} }}
let mut a = {}; let mut b = {}; let xs = [{}, {}, {}]; let d = dyn {{ k: {} }};
let o = {{ mut p: {}, mut q: {}, inner: {{ mut p: 2 }} }};
let mut count = {}; let next = () => {{ count += {}; count }};
"""


def changing_program(random):
    """Loops whose bounds, indices and lists change on the way: by other names, fields, calls and lambdas."""
    pick = random.choice
    forms = {name: random.sample(each, min(len(each), pick([2, 4, 30]))) for name, each in CHANGES.items()}

    def filled(form, depth):
        def operand(match):
            plain = PLAIN.get(match[0]) if depth <= 0 else None
            return filled(pick(plain or forms[match[0]]), depth - 1)

        return re.sub(r"\b[A-Z]\b", operand, form)

    lambdas = [f"let {name} = () => {{ {filled('C', 1)} {filled('N', 0)} }};" for name in ("poke", "prod")]
    loops = "\n".join(filled("{ let mut i = S; let mut fuel = 0; W }", 4) for _ in range(pick([1, 1, 2])))
    body = "\n".join([SHARED, *(lambdas[: 2 * ("poke" in loops or "prod" in loops)]), loops])
    body += "\nprint([xs, ys, o, rows, n, k]);"
    place = pick(["@", "func main() { @ } main();", "loop { @ break; }", "map([1], (once) => { @ });"])
    return CHANGERS + place.replace("@", body)


CHANGERS = """
func grow(zs) { if length(zs) < 6 { push(zs, 1); } 1 }
func shrink(zs) => pop(zs) or 0;
func size(zs) => length(zs);
func same(v) => v;
func put(owner, zs) { owner.xs = zs; }
func bump(owner) { owner.n += 1; owner.n }
func swap(zs, a, b) { let t = zs[a]; zs[a] = zs[b]; zs[b] = t; }
func call(f) => f();
"""
SHARED = """let mut xs = [2, 0, 1, 3]; let ys = [1, 0, 2]; let alias = xs; let mut n = 3; let mut k = 0;
let o = { mut xs: xs, ys: ys, mut n: 2 }; let rows = [ys, xs, [0, 1]];"""
PLAIN = {"L": ["xs", "ys"], "N": ["0", "1", "n", "k"], "C": ["pop(xs);"], "E": ["print(i);"]}
# `L` is a list, `N` a number, `B` a bound, `C` a change, `E` any statement, `W` a loop and `G` its last exit.
CHANGES = {
    "L": [
        *["xs", "xs", "ys", "alias", "o.xs", "o.ys", "rows[0]", "rows[1]", "rows[k]", 'o.("xs")', "same(L)"],
        *["(if k == 0 { L } else { L })", "(L or L)", "append(L, N)", "slice(L, 1, N)", "reverse(L)"],
    ],
    "N": [
        *["0", "1", "2", "n", "k", "o.n", "length(L)", "L[0]", "L[k]", "(N + 1)", "(N - 1)", "(N / 2)"],
        *["grow(L)", "shrink(L)", "bump(o)", "size(L)", "({ C N })", "L[length(L) - 1]", "(N * N)"],
    ],
    "B": ["length(L)", "length(L)", "length(L) - 1", "length(L) - k", "n", "o.n", "size(L)", "L[0]", "N"],
    "S": ["0", "0", "0", "1", "k"],
    "C": [
        *["pop(L);", "grow(L);", "shrink(L);", "push(L, N);", "xs = L;", "o.xs = L;", "put(o, L);"],
        *["rows[0] = L;", "swap(rows, 0, 1);", "n -= 1;", "n = N;", "k = 1 - k;", "k = N;", "bump(o);"],
        *["o.n -= 1;", 'o.("n") = N;', "L[0] = N;", "L[k] += N;", "L[N] = N;", "map([L], pop);"],
        *["map([L], (zs) => pop(zs));", "any([L], shrink);", "call(() => { C });", "[pop][0](L);"],
    ],
    "E": [
        *["C", "C", "C", "poke();", "call(prod);", "print([i, N]);", "print(L[i]);", "L[i] = poke();"],
        *["if i == 1 { E }", "if N > N { E } else { E }", "if N == i { break; }", "i = N;", "L[i] += i;"],
        *["if N == i { i += 1; continue; }", "call(() => { i += 1; });", "print(N + prod() * N);"],
        *["if length(xs) > 0 { E print(pop(xs)); }", "{ let mut i = S; let mut fuel = 0; W }"],
    ],
    "G": ["fuel += 1; if fuel > 6 { break; }"],
    "W": [
        *["loop { if i >= B { break; } G E E print(i); i += 1; }"] * 3,
        "loop { if i == B { break; } G E print(i); i += 1; }",
        "loop { if i > B or i > B { break; } G print(i); i += 1; E }",
        "loop { if i < B { G E print(i); i += 2; } else { break; } } print(i);",
        "i = B; loop { if i <= N { break; } G E print(i); i -= 1; }",
        "let end = B; loop { if not i < end { break; } G E print(L[i]); i += 1; }",
        "let zs = []; loop { if length(zs) >= B { break; } G E push(zs, N); } print(zs);",
        "let zs = []; loop { if length(zs) >= n { break; } push(zs, k); } print(zs);",
        "loop { if length(L) == 0 { break; } G E print(pop(L)); }",
        "loop { if length(xs) == 0 { break; } G print(pop(xs)); E }",
        "map(L, (x, j) => { C print([x, j]); });",
        "print(map(L, (x) => x + N));",
        "print(filter(L, (x, j) => N > j));",
        "print(flatMap(L, (x) => map(L, (y) => x * y + N)));",
        "print(reduce(L, N, (t, x) => { C t + x }));",
        "print([any(xs, (x) => x > N), all(ys, (x) => x < poke()), find(L, (x) => x == N)]);",
    ],
}


def record_program(random, places=("@", "func main() { @ } main();")):
    """Objects and pairs that meet others, or get used whole; and loops that walk a list or add it up."""
    pick = random.choice
    forms = {name: random.sample(each, min(len(each), pick([2, 3, 5]))) for name, each in RECORDS.items()}

    def filled(form, depth):
        def operand(match):
            plain = SIMPLE.get(match[0]) if depth <= 0 or random.random() < 0.3 else None
            return filled(pick(plain or forms[match[0]]), depth - 1)

        return re.sub(r"\b[A-Z]\b", operand, form)

    first = filled(
        "let os = [M, M]; let ps = [[1, 2], [3, 0]]; let mut xs = [2, 0, 1]; let ys = [K, 1, K];", 0
    )
    first += f"let maybe = if length(ps) == {pick('23')} {{ [4, 5, 6] }} else {{ () }};"
    body = "\n".join([first, *(filled(pick("EWW"), 3) for _ in range(pick([1, 2, 4])))])
    body += "\nmap(os, (o) => print(o.x)); print([ps[0][0], xs[0], ys[0]]);"
    return RECORDERS + pick(places).replace("@", body)


RECORDERS = """
func point(x) => { mut :x, inf: 2, from: 1, self: 0 };
func same(v) => v;
func pair(a, b) => [a, b];
func at(zs, i) => zs[i];
func turn(zs) { zs[length(zs) - 1] = zs[0]; zs[0] += 1; 1 }
"""
SIMPLE = {
    "M": ["point(1)", "{ mut x: 2, inf: 3, from: 0, self: 1 }", "{ self: 1, from: 2, inf: 1, mut x: 0 }"],
    "N": ["0", "1", "2"],
    "O": ["os[0]", "os[1]"],
    "P": ["ps[0]", "ps[1]"],
    "L": ["xs", "ys"],
    "E": ["print(0);"],
}
# `O` is an object, `M` a new one, `P` a pair, `L` a list, `K` a term, `E` a statement and `W` a loop.
RECORDS = {
    "M": [
        *SIMPLE["M"],
        "point(N)",
        "{ x: N, inf: 1 }",
        "dyn { x: N, inf: 1, from: 1 }",
        '{ mut x: N, "a b": 1 }',
    ],
    "O": ["os[0]", "os[1]", "M", "same(O)", "find(os, (o) => o.x == N)", "(if N == 1 { O } else { P })"],
    "P": ["ps[0]", "ps[1]", "[N, N]", "pair(N, N)", "same(P)", "pop(ps)", "(if N == 1 { P } else { L })"],
    "L": ["xs", "ys", "xs", "P", "same(xs)", "map(os, (o) => o.x)", "map(ps, (p) => p[1])"],
    "K": ["0", "1", "-3", "8000", "0.5", "3002399751580331", "9007199254740991"],
    "N": [
        *["O.x", "O.x", "O.inf", "O.from", "O.self", "P[0]", "P[1]", "P[2]", "(O.inf * 0.5)", "(N - N)", "K"],
        *['O.("x")', 'O.(same("x"))', "length(P)", "at(P, N)", "turn(L)", "(O + 1)", "(P + 1)"],
    ],
    "E": [
        *[
            "print(N);",
            "print(N);",
            "(O).x = N;",
            "(O).x += 1;",
            "(O).x *= N;",
            "(O).inf = N;",
            "push(os, M);",
        ],
        *["print(O);", "print(P);", "print([O == O, P == P]);", "print([O == 1, P == 1, P == ()]);"],
        *[
            "(P)[0] = N;",
            "(P)[N] += 1;",
            "xs[P[1]] -= 1;",
            "push(ps, P);",
            "print(concat(P, xs));",
            "print(reverse(P));",
            "xs = L;",
        ],
        *["print(flatMap(ps, (p) => p)[0]);", "if O { E }", "pop(L);", "turn(L);", "xs[2] = N;", "W"],
    ],
    "W": [
        f"{{ let mut t = K; let mut i = 0; loop {{ if i >= {end} {{ break; }} {body} i += 1; }} print(t); }}"
        for items in ("xs", "ys", "ps[0]")
        for end in (f"length({items})", f"length({items})", "3", "2", "os[0].inf", "os[0].x")
        for body in (
            f"let x = {items}[i]; E t += x;",
            f"let mut x = {items}[i]; x += i; E print([x, {items}[i]]);",
            f"E t -= {items}[i]; if t > 1 {{ print({items}[i]); }}",
            f"if N < 2 {{ t += K; }} print(map([1], (i) => {items}[i]));",
            f"turn({items}); t += {items}[i];",
            f"print({items}[i]); {items}[length({items}) - 1] += 1; print({items}[i]);",
            "if maybe != () { print(maybe[i] + at(maybe, i)); } E",
            f"t += {items}[i]; E if i > 5 {{ break; }}",
        )
    ],
}


def summing_program(random):
    """A few sums, in calls and short loops, that end just short of 2**53 or just past it."""
    pick = random.choice
    first = 2 ** random.randint(47, 52) + pick([-1, 1])
    steps = [
        *["o.n += o.n;", "o.n = o.n + o.n + 1;", "grow(o);", "grow(o);", "again(o);", "o.n = 0 - o.n - o.n;"],
        *[
            "map([o, o, o, o, o, o, o], grow);",
            "down(o, 3);",
            "o.n = o.n * 3;",
            "[grow][0](o);",
            "discard(again)()(o);",
        ],
        *(
            f"{{ let mut t = {start}; let mut i = {low}; loop {{ if i {test} {{ break; }} "
            f"{body} i += 1; }} print(t - {start}); print(t); }}"
            for start, low, test in [(pick([0, first, 2**53 - 9]), pick([0, -4]), pick([">= 5", "> 3"]))]
            for body in ("t += 17;", f"t -= {first};", f"if i > 0 {{ t += {first}; }}", "t += t; t += 19;")
        ),
    ]
    body = "\n".join(f"{pick(steps)} print(o.n - 1);" for _ in range(random.randint(1, 3)))
    return f"{SUMMERS}let o = {{ mut n: {first} }};\n{body}"


SUMMERS = """
func grow(o) { o.n = o.n + o.n + 1; }
func again(o) { grow(o); grow(o); grow(o); }
func down(o, k) { if k > 0 { grow(o); down(o, k - 1); } }
"""
