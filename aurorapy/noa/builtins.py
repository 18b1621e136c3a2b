"""What the compiler knows of Noa's built-in functions. `runtime/noa/builtins.py` has their code."""

from typing import NamedTuple


class Builtin(NamedTuple):
    name: str
    helper: str  # its name in the runtime
    required: int  # the arguments that it cannot do without
    calls_back: bool = False

    def callback_position(self, arguments: int) -> int | None:
        """Which of so many arguments is the function that it calls. It never keeps that function."""
        position = 2 if self.name == "reduce" and arguments > 2 else 1
        return position if self.calls_back and position < arguments else None


BUILTINS = {
    builtin.name: builtin
    for builtin in [
        Builtin("print", "print_", 0),
        Builtin("toString", "toString", 0),
        Builtin("getInput", "getInput", 0),
        Builtin("readFile", "readFile", 1),
        Builtin("writeFile", "writeFile", 2),
        Builtin("length", "length", 1),
        Builtin("push", "push", 2),
        Builtin("pop", "pop", 1),
        Builtin("append", "append", 2),
        Builtin("concat", "concat", 2),
        Builtin("reverse", "reverse", 1),
        Builtin("slice", "slice_", 3),
        Builtin("map", "map_", 2, calls_back=True),
        Builtin("flatMap", "flatMap", 2, calls_back=True),
        Builtin("filter", "filter_", 2, calls_back=True),
        Builtin("reduce", "reduce", 2, calls_back=True),
        Builtin("any", "any_", 2, calls_back=True),
        Builtin("all", "all_", 2, calls_back=True),
        Builtin("find", "find", 2, calls_back=True),
        Builtin("discard", "discard", 1),
        Builtin("random", "random_", 2),
    ]
}
