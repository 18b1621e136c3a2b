"""One sentence for each keyword and built-in, for an editor to show."""

from aurorapy.amu.types import NATIVE, Integer

KEYWORDS = {
    "if": "`if (test) a else b` gives `a` if the test is neither 0 nor `null`, and otherwise `b`.",
    "else": "`else b` is what an `if` does when its test is 0 or `null`.",
    "loop": "`loop { ... }` repeats its body until a `break`.",
    "while": "`while (test) { ... }` repeats its body as long as the test holds.",
    "for": "`for (i: 0..n)` counts up to `n - 1`, `for (x: array)` takes each element; C's form works too.",
    "break": "`break` leaves the nearest loop.",
    "continue": "`continue` goes on to the next round of the nearest loop.",
    "return": "`return value` leaves the function with that result.",
    "switch": "`switch (value) { pattern => result, ... }` takes the first arm whose pattern matches.",
    "struct": "`Point :: struct { x: f64; y: f64; }` declares a type with named members.",
    "variant": "`Shape :: variant { Dot, Circle(r: f64) }` declares a type whose value is one of its tags.",
    "trait": "`Sized :: trait { size :: (Self*) -> u64; }` lists functions that a type can promise to have.",
    "module": "`m :: module { ... }` groups declarations, which are then reached as `m.name`.",
    "impls": "`Point impls Sized;` promises that the type has the functions of the trait.",
    "but": "`value: ?T but Sized` takes only arguments whose type implements the trait.",
    "#import": "`#import array;` brings `push`, `pop` and `create`, for dynamic arrays.",
    "null": "`null` is the pointer to nothing.",
    "void": "`void` is the result type of a function that gives no value.",
    "_": "`_` matches anything in a pattern, and in a `for` it stands for a variable that is not needed.",
    **{
        name: f"`{name}` is the type of the integers from {each.low:,} to {each.high:,}; results wrap round."
        if isinstance(each, Integer)
        else f"`{name}` is the type of the floating-point numbers of {each.bits} bits."
        for name, each in NATIVE.items()
    },
}

BUILT_INS = {
    "print": "`print(values...)` writes its arguments with spaces between them, and ends the line.",
    "ImplicitConversion": "`ImplicitConversion(To)` is the trait of types that `convert` turns into a `To`.",
    "Self": "`Self` stands, in a trait, for the type that implements it.",
    "type": "`value$.type` is the type of the value, which is not evaluated.",
    "count": "`array.count` is the number of elements, as a `u64`.",
    "ptr": "`array.ptr` points at the first element.",
    "space": "`array.space` is how many elements a dynamic array has room for.",
    "create": "`T[..].create()` gives an empty dynamic array; it needs `#import array;`.",
    "push": "`array.push(value)` adds an element to a dynamic array; it needs `#import array;`.",
    "pop": "`array.pop()` takes the last element off a dynamic array; it needs `#import array;`.",
}
