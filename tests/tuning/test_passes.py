"""What each pass makes of a small program, and the near misses that it has to leave alone."""

import ast
import textwrap

import pytest

from aurorapy.emit import py
from aurorapy.emit.generator import generate
from aurorapy.emit.names import Names
from aurorapy.options import Options
from aurorapy.tuning import PASSES, ranges, tune
from aurorapy.tuning.intervals import ANY
from aurorapy.tuning.rules import Rules
from tests.tuning.support import CHECKS, behaviour, tuned


def plain(text):
    return generate(ast.parse(textwrap.dedent(text)).body)


def result(text, optimize=True, **rules):
    """The tuned text, once it is seen to do the same."""
    python = tuned(text, optimize, **rules)
    assert behaviour(python) == behaviour(textwrap.dedent(text))
    return python


def in_a_function(body, optimize=False, **rules):
    """The tuned body of `f(n)`, where `n` may be any `s64`."""
    inner = textwrap.indent(textwrap.dedent(body).strip(), "    ")
    python = result(f"def f(n):\n{inner}\nshow(f(s64(given())))", optimize, **rules)
    return textwrap.dedent("\n".join(python.splitlines()[1:-1]))


def test_each_pass_has_a_name_a_sentence_and_an_argument():
    assert len({each.name for each in PASSES}) == len(PASSES)
    assert all(each.sentence.endswith(".") and each.safety.endswith(".") for each in PASSES)


BECOMES = {
    "a constant test": ("return 1 // 0 if 0 else n", "return n"),
    "a test made a number": ("if 1 if n < 2 else 0:\n    show(n)", "if n < 2:\n    show(n)"),
    "a needless not": ("if not n < 2:\n    show(n)", "if n >= 2:\n    show(n)"),
    "an empty arm": ("if n:\n    pass\nelse:\n    show(n)", "if not n:\n    show(n)"),
    "an arm that changes nothing": (
        "n = n // 2 if n > 5 else n\nreturn n",
        "if n > 5:\n    n //= 2\nreturn n",
    ),
    "an unread variable": ("seen = show(n)", "_seen = show(n)"),
    "an unread variable whose name inner scopes have too": (
        "x = show(n)\nreturn [x for x in [n]], (lambda x: x)(n)",
        "_x = show(n)\nreturn [x for x in [n]], (lambda x: x)(n)",
    ),
    "code after a match that always returns": (
        "match n:\n    case 0:\n        return 1\n    case _:\n        return 2\nshow(n)",
        "match n:\n    case 0:\n        return 1\n    case _:\n        return 2",
    ),
    "a wrap after a test": ("return s64(n - 1) if n > 0 else 0", "return n - 1 if n > 0 else 0"),
    "a difference after a test": (
        "a, b = u8(n), u8(given())\nreturn u8(a - b) if a >= b else 0",
        "a, b = u8(n), u8(given())\nreturn a - b if a >= b else 0",
    ),
    "a sum that was tested": (
        "a, b = u8(n), u8(given())\nreturn digit(a + b) if a + b < 10 else 0",
        "a, b = u8(n), u8(given())\nreturn a + b if a + b < 10 else 0",
    ),
    "a chain of wraps": ("return s64(s64(n * n) + s64(-n))", "return s64(n * n + -n)"),
    "an exit test": (
        "while True:\n    if n == 0:\n        return 7\n    n = n // 2",
        "while n != 0:\n    n //= 2\nreturn 7",
    ),
    "a count and a total": (
        "i = 0\nsum = 0\nwhile i < n:\n    sum = s64(sum + s64(i * n))\n    i = s64(i + 1)\nreturn sum",
        "sum = 0\nfor i in range(n):\n    sum += i * n\nreturn s64(sum)",
    ),
    "a total whose name a lambda hides": (
        "t = 0\nfor _ in range(3):\n    t = s64(t + n)\nreturn t, (lambda t: t)(2**63)",
        "t = 0\nfor _ in range(3):\n    t += n\nt = s64(t)\nreturn t, (lambda t: t)(2**63)",
    ),
    "a count down": (
        "i = 9\nwhile i >= 0:\n    show(i)\n    i -= 3",
        "for i in range(9, -1, -3):\n    show(i)",
    ),
    "a count down to a test of the number itself": (
        "i = 5\nwhile i:\n    show(i)\n    i -= 1",
        "for i in range(5, 0, -1):\n    show(i)",
    ),
    "a step before each continue": (
        "i = 0\nwhile i < n:\n    if i == 1:\n        i += 1\n        continue\n    show(i)\n    i += 1",
        "for i in range(n):\n    if i == 1:\n        continue\n    show(i)",
    ),
    "a number that is cut back": (
        "a = 1\nfor _ in range(n):\n    a = s64(a + a)\n    if a >= 100:\n        a = s64(a - 100)\nreturn a",
        "a = 1\nfor _ in range(n):\n    a += a\n    if a >= 100:\n        a -= 100\nreturn a",
    ),
    "the variable of a comprehension": (
        "return [u8(n + 1) for n in range(9)]",
        "return [n + 1 for n in range(9)]",
    ),
}
STAYS = {
    "a wrap under a division": "return s64(s64(n * n) // 3 * n)",
    "a narrower wrap inside": "return s64(u8(n) * n)",
    "a test that assigns": "if n > 0 and (n := s64(given())):\n    return s64(n - 1)",
    "a counter that is read later": "i = 0\nwhile i < n:\n    i += 1\nreturn i",
    "a bound that moves": "i = 0\nwhile i < n:\n    n -= 1\n    i += 1",
    "a continue with no step": "i = 0\nwhile i < n:\n    if given() == 0:\n        continue\n    i += 1",
    "a counter that may wrap": "i = 0\nwhile i <= n:\n    show(i)\n    i = s64(i + 100)",
    "a step that may be zero": "i = 0\nk = n // 4\nwhile i < n:\n    if k < 1:\n        return\n    i += k",
    "a total that is read in its loop": "t = 0\nfor _ in range(3):\n    t = s64(t + n)\n    show(t)",
    "a variable that a call changes": (
        "def grow():\n    nonlocal n\n    n = 2 ** 63 - 1\nif n < 9:\n    grow()\n    return s64(n + 1)"
    ),
}


@pytest.mark.parametrize(("before", "after"), BECOMES.values(), ids=BECOMES)
def test_becomes(before, after):
    assert in_a_function(before) == plain(after)


@pytest.mark.parametrize("body", STAYS.values(), ids=STAYS)
def test_stays(body):
    assert in_a_function(body) == plain(body)


def test_what_may_be_nan_or_a_list_keeps_its_form():
    body = "x = load(0)\nif not x < 2:\n    x = x + x\nreturn x"
    assert in_a_function(body, anything=ANY) == plain(body)


def test_a_counter_that_may_start_as_true_is_not_handed_to_range():
    checks = {"u8": CHECKS["u8"]._replace(keeps_subclasses=True)}
    text = "def f(i):\n    while i < 3:\n        show(repr(i))\n        i = u8(i + 1)\nf({})"
    assert "for i in range(i, 3)" in result(text.format(1), checks=checks)
    assert "while i < 3" in result(text.format(True), checks=checks)


def test_a_wrap_that_is_left_is_an_operator_or_follows_a_quick_test():
    assert in_a_function("return u8(n * n)", True) == "return (n * n) & 0xFF"
    assert "    n *= 3\n    if not -(2**63) <= n < 2**63:\n        n = s64(n)\n" in in_a_function(
        "for _ in range(50):\n    n = s64(n * 3)\n    show(n)", True
    )


def test_a_result_that_nobody_reads_goes_even_from_a_recursion():
    text = """
        def count(n):
            if n == 0:
                return 0
            count(n - 1)
            return show(n)
        count(3)
    """
    assert "return 0" not in result(text, False) and "return show" not in result(text, False)
    assert "return 0" in result(text.replace("count(3)", "show(count(0))"), False)


# ---- The work that it takes


def calls_of(owner, name, text, monkeypatch):
    """The results of all calls of one function while a program is tuned."""
    results, function = [], getattr(owner, name)
    with monkeypatch.context() as patch:
        patch.setattr(owner, name, lambda *given: results.append(function(*given)) or results[-1])
        tuned(text)
    return results


def test_a_total_takes_no_more_rounds_of_the_analysis_than_a_counter(monkeypatch):
    text = "i = t = 0\nwhile i < 9:\n    t = s64(t + i * 1000)\n    i = s64(i + 1)\nshow(t)"
    assert len(calls_of(ranges._Visit, "round", text, monkeypatch)) <= 3


def test_a_global_that_feeds_itself_takes_few_visits(monkeypatch):
    text = "t = 0\ndef add():\n    global t\n    t = s64(t + 1000)\nadd()"
    assert len(calls_of(ranges._Visit, "run", text, monkeypatch)) <= 3


def test_the_work_on_a_loop_grows_in_step_with_its_totals(monkeypatch):
    def nodes(count):
        starts = "".join(f"t{each} = 0\n" for each in range(count))
        sums = "".join(f"    t{each} = u8(t{each} + i)\n" for each in range(count))
        return sum(map(len, calls_of(py, "walk", f"{starts}for i in range(999):\n{sums}", monkeypatch)))

    assert nodes(40) < 5 * nodes(10)


# ---- Calls


def inlined(helper, use):
    text = f"{helper}\ndef f(x):\n    for i in range(3):\n        {use}\nf(2)"
    return result(text).partition("def f(")[2]


def test_a_small_function_becomes_its_expression():
    helper = "def most(a, b):\n    if a > b:\n        return a\n    return b"
    assert "show(x if x > i else i)" in inlined(helper, "show(most(x, i))")


@pytest.mark.parametrize(
    "use",
    [
        "show(twice(show(i)))",
        "show(show(1) + twice(show(2)))",
        "show(load(0) + twice(store(0, i)))",
        "show(store(0, i) + twice(load(0)))",
        "show((x := i) + twice(x + 1))",
        "show(i and twice(6 // i))",
    ],
)
def test_inlining_keeps_the_order_and_the_number_of_effects(use):
    assert "show(" in inlined("def twice(a):\n    b = a + a\n    return b * b", use)


def test_a_function_is_not_inlined_where_its_global_is_hidden():
    assert "more(i)" in inlined("x = 10\ndef more(a):\n    return a + x", "show(more(i))")


def test_a_tail_call_becomes_a_round_in_both_styles():
    text = "def gcd(a, b):\n    if b == 0:\n        return a\n    return gcd(b, a % b)\nshow(gcd(12, 18))"
    assert "    while b != 0:\n        a, b = b, a % b\n    return a\n" in result(text, False)


def test_an_argument_is_passed_on_before_a_later_one_assigns_to_it():
    text = "def f(n, a, b):\n    return f(n - 1, a, (a := 5)) if n else a\nshow(f(1, 2, 3))"
    assert "in range(n)" in result(text)


def test_a_round_that_a_closure_keeps_stays_a_call():
    text = """
        def f(n, earlier):
            if n == 0:
                return earlier()
            return f(n - 1, lambda: n)
        show(f(3, None))
    """
    assert "while" not in result(text)


def test_functions_that_end_in_each_other_need_no_stack():
    text = """
        def even(n):
            return True if n == 0 else odd(n - 1)
        def odd(m):
            return False if m == 0 else even(m - 1)
        show(even(3001))
    """
    assert behaviour(tuned(text), 10**5) == ([False], False)


def test_a_program_that_is_only_run_is_tuned_where_it_repeats():
    once = "a = u8(1 + 2)\nshow(a)"
    statements = ast.parse(f"k = u8(3 + 4)\n{once}\nfor i in range(3):\n    show(u8(i + k))").body
    tune([statements], Rules(Names(), checks=CHECKS), Options(True, only_runs=True))
    assert generate(statements) == f"k = 3 + 4\n{once}\nfor i in range(3):\n    show(i + k)"
