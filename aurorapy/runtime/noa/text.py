"""Noa's values as text."""

from typing import Any

HAS_FLOAT_TEXT = True  # or that of a huge int
HAS_LIST_TEXT = True
HAS_OBJECT_TEXT = True
HAS_FUNCTION_TEXT = True
HAS_DEEP_TEXT = True  # A value may hold itself, or be nested too deeply for a recursion.


def number_text(number: float) -> str:
    """The shortest digits that read back as the number, with no exponent and no `.0`."""
    text = repr(float(number))
    # Only a number with few binary digits after its point can lie halfway between two shortest forms.
    if "e" in text or (len(text) > 16 and number * 2**30 % 1 == 0):
        from decimal import ROUND_HALF_UP, Context, Decimal

        # Where `repr` breaks such a tie to even, Noa goes away from zero.
        up = Context(20, ROUND_HALF_UP).quantize(Decimal(number), Decimal(text))
        text = format(up if float(up) == number else Decimal(text), "f")
    return "NaN" if text == "nan" else text.removesuffix(".0")


def to_text(value: Any) -> str:
    """The text of any value, as `print` writes it."""
    if type(value) is str:
        return value
    if HAS_FLOAT_TEXT and type(value) in (int, float):
        return number_text(value)
    if (HAS_LIST_TEXT or HAS_OBJECT_TEXT) and isinstance(value, (list, dict)):
        return deep_text(value) if HAS_DEEP_TEXT else nested_text(value)
    if HAS_FUNCTION_TEXT and callable(value):
        return getattr(value, "title", None) or str(value.__name__.rstrip("_"))
    return "()" if value is None else str(value).lower()


def nested_text(value: Any) -> str:
    """The text of a list or an object, in which a string has quotes."""
    if HAS_LIST_TEXT and type(value) is list:
        return f"[{', '.join(map(nested_text, value))}]"
    if HAS_OBJECT_TEXT and isinstance(value, dict):
        fields = ", ".join(f'"{key}": {nested_text(value[key])}' for key in value)
        return f"{{ {fields} }}" if fields else "{}"
    return f'"{value}"' if type(value) is str else to_text(value)


def deep_text(outermost: Any) -> str:
    """The text of a list or an object, at any depth and with any cycles."""
    pieces: list[str] = []
    path: set[int] = set()
    pending: list[tuple[str, Any]] = [("", outermost)]  # A label that closes a value comes with it again.
    while pending:
        label, value = pending.pop()
        pieces.append(label)
        if label in ("]", " }"):
            path.remove(id(value))
        elif HAS_LIST_TEXT and type(value) is list:
            pieces.append("[...]" if id(value) in path else "[")
            if id(value) not in path:
                path.add(id(value))
                entries = [(", " if i else "", each) for i, each in enumerate(value)]
                pending += ("]", value), *reversed(entries)
        elif HAS_OBJECT_TEXT and isinstance(value, dict):
            pieces.append("{...}" if id(value) in path else "{ " if value else "{}")
            if value and id(value) not in path:
                path.add(id(value))
                entries = [(f'{", " if i else ""}"{key}": ', value[key]) for i, key in enumerate(value)]
                pending += (" }", value), *reversed(entries)
        else:
            pieces.append(f'"{value}"' if type(value) is str else to_text(value))
    return "".join(pieces)
