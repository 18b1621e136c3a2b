"""What the compiler knows of Noa's built-in functions. `runtime/noa/builtins.py` has their code."""

from typing import NamedTuple


class Builtin(NamedTuple):
    name: str
    helper: str  # its name in the runtime
    parameters: str  # One in square brackets may be left out.
    summary: str

    @property
    def signature(self) -> str:
        return f"{self.name}({self.parameters})"

    @property
    def most(self) -> int:
        """How many arguments it looks at."""
        return len(self.parameters.split())

    @property
    def required(self) -> int:
        return self.most - self.parameters.count("[")

    @property
    def calls_back(self) -> bool:
        return "f" in self.parameters.split(", ")

    def callback_position(self, arguments: int) -> int | None:
        """Which of so many arguments is the function that it calls. It never keeps that function."""
        position = 2 if self.name == "reduce" and arguments > 2 else 1
        return position if self.calls_back and position < arguments else None


BUILTINS = {
    builtin.name: builtin
    for builtin in [
        Builtin("print", "print_", "[v], [newline]", "writes `v`, and a line end unless `newline` is false"),
        Builtin("toString", "toString", "[v]", "gives the text that `print` would write"),
        Builtin("getInput", "getInput", "", 'reads a line, and gives `""` at the end of the input'),
        Builtin("readFile", "readFile", "path", "gives the text of a file, or `()` if it cannot be read"),
        Builtin("writeFile", "writeFile", "path, v", "replaces a file, and tells whether that worked"),
        Builtin("length", "length", "xs", "counts the elements of a list"),
        Builtin("push", "push", "xs, v", "adds `v` at the end of the list"),
        Builtin("pop", "pop", "xs", "removes the last element and gives it, or `()` if there is none"),
        Builtin("append", "append", "xs, v", "makes a new list: the elements of `xs`, then `v`"),
        Builtin("concat", "concat", "xs, ys", "makes a new list of the elements of both"),
        Builtin("reverse", "reverse", "xs", "makes a new list with the last element first"),
        Builtin("slice", "slice_", "xs, from, to", "copies from index `from` up to, but without, `to`"),
        Builtin("map", "map_", "xs, f", "lists the results of `f(element, index)`"),
        Builtin("flatMap", "flatMap", "xs, f", "joins the lists that `f(element, index)` gives"),
        Builtin("filter", "filter_", "xs, f", "lists the elements for which `f(element, index)` is true"),
        Builtin("reduce", "reduce", "xs, [seed], f", "folds a list from the left with `f(total, element)`"),
        Builtin("any", "any_", "xs, f", "tells whether `f` is true of some element, or gives `()` for `[]`"),
        Builtin("all", "all_", "xs, f", "tells whether `f` is true of each element, or gives `()` for `[]`"),
        Builtin("find", "find", "xs, f, [fromEnd]", "gives the first element that `f` is true of, or `()`"),
        Builtin("discard", "discard", "v", "makes a function that ignores its arguments and gives `v`"),
        Builtin("random", "random_", "low, high", "draws a number, not rounded, from `low` up to `high`"),
    ]
}
