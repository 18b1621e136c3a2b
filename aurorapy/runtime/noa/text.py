"""Noa's values as text."""

from typing import Any


def number_text(number: float) -> str:
    """The shortest digits that read back as the number, with no exponent and no `.0`."""
    text = repr(number)
    # Only a number with few binary digits after its point can lie halfway between two shortest forms.
    if "e" not in text and (len(text) < 17 or not (number * 2**30).is_integer()):
        return "NaN" if text == "nan" else text.removesuffix(".0")
    import decimal

    shortest = decimal.Decimal(text)
    context = decimal.Context(len(shortest.as_tuple().digits), decimal.ROUND_HALF_UP)
    rounded = context.create_decimal(number)  # Where `repr` breaks a tie to even, Noa goes away from zero.
    best = rounded if float(rounded) == number else shortest
    return format(context.normalize(best), "f")


def to_text(value: Any) -> str:
    """The text of any value, as `print` writes it."""
    if type(value) is str:
        return value
    if type(value) is float:
        return number_text(value)
    if isinstance(value, (list, dict)):
        return nested_text(value)
    if callable(value):
        return getattr(value, "title", None) or str(value.__name__.rstrip("_"))
    return "()" if value is None else str(value).lower()


def nested_text(outermost: Any) -> str:
    """The text of a list or an object, at any depth and with any cycles."""
    pieces: list[str] = []
    path: set[int] = set()
    stack: list[Any] = [(iter([("", outermost)]), "", None)]
    while stack:
        rest, closer, container = stack[-1]
        for label, value in rest:
            if not isinstance(value, (list, dict)):
                pieces += label, f'"{value}"' if type(value) is str else to_text(value)
            elif not value or id(value) in path:
                inside = "..." if value else ""
                pieces += label, f"[{inside}]" if type(value) is list else f"{{{inside}}}"
            else:
                is_list = type(value) is list
                keys = [""] * len(value) if is_list else [f'"{key}": ' for key in value]
                labels = [f", {key}" if i else key for i, key in enumerate(keys)]
                entries = zip(labels, value if type(value) is list else dict(value).values(), strict=True)
                pieces += label, "[" if is_list else "{ "
                stack.append((entries, "]" if is_list else " }", id(value)))
                path.add(id(value))
                break
        else:
            pieces.append(closer)
            path.discard(container)
            stack.pop()
    return "".join(pieces)
